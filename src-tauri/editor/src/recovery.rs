//! Offering the drafts that a killed or crashed process left, and taking one up.

use std::path::{Path, PathBuf};

use arcwright_notebook::Notebook;
use arcwright_workspace::OnDisk;
use arcwright_workspace::planning::PlanView;
use arcwright_workspace::{Document, Error, Result, files, matching};
use serde::Serialize;
use ts_rs::TS;

use super::{Editor, Notice, Update, outside, plan};
use crate::Difference;
use crate::drafts::{Contents, Edits, Origin, Stored};
use crate::watch::{Found, Watched};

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

/// `None` if the file holds all that the draft does.
fn describe(id: &Path) -> Result<Option<Recoverable>> {
    let Contents { edits, time, damage } = Stored::read(id)?;
    let (path, on_disk, difference) = match edits {
        Edits::Plan(draft) if draft.text().is_ok_and(|own| draft.file_text().is_ok_and(|it| it == own)) => {
            return Ok(None);
        }
        Edits::Plan(draft) => (Some(draft.path.clone()), draft.on_disk(), plan::compare(&draft).difference),
        Edits::Lesson(Origin { path, fingerprint: known, .. }, own) => {
            let nothing = || {
                let mut empty = own.clone();
                empty.cells.clear();
                empty
            };
            let (file, on_disk) = match path.clone().map(|path| Watched { path, known: None }.look()) {
                Some(Found::Changed { fingerprint, .. }) if fingerprint == files::fingerprint(&own.to_bytes()) => {
                    return Ok(None);
                }
                Some(Found::Changed { notebook, fingerprint }) => {
                    (notebook, (Some(fingerprint) != known).then_some(OnDisk::Changed))
                }
                Some(Found::Unreadable { error, .. }) => (nothing(), Some(OnDisk::Unreadable(error.to_string()))),
                Some(Found::Deleted) => (nothing(), Some(OnDisk::Deleted)),
                Some(Found::Same) | None => (nothing(), None),
            };
            (path, on_disk, outside::difference(&file, own))
        }
    };
    let name = path.as_deref().map_or("Untitled.ipynb".into(), files::name_of);
    let (name, damage) = damage.map_or((name, None), |it| ("Part of a damaged draft".into(), Some(it.to_string())));
    Ok(Some(Recoverable { id: id.into(), name, path, time, on_disk, difference, damage, trouble: None }))
}

impl Editor {
    /// Returns the work rather than doing it. It gives the drafts to offer, oldest first, and those that hold nothing new.
    pub fn recoverable(&mut self) -> impl FnOnce() -> (Vec<Recoverable>, Vec<PathBuf>) + use<> {
        let mut ids = Vec::new();
        if let Some(guard) = &mut self.guard {
            guard.left_behind.extend(Stored::claim_all(&guard.folder));
            ids.extend(guard.left_behind.iter().map(|it| it.folder().to_owned()));
        }
        move || {
            let (mut offered, mut spent) = (Vec::new(), Vec::new());
            for id in ids {
                match describe(&id) {
                    Ok(Some(draft)) => offered.push(draft),
                    Ok(None) => spent.push(id),
                    Err(error) => {
                        let (name, trouble) = ("A draft that cannot be read".into(), Some(error.to_string()));
                        offered.push(Recoverable { id, name, trouble, ..Recoverable::default() });
                    }
                }
            }
            offered.sort_by_key(|it| it.time);
            (offered, spent)
        }
    }

    pub fn discard_draft(&mut self, id: &Path) {
        let all = self.guard.iter_mut().flat_map(|guard| guard.left_behind.extract_if(.., |it| it.folder() == id));
        all.for_each(Stored::remove);
    }

    /// The edits are open again, and still unsaved. A lesson that was in view stays open behind them.
    pub fn recover(&mut self, id: &Path) -> Result<Recovered> {
        if !self.guard.iter().flat_map(|it| &it.left_behind).any(|it| it.folder() == id) {
            return Err(Error::refused("that draft is no longer there"));
        }
        let Contents { edits, damage, .. } = Stored::read(id)?;
        let recovered = match edits {
            Edits::Lesson(origin, notebook) => Recovered::Lesson(self.recover_lesson(origin, notebook)?.into()),
            Edits::Plan(_) if self.plan.as_ref().is_some_and(|it| it.is_unsaved) => {
                return Err(Error::refused("save or leave the open plan first"));
            }
            Edits::Plan(draft) => {
                self.hold_plan(&draft, true);
                Recovered::Plan(draft.view().into())
            }
        };
        // The old draft goes only once a new one stands in for it.
        if self.guard.as_ref().is_some_and(|guard| guard.drafts.flush()) && damage.is_none() {
            self.discard_draft(id);
        }
        Ok(recovered)
    }

    fn recover_lesson(&mut self, origin: Origin, notebook: Notebook) -> Result<Update> {
        self.refuse_untitled_edits()?;
        if origin.path.as_deref().is_some_and(|path| self.edited_at(path).is_some()) {
            return Err(Error::refused("that lesson is open with other edits; save or close it first"));
        }
        let opened = origin.path.as_deref().and_then(|path| Document::open(path).ok());
        let mut document = opened.unwrap_or_else(|| Document::untitled(Notebook::default()));
        document.commit("Recover", &matching::as_edit_of(document.lesson().notebook(), notebook));
        document.go_back_to(origin.path, origin.fingerprint);
        let title = format!("Recovered your edits to {}", document.name());
        self.bring_forward(document)?;
        self.course_root = self.course_root.take().or(origin.course.filter(|it| it.is_dir()));
        let notice = Notice { title, details: vec!["They are not saved yet.".into()], ..Notice::default() };
        Ok(Update { notice: Some(notice), ..self.snapshot() })
    }
}
