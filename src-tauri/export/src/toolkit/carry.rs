//! Follows what the symbols need, and leaves out those that need something with an outside effect.

use std::collections::BTreeSet;

use arcwright_lesson::exercise::Stub;
use arcwright_lesson::python::{self, Act, StatementKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::behaviour::Call;
use super::known;
use super::select::Selection;
use super::timeline::{Event, Point, Program};
use super::units::Source;

/// How many definitions are followed to find what a call at import time sees.
const REACH: usize = 128;

#[derive(Default)]
pub(super) struct Carried {
    pub units: BTreeSet<usize>,
    /// Older values that a function sees when it is called on import. They must keep the name that it knows them by.
    pub seen_by_calls: FxHashSet<usize>,
}

/// One name that a statement needs.
struct Need {
    name: String,
    /// What makes up its value. Empty if nothing defines it.
    units: Vec<usize>,
    urgency: Urgency,
}

#[derive(Clone, Copy, PartialEq)]
enum Urgency {
    /// Without it the import fails.
    OnImport,
    WhenCalled,
    /// It is carried if it can be.
    Optional,
}

/// Why a statement cannot be carried.
#[derive(Clone)]
enum Obstacle {
    Own(String),
    /// It needs this name, whose value includes that statement, or which nothing defines.
    Needs(String, Option<usize>),
}

struct Carrier<'a> {
    program: &'a Program<'a>,
    needs: FxHashMap<usize, Vec<Need>>,
    obstacles: FxHashMap<usize, Obstacle>,
    carried: Carried,
}

pub(super) fn carry(program: &Program, selection: &mut Selection, warnings: &mut Vec<String>) -> Carried {
    let mut carrier =
        Carrier { program, needs: FxHashMap::default(), obstacles: FxHashMap::default(), carried: Carried::default() };
    let values: Vec<Vec<usize>> = selection
        .choices
        .iter()
        .map(|choice| carrier.parts(program.value(&choice.symbol.name, choice.point()), choice.unit))
        .collect();
    let insisted = selection.choices.iter().filter(|choice| choice.is_insisted_on).map(|choice| choice.unit);
    let insisted: BTreeSet<usize> =
        insisted.chain(selection.marked.iter().copied()).filter(|&unit| !program.units[unit].has_magic).collect();
    carrier.explore(values.iter().flatten().chain(&selection.marked).copied().collect(), &insisted);

    let mut roots: Vec<usize> = insisted.iter().copied().collect();
    for (choice, value) in selection.choices.iter_mut().zip(values) {
        let blocked = value.iter().copied().find(|unit| carrier.obstacles.contains_key(unit));
        let reason = blocked.map(|unit| match carrier.obstacles[&unit].clone() {
            Obstacle::Own(effect) if unit == choice.unit => format!("defining it {effect}"),
            obstacle if unit == choice.unit => format!("it {}", carrier.explain(&obstacle, choice.symbol.module_index)),
            _ => format!(
                "{} changes it, and {}",
                program.place(unit, choice.symbol.module_index),
                carrier.because(unit, choice.symbol.module_index)
            ),
        });
        choice.symbol.exported_by_default &= reason.is_none() && !carrier.is_lacking(choice.unit);
        match reason {
            Some(reason) if insisted.contains(&choice.unit) => {
                warnings.push(format!(
                    "{}: `{}` is exported as it was defined, though {reason}",
                    choice.symbol.module, choice.symbol.name
                ));
            }
            Some(reason) if choice.symbol.exported => choice.leave_out(reason),
            _ => roots.extend(value.into_iter().filter(|_| choice.symbol.exported)),
        }
    }
    for &unit in selection.marked.iter().filter(|&&unit| program.units[unit].has_magic) {
        warnings
            .push(carrier.about(unit, "a magic or a shell command is not Python, and is left out of the marked cell"));
    }
    carrier.take(roots, warnings);
    carrier.warn_of_shared_state(warnings);
    carrier.carried
}

