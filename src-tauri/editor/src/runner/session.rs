//! The life of one kernel.

use std::path::Path;
use std::time::{Duration, Instant};

use arcwright_kernel::{Ending, Execution, Kernel, Launcher, Order, Transcript, Watcher};

use super::state::{KernelState, NewOutputs, Prompt, QueuedCell, RunState, SharedRunState, Trouble};

/// How often a flood of output reaches the page.
const BATCH: Duration = Duration::from_millis(100);
const IDLE_TICK: Duration = Duration::from_millis(15);

pub(super) struct Session {
    shared: SharedRunState,
    generation: u32,
    last_batch: Instant,
}

impl Session {
    pub fn new(shared: SharedRunState, generation: u32) -> Self {
        Self { shared, generation, last_batch: Instant::now() }
    }

    pub fn serve(mut self, launcher: &Launcher, folder: &Path) {
        let mut kernel = match Kernel::start(launcher, folder, &|| self.is_over()) {
            Ok(kernel) => kernel,
            Err(error) => {
                arcwright_log::failure("start a kernel", &error);
                return self.fail(KernelState::Off, error.into());
            }
        };
        self.announce(|state| state.kernel = KernelState::Idle);
        let mut transcript = Transcript::default();
        while !self.is_over() {
            let death = match self.next_cell() {
                Some(cell) => self.run(&mut kernel, &cell, &mut transcript),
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

    fn is_over(&self) -> bool {
        self.shared.lock().generation != self.generation
    }

    /// A session that has been replaced has nothing more to say.
    fn announce(&self, change: impl FnOnce(&mut RunState)) {
        self.shared.announce(|state| {
            if state.generation == self.generation {
                change(state);
            }
        });
    }

    fn fail(&self, kernel: KernelState, trouble: Trouble) {
        self.announce(|state| {
            state.end_kernel(kernel);
            state.trouble = Some(trouble);
        });
    }

    fn next_cell(&self) -> Option<QueuedCell> {
        let mut state = self.shared.lock();
        if state.generation != self.generation {
            return None;
        }
        let cell = state.queue.pop_front()?;
        state.kernel = KernelState::Busy;
        state.running = Some(cell.key);
        state.wants_interrupt = false;
        Some(cell)
    }

    /// Returns how the kernel died, if it did.
    fn run(&mut self, kernel: &mut Kernel, cell: &QueuedCell, transcript: &mut Transcript) -> Option<String> {
        // Quick cells go straight from their old outputs to their new ones, with no empty flash between.
        self.last_batch = Instant::now();
        let execution = Execution { code: &cell.code, cell: Some(cell.key), timeout: None, allows_input: true };
        let ending = kernel.execute(&execution, transcript, self);
        self.publish(transcript);
        self.announce(|state| {
            if ending != Ending::Finished && !cell.may_raise {
                state.queue.clear();
            }
            state.running = None;
            state.prompt = None;
            state.kernel = if state.queue.is_empty() { KernelState::Idle } else { KernelState::Busy };
        });
        if let Ending::Died(how) = ending { Some(how) } else { None }
    }

    /// Returns how the kernel died, if it did.
    fn idle(&mut self, kernel: &mut Kernel, transcript: &mut Transcript) -> Option<String> {
        let completion = self.shared.lock().completion.take();
        let is_shown_as_busy = self.shared.lock().kernel == KernelState::Busy;
        if is_shown_as_busy {
            self.announce(|state| state.kernel = KernelState::Idle);
        }
        match completion {
            Some(request) => drop(request.answer.send(kernel.complete(&request.code, request.cursor, transcript))),
            None => std::thread::sleep(IDLE_TICK),
        }
        kernel.listen(transcript);
        self.publish_if_due(transcript);
        kernel.death()
    }

    fn publish_if_due(&mut self, transcript: &mut Transcript) {
        if self.last_batch.elapsed() > BATCH {
            self.publish(transcript);
        }
    }

    fn publish(&mut self, transcript: &mut Transcript) {
        let mut outputs = NewOutputs::default();
        for cell in transcript.take_changed() {
            if let Some(with_outputs) = transcript.results(cell) {
                outputs.insert(cell, Box::new(with_outputs));
            }
        }
        if !outputs.is_empty() {
            self.announce(|state| state.outputs.extend(outputs));
        }
        self.last_batch = Instant::now();
    }
}

impl Watcher for Session {
    fn look(&mut self, transcript: &mut Transcript) -> Order {
        self.publish_if_due(transcript);
        let mut state = self.shared.lock();
        if state.generation != self.generation {
            return Order::Abandon;
        }
        if std::mem::take(&mut state.wants_interrupt) {
            return Order::Interrupt;
        }
        state.answer.take().map_or(Order::Continue, Order::Answer)
    }

    fn is_asked(&mut self, prompt: &str, is_password: bool) {
        self.announce(|state| state.prompt = Some(Prompt { text: prompt.into(), is_password }));
    }
}
