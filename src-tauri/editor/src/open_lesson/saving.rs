//! Writing the lesson to its file, with what goes along with that: its version, and the leave to run its scripts.

use std::path::Path;

use arcwright_export::stamp;
use arcwright_lesson::Lesson;
use arcwright_lesson::metadata::Bump;
use arcwright_log::OrLog;
use arcwright_render::reader;
use arcwright_workspace::details::{self, Details};
use arcwright_workspace::{Error, Result};

use super::OpenLesson;
use crate::preferences::Preferences;
use crate::update::{Feedback, Notice};

pub(super) fn digest_of_scripts(lesson: &Lesson) -> String {
    stamp::digest(serde_json::Value::from_iter(reader::scripts(lesson)).to_string().as_bytes())
}

impl OpenLesson {
    /// Refuses to write over a change that another program has made since.
    pub(crate) fn save(&mut self, preferences: &mut Preferences) -> Result<()> {
        let was_allowed = self.may_run_scripts(preferences);
        self.document.save()?;
        self.note_saved(was_allowed, preferences)
    }

    /// Writes over whatever is there.
    pub(crate) fn save_as(&mut self, path: &Path, preferences: &mut Preferences) -> Result<()> {
        let was_allowed = self.may_run_scripts(preferences);
        let leaves_its_course = self.chosen_course.as_ref().is_some_and(|root| !path.starts_with(root));
        let is_another_file = !self.document.is_at(path);
        self.document.save_as(path)?;
        if is_another_file && leaves_its_course {
            self.chosen_course = None;
        }
        self.note_saved(was_allowed, preferences)
    }

    fn note_saved(&mut self, were_scripts_allowed: bool, preferences: &mut Preferences) -> Result<()> {
        self.on_disk = None;
        self.before_reload = None;
        self.stored_scripts = digest_of_scripts(self.content());
        // What the author makes of allowed scripts is allowed too.
        if were_scripts_allowed && !self.may_run_scripts(preferences) {
            self.allow_scripts(true, preferences)?;
        }
        Ok(())
    }

    /// Only the preferences can allow scripts, and only those that the file had then. No notebook speaks for itself.
    pub(crate) fn may_run_scripts(&self, preferences: &Preferences) -> bool {
        self.path().is_some_and(|path| preferences.allowed_scripts.get(path) == Some(&self.stored_scripts))
    }

    pub(crate) fn allow_scripts(&self, is_allowed: bool, preferences: &mut Preferences) -> Result<()> {
        let Some(path) = self.path() else {
            return Err(Error::refused("save the lesson first: scripts are allowed file by file"));
        };
        if is_allowed {
            preferences.allowed_scripts.insert(path.into(), self.stored_scripts.clone());
        } else {
            preferences.allowed_scripts.remove(path);
        }
        preferences.store();
        Ok(())
    }

    pub(crate) fn set_details(&mut self, details: &Details) -> Result<()> {
        let mut edited = self.notebook().clone();
        details.write(&mut edited)?;
        self.commit("Lesson Details", &edited);
        Ok(())
    }

    pub(crate) fn bump(&mut self, bump: Bump) -> Result<Feedback> {
        let version = details::bump(&mut self.document, bump)?;
        self.before_reload = None;
        self.is_bumped = true;
        Ok(Notice::undoable(format!("This is now version {version}")).into())
    }

    pub(crate) fn bump_once_a_sitting(&mut self) {
        if self.is_modified() && !self.is_bumped && Details::of(self.notebook()).bumps_itself {
            // A version that is not made of numbers is no reason not to save.
            self.bump(Bump::Patch).or_log("raise the version on saving");
        }
    }
}
