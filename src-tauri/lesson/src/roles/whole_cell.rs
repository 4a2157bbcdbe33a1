//! Reads the marks that speak of a whole cell: its tags, metadata, id, directives and first comments.

use arcwright_notebook::Cell;
use serde_json::Value;

use super::convention::{Meaning, Pattern, Scope};
use super::conventions::Conventions;
use super::syntax::{Syntax, comment, filled_lines, is_fence};
use crate::{marks, settings};

pub(super) fn meanings(conventions: &Conventions, cell: &Cell, syntax: Syntax) -> Vec<Meaning> {
    let mut found = in_text(&conventions.texts, cell.source(), syntax);
    if let Some(id) = marks::id(cell) {
        found.extend(conventions.meanings_of_id(&id));
    }
    if cell.metadata().as_object().is_some_and(|keys| !keys.is_empty()) {
        found.extend(in_metadata(conventions, cell));
    }
    for directive in directives(cell, syntax) {
        for (name, value, meaning) in &conventions.directives {
            if name == directive.name && directive.has_value(value.as_deref()) {
                found.push(*meaning);
            }
        }
    }
    if syntax.is_code() {
        for text in header(cell.source(), syntax) {
            found.extend(conventions.note_meaning(text));
        }
    }
    found
}

fn in_metadata(conventions: &Conventions, cell: &Cell) -> Vec<Meaning> {
    let mut found = Vec::new();
    for tag in cell.tags() {
        for (name, meaning) in &conventions.tags {
            if name == tag {
                found.push(*meaning);
            }
        }
    }
    for (path, value, meaning) in &conventions.metadata {
        if has_value(cell, path, value) {
            found.push(*meaning);
        }
    }
    found
}

fn has_value(cell: &Cell, path: &[String], wanted: &Value) -> bool {
    let mut value = cell.metadata();
    for key in path {
        let Some(inner) = value.get(key) else { return false };
        value = inner;
    }
    // What a later version of Arcwright wrote may mean something else.
    let is_ours = path.first().is_some_and(|key| key == "arcwright");
    value == wanted && !(is_ours && settings::is_newer(cell))
}

pub(super) fn in_text(rows: &[(Scope, Pattern, Meaning)], source: &str, syntax: Syntax) -> Vec<Meaning> {
    let mut found = Vec::new();
    let Some(first_line) = filled_lines(source).next() else { return found };
    let first_comment = comment(first_line);
    for (scope, pattern, meaning) in rows {
        let is_marked = match scope {
            Scope::FirstLine => first_comment.is_some() && pattern.matches(first_line),
            Scope::Settings => {
                !syntax.is_code()
                    && filled_lines(source).find(|line| !is_fence(line)).is_some_and(|line| pattern.matches(line))
            }
            Scope::FirstComment => syntax.is_code() && first_comment.is_some_and(|text| pattern.matches(text)),
            Scope::LeadingComment => {
                first_comment.is_some() && filled_lines(source).map_while(comment).any(|text| pattern.matches(text))
            }
            Scope::Code => syntax.is_code() && pattern.matches(source),
        };
        if is_marked {
            found.push(*meaning);
        }
    }
    found
}

/// The text of the comments that a cell starts with, above or below its cell magic.
fn header(source: &str, syntax: Syntax) -> impl Iterator<Item = &str> {
    let lines = filled_lines(source).map(str::trim).filter(|line| !line.starts_with("%%"));
    lines.map_while(move |line| line.strip_prefix(syntax.comment_sign()).or(line.strip_prefix('#'))).map(str::trim)
}

pub(crate) struct Directive<'a> {
    pub name: &'a str,
    /// Its first word. A bare directive is `true`, as nbdev has it.
    pub value: &'a str,
}

impl<'a> Directive<'a> {
    /// `text` follows the `#|`. The colon after the name is optional.
    fn parse(text: &'a str) -> Self {
        let text = text.trim_start();
        let name_end = text.find(|c: char| c == ':' || c.is_whitespace()).unwrap_or(text.len());
        let rest = text[name_end..].trim_start().trim_start_matches(':');
        Self { name: &text[..name_end], value: rest.split_whitespace().next().unwrap_or("true") }
    }

    fn has_value(&self, wanted: Option<&str>) -> bool {
        match wanted {
            Some(wanted) => self.value.eq_ignore_ascii_case(wanted),
            None => !self.value.eq_ignore_ascii_case("false"),
        }
    }
}

/// Those in the cell's first comments, and those under `metadata.nbdev` that no comment overrules.
pub(crate) fn directives(cell: &Cell, syntax: Syntax) -> Vec<Directive<'_>> {
    let mut all = Vec::new();
    // In Markdown, any other line that starts with `#` is a heading.
    if syntax.is_code() || cell.source().trim_start().starts_with("#|") {
        for text in header(cell.source(), syntax) {
            all.extend(text.strip_prefix('|').map(Directive::parse));
        }
    }
    let Some(stored) = cell.metadata()["nbdev"].as_object() else { return all };
    for (name, value) in stored {
        let value = match value {
            Value::String(text) if !text.is_empty() => text.as_str(),
            Value::String(_) | Value::Bool(true) => "true",
            _ => "false",
        };
        if !all.iter().any(|written| written.name == name) {
            all.push(Directive { name, value });
        }
    }
    all
}
