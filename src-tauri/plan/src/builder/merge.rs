//! Brings a plan's cells into a notebook. A cell follows the plan until the author edits it, and is theirs from then on.

use std::collections::VecDeque;

use arcwright_lesson::roles::starts_solution;
use arcwright_lesson::{Warning, WarningCode, marks};
use arcwright_notebook::{Cell, CellKind, Ids, Notebook};
use rustc_hash::{FxHashMap, FxHashSet};

use super::chunks::fenced;
use super::piece::{Piece, free_id, to_do};
use super::record::{Record, digest};
use super::{Built, Change, imports};

pub(super) fn merge(mut notebook: Notebook, mut pieces: Vec<Piece>, source_name: &str) -> Result<Built, String> {
    let record = Record::of(&notebook)?.unwrap_or_default();
    let before: FxHashMap<&str, &str> = record.cells().collect();
    let id_of = |cell: &Cell| cell.id().unwrap_or_default().into_owned();
    let is_untouched = |cell: &Cell| before.get(id_of(cell).as_str()).is_some_and(|it| **it == digest(cell.source()));
    let present: FxHashSet<String> = notebook.cells.iter().map(id_of).collect();
    settle_ids(&mut pieces, &record, &present);

    let order: Vec<String> = notebook.cells.iter().map(id_of).filter(|id| before.contains_key(id.as_str())).collect();
    let was_in_order = record.cells().map(|(id, _)| id).filter(|id| present.contains(*id)).eq(&order);
    let has_own_code = notebook.cells.iter().any(|it| it.kind() == CellKind::Code && !is_untouched(it));
    let rank: FxHashMap<&str, usize> = pieces.iter().enumerate().map(|(nth, it)| (it.id.as_str(), nth)).collect();
    let rank_of = |cell: &Cell| rank.get(id_of(cell).as_str()).copied();

    let (mut ids, count) = (notebook.ids(), notebook.cells.len());
    let mut cells = std::mem::take(&mut notebook.cells);
    cells.retain(|it| rank_of(it).is_some() || !is_untouched(it));
    let removed = count - cells.len();
    if was_in_order {
        // The author's own cells travel with the planned cell above them.
        let mut last = None;
        let mut ranked: Vec<_> = cells.drain(..).map(|it| (rank_of(&it).or(last), it)).collect();
        for (own, _) in &mut ranked {
            last = own.or(last);
            *own = last;
        }
        ranked.sort_by_key(|(rank, _)| *rank);
        cells = ranked.into_iter().map(|(_, cell)| cell).collect();
    }

    let places: FxHashMap<String, usize> = cells.iter().enumerate().rev().map(|(at, it)| (id_of(it), at)).collect();
    // The new cells that go above each old one, and last those that go at the end.
    let mut added: Vec<Vec<Cell>> = vec![Vec::new(); cells.len() + 1];
    let (mut changes, mut conflicts, mut next, mut revisions) = (FxHashMap::default(), Vec::new(), 0, 0);
    for piece in &pieces {
        let is_as_planned = before.get(piece.id.as_str()).is_some_and(|it| **it == digest(&piece.source));
        let Some(&at) = places.get(&piece.id) else {
            // One that the author deleted comes back only if the plan has changed it since.
            if !is_as_planned {
                next += cells[next..].iter().take_while(|it| rank_of(it).is_none()).count();
                added[next].push(new_cell(&mut ids, piece));
            }
            continue;
        };
        next = at + 1;
        let cell = cells[at].clone();
        if is_as_planned || cell.source() == piece.source {
            continue;
        } else if piece.id == imports::ID && has_own_code {
            cells[at] = cell.with_source(&imports::joined(cell.source(), &piece.source));
            changes.extend((cells[at].source() != cell.source()).then_some((cell.key(), Change::Updated)));
        } else if is_untouched(&cell) {
            cells[at] = cell.without_outputs().with_kind(piece.kind).with_source(&piece.source);
            changes.insert(cell.key(), Change::Updated);
        } else {
            let note = revision(piece);
            let id = free_id(&note.id, &mut revisions, |id| places.contains_key(id) || rank.contains_key(id));
            added[next].push(new_cell(&mut ids, &Piece { id, ..note }));
            changes.insert(cell.key(), Change::Kept);
            conflicts.push((cell.key(), &piece.id));
        }
    }
    changes.extend(added.iter().flatten().map(|cell| (cell.key(), Change::New)));
    let mut old = cells.into_iter();
    notebook.cells = added.into_iter().flat_map(|above| above.into_iter().chain(old.next())).collect();
    Record::new(source_name, pieces.iter().map(|it| (it.id.as_str(), it.source.as_str()))).store(&mut notebook)?;
    let changes = notebook.cells.iter().map(|it| changes.get(&it.key()).copied().unwrap_or(Change::Same)).collect();
    let places_by_key: FxHashMap<_, _> =
        notebook.cells.iter().enumerate().map(|(index, cell)| (cell.key(), index)).collect();
    let mut warnings = Vec::new();
    for (key, id) in conflicts {
        let message = format!("both you and the plan changed `{id}`; yours is kept, with the plan's below it");
        warnings.push(Warning::new(WarningCode::ChangedByBoth, message).about_cell(places_by_key[&key]));
    }
    Ok(Built { notebook, changes, removed, warnings })
}

