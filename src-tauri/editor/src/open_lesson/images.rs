//! Pasted, dropped and chosen images become attachments.

use std::path::Path;

use arcwright_lesson::restructure::cells;
use arcwright_notebook::{CellKey, CellKind};
use arcwright_workspace::outline::Side;
use arcwright_workspace::{Error, Result, files};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::OpenLesson;
use crate::update::{Feedback, Focus};
use crate::utf16;

const LABEL: &str = "Insert Image";

impl OpenLesson {
    /// Puts the image over the selection of a Markdown cell that is being edited, or else in a new cell below.
    pub(crate) fn attach_image(
        &mut self,
        key: Option<CellKey>,
        selection: Option<(usize, usize)>,
        name: &str,
        bytes: Vec<u8>,
    ) -> Result<Feedback> {
        let Some(image) = files::image_of(bytes) else {
            return Err(Error::in_file(Path::new(name), "this is neither a notebook nor an image"));
        };
        let base64 = STANDARD.encode(&image.bytes);
        if let Some((from, to)) = selection
            && let Some(cell) = self.cells(key.as_slice()).pop()
            && cell.kind() == CellKind::Markdown
        {
            let start = utf16::byte_offset(cell.source(), from.min(to));
            let end = utf16::byte_offset(cell.source(), from.max(to));
            let with_image = cells::attach_image(&cell, start..end, name, image.media_type, &base64);
            let cursor = utf16::length(with_image.source()) - utf16::length(&cell.source()[end..]);
            self.change_each(LABEL, &[cell.key()], |_| with_image.clone());
            return Ok(Focus::editing(cell.key(), cursor).into());
        }
        let empty = self.notebook().ids().new_cell(CellKind::Markdown, "");
        let with_image = cells::attach_image(&empty, 0..0, name, image.media_type, &base64);
        self.insert(LABEL, &[with_image], Side::After, key)
    }
}
