//! What a new order of the cells does to the names in their code.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Lesson;
use crate::needs::{Binding, Point, Timeline, Use, Values};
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

/// A use that sees the same binding in both orders, but has other cells between itself and that binding.
struct CrossedUse<'a> {
    before: Use<'a>,
    after: Use<'a>,
    defined_in: usize,
}

pub(super) fn warnings(lesson: &Lesson, order: &[usize]) -> Vec<OrderWarning> {
    let before = Timeline::of(lesson);
    let after = Timeline::of_cells(lesson, order.iter().copied());
    let is_displaced = |&step: &usize| before.steps()[step].cell != after.steps()[step].cell;
    let end = before.steps().len();
    let Some(first_displaced) = (0..end).find(is_displaced) else { return Vec::new() };
    let last_displaced = (0..end).rfind(is_displaced).unwrap_or(first_displaced);

    let mut first_uses = FxHashMap::default();
    before.visit_uses_in(first_displaced..end, |found| {
        first_uses.entry((found.cell, found.name.text.as_str())).or_insert(found);
    });
    let runs = runs(order);
    let mut warnings = Vec::new();
    let mut warned = FxHashSet::default();
    let mut crossed = Vec::new();
    after.visit_uses_in(first_displaced..end, |found| {
        let name = found.name.text.as_str();
        let Some(old_use) = first_uses.remove(&(found.cell, name)) else { return };
        let Some(was) = old_use.sees else { return };
        if let Some(fault) = binding_fault(name, was, found.sees) {
            if warned.insert((name, was.cell)) {
                warnings.push(OrderWarning::new(&found, was.cell, fault));
            }
        } else if found.step <= last_displaced
            && runs[was.cell] != runs[found.cell]
            && found.sees.is_some_and(|now| now.cell == was.cell)
            && holds_data(was)
        {
            crossed.push(CrossedUse { before: old_use, after: found, defined_in: was.cell });
        }
    });
    // What will surely fail comes first.
    warnings.sort_by_key(|warning| warning.fault != OrderFault::UsedBeforeDefinition);

    // To find changes, all the code is parsed again. Many moves are spared that.
    if crossed.is_empty() {
        return warnings;
    }
    let before = Values::new(before);
    let after = Values::new(after);
    for found in crossed {
        let value = (found.after.name.text.as_str(), found.defined_in);
        if !warned.contains(&value)
            && let Some(fault) = change_fault(&found, &before, &after)
        {
            warned.insert(value);
            warnings.push(OrderWarning::new(&found.after, found.defined_in, fault));
        }
    }
    warnings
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

fn change_fault(found: &CrossedUse, before: &Values, after: &Values) -> Option<OrderFault> {
    // A move takes a use past other cells in one direction, so it cannot both gain a change and lose one.
    if value_length(&found.before, before) == value_length(&found.after, after) {
        return None;
    }
    let was = changing_cells(&found.before, before);
    let now = changing_cells(&found.after, after);
    if let Some(&lost) = was.difference(&now).min() {
        return Some(OrderFault::UsedBeforeChange(lost));
    }
    let &gained = now.difference(&was).min()?;
    Some(OrderFault::UsedAfterChange(gained))
}

fn value_length(found: &Use, values: &Values) -> usize {
    values.value(&found.name.text, Point { lesson: 0, before: found.step }).len()
}

/// The cells that are known to have changed the value by the time of its use.
fn changing_cells(found: &Use, values: &Values) -> FxHashSet<usize> {
    let mut cells = FxHashSet::default();
    for event in values.value(&found.name.text, Point { lesson: 0, before: found.step }) {
        if event.is_known_change() {
            cells.insert(values.timeline().steps()[event.step].cell);
        }
    }
    cells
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
