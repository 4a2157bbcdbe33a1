//! Which statement binds each name, at each point of each lesson.

use std::cell::OnceCell;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::judge::MethodIndex;
use super::step::{Origin, Step};
use crate::Lesson;
use crate::python::{Act, Code, Name, StatementKind};

/// The top-level statements of one or more lessons, in the order in which they run. A step is known by its index.
pub struct Timeline<'a> {
    steps: Vec<Step<'a>>,
    scopes: Vec<Scope<'a>>,
    /// From this step on any name may be defined, since an `import *` or the like has run.
    pub(super) unknown_names_from: Option<usize>,
    pub(super) methods: OnceCell<MethodIndex>,
}

/// The global names of one lesson.
#[derive(Default)]
struct Scope<'a> {
    entries: FxHashMap<&'a str, Vec<Entry>>,
    star_imports: Vec<usize>,
    has_lazy_annotations: bool,
}

/// One thing that happens to a name.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub step: usize,
    /// The place of the occurrence among the step's names.
    nth: usize,
    pub kind: EntryKind,
    /// The step that last gave the name a new value, as of this entry.
    definition: Option<usize>,
    /// The step that last assigned to the name, if only in a branch, as of this entry. `x += 1` does not count.
    assignment: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum EntryKind {
    Binds,
    /// The earlier value may live on: the binding is in a branch, say.
    MayBind,
    /// A function binds it after `global`, and nothing else has bound it yet.
    BindsWhenCalled,
    Deletes,
}

impl Entry {
    /// Whether running its step binds the name.
    pub fn is_binding(&self) -> bool {
        matches!(self.kind, EntryKind::Binds | EntryKind::MayBind)
    }
}

/// The moment before a step runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub lesson: usize,
    pub before: usize,
}

impl Point {
    pub fn end_of(lesson: usize) -> Self {
        Self { lesson, before: usize::MAX }
    }
}

impl<'a> Timeline<'a> {
    /// The whole lesson, from top to bottom.
    pub fn of(lesson: &'a Lesson) -> Self {
        Self::of_cells(lesson, 0..lesson.cells().len())
    }

    /// Only these cells, in this order.
    pub fn of_cells(lesson: &'a Lesson, order: impl IntoIterator<Item = usize>) -> Self {
        let mut timeline = Self::empty(1);
        for cell in order {
            if let Some(code) = lesson.code(cell) {
                timeline.push_cell(cell, code);
            }
        }
        timeline
    }

    /// Code that stands alone, as if it were the only cell of a lesson.
    pub fn of_code(code: &'a Code) -> Self {
        let mut timeline = Self::empty(1);
        timeline.push_cell(0, code);
        timeline
    }

    /// The steps of several lessons, one lesson after the other.
    pub fn of_steps(lesson_count: usize, steps: impl ExactSizeIterator<Item = Step<'a>>) -> Self {
        let mut timeline = Self::empty(lesson_count);
        timeline.steps.reserve(steps.len());
        for step in steps {
            timeline.push(step);
        }
        timeline
    }

    fn empty(lesson_count: usize) -> Self {
        let mut scopes = Vec::new();
        scopes.resize_with(lesson_count, Scope::default);
        Self { steps: Vec::new(), scopes, unknown_names_from: None, methods: OnceCell::new() }
    }

    fn push_cell(&mut self, cell: usize, code: &'a Code) {
        if code.defines_unknown_names && self.unknown_names_from.is_none() {
            self.unknown_names_from = Some(self.steps.len());
        }
        for statement in &code.statements {
            self.push(Step::of_statement(cell, code, statement));
        }
        if !code.also_binds.is_empty() {
            self.push(Step::of_whole_cell(cell, code));
        }
    }

    fn push(&mut self, step: Step<'a>) {
        let index = self.steps.len();
        self.steps.push(step);
        for (nth, name) in step.names.iter().enumerate() {
            if let Some(kind) = self.entry_kind(index, name) {
                self.record(&name.text, index, nth, kind);
            }
        }
        if let Origin::WholeCell(code) = step.origin {
            for name in &code.also_binds {
                self.record(name, index, 0, EntryKind::Binds);
            }
        }
        if step.kind == StatementKind::Import {
            let scope = &mut self.scopes[step.lesson];
            for import in step.imports {
                if import.is_star() {
                    scope.star_imports.push(index);
                }
                scope.has_lazy_annotations |= import.module == "__future__" && import.name() == "annotations";
            }
        }
    }

    /// `None` if this occurrence of the name leaves it as it is.
    fn entry_kind(&self, index: usize, name: &Name) -> Option<EntryKind> {
        let step = &self.steps[index];
        match name.act {
            Act::Bind if name.is_deferred => Some(EntryKind::BindsWhenCalled),
            Act::Bind if name.is_conditional || step.kind == StatementKind::Other => Some(EntryKind::MayBind),
            Act::Bind if self.adds_submodule(step, &name.text) => Some(EntryKind::MayBind),
            Act::Bind => Some(EntryKind::Binds),
            Act::Unbind if !name.is_deferred && !name.is_conditional => Some(EntryKind::Deletes),
            _ => None,
        }
    }

    /// `import os.path` adds to what `import os` gave.
    fn adds_submodule(&self, step: &Step, name: &str) -> bool {
        if step.kind != StatementKind::Import {
            return false;
        }
        let is_plain = step.import_of(name).is_some_and(|import| import.member.is_none() && import.alias.is_none());
        let Some(earlier) = self.last_binder(name, Point::end_of(step.lesson)) else { return false };
        let earlier = &self.steps[earlier];
        is_plain
            && earlier.kind == StatementKind::Import
            && earlier.import_of(name).is_some_and(|import| import.qualified() == name)
    }

