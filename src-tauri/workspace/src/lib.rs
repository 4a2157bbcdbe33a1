//! Files, courses and each use case, once, for both the window and the command line.

pub mod batch;
pub mod build;
pub mod check;
mod config;
pub mod containment;
pub mod course;
pub mod details;
mod document;
mod error;
pub mod example;
pub mod export;
pub mod file_cache;
pub mod files;
pub mod lessons;
pub mod outline;
mod pasted;
pub mod planning;
pub mod run;
pub mod scaffold;
pub mod templates;

pub use arcwright_lesson::text::count;
pub use arcwright_lesson::{Warning, warning};
pub use arcwright_notebook::CellKey;
pub use arcwright_render::warm_up;
pub use document::{Document, OnDisk};
pub use error::{Error, Result, contain, lock};
