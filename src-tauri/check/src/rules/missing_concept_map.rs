//! The lesson has no concept map, or does not have it near the top.
//!
//! The map shows where the module sits in its arc. It is the cell with the id `engagement-concept-map`, or the one that
//! calls `arc_progress_map`, and it comes straight after the imports.

use arcwright_lesson::roles::Meaning;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let lesson = context.lesson;
    let calls_it = |code: &arcwright_lesson::python::Code| {
        code.statements
            .iter()
            .flat_map(|it| &it.names)
            .any(|it| it.is_called && !it.is_deferred && it.text == "arc_progress_map")
    };
    let is_map =
        |&cell: &usize| lesson.role(cell).is_marked(Meaning::ConceptMap) || lesson.code(cell).is_some_and(calls_it);
    match (0..lesson.cells().len()).find(is_map) {
        None => _ = findings.warning(At::Notebook, "the lesson has no concept map"),
        Some(map) if lesson.all_code().take_while(|(cell, _)| *cell < map).count() > 1 => {
            findings.warning(At::Cell(map), "the concept map does not come straight after the imports");
        }
        Some(_) => {}
    }
}
