//! Where a lesson's running stands. The threads that run its code and the editor meet here, and nowhere else.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, mpsc};

use arcwright_kernel::verify::CellVerdict;
use arcwright_kernel::{Completions, KernelError};
use arcwright_notebook::{Cell, CellKey};
use arcwright_workspace::scaffold::TriedImport;
use arcwright_workspace::{contain, lock};
use rustc_hash::FxHashMap;
use serde::Serialize;
use ts_rs::TS;

use crate::backend::Wake;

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

impl From<KernelError> for Trouble {
    fn from(error: KernelError) -> Self {
        let needs_setup = match &error {
            KernelError::NoIpykernel { .. } => true,
            KernelError::NoneFor(language) => language == "python",
            _ => false,
        };
        Self { title: "No kernel could be started", message: error.to_string(), needs_setup }
    }
}

#[derive(Clone, Debug, Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct SetupProgress {
    pub log: Vec<String>,
    pub is_done: bool,
    pub failure: Option<String>,
}

/// By cell, what gives it its new outputs.
pub(crate) type NewOutputs = FxHashMap<CellKey, Box<dyn FnOnce(&Cell) -> Cell + Send>>;

pub(crate) struct QueuedCell {
    pub key: CellKey,
    pub code: String,
    /// The cells after it run even if it raises.
    pub may_raise: bool,
}

pub(super) struct CompletionRequest {
    pub code: String,
    pub cursor: usize,
    pub answer: mpsc::Sender<Completions>,
}

#[derive(Default)]
pub(super) struct RunState {
    pub kernel: KernelState,
    /// Of the kernel that was last started.
    pub kernel_label: Option<String>,
    /// A kernel's thread goes on while this is the number that it was started with.
    pub generation: u32,
    pub queue: VecDeque<QueuedCell>,
    pub running: Option<CellKey>,
    pub prompt: Option<Prompt>,
    pub answer: Option<String>,
    pub completion: Option<CompletionRequest>,
    pub wants_interrupt: bool,
    pub outputs: NewOutputs,
    pub trouble: Option<Trouble>,
    /// Cells done, and of how many.
    pub verifying: Option<(usize, usize)>,
    pub verdicts: Option<Vec<CellVerdict>>,
    /// Is tried at the end of Verify.
    pub toolkit_import: Option<TriedImport>,
    pub setup: Option<SetupProgress>,
    /// Asks Verify and the set-up to stop.
    pub wants_stop: bool,
}

impl RunState {
    pub fn end_kernel(&mut self, state: KernelState) {
        self.kernel = state;
        self.queue.clear();
        self.running = None;
        self.prompt = None;
        self.answer = None;
        self.completion = None;
        self.wants_interrupt = false;
    }
}

#[derive(Clone)]
pub(super) struct SharedRunState {
    state: Arc<Mutex<RunState>>,
    wake: Wake,
}

impl SharedRunState {
    pub fn new(wake: Wake) -> Self {
        Self { state: Arc::default(), wake }
    }

    pub fn lock(&self) -> MutexGuard<'_, RunState> {
        lock(&self.state)
    }

    /// Makes a change that the page should hear of.
    pub fn announce(&self, change: impl FnOnce(&mut RunState)) {
        change(&mut self.lock());
        (self.wake)();
    }

    /// If the work panics, the author is told, and `abandon` clears what would else look busy for ever.
    pub fn spawn(
        &self,
        work: impl FnOnce(&Self) + Send + 'static,
        abandon: impl FnOnce(&mut RunState) + Send + 'static,
    ) {
        let shared = self.clone();
        std::thread::spawn(move || {
            if let Err(error) = contain(|| work(&shared)) {
                let trouble = Trouble { title: "The run was stopped", message: error.to_string(), needs_setup: false };
                shared.announce(|state| {
                    abandon(state);
                    state.trouble = Some(trouble);
                });
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_thread_that_panics_with_the_state_in_hand_is_reported_and_the_state_stays_usable() {
        let (sender, woken) = mpsc::channel();
        let shared = SharedRunState::new(Arc::new(move || _ = sender.send(())));
        shared.lock().verifying = Some((0, 1));
        shared.spawn(|shared| shared.announce(|_| panic!("a bug")), |state| state.verifying = None);
        woken.recv().unwrap();
        let state = shared.lock();
        assert!(state.trouble.as_ref().unwrap().message.ends_with("your edits are still here (a bug)"));
        assert_eq!(state.verifying, None);
    }
}
