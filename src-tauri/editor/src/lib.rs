//! All that the window works on, with nothing of Tauri.
//!
//! The page calls the functions in [`commands`]. They lock the [`Editor`] only for quick steps. Slow work reads a
//! `Snapshot`, so that typing never waits for it.

mod backend;
mod command_table;
pub mod commands;
mod difference;
mod drafts;
mod editor;
mod file_changes;
mod jobs;
mod matching;
mod merging;
mod open_lesson;
mod open_lessons;
mod open_plan;
mod preferences;
mod runner;
pub mod shell;
mod snapshot;
mod spanning_undo;
mod typescript;
mod update;
mod utf16;
mod watch;

pub use backend::{Backend, WorkId};
pub use command_table::Command;
pub use difference::Difference;
pub use editor::Editor;
pub use open_lesson::{Dragged, DropTarget, Followed, LessonId, OpenLesson, Query};
pub use typescript::protocol;
pub use update::{Failure, Update};
