//! Writing to the terminal. A reader that has gone away, as `head` does, is no error.

use std::fmt::Display;
use std::io::Write;

use clap::ValueEnum;
use serde::Serialize;

/// The exit status.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Done = 0,
    FoundFaults = 1,
    CouldNot = 2,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

pub fn result(text: impl Display) {
    let _ = writeln!(std::io::stdout(), "{text}");
}

pub fn json(value: &impl Serialize) {
    result(serde_json::to_string_pretty(value).unwrap_or_default());
}

pub fn message(text: impl Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

pub fn warnings(warnings: &[String]) {
    warnings.iter().for_each(|warning| message(format_args!("warning: {warning}")));
}
