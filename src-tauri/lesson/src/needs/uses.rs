//! Which binding each use of a name sees.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Timeline;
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
    /// The step that is running.
    pub step: usize,
    /// The cell of that step.
    pub cell: usize,
    /// If the use is in a function's body: the name in the running cell that leads there.
    pub through: Option<&'a Name>,
    /// Running the statement surely gets here.
    pub is_certain: bool,
    pub sees: Option<Binding<'a>>,
    /// An `import *` or the like has run, so any name may be defined.
    pub is_after_unknown_names: bool,
}

impl<'a> Timeline<'a> {
    /// Calls `visit` for every use, those in the functions that a cell refers to included.
    pub fn visit_uses(&self, visit: impl FnMut(Use<'a>)) {
        self.visit_uses_in(0..self.steps().len(), visit);
    }

    /// As [`Self::visit_uses`], for the uses that are made while these steps run.
    pub fn visit_uses_in(&self, steps: Range<usize>, visit: impl FnMut(Use<'a>)) {
        let mut walk = Walk { timeline: self, followed: FxHashSet::default(), visit };
        let mut cell = None;
        for step in steps {
            if cell != Some(self.steps()[step].cell) {
                cell = Some(self.steps()[step].cell);
                walk.followed.clear();
            }
            walk.step(step);
        }
    }
}

struct Walk<'t, 'a, Visit> {
    timeline: &'t Timeline<'a>,
    /// The definitions that the running cell has been led to already.
    followed: FxHashSet<usize>,
    visit: Visit,
}

impl<'a, Visit: FnMut(Use<'a>)> Walk<'_, 'a, Visit> {
    fn step(&mut self, index: usize) {
        let step = self.timeline.steps()[index];
        let is_after_unknown_names = self.timeline.unknown_names_from.is_some_and(|first| first <= index);
        for (nth, name) in step.names.iter().enumerate() {
            if name.is_deferred || !matches!(name.act, Act::Use | Act::Annotate) {
                continue;
            }
            let mut binder = self.timeline.binding_in_force(&name.text, index, nth);
            // A loop may bind a name at the end of one turn for the start of the next.
            if binder.is_none() && step.kind == StatementKind::Compound && step.binds(&name.text) {
                binder = Some(index);
            }
            let found = Use {
                name,
                step: index,
                cell: step.cell,
                through: None,
                is_certain: !name.is_conditional,
                sees: self.binding(binder),
                is_after_unknown_names,
            };
            self.follow(found, binder, nth);
        }
    }

    /// Visits a use, and then those in the body of the definition that it sees. The running step is at its `nth` name.
    fn follow(&mut self, found: Use<'a>, binder: Option<usize>, nth: usize) {
        (self.visit)(found);
        let Some(binder) = binder else { return };
        let definition = self.timeline.steps()[binder];
        if definition.kind == StatementKind::Import || self.followed.len() >= REACH || !self.followed.insert(binder) {
            return;
        }
        for name in definition.names {
            if !name.is_deferred || name.act != Act::Use {
                continue;
            }
            let inner_binder = self.timeline.binding_in_force(&name.text, found.step, nth);
            let inner = Use {
                name,
                through: found.through.or(Some(found.name)),
                is_certain: found.is_certain && found.name.is_called && !name.is_conditional,
                sees: self.binding(inner_binder),
                ..found
            };
            self.follow(inner, inner_binder, nth);
        }
    }

    fn binding(&self, binder: Option<usize>) -> Option<Binding<'a>> {
        let step = &self.timeline.steps()[binder?];
        Some(Binding { cell: step.cell, statement: step.statement() })
    }
}
