//! A part has no content: only its heading or transition, and perhaps its completion cell.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    for part in &context.parts {
        let is_content = |cell: usize| {
            let is_frame =
                Some(cell) == part.part.completion || (cell == part.section.cell && part.part.has_transition);
            !is_frame
                && context.lesson.prose(cell).map_or(!context.source(cell).trim().is_empty(), |prose| {
                    !prose.opening.is_empty() || !prose.verbatim.is_empty() || !prose.links.is_empty()
                })
        };
        // A completion cell that comes too early is another rule's finding.
        if !part.section.cells().any(is_content)
            && !context.gaps_between_parts().any(|(before, _)| before.index == part.index)
        {
            findings.warning(At::Section(part.index), format!("{} has no content", part.name));
        }
    }
}
