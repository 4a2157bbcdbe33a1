//! Recovery drafts, and files that change while they are open.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use arcwright_editor::Update;
use arcwright_editor::commands::changes_on_disk::{self, Keep};
use arcwright_editor::commands::editing::Action;
use arcwright_editor::commands::recovery::{self, Recoverable};
use arcwright_editor::commands::{building, opening, window};
use arcwright_notebook::testing::{code, md, notebook, sketch};
use arcwright_workspace::{Error, OnDisk};

use crate::window::Window;
use crate::{Desk, write};

impl Desk {
    pub fn seen_on_disk(&self) -> String {
        changes_on_disk::compare(&self.window).unwrap().seen
    }

    pub fn keep(&self, keep: Keep, seen: String) -> Result<Update, Error> {
        self.window.complete(changes_on_disk::keep_version(&self.window, keep, seen))
    }

    fn drafts(&self) -> PathBuf {
        self.folder.path().join(".drafts")
    }

    fn another_instance(&self) -> Window {
        Window::new(self.folder.path())
    }

    /// Ends the editor with no question asked, and gives what the next one offers.
    fn restart(&mut self, expected: usize) -> Vec<Recoverable> {
        self.window.shut_down();
        self.window = self.another_instance();
        eventually(|| Some(recovery::recoverable(&self.window).unwrap()).filter(|it| it.len() == expected))
    }

    fn until(&self, is_it: impl Fn(&Self, &Update) -> bool) -> Update {
        eventually(|| Some(self.window.poll()).filter(|update| is_it(self, update)))
    }

    fn until_on_disk(&self, expected: Option<OnDisk>) {
        self.until(|_, update| update.status.as_ref().unwrap().on_disk == expected);
    }

    fn rewrite(&self, old: &str, new: &str) {
        fs::write(&self.path, fs::read_to_string(&self.path).unwrap().replace(old, new)).unwrap();
    }
}

#[track_caller]
fn eventually<T>(mut probe: impl FnMut() -> Option<T>) -> T {
    let began = Instant::now();
    loop {
        match probe() {
            Some(found) => return found,
            None => assert!(began.elapsed() < Duration::from_secs(20), "it never happened"),
        }
        std::thread::sleep(Duration::from_millis(20));
    }
}

fn folders_in(drafts: &Path) -> Vec<PathBuf> {
    fs::read_dir(drafts).unwrap().map(|it| it.unwrap().path()).collect()
}

#[test]
fn a_draft_gives_back_the_very_bytes_and_holds_only_what_changed() {
    let mut desk = Desk::new(&[md("a"), code(&"x".repeat(100_000)), md("c"), md("d")]);
    desk.rewrite("\n", "\r\n");
    desk.until(|desk, _| desk.bytes().ends_with(b"\r\n"));
    desk.type_in(0, "first");
    desk.window.shut_down();
    desk.type_in(3, "ünsaved");
    desk.act(Action::Duplicate { cells: vec![desk.key(0)] });
    desk.act(Action::Delete { cells: vec![desk.key(3)] });
    desk.act(Action::Ignore { rule: "empty-cell".into(), cell: None });
    let (edited, saved) = (desk.bytes(), fs::read(&desk.path).unwrap());
    let id = desk.restart(1).remove(0).id;
    assert!(fs::metadata(id.join("draft.json")).unwrap().len() < 2000);
    recovery::recover(&desk.window, id.clone()).unwrap();
    assert_eq!(desk.bytes(), edited);

    // What was recovered is as safe as it was before.
    let id = desk.restart(1).remove(0).id;
    recovery::recover(&desk.window, id.clone()).unwrap();
    desk.act(Action::Undo);
    assert_eq!(desk.bytes(), saved);
}

#[test]
fn lessons_behind_the_one_in_view_and_untitled_ones_are_recovered() {
    let mut desk = Desk::new(&[md("a")]);
    let other = write(desk.folder.path(), "other.ipynb", &[md("b")]);
    desk.type_in(0, "behind");
    desk.window.switch_to(&other).unwrap();
    desk.type_in(0, "in view");
    desk.restart(2);
    opening::new_lesson(&desk.window).unwrap();
    desk.type_in(0, "untitled");
    fs::remove_file(&other).unwrap();
    let mut all = desk.restart(3);
    all.sort_by_key(|it| it.name.to_lowercase());
    assert_eq!(all[1].on_disk, Some(OnDisk::Deleted));
    all.iter().for_each(|it| drop(recovery::recover(&desk.window, it.id.clone()).unwrap()));
    assert_eq!(desk.cells()[0], md("untitled"));
    desk.window.save_as(&desk.folder.path().join("third.ipynb")).unwrap();
    for (path, text) in [(desk.path.clone(), "behind"), (other, "in view")] {
        desk.window.switch_to(&path).unwrap();
        desk.window.save().unwrap();
        assert!(fs::read_to_string(path).unwrap().contains(text));
    }
    desk.window.shut_down();
    assert!(folders_in(&desk.drafts()).is_empty());
}

