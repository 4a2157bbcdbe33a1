//! Following the lesson's file when another program changes it, or when a step that spans files does.

use arcwright_notebook::Notebook;
use arcwright_workspace::{OnDisk, files};

use super::OpenLesson;
use super::saving::digest_of_scripts;
use crate::drafts::Origin;
use crate::file_changes::FileChanges;
use crate::matching::as_edit_of;
use crate::merging;
use crate::spanning_undo::{Direction, PlaceInHistory};
use crate::update::Notice;
use crate::watch::{FileState, WatchedFile};

/// Above this size a reload that loses no edit is not an undo step, since each step would keep a whole file in memory.
const LARGEST_KEPT_FOR_UNDO: usize = 16 << 20;
const RELOAD: &str = "Reload";

impl OpenLesson {
    pub(crate) fn on_disk(&self) -> Option<&OnDisk> {
        self.on_disk.as_ref()
    }

    pub(crate) fn watched_file(&self) -> Option<WatchedFile> {
        Some(WatchedFile { path: self.path()?.into(), known: self.document.fingerprint() })
    }

    /// Gives a notice if the lesson was reloaded.
    pub(crate) fn take_in_file_state(&mut self, state: FileState) -> Option<Notice> {
        self.on_disk = match state {
            FileState::Same => None,
            FileState::Deleted => Some(OnDisk::Deleted),
            FileState::Unreadable { error, .. } => Some(OnDisk::Unreadable(error.to_string())),
            FileState::Changed { .. } if self.is_modified() => Some(OnDisk::Changed),
            FileState::Changed { notebook, fingerprint } => {
                self.reload(notebook, fingerprint);
                let title = format!("Reloaded {}, which another program changed", self.document.name());
                return Some(Notice { can_undo: self.document.history().undo_label().is_some(), ..Notice::new(title) });
            }
        };
        None
    }

    /// Takes the file's new content, as one undo step. Cells keep their keys, and so the page keeps its place.
    pub(crate) fn reload(&mut self, notebook: Notebook, fingerprint: u64) {
        let is_format_3 = notebook.was_format_3();
        let had_edits = self.is_modified();
        if notebook.size() > LARGEST_KEPT_FOR_UNDO && !had_edits {
            self.document.start_over(notebook);
            self.before_reload = None;
        } else {
            self.commit(RELOAD, &as_edit_of(self.notebook(), notebook));
            self.before_reload = if had_edits { None } else { self.document.fingerprint() };
        }
        self.document.mark_same_as_file(fingerprint, is_format_3);
        self.on_disk = None;
        self.typing.before = None;
        self.stored_scripts = digest_of_scripts(self.content());
    }

    /// For an edit that was made before the author could see a reload. The file then counts as changed under the edit.
    pub(super) fn take_back_reload(&mut self) {
        let Some(fingerprint) = self.before_reload.take() else { return };
        self.document.undo();
        self.document.mark_same_as_file(fingerprint, self.document.is_format_3_on_disk());
        self.on_disk = Some(OnDisk::Changed);
        self.stored_scripts = digest_of_scripts(self.content());
    }

    /// Takes up the edits of a recovery draft. They were made to the file as it was then, so any other state of it is
    /// another program's change.
    pub(crate) fn recover(&mut self, origin: Origin, notebook: Notebook) {
        self.commit("Recover", &as_edit_of(self.notebook(), notebook));
        let now = self.document.fingerprint();
        if now != origin.fingerprint {
            self.on_disk = now.map(|_| OnDisk::Changed);
            self.stored_scripts = digest_of_scripts(self.content());
        }
        if let (None, Some(root)) = (&self.chosen_course, origin.course)
            && root.is_dir()
            && origin.path.as_ref().is_none_or(|path| path.starts_with(&root))
        {
            self.chosen_course = Some(root);
        }
        self.document.assume_file(origin.path, origin.fingerprint);
    }

    /// A step that spans files has just made these changes. `place` is where that step lay in this lesson's history,
    /// and the result is where it lies now.
    pub(crate) fn follow_files(
        &mut self,
        changes: &FileChanges,
        label: &str,
        direction: Direction,
        place: PlaceInHistory,
    ) -> PlaceInHistory {
        let before = self.content().clone();
        let has_own_step = self.follow_own_file(changes, label, direction, place);
        self.note_change_under_typing(before);
        PlaceInHistory { state: self.document.history().state(), has_own_step }
    }

    /// Says whether the lesson's history now holds the change as a step of its own.
    fn follow_own_file(
        &mut self,
        changes: &FileChanges,
        label: &str,
        direction: Direction,
        place: PlaceInHistory,
    ) -> bool {
        let Some(old_path) = self.path() else { return false };
        let change = changes.change_of(old_path);
        let path = Some(changes.new_path(old_path));
        let known = self.document.fingerprint();
        self.document.assume_file(path.clone(), known);

        // What cannot be followed here is left to the watch, which reloads the lesson or offers to compare the two.
        let Some(change) = change.filter(|change| change.before != change.after) else { return false };
        let (Some(before), Some(after)) = (&change.before, &change.after) else { return false };
        if known != Some(files::fingerprint(before)) {
            return false;
        }
        let had_edits = self.is_modified();
        let has_own_step = if self.is_next_step(label, direction, place) {
            self.travel(direction);
            true
        } else {
            let Some(rewritten) = self.with_rewrite(before, after) else { return false };
            self.take_rewrite(rewritten, label, direction)
        };
        let fingerprint = files::fingerprint(after);
        if had_edits {
            self.document.assume_file(path, Some(fingerprint));
            self.document.mark_unlike_file();
        } else {
            self.document.mark_same_as_file(fingerprint, false);
        }
        has_own_step
    }

    fn is_next_step(&self, label: &str, direction: Direction, place: PlaceInHistory) -> bool {
        let history = self.document.history();
        let next = match direction {
            Direction::Undo => history.undo_label(),
            Direction::Redo => history.redo_label(),
        };
        place.has_own_step && place.state == history.state() && next == Some(label)
    }

    /// The notebook with its file's rewrite. `None` if unsaved edits are in the way of that.
    fn with_rewrite(&self, before: &[u8], after: &[u8]) -> Option<Notebook> {
        let after = Notebook::read(after).ok()?;
        if !self.is_modified() {
            return Some(as_edit_of(self.notebook(), after));
        }
        let base = as_edit_of(self.notebook(), Notebook::read(before).ok()?);
        merging::merge(&base, self.notebook(), &as_edit_of(&base, after))
    }

    /// Says whether it became a step that Undo takes back together with the other files.
    fn take_rewrite(&mut self, rewritten: Notebook, label: &str, direction: Direction) -> bool {
        let has_no_steps = self.document.history().undo_label().is_none();
        if has_no_steps {
            self.document.start_over(rewritten);
            return false;
        }
        if direction == Direction::Undo {
            self.commit(RELOAD, &rewritten);
            return false;
        }
        self.commit(label, &rewritten);
        true
    }
}
