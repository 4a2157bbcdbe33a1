use std::fs;

use arcwright_editor::commands::changes_on_disk::Keep;
use arcwright_editor::commands::exporting::{self, ExportKind, ExportOutcome};
use arcwright_editor::commands::toolkit::ToolkitScope;
use arcwright_notebook::testing::{code, md};
use arcwright_workspace::Error;

use crate::Desk;
use crate::window::{WORK, Window};

#[test]
fn a_change_on_disk_is_noticed_by_content() {
    let desk = Desk::new(&[md("aaa")]);
    desk.type_in(0, "mine");
    let time = fs::metadata(&desk.path).unwrap().modified().unwrap();
    fs::write(&desk.path, fs::read_to_string(&desk.path).unwrap().replace("aaa", "bbb")).unwrap();
    fs::File::options().write(true).open(&desk.path).unwrap().set_modified(time).unwrap();
    assert!(matches!(desk.window.save(), Err(Error::ChangedOnDisk(_))));
    assert!(desk.window.has_unsaved_work());
    desk.keep(Keep::Mine, desk.seen_on_disk()).unwrap();
    assert_eq!(fs::read(&desk.path).unwrap(), desk.bytes());
}

#[test]
fn a_file_that_was_only_touched_is_saved_without_a_question() {
    let desk = Desk::new(&[md("a")]);
    desk.type_in(0, "b");
    fs::write(&desk.path, fs::read(&desk.path).unwrap()).unwrap();
    assert!(!desk.window.save().unwrap().status.unwrap().is_modified);
}

#[cfg(unix)]
#[test]
fn a_symlink_and_a_mode_stay_as_they_are() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let desk = Desk::new(&[md("a")]);
    let link = desk.folder.path().join("link.ipynb");
    symlink("lesson.ipynb", &link).unwrap();
    fs::set_permissions(&desk.path, fs::Permissions::from_mode(0o640)).unwrap();
    desk.window.open(&link).unwrap();
    desk.type_in(0, "b");
    desk.window.save().unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read(&desk.path).unwrap(), desk.bytes());
    assert_eq!(fs::metadata(&desk.path).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_save_or_an_open_that_fails_leaves_the_edits_open() {
    let desk = Desk::new(&[md("a")]);
    desk.type_in(0, "b");
    assert!(desk.window.save_as(&desk.path.join("inside-a-file.ipynb")).is_err());
    assert!(
        desk.window
            .open(&desk.folder.path().join("gone.ipynb"))
            .unwrap_err()
            .to_string()
            .ends_with("no such file or directory")
    );
    assert!(desk.window.has_unsaved_work());
    assert_eq!(desk.cells(), [md("b")]);
}

#[test]
fn an_export_asks_before_replacing_a_file_that_is_not_ours_and_never_replaces_its_source() {
    let desk = Desk::new(&[code("def a(): return 1")]);
    let (kind, target) = (ExportKind::Toolkit(ToolkitScope::Lesson), desk.folder.path().join("kit.py"));
    fs::write(&target, "mine = 1").unwrap();
    let export_to = |kind, path: &std::path::Path| exporting::export(&desk.window, kind, path.into(), WORK);
    let ExportOutcome::Question { export, .. } = export_to(kind, &target).unwrap() else { panic!("it did not ask") };
    assert_eq!(fs::read_to_string(&target).unwrap(), "mine = 1");
    exporting::write_held_export(&desk.window, export, true).unwrap();
    desk.type_in(0, "def b(): return 1");
    assert!(matches!(export_to(kind, &target).unwrap(), ExportOutcome::Done(_)));
    assert!(fs::read_to_string(&target).unwrap().contains("def b()"));
    assert!(export_to(ExportKind::Notebook, &desk.path).is_err());
    assert!(exporting::write_held_export(&desk.window, export, true).is_err());
}

#[test]
fn recent_files_are_remembered_and_newer_preferences_are_left_alone() {
    let desk = Desk::new(&[]);
    let config = desk.folder.path().join(".config");
    assert_eq!(Window::new(desk.folder.path()).poll().recent[0].name, "lesson.ipynb");
    let newer = r#"{"version": 2, "recent": []}"#;
    fs::write(config.join("preferences.json"), newer).unwrap();
    Window::new(desk.folder.path()).open(&desk.path).unwrap();
    assert_eq!(fs::read_to_string(config.join("preferences.json")).unwrap(), newer);
}