#[test]
fn a_draft_belongs_to_one_instance_at_a_time() {
    let mut desk = Desk::new(&[md("a")]);
    desk.type_in(0, "b");
    desk.window.shut_down();
    assert!(recovery::recoverable(&desk.another_instance()).unwrap().is_empty());
    let id = desk.restart(1).remove(0).id;
    let second = desk.another_instance();
    assert!(recovery::recoverable(&second).unwrap().is_empty());
    recovery::discard_draft(&second, id.clone()).unwrap();
    assert!(recovery::recover(&second, id.clone()).is_err() && id.exists());
    recovery::discard_draft(&desk.window, id.clone()).unwrap();
    assert!(!id.exists());
}

#[test]
fn a_draft_goes_with_an_undo_a_close_or_a_quit() {
    let ways: [fn(&Desk); 3] = [
        |desk| drop(desk.act(Action::Undo)),
        |desk| drop(opening::close_lesson(&desk.window)),
        |desk| window::quit(&desk.window).unwrap(),
    ];
    for give_up in ways {
        let desk = Desk::new(&[md("a")]);
        desk.type_in(0, "b");
        desk.window.shut_down();
        assert_eq!(folders_in(&desk.drafts()).len(), 1);
        give_up(&desk);
        eventually(|| folders_in(&desk.drafts()).is_empty().then_some(()));
    }
}

#[test]
fn a_draft_that_cannot_be_written_is_told_of_and_tried_again() {
    let mut desk = Desk::new(&[md("a")]);
    fs::write(desk.drafts(), "in the way").unwrap();
    desk.type_in(0, "b");
    desk.until(|_, update| update.status.as_ref().unwrap().draft_trouble.is_some());
    assert!(desk.type_in(0, "c").status.unwrap().draft_trouble.unwrap().contains("cannot write it"));
    fs::remove_file(desk.drafts()).unwrap();
    desk.until(|_, update| update.status.as_ref().unwrap().draft_trouble.is_none());
    desk.restart(1);
}

#[test]
fn a_lesson_with_no_edits_follows_its_file_and_keeps_its_place() {
    let desk = Desk::new(&[md("aaa"), md("kept")]);
    let keys = [desk.key(0), desk.key(1)];
    desk.rewrite("aaa", "bbb");
    assert!(!desk.until(|desk, _| desk.cells()[0] == md("bbb")).status.unwrap().is_modified);
    assert_eq!([desk.key(0), desk.key(1)], keys);

    let beside = write(desk.folder.path(), "new", &[md("renamed over it")]);
    fs::rename(beside, &desk.path).unwrap();
    desk.until(|desk, _| desk.cells() == [md("renamed over it")]);
    assert_eq!(desk.bytes(), fs::read(&desk.path).unwrap());
    desk.act(Action::Undo);
    assert_eq!(desk.cells(), [md("bbb"), md("kept")]);
}

#[test]
fn a_folder_that_git_removes_and_makes_again_is_still_watched() {
    let desk = Desk::new(&[]);
    let path = write(desk.folder.path(), "arc/module/a.ipynb", &[md("one")]);
    desk.window.open(&path).unwrap();
    fs::remove_dir_all(desk.folder.path().join("arc")).unwrap();
    desk.until_on_disk(Some(OnDisk::Deleted));
    assert_eq!(desk.cells(), [md("one")]);
    for text in ["two", "three"] {
        write(desk.folder.path(), "arc/module/a.ipynb", &[md(text)]);
        desk.until(|desk, _| desk.cells() == [md(text)]);
    }
    desk.until_on_disk(None);
}

#[test]
fn a_touch_says_nothing_and_a_change_that_is_taken_back_is_forgotten() {
    let desk = Desk::new(&[md("aaa")]);
    desk.type_in(0, "mine");
    desk.rewrite("aaa", "aaa");
    std::thread::sleep(Duration::from_millis(600));
    let update = desk.window.poll();
    assert!(update.status.unwrap().on_disk.is_none() && update.notice.is_none());
    desk.rewrite("aaa", "bbb");
    desk.until_on_disk(Some(OnDisk::Changed));
    desk.rewrite("bbb", "aaa");
    desk.until_on_disk(None);
    assert_eq!(desk.cells(), [md("mine")]);
}

#[test]
fn a_choice_holds_only_for_the_change_that_was_shown_and_can_be_undone() {
    let desk = Desk::new(&[md("aaa")]);
    desk.type_in(0, "mine");
    desk.rewrite("aaa", "bbb");
    let seen = desk.seen_on_disk();
    desk.rewrite("bbb", "ccc");
    assert!(matches!(desk.keep(Keep::Mine, seen), Err(Error::ChangedOnDisk(_))));
    let seen = desk.seen_on_disk();
    desk.keep(Keep::Theirs, seen).unwrap();
    assert_eq!((desk.cells(), desk.window.has_unsaved_work()), (vec![md("ccc")], false));
    desk.act(Action::Undo);
    assert_eq!((desk.cells(), desk.window.has_unsaved_work()), (vec![md("mine")], true));
}

