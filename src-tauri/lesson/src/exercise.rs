//! Stubs and solutions, as the common house styles mark them.

use std::ops::Range;

use arcwright_notebook::Cell;

use crate::python::{Code, Definition, Statement};
use crate::{regex, text};

/// A definition that stands in for a real one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stub {
    /// The reader is to fill it in.
    Exercise,
    /// Part of a skeleton, by its name: `DummyLayerNorm`.
    StandIn,
    /// A function that does nothing, and carries no mark.
    Empty,
}

pub fn stub(code: &Code, statement: &Statement) -> Option<Stub> {
    let Definition { name, is_class, body, .. } = statement.definition.as_ref()?;
    let notes =
        || code.comments_of(statement).filter(|comment| asks_the_reader(comment) && !comment.contains("subclass"));
    let is_marked = notes().next().is_some();
    let is_blanked = body.assigns_none && notes().any(|note| note.to_lowercase().contains("code"));
    let prefixes = ["Dummy", "dummy_", "Stub", "stub_", "PassThrough", "Placeholder", "placeholder_"];
    let continues_the_word = |rest: &str, prefix: &str| !prefix.ends_with('_') && rest.starts_with(char::is_lowercase);
    if (is_marked && (body.has_blank || (body.is_trivial && !is_class))) || body.has_fill_in || is_blanked {
        Some(Stub::Exercise)
    } else if prefixes
        .iter()
        .any(|prefix| name.strip_prefix(prefix).is_some_and(|rest| !continues_the_word(rest, prefix)))
        || name.ends_with("Stub")
        || name.ends_with("_stub")
    {
        Some(Stub::StandIn)
    } else {
        (!is_class && body.is_empty).then_some(Stub::Empty)
    }
}

/// `# YOUR CODE HERE`, `# TODO: implement`, `# Fill in …`
pub fn asks_the_reader(comment: &str) -> bool {
    regex!(r"(?i-u)\b(?:your (?:code|answer|solution|implementation|turn)|to-?do\b|fill (?:in|me|this)|implement (?:me|this)|(?:insert|write|add|start) code here|complete (?:this|the (?:code|function)))").is_match(comment)
}

/// The cell has a place for the reader's code.
pub fn has_blank(code: &Code) -> bool {
    let says_your_code = |comment: &str| asks_the_reader(comment) && comment.to_lowercase().contains("your ");
    code.comments().any(says_your_code)
        || code.statements.iter().any(|statement| stub(code, statement) == Some(Stub::Exercise))
        || code.statements.iter().flat_map(|statement| &statement.names).any(|name| is_blank_name(&name.text))
}

/// `____`, which some courses leave for the reader to replace.
pub fn is_blank_name(name: &str) -> bool {
    name.len() > 3 && name.bytes().all(|byte| byte == b'_')
}

/// `# --- SOLUTION ---`, `# >>> SOLUTION (collapsed)`, `#@title Solution`
pub fn starts_solution(line: &str) -> bool {
    line.trim_start().starts_with('#')
        && regex!(r"^\s*#[\s#=>*─═-]*(?:SOLUTION\b|(?:@title\s+)?[Ss]olution\W*$|to_remove\b)").is_match(line)
}

/// A comment that only marks where a solution starts or ends.
pub fn is_marker(comment: &str) -> bool {
    starts_solution(comment) || comment.contains("BEGIN SOLUTION") || comment.contains("END SOLUTION")
}

/// The whole cell is an exercise's answer.
pub fn is_solution(cell: &Cell) -> bool {
    cell.has_tag("solution") || cell.source().lines().find(|line| !line.trim().is_empty()).is_some_and(starts_solution)
}

/// An answer that is kept as comments under a solution marker.
#[derive(Debug, PartialEq)]
pub struct CommentedSolution {
    /// From the marker to the last comment.
    pub range: Range<usize>,
    pub code: String,
}

pub fn commented_solutions(source: &str) -> Vec<CommentedSolution> {
    let mut solutions = Vec::new();
    let mut lines = text::lines(source).peekable();
    while let Some((start, marker)) = lines.next() {
        if !starts_solution(marker) {
            continue;
        }
        let continues =
            |line: &str| line.trim().is_empty() || (line.trim_start().starts_with('#') && !starts_solution(line));
        let mut block: Vec<(usize, &str)> = std::iter::from_fn(|| lines.next_if(|(_, line)| continues(line))).collect();
        if let Some(last) = block.iter().position(|(_, line)| comment_text(line).trim_start().starts_with(CLOSERS)) {
            block.truncate(last + 1);
        } else if lines.peek().is_some_and(|(_, line)| !starts_solution(line)) {
            // Comments directly above live code are about that code.
            block.truncate(block.iter().rposition(|(_, line)| line.trim().is_empty()).unwrap_or(0));
        }
        let Some((at, last)) = block.iter().rfind(|(_, line)| !line.trim().is_empty()) else { continue };
        let texts = block.iter().map(|(_, line)| comment_text(line));
        let texts =
            texts.filter(|text| !text.trim_start().starts_with(OPENERS) && !text.trim_start().starts_with(CLOSERS));
        let code: Vec<&str> = texts.map(|text| text.trim_start().strip_prefix('│').unwrap_or(text)).collect();
        let code = text::dedent(code.join("\n").trim_end());
        if Code::read(&code).is_some_and(|code| !code.statements.is_empty() || code.error.is_some()) {
            solutions.push(CommentedSolution { range: start..at + last.len(), code });
        }
    }
    solutions
}

/// The corners of a box that is drawn around commented-out code.
const OPENERS: [char; 2] = ['┌', '╭'];
const CLOSERS: [char; 2] = ['└', '╰'];

fn comment_text(line: &str) -> &str {
    line.trim_start().strip_prefix('#').unwrap_or_default().trim_end()
}
