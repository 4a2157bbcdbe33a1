//! The life of the window, and of the work that goes on behind it.

use std::path::PathBuf;

use arcwright_log::OrLog;
use arcwright_workspace::{Result, contain};

use super::opening;
use crate::jobs::JobId;
use crate::shell::MenuEntry;
use crate::{Backend, Failure, Update, WorkId};

/// The state to begin with, and why the path on the command line did not open, if it did not.
pub fn start(backend: &Backend) -> Result<(Update, Option<Failure>)> {
    backend.forget_stopped_work();
    let mut editor = backend.editor();
    editor.jobs.abandon_all();
    let Some(path) = backend.shell.take_path_to_open() else { return Ok((editor.full_update(), None)) };
    match opening::open_path(&mut editor, &path) {
        Ok(update) => Ok((update, None)),
        Err(error) => {
            arcwright_log::failure("open the path that the app was started with", &error);
            Ok((editor.full_update(), Some(error.into())))
        }
    }
}

pub fn take_path_to_open(backend: &Backend) -> Result<Option<PathBuf>> {
    Ok(backend.shell.take_path_to_open())
}

pub fn set_menu(backend: &Backend, menus: Vec<MenuEntry>) -> Result<()> {
    backend.shell.set_menus(menus)
}

/// The page calls this whenever it is woken.
pub fn poll(backend: &Backend) -> Result<Update> {
    Ok(backend.editor().take_in_news())
}

/// The slow part of a job. If it fails, the job is over.
pub fn work_on_job(backend: &Backend, job: JobId) -> Result<()> {
    let work = backend.editor().jobs.take_work(job)?;
    match contain(|| work(backend)).flatten() {
        Ok(finish) => {
            backend.editor().jobs.set_ready(job, finish);
            Ok(())
        }
        Err(error) => {
            backend.editor().jobs.remove(job)?;
            // News may have waited for the job to end.
            backend.shell.wake_page();
            Err(error)
        }
    }
}

pub fn finish_job(backend: &Backend, job: JobId) -> Result<Update> {
    let mut editor = backend.editor();
    if editor.jobs.are_moving_files() {
        backend.shell.wake_page();
    }
    let job = editor.jobs.remove(job)?;
    let author_has_typed = job.author_has_typed;
    let progress = job.finish(&mut editor)?;
    Ok(editor.answer_minding_typing(progress, author_has_typed))
}

pub fn stop_work(backend: &Backend, work: WorkId) -> Result<()> {
    backend.stop(work);
    Ok(())
}

/// The page has asked about what is unsaved, so its recovery drafts go.
pub fn quit(backend: &Backend) -> Result<()> {
    // Not even an internal error may keep the window open.
    let closed = contain(|| {
        let mut editor = backend.editor();
        editor.plan = None;
        editor.close_lessons();
    });
    closed.or_log("close the lessons");
    backend.shut_down();
    backend.shell.quit();
    Ok(())
}
