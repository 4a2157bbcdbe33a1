//! The threads that run a lesson's code. They and the editor meet at a [`Board`], and nowhere else.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, mpsc};
use std::time::{Duration, Instant};

use arcwright_kernel::verify::CellVerdict;
use arcwright_kernel::{
    Completions, Ending, Execution, Kernel, KernelError, Launcher, Order, Setup, Transcript, Watcher,
};
use arcwright_lesson::Lesson;
use arcwright_notebook::{Cell, CellKey};
use arcwright_workspace::scaffold::{self, TriedImport};
use arcwright_workspace::{files, run};
use rustc_hash::FxHashMap;
use serde::Serialize;
use ts_rs::TS;

use super::Wake;

/// How often a flood of output reaches the page.
const BATCH: Duration = Duration::from_millis(100);
const IDLE_TICK: Duration = Duration::from_millis(15);
const SETUP_LINES: usize = 200;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum KernelState {
    #[default]
    Off,
    Starting,
    Idle,
    Busy,
    Dead,
}

#[derive(Clone, Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Prompt {
    pub text: String,
    pub is_password: bool,
}

#[derive(Clone, Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Trouble {
    pub title: &'static str,
    pub message: String,
    /// A `.venv` with ipykernel would mend it.
    pub needs_setup: bool,
}

#[derive(Clone, Debug, Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct SetupProgress {
    pub log: Vec<String>,
    pub is_done: bool,
    pub failure: Option<String>,
}

type Fill = Box<dyn FnOnce(&Cell) -> Cell + Send>;

pub(super) struct Job {
    pub cell: CellKey,
    pub code: String,
    /// The cells after it run even if it raises.
    pub may_raise: bool,
}

#[derive(Default)]
pub(super) struct Board {
    pub state: KernelState,
    pub queue: VecDeque<Job>,
    pub running: Option<CellKey>,
    pub prompt: Option<Prompt>,
    pub answer: Option<String>,
    pub wants_interrupt: bool,
    /// What gives each cell its new outputs.
    pub results: FxHashMap<CellKey, Fill>,
    pub trouble: Option<Trouble>,
    /// Cells done, and of how many.
    pub verifying: Option<(usize, usize)>,
    pub verdicts: Option<Vec<CellVerdict>>,
    /// Of the toolkit, at the end of Verify.
    pub import: Option<TriedImport>,
    pub setup: Option<SetupProgress>,
    /// Asks Verify and the set-up to stop.
    pub wants_stop: bool,
    completion: Option<(String, usize, mpsc::Sender<Completions>)>,
    /// A kernel's thread goes on while this is the number that it was started with.
    generation: u32,
}

impl From<KernelError> for Trouble {
    fn from(error: KernelError) -> Self {
        let needs_setup = matches!(&error, KernelError::NoIpykernel { .. })
            || matches!(&error, KernelError::NoneFor(it) if it == "python");
        Self { title: "No kernel could be started", message: error.to_string(), needs_setup }
    }
}

/// Dropping it ends all that it runs.
pub(super) struct Runner(Shared);

#[derive(Clone)]
struct Shared {
    board: Arc<Mutex<Board>>,
    wake: Wake,
}

impl Shared {
    fn board(&self) -> MutexGuard<'_, Board> {
        arcwright_workspace::lock(&self.board)
    }

    fn tell(&self, change: impl FnOnce(&mut Board)) {
        change(&mut self.board());
        (self.wake)();
    }

    /// If the work panics, the author is told, and `abandon` clears what would else look busy for ever.
    fn spawn(&self, work: impl FnOnce() + Send + 'static, abandon: impl FnOnce(&mut Board) + Send + 'static) {
        let shared = self.clone();
        std::thread::spawn(move || {
            if let Err(error) = arcwright_workspace::contain(work) {
                shared.tell(|board| {
                    abandon(board);
                    board.trouble =
                        Some(Trouble { title: "The run was stopped", message: error.to_string(), needs_setup: false });
                });
            }
        });
    }
}

impl Drop for Runner {
    fn drop(&mut self) {
        self.shut_down();
        self.board().wants_stop = true;
    }
}

impl Runner {
    pub fn new(wake: Wake) -> Self {
        Self(Shared { board: Arc::default(), wake })
    }

