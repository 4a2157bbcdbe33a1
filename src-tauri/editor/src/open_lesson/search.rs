//! Find and replace across the lesson's sources.

use arcwright_lesson::text::{self, TextEdit, count};
use arcwright_notebook::CellKey;
use arcwright_workspace::{Error, Result};
use regex::{Captures, Regex, RegexBuilder};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::OpenLesson;
use crate::update::{Feedback, Notice};
use crate::utf16;

/// How many matches are listed. Replace All is not limited.
const LISTED: usize = 10_000;

#[derive(Debug, Default, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Query {
    pub text: String,
    pub match_case: bool,
    pub whole_word: bool,
    pub is_regex: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct Span {
    pub cell: CellKey,
    pub from: usize,
    pub to: usize,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Matches {
    pub spans: Vec<Span>,
    pub has_more: bool,
}

impl Query {
    fn pattern(&self) -> Result<Regex> {
        let mut pattern = if self.is_regex { self.text.clone() } else { regex::escape(&self.text) };
        if self.whole_word {
            pattern = format!(r"\b{{start-half}}(?:{pattern})\b{{end-half}}");
        }
        RegexBuilder::new(&pattern).case_insensitive(!self.match_case).multi_line(true).build().map_err(|error| {
            let message = error.to_string();
            Error::refused(message.lines().last().unwrap_or_default().trim_start_matches("error: "))
        })
    }

    /// The replacement as [`Captures::expand`] takes it.
    fn template(&self, with: &str) -> String {
        if !self.is_regex {
            return with.replace('$', "$$");
        }
        // `$1st` would be read as a group named `1st`.
        let braced = |found: &Captures| match found.get(1) {
            Some(number) => format!("${{{}}}", number.as_str()),
            None => "$$".into(),
        };
        arcwright_lesson::regex!(r"\$\$|\$([0-9]+)").replace_all(with, braced).into_owned()
    }
}

impl OpenLesson {
    pub(crate) fn find(&self, query: &Query) -> Result<Matches> {
        let pattern = query.pattern()?;
        let mut spans = Vec::new();
        for cell in self.content().cells() {
            let mut bytes_passed = 0;
            let mut to = 0;
            for found in pattern.find_iter(cell.source()).filter(|found| !found.is_empty()) {
                if spans.len() == LISTED {
                    return Ok(Matches { spans, has_more: true });
                }
                let from = to + utf16::length(&cell.source()[bytes_passed..found.start()]);
                to = from + utf16::length(found.as_str());
                bytes_passed = found.end();
                spans.push(Span { cell: cell.key(), from, to });
            }
        }
        Ok(Matches { spans, has_more: false })
    }

    /// Replaces every match, or `only` one.
    pub(crate) fn replace(&mut self, query: &Query, with: &str, only: Option<Span>) -> Result<Feedback> {
        let pattern = query.pattern()?;
        let template = query.template(with);
        let mut edited = self.notebook().clone();
        let mut matches = 0;
        let mut cells = 0;
        for cell in &mut edited.cells {
            let mut edits = match only {
                Some(only) if only.cell != cell.key() => continue,
                _ => replacements(&pattern, &template, cell.source()),
            };
            if let Some(only) = only {
                let start = utf16::byte_offset(cell.source(), only.from);
                edits.retain(|edit| edit.range.start == start);
            }
            if !edits.is_empty() {
                matches += edits.len();
                cells += 1;
                *cell = cell.with_source(&text::apply(cell.source(), edits));
            }
        }
        self.commit("Replace", &edited);
        if only.is_some() || matches == 0 {
            return Ok(Feedback::default());
        }
        Ok(Notice::undoable(format!("Made {} in {}", count(matches, "replacement"), count(cells, "cell"))).into())
    }
}

fn replacements(pattern: &Regex, template: &str, source: &str) -> Vec<TextEdit> {
    let mut edits = Vec::new();
    for found in pattern.captures_iter(source) {
        let range = found.get_match().range();
        if !range.is_empty() {
            let mut text = String::new();
            found.expand(template, &mut text);
            edits.push(TextEdit { range, text });
        }
    }
    edits
}
