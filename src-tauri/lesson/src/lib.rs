//! What a notebook means: its sections, links, names and exercises, and how to reshape it without breaking them.
//!
//! A [`Lesson`] is derived from a notebook and never edited. Changes are made to a clone of the notebook.

pub mod exercise;
pub mod expectation;
pub mod guide;
mod language;
mod lesson;
pub mod links;
pub mod markdown;
pub mod marks;
pub mod metadata;
pub mod needs;
pub mod panics;
mod profile;
pub mod python;
pub mod restructure;
pub mod roles;
pub mod scaffolds;
mod sections;
pub mod series;
pub mod settings;
pub mod text;
pub mod warning;

pub use language::Language;
pub use lesson::{Facts, HeadingId, Lesson, Place};
pub use profile::Profile;
pub use sections::{Part, Section};
pub use warning::{Warning, WarningCode};
