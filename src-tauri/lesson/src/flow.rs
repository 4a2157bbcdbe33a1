//! Which definition each use of a name sees when the cells run in a given order.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Lesson;
use crate::python::{Act, Name, Statement, StatementKind};

/// How many definitions are followed from one cell. It keeps a long chain of calls from taking quadratic time.
const REACH: usize = 64;

/// Where a name was bound.
#[derive(Clone, Copy, Debug)]
pub struct Binding<'a> {
    pub cell: usize,
    /// `None` for a name that a magic binds, or a cell that does not parse.
    pub statement: Option<&'a Statement>,
}

#[derive(Clone, Copy, Debug)]
pub struct Use<'a> {
    pub name: &'a Name,
    /// The cell that is running.
    pub cell: usize,
    /// If the use is in a function's body: the name in the running cell that leads there.
    pub through: Option<&'a Name>,
    /// Running the statement surely gets here.
    pub is_certain: bool,
    pub sees: Option<Binding<'a>>,
    /// An `import *` or the like has run, so any name may be defined.
    pub is_after_unknown_names: bool,
}

/// Calls `visit` for every use, those in the functions that a cell refers to included.
pub fn walk<'a>(lesson: &'a Lesson, order: impl Iterator<Item = usize>, mut visit: impl FnMut(Use<'a>)) {
    let mut bindings: FxHashMap<&str, Binding> = FxHashMap::default();
    let mut is_after_unknown_names = false;
    let mut followed = FxHashSet::default();
    for (cell, code) in order.filter_map(|cell| Some((cell, lesson.code(cell)?))) {
        is_after_unknown_names |= code.defines_unknown_names;
        followed.clear();
        for statement in &code.statements {
            let here = Binding { cell, statement: Some(statement) };
            for name in &statement.names {
                match name.act {
                    // A function's `global` is taken as bound from the definition on, unless it already is.
                    Act::Bind if name.is_deferred => {
                        bindings.entry(&name.text).or_insert(here);
                    }
                    Act::Bind => {
                        bindings.insert(&name.text, here);
                    }
                    Act::Unbind if !name.is_deferred && !name.is_conditional => {
                        bindings.remove(name.text.as_str());
                    }
                    Act::Use | Act::Annotate if !name.is_deferred => {
                        // A loop may bind a name at the end of one turn for the start of the next.
                        let in_loop =
                            || statement.kind == StatementKind::Compound && statement.binds().any(|it| it == name.text);
                        let sees = bindings.get(name.text.as_str()).copied().or_else(|| in_loop().then_some(here));
                        let is_certain = !name.is_conditional;
                        let first = Use { name, cell, through: None, is_certain, sees, is_after_unknown_names };
                        follow(first, &bindings, &mut followed, &mut visit);
                    }
                    _ => {}
                }
            }
        }
        bindings.extend(code.also_binds.iter().map(|name| (name.as_str(), Binding { cell, statement: None })));
    }
}

fn follow<'a>(
    found: Use<'a>,
    bindings: &FxHashMap<&str, Binding<'a>>,
    followed: &mut FxHashSet<*const Statement>,
    visit: &mut impl FnMut(Use<'a>),
) {
    visit(found);
    let Some(definition) = found.sees.and_then(|binding| binding.statement) else { return };
    if definition.kind == StatementKind::Import || followed.len() >= REACH || !followed.insert(definition) {
        return;
    }
    for name in definition.names.iter().filter(|name| name.is_deferred && name.act == Act::Use) {
        let inner = Use {
            name,
            through: found.through.or(Some(found.name)),
            is_certain: found.is_certain && found.name.is_called && !name.is_conditional,
            sees: bindings.get(name.text.as_str()).copied(),
            ..found
        };
        follow(inner, bindings, followed, visit);
    }
}
