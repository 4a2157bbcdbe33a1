//! One module's working code, after the code that it imports from earlier ones: as a script, or as a notebook.

use std::collections::{BTreeMap, BTreeSet};

use arcwright_course::shared_code::is_accumulated;
use arcwright_lesson::{Lesson, Warning, WarningCode, exercise, marks};
use arcwright_notebook::{Cell, CellKind};

use super::naming::Names;
use super::program::Program;
use super::select::{Choice, Selection};
use super::units::{self, Source, Unit};
use super::{Module, carry, working, write};
use crate::notebook::{self, Exported};
use crate::stamp;

struct WorkingCode {
    /// What takes the place of the imports from the course.
    prelude: String,
    by_cell: BTreeMap<usize, String>,
    warnings: Vec<Warning>,
}

/// Fails if the lesson is not in Python.
pub fn summary(earlier: &[Module], own: Module) -> Result<Exported, String> {
    if !own.lesson.language().is_python() {
        return Err(format!("it is in {}, and a summary is a Python script", own.lesson.language().name()));
    }
    let WorkingCode { prelude, by_cell, mut warnings } = working_code(earlier, own, true);
    warnings.extend(foreign_cells(own.lesson).map(|(cell, _)| needs_ipython(own, cell)));
    let title = write::docstring(&format!("The working code of {}.", own.name));
    let heading = (!prelude.is_empty()).then(|| format!("# ---- From {} ----", write::one_line(own.name)));
    let blocks = [title, prelude].into_iter().chain(heading).chain(by_cell.into_values());
    let text: String = blocks.filter(|it| !it.is_empty()).map(|it| format!("{}\n\n\n", it.trim_end())).collect();
    Ok(Exported { text: stamp::script(&text), warnings })
}

/// Fails if the notebook breaks the format in a way that has no safe repair.
pub fn distilled(earlier: &[Module], own: Module) -> Result<Exported, String> {
    let WorkingCode { prelude, mut by_cell, warnings } = working_code(earlier, own, false);
    by_cell.extend(foreign_cells(own.lesson).map(|(index, cell)| (index, cell.source().to_owned())));
    let mut notebook = own.lesson.notebook().clone();
    notebook.cells.clear();
    notebook.set(&["metadata", "widgets"], None);
    let title = format!("# {}", write::one_line(own.lesson.title().unwrap_or(own.name)));
    let sources = [prelude].into_iter().chain(by_cell.into_values()).filter(|it| !it.is_empty());
    let mut ids = notebook.ids();
    for (nth, (kind, source)) in
        [(CellKind::Markdown, title)].into_iter().chain(sources.map(|it| (CellKind::Code, it))).enumerate()
    {
        let cell = ids.new_cell(kind, &source);
        // The same lesson must give the same bytes.
        let id = cell.id().map(|_| format!("cell-{}", nth + 1).into());
        notebook.cells.push(cell.with(&["id"], id.as_ref()));
    }
    notebook::finish(notebook, warnings)
}

/// The working cells that hold no Python: `%%writefile`, say, or all those of a lesson in another language.
fn foreign_cells(lesson: &Lesson) -> impl Iterator<Item = (usize, &Cell)> {
    lesson.cells().iter().enumerate().filter(|&(index, _)| is_foreign_working_cell(lesson, index))
}

fn is_foreign_working_cell(lesson: &Lesson, index: usize) -> bool {
    let cell = &lesson.cells()[index];
    if cell.kind() != CellKind::Code || lesson.code(index).is_some_and(|code| !code.text.is_empty()) {
        return false;
    }
    let role = lesson.role(index);
    let is_aside = role.fails() || role.is_skipped() || role.is_optional();
    let is_blank = cell.source().trim().is_empty() || cell.source().lines().any(exercise::asks_for_code);
    !is_aside && !is_blank
}

fn needs_ipython(own: Module, cell: usize) -> Warning {
    Warning::new(WarningCode::NeedsIpython, "code that only IPython can run is left out, with what depends on it")
        .in_cell(cell)
        .in_file(own.name)
}

