//! A `<!-- SCREENSHOT: … -->` placeholder has no picture yet.
//!
//! Readers do not see the comment. Put the image in its place, or right after it.

use super::prelude::*;

pub(super) fn check(planned: &Planned, findings: &mut Findings) {
    for (cell, prose) in planned.lesson.all_prose() {
        let source = planned.lesson.cells()[cell].source();
        for found in regex!(r"(?is)<!--\s*SCREENSHOT\b:?\s*(.*?)\s*-->\s*(!\[|<img)?").captures_iter(source) {
            let offset = found.get_match().start();
            if found.get(2).is_none() && !prose.verbatim.iter().any(|range| range.contains(&offset)) {
                let message = format!("a screenshot is still to be taken: {}", text::shorten(&found[1], 80));
                findings.warning(At::Offset(cell, offset), message);
            }
        }
    }
}
