//! Saying what a notebook is, where the course's reading has it wrong. It is one undo step, like moving a module.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_workspace::course::{Choice, choices};
use arcwright_workspace::{Result, files};
use serde::Deserialize;
use ts_rs::TS;

use crate::file_changes::FileChanges;
use crate::jobs::{Job, Progress};
use crate::spanning_undo::SpanningStep;
use crate::update::Notice;
use crate::{Backend, Editor, Update};

const TITLE: &str = "Changing the course…";

#[derive(Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum NotebookPlace {
    Lesson,
    CompanionOf(PathBuf),
    LeftOut,
}

pub fn overrule(backend: &Backend, notebook: PathBuf, place: NotebookPlace) -> Result<Update> {
    let mut editor = backend.editor();
    let snapshot = editor.snapshot()?;
    let lesson = snapshot.id;
    let work = move |_: &Backend| {
        let course = snapshot.course()?;
        let (choice, notice) = choice_of(&notebook, place);
        let before = files::read_if_there(&choices::file_of(&course))?.map(Arc::from);
        let after = choices::record(&course, &notebook, choice)?;
        let mut changes = FileChanges::default();
        changes.change(choices::file_of(&course), before, Some(after.as_bytes().into()));
        Ok((SpanningStep::new("Change Course", course.root.clone(), changes), notice))
    };
    let finish = move |editor: &mut Editor, (step, notice): (SpanningStep, Notice)| {
        editor.jobs.refuse_while_moving_files()?;
        Ok(Progress::Continues(step.into_job(TITLE, lesson, notice)))
    };
    Ok(editor.answer(Progress::Continues(Job::new(TITLE, work, finish))))
}

fn choice_of(notebook: &Path, place: NotebookPlace) -> (Choice, Notice) {
    let (choice, outcome) = match place {
        NotebookPlace::Lesson => (Choice::Lesson, "a lesson of the course".into()),
        NotebookPlace::LeftOut => (Choice::LeftOut, "left out of the course".into()),
        NotebookPlace::CompanionOf(lesson) => {
            let outcome = format!("a companion of {}", files::name_of(&lesson));
            (Choice::CompanionOf(lesson), outcome)
        }
    };
    let notice = Notice::undoable(format!("{} is now {outcome}", files::name_of(notebook)));
    (choice, notice.with_detail("The choice is kept in arcwright.toml."))
}
