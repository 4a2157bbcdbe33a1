//! Keeping a course true: its findings, its artifacts, and the copy that is handed out.

use std::path::{Path, PathBuf};

use arcwright_check::Severity;
use arcwright_render::reader::Assets;
use serde::Serialize;
use ts_rs::TS;

use super::course::within;
use super::{Editor, ExportOutcome, Focus, Notice, Update};
use crate::course::Course;
use crate::course::findings::{self, CourseFinding};
use crate::export::{self, Freshness, ModuleKind, Open};
use crate::{Difference, Error, Result, files};

#[derive(Debug, Serialize, TS)]
pub struct Upkeep {
    pub findings: Vec<CourseProblem>,
    pub artifacts: Vec<Exported>,
}

#[derive(Debug, Serialize, TS)]
pub struct CourseProblem {
    /// `None` unless it is in a lesson.
    pub lesson: Option<String>,
    pub name: String,
    /// An index.
    pub cell: Option<usize>,
    pub rule: &'static str,
    pub severity: Severity,
    pub message: String,
    /// The title of its fix.
    pub fix: Option<String>,
    /// What the fix would do, or how a definition has drifted.
    pub difference: Option<Difference>,
}

#[derive(Debug, Serialize, TS)]
pub struct Exported {
    pub path: String,
    pub name: String,
    pub freshness: Freshness,
}

/// What Export Course would write, by paths within its folder.
#[derive(Debug, Serialize, TS)]
pub struct HandoutView {
    pub folder: String,
    pub made: Vec<String>,
    pub copied: Vec<String>,
    pub warnings: Vec<String>,
}

fn problem(finding: CourseFinding, root: &Path, open: Open) -> CourseProblem {
    let CourseFinding { path, cell, rule, severity, message, fix, difference, .. } = finding;
    let fixed = fix.as_ref().and_then(|(_, after)| Some(Difference::between(open(&path).ok()?.notebook(), after)));
    let drift = difference.map(|(own, kept)| Difference::of_texts("From the notebook to the file", &own, &kept));
    CourseProblem {
        lesson: files::is_notebook(&path).then(|| path.to_string_lossy().into()),
        name: if path == root { files::name_of(root) } else { within(root, &path) },
        cell,
        rule,
        severity,
        message,
        fix: fix.map(|(title, _)| title),
        difference: fixed.or(drift),
    }
}

impl Editor {
    /// Returns the work rather than doing it, since it builds every artifact.
    pub fn upkeep(&self, assets: Assets) -> Result<impl FnOnce() -> Result<Upkeep> + use<>> {
        let (root, unsaved) = (self.course_root()?, self.unsaved());
        Ok(move || {
            let (course, from_files) = (Course::scan(&root)?, |path: &Path| unsaved.open(path));
            let shelf = export::Shelf::new(&from_files);
            let open: Open = &|path| shelf.open(path);
            let exported = |(path, freshness): (PathBuf, _)| Exported {
                name: within(&root, &path),
                path: path.to_string_lossy().into(),
                freshness,
            };
            Ok(Upkeep {
                findings: findings::find(&course, open).into_iter().map(|it| problem(it, &root, open)).collect(),
                artifacts: export::exported(&course, assets, open).into_iter().map(exported).collect(),
            })
        })
    }

    /// Brings the lesson into view, and makes the fix as an edit that is not saved yet.
    pub fn fix_in_course(&mut self, path: &Path, cell: Option<usize>, message: &str) -> Result<Update> {
        self.switch_to(path)?;
        let (lesson, unsaved) = (self.document()?.lesson().clone(), self.unsaved());
        let open: Open = &|other| if other == path { Ok(lesson.clone()) } else { unsaved.open(other) };
        let found = findings::find(&Course::scan(&self.course_root()?)?, open);
        let fix = found
            .into_iter()
            .find(|it| it.path == path && it.cell == cell && it.message == message)
            .and_then(|it| it.fix);
        let notice = match fix {
            Some((title, notebook)) => {
                self.document_mut()?.commit("Fix", &notebook);
                Notice::undoable(title)
            }
            None => Notice { title: "That problem is no longer there".into(), ..Notice::default() },
        };
        let lesson = self.document()?.lesson();
        let focus = cell.filter(|cell| *cell < lesson.cells().len()).map(|cell| Focus::on(lesson, cell..cell + 1));
        Ok(Update { focus, notice: Some(notice), ..self.snapshot() })
    }

    /// To its usual place, where the course view keeps an eye on it.
    pub fn export_module(&mut self, kind: ModuleKind) -> Result<ExportOutcome> {
        let path = self.document()?.path().ok_or_else(|| Error::refused("save the lesson first"))?;
        let course = self.course_root.as_deref().map_or_else(|| Course::of_lesson(path), Course::scan)?;
        let unsaved = self.unsaved();
        self.offer(vec![export::of_module(kind, &course, path, &|path| unsaved.open(path))?].into())
    }

    pub fn export_again(&mut self, path: &Path, assets: Assets) -> Result<ExportOutcome> {
        let (course, unsaved) = (Course::scan(&self.course_root()?)?, self.unsaved());
        self.offer(export::remake(&course, path, assets, &|path| unsaved.open(path))?)
    }

    /// Gets the course ready for [`Self::export_handout`], in `folder` or else in its usual place.
    pub fn list_handout(&mut self, folder: Option<PathBuf>) -> Result<HandoutView> {
        let (course, unsaved) = (Course::scan(&self.course_root()?)?, self.unsaved());
        let folder = folder.unwrap_or_else(|| export::default_folder(&course));
        let handout = self.held_export.insert(export::handout(&course, &folder, &|path| unsaved.open(path))?);
        Ok(HandoutView {
            made: handout.artifacts.iter().map(|it| within(&folder, &it.path)).collect(),
            copied: handout.files.iter().map(|(_, to)| within(&folder, to)).collect(),
            warnings: handout.all_warnings(),
            folder: folder.to_string_lossy().into(),
        })
    }

    pub fn export_handout(&mut self) -> Result<ExportOutcome> {
        let handout = self.held_export.take().ok_or_else(|| Error::refused("no export is waiting"))?;
        self.offer(handout)
    }

    /// Imports an exported script in a fresh Python. Returns the wait rather than waiting.
    pub fn prove(&self, script: PathBuf) -> Result<impl FnOnce() -> Result<()> + use<>> {
        let own = self.launcher()?.ok().filter(|it| it.language == "python");
        let launcher = own.map_or_else(|| export::python(None, files::folder_of(&script)), Ok)?;
        Ok(move || export::prove(&script, &launcher, &|| false).map_err(Error::Refused))
    }
}
