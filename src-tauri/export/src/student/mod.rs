//! The student copy: solutions and hidden tests out, stubs and visible tests in.
//!
//! A leaked answer is worse than lost teaching text, and either is worse than stopping. So a mark is obeyed only when
//! it is clear how far it reaches, and anything that merely resembles one stops the export.

mod doubts;
mod kept_tests;
mod near_misses;
mod solutions;
mod spans;
mod stubs;
mod traces;

use arcwright_lesson::marks::KEEP_TAG;
use arcwright_lesson::python::Code;
pub use arcwright_lesson::roles::marked_line;
use arcwright_lesson::roles::{Meaning, Mismatch, MismatchKind};
use arcwright_lesson::{Lesson, Warning, WarningCode, regex, text};

use crate::notebook::{self, Exported};

/// Fails, naming the cell and the mark, if it is in doubt what a mark hides.
pub fn export(master: &Lesson) -> Result<Exported, String> {
    Ok(export_with_origins(master)?.0)
}

/// Also gives, for each cell of the copy, its index in the lesson.
pub fn export_with_origins(master: &Lesson) -> Result<(Exported, Vec<usize>), String> {
    let mut origins = Vec::new();
    let mut warnings = Vec::new();
    let lesson = master.after(notebook::compile_smart_links(master, &mut warnings));
    let mut copy = lesson.notebook().clone();
    copy.cells.clear();
    let mut hides_something = false;
    for (index, (cell, fate)) in lesson.cells().iter().zip(fates(&lesson)).enumerate() {
        let Fate { source, notes } = fate.map_err(|doubt| format!("cell {}: {}", index + 1, doubt.0))?;
        warnings.extend(notes.into_iter().map(|note| note.in_cell(index)));
        hides_something |= source.as_deref() != Some(cell.source());
        if let Some(source) = source {
            copy.cells.push(traces::cell_without(lesson.conventions(), cell, &source));
            origins.push(index);
        }
    }
    if !hides_something {
        warnings.push(Warning::new(
            WarningCode::NoSolutions,
            "no solution is marked, so the copy has all of the lesson's text and code",
        ));
    }
    traces::clear_notebook(&mut copy);
    Ok((notebook::finish(copy, warnings)?, origins))
}

/// The top-level functions, classes and values whose solution the copy hides. Those of a doubtful cell count as hidden.
pub fn hidden_names(lesson: &Lesson) -> Vec<String> {
    let kept: Vec<String> =
        fates(lesson).into_iter().map(|fate| fate.ok().and_then(|it| it.source).unwrap_or_default()).collect();
    let mut names: Vec<String> = Vec::new();
    for (index, code) in lesson.all_code().filter(|(index, _)| kept[*index] != lesson.cells()[*index].source()) {
        let commented: Vec<Code> =
            lesson.role(index).commented_solutions().filter_map(|solution| Code::read(&solution.code)).collect();
        for code in commented.iter().chain([code]) {
            let is_shown = |definition: &str| {
                let is_in = |source: &str| holds_statement(source, definition);
                is_in(&kept[index]) || kept[..index].iter().any(|source| is_in(source))
            };
            let hidden = code.statements.iter().filter(|it| !is_shown(&code.text[it.range.clone()]));
            let hidden = hidden.filter(|it| it.imports.is_empty()).flat_map(|it| it.binds());
            for name in hidden.chain(code.error.iter().flat_map(|_| &code.also_binds).map(String::as_str)) {
                if !names.iter().any(|it| it == name) {
                    names.push(name.to_owned());
                }
            }
        }
    }
    names
}

/// `n = 1` is not in `min = 10`.
fn holds_statement(source: &str, statement: &str) -> bool {
    let goes_on = |c: char| c.is_alphanumeric() || c == '_' || c == '.';
    source
        .match_indices(statement)
        .any(|(at, _)| !source[..at].ends_with(goes_on) && !source[at + statement.len()..].starts_with(goes_on))
}

/// Why the export stops, and what the author can do.
struct Doubt(String);

impl Doubt {
    fn at(line: &str, reason: &str) -> Self {
        Self(format!("“{}” {reason}", text::shorten(line, 70)))
    }
}

/// What becomes of a cell.
struct Fate {
    /// `None` if it is left out.
    source: Option<String>,
    notes: Vec<Warning>,
}

