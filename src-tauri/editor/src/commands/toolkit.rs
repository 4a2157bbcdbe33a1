//! The Toolkit pane.

use std::path::PathBuf;
use std::sync::Arc;

use arcwright_export::toolkit::Symbol;
use arcwright_lesson::settings;
use arcwright_workspace::course::Course;
use arcwright_workspace::export::{self, Artifact, Freshness};
use arcwright_workspace::{Document, Error, Result, files, warning};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use ts_rs::TS;

use crate::jobs::{Job, Progress};
use crate::snapshot::Snapshot;
use crate::update::{Feedback, Notice};
use crate::{Backend, Editor, LessonId, OpenLesson, Update};

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum ToolkitScope {
    Lesson,
    /// The open lesson's arc, in the course's folder.
    Folder,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct ToolkitView {
    pub file_name: String,
    /// The name of the course's folder.
    pub folder: Option<String>,
    pub lessons: usize,
    pub symbols: Vec<Symbol>,
    /// What the open lesson is called among the symbols' modules.
    pub open_module: String,
    pub warnings: Vec<String>,
    pub import_line: String,
    /// Of the file in its usual place.
    pub freshness: Freshness,
}

/// The arc that a toolkit is made from.
pub(super) struct ToolkitSource {
    course: Arc<Course>,
    arc: usize,
}

impl ToolkitSource {
    pub fn of(snapshot: &Snapshot, scope: ToolkitScope) -> Result<Self> {
        let course = match scope {
            ToolkitScope::Lesson => snapshot.lesson_as_course()?,
            ToolkitScope::Folder => snapshot.course()?,
        };
        if course.arcs.is_empty() {
            return Err(Error::in_file(&course.root, "every notebook here is set aside; the course view says why"));
        }
        let arc = course.position_of(&snapshot.path).map_or(0, |position| position.arc);
        Ok(Self { course, arc })
    }

    pub fn usual_path(&self) -> PathBuf {
        self.course.arcs[self.arc].toolkit_path()
    }

    pub fn build(&self, snapshot: &Snapshot) -> Result<Artifact> {
        export::arc_toolkit(&self.course, self.arc, &|path| snapshot.open(path))
    }
}

pub fn toolkit(backend: &Backend, scope: ToolkitScope) -> Result<ToolkitView> {
    let snapshot = backend.snapshot()?;
    let source = ToolkitSource::of(&snapshot, scope)?;
    let artifact = source.build(&snapshot)?;
    let file_name = files::name_of(&artifact.path);
    let exported = artifact.symbols.iter().filter(|symbol| symbol.exported);
    let names: Vec<&str> = exported.map(|symbol| symbol.name.as_str()).collect();
    Ok(ToolkitView {
        import_line: format!("from {} import {}", file_name.trim_end_matches(".py"), names.join(", ")),
        file_name,
        folder: snapshot.course_root().ok().map(|root| files::name_of(&root)),
        lessons: artifact.sources.len(),
        open_module: source.course.name_of(&snapshot.path),
        freshness: artifact.freshness()?,
        symbols: artifact.symbols,
        warnings: warning::texts(&artifact.warnings),
    })
}

/// The file, highlighted.
pub fn toolkit_preview(backend: &Backend, scope: ToolkitScope) -> Result<String> {
    let snapshot = backend.snapshot()?;
    let artifact = ToolkitSource::of(&snapshot, scope)?.build(&snapshot)?;
    Ok(arcwright_render::code(&artifact.text, "python"))
}

/// The tick is kept in the lesson that defines the symbol. If that is not open, it is saved at once.
pub fn tick(backend: &Backend, scope: ToolkitScope, name: String, ticked: bool) -> Result<Update> {
    let mut editor = backend.editor();
    let snapshot = editor.snapshot()?;
    let asking = snapshot.id;
    let work = move |backend: &Backend| {
        let mut tick = Tick::of(&snapshot, scope, name, ticked)?;
        let _turn = backend.turn_to_write();
        tick.open_lesson = if tick.lesson == snapshot.path {
            Some(asking)
        } else {
            backend.editor().lessons.at(&tick.lesson).map(OpenLesson::id)
        };
        if tick.open_lesson.is_none() {
            tick.save_in_file()?;
        }
        Ok(tick)
    };
    let finish = move |editor: &mut Editor, tick: Tick| {
        let Some(id) = tick.open_lesson else {
            return Ok(Progress::Done(asking, Notice::new(format!("Saved the tick in {}", tick.module)).into()));
        };
        editor.lessons.get_mut(id)?.set_setting(tick.label, &["exports", &tick.name], tick.value)?;
        Ok(Progress::Done(id, Feedback::default()))
    };
    Ok(editor.answer(Progress::Continues(Job::new("Building the toolkit…", work, finish))))
}

struct Tick {
    label: &'static str,
    name: String,
    /// `None` where the symbol is as it would be without a tick.
    value: Option<Value>,
    /// The lesson that defines the symbol, and what the toolkit calls it.
    lesson: PathBuf,
    module: String,
    open_lesson: Option<LessonId>,
}

impl Tick {
    fn of(snapshot: &Snapshot, scope: ToolkitScope, name: String, is_ticked: bool) -> Result<Self> {
        let artifact = ToolkitSource::of(snapshot, scope)?.build(snapshot)?;
        let Some(symbol) = artifact.symbols.iter().find(|symbol| symbol.name == name) else {
            return Err(Error::refused(format!("no lesson defines `{name}` any more")));
        };
        Ok(Self {
            label: if is_ticked { "Tick" } else { "Untick" },
            name,
            value: (is_ticked != symbol.exported_by_default).then_some(is_ticked.into()),
            lesson: artifact.sources[symbol.module_index].clone(),
            module: symbol.module.clone(),
            open_lesson: None,
        })
    }

    fn save_in_file(&self) -> Result<()> {
        let mut document = Document::open(&self.lesson)?;
        document.refuse_format_3()?;
        let mut edited = document.notebook().clone();
        settings::set(&mut edited, &["exports", &self.name], self.value.as_ref())?;
        document.commit(self.label, &edited);
        document.save()
    }
}
