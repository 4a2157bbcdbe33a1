use arcwright_notebook::{CellKind, History, Notebook, Transaction};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{QUIRKY, minified, read, text};

fn change(history: &History, label: &str, edit: impl FnOnce(&mut Notebook)) -> Transaction {
    let mut edited = history.notebook().clone();
    edit(&mut edited);
    Transaction::between(label, history.notebook(), &edited)
}

fn typing(history: &History, index: usize, source: &str) -> Transaction {
    change(history, "Typing", |edited| edited.cells[index] = edited.cells[index].with_source(source))
}

#[test]
fn a_run_of_typing_is_one_step_until_it_is_saved() {
    let mut history = History::new(read(QUIRKY));
    for source in ["a", "ab"] {
        history.extend(typing(&history, 0, source));
    }
    history.mark_saved();
    history.extend(typing(&history, 0, "abc"));
    assert!(history.is_modified());
    history.undo();
    assert_eq!(history.notebook().cells[0].source(), "ab");
    assert!(!history.is_modified());
    history.undo();
    assert_eq!(text(history.notebook()), QUIRKY);
    assert!(history.is_modified());
}

#[test]
fn deleting_a_cell_and_undoing_gives_the_same_bytes() {
    let mut history = History::new(read(QUIRKY));
    history.apply(change(&history, "Delete", |edited| edited.cells.clear()));
    assert_eq!(read(&text(history.notebook())).cells.len(), 0);
    history.undo();
    assert_eq!(text(history.notebook()), QUIRKY);
}

fn edit(edited: &mut Notebook, (what, place, word): &(u8, usize, String)) {
    if edited.cells.is_empty() || *what == 0 {
        let cell = edited.ids().new_cell(CellKind::Code, word);
        return edited.cells.insert(place % (edited.cells.len() + 1), cell);
    }
    let index = place % edited.cells.len();
    let cell = edited.cells[index].clone();
    match what {
        1 => drop(edited.cells.remove(index)),
        2 => edited.cells.rotate_left(index),
        3 => edited.cells[index] = cell.with_kind([CellKind::Code, CellKind::Markdown, CellKind::Raw][place % 3]),
        4 => edited.cells[index] = cell.with_tags(std::slice::from_ref(word)),
        5 => edited.cells.push(edited.ids().copy(&cell)),
        6 => edited.set(&["metadata", word], Some(&word.as_str().into())),
        _ => {
            let (start, end) = cell.source().split_at(cell.source().floor_char_boundary(*place));
            edited.cells[index] = cell.with_source(&format!("{start}{word}{end}"));
            assert_eq!(edited.cells[index].source(), format!("{start}{word}{end}"));
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_edits_then_undo_restore_the_bytes(
        edits in prop::collection::vec((0..10u8, 0..40usize, "[a-c\"\\\\\n\r\té🚀]{0,6}"), 1..12),
        minify: bool,
    ) {
        let original = if minify { minified(QUIRKY) } else { QUIRKY.into() };
        let mut history = History::new(read(&original));
        for step in &edits {
            history.extend(change(&history, "Edit", |edited| edit(edited, step)));
        }
        let edited = text(history.notebook());
        let sources = |notebook: &Notebook| notebook.cells.iter().map(|cell| cell.source().to_owned()).collect::<Vec<_>>();
        prop_assert_eq!(sources(&read(&edited)), sources(history.notebook()));
        while history.undo().is_some() {}
        prop_assert_eq!(text(history.notebook()), original);
        while history.redo().is_some() {}
        prop_assert_eq!(text(history.notebook()), edited);
    }
}
