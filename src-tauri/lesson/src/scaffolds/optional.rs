//! Optional depth, which the main content must be able to do without.

use crate::links::Destination;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Fault, FaultKind};
use crate::needs::Timeline;
use crate::{Lesson, marks};

/// The sections that are marked optional.
pub fn sections(lesson: &Lesson) -> impl Iterator<Item = usize> {
    (0..lesson.sections().len()).filter(|&section| lesson.sections()[section].is_optional)
}

/// The section whose heading names this one. A marker with no words of its own goes by the section that it opens with.
pub fn named_by(lesson: &Lesson, section: usize) -> usize {
    let is_bare = lesson.heading_of(section).text.trim().eq_ignore_ascii_case(marks::OPTIONAL_START);
    let holds_next = lesson.sections().get(section + 1).is_some_and(|next| next.parent == Some(section));
    section + usize::from(is_bare && holds_next)
}

/// Where the lesson leans on the cells that `is_aside` picks: each name, with its first user and where it is defined.
pub fn dependents(lesson: &Lesson, is_aside: &dyn Fn(usize) -> bool) -> Vec<(String, usize, usize)> {
    let mut from_aside = FxHashMap::default();
    Timeline::of(lesson).visit_uses(|found| {
        if let Some(binding) = found.sees
            && is_aside(binding.cell)
            && !is_aside(found.cell)
        {
            from_aside.insert((found.cell, found.name.text.as_str()), binding.cell);
        }
    });
    let mut dependents = Vec::new();
    if from_aside.is_empty() {
        return dependents;
    }
    // A name that the main content defines as well is there either way.
    let mut seen = FxHashSet::default();
    let main_content = (0..lesson.cells().len()).filter(|&cell| !is_aside(cell));
    Timeline::of_cells(lesson, main_content).visit_uses(|found| {
        let name = found.name.text.as_str();
        if found.sees.is_none()
            && let Some(&defined_in) = from_aside.get(&(found.cell, name))
            && seen.insert(name)
        {
            dependents.push((name.to_owned(), found.cell, defined_in));
        }
    });
    dependents
}

pub(super) fn faults(lesson: &Lesson) -> Vec<Fault> {
    let ranges: Vec<Range<usize>> = sections(lesson).map(|section| lesson.sections()[section].cells()).collect();
    if ranges.is_empty() {
        return Vec::new();
    }
    let is_optional = |cell: usize| ranges.iter().any(|range| range.contains(&cell));
    let fault = |cell, message| Fault { kind: FaultKind::NeedsOptionalDepth, cell, message, is_deliberate: true };
    let names = dependents(lesson, &is_optional).into_iter();
    let mut faults: Vec<Fault> = names
        .map(|(name, user, at)| fault(user, format!("`{name}` is defined only in optional depth, in cell {}", at + 1)))
        .collect();
    let contents = crate::restructure::contents::find(lesson);
    for (cell, prose) in
        lesson.all_prose().filter(|(cell, _)| !is_optional(*cell) && !contents.iter().any(|it| it.cell == *cell))
    {
        for link in &prose.links {
            if Destination::of(lesson, link).cell().is_some_and(|target| target > cell && is_optional(target)) {
                faults.push(fault(cell, format!("“{}” links forward into optional depth", link.text)));
            }
        }
    }
    faults
}
