//! The lessons each had their own globals, and now share one module. This gives every value a name of its own there.

use std::cell::LazyCell;

use arcwright_lesson::needs::Point;
use arcwright_lesson::python;
use rustc_hash::{FxHashMap, FxHashSet};

use super::carry::Carried;
use super::program::Program;
use super::select::Selection;
use super::units::Unit;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Variable {
    /// A name of one lesson, as it stands at the end.
    Global { module: usize, name: String },
    /// A value that the lesson replaced later, by the unit that bound it.
    Older { unit: usize, name: String },
    /// The same import is one variable in all lessons.
    Imported { qualified: String, name: String },
    /// A builtin, or whatever an `import *` may supply.
    Outside { name: String },
}

impl Variable {
    pub fn name(&self) -> &str {
        let (Self::Global { name, .. }
        | Self::Older { name, .. }
        | Self::Imported { name, .. }
        | Self::Outside { name }) = self;
        name
    }
}

pub(super) struct Names<'a> {
    program: &'a Program<'a>,
    carried: &'a Carried,
    given: FxHashMap<Variable, String>,
    /// The builtins in use that another lesson's export hides, or that only IPython has, with their names here.
    pub builtins: Vec<(String, String)>,
}

impl<'a> Names<'a> {
    /// `followers` are statements that come after the carried ones in the file, and keep the names that they bind.
    pub fn new(program: &'a Program, selection: &Selection, carried: &'a Carried, followers: &[&Unit]) -> Self {
        let mut names = Self { program, carried, given: FxHashMap::default(), builtins: Vec::new() };
        let exported = selection.choices.iter().filter(|choice| choice.symbol.exported);
        let exported: Vec<Variable> =
            exported.map(|choice| names.variable(&choice.symbol.name, choice.point())).collect();
        let mut others = Vec::new();
        for &unit in carried.units.iter().rev() {
            for (nth, name) in program.units[unit].names.iter().enumerate() {
                others.push(names.variable(&name.text, program.timeline().point_of(unit, nth)));
            }
        }
        others.sort_by_cached_key(|variable| match variable {
            Variable::Outside { name } if python::is_builtin(name) => 0,
            // What an `import *` supplies under the name of another lesson's import is most likely the same thing.
            Variable::Imported { .. } => 1,
            Variable::Outside { .. } => 2,
            _ => 3,
        });

        // Few files need a private name, and the rest are spared this search.
        let written = LazyCell::new(|| words_in(program, carried, followers));
        let mut taken: FxHashSet<String> = FxHashSet::default();
        for variable in exported.into_iter().chain(others) {
            if names.given.contains_key(&variable) {
                continue;
            }
            let own = variable.name();
            let is_same_import = |unit: &Unit| matches!(&variable, Variable::Imported { qualified, .. } if unit.imports.iter().any(|it| it.qualified() == *qualified));
            let is_rebound =
                followers.iter().any(|unit| unit.binds().any(|it| it.text == own) && !is_same_import(unit));
            let name = if !matches!(variable, Variable::Older { .. }) && !taken.contains(own) && !is_rebound {
                own.to_owned()
            } else if matches!(variable, Variable::Outside { .. }) && !python::is_builtin(own) {
                // Where it came from is not known, so it cannot be imported under another name.
                own.to_owned()
            } else {
                let mut private = (1..).map(|number| format!("_{}_{number}", own.trim_start_matches('_')));
                private.find(|name| !taken.contains(name) && !written.contains(name.as_str())).unwrap_or_default()
            };
            if matches!(variable, Variable::Outside { .. })
                && (name != own || ["display", "get_ipython"].contains(&own))
            {
                names.builtins.push((own.to_owned(), name.clone()));
            }
            taken.insert(name.clone());
            names.given.insert(variable, name);
        }
        names
    }

    fn variable(&self, name: &str, mut point: Point) -> Variable {
        let (program, name) = (self.program, name.to_owned());
        // An import from another lesson under the same name is that lesson's variable.
        for _ in program.modules {
            match program.origin(&name, point).and_then(|unit| program.imported_from(unit)) {
                Some((there, end)) if there == name => point = end,
                _ => break,
            }
        }
        let Some(unit) = program.origin(&name, point) else {
            let is_bound_later =
                program.origin(&name, Point::end_of(point.lesson)).is_some() && !python::is_builtin(&name);
            return if is_bound_later {
                Variable::Global { module: point.lesson, name }
            } else {
                Variable::Outside { name }
            };
        };
        let import = program.units[unit].imports.iter().find(|import| import.name() == name);
        let is_last = program.origin(&name, Point::end_of(point.lesson)) == Some(unit);
        match import.filter(|_| program.imported_from(unit).is_none()) {
            Some(import) => Variable::Imported { qualified: import.qualified(), name },
            // `n = n + 1` and a loop's variables read best, and are safest, under their one name.
            None if is_last || self.carried.seen_by_calls.contains(&unit) || program.units[unit].defines.is_none() => {
                Variable::Global { module: point.lesson, name }
            }
            None => Variable::Older { unit, name },
        }
    }

    /// What the file calls the value that `name` has at that point.
    pub fn at(&self, name: &str, point: Point) -> String {
        self.given.get(&self.variable(name, point)).map_or(name, String::as_str).to_owned()
    }

    /// What the file calls the `nth` of a unit's names.
    pub fn of(&self, unit: usize, nth: usize) -> String {
        self.at(&self.program.units[unit].names[nth].text, self.program.timeline().point_of(unit, nth))
    }
}

/// Every word of the file's code, none of which a private name may be.
fn words_in<'a>(program: &Program<'a>, carried: &Carried, followers: &[&'a Unit]) -> FxHashSet<&'a str> {
    let carried = carried.units.iter().map(|&unit| &program.units[unit]);
    let mut words = FxHashSet::default();
    for unit in carried.chain(followers.iter().copied()) {
        words.extend(unit.text.split(|letter: char| !letter.is_alphanumeric() && letter != '_'));
    }
    words
}
