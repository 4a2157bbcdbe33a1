use arcwright_notebook::schema::{faults, repair, repeated_ids};
use serde_json::{Value, json};

use crate::read;

/// The notebook opens, has faults with these messages, and has none after repair.
#[track_caller]
fn check_repaired(minor: u32, cells: Value, messages: &[&str]) {
    let mut notebook =
        read(&json!({"nbformat": 4, "nbformat_minor": minor, "metadata": {}, "cells": cells}).to_string());
    let found = [faults(&notebook), repeated_ids(&notebook)].concat();
    assert_eq!(found.iter().map(|fault| fault.message.as_str()).collect::<Vec<_>>(), messages);
    repair(&mut notebook, &found);
    assert_eq!([faults(&notebook), repeated_ids(&notebook)].concat(), []);
}

#[test]
fn ids_are_reported_and_repaired() {
    let plain = json!({"cell_type": "raw", "metadata": {}, "source": ""});
    let with_id = json!({"cell_type": "raw", "metadata": {}, "source": "", "id": "a"});
    check_repaired(2, json!([with_id]), &["the cell has an `id`, which format 4.2 does not allow"]);
    check_repaired(5, json!([plain]), &["the cell has no `id`, which format 4.5 requires"]);
    check_repaired(5, json!([with_id, with_id]), &["the id `a` is also that of an earlier cell"]);
    check_repaired(4, json!([plain]), &[]);
}

#[test]
fn missing_and_stray_keys_are_repaired() {
    let stream = json!({"output_type": "stream", "text": "hi"});
    check_repaired(
        4,
        json!([
            {"cell_type": "code", "metadata": {}, "source": "", "outputs": [stream]},
            {"cell_type": "markdown", "metadata": {}, "source": "", "outputs": []},
        ]),
        &["the cell has no `execution_count`", "output 1 has no `name`", "a markdown cell cannot have `outputs`"],
    );
}

#[test]
fn a_stray_key_with_content_moves_to_the_metadata() {
    let mut notebook = read(r#"{"nbformat": 4, "nbformat_minor": 4, "metadata": {}, "cells": [], "author": "me"}"#);
    let found = faults(&notebook);
    repair(&mut notebook, &found);
    assert_eq!(notebook.metadata()["author"], "me");
    assert_eq!(faults(&notebook), []);
}