    fn record(&mut self, name: &'a str, step: usize, nth: usize, kind: EntryKind) {
        let entries = self.scopes[self.steps[step].lesson].entries.entry(name).or_default();
        let mut entry = Entry { step, nth, kind, definition: None, assignment: None };
        if let Some(last) = entries.last() {
            let is_no_news = match kind {
                EntryKind::Binds | EntryKind::MayBind => last.step == step && last.is_binding(),
                EntryKind::BindsWhenCalled => last.kind != EntryKind::Deletes,
                EntryKind::Deletes => false,
            };
            if is_no_news {
                return;
            }
            entry.definition = last.definition;
            entry.assignment = last.assignment;
        }
        if kind == EntryKind::Binds || (kind == EntryKind::MayBind && entry.definition.is_none()) {
            entry.definition = Some(step);
        }
        if entry.is_binding() && self.steps[step].kind != StatementKind::Other {
            entry.assignment = Some(step);
        }
        entries.push(entry);
    }

    pub fn steps(&self) -> &[Step<'a>] {
        &self.steps
    }

    pub(super) fn lesson_count(&self) -> usize {
        self.scopes.len()
    }

    /// The steps of a cell, in a timeline of one lesson whose cells are in their own order.
    pub fn steps_of_cell(&self, cell: usize) -> Range<usize> {
        self.steps.partition_point(|step| step.cell < cell)..self.steps.partition_point(|step| step.cell <= cell)
    }

    pub fn point_before(&self, step: usize) -> Point {
        Point { lesson: self.steps[step].lesson, before: step }
    }

    /// The `import *` statements of a lesson.
    pub fn star_imports(&self, lesson: usize) -> &[usize] {
        &self.scopes[lesson].star_imports
    }

    /// Whether the lesson has `from __future__ import annotations`.
    pub fn has_lazy_annotations(&self, lesson: usize) -> bool {
        self.scopes[lesson].has_lazy_annotations
    }

    pub(super) fn all_entries(&self, lesson: usize) -> &FxHashMap<&'a str, Vec<Entry>> {
        &self.scopes[lesson].entries
    }

    fn entries(&self, name: &str, lesson: usize) -> &[Entry] {
        self.scopes[lesson].entries.get(name).map_or(&[], Vec::as_slice)
    }

    fn entries_before(&self, name: &str, point: Point) -> &[Entry] {
        let entries = self.entries(name, point.lesson);
        &entries[..entries.partition_point(|entry| entry.step < point.before)]
    }

    /// Every step before the point that binds the name when it runs.
    pub fn binders(&self, name: &str, point: Point) -> impl DoubleEndedIterator<Item = usize> {
        self.entries_before(name, point).iter().filter(|entry| entry.is_binding()).map(|entry| entry.step)
    }

    pub fn last_binder(&self, name: &str, point: Point) -> Option<usize> {
        self.binders(name, point).next_back()
    }

    /// Whether any step of the first lesson binds the name when it runs.
    pub fn binds(&self, name: &str) -> bool {
        self.last_binder(name, Point::end_of(0)).is_some()
    }

    /// The cells of the first lesson that bind the name, if only in a function that says `global`.
    pub fn cells_that_bind(&self, name: &str) -> impl DoubleEndedIterator<Item = usize> {
        let bindings = self.entries(name, 0).iter().filter(|entry| entry.kind != EntryKind::Deletes);
        bindings.map(|entry| self.steps[entry.step].cell)
    }

    /// The step whose binding the name has when `step` gets to the `nth` of its names.
    pub(super) fn binding_in_force(&self, name: &str, step: usize, nth: usize) -> Option<usize> {
        let entries = self.entries(name, self.steps[step].lesson);
        let count = entries.partition_point(|entry| (entry.step, entry.nth) < (step, nth));
        let last = entries[..count].last()?;
        if last.kind == EntryKind::Deletes { None } else { Some(last.step) }
    }

    /// When the `nth` name of a step takes its value. One in a function's body takes that of the lesson's end.
    pub fn point_of(&self, step: usize, nth: usize) -> Point {
        let lesson = self.steps[step].lesson;
        let name = &self.steps[step].names[nth];
        if name.is_deferred || (name.act == Act::Annotate && self.has_lazy_annotations(lesson)) {
            return Point::end_of(lesson);
        }
        let after = Point { lesson, before: step + 1 };
        let mut own = self.entries_before(&name.text, after).iter().rev().take_while(|entry| entry.step == step);
        let is_bound_here = own.any(|entry| entry.is_binding() && entry.nth <= nth);
        if is_bound_here { after } else { self.point_before(step) }
    }

    /// For an import from another lesson: the name there, and the end of that lesson.
    pub fn imported_from(&self, step: usize) -> Option<(&'a str, Point)> {
        let step = &self.steps[step];
        let supplier = step.supplier?;
        Some((step.imports.first()?.member.as_deref()?, Point::end_of(supplier)))
    }

    /// The step that last gave the name a new value, in whichever lesson it comes from.
    pub(super) fn definition(&self, name: &str, point: Point) -> Option<usize> {
        let mut step = self.definition_in_lesson(name, point)?;
        // Lessons may import from each other in a circle.
        for _ in 1..self.scopes.len() {
            let Some((name_there, end)) = self.imported_from(step) else { break };
            let Some(original) = self.definition_in_lesson(name_there, end) else { break };
            step = original;
        }
        Some(step)
    }

    pub(super) fn last_assignment(&self, name: &str, point: Point) -> Option<usize> {
        self.entries_before(name, point).last()?.assignment
    }

    fn definition_in_lesson(&self, name: &str, point: Point) -> Option<usize> {
        self.entries_before(name, point).last()?.definition
    }
}
