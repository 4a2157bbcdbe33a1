//! A lesson's metadata as a form, and its version.

use std::path::Path;

pub use arcwright_lesson::metadata::Bump;
use arcwright_lesson::{metadata, settings};
use arcwright_notebook::Notebook;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{Document, Error, Result};

const BUMPS_ITSELF: &str = "bump-on-save";

#[derive(Debug, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Details {
    /// Keys of the metadata, with their text.
    pub fields: Vec<(String, String)>,
    /// The version is raised at the first save of each sitting with edits.
    pub bumps_itself: bool,
}

impl Details {
    pub fn of(notebook: &Notebook) -> Self {
        let fields = metadata::KEYS.into_iter().map(|key| (key.into(), metadata::get(notebook, key)));
        Self { fields: fields.collect(), bumps_itself: settings::get(notebook, BUMPS_ITSELF) == true }
    }

    pub fn write(&self, notebook: &mut Notebook) -> Result<()> {
        for (key, text) in self.fields.iter().filter(|(key, _)| metadata::KEYS.contains(&key.as_str())) {
            metadata::set(notebook, key, text);
        }
        if self.bumps_itself != Self::of(notebook).bumps_itself {
            settings::set(notebook, &[BUMPS_ITSELF], self.bumps_itself.then_some(&true.into()))?;
        }
        Ok(())
    }
}

pub(crate) fn today() -> String {
    jiff::ZonedDateTime::now().date().to_string()
}

/// Returns the new version.
pub fn bump(document: &mut Document, bump: Bump) -> Result<String> {
    let mut edited = document.notebook().clone();
    let version = metadata::bump(&mut edited, bump, &today()).map_err(Error::Refused)?;
    document.commit("Raise Version", &edited);
    Ok(version)
}

pub fn bump_file(path: &Path, how: Bump) -> Result<String> {
    let mut document = Document::open(path)?;
    document.refuse_format_3()?;
    let version = bump(&mut document, how)?;
    document.save()?;
    Ok(version)
}
