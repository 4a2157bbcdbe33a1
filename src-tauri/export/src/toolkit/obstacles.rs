//! What each statement within the symbols' reach must bring with it, and why some cannot be carried.

use std::collections::{BTreeSet, VecDeque};

use arcwright_lesson::exercise::Stub;
use arcwright_lesson::needs::{Effect, Event, Need, Point, Urgency};
use rustc_hash::{FxHashMap, FxHashSet};

use super::program::{Hazard, Program};

/// One name that a unit needs, with the units that would have to be carried for it.
pub(super) struct Requirement<'a> {
    pub name: &'a str,
    /// Empty if nothing defines it.
    pub units: Vec<usize>,
    pub urgency: Urgency,
}

/// Why a unit cannot be carried.
#[derive(Clone, Copy)]
pub(super) enum Obstacle<'a> {
    Hazard(&'a Hazard),
    Stub,
    /// It needs this name, and that unit, which is part of the name's value, cannot be carried.
    Needs(&'a str, usize),
    Undefined(&'a str),
}

pub(super) struct Obstacles<'a> {
    program: &'a Program<'a>,
    requirements: FxHashMap<usize, Vec<Requirement<'a>>>,
    obstacles: FxHashMap<usize, Obstacle<'a>>,
    /// Older values that a function sees when it is called on import.
    pub seen_by_calls: FxHashSet<usize>,
}

/// The units of a value that `reader` needs. A function's own cache, which the lesson's demonstrations of it have
/// filled, may as well start empty.
pub(super) fn units_of(program: &Program, value: &[Event], reader: usize) -> Vec<usize> {
    let mut units = Vec::new();
    for event in value {
        let fills_own_cache = event.via == Some(reader) && program.hazard(event.step).is_some();
        if !fills_own_cache {
            units.push(event.step);
        }
    }
    units
}

impl<'a> Obstacles<'a> {
    /// Finds the requirements of all that the roots need, then spreads each obstacle back to what depends on it.
    /// Nothing stands in the way of a unit that the author insists on.
    pub fn find(program: &'a Program<'a>, roots: Vec<usize>, insisted: &BTreeSet<usize>) -> Self {
        let mut found = Self {
            program,
            requirements: FxHashMap::default(),
            obstacles: FxHashMap::default(),
            seen_by_calls: FxHashSet::default(),
        };
        let mut users: FxHashMap<usize, Vec<(usize, &str)>> = FxHashMap::default();
        let mut blocked = Vec::new();
        let mut waiting = roots;
        while let Some(unit) = waiting.pop() {
            if found.requirements.contains_key(&unit) {
                continue;
            }
            let requirements = found.read_requirements(unit);
            if !insisted.contains(&unit) {
                if let Some(obstacle) = found.own_obstacle(unit, &requirements) {
                    blocked.push((unit, obstacle));
                }
                for requirement in requirements.iter().filter(|own| own.urgency != Urgency::Optional) {
                    for &part in &requirement.units {
                        users.entry(part).or_default().push((unit, requirement.name));
                    }
                }
            }
            for requirement in &requirements {
                waiting.extend(&requirement.units);
            }
            found.requirements.insert(unit, requirements);
        }
        blocked.sort_by_key(|(unit, _)| *unit);
        found.spread(blocked.into(), users);
        found
    }

    /// It goes breadth first, so that each unit is given its nearest cause.
    fn spread(
        &mut self,
        mut blocked: VecDeque<(usize, Obstacle<'a>)>,
        mut users: FxHashMap<usize, Vec<(usize, &'a str)>>,
    ) {
        while let Some((unit, obstacle)) = blocked.pop_front() {
            if self.obstacles.contains_key(&unit) {
                continue;
            }
            self.obstacles.insert(unit, obstacle);
            for (user, name) in users.remove(&unit).unwrap_or_default() {
                blocked.push_back((user, Obstacle::Needs(name, unit)));
            }
        }
    }

    fn read_requirements(&mut self, unit: usize) -> Vec<Requirement<'a>> {
        let timeline = self.program.timeline();
        let module = self.program.units[unit].module;
        let mut needs = timeline.needs_of(unit);
        let mut requirements = Vec::new();
        for need in &needs {
            let mut requirement = self.requirement(need);
            if requirement.units.is_empty() && timeline.imported_from(unit).is_none() {
                if timeline.is_met_anyway(need) {
                    continue;
                }
                requirement.units = timeline.star_imports(module).to_vec();
            }
            requirements.push(requirement);
        }
        if !self.program.units[unit].behaviour.makes_calls() {
            return requirements;
        }
        // A function brings the final values of its names. If it is called on import, it needs those of that moment too.
        needs.retain(|need| need.urgency == Urgency::Now);
        for need in self.program.values.needs_of_calls(timeline.point_before(unit), &needs) {
            if let Some(then) = self.program.origin(need.name, need.point)
                && Some(then) != self.program.origin(need.name, Point::end_of(module))
            {
                self.seen_by_calls.insert(then);
                requirements.push(self.requirement(&need));
            }
        }
        requirements
    }

    fn requirement(&self, need: &Need<'a>) -> Requirement<'a> {
        let units = units_of(self.program, self.program.values.value(need.name, need.point), need.reader);
        Requirement { name: need.name, units, urgency: need.urgency }
    }

    fn own_obstacle(&self, unit: usize, requirements: &[Requirement<'a>]) -> Option<Obstacle<'a>> {
        if let Some(hazard) = self.program.hazard(unit) {
            return Some(Obstacle::Hazard(hazard));
        }
        if matches!(self.program.units[unit].stub, Some(Stub::Exercise | Stub::StandIn)) {
            return Some(Obstacle::Stub);
        }
        let undefined = requirements.iter().find(|own| own.urgency != Urgency::Optional && own.units.is_empty())?;
        Some(Obstacle::Undefined(undefined.name))
    }

    pub fn of(&self, unit: usize) -> Option<Obstacle<'a>> {
        self.obstacles.get(&unit).copied()
    }

    pub fn requirements_of(&self, unit: usize) -> &[Requirement<'a>] {
        self.requirements.get(&unit).map_or(&[], Vec::as_slice)
    }

    pub fn to(&self, requirement: &Requirement<'a>) -> Option<Obstacle<'a>> {
        if requirement.units.is_empty() {
            return Some(Obstacle::Undefined(requirement.name));
        }
        let blocked = requirement.units.iter().find(|part| self.obstacles.contains_key(part))?;
        Some(Obstacle::Needs(requirement.name, *blocked))
    }

    /// Whether the unit needs something that cannot be carried.
    pub fn is_lacking(&self, unit: usize) -> bool {
        self.requirements_of(unit).iter().any(|own| own.urgency != Urgency::Optional && self.to(own).is_some())
    }

    /// "needs `Xtr`, which cell 12 reads from a file". Of a long chain, the first link and the last are told.
    pub fn explain(&self, obstacle: Obstacle<'a>, seen_from: usize) -> String {
        let first = match obstacle {
            Obstacle::Hazard(hazard) => return hazard.to_string(),
            Obstacle::Stub => return "leaves a stub in its place".into(),
            Obstacle::Needs(name, _) | Obstacle::Undefined(name) => name,
        };
        let (last, cause) = self.last_link(first, obstacle, seen_from);
        if first == last {
            format!("needs `{last}`, {cause}")
        } else {
            format!("needs `{last}` (through `{first}`), {cause}")
        }
    }

    /// The name at the end of a chain of needs, and what is wrong with it.
    fn last_link(&self, mut name: &'a str, mut obstacle: Obstacle<'a>, seen_from: usize) -> (&'a str, String) {
        let mut unit = 0;
        while let Obstacle::Needs(needed, blocked) = obstacle {
            name = needed;
            unit = blocked;
            obstacle = self.obstacles[&blocked];
        }
        let place = self.program.place(unit, seen_from);
        match obstacle {
            Obstacle::Undefined(undefined) => (undefined, "which no cell defines".into()),
            Obstacle::Hazard(hazard) if self.program.units[unit].stub.is_none() => match hazard {
                Hazard::Effect(Effect::ReadsFile) => (name, format!("which {place} {hazard}")),
                _ => (name, format!("which is set by code in {place} that {hazard}")),
            },
            _ => (name, "which is a stub".into()),
        }
    }
}
