//! A compact way to write notebooks in the tests of every crate.

use crate::{CellKind, Notebook};

#[derive(Clone, Debug, PartialEq)]
pub struct Sketch {
    pub kind: CellKind,
    pub source: String,
    pub tags: Vec<String>,
}

pub fn md(source: &str) -> Sketch {
    Sketch { kind: CellKind::Markdown, source: source.into(), tags: Vec::new() }
}

pub fn code(source: &str) -> Sketch {
    Sketch { kind: CellKind::Code, ..md(source) }
}

impl Sketch {
    pub fn tagged(mut self, tag: &str) -> Self {
        self.tags.push(tag.into());
        self
    }
}

/// A Python notebook of these cells.
pub fn notebook(cells: &[Sketch]) -> Notebook {
    let mut notebook = Notebook::default();
    let mut ids = notebook.ids();
    notebook.cells = cells.iter().map(|cell| ids.new_cell(cell.kind, &cell.source).with_tags(&cell.tags)).collect();
    notebook
}

/// The reverse of [`notebook`], for comparing.
pub fn sketch(notebook: &Notebook) -> Vec<Sketch> {
    let sketch = |cell: &crate::Cell| Sketch {
        kind: cell.kind(),
        source: cell.source().into(),
        tags: cell.tags().map(String::from).collect(),
    };
    notebook.cells.iter().map(sketch).collect()
}