    pub fn board(&self) -> MutexGuard<'_, Board> {
        self.0.board()
    }

    pub fn has_kernel(&self) -> bool {
        !matches!(self.board().state, KernelState::Off | KernelState::Dead)
    }

    /// Ends the kernel that there is, and starts another.
    pub fn start(&self, launcher: Launcher, folder: PathBuf) {
        self.shut_down();
        let mut board = self.board();
        board.state = KernelState::Starting;
        let mut session = Session { shared: self.0.clone(), generation: board.generation, last_batch: Instant::now() };
        let generation = board.generation;
        let abandon = move |board: &mut Board| {
            if board.generation == generation {
                board.end(KernelState::Dead);
            }
        };
        self.0.spawn(move || session.serve(&launcher, &folder), abandon);
    }

    pub fn shut_down(&self) {
        let mut board = self.board();
        board.generation += 1;
        board.end(KernelState::Off);
    }

    /// The answer comes only from a kernel that is running and has nothing else to do.
    pub fn complete(&self, code: String, cursor: usize) -> mpsc::Receiver<Completions> {
        let ((sender, receiver), mut board) = (mpsc::channel(), self.board());
        board.completion = (board.state == KernelState::Idle).then_some((code, cursor, sender));
        receiver
    }

    pub fn verify(&self, lesson: Arc<Lesson>, launcher: Launcher, path: PathBuf) {
        let shared = self.0.clone();
        shared.tell(|board| (board.verifying, board.wants_stop) = (Some((0, 0)), false));
        let work = move || {
            let mut on_progress = |done, total| shared.tell(|board| board.verifying = Some((done, total)));
            let (folder, is_stopped) = (files::folder_of(&path), &|| shared.board().wants_stop);
            let result = run::on_fresh_kernel(&lesson, &launcher, folder, None, is_stopped, &mut on_progress);
            let import = result.as_ref().ok().and_then(|_| scaffold::try_import(&path, &launcher, is_stopped));
            shared.tell(|board| {
                (board.verifying, board.import) = (None, import);
                match result {
                    Ok(verification) => board.verdicts = Some(verification.cells),
                    Err(KernelError::Stopped) => {}
                    Err(error) => board.trouble = Some(error.into()),
                }
            });
        };
        self.0.spawn(work, |board| board.verifying = None);
    }

    pub fn set_up(&self, setup: Setup) {
        let (shared, writer) = (self.0.clone(), self.0.clone());
        shared.tell(|board| (board.setup, board.wants_stop) = (Some(SetupProgress::default()), false));
        let on_line = move |line: &str| {
            writer.tell(|board| {
                let log = &mut board.setup.get_or_insert_default().log;
                log.push(line.into());
                log.drain(..log.len().saturating_sub(SETUP_LINES));
            });
        };
        let work = move || {
            let failure = setup.run(on_line, &|| shared.board().wants_stop).err();
            shared.tell(|board| {
                board.setup = board.setup.take().map(|it| SetupProgress { is_done: true, failure, ..it })
            });
        };
        self.0.spawn(work, |board| board.setup = None);
    }
}

impl Board {
    fn end(&mut self, state: KernelState) {
        self.queue.clear();
        (self.state, self.running, self.prompt, self.answer, self.completion) = (state, None, None, None, None);
        self.wants_interrupt = false;
    }
}

/// The life of one kernel.
struct Session {
    shared: Shared,
    generation: u32,
    last_batch: Instant,
}

impl Session {
    fn is_over(&self) -> bool {
        self.shared.board().generation != self.generation
    }

    /// A session that has been replaced has nothing more to say.
    fn tell(&self, change: impl FnOnce(&mut Board)) {
        self.shared.tell(|board| {
            if board.generation == self.generation {
                change(board);
            }
        });
    }

