use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use arcwright_lesson::restructure::MoveError;
use arcwright_lesson::settings::NewerVersion;
use arcwright_notebook::ReadError;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Each message says what happened, where, and if there is something to do, what.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{}: cannot {verb} it: {}", .path.display(), plain(.source))]
    Io { verb: &'static str, path: PathBuf, source: io::Error },
    #[error("{}: {source}", .path.display())]
    Unreadable { path: PathBuf, source: ReadError },
    #[error("{}: another program changed it after it was opened here", .0.display())]
    ChangedOnDisk(PathBuf),
    /// The author may allow this.
    #[error("{}: {why}, so it was not replaced", .path.display())]
    Protected { path: PathBuf, why: &'static str },
    #[error("{}: {message}", .path.display())]
    InFile { path: PathBuf, message: String },
    #[error("nothing was moved: {0}")]
    Move(#[from] MoveError),
    #[error(transparent)]
    NewerVersion(#[from] NewerVersion),
    #[error(transparent)]
    Kernel(#[from] arcwright_kernel::KernelError),
    #[error("an internal error stopped this step; your edits are still here ({0})")]
    Internal(String),
    #[error("{0}")]
    Refused(String),
}

impl Error {
    pub fn io(verb: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Io { verb, path: path.into(), source }
    }

    pub fn in_file(path: &Path, message: impl Into<String>) -> Self {
        Self::InFile { path: path.into(), message: message.into() }
    }

    pub fn refused(message: impl Into<String>) -> Self {
        Self::Refused(message.into())
    }
}

/// Turns a panic into an error, so that a thread can report it and go on.
pub fn contain<T>(work: impl FnOnce() -> T) -> Result<T> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Error::Internal(text.unwrap_or("no reason was given").into())
    })
}

/// A change reaches the notebook whole or not at all, so a panic leaves nothing half done behind a lock.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Without the "(os error 2)" that the standard library adds.
fn plain(error: &io::Error) -> String {
    let message = error.to_string().to_lowercase();
    match error.raw_os_error() {
        Some(code) => message.trim_end_matches(&format!(" (os error {code})")).into(),
        None => message,
    }
}
