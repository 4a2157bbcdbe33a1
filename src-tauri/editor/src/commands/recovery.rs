//! Offering the recovery drafts that a killed or crashed process left, and taking one up.

use std::path::{Path, PathBuf};

use arcwright_log::OrLog;
use arcwright_notebook::Notebook;
use arcwright_workspace::planning::{EditedPlan, PlanView};
use arcwright_workspace::{Document, Error, OnDisk, Result, files};
use serde::Serialize;
use ts_rs::TS;

use super::planner;
use crate::drafts::{Origin, RecoveredWork, RecoveryDraft};
use crate::update::Notice;
use crate::watch::FileState;
use crate::{Backend, Difference, Editor, Update};

#[derive(Debug, Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Recoverable {
    /// The draft's own folder.
    pub id: PathBuf,
    pub name: String,
    /// `None` for a lesson that was never saved.
    pub path: Option<PathBuf>,
    /// Of the last edit, in seconds since 1970.
    #[ts(type = "number")]
    pub time: u64,
    /// What has become of the file since.
    pub on_disk: Option<OnDisk>,
    /// From the file as it is now to the draft.
    pub difference: Difference,
    /// Why only a part of it can be recovered. It is then kept until it is discarded.
    pub damage: Option<String>,
    /// Why it cannot be recovered. It is then left as it is.
    pub trouble: Option<String>,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Recovered {
    Lesson(Box<Update>),
    Plan(Box<PlanView>),
}

/// The drafts to offer, oldest first. Those that hold nothing new are discarded.
pub fn recoverable(backend: &Backend) -> Result<Vec<Recoverable>> {
    let folders = backend.editor().drafts.claim_left_behind();
    let mut offered = Vec::new();
    for id in folders {
        match describe(&id) {
            Ok(Some(described)) => offered.push(described),
            Ok(None) => backend.editor().drafts.discard(&id),
            Err(error) => {
                let name = "A draft that cannot be read".into();
                offered.push(Recoverable { id, name, trouble: Some(error.to_string()), ..Recoverable::default() });
            }
        }
    }
    offered.sort_by_key(|described| described.time);
    Ok(offered)
}

/// `None` if the file holds all that the draft does.
fn describe(id: &Path) -> Result<Option<Recoverable>> {
    let RecoveryDraft { work, time, damage } = RecoveryDraft::read(id)?;
    let described = match work {
        RecoveredWork::Plan(plan) => describe_plan(&plan),
        RecoveredWork::Lesson(origin, notebook) => describe_lesson(origin, notebook),
    };
    let Some(described) = described else { return Ok(None) };
    let name = match (&damage, &described.path) {
        (Some(_), _) => "Part of a damaged draft".into(),
        (None, Some(path)) => files::name_of(path),
        (None, None) => "Untitled.ipynb".into(),
    };
    Ok(Some(Recoverable { id: id.into(), name, time, damage: damage.map(|error| error.to_string()), ..described }))
}

fn describe_plan(plan: &EditedPlan) -> Option<Recoverable> {
    if let (Ok(own), Ok(on_disk)) = (plan.text(), plan.file_text())
        && own == on_disk
    {
        return None;
    }
    let difference = planner::compare_with_file(plan).difference;
    Some(Recoverable { path: Some(plan.path.clone()), on_disk: plan.on_disk(), difference, ..Recoverable::default() })
}

fn describe_lesson(origin: Origin, own: Notebook) -> Option<Recoverable> {
    let mut file = own.clone();
    file.cells.clear();
    let on_disk = match origin.path.as_deref().map(FileState::of) {
        Some(FileState::Changed { fingerprint, .. }) if fingerprint == files::fingerprint(&own.to_bytes()) => {
            return None;
        }
        Some(FileState::Changed { notebook, fingerprint }) => {
            file = notebook;
            (Some(fingerprint) != origin.fingerprint).then_some(OnDisk::Changed)
        }
        Some(FileState::Unreadable { error, .. }) => Some(OnDisk::Unreadable(error.to_string())),
        Some(FileState::Deleted) => Some(OnDisk::Deleted),
        Some(FileState::Same) | None => None,
    };
    let difference = Difference::from_file(&file, own);
    Some(Recoverable { path: origin.path, on_disk, difference, ..Recoverable::default() })
}

pub fn discard_draft(backend: &Backend, id: PathBuf) -> Result<()> {
    backend.editor().drafts.discard(&id);
    Ok(())
}

/// The edits are open again, and still unsaved. A lesson that was in view stays open behind them.
pub fn recover(backend: &Backend, id: PathBuf) -> Result<Recovered> {
    let mut editor = backend.editor();
    if !editor.drafts.has_claimed(&id) {
        return Err(Error::refused("that draft is no longer there"));
    }
    let RecoveryDraft { work, damage, .. } = RecoveryDraft::read(&id)?;
    let recovered = match work {
        RecoveredWork::Lesson(origin, notebook) => {
            Recovered::Lesson(recover_lesson(&mut editor, origin, notebook)?.into())
        }
        RecoveredWork::Plan(_) if editor.has_unsaved_plan() => {
            return Err(Error::refused("save or leave the open plan first"));
        }
        RecoveredWork::Plan(plan) => {
            editor.hold_plan(&plan, true);
            Recovered::Plan(plan.view().into())
        }
    };
    // The old draft goes only once a new one stands in for it.
    if editor.flush_drafts() && damage.is_none() {
        editor.drafts.discard(&id);
    }
    Ok(recovered)
}

fn recover_lesson(editor: &mut Editor, origin: Origin, notebook: Notebook) -> Result<Update> {
    editor.jobs.refuse_while_moving_files()?;
    editor.lessons.may_leave_view()?;
    let mut document = Document::untitled(Notebook::default());
    if let Some(path) = &origin.path {
        if editor.lessons.edited_at(path).is_some() {
            return Err(Error::refused("that lesson is open with other edits; save or close it first"));
        }
        match Document::open(path).or_log_unless_missing("open the lesson of a recovery draft") {
            Some(opened) => document = opened,
            None => document.assume_file(Some(path.clone()), None),
        }
    }
    let title = format!("Recovered your edits to {}", document.name());
    let id = editor.add_lesson(document);
    editor.lessons.get_mut(id)?.recover(origin, notebook);
    editor.lessons.show(id);
    Ok(Update { notice: Some(Notice::new(title).with_detail("They are not saved yet.")), ..editor.update() })
}
