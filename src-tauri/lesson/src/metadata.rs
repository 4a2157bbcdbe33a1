//! What a guide says about itself in the notebook's metadata.

use arcwright_notebook::Notebook;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use ts_rs::TS;

/// The keys that the form edits, in its order. `tags` is a list, and the others are text.
pub const KEYS: [&str; 13] = [
    "title",
    "description",
    "author",
    "version",
    "creation-date",
    "last-modified",
    "category",
    "difficulty",
    "duration",
    "license",
    "tags",
    "repo",
    "github-branch",
];

/// `date` is accepted in place of `creation-date`, and stays where it is used.
fn stored_key<'a>(notebook: &Notebook, key: &'a str) -> &'a str {
    let has = |key| notebook.metadata().get(key).is_some();
    if key == "creation-date" && !has("creation-date") && has("date") { "date" } else { key }
}

/// Empty if it is not set.
pub fn get(notebook: &Notebook, key: &str) -> String {
    match &notebook.metadata()[stored_key(notebook, key)] {
        Value::String(text) => text.clone(),
        Value::Number(number) => number.to_string(),
        Value::Array(items) => items.iter().filter_map(Value::as_str).collect::<Vec<_>>().join(", "),
        _ => String::new(),
    }
}

/// Empty text removes the key. Text that is the same changes nothing.
pub fn set(notebook: &mut Notebook, key: &str, text: &str) {
    if text != get(notebook, key) {
        let list = || text.split(',').map(str::trim).filter(|tag| !tag.is_empty()).collect();
        let value: Value = if key == "tags" { list() } else { text.trim().into() };
        notebook.set(&["metadata", stored_key(notebook, key)], (!text.trim().is_empty()).then_some(&value));
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum Bump {
    /// 1.0 to 1.0.1
    Patch,
    /// 1.0 to 1.1
    Minor,
    /// 1.0 to 2.0
    Major,
}

/// Raises the version, and sets `last-modified` to `today`. A notebook with no version gets 1.0.
pub fn bump(notebook: &mut Notebook, bump: Bump, today: &str) -> Result<String, String> {
    let old = get(notebook, "version");
    let digits = old.trim_start_matches('v');
    let numbers: Result<Vec<u64>, _> = digits.split('.').map(|piece| piece.parse::<u32>().map(u64::from)).collect();
    let new = match (numbers.as_deref(), bump) {
        _ if old.is_empty() => "1.0".to_owned(),
        (Ok([major, ..]), Bump::Major) => format!("{}.0", major + 1),
        (Ok([major, rest @ ..]), Bump::Minor) => format!("{major}.{}", rest.first().unwrap_or(&0) + 1),
        (Ok([major, rest @ ..]), Bump::Patch) => {
            format!("{major}.{}.{}", rest.first().unwrap_or(&0), rest.get(1).unwrap_or(&0) + 1)
        }
        _ => return Err(format!("the version “{old}” is not made of numbers, such as 1.4")),
    };
    let new = format!("{}{new}", &old[..old.len() - digits.len()]);
    set(notebook, "version", &new);
    set(notebook, "last-modified", today);
    Ok(new)
}
