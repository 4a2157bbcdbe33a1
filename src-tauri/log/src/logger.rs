//! Takes what the `log` facade and the panic hook are given, and writes what is safe to keep.

use std::collections::HashMap;
use std::env::consts::{ARCH, OS};
use std::panic;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use log::{Level, LevelFilter, Log, Metadata, Record};

use crate::TARGET;
use crate::file::LogFile;

/// Work that is tried again and again would push everything else out of the log.
const REPEATS_WAIT: Duration = Duration::from_secs(60);

static LOGGER: OnceLock<Logger> = OnceLock::new();

struct Logger {
    file: LogFile,
    /// When each recent line was written.
    recent: Mutex<HashMap<String, Instant>>,
}

/// From now on, this process's failures and panics go to a file in `folder`.
pub fn start(folder: &Path) {
    let logger = LOGGER.get_or_init(|| Logger { file: LogFile::in_folder(folder), recent: Mutex::default() });
    if log::set_logger(logger).is_err() {
        return;
    }
    log::set_max_level(LevelFilter::Info);
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if let Some(place) = panic.location() {
            log::error!(target: TARGET, "a thread panicked ({}:{})", place.file(), place.line());
        }
        report(panic);
    }));
    log::info!(target: TARGET, "Arcwright {} started on {OS} ({ARCH})", env!("CARGO_PKG_VERSION"));
}

pub struct Contents {
    pub path: PathBuf,
    pub text: String,
}

/// `None` unless the log was started.
pub fn contents() -> Option<Contents> {
    let file = &LOGGER.get()?.file;
    Some(Contents { path: file.path.clone(), text: file.read() })
}

impl Log for Logger {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.target() == TARGET || metadata.level() == Level::Error
    }

    fn log(&self, record: &Record) {
        if !self.enabled(record.metadata()) {
            return;
        }
        let message = message_of(record);
        let mut recent = self.recent.lock().unwrap_or_else(PoisonError::into_inner);
        recent.retain(|_, written| written.elapsed() < REPEATS_WAIT);
        if recent.contains_key(&message) {
            return;
        }
        let time = jiff::Timestamp::now();
        // There is nowhere left to report that the log itself cannot be written.
        let _ = self.file.append(&format!("{time:.0} {:5} {message}\n", record.level()));
        recent.insert(message, Instant::now());
    }

    fn flush(&self) {}
}

/// A library may quote what it was working on, so only the place of its record is kept.
fn message_of(record: &Record) -> String {
    if record.target() == TARGET {
        return record.args().to_string();
    }
    let module = record.module_path_static().unwrap_or("a library");
    format!("{module} reported an error (line {})", record.line().unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use std::io;

    use super::*;
    use crate::OrLog;

    #[test]
    fn each_failure_is_written_once_and_without_its_words() {
        let folder = tempfile::tempdir().unwrap();
        start(folder.path());
        for _ in 0..3 {
            Err::<(), _>(io::Error::other("Secret")).or_log("save");
        }
        Err::<(), _>(io::Error::from(io::ErrorKind::NotFound)).or_log_unless_missing("read");
        assert!(panic::catch_unwind(|| panic!("Secret")).is_err());
        log::warn!("Secret");
        log::error!("Secret");

        let text = contents().unwrap().text;
        let lines: Vec<&str> = text.lines().collect();
        let wanted = ["started", "could not save: other error", "a thread panicked", "reported an error"];
        assert_eq!(lines.len(), wanted.len(), "{text}");
        for (line, words) in lines.iter().zip(wanted) {
            assert!(line.contains(words) && !line.contains("Secret"), "{line}");
        }
        assert!(lines[1].contains("logger.rs:") && lines[2].contains("logger.rs:"), "{text}");
    }
}
