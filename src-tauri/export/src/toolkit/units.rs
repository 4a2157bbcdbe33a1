//! The lessons as one list of top-level statements, in the order in which they run.

use std::ops::Range;

use arcwright_lesson::exercise::{self, Stub};
use arcwright_lesson::python::{Act, Code, Import, Name, Statement, StatementKind};
use arcwright_lesson::scaffolds::{self, Role};
use arcwright_lesson::{marks, text};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::Module;
use super::behaviour::Behaviour;

/// A statement, or one name of an import.
#[derive(Clone, Debug)]
pub(super) struct Unit {
    pub module: usize,
    pub cell: usize,
    pub kind: StatementKind,
    /// With its comments. The ranges below are relative to it.
    pub text: String,
    pub names: Vec<Name>,
    pub imports: Vec<Import>,
    /// Comments that speak to a tool rather than to the reader.
    pub directives: Vec<Range<usize>>,
    /// The name of the function or class.
    pub defines: Option<String>,
    pub summary: String,
    pub behaviour: Behaviour,
    pub stub: Option<Stub>,
    pub is_trivial: bool,
    pub has_magic: bool,
    pub is_marked: bool,
    pub is_optional: bool,
    pub is_in_failing_cell: bool,
    pub source: Source,
}

/// Where an import comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Source {
    #[default]
    Library,
    Lesson(usize),
    /// A module of the course that none of these lessons supplies.
    Missing,
}

impl Unit {
    pub fn import(&self) -> Option<&Import> {
        self.imports.first().filter(|_| self.kind == StatementKind::Import)
    }

    pub fn binds(&self) -> impl Iterator<Item = &Name> {
        self.names.iter().filter(|name| name.act == Act::Bind && !name.is_deferred)
    }

    /// The same import statement, narrowed to one name.
    pub fn importing(&self, import: Import) -> Self {
        let names = (!import.is_star()).then(|| Name::binding(import.name())).into_iter().collect();
        Self { text: String::new(), names, imports: vec![import], directives: Vec::new(), ..self.clone() }
    }
}

pub(super) fn read(modules: &[Module], warnings: &mut Vec<String>) -> Vec<Unit> {
    let each: Vec<_> =
        modules.par_iter().with_max_len(1).enumerate().map(|(index, module)| of_lesson(index, module)).collect();
    let mut all = Vec::with_capacity(each.iter().map(|(units, _)| units.len()).sum());
    for (units, own_warnings) in each {
        all.extend(units);
        warnings.extend(own_warnings);
    }
    all
}

fn of_lesson(index: usize, module: &Module) -> (Vec<Unit>, Vec<String>) {
    let mut warnings = Vec::new();
    let mut warn = |message: String| warnings.extend(module.exports.then(|| format!("{}: {message}", module.name)));
    if !module.lesson.language().is_python() {
        warn(format!("it is in {}, not Python, so nothing is taken from it", module.lesson.language().name()));
    }
    let mut units = Vec::new();
    for (cell, code) in module.lesson.all_code() {
        if let Some(error) = &code.error {
            let line = code.line(error.offset);
            warn(format!(
                "cell {}, line {line}: the cell does not parse, and is left out ({})",
                cell + 1,
                error.message
            ));
        }
        units.extend(of_cell(index, module, cell, code));
        for solution in exercise::commented_solutions(module.lesson.cells()[cell].source()) {
            match Code::read(&solution.code).filter(|solution| solution.error.is_none()) {
                Some(solution) => units.extend(of_cell(index, module, cell, &solution)),
                None => warn(format!("cell {}: the commented-out solution does not parse, and is left out", cell + 1)),
            }
        }
    }
    (without_side_tracks(units), warnings)
}

