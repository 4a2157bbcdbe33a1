//! Cuts the ranges that are marked inside one cell.

use arcwright_lesson::python::Code;
use arcwright_lesson::regex;
use arcwright_lesson::roles::{self, Conventions, Meaning, Mismatch, MismatchKind, Role, Span, Syntax};
use ruff_python_ast::Stmt;
use ruff_python_ast::statement_visitor::{StatementVisitor, walk_stmt};
use ruff_text_size::Ranged;

use super::{Doubt, doubts, near_misses, stubs};

/// `source` is that of the role's cell.
pub(super) fn cut(conventions: &Conventions, role: Role, source: &str) -> Result<String, Doubt> {
    let syntax = role.syntax();
    let end = role.mismatch().map_or(source.len(), |mismatch| mismatch.line.start);
    let has_marked_line = role.spans().iter().any(|span| span.is_line);
    let whole_lines = if has_marked_line && syntax.is_python() { one_line_statements(source) } else { None };
    let mut kept = String::new();
    let mut copied = 0;
    let mut line = 1;
    let mut counted = 0;
    for span in role.spans().iter().take_while(|span| span.range.end <= end) {
        line += source[counted..span.range.start].matches('\n').count();
        counted = span.range.start;
        let is_whole = match &whole_lines {
            _ if !span.is_line => true,
            Some(lines) => lines.binary_search(&line).is_ok(),
            None => looks_whole(code_above(conventions, &source[..span.range.start]), &source[span.content.clone()]),
        };
        if !is_whole {
            let reason = "marks only a part of a statement; put BEGIN SOLUTION and END SOLUTION around it";
            return Err(Doubt::at(&source[span.range.clone()], reason));
        }
        kept += &source[copied..span.range.start];
        kept += &replacement(source, span, syntax);
        copied = span.range.end;
    }
    let is_in_a_region = role.spans().iter().any(|span| span.content.contains(&end));
    if !is_in_a_region {
        kept += &source[copied..end];
    }
    match role.mismatch() {
        Some(mismatch) => Err(doubt_of(conventions, mismatch, source, &kept, syntax)),
        None => Ok(kept),
    }
}

fn replacement(source: &str, span: &Span, syntax: Syntax) -> String {
    let first_line = source[span.range.clone()].split_inclusive('\n').next().unwrap_or_default();
    let line_end = &first_line[first_line.trim_end_matches(['\r', '\n']).len()..];
    let content = &source[span.content.clone()];
    match span.meaning {
        Meaning::Answer if span.is_line => format!("{}{}{line_end}", target(content), stubs::gap(syntax)),
        Meaning::Answer => stubs::stub(syntax, roles::indent(first_line)) + line_end,
        Meaning::Prompt => content.into(),
        _ => String::new(),
    }
}

/// `kept` is what stays of the cell above the mismatch.
fn doubt_of(conventions: &Conventions, mismatch: &Mismatch, source: &str, kept: &str, syntax: Syntax) -> Doubt {
    let reason = match mismatch.kind {
        MismatchKind::NoEnd => "has no END in its cell; add one, or correct its spelling",
        MismatchKind::Overlap => "comes before the BEGIN above it has ended; add the missing END",
        MismatchKind::NotAlone => "is read only in a raw cell of its own, as Otter 4 writes it; move it there",
        MismatchKind::NoBegin => {
            if let Some(misspelt) = kept.lines().find(|line| near_misses::is_near_miss(conventions, line, syntax)) {
                return doubts::near_miss(misspelt);
            }
            "has no BEGIN to match; add one where the hidden part starts"
        }
    };
    Doubt::at(&source[mismatch.line.clone()], reason)
}

/// The last line of code in `source`, without its mark.
fn code_above<'a>(conventions: &Conventions, source: &'a str) -> &'a str {
    let is_code = |line: &&str| !line.trim().is_empty() && roles::comment(line).is_none();
    let last = source.lines().rfind(is_code).unwrap_or_default();
    roles::marked_at_end(conventions, last).map_or(last, |(code, _)| code)
}

/// The line up to the value that it assigns, or else its indent.
fn target(code: &str) -> String {
    let assignment = regex!(
        r#"^(\s*(?:(?:let|const|var)\s+)?[\w.$]+(?:\[[\w"']*\])*(?:\s*,\s*[\w.]+)*(?:\s*:\s*[\w.\[\], |]+?)?\s*(?:=|<-))[^=]"#
    );
    assignment.captures(code).map_or_else(|| roles::indent(code).into(), |found| format!("{} ", &found[1]))
}

/// For a language that we cannot parse: nothing shows that the statement goes on, above or below.
fn looks_whole(above: &str, code: &str) -> bool {
    let goes_on = |line: &str| regex!(r"(?:[-+*/,(\[=&|\\~>%])\s*$").is_match(line);
    let count = |signs: [char; 3]| code.matches(signs).count();
    !goes_on(above)
        && !goes_on(code)
        && !code.trim_start().starts_with(['.', '+', '|'])
        && !code.trim_end().ends_with(':')
        && count(['(', '[', '{']) == count([')', ']', '}'])
}

/// The lines, from 1, on which a statement both starts and ends. `None` if the cell does not parse.
fn one_line_statements(source: &str) -> Option<Vec<usize>> {
    struct Lines<'a>(&'a Code, Vec<usize>);
    impl StatementVisitor<'_> for Lines<'_> {
        fn visit_stmt(&mut self, stmt: &Stmt) {
            let line = self.0.line(stmt.start().into());
            if line == self.0.line(stmt.end().into()) {
                self.1.push(line);
            }
            walk_stmt(self, stmt);
        }
    }
    let code = Code::read(source).filter(|code| code.error.is_none())?;
    let mut lines = Lines(&code, Vec::new());
    code.with_syntax(|suite| lines.visit_body(suite));
    lines.1.sort_unstable();
    Some(lines.1)
}