/// What the cells before one tell about it.
#[derive(Default)]
struct Above {
    /// What students get of the last code cell, if that could be the reader's.
    stub: Option<String>,
    has_exercise: bool,
}

fn fates(lesson: &Lesson) -> Vec<Result<Fate, Doubt>> {
    let mut above = Above::default();
    let mut fates = Vec::new();
    for (index, cell) in lesson.cells().iter().enumerate() {
        let syntax = lesson.role(index).syntax();
        let mut notes = Vec::new();
        above.has_exercise |= doubts::is_folded_answer(cell, lesson.notebook());
        let source = student_source(lesson, index, &above, &mut notes);
        if syntax.is_code() {
            above.stub = match &source {
                Ok(Some(source)) if doubts::may_be_stub(source, syntax) => Some(source.clone()),
                _ => None,
            };
        }
        above.has_exercise |= above.stub.as_ref().is_some_and(|stub| !stub.trim().is_empty());
        above.has_exercise |= has_exercise_heading(lesson, index);
        fates.push(source.map(|source| Fate { source, notes }));
    }
    if let Some((index, mismatch)) = lesson.block_mismatch() {
        // It is unclear which of the cells below are answers.
        for fate in &mut fates[*index..] {
            *fate = Err(doubt_of_block(mismatch, lesson.cells()[*index].source()));
        }
    }
    fates
}

fn has_exercise_heading(lesson: &Lesson, cell: usize) -> bool {
    let names_one = regex!(r"(?i)\b(?:exercise|task|question|quiz|homework)\b");
    lesson.prose(cell).is_some_and(|prose| prose.headings.iter().any(|heading| names_one.is_match(&heading.text)))
}

fn doubt_of_block(mismatch: &Mismatch, source: &str) -> Doubt {
    let reason = match mismatch.kind {
        MismatchKind::NoEnd => "has no END; add one where the block ends",
        MismatchKind::Overlap => "comes before the block above it has ended; add the missing END",
        MismatchKind::NoBegin | MismatchKind::NotAlone => "does not match the last BEGIN; correct one of the two",
    };
    Doubt::at(&source[mismatch.line.clone()], reason)
}

/// `None` if the cell is left out.
fn student_source(
    lesson: &Lesson,
    index: usize,
    above: &Above,
    notes: &mut Vec<Warning>,
) -> Result<Option<String>, Doubt> {
    let cell = &lesson.cells()[index];
    let role = lesson.role(index);
    let syntax = role.syntax();
    let conventions = lesson.conventions();
    // Even if it has a blank: a student may have answered below that.
    let is_answer_cell = role.is_marked(Meaning::Answer);
    let is_solution = role.is_marked(Meaning::Solution);
    if role.is_marked(Meaning::ForStudents) {
        if is_answer_cell || is_solution {
            return Err(Doubt::at(KEEP_TAG, "is the tag of a cell that is also marked as a solution; remove one"));
        }
        return Ok(Some(cell.source().into()));
    }
    if role.is_withheld() {
        return Ok(None);
    }
    doubts::in_metadata(cell, role)?;
    let mut source = spans::cut(conventions, role, cell.source())?;
    if (is_answer_cell || role.block() == Some(Meaning::Answer)) && !role.has_answer_span() {
        if syntax.is_code() && !is_answer_cell {
            notes.push(Warning::new(
                WarningCode::NoStub,
                "it is in a solution block and has no marks of its own, so all of it is hidden",
            ));
        }
        return Ok(Some(stubs::stub(syntax, "")));
    }
    if is_solution && !syntax.is_code() {
        return Ok(None);
    } else if is_solution {
        source = solutions::whole_cell(&source, syntax, above.stub.as_deref(), notes);
    } else if syntax.is_code() {
        source = solutions::cut(conventions, &source, syntax, above.stub.as_deref(), notes)?;
    }
    doubts::in_what_is_left(conventions, &source, syntax, above, notes)?;
    if source == cell.source() {
        return Ok(Some(source));
    }
    let parses = |source: &str| syntax.parse(source).is_none_or(|code| code.error.is_none());
    if !parses(&source) && parses(cell.source()) {
        notes.push(Warning::new(WarningCode::SyntaxError, "without its solution, the cell is not valid Python"));
    }
    // nbgrader puts hidden tests back into the cell that they came from.
    let is_needed = !source.trim().is_empty() || cell.metadata()["nbgrader"].is_object();
    Ok(is_needed.then(|| source.trim_end().into()))
}
