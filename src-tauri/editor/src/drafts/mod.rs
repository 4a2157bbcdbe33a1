//! Recovery drafts: unsaved edits, kept on disk by a thread of their own so that typing never waits for them.

mod stored;

use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use arcwright_notebook::Notebook;
use arcwright_workspace::planning::PlanDraft;
use arcwright_workspace::{Error, Result, contain};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

pub(crate) use self::stored::{Contents, Stored};

const SHORTEST_REST: Duration = Duration::from_millis(300);
const LONGEST_REST: Duration = Duration::from_secs(3);
const RETRY_AFTER: Duration = Duration::from_secs(5);

pub(crate) enum Edits {
    Lesson(Origin, Notebook),
    Plan(Box<PlanDraft>),
}

#[derive(Default, Clone, Serialize, Deserialize)]
pub(crate) struct Origin {
    /// `None` for a lesson that was never saved.
    pub path: Option<PathBuf>,
    /// Of the file that the edits were made to.
    pub fingerprint: Option<u64>,
    pub course: Option<PathBuf>,
}

/// Names one open lesson or plan, and one state of it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Mark {
    pub owner: u32,
    pub state: u64,
}

enum Message {
    Keep(Vec<(Mark, Edits)>),
    /// Is answered with whether all is on disk.
    Flush(Sender<bool>),
}

pub(crate) struct Drafts {
    sender: Sender<Message>,
    sent: Vec<Mark>,
}

impl Drafts {
    /// `on_trouble` hears when drafts begin to fail, and `None` when all are on disk again.
    pub fn new(folder: PathBuf, on_trouble: impl Fn(Option<Error>) + Send + 'static) -> Self {
        let (sender, receiver) = mpsc::channel();
        std::thread::spawn(move || serve(&folder, &receiver, on_trouble));
        Self { sender, sent: Vec::new() }
    }

    /// From now on these have drafts, and nothing else has. `edits` gives them in the order of the marks.
    pub fn keep(&mut self, marks: Vec<Mark>, edits: impl FnOnce() -> Vec<Edits>) {
        if marks != self.sent {
            let _ = self.sender.send(Message::Keep(marks.iter().copied().zip(edits()).collect()));
            self.sent = marks;
        }
    }

    /// Waits for the disk, and says whether every draft is on it.
    pub fn flush(&self) -> bool {
        let (sender, receiver) = mpsc::channel();
        self.sender.send(Message::Flush(sender)).is_ok() && receiver.recv().unwrap_or(false)
    }
}

/// By owner, with the state that was last written.
type Written = FxHashMap<u32, (Stored, Option<u64>)>;

fn serve(folder: &Path, messages: &Receiver<Message>, on_trouble: impl Fn(Option<Error>)) {
    let (mut wanted, mut written) = (Vec::<(Mark, Edits)>::new(), Written::default());
    let (mut rests_until, mut is_due, mut has_failed) = (Instant::now(), false, false);
    loop {
        let wait = if is_due { rests_until.saturating_duration_since(Instant::now()) } else { Duration::MAX };
        let waiting = match messages.recv_timeout(wait) {
            Ok(Message::Keep(all)) => {
                (wanted, is_due) = (all, true);
                let gone = written.extract_if(|owner, _| wanted.iter().all(|(mark, _)| mark.owner != *owner));
                gone.for_each(|(_, (stored, _))| stored.remove());
                continue;
            }
            Ok(Message::Flush(reply)) => Some(reply),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => return,
        };
        let began = Instant::now();
        let each = wanted.iter().map(|(mark, edits)| contain(|| write(folder, &mut written, *mark, edits)));
        let failure = each.filter_map(|result| result.flatten().err()).last();
        is_due = failure.is_some();
        if is_due != has_failed {
            on_trouble(failure);
        }
        has_failed = is_due;
        // A large write earns a longer rest, which leaves the processor and the disk to the author.
        let rest = if has_failed { RETRY_AFTER } else { (4 * began.elapsed()).clamp(SHORTEST_REST, LONGEST_REST) };
        rests_until = Instant::now() + rest;
        let _ = waiting.map(|reply| reply.send(!has_failed));
    }
}

fn write(folder: &Path, written: &mut Written, mark: Mark, edits: &Edits) -> Result<()> {
    // Writing on in its place would give a draft with no lock, which another window would take for one left behind.
    written.extract_if(|owner, (it, _)| *owner == mark.owner && !it.is_whole()).for_each(|(_, (it, _))| it.remove());
    let (stored, state) = match written.entry(mark.owner) {
        Entry::Occupied(entry) => entry.into_mut(),
        Entry::Vacant(entry) => entry.insert((Stored::create(folder)?, None)),
    };
    if *state != Some(mark.state) {
        stored.write(edits)?;
        *state = Some(mark.state);
    }
    Ok(())
}