    fn serve(&mut self, launcher: &Launcher, folder: &Path) {
        let mut kernel = match Kernel::start(launcher, folder, &|| self.is_over()) {
            Ok(kernel) => kernel,
            Err(error) => return self.fail(KernelState::Off, error.into()),
        };
        self.tell(|board| board.state = KernelState::Idle);
        let mut transcript = Transcript::default();
        while !self.is_over() {
            let death = match self.next_job() {
                Some(job) => self.run(&mut kernel, &job, &mut transcript),
                None => self.idle(&mut kernel, &mut transcript),
            };
            if let Some(how) = death {
                let message =
                    format!("Its process ended ({how}), and its variables are gone. Running a cell starts a new one.");
                return self.fail(KernelState::Dead, Trouble { title: "The kernel died", message, needs_setup: false });
            }
        }
        kernel.shut_down();
    }

    fn fail(&self, state: KernelState, trouble: Trouble) {
        self.tell(|board| {
            board.end(state);
            board.trouble = Some(trouble);
        });
    }

    fn next_job(&self) -> Option<Job> {
        let mut board = self.shared.board();
        let is_current = board.generation == self.generation;
        let job = board.queue.pop_front_if(|_| is_current)?;
        (board.state, board.running, board.wants_interrupt) = (KernelState::Busy, Some(job.cell), false);
        Some(job)
    }

    /// Returns how the kernel died, if it did.
    fn run(&mut self, kernel: &mut Kernel, job: &Job, transcript: &mut Transcript) -> Option<String> {
        // Quick cells go straight from their old outputs to their new ones, with no empty flash between.
        self.last_batch = Instant::now();
        let ending = kernel.execute(
            &Execution { code: &job.code, cell: Some(job.cell), timeout: None, allows_input: true },
            transcript,
            self,
        );
        self.publish(transcript);
        self.tell(|board| {
            if ending != Ending::Finished && !job.may_raise {
                board.queue.clear();
            }
            (board.running, board.prompt) = (None, None);
            board.state = if board.queue.is_empty() { KernelState::Idle } else { KernelState::Busy };
        });
        if let Ending::Died(how) = ending { Some(how) } else { None }
    }

    fn idle(&mut self, kernel: &mut Kernel, transcript: &mut Transcript) -> Option<String> {
        let (completion, is_busy) = {
            let mut board = self.shared.board();
            (board.completion.take(), board.state == KernelState::Busy)
        };
        if is_busy {
            self.tell(|board| board.state = KernelState::Idle);
        }
        match completion {
            Some((code, cursor, reply)) => drop(reply.send(kernel.complete(&code, cursor, transcript))),
            None => std::thread::sleep(IDLE_TICK),
        }
        kernel.listen(transcript);
        if self.last_batch.elapsed() > BATCH {
            self.publish(transcript);
        }
        kernel.death()
    }

    fn publish(&mut self, transcript: &mut Transcript) {
        let changed = transcript.take_changed();
        let results: Vec<_> = changed.into_iter().filter_map(|cell| Some((cell, transcript.results(cell)?))).collect();
        if !results.is_empty() {
            self.tell(|board| {
                board.results.extend(results.into_iter().map(|(cell, fill)| (cell, Box::new(fill) as _)))
            });
        }
        self.last_batch = Instant::now();
    }
}

impl Watcher for Session {
    fn look(&mut self, transcript: &mut Transcript) -> Order {
        if self.last_batch.elapsed() > BATCH {
            self.publish(transcript);
        }
        let mut board = self.shared.board();
        if board.generation != self.generation {
            Order::Abandon
        } else if std::mem::take(&mut board.wants_interrupt) {
            Order::Interrupt
        } else {
            board.answer.take().map_or(Order::Continue, Order::Answer)
        }
    }

    fn is_asked(&mut self, prompt: &str, is_password: bool) {
        self.tell(|board| board.prompt = Some(Prompt { text: prompt.into(), is_password }));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_thread_that_panics_with_the_board_in_hand_is_reported_and_the_board_stays_usable() {
        let (sender, woken) = mpsc::channel();
        let runner = Runner::new(Arc::new(move || _ = sender.send(())));
        runner.board().verifying = Some((0, 1));
        let shared = runner.0.clone();
        runner.0.spawn(move || shared.tell(|_| panic!("a bug")), |board| board.verifying = None);
        woken.recv().unwrap();
        let board = runner.board();
        assert!(board.trouble.as_ref().unwrap().message.ends_with("your edits are still here (a bug)"));
        assert_eq!(board.verifying, None);
    }
}
