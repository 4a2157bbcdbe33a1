//! `arcwright.toml`, the optional file at the root of a course.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use arcwright_check::Level;
use arcwright_lesson::Profile;
use serde::Deserialize;

use crate::course::Course;
use crate::{Error, Result, files, inside, rules};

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
        let config: Self = toml::from_str(&text).map_err(located)?;
        config
            .rules
            .keys()
            .try_for_each(|name| rules::named(name).map(drop))
            .map_err(|why| Error::in_file(&path, why))?;
        let is_outside = |module: &&PathBuf| inside::require(root, files::folder_of(&root.join(module))).is_err();
        match config.arcs.iter().flat_map(|arc| &arc.modules).find(is_outside) {
            Some(module) => {
                Err(Error::in_file(&path, format!("the module {} is outside the course's folder", module.display())))
            }
            None => Ok(config),
        }
    }
}

/// The text of the course's file with its arcs and modules listed. All else in it stays, comments too.
pub(crate) fn with_modules(course: &Course, new_path: &dyn Fn(&Path) -> PathBuf) -> Result<String> {
    use toml_edit::{Array, ArrayOfTables, DocumentMut, Item, Table, value};
    let path = course.root.join(FILE_NAME);
    let text = if path.exists() { files::read_text(&path)? } else { format!("version = {VERSION}\n") };
    let mut document: DocumentMut = text.parse().map_err(|error| Error::in_file(&path, format!("{error}")))?;
    if Config::read(&course.root)?.arcs.is_empty() {
        let tables = course.arcs.iter().map(|arc| {
            let title = (!arc.title.is_empty()).then(|| ("title", value(&arc.title)));
            [("number", value(i64::from(arc.number.unwrap_or(0))))].into_iter().chain(title).collect::<Table>()
        });
        document["arcs"] = Item::ArrayOfTables(tables.collect::<ArrayOfTables>());
    }
    for (nth, arc) in course.arcs.iter().enumerate() {
        let listed = arc.modules.iter().map(|module| {
            let path = new_path(&module.main);
            path.strip_prefix(&course.root)
                .unwrap_or(&path)
                .iter()
                .map(|it| it.to_string_lossy())
                .collect::<Vec<_>>()
                .join("/")
        });
        let Some(table) = document["arcs"].get_mut(nth).and_then(Item::as_table_like_mut) else { continue };
        match table.get_mut("modules").and_then(Item::as_array_mut) {
            Some(array) => {
                listed.take(array.len()).enumerate().for_each(|(place, path)| drop(array.replace(place, path)))
            }
            None => drop(table.insert("modules", value(listed.collect::<Array>()))),
        }
    }
    Ok(document.to_string())
}
