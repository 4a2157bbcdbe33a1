//! Takes the symbols with all that they need, and leaves out those that need something with an outside effect.

use std::collections::BTreeSet;

use arcwright_lesson::needs::{self, Urgency};
use arcwright_lesson::{Warning, WarningCode};
use rustc_hash::FxHashSet;

use super::obstacles::{Obstacle, Obstacles, units_of};
use super::program::Program;
use super::select::{Choice, Selection};
use super::units::Source;

pub(super) struct Carried {
    pub units: BTreeSet<usize>,
    /// Older values that a function sees when it is called on import. They must keep the name that it knows them by.
    pub seen_by_calls: FxHashSet<usize>,
}

pub(super) fn carry(program: &Program, selection: &mut Selection, warnings: &mut Vec<Warning>) -> Carried {
    let mut values = Vec::new();
    let mut insisted: BTreeSet<usize> = selection.marked.iter().copied().collect();
    for choice in &selection.choices {
        values.push(units_of(program, program.values.value(&choice.symbol.name, choice.point()), choice.unit));
        if choice.is_insisted_on {
            insisted.insert(choice.unit);
        }
    }
    insisted.retain(|&unit| !program.units[unit].has_magic);
    let within_reach = values.iter().flatten().chain(&selection.marked).copied().collect();
    let obstacles = Obstacles::find(program, within_reach, &insisted);

    let mut roots: Vec<usize> = insisted.iter().copied().collect();
    for (choice, value) in selection.choices.iter_mut().zip(values) {
        let reason = reason_to_leave_out(program, &obstacles, choice, &value);
        choice.symbol.exported_by_default &= reason.is_none() && !obstacles.is_lacking(choice.unit);
        let symbol = &choice.symbol;
        match reason {
            Some(reason) if insisted.contains(&choice.unit) => warnings.push(
                Warning::new(
                    WarningCode::ChangedLater,
                    format!("`{}` is exported as it was defined, though {reason}", symbol.name),
                )
                .in_file(&symbol.module),
            ),
            Some(reason) if symbol.exported => choice.leave_out(reason),
            None if symbol.exported => roots.extend(value),
            _ => {}
        }
    }
    for &unit in &selection.marked {
        if program.units[unit].has_magic {
            let message = "a magic or a shell command is not Python, and is left out of the marked cell";
            warnings.push(at_unit(program, unit, Warning::new(WarningCode::NeedsIpython, message)));
        }
    }

    let mut units = needs::closure(roots, |unit| units_to_bring(program, &obstacles, unit));
    units.retain(|&unit| !program.units[unit].has_magic);
    warn_of_what_is_carried(program, &obstacles, &units, warnings);
    warn_of_settings(program, &units, warnings);
    warnings.extend(clash_of_star_imports(program, &units));
    Carried { units, seen_by_calls: obstacles.seen_by_calls }
}

fn reason_to_leave_out(program: &Program, obstacles: &Obstacles, choice: &Choice, value: &[usize]) -> Option<String> {
    let module = choice.symbol.module_index;
    for &unit in value {
        let Some(obstacle) = obstacles.of(unit) else { continue };
        let cause = obstacles.explain(obstacle, module);
        return Some(match obstacle {
            _ if unit != choice.unit => format!("{} changes it, and {cause}", program.place(unit, module)),
            Obstacle::Hazard(_) | Obstacle::Stub => format!("defining it {cause}"),
            Obstacle::Needs(..) | Obstacle::Undefined(_) => format!("it {cause}"),
        });
    }
    None
}

fn units_to_bring(program: &Program, obstacles: &Obstacles, unit: usize) -> Vec<usize> {
    let mut units = Vec::new();
    if program.units[unit].has_magic {
        return units;
    }
    for requirement in obstacles.requirements_of(unit) {
        // A toolkit that does something on import is still better than one that cannot be imported.
        if requirement.urgency == Urgency::Now || obstacles.to(requirement).is_none() {
            units.extend(&requirement.units);
        }
    }
    units
}

