//! A lesson imports a name that no earlier module exports.
//!
//! This is about `from … import` of `previous_modules`, `previous_chapters` or an `arc_N_toolkit`. The message says if a
//! later module defines the name, or why the toolkit leaves it out. An exercise or bonus notebook may also import from its
//! own module. It is a warning for `previous_chapters`, which is kept by hand, and otherwise an error.
//!
//! These are not reported: a name that a hand-kept file beside the lesson has, an import in a `try` or an `if`, and a cell
//! that is meant to fail or is skipped.

use arcwright_check::Severity;
use arcwright_export::stamp::Provenance;
use arcwright_lesson::marks;
use arcwright_lesson::python::StatementKind;
use rustc_hash::FxHashMap;

use super::definitions::Definitions;
use super::reading::{CourseImport, Member, PREVIOUS, Script, course_imports};
use super::{CourseFinding, Reading};

pub(super) const NAME: &str = "unexported-import";

pub(super) fn check(reading: &Reading) -> Vec<CourseFinding> {
    // Where even the first lesson has something before it, this is only a piece of a course.
    let is_piece = !reading.is_configured()
        && reading.course.arcs.first().is_some_and(|arc| arc.number != Some(0))
        && reading.lessons().next().is_some_and(|first| PREVIOUS.iter().any(|module| first.imports(module)));
    let (mut findings, mut toolkits) = (Vec::new(), FxHashMap::default());
    for member in reading.lessons().filter(|_| !is_piece) {
        let mut scripts = FxHashMap::default();
        for CourseImport { cell, code, statement, import } in course_imports(&member.lesson) {
            let (own, module) = (&member.lesson.cells()[cell], import.module.as_str());
            let Some(name) = import.member.as_deref().filter(|_| !import.is_star()) else { continue };
            if statement.kind != StatementKind::Import || marks::may_raise(own) || marks::is_skipped(own) {
                continue;
            }
            let script = scripts.entry(module).or_insert_with(|| member.script_beside(module)).as_ref();
            let has_it = |it: &Script| it.definitions.binds(name) || it.definitions.is_incomplete;
            if script.is_some_and(|it| it.provenance != Provenance::Generated && has_it(it)) {
                continue;
            }
            let fault = match PREVIOUS.contains(&module) {
                true => not_defined_earlier(reading, member, name),
                false => not_in_toolkit(reading, member, module, name, &mut toolkits),
            };
            findings.extend(fault.map(|fault| {
                let message = format!("`{name}` is imported from `{module}`, but {fault}");
                let severity = if module == "previous_chapters" { Severity::Warning } else { Severity::Error };
                let finding = CourseFinding::warning(NAME, member.path, message);
                CourseFinding { severity, ..finding.at(cell, code.line(import.range.start)) }
            }));
        }
    }
    findings
}

fn not_defined_earlier(reading: &Reading, member: &Member, name: &str) -> Option<String> {
    let is_all_read = reading.mains(member.reach()).count() == member.reach();
    let offers = |other: &&Member| other.path != member.path && other.definitions().offers(name);
    match reading.mains(usize::MAX).find(offers) {
        _ if !is_all_read => None,
        Some(first) if first.position < member.reach() => None,
        Some(later) => Some(format!("it is first defined in {}, which comes later", reading.name(later))),
        None => Some(match reading.lessons().find(offers) {
            Some(companion) => format!("only {} defines it, which is not a main notebook", reading.name(companion)),
            None => "no earlier module defines it".into(),
        }),
    }
}

fn not_in_toolkit(
    reading: &Reading,
    member: &Member,
    module: &str,
    name: &str,
    toolkits: &mut FxHashMap<usize, Definitions>,
) -> Option<String> {
    let arcs = &reading.course.arcs;
    let number: u32 = module.strip_prefix("arc_")?.strip_suffix("_toolkit")?.parse().ok()?;
    let Some(arc) = arcs.iter().position(|arc| arc.number.unwrap_or(0) == number) else {
        // The course may start at a later arc, or not have numbered its only one.
        let is_whole = arcs.first().and_then(|first| first.number).is_some_and(|first| first < number);
        return is_whole.then(|| format!("the course has no arc {number}"));
    };
    let toolkit = reading.toolkit(arc)?;
    let held = toolkits.entry(arc).or_insert_with(|| Definitions::of_script(&toolkit.text));
    let too_early = not_defined_earlier(reading, member, name);
    if held.binds(name) {
        return too_early.filter(|_| held.offers(name));
    }
    let reason = toolkit.symbols.iter().find(|symbol| symbol.name == name).and_then(|symbol| symbol.reason.as_ref());
    let left_out = reason.map(|reason| format!("the toolkit leaves it out: {reason}"));
    left_out.or(too_early).or_else(|| Some(format!("arc {number} does not export it")))
}
