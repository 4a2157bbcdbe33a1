//! The reader's script, styles, fonts and libraries, as `ui/reader.config.ts` builds them.
//!
//! Only the two shells depend on this, and hand it down as data, so that a change here compiles no other crate again.

/// The name and the text of each file.
pub static READER: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/files.rs"));
