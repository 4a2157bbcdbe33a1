//! An anchor is spelled as GitHub makes them, and Jupyter will not follow it.
//!
//! For `## Bayes' Rule`, GitHub has `#bayes-rule` and Jupyter has `#Bayes'-Rule`. Guides are not reported, since their
//! viewer follows the first.
//!
//! The fix respells it for Jupyter. It is not safe, because GitHub then stops following it.

use arcwright_lesson::links::{Destination, Spelling, percent_encode};

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    for (cell, link, to) in context.links.iter().filter(|_| context.profile != Profile::Guide) {
        if let Destination::Anchor { target, spelling } = to
            && *spelling != Spelling::Jupyter
            && let Some((range, anchor)) =
                link.url_range.clone().zip(context.lesson.targets().anchor(context.lesson, *target, Spelling::Jupyter))
        {
            let address = format!("#{}", percent_encode(&anchor));
            let finding = findings.hint(
                At::Offset(*cell, link.range.start),
                format!("Jupyter will not follow `{}`; its anchor is `#{anchor}`", link.url),
            );
            // Jupyter cannot reach the second of two headings that read the same.
            if context.lesson.targets().follow(context.lesson, &address, "").target() == Some(*target) {
                finding.suggest("Spell it for Jupyter", Change::replace(*cell, range, address));
            }
        }
    }
}
