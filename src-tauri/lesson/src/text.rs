//! Small operations on a cell's source.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub struct TextEdit {
    pub range: Range<usize>,
    pub text: String,
}

impl TextEdit {
    pub fn new(range: Range<usize>, text: impl Into<String>) -> Self {
        Self { range, text: text.into() }
    }
}

/// Of edits that overlap, the one that starts first is applied.
pub fn apply(source: &str, mut edits: Vec<TextEdit>) -> String {
    edits.sort_by_key(|edit| edit.range.start);
    let (mut out, mut at) = (String::with_capacity(source.len()), 0);
    for edit in edits {
        if edit.range.start >= at {
            out.push_str(&source[at..edit.range.start]);
            out.push_str(&edit.text);
            at = edit.range.end;
        }
    }
    out + &source[at..]
}

/// Counts from 1.
pub fn line_number(source: &str, offset: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &source.as_bytes()[..offset.min(source.len())]).count()
}

/// The line around `offset`, without its line feed.
pub fn line_at(source: &str, offset: usize) -> Range<usize> {
    let (before, after) = source.as_bytes().split_at(offset);
    let start = memchr::memrchr(b'\n', before).map_or(0, |at| at + 1);
    start..memchr::memchr(b'\n', after).map_or(source.len(), |at| offset + at)
}

/// Whether an offset is in one of `ranges`, which are in order and do not overlap.
pub fn is_within(ranges: &[Range<usize>], offset: usize) -> bool {
    ranges.get(ranges.partition_point(|range| range.end <= offset)).is_some_and(|range| range.start <= offset)
}

/// Each line, with its line end, and the offset at which it starts.
pub fn lines(source: &str) -> impl Iterator<Item = (usize, &str)> {
    source.split_inclusive('\n').scan(0, |at, line| Some((std::mem::replace(at, *at + line.len()), line)))
}

/// Removes the indent that all lines share.
pub fn dedent(text: &str) -> String {
    let indent_of = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let shared = text.lines().filter(|line| !line.trim().is_empty()).map(indent_of).min().unwrap_or(0);
    text.split_inclusive('\n').map(|line| &line[shared.min(indent_of(line))..]).collect()
}

/// `text` on one line of at most `limit` characters.
pub fn shorten(text: &str, limit: usize) -> String {
    let line = text.split_whitespace().take(limit).collect::<Vec<_>>().join(" ");
    match line.char_indices().nth(limit) {
        Some((end, _)) => format!("{}…", line[..end].trim_end()),
        None => line,
    }
}

/// Plain text that stays plain in a Markdown paragraph, link or table cell.
pub fn escape_markdown(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if "\\`*_[]<>|$~".contains(c) {
            escaped.push('\\');
        }
        escaped.push(if c == '\n' || c == '\r' { ' ' } else { c });
    }
    escaped
}

/// "1 cell", "2 cells".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A regular expression that is compiled on first use.
#[macro_export]
macro_rules! regex {
    ($pattern:expr) => {{
        static REGEX: std::sync::LazyLock<$crate::text::Regex> =
            std::sync::LazyLock::new(|| $crate::text::Regex::new($pattern).expect("a valid pattern"));
        &*REGEX
    }};
}

pub use regex::{Captures, Regex};

/// Fills the `{name}` places of a template in one pass, so that braces in the values mean nothing.
pub fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let (template, mut pieces, mut at) = (template.trim_end(), Vec::new(), 0);
    for place in crate::regex!(r"\{[a-z_]+\}").find_iter(template) {
        if let Some((_, value)) = values.iter().find(|(name, _)| *name == &template[place.start() + 1..place.end() - 1])
        {
            pieces.extend([&template[at..place.start()], value]);
            at = place.end();
        }
    }
    pieces.push(&template[at..]);
    // A value can be a whole page, and this copies it once.
    pieces.concat()
}

/// FNV-1a, which is stored, and so must never change.
pub fn checksum(text: &str) -> String {
    format!(
        "{:08x}",
        text.bytes().fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
    )
}
