//! Reads solutions that have a first line and no `END`: a cell of their own, the rest of the stub's cell, or comments.

use std::ops::Range;

use super::conventions::Conventions;
use super::spans::Span;
use super::syntax::{Syntax, comment, filled_lines, indent};
use crate::exercise::{self, tests};
use crate::python::{Code, StatementKind};
use crate::text;

/// The corners of a box that is drawn around commented-out code.
const TOP_CORNERS: [char; 2] = ['┌', '╭'];
const BOTTOM_CORNERS: [char; 2] = ['└', '╰'];
const SIDE: char = '│';
/// Each solution is held against all of its cell, so only the first few are read closely. The last takes the rest.
const MOST_IN_A_CELL: usize = 64;

#[derive(Clone, Debug, PartialEq)]
pub struct OpenSolution {
    /// Its first line.
    pub marker: Range<usize>,
    pub reach: Reach,
    /// The code above it in its cell is the reader's.
    pub has_own_stub: bool,
    pub commented: Option<CommentedSolution>,
}

/// How much of the cell may give the answer away.
#[derive(Clone, Debug, PartialEq)]
pub enum Reach {
    /// The comments that end here.
    Comments { end: usize },
    /// All of the rest but its tests.
    RestOfCell,
    /// It is indented above live code, so it may end anywhere.
    Unclear,
    /// This line is drawn as part of a box, but is below the box.
    PastItsBox { line: Range<usize> },
}

/// An answer that is kept as comments under a solution marker.
#[derive(Clone, Debug, PartialEq)]
pub struct CommentedSolution {
    /// From the marker to the last comment.
    pub range: Range<usize>,
    pub code: String,
}

/// A marker in one of `spans` belongs to that span, and starts nothing.
pub fn open_solutions(conventions: &Conventions, source: &str, syntax: Syntax, spans: &[Span]) -> Vec<OpenSolution> {
    let mut solutions = Vec::new();
    let mut above = String::new();
    let mut copied = 0;
    for (start, line) in text::lines(source) {
        if !conventions.opens_solution(line) || spans.iter().any(|span| span.range.contains(&start)) {
            continue;
        }
        above += &source[copied..start];
        copied = start;
        let mut solution = read(conventions, source, start..start + line.len(), &above, syntax);
        if let Reach::Comments { end } = solution.reach {
            copied = end;
        }
        if solutions.len() == MOST_IN_A_CELL {
            solution.reach = Reach::RestOfCell;
            solutions.push(solution);
            break;
        }
        solutions.push(solution);
    }
    solutions
}

/// `above` is the cell up to the marker, without the solutions that are comments.
fn read(conventions: &Conventions, source: &str, marker: Range<usize>, above: &str, syntax: Syntax) -> OpenSolution {
    let comments = Comments::under(conventions, source, marker.end);
    let comment_text = &source[marker.end..comments.end];
    let below = &source[comments.end..];
    let depth = indent(&source[marker.clone()]).len();
    if above.trim().is_empty() && comment_text.trim().is_empty() {
        let reach = if depth > 0 { Reach::Unclear } else { Reach::RestOfCell };
        return OpenSolution { marker, reach, has_own_stub: false, commented: None };
    }

    let next_marker = text::lines(below).find(|(_, line)| conventions.opens_solution(line));
    let live = syntax.parse(&below[..next_marker.map_or(below.len(), |(start, _)| start)]);
    let in_comments = syntax.parse(&uncommented(comment_text));
    let stub = syntax.parse(above);
    let answers: Vec<&Code> = live.iter().chain(&in_comments).collect();
    let has_own_stub = !above.trim().is_empty() && exercise::is_stub_for(above, stub.as_ref(), &answers);
    let is_answered_live = match (&live, &stub) {
        (Some(live), Some(stub)) => live.statements.iter().any(|statement| tests::answers(statement, stub)),
        _ => false,
    };

    let next = text::lines(below).find(|(_, line)| !line.trim().is_empty());
    let is_last = next.is_none_or(|(_, line)| indent(line).len() < depth || conventions.opens_solution(line));
    let defines_something = in_comments.as_ref().is_some_and(|code| code.definitions().next().is_some());
    let is_whole_answer = is_last || ((comments.is_boxed || defines_something) && has_own_stub && !is_answered_live);
    let is_only_comments = is_whole_answer && !comment_text.trim().is_empty() && (has_own_stub || depth > 0);
    let reach = match next {
        Some((start, line)) if is_only_comments && is_drawn(line) => {
            Reach::PastItsBox { line: comments.end + start..comments.end + start + line.len() }
        }
        _ if is_only_comments => Reach::Comments { end: comments.end },
        _ if depth > 0 => Reach::Unclear,
        _ => Reach::RestOfCell,
    };

    // Above an answer that is live, comments are remarks on it.
    let are_remarks = is_answered_live && !comments.is_boxed && !defines_something;
    let is_last_code = in_comments.as_ref().is_some_and(ends_in_code) && defines_something;
    let end = if is_last || comments.is_boxed || is_last_code { comments.end } else { comments.last_break };
    let commented = if are_remarks { None } else { commented_solution(source, &marker, end, has_own_stub || is_last) };
    OpenSolution { marker, reach, has_own_stub, commented }
}

/// A remark of one word parses too, as a name.
fn ends_in_code(code: &Code) -> bool {
    code.statements.last().is_some_and(|last| last.kind != StatementKind::Other)
}

/// Comments that do not parse are a broken answer if `must_be_code`, and are otherwise remarks.
fn commented_solution(
    source: &str,
    marker: &Range<usize>,
    end: usize,
    must_be_code: bool,
) -> Option<CommentedSolution> {
    let code = uncommented(&source[marker.end..end]).trim_end().to_owned();
    let parsed = Code::read(&code)?;
    let is_code = !parsed.statements.is_empty() || (must_be_code && parsed.error.is_some());
    is_code.then_some(CommentedSolution { range: marker.start..end, code })
}

/// The comments directly under a solution's first line. The offsets are in the cell.
struct Comments {
    end: usize,
    /// Where they end without their last paragraph, if that stands directly above live code and so is about that code.
    last_break: usize,
    is_boxed: bool,
}

impl Comments {
    fn under(conventions: &Conventions, source: &str, start: usize) -> Self {
        let mut comments = Self { end: start, last_break: start, is_boxed: false };
        for (offset, line) in text::lines(&source[start..]) {
            if line.trim().is_empty() {
                comments.last_break = comments.end;
                continue;
            }
            let Some(text) = comment(line) else { break };
            let follows_a_break = comments.end > start && comments.last_break == comments.end;
            if conventions.opens_solution(line) || (follows_a_break && tests::is_heading(line)) {
                break;
            }
            comments.end = start + offset + line.len();
            if text.trim_start().starts_with(BOTTOM_CORNERS) {
                comments.is_boxed = true;
                break;
            }
        }
        comments
    }
}

fn is_drawn(line: &str) -> bool {
    comment(line).is_some_and(|text| text.contains(SIDE) || text.contains(TOP_CORNERS))
}

fn uncommented(comments: &str) -> String {
    if filled_lines(comments).next().is_none() {
        return String::new();
    }
    let mut lines = Vec::new();
    for line in comments.lines() {
        let text = comment(line).unwrap_or_default();
        let drawing = text.trim_start();
        if !drawing.starts_with(TOP_CORNERS) && !drawing.starts_with(BOTTOM_CORNERS) {
            lines.push(drawing.strip_prefix(SIDE).unwrap_or(text));
        }
    }
    text::dedent(&lines.join("\n"))
}
