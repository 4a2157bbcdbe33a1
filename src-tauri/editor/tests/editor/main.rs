mod editing;
mod generated;
mod guarding;
mod problems;
mod reading;
mod reorder;
mod saving;

use std::path::{Path, PathBuf};

use arcwright_editor::{Action, Editor, Update};
use arcwright_notebook::CellKey;
use arcwright_notebook::testing::{Sketch, notebook, sketch};
use tempfile::TempDir;

fn write(folder: &Path, name: &str, cells: &[Sketch]) -> PathBuf {
    let path = folder.join(name);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(&path, notebook(cells).to_bytes()).unwrap();
    path
}

fn editor(config_folder: &Path) -> Editor {
    Editor::new(config_folder, std::sync::Arc::new(|| {}))
}

/// Over the text of a cell as it is now.
fn typing(editor: &Editor, index: usize, source: &str) -> Action {
    let cell = &editor.document().unwrap().lesson().cells()[index];
    Action::Type { cell: cell.key(), source: source.into(), seen: cell.revision() }
}

/// An editor with a lesson open.
struct Desk {
    folder: TempDir,
    path: PathBuf,
    editor: Editor,
}

impl Desk {
    fn new(cells: &[Sketch]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = write(folder.path(), "lesson.ipynb", cells);
        let mut editor = editor(&folder.path().join(".config"));
        editor.open(&path).unwrap();
        Self { folder, path, editor }
    }

    fn key(&self, index: usize) -> CellKey {
        self.editor.document().unwrap().lesson().cells()[index].key()
    }

    fn act(&mut self, action: Action) -> Update {
        self.editor.act(action).unwrap()
    }

    fn type_in(&mut self, index: usize, source: &str) -> Update {
        self.act(typing(&self.editor, index, source))
    }

    fn cells(&self) -> Vec<Sketch> {
        sketch(self.editor.document().unwrap().lesson().notebook())
    }

    fn bytes(&self) -> Vec<u8> {
        self.editor.document().unwrap().lesson().notebook().to_bytes()
    }
}
