//! The Run menu. Nothing here starts until the author asks.

use std::path::PathBuf;

use arcwright_kernel::verify::{self, CellVerdict, Verdict};
use arcwright_kernel::{KernelError, Launcher, Setup, discover};
use arcwright_lesson::{Lesson, marks};
use arcwright_notebook::{CellKey, CellKind};
use arcwright_workspace::{Error, Result, files};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::runner::{Job, KernelState, Prompt, SetupProgress, Trouble};
use super::{Editor, Update, byte_offset, utf16_length};

#[derive(Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum RunRequest {
    Cells(Vec<CellKey>),
    /// Also stops Verify and the set-up.
    Interrupt,
    Restart,
    ShutDown,
    /// To the kernel's request for input.
    Answer(String),
    /// By its location.
    ChooseKernel(String),
    Verify,
    SetUp,
    /// The author has seen the trouble.
    Acknowledge,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct RunStatus {
    pub state: KernelState,
    /// The label of the kernel that was last started.
    pub kernel: Option<String>,
    pub running: Option<CellKey>,
    pub queued: Vec<CellKey>,
    pub prompt: Option<Prompt>,
    pub trouble: Option<Trouble>,
    pub verifying: Option<(usize, usize)>,
    pub setup: Option<SetupProgress>,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct KernelOption {
    pub label: String,
    pub location: String,
    pub is_current: bool,
}

#[derive(Debug, Serialize, TS)]
pub struct SetupPlan {
    pub folder: String,
    pub commands: Vec<String>,
}

#[derive(Debug, Serialize, TS)]
pub struct Completions {
    pub matches: Vec<String>,
    pub from: usize,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct ShownVerdict {
    pub cell: CellKey,
    pub verdict: Verdict,
    pub message: String,
    /// `None` if all is well.
    pub severity: Option<arcwright_check::Severity>,
    /// This cell, or one that runs before it, has changed since.
    pub is_stale: bool,
}

impl ShownVerdict {
    /// One for each cell that would run now. A cell that is new since has not been run.
    pub(super) fn all(lesson: &Lesson, verdicts: &[CellVerdict]) -> Vec<Self> {
        let histories = verify::histories(lesson);
        let by_key: rustc_hash::FxHashMap<CellKey, &CellVerdict> = verdicts.iter().map(|it| (it.key, it)).collect();
        let of = |cell: CellKey| {
            let (verdict, message) =
                by_key.get(&cell).map_or((Verdict::NotRun, String::new()), |it| (it.verdict, it.message.clone()));
            let is_error = verdict.is_failure() && verdict != Verdict::NotRun;
            let severity = is_error
                .then_some(arcwright_check::Severity::Error)
                .or(verdict.is_warning().then_some(arcwright_check::Severity::Warning));
            Self {
                cell,
                verdict,
                message,
                severity,
                is_stale: by_key.get(&cell).is_none_or(|it| it.history != histories[&cell]),
            }
        };
        verify::runnable(lesson).map(|(_, cell)| of(cell.key())).collect()
    }
}

impl Editor {
    /// Where the kernel runs.
    pub(super) fn working_folder(&self) -> Result<PathBuf> {
        Ok(files::absolute(files::folder_of(&self.lesson_path()?)))
    }

    /// The kernel that the author picked for this lesson, or else the likeliest.
    pub(super) fn launcher(&self) -> Result<Result<Launcher, KernelError>> {
        let all = discover(&self.working_folder()?);
        let picked = self
            .preferences
            .kernels
            .get(&self.lesson_path()?)
            .and_then(|it| all.iter().find(|other| other.location == *it));
        let lesson = self.document()?.lesson();
        Ok(picked.cloned().map_or_else(|| Launcher::for_lesson(&all, lesson), Ok))
    }

    pub fn kernels(&self) -> Result<Vec<KernelOption>> {
        let current = self.launcher()?.ok();
        let option = |launcher: Launcher| KernelOption {
            is_current: current.as_ref() == Some(&launcher),
            location: launcher.location.to_string_lossy().into(),
            label: launcher.label,
        };
        Ok(discover(&self.working_folder()?).into_iter().map(option).collect())
    }

    /// `None` if there is none, which the author is then told.
    fn usable_launcher(&self) -> Result<Option<Launcher>> {
        Ok(self.launcher()?.map_err(|error| self.runner.board().trouble = Some(error.into())).ok())
    }

    fn start_kernel(&mut self) -> Result<()> {
        if let Some(launcher) = self.usable_launcher()? {
            self.kernel_label = Some(launcher.label.clone());
            self.runner.start(launcher, self.working_folder()?);
        }
        Ok(())
    }

    fn setup(&self) -> Result<Setup> {
        self.document()?
            .path()
            .ok_or_else(|| Error::refused("save the lesson first: the environment goes in its course's folder"))?;
        let (root, own) = (self.course_root()?, self.working_folder()?);
        let existing = own.ancestors().find(|folder| folder.join(".venv").is_dir());
        Setup::plan(existing.unwrap_or(if own.starts_with(&root) { &root } else { &own })).map_err(Error::Refused)
    }

    pub fn setup_plan(&self) -> Result<SetupPlan> {
        let setup = self.setup()?;
        Ok(SetupPlan { commands: setup.commands(), folder: setup.folder.to_string_lossy().into() })
    }

    pub(super) fn run(&mut self, request: RunRequest) -> Result<()> {
        match request {
            RunRequest::Cells(keys) => self.run_cells(&keys)?,
            RunRequest::Interrupt => {
                let mut board = self.runner.board();
                board.queue.clear();
                (board.wants_interrupt, board.wants_stop) = (true, true);
            }
            RunRequest::Restart => self.start_kernel()?,
            RunRequest::ShutDown => self.runner.shut_down(),
            RunRequest::Answer(text) => {
                let mut board = self.runner.board();
                board.answer = board.prompt.take().map(|_| text);
            }
            RunRequest::ChooseKernel(location) => {
                self.preferences.kernels.insert(self.lesson_path()?, location.into());
                self.preferences.store();
                self.start_kernel()?;
            }
            RunRequest::Verify if self.runner.board().verifying.is_some() => {}
            RunRequest::Verify => {
                if let Some(launcher) = self.usable_launcher()? {
                    self.runner.verify(
                        self.document()?.lesson().clone(),
                        launcher,
                        files::absolute(&self.lesson_path()?),
                    );
                }
            }
            RunRequest::SetUp => {
                self.preferences.kernels.remove(&self.lesson_path()?);
                self.preferences.store();
                self.runner.set_up(self.setup()?);
            }
            RunRequest::Acknowledge => {
                let mut board = self.runner.board();
                board.trouble = None;
                board.setup.take_if(|setup| setup.is_done);
            }
        }
        Ok(())
    }

    /// A cell that is tagged to be skipped runs only when it is asked for alone.
    fn run_cells(&mut self, keys: &[CellKey]) -> Result<()> {
        let lesson = self.document()?.lesson().clone();
        let cells = self.indices(keys)?.into_iter().map(|index| &lesson.cells()[index]);
        let cells = cells.filter(|cell| cell.kind() == CellKind::Code && !cell.source().trim().is_empty());
        let jobs: Vec<Job> = cells
            .filter(|cell| keys.len() == 1 || !marks::is_skipped(cell))
            .map(|cell| Job { cell: cell.key(), code: cell.source().into(), may_raise: marks::may_raise(cell) })
            .collect();
        if !jobs.is_empty() && !self.runner.has_kernel() {
            self.start_kernel()?;
        }
        if self.runner.has_kernel() {
            self.runner.board().queue.extend(jobs);
        }
        Ok(())
    }

    /// Takes in the outputs that have come. All the outputs of one stretch of running are one undo step.
    pub fn poll(&mut self) -> Result<Update> {
        let behind = self.parked.iter_mut().map(|it| (&mut it.document, &it.runner));
        for (document, runner) in self.document.iter_mut().map(|it| (it, &self.runner)).chain(behind) {
            let mut results = std::mem::take(&mut runner.board().results);
            if results.is_empty() {
                continue;
            }
            let mut draft = document.draft();
            for cell in draft.cells.iter_mut().filter(|cell| cell.kind() == CellKind::Code) {
                results.remove(&cell.key()).into_iter().for_each(|fill| *cell = fill(cell));
            }
            document.commit_more("Run", &draft);
        }
        Ok(self.update())
    }

    pub(super) fn run_status(&self) -> RunStatus {
        let board = self.runner.board();
        RunStatus {
            state: board.state,
            kernel: self.kernel_label.clone().filter(|_| board.state != KernelState::Off),
            running: board.running,
            queued: board.queue.iter().map(|job| job.cell).collect(),
            prompt: board.prompt.clone(),
            trouble: board.trouble.clone(),
            verifying: board.verifying,
            setup: board.setup.clone(),
        }
    }

    /// Returns the wait rather than waiting. It gives `None` unless a kernel is running and idle.
    pub fn complete(&self, code: String, cursor: usize) -> impl FnOnce() -> Option<Completions> + use<> {
        let answer = self.runner.complete(code.clone(), code[..byte_offset(&code, cursor)].chars().count());
        move || {
            let found = answer.recv().ok()?;
            Some(Completions {
                matches: found.matches,
                from: utf16_length(&code.chars().take(found.range.start).collect::<String>()),
            })
        }
    }
}
