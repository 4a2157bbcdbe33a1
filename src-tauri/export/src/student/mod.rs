//! The student copy: solutions and hidden tests out, stubs and visible tests in.
//!
//! A leaked answer is worse than lost teaching text, and either is worse than stopping. So a mark is obeyed only when
//! it is clear how far it reaches, and anything that merely resembles one stops the export.

mod blocks;
mod doubts;
mod kept_tests;
mod marks;
mod regions;
mod solutions;
mod syntax;
mod traces;

use arcwright_lesson::python::Code;
use arcwright_lesson::{Lesson, regex, text};
use arcwright_notebook::{Cell, CellKind};

use self::blocks::{Blocks, Within};
use self::marks::{Mark, Region};
use self::syntax::Syntax;
use crate::notebook::{self, Exported};

/// The author vouches that the cell holds no answer, whatever it looks like.
const KEEP_TAG: &str = "student-keep";
const HIDDEN_TAGS: [&str; 3] = ["hidden-test", "hidden-tests", "plan-note"];

/// Fails, naming the cell and the mark, if it is in doubt what a mark hides.
pub fn export(lesson: &Lesson) -> Result<Exported, String> {
    let mut warnings = Vec::new();
    let mut copy = notebook::compile_smart_links(lesson, &mut warnings);
    let mut cells = Vec::new();
    let mut hides_something = false;
    for (index, (cell, fate)) in copy.cells.iter().zip(fates(lesson, &copy.cells)).enumerate() {
        let Fate { source, notes } = fate.map_err(|doubt| format!("cell {}: {}", index + 1, doubt.0))?;
        warnings.extend(notes.iter().map(|note| format!("cell {}: {note}", index + 1)));
        hides_something |= source.as_deref() != Some(cell.source());
        cells.extend(source.map(|source| traces::cell_without(cell, &source)));
    }
    if !hides_something {
        warnings.push("no solution is marked, so the copy has all of the lesson's text and code".into());
    }
    copy.cells = cells;
    traces::clear_notebook(&mut copy);
    notebook::finish(copy, warnings)
}

/// The top-level functions, classes and values whose solution the copy hides. Those of a doubtful cell count as hidden.
pub fn hidden_names(lesson: &Lesson) -> Vec<String> {
    let kept: Vec<String> = fates(lesson, lesson.cells())
        .into_iter()
        .map(|fate| fate.ok().and_then(|it| it.source).unwrap_or_default())
        .collect();
    let mut names: Vec<String> = Vec::new();
    for (index, code) in lesson.all_code().filter(|(index, _)| kept[*index] != lesson.cells()[*index].source()) {
        let commented = solutions::commented_code(&code.text);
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

/// The first line of a script, counting from 1, that marks an answer or a hidden test.
pub fn marked_line(script: &str) -> Option<usize> {
    let is_marked = |line: &str| match marks::read(line) {
        Some(Mark::Begin { region, .. }) => {
            matches!(region, Region::Solution | Region::HiddenTests | Region::MarkScheme)
        }
        _ => line.contains("SOLUTION") && (marks::trailing(line).is_some() || marks::opens_solution(line)),
    };
    script.lines().position(is_marked).map(|index| index + 1)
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
    notes: Vec<String>,
}

/// What the cells before one tell about it.
#[derive(Default)]
struct Above {
    /// The last code cell, if it is the reader's.
    stub: Option<String>,
    has_exercise: bool,
}

fn fates(lesson: &Lesson, cells: &[Cell]) -> Vec<Result<Fate, Doubt>> {
    let mut blocks = Blocks::default();
    let mut above = Above::default();
    let mut fates = Vec::new();
    for (index, cell) in cells.iter().enumerate() {
        let syntax = Syntax::of(lesson.language(), cell.kind());
        let mut notes = Vec::new();
        above.has_exercise |= doubts::is_folded_answer(cell, lesson.notebook());
        let source = blocks.enter(index, cell).and_then(|within| match within {
            Within::Mark => Ok(None),
            _ => student_source(cell, within, syntax, &above, &mut notes),
        });
        if syntax.is_code() {
            above.stub = source.as_ref().ok().and_then(Option::as_ref).filter(|it| syntax.has_blank(it)).cloned();
        }
        let mut headings = lesson.prose(index).into_iter().flat_map(|prose| &prose.headings);
        above.has_exercise |= above.stub.as_ref().is_some_and(|stub| !stub.trim().is_empty())
            || headings.any(|it| regex!(r"(?i)\b(?:exercise|task|question|quiz|homework)\b").is_match(&it.text));
        fates.push(source.map(|source| Fate { source, notes }));
    }
    if let Some((index, doubt)) = blocks.unclosed() {
        fates[index] = Err(doubt);
    }
    fates
}

fn student_source(
    cell: &Cell,
    within: Within,
    syntax: Syntax,
    above: &Above,
    notes: &mut Vec<String>,
) -> Result<Option<String>, Doubt> {
    let stub = above.stub.as_deref();
    let is_graded_answer = cell.metadata()["nbgrader"]["solution"] == true;
    if cell.has_tag(KEEP_TAG) {
        return match is_graded_answer || cell.has_tag("solution") {
            true => Err(Doubt::at(KEEP_TAG, "is the tag of a cell that is also marked as a solution; remove one")),
            false => Ok(Some(cell.source().into())),
        };
    }
    if is_left_out(cell, within) {
        return Ok(None);
    }
    doubts::in_metadata(cell)?;
    let cut = regions::cut(cell.source(), syntax)?;
    if (is_graded_answer || within == Within::Solution) && !cut.hides_solution {
        if syntax.is_code() && !is_graded_answer {
            notes.push("it is in a solution block and has no marks of its own, so all of it is hidden".into());
        }
        return Ok(Some(syntax.stub("")));
    }
    let source = match (cell.has_tag("solution"), cell.kind()) {
        (true, CellKind::Code) => solutions::whole_cell(&cut.source, syntax, stub, notes),
        (true, _) => return Ok(None),
        (false, CellKind::Code) => solutions::cut(&cut.source, syntax, stub, notes)?,
        (false, _) => cut.source,
    };
    doubts::in_what_is_left(&source, syntax, above, notes)?;
    if source == cell.source() {
        return Ok(Some(source));
    }
    let parses = |source: &str| Code::read(source).is_none_or(|code| code.error.is_none());
    if syntax.is_python() && !parses(&source) && parses(cell.source()) {
        notes.push("without its solution, the cell is not valid Python".into());
    }
    // nbgrader puts hidden tests back into the cell that they came from.
    let is_needed = !source.trim().is_empty() || cell.metadata()["nbgrader"].is_object();
    Ok(is_needed.then(|| source.trim_end().into()))
}

/// The whole cell is for the teacher, and nothing takes its place.
fn is_left_out(cell: &Cell, within: Within) -> bool {
    let first = cell.source().lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
    let is_test = within == Within::Tests;
    HIDDEN_TAGS.iter().any(|tag| cell.has_tag(tag))
        || marks::removes_cell(cell.source())
        || (cell.kind() == CellKind::Code && marks::hides_cell(first, is_test))
        || marks::ignores_prose(first)
        || ((is_test || cell.source().contains("TEST CONFIG")) && marks::configures_hidden_test(cell.source()))
}
