//! Importing an exported script in a fresh Python.

use std::path::Path;

use arcwright_kernel::{Launcher, discover};
use arcwright_notebook::{CellKind, Notebook};
use serde_json::json;

use crate::{Error, Result, files, run};

/// The interpreter that was named, or else the one that the lessons at `near` would run on.
pub fn python(named: Option<&Path>, near: &Path) -> Result<Launcher> {
    let found = || discover(&files::absolute(near)).into_iter().find(|it| it.language == "python");
    let launcher = named.map(Launcher::of_python).or_else(found);
    launcher.ok_or_else(|| Error::refused("no Python was found to import with; name one with --python"))
}

/// Imports the script from its own folder. The error is Python's.
pub fn prove(script: &Path, launcher: &Launcher, is_stopped: &dyn Fn() -> bool) -> Result<(), String> {
    prove_from(files::folder_of(script), script, launcher, is_stopped)
}

/// As [`prove`], with `folder` as the current one.
pub fn prove_from(
    folder: &Path,
    script: &Path,
    launcher: &Launcher,
    is_stopped: &dyn Fn() -> bool,
) -> Result<(), String> {
    let path = json!(files::absolute(script).to_string_lossy()).to_string();
    let code = include_str!("../../templates/import.txt").replace("{path}", &path);
    let mut notebook = Notebook::default();
    notebook.cells = vec![notebook.ids().new_cell(CellKind::Code, &code)];
    let cell = run::last_cell(notebook, launcher, &files::absolute(folder), is_stopped)?;
    cell.stored_error().map_or(Ok(()), |(name, why)| Err(format!("{name}: {why}")))
}
