//! What the readers make of a source, before it is a notebook.

use arcwright_lesson::marks::TO_DO;
use arcwright_notebook::CellKind;

/// A cell to be.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub id: String,
    pub kind: CellKind,
    pub source: String,
    pub tags: Vec<String>,
}

impl Piece {
    pub fn prose(name: &str, source: impl Into<String>) -> Self {
        Self { id: format!("cell-{name}"), kind: CellKind::Markdown, source: source.into(), tags: Vec::new() }
    }

    pub fn code(name: &str, source: impl Into<String>) -> Self {
        Self { kind: CellKind::Code, ..Self::prose(name, source) }
    }

    /// It runs, and does nothing.
    pub fn code_to_do(name: &str, task: &str) -> Self {
        Self::code(name, comment(&format!("{TO_DO}: {task}")))
    }

    /// What the plan says to its author and not to the reader: it is folded away.
    pub fn note(title: &str, text: &str) -> Self {
        let summary = title.replace('&', "&amp;").replace('<', "&lt;");
        let source = format!("<details>\n<summary>From the plan: {summary}</summary>\n\n{text}\n\n</details>");
        Self { tags: vec!["plan-note".into()], ..Self::prose(&format!("plan-{}", slug(title)), source) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Role {
    Content,
    Exercises,
    Outro,
    Resources,
}

#[derive(Debug)]
pub(super) struct Block {
    pub role: Role,
    pub pieces: Vec<Piece>,
}

pub(super) fn to_do(task: &str) -> String {
    format!("**{TO_DO}:** {task}")
}

pub(super) fn comment(text: &str) -> String {
    let lines = text.split(['\n', '\r']).map(|line| format!("# {}", line.replace('\0', "")).trim_end().to_owned());
    lines.collect::<Vec<_>>().join("\n")
}

/// The first few words, fit for a cell's id.
pub(super) fn slug(text: &str) -> String {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut slug = words.take(4).collect::<Vec<_>>().join("-").to_lowercase();
    slug.truncate(26);
    if slug.is_empty() { super::record::digest(text)[..6].into() } else { slug.trim_end_matches('-').into() }
}

/// `id`, or else `id-2`, `id-3` and so on, within the 64 characters that the format allows. `tried` counts those that
/// were handed out or found taken, so that none is tried twice.
pub(super) fn free_id(id: &str, tried: &mut u32, is_taken: impl Fn(&str) -> bool) -> String {
    let id = &id[..id.floor_char_boundary(56)];
    let next = || {
        *tried += 1;
        if *tried == 1 { id.to_owned() } else { format!("{id}-{tried}") }
    };
    std::iter::repeat_with(next).find(|it| !is_taken(it)).unwrap_or_default()
}
