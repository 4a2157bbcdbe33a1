//! Cell ids do not say what the cells are.
//!
//! In a lesson, a concept map, video, widget, animation or Plotly figure has an id that starts with `engagement-`, and any
//! other cell one that starts with `cell-`. Scripts and notes find cells by these.

use arcwright_lesson::marks;
use arcwright_lesson::roles::Meaning;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let lesson = context.lesson;
    let mut plain = Vec::new();
    for (index, cell) in lesson.cells().iter().enumerate() {
        let id = marks::id(cell).unwrap_or_default();
        let role = lesson.role(index);
        let is_engagement = role.is_marked(Meaning::Engagement);
        let is_exercise = role.is_stub() || role.holds_answer();
        let shows = |code: &arcwright_lesson::python::Code| {
            code.statements
                .iter()
                .filter(|it| it.definition.is_none())
                .any(|it| SIGNS.iter().any(|sign| code.text[it.range.clone()].contains(sign)))
        };
        if !is_engagement && !is_exercise && lesson.code(index).is_some_and(shows) {
            findings.hint(At::Cell(index), "this is an engagement cell, and its id does not start with `engagement-`");
        } else if !id.starts_with("cell-") && !is_engagement {
            plain.push(index);
        }
    }
    if let Some(&first) = plain.first() {
        findings.hint(
            At::Cell(first),
            format!("no id that starts with `cell-` is on {}, from this one on", count(plain.len(), "cell")),
        );
    }
}

const SIGNS: [&str; 8] = [
    "arc_progress_map(",
    "embed_video(",
    "YouTubeVideo(",
    "FuncAnimation(",
    "go.Figure(",
    "interact(",
    ".observe(",
    "Slider(",
];
