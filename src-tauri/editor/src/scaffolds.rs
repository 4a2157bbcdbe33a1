//! The Scaffold menu, pane and forms. Slow work is returned rather than done, so that typing need not wait.

use std::path::Path;

use arcwright_lesson::scaffolds::{self, notes};
use arcwright_lesson::text::shorten;
use arcwright_notebook::{CellKey, CellKind};
use arcwright_scaffold::audit::{self, Audit};
use arcwright_scaffold::skeleton::{self, SkeletonSpec, Stage};
use arcwright_scaffold::{Applied, Candidate, FailureSpec, Pass, Spec};
use arcwright_workspace::scaffold::{self, Subject};
use arcwright_workspace::{Error, Result, files, run};
use serde::Serialize;
use ts_rs::TS;

use super::actions::Aftermath;
use super::view::Caution;
use super::{Editor, Focus, IsStopped, Notice};
use crate::Difference;

#[derive(Debug, Serialize, TS)]
pub struct ScaffoldView {
    pub candidates: Vec<Candidate>,
    pub audits: Vec<Audit>,
    pub skeletons: Vec<ShownSkeleton>,
}

#[derive(Debug, Serialize, TS)]
pub struct ShownSkeleton {
    pub spec: SkeletonSpec,
    /// `None` until Verify has run it as it stands.
    pub stages: Option<Vec<Stage>>,
}

#[derive(Debug, Serialize, TS)]
pub struct ScaffoldPreview {
    pub difference: Difference,
    pub remarks: Vec<String>,
}

fn applied(subject: &Subject, spec: &Spec) -> Result<Applied> {
    let needs_toolkit = matches!(spec.pass(), Pass::Artifact | Pass::Strategy);
    let surroundings = if needs_toolkit { subject.surroundings()? } else { subject.near() };
    spec.apply(&subject.lesson, &surroundings).map_err(Error::Refused)
}

impl Editor {
    pub(super) fn subject(&self) -> Result<Subject> {
        let subject = Subject::new(&self.lesson_path()?, self.document()?.lesson().clone());
        let board = self.runner.board();
        let (verdicts, import) = (board.verdicts.clone().unwrap_or_default(), board.import.clone());
        Ok(Subject { misconceptions: self.misconceptions.clone(), verdicts, import, ..subject })
    }

    pub fn scaffolds(&self) -> Result<impl FnOnce() -> Result<ScaffoldView> + use<>> {
        let subject = self.subject()?;
        Ok(move || {
            let (lesson, surroundings) = (&*subject.lesson, subject.surroundings()?);
            let candidates = arcwright_scaffold::candidates(lesson, &surroundings);
            let skeletons = lesson.scaffolds().skeletons.iter().filter(|it| it.table.is_some()).map(|it| {
                ShownSkeleton { spec: SkeletonSpec::read(lesson, it), stages: skeleton::stages(it, &surroundings) }
            });
            let audits = audit::audit(lesson, &surroundings, &candidates);
            Ok(ScaffoldView { skeletons: skeletons.collect(), audits, candidates })
        })
    }

    /// The form of a pass, filled in from these cells.
    pub fn scaffold_form(&self, pass: Pass, cells: &[CellKey]) -> Result<Spec> {
        let (lesson, indices) = (self.document()?.lesson(), self.indices(cells)?);
        let last = lesson.cells().len().checked_sub(1).ok_or_else(|| Error::refused("add a cell first"))?;
        Ok(Spec::blank(pass, lesson, *indices.first().unwrap_or(&last)..indices.last().unwrap_or(&last) + 1))
    }

    pub fn preview_scaffold(&self, spec: Spec) -> Result<impl FnOnce() -> Result<ScaffoldPreview> + use<>> {
        let (subject, path) = (self.subject()?, self.lesson_path()?);
        Ok(move || {
            let Applied { notebook, mut remarks, bonus, .. } = applied(&subject, &spec)?;
            remarks.extend(bonus.map(|(name, _)| format!("`{name}` will be written beside the lesson")));
            let after = subject.lesson.after(notebook);
            let difference = Difference::rendered(subject.lesson.notebook(), &after, files::folder_of(&path));
            Ok(ScaffoldPreview { difference, remarks })
        })
    }

