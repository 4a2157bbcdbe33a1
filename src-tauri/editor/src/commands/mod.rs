//! All that the page can ask for.
//!
//! Each `pub fn` in these files is a command, and is declared nowhere else. It takes the [`Backend`](crate::Backend)
//! and up to four values. Its handler, the window's permission to call it and its TypeScript are made from that.
//!
//! A command that opens a dialog gives `None` if the author cancels it. One that gives an [`Update`](crate::Update) is
//! called from the page's queue of actions, so it must be quick, and leaves anything slow to a job.

pub mod building;
pub mod changes_on_disk;
pub mod course_status;
pub mod course_view;
pub mod editing;
pub mod exporting;
pub mod log;
pub mod opening;
pub mod overrule;
pub mod planner;
pub mod preview;
pub mod problems;
pub mod recovery;
pub mod reorder;
pub mod running;
pub mod saving;
pub mod scaffolds;
pub mod toolkit;
pub mod window;

use std::path::{Path, PathBuf};

use arcwright_workspace::files;

/// A path as the author knows it inside a folder.
fn name_within(folder: &Path, path: &Path) -> String {
    path.strip_prefix(folder).unwrap_or(path).to_string_lossy().into()
}

/// A name that was typed in a dialog may lack its extension.
fn as_notebook(path: &Path) -> PathBuf {
    if files::is_notebook(path) { path.into() } else { path.with_added_extension("ipynb") }
}
