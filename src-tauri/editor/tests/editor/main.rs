mod background;
mod courses;
mod editing;
mod generated;
mod no_loss;
mod problems;
mod reading;
mod reorder;
mod saving;
mod spanning_undo;
mod window;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use arcwright_editor::Update;
use arcwright_editor::commands::editing::Action;
use arcwright_notebook::CellKey;
use arcwright_notebook::testing::{Sketch, notebook};
use tempfile::TempDir;

use crate::window::Window;

fn write(folder: &Path, name: &str, cells: &[Sketch]) -> PathBuf {
    let path = folder.join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&path, notebook(cells).to_bytes()).unwrap();
    path
}

/// The text of every file in a folder and below, without the window's own.
fn contents(folder: &Path) -> BTreeMap<PathBuf, String> {
    let mut all = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_file() {
            all.insert(path.clone(), fs::read_to_string(path).unwrap());
        } else if !path.ends_with(".config") && !path.ends_with(".drafts") {
            all.extend(contents(&path));
        }
    }
    all
}

/// A window with a lesson open.
struct Desk {
    window: Window,
    folder: TempDir,
    path: PathBuf,
}

impl Desk {
    fn new(cells: &[Sketch]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = write(folder.path(), "lesson.ipynb", cells);
        let window = Window::new(folder.path());
        window.open(&path).unwrap();
        Self { window, folder, path }
    }

    /// The folder is opened as a course, which brings its first lesson into view.
    fn with_course(lessons: &[(&str, &[Sketch])]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, cells) in lessons {
            write(folder.path(), name, cells);
        }
        let window = Window::new(folder.path());
        window.open(folder.path()).unwrap();
        Self { path: window.path().unwrap(), window, folder }
    }

    fn at(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn key(&self, index: usize) -> CellKey {
        self.window.lesson().cells()[index].key()
    }

    fn act(&self, action: Action) -> Update {
        self.window.act(action).unwrap()
    }

    fn type_in(&self, index: usize, source: &str) -> Update {
        self.act(self.window.typing(index, source))
    }

    fn cells(&self) -> Vec<Sketch> {
        arcwright_notebook::testing::sketch(self.window.lesson().notebook())
    }

    fn bytes(&self) -> Vec<u8> {
        self.window.lesson().notebook().to_bytes()
    }
}
