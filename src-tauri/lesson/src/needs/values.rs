//! The statements that make up a value: the one that bound its name, and those that have changed it since.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::timeline::{Entry, EntryKind};
use super::{Change, Effect, Evidence, Need, Point, Timeline, Urgency, closure};
use crate::python::{Act, StatementKind};

/// How many names, and how many definitions, are followed to find what one step's calls read.
const REACH: usize = 128;

/// A timeline whose every step has been judged.
pub struct Values<'a> {
    timeline: Timeline<'a>,
    effects: Vec<Option<Effect>>,
    /// For each lesson, what happens to each of its names. A step has at most one event for a name.
    histories: Vec<FxHashMap<&'a str, Vec<Event>>>,
    /// For each step, those whose functions the values that it makes may hold.
    code_in_steps: OnceCell<Vec<Vec<usize>>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Event {
    pub step: usize,
    pub kind: EventKind,
    /// The lesson function that makes the change, if the step does not make it itself.
    pub via: Option<usize>,
    /// The place in the name's history at which this value began.
    value_start: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EventKind {
    /// It gives the name a new value.
    Binds,
    /// It may give the name a new value, or may leave it the old one.
    MayBind,
    Changes(Evidence),
}

impl<'a> Values<'a> {
    pub fn new(timeline: Timeline<'a>) -> Self {
        let mut histories = Vec::new();
        for lesson in 0..timeline.lesson_count() {
            let names = timeline.all_entries(lesson).iter();
            histories.push(names.map(|(name, entries)| (*name, bindings(entries))).collect::<FxHashMap<_, _>>());
        }
        let mut effects = Vec::with_capacity(timeline.steps().len());
        for (index, step) in timeline.steps().iter().enumerate() {
            let verdict = timeline.verdict_on(index);
            for change in verdict.changes {
                add_change(histories[step.lesson].entry(change.name).or_default(), index, &change);
            }
            effects.push(verdict.effect);
        }
        let mut values = Self { timeline, effects, histories, code_in_steps: OnceCell::new() };
        values.revise(|history| {
            // The sort is stable, so a step that both binds and changes a name counts as its binding.
            history.sort_by_key(|event| event.step);
            history.dedup_by_key(|event| event.step);
        });
        values
    }

    /// Lets an export drop the events that it does not want to count. `revise` gets each name's history in turn.
    pub fn revise(&mut self, mut revise: impl FnMut(&mut Vec<Event>)) {
        self.code_in_steps.take();
        for history in self.histories.iter_mut().flat_map(FxHashMap::values_mut) {
            revise(history);
            let mut value_start = 0;
            for (place, event) in history.iter_mut().enumerate() {
                if event.kind == EventKind::Binds {
                    value_start = place;
                }
                event.value_start = value_start;
            }
        }
    }

    pub fn timeline(&self) -> &Timeline<'a> {
        &self.timeline
    }

    /// What the step does to the world outside the lesson's values.
    pub fn effect(&self, step: usize) -> Option<&Effect> {
        self.effects[step].as_ref()
    }

    /// The event that last gave the name a new value, and those that have changed it since.
    pub fn value(&self, name: &str, point: Point) -> &[Event] {
        let Some(history) = self.histories[point.lesson].get(name) else { return &[] };
        let so_far = &history[..history.partition_point(|event| event.step < point.before)];
        match so_far.last() {
            Some(last) => &so_far[last.value_start..],
            None => &[],
        }
    }

    /// The step with which that value began.
    pub fn origin(&self, name: &str, point: Point) -> Option<usize> {
        Some(self.value(name, point).first()?.step)
    }

    /// The names in the functions that code may call at a point, which take the values of that moment. It starts from
    /// those of the code's `own` needs that are read there.
    pub fn needs_of_calls(&self, point: Point, own: &[Need]) -> Vec<Need<'a>> {
        let mut waiting = Vec::new();
        for need in own.iter().filter(|need| need.point == point) {
            waiting.extend_from_slice(self.code_in(need.name, point));
        }
        let mut needs = Vec::new();
        let mut followed = FxHashSet::default();
        let mut seen = FxHashSet::default();
        while let Some(reader) = waiting.pop() {
            if !followed.insert(reader) {
                continue;
            }
            for name in self.timeline.steps()[reader].names {
                let text = name.text.as_str();
                if name.is_deferred && name.act == Act::Use && seen.len() < REACH && seen.insert(text) {
                    needs.push(Need { name: text, reader, point, urgency: Urgency::Now });
                    waiting.extend_from_slice(self.code_in(text, point));
                }
            }
        }
        needs
    }

    /// The steps whose functions a value may be, or hold: an object leads to its class, and a class to its bases.
    fn code_in(&self, name: &str, point: Point) -> &[usize] {
        let Some(origin) = self.origin(name, point) else { return &[] };
        &self.code_in_steps.get_or_init(|| self.find_code_in_steps())[origin]
    }

    fn find_code_in_steps(&self) -> Vec<Vec<usize>> {
        let mut found: Vec<Vec<usize>> = Vec::with_capacity(self.timeline.steps().len());
        for (index, step) in self.timeline.steps().iter().enumerate() {
            let mut code = Vec::new();
            for name in step.names.iter().filter(|name| name.act == Act::Use) {
                if name.is_deferred {
                    code.push(index);
                } else if let Some(origin) = self.origin(&name.text, self.timeline.point_before(index)) {
                    code.extend_from_slice(&found[origin]);
                }
            }
            // The latest are the nearest to the value.
            code.sort_unstable_by_key(|&step| Reverse(step));
            code.dedup();
            code.truncate(REACH);
            found.push(code);
        }
        found
    }

    /// These cells, and the others that must run for them to do as they do in the lesson. A cell runs whole, so all
    /// its statements count. The timeline must be that of one lesson, with its cells in their own order.
    pub fn cells_needed_by(&self, cells: &BTreeSet<usize>) -> BTreeSet<usize> {
        closure(cells.iter().copied(), |cell| self.cells_read_by(cell, cells.contains(&cell)))
    }

    /// A cell's functions take their names as they are at its end. If `follows_functions`, the reader may call them
    /// though no cell does, and so what they would call counts too.
    fn cells_read_by(&self, cell: usize, follows_functions: bool) -> Vec<usize> {
        let steps = self.timeline.steps_of_cell(cell);
        let end = Point { lesson: 0, before: steps.end };
        let mut needs = Vec::new();
        let mut of_functions = Vec::new();
        for step in steps {
            let point = self.timeline.point_before(step);
            let own = self.timeline.needs_of(step);
            needs.extend(self.needs_of_calls(point, &own));
            for need in own {
                if need.point == point {
                    needs.push(need);
                } else {
                    of_functions.push(Need { point: end, ..need });
                }
            }
        }
        if follows_functions {
            needs.extend(self.needs_of_calls(end, &of_functions));
        }
        needs.iter().chain(&of_functions).flat_map(|need| self.cells_of_value(need)).collect()
    }

    /// Of the cells that import the same module, the last will do.
    fn cells_of_value(&self, need: &Need) -> Vec<usize> {
        let mut cells = Vec::new();
        let mut imported = FxHashSet::default();
        for event in self.value(need.name, need.point).iter().rev() {
            let step = &self.timeline.steps()[event.step];
            let mut is_news = step.kind != StatementKind::Import;
            for import in step.imports.iter().filter(|import| import.name() == need.name) {
                is_news |= imported.insert(&import.module);
            }
            if is_news {
                cells.push(step.cell);
            }
        }
        cells
    }
}

fn bindings(entries: &[Entry]) -> Vec<Event> {
    let mut events = Vec::with_capacity(entries.len());
    for entry in entries {
        let kind = match entry.kind {
            EntryKind::Binds => EventKind::Binds,
            EntryKind::MayBind => EventKind::MayBind,
            EntryKind::BindsWhenCalled | EntryKind::Deletes => continue,
        };
        events.push(Event { step: entry.step, kind, via: None, value_start: 0 });
    }
    events
}

/// Of one step's changes to a name the first is kept, with the best evidence of any.
fn add_change(history: &mut Vec<Event>, step: usize, change: &Change) {
    let kind = EventKind::Changes(change.evidence);
    match history.last_mut() {
        Some(last) if last.step == step && matches!(last.kind, EventKind::Changes(_)) => {
            if change.evidence == Evidence::Known {
                last.kind = kind;
            }
        }
        _ => history.push(Event { step, kind, via: change.via, value_start: 0 }),
    }
}
