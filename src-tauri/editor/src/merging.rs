//! Joining a change that slow work made with the edits that the author made meanwhile.

use arcwright_notebook::{Cell, CellKey, Notebook};
use rustc_hash::FxHashMap;
use similar::TextMerge;

/// `edited` and `made` are both edited clones of `base`. Gives `None` if they change the same thing.
pub(crate) fn merge(base: &Notebook, edited: &Notebook, made: &Notebook) -> Option<Notebook> {
    let base_cells = by_key(base);
    let edited_cells = by_key(edited);
    let made_cells = by_key(made);
    for cell in &edited.cells {
        let is_edited = base_cells.get(&cell.key()).is_some_and(|old| old.revision() != cell.revision());
        if is_edited && !made_cells.contains_key(&cell.key()) {
            return None;
        }
    }

    let mut merged = side_with_order(base, edited, made)?.with_header_of(side_with_header(base, edited, made)?);
    for cell in &mut merged.cells {
        let key = cell.key();
        if let (Some(base), Some(edited), Some(made)) =
            (base_cells.get(&key), edited_cells.get(&key), made_cells.get(&key))
        {
            *cell = merge_cell(base, edited, made)?;
        }
    }
    Some(merged)
}

fn by_key(notebook: &Notebook) -> FxHashMap<CellKey, &Cell> {
    notebook.cells.iter().map(|cell| (cell.key(), cell)).collect()
}

/// Only one side may add, remove or move cells.
fn side_with_order<'a>(base: &Notebook, edited: &'a Notebook, made: &'a Notebook) -> Option<&'a Notebook> {
    let keeps_order = |side: &Notebook| side.cells.iter().map(Cell::key).eq(base.cells.iter().map(Cell::key));
    if keeps_order(made) {
        Some(edited)
    } else if keeps_order(edited) {
        Some(made)
    } else {
        None
    }
}

/// Only one side may change the metadata.
fn side_with_header<'a>(base: &Notebook, edited: &'a Notebook, made: &'a Notebook) -> Option<&'a Notebook> {
    let header = base.header_json();
    if made.header_json() == header {
        Some(edited)
    } else if edited.header_json() == header {
        Some(made)
    } else {
        None
    }
}

fn merge_cell(base: &Cell, edited: &Cell, made: &Cell) -> Option<Cell> {
    if made.revision() == base.revision() {
        return Some(edited.clone());
    }
    if edited.revision() == base.revision() {
        return Some(made.clone());
    }
    let changes_only_its_text = base.with_source(made.source()).to_json() == made.to_json();
    if !changes_only_its_text {
        return None;
    }
    Some(edited.with_source(&merge_lines(base.source(), edited.source(), made.source())?))
}

/// Gives `None` if both change the same lines, or lines that touch.
pub(crate) fn merge_lines(base: &str, edited: &str, made: &str) -> Option<String> {
    let merged = TextMerge::from_lines(base, edited, made);
    if merged.is_conflicted() { None } else { Some(merged.to_string()) }
}

#[cfg(test)]
mod tests {
    use arcwright_notebook::CellKind;
    use arcwright_notebook::testing::{Sketch, md, notebook, sketch};

    use super::*;

    type Change = fn(&mut Notebook);

    fn merged(edit: Change, make: Change) -> Option<Vec<Sketch>> {
        let base = notebook(&[md("one\n\ntwo"), md("three")]);
        let mut edited = base.clone();
        edit(&mut edited);
        let mut made = base.clone();
        make(&mut made);
        merge(&base, &edited, &made).as_ref().map(sketch)
    }

    fn retype(notebook: &mut Notebook, text: &str) {
        notebook.cells[0] = notebook.cells[0].with_source(text);
    }

    fn append(notebook: &mut Notebook) {
        let cell = notebook.ids().new_cell(CellKind::Markdown, "new");
        notebook.cells.push(cell);
    }

    #[test]
    fn changes_to_different_lines_or_cells_are_both_kept() {
        let edit: Change = |notebook| retype(notebook, "one\n\ntwo!");
        assert_eq!(merged(edit, |notebook| retype(notebook, "1\n\ntwo")).unwrap(), [md("1\n\ntwo!"), md("three")]);
        assert_eq!(merged(edit, append).unwrap(), [md("one\n\ntwo!"), md("three"), md("new")]);
        assert_eq!(merged(append, edit).unwrap(), [md("one\n\ntwo!"), md("three"), md("new")]);
    }

    #[test]
    fn an_edit_is_never_overwritten_or_removed() {
        let edit: Change = |notebook| retype(notebook, "mine\n\ntwo");
        assert_eq!(merged(edit, |notebook| retype(notebook, "1\n\ntwo")), None);
        assert_eq!(merged(edit, |notebook| drop(notebook.cells.remove(0))), None);
        assert_eq!(merged(append, |notebook| notebook.cells.swap(0, 1)), None);
    }
}
