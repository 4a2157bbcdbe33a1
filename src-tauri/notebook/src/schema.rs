//! What the nbformat schema requires, and the repairs that lose nothing the author wrote.

use std::borrow::Cow;
use std::fmt::Display;

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use crate::json::{self, Object};
use crate::{Cell, CellKind, Notebook};

/// The newest minor version whose rules are known here. Later ones may add keys, cell types and output types.
const KNOWN_MINOR: u32 = 5;

#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    /// The index of the cell, or `None` for the notebook itself.
    pub cell: Option<usize>,
    pub message: String,
    pub repair: Option<Repair>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Repair {
    /// Sets or removes the value at a path from the cell's root, or the notebook's.
    Set(Vec<String>, Option<Value>),
    /// Moves a key that has no place here into the metadata, where any key is allowed.
    MoveToMetadata(String),
    NewId,
    /// Adds a missing key to the output with this index.
    CompleteOutput(usize, &'static str, Value),
}

pub fn is_valid_id(id: &str) -> bool {
    (1..=64).contains(&id.len()) && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
}

/// Every way in which the notebook breaks the schema. Repeated ids are not among them: see [`repeated_ids`].
pub fn faults(notebook: &Notebook) -> Vec<Fault> {
    let mut all = header_faults(notebook);
    for (index, cell) in notebook.cells.iter().enumerate() {
        let of_cell = cell_faults(cell, notebook.minor_version());
        all.extend(of_cell.into_iter().map(|fault| Fault { cell: Some(index), ..fault }));
    }
    all
}

/// The cells whose id an earlier cell has too. The format forbids that, though its schema cannot say so.
pub fn repeated_ids(notebook: &Notebook) -> Vec<Fault> {
    let mut seen = FxHashSet::default();
    let repeats = notebook.cells.iter().enumerate().filter_map(|(index, cell)| {
        let id = cell.id().filter(|id| notebook.needs_ids() && !seen.insert(id.clone()))?;
        let message = format!("the id `{id}` is also that of an earlier cell");
        Some(Fault { cell: Some(index), message, repair: Some(Repair::NewId) })
    });
    repeats.collect()
}

/// Applies the repairs of those faults that have one.
pub fn repair<'a>(notebook: &mut Notebook, faults: impl IntoIterator<Item = &'a Fault>) {
    let mut ids = notebook.ids();
    for fault in faults {
        let root = fault.cell.map_or(&notebook.header.json, |index| notebook.cells[index].json());
        let changes = match fault.repair.clone() {
            None => continue,
            Some(Repair::Set(path, value)) => vec![(path, value)],
            Some(Repair::MoveToMetadata(key)) => {
                vec![(vec!["metadata".into(), key.clone()], root.value(&key)), (vec![key], None)]
            }
            Some(Repair::NewId) => {
                let seed = fault.cell.map_or("", |index| notebook.cells[index].source());
                vec![(vec!["id".into()], Some(ids.claim(None, seed).into()))]
            }
            Some(Repair::CompleteOutput(output, key, value)) => {
                if let Some(index) = fault.cell {
                    notebook.cells[index] = notebook.cells[index].with_output_key(output, key, &value);
                }
                continue;
            }
        };
        for (path, value) in changes {
            let path: Vec<&str> = path.iter().map(String::as_str).collect();
            match fault.cell {
                Some(index) => notebook.cells[index] = notebook.cells[index].with(&path, value.as_ref()),
                None => notebook.set(&path, value.as_ref()),
            }
        }
    }
}

