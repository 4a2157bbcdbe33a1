//! All that one cell's own marks say, whatever is around it. It is kept for as long as the cell does not change.

use std::sync::OnceLock;

use arcwright_notebook::Cell;

use super::blocks::BlockEdge;
use super::convention::Meaning;
use super::conventions::Conventions;
use super::open_solutions::{OpenSolution, open_solutions};
use super::spans::Spans;
use super::syntax::Syntax;
use super::whole_cell;
use crate::expectation::Expectation;

/// What takes a pass over all of the cell's lines waits until a feature asks for it, as checking mostly does not.
#[derive(Debug, Default)]
pub(crate) struct CellMarks {
    /// Those of the whole cell.
    pub(super) meanings: Vec<Meaning>,
    pub(super) block_edge: Option<Box<BlockEdge>>,
    pub(super) expectation: Expectation,
    pub(super) inner: OnceLock<InnerMarks>,
    pub(super) has_blank: OnceLock<bool>,
}

/// The marks of ranges in a cell.
#[derive(Debug, Default)]
pub(super) struct InnerMarks {
    pub spans: Spans,
    pub open_solutions: Vec<OpenSolution>,
}

impl CellMarks {
    pub fn read(conventions: &Conventions, cell: &Cell, syntax: Syntax) -> Self {
        let mut marks = Self { meanings: whole_cell::meanings(conventions, cell, syntax), ..Self::default() };
        if syntax.is_code() {
            marks.expectation = Expectation::declared(cell, &marks.meanings);
        } else if !marks.meanings.contains(&Meaning::ForStudents) {
            marks.block_edge = BlockEdge::read(conventions, cell).map(Box::new);
        }
        marks
    }
}

impl InnerMarks {
    pub fn read(conventions: &Conventions, source: &str, syntax: Syntax) -> Self {
        let spans = Spans::read(conventions, source, syntax);
        let open_solutions =
            if syntax.is_code() { open_solutions(conventions, source, syntax, &spans.all) } else { Vec::new() };
        Self { spans, open_solutions }
    }
}
