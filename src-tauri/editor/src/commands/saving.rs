//! Saving the lesson in view. An Exports table that we wrote is brought up to date first.

use std::path::{Path, PathBuf};

use arcwright_lesson::Lesson;
use arcwright_lesson::scaffolds::{self, notes};
use arcwright_log::OrLog;
use arcwright_scaffold::Toolkit;
use arcwright_workspace::{Error, Result};

use super::as_notebook;
use crate::jobs::{Job, Progress};
use crate::watch::FileState;
use crate::{Backend, Editor, LessonId, Update};

pub(super) enum SaveTo {
    OwnPath,
    /// Over the change that another program made, if the file is still in the state of this token.
    OverChange {
        path: PathBuf,
        seen: String,
    },
    OtherPath(PathBuf),
}

pub fn save(backend: &Backend) -> Result<Update> {
    save_in_view(&mut backend.editor(), SaveTo::OwnPath)
}

pub fn save_as(backend: &Backend) -> Result<Option<Update>> {
    let name = backend.editor().in_view()?.document().name();
    let Some(chosen) = backend.choose_target("Save Lesson As", Path::new(&name)) else { return Ok(None) };
    let path = as_notebook(&chosen);
    // The dialog asked about the name that was typed, not about this one.
    if path != chosen && path.exists() {
        return Err(Error::in_file(&path, "a file of this name exists; choose it by its full name to replace it"));
    }
    save_in_view(&mut backend.editor(), SaveTo::OtherPath(path)).map(Some)
}

pub(super) fn save_in_view(editor: &mut Editor, target: SaveTo) -> Result<Update> {
    let lesson = editor.lessons.in_view_mut()?;
    let id = lesson.id();
    let feedback = lesson.finish_typing();
    if !has_generated_exports_table(lesson.content()) {
        write(editor, id, &target)?;
        return Ok(editor.answer(Progress::Done(id, feedback)));
    }

    let snapshot = editor.snapshot()?;
    // A toolkit that cannot be built is no reason not to save.
    let work =
        move |_: &Backend| Ok(snapshot.for_scaffolds().toolkit().or_log("build the toolkit for an Exports table"));
    let finish = move |editor: &mut Editor, toolkit: Option<Toolkit>| {
        let lesson = editor.lessons.get_mut(id)?;
        if let Some(toolkit) = toolkit
            && let Some(refreshed) = arcwright_scaffold::refresh_exports(lesson.content(), &toolkit)
        {
            lesson.commit("Update Exports", &refreshed);
        }
        match write(editor, id, &target) {
            // The page would offer to compare the lesson in view with its file, which is another by now.
            Err(error) if !editor.lessons.is_in_view(id) => Err(Error::refused(error.to_string())),
            Err(error) => Err(error),
            Ok(()) => Ok(Progress::Done(id, feedback)),
        }
    };
    Ok(editor.answer(Progress::Continues(Job::new("Updating the Exports table…", work, finish))))
}

fn has_generated_exports_table(lesson: &Lesson) -> bool {
    notes::exports(lesson).is_some_and(|index| scaffolds::is_untouched(&lesson.cells()[index]))
}

fn write(editor: &mut Editor, id: LessonId, target: &SaveTo) -> Result<()> {
    editor.jobs.refuse_while_moving_files()?;
    if let SaveTo::OverChange { path, seen } = target
        && FileState::of(path).token() != *seen
    {
        return Err(Error::ChangedOnDisk(path.clone()));
    }
    if let SaveTo::OtherPath(path) = target
        && editor.lessons.edited_at(path).is_some_and(|other| other.id() != id)
    {
        return Err(Error::in_file(path, "that lesson is open, with edits that are not saved"));
    }
    let lesson = editor.lessons.get_mut(id)?;
    lesson.bump_once_a_sitting();
    match target {
        SaveTo::OwnPath => lesson.save(&mut editor.preferences),
        SaveTo::OverChange { path, .. } => lesson.save_as(path, &mut editor.preferences),
        SaveTo::OtherPath(path) => {
            lesson.save_as(path, &mut editor.preferences)?;
            editor.lessons.close_others_of_same_file(id);
            editor.preferences.remember(path);
            Ok(())
        }
    }
}
