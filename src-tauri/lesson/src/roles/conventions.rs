//! The rows of the table, sorted by where their marks are written, so that each place is searched only for its own.

use std::sync::LazyLock;

use serde_json::Value;

use super::convention::{Convention, Edges, Mark, Meaning, Pattern, Scope, contains_in_any_case};
use super::syntax::comment;
use super::table;

#[derive(Debug, Default)]
pub struct Conventions {
    rows: Vec<Convention>,
    pub(super) tags: Vec<(String, Meaning)>,
    pub(super) metadata: Vec<(Vec<String>, Value, Meaning)>,
    ids: Vec<(String, Meaning)>,
    id_prefixes: Vec<(String, Meaning)>,
    pub(super) directives: Vec<(String, Option<String>, Meaning)>,
    pub(super) texts: Vec<(Scope, Pattern, Meaning)>,
    pub(super) texts_of_tests: Vec<(Scope, Pattern, Meaning)>,
    pub(super) notes: Vec<(String, Meaning)>,
    comments: Vec<(Pattern, Meaning)>,
    openers: Vec<(Pattern, Meaning)>,
    pub(super) line_ends: Vec<(String, Meaning)>,
    pub(super) regions: Vec<(Edges, Meaning)>,
    pub(super) blocks: Vec<(Edges, Meaning)>,
    /// The words that the edges of regions and blocks start with.
    pub(super) edge_words: Vec<String>,
    headings: Vec<(String, Meaning)>,
}

impl Conventions {
    pub fn built_in() -> &'static Self {
        static BUILT_IN: LazyLock<Conventions> = LazyLock::new(|| Conventions::new(table::built_in()));
        &BUILT_IN
    }

    fn new(rows: Vec<Convention>) -> Self {
        let mut all = Self::default();
        for row in &rows {
            all.add(row.mark.clone(), row.meaning);
        }
        for (edges, _) in all.regions.iter().chain(&all.blocks) {
            for edge in edges.begins.iter().chain(&edges.ends) {
                all.edge_words.extend(edge.split(' ').next().map(String::from));
            }
        }
        all.edge_words.sort();
        all.edge_words.dedup();
        all.rows = rows;
        all
    }

    fn add(&mut self, mark: Mark, meaning: Meaning) {
        match mark {
            Mark::Tag(name) => self.tags.push((name, meaning)),
            Mark::Metadata(path, value) => self.metadata.push((path, value, meaning)),
            Mark::Id(id) => self.ids.push((id, meaning)),
            Mark::IdPrefix(prefix) => self.id_prefixes.push((prefix, meaning)),
            Mark::Directive(name, value) => self.directives.push((name, value, meaning)),
            Mark::Text(scope, pattern) => self.texts.push((scope, pattern, meaning)),
            Mark::TextOfTest(scope, pattern) => self.texts_of_tests.push((scope, pattern, meaning)),
            Mark::Note(text) => self.notes.push((text, meaning)),
            Mark::Comment(pattern) => self.comments.push((pattern, meaning)),
            Mark::Opener(pattern) => self.openers.push((pattern, meaning)),
            Mark::LineEnd(words) => self.line_ends.push((words, meaning)),
            Mark::Region(edges) => self.regions.push((edges, meaning)),
            Mark::Block(edges) => self.blocks.push((edges, meaning)),
            Mark::Heading(text) => self.headings.push((text, meaning)),
        }
    }

    pub fn rows(&self) -> &[Convention] {
        &self.rows
    }

    pub fn tag_means(&self, tag: &str, wanted: Meaning) -> bool {
        self.tags.iter().any(|(name, meaning)| *meaning == wanted && name == tag)
    }

    pub(crate) fn meanings_of_id(&self, id: &str) -> Vec<Meaning> {
        let mut found = Vec::new();
        for (name, meaning) in &self.ids {
            if name == id {
                found.push(*meaning);
            }
        }
        for (prefix, meaning) in &self.id_prefixes {
            if id.starts_with(prefix.as_str()) {
                found.push(*meaning);
            }
        }
        found
    }

    pub(crate) fn heading_means(&self, heading: &str, wanted: Meaning) -> bool {
        self.headings.iter().any(|(text, meaning)| *meaning == wanted && contains_in_any_case(heading, text))
    }

    pub(crate) fn comment_means(&self, comment: &str, wanted: Meaning) -> bool {
        self.comments.iter().any(|(pattern, meaning)| *meaning == wanted && pattern.matches(comment))
    }

    pub(super) fn note_meaning(&self, comment: &str) -> Option<Meaning> {
        let text = comment.trim_start_matches('#').trim();
        self.notes.iter().find(|(note, _)| note == text).map(|(_, meaning)| *meaning)
    }

    /// The line is a comment such as `# --- SOLUTION ---`.
    pub fn opens_solution(&self, line: &str) -> bool {
        let Some(text) = comment(line) else { return false };
        self.openers.iter().any(|(pattern, meaning)| *meaning == Meaning::Solution && pattern.matches(text))
    }
}