/// The faults outside the cells.
pub fn header_faults(notebook: &Notebook) -> Vec<Fault> {
    let mut found = Faults::default();
    if let Some(old) = notebook.format_3() {
        found.format_3(old);
    }
    let root = &notebook.header.json;
    let minor = notebook.minor_version();
    let has_ids = notebook.cells.iter().any(|cell| cell.json().get("id").is_some());
    found.require(root, "the notebook", "nbformat", Shape::Integer, Some(json!(4)));
    found.require(root, "the notebook", "nbformat_minor", Shape::Integer, Some(json!(if has_ids { 5 } else { 4 })));
    found.require(root, "the notebook", "metadata", Shape::Object, Some(json!({})));
    if root.get("nbformat").is_some_and(|raw| *raw == "3") {
        found.add("the notebook says it is format 3, but is laid out as format 4", set(&["nbformat"], Some(json!(4))));
    }
    if minor.is_none_or(|minor| minor <= KNOWN_MINOR) {
        found.only(root, "the notebook", &["cells", "metadata", "nbformat", "nbformat_minor"]);
    }

    let metadata = notebook.metadata();
    for (section, required) in [("kernelspec", &["name", "display_name"][..]), ("language_info", &["name"])] {
        let Some(value) = metadata.get(section) else { continue };
        if !value.is_object() {
            found.add(format!("`metadata.{section}` must be an object"), None);
            continue;
        }
        for key in required.iter().filter(|key| !value[**key].is_string()) {
            let stand_in = value.get("name").filter(|name| name.is_string() && value.get(key).is_none());
            let repair = stand_in.and_then(|name| set(&["metadata", section, key], Some(name.clone())));
            found.add(format!("`metadata.{section}` needs a `{key}` that is text"), repair);
        }
    }
    let info = &metadata["language_info"];
    for key in ["file_extension", "mimetype", "pygments_lexer"] {
        found.expect(info.get(key), &format!("metadata.language_info.{key}"), "text", Value::is_string);
    }
    let is_mode = |mode: &Value| mode.is_string() || mode.is_object();
    found.expect(info.get("codemirror_mode"), "metadata.language_info.codemirror_mode", "text or an object", is_mode);
    let is_version = |version: &Value| version.as_u64().is_some_and(|version| version >= 1);
    found.expect(metadata.get("orig_nbformat"), "metadata.orig_nbformat", "a version number", is_version);
    if minor >= Some(2) {
        found.expect(metadata.get("title"), "metadata.title", "text", Value::is_string);
        found.expect(metadata.get("authors"), "metadata.authors", "a list", Value::is_array);
    }
    found.0
}

/// The faults of one cell in a notebook of this minor version. Their `cell` is not set.
pub fn cell_faults(cell: &Cell, minor: Option<u32>) -> Vec<Fault> {
    let mut found = Faults::default();
    let json = cell.json();
    let is_future = minor > Some(KNOWN_MINOR);
    if minor >= Some(5) {
        match json.get("id") {
            None => found.add("the cell has no `id`, which format 4.5 requires", Some(Repair::NewId)),
            Some(raw) if !cell.id().is_some_and(|id| is_valid_id(&id)) => {
                found.add(format!("the id {raw} is not 1 to 64 letters, digits, `-` or `_`"), Some(Repair::NewId));
            }
            Some(_) => {}
        }
    }
    if let Some(minor) = minor.filter(|minor| *minor < 5 && json.get("id").is_some()) {
        // The notebook keeps its version. The metadata is where Colab has its ids, and any version allows them there.
        let repair = if cell.metadata().get("id").is_some() {
            set(&["id"], None)
        } else {
            Some(Repair::MoveToMetadata("id".into()))
        };
        found.add(format!("the cell has an `id`, which format 4.{minor} does not allow"), repair);
    }
    found.require(json, "the cell", "metadata", Shape::Object, Some(json!({})));
    if json.string("cell_type").as_deref() != Some(cell.kind().name()) {
        match json.get("cell_type") {
            Some(_) if is_future => {}
            Some(raw) => found.add(format!("the cell type {raw} is not markdown, code or raw"), None),
            None => found.add("the cell has no `cell_type`", None),
        }
        return found.0;
    }
    found.require(json, "the cell", "source", Shape::Text, Some(json!([])));
    let mut keys: &[&str] = &["cell_type", "id", "metadata", "source", "attachments"];
    if cell.kind() == CellKind::Code {
        keys = &["cell_type", "id", "metadata", "source", "execution_count", "outputs"];
        found.require(json, "the cell", "execution_count", Shape::Count, Some(Value::Null));
        found.require(json, "the cell", "outputs", Shape::List, Some(json!([])));
        for (index, output) in
            json.get("outputs").and_then(|raw| json::each_item(raw)).into_iter().flatten().enumerate()
        {
            found.output(index, output, is_future);
        }
    } else if json.get("attachments").is_some() {
        found.require(json, "the cell", "attachments", Shape::Bundles, None);
    }
    if !is_future {
        found.only(json, format_args!("a {} cell", cell.kind().name()), keys);
    }
    found.cell_metadata(cell, minor.unwrap_or(0));
    found.0
}

