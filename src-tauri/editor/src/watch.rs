//! Noticing what other programs do to the open files. An event only says where to look; the content decides.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use arcwright_notebook::Notebook;
use arcwright_workspace::{Document, Error, Result, files, inside};
use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher};

/// A program that writes in place is given this long to go on.
const QUIET: Duration = Duration::from_millis(150);
const LONGEST_WAIT: Duration = Duration::from_secs(2);
/// Between looks, where the system will not watch for us.
const UNWATCHED_PAUSE: Duration = Duration::from_secs(5);

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Watched {
    pub path: PathBuf,
    /// The fingerprint of the content that the editor knows.
    pub known: Option<u64>,
}

pub(crate) enum Found {
    Same,
    Deleted,
    Changed { notebook: Notebook, fingerprint: u64 },
    Unreadable { error: Error, fingerprint: Option<u64> },
}

impl Watched {
    pub fn of(document: &Document) -> Option<Self> {
        Some(Self { path: document.path()?.into(), known: document.fingerprint() })
    }

    /// For a notebook.
    pub fn look(&self) -> Found {
        let bytes = match files::read_if_there(&self.path) {
            Ok(Some(bytes)) => bytes,
            Ok(None) => return Found::Deleted,
            Err(error) => return Found::Unreadable { error, fingerprint: None },
        };
        let fingerprint = files::fingerprint(&bytes);
        if Some(fingerprint) == self.known {
            return Found::Same;
        }
        match files::parse_notebook(&self.path, &bytes) {
            Ok(notebook) => Found::Changed { notebook, fingerprint },
            Err(error) => Found::Unreadable { error, fingerprint: Some(fingerprint) },
        }
    }

    /// Where events about it come from: its own name, and what that links to.
    fn places(&self) -> [PathBuf; 2] {
        [self.path.clone(), inside::real(&self.path)].map(|path| {
            let real = |outer: &Path| Some(dunce::canonicalize(outer).ok()?.join(path.strip_prefix(outer).ok()?));
            path.ancestors().skip(1).find_map(real).unwrap_or_else(|| path.clone())
        })
    }
}

enum Message {
    Follow(Vec<Watched>),
    /// The files that an event may be about.
    Touched(Vec<PathBuf>),
    Stop,
}

pub(crate) struct Watch {
    sender: Sender<Message>,
    followed: Vec<Watched>,
}

impl Watch {
    /// `on_touched` is called on a thread of its own, for a file that may have changed or that is newly followed.
    pub fn new(on_touched: impl Fn(&Watched) + Send + 'static) -> Self {
        let (sender, receiver) = mpsc::channel();
        let events = sender.clone();
        std::thread::spawn(move || serve(&receiver, &events, on_touched));
        Self { sender, followed: Vec::new() }
    }

    pub fn follow(&mut self, all: Vec<Watched>) {
        if all != self.followed {
            self.followed = all.clone();
            let _ = self.sender.send(Message::Follow(all));
        }
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        let _ = self.sender.send(Message::Stop);
    }
}

fn serve(messages: &Receiver<Message>, events: &Sender<Message>, on_touched: impl Fn(&Watched)) {
    let (mut followed, mut watcher) = (Vec::<Watched>::new(), None);
    loop {
        let (mut touched, mut since) = (Vec::new(), None::<Instant>);
        while since.is_none_or(|it| it.elapsed() < LONGEST_WAIT) {
            let idle = if watcher.is_some() { Duration::MAX } else { UNWATCHED_PAUSE };
            match messages.recv_timeout(if since.is_some() { QUIET } else { idle }) {
                Ok(Message::Follow(all)) => {
                    touched.extend(all.iter().filter(|it| !followed.contains(it)).map(|it| it.path.clone()));
                    followed = all;
                }
                Ok(Message::Touched(paths)) => touched.extend(paths),
                Ok(Message::Stop) | Err(RecvTimeoutError::Disconnected) => return,
                Err(RecvTimeoutError::Timeout) => break,
            }
            since.get_or_insert_with(Instant::now);
        }
        // Afresh each time, since git removes folders and makes them again. The old one ends only once this has begun.
        watcher = watch(&followed, events.clone()).ok();
        followed.iter().filter(|it| since.is_none() || touched.contains(&it.path)).for_each(&on_touched);
    }
}

/// Folders are watched, not files: a file that is replaced by a rename would take its watch with it.
fn watch(all: &[Watched], events: Sender<Message>) -> Result<RecommendedWatcher, notify::Error> {
    let places: Vec<_> = all.iter().flat_map(|it| it.places().map(|place| (place, it.path.clone()))).collect();
    let folder = |place: &Path| place.ancestors().skip(1).find(|it| it.is_dir()).map(PathBuf::from);
    let folders: std::collections::BTreeSet<_> = places.iter().filter_map(|(place, _)| folder(place)).collect();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        let concerns = |place: &Path| match &event {
            Ok(event) if matches!(event.kind, EventKind::Access(_)) => false,
            Ok(event) => event.need_rescan() || event.paths.iter().any(|it| place.starts_with(it)),
            Err(_) => true,
        };
        let touched: Vec<_> = places.iter().filter(|(place, _)| concerns(place)).map(|it| it.1.clone()).collect();
        if !touched.is_empty() {
            let _ = events.send(Message::Touched(touched));
        }
    })?;
    folders.iter().try_for_each(|folder| watcher.watch(folder, RecursiveMode::NonRecursive))?;
    Ok(watcher)
}
