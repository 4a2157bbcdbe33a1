//! The section tree. Heading levels give it, except that a part or an optional section has an end of its own.

use std::ops::Range;

use crate::markdown::label::Numerals;
use crate::markdown::{Heading, Label};
use crate::{HeadingId, Lesson, Place, marks};

#[derive(Clone, Debug, PartialEq)]
pub struct Section {
    pub id: HeadingId,
    /// The index of the heading's cell.
    pub cell: usize,
    pub start: Place,
    pub end: Place,
    pub parent: Option<usize>,
    pub depth: usize,
    pub part: Option<Part>,
    /// It is marked `[OPTIONAL DEPTH]`.
    pub is_optional: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    /// The part's first cell is a transition cell.
    pub has_transition: bool,
    pub completion: Option<usize>,
}

impl Section {
    /// The cells that it touches.
    pub fn cells(&self) -> Range<usize> {
        self.start.cell..self.end.cell + usize::from(self.end.offset > 0)
    }
}

/// A heading that starts a section.
struct Head<'a> {
    cell: usize,
    nth: usize,
    heading: &'a Heading,
    start: Place,
    part: Option<Part>,
    /// It repeats the number of the part that it is in, and so is no section of its own.
    is_echo: bool,
    fixed_end: Option<Place>,
    /// Where its end marker starts, which the sections inside it must not take along.
    inner_end: Option<Place>,
}

impl Head<'_> {
    fn label(&self) -> Option<&Label> {
        self.heading.label.as_ref()
    }

    fn number(&self) -> &[String] {
        self.label().map_or(&[], |label| &label.number.pieces)
    }
}

pub(crate) fn build(lesson: &Lesson) -> Vec<Section> {
    let mut heads = heads(lesson);
    find_parts(lesson, &mut heads);
    close_optional_sections(lesson, &mut heads);
    heads.retain(|head| !head.is_echo && !marks::ends_optional(head.heading));

    let lesson_end = Place::before(lesson.cells().len());
    let mut sections: Vec<Section> = Vec::with_capacity(heads.len());
    let mut open: Vec<usize> = Vec::new();
    let mut last_part: Option<usize> = None;
    for (index, head) in heads.iter().enumerate() {
        let has_ended = |&outer: &usize| heads[outer].fixed_end.is_some_and(|end| end <= head.start);
        open.truncate(open.iter().position(has_ended).unwrap_or(open.len()));
        let sibling = last_part.filter(|&last| head.part.is_some() && !restarts(&heads[last], head));
        while let Some(&outer) = open.last() {
            let holds_it = match (&head.part, sibling) {
                (Some(_), Some(sibling)) => outer < sibling,
                (Some(part), None) if part.has_transition => heads[outer].heading.level == 1 && head.heading.level > 1,
                _ => heads[outer].fixed_end.is_some() || holds(&heads[outer], head),
            };
            if holds_it {
                break;
            }
            sections[outer].end = head.start;
            open.pop();
        }
        let outer_end = open.last().map_or(lesson_end, |&outer| heads[outer].inner_end.unwrap_or(sections[outer].end));
        sections.push(Section {
            id: HeadingId { cell: lesson.cells()[head.cell].key(), nth: head.nth },
            cell: head.cell,
            start: head.start,
            end: head.fixed_end.map_or(outer_end, |end| end.min(outer_end)),
            parent: open.last().copied(),
            depth: open.len(),
            part: head.part.clone(),
            is_optional: marks::starts_optional(head.heading),
        });
        open.push(index);
        last_part = head.part.as_ref().map(|_| index).or(last_part);
    }
    sections
}

/// `2.3` holds `2.3.1` even at the same level.
fn holds(outer: &Head, inner: &Head) -> bool {
    let same_word =
        outer.label().zip(inner.label()).is_some_and(|(outer, inner)| outer.word == inner.word && !outer.has_zero);
    let extends =
        same_word && inner.number().len() > outer.number().len() && inner.number().starts_with(outer.number());
    outer.heading.level < inner.heading.level || (outer.heading.level == inner.heading.level && extends)
}

fn heads(lesson: &Lesson) -> Vec<Head<'_>> {
    let mut heads: Vec<Head> = Vec::new();
    for (cell, prose) in lesson.all_prose() {
        for (nth, heading) in prose.headings.iter().enumerate().filter(|(_, heading)| !heading.is_nested) {
            let mut start = Place { cell, offset: heading.start };
            if start.offset == 0 && cell > 0 && lesson.prose(cell - 1).is_some_and(|above| above.is_anchor) {
                start = Place::before(cell - 1);
            }
            // Two HTML headings can share a line.
            if heads.last().is_none_or(|last| last.start < start && (last.cell < cell || start.offset > 0)) {
                heads.push(Head {
                    cell,
                    nth,
                    heading,
                    start,
                    part: None,
                    is_echo: false,
                    fixed_end: None,
                    inner_end: None,
                });
            }
        }
    }
    heads
}

