//! The lessons as one list of top-level statements, in the order in which they run.

use std::ops::Range;

use arcwright_lesson::exercise::{self, Stub};
use arcwright_lesson::needs::{Behaviour, Origin, Step};
use arcwright_lesson::python::{Act, Code, Import, Name, Statement, StatementKind};
use arcwright_lesson::roles::{self, Role};
use arcwright_lesson::{Lesson, Warning, WarningCode, marks, scaffolds, text};
use arcwright_notebook::Cell;
use rayon::prelude::*;
use ruff_python_ast::Stmt;
use ruff_text_size::Ranged;
use rustc_hash::FxHashSet;

use super::{Module, course_imports};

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

    pub fn step(&self) -> Step<'_> {
        let supplier = match self.source {
            Source::Lesson(lesson) => Some(lesson),
            Source::Library | Source::Missing => None,
        };
        Step {
            lesson: self.module,
            cell: self.cell,
            kind: self.kind,
            names: &self.names,
            imports: &self.imports,
            supplier,
            origin: Origin::Assembled(&self.behaviour),
        }
    }

    /// The same import statement, narrowed to one name.
    pub fn importing(&self, import: Import) -> Self {
        let names = (!import.is_star()).then(|| Name::binding(import.name())).into_iter().collect();
        Self { text: String::new(), names, imports: vec![import], directives: Vec::new(), ..self.clone() }
    }
}

pub(super) fn read(modules: &[Module], warnings: &mut Vec<Warning>) -> Vec<Unit> {
    let each: Vec<_> =
        modules.par_iter().with_max_len(1).enumerate().map(|(index, module)| of_lesson(index, module)).collect();
    let mut all = Vec::with_capacity(each.iter().map(|(units, _)| units.len()).sum());
    for (units, own_warnings) in each {
        all.extend(units);
        warnings.extend(own_warnings);
    }
    course_imports::resolve(modules, &mut all);
    all
}

fn of_lesson(index: usize, module: &Module) -> (Vec<Unit>, Vec<Warning>) {
    let lesson = module.lesson;
    let mut faults = Vec::new();
    if !lesson.language().is_python() {
        faults.push(Warning::new(
            WarningCode::NotPython,
            format!("it is in {}, not Python, so nothing is taken from it", lesson.language().name()),
        ));
    }
    let cells: Vec<(usize, &Code)> = lesson.all_code().collect();
    let each: Vec<_> =
        cells.par_iter().with_min_len(100).map(|&(cell, code)| of_cell(index, lesson, cell, code)).collect();
    let mut units = Vec::with_capacity(each.iter().map(|(units, _)| units.len()).sum());
    for (own_units, own_faults) in each {
        units.extend(own_units);
        faults.extend(own_faults);
    }
    if !module.exports {
        faults.clear();
    }
    let warnings = faults.into_iter().map(|fault| fault.in_file(module.name)).collect();
    (without_side_tracks(units), warnings)
}

fn of_cell(module: usize, lesson: &Lesson, cell: usize, code: &Code) -> (Vec<Unit>, Vec<Warning>) {
    let fault = |message: String| Warning::new(WarningCode::SyntaxError, message).in_cell(cell);
    let mut faults = Vec::new();
    if let Some(error) = &code.error {
        let message = format!("the cell does not parse, and is left out ({})", error.message);
        faults.push(fault(message).at_line(code.line(error.offset)));
    }
    let reader = CellReader::new(module, lesson, cell);
    let mut units = reader.units(code);
    for solution in lesson.role(cell).commented_solutions() {
        match Code::read(&solution.code) {
            Some(solution) if solution.error.is_none() => units.extend(reader.units(&solution)),
            _ => faults.push(fault("the commented-out solution does not parse, and is left out".into())),
        }
    }
    (units, faults)
}

/// Makes units of one cell's code, and of the solutions that are commented out in it.
struct CellReader<'a> {
    module: usize,
    index: usize,
    cell: &'a Cell,
    role: Role<'a>,
    is_optional: bool,
    fails: bool,
}

impl<'a> CellReader<'a> {
    fn new(module: usize, lesson: &'a Lesson, index: usize) -> Self {
        let role = lesson.role(index);
        Self { module, index, cell: &lesson.cells()[index], role, is_optional: role.is_optional(), fails: role.fails() }
    }

    /// A test puts back what it changes, and `%%timeit` runs its body in a scope of its own.
    fn leaves_nothing_behind(&self) -> bool {
        self.role.is_test() || self.role.is_skipped() || self.cell.source().trim_start().starts_with("%%timeit")
    }

