//! The course's `CURRICULUM-OUTLINE.yaml` cannot be read, so the lesson was not checked against it.
//!
//! The message gives the line of the plan, and the cause.

use std::path::Path;

use super::Curriculum;
use crate::files;

pub(super) fn read(outline: &Path) -> Result<Curriculum, String> {
    let text = files::read_text(outline).map_err(|error| error.to_string())?;
    Curriculum::read(&text).map_err(|why| format!("{}: {why}", files::name_of(outline)))
}
