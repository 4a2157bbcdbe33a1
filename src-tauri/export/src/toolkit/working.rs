//! Which statements of a lesson are its working code: not stubs, designed failures or optional depth.

use std::collections::BTreeSet;
use std::ops::Range;

use arcwright_lesson::Lesson;
use arcwright_lesson::exercise::{self, Stub};
use arcwright_lesson::needs::{self, Need, Point};
use arcwright_lesson::python::{Act, StatementKind};

use super::program::Program;
use super::units::{Source, Unit};

/// The lesson with its solutions in force, and the cells whose blanks nothing fills.
pub(super) fn solved(lesson: &Lesson) -> (Lesson, Vec<usize>) {
    let mut notebook = lesson.notebook().clone();
    let mut unsolved = Vec::new();
    for exercise in exercise::all(lesson) {
        match exercise.solved.or(exercise.set_up) {
            Some(code) => notebook.cells[exercise.stub] = notebook.cells[exercise.stub].with_source(&code),
            None => unsolved.push(exercise.stub),
        }
    }
    for (index, cell) in notebook.cells.iter_mut().enumerate() {
        let role = lesson.role(index);
        if role.is_skipped() && !role.is_exported() {
            *cell = cell.with_source("");
        }
    }
    (lesson.after(notebook), unsolved)
}

/// Only IPython can run it.
pub(super) fn needs_ipython(unit: &Unit) -> bool {
    unit.has_magic
        || unit.behaviour.awaits()
        || unit.names.iter().any(|name| name.text == "get_ipython" && name.act == Act::Use && !name.is_deferred)
}

/// Those of one lesson's units that work. What depends on one that `is_unfit` goes with it.
pub(super) fn select(program: &Program, units: Range<usize>, is_unfit: impl Fn(&Unit) -> bool) -> BTreeSet<usize> {
    let mut working = Working { program, first: units.start, fit: BTreeSet::new(), facts: Vec::new() };
    for unit in units {
        working.add(unit, is_unfit(&program.units[unit]));
    }
    working.remove_those_with_a_missing_need();
    let main_line = working.fit.iter().copied().filter(|&unit| !working.is_aside(unit));
    needs::closure(main_line, |unit| working.units_to_bring(unit))
}

struct Working<'a> {
    program: &'a Program<'a>,
    /// The lesson's first unit.
    first: usize,
    /// The units that can run.
    fit: BTreeSet<usize>,
    /// For each of the lesson's units, in order.
    facts: Vec<UnitFacts<'a>>,
}

struct UnitFacts<'a> {
    /// The unit itself, or the one that it repeats.
    original: usize,
    /// What it reads as it runs, each with the unit that last bound the name.
    reads: Vec<(Need<'a>, usize)>,
}

impl<'a> Working<'a> {
    fn add(&mut self, unit: usize, is_unfit: bool) {
        let original = self.repeated_by(unit).unwrap_or(unit);
        let reads = self.read_by(unit);
        self.facts.push(UnitFacts { original, reads });
        if original == unit && !is_unfit && !self.is_stub(unit) && !self.reads_what_is_unfit(unit) {
            self.fit.insert(unit);
        }
    }

