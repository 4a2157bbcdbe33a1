//! The course view's modules and symbols, and the list of an arc's modules above the outline.

use std::path::{Path, PathBuf};

use arcwright_lesson::Lesson;
use arcwright_lesson::scaffolds::{notes, optional};
use arcwright_lesson::text::count;
use arcwright_workspace::check::Checker;
use arcwright_workspace::course::description::title_of;
use arcwright_workspace::course::symbols::{self, SymbolPath};
use arcwright_workspace::course::{Course, Module, Reason, SetAside};
use arcwright_workspace::{Result, files};
use rayon::prelude::*;
use serde::Serialize;
use ts_rs::TS;

use super::name_within;
use crate::Backend;
use crate::snapshot::Snapshot;

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct CourseView {
    pub name: String,
    pub arcs: Vec<ArcView>,
    pub set_aside: Vec<SetAsideView>,
    pub symbols: Vec<SymbolPath>,
}

/// A notebook that is no part of the course, or a folder of exports.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct SetAsideView {
    /// `None` for a folder, which is listed as one.
    pub path: Option<String>,
    pub name: String,
    pub reason: String,
    /// The author may not expect it.
    pub needs_attention: bool,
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
    /// Students do not get it.
    pub is_kept_back: bool,
    /// Students get it, though its name says that it may hold answers.
    pub is_named_like_answers: bool,
}

pub fn course(backend: &Backend) -> Result<CourseView> {
    let snapshot = backend.snapshot()?;
    let course = snapshot.course()?;
    let notebooks: Vec<PathBuf> = course.notebooks().cloned().collect();
    Ok(snapshot
        .with_checker(&notebooks, |checker| Viewer { snapshot: &snapshot, course: &course, checker }.course_view()))
}

/// Gives `None` for a lesson that has no modules beside it.
pub fn arc_modules(backend: &Backend) -> Result<Option<ArcModules>> {
    let snapshot = backend.snapshot()?;
    if !snapshot.has_file {
        return Ok(None);
    }
    let course = snapshot.course_of_lesson()?;
    let Some(position) = course.position_of(&snapshot.path) else { return Ok(None) };
    let arc = &course.arcs[position.arc];
    if arc.modules.len() == 1 {
        return Ok(None);
    }
    let mains: Vec<PathBuf> = arc.modules.iter().map(|module| module.main.clone()).collect();
    let modules = snapshot.with_checker(&mains, |checker| {
        let viewer = Viewer { snapshot: &snapshot, course: &course, checker };
        mains.par_iter().map(|main| viewer.lesson_view(main)).collect()
    });
    let title = if arc.number.is_some() { arc.title.clone() } else { files::name_of(&course.root) };
    Ok(Some(ArcModules { number: arc.number, title, modules, current: position.in_arc }))
}

fn set_aside_views(course: &Course) -> Vec<SetAsideView> {
    let mut views = Vec::new();
    let are_listed_as_one = |a: &SetAside, b: &SetAside| a.folder == b.folder && is_folder_of_copies(a);
    for same in course.set_aside.chunk_by(are_listed_as_one) {
        let aside = &same[0];
        let needs_attention = aside.reason.is_worth_a_warning() && !aside.reason.is_generated();
        views.push(if is_folder_of_copies(aside) {
            let name = format!("{}/ ({})", course.relative(aside.subject()), count(same.len(), "notebook"));
            SetAsideView { path: None, name, reason: format!("It {}.", aside.reason), needs_attention }
        } else {
            let path = Some(aside.path.to_string_lossy().into());
            let subject = if aside.folder.is_some() { "Its folder" } else { "It" };
            let reason = format!("{subject} {}.", aside.reason);
            SetAsideView { path, name: course.relative(&aside.path), reason, needs_attention }
        });
    }
    views
}

fn is_folder_of_copies(aside: &SetAside) -> bool {
    aside.folder.is_some() && aside.reason != Reason::LeftOut
}

struct Viewer<'a> {
    snapshot: &'a Snapshot,
    course: &'a Course,
    checker: &'a Checker<'a>,
}

impl Viewer<'_> {
    fn course_view(&self) -> CourseView {
        let mut arcs = Vec::new();
        for arc in &self.course.arcs {
            let modules = arc.modules.par_iter().map(|module| self.module_view(module)).collect();
            arcs.push(ArcView { number: arc.number, title: arc.title.clone(), modules });
        }
        let mains: Vec<_> = self.course.modules().map(|module| self.checker.open(&module.main).ok()).collect();
        CourseView {
            name: files::name_of(&self.course.root),
            arcs,
            set_aside: set_aside_views(self.course),
            symbols: symbols::paths(&mains),
        }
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
            is_kept_back: self.course.kept_back.contains(path),
            is_named_like_answers: self.course.named_like_answers.contains(path),
            ..view
        }
    }

    fn view_of_content(&self, path: &Path) -> Result<LessonView> {
        let lesson = self.checker.open(path)?;
        let checked = self.checker.check(Some(path), &lesson, None)?;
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
