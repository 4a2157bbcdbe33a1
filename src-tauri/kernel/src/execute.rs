//! Running one piece of code, and asking for completions.

use std::time::{Duration, Instant};

use arcwright_notebook::CellKey;
use jupyter_protocol::{CompleteRequest, ExecuteRequest, InputReply};

use crate::Transcript;
use crate::client::{Channel, Kernel, TICK};

/// After the reply, how long a silence means that the closing "idle" was lost in a flood of output.
const LONGEST_SILENCE: Duration = Duration::from_secs(4);
/// How long code that ran out of time has to heed the interrupt.
const GRACE: Duration = Duration::from_secs(3);
const TIME_TO_COMPLETE: Duration = Duration::from_secs(5);

pub struct Execution<'a> {
    pub code: &'a str,
    /// The cell that gets the outputs. With `None` they are dropped, and the code leaves no trace in the history.
    pub cell: Option<CellKey>,
    pub timeout: Option<Duration>,
    /// If not, `input()` raises.
    pub allows_input: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    Finished,
    Raised {
        name: String,
        message: String,
    },
    /// If it did not heed the interrupt, the kernel is of no more use.
    TimedOut {
        is_heeded: bool,
    },
    /// With how its process ended, or why it was given up. The kernel is of no more use.
    Died(String),
}

/// What the watcher wants done.
pub enum Order {
    Continue,
    Interrupt,
    Answer(String),
    /// Stop waiting, since the kernel is about to be ended.
    Abandon,
}

/// Looks on while code runs.
pub trait Watcher {
    /// Called every few milliseconds.
    fn look(&mut self, transcript: &mut Transcript) -> Order;

    fn is_asked(&mut self, _prompt: &str, _is_password: bool) {}
}

#[derive(Debug, Default)]
pub struct Completions {
    pub matches: Vec<String>,
    /// What they replace, in characters.
    pub range: std::ops::Range<usize>,
}

impl Kernel {
    pub fn execute(
        &mut self,
        execution: &Execution,
        transcript: &mut Transcript,
        watcher: &mut impl Watcher,
    ) -> Ending {
        let request = ExecuteRequest {
            code: execution.code.into(),
            silent: execution.cell.is_none(),
            store_history: execution.cell.is_some(),
            user_expressions: None,
            allow_stdin: execution.allows_input,
            // Cells are sent one at a time, and it is for the caller to say whether the next one follows an error.
            stop_on_error: false,
        };
        let id = self.send(Channel::Shell, request);
        execution.cell.into_iter().for_each(|cell| transcript.begin(cell, &id));
        let (started, mut last_heard) = (Instant::now(), Instant::now());
        let (mut ending, mut is_idle, mut has_begun, mut wants_interrupt, mut timed_out) =
            (None, false, false, false, false);
        loop {
            let message = self.receive(TICK);
            if let Some(message) = &message {
                last_heard = Instant::now();
                let text = |key: &str| message.content[key].as_str().unwrap_or_default().to_owned();
                match (message.parent == id).then_some(message.kind.as_str()) {
                    Some("status") => (is_idle, has_begun) = (text("execution_state") == "idle", true),
                    Some("input_request") => watcher.is_asked(&text("prompt"), message.content["password"] == true),
                    Some("execute_reply") if text("status") == "ok" => ending = Some(Ending::Finished),
                    Some("execute_reply") => {
                        ending = Some(Ending::Raised { name: text("ename"), message: text("evalue") })
                    }
                    _ => {}
                }
                transcript.take(message);
            } else if let Some(status) = self.death() {
                return Ending::Died(status);
            }
            if let Some(ending) = ending.take_if(|_| is_idle || last_heard.elapsed() > LONGEST_SILENCE) {
                return if timed_out { Ending::TimedOut { is_heeded: true } } else { ending };
            }

            match watcher.look(transcript) {
                Order::Continue => {}
                Order::Interrupt => wants_interrupt = true,
                Order::Answer(value) => drop(self.send(Channel::Stdin, InputReply { value, ..InputReply::default() })),
                Order::Abandon => return Ending::Died("it was stopped".into()),
            }
            match execution.timeout.and_then(|limit| started.elapsed().checked_sub(limit)).filter(|_| ending.is_none())
            {
                Some(overdue) if overdue > GRACE => return Ending::TimedOut { is_heeded: false },
                Some(_) if !timed_out => (timed_out, wants_interrupt) = (true, true),
                _ => {}
            }
            // A kernel ignores an interrupt that comes before it has started on the code.
            if wants_interrupt && has_begun && started.elapsed() > 5 * TICK {
                self.interrupt();
                wants_interrupt = false;
            }
        }
    }

    /// Takes in what threads and timers put out while no cell runs.
    pub fn listen(&mut self, transcript: &mut Transcript) {
        for message in std::iter::from_fn(|| self.receive(Duration::ZERO)).take(1024) {
            transcript.take(&message);
        }
    }

    /// `cursor` counts characters.
    pub fn complete(&mut self, code: &str, cursor: usize, transcript: &mut Transcript) -> Completions {
        let (id, since) =
            (self.send(Channel::Shell, CompleteRequest { code: code.into(), cursor_pos: cursor }), Instant::now());
        while since.elapsed() < TIME_TO_COMPLETE {
            let Some(message) = self.receive(TICK) else { continue };
            if message.kind == "complete_reply" && message.parent == id {
                let offset = |key: &str| message.content[key].as_u64().map_or(cursor, |offset| offset as usize);
                let matches = message.content["matches"]
                    .as_array()
                    .into_iter()
                    .flatten()
                    .filter_map(|it| it.as_str().map(String::from));
                return Completions { matches: matches.collect(), range: offset("cursor_start")..offset("cursor_end") };
            }
            transcript.take(&message);
        }
        Completions::default()
    }
}
