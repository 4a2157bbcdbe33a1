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
fn deep_nesting_does_not_overflow_the_stack() {
    let file = format!(r#"{{"cells": [], "metadata": {{"a": {}{}}}}}"#, "[".repeat(200_000), "]".repeat(200_000));
    assert_eq!(Notebook::read(file.as_bytes()).unwrap().to_bytes(), file.as_bytes());
}
