//! Which symbols are wanted, before it is known whether they can be had.

use arcwright_lesson::exercise::Stub;
use arcwright_lesson::needs::Point;
use arcwright_lesson::python::{Act, StatementKind};
use arcwright_lesson::{regex, settings};
use rustc_hash::FxHashMap;

use super::Symbol;
use super::program::Program;
use super::units::Unit;

pub(super) struct Selection {
    pub choices: Vec<Choice>,
    /// The statements of marked cells, which go in whatever they do.
    pub marked: Vec<usize>,
}

pub(super) struct Choice {
    pub symbol: Symbol,
    pub unit: usize,
    /// The author marked or ticked it, so it is kept even if it needs what cannot be carried.
    pub is_insisted_on: bool,
}

impl Choice {
    /// A name that a lesson imports, as it stands at the end of the lesson that `unit` is in.
    pub fn imported(program: &Program, name: &str, unit: usize) -> Self {
        let Unit { module, cell, summary, is_marked, .. } = &program.units[unit];
        let symbol = Symbol {
            name: name.into(),
            module: program.modules[*module].name.into(),
            module_index: *module,
            cell: cell + 1,
            summary: summary.clone(),
            exported: true,
            reason: None,
            marked: *is_marked,
            exported_by_default: false,
        };
        Self { symbol, unit, is_insisted_on: true }
    }

    pub fn point(&self) -> Point {
        Point::end_of(self.symbol.module_index)
    }

    pub fn leave_out(&mut self, reason: String) {
        (self.symbol.exported, self.symbol.reason) = (false, Some(reason));
    }
}

pub(super) fn select(program: &Program) -> Selection {
    let exporting = || program.units.iter().enumerate().filter(|(_, unit)| program.modules[unit.module].exports);
    let marked: Vec<usize> = exporting().filter(|(_, unit)| unit.is_marked).map(|(index, _)| index).collect();

    // Of one name's definitions the last is taken, but a marked one before an unmarked, and a real one before a stub.
    let mut best: FxHashMap<&str, usize> = FxHashMap::default();
    let rank = |index: usize| {
        let unit = &program.units[index];
        (unit.is_marked, unit.stub.is_none() && !unit.is_optional, index)
    };
    for (index, unit) in exporting() {
        let is_symbol = unit.defines.is_some() || (unit.is_marked && unit.kind == StatementKind::Assignment);
        for name in
            unit.binds().filter(|name| (is_symbol || unit.behaviour.defines(&name.text)) && !name.text.starts_with('_'))
        {
            let chosen = best.entry(&name.text).or_insert(index);
            *chosen = std::cmp::max_by_key(*chosen, index, |&index| rank(index));
        }
    }
    let mut newest_version: FxHashMap<String, (u32, &str)> = FxHashMap::default();
    for (name, (stem, number)) in best.keys().filter_map(|name| Some((*name, version(name)?))) {
        let newest = newest_version.entry(stem).or_insert((number, name));
        *newest = (number, name).max(*newest);
    }

    let mut chosen: Vec<(usize, &str)> = best.iter().map(|(name, index)| (*index, *name)).collect();
    chosen.sort_unstable();
    let choices = chosen.into_iter().map(|(index, name)| {
        let (unit, module) = (&program.units[index], program.modules[program.units[index].module]);
        let newer = version(name).map(|(stem, _)| newest_version[&stem].1).filter(|newest| *newest != name);
        let by_default = match marked.is_empty() {
            _ if unit.is_marked => None,
            true if name == "arc_progress_map" => Some("it draws the concept map".into()),
            true => not_by_default(unit, newer, is_naive(name, best.keys().copied())),
            false => Some("it is not marked, and other definitions are".into()),
        };
        let tick = settings::export_tick(module.lesson.notebook(), name).filter(|_| !unit.is_marked);
        let reason = rebound(program, index, name).or(match tick {
            Some(true) => None,
            Some(false) => Some("it is unticked".into()),
            None => by_default.clone(),
        });
        let symbol = Symbol {
            name: name.into(),
            module: module.name.into(),
            module_index: unit.module,
            cell: unit.cell + 1,
            summary: unit.summary.clone(),
            exported: reason.is_none(),
            reason,
            marked: unit.is_marked,
            exported_by_default: by_default.is_none(),
        };
        Choice { symbol, unit: index, is_insisted_on: unit.is_marked || tick == Some(true) }
    });
    Selection { choices: choices.collect(), marked }
}

/// `TokenizerV1` and `attention_v2`: the stem and the number.
fn version(name: &str) -> Option<(String, u32)> {
    let found = regex!(r"^(.+?)(?:_v|_?V)([0-9]{1,3})$").captures(name)?;
    Some((found[1].to_owned(), found[2].parse().ok()?))
}

/// `softmax_naive`; or `naive_softmax` beside a `softmax`. "Naive Bayes" is a subject, not a first attempt.
fn is_naive<'a>(name: &str, mut others: impl Iterator<Item = &'a str>) -> bool {
    let Some(word) = regex!(r"(?:^|_)(?:naive|buggy|broken)(?:_|$)|Naive|Buggy").find(name) else { return false };
    let stem = name[word.end()..].to_lowercase();
    stem.is_empty()
        || (word.start() == 0
            && !stem.starts_with("bayes")
            && others.any(|other| other != name && other.to_lowercase().contains(&stem)))
}

fn not_by_default(unit: &Unit, newer: Option<&str>, is_naive: bool) -> Option<String> {
    Some(match (unit.stub, newer) {
        (Some(Stub::Exercise), _) => "it is an exercise stub with no solution".into(),
        (Some(_), _) => "it is a stub".into(),
        (None, Some(newer)) => format!("it is an earlier version of `{newer}`"),
        _ if is_naive => "it is a naive version".into(),
        _ if unit.is_in_failing_cell => "its cell is meant to fail".into(),
        _ if unit.is_optional => "it is in optional depth".into(),
        _ => return None,
    })
}

/// A later statement gives the name to something else. `fib = cache(fib)` does not: that is still the function.
fn rebound(program: &Program, definition: usize, name: &str) -> Option<String> {
    let module = program.units[definition].module;
    let last = program.origin(name, Point::end_of(module))?;
    let unit = &program.units[last];
    let wraps_it = unit.names.iter().any(|it| it.text == name && it.act == Act::Use && !it.is_called);
    (last > definition && !wraps_it)
        .then(|| format!("{} gives its name to something else", program.place(last, module)))
}
