//! The course view's modules and symbols, and the list of an arc's modules above the outline.

use std::path::Path;

use arcwright_lesson::Lesson;
use arcwright_lesson::scaffolds::{notes, optional};
use arcwright_lesson::text::count;
use arcwright_workspace::check::Neighbourhood;
use arcwright_workspace::course::symbols::{self, SymbolPath};
use arcwright_workspace::course::{Course, Module};
use arcwright_workspace::export::Open;
use arcwright_workspace::{Result, files};
use rayon::prelude::*;
use serde::Serialize;
use ts_rs::TS;

use super::name_within;
use crate::Backend;
use crate::snapshot::Snapshot;

#[derive(Debug, Serialize, TS)]
pub struct CourseView {
    pub name: String,
    pub arcs: Vec<ArcView>,
    pub symbols: Vec<SymbolPath>,
}

#[derive(Debug, Serialize, TS)]
pub struct ArcView {
    pub number: Option<u32>,
    pub title: String,
    /// Each is a main notebook, and its companions.
    pub modules: Vec<(LessonView, Vec<LessonView>)>,
}

/// The arc that the open lesson is in, by its main notebooks.
#[derive(Debug, Serialize, TS)]
pub struct ArcModules {
    pub number: Option<u32>,
    /// Of the course, if it has no arcs.
    pub title: String,
    pub modules: Vec<LessonView>,
    /// The module that the open lesson is, or is a companion of.
    pub current: usize,
}

#[derive(Debug, Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct LessonView {
    pub path: String,
    /// From the course's folder.
    pub name: String,
    pub title: Option<String>,
    /// Why it could not be read.
    pub error: Option<String>,
    pub score: Option<u8>,
    pub minutes: usize,
    /// "2 failures", "skeleton"
    pub scaffolds: Vec<String>,
    pub scaffold_faults: usize,
    pub is_unsaved: bool,
}

pub fn course(backend: &Backend) -> Result<CourseView> {
    let snapshot = backend.snapshot()?;
    let course = snapshot.course()?;
    Ok(snapshot.with_lessons(|open| Viewer { snapshot: &snapshot, course: &course, open }.course_view()))
}

/// Gives `None` for a lesson that has no modules beside it.
pub fn arc_modules(backend: &Backend) -> Result<Option<ArcModules>> {
    let snapshot = backend.snapshot()?;
    if !snapshot.has_file {
        return Ok(None);
    }
    let course = snapshot.course_of_lesson()?;
    let Some((arc, current)) = place_in_course(&course, &snapshot.path) else { return Ok(None) };
    let arc = &course.arcs[arc];
    if arc.modules.len() == 1 {
        return Ok(None);
    }
    let viewer = Viewer { snapshot: &snapshot, course: &course, open: &|path| snapshot.open(path) };
    Ok(Some(ArcModules {
        number: arc.number,
        title: if arc.number.is_some() { arc.title.clone() } else { files::name_of(&course.root) },
        modules: arc.modules.par_iter().map(|module| viewer.lesson_view(&module.main)).collect(),
        current,
    }))
}

/// The index of the arc, and of the module in it, that a lesson is or is a companion of.
pub(super) fn place_in_course(course: &Course, lesson: &Path) -> Option<(usize, usize)> {
    for (arc_index, arc) in course.arcs.iter().enumerate() {
        for (index, module) in arc.modules.iter().enumerate() {
            if module.main == lesson || module.companions.iter().any(|companion| companion == lesson) {
                return Some((arc_index, index));
            }
        }
    }
    None
}

struct Viewer<'a> {
    snapshot: &'a Snapshot,
    course: &'a Course,
    open: Open<'a>,
}

impl Viewer<'_> {
    fn course_view(&self) -> CourseView {
        let mut arcs = Vec::new();
        for arc in &self.course.arcs {
            let modules = arc.modules.par_iter().map(|module| self.module_view(module)).collect();
            arcs.push(ArcView { number: arc.number, title: arc.title.clone(), modules });
        }
        let mains: Vec<_> = self.course.modules().map(|module| (self.open)(&module.main).ok()).collect();
        CourseView { name: files::name_of(&self.course.root), arcs, symbols: symbols::paths(&mains) }
    }

    fn module_view(&self, module: &Module) -> (LessonView, Vec<LessonView>) {
        let companions = module.companions.par_iter().map(|path| self.lesson_view(path));
        (self.lesson_view(&module.main), companions.collect())
    }

    fn lesson_view(&self, path: &Path) -> LessonView {
        let view = match self.view_of_content(path) {
            Ok(view) => view,
            Err(error) => LessonView { error: Some(error.to_string()), ..LessonView::default() },
        };
        LessonView {
            path: path.to_string_lossy().into(),
            name: name_within(&self.course.root, path),
            is_unsaved: self.snapshot.has_unsaved_edits(path),
            ..view
        }
    }

    fn view_of_content(&self, path: &Path) -> Result<LessonView> {
        let lesson = (self.open)(path)?;
        let checked = Neighbourhood::of(Some(path))?.check(&lesson, None);
        Ok(LessonView {
            title: title_of(&lesson),
            score: Some(checked.score.overall),
            minutes: lesson.reading_minutes(0..lesson.cells().len()),
            scaffolds: scaffolds_in_words(&lesson),
            scaffold_faults: lesson.scaffolds().faults.iter().filter(|fault| fault.is_deliberate).count(),
            ..LessonView::default()
        })
    }
}

/// Its title, or else its highest heading.
fn title_of(lesson: &Lesson) -> Option<String> {
    let headings = (0..lesson.sections().len()).map(|section| lesson.heading_of(section));
    let title = match lesson.title() {
        Some(title) => title,
        None => &headings.min_by_key(|heading| heading.level)?.text,
    };
    if title.is_empty() { None } else { Some(title.into()) }
}

fn scaffolds_in_words(lesson: &Lesson) -> Vec<String> {
    let found = lesson.scaffolds();
    let counted = [
        (found.failures.len(), "failure"),
        (found.skeletons.len(), "skeleton"),
        (found.callouts.len(), "callout"),
        (optional::sections(lesson).count(), "tangent"),
    ];
    let mut words = Vec::new();
    for (number, noun) in counted {
        if number > 0 {
            words.push(count(number, noun));
        }
    }
    if notes::exports(lesson).is_some() {
        words.push("exports".into());
    }
    if found.strategy.is_some() {
        words.push("strategy".into());
    }
    words
}