/// A piece that reads as it did keeps the id that it had, so a cell added above it does not shift the rest.
fn settle_ids(pieces: &mut [Piece], record: &Record, present: &FxHashSet<String>) {
    let digests: Vec<String> = pieces.iter().map(|it| digest(&it.source)).collect();
    let (mut taken, mut settled) = (FxHashSet::default(), vec![false; pieces.len()]);
    // Placeholders read alike, so a name that still fits counts for more than the text.
    let names: FxHashSet<String> = pieces.iter().map(|it| it.id.clone()).collect();
    let recorded: FxHashSet<&str> = record.cells().map(|(id, _)| id).collect();
    let mut by_digest: FxHashMap<&str, VecDeque<&str>> = FxHashMap::default();
    record.cells().for_each(|(id, own)| by_digest.entry(own).or_default().push_back(id));
    for needs_same_name in [true, false] {
        for (nth, piece) in pieces.iter_mut().enumerate() {
            let Some(alike) = by_digest.get_mut(digests[nth].as_str()).filter(|_| !settled[nth]) else { continue };
            let is_known = !taken.contains(&piece.id) && recorded.contains(piece.id.as_str());
            let fits = |id: &&str| {
                !taken.contains(*id)
                    && if needs_same_name { id.starts_with(&piece.id) } else { !is_known && !names.contains(*id) }
            };
            if let Some(id) = alike.iter().position(fits).and_then(|at| alike.remove(at)) {
                (piece.id, settled[nth]) = (id.into(), true);
                taken.insert(id.to_owned());
            }
        }
    }
    let is_the_authors = |id: &str| present.contains(id) && !recorded.contains(id);
    let mut tried: FxHashMap<String, u32> = FxHashMap::default();
    for (piece, _) in pieces.iter_mut().zip(settled).filter(|(_, is_settled)| !is_settled) {
        piece.id = free_id(&piece.id, tried.entry(piece.id.clone()).or_default(), |id| {
            taken.contains(id) || is_the_authors(id)
        });
        taken.insert(piece.id.clone());
    }
}

fn revision(piece: &Piece) -> Piece {
    let task = to_do("the plan for the cell above has changed to this. Work it in, and delete this cell.");
    let language = if piece.kind == CellKind::Code { "python" } else { "markdown" };
    let note = Piece::prose("revised", format!("{task}\n\n{}", fenced(language, &piece.source)));
    // The tag keeps a revised answer out of the student's copy.
    let is_answer = piece.source.lines().any(starts_solution);
    Piece { tags: Vec::from_iter(is_answer.then(|| marks::SOLUTION_TAG.into())), ..note }
}

fn new_cell(ids: &mut Ids, piece: &Piece) -> Cell {
    let cell = ids.new_cell(piece.kind, &piece.source).with(&["id"], Some(&piece.id.as_str().into()));
    let cell = cell.with_folded(piece.id == super::elements::CONCEPT_MAP_ID);
    if piece.tags.is_empty() { cell } else { cell.with_tags(&piece.tags) }
}
