//! A link to another notebook names a heading or an anchor that is not in it.
//!
//! In `[text](0.2-pairs.ipynb#Merging)`, the heading was usually renamed or moved to another lesson. Any spelling that
//! works within a lesson counts. A link to a notebook that is not there is reported by `missing-file`.

use arcwright_lesson::links::{self, Destination};
use arcwright_lesson::markdown::Link;
use arcwright_lesson::{Lesson, text};

use super::reading::Member;
use super::{CourseFinding, Reading};
use crate::files;

pub(super) const NAME: &str = "dead-lesson-link";

pub(super) fn check(reading: &Reading) -> Vec<CourseFinding> {
    let mut findings = Vec::new();
    if !reading.is_configured() && !reading.shares_code() {
        return findings;
    }
    for member in reading.lessons() {
        for (cell, prose) in member.lesson.all_prose() {
            findings.extend(prose.links.iter().filter_map(|link| {
                let line = text::line_number(member.lesson.cells()[cell].source(), link.range.start);
                Some(CourseFinding::warning(NAME, member.path, fault(reading, member, link)?).at(cell, line))
            }));
        }
    }
    findings
}

fn fault(reading: &Reading, member: &Member, link: &Link) -> Option<String> {
    let (_, fragment) = link.url.split_once('#').filter(|(_, fragment)| !link.is_image && !fragment.is_empty())?;
    let written = link.local_path().filter(|path| !path.starts_with('/') && files::is_notebook(path.as_ref()))?;
    let other = (reading.open)(&files::absolute(&files::folder_of(member.path).join(&written))).ok()?;
    let anchor = links::percent_decode(fragment);
    let is_dead = other.targets().follow(&other, &format!("#{fragment}"), "") == Destination::Broken;
    (is_dead && !is_supplied_by_the_viewer(&other, &anchor))
        .then(|| format!("no heading in `{written}` has the anchor `#{}`", text::shorten(&anchor, 60)))
}

/// The top of the page, a label, or a cell whose id only Colab knows.
fn is_supplied_by_the_viewer(lesson: &Lesson, anchor: &str) -> bool {
    links::is_known_to_the_viewer(lesson, anchor) || links::labels(lesson).contains(&anchor.to_lowercase())
}
