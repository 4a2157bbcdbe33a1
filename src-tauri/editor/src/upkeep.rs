//! Keeping a course true: its findings, its artifacts, and the copy that is handed out.

use std::path::{Path, PathBuf};

use arcwright_check::Severity;
use arcwright_render::reader::Assets;
use arcwright_workspace::course::Course;
use arcwright_workspace::course::findings::{self, CourseFinding};
use arcwright_workspace::export::{self, ArtifactKind, Freshness, Handout, ModuleKind, Open};
use arcwright_workspace::{Error, Result, files};
use serde::Serialize;
use ts_rs::TS;

use super::course::within;
use super::{Editor, ExportOutcome, Focus, IsStopped, Notice, Unsaved, Update};
use crate::Difference;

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
    pub kind: ArtifactKind,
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

/// Gives `make` the lessons, each read once. An export opens one at every step, so that is where it is stopped.
fn with_lessons<T>(unsaved: &Unsaved, is_stopped: &IsStopped, make: impl FnOnce(Open) -> Result<T>) -> Result<T> {
    let go_on = || if is_stopped() { Err(Error::refused("it was stopped")) } else { Ok(()) };
    let from_files = |path: &Path| unsaved.open(path);
    let shelf = export::Shelf::new(&from_files);
    let made = make(&|path| go_on().and_then(|()| shelf.open(path)));
    go_on().and(made)
}

impl Editor {
    /// Returns the work rather than doing it, since it builds every artifact.
    pub fn upkeep(&self, assets: Assets) -> Result<impl FnOnce() -> Result<Upkeep> + use<>> {
        let (root, unsaved) = (self.course_root()?, self.unsaved());
        Ok(move || {
            let (course, from_files) = (Course::scan(&root)?, |path: &Path| unsaved.open(path));
            let shelf = export::Shelf::new(&from_files);
            let open: Open = &|path| shelf.open(path);
            let exported = |(path, freshness, kind): (PathBuf, _, _)| Exported {
                name: within(&root, &path),
                path: path.to_string_lossy().into(),
                kind,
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

    /// For its usual place, where the course view keeps an eye on it. The work's result is for [`Self::offer`].
    pub fn export_module(
        &self,
        kind: ModuleKind,
        is_stopped: IsStopped,
    ) -> Result<impl FnOnce() -> Result<Handout> + use<>> {
        let path = self.document()?.path().ok_or_else(|| Error::refused("save the lesson first"))?.to_owned();
        let (root, unsaved) = (self.course_root.clone(), self.unsaved());
        Ok(move || {
            let course = root.as_deref().map_or_else(|| Course::of_lesson(&path), Course::scan)?;
            with_lessons(&unsaved, &is_stopped, |open| Ok(vec![export::in_place(kind, &course, &path, open)?].into()))
        })
    }

    pub fn export_again(
        &self,
        path: PathBuf,
        assets: Assets,
        is_stopped: IsStopped,
    ) -> Result<impl FnOnce() -> Result<Handout> + use<>> {
        let (root, unsaved) = (self.course_root()?, self.unsaved());
        Ok(move || {
            with_lessons(&unsaved, &is_stopped, |open| export::remake(&Course::scan(&root)?, &path, assets, open))
        })
    }

    /// The course for `folder`, or else for its usual place. The work's result is for [`Self::list_handout`].
    pub fn pack_handout(
        &self,
        folder: Option<PathBuf>,
        is_stopped: IsStopped,
    ) -> Result<impl FnOnce() -> Result<Handout> + use<>> {
        let (root, unsaved) = (self.course_root()?, self.unsaved());
        Ok(move || {
            let course = Course::scan(&root)?;
            let folder = folder.unwrap_or_else(|| export::default_folder(&course));
            with_lessons(&unsaved, &is_stopped, |open| export::handout(&course, &folder, open))
        })
    }

    /// Keeps it for [`Self::export_handout`].
    pub fn list_handout(&mut self, handout: Handout) -> HandoutView {
        let handout = self.held_export.insert(handout);
        let folder = handout.folder().unwrap_or(Path::new(""));
        HandoutView {
            made: handout.artifacts.iter().map(|it| within(folder, &it.path)).collect(),
            copied: handout.files.iter().map(|(_, to)| within(folder, to)).collect(),
            warnings: handout.all_warnings(),
            folder: folder.to_string_lossy().into(),
        }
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
