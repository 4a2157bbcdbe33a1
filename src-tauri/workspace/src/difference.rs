//! What a change would do, cell by cell, for the author to see first.

use arcwright_notebook::{Cell, Notebook};
use serde::Serialize;
use similar::{Algorithm, ChangeTag, DiffTag, TextDiff};
use ts_rs::TS;

/// More than anyone reads before deciding.
const MOST_CELLS: usize = 200;
const MOST_LINES: usize = 1000;

#[derive(Debug, Default, Serialize, TS)]
pub struct Difference {
    pub cells: Vec<CellDifference>,
    /// How many changed cells are not listed.
    pub more: usize,
}

#[derive(Debug, Serialize, TS)]
pub struct CellDifference {
    /// "Cell 4", "New cell 9"
    pub title: String,
    pub lines: Vec<(LineChange, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum LineChange {
    Same,
    Added,
    Removed,
}

impl Difference {
    pub(crate) fn of_texts(title: &str, before: &str, after: &str) -> Self {
        Self { cells: vec![CellDifference { title: title.into(), lines: lines(before, after) }], more: 0 }
    }

    /// `after` is an edited clone of `before`.
    pub(crate) fn between(before: &Notebook, after: &Notebook) -> Self {
        let keys = |notebook: &Notebook| notebook.cells.iter().map(Cell::key).collect::<Vec<_>>();
        let mut cells = Vec::new();
        let mut add = |title: String, lines| cells.push(CellDifference { title, lines });
        for op in similar::capture_diff_slices(Algorithm::Patience, &keys(before), &keys(after)) {
            for (index, gone) in op.old_range().map(|it| (it, &before.cells[it])).filter(|_| op.tag() != DiffTag::Equal)
            {
                if after.index_of(gone.key()).is_none() {
                    add(format!("Cell {} is deleted", index + 1), lines(gone.source(), ""));
                }
            }
            for (nth, index) in op.new_range().enumerate() {
                let cell = &after.cells[index];
                let was_at = if op.tag() == DiffTag::Equal {
                    Some(op.old_range().start + nth)
                } else {
                    before.index_of(cell.key())
                };
                match was_at.map(|at| (at, &before.cells[at])) {
                    None => add(format!("New cell {}", index + 1), lines("", cell.source())),
                    Some((at, old)) if op.tag() != DiffTag::Equal => {
                        let opening = vec![(LineChange::Same, cell.source().lines().next().unwrap_or_default().into())];
                        let changed = Some(lines(old.source(), cell.source())).filter(|lines| !lines.is_empty());
                        add(format!("Cell {} moves to {}", at + 1, index + 1), changed.unwrap_or(opening));
                    }
                    Some((_, old)) if old.revision() == cell.revision() => {}
                    Some((at, old)) if old.source() == cell.source() => {
                        add(format!("Cell {}", at + 1), lines(&old.to_json(), &cell.to_json()))
                    }
                    Some((at, old)) => add(format!("Cell {}", at + 1), lines(old.source(), cell.source())),
                }
            }
        }
        let header = lines(&before.header_json(), &after.header_json());
        cells.extend((!header.is_empty()).then(|| CellDifference { title: "The notebook".into(), lines: header }));
        let more = cells.len().saturating_sub(MOST_CELLS);
        cells.truncate(MOST_CELLS);
        Self { cells, more }
    }
}

/// The lines that change, each run with one line around it.
fn lines(before: &str, after: &str) -> Vec<(LineChange, String)> {
    let (before, after): (Vec<&str>, Vec<&str>) = (before.lines().collect(), after.lines().collect());
    let diff = TextDiff::from_slices(&before, &after);
    let changes = diff.grouped_ops(1).concat().into_iter().flat_map(|op| diff.iter_changes(&op).collect::<Vec<_>>());
    let line = |change: similar::Change<&str>| {
        let kind = match change.tag() {
            ChangeTag::Equal => LineChange::Same,
            ChangeTag::Insert => LineChange::Added,
            ChangeTag::Delete => LineChange::Removed,
        };
        (kind, change.value()[..change.value().floor_char_boundary(2000)].to_owned())
    };
    let mut lines: Vec<_> = changes.map(line).collect();
    if lines.len() > MOST_LINES {
        let more = lines.drain(MOST_LINES..).count();
        lines.push((LineChange::Same, format!("… and {}", crate::count(more, "more line"))));
    }
    lines
}
