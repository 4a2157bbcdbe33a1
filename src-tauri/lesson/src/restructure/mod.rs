//! Reshaping a lesson so that its numbers, contents and links stay right.

pub mod cells;
pub mod contents;
pub mod modules;
mod order;
mod references;
mod renumber;

use std::ops::Range;

use arcwright_notebook::{CellKey, CellKind, Notebook};
use rustc_hash::FxHashSet;

pub use order::{OrderFault, OrderWarning};
pub use references::{Changes, LeftAlone, follow_headings};
pub use renumber::{NewNumbers, renumber};

use crate::{Lesson, Place, Warning, WarningCode};

/// Stretches of the lesson to take out, and the place to put them. Cells are split where that is needed.
#[derive(Clone, Debug)]
pub struct Move {
    /// In reading order, and not overlapping.
    pub what: Vec<Range<Place>>,
    pub to: Place,
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum MoveError {
    #[error("a section cannot be moved into itself")]
    IntoItself,
    #[error("it is there already")]
    AlreadyThere,
}

#[derive(Debug)]
pub struct Moved {
    pub notebook: Notebook,
    /// Where the cells are now.
    pub cells: Range<usize>,
    pub changes: Changes,
    /// With cell numbers as they are after the move.
    pub warnings: Vec<Warning>,
}

impl Move {
    pub fn section(lesson: &Lesson, section: usize, to: Place) -> Self {
        let section = &lesson.sections()[section];
        Self { what: vec![section.start..section.end], to }
    }

    pub fn cells(cells: impl IntoIterator<Item = usize>, to: Place) -> Self {
        let mut cells: Vec<usize> = cells.into_iter().collect();
        cells.sort_unstable();
        cells.dedup();
        let runs = cells.chunk_by(|a, b| a + 1 == *b);
        Self { what: runs.map(|run| Place::before(run[0])..Place::before(run[run.len() - 1] + 1)).collect(), to }
    }

    fn check(&self) -> Result<(), MoveError> {
        match self.what.as_slice() {
            [] => Err(MoveError::AlreadyThere),
            [only] if only.start == self.to || only.end == self.to => Err(MoveError::AlreadyThere),
            [only] if only.contains(&self.to) => Err(MoveError::IntoItself),
            _ => Ok(()),
        }
    }

    /// The indices of the cells in their new order, and where in it the moved ones are.
    fn order(&self, cell_count: usize) -> (Vec<usize>, Range<usize>) {
        let is_moved = |&cell: &usize| {
            let next = self.what.partition_point(|range| range.end <= Place::before(cell));
            self.what.get(next).is_some_and(|range| range.start <= Place::before(cell))
        };
        let (moved, mut order): (Vec<usize>, Vec<usize>) = (0..cell_count).partition(is_moved);
        let at = order.partition_point(|&cell| Place::before(cell) < self.to);
        let range = at..at + moved.len();
        order.splice(at..at, moved);
        (order, range)
    }

    /// What the move would do to the code, found without making it. Cheap enough to ask during a drag.
    pub fn preview(&self, lesson: &Lesson) -> Result<Vec<OrderWarning>, MoveError> {
        self.check()?;
        Ok(order::warnings(lesson, &self.order(lesson.cells().len()).0))
    }

    /// Whether code would run in another order. That can matter through a file or a seed, as well as through a name.
    pub fn reorders_code(&self, lesson: &Lesson) -> bool {
        let order = self.order(lesson.cells().len()).0;
        !order.into_iter().filter(|&cell| lesson.cells()[cell].kind() == CellKind::Code).is_sorted()
    }

    pub fn apply(&self, lesson: &Lesson) -> Result<Moved, MoveError> {
        self.check()?;
        let (split, whole_cells) = self.split_cells(lesson);
        let before = lesson.after(split);
        let (order, cells) = whole_cells.order(before.cells().len());
        let mut reordered = before.notebook().clone();
        reordered.cells = order.iter().map(|&cell| before.cells()[cell].clone()).collect();
        let moved: FxHashSet<CellKey> = reordered.cells[cells.clone()].iter().map(|cell| cell.key()).collect();
        let reordered = before.after(reordered);

        let numbers = renumber::after_move(&before, &reordered, &moved);
        let (after, mut changes) = renumber::rewrite(&before, reordered.notebook().clone(), &numbers);
        changes.cells_split = before.cells().len() - lesson.cells().len();

        let mut new_index = vec![0; order.len()];
        order.iter().enumerate().for_each(|(new, &old)| new_index[old] = new);
        let describe = |old: usize| after.describe(new_index[old]);
        let mut warnings = Vec::new();
        for found in order::warnings(&before, &order) {
            let code = match found.fault {
                OrderFault::UsedBeforeDefinition => WarningCode::UsedBeforeDefinition,
                OrderFault::SeesInstead(_) => WarningCode::OtherDefinition,
                OrderFault::UsedBeforeChange(_) | OrderFault::UsedAfterChange(_) => WarningCode::OtherValue,
            };
            warnings.push(Warning::new(code, found.message(describe)).about_cell(new_index[found.cell]));
        }
        Ok(Moved { notebook: after.notebook().clone(), cells, changes, warnings })
    }

    /// Splits cells at every place that the move names, and returns the same move in terms of the pieces.
    fn split_cells(&self, lesson: &Lesson) -> (Notebook, Self) {
        let places = self.what.iter().flat_map(|range| [range.start, range.end]).chain([self.to]);
        let mut cuts: Vec<Place> = places.filter(|place| place.offset > 0).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let mut notebook = lesson.notebook().clone();
        cuts.iter().rev().for_each(|cut| cells::split(&mut notebook, cut.cell, cut.offset));
        let shifted = |place: Place| Place::before(place.cell + cuts.partition_point(|cut| *cut <= place));
        let what = self.what.iter().map(|range| shifted(range.start)..shifted(range.end)).collect();
        (notebook, Self { what, to: shifted(self.to) })
    }
}
