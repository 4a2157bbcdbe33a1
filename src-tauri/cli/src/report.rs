//! Writing to the terminal. A reader that has gone away, as `head` does, is no error.

use std::fmt::Display;
use std::io::Write;
use std::path::{Path, PathBuf};

use arcwright_workspace::{Error, Result, Warning, run};
use clap::ValueEnum;
use serde::Serialize;
use serde_json::{Value, json};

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

pub fn warnings(warnings: &[Warning]) {
    warnings.iter().for_each(|warning| message(format_args!("warning: {warning}")));
}

pub fn error(error: &Error) -> Outcome {
    let advice = if matches!(error, Error::Protected { .. }) { "; --force replaces it" } else { "" };
    message(format_args!("error: {error}{advice}"));
    Outcome::CouldNot
}

/// One lesson that cannot be worked on does not stop the others. `work` gives the lesson's entry in the JSON.
pub fn each_lesson(
    paths: &[PathBuf],
    format: Format,
    work: impl Fn(&Path) -> Result<(Outcome, Value)>,
) -> Result<Outcome> {
    each(lessons_in(paths).into_iter().map(|path| Ok((path?, ()))), format, |path, ()| work(path))
}

/// The notebooks that these paths name. It warns of those that a folder's course passes over.
pub fn lessons_in(paths: &[PathBuf]) -> Vec<Result<PathBuf>> {
    let named = run::lessons_in(paths);
    warnings(&named.warnings);
    named.paths
}

/// Like [`each_lesson`], for lessons that come with what is known of them.
pub fn each<T>(
    lessons: impl IntoIterator<Item = Result<(PathBuf, T)>>,
    format: Format,
    work: impl Fn(&Path, T) -> Result<(Outcome, Value)>,
) -> Result<Outcome> {
    let (mut outcome, mut files) = (Outcome::Done, Vec::new());
    for lesson in lessons {
        outcome = outcome.max(match lesson.and_then(|(path, known)| Ok((work(&path, known)?, path))) {
            Ok(((outcome, mut entry), path)) => {
                entry["path"] = json!(path.to_string_lossy());
                files.push(entry);
                outcome
            }
            Err(failure) => error(&failure),
        });
    }
    if format == Format::Json {
        json(&json!({ "files": files }));
    }
    Ok(outcome)
}

/// A report that has the key `warnings`, with `warning_details` beside it.
pub fn json_with_warnings(report: &impl Serialize, warnings: &[Warning]) {
    #[derive(Serialize)]
    struct Detailed<'a, T> {
        #[serde(flatten)]
        report: &'a T,
        warning_details: &'a [Warning],
    }
    json(&Detailed { report, warning_details: warnings });
}