impl Carrier<'_> {
    /// A function's own cache, filled by the lesson's demonstrations of it, may as well start empty.
    fn parts(&self, events: &[Event], user: usize) -> Vec<usize> {
        let is_own_cache = |event: &&Event| event.via == Some(user) && self.program.effects[event.unit].is_some();
        events.iter().filter(|event| !is_own_cache(event)).map(|event| event.unit).collect()
    }

    fn needs_of(&mut self, index: usize) -> Vec<Need> {
        let (program, unit) = (self.program, &self.program.units[index]);
        if let Some((name, point)) = program.imported_from(index) {
            return vec![Need {
                name: name.into(),
                units: self.parts(program.value(name, point), index),
                urgency: Urgency::OnImport,
            }];
        }
        let (mut needs, mut seen) = (Vec::new(), FxHashSet::default());
        for name in unit.names.iter().filter(|name| name.is_deferred || !matches!(name.act, Act::Bind | Act::Unbind)) {
            let point = program.point_of(index, name);
            let is_own = point.before == index + 1
                || (unit.kind == StatementKind::Compound && unit.binds().any(|it| it.text == name.text));
            let mut urgency = match name.act {
                Act::Use | Act::Annotate if name.is_guarded => Urgency::Optional,
                Act::Use | Act::Annotate if point.before <= index => Urgency::OnImport,
                Act::Use => Urgency::WhenCalled,
                _ => Urgency::Optional,
            };
            if point.before == index + 1 || !seen.insert((&name.text, point.before, urgency == Urgency::Optional)) {
                continue;
            }
            let mut units = self.parts(program.value(&name.text, point), index);
            if units.is_empty() {
                let is_set_by_function = || unit.names.iter().any(|it| it.text == name.text && it.act == Act::Bind);
                if python::is_builtin(&name.text) || is_own || is_set_by_function() {
                    continue;
                }
                units = program.stars(unit.module).to_vec();
                urgency = if name.act == Act::Quote { Urgency::Optional } else { urgency };
            }
            needs.push(Need { name: name.text.to_string(), units, urgency });
        }
        if !unit.behaviour.now.calls.is_empty() {
            self.add_needs_of_calls(index, &mut needs);
        }
        needs
    }

    /// A function that runs on import sees the names as they were at that point of the lesson.
    fn add_needs_of_calls(&mut self, index: usize, needs: &mut Vec<Need>) {
        let (program, module) = (self.program, self.program.units[index].module);
        let mut waiting: Vec<usize> = needs
            .iter()
            .filter(|need| need.urgency == Urgency::OnImport)
            .flat_map(|need| need.units.first())
            .copied()
            .collect();
        let mut seen = FxHashSet::default();
        while let Some(callee) = waiting.pop() {
            for name in program.units[callee].names.iter().filter(|name| name.act == Act::Use) {
                if seen.len() >= REACH || !seen.insert(&name.text) {
                    continue;
                }
                let then = program.value(&name.text, Point { module, before: index });
                let Some(first) = then.first().map(|event| event.unit) else { continue };
                waiting.push(first);
                if name.is_deferred
                    && program.value(&name.text, Point::end_of(module)).first().is_some_and(|last| last.unit != first)
                {
                    self.carried.seen_by_calls.insert(first);
                    needs.push(Need {
                        name: name.text.to_string(),
                        units: self.parts(then, callee),
                        urgency: Urgency::OnImport,
                    });
                }
            }
        }
    }

    /// Finds the needs of everything within reach, then spreads each obstacle back to all that depends on it.
    fn explore(&mut self, mut waiting: Vec<usize>, insisted: &BTreeSet<usize>) {
        let mut users: FxHashMap<usize, Vec<(usize, String)>> = FxHashMap::default();
        let mut blocked = std::collections::VecDeque::new();
        while let Some(index) = waiting.pop() {
            if self.needs.contains_key(&index) {
                continue;
            }
            let (unit, needs) = (&self.program.units[index], self.needs_of(index));
            let required = || needs.iter().filter(|need| need.urgency != Urgency::Optional);
            let as_stub = matches!(unit.stub, Some(Stub::Exercise | Stub::StandIn))
                .then(|| "leaves a stub in its place".to_owned());
            let undefined =
                required().find(|need| need.units.is_empty()).map(|need| Obstacle::Needs(need.name.clone(), None));
            let obstacle = self.program.effects[index].clone().or(as_stub).map(Obstacle::Own).or(undefined);
            if !insisted.contains(&index) {
                blocked.extend(obstacle.map(|obstacle| (index, obstacle)));
                for need in required() {
                    need.units.iter().for_each(|&part| users.entry(part).or_default().push((index, need.name.clone())));
                }
            }
            waiting.extend(needs.iter().flat_map(|need| &need.units));
            self.needs.insert(index, needs);
        }
        blocked.make_contiguous().sort_by_key(|(index, _)| *index);
        while let Some((index, obstacle)) = blocked.pop_front() {
            if let std::collections::hash_map::Entry::Vacant(entry) = self.obstacles.entry(index) {
                entry.insert(obstacle);
                let users = users.remove(&index).unwrap_or_default();
                blocked.extend(users.into_iter().map(|(user, name)| (user, Obstacle::Needs(name, Some(index)))));
            }
        }
    }

    fn obstacle_to(&self, need: &Need) -> Option<Obstacle> {
        let blocked = need.units.iter().copied().find(|part| self.obstacles.contains_key(part));
        (blocked.is_some() || need.units.is_empty()).then(|| Obstacle::Needs(need.name.clone(), blocked))
    }

    fn is_lacking(&self, unit: usize) -> bool {
        let mut needs = self.needs.get(&unit).into_iter().flatten();
        needs.any(|need| need.urgency != Urgency::Optional && self.obstacle_to(need).is_some())
    }

    /// Only what the author insists on can lack something here. It is kept, and the lack is reported.
    fn take(&mut self, roots: Vec<usize>, warnings: &mut Vec<String>) {
        let mut found = BTreeSet::new();
        let mut waiting = roots;
        while let Some(index) = waiting.pop() {
            let unit = &self.program.units[index];
            if unit.has_magic || !self.carried.units.insert(index) {
                continue;
            }
            let what = unit.defines.as_ref().map_or("this code".into(), |name| format!("`{name}`"));
            if let Some(effect) = &self.program.effects[index] {
                found.insert((index, self.about(index, &format!("importing the toolkit runs {what}, which {effect}"))));
            }
            if let Some(import) = unit.import().filter(|_| unit.source == Source::Missing) {
                let name = import
                    .member
                    .as_ref()
                    .filter(|_| !import.is_star())
                    .map(|name| format!("`{name}` of "))
                    .unwrap_or_default();
                let message = format!("no lesson here supplies {name}`{}`, so the import stays", import.module);
                found.insert((index, self.about(index, &message)));
            }
            for need in &self.needs[&index] {
                match self.obstacle_to(need) {
                    None => waiting.extend(&need.units),
                    Some(_) if need.urgency == Urgency::Optional => {}
                    // A toolkit that does something on import is still better than one that cannot be imported.
                    Some(Obstacle::Needs(_, Some(_))) if need.urgency == Urgency::OnImport => {
                        waiting.extend(&need.units)
                    }
                    Some(obstacle) => {
                        let message = format!("{what} is kept, but {}", self.explain(&obstacle, unit.module));
                        found.insert((index, self.about(index, &message)));
                    }
                }
            }
        }
        let mut said = FxHashSet::default();
        warnings.extend(found.into_iter().map(|(_, message)| message).filter(|message| said.insert(message.clone())));
    }

    /// What the lessons had each to itself, and one module cannot keep apart.
    fn warn_of_shared_state(&self, warnings: &mut Vec<String>) {
        let units = &self.program.units;
        let contributing: FxHashSet<usize> = self.carried.units.iter().map(|&unit| units[unit].module).collect();
        for (index, unit) in units
            .iter()
            .enumerate()
            .filter(|(index, unit)| contributing.contains(&unit.module) && !self.carried.units.contains(index))
        {
            if let Some(setting) = unit.behaviour.now.calls.iter().map(Call::name).find(|name| known::is_setting(name))
            {
                warnings.push(
                    self.about(index, &format!("`{setting}` sets something for the whole process, and is left out")),
                );
            }
        }
        let stars = self
            .carried
            .units
            .iter()
            .filter_map(|&it| Some((it, units[it].import().filter(|import| import.is_star())?)));
        let stars: Vec<_> = stars.filter(|(unit, _)| units[*unit].source == Source::Library).collect();
        let lacks = |lesson: usize, library: &str| {
            !stars.iter().any(|(it, import)| units[*it].module == lesson && import.module == library)
        };
        if let Some((unit, import)) =
            stars.iter().rfind(|(_, import)| stars.iter().any(|(other, _)| lacks(units[*other].module, &import.module)))
        {
            warnings.push(self.about(
                *unit,
                &format!("`from {} import *` may hide names that other lessons import with `*`", import.module),
            ));
        }
    }

    fn about(&self, unit: usize, message: &str) -> String {
        let unit = &self.program.units[unit];
        format!("{}: cell {}: {message}", self.program.modules[unit.module].name, unit.cell + 1)
    }

    fn because(&self, unit: usize, module: usize) -> String {
        self.explain(&self.obstacles[&unit], module)
    }

    /// "needs `Xtr`, and cell 12 reads from a file for that". Of a long chain, the first link and the last are told.
    fn explain(&self, obstacle: &Obstacle, module: usize) -> String {
        let next = |obstacle: &&Obstacle| match obstacle {
            Obstacle::Needs(_, Some(unit)) => self.obstacles.get(unit),
            _ => None,
        };
        let chain: Vec<&Obstacle> = std::iter::successors(Some(obstacle), next).collect();
        let links: Vec<_> = chain
            .iter()
            .filter_map(|it| if let Obstacle::Needs(name, unit) = it { Some((name, unit)) } else { None })
            .collect();
        let effect =
            chain.last().and_then(|last| if let Obstacle::Own(effect) = last { Some(effect.as_str()) } else { None });
        let (Some((first, _)), Some((last, unit))) = (links.first(), links.last()) else {
            return effect.unwrap_or_default().into();
        };
        let through = if first == last { String::new() } else { format!(" (through `{first}`)") };
        let cause = match unit.zip(effect) {
            Some((unit, _)) if self.program.units[unit].stub.is_some() => "which is a stub".to_owned(),
            Some((unit, effect @ "reads from a file")) => {
                format!("which {} {effect}", self.program.place(unit, module))
            }
            Some((unit, effect)) => {
                format!("which is set by code in {} that {effect}", self.program.place(unit, module))
            }
            None => "which no cell defines".to_owned(),
        };
        format!("needs `{last}`{through}, {cause}")
    }
}
