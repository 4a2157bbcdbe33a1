//! Which statements of a lesson are its working code: not stubs, designed failures or optional depth.

use std::collections::BTreeSet;

use arcwright_lesson::exercise::{self, Stub};
use arcwright_lesson::python::{Act, StatementKind};
use arcwright_lesson::{Lesson, marks};
use rustc_hash::{FxHashMap, FxHashSet};

use super::units::{Source, Unit};

/// The lesson with its solutions in force, and the cells whose blanks nothing fills.
pub(super) fn solved(lesson: &Lesson) -> (Lesson, Vec<usize>) {
    let (mut notebook, mut unsolved) = (lesson.notebook().clone(), Vec::new());
    for exercise in exercise::all(lesson) {
        match exercise.solved.or(exercise.set_up) {
            Some(code) => notebook.cells[exercise.stub] = notebook.cells[exercise.stub].with_source(&code),
            None => unsolved.push(exercise.stub),
        }
    }
    for cell in notebook.cells.iter_mut().filter(|cell| marks::is_skipped(cell) && !marks::is_exported(cell)) {
        *cell = cell.with_source("");
    }
    (lesson.after(notebook), unsolved)
}

/// Only IPython can run it.
pub(super) fn needs_ipython(unit: &Unit) -> bool {
    unit.has_magic || unit.behaviour.now.awaits || uses(unit, false).any(|name| name == "get_ipython")
}

/// The statements that work, by their place in `units`. What depends on one that `is_unfit` goes with it.
pub(super) fn select(lesson: &Lesson, units: &[&Unit], is_unfit: impl Fn(&Unit) -> bool) -> BTreeSet<usize> {
    let mut bindings: FxHashMap<&str, usize> = FxHashMap::default();
    let (mut fit, mut needs) = (BTreeSet::new(), Vec::new());
    for (nth, unit) in units.iter().enumerate() {
        let needed = reached(units, &bindings, unit);
        let is_repeated = unit.defines.as_deref().and_then(|name| bindings.get(name)).is_some_and(|&it| {
            fit.contains(&it) && units[it].cell == unit.cell && units[it].text.ends_with(unit.text.trim())
        });
        if !is_repeated {
            if !is_stub(unit, &units[nth + 1..]) && !is_unfit(unit) && needed.iter().all(|it| fit.contains(it)) {
                fit.insert(nth);
            }
            bindings.extend(unit.binds().map(|name| (name.text.as_str(), nth)));
        }
        needs.push(needed);
    }
    // A function that nothing calls here must work once the lesson has run.
    let mut binders: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for &nth in &fit {
        units[nth].binds().for_each(|name| binders.entry(&name.text).or_default().push(nth));
    }
    let last_fit = |fit: &BTreeSet<usize>, name: &str| binders.get(name)?.iter().copied().rfind(|it| fit.contains(it));
    let is_lost = |fit: &BTreeSet<usize>, name: &str| {
        bindings.get(name).is_some_and(|last| !fit.contains(last)) && last_fit(fit, name).is_none()
    };
    let mut is_settled = false;
    while !std::mem::replace(&mut is_settled, true) {
        for nth in fit.clone() {
            if uses(units[nth], true).any(|name| is_lost(&fit, name)) || needs[nth].iter().any(|it| !fit.contains(it)) {
                fit.remove(&nth);
                is_settled = false;
            }
        }
    }

    let is_aside = |unit: &Unit| {
        let is_side_track = unit.is_in_failing_cell || unit.is_optional || marks::may_raise(&lesson.cells()[unit.cell]);
        matches!(unit.source, Source::Lesson(_)) || (is_side_track && !unit.is_marked)
    };
    let mut waiting: Vec<usize> = fit.iter().copied().filter(|&it| !is_aside(units[it])).collect();
    let mut kept = BTreeSet::new();
    while let Some(nth) = waiting.pop() {
        if kept.insert(nth) {
            waiting.extend(&needs[nth]);
            waiting.extend(uses(units[nth], true).filter_map(|name| last_fit(&fit, name)));
        }
    }
    kept
}

/// A function that does nothing is a stub only if it is replaced.
fn is_stub(unit: &Unit, later: &[&Unit]) -> bool {
    match unit.stub {
        Some(Stub::Empty) => later.iter().any(|it| it.defines == unit.defines),
        stub => stub.is_some(),
    }
}

fn uses(unit: &Unit, is_deferred: bool) -> impl Iterator<Item = &str> {
    let uses =
        unit.names.iter().filter(move |it| it.is_deferred == is_deferred && !matches!(it.act, Act::Bind | Act::Quote));
    uses.map(|name| name.text.as_str())
}

/// The statements whose names this one reads when it runs, itself or through the functions that it may call.
fn reached(units: &[&Unit], bindings: &FxHashMap<&str, usize>, unit: &Unit) -> FxHashSet<usize> {
    let is_own = |name: &str| {
        let first = unit.names.iter().find(|it| it.text == name && !it.is_deferred);
        first.is_some_and(|it| it.act == Act::Bind)
    };
    let mut waiting: Vec<&str> = uses(unit, false).filter(|name| !is_own(name)).collect();
    let mut found = FxHashSet::default();
    while let Some(name) = waiting.pop() {
        if let Some(&binder) = bindings.get(name)
            && found.insert(binder)
            && unit.kind != StatementKind::Definition
        {
            let binder = units[binder];
            // An object leads to its class, and a class to its bases.
            let is_code = |name: &&str| bindings.get(name).is_some_and(|&it| units[it].defines.is_some());
            waiting.extend(uses(binder, true).chain(uses(binder, false).filter(is_code)));
        }
    }
    found
}
