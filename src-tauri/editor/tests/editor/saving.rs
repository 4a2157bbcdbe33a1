use std::fs;

use arcwright_editor::{ExportKind, ExportOutcome, ToolkitScope};
use arcwright_notebook::testing::{code, md};
use arcwright_workspace::Error;

use crate::{Desk, editor};

#[test]
fn a_change_on_disk_is_noticed_by_content() {
    let mut desk = Desk::new(&[md("aaa")]);
    desk.type_in(0, "mine");
    let time = fs::metadata(&desk.path).unwrap().modified().unwrap();
    fs::write(&desk.path, fs::read_to_string(&desk.path).unwrap().replace("aaa", "bbb")).unwrap();
    fs::File::options().write(true).open(&desk.path).unwrap().set_modified(time).unwrap();
    assert!(matches!(desk.editor.save(false), Err(Error::ChangedOnDisk(_))));
    assert!(desk.editor.has_unsaved_edits());
    desk.editor.save(true).unwrap();
    assert_eq!(fs::read(&desk.path).unwrap(), desk.bytes());
}

#[test]
fn a_file_that_was_only_touched_is_saved_without_a_question() {
    let mut desk = Desk::new(&[md("a")]);
    desk.type_in(0, "b");
    fs::write(&desk.path, fs::read(&desk.path).unwrap()).unwrap();
    assert!(!desk.editor.save(false).unwrap().status.unwrap().is_modified);
}

#[cfg(unix)]
#[test]
fn a_symlink_and_a_mode_stay_as_they_are() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let mut desk = Desk::new(&[md("a")]);
    let link = desk.folder.path().join("link.ipynb");
    symlink("lesson.ipynb", &link).unwrap();
    fs::set_permissions(&desk.path, fs::Permissions::from_mode(0o640)).unwrap();
    desk.editor.open(&link).unwrap();
    desk.type_in(0, "b");
    desk.editor.save(false).unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read(&desk.path).unwrap(), desk.bytes());
    assert_eq!(fs::metadata(&desk.path).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_save_or_an_open_that_fails_leaves_the_edits_open() {
    let mut desk = Desk::new(&[md("a")]);
    desk.type_in(0, "b");
    assert!(desk.editor.save_as(&desk.path.join("inside-a-file.ipynb")).is_err());
    assert!(
        desk.editor
            .open(&desk.folder.path().join("gone.ipynb"))
            .unwrap_err()
            .to_string()
            .ends_with("no such file or directory")
    );
    assert!(desk.editor.has_unsaved_edits());
    assert_eq!(desk.cells(), [md("b")]);
}

#[test]
fn an_export_asks_before_replacing_a_file_that_is_not_ours_and_never_replaces_its_source() {
    let mut desk = Desk::new(&[code("def a(): return 1")]);
    let (kind, target) = (ExportKind::Toolkit(ToolkitScope::Lesson), desk.folder.path().join("kit.py"));
    fs::write(&target, "mine = 1").unwrap();
    assert!(matches!(desk.editor.export(kind, &target).unwrap(), ExportOutcome::Question(_)));
    assert_eq!(fs::read_to_string(&target).unwrap(), "mine = 1");
    desk.editor.confirm_export().unwrap();
    desk.type_in(0, "def b(): return 1");
    assert!(matches!(desk.editor.export(kind, &target).unwrap(), ExportOutcome::Done(_)));
    assert!(fs::read_to_string(&target).unwrap().contains("def b()"));
    assert!(desk.editor.export(ExportKind::Notebook, &desk.path).is_err());
    assert!(desk.editor.confirm_export().is_err());
}

#[test]
fn recent_files_are_remembered_and_newer_preferences_are_left_alone() {
    let desk = Desk::new(&[]);
    let config = desk.folder.path().join(".config");
    assert_eq!(editor(&config).snapshot().recent[0].name, "lesson.ipynb");
    let newer = r#"{"version": 2, "recent": []}"#;
    fs::write(config.join("preferences.json"), newer).unwrap();
    editor(&config).open(&desk.path).unwrap();
    assert_eq!(fs::read_to_string(config.join("preferences.json")).unwrap(), newer);
}
