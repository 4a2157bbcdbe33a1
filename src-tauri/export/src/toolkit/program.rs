//! The units with what [`Values`] knows of them, less the events that an export does not count.

use std::fmt;

use arcwright_lesson::needs::{Effect, Event, EventKind, Evidence, Point, Timeline, Values};
use arcwright_lesson::python::Act;

use super::Module;
use super::units::Unit;

/// A unit and its step in the timeline have the same index.
pub(super) struct Program<'a> {
    pub modules: &'a [Module<'a>],
    pub units: &'a [Unit],
    pub values: Values<'a>,
    hazards: Vec<Option<Hazard>>,
}

/// Why a unit should not run when the file is imported.
#[derive(Clone, PartialEq)]
pub(super) enum Hazard {
    Effect(Effect),
    MeantToFail,
}

impl fmt::Display for Hazard {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Effect(effect) => effect.fmt(formatter),
            Self::MeantToFail => write!(formatter, "is meant to fail"),
        }
    }
}

impl<'a> Program<'a> {
    pub fn new(modules: &'a [Module<'a>], units: &'a [Unit]) -> Self {
        let mut values = Values::new(Timeline::of_steps(modules.len(), units.iter().map(Unit::step)));
        let mut hazards = Vec::with_capacity(units.len());
        for (index, unit) in units.iter().enumerate() {
            hazards.push(hazard(unit, values.effect(index)));
        }
        values.revise(|history| drop_changes_that_do_not_count(history, units, &hazards));
        Self { modules, units, values, hazards }
    }

    /// Where a name has several versions, keeps the one that the author means others to import.
    pub fn settle_versions(&mut self) {
        if !self.units.iter().any(|unit| unit.is_optional || unit.is_marked) {
            return;
        }
        self.values.revise(|history| {
            if is_of_main_line(history, self.units) {
                history.retain(|event| !is_optional_detour(&self.units[event.step]));
            }
            prefer_marked_version(history, self.units, &self.hazards);
        });
    }

    pub fn timeline(&self) -> &Timeline<'a> {
        self.values.timeline()
    }

    pub fn hazard(&self, unit: usize) -> Option<&Hazard> {
        self.hazards[unit].as_ref()
    }

    /// The unit with which the name's value at that point began.
    pub fn origin(&self, name: &str, point: Point) -> Option<usize> {
        self.values.origin(name, point)
    }

    /// For an import from another lesson: the name there, and the end of that lesson.
    pub fn imported_from(&self, unit: usize) -> Option<(&'a str, Point)> {
        self.timeline().imported_from(unit)
    }

    /// "cell 12", or "cell 12 of ch02.ipynb" as seen from another lesson.
    pub fn place(&self, unit: usize, seen_from: usize) -> String {
        let unit = &self.units[unit];
        if unit.module == seen_from {
            format!("cell {}", unit.cell + 1)
        } else {
            format!("cell {} of {}", unit.cell + 1, self.modules[unit.module].name)
        }
    }
}

fn hazard(unit: &Unit, effect: Option<&Effect>) -> Option<Hazard> {
    let never_runs_in_a_module = matches!(effect, Some(Effect::HasMagic | Effect::RunsOnlyInScript));
    if unit.is_in_failing_cell && !never_runs_in_a_module && can_raise(unit) {
        return Some(Hazard::MeantToFail);
    }
    effect.cloned().map(Hazard::Effect)
}

fn can_raise(unit: &Unit) -> bool {
    unit.defines.is_none() && (unit.behaviour.makes_calls() || unit.names.iter().any(|name| name.act == Act::Use))
}

/// An export takes libraries as it finds them, and the main line as it is without failures and optional depth.
fn drop_changes_that_do_not_count(history: &mut Vec<Event>, units: &[Unit], hazards: &[Option<Hazard>]) {
    history.retain(|event| match event.kind {
        EventKind::Changes(Evidence::Imported) => false,
        EventKind::Changes(_) => hazards[event.step] != Some(Hazard::MeantToFail),
        EventKind::Binds | EventKind::MayBind => true,
    });
    if is_of_main_line(history, units) {
        history
            .retain(|event| !(matches!(event.kind, EventKind::Changes(_)) && is_optional_detour(&units[event.step])));
    }
}

fn is_of_main_line(history: &[Event], units: &[Unit]) -> bool {
    history.first().is_some_and(|first| !units[first.step].is_optional)
}

fn is_optional_detour(unit: &Unit) -> bool {
    unit.is_optional && !unit.is_marked && unit.import().is_none()
}

/// An experiment after the marked version of a name is not what the author meant to export.
fn prefer_marked_version(history: &mut Vec<Event>, units: &[Unit], hazards: &[Option<Hazard>]) {
    let marked = history.iter().rposition(|event| event.kind == EventKind::Binds && units[event.step].is_marked);
    let Some(marked) = marked else { return };
    let mut is_replaced = false;
    for event in history.split_off(marked + 1) {
        is_replaced |= event.kind == EventKind::Binds;
        if units[event.step].is_marked || (!is_replaced && hazards[event.step].is_none()) {
            history.push(event);
        }
    }
}
