//! `arcwright.toml`, the optional file at the root of a course.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use arcwright_check::Level;
use arcwright_lesson::Profile;
use serde::Deserialize;

use crate::{Error, Result, files, rules};

pub(crate) const FILE_NAME: &str = "arcwright.toml";
const VERSION: u32 = 1;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Config {
    version: Option<u32>,
    /// If there are any, they replace the arcs that the names of the files would give.
    pub arcs: Vec<ArcConfig>,
    pub check: CheckConfig,
    pub rules: BTreeMap<String, Level>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct CheckConfig {
    /// For the notebooks that have not chosen one.
    pub profile: Option<Profile>,
    pub min_score: Option<u8>,
    /// Patterns as in `.gitignore`.
    pub exclude: Vec<String>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ArcConfig {
    pub number: u32,
    pub title: Option<String>,
    /// Main notebooks, in order, relative to the file.
    pub modules: Vec<PathBuf>,
}

impl Config {
    /// The folder of the nearest `arcwright.toml`, looking upwards from `folder`.
    pub fn root_above(folder: &Path) -> Option<PathBuf> {
        files::absolute(folder).ancestors().find(|folder| folder.join(FILE_NAME).is_file()).map(Path::to_owned)
    }

    /// The defaults, if the folder has no such file.
    pub fn read(root: &Path) -> Result<Self> {
        let path = root.join(FILE_NAME);
        let Some(bytes) = files::read_if_there(&path)? else { return Ok(Self::default()) };
        let text = arcwright_notebook::decode_text(&bytes)
            .map_err(|source| Error::Unreadable { path: path.clone(), source })?;
        let located = |error: toml::de::Error| {
            let line = arcwright_lesson::text::line_number(&text, error.span().map_or(0, |span| span.start));
            Error::in_file(&path, format!("line {line}: {}", error.message()))
        };
        let table: toml::Table = toml::from_str(&text).map_err(located)?;
        if let Some(version) = table.get("version").and_then(toml::Value::as_integer).filter(|it| *it > VERSION.into())
        {
            return Err(Error::in_file(
                &path,
                format!("it is in version {version} of the format; update Arcwright to read it"),
            ));
        }
        let config: Self = toml::from_str(&text).map_err(located)?;
        config
            .rules
            .keys()
            .try_for_each(|name| rules::named(name).map(drop))
            .map_err(|why| Error::in_file(&path, why))?;
        Ok(config)
    }
}