fn of_cell(index: usize, module: &Module, cell: usize, code: &Code) -> Vec<Unit> {
    let original = &module.lesson.cells()[cell];
    let (is_cell_marked, is_in_failing_cell) = (marks::is_exported(original), marks::is_meant_to_fail(original));
    // A test puts back what it changes, and `%%timeit` runs its body in a scope of its own.
    let grading = &original.metadata()["nbgrader"];
    let is_test = grading["grade"] == true && grading["solution"] != true;
    let role = scaffolds::role(original);
    let binds_nothing = is_test
        || matches!(role, Some(Role::Verification | Role::Rerun))
        || original.has_tag(marks::SKIP_TAG)
        || original.source().trim_start().starts_with("%%timeit");
    if code.statements.is_empty() || (binds_nothing && !is_cell_marked) {
        return Vec::new();
    }
    let is_optional = marks::is_optional(module.lesson, cell);
    let behaviours: Vec<Behaviour> = code.with_syntax(|syntax| {
        syntax
            .iter()
            .zip(&code.statements)
            .map(|(stmt, statement)| Behaviour::of(stmt, statement, &code.text))
            .collect()
    });
    let (mut units, mut previous_end) = (Vec::new(), 0);
    for (statement, behaviour) in code.statements.iter().zip(behaviours) {
        let mut range = statement.commented_range.clone();
        // A marked cell goes in whole, with the comments that stand on their own.
        if is_cell_marked && let Some(gap) = code.text.get(previous_end..range.start) {
            range.start = gap.find('#').map_or(range.start, |at| previous_end + at);
        }
        previous_end = range.end;
        let shift = |inner: &Range<usize>| inner.start - range.start..inner.end - range.start;
        let directives = code.comments_in(range.clone()).filter(|comment| is_directive(&code.text[comment.clone()]));
        let is_stand_in = statement.definition.as_ref().is_some_and(|it| match role {
            Some(Role::Stubs) => !it.name.starts_with("run_"),
            Some(Role::FillIn) => code.comments_of(statement).any(|comment| comment.contains(marks::TO_DO)),
            _ => false,
        });
        let unit = Unit {
            module: index,
            cell,
            kind: statement.kind,
            text: code.text[range.clone()].to_owned(),
            names: statement.names.iter().map(|name| Name { range: shift(&name.range), ..name.clone() }).collect(),
            imports: statement.imports.iter().map(|it| Import { range: shift(&it.range), ..it.clone() }).collect(),
            directives: directives.map(|comment| shift(&comment)).collect(),
            defines: statement.definition.as_ref().map(|definition| definition.name.clone()),
            summary: summary(code, statement, &behaviour),
            behaviour,
            stub: exercise::stub(code, statement).or(is_stand_in.then_some(Stub::StandIn)),
            is_trivial: is_stand_in
                || statement.definition.as_ref().is_some_and(|definition| definition.body.is_trivial),
            has_magic: statement.has_magic,
            is_marked: is_cell_marked || code.comments_of(statement).any(marks::is_save_comment),
            is_optional,
            is_in_failing_cell,
            source: Source::Library,
        };
        match unit.kind {
            StatementKind::Import => units.extend(unit.imports.iter().map(|import| unit.importing(import.clone()))),
            _ if unit.binds().any(|name| name.text == "__all__") => {}
            _ => units.push(unit),
        }
    }
    // The last statement of a cell that fails either raised or never ran.
    units
        .pop_if(|last| last.is_in_failing_cell && !last.is_marked && last.defines.is_none() && last.import().is_none());
    units
}

fn is_directive(comment: &str) -> bool {
    let words = comment.trim_start_matches('#').trim_start();
    words.starts_with('|')
        || words.starts_with("@title")
        || marks::is_save_comment(comment)
        || exercise::is_marker(comment)
}

fn summary(code: &Code, statement: &Statement, behaviour: &Behaviour) -> String {
    let docstring = statement.definition.as_ref().and_then(|definition| definition.summary.clone());
    let above = code.comments_in(statement.commented_range.start..statement.range.start).map(|range| &code.text[range]);
    let above = above.filter(|comment| !is_directive(comment)).map(|comment| comment.trim_start_matches('#').trim());
    let comment = Some(above.collect::<Vec<_>>().join(" ")).filter(|it| it.contains(char::is_alphabetic));
    let signature = || behaviour.signature.clone().unwrap_or_else(|| code.text[statement.range.clone()].to_owned());
    text::shorten(&docstring.or(comment).unwrap_or_else(signature), 120)
}

/// `DummyClassifier` may be finished work. A stand-in does nothing, has a real counterpart, or is built of stand-ins.
fn clear_false_stand_ins(units: &mut [Unit]) {
    let names = |is_stand_in| {
        let found = units.iter().filter(|unit| (unit.stub == Some(Stub::StandIn)) == is_stand_in);
        found.filter_map(|unit| unit.defines.clone()).collect::<Vec<_>>()
    };
    let (stand_ins, real) = (names(true), names(false));
    for unit in units.iter_mut().filter(|unit| unit.stub == Some(Stub::StandIn) && !unit.is_trivial) {
        let own = unit.defines.as_deref().unwrap_or_default();
        let has_counterpart = real.iter().any(|name| name.len() * 3 > own.len() && own.contains(name));
        let uses_one = unit.names.iter().any(|name| name.text != own && stand_ins.iter().any(|it| *it == name.text));
        unit.stub = unit.stub.filter(|_| has_counterpart || uses_one);
    }
}

/// Where a statement between a stub and its solution takes the stub, as a table of functions does, the solution moves up.
fn put_solutions_in_place(units: &mut Vec<Unit>) {
    let mut stub = 0;
    while stub < units.len() {
        let name = units[stub].defines.clone().filter(|_| units[stub].stub == Some(Stub::Exercise));
        let solves = |unit: &Unit| unit.stub.is_none() && unit.defines == name;
        let takes = |unit: &Unit| {
            unit.names
                .iter()
                .any(|it| Some(it.text.as_str()) == name.as_deref() && it.act == Act::Use && !it.is_deferred)
        };
        if name.is_some()
            && let Some(distance) = units[stub..].iter().position(solves)
            && units[stub + 1..stub + distance].iter().any(takes)
        {
            units[stub] = units.remove(stub + distance);
        }
        stub += 1;
    }
}

/// Drops the statements that must not change what the lesson's main line defines.
fn without_side_tracks(mut units: Vec<Unit>) -> Vec<Unit> {
    clear_false_stand_ins(&mut units);
    put_solutions_in_place(&mut units);
    let mut settled: FxHashSet<String> = FxHashSet::default();
    units.retain(|unit| {
        let overrides = unit.binds().any(|name| settled.contains(name.text.as_str()));
        let is_side_track = unit.is_optional || unit.stub == Some(Stub::Exercise);
        if !is_side_track {
            settled.extend(unit.binds().map(|name| name.text.to_string()));
        }
        unit.is_marked || unit.import().is_some() || !(is_side_track && overrides)
    });
    units
}
