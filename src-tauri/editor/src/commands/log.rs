//! Help ▸ Show Log, and the page's own way into the log.

use arcwright_workspace::{Error, Result};
use serde::Serialize;
use ts_rs::TS;

use crate::Backend;

#[derive(Serialize, TS)]
pub struct LogView {
    path: String,
    text: String,
}

pub fn read_log(_: &Backend) -> Result<LogView> {
    let log = arcwright_log::contents().ok_or_else(|| Error::refused("no log is being kept"))?;
    Ok(LogView { path: log.path.to_string_lossy().into(), text: log.text })
}

/// The exception's message is not asked for, since it may quote the lesson.
pub fn log_exception(_: &Backend, name: String, stack: String) -> Result<()> {
    arcwright_log::page_error(&name, &stack);
    Ok(())
}