    fn units(&self, code: &Code) -> Vec<Unit> {
        if code.statements.is_empty() || (self.leaves_nothing_behind() && !self.role.is_exported()) {
            return Vec::new();
        }
        let mut units = code.with_syntax(|syntax| self.units_of_statements(code, syntax));
        // The last statement of a cell that fails either raised or never ran.
        units.pop_if(|last| self.fails && !last.is_marked && last.defines.is_none() && last.import().is_none());
        units
    }

    fn units_of_statements(&self, code: &Code, syntax: &[Stmt]) -> Vec<Unit> {
        let mut units = Vec::new();
        let mut previous_end = 0;
        for (statement, tree) in code.statements.iter().zip(syntax) {
            let mut range = statement.commented_range.clone();
            // A marked cell goes in whole, with the comments that stand on their own.
            if self.role.is_exported()
                && let Some(gap) = code.text.get(previous_end..range.start)
                && let Some(first_comment) = gap.find('#')
            {
                range.start = previous_end + first_comment;
            }
            previous_end = range.end;
            let unit = self.unit(code, statement, tree, range);
            if unit.kind == StatementKind::Import {
                units.extend(unit.imports.iter().map(|import| unit.importing(import.clone())));
            } else if !unit.binds().any(|name| name.text == "__all__") {
                units.push(unit);
            }
        }
        units
    }

    /// `range` is that of the statement with the comments that go with it.
    fn unit(&self, code: &Code, statement: &Statement, syntax: &Stmt, range: Range<usize>) -> Unit {
        let shift = |inner: &Range<usize>| inner.start - range.start..inner.end - range.start;
        let mut directives = Vec::new();
        for comment in code.comments_in(range.clone()) {
            if roles::is_mark(&code.text[comment.clone()]) {
                directives.push(shift(&comment));
            }
        }
        let definition = statement.definition.as_ref();
        let is_stand_in = self.is_skeletons_stand_in(code, statement);
        Unit {
            module: self.module,
            cell: self.index,
            kind: statement.kind,
            text: code.text[range.clone()].to_owned(),
            names: statement.names.iter().map(|name| Name { range: shift(&name.range), ..name.clone() }).collect(),
            imports: statement.imports.iter().map(|own| Import { range: shift(&own.range), ..own.clone() }).collect(),
            directives,
            defines: definition.map(|definition| definition.name.clone()),
            summary: summary(code, statement, syntax),
            behaviour: Behaviour::of(syntax, statement),
            stub: exercise::stub(code, statement).or(is_stand_in.then_some(Stub::StandIn)),
            is_trivial: is_stand_in || definition.is_some_and(|definition| definition.body.is_trivial),
            has_magic: statement.has_magic,
            is_marked: self.role.exports(code, statement),
            is_optional: self.is_optional,
            is_in_failing_cell: self.fails,
            source: Source::Library,
        }
    }

    /// Whether the skeleton pass wrote it, to hold the place of a real definition.
    fn is_skeletons_stand_in(&self, code: &Code, statement: &Statement) -> bool {
        let Some(definition) = &statement.definition else { return false };
        match scaffolds::role(self.cell) {
            Some(scaffolds::Role::Stubs) => !definition.name.starts_with("run_"),
            Some(scaffolds::Role::FillIn) => code.comments_of(statement).any(|comment| comment.contains(marks::TO_DO)),
            _ => false,
        }
    }
}

/// The docstring of a statement, or else the comment above it, or else its signature.
fn summary(code: &Code, statement: &Statement, syntax: &Stmt) -> String {
    const LONGEST: usize = 120;
    if let Some(definition) = &statement.definition
        && let Some(docstring) = &definition.summary
    {
        return text::shorten(docstring, LONGEST);
    }
    let mut lines = Vec::new();
    for range in code.comments_in(statement.commented_range.start..statement.range.start) {
        let comment = &code.text[range];
        if !roles::is_mark(comment) {
            lines.push(comment.trim_start_matches('#').trim());
        }
    }
    let comment = lines.join(" ");
    if comment.contains(char::is_alphabetic) {
        return text::shorten(&comment, LONGEST);
    }
    text::shorten(&signature(syntax, &code.text), LONGEST)
}

/// All of a statement that is no definition.
fn signature(syntax: &Stmt, text: &str) -> String {
    match syntax {
        Stmt::FunctionDef(function) => format!("{}{}", function.name, &text[function.parameters.range()]),
        Stmt::ClassDef(class) => {
            let bases = class.arguments.as_ref().map_or("", |bases| &text[bases.range()]);
            format!("class {}{bases}", class.name)
        }
        _ => text[syntax.range()].to_owned(),
    }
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
