//! What a new order of the cells does to the names in their code.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Lesson;
use crate::needs::{Binding, Timeline, Use};
use crate::python::{Act, Statement, StatementKind};

/// Cell indices are those from before the move.
#[derive(Clone, Debug, PartialEq)]
pub struct OrderWarning {
    pub name: String,
    /// The first cell that is affected.
    pub cell: usize,
    /// The function by which that cell uses the name, if it does not do so itself.
    pub through: Option<String>,
    pub defined_in: usize,
    pub fault: OrderFault,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OrderFault {
    UsedBeforeDefinition,
    SeesInstead(usize),
    /// This cell changes the value in place, and now runs after the use.
    UsedBeforeChange(usize),
    /// This cell changes the value in place, and now runs before the use.
    UsedAfterChange(usize),
}

impl OrderWarning {
    fn new(found: &Use, defined_in: usize, fault: OrderFault) -> Self {
        let through = found.through.map(|function| function.text.to_string());
        Self { name: found.name.text.to_string(), cell: found.cell, through, defined_in, fault }
    }

    /// `describe` names a cell, given its index from before the move.
    pub fn message(&self, describe: impl Fn(usize) -> String) -> String {
        let name = &self.name;
        let defined_in = describe(self.defined_in);
        let user = match &self.through {
            Some(function) => format!("{}, through `{function}`,", describe(self.cell)),
            None => describe(self.cell),
        };
        match self.fault {
            OrderFault::UsedBeforeDefinition => format!("{user} uses `{name}` before {defined_in} defines it"),
            OrderFault::SeesInstead(other) => {
                format!("{user} sees a different `{name}`: that of {}, not of {defined_in}", describe(other))
            }
            OrderFault::UsedBeforeChange(other) => {
                format!("{user} now uses `{name}` before {} changes it", describe(other))
            }
            OrderFault::UsedAfterChange(other) => {
                format!("{user} now uses `{name}` after {} changes it", describe(other))
            }
        }
    }
}

pub(super) fn warnings(lesson: &Lesson, order: &[usize]) -> Vec<OrderWarning> {
    let before = Timeline::of(lesson);
    let after = Timeline::of_cells(lesson, order.iter().copied());
    let Some(displaced) = displaced_steps(&before, &after) else { return Vec::new() };
    let affected = displaced.start..before.steps().len();

    let mut old_bindings = FxHashMap::default();
    before.visit_uses_in(affected.clone(), |found| {
        old_bindings.entry((found.cell, found.name.text.as_str())).or_insert(found.sees);
    });
    let runs = runs(order);
    let mut warnings = Vec::new();
    let mut warned = FxHashSet::default();
    // These uses keep their binding, but other cells lie between the two now. One use speaks for its whole run.
    let mut crossed = Vec::new();
    let mut crossed_runs = FxHashSet::default();
    after.visit_uses_in(affected, |found| {
        let name = found.name.text.as_str();
        let Some(Some(was)) = old_bindings.remove(&(found.cell, name)) else { return };
        if let Some(fault) = binding_fault(name, was, found.sees) {
            if warned.insert((name, was.cell)) {
                warnings.push(OrderWarning::new(&found, was.cell, fault));
            }
        } else if displaced.contains(&found.step)
            && runs[was.cell] != runs[found.cell]
            && holds_data(was)
            && found.sees.is_some_and(|now| now.cell == was.cell)
            && crossed_runs.insert((name, was.cell, runs[found.cell]))
        {
            crossed.push((found, was.cell));
        }
    });
    // What will surely fail comes first.
    warnings.sort_by_key(|warning| warning.fault != OrderFault::UsedBeforeDefinition);

    // To find changes, the displaced code is parsed again. Many moves are spared that.
    if crossed.is_empty() {
        return warnings;
    }
    let changing_cells = changing_cells(&before, displaced);
    let positions = positions(order);
    for (found, defined_in) in crossed {
        let name = found.name.text.as_str();
        if let Some(changers) = changing_cells.get(name)
            && let Some(fault) = change_fault(found.cell, defined_in, changers, &positions)
            && warned.insert((name, defined_in))
        {
            warnings.push(OrderWarning::new(&found, defined_in, fault));
        }
    }
    warnings
}

/// From the first step that is in another place to the last. `None` if the code keeps its order.
fn displaced_steps(before: &Timeline, after: &Timeline) -> Option<Range<usize>> {
    let is_displaced = |&step: &usize| before.steps()[step].cell != after.steps()[step].cell;
    let first = (0..before.steps().len()).find(is_displaced)?;
    let last = (0..before.steps().len()).rfind(is_displaced)?;
    Some(first..last + 1)
}

/// The new index of each cell.
fn positions(order: &[usize]) -> Vec<usize> {
    let mut positions = vec![0; order.len()];
    for (position, &cell) in order.iter().enumerate() {
        positions[cell] = position;
    }
    positions
}

/// A number for each cell, which it shares with the neighbours that it keeps.
fn runs(order: &[usize]) -> Vec<usize> {
    let mut runs = vec![0; order.len()];
    for (number, run) in order.chunk_by(|cell, next| cell + 1 == *next).enumerate() {
        for &cell in run {
            runs[cell] = number;
        }
    }
    runs
}

/// Whether the binding is of something other than a module or a function.
fn holds_data(binding: Binding) -> bool {
    let Some(statement) = binding.statement else { return false };
    match &statement.definition {
        Some(definition) => definition.is_class,
        None => statement.kind != StatementKind::Import,
    }
}

fn binding_fault(name: &str, was: Binding, now: Option<Binding>) -> Option<OrderFault> {
    match now {
        None => Some(OrderFault::UsedBeforeDefinition),
        Some(now) if is_equivalent(name, was, now) => None,
        Some(now) => Some(OrderFault::SeesInstead(now.cell)),
    }
}

/// For each name, the cells in which one of these steps is known to change its value.
fn changing_cells<'a>(timeline: &Timeline<'a>, steps: Range<usize>) -> FxHashMap<&'a str, Vec<usize>> {
    let mut cells: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for step in steps {
        for name in timeline.verdict_on(step).known_changes() {
            cells.entry(name).or_default().push(timeline.steps()[step].cell);
        }
    }
    cells
}

