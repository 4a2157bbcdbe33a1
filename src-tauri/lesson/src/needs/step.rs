//! One top-level statement, as a timeline holds it.

use std::sync::LazyLock;

use super::Behaviour;
use crate::python::{Act, Code, Import, Name, Statement, StatementKind};

#[derive(Clone, Copy, Debug)]
pub struct Step<'a> {
    /// Which of the timeline's lessons it is in. Each lesson has its own global names.
    pub lesson: usize,
    pub cell: usize,
    pub kind: StatementKind,
    pub names: &'a [Name],
    pub imports: &'a [Import],
    /// If it imports one name from another of the timeline's lessons: that lesson.
    pub supplier: Option<usize>,
    pub origin: Origin<'a>,
}

/// Where a step comes from, and so where its behaviour is to be found.
#[derive(Clone, Copy, Debug)]
pub enum Origin<'a> {
    Statement(&'a Code, &'a Statement),
    /// The step stands for what a cell binds outside any statement, as `%%capture` does.
    WholeCell(&'a Code),
    /// The caller has put the step together, as an export does when it splits an import.
    Assembled(&'a Behaviour),
}

impl<'a> Step<'a> {
    pub fn of_statement(cell: usize, code: &'a Code, statement: &'a Statement) -> Self {
        Self {
            lesson: 0,
            cell,
            kind: statement.kind,
            names: &statement.names,
            imports: &statement.imports,
            supplier: None,
            origin: Origin::Statement(code, statement),
        }
    }

    pub(super) fn of_whole_cell(cell: usize, code: &'a Code) -> Self {
        Self {
            lesson: 0,
            cell,
            kind: StatementKind::Assignment,
            names: &[],
            imports: &[],
            supplier: None,
            origin: Origin::WholeCell(code),
        }
    }

    pub fn statement(&self) -> Option<&'a Statement> {
        match self.origin {
            Origin::Statement(_, statement) => Some(statement),
            Origin::WholeCell(_) | Origin::Assembled(_) => None,
        }
    }

    /// The first question about a cell's behaviour parses that cell again.
    pub(super) fn behaviour(&self) -> &'a Behaviour {
        static NOTHING: LazyLock<Behaviour> = LazyLock::new(Behaviour::default);
        match self.origin {
            Origin::Statement(code, statement) => code.behaviour_of(statement).unwrap_or(&NOTHING),
            Origin::WholeCell(_) => &NOTHING,
            Origin::Assembled(behaviour) => behaviour,
        }
    }

    /// This parses nothing, so that the classes of a long lesson are cheap to find.
    pub(super) fn is_class(&self) -> bool {
        match self.statement() {
            Some(statement) => statement.definition.as_ref().is_some_and(|definition| definition.is_class),
            None => self.behaviour().is_class,
        }
    }

    /// Whether running it binds the name.
    pub fn binds(&self, name: &str) -> bool {
        self.names.iter().any(|own| own.act == Act::Bind && !own.is_deferred && own.text == name)
    }

    /// The import in it that binds the name.
    pub fn import_of(&self, name: &str) -> Option<&'a Import> {
        self.imports.iter().find(|import| import.name() == name)
    }
}
