//! A lesson repeats a function or class of an earlier module instead of importing it.
//!
//! The copy will not follow when the original changes. Comments, docstrings and layout do not count. These are not
//! reported: an exercise and its solution, a definition that the lesson goes on to change, one whose global names mean
//! something else here, one that the earlier module does not export, and exercise and bonus notebooks.
//!
//! The fix imports it, from a `previous_modules.py`, `previous_chapters.py` or toolkit beside the lesson that has the same
//! definition. If there is none, it imports from `previous_modules`, which you then have to export. It is not safe,
//! because it changes the code and drops the copy's comments.

use arcwright_export::stamp::Provenance;
use arcwright_export::toolkit::{self, Symbol, is_accumulated};
use arcwright_lesson::python::Statement;
use arcwright_lesson::text::{self, TextEdit};
use arcwright_lesson::{exercise, marks, scaffolds};
use arcwright_notebook::Notebook;
use rustc_hash::{FxHashMap, FxHashSet};

use super::definitions::Binding;
use super::reading::{Member, PREVIOUS, course_imports};
use super::{CourseFinding, Reading};

pub(super) const NAME: &str = "pasted-definition";

pub(super) fn check(reading: &Reading) -> Vec<CourseFinding> {
    let mut findings = Vec::new();
    if !reading.shares_code() {
        return findings;
    }
    let mut symbols: FxHashMap<usize, Vec<Symbol>> = FxHashMap::default();
    for member in reading.mains(usize::MAX) {
        for copy in member.definitions().finished() {
            let name = copy.name.as_str();
            let Some(origin) = reading.origin(name, member.position) else { continue };
            let Some((first, original)) = first_with(reading, member, copy) else { continue };
            let cell = &member.lesson.cells()[copy.cell];
            let is_taught = exercise::is_solution(cell) || scaffolds::role(cell).is_some();
            if is_taught || member.definitions().named(name).count() > 1 || !needs_the_same(member, origin, copy) {
                continue;
            }
            let symbols = symbols.entry(origin.position).or_insert_with(|| symbols_of(reading, origin));
            if symbols.iter().any(|symbol| symbol.name == name && symbol.exported) {
                let (from, cell) = (reading.name(first), original.cell + 1);
                let message = format!("`{name}` is a copy of the one in {from}, cell {cell}; import it instead");
                let finding = CourseFinding::warning(NAME, member.path, message).at(copy.cell, copy.line);
                findings.push(CourseFinding { fix: fix(reading, member, origin, copy), ..finding });
            }
        }
    }
    findings
}

/// Follows a copy of a copy back to where it was written. `None` if the latest earlier definition differs.
fn first_with<'a>(reading: &'a Reading, member: &Member, copy: &Binding) -> Option<(&'a Member<'a>, &'a Binding)> {
    let earlier = reading.mains(member.position).rev().filter_map(|it| Some((it, it.definitions().last(&copy.name)?)));
    earlier.take_while(|(_, definition)| definition.reads_as(copy)).last()
}

fn symbols_of(reading: &Reading, origin: &Member) -> Vec<Symbol> {
    let builds_on_others =
        course_imports(&origin.lesson).next().is_some() || marks::default_module(&origin.lesson).is_some();
    let needed = reading.mains(origin.position + 1).filter(|it| builds_on_others || it.position == origin.position);
    let modules =
        needed.map(|it| toolkit::Module { name: "", lesson: &it.lesson, exports: it.position == origin.position });
    toolkit::build("", &modules.collect::<Vec<_>>()).symbols
}

/// Whether each global name that the copy needs, at any remove, is bound as it is in the earlier lesson.
fn needs_the_same(member: &Member, origin: &Member, copy: &Binding) -> bool {
    let (mut waiting, mut seen): (Vec<&String>, _) = (copy.needs.iter().collect(), FxHashSet::default());
    while let Some(name) = waiting.pop() {
        if !seen.insert(name) {
            continue;
        }
        let original = origin.definitions().named(name).next_back();
        for own in member.definitions().named(name) {
            let is_same = match (&own.import, original) {
                (Some(import), _) if is_accumulated(&import.module) => true,
                (Some(import), Some(it)) => it.import.as_ref().is_some_and(|it| it.qualified() == import.qualified()),
                (None, Some(it)) => own.reads_as(it),
                (_, None) => false,
            };
            if !is_same {
                return false;
            }
            waiting.extend(&own.needs);
        }
    }
    true
}

fn fix(reading: &Reading, member: &Member, origin: &Member, copy: &Binding) -> Option<(String, Notebook)> {
    let (name, [generated, hand_kept]) = (&copy.name, PREVIOUS);
    let toolkit = format!("arc_{}_toolkit", reading.course.arcs[origin.arc].number.unwrap_or(0));
    let mut modules = [generated, hand_kept, &toolkit];
    modules.sort_by_key(|module| !member.imports(module));
    let has_it = |module: &&str| match member.script_beside(module) {
        Some(script) => script.definitions.last(name).is_some_and(|it| it.reads_as(copy)),
        None => false,
    };
    let can_be_exported = || {
        !member.imports(hand_kept)
            && member.script_beside(generated).is_none_or(|it| it.provenance == Provenance::Generated)
    };
    let (module, title) = match modules.into_iter().find(has_it) {
        Some(module) => (module, format!("Import `{name}` from `{module}`")),
        None if can_be_exported() => (generated, format!("Import `{name}` from `{generated}`, to be exported next")),
        None => return None,
    };

    let (code, cell) = (member.lesson.code(copy.cell)?, &member.lesson.cells()[copy.cell]);
    let is_it = |it: &&Statement| it.definition.as_ref().is_some_and(|it| it.name == *name);
    let range = code.statements.iter().find(is_it)?.range.clone();
    // The ranges are those of the code as Python sees it, which a magic or a prompt may have shifted.
    cell.source().get(range.clone()).filter(|written| *written == copy.text)?;
    let source = text::apply(cell.source(), vec![TextEdit::new(range, format!("from {module} import {name}"))]);
    let mut notebook = member.lesson.notebook().clone();
    notebook.cells[copy.cell] = cell.with_source(&source);
    Some((title, notebook))
}
