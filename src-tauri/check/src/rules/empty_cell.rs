//! A cell is empty.
//!
//! The fix deletes it. It is not safe, since the cell may be room for the reader to work in.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    for (index, cell) in context.lesson.cells().iter().enumerate() {
        if cell.source().trim().is_empty() && !cell.has_outputs() {
            findings.hint(At::Cell(index), "the cell is empty").suggest("Delete it", Change::Delete(index));
        }
    }
}
