//! Ready-made cells and notebooks. Their text is in the crate's `templates` folder.
//!
//! [`Element::cells`] gives an element's cells, [`Element::imports`] the statements that must run before them, and
//! [`NewCell::make`] turns each into a cell with an id of its own. [`python_string`] quotes any text.

mod element;
mod insert;
mod notebooks;
mod video;

use std::fmt::Write;

use arcwright_notebook::{Cell, CellKind, Ids};
pub use element::Element;
pub use insert::{Inserted, insert};
pub use notebooks::{CodeLanguage, PlaceInArc, Template};

/// A cell that is in no notebook yet.
#[derive(Clone, Debug, PartialEq)]
pub struct NewCell {
    pub kind: CellKind,
    pub source: String,
    pub tags: Vec<String>,
    /// The id that it would like, which starts with `cell-` or `engagement-`.
    pub id: String,
}

impl NewCell {
    pub fn new(kind: CellKind, id: impl Into<String>, source: impl Into<String>) -> Self {
        Self { kind, source: source.into(), tags: Vec::new(), id: id.into() }
    }

    /// An id that is taken gets `-2`, `-3` and so on. Below format 4.5 the id goes in the cell's metadata.
    pub fn make(&self, ids: &mut Ids) -> Cell {
        let cell = ids.new_cell(self.kind, &self.source).with_tags(&self.tags);
        let stem = match slug(&self.id, 56) {
            stem if stem.is_empty() => "cell".into(),
            stem => stem,
        };
        let (mut id, mut nth) = (stem.clone(), 1);
        while ids.claim(Some(&id), &stem) != id {
            nth += 1;
            id = format!("{stem}-{nth}");
        }
        let path: &[&str] = if cell.id().is_some() { &["id"] } else { &["metadata", "id"] };
        cell.with(path, Some(&id.into()))
    }
}

/// A Python literal, on one line, whose value is `text`.
pub fn python_string(text: &str) -> String {
    let mut literal = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => literal.extend(['\\', c]),
            '\n' => literal.push_str("\\n"),
            '\t' => literal.push_str("\\t"),
            _ if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') => _ = write!(literal, "\\u{:04x}", c as u32),
            _ => literal.push(c),
        }
    }
    literal + "\""
}

/// The ASCII words of `text` in lower case, joined by hyphens, in at most `limit` characters. It may be empty.
pub fn slug(text: &str, limit: usize) -> String {
    let words: Vec<&str> = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|it| !it.is_empty()).collect();
    let mut slug = words.join("-").to_ascii_lowercase();
    slug.truncate(limit);
    slug.trim_end_matches('-').into()
}

fn one_line(text: &str) -> String {
    text.split(|c: char| c.is_whitespace() || c.is_control()).filter(|it| !it.is_empty()).collect::<Vec<_>>().join(" ")
}

/// Plain text as one line of Markdown that shows the same, entities and a heading's closing `#` included.
fn plain_markdown(text: &str) -> String {
    let escaped = arcwright_lesson::text::escape_markdown(&one_line(text));
    arcwright_lesson::regex!(r"&#?\w+;|#+$").replace_all(&escaped, r"\$0").into_owned()
}
