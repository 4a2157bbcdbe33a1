//! The log of failures that nobody was told of, and of those that a bug report needs.
//!
//! An error's message or a panic's can quote a lesson, and a file may be named after a heading. So none of them is
//! written: a line has only fixed words, the kind of the error, and the place in our source. Nothing is written until
//! a program calls [`start`].

mod file;
mod kind;
mod logger;

use std::error::Error;
use std::io;
use std::panic::Location;

pub use file::is_over_size_limit;
pub use logger::{Contents, contents, start};

/// Only a record with this target is free of a lesson's words, since only this crate makes one.
const TARGET: &str = "arcwright";

/// Takes the place of `.ok()` and `let _ =` where work goes on after a real failure.
pub trait OrLog<T> {
    /// `task` completes "could not …".
    fn or_log(self, task: &'static str) -> Option<T>;

    /// The same, for a file that may well not be there.
    fn or_log_unless_missing(self, task: &'static str) -> Option<T>;
}

impl<T, E: Error + 'static> OrLog<T> for Result<T, E> {
    #[track_caller]
    fn or_log(self, task: &'static str) -> Option<T> {
        if let Err(error) = &self {
            failure(task, error);
        }
        self.ok()
    }

    #[track_caller]
    fn or_log_unless_missing(self, task: &'static str) -> Option<T> {
        if let Err(error) = &self
            && kind::of_io(error) != Some(io::ErrorKind::NotFound)
        {
            failure(task, error);
        }
        self.ok()
    }
}

/// `task` completes "could not …".
#[track_caller]
pub fn failure(task: &'static str, error: &(dyn Error + 'static)) {
    let place = Location::caller();
    log::warn!(target: TARGET, "could not {task}: {} ({}:{})", kind::of(error), place.file(), place.line());
}

pub fn failed_command(name: &'static str, error: &(dyn Error + 'static)) {
    log::warn!(target: TARGET, "the command {name} failed: {}", kind::of(error));
}

/// An exception that the window's page did not catch. Only a standard name and our own scripts' places are taken.
pub fn page_error(name: &str, stack: &str) {
    let mut places = kind::script_places(stack).join(", ");
    if places.is_empty() {
        places = "no known place".into();
    }
    log::error!(target: TARGET, "the page threw {} ({places})", kind::of_exception(name));
}
