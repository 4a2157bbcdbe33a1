//! What a built notebook remembers of its last build, to tell the author's changes from the plan's.

use arcwright_lesson::settings;
use arcwright_notebook::Notebook;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

const VERSION: u64 = 1;

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Record {
    version: u64,
    /// The name of the file.
    pub source: String,
    /// `id digest` for each cell that the plan gave, in its order.
    cells: Vec<String>,
}

pub fn digest(text: &str) -> String {
    Sha256::digest(text.trim_end())[..6].iter().map(|byte| format!("{byte:02x}")).collect()
}

impl Record {
    pub fn new<'a>(source: &str, cells: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        let cells = cells.map(|(id, text)| format!("{id} {}", digest(text))).collect();
        Self { version: VERSION, source: source.into(), cells }
    }

    pub fn of(notebook: &Notebook) -> Result<Option<Self>, String> {
        let stored = settings::get(notebook, "build");
        if stored["version"].as_u64().is_some_and(|version| version > VERSION) {
            return Err("it was built by a newer Arcwright; update to build it again".into());
        }
        Ok(Self::deserialize(stored).ok())
    }

    pub fn store(&self, notebook: &mut Notebook) -> Result<(), String> {
        if Self::of(notebook)?.as_ref() == Some(self) {
            return Ok(());
        }
        settings::set(notebook, &["build"], Some(&serde_json::json!(self))).map_err(|error| error.to_string())
    }

    pub fn cells(&self) -> impl Iterator<Item = (&str, &str)> {
        self.cells.iter().filter_map(|it| it.split_once(' '))
    }
}
