//! Cuts the solutions that have a first line and no `END`.

use arcwright_lesson::python::Code;
use arcwright_lesson::roles::{self, Conventions, Reach, Syntax};
use arcwright_lesson::{Warning, WarningCode, exercise};

use super::{Doubt, kept_tests, stubs};

/// `above` is the code cell above this one, if that could be the reader's.
pub(super) fn cut(
    conventions: &Conventions,
    source: &str,
    syntax: Syntax,
    above: Option<&str>,
    notes: &mut Vec<Warning>,
) -> Result<String, Doubt> {
    let mut kept = String::new();
    let mut copied = 0;
    for solution in roles::open_solutions(conventions, source, syntax, &[]) {
        kept += &source[copied..solution.marker.start];
        match solution.reach {
            Reach::Comments { end } => copied = end,
            Reach::PastItsBox { line } => {
                return Err(Doubt::at(&source[line], "is outside the box around the solution; move it in"));
            }
            Reach::Unclear => {
                let reason = "does not say where the solution ends; put BEGIN SOLUTION and END SOLUTION around it";
                return Err(Doubt::at(&source[solution.marker], reason));
            }
            Reach::RestOfCell => {
                let rest = &source[solution.marker.end..];
                let replacement = if solution.has_own_stub {
                    kept_tests::of(rest, syntax, &kept, notes)
                } else {
                    whole_cell(rest, syntax, above, notes)
                };
                return Ok(kept + &replacement);
            }
        }
    }
    Ok(kept + &source[copied..])
}

/// What takes the place of a solution: its tests, and a blank if the reader has none.
pub(super) fn whole_cell(solution: &str, syntax: Syntax, above: Option<&str>, notes: &mut Vec<Warning>) -> String {
    let tests = kept_tests::of(solution, syntax, above.unwrap_or_default(), notes);
    if above.is_some_and(|above| is_its_stub(above, solution, syntax)) {
        return tests;
    }
    notes.push(Warning::new(WarningCode::NoStub, "its solution follows no stub, so a blank takes its place"));
    format!("{}\n\n{tests}", stubs::blank(syntax))
}

fn is_its_stub(above: &str, solution: &str, syntax: Syntax) -> bool {
    let answer: Option<Code> = syntax.parse(solution);
    exercise::is_stub_for(above, syntax.parse(above).as_ref(), answer.as_ref().as_slice())
}
