//! Optional depth, which the main content must be able to do without.

use crate::links::Destination;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Fault, FaultKind};
use crate::{Lesson, flow, marks};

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
    flow::walk(lesson, 0..lesson.cells().len(), |found| {
        let defined_in = found.sees.map(|it| it.cell).filter(|&cell| is_aside(cell) && !is_aside(found.cell));
        from_aside.extend(defined_in.map(|cell| ((found.cell, found.name.text.as_str()), cell)));
    });
    // A name that the main content defines as well is there either way.
    let (mut seen, mut needs) = (FxHashSet::default(), Vec::new());
    flow::walk(lesson, (0..lesson.cells().len()).filter(|&cell| !is_aside(cell)), |found| {
        let name = found.name.text.as_str();
        if let Some(&defined_in) =
            from_aside.get(&(found.cell, name)).filter(|_| found.sees.is_none() && seen.insert(name))
        {
            needs.push((name.to_owned(), found.cell, defined_in));
        }
    });
    needs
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