fn working_code(earlier: &[Module], own: Module, is_script: bool) -> WorkingCode {
    let mut warnings = Vec::new();
    let (lesson, unsolved) = working::solved(own.lesson);
    let mut imports = lesson.all_code().flat_map(|(_, code)| &code.statements).flat_map(|it| &it.imports);
    let draws_on_earlier = imports.any(|it| it.module.rsplit('.').next().is_some_and(is_accumulated))
        || earlier.iter().any(|it| marks::default_module(it.lesson).is_some());
    let suppliers = earlier.iter().filter(|_| draws_on_earlier).map(|it| Module { exports: false, ..*it });
    let last = Module { name: own.name, lesson: &lesson, exports: lesson.language().is_python() };
    let modules: Vec<Module> = suppliers.chain([last]).collect();
    let all_units = units::read(&modules, &mut warnings);
    let mut program = Program::new(&modules, &all_units);

    let first = program.units.partition_point(|unit| unit.module + 1 < modules.len());
    let units: Vec<&Unit> = all_units[first..].iter().collect();
    let is_blank = |unit: &Unit| unsolved.contains(&unit.cell) && unit.defines.is_none() && unit.import().is_none();
    let is_unfit = |unit: &Unit| is_blank(unit) || (is_script && working::needs_ipython(unit));
    let kept = working::select(&program, first..all_units.len(), is_unfit);
    program.settle_versions();
    let is_missed = |unit: &&&Unit| is_script && working::needs_ipython(unit) && !unit.text.contains("%matplotlib");
    warnings.extend(units.iter().filter(is_missed).map(|unit| needs_ipython(own, unit.cell)));
    warnings.extend(unsolved.iter().map(|cell| {
        Warning::new(
            WarningCode::UnsolvedExercise,
            "the exercise has no solution, and is left out with what depends on it",
        )
        .in_cell(*cell)
        .in_file(own.name)
    }));

    let supplied = kept.iter().filter_map(|&unit| {
        let (name, end) = program.imported_from(unit)?;
        Some(Choice::imported(&program, name, program.origin(name, end)?))
    });
    let mut selection = Selection { choices: supplied.collect(), marked: Vec::new() };
    let carried = carry::carry(&program, &mut selection, &mut warnings);
    let followers: Vec<&Unit> =
        kept.iter().map(|&unit| &all_units[unit]).filter(|it| !matches!(it.source, Source::Lesson(_))).collect();
    let names = Names::new(&program, &selection, &carried, &followers);
    let mut imports = write::imports(&program, &carried, &names);
    let displays = |unit: &&Unit| unit.names.iter().any(|it| it.text == "display");
    if is_script && followers.iter().any(displays) && !units.iter().any(|it| it.binds().any(|it| it.text == "display"))
    {
        imports.push("from IPython.display import display\n".into());
    }
    let prelude = (imports.join("\n") + &write::statements(&program, &carried, &names)).trim().to_owned();

    // A solution may have moved up to its stub, so a statement is in the earliest cell of any that follow it.
    let mut cells: Vec<usize> = units.iter().map(|it| it.cell).collect();
    for nth in (1..cells.len()).rev() {
        cells[nth - 1] = cells[nth - 1].min(cells[nth]);
    }
    let (mut by_cell, mut previous): (BTreeMap<usize, String>, Option<&Unit>) = Default::default();
    for &index in &kept {
        let unit = &all_units[index];
        let Some(line) = statement(&program, index, &names) else { continue };
        if let Some(import) = unit.import().filter(|_| unit.source == Source::Missing) {
            let (name, module) = (import.name(), &import.module);
            warnings.push(
                Warning::new(
                    WarningCode::MissingImport,
                    format!("no earlier module supplies `{name}` of `{module}`, so the import stays"),
                )
                .in_file(own.name),
            );
        }
        let text = by_cell.entry(cells[index - first]).or_default();
        *text += match previous.filter(|_| !text.is_empty()) {
            None => "",
            Some(previous) if previous.defines.is_some() || unit.defines.is_some() => "\n\n\n",
            Some(previous) if line.starts_with('#') || previous.import().is_some() != unit.import().is_some() => "\n\n",
            Some(_) => "\n",
        };
        *text += &line;
        previous = Some(unit);
    }
    let mut said = BTreeSet::new();
    warnings.retain(|it| said.insert(it.clone()));
    warnings.extend(
        (by_cell.is_empty() && last.exports)
            .then(|| Warning::new(WarningCode::NoWorkingCode, "it has no working code").in_file(own.name)),
    );
    WorkingCode { prelude, by_cell, warnings }
}

/// `None` for an import that the prelude makes needless.
fn statement(program: &Program, index: usize, names: &Names) -> Option<String> {
    let unit = &program.units[index];
    let Some(import) = unit.import() else { return Some(write::edited(unit, std::iter::empty())) };
    if let Some((there, end)) = program.imported_from(index) {
        let original = names.at(there, end);
        return (original != import.name()).then(|| format!("{} = {original}", import.name()));
    }
    let clause = write::clause(import, import.name());
    match import.member {
        _ if import.module == "__future__" => None,
        Some(_) => Some(format!("from {} import {clause}", import.module)),
        None => Some(format!("import {clause}")),
    }
}
