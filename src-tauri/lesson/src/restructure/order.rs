//! What a new order of the cells does to the names in their code.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Lesson;
use crate::flow::{self, Binding};
use crate::python::StatementKind;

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
}

impl OrderWarning {
    /// `describe` names a cell, given its index from before the move.
    pub fn message(&self, describe: impl Fn(usize) -> String) -> String {
        let (name, user, defined_in) = (&self.name, describe(self.cell), describe(self.defined_in));
        let through = self.through.as_ref().map(|function| format!(", through `{function}`,")).unwrap_or_default();
        match self.fault {
            OrderFault::UsedBeforeDefinition => format!("{user}{through} uses `{name}` before {defined_in} defines it"),
            OrderFault::SeesInstead(other) => {
                format!("{user}{through} sees a different `{name}`: that of {}, not of {defined_in}", describe(other))
            }
        }
    }
}

pub(super) fn warnings(lesson: &Lesson, order: &[usize]) -> Vec<OrderWarning> {
    let mut before = FxHashMap::default();
    flow::walk(lesson, 0..order.len(), |found| {
        before.entry((found.cell, found.name.text.as_str())).or_insert(found.sees);
    });
    let (mut warnings, mut warned) = (Vec::new(), FxHashSet::default());
    flow::walk(lesson, order.iter().copied(), |found| {
        let name = found.name.text.as_str();
        let Some(Some(was)) = before.remove(&(found.cell, name)) else { return };
        let fault = match found.sees {
            None => OrderFault::UsedBeforeDefinition,
            Some(now) if is_equivalent(name, was, now) => return,
            Some(now) => OrderFault::SeesInstead(now.cell),
        };
        if warned.insert((name, was.cell)) {
            let through = found.through.map(|function| function.text.to_string());
            warnings.push(OrderWarning { name: name.into(), cell: found.cell, through, defined_in: was.cell, fault });
        }
    });
    // What will surely fail comes first.
    warnings.sort_by_key(|warning| warning.fault != OrderFault::UsedBeforeDefinition);
    warnings
}

/// A second `import re`, or a definition that was repeated word for word, makes no difference.
fn is_equivalent(name: &str, a: Binding, b: Binding) -> bool {
    let Some((a_statement, b_statement)) = a.statement.zip(b.statement).filter(|_| a.cell != b.cell) else {
        return a.cell == b.cell;
    };
    let imported = [a_statement, b_statement].map(|statement| {
        statement.imports.iter().find(|import| import.name() == name).map(|import| import.qualified())
    });
    // `x = x + 1` reads the same each time, and gives something else.
    let builds_on_itself = a_statement.kind != StatementKind::Definition
        && a_statement.names.iter().find(|it| it.text == name).is_some_and(|it| it.act == crate::python::Act::Use);
    (imported[0].is_some() && imported[0] == imported[1])
        || (a_statement.fingerprint == b_statement.fingerprint && !builds_on_itself)
}
