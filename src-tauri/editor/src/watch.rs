//! Noticing what other programs do to the open files. An event only says where to look; the content decides.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use arcwright_log::OrLog;
use arcwright_notebook::Notebook;
use arcwright_workspace::{Error, containment, files};
use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};

/// A program that writes in place is given this long to go on.
const QUIET: Duration = Duration::from_millis(150);
const LONGEST_WAIT: Duration = Duration::from_secs(2);
/// Between looks, where the system will not watch for us.
const UNWATCHED_PAUSE: Duration = Duration::from_secs(5);

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct WatchedFile {
    pub path: PathBuf,
    /// The fingerprint of the content that the editor knows.
    pub known: Option<u64>,
}

/// How a notebook's file stands against what the editor knows of it.
pub(crate) enum FileState {
    Same,
    Deleted,
    Changed { notebook: Notebook, fingerprint: u64 },
    Unreadable { error: Error, fingerprint: Option<u64> },
}

impl FileState {
    /// Reads the file as if nothing were known of it.
    pub fn of(path: &Path) -> Self {
        WatchedFile { path: path.into(), known: None }.look()
    }

    /// Names what was on disk, so that the author's choice is never applied to a later change.
    pub fn token(&self) -> String {
        match self {
            Self::Changed { fingerprint, .. } | Self::Unreadable { fingerprint: Some(fingerprint), .. } => {
                fingerprint.to_string()
            }
            _ => String::new(),
        }
    }
}

impl WatchedFile {
    pub fn look(&self) -> FileState {
        let bytes = match files::read_if_there(&self.path) {
            Ok(Some(bytes)) => bytes,
            Ok(None) => return FileState::Deleted,
            Err(error) => return FileState::Unreadable { error, fingerprint: None },
        };
        let fingerprint = files::fingerprint(&bytes);
        if Some(fingerprint) == self.known {
            return FileState::Same;
        }
        match files::parse_notebook(&self.path, &bytes) {
            Ok(notebook) => FileState::Changed { notebook, fingerprint },
            Err(error) => FileState::Unreadable { error, fingerprint: Some(fingerprint) },
        }
    }

    /// Where events about it come from: its own name, and what that links to.
    fn places(&self) -> [PathBuf; 2] {
        [in_real_folder(&self.path), in_real_folder(&containment::real(&self.path))]
    }
}

/// The path with the links of its nearest existing folder followed.
fn in_real_folder(path: &Path) -> PathBuf {
    for folder in path.ancestors().skip(1) {
        if let (Ok(real), Ok(rest)) = (dunce::canonicalize(folder), path.strip_prefix(folder)) {
            return real.join(rest);
        }
    }
    path.into()
}

enum Message {
    Follow(Vec<WatchedFile>),
    /// The files that an event may be about.
    Touched(Vec<PathBuf>),
    Stop,
}

pub(crate) struct Watch {
    sender: Sender<Message>,
    followed: Vec<WatchedFile>,
}

impl Watch {
    /// `on_touched` is called on a thread of its own, for a file that may have changed or that is newly followed.
    pub fn new(on_touched: impl Fn(&WatchedFile) + Send + 'static) -> Self {
        let (sender, messages) = mpsc::channel();
        let thread = WatchThread { messages, events: sender.clone(), followed: Vec::new(), watcher: None };
        std::thread::spawn(move || thread.serve(on_touched));
        Self { sender, followed: Vec::new() }
    }

    pub fn follow(&mut self, files: Vec<WatchedFile>) {
        if files != self.followed {
            self.followed = files.clone();
            self.sender.send(Message::Follow(files)).or_log("reach the watch on files");
        }
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        let _ = self.sender.send(Message::Stop);
    }
}

struct WatchThread {
    messages: Receiver<Message>,
    events: Sender<Message>,
    followed: Vec<WatchedFile>,
    watcher: Option<RecommendedWatcher>,
}

impl WatchThread {
    fn serve(mut self, on_touched: impl Fn(&WatchedFile)) {
        while let Some(touched) = self.wait_for_touched_files() {
            // Afresh each time, since git removes folders and makes them again. The old one ends only once this has begun.
            self.watcher = watch_folders(&self.followed, self.events.clone()).or_log("watch the open files");
            for file in &self.followed {
                if touched.contains(&file.path) {
                    on_touched(file);
                }
            }
        }
    }

    /// Gathers events until they pause. Gives `None` once the watch has ended.
    fn wait_for_touched_files(&mut self) -> Option<Vec<PathBuf>> {
        let idle = if self.watcher.is_some() { Duration::MAX } else { UNWATCHED_PAUSE };
        let mut message = match self.messages.recv_timeout(idle) {
            Ok(message) => message,
            Err(RecvTimeoutError::Timeout) => {
                return Some(self.followed.iter().map(|file| file.path.clone()).collect());
            }
            Err(RecvTimeoutError::Disconnected) => return None,
        };
        let began = Instant::now();
        let mut touched = Vec::new();
        loop {
            match message {
                Message::Follow(files) => {
                    let new = files.iter().filter(|file| !self.followed.contains(file));
                    touched.extend(new.map(|file| file.path.clone()));
                    self.followed = files;
                }
                Message::Touched(paths) => touched.extend(paths),
                Message::Stop => return None,
            }
            if began.elapsed() >= LONGEST_WAIT {
                return Some(touched);
            }
            let Ok(next) = self.messages.recv_timeout(QUIET) else { return Some(touched) };
            message = next;
        }
    }
}

/// Folders are watched, not files: a file that is replaced by a rename would take its watch with it.
fn watch_folders(files: &[WatchedFile], events: Sender<Message>) -> notify::Result<RecommendedWatcher> {
    let mut places = Vec::new();
    let mut folders = BTreeSet::new();
    for file in files {
        for place in file.places() {
            folders.extend(place.ancestors().skip(1).find(|folder| folder.is_dir()).map(PathBuf::from));
            places.push((place, file.path.clone()));
        }
    }
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
        let mut touched = Vec::new();
        for (place, path) in &places {
            if may_concern(&event, place) {
                touched.push(path.clone());
            }
        }
        if !touched.is_empty() {
            let _ = events.send(Message::Touched(touched));
        }
    })?;
    for folder in &folders {
        watcher.watch(folder, RecursiveMode::NonRecursive)?;
    }
    Ok(watcher)
}

fn may_concern(event: &notify::Result<Event>, place: &Path) -> bool {
    match event {
        Ok(event) if matches!(event.kind, EventKind::Access(_)) => false,
        Ok(event) => event.need_rescan() || event.paths.iter().any(|path| place.starts_with(path)),
        Err(error) => {
            arcwright_log::failure("follow a change on disk", error);
            true
        }
    }
}
