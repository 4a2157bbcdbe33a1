//! Changing what `arcwright.toml` says of a course's structure. All else in it stays, comments too.

use std::path::{Path, PathBuf};

use arcwright_course::{CONFIG_FILE, Layout, ListedArc, names};
use toml_edit::{Array, ArrayOfTables, DocumentMut, Item, Table, TableLike, Value, value};

use super::{Config, VERSION};
use crate::{Error, Result, files};

/// The text of the course's file with this layout.
pub(crate) fn with_layout(root: &Path, layout: &Layout) -> Result<String> {
    let path = root.join(CONFIG_FILE);
    let text = if path.exists() { files::read_text(&path)? } else { format!("version = {VERSION}\n") };
    let mut document: DocumentMut = text.parse().map_err(|error| Error::in_file(&path, format!("{error}")))?;
    let old = Config::read(root)?.layout;
    if layout.arcs != old.arcs {
        write_arcs(&mut document, &old.arcs, &layout.arcs);
    }
    if (&layout.lessons, &layout.leave_out, &layout.companions) != (&old.lessons, &old.leave_out, &old.companions) {
        write_choices(&mut document, layout);
    }
    Ok(document.to_string())
}

/// An arc may have been added, and none is ever taken away.
fn write_arcs(document: &mut DocumentMut, old: &[ListedArc], new: &[ListedArc]) {
    if old.is_empty() {
        document["arcs"] = Item::ArrayOfTables(ArrayOfTables::new());
    }
    let mut old = old.iter().peekable();
    for (nth, arc) in new.iter().enumerate() {
        if old.next_if(|existing| existing.number == arc.number).is_none() {
            insert_arc(&mut document["arcs"], nth, arc);
        }
        if let Some(table) = document["arcs"].get_mut(nth).and_then(Item::as_table_like_mut) {
            write_paths(table, "modules", &arc.modules);
        }
    }
}

fn insert_arc(arcs: &mut Item, at: usize, arc: &ListedArc) {
    let mut table = Table::new();
    table["number"] = value(i64::from(arc.number));
    if let Some(title) = &arc.title {
        table["title"] = value(title);
    }
    match arcs {
        Item::ArrayOfTables(tables) => {
            // Tables are written in the order of their positions, and one with none follows the one before it.
            table.set_position(tables.get(at).and_then(Table::position));
            tables.insert(at, table);
        }
        Item::Value(Value::Array(inline)) => inline.insert(at, table.into_inline_table()),
        _ => {}
    }
}

fn write_choices(document: &mut DocumentMut, layout: &Layout) {
    let Some(course) = document.entry("course").or_insert_with(implicit_table).as_table_like_mut() else { return };
    for (key, paths) in [("lessons", &layout.lessons), ("leave-out", &layout.leave_out)] {
        if paths.is_empty() {
            course.remove(key);
        } else {
            write_paths(course, key, paths);
        }
    }
    if layout.companions.is_empty() {
        course.remove("companions");
        return;
    }
    let Some(companions) = course.entry("companions").or_insert_with(implicit_table).as_table_like_mut() else {
        return;
    };
    let keys: Vec<String> = companions.iter().map(|(key, _)| key.to_owned()).collect();
    for key in keys.iter().filter(|key| !layout.companions.contains_key(Path::new(key))) {
        companions.remove(key);
    }
    for (companion, lesson) in &layout.companions {
        let key = names::with_slashes(companion);
        if companions.get(&key).and_then(Item::as_str).map(Path::new) != Some(lesson) {
            companions.insert(&key, value(names::with_slashes(lesson)));
        }
    }
}

/// Its header is written only once it has a value of its own.
fn implicit_table() -> Item {
    let mut table = Table::new();
    table.set_implicit(true);
    Item::Table(table)
}

fn write_paths(table: &mut dyn TableLike, key: &str, paths: &[PathBuf]) {
    let Some(array) = table.entry(key).or_insert(value(Array::new())).as_array_mut() else { return };
    let is_written = |written: &Value, path: &PathBuf| {
        written.as_str().is_some_and(|text| Path::new(text.trim_start_matches("./")) == path)
    };
    if array.len() > paths.len() {
        array.retain(|written| paths.iter().any(|path| is_written(written, path)));
    }
    for (nth, path) in paths.iter().enumerate() {
        if array.get(nth).is_some_and(|written| is_written(written, path)) {
            continue;
        }
        if array.len() >= paths.len() {
            array.replace(nth, names::with_slashes(path));
        } else {
            insert_like_the_others(array, nth, names::with_slashes(path));
        }
    }
    while array.len() > paths.len() {
        array.remove(paths.len());
    }
    // What was cut from the front of a one-line list would leave a space there.
    if !array.to_string().contains('\n') {
        array.fmt();
    }
}

/// In a list with a line for each path, the new one gets a line too.
fn insert_like_the_others(array: &mut Array, at: usize, path: String) {
    let prefix = array.iter().last().and_then(|last| last.decor().prefix()?.as_str()).unwrap_or_default();
    let mut indent = prefix.rfind('\n').map_or(" ", |line_end| &prefix[line_end..]).to_owned();
    // A comment at the end of the line before is kept as the prefix of the next value, and must stay on that line.
    if let Some(next) = array.get_mut(at) {
        let own = next.decor().prefix().and_then(|prefix| prefix.as_str()).unwrap_or_default().to_owned();
        next.decor_mut().set_prefix(std::mem::replace(&mut indent, own));
    }
    array.insert_formatted(at, Value::from(path).decorated(indent, ""));
}