/// Finds a change that lies between a definition and its user in only one of the two orders.
fn change_fault(user: usize, defined_in: usize, changers: &[usize], positions: &[usize]) -> Option<OrderFault> {
    for &changer in changers {
        let was_between = defined_in < changer && changer < user;
        let is_between = positions[defined_in] < positions[changer] && positions[changer] < positions[user];
        if was_between && positions[user] < positions[changer] {
            return Some(OrderFault::UsedBeforeChange(changer));
        }
        if is_between && user < changer {
            return Some(OrderFault::UsedAfterChange(changer));
        }
    }
    None
}

/// A second `import re`, or a definition that was repeated word for word, makes no difference.
fn is_equivalent(name: &str, was: Binding, now: Binding) -> bool {
    if was.cell == now.cell {
        return true;
    }
    let Some(old) = was.statement else { return false };
    let Some(new) = now.statement else { return false };
    if imported_as(old, name).is_some() && imported_as(old, name) == imported_as(new, name) {
        return true;
    }
    old.fingerprint == new.fingerprint && !builds_on_itself(old, name)
}

/// What the name stands for, if the statement imports it.
fn imported_as(statement: &Statement, name: &str) -> Option<String> {
    Some(statement.imports.iter().find(|import| import.name() == name)?.qualified())
}

/// `x = x + 1` reads the same each time, and gives something else.
fn builds_on_itself(statement: &Statement, name: &str) -> bool {
    let first = statement.names.iter().find(|own| own.text == name);
    statement.kind != StatementKind::Definition && first.is_some_and(|own| own.act == Act::Use)
}
