mod failures;
mod inputs;
mod notes;
mod optional;
mod skeletons;

use arcwright_lesson::Lesson;
use arcwright_notebook::testing::{Sketch, notebook};
use arcwright_scaffold::{Applied, Candidate, Pass, PassInputs, Spec, audit, candidates};

fn lesson(cells: &[Sketch]) -> Lesson {
    Lesson::new(notebook(cells))
}

fn spec(yaml: &str) -> Spec {
    Spec::read_all(yaml).unwrap().remove(0)
}

fn try_apply(lesson: &Lesson, spec: &Spec) -> Result<Applied, String> {
    spec.apply(lesson, &PassInputs { stem: "3-waves".into(), ..PassInputs::default() })
}

/// The lesson with the scaffold, which must not go in a second time.
fn apply(lesson: &Lesson, spec: &Spec) -> Lesson {
    let once = lesson.after(try_apply(lesson, spec).unwrap().notebook);
    assert_eq!(try_apply(&once, spec).unwrap().notebook.to_text(), once.notebook().to_text());
    once
}

fn sources(lesson: &Lesson) -> Vec<&str> {
    lesson.cells().iter().map(|cell| cell.source()).collect()
}

fn found(lesson: &Lesson, pass: Pass) -> Vec<Candidate> {
    candidates(lesson, &PassInputs::default()).into_iter().filter(|it| it.spec.pass() == pass).collect()
}

fn ids(lesson: &Lesson, pass: Pass) -> Vec<String> {
    found(lesson, pass).into_iter().map(|it| it.id).collect()
}

fn audit_text(lesson: &Lesson, pass: Pass) -> String {
    audit::audit(lesson, &PassInputs::default(), &[]).iter().find(|it| it.pass == pass).unwrap().to_string()
}

#[track_caller]
fn assert_has(text: &str, wanted: &str) {
    assert!(text.contains(wanted), "no {wanted:?} in:\n{text}");
}
