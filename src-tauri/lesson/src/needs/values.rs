//! The statements that make up a value: the one that bound its name, and those that have changed it since.

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::timeline::{Entry, EntryKind};
use super::{Change, Effect, Evidence, Need, Point, Timeline, Urgency, closure};
use crate::python::Act;

/// How many names are followed to find what one step's calls read.
const REACH: usize = 256;

/// A timeline whose every step has been judged.
pub struct Values<'a> {
    timeline: Timeline<'a>,
    effects: Vec<Option<Effect>>,
    /// For each lesson, what happens to each of its names. A step has at most one event for a name.
    histories: Vec<FxHashMap<&'a str, Vec<Event>>>,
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

impl Event {
    pub fn is_known_change(&self) -> bool {
        self.kind == EventKind::Changes(Evidence::Known)
    }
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
            let verdict = timeline.judge(step, timeline.point_before(index));
            for change in verdict.changes {
                add_change(histories[step.lesson].entry(change.name).or_default(), index, &change);
            }
            effects.push(verdict.effect);
        }
        let mut values = Self { timeline, effects, histories };
        values.revise(|history| {
            // The sort is stable, so a step that both binds and changes a name counts as its binding.
            history.sort_by_key(|event| event.step);
            history.dedup_by_key(|event| event.step);
        });
        values
    }

    /// Lets an export drop the events that it does not want to count. `revise` gets each name's history in turn.
    pub fn revise(&mut self, mut revise: impl FnMut(&mut Vec<Event>)) {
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

    /// The names in the functions that a step may call as it runs, which take the values of that moment. `own` are the
    /// needs that it starts from. An object leads to what it was made of, and so to its class.
    pub fn needs_of_calls(&self, step: usize, own: &[Need]) -> Vec<Need<'a>> {
        let point = self.timeline.point_before(step);
        let mut waiting = Vec::new();
        for need in own.iter().filter(|need| need.point == point) {
            waiting.extend(self.origin(need.name, point));
        }
        let mut needs = Vec::new();
        let mut seen = FxHashSet::default();
        while let Some(reader) = waiting.pop() {
            for name in self.timeline.steps()[reader].names {
                let text = name.text.as_str();
                if name.act != Act::Use || seen.len() >= REACH || !seen.insert((text, name.is_deferred)) {
                    continue;
                }
                let Some(origin) = self.origin(text, point) else { continue };
                waiting.push(origin);
                if name.is_deferred {
                    needs.push(Need { name: text, reader, point, urgency: Urgency::Now });
                }
            }
        }
        needs
    }

    /// The steps that make up the values which a step reads, itself or in the functions that it defines or may call.
    pub fn steps_needed_by(&self, step: usize) -> Vec<usize> {
        let own = self.timeline.needs_of(step);
        let of_calls = self.needs_of_calls(step, &own);
        let mut steps = Vec::new();
        for need in own.iter().chain(&of_calls) {
            steps.extend(self.value(need.name, need.point).iter().map(|event| event.step));
        }
        steps
    }

    /// These cells, and the others that must run for them to do as they do in the lesson. A cell runs whole, so all
    /// its statements count. The timeline must be that of one lesson, with its cells in their own order.
    pub fn cells_needed_by(&self, cells: impl IntoIterator<Item = usize>) -> BTreeSet<usize> {
        closure(cells, |cell| self.cells_read_by(self.timeline.steps_of_cell(cell)))
    }

    fn cells_read_by(&self, steps: Range<usize>) -> Vec<usize> {
        let mut cells = Vec::new();
        for step in steps {
            for needed in self.steps_needed_by(step) {
                cells.push(self.timeline.steps()[needed].cell);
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
