//! An image refers to an attachment that its cell does not have.
//!
//! Attachments belong to one cell, so copying `![](attachment:plot.png)` as text leaves the picture behind.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    for (cell, link, _) in &context.links {
        let Some(name) = link.attachment() else { continue };
        if !context.lesson.cells()[*cell]
            .attachment_names()
            .iter()
            .any(|own| *own == name || link.url.ends_with(&format!(":{own}")))
        {
            findings.error(At::Offset(*cell, link.range.start), format!("the cell has no attachment `{name}`"));
        }
    }
}
