//! Imports of the course's own code: `previous_modules`, an arc's toolkit, or a lesson's `#| default_exp` module.

use arcwright_course::shared_code::is_accumulated;
use arcwright_lesson::marks;
use arcwright_lesson::python::{Act, Import, StatementKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Module;
use super::units::{Source, Unit};

struct Suppliers<'a> {
    /// For each lesson, the names that others can import from it.
    offers: Vec<FxHashSet<String>>,
    default_modules: Vec<Option<&'a str>>,
}

/// Points each such import at the lesson that defines the name. A `*` becomes the names that the lesson uses.
pub(super) fn resolve(modules: &[Module], units: &mut Vec<Unit>) {
    let suppliers = Suppliers::new(modules, units);
    let package = suppliers.package(units);
    let mut used = vec![FxHashSet::default(); modules.len()];
    for unit in units.iter() {
        used[unit.module].extend(unit.names.iter().filter(|name| name.act != Act::Bind).map(|name| name.text.clone()));
    }
    let mut stars: FxHashMap<usize, Vec<Unit>> = FxHashMap::default();
    for (index, unit) in units.iter_mut().enumerate() {
        let Some(import) = unit.import() else { continue };
        let Some(lessons) = suppliers.lessons_behind(import, unit.module, package.as_deref()) else { continue };
        let supplier = |name: &str| lessons.iter().copied().find(|&lesson| suppliers.offers[lesson].contains(name));
        if import.is_star() && !lessons.is_empty() {
            let mut names: Vec<_> = used[unit.module]
                .iter()
                .filter(|name| !name.starts_with('_'))
                .filter_map(|name| Some((name, supplier(name)?)))
                .collect();
            names.sort();
            let named = names.into_iter().map(|(name, lesson)| {
                let unit = unit.importing(Import { member: Some(name.to_string()), ..import.clone() });
                Unit { source: Source::Lesson(lesson), is_marked: false, ..unit }
            });
            stars.insert(index, named.collect());
        } else {
            unit.source = import.member.as_deref().and_then(supplier).map_or(Source::Missing, Source::Lesson);
        }
    }
    if !stars.is_empty() {
        let mut all = Vec::with_capacity(units.len() + stars.values().map(Vec::len).sum::<usize>());
        for (index, unit) in units.drain(..).enumerate() {
            match stars.remove(&index) {
                Some(named) => all.extend(named),
                None => all.push(unit),
            }
        }
        *units = all;
    }
}

impl<'a> Suppliers<'a> {
    fn new(modules: &[Module<'a>], units: &[Unit]) -> Self {
        let default_modules: Vec<_> = modules.iter().map(|module| marks::default_module(module.lesson)).collect();
        let mut offers = vec![FxHashSet::default(); modules.len()];
        for unit in units.iter().filter(|unit| unit.kind != StatementKind::Import) {
            let is_offered = match default_modules[unit.module] {
                Some(_) => unit.is_marked,
                None => unit.kind != StatementKind::Compound || unit.is_marked,
            };
            offers[unit.module].extend(unit.binds().filter(|_| is_offered).map(|name| name.text.to_string()));
        }
        Self { offers, default_modules }
    }

    /// The lesson whose `default_exp` ends the imported path, and the package before it.
    fn by_default_module<'i>(&self, import: &'i Import) -> Option<(usize, &'i str)> {
        self.default_modules.iter().enumerate().find_map(|(lesson, name)| {
            let package = import.module.strip_suffix((*name)?)?;
            (package.is_empty() || package.ends_with('.')).then_some((lesson, package))
        })
    }

    /// No lesson says which package its module is in, and `sklearn.datasets` is not the lesson `datasets`. The course's
    /// package is the one from which the most imports get what a lesson offers.
    fn package(&self, units: &[Unit]) -> Option<String> {
        let mut votes: FxHashMap<&str, usize> = FxHashMap::default();
        for (unit, import) in units.iter().filter_map(|unit| Some((unit, unit.import()?))) {
            if let Some((lesson, package)) = self.by_default_module(import)
                && lesson != unit.module
                && import.member.as_ref().is_some_and(|name| name == "*" || self.offers[lesson].contains(name))
            {
                *votes.entry(package).or_default() += 1;
            }
        }
        votes.into_iter().max_by_key(|&(package, votes)| (votes, package)).map(|(package, _)| package.to_owned())
    }

    /// The lessons that an import may draw on, best first. `None` if it is a library's.
    fn lessons_behind(&self, import: &Import, importer: usize, package: Option<&str>) -> Option<Vec<usize>> {
        if is_accumulated(import.module.rsplit('.').next().unwrap_or_default()) {
            let later = (importer + 1..self.offers.len()).filter(|_| !import.is_star());
            return Some((0..importer).rev().chain(later).collect());
        }
        let is_in_package = package.is_some_and(|package| !package.is_empty() && import.module.starts_with(package));
        match self.by_default_module(import) {
            Some((lesson, own)) if Some(own) == package || own.starts_with('.') => {
                Some(if lesson == importer { Vec::new() } else { vec![lesson] })
            }
            _ => (is_in_package || import.module.starts_with('.')).then(Vec::new),
        }
    }
}
