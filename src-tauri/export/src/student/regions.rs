//! Cuts what is marked inside one cell: from a `BEGIN` to its `END`, and single lines.

use arcwright_lesson::python::Code;
use arcwright_lesson::regex;
use ruff_python_ast::Stmt;
use ruff_python_ast::statement_visitor::{StatementVisitor, walk_stmt};
use ruff_text_size::Ranged;

use super::Doubt;
use super::marks::{self, Mark, Region, Trailing};
use super::syntax::{self, Syntax};

pub(super) struct Cut {
    pub source: String,
    /// The cell says which part of it is the solution.
    pub hides_solution: bool,
}

pub(super) fn cut(source: &str, syntax: Syntax) -> Result<Cut, Doubt> {
    let mut cut = Cut { source: String::new(), hides_solution: false };
    let mut open: Option<(Region, &str)> = None;
    let whole_lines = std::cell::LazyCell::new(|| syntax.is_python().then(|| one_line_statements(source)).flatten());
    let mut above = "";
    for (number, line) in source.split_inclusive('\n').enumerate() {
        let line_end = &line[line.trim_end_matches(['\r', '\n']).len()..];
        match (marks::read(line), open) {
            // They hide nothing, and are common as plain comments.
            (Some(Mark::Begin { region: Region::Tests, .. } | Mark::End(Region::Tests)), None) if syntax.is_code() => {
                cut.source += line;
            }
            (Some(Mark::Begin { region: Region::Question | Region::Tests, .. }), None) => {
                return Err(Doubt::at(
                    line,
                    "is read only in a raw cell of its own, as Otter 4 writes it; move it there",
                ));
            }
            (Some(Mark::Begin { region, leaves_stub }), None) => {
                open = Some((region, line));
                cut.hides_solution |= region == Region::Solution;
                if leaves_stub {
                    cut.source += &(syntax.stub(syntax::indent(line)) + line_end);
                }
            }
            (Some(Mark::Begin { .. }), Some(_)) => {
                return Err(Doubt::at(line, "comes before the BEGIN above it has ended; add the missing END"));
            }
            (Some(Mark::End(region)), Some((begun, _))) if region == begun => open = None,
            (Some(Mark::End(_)), _) => {
                let misspelt = cut.source.lines().find(|line| marks::is_near_miss(line, syntax));
                return Err(match misspelt {
                    Some(line) => super::doubts::near_miss(line),
                    None => Doubt::at(line, "has no BEGIN to match; add one where the hidden part starts"),
                });
            }
            (None, Some((Region::Prompt, _))) => cut.source += line,
            (None, Some(_)) => {}
            (None, None) => match marks::trailing(line).filter(|_| syntax.is_code()) {
                Some(Trailing { code, leaves_gap }) => {
                    let is_whole = match &*whole_lines {
                        Some(lines) => lines.binary_search(&(number + 1)).is_ok(),
                        None => looks_whole(above, code),
                    };
                    if !is_whole {
                        let reason = "marks only a part of a statement; put BEGIN SOLUTION and END SOLUTION around it";
                        return Err(Doubt::at(line, reason));
                    }
                    cut.hides_solution |= !line.trim_end().ends_with("SEED");
                    if leaves_gap {
                        cut.source += &format!("{}{}{line_end}", target(code), syntax.gap());
                    }
                }
                None => cut.source += line,
            },
        }
        if !line.trim().is_empty() && syntax::comment(line).is_none() {
            above = marks::trailing(line).map_or(line, |it| it.code);
        }
    }
    match open {
        Some((_, line)) => Err(Doubt::at(line, "has no END in its cell; add one, or correct its spelling")),
        None => Ok(cut),
    }
}

/// The line up to the value that it assigns, or else its indent.
fn target(code: &str) -> String {
    let assignment = regex!(
        r#"^(\s*(?:(?:let|const|var)\s+)?[\w.$]+(?:\[[\w"']*\])*(?:\s*,\s*[\w.]+)*(?:\s*:\s*[\w.\[\], |]+?)?\s*(?:=|<-))[^=]"#
    );
    assignment.captures(code).map_or_else(|| syntax::indent(code).into(), |found| format!("{} ", &found[1]))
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
