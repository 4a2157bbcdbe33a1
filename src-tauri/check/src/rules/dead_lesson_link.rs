//! A link to another notebook names a heading or an anchor that is not in it.
//!
//! In `[text](0.2-pairs.ipynb#Merging)`, the heading was usually renamed or moved to another lesson. Any spelling that
//! works within a lesson counts. A link to a notebook that is not there is reported by `missing-file`.

use arcwright_lesson::links::{self, Destination};
use arcwright_lesson::markdown::Link;

use super::prelude::*;

pub(super) fn check(own: &InCourse, findings: &mut Findings) {
    if !own.course.course.is_configured && !own.course.shares_code {
        return;
    }
    for (cell, prose) in own.lesson.all_prose() {
        for link in &prose.links {
            if let Some(message) = fault(own, link) {
                findings.warning(At::Offset(cell, link.range.start), message);
            }
        }
    }
}

fn fault(own: &InCourse, link: &Link) -> Option<String> {
    let (_, fragment) = link.url.split_once('#')?;
    let written = link.local_path()?;
    if link.is_image || fragment.is_empty() || written.starts_with('/') || !written.to_lowercase().ends_with(".ipynb") {
        return None;
    }
    let other = own.course.files.lesson(&own.path.parent()?.join(&written))?;
    if other.targets().follow(&other, &format!("#{fragment}"), "") != Destination::Broken {
        return None;
    }
    // The viewer supplies the top of the page, labels, and cells whose ids only Colab knows.
    let anchor = links::percent_decode(fragment);
    if links::is_known_to_the_viewer(&other, &anchor) || links::labels(&other).contains(&anchor.to_lowercase()) {
        return None;
    }
    Some(format!("no heading in `{written}` has the anchor `#{}`", text::shorten(&anchor, 60)))
}
