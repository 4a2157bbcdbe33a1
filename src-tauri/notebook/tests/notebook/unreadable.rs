use arcwright_notebook::{Cause, Notebook, ReadError};

use crate::QUIRKY;

#[track_caller]
fn check(file: impl AsRef<[u8]>, cause: Cause, line: usize) {
    assert_eq!(Notebook::read(file.as_ref()).unwrap_err(), ReadError { cause, line });
}

#[test]
fn the_usual_impostors_are_named() {
    check("", Cause::Empty, 1);
    check(" \n", Cause::Empty, 1);
    check("version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n", Cause::LfsPointer, 1);
    check("\n\n<!DOCTYPE html>\n<html></html>", Cause::WebPage, 3);
    check(b"PK\x03\x04\x00\x00\xff\xfe", Cause::Binary, 1);
    check("[1]", Cause::NotANotebook("it is not an object".into()), 1);
    check("{}", Cause::NotANotebook("it has no \"cells\"".into()), 1);
    check("{\n\"nbformat\": 2}", Cause::Format(2), 2);
}

#[test]
fn damage_is_named_with_its_line() {
    check(QUIRKY.replace("  \"x-unknown", "<<<<<<< HEAD\n  \"x-unknown"), Cause::MergeConflict, 4);
    check(&QUIRKY[..QUIRKY.find("word").unwrap()], Cause::CutOff, 9);
    check(b"{\n\"cells\": \"caf\xe9 \"}", Cause::Encoding, 2);
    check("{\"cells\": [\n{},\n7]}", Cause::NotANotebook("cell 2 is not an object".into()), 3);
    let error = Notebook::read(QUIRKY.replace("\"id\": \"b\",", "\"id\": \"b\"").as_bytes()).unwrap_err();
    assert_eq!(error.to_string(), "line 19: the JSON is broken at column 7: expected `,` or `}`");
}

#[test]
fn every_truncation_is_an_error() {
    for end in 0..QUIRKY.trim_end().len() {
        assert!(Notebook::read(&QUIRKY.as_bytes()[..end]).is_err());
    }
}

#[test]
fn what_comes_with_pasted_text_is_named() {
    for (file, cause) in [("```json\n{}\n```", "fence"), ("{\n // a\n}", "comments"), ("{\"a\":\u{a0}1}", "no-break")] {
        let error = Notebook::read(file.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

fn nested(depth: usize) -> String {
    "[".repeat(depth) + &"]".repeat(depth)
}

#[test]
fn a_notebook_past_a_limit_is_refused() {
    check(format!("{{\"cells\": [],\n\"metadata\": {{\"a\": {}}}}}", nested(200_000)), Cause::TooDeep, 2);
    check(format!("{{\"cells\": [{{}},\n{{\"outputs\": {}}}]}}", nested(1000)), Cause::TooDeep, 2);
    check(format!("{{\"cells\": [{}\n{{}}]}}", "{},".repeat(50_000)), Cause::TooManyCells, 2);
    check(format!("{{\"cells\": [{{\"source\": \"{}\"}}]}}", "a".repeat(32 << 20)), Cause::CellTooLong(1), 1);
}

#[test]
fn a_value_that_cannot_be_decoded_hides_nothing_beside_it() {
    for odd in [nested(990), "-1e999".into(), "9".repeat(400)] {
        let file = format!(r#"{{"cells": [{{"metadata": {{"a": {odd}, "b": "[1e999", "tags": ["solution"]}}}}]}}"#);
        let notebook = Notebook::read(file.as_bytes()).unwrap();
        assert!(notebook.cells[0].has_tag("solution"));
        assert_eq!(notebook.cells[0].metadata()["b"], "[1e999");
        assert_eq!(notebook.to_bytes(), file.as_bytes());
    }
}
