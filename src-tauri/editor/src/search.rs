//! Find and replace across the lesson's sources.

use arcwright_lesson::text::{self, TextEdit, count};
use arcwright_notebook::CellKey;
use arcwright_workspace::{Error, Result};
use regex::{Regex, RegexBuilder};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::actions::Aftermath;
use super::{Editor, Notice, byte_offset, utf16_length};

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
        let pattern = if self.is_regex { self.text.clone() } else { regex::escape(&self.text) };
        let pattern = if self.whole_word { format!(r"\b{{start-half}}(?:{pattern})\b{{end-half}}") } else { pattern };
        RegexBuilder::new(&pattern).case_insensitive(!self.match_case).multi_line(true).build().map_err(|error| {
            let message = error.to_string();
            Error::refused(message.lines().last().unwrap_or_default().trim_start_matches("error: "))
        })
    }
}

impl Editor {
    pub fn find(&self, query: &Query) -> Result<Matches> {
        let pattern = &query.pattern()?;
        let all = self.document()?.lesson().cells().iter().flat_map(|cell| {
            let (mut bytes, mut units) = (0, 0);
            pattern.find_iter(cell.source()).filter(|found| !found.is_empty()).map(move |found| {
                let from = units + utf16_length(&cell.source()[bytes..found.start()]);
                (bytes, units) = (found.end(), from + utf16_length(found.as_str()));
                Span { cell: cell.key(), from, to: units }
            })
        });
        let mut spans: Vec<Span> = all.take(LISTED + 1).collect();
        let has_more = spans.len() > LISTED;
        spans.truncate(LISTED);
        Ok(Matches { spans, has_more })
    }

    pub(super) fn replace(&mut self, query: &Query, with: &str, only: Option<Span>) -> Result<Aftermath> {
        let pattern = query.pattern()?;
        // `$1st` would be read as a group named `1st`.
        let template = arcwright_lesson::regex!(r"\$\$|\$([0-9]+)").replace_all(with, |found: &regex::Captures| {
            found.get(1).map_or("$$".into(), |number| format!("${{{}}}", number.as_str()))
        });
        let (mut matches, mut cells) = (0, 0);
        self.change("Replace", |draft| {
            for cell in draft.cells.iter_mut().filter(|cell| only.is_none_or(|only| only.cell == cell.key())) {
                let start = only.map(|only| byte_offset(cell.source(), only.from));
                let edits = pattern.captures_iter(cell.source()).filter_map(|found| {
                    let (range, mut text) = (found.get_match().range(), String::new());
                    if query.is_regex {
                        found.expand(&template, &mut text)
                    } else {
                        text.push_str(with)
                    }
                    (!range.is_empty() && start.is_none_or(|start| start == range.start))
                        .then_some(TextEdit { range, text })
                });
                let edits: Vec<TextEdit> = edits.collect();
                (matches, cells) = (matches + edits.len(), cells + usize::from(!edits.is_empty()));
                *cell = cell.with_source(&text::apply(cell.source(), edits));
            }
        })?;
        let title = format!("Made {} in {}", count(matches, "replacement"), count(cells, "cell"));
        Ok(Aftermath { focus: None, notice: (only.is_none() && matches > 0).then(|| Notice::undoable(title)) })
    }
}
