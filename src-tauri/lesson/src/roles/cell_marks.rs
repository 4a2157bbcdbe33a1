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

#[derive(Debug, Default)]
pub(crate) struct CellMarks {
    /// Those of the whole cell.
    pub(super) meanings: Vec<Meaning>,
    pub(super) spans: Spans,
    pub(super) open_solutions: Vec<OpenSolution>,
    pub(super) block_edge: Option<Box<BlockEdge>>,
    pub(super) expectation: Expectation,
    /// Its patterns are slow, and most features never ask.
    pub(super) has_blank: OnceLock<bool>,
}

impl CellMarks {
    pub fn read(conventions: &Conventions, cell: &Cell, syntax: Syntax) -> Self {
        let mut marks = Self { meanings: whole_cell::meanings(conventions, cell, syntax), ..Self::default() };
        if !syntax.is_code() && !marks.meanings.contains(&Meaning::ForStudents) {
            marks.block_edge = BlockEdge::read(conventions, cell).map(Box::new);
        }
        if marks.block_edge.is_some() {
            return marks;
        }
        marks.spans = Spans::read(conventions, cell.source(), syntax);
        if syntax.is_code() {
            marks.open_solutions = open_solutions(conventions, cell.source(), syntax, &marks.spans.all);
            marks.expectation = Expectation::declared(cell, &marks.meanings);
        }
        marks
    }
}
