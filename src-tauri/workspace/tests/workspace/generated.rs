//! Files that are generated from the code. `make generated` writes them; these tests fail if that was forgotten.

use std::fs;
use std::path::Path;

use arcwright_lesson::roles::{self, Conventions};

#[test]
fn the_manual_has_the_current_rules() {
    check_generated("docs/rules.md", &arcwright_workspace::check::rules::manual());
}

#[test]
fn the_manual_has_the_current_marks() {
    check_generated("docs/marks.md", &roles::manual());
}

/// `tests/test_marks.py` tries each of them on every feature.
#[test]
fn the_tests_have_the_current_marks() {
    let mut lines = String::new();
    for row in Conventions::built_in().rows() {
        lines += &(serde_json::to_string(row).unwrap() + "\n");
    }
    check_generated("tests/marks.jsonl", &lines);
}

fn check_generated(name: &str, wanted: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(name);
    if std::env::var_os("UPDATE_GENERATED").is_some() {
        fs::write(&path, wanted).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == wanted, "{name} is stale: run `make generated`");
}
