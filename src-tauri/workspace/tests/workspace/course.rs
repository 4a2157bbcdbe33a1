//! Reading a course from disk, and writing the author's choices back.

use std::fs;
use std::path::Path;

use arcwright_workspace::course::{self, Choice, choices};
use tempfile::TempDir;

use crate::write;

fn folder_of(names: &[&str], config: Option<&str>) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for name in names {
        write(folder.path(), &format!("{name}.ipynb"), &[]);
    }
    if let Some(config) = config {
        fs::write(folder.path().join("arcwright.toml"), config).unwrap();
    }
    folder
}

/// One line for each module: its arc, its main notebook, and its companions.
fn lines(folder: &Path) -> Result<Vec<String>, String> {
    let course = course::read(folder).map_err(|error| error.to_string())?;
    let mut lines = Vec::new();
    for arc in &course.arcs {
        for module in &arc.modules {
            let stems: Vec<_> = module.notebooks().map(|path| path.file_stem().unwrap().to_string_lossy()).collect();
            lines.push(format!("{} {}", arc.number_or_zero(), stems.join(" +")));
        }
    }
    Ok(lines)
}

fn scan(names: &[&str], config: Option<&str>) -> Result<Vec<String>, String> {
    lines(folder_of(names, config).path())
}

#[track_caller]
fn check(names: &[&str], expected: &[&str]) {
    assert_eq!(scan(names, None).unwrap(), expected);
}

#[test]
fn modules_come_in_natural_order() {
    check(&["10_c", "2_b", "01_a", ".ipynb_checkpoints/01_a-checkpoint", "dist/01_a"], &["0 01_a", "0 2_b", "0 10_c"]);
    check(&["week1/02_b", "week1/01_a", "week2/01_c"], &["0 01_a", "0 02_b", "0 01_c"]);
}

#[test]
fn arcs_come_from_folders_or_numbers() {
    check(&["arc-1-b/module-1.1-x/x", "arc-0-a/module-0.10-z/z", "arc-0-a/module-0.2-y/y"], &["0 y", "0 z", "1 x"]);
    check(&["1.1-b", "0.1-a", "0.1-a-solutions"], &["0 0.1-a +0.1-a-solutions", "1 1.1-b"]);
}

#[test]
fn the_configuration_overrides_the_names() {
    let config = "[[arcs]]\nnumber = 3\nmodules = ['./b.ipynb', 'a.ipynb']";
    assert_eq!(scan(&["a", "b", "c"], Some(config)).unwrap(), ["3 b", "3 a"]);
    assert!(scan(&["a"], Some(config)).unwrap_err().ends_with("there is no module b.ipynb"));
    assert!(scan(&["a"], Some("\n[[arks]]")).unwrap_err().contains("line 2: unknown field `arks`"));
    assert!(scan(&["a"], Some("[course]\nlesson = []")).unwrap_err().contains("line 2: unknown field `lesson`"));
    assert!(scan(&["a"], Some("version = 2\nnew = 1")).unwrap_err().contains("update Arcwright"));
}

/// Returns the new text of `arcwright.toml`.
fn choose(folder: &Path, name: &str, choice: Choice) -> Result<String, String> {
    let course = course::read(folder).unwrap();
    let notebook = folder.join(format!("{name}.ipynb"));
    let text = choices::record(&course, &notebook, choice).map_err(|error| error.to_string())?;
    fs::write(choices::file_of(&course), &text).unwrap();
    Ok(text)
}

#[test]
fn a_choice_is_written_beside_the_authors_own_settings_and_can_be_changed() {
    let folder =
        folder_of(&["01-a", "01-a-bonus", "02-b", "it's \"new\""], Some("# Mine\n[rules]\nempty-cell = 'off'\n"));
    let folder = folder.path();
    choose(folder, "01-a-bonus", Choice::Lesson).unwrap();
    choose(folder, "it's \"new\"", Choice::CompanionOf(folder.join("02-b.ipynb"))).unwrap();
    assert_eq!(lines(folder).unwrap(), ["0 01-a-bonus", "0 01-a", "0 02-b +it's \"new\""]);

    choose(folder, "it's \"new\"", Choice::LeftOut).unwrap();
    choose(folder, "01-a-bonus", Choice::LeftOut).unwrap();
    let text = choose(folder, "it's \"new\"", Choice::Lesson).unwrap();
    assert!(text.starts_with("# Mine\n[rules]\nempty-cell = 'off'\n\n[course]\n"), "{text}");
    assert_eq!(lines(folder).unwrap(), ["0 01-a", "0 02-b", "0 it's \"new\""]);
}

#[test]
fn a_list_gains_and_loses_only_the_line_that_was_chosen() {
    let listed = "[[arcs]]\nnumber = 1\nmodules = [\n  '1.1.ipynb', # first\n  '1.3.ipynb',\n]\n";
    let folder = folder_of(&["0.1", "1.1", "1.2", "1.3"], Some(listed));
    let folder = folder.path();
    let text = choose(folder, "1.2", Choice::Lesson).unwrap();
    assert_eq!(text, listed.replace("  '1.3", "  \"1.2.ipynb\",\n  '1.3"));
    choose(folder, "0.1", Choice::Lesson).unwrap();
    choose(folder, "1.3", Choice::LeftOut).unwrap();
    assert_eq!(lines(folder).unwrap(), ["0 0.1", "1 1.1", "1 1.2"]);
}

#[test]
fn a_choice_that_would_leave_no_course_is_refused() {
    let folder = folder_of(&["01-a"], None);
    let folder = folder.path();
    assert!(choose(folder, "01-a", Choice::LeftOut).unwrap_err().contains("only lesson"));
    assert!(
        choose(folder, "01-a", Choice::CompanionOf(folder.join("01-a.ipynb"))).unwrap_err().contains("another lesson")
    );
    assert!(!folder.join("arcwright.toml").exists());
}
