//! The notebook is larger than 10 MB.
//!
//! It is slow to open and to share, and sites may refuse to show it. The finding is on the largest cell, whose outputs or
//! attachments are the usual cause.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    const MEGABYTE: f64 = 1_000_000.0;
    let size = context.lesson.notebook().size() as f64 / MEGABYTE;
    if let Some((index, cell)) =
        context.lesson.cells().iter().enumerate().max_by_key(|(_, cell)| cell.size()).filter(|_| size > 10.0)
    {
        findings.warning(
            At::Cell(index),
            format!("the notebook takes {size:.0} MB, and this cell {:.1} MB of that", cell.size() as f64 / MEGABYTE),
        );
    }
}
