//! The plan that is open. It is saved as it is typed, so it has unsaved answers only after a save has failed.

use arcwright_workspace::planning::EditedPlan;
use arcwright_workspace::{Error, Result};

use crate::Editor;
use crate::drafts::{Owner, UnsavedWork, WorkState};
use crate::watch::WatchedFile;

pub(crate) struct OpenPlan {
    pub edited: EditedPlan,
    pub is_unsaved: bool,
    /// Tells one unsaved state from the next.
    attempts_to_save: u64,
}

impl OpenPlan {
    pub fn watched_file(&self) -> WatchedFile {
        WatchedFile { path: self.edited.path.clone(), known: None }
    }

    pub fn unsaved_work(&self) -> Option<(WorkState, UnsavedWork)> {
        if !self.is_unsaved {
            return None;
        }
        let state = WorkState { owner: Owner::Plan, version: self.attempts_to_save };
        Some((state, UnsavedWork::Plan(Box::new(self.edited.clone()))))
    }
}

impl Editor {
    pub(crate) fn hold_plan(&mut self, edited: &EditedPlan, is_unsaved: bool) {
        let attempts_to_save = self.plan.as_ref().map_or(0, |plan| plan.attempts_to_save + 1);
        self.plan = Some(OpenPlan { edited: edited.clone(), is_unsaved, attempts_to_save });
        self.protect_open_work();
    }

    pub(crate) fn edited_plan(&self) -> Result<EditedPlan> {
        match &self.plan {
            Some(plan) => Ok(plan.edited.clone()),
            None => Err(Error::refused("no plan is open")),
        }
    }
}