#[test]
fn a_merge_conflict_in_the_file_is_named_and_both_can_be_kept() {
    let desk = Desk::new(&[md("aaa")]);
    let taken = write(desk.folder.path(), "lesson (my version).ipynb", &[md("earlier")]);
    desk.rewrite(" \"cells\"", "<<<<<<< HEAD\n \"cells\"");
    desk.until(|_, it| matches!(&it.status.as_ref().unwrap().on_disk, Some(OnDisk::Unreadable(why)) if why.contains("conflict")));
    let seen = desk.seen_on_disk();
    assert_eq!(desk.keep(Keep::Both, seen).unwrap().status.unwrap().name, "lesson (my version 2).ipynb");
    assert!(fs::read_to_string(&desk.path).unwrap().contains("<<<<<<<"));
    assert_eq!(fs::read(taken).unwrap(), notebook(&[md("earlier")]).to_bytes());
    assert_eq!(sketch(desk.window.lesson().notebook()), [md("aaa")]);
}

#[test]
fn a_keystroke_that_crosses_a_reload_loses_neither_version() {
    for theirs in [vec![md("theirs"), md("kept")], vec![md("kept")]] {
        let desk = Desk::new(&[md("aaa"), md("kept")]);
        let in_flight = desk.window.typing(0, "aaab");
        write(desk.folder.path(), "lesson.ipynb", &theirs);
        desk.until(|desk, _| desk.cells() == theirs);
        assert_eq!(desk.act(in_flight).status.unwrap().on_disk, Some(OnDisk::Changed));
        assert_eq!(desk.cells(), [md("aaab"), md("kept")]);
        assert!(matches!(desk.window.save(), Err(Error::ChangedOnDisk(_))));
    }
}

#[test]
fn a_keystroke_in_a_cell_that_the_reload_left_alone_joins_it() {
    let desk = Desk::new(&[md("aaa"), md("kept")]);
    let in_flight = desk.window.typing(1, "kept!");
    desk.rewrite("aaa", "bbb");
    desk.until(|desk, _| desk.cells()[0] == md("bbb"));
    desk.act(in_flight);
    desk.window.save().unwrap();
    assert_eq!(desk.cells(), [md("bbb"), md("kept!")]);
}

#[test]
fn edits_after_saving_over_a_lesson_that_was_open_are_kept() {
    let desk = Desk::new(&[md("a")]);
    let [second, third] = ["second.ipynb", "third.ipynb"].map(|name| write(desk.folder.path(), name, &[md(name)]));
    desk.window.switch_to(&second).unwrap();
    desk.window.save_as(&desk.path).unwrap();
    desk.type_in(0, "mine");
    desk.window.switch_to(&third).unwrap();
    desk.window.switch_to(&desk.path).unwrap();
    assert_eq!(desk.cells(), [md("mine")]);
}

#[test]
fn a_build_keeps_the_edits_behind_an_untitled_lesson() {
    let mut desk = Desk::new(&[md("a")]);
    opening::new_lesson(&desk.window).unwrap();
    desk.type_in(0, "untitled");
    let id = desk.restart(1).remove(0).id;
    desk.window.open(&desk.path).unwrap();
    desk.type_in(0, "mine");
    recovery::recover(&desk.window, id.clone()).unwrap();
    desk.act(Action::Undo);
    let source = desk.folder.path().join("owls.md");
    fs::write(&source, "# Owls\n\n## Hunting\n\nAt night.\n").unwrap();
    assert_eq!(
        desk.window.complete(building::build_from_source(&desk.window, source, None)).unwrap().others_unsaved,
        [desk.path.to_string_lossy()]
    );
}

#[cfg(unix)]
#[test]
fn a_draft_whose_folder_was_cleared_is_made_again_and_is_still_ours() {
    let mut desk = Desk::new(&[md("a"), md("b")]);
    desk.type_in(0, "first");
    desk.window.shut_down();
    fs::remove_dir_all(desk.drafts()).unwrap();
    desk.type_in(1, "second");
    desk.window.shut_down();
    assert!(recovery::recoverable(&desk.another_instance()).unwrap().is_empty());
    let id = desk.restart(1).remove(0).id;
    recovery::recover(&desk.window, id.clone()).unwrap();
    assert_eq!(desk.cells(), [md("first"), md("second")]);
}

#[test]
fn a_draft_with_one_file_cut_off_gives_the_other_as_a_new_lesson_and_is_kept() {
    for (cut, left) in [("base.ipynb", vec![md("second")]), ("draft.json", vec![md("first"), md("b")])] {
        let mut desk = Desk::new(&[md("a"), md("b")]);
        desk.type_in(0, "first");
        desk.window.shut_down();
        desk.type_in(1, "second");
        let id = desk.restart(1).remove(0).id;
        fs::write(id.join(cut), &fs::read(id.join(cut)).unwrap()[..60]).unwrap();
        assert!(desk.restart(1).remove(0).damage.unwrap().contains(cut));
        recovery::recover(&desk.window, id.clone()).unwrap();
        assert_eq!((desk.cells(), desk.window.path()), (left, None));
        assert!(id.join(cut).exists());
    }
}
