//! Telling which cell of another version of a notebook is which of ours.

use std::time::{Duration, Instant};

use arcwright_notebook::{Cell, Notebook};
use rustc_hash::FxHashMap;
use similar::Algorithm;

const PATIENCE: Duration = Duration::from_millis(500);

/// `other`, as if it were an edited clone of `own`. Cells are matched by id, then by text, then by place.
pub(crate) fn as_edit_of(own: &Notebook, mut other: Notebook) -> Notebook {
    let mut matches = match_by_id(&own.cells, &other.cells);
    match_the_rest(&own.cells, &other.cells, &mut matches);
    for (cell, matched) in other.cells.iter_mut().zip(matches) {
        if let Some(index) = matched
            && own.cells[index].kind() == cell.kind()
        {
            *cell = cell.in_place_of(&own.cells[index]);
        }
    }
    other
}

/// For each of the other cells, the index of our own.
fn match_by_id(own: &[Cell], other: &[Cell]) -> Vec<Option<usize>> {
    let mut by_id = FxHashMap::default();
    for (index, cell) in own.iter().enumerate() {
        if let Some(id) = cell.id() {
            by_id.insert(id, index);
        }
    }
    other.iter().map(|cell| by_id.remove(cell.id()?.as_ref())).collect()
}

fn match_the_rest(own: &[Cell], other: &[Cell], matches: &mut [Option<usize>]) {
    let mut is_taken = vec![false; own.len()];
    for &index in matches.iter().flatten() {
        is_taken[index] = true;
    }
    let own_left: Vec<usize> = (0..own.len()).filter(|&index| !is_taken[index]).collect();
    let other_left: Vec<usize> = (0..other.len()).filter(|&index| matches[index].is_none()).collect();
    let before = texts(own, &own_left);
    let after = texts(other, &other_left);
    let deadline = Some(Instant::now() + PATIENCE);
    for run in similar::capture_diff_slices_deadline(Algorithm::Patience, &before, &after, deadline) {
        for (from, to) in run.old_range().zip(run.new_range()) {
            matches[other_left[to]] = Some(own_left[from]);
        }
    }
}

fn texts<'a>(cells: &'a [Cell], indices: &[usize]) -> Vec<&'a str> {
    indices.iter().map(|&index| cells[index].source()).collect()
}
