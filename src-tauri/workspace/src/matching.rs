//! Telling which cell of another version of a notebook is which of ours.

use std::time::{Duration, Instant};

use arcwright_notebook::{Cell, Notebook};
use rustc_hash::FxHashMap;
use similar::Algorithm;

const PATIENCE: Duration = Duration::from_millis(500);

/// `other`, as if it were an edited clone of `own`. Cells are matched by id, then by text, then by place.
pub fn as_edit_of(own: &Notebook, mut other: Notebook) -> Notebook {
    let mut by_id: FxHashMap<_, _> = (0..).zip(&own.cells).filter_map(|(at, it)| Some((it.id()?, at))).collect();
    let mut matches: Vec<Option<usize>> = other.cells.iter().map(|it| by_id.remove(it.id()?.as_ref())).collect();
    let mut is_taken = vec![false; own.cells.len()];
    matches.iter().flatten().for_each(|&at| is_taken[at] = true);

    let old: Vec<usize> = (0..own.cells.len()).filter(|&at| !is_taken[at]).collect();
    let new: Vec<usize> = (0..other.cells.len()).filter(|&at| matches[at].is_none()).collect();
    let (before, after) = (texts(&own.cells, &old), texts(&other.cells, &new));
    for op in
        similar::capture_diff_slices_deadline(Algorithm::Patience, &before, &after, Some(Instant::now() + PATIENCE))
    {
        op.old_range().zip(op.new_range()).for_each(|(from, to)| matches[new[to]] = Some(old[from]));
    }
    for (cell, at) in other.cells.iter_mut().zip(matches) {
        if let Some(old) = at.map(|at| &own.cells[at]).filter(|old| old.kind() == cell.kind()) {
            *cell = cell.in_place_of(old);
        }
    }
    other
}

fn texts<'a>(cells: &'a [Cell], indices: &[usize]) -> Vec<&'a str> {
    indices.iter().map(|&at| cells[at].source()).collect()
}
