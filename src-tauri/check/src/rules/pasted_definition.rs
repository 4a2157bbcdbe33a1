//! A lesson repeats a function or class of an earlier module instead of importing it.
//!
//! The copy will not follow when the original changes. Comments, docstrings and layout do not count. These are not
//! reported: an exercise and its solution, a definition that the lesson goes on to change, one whose global names mean
//! something else here, one that the earlier module does not export, and exercise and bonus notebooks.
//!
//! The fix imports it, from a `previous_modules.py`, `previous_chapters.py` or toolkit beside the lesson that has the same
//! definition. If there is none, it imports from `previous_modules`, which you then have to export. It is not safe,
//! because it changes the code and drops the copy's comments.

use arcwright_course::shared_code::{self, PREVIOUS_CHAPTERS, PREVIOUS_MODULES};
use arcwright_lesson::needs::Timeline;
use arcwright_lesson::scaffolds;

use super::prelude::*;
use crate::ScriptOrigin;
use crate::course::{Binding, Member};

pub(super) fn check(own: &InCourse, findings: &mut Findings) {
    let course = own.course;
    if !course.shares_code || !own.position.is_main {
        return;
    }
    for copy in own.definitions().finished() {
        let name = copy.name.as_str();
        let Some(origin) = course.origin(name, own.position.in_course) else { continue };
        let Some((first, original)) = first_with(own, copy) else { continue };
        let is_taught =
            own.lesson.role(copy.cell).holds_answer() || scaffolds::role(&own.lesson.cells()[copy.cell]).is_some();
        let is_changed = own.definitions().named(name).count() > 1;
        if is_taught || is_changed || !needs_the_same(own, origin, copy) || !course.exports(origin, name) {
            continue;
        }
        let from = course.name_of(first);
        let message = format!("`{name}` is a copy of the one in {from}, cell {}; import it instead", original.cell + 1);
        let finding = findings.warning(At::Line(copy.cell, copy.line), message);
        if let Some((title, change)) = fix(own, origin, copy) {
            finding.suggest(title, change);
        }
    }
}

/// Follows a copy of a copy back to where it was written. `None` if the latest earlier definition differs.
fn first_with<'a>(own: &InCourse<'a>, copy: &Binding) -> Option<(&'a Member<'a>, &'a Binding)> {
    let mut first = None;
    for earlier in own.course.mains(own.position.in_course).rev() {
        match earlier.definitions().last(&copy.name) {
            Some(definition) if definition.reads_as(copy) => first = Some((earlier, definition)),
            Some(_) => break,
            None => {}
        }
    }
    first
}

/// Whether each global name that the copy needs, at any remove, is bound as it is in the earlier lesson.
fn needs_the_same(own: &InCourse, origin: &Member, copy: &Binding) -> bool {
    for name in Timeline::of(own.lesson).names_needed_by(&copy.name) {
        let original = origin.definitions().named(name).next_back();
        if !own.definitions().named(name).all(|binding| is_bound_alike(binding, original)) {
            return false;
        }
    }
    true
}

fn is_bound_alike(binding: &Binding, original: Option<&Binding>) -> bool {
    match (&binding.import, original) {
        (Some(import), _) if shared_code::is_accumulated(&import.module) => true,
        (Some(import), Some(original)) => {
            original.import.as_ref().is_some_and(|other| other.qualified() == import.qualified())
        }
        (None, Some(original)) => binding.reads_as(original),
        (_, None) => false,
    }
}

fn fix(own: &InCourse, origin: &Member, copy: &Binding) -> Option<(String, Change)> {
    let name = &copy.name;
    let (module, title) = match module_that_has(own, origin, copy) {
        Some(module) => (module.clone(), format!("Import `{name}` from `{module}`")),
        None if can_export_previous(own) => {
            (PREVIOUS_MODULES.into(), format!("Import `{name}` from `{PREVIOUS_MODULES}`, to be exported next"))
        }
        None => return None,
    };
    let mut statements = own.lesson.code(copy.cell)?.statements.iter();
    let statement = statements.find(|statement| statement.definition.as_ref().is_some_and(|own| own.name == *name))?;
    // The range is that of the code as Python sees it, which a magic or a prompt may have shifted.
    if own.lesson.cells()[copy.cell].source().get(statement.range.clone())? != copy.text {
        return None;
    }
    Some((title, Change::replace(copy.cell, statement.range.clone(), format!("from {module} import {name}"))))
}

/// A script beside the lesson with the same definition. One that the lesson imports already comes first.
fn module_that_has(own: &InCourse, origin: &Member, copy: &Binding) -> Option<String> {
    let toolkit = shared_code::toolkit_module(own.course.course.arcs[origin.position.arc].number_or_zero());
    let mut modules = [PREVIOUS_MODULES.into(), PREVIOUS_CHAPTERS.into(), toolkit];
    modules.sort_by_key(|module| !shared_code::is_imported(own.lesson, module));
    modules.into_iter().find(|module| {
        let Some(script) = own.script_beside(module) else { return false };
        script.definitions.last(&copy.name).is_some_and(|definition| definition.reads_as(copy))
    })
}

fn can_export_previous(own: &InCourse) -> bool {
    !shared_code::is_imported(own.lesson, PREVIOUS_CHAPTERS)
        && own.script_beside(PREVIOUS_MODULES).is_none_or(|script| script.file.origin == ScriptOrigin::Exported)
}