    pub(super) fn scaffold(&mut self, spec: &Spec) -> Result<Aftermath> {
        let Applied { notebook, cell, bonus, remarks } = applied(&self.subject()?, spec)?;
        if bonus.is_some() {
            let unsaved = || Error::refused("save the lesson first: the bonus notebook goes beside it");
            let batch = arcwright_workspace::batch::Batch::default();
            scaffold::stage_bonuses(self.document()?.path().ok_or_else(unsaved)?, bonus.as_slice(), &batch)?;
            batch.commit()?;
        }
        self.document_mut()?.commit("Scaffold", &notebook);
        let notice = Notice {
            details: bonus.map(|(name, _)| format!("Wrote {name}, which Undo leaves in place")).into_iter().collect(),
            cautions: remarks.into_iter().map(Caution::general).collect(),
            ..Notice::undoable(format!("{}: done", spec.pass().title()))
        };
        Ok(Aftermath { focus: Some(Focus::on(self.document()?.lesson(), cell..cell + 1)), notice: Some(notice) })
    }

    pub(super) fn callout_for_error(&mut self, cell: CellKey) -> Result<Aftermath> {
        let spec = arcwright_scaffold::from_error(self.document()?.lesson(), self.index(cell)?);
        self.scaffold(&spec.map_err(Error::Refused)?)
    }

    pub(super) fn unmark_optional(&mut self, cell: CellKey) -> Result<Aftermath> {
        let notebook = arcwright_scaffold::unmark(self.document()?.lesson(), self.index(cell)?);
        self.document_mut()?.commit("Unmark", &notebook.map_err(Error::Refused)?);
        Ok(Notice::undoable("This is main content again".into()).into())
    }

    pub fn load_misconceptions(&mut self, path: &Path) -> Result<()> {
        self.misconceptions = scaffold::read_misconceptions(path)?;
        Ok(())
    }

    /// Runs the lesson as far as the naive code on a fresh kernel, and declares the failure that it shows.
    pub fn capture(
        &self,
        spec: FailureSpec,
        is_stopped: IsStopped,
    ) -> Result<impl FnOnce() -> Result<FailureSpec> + use<>> {
        let launcher = self.launcher()?.map_err(|error| Error::refused(error.to_string()))?;
        let (mut notebook, folder) = (self.document()?.draft(), self.working_folder()?);
        notebook.cells.truncate(spec.run_cell.unwrap_or(spec.after));
        if spec.run_cell.is_none() {
            let naive = notebook.ids().new_cell(CellKind::Code, &spec.code);
            notebook.cells.push(naive);
        }
        Ok(move || {
            let cell = run::last_cell(notebook, &launcher, &folder, &is_stopped).map_err(Error::Refused)?;
            let (raises, gives) = match (cell.stored_error(), cell.output_text().trim()) {
                (Some((name, message)), _) => (shorten(&format!("{name}: {message}"), 120), String::new()),
                (None, "") => return Err(Error::refused("the naive code raised nothing and showed nothing")),
                (None, shown) => (String::new(), shown.into()),
            };
            Ok(FailureSpec { raises, gives, ..spec })
        })
    }

    /// A toolkit that cannot be built is no reason not to save.
    pub(super) fn refresh_exports(&mut self) -> Result<()> {
        let lesson = self.document()?.lesson().clone();
        if notes::exports(&lesson).is_some_and(|cell| scaffolds::is_untouched(&lesson.cells()[cell]))
            && let Ok(toolkit) = self.subject()?.toolkit()
            && let Some(notebook) = arcwright_scaffold::refresh_exports(&lesson, &toolkit)
        {
            self.document_mut()?.commit("Update Exports", &notebook);
        }
        Ok(())
    }
}
