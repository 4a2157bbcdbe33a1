//! The course view: the modules and how they stand, and moving them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_lesson::Lesson;
use arcwright_lesson::scaffolds::{notes, optional};
use arcwright_lesson::text::count;
use arcwright_workspace::check::Neighbourhood;
use arcwright_workspace::course::symbols::{self, SymbolPath};
use arcwright_workspace::course::{Course, CourseArc, Module, reorder};
use arcwright_workspace::{Error, Result, files};
use rayon::prelude::*;
use serde::Serialize;
use ts_rs::TS;

use super::lessons::Unsaved;
use super::view::Caution;
use super::{Editor, Notice, Update};
use crate::Difference;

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

#[derive(Debug, Serialize, TS)]
pub struct ReorderPreview {
    pub renames: Vec<(String, String)>,
    pub changes: Vec<(String, Difference)>,
    /// `arcwright.toml` will be written.
    pub lists: bool,
    pub warnings: Vec<String>,
}

pub(super) fn within(root: &Path, path: &Path) -> String {
    path.strip_prefix(root).unwrap_or(path).to_string_lossy().into()
}

fn scaffolds_of(lesson: &Lesson) -> Vec<String> {
    let found = lesson.scaffolds();
    let counted = [
        (found.failures.len(), "failure"),
        (found.skeletons.len(), "skeleton"),
        (found.callouts.len(), "callout"),
        (optional::sections(lesson).count(), "tangent"),
    ];
    let single = [(notes::exports(lesson).is_some(), "exports"), (found.strategy.is_some(), "strategy")];
    let counted = counted.into_iter().filter(|(number, _)| *number > 0).map(|(number, noun)| count(number, noun));
    counted.chain(single.into_iter().filter(|(is_there, _)| *is_there).map(|(_, name)| name.into())).collect()
}

fn lesson_view(root: &Path, path: &Path, unsaved: &Unsaved) -> (LessonView, Option<Arc<Lesson>>) {
    let (name, is_unsaved) = (within(root, path), unsaved.holds(path));
    let named = LessonView { path: path.to_string_lossy().into(), name, is_unsaved, ..LessonView::default() };
    match unsaved.open(path).and_then(|lesson| Ok((Neighbourhood::of(Some(path))?.check(&lesson, None), lesson))) {
        Err(error) => (LessonView { error: Some(error.to_string()), ..named }, None),
        Ok((checked, lesson)) => {
            let headings = (0..lesson.sections().len()).map(|section| lesson.heading_of(section));
            let highest = || headings.min_by_key(|it| it.level).map(|it| it.text.as_str());
            let view = LessonView {
                title: lesson.title().or_else(highest).filter(|it| !it.is_empty()).map(str::to_owned),
                score: Some(checked.score.overall),
                minutes: lesson.reading_minutes(0..lesson.cells().len()),
                scaffolds: scaffolds_of(&lesson),
                scaffold_faults: lesson.scaffolds().faults.iter().filter(|it| it.is_deliberate).count(),
                ..named
            };
            (view, Some(lesson))
        }
    }
}

fn arc_around(course: &Course, path: &Path, unsaved: &Unsaved) -> Option<ArcModules> {
    let holds_it = |module: &Module| module.main == path || module.companions.iter().any(|it| it == path);
    let (arc, current) = course.arcs.iter().find_map(|arc| Some((arc, arc.modules.iter().position(holds_it)?)))?;
    (arc.modules.len() > 1).then(|| ArcModules {
        number: arc.number,
        title: if arc.number.is_some() { arc.title.clone() } else { files::name_of(&course.root) },
        modules: arc.modules.par_iter().map(|it| lesson_view(&course.root, &it.main, unsaved).0).collect(),
        current,
    })
}