#[derive(Default)]
struct Faults(Vec<Fault>);

impl Faults {
    fn add(&mut self, message: impl Into<String>, repair: Option<Repair>) {
        self.0.push(Fault { cell: None, message: message.into(), repair });
    }

    /// `default` repairs a key that is missing or null.
    fn require(&mut self, json: &Object, owner: &str, key: &str, shape: Shape, default: Option<Value>) {
        let repair = || default.and_then(|value| set(&[key], Some(value)));
        match json.get(key) {
            None => self.add(format!("{owner} has no `{key}`"), repair()),
            Some(raw) if !shape.fits(raw) => {
                self.add(format!("`{key}` of {owner} must be {}", shape.name()), repair().filter(|_| *raw == "null"));
            }
            Some(_) => {}
        }
    }

    fn expect(&mut self, value: Option<&Value>, path: &str, what: &str, fits: impl Fn(&Value) -> bool) {
        if value.is_some_and(|value| !fits(value)) {
            self.add(format!("`{path}` must be {what}"), None);
        }
    }

    fn only(&mut self, json: &Object, owner: impl Display, allowed: &[&str]) {
        for key in json.keys().filter(|key| !allowed.contains(key)) {
            let is_blank = json.value(key).is_some_and(|value| [json!(null), json!([]), json!({})].contains(&value));
            let has_room = json.object("metadata").is_some_and(|metadata| metadata.get(key).is_none());
            let repair =
                if is_blank { set(&[key], None) } else { has_room.then(|| Repair::MoveToMetadata(key.into())) };
            self.add(format!("{owner} cannot have `{key}`"), repair);
        }
    }

    fn cell_metadata(&mut self, cell: &Cell, minor: u32) {
        let metadata = cell.metadata();
        if metadata.as_object().is_none_or(|all| all.is_empty()) {
            return;
        }
        let is_tag = |tag: &Value| tag.as_str().is_some_and(|tag| !tag.is_empty() && !tag.contains(','));
        let are_tags = |tags: &Value| tags.as_array().is_some_and(|tags| tags.iter().all(is_tag));
        self.expect(metadata.get("tags"), "metadata.tags", "a list of words without commas", are_tags);
        let mut seen = FxHashSet::default();
        let unique: Vec<&str> = cell.tags().filter(|tag| seen.insert(*tag)).collect();
        if unique.len() < cell.tags().count() {
            self.add("a tag is repeated", set(&["metadata", "tags"], Some(json!(unique))));
        }
        let is_name = |name: &Value| name.as_str().is_some_and(|name| !name.is_empty());
        self.expect(metadata.get("name"), "metadata.name", "text that is not empty", is_name);
        if minor >= 3 {
            self.expect(metadata.get("jupyter"), "metadata.jupyter", "an object", Value::is_object);
        }
        match cell.kind() {
            CellKind::Code => {
                self.expect(metadata.get("collapsed"), "metadata.collapsed", "true or false", Value::is_boolean);
                let is_scrolled = |value: &Value| value.is_boolean() || value == "auto";
                self.expect(metadata.get("scrolled"), "metadata.scrolled", "true, false or \"auto\"", is_scrolled);
                let are_times = |times: &Value| times.as_object().is_some_and(|all| all.values().all(Value::is_string));
                let times = metadata.get("execution").filter(|_| minor >= 4);
                self.expect(times, "metadata.execution", "an object of times", are_times);
            }
            CellKind::Raw => self.expect(metadata.get("format"), "metadata.format", "text", Value::is_string),
            CellKind::Markdown => {}
        }
    }

