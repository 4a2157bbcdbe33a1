//! Why a file is not a notebook, in words that tell the author what to do.

use crate::limits::{DEEPEST, LONGEST_SOURCE, MOST_CELLS};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct ReadError {
    pub cause: Cause,
    /// Counts from 1.
    pub line: usize,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Cause {
    #[error("the file is empty; restore it from a backup or from version control")]
    Empty,
    #[error("the file is cut off here; a save or a download did not finish")]
    CutOff,
    #[error("this is a git conflict marker; finish the merge, then open the file again")]
    MergeConflict,
    #[error("this is a Git LFS pointer, not the notebook; run `git lfs pull` to fetch it")]
    LfsPointer,
    #[error("this is a saved web page, not a notebook; download the raw file instead")]
    WebPage,
    #[error("this is a binary file, not a notebook")]
    Binary,
    #[error("the text here is neither UTF-8 nor UTF-16; save the file again with the UTF-8 encoding")]
    Encoding,
    #[error("the file is in UTF-32; save it again with the UTF-8 encoding")]
    Utf32,
    #[error("the JSON is broken at column {column}: {what}")]
    Json { what: String, column: usize },
    #[error("this is JSON, but not a notebook: {0}")]
    NotANotebook(String),
    #[error(
        "notebook format {0} is not supported; formats 3 and 4 are (`jupyter nbconvert --to notebook` upgrades older ones)"
    )]
    Format(u64),
    #[error("it has more than {MOST_CELLS} cells, which is the limit; split it into several notebooks")]
    TooManyCells,
    #[error("the text of cell {0} is over the limit of {limit} MB; move its data to a file", limit = LONGEST_SOURCE >> 20)]
    CellTooLong(usize),
    #[error("the JSON from here on is nested more than {DEEPEST} levels deep, which is the limit")]
    TooDeep,
}

impl ReadError {
    pub(crate) fn new(cause: Cause, line: usize) -> Self {
        Self { cause, line }
    }

    /// An error at the end of `before`.
    pub(crate) fn at(cause: Cause, before: &[u8]) -> Self {
        Self::new(cause, 1 + before.iter().filter(|&&byte| byte == b'\n').count())
    }

    /// Names the usual things that are found in place of a notebook; `error` is the last resort.
    pub(crate) fn diagnose(text: &str, error: &serde_json::Error) -> Self {
        let body = text.trim_start_matches(['\u{feff}', ' ', '\t', '\r', '\n']);
        let skipped = &text.as_bytes()[..text.len() - body.len()];
        if let Some(line) = body.lines().position(|line| line.starts_with("<<<<<<<") || line.starts_with(">>>>>>>")) {
            return Self::new(Cause::MergeConflict, Self::at(Cause::MergeConflict, skipped).line + line);
        }
        let cause = match body {
            "" => return Self::new(Cause::Empty, 1),
            _ if body.starts_with("version https://git-lfs") => Cause::LfsPointer,
            _ if body.starts_with('<') => Cause::WebPage,
            _ if error.is_eof() => return Self::at(Cause::CutOff, text.trim_end().as_bytes()),
            _ if error.is_data() => Cause::NotANotebook("it is not an object".into()),
            _ if !body.starts_with('{') && body.contains('\0') => Cause::Binary,
            _ => {
                let message = error.to_string();
                let position = format!(" at line {} column {}", error.line(), error.column());
                let line = body.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
                let what = match line.as_bytes().get(error.column().saturating_sub(1)..).unwrap_or_default() {
                    [b'`', b'`', b'`', ..] => "this is a Markdown fence; delete its first and last lines",
                    [b'/', b'/' | b'*', ..] | [b'#', ..] => "a notebook cannot have comments; delete this one",
                    [0xC2, 0xA0, ..] => "this is a no-break space; type a plain one",
                    _ => message.trim_end_matches(&position),
                };
                let what = what.to_owned();
                let Self { cause, line } = Self::at(Cause::Json { what, column: error.column() }, skipped);
                return Self::new(cause, line + error.line().saturating_sub(1));
            }
        };
        Self::at(cause, skipped)
    }
}
