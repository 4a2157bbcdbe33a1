//! The plan that is open. It is saved as it is typed, so it has unsaved answers only after a save has failed.

use std::path::Path;

use arcwright_workspace::planning::{ChapterChange, PlanDraft, PlanView};
use arcwright_workspace::{Error, Result, files};

use super::Editor;
use super::outside::{Comparison, Keep, copy_beside};
use crate::Difference;

pub(super) struct OpenPlan {
    pub draft: PlanDraft,
    pub is_unsaved: bool,
    /// Counts the saves, to tell one unsaved state from the next.
    pub attempts: u64,
}

fn name_of(text: &Result<String>) -> String {
    text.as_ref().map(|it| files::fingerprint(it.as_bytes()).to_string()).unwrap_or_default()
}

impl Editor {
    pub(super) fn hold_plan(&mut self, draft: &PlanDraft, is_unsaved: bool) {
        let attempts = self.plan.as_ref().map_or(0, |it| it.attempts + 1);
        self.plan = Some(OpenPlan { draft: draft.clone(), is_unsaved, attempts });
        self.keep_guard();
    }

    /// If that fails, the plan that is open stays open.
    pub fn open_plan(&mut self, folder: &Path) -> Result<PlanView> {
        PlanDraft::open(&files::absolute(folder)).inspect(|view| self.hold_plan(&view.draft, false))
    }

    pub fn save_plan(&mut self, draft: PlanDraft, change: Option<ChapterChange>) -> Result<PlanView> {
        let saved = draft.clone().save(change, false);
        self.hold_plan(saved.as_ref().map_or(&draft, |view| &view.draft), saved.is_err());
        saved
    }

    /// Answers that are not saved are given up.
    pub fn leave_plan(&mut self) {
        self.plan = None;
        self.keep_guard();
    }

    fn plan(&self) -> Result<PlanDraft> {
        self.plan.as_ref().map(|it| it.draft.clone()).ok_or_else(|| Error::refused("no plan is open"))
    }

    pub fn compare_plan(&self) -> Result<Comparison> {
        Ok(compare(&self.plan()?))
    }

    /// Gives the plan to go on with, and the name of the copy if one was made.
    pub fn settle_plan(&mut self, keep: Keep, seen: &str) -> Result<(PlanView, Option<String>)> {
        let draft = self.plan()?;
        if name_of(&draft.file_text()) != seen {
            return Err(Error::ChangedOnDisk(draft.path));
        }
        if keep == Keep::Mine {
            return Ok((draft.save(None, true).inspect(|view| self.hold_plan(&view.draft, false))?, None));
        }
        let (theirs, copy) = (PlanDraft::open(files::folder_of(&draft.path)), copy_beside(&draft.path));
        let (view, copy) = match theirs {
            theirs if keep == Keep::Theirs => (theirs?, None),
            Ok(theirs) => files::write(&copy, draft.text()?.as_bytes()).map(|()| (theirs, Some(copy)))?,
            Err(_) => (draft.moved_to(copy.clone()).save(None, false)?, Some(copy)),
        };
        self.hold_plan(&view.draft, false);
        Ok((view, copy.map(|it| files::name_of(&it))))
    }
}

pub(super) fn compare(draft: &PlanDraft) -> Comparison {
    let (theirs, name) = (draft.file_text(), files::name_of(&draft.path));
    let own = draft.text().unwrap_or_default();
    Comparison {
        difference: Difference::of_texts(&name, theirs.as_deref().unwrap_or_default(), &own),
        trouble: PlanDraft::open(files::folder_of(&draft.path)).err().map(|it| it.to_string()),
        seen: name_of(&theirs),
    }
}