    fn output(&mut self, index: usize, raw: &str, is_future: bool) {
        let owner = format_args!("output {}", index + 1);
        let Some(members) = json::each_member(raw) else { return self.add(format!("{owner} must be an object"), None) };
        let members: Vec<_> = members.collect();
        let get = |key: &str| members.iter().rfind(|(own, _)| own == key).map(|(_, value)| *value);
        // Each key, with its shape and the JSON that can stand in for it.
        let (data, metadata) = (("data", Shape::Bundle, None), ("metadata", Shape::Object, Some("{}")));
        let keys: &[_] = match get("output_type").and_then(json::decode_string).as_deref() {
            Some("display_data") => &[data, metadata],
            Some("execute_result") => &[data, metadata, ("execution_count", Shape::Count, Some("null"))],
            Some("stream") => &[("name", Shape::String, Some("\"stdout\"")), ("text", Shape::Text, None)],
            Some("error") => &[
                ("ename", Shape::String, None),
                ("evalue", Shape::String, Some("\"\"")),
                ("traceback", Shape::Strings, Some("[]")),
            ],
            Some(_) if is_future => return,
            Some(other) => return self.add(format!("{owner} has the unknown type `{other}`"), None),
            None => return self.add(format!("{owner} has no `output_type`"), None),
        };
        let is_known = |key: &str| is_future || key == "output_type" || keys.iter().any(|(known, ..)| *known == key);
        for (key, _) in members.iter().filter(|(key, _)| !is_known(key)) {
            self.add(format!("{owner} cannot have `{key}`"), None);
        }
        for &(key, shape, default) in keys {
            match get(key) {
                Some(raw) if shape.fits(raw) => {}
                Some(_) => self.add(format!("`{key}` of {owner} must be {}", shape.name()), None),
                None => {
                    let repair = default.and_then(json::to_value).map(|it| Repair::CompleteOutput(index, key, it));
                    self.add(format!("{owner} has no `{key}`"), repair);
                }
            }
        }
    }

    /// Only the frame is checked: the cells are checked in their upgraded form.
    fn format_3(&mut self, root: &Object) {
        for (key, shape) in
            [("metadata", Shape::Object), ("nbformat_minor", Shape::Integer), ("worksheets", Shape::List)]
        {
            self.require(root, "the format 3 notebook", key, shape, None);
        }
        for sheet in root.get("worksheets").and_then(json::items).unwrap_or_default() {
            self.require(&Object::parse(&sheet).unwrap_or(Object::empty()), "a worksheet", "cells", Shape::List, None);
        }
    }
}

fn set(path: &[&str], value: Option<Value>) -> Option<Repair> {
    Some(Repair::Set(path.iter().map(|key| (*key).to_owned()).collect(), value))
}

#[derive(Clone, Copy)]
enum Shape {
    Object,
    List,
    Integer,
    Count,
    String,
    Strings,
    Text,
    Bundle,
    Bundles,
}

impl Shape {
    fn name(self) -> &'static str {
        match self {
            Self::Object => "an object",
            Self::List => "a list",
            Self::Integer => "a whole number",
            Self::Count => "a whole number or null",
            Self::String => "text",
            Self::Strings => "a list of lines",
            Self::Text => "text or a list of lines",
            Self::Bundle => "an object with text for each media type",
            Self::Bundles => "an object of media bundles",
        }
    }

    fn fits(self, raw: &str) -> bool {
        let members_fit = |shape: fn(&str) -> Option<Self>| {
            let fits = |(key, raw): (Cow<str>, &str)| shape(&key).is_none_or(|shape| shape.fits(raw));
            json::each_member(raw).is_some_and(|mut members| members.all(fits))
        };
        match self {
            Self::Object => raw.starts_with('{'),
            Self::List => raw.starts_with('['),
            Self::Integer => raw.bytes().all(|byte| byte.is_ascii_digit()),
            Self::Count => raw == "null" || Self::Integer.fits(raw),
            Self::String => raw.starts_with('"'),
            Self::Strings => json::each_item(raw).is_some_and(|mut items| items.all(|item| Self::String.fits(item))),
            Self::Text => Self::String.fits(raw) || Self::Strings.fits(raw),
            Self::Bundle => members_fit(|media_type| {
                let is_json = media_type == "application/json"
                    || (media_type.starts_with("application/") && media_type.ends_with("+json"));
                (!is_json).then_some(Self::Text)
            }),
            Self::Bundles => members_fit(|_| Some(Self::Bundle)),
        }
    }
}
