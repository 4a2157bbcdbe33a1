//! Files, courses and each use case, once, for both the window and the command line.

mod batch;
pub mod build;
pub mod check;
mod config;
pub mod course;
pub mod details;
mod difference;
mod document;
mod drafts;
pub mod editor;
mod error;
pub mod example;
pub mod export;
mod files;
mod inside;
mod matching;
pub mod outline;
mod pasted;
pub mod planning;
mod preferences;
pub mod rules;
pub mod run;
pub mod scaffold;
pub mod templates;
mod watch;

pub use arcwright_lesson::text::count;
pub use arcwright_notebook::CellKey;
pub use arcwright_render::warm_up;
pub use difference::Difference;
pub use document::{Document, OnDisk};
pub use error::{Error, Result, contain, lock};
