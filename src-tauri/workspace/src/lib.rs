//! Files, courses and each use case, once, for both the window and the command line.

pub mod build;
pub mod check;
mod config;
pub mod course;
pub mod details;
mod difference;
mod document;
pub mod editor;
mod error;
pub mod export;
mod files;
mod inside;
pub mod outline;
mod pasted;
pub mod planning;
mod preferences;
pub mod rules;
pub mod run;
pub mod scaffold;
pub mod templates;

pub use arcwright_lesson::text::count;
pub use arcwright_notebook::CellKey;
pub use arcwright_render::warm_up;
pub use difference::Difference;
pub use document::Document;
pub use error::{Error, Result};
