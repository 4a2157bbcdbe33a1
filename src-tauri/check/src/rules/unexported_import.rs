//! A lesson imports a name that no earlier module exports.
//!
//! This is about `from … import` of `previous_modules`, `previous_chapters` or an `arc_N_toolkit`. The message says if a
//! later module defines the name, or why the toolkit leaves it out. An exercise or bonus notebook may also import from its
//! own module. It is a warning for `previous_chapters`, which is kept by hand, and otherwise an error.
//!
//! These are not reported: a name that a hand-kept file or another course's export beside the lesson has, an import in a
//! `try` or an `if`, and a cell that is meant to fail or is skipped.

use arcwright_course::shared_code::{self, PREVIOUS, PREVIOUS_CHAPTERS, SharedImport};
use arcwright_lesson::python::StatementKind;
use rustc_hash::FxHashMap;

use super::prelude::*;
use crate::ScriptOrigin;
use crate::course::{Member, Script, reach};

pub(super) fn check(own: &InCourse, findings: &mut Findings) {
    if !own.course.shares_code || is_piece_of_a_course(own.course) {
        return;
    }
    let mut scripts = FxHashMap::default();
    for SharedImport { cell, code, statement, import } in shared_code::imports(own.lesson) {
        let module = import.module.as_str();
        let Some(name) = import.member.as_deref().filter(|_| !import.is_star()) else { continue };
        let role = own.lesson.role(cell);
        if statement.kind != StatementKind::Import || role.may_raise() || role.is_skipped() {
            continue;
        }
        let script = scripts.entry(module).or_insert_with(|| independent_script(own, module));
        if script.as_ref().is_some_and(|script| script.definitions.binds(name) || script.definitions.is_incomplete) {
            continue;
        }
        let fault = match shared_code::arc_of_toolkit(module) {
            Some(arc) => not_in_toolkit(own, arc, name),
            None => not_defined_earlier(own, name),
        };
        if let Some(fault) = fault {
            let severity = if module == PREVIOUS_CHAPTERS { Severity::Warning } else { Severity::Error };
            let at = At::Line(cell, code.line(import.range.start));
            findings.add(severity, at, format!("`{name}` is imported from `{module}`, but {fault}"));
        }
    }
}

/// Where even the first lesson has something before it, the earlier modules are somewhere else.
fn is_piece_of_a_course(context: &CourseContext) -> bool {
    let starts_with_import =
        |first: &Member| PREVIOUS.iter().any(|module| shared_code::is_imported(&first.lesson, module));
    !context.course.is_configured
        && context.course.arcs.first().is_some_and(|arc| arc.number != Some(0))
        && context.members().first().is_some_and(starts_with_import)
}

/// The script beside the lesson, unless it is an export of this course, which the next export would replace.
fn independent_script(own: &InCourse, module: &str) -> Option<Script> {
    let script = own.script_beside(module)?;
    let is_named = |member: &Member| {
        member.path.file_name().is_some_and(|name| script.file.text.contains(&*name.to_string_lossy()))
    };
    let is_our_export = script.file.origin == ScriptOrigin::Exported && own.course.members().iter().any(is_named);
    (!is_our_export).then_some(script)
}

fn not_defined_earlier(own: &InCourse, name: &str) -> Option<String> {
    let course = own.course;
    let reach = reach(own.position);
    // A module that cannot be read may be the one that defines it.
    if course.mains(reach).count() < reach {
        return None;
    }
    let offers = |other: &&Member| other.path != own.path && other.definitions().offers(name);
    if let Some(first) = course.mains(usize::MAX).find(offers) {
        let is_later = first.position.in_course >= reach;
        return is_later.then(|| format!("it is first defined in {}, which comes later", course.name_of(first)));
    }
    Some(match course.members().iter().find(offers) {
        Some(companion) => format!("only {} defines it, which is not a main notebook", course.name_of(companion)),
        None => "no earlier module defines it".into(),
    })
}

fn not_in_toolkit(own: &InCourse, number: u32, name: &str) -> Option<String> {
    let arcs = &own.course.course.arcs;
    let Some(arc) = arcs.iter().position(|arc| arc.number_or_zero() == number) else {
        // The course may start at a later arc, or not have numbered its only one.
        let is_whole = arcs.first()?.number.is_some_and(|first| first < number);
        return is_whole.then(|| format!("the course has no arc {number}"));
    };
    // A lone lesson has its toolkit from elsewhere.
    if own.course.members().len() == 1 && !own.course.is_declared[arc] {
        return None;
    }
    let built = own.course.toolkit(arc)?;
    let too_early = not_defined_earlier(own, name);
    if built.definitions.binds(name) {
        return too_early.filter(|_| built.definitions.offers(name));
    }
    if let Some((_, reason)) = built.toolkit.left_out.iter().find(|(left, _)| left == name) {
        return Some(format!("the toolkit leaves it out: {reason}"));
    }
    Some(too_early.unwrap_or_else(|| format!("arc {number} does not export it")))
}
