//! The page of rules is generated from the code. `make generated` writes it; this test fails if that was forgotten.

use std::fs;
use std::path::Path;

#[test]
fn the_manual_has_the_current_rules() {
    let page = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/rules.md");
    let manual = arcwright_workspace::rules::manual();
    if std::env::var_os("UPDATE_GENERATED").is_some() {
        fs::write(&page, &manual).unwrap();
    }
    assert!(fs::read_to_string(page).unwrap() == manual, "docs/rules.md is stale: run `make generated`");
}
