//! Pasted, dropped and chosen images become attachments.

use std::path::Path;

use arcwright_lesson::restructure::cells;
use arcwright_notebook::{Cell, CellKey, CellKind};
use arcwright_workspace::outline::Side;
use arcwright_workspace::{Error, Result, files};
use base64::Engine;

use super::{Editor, Focus, Update, byte_offset, utf16_length};

impl Editor {
    pub fn attach_image_file(
        &mut self,
        cell: Option<CellKey>,
        selection: Option<(usize, usize)>,
        path: &Path,
    ) -> Result<Update> {
        self.attach_image(cell, selection, &files::name_of(path), files::read(path)?)
    }

    /// Puts the image over the selection of a Markdown cell that is being edited, or else in a new cell below.
    pub fn attach_image(
        &mut self,
        cell: Option<CellKey>,
        selection: Option<(usize, usize)>,
        name: &str,
        bytes: Vec<u8>,
    ) -> Result<Update> {
        let image = files::image_of(bytes)
            .ok_or_else(|| Error::in_file(Path::new(name), "this is neither a notebook nor an image"))?;
        let base64 = base64::engine::general_purpose::STANDARD.encode(&image.bytes);
        let attach = |cell: &Cell, range| cells::attach_image(cell, range, name, image.media_type, &base64);
        let edited = self.cells(cell.as_slice())?.pop().filter(|cell| cell.kind() == CellKind::Markdown);
        let aftermath = match edited.zip(selection) {
            Some((cell, (from, to))) => {
                let range = byte_offset(cell.source(), from.min(to))..byte_offset(cell.source(), from.max(to));
                let with_image = attach(&cell, range.clone());
                let cursor = utf16_length(with_image.source()) - utf16_length(&cell.source()[range.end..]);
                self.change_each("Insert Image", &[cell.key()], |_| with_image.clone())?;
                Focus::editing(cell.key(), cursor).into()
            }
            None => {
                let blank = self.document()?.lesson().notebook().ids().new_cell(CellKind::Markdown, "");
                self.insert("Insert Image", vec![attach(&blank, 0..0)], Side::After, cell)?
            }
        };
        Ok(self.update_with(aftermath))
    }
}
