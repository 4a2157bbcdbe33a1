//! What a row of the table is: a mark, and what it means.

use std::sync::OnceLock;

use regex::Regex;
use serde::Serialize;
use serde_json::Value;

/// One way in which authors say what a cell, or a range in it, is.
#[derive(Debug, Serialize)]
pub struct Convention {
    pub meaning: Meaning,
    pub mark: Mark,
    /// The tool whose mark it is, if that is another.
    pub origin: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Meaning {
    /// A place for the reader's work.
    Blank,
    /// It answers the stub above it. Students get its tests.
    Solution,
    /// An answer that is written where the reader's belongs. Students get a stub in its place.
    Answer,
    /// An answer in whose place students get nothing.
    WithheldAnswer,
    Test,
    HiddenTest,
    /// It is no answer, but students do not get it.
    TeacherOnly,
    /// Students get what is between the marks, and not the marks.
    Prompt,
    /// Settings for a grader, which are no part of the lesson.
    GraderSettings,
    /// The author vouches that students may see the cell, whatever it looks like.
    ForStudents,
    Raises,
    WrongResult,
    /// It fails, and a comment or its saved error says how.
    DesignedFailure,
    MayRaise,
    Skipped,
    Exported,
    RemovedCell,
    RemovedInput,
    RemovedOutput,
    FoldedCell,
    FoldedInput,
    /// The input is folded, and its first comment stands for it.
    FoldedUnderTitle,
    FoldedOutput,
    /// A helper, which the reader runs and does not study.
    Helper,
    Optional,
    EndOfOptional,
    Engagement,
    ConceptMap,
}

impl Meaning {
    pub fn is_answer(self) -> bool {
        matches!(self, Self::Solution | Self::Answer | Self::WithheldAnswer)
    }

    pub fn is_test(self) -> bool {
        matches!(self, Self::Test | Self::HiddenTest)
    }
}

/// Where a convention is written, and how.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "kind", content = "is", rename_all = "kebab-case")]
pub enum Mark {
    Tag(String),
    /// A value under a path of keys in the cell's metadata.
    Metadata(Vec<String>, Value),
    Id(String),
    IdPrefix(String),
    /// `#| name: value`, or the same under `metadata.nbdev`. With no value here, any but `false` will do.
    Directive(String, Option<String>),
    /// A pattern for some of the cell's text.
    Text(Scope, Pattern),
    /// The same, but only for a cell in a block of tests.
    TextOfTest(Scope, Pattern),
    /// A comment that marks the statement it is on or above. At the top of a cell, it marks the cell.
    Note(String),
    /// A comment that marks the place where it stands.
    Comment(Pattern),
    /// A comment on a line of its own, which has no end mark.
    Opener(Pattern),
    /// The words of a comment that ends a line of code.
    LineEnd(String),
    /// Two lines of one cell.
    Region(Edges),
    /// Two raw or Markdown cells that hold nothing else.
    Block(Edges),
    /// Text in a heading, in any case. It marks the heading's section.
    Heading(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Scope {
    /// The first line that is not blank, in a cell of any kind, if it starts with a comment sign.
    FirstLine,
    /// The first line of a raw or Markdown cell, which may stand in a fence.
    Settings,
    /// The text of a comment on the first line of a code cell.
    FirstComment,
    /// The text of any of the comments that a cell starts with.
    LeadingComment,
    /// All of a code cell.
    Code,
}

/// The words, in upper case, of the lines that begin and end a range. The first of each is the usual spelling.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Edges {
    pub begins: Vec<String>,
    pub ends: Vec<String>,
    /// In lower case, the words are too common to be a mark.
    pub needs_capitals: bool,
}

#[derive(Clone, Debug, Serialize)]
pub struct Pattern {
    /// How the mark is usually written. The manual shows it, and the tests try it.
    pub example: String,
    /// The text must hold one of these, in any case. Little text does, so most patterns are never compiled.
    #[serde(skip)]
    cues: Vec<String>,
    #[serde(skip)]
    expression: String,
    #[serde(skip)]
    compiled: OnceLock<Regex>,
}

impl Pattern {
    pub(super) fn new(example: &str, cues: &[&str], expression: &str) -> Self {
        Self { example: example.into(), cues: owned(cues), expression: expression.into(), compiled: OnceLock::new() }
    }

    pub(super) fn matches(&self, text: &str) -> bool {
        if !self.cues.iter().any(|cue| contains_in_any_case(text, cue)) {
            return false;
        }
        self.compiled.get_or_init(|| Regex::new(&self.expression).expect("a valid pattern")).is_match(text)
    }
}

pub(super) fn owned(words: &[&str]) -> Vec<String> {
    words.iter().map(|word| word.to_string()).collect()
}

pub(crate) fn contains_in_any_case(text: &str, wanted: &str) -> bool {
    let text = text.as_bytes();
    let wanted = wanted.as_bytes();
    let Some(first) = wanted.first() else { return true };
    for start in memchr::memchr2_iter(first.to_ascii_lowercase(), first.to_ascii_uppercase(), text) {
        if text.get(start..start + wanted.len()).is_some_and(|found| found.eq_ignore_ascii_case(wanted)) {
            return true;
        }
    }
    false
}
