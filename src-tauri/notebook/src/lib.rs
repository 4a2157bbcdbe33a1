//! `.ipynb` text to cells and back, without changing a byte that was not edited.
//!
//! A [`Notebook`] is a cheap value: clone it, change the clone, and turn the difference into a [`Transaction`] that a
//! [`History`] can undo. This crate knows nothing of lessons and does no IO.

mod cell;
mod encoding;
mod error;
mod history;
mod json;
mod limits;
mod notebook;
mod output;
pub mod schema;
mod source;
pub mod testing;
mod upgrade;

pub use cell::{Cell, CellKey, CellKind, Revision};
pub use encoding::decode_text;
pub use error::{Cause, ReadError};
pub use history::{History, Transaction};
pub use json::to_value as parse_json;
pub use notebook::{Ids, Notebook};
pub use output::{MimeBundle, Output, overwrite_lines};