/// Only what the author insists on can have an effect or lack something here. It is kept, and reported.
fn warn_of_what_is_carried(
    program: &Program,
    obstacles: &Obstacles,
    carried: &BTreeSet<usize>,
    warnings: &mut Vec<Warning>,
) {
    let mut said = FxHashSet::default();
    for &unit in carried {
        let mut faults = faults_of(program, obstacles, unit);
        faults.sort();
        for fault in faults {
            let warning = at_unit(program, unit, fault);
            if said.insert(warning.clone()) {
                warnings.push(warning);
            }
        }
    }
}

fn faults_of(program: &Program, obstacles: &Obstacles, index: usize) -> Vec<Warning> {
    let unit = &program.units[index];
    let what = match &unit.defines {
        Some(name) => format!("`{name}`"),
        None => "this code".into(),
    };
    let mut faults = Vec::new();
    if let Some(hazard) = program.hazard(index) {
        faults.push(Warning::new(
            WarningCode::ImportEffect,
            format!("importing the toolkit runs {what}, which {hazard}"),
        ));
    }
    if unit.source == Source::Missing
        && let Some(import) = unit.import()
    {
        let missing = match &import.member {
            Some(member) if !import.is_star() => format!("`{member}` of `{}`", import.module),
            _ => format!("`{}`", import.module),
        };
        faults.push(Warning::new(
            WarningCode::MissingImport,
            format!("no lesson here supplies {missing}, so the import stays"),
        ));
    }
    for requirement in obstacles.requirements_of(index) {
        let Some(obstacle) = obstacles.to(requirement) else { continue };
        let is_brought_anyway = requirement.urgency == Urgency::Now && !requirement.units.is_empty();
        if requirement.urgency != Urgency::Optional && !is_brought_anyway {
            faults.push(Warning::new(
                WarningCode::MissingNeed,
                format!("{what} is kept, but {}", obstacles.explain(obstacle, unit.module)),
            ));
        }
    }
    faults
}

/// Each lesson had a process to itself, and the file has none.
fn warn_of_settings(program: &Program, carried: &BTreeSet<usize>, warnings: &mut Vec<Warning>) {
    let contributing: FxHashSet<usize> = carried.iter().map(|&unit| program.units[unit].module).collect();
    for (index, unit) in program.units.iter().enumerate() {
        if contributing.contains(&unit.module)
            && let Some(setting) = unit.behaviour.process_setting()
            && !carried.contains(&index)
        {
            let message = format!("`{setting}` sets something for the whole process, and is left out");
            warnings.push(at_unit(program, index, Warning::new(WarningCode::SharedState, message)));
        }
    }
}

/// A warning about the last `import *` that some other lesson with one lacks, since one module cannot keep them apart.
fn clash_of_star_imports(program: &Program, carried: &BTreeSet<usize>) -> Option<Warning> {
    let mut stars = Vec::new();
    let mut libraries_by_lesson = BTreeSet::new();
    for &index in carried {
        let unit = &program.units[index];
        if let Some(import) = unit.import()
            && import.is_star()
            && unit.source == Source::Library
        {
            stars.push((index, import.module.as_str()));
            libraries_by_lesson.insert((unit.module, import.module.as_str()));
        }
    }
    for &(index, library) in stars.iter().rev() {
        if libraries_by_lesson.iter().any(|&(lesson, _)| !libraries_by_lesson.contains(&(lesson, library))) {
            let message = format!("`from {library} import *` may hide names that other lessons import with `*`");
            return Some(at_unit(program, index, Warning::new(WarningCode::SharedState, message)));
        }
    }
    None
}

fn at_unit(program: &Program, unit: usize, warning: Warning) -> Warning {
    let unit = &program.units[unit];
    warning.in_cell(unit.cell).in_file(program.modules[unit.module].name)
}
