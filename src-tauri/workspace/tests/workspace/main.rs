mod changes;
mod course;
mod course_findings;
mod generated;

use std::path::{Path, PathBuf};

use arcwright_notebook::testing::{Sketch, notebook};

fn write(folder: &Path, name: &str, cells: &[Sketch]) -> PathBuf {
    let path = folder.join(name);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(&path, notebook(cells).to_bytes()).unwrap();
    path
}
