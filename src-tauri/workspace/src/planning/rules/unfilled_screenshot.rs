//! A `<!-- SCREENSHOT: … -->` placeholder has no picture yet.
//!
//! Readers do not see the comment. Put the image in its place, or right after it.

use arcwright_lesson::{Place, regex, text};

use super::{Faults, Planned};

pub(super) fn check(planned: &Planned) -> Faults {
    let mut faults = Vec::new();
    for (cell, prose) in planned.lesson.all_prose() {
        let source = planned.lesson.cells()[cell].source();
        for found in regex!(r"(?is)<!--\s*SCREENSHOT\b:?\s*(.*?)\s*-->\s*(!\[|<img)?").captures_iter(source) {
            let offset = found.get(0).map_or(0, |it| it.start());
            if found.get(2).is_none() && !prose.verbatim.iter().any(|it| it.contains(&offset)) {
                faults.push((
                    Place { cell, offset },
                    format!("a screenshot is still to be taken: {}", text::shorten(&found[1], 80)),
                ));
            }
        }
    }
    faults
}
