//! Cuts a solution that has a first line and no `END`: a cell of its own, the rest of the stub's cell, or comments.

use arcwright_lesson::python::Code;
use arcwright_lesson::{exercise, text};

use super::syntax::{self, Syntax};
use super::{Doubt, kept_tests, marks};

/// `stub` is the reader's cell above this one, if there is one.
pub(super) fn cut(source: &str, syntax: Syntax, stub: Option<&str>, notes: &mut Vec<String>) -> Result<String, Doubt> {
    let (mut kept, mut rest) = (String::new(), source);
    while let Some((at, marker)) = text::lines(rest).find(|(_, line)| marks::opens_solution(line)) {
        kept += &rest[..at];
        let own_stub = (!kept.trim().is_empty() && syntax.has_blank(&kept)).then_some(kept.as_str());
        let solution = &rest[at + marker.len()..];
        let Comments { length, is_boxed } = Comments::starting(solution);
        let (comments, after) = solution.split_at(length);
        let indent = syntax::indent(marker).len();
        let next = after.lines().find(|line| !line.trim().is_empty());
        let is_commented_out = next
            .is_none_or(|line| syntax::indent(line).len() < indent || marks::opens_solution(line))
            || ((is_boxed || is_code(comments, syntax))
                && own_stub.is_some_and(|it| !is_answered_in(after, it, syntax)));
        if is_commented_out && !comments.trim().is_empty() && (own_stub.is_some() || indent > 0) {
            let is_drawn = |line: &&str| syntax::comment(line).is_some_and(|it| it.contains(['│', '┌', '╭']));
            if let Some(line) = next.filter(is_drawn) {
                return Err(Doubt::at(line, "is outside the box around the solution; move it in"));
            }
            rest = after;
        } else if indent > 0 {
            let reason = "does not say where the solution ends; put BEGIN SOLUTION and END SOLUTION around it";
            return Err(Doubt::at(marker, reason));
        } else {
            let replacement = whole_cell(solution, syntax, own_stub.or(stub), notes);
            return Ok(kept + &replacement);
        }
    }
    Ok(kept + rest)
}

/// What takes the place of a solution: its tests, and a blank if the reader has none.
pub(super) fn whole_cell(solution: &str, syntax: Syntax, stub: Option<&str>, notes: &mut Vec<String>) -> String {
    let tests = kept_tests::of(solution, syntax, stub.unwrap_or_default(), notes);
    if stub.is_some() {
        return tests;
    }
    notes.push("its solution follows no stub, so a blank takes its place".into());
    format!("{}\n\n{tests}", syntax.blank())
}

/// The solutions that a Python cell holds as comments.
pub(super) fn commented_code(source: &str) -> Vec<Code> {
    let markers = text::lines(source).filter(|(_, line)| exercise::starts_solution(line));
    let solutions = markers.map(|(at, marker)| &source[at + marker.len()..]);
    solutions.filter_map(|it| Code::read(&uncommented(&it[..Comments::starting(it).length]))).collect()
}

/// The comments directly under a solution's first line.
struct Comments {
    length: usize,
    is_boxed: bool,
}

impl Comments {
    fn starting(solution: &str) -> Self {
        let mut comments = Self { length: 0, is_boxed: false };
        for (at, line) in text::lines(solution).filter(|(_, line)| !line.trim().is_empty()) {
            let Some(text) = syntax::comment(line).filter(|_| !marks::opens_solution(line)) else { break };
            if kept_tests::is_heading(line) && comments.length > 0 && solution[comments.length..at].contains('\n') {
                break;
            }
            comments.length = at + line.len();
            if text.trim_start().starts_with(['└', '╰']) {
                comments.is_boxed = true;
                break;
            }
        }
        comments
    }
}

fn uncommented(comments: &str) -> String {
    let texts = comments.lines().map(|line| syntax::comment(line).unwrap_or_default());
    let texts = texts.filter(|text| !text.trim_start().starts_with(['┌', '╭', '└', '╰']));
    text::dedent(&texts.map(|text| text.trim_start().strip_prefix('│').unwrap_or(text)).collect::<Vec<_>>().join("\n"))
}

/// The comments are code that defines something, and not remarks on a live solution below them.
fn is_code(comments: &str, syntax: Syntax) -> bool {
    syntax.is_python() && Code::read(&uncommented(comments)).is_some_and(|code| code.definitions().next().is_some())
}

/// The live code defines something of the stub's anew.
fn is_answered_in(live: &str, stub: &str, syntax: Syntax) -> bool {
    let live = text::lines(live).find(|(_, line)| marks::opens_solution(line)).map_or(live, |(at, _)| &live[..at]);
    let Some((live, stub)) = Code::read(live).zip(Code::read(stub)).filter(|_| syntax.is_python()) else {
        return false;
    };
    live.statements.iter().any(|statement| kept_tests::answers(statement, &stub))
}
