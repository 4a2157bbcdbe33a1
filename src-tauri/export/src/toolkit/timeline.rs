//! Which statements give a name its value, at each point of each lesson.

use arcwright_lesson::python::{Act, StatementKind};
use rustc_hash::FxHashMap;

use super::behaviour::Function;
use super::units::{Source, Unit};
use super::{Module, effects};

pub(super) struct Program<'a> {
    pub modules: &'a [Module<'a>],
    pub units: Vec<Unit>,
    /// The outside effect of each unit.
    pub effects: Vec<Option<String>>,
    scopes: Vec<Scope>,
}

/// The global names of one lesson.
#[derive(Default)]
struct Scope {
    history: FxHashMap<String, Vec<Event>>,
    methods: FxHashMap<String, Vec<(usize, usize)>>,
    /// Its `import *` from libraries.
    stars: Vec<usize>,
    has_lazy_annotations: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Event {
    pub unit: usize,
    /// It gives the name a new value, where other events change or may replace the one it has.
    pub is_fresh: bool,
    /// The lesson function that makes the change.
    pub via: Option<usize>,
}

/// The moment before a unit runs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Point {
    pub module: usize,
    pub before: usize,
}

impl Point {
    pub fn end_of(module: usize) -> Self {
        Self { module, before: usize::MAX }
    }
}

