//! `metadata.arcwright`: all that Arcwright keeps in a notebook. It is written only when a feature needs it.

use arcwright_notebook::{Cell, Notebook};
use serde_json::Value;

pub const VERSION: u64 = 1;

#[derive(Debug, PartialEq, thiserror::Error)]
#[error(
    "this notebook's settings were written by a newer Arcwright (version {0} of the format); update to change them"
)]
pub struct NewerVersion(pub u64);

pub fn get<'a>(notebook: &'a Notebook, key: &str) -> &'a Value {
    &notebook.metadata()["arcwright"][key]
}

fn newer(stored: &Value) -> Option<NewerVersion> {
    stored["version"].as_u64().filter(|version| *version > VERSION).map(NewerVersion)
}

pub(crate) fn is_newer(cell: &Cell) -> bool {
    newer(&cell.metadata()["arcwright"]).is_some()
}

/// Whether any of our data, in the notebook or in a cell, is in a later format than this one.
pub fn newer_data(notebook: &Notebook) -> Option<NewerVersion> {
    let own = &notebook.metadata()["arcwright"];
    [own, &own["build"]].into_iter().chain(notebook.cells.iter().map(|it| &it.metadata()["arcwright"])).find_map(newer)
}

/// Sets or removes one setting. When the last one goes, so does the `arcwright` key.
pub fn set(notebook: &mut Notebook, path: &[&str], value: Option<&Value>) -> Result<(), NewerVersion> {
    if let Some(version) = get(notebook, "version").as_u64().filter(|version| *version > VERSION) {
        return Err(NewerVersion(version));
    }
    let path = [&["metadata", "arcwright"], path].concat();
    notebook.set(&path, value);
    if value.is_some() {
        notebook.set(&["metadata", "arcwright", "version"], Some(&VERSION.into()));
    }
    for length in (2..path.len()).rev() {
        let members = path[1..length].iter().fold(notebook.metadata(), |outer, key| &outer[*key]).as_object();
        if members.is_some_and(|members| members.keys().all(|key| length == 2 && key == "version")) {
            notebook.set(&path[..length], None);
        }
    }
    Ok(())
}

/// The author's tick for a symbol in the Exports table, if it was ever changed.
pub fn export_tick(notebook: &Notebook, symbol: &str) -> Option<bool> {
    get(notebook, "exports")[symbol].as_bool()
}