fn course_view(course: &Course, unsaved: &Unsaved) -> CourseView {
    let lesson_view = |path: &PathBuf| lesson_view(&course.root, path, unsaved);
    let mut mains: Vec<Option<Arc<Lesson>>> = Vec::new();
    let arc_view = |arc: &CourseArc| {
        let views = arc.modules.par_iter().map(|module| {
            let (main, lesson) = lesson_view(&module.main);
            ((main, module.companions.par_iter().map(|it| lesson_view(it).0).collect()), lesson)
        });
        let (modules, lessons): (_, Vec<_>) = views.unzip();
        mains.extend(lessons);
        ArcView { number: arc.number, title: arc.title.clone(), modules }
    };
    let arcs = course.arcs.iter().map(arc_view).collect();
    CourseView { name: files::name_of(&course.root), arcs, symbols: symbols::paths(&mains) }
}

impl Editor {
    /// Returns the work rather than doing it, since it reads every lesson.
    pub fn course(&self) -> Result<impl FnOnce() -> Result<CourseView> + use<>> {
        let (root, unsaved) = (self.course_root()?, self.unsaved());
        Ok(move || Ok(course_view(&Course::scan(&root)?, &unsaved)))
    }

    /// The work gives `None` for a lesson that has no modules beside it.
    pub fn arc_modules(&self) -> Result<impl FnOnce() -> Result<Option<ArcModules>> + use<>> {
        let (path, root, unsaved) =
            (self.document()?.path().map(Path::to_owned), self.course_root.clone(), self.unsaved());
        Ok(move || {
            let Some(path) = path else { return Ok(None) };
            let course = root.as_deref().map_or_else(|| Course::of_lesson(&path), Course::scan)?;
            Ok(arc_around(&course, &path, &unsaved))
        })
    }

    /// A move writes to the files, so none may have edits that it would save unasked.
    fn plan_reorder(&self, module: &Path, to: usize) -> Result<reorder::Plan> {
        if self.has_unsaved_edits() {
            return Err(Error::refused("save your edits first: moving a module renames and rewrites files"));
        }
        reorder::plan(&Course::scan(&self.course_root()?)?, module, to, &arcwright_workspace::export::from_disk)
    }

    pub fn preview_reorder(&self, module: &Path, to: usize) -> Result<ReorderPreview> {
        let (root, plan) = (self.course_root()?, self.plan_reorder(module, to)?);
        let rename = |(old, _): &(PathBuf, String)| (within(&root, old), within(&root, &plan.renames.new_path(old)));
        let change =
            |it: &reorder::Edit| (within(&root, &it.path), Difference::between(it.before.notebook(), &it.after));
        Ok(ReorderPreview {
            renames: plan.renames.0.iter().map(rename).collect(),
            changes: plan.edits.iter().map(change).collect(),
            lists: plan.config.is_some(),
            warnings: plan.warnings,
        })
    }

    pub fn reorder(&mut self, module: &Path, to: usize) -> Result<Update> {
        let plan = self.plan_reorder(module, to)?;
        let was_current: Vec<bool> = self.documents().map(|it| it.is_changed_on_disk().is_ok_and(|it| !it)).collect();
        plan.carry_out()?;
        for (document, was_current) in self.documents().zip(was_current) {
            let Some(old) = document.path().map(Path::to_owned) else { continue };
            // One that another program had changed is left to the watch, which reloads it or says why it cannot.
            let edit = plan.edits.iter().find(|it| was_current && it.path == old);
            document.follow_file(plan.renames.new_path(&old), edit.map(|it| &it.after));
        }
        self.close_superseded();
        self.preferences.follow(&|path| plan.renames.new_path(path));
        let notice = Notice {
            title: format!("Moved {}", files::name_of(module)),
            details: vec![format!(
                "Renamed {}, and updated {}",
                count(plan.renames.0.len(), "path"),
                count(plan.edits.len(), "notebook")
            )],
            cautions: plan.warnings.into_iter().map(Caution::general).collect(),
            can_undo: false,
        };
        Ok(Update { notice: Some(notice), ..self.snapshot() })
    }
}
