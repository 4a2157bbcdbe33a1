//! The planner's screen.

use std::path::PathBuf;

use arcwright_workspace::planning::{self, ChapterChange, EditedPlan, PlanView};
use arcwright_workspace::{Error, Result, files};

use super::changes_on_disk::{Comparison, Keep, name_for_own_version};
use crate::{Backend, Difference};

/// With no folder, the author is asked for one. If it fails, the plan that is open stays open.
pub fn open_plan(backend: &Backend, folder: Option<PathBuf>) -> Result<Option<PlanView>> {
    let Some(folder) = folder.or_else(|| backend.choose_folder("Choose the Course’s Folder")) else {
        return Ok(None);
    };
    let view = EditedPlan::open(&files::absolute(&folder))?;
    backend.editor().hold_plan(&view.edited, false);
    Ok(Some(view))
}

pub fn save_plan(backend: &Backend, edited: EditedPlan, change: Option<ChapterChange>) -> Result<PlanView> {
    let mut editor = backend.editor();
    let saved = edited.clone().save(change, false);
    match &saved {
        Ok(view) => editor.hold_plan(&view.edited, false),
        Err(_) => editor.hold_plan(&edited, true),
    }
    saved
}

/// Answers that are not saved are given up.
pub fn leave_plan(backend: &Backend) -> Result<()> {
    let mut editor = backend.editor();
    editor.plan = None;
    editor.protect_open_work();
    Ok(())
}

pub fn compare_plan(backend: &Backend) -> Result<Comparison> {
    let edited = backend.editor().edited_plan()?;
    Ok(compare_with_file(&edited))
}

pub(super) fn compare_with_file(edited: &EditedPlan) -> Comparison {
    let theirs = edited.file_text();
    let own = edited.text().unwrap_or_default();
    let name = files::name_of(&edited.path);
    Comparison {
        difference: Difference::of_texts(&name, theirs.as_deref().unwrap_or_default(), &own),
        trouble: EditedPlan::open(files::folder_of(&edited.path)).err().map(|error| error.to_string()),
        seen: token_of(&theirs),
    }
}

fn token_of(file_text: &Result<String>) -> String {
    match file_text {
        Ok(text) => files::fingerprint(text.as_bytes()).to_string(),
        Err(_) => String::new(),
    }
}

/// Gives the plan to go on with, and the name of the copy if one was made.
pub fn keep_plan_version(backend: &Backend, keep: Keep, seen: String) -> Result<(PlanView, Option<String>)> {
    let mut editor = backend.editor();
    let edited = editor.edited_plan()?;
    if token_of(&edited.file_text()) != seen {
        return Err(Error::ChangedOnDisk(edited.path));
    }
    let theirs = EditedPlan::open(files::folder_of(&edited.path));
    let copy = name_for_own_version(&edited.path);
    let view = match (keep, theirs) {
        (Keep::Mine, _) => edited.save(None, true)?,
        (Keep::Theirs, theirs) => theirs?,
        (Keep::Both, Ok(theirs)) => {
            files::write(&copy, edited.text()?.as_bytes())?;
            theirs
        }
        (Keep::Both, Err(_)) => edited.moved_to(copy.clone()).save(None, false)?,
    };
    editor.hold_plan(&view.edited, false);
    Ok((view, (keep == Keep::Both).then(|| files::name_of(&copy))))
}

/// Gives the reason, if a spec may not be changed unasked.
pub fn write_specs(backend: &Backend, outline: PathBuf, force: bool) -> Result<Option<String>> {
    let _turn = backend.turn_to_write();
    match planning::write_specs(&outline, None, force) {
        Ok(_) => Ok(None),
        Err(error @ Error::Protected { .. }) => Ok(Some(error.to_string())),
        Err(error) => Err(error),
    }
}
