//! `previous_modules.py`: the toolkit of the lessons before a module, with whatever else the module imports from it.

use arcwright_course::shared_code::is_previous;
use arcwright_lesson::exercise::Stub;
use arcwright_lesson::needs::{Point, Timeline};
use arcwright_lesson::{Lesson, Warning, WarningCode, python};

use super::program::Program;
use super::select::{self, Choice};
use super::{Module, Toolkit, units};
use crate::files_and_imports::FilesAndImports;

/// `importers` are the notebooks that will import the file. Nothing is taken from them.
/// The modules from index `sparing` on give only what is imported, so that their answers stay out if they can.
pub fn previous(title: &str, earlier: &[Module], importers: &[Module], sparing: Option<usize>) -> Toolkit {
    let mut warnings = Vec::new();
    let units = units::read(earlier, &mut warnings);
    let mut program = Program::new(earlier, &units);
    program.settle_versions();
    let mut selection = select::select(&program);
    let mut wanted = Vec::new();
    for importer in importers {
        for (name, is_named) in imported_names(importer.lesson) {
            let chosen = selection.choices.iter().find(|it| it.symbol.name == name && it.symbol.exported);
            match chosen.map(|it| it.unit).or_else(|| last_definition(&program, &name)) {
                Some(unit) => {
                    selection.choices.retain(|it| it.symbol.name != name);
                    selection.choices.push(Choice::imported(&program, &name, unit));
                }
                None if is_named => {
                    warnings.push(
                        Warning::new(
                            WarningCode::MissingImport,
                            format!("it imports `{name}`, which no earlier module defines"),
                        )
                        .in_file(importer.name),
                    );
                }
                None => {}
            }
            wanted.push(name);
        }
    }
    if let Some(first) = sparing.filter(|_| !importers.iter().any(|it| imports_whole(it.lesson))) {
        selection.choices.retain(|it| it.symbol.module_index < first || wanted.contains(&it.symbol.name));
        selection.marked.retain(|&unit| program.units[unit].module < first);
    }
    selection.choices.sort_by_key(|choice| choice.unit);
    super::assemble(title, &program, selection, warnings)
}

/// After `import previous_modules`, any name may be used.
fn imports_whole(lesson: &Lesson) -> bool {
    FilesAndImports::of_lesson(lesson).imports.iter().any(|(module, name)| is_previous(module) && name.is_none())
}

/// Each name, and whether the import spells it out. A `*` stands for what the lesson uses and has not defined.
fn imported_names(lesson: &Lesson) -> Vec<(String, bool)> {
    let imports = FilesAndImports::of_lesson(lesson).imports.into_iter().filter(|(module, _)| is_previous(module));
    let (stars, mut names): (Vec<_>, Vec<_>) =
        imports.filter_map(|(_, name)| Some((name?, true))).partition(|(name, _)| name == "*");
    names.retain(|(name, _)| !name.starts_with("__"));
    if !stars.is_empty() {
        Timeline::of(lesson).visit_uses(|found| {
            let name = found.name.text.as_str();
            if found.sees.is_none() && !python::is_builtin(name) && names.iter().all(|(other, _)| other != name) {
                names.push((name.into(), false));
            }
        });
    }
    names
}

fn last_definition(program: &Program, name: &str) -> Option<usize> {
    let latest_first = (0..program.modules.len()).rev();
    let mut bindings = latest_first.filter_map(|module| program.origin(name, Point::end_of(module)));
    bindings.find(|&unit| {
        let unit = &program.units[unit];
        unit.import().is_none() && unit.stub != Some(Stub::Exercise) && unit.binds().any(|it| it.text == name)
    })
}
