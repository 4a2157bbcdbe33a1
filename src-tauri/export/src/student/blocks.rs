//! Otter's blocks, whose marks are cells of their own.

use arcwright_lesson::regex;
use arcwright_notebook::{Cell, CellKind};

use super::marks::{self, Mark, Region};
use super::{Doubt, KEEP_TAG};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Within {
    Lesson,
    Solution,
    Tests,
    /// The cell is itself a mark, or settings for the grader.
    Mark,
}

#[derive(Default)]
pub(super) struct Blocks {
    /// With the cell and the line that began each.
    open: Vec<(Region, usize, String)>,
}

impl Blocks {
    /// Takes each cell in turn.
    pub fn enter(&mut self, index: usize, cell: &Cell) -> Result<Within, Doubt> {
        let is_open = |region| self.open.iter().any(|it| it.0 == region);
        let within = match () {
            () if is_open(Region::Solution) => Within::Solution,
            () if is_open(Region::Tests) => Within::Tests,
            () => Within::Lesson,
        };
        let mut lines = cell.source().lines().map(str::trim).filter(|it| !it.is_empty() && !it.starts_with("```"));
        let Some(first) = lines.next().filter(|_| cell.kind() != CellKind::Code && !cell.has_tag(KEEP_TAG)) else {
            return Ok(within);
        };
        if regex!(r"^#\s*ASSIGNMENT CONFIG$").is_match(first) {
            return Ok(Within::Mark);
        }
        let is_alone = lines.next().is_none();
        let has_settings = |region| {
            region == Region::Question && (cell.kind() == CellKind::Raw || cell.source().trim_end().ends_with("```"))
        };
        match marks::read(first) {
            Some(Mark::Begin { region, .. }) if is_block(region) && (is_alone || has_settings(region)) => {
                if self.open.last().is_some_and(|last| last.0 != Region::Question || region == Region::Question) {
                    return Err(Doubt::at(first, "comes before the block above it has ended; add the missing END"));
                }
                self.open.push((region, index, first.into()));
            }
            Some(Mark::End(region)) if is_block(region) && is_alone => {
                if self.open.pop_if(|last| last.0 == region).is_none() {
                    return Err(Doubt::at(first, "does not match the last BEGIN; correct one of the two"));
                }
            }
            _ => return Ok(within),
        }
        Ok(Within::Mark)
    }

    pub fn unclosed(&self) -> Option<(usize, Doubt)> {
        self.open.last().map(|(_, cell, line)| (*cell, Doubt::at(line, "has no END; add one where the block ends")))
    }
}

fn is_block(region: Region) -> bool {
    matches!(region, Region::Question | Region::Prompt | Region::Solution | Region::Tests)
}