impl<'a> Program<'a> {
    pub fn new(modules: &'a [Module<'a>], units: Vec<Unit>) -> Self {
        let scopes = modules.iter().map(|_| Scope::default()).collect();
        let mut program = Self { modules, units, effects: Vec::new(), scopes };
        let mut aliases: FxHashMap<(usize, String), Vec<String>> = FxHashMap::default();
        for index in 0..program.units.len() {
            let verdict = effects::judge(&program, index);
            let unit = &program.units[index];
            for name in unit.binds().filter(|_| unit.kind != StatementKind::Other) {
                aliases.remove(&(unit.module, name.text.to_string()));
            }
            for (name, of) in &unit.behaviour.aliases {
                let is_changeable = !program.is_constant(of, Point { module: unit.module, before: index });
                aliases.entry((unit.module, name.clone())).or_default().extend(is_changeable.then(|| of.clone()));
            }
            // What changes an alias changes the original.
            let (mut changes, mut next) = (verdict.changes, 0);
            while let Some((name, via)) = changes.get(next).cloned() {
                let originals = aliases.get(&(unit.module, name)).into_iter().flatten().map(|it| (it.clone(), via));
                changes.extend(originals.filter(|change| !changes.contains(change)).collect::<Vec<_>>());
                next += 1;
            }
            program.effects.push(verdict.effect);
            program.record(index, changes);
        }
        program.prefer_marked_versions();
        program
    }

    fn record(&mut self, index: usize, changes: Vec<(String, Option<usize>)>) {
        let unit = &self.units[index];
        let scope = &mut self.scopes[unit.module];
        let bound = unit.binds().map(|name| {
            // `import os.path` adds to what `import os` gave.
            let is_submodule = unit.import().is_some_and(|it| it.member.is_none() && it.alias.is_none());
            let last = scope.history.get(name.text.as_str()).and_then(|events| events.last());
            let joins = is_submodule
                && last.is_some_and(|last| {
                    self.units[last.unit].import().is_some_and(|it| it.qualified() == name.text.as_str())
                });
            (
                name.text.to_string(),
                Event {
                    unit: index,
                    is_fresh: !name.is_conditional && !joins && unit.kind != StatementKind::Other,
                    via: None,
                },
            )
        });
        let changed = changes.into_iter().map(|(name, via)| (name, Event { unit: index, is_fresh: false, via }));
        for (name, event) in bound.chain(changed).collect::<Vec<_>>() {
            let events = scope.history.entry(name).or_default();
            let is_main_line = events.first().is_some_and(|first| !self.units[first.unit].is_optional);
            let is_side_track = unit.is_optional && !unit.is_marked && is_main_line && unit.import().is_none();
            if events.last().is_none_or(|last| last.unit != index) && !is_side_track {
                events.push(event);
            }
        }
        for (nth, method) in unit.behaviour.functions.iter().enumerate().filter(|_| unit.behaviour.is_class) {
            scope.methods.entry(method.name.clone()).or_default().push((index, nth));
        }
        if let Some(import) = unit.import() {
            scope.stars.extend(import.is_star().then_some(index));
            scope.has_lazy_annotations |= import.qualified() == "__future__.annotations";
        }
    }

    /// An experiment after the marked version of a name is not what the author meant to export.
    fn prefer_marked_versions(&mut self) {
        for events in self.scopes.iter_mut().flat_map(|scope| scope.history.values_mut()) {
            let is_marked = |event: &Event| event.is_fresh && self.units[event.unit].is_marked;
            let Some(marked) = events.iter().rposition(is_marked) else { continue };
            let later = events.split_off(marked + 1);
            let mut is_replaced = false;
            events.extend(later.into_iter().filter(|event| {
                is_replaced |= event.is_fresh;
                self.units[event.unit].is_marked || (!is_replaced && self.effects[event.unit].is_none())
            }));
        }
    }

    /// The statement that last gave the name a new value, and those that have changed it since.
    pub fn value(&self, name: &str, point: Point) -> &[Event] {
        let events = self.scopes[point.module].history.get(name).map_or(&[][..], Vec::as_slice);
        let so_far = &events[..events.partition_point(|event| event.unit < point.before)];
        &so_far[so_far.iter().rposition(|event| event.is_fresh).unwrap_or(0)..]
    }

    /// For an import from another lesson: the name there, and the end of that lesson.
    pub fn imported_from(&self, unit: usize) -> Option<(&str, Point)> {
        let Source::Lesson(module) = self.units[unit].source else { return None };
        Some((self.units[unit].import()?.member.as_deref()?, Point::end_of(module)))
    }

    /// The statement that binds the name, in whichever lesson it comes from.
    pub fn definition(&self, name: &str, point: Point) -> Option<usize> {
        let first = |name, point| self.value(name, point).first().map(|event| event.unit);
        let next = |&unit: &usize| self.imported_from(unit).and_then(|(name, point)| first(name, point));
        std::iter::successors(first(name, point), next).take(self.modules.len()).last()
    }

    pub fn is_constant(&self, name: &str, point: Point) -> bool {
        self.definition(name, point).is_some_and(|unit| self.units[unit].behaviour.binds_constant)
    }

    /// `numpy`, if the name is `np`.
    pub fn library_name(&self, name: &str, point: Point) -> Option<String> {
        let unit = &self.units[self.definition(name, point)?];
        unit.imports.iter().find(|import| import.name() == name).map(|import| import.qualified())
    }

    /// The methods of that name in the classes that are current here or were defined by earlier lessons.
    pub fn methods(&self, name: &str, point: Point) -> Vec<(usize, &Function)> {
        let all = self.scopes[..=point.module].iter().rev().filter_map(|scope| scope.methods.get(name));
        let latest = all.flat_map(|methods| methods.iter().rev()).filter(|(class, _)| *class < point.before).take(16);
        let is_current = |class: usize| {
            let Unit { module, defines, .. } = &self.units[class];
            let point = if *module == point.module { point } else { Point::end_of(*module) };
            defines
                .as_ref()
                .is_some_and(|name| self.definition(name, point) == Some(class) || self.is_base_of_itself(name, point))
        };
        latest
            .filter(|(class, _)| is_current(*class))
            .map(|&(class, nth)| (class, &self.units[class].behaviour.functions[nth]))
            .collect()
    }

    /// `class Net(Net)`
    fn is_base_of_itself(&self, name: &str, point: Point) -> bool {
        self.definition(name, point)
            .is_some_and(|unit| self.units[unit].behaviour.bases.iter().any(|base| base == name))
    }

    pub fn stars(&self, module: usize) -> &[usize] {
        &self.scopes[module].stars
    }

    /// When an occurrence of a name in a unit takes its value.
    pub fn point_of(&self, unit: usize, name: &arcwright_lesson::python::Name) -> Point {
        let module = self.units[unit].module;
        let is_lazy = name.act == Act::Annotate && self.scopes[module].has_lazy_annotations;
        let is_bound_here = || {
            self.units[unit]
                .binds()
                .any(|bound| bound.text == name.text && std::ptr::from_ref(bound) <= std::ptr::from_ref(name))
        };
        match name.act {
            _ if name.is_deferred || is_lazy => Point::end_of(module),
            _ if is_bound_here() => Point { module, before: unit + 1 },
            _ => Point { module, before: unit },
        }
    }

    /// "cell 12", or "cell 12 of ch02.ipynb" as seen from another lesson.
    pub fn place(&self, unit: usize, seen_from: usize) -> String {
        let Unit { module, cell, .. } = self.units[unit];
        let lesson = if module == seen_from { String::new() } else { format!(" of {}", self.modules[module].name) };
        format!("cell {}{lesson}", cell + 1)
    }
}
