//! A log of what learners got wrong, in YAML or Markdown.

use std::ops::Range;

use arcwright_lesson::markdown::{self, Prose};
use arcwright_lesson::{regex, text};
use arcwright_yaml::{Error, Kind, Node};
use serde::Deserialize;

use crate::yaml;

/// Only `name` is needed. Keys that are not known here are ignored.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct Misconception {
    #[serde(alias = "concept", alias = "title", alias = "topic", deserialize_with = "yaml::text_or_nothing")]
    pub name: String,
    #[serde(
        alias = "misconception",
        alias = "description",
        alias = "confusion",
        deserialize_with = "yaml::text_or_nothing"
    )]
    pub belief: String,
    #[serde(alias = "naive", alias = "naive_code", deserialize_with = "yaml::text_or_nothing")]
    pub code: String,
    #[serde(alias = "error", alias = "exception", deserialize_with = "yaml::text_or_nothing")]
    pub raises: String,
    #[serde(alias = "output", deserialize_with = "yaml::text_or_nothing")]
    pub gives: String,
    #[serde(deserialize_with = "yaml::text_or_nothing")]
    pub question: String,
    #[serde(deserialize_with = "yaml::text_or_nothing")]
    pub fix: String,
    #[serde(alias = "correction", alias = "truth", deserialize_with = "yaml::text_or_nothing")]
    pub explanation: String,
}

impl Misconception {
    pub fn from_yaml(text: &str) -> Result<Vec<Self>, String> {
        let all = yaml::read_list(text, "misconceptions", Self::from_entry)?;
        match all.iter().position(|entry| entry.name.is_empty() && entry.belief.is_empty()) {
            Some(nth) => Err(format!("entry {} has neither a `name` nor a `belief`", nth + 1)),
            None => Ok(all),
        }
    }

    /// Words alone are a belief.
    fn from_entry(entry: &Node) -> Result<Self, Error> {
        match entry.kind {
            Kind::Text(_) => Ok(Self { belief: entry.read()?, ..Self::default() }),
            _ => entry.read(),
        }
    }

    /// An entry for each heading that has text under it, or else for each item of a list.
    pub fn from_markdown(source: &str) -> Vec<Self> {
        let source = &markdown::tidy(source);
        let mut prose = Prose::scan(source);
        prose.verbatim.sort_by_key(|range| range.start);
        let is_title = |nth: usize| {
            nth == 0 && prose.headings[0].level == 1 && prose.headings.iter().filter(|it| it.level == 1).count() == 1
        };
        let entries =
            prose.headings.iter().enumerate().filter(|(nth, _)| !is_title(*nth)).filter_map(|(nth, heading)| {
                let body = heading.range.end..prose.headings.get(nth + 1).map_or(source.len(), |next| next.range.start);
                (!source[body.clone()].trim().is_empty())
                    .then(|| Self::from_section(&heading.text, source, body, &prose.verbatim))
            });
        let entries: Vec<Self> = entries.collect();
        let items = prose
            .lists
            .iter()
            .filter(|list| !list.is_table && entries.is_empty())
            .flat_map(|list| list.rows.iter().filter(|row| row.depth == 1));
        let items = items.map(|row| Self {
            belief: regex!(r"^\s*\S+\s+").replace(&source[row.range.clone()], "").into(),
            ..Self::default()
        });
        items.collect::<Vec<_>>().into_iter().chain(entries).collect()
    }

    /// The first fenced block is the naive code, and the second its fix. Lines such as `Error: …` fill the rest.
    fn from_section(name: &str, source: &str, body: Range<usize>, verbatim: &[Range<usize>]) -> Self {
        let fences: Vec<_> = verbatim[verbatim.partition_point(|it| it.start < body.start)..]
            .iter()
            .take_while(|it| it.start < body.end)
            .filter(|it| source[(*it).clone()].starts_with("```") && source[(*it).clone()].contains('\n'))
            .cloned()
            .collect();
        let code = |nth: usize| {
            let lines = fences.get(nth).into_iter().flat_map(|it| source[(*it).clone()].lines().skip(1));
            text::dedent(&lines.filter(|line| !line.trim_start().starts_with("```")).collect::<Vec<_>>().join("\n"))
        };
        let mut entry = Self { name: name.replace('\u{a0}', " "), code: code(0), fix: code(1), ..Self::default() };
        let lines = text::lines(&source[body.clone()]).filter(|(at, _)| !text::is_within(&fences, body.start + at));
        for (_, line) in lines.filter(|(_, line)| !line.trim().is_empty()) {
            let labelled = regex!(r"^[\s*-]*([A-Za-z ]+?)[*]*:[*]*\s*(.*)").captures(line);
            let (label, said) = labelled
                .as_ref()
                .map_or((String::new(), line), |it| (it[1].to_lowercase(), it.get(2).map_or("", |it| it.as_str())));
            let (field, said) = match label.as_str() {
                "error" | "raises" | "exception" => (&mut entry.raises, said.trim_matches(['`', '\r'])),
                "output" | "gives" => (&mut entry.gives, said.trim_matches(['`', '\r'])),
                "question" => (&mut entry.question, said),
                "correction" | "explanation" | "truth" | "fix" => (&mut entry.explanation, said),
                "belief" | "misconception" | "code" | "naive code" => (&mut entry.belief, said),
                _ => (&mut entry.belief, line),
            };
            let gap = if field.is_empty() || said.trim().is_empty() { "" } else { " " };
            field.extend([gap, said.trim()]);
        }
        entry
    }
}
