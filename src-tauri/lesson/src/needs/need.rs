//! The names that a statement needs, and when it needs them.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::{Point, Step, Timeline, closure};
use crate::python::{self, Act, Name};

/// One name that a step reads.
#[derive(Clone, Copy, Debug)]
pub struct Need<'a> {
    pub name: &'a str,
    /// The step in whose code the name stands: the running one, or a definition that it may call.
    pub reader: usize,
    /// When the name takes its value.
    pub point: Point,
    pub urgency: Urgency,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Urgency {
    /// Without it the step fails.
    Now,
    /// Without it a function that the step defines fails.
    WhenCalled,
    /// The code works without it: a `try` guards it, or it is in an annotation that is never evaluated.
    Optional,
}

impl<'a> Timeline<'a> {
    /// The names in a step's own code that it takes from other steps.
    pub fn needs_of(&self, step: usize) -> Vec<Need<'a>> {
        if let Some((name, point)) = self.imported_from(step) {
            return vec![Need { name, reader: step, point, urgency: Urgency::Now }];
        }
        let mut needs = Vec::new();
        let mut seen = FxHashSet::default();
        for (nth, name) in self.steps()[step].names.iter().enumerate() {
            if !name.is_deferred && matches!(name.act, Act::Bind | Act::Unbind) {
                continue;
            }
            let point = self.point_of(step, nth);
            let is_bound_by_the_step = point.before == step + 1;
            let urgency = urgency(name, point.before <= step);
            let text = name.text.as_str();
            if !is_bound_by_the_step && seen.insert((text, point.before, urgency == Urgency::Optional)) {
                needs.push(Need { name: text, reader: step, point, urgency });
            }
        }
        needs
    }

    /// Whether the need is met though no other step binds the name: it is a builtin, or the reader binds it itself.
    pub fn is_met_anyway(&self, need: &Need) -> bool {
        let names = self.steps()[need.reader].names;
        python::is_builtin(need.name) || names.iter().any(|own| own.act == Act::Bind && own.text == need.name)
    }

    /// The global names that the definitions of `name` need, at any remove, in a timeline of one lesson. Where a name
    /// is bound several times, every binding counts.
    pub fn names_needed_by(&self, name: &str) -> BTreeSet<&'a str> {
        closure(self.names_used_by(name), |needed| self.names_used_by(needed))
    }

    fn names_used_by(&self, name: &str) -> Vec<&'a str> {
        let mut used = Vec::new();
        for binder in self.binders(name, Point::end_of(0)) {
            used.extend(self.steps()[binder].uses());
        }
        used
    }
}

impl<'a> Step<'a> {
    /// Every name that its code reads, whether it does so as it runs or in the body of a function.
    pub fn uses(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let uses = self.names.iter().filter(|name| matches!(name.act, Act::Use | Act::Annotate));
        uses.map(|name| name.text.as_str())
    }
}

fn urgency(name: &Name, is_read_at_once: bool) -> Urgency {
    match name.act {
        Act::Use | Act::Annotate if name.is_guarded => Urgency::Optional,
        Act::Use | Act::Annotate if is_read_at_once => Urgency::Now,
        Act::Use => Urgency::WhenCalled,
        _ => Urgency::Optional,
    }
}
