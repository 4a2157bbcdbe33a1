//! The thread that writes the recovery drafts.

use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use arcwright_workspace::{Error, Result, contain};
use rustc_hash::FxHashMap;

use super::folder::DraftFolder;
use super::{Owner, UnsavedWork, WorkState};

const SHORTEST_REST: Duration = Duration::from_millis(300);
const LONGEST_REST: Duration = Duration::from_secs(3);
const RETRY_AFTER: Duration = Duration::from_secs(5);

pub(super) enum Message {
    Keep(Vec<(WorkState, UnsavedWork)>),
    /// Is answered with whether all is on disk.
    Flush(Sender<bool>),
}

struct Written {
    folder: DraftFolder,
    version: Option<u64>,
}

pub(super) struct Writer {
    folder: PathBuf,
    wanted: Vec<(WorkState, UnsavedWork)>,
    written: FxHashMap<Owner, Written>,
    is_due: bool,
    has_failed: bool,
    rests_until: Instant,
}

impl Writer {
    pub fn new(folder: PathBuf) -> Self {
        Self {
            folder,
            wanted: Vec::new(),
            written: FxHashMap::default(),
            is_due: false,
            has_failed: false,
            rests_until: Instant::now(),
        }
    }

    pub fn serve(mut self, messages: &Receiver<Message>, on_trouble: impl Fn(Option<Error>)) {
        loop {
            let rest = self.rests_until.saturating_duration_since(Instant::now());
            match messages.recv_timeout(if self.is_due { rest } else { Duration::MAX }) {
                Ok(Message::Keep(wanted)) => self.keep(wanted),
                Ok(Message::Flush(answer)) => {
                    self.write_all(&on_trouble);
                    let _ = answer.send(!self.has_failed);
                }
                Err(RecvTimeoutError::Timeout) => self.write_all(&on_trouble),
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }

    fn keep(&mut self, wanted: Vec<(WorkState, UnsavedWork)>) {
        let is_unwanted = |owner: &Owner, _: &mut Written| wanted.iter().all(|(state, _)| state.owner != *owner);
        for (_, written) in self.written.extract_if(is_unwanted) {
            written.folder.remove();
        }
        self.wanted = wanted;
        self.is_due = true;
    }

    fn write_all(&mut self, on_trouble: &impl Fn(Option<Error>)) {
        let began = Instant::now();
        let mut failure = None;
        for (state, work) in &self.wanted {
            if let Err(error) = contain(|| write(&self.folder, &mut self.written, *state, work)).flatten() {
                arcwright_log::failure("write a recovery draft", &error);
                failure = Some(error);
            }
        }
        self.is_due = failure.is_some();
        if self.has_failed != failure.is_some() {
            self.has_failed = failure.is_some();
            on_trouble(failure);
        }
        // A large write earns a longer rest, which leaves the processor and the disk to the author.
        let earned = (4 * began.elapsed()).clamp(SHORTEST_REST, LONGEST_REST);
        self.rests_until = Instant::now() + if self.has_failed { RETRY_AFTER } else { earned };
    }
}

fn write(drafts: &Path, all: &mut FxHashMap<Owner, Written>, state: WorkState, work: &UnsavedWork) -> Result<()> {
    // Writing on in its place would give a draft with no lock, which another window would take for one left behind.
    if let Entry::Occupied(entry) = all.entry(state.owner)
        && !entry.get().folder.is_whole()
    {
        entry.remove().folder.remove();
    }
    let written = match all.entry(state.owner) {
        Entry::Occupied(entry) => entry.into_mut(),
        Entry::Vacant(entry) => entry.insert(Written { folder: DraftFolder::create(drafts)?, version: None }),
    };
    if written.version != Some(state.version) {
        written.folder.write(work)?;
        written.version = Some(state.version);
    }
    Ok(())
}