    fn facts_of(&self, unit: usize) -> &UnitFacts<'a> {
        &self.facts[unit - self.first]
    }

    fn last_binder(&self, name: &str, point: Point) -> Option<usize> {
        let binder = self.program.timeline().last_binder(name, point)?;
        Some(self.facts_of(binder).original)
    }

    /// A solution that has taken its stub's place stands in the cell twice. This finds the first, given the second.
    fn repeated_by(&self, index: usize) -> Option<usize> {
        let unit = &self.program.units[index];
        let earlier = self.last_binder(unit.defines.as_deref()?, self.program.timeline().point_before(index))?;
        let first = &self.program.units[earlier];
        let is_the_same = first.cell == unit.cell && first.text.ends_with(unit.text.trim());
        (is_the_same && self.fit.contains(&earlier)).then_some(earlier)
    }

    /// The names that a unit reads when it runs, itself or through the functions that it may call.
    fn read_by(&self, unit: usize) -> Vec<(Need<'a>, usize)> {
        let timeline = self.program.timeline();
        let mut needs = timeline.needs_of(unit);
        needs.retain(|need| need.point == timeline.point_before(unit));
        if self.program.units[unit].kind != StatementKind::Definition {
            needs.extend(self.program.values.needs_of_calls(timeline.point_before(unit), &needs));
        }
        let mut reads = Vec::new();
        for need in needs {
            if let Some(binder) = self.last_binder(need.name, need.point) {
                reads.push((need, binder));
            }
        }
        reads
    }

    /// A function that does nothing is a stub only if it is replaced.
    fn is_stub(&self, index: usize) -> bool {
        let unit = &self.program.units[index];
        match unit.stub {
            Some(Stub::Empty) => self.program.units[index + 1..].iter().any(|later| later.defines == unit.defines),
            stub => stub.is_some(),
        }
    }

    fn reads_what_is_unfit(&self, unit: usize) -> bool {
        self.facts_of(unit).reads.iter().any(|(_, binder)| !self.fit.contains(binder))
    }

    /// A function that nothing calls here must work once the lesson has run.
    fn remove_those_with_a_missing_need(&mut self) {
        loop {
            let count = self.fit.len();
            for unit in self.fit.clone() {
                if self.reads_what_is_unfit(unit) || self.has_lost_a_name(unit) {
                    self.fit.remove(&unit);
                }
            }
            if self.fit.len() == count {
                return;
            }
        }
    }

    /// Whether its functions use a name that the lesson binds, but only in units that cannot run.
    fn has_lost_a_name(&self, unit: usize) -> bool {
        let end = Point::end_of(self.program.units[unit].module);
        for name in names_in_functions(&self.program.units[unit]) {
            if self.last_binder(name, end).is_some() && self.last_fit_binder(name, end).is_none() {
                return true;
            }
        }
        false
    }

    fn last_fit_binder(&self, name: &str, point: Point) -> Option<usize> {
        self.program.timeline().binders(name, point).rfind(|binder| self.fit.contains(binder))
    }

    /// Whether it is kept only if the main line needs it.
    fn is_aside(&self, index: usize) -> bool {
        let unit = &self.program.units[index];
        let is_side_track = unit.is_in_failing_cell || unit.is_optional;
        matches!(unit.source, Source::Lesson(_)) || (is_side_track && !unit.is_marked)
    }

    /// What the unit needs of the code that is aside. The rest is kept in any case.
    fn units_to_bring(&self, unit: usize) -> Vec<usize> {
        let mut units = Vec::new();
        for (need, binder) in &self.facts_of(unit).reads {
            units.extend(self.value_from_aside(need.name, need.point, *binder));
        }
        let end = Point::end_of(self.program.units[unit].module);
        for name in names_in_functions(&self.program.units[unit]) {
            if let Some(binder) = self.last_fit_binder(name, end) {
                units.extend(self.value_from_aside(name, end, binder));
            }
        }
        units
    }

    /// If `binder` is aside: it, and the rest of the value that it belongs to, as far as that can run.
    fn value_from_aside(&self, name: &str, point: Point, binder: usize) -> Vec<usize> {
        if !self.is_aside(binder) {
            return Vec::new();
        }
        let mut units: Vec<usize> = self.program.values.value(name, point).iter().map(|event| event.step).collect();
        if !units.contains(&binder) {
            return vec![binder];
        }
        units.retain(|unit| self.fit.contains(unit));
        units
    }
}

fn names_in_functions(unit: &Unit) -> impl Iterator<Item = &str> {
    let uses = unit.names.iter().filter(|name| name.is_deferred && !matches!(name.act, Act::Bind | Act::Quote));
    uses.map(|name| name.text.as_str())
}
