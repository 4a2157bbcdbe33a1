//! What the targets share.

use arcwright_notebook::CellKind;
use arcwright_notebook::testing::{Sketch, md};

/// libFuzzer's hook aborts even at a panic that the product catches. Without it, one that escapes still fails the run.
pub fn allow_caught_panics() {
    drop(std::panic::take_hook());
}

/// Cells, each after a `§` and a letter: `m` for Markdown, `r` for raw, `s` for code tagged as a solution, or else code.
pub fn cells(text: &str) -> Vec<Sketch> {
    let cell = |piece: &str| {
        let mut characters = piece.chars();
        let (letter, cell) = (characters.next(), md(characters.as_str()));
        match letter {
            Some('m') => cell,
            Some('r') => Sketch { kind: CellKind::Raw, ..cell },
            Some('s') => Sketch { kind: CellKind::Code, ..cell.tagged("solution") },
            _ => Sketch { kind: CellKind::Code, ..cell },
        }
    };
    text.split('§').skip(1).map(cell).collect()
}
