//! `arcwright.toml`, the optional file at the root of a course.

mod write;

use std::path::{Path, PathBuf};

use arcwright_check::{Levels, rules};
use arcwright_course::{CONFIG_FILE, Layout, ListedArc};
use arcwright_lesson::Profile;
use arcwright_lesson::links::is_network_path;
use serde::Deserialize;

pub(crate) use self::write::with_layout;
use crate::{Error, Result, containment, files};

const VERSION: u32 = 1;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Config {
    version: Option<u32>,
    /// They are moved into `layout` as the file is read.
    arcs: Vec<ListedArc>,
    #[serde(rename = "course")]
    pub layout: Layout,
    pub check: CheckConfig,
    pub rules: Levels,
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

impl Config {
    /// The folder of the nearest `arcwright.toml`, looking upwards from `folder`.
    pub fn root_above(folder: &Path) -> Option<PathBuf> {
        files::absolute(folder).ancestors().find(|folder| folder.join(CONFIG_FILE).is_file()).map(Path::to_owned)
    }

    /// The defaults, if the folder has no such file.
    pub fn read(root: &Path) -> Result<Self> {
        let path = root.join(CONFIG_FILE);
        let text = match files::read_text(&path) {
            Err(Error::Io { source, .. }) if source.kind() == std::io::ErrorKind::NotFound => {
                return Ok(Self::default());
            }
            text => text?,
        };
        let located = |error: toml::de::Error| {
            let line = arcwright_lesson::text::line_number(&text, error.span().map_or(0, |span| span.start));
            let message =
                arcwright_lesson::regex!("expected u(?:8|32)").replace(error.message(), "expected a whole number");
            Error::in_file(&path, format!("line {line}: {message}"))
        };
        let table: toml::Table = toml::from_str(&text).map_err(located)?;
        if let Some(version) = table.get("version").and_then(toml::Value::as_integer).filter(|it| *it > VERSION.into())
        {
            return Err(Error::in_file(
                &path,
                format!("it is in version {version} of the format; update Arcwright to read it"),
            ));
        }
        let mut config: Self = toml::from_str(&text).map_err(located)?;
        for name in config.rules.keys() {
            rules::named(name).map_err(|why| Error::in_file(&path, why))?;
        }
        config.layout.arcs = std::mem::take(&mut config.arcs);
        config.layout.rename(|named| named.strip_prefix(".").unwrap_or(named).into());
        if let Some(module) = config.layout.named().find(|module| is_outside(root, module)) {
            return Err(Error::in_file(
                &path,
                format!("the module {} is outside the course's folder", module.display()),
            ));
        }
        if let Some(both) = config.layout.contradiction() {
            return Err(Error::in_file(&path, format!("{} is both in the course and under leave-out", both.display())));
        }
        Ok(config)
    }
}

fn is_outside(root: &Path, module: &Path) -> bool {
    // Asking about a network path would be a visit to it.
    is_network_path(&module.to_string_lossy())
        || containment::require(root, files::folder_of(&root.join(module))).is_err()
}
