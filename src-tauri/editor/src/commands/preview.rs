//! View ▸ Preview as Reader, and the leave that a notebook's scripts need there.

use std::path::PathBuf;
use std::sync::Arc;

use arcwright_lesson::Lesson;
use arcwright_render::reader::{self, Assets};
use arcwright_workspace::Result;
use arcwright_workspace::export::Edition;
use serde::Serialize;
use ts_rs::TS;

use crate::{Backend, Editor};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Scripts {
    /// The lesson has no code that a page can run.
    None,
    Blocked,
    Allowed,
}

/// All that the preview shows. Two are equal if nothing was edited between them.
#[derive(Clone)]
pub struct Preview {
    lesson: Arc<Lesson>,
    pub path: PathBuf,
    pub runs_scripts: bool,
}

impl PartialEq for Preview {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.lesson, &other.lesson) && self.path == other.path && self.runs_scripts == other.runs_scripts
    }
}

impl Preview {
    pub(crate) fn of_lesson_in_view(editor: &Editor) -> Result<Self> {
        let lesson = editor.in_view()?;
        let runs_scripts = scripts_in_view(editor)? == Scripts::Allowed;
        Ok(Self { lesson: lesson.content().clone(), path: editor.path_of(lesson), runs_scripts })
    }

    pub fn html(&self, assets: Assets) -> Result<String> {
        Edition::preview(self.lesson.clone(), &self.path, self.runs_scripts, assets)
    }
}

pub fn open_preview(backend: &Backend) -> Result<()> {
    backend.shell.open_preview(backend.preview()?)
}

pub fn scripts(backend: &Backend) -> Result<Scripts> {
    scripts_in_view(&backend.editor())
}

fn scripts_in_view(editor: &Editor) -> Result<Scripts> {
    let lesson = editor.in_view()?;
    if reader::scripts(lesson.content()).next().is_none() {
        return Ok(Scripts::None);
    }
    Ok(if lesson.may_run_scripts(&editor.preferences) { Scripts::Allowed } else { Scripts::Blocked })
}

pub fn allow_scripts(backend: &Backend, allowed: bool) -> Result<()> {
    let editor = &mut *backend.editor();
    editor.lessons.in_view()?.allow_scripts(allowed, &mut editor.preferences)
}