fn find_parts(lesson: &Lesson, heads: &mut [Head]) {
    let mut parts: Vec<usize> = Vec::new();
    for index in 0..heads.len() {
        let head = &heads[index];
        let Some(prose) = lesson.prose(head.cell).filter(|_| head.label().is_some_and(Label::is_part)) else {
            continue;
        };
        let is_completion = prose.completion.as_ref().is_some_and(|it| it.offset == head.heading.range.start);
        let has_transition = prose.is_transition();
        if let Some(last) = parts.last().map(|&last| &heads[last]) {
            let is_deeper = head.heading.level > last.heading.level;
            if is_completion || (is_deeper && Numerals::of(&head.number()[0]) != Numerals::of(&last.number()[0])) {
                continue;
            }
            // A transition cell and a start cell are one part, whichever comes first.
            let last_has_transition = last.part.as_ref().is_some_and(|part| part.has_transition);
            if last.number() == head.number() && (last_has_transition != has_transition || last.cell == head.cell) {
                heads[index].is_echo = true;
                continue;
            }
            if last.number() == head.number() && is_deeper {
                continue;
            }
        }
        heads[index].part = Some(Part { has_transition, completion: None });
        parts.push(index);
    }

    let inside = |nth: usize| parts[nth] + 1..parts.get(nth + 1).copied().unwrap_or(heads.len());
    let outranks = |index: usize, part: usize| heads[index].heading.level <= heads[part].heading.level;
    let is_last = |nth: usize| parts.get(nth + 1).is_none_or(|&next| restarts(&heads[parts[nth]], &heads[next]));
    // Where parts are seen to hold headings of their own level, such a heading cannot end the last one either.
    let is_flat = (0..parts.len()).any(|nth| {
        heads[parts[nth]].part.as_ref().is_some_and(|part| part.has_transition)
            || (!is_last(nth) && inside(nth).any(|index| outranks(index, parts[nth]) && heads[index].heading.level > 1))
    });
    let ends = (0..parts.len()).map(|nth| {
        let part = parts[nth];
        let limit = heads.get(inside(nth).end).map_or(Place::before(lesson.cells().len()), |next| next.start);
        if let Some(cell) = (heads[part].cell..limit.cell).find(|&cell| completes(lesson, cell, &heads[part])) {
            return (Place::before(cell + 1), Some(cell));
        }
        let ends_it = |&index: &usize| {
            let head = &heads[index];
            let is_above = head.heading.level < heads[part].heading.level;
            let is_outer = is_above && (head.heading.level == 1 || head.label().is_some());
            !head.is_echo && outranks(index, part) && (!is_flat || is_outer || marks::is_closing(head.heading))
        };
        (inside(nth).find(ends_it).filter(|_| is_last(nth)).map_or(limit, |index| heads[index].start), None)
    });
    for (&index, (end, completion)) in parts.iter().zip(ends.collect::<Vec<_>>()) {
        heads[index].fixed_end = Some(end);
        heads[index].part = heads[index].part.take().map(|part| Part { completion, ..part });
    }
}

/// The parts of one problem or chapter are over, and those of the next begin.
fn restarts(last: &Head, next: &Head) -> bool {
    let is_first = |head: &Head| ["1", "A", "I", "One"].contains(&head.number()[0].as_str());
    is_first(next) && last.number() != ["0"] && last.number() != ["H"]
}

fn completes(lesson: &Lesson, cell: usize, part: &Head) -> bool {
    let completion = lesson.prose(cell).and_then(|prose| prose.completion.as_ref());
    completion.is_some_and(|completion| {
        (cell > part.cell || completion.offset > part.heading.range.start)
            && completion.number.as_ref().is_none_or(|number| *number == part.number()[0])
    })
}

/// An optional section runs through its `[END OPTIONAL DEPTH]`, if it has one.
fn close_optional_sections(lesson: &Lesson, heads: &mut [Head]) {
    let mut open = None;
    for index in 0..heads.len() {
        let Head { cell, heading, .. } = heads[index];
        if marks::starts_optional(heading) {
            open = Some(index);
        } else if heads[index].part.is_some() {
            open = None;
        } else if let Some(optional) = open.take_if(|_| marks::ends_optional(heading)) {
            let source = lesson.cells()[cell].source();
            let rest = source[heading.range.end..].trim_start();
            let after_marker = Place { cell, offset: source.len() - rest.len() };
            heads[optional].inner_end = Some(heads[index].start);
            heads[optional].fixed_end = Some(if rest.is_empty() { Place::before(cell + 1) } else { after_marker });
        }
    }
}
