//! What a lesson or a script binds at its top level, in a form that can be compared.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::OnceLock;

use arcwright_lesson::python::{Code, Import, Statement, StatementKind};
use arcwright_lesson::{Lesson, exercise};
use ruff_python_ast::Stmt;
use ruff_python_ast::comparable::ComparableStmt;
use ruff_python_ast::visitor::transformer::{Transformer, walk_stmt};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Definitions {
    bindings: Vec<Binding>,
    by_name: FxHashMap<String, Vec<usize>>,
    /// Some of its code does not parse, or binds names that cannot be seen.
    pub is_incomplete: bool,
}

/// One statement's binding of one name.
pub(crate) struct Binding {
    pub name: String,
    pub cell: usize,
    pub line: usize,
    pub text: String,
    pub kind: StatementKind,
    pub import: Option<Import>,
    /// A stub, or in optional depth or a cell that is meant to fail.
    is_side_track: bool,
    shape: OnceLock<u64>,
}

impl Definitions {
    pub fn of_lesson(lesson: &Lesson) -> Self {
        let mut all = Self::default();
        for (index, code) in lesson.all_code() {
            let role = lesson.role(index);
            let is_side_track = role.fails() || role.is_skipped() || role.is_optional();
            all.add(index, code, is_side_track);
            for solution in role.commented_solutions() {
                if let Some(solution) = Code::read(&solution.code) {
                    all.add(index, &solution, is_side_track);
                }
            }
        }
        all
    }

    pub fn of_script(text: &str) -> Self {
        let mut all = Self::default();
        if let Some(code) = Code::read(text) {
            all.add(0, &code, false);
        }
        // Whatever a script defines is what its importers get, finished or not.
        for binding in &mut all.bindings {
            binding.is_side_track = false;
        }
        all
    }

    fn add(&mut self, cell: usize, code: &Code, is_side_track: bool) {
        self.is_incomplete |= code.error.is_some() || code.defines_unknown_names;
        for statement in &code.statements {
            for name in statement.binds() {
                self.by_name.entry(name.into()).or_default().push(self.bindings.len());
                self.bindings.push(Binding::new(name, cell, code, statement, is_side_track));
            }
        }
    }

    pub fn named(&self, name: &str) -> impl DoubleEndedIterator<Item = &Binding> {
        self.by_name.get(name).into_iter().flatten().map(|&index| &self.bindings[index])
    }

    pub fn binds(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    /// Whether it gives the name a value of its own, as an import does not.
    pub fn offers(&self, name: &str) -> bool {
        self.named(name).any(|it| it.import.is_none())
    }

    /// The finished function or class that the name stands for in the end.
    pub fn last(&self, name: &str) -> Option<&Binding> {
        self.named(name).rfind(|it| it.kind == StatementKind::Definition && !it.is_side_track)
    }

    /// [`Self::last`] of every name, in order.
    pub fn finished(&self) -> impl Iterator<Item = &Binding> {
        self.bindings.iter().filter(|it| self.last(&it.name).is_some_and(|last| std::ptr::eq(last, *it)))
    }
}

impl Binding {
    fn new(name: &str, cell: usize, code: &Code, statement: &Statement, is_side_track: bool) -> Self {
        Self {
            name: name.into(),
            cell,
            line: code.line(statement.range.start),
            text: code.text.get(statement.range.clone()).unwrap_or_default().into(),
            kind: statement.kind,
            import: statement.imports.iter().find(|import| import.name() == name).cloned(),
            is_side_track: is_side_track || exercise::stub(code, statement).is_some(),
            shape: OnceLock::new(),
        }
    }

    /// Comments, docstrings, layout and the kind of quotes do not count.
    pub fn reads_as(&self, other: &Self) -> bool {
        self.text == other.text || self.shape() == other.shape()
    }

    fn shape(&self) -> u64 {
        *self.shape.get_or_init(|| {
            let mut hasher = DefaultHasher::new();
            match Code::read(&self.text).filter(|code| code.error.is_none()) {
                None => self.text.hash(&mut hasher),
                Some(code) => code.with_syntax(|syntax| {
                    for mut stmt in syntax.iter().cloned() {
                        WithoutDocstrings.visit_stmt(&mut stmt);
                        ComparableStmt::from(&stmt).hash(&mut hasher);
                    }
                }),
            }
            hasher.finish()
        })
    }
}

struct WithoutDocstrings;

impl Transformer for WithoutDocstrings {
    fn visit_stmt(&self, stmt: &mut Stmt) {
        let is_code = |stmt: &Stmt| !stmt.as_expr_stmt().is_some_and(|it| it.value.is_string_literal_expr());
        match stmt {
            Stmt::FunctionDef(function) => function.body.retain(is_code),
            Stmt::ClassDef(class) => class.body.retain(is_code),
            _ => {}
        }
        walk_stmt(self, stmt);
    }
}
