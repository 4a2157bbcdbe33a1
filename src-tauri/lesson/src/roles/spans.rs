//! Reads the ranges that are marked inside one cell: from a `BEGIN` to its `END`, and single lines.

use std::ops::Range;

use super::convention::{Edges, Meaning};
use super::conventions::Conventions;
use super::syntax::{Syntax, comment};
use crate::{regex, text};

/// Whole lines of a cell that a mark gives a meaning.
#[derive(Clone, Debug, PartialEq)]
pub struct Span {
    pub meaning: Meaning,
    /// With the marks, and the last line's end.
    pub range: Range<usize>,
    /// Without the marks.
    pub content: Range<usize>,
    /// It is one line of code, with the mark at its end.
    pub is_line: bool,
}

/// Marks that do not pair up, so that it is unclear how far they reach.
#[derive(Clone, Debug, PartialEq)]
pub struct Mismatch {
    pub kind: MismatchKind,
    /// The line of the mark that is at fault.
    pub line: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MismatchKind {
    NoEnd,
    NoBegin,
    /// It begins before the one above it has ended.
    Overlap,
    /// The mark of a block shares its cell with other text.
    NotAlone,
}

/// The spans of a cell, in order. Where marks do not pair up, a span takes in all that may have been meant.
#[derive(Debug, Default)]
pub(crate) struct Spans {
    pub all: Vec<Span>,
    /// The first, if there are several.
    pub mismatch: Option<Mismatch>,
}

/// A line that holds the words of an edge, and nothing else.
pub(super) struct EdgeLine {
    words: String,
    is_in_capitals: bool,
}

impl EdgeLine {
    pub fn read(conventions: &Conventions, line: &str) -> Option<Self> {
        let from_first_word = line.trim_start_matches(|c: char| !c.is_alphanumeric()).as_bytes();
        let starts_with = |word: &String| {
            from_first_word.get(..word.len()).is_some_and(|own| own.eq_ignore_ascii_case(word.as_bytes()))
        };
        if !conventions.edge_words.iter().any(starts_with) || !may_be_mark(line) {
            return None;
        }
        Some(Self { words: words_in_capitals(line).join(" "), is_in_capitals: !line.contains(char::is_lowercase) })
    }

    pub fn begins(&self, edges: &Edges) -> bool {
        (self.is_in_capitals || !edges.needs_capitals) && edges.begins.contains(&self.words)
    }

    pub fn ends(&self, edges: &Edges) -> bool {
        (self.is_in_capitals || !edges.needs_capitals) && edges.ends.contains(&self.words)
    }

    pub fn begun<'a>(&self, rows: &'a [(Edges, Meaning)]) -> Option<&'a (Edges, Meaning)> {
        rows.iter().find(|(edges, _)| self.begins(edges))
    }

    pub fn ended<'a>(&self, rows: &'a [(Edges, Meaning)]) -> Option<&'a (Edges, Meaning)> {
        rows.iter().find(|(edges, _)| self.ends(edges))
    }

    /// What the region means that it begins or ends.
    pub fn region(&self, conventions: &Conventions) -> Option<Meaning> {
        self.begun(&conventions.regions).or(self.ended(&conventions.regions)).map(|(_, meaning)| *meaning)
    }
}

/// The words of a line, without the punctuation around and between them.
pub fn words_in_capitals(line: &str) -> Vec<String> {
    line.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_uppercase).collect()
}

/// In lower case, only a comment is a mark: `end(solution)` is code.
pub fn may_be_mark(line: &str) -> bool {
    if !line.contains(char::is_lowercase) {
        return true;
    }
    let lead = line.len() - line.trim_start_matches(|c: char| c.is_whitespace() || "\"';".contains(c)).len();
    let starts_comment =
        ["#", "//", "/*", "(*", "--", "%", "<!--", "=="].iter().any(|sign| line[lead..].starts_with(sign));
    starts_comment || line[..lead].contains(';')
}

/// A line of code that ends in a mark: the code, and what the mark means.
pub fn marked_at_end<'a>(conventions: &Conventions, line: &'a str) -> Option<(&'a str, Meaning)> {
    let trimmed = line.trim_end();
    for (words, meaning) in &conventions.line_ends {
        let Some(before) = trimmed.strip_suffix(words.as_str()) else { continue };
        let Some(sign) = regex!(r"(?:#+|//|%|--|;+)[ \t]*$").find(before) else { continue };
        let code = &line[..sign.start()];
        let is_banner = !code.contains(char::is_alphanumeric);
        if !is_banner && (comment(line).is_none() || line.contains('=')) {
            return Some((code, *meaning));
        }
    }
    None
}

struct OpenRegion<'a> {
    edges: &'a Edges,
    meaning: Meaning,
    line: Range<usize>,
}

impl Spans {
    pub(super) fn read(conventions: &Conventions, source: &str, syntax: Syntax) -> Self {
        let mut spans = Self::default();
        let mut open = None;
        for (start, line) in text::lines(source) {
            let range = start..start + line.len();
            if let Some(edge) = EdgeLine::read(conventions, line)
                && spans.take_edge(conventions, &edge, range.clone(), &mut open, syntax)
            {
                continue;
            }
            if open.is_none()
                && syntax.is_code()
                && let Some((code, meaning)) = marked_at_end(conventions, line)
            {
                spans.all.push(Span { meaning, range, content: start..start + code.len(), is_line: true });
            }
        }
        if let Some(region) = open {
            spans.report(MismatchKind::NoEnd, region.line.clone());
            spans.close(region, source.len()..source.len());
        }
        spans
    }

    /// Says whether the line is a mark after all.
    fn take_edge<'a>(
        &mut self,
        conventions: &'a Conventions,
        edge: &EdgeLine,
        line: Range<usize>,
        open: &mut Option<OpenRegion<'a>>,
        syntax: Syntax,
    ) -> bool {
        if let Some(region) = open.take_if(|region| edge.ends(region.edges)) {
            self.close(region, line);
        } else if let Some((edges, meaning)) = edge.begun(&conventions.regions) {
            if let Some(region) = open.take() {
                self.report(MismatchKind::Overlap, line.clone());
                self.close(region, line.start..line.start);
            }
            *open = Some(OpenRegion { edges, meaning: *meaning, line });
        } else if let Some((_, meaning)) = edge.ended(&conventions.regions) {
            self.report(MismatchKind::NoBegin, line.clone());
            if open.is_none() {
                let start = self.all.last().map_or(0, |last| last.range.end);
                self.all.push(Span {
                    meaning: *meaning,
                    range: start..line.end,
                    content: start..line.start,
                    is_line: false,
                });
            }
        } else {
            let begun = edge.begun(&conventions.blocks);
            let Some((_, meaning)) = begun.or(edge.ended(&conventions.blocks)) else { return false };
            // `# BEGIN TESTS` hides nothing, and is common as a plain comment.
            if *meaning == Meaning::Test && syntax.is_code() && open.is_none() {
                return false;
            }
            let kind = match (begun, &open) {
                (None, _) => MismatchKind::NoBegin,
                (Some(_), Some(_)) => MismatchKind::Overlap,
                (Some(_), None) => MismatchKind::NotAlone,
            };
            self.report(kind, line);
        }
        true
    }

    fn close(&mut self, region: OpenRegion, last_line: Range<usize>) {
        let range = region.line.start..last_line.end;
        let content = region.line.end..last_line.start;
        self.all.push(Span { meaning: region.meaning, range, content, is_line: false });
    }

    fn report(&mut self, kind: MismatchKind, line: Range<usize>) {
        self.mismatch.get_or_insert(Mismatch { kind, line });
    }
}
