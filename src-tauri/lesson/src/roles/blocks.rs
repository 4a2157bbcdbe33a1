//! Reads blocks of cells, whose marks are cells of their own.

use std::ops::Range;

use arcwright_notebook::{Cell, CellKind};

use super::convention::{Edges, Meaning};
use super::conventions::Conventions;
use super::spans::{EdgeLine, Mismatch, MismatchKind};
use super::syntax::is_fence;
use crate::{Lesson, text};

/// A cell that begins or ends a block.
#[derive(Debug)]
pub(super) struct BlockEdge {
    edges: Edges,
    meaning: Meaning,
    is_begin: bool,
    line: Range<usize>,
}

impl BlockEdge {
    pub fn read(conventions: &Conventions, cell: &Cell) -> Option<Self> {
        let source = cell.source();
        let is_text = |line: &str| !line.trim().is_empty() && !is_fence(line);
        let mut lines = text::lines(source).filter(|(_, line)| is_text(line));
        let (start, first) = lines.next()?;
        let edge = EdgeLine::read(conventions, first)?;
        let begun = edge.begun(&conventions.blocks);
        let (edges, meaning) = begun.or(edge.ended(&conventions.blocks))?;
        let is_set_apart = cell.kind() == CellKind::Raw || source.trim_end().ends_with("```");
        let may_have_settings = begun.is_some() && *meaning == Meaning::GraderSettings && is_set_apart;
        if lines.next().is_some() && !may_have_settings {
            return None;
        }
        Some(Self {
            edges: edges.clone(),
            meaning: *meaning,
            is_begin: begun.is_some(),
            line: start..start + first.len(),
        })
    }
}

#[derive(Debug, Default)]
pub(crate) struct Blocks {
    /// The cells between each pair of marks, in order. Blocks that only group other blocks are not listed.
    closed: Vec<(Range<usize>, Meaning)>,
    /// By the cell of the mark that is at fault.
    mismatches: Vec<(usize, Mismatch)>,
}

impl Blocks {
    pub fn of(lesson: &Lesson) -> Self {
        let mut blocks = Self::default();
        let mut open: Vec<(usize, &BlockEdge)> = Vec::new();
        for (index, cell) in lesson.cells().iter().enumerate() {
            if cell.kind() == CellKind::Code {
                continue;
            }
            let Some(edge) = &lesson.marks(index).block_edge else { continue };
            if edge.is_begin {
                let fits = open.last().is_none_or(|(_, outer)| is_group(outer) && !is_group(edge));
                if fits {
                    open.push((index, edge));
                } else {
                    blocks.report(index, edge, MismatchKind::Overlap);
                }
            } else if let Some((start, _)) = open.pop_if(|(_, begin)| begin.edges == edge.edges) {
                if !is_group(edge) {
                    blocks.closed.push((start + 1..index, edge.meaning));
                }
            } else {
                blocks.report(index, edge, MismatchKind::NoBegin);
            }
        }
        for (index, edge) in open {
            blocks.report(index, edge, MismatchKind::NoEnd);
        }
        blocks
    }

    fn report(&mut self, cell: usize, edge: &BlockEdge, kind: MismatchKind) {
        self.mismatches.push((cell, Mismatch { kind, line: edge.line.clone() }));
    }

    pub(super) fn around(&self, cell: usize) -> Option<Meaning> {
        let (cells, meaning) = self.closed.get(self.closed.partition_point(|(cells, _)| cells.end <= cell))?;
        cells.contains(&cell).then_some(*meaning)
    }

    /// The first in reading order of the marks that were met out of place, or else a block that never ends.
    pub fn mismatch(&self) -> Option<&(usize, Mismatch)> {
        self.mismatches.first()
    }
}

/// Otter's question holds its prompt, its solution and its tests.
fn is_group(edge: &BlockEdge) -> bool {
    edge.meaning == Meaning::GraderSettings
}
