//! The lists that authors write in YAML or JSON.

use arcwright_yaml::{Error, Kind, Node};
use serde::{Deserialize, Deserializer};

/// Reads each item of a list, of a list under `key`, or the one item.
pub(crate) fn read_list<T>(text: &str, key: &str, read: fn(&Node) -> Result<T, Error>) -> Result<Vec<T>, String> {
    let root = arcwright_yaml::parse(text).map_err(|error| error.to_string())?.root;
    let list = root.get(key).unwrap_or(&root);
    match &list.kind {
        Kind::Blank => Ok(Vec::new()),
        Kind::Map(entries) if entries.is_empty() => Ok(Vec::new()),
        _ => list.items().iter().map(|item| read(item).map_err(|error| error.to_string())).collect(),
    }
}

/// A key that is left blank says nothing.
pub(crate) fn text_or_nothing<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    Option::deserialize(deserializer).map(Option::unwrap_or_default)
}
