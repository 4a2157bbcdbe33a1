//! A lesson's kernel, its Verify and the set-up of its environment. Each runs on a thread of its own.

mod session;
mod state;

use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};

use arcwright_kernel::verify::CellVerdict;
use arcwright_kernel::{Completions, KernelError, Launcher, Setup};
use arcwright_lesson::Lesson;
use arcwright_notebook::CellKey;
use arcwright_workspace::scaffold::{self, TriedImport};
use arcwright_workspace::{files, run};
use serde::Serialize;
use ts_rs::TS;

use self::session::Session;
pub(crate) use self::state::QueuedCell;
use self::state::{
    CompletionRequest, KernelState, NewOutputs, Prompt, RunState, SetupProgress, SharedRunState, Trouble,
};
use crate::backend::Wake;

const SETUP_LINES: usize = 200;

#[derive(Debug, Default, Serialize, TS)]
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

/// Dropping it ends all that it runs.
pub(crate) struct Runner {
    shared: SharedRunState,
}

impl Drop for Runner {
    fn drop(&mut self) {
        self.shut_down();
        self.shared.lock().wants_stop = true;
    }
}

impl Runner {
    pub fn new(wake: Wake) -> Self {
        Self { shared: SharedRunState::new(wake) }
    }

    pub fn status(&self) -> RunStatus {
        let state = self.shared.lock();
        RunStatus {
            state: state.kernel,
            kernel: if state.kernel == KernelState::Off { None } else { state.kernel_label.clone() },
            running: state.running,
            queued: state.queue.iter().map(|cell| cell.key).collect(),
            prompt: state.prompt.clone(),
            trouble: state.trouble.clone(),
            verifying: state.verifying,
            setup: state.setup.clone(),
        }
    }

    pub fn has_kernel(&self) -> bool {
        !matches!(self.shared.lock().kernel, KernelState::Off | KernelState::Dead)
    }

    pub fn is_verifying(&self) -> bool {
        self.shared.lock().verifying.is_some()
    }

    pub fn verdicts(&self) -> Option<Vec<CellVerdict>> {
        self.shared.lock().verdicts.clone()
    }

    pub fn toolkit_import(&self) -> Option<TriedImport> {
        self.shared.lock().toolkit_import.clone()
    }

    pub fn take_outputs(&self) -> NewOutputs {
        std::mem::take(&mut self.shared.lock().outputs)
    }

    pub fn report(&self, error: KernelError) {
        self.shared.lock().trouble = Some(error.into());
    }

    /// The author has seen the trouble, or the end of the set-up.
    pub fn acknowledge(&self) {
        let mut state = self.shared.lock();
        state.trouble = None;
        state.setup.take_if(|setup| setup.is_done);
    }

    /// Ends the kernel that there is, and starts another.
    pub fn start(&self, launcher: Launcher, folder: PathBuf) {
        self.shut_down();
        let mut state = self.shared.lock();
        state.kernel = KernelState::Starting;
        state.kernel_label = Some(launcher.label.clone());
        let generation = state.generation;
        let abandon = move |state: &mut RunState| {
            if state.generation == generation {
                state.end_kernel(KernelState::Dead);
            }
        };
        self.shared.spawn(move |shared| Session::new(shared.clone(), generation).serve(&launcher, &folder), abandon);
    }

    pub fn shut_down(&self) {
        let mut state = self.shared.lock();
        state.generation += 1;
        state.end_kernel(KernelState::Off);
    }

    /// Without a kernel they are dropped.
    pub fn enqueue(&self, cells: Vec<QueuedCell>) {
        if self.has_kernel() {
            self.shared.lock().queue.extend(cells);
        }
    }

    /// Also stops Verify and the set-up.
    pub fn interrupt(&self) {
        let mut state = self.shared.lock();
        state.queue.clear();
        state.wants_interrupt = true;
        state.wants_stop = true;
    }

    pub fn answer_prompt(&self, text: String) {
        let mut state = self.shared.lock();
        if state.prompt.take().is_some() {
            state.answer = Some(text);
        }
    }

    /// The answer comes only from a kernel that is running and has nothing else to do.
    pub fn complete(&self, code: String, cursor: usize) -> mpsc::Receiver<Completions> {
        let (answer, receiver) = mpsc::channel();
        let mut state = self.shared.lock();
        state.completion = (state.kernel == KernelState::Idle).then_some(CompletionRequest { code, cursor, answer });
        receiver
    }

    pub fn verify(&self, lesson: Arc<Lesson>, launcher: Launcher, path: PathBuf) {
        self.shared.announce(|state| {
            state.verifying = Some((0, 0));
            state.wants_stop = false;
        });
        self.shared.spawn(move |shared| verify(shared, &lesson, &launcher, &path), |state| state.verifying = None);
    }

    pub fn set_up(&self, setup: Setup) {
        self.shared.announce(|state| {
            state.setup = Some(SetupProgress::default());
            state.wants_stop = false;
        });
        self.shared.spawn(move |shared| set_up(shared, setup), |state| state.setup = None);
    }
}

fn verify(shared: &SharedRunState, lesson: &Lesson, launcher: &Launcher, path: &Path) {
    let is_stopped = || shared.lock().wants_stop;
    let mut on_progress = |done, total| shared.announce(|state| state.verifying = Some((done, total)));
    let result = run::on_fresh_kernel(lesson, launcher, files::folder_of(path), None, &is_stopped, &mut on_progress);
    let import = if result.is_ok() { scaffold::try_import(path, launcher, &is_stopped) } else { None };
    shared.announce(|state| {
        state.verifying = None;
        state.toolkit_import = import;
        match result {
            Ok(verification) => state.verdicts = Some(verification.cells),
            Err(KernelError::Stopped) => {}
            Err(error) => state.trouble = Some(error.into()),
        }
    });
}

fn set_up(shared: &SharedRunState, setup: Setup) {
    let for_log = shared.clone();
    let on_line = move |line: &str| {
        for_log.announce(|state| {
            let log = &mut state.setup.get_or_insert_default().log;
            log.push(line.into());
            log.drain(..log.len().saturating_sub(SETUP_LINES));
        });
    };
    let failure = setup.run(on_line, &|| shared.lock().wants_stop).err();
    shared.announce(|state| {
        if let Some(progress) = &mut state.setup {
            progress.is_done = true;
            progress.failure = failure;
        }
    });
}
