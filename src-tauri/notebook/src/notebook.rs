//! The whole file: its cells, and everything around them.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use arcstr::{ArcStr, Substr};
use rustc_hash::{FxHashSet, FxHasher};
use serde_json::{Value, json};

use crate::encoding::Encoding;
use crate::json::{self, ArrayLayout, Object, Style};
use crate::limits::{DEEPEST, LONGEST_SOURCE, MOST_CELLS};
use crate::{Cause, Cell, CellKey, CellKind, ReadError, upgrade};

#[derive(Clone, Debug)]
pub struct Notebook {
    pub cells: Vec<Cell>,
    pub(crate) header: Arc<Header>,
    pub(crate) frame: Arc<Frame>,
}

/// The top-level object. Its `cells` member is filled in on writing.
#[derive(Debug)]
pub(crate) struct Header {
    pub json: Object,
    metadata: Value,
}

/// What no edit changes, short of taking another version of the file.
#[derive(Debug)]
pub(crate) struct Frame {
    encoding: Encoding,
    before: Substr,
    after: Substr,
    cells: ArrayLayout,
    style: Arc<Style>,
    format_3: Option<Object>,
}

impl Header {
    fn new(json: Object) -> Arc<Self> {
        Arc::new(Self { metadata: json.value("metadata").unwrap_or_default(), json })
    }
}

impl Default for Notebook {
    /// An empty Python notebook in format 4.5, laid out as Jupyter would.
    fn default() -> Self {
        let value = json!({
            "cells": [],
            "metadata": {
                "kernelspec": { "display_name": "Python 3", "language": "python", "name": "python3" },
                "language_info": { "name": "python" },
            },
            "nbformat": 4,
            "nbformat_minor": 5,
        });
        Self::from_value(value).expect("the empty notebook is a notebook")
    }
}

impl Notebook {
    pub fn read(bytes: &[u8]) -> Result<Self, ReadError> {
        let (text, encoding) = Encoding::decode(bytes)?;
        Self::of_text(text.as_ref().into(), encoding, Object::read)
    }

    fn of_text(
        text: ArcStr,
        encoding: Encoding,
        read: fn(&Substr) -> serde_json::Result<Object>,
    ) -> Result<Self, ReadError> {
        let body = text.substr_from(text.trim_start_matches('\u{feff}').trim_ascii());
        let mut root = read(&body).map_err(|error| ReadError::diagnose(&text, &error))?;
        let error_at = |cause, raw: &Substr| ReadError::at(cause, &text.as_bytes()[..raw.range().start]);
        let not_a_notebook = |why: String, raw| error_at(Cause::NotANotebook(why), raw);

        match root.get("nbformat").and_then(|raw| Some((raw.parse::<u64>().ok()?, raw))) {
            Some((3, raw)) if root.get("cells").is_none() => {
                let old =
                    json::whole_value(&body).ok_or_else(|| not_a_notebook("it is nested too deeply".into(), raw))?;
                let mut notebook = Self::from_value(upgrade::from_format_3(old))?;
                if let Some(frame) = Arc::get_mut(&mut notebook.frame) {
                    frame.format_3 = Some(root);
                }
                return Ok(notebook);
            }
            Some((format @ (..3 | 5..), raw)) => return Err(error_at(Cause::Format(format), raw)),
            _ => {}
        }

        let list = root.get("cells").cloned().ok_or_else(|| not_a_notebook("it has no \"cells\"".into(), &body))?;
        let objects = json::objects(&list).ok_or_else(|| not_a_notebook("\"cells\" is not a list".into(), &list))?;
        if let Some(deep) = root.get("metadata").filter(|raw| json::depth(raw) >= DEEPEST) {
            return Err(error_at(Cause::TooDeep, deep));
        }
        let style = Arc::new(Style::of(&body));
        let (mut cells, mut items) = (Vec::new(), Vec::new());
        for (number, (item, depth, json)) in (1..).zip(objects) {
            let cause = match json {
                _ if number > MOST_CELLS => Cause::TooManyCells,
                _ if depth > DEEPEST => Cause::TooDeep,
                None => Cause::NotANotebook(format!("cell {number} is not an object")),
                Some(json) if json.get("source").is_some_and(|raw| raw.len() > LONGEST_SOURCE) => {
                    Cause::CellTooLong(number)
                }
                Some(json) => {
                    cells.push(Cell::read(json, &style));
                    items.push(item);
                    continue;
                }
            };
            return Err(error_at(cause, &item));
        }
        root.set_raw("cells", "[]".into(), &style, 0);
        let frame = Frame {
            encoding,
            before: text.substr(..body.range().start),
            after: text.substr(body.range().end..),
            cells: ArrayLayout::of(&list, &items, &style, 1),
            style,
            format_3: None,
        };
        Ok(Self { cells, header: Header::new(root), frame: Arc::new(frame) })
    }

    /// Laid out as Jupyter would.
    fn from_value(mut value: Value) -> Result<Self, ReadError> {
        value.sort_all_objects();
        let mut bytes = Vec::new();
        let formatter = serde_json::ser::PrettyFormatter::with_indent(b" ");
        // Writing a `Value` to memory cannot fail.
        let _ = serde::Serialize::serialize(&value, &mut serde_json::Serializer::with_formatter(&mut bytes, formatter));
        bytes.push(b'\n');
        // What `serde_json` has just written needs no validating.
        let trust = |body: &Substr| Ok(Object::parse(body).unwrap_or(Object::empty()));
        Self::of_text(Encoding::decode(&bytes)?.0.as_ref().into(), Encoding::Utf8, trust)
    }

    /// The file, in the encoding it was read in.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.frame.encoding.encode(format!("{}{}{}", self.frame.before, self.to_json(), self.frame.after))
    }

    /// The file as Jupyter needs it: UTF-8 with no byte-order mark.
    pub fn to_text(&self) -> String {
        self.to_json() + &self.frame.after
    }

    fn to_json(&self) -> String {
        let cells = self.frame.cells.write(&self.cells, |cell, out| cell.json().write(out));
        let mut root = self.header.json.clone();
        root.set_raw("cells", cells.into(), &self.frame.style, 0);
        root.to_text()
    }

    /// Whether the file was in format 3. It is format 4 from here on, so saving it changes every line.
    pub fn was_format_3(&self) -> bool {
        self.frame.format_3.is_some()
    }

    pub(crate) fn format_3(&self) -> Option<&Object> {
        self.frame.format_3.as_ref()
    }

    /// The `5` of format 4.5.
    pub fn minor_version(&self) -> Option<u32> {
        self.header.json.get("nbformat_minor")?.parse().ok()
    }

    /// Cell ids are required from format 4.5 and invalid before it.
    pub fn needs_ids(&self) -> bool {
        self.minor_version().is_some_and(|minor| minor >= 5)
    }

    pub fn metadata(&self) -> &Value {
        &self.header.metadata
    }

    /// Sets, or with `None` removes, the value at a path of keys from the file's root.
    pub fn set(&mut self, path: &[&str], value: Option<&Value>) {
        let mut json = self.header.json.clone();
        json.set(path, value.map(json::to_json).as_deref(), &self.frame.style, 0);
        if json != self.header.json {
            self.header = Header::new(json);
        }
    }

    /// These cells, under the metadata and the format of `other`.
    pub fn with_header_of(&self, other: &Self) -> Self {
        Self { header: other.header.clone(), ..self.clone() }
    }

    /// The file without its cells.
    pub fn header_json(&self) -> String {
        self.header.json.to_text()
    }

    /// About how many bytes the file has.
    pub fn size(&self) -> usize {
        self.header.json.size() + self.cells.iter().map(Cell::size).sum::<usize>()
    }

    /// For each cell, the lines of the file that hold its source, counting from 1.
    pub fn source_lines(&self) -> Vec<std::ops::RangeInclusive<usize>> {
        let text = format!("{}{}", self.frame.before, self.to_json());
        let line_ends: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
        let line = |offset: usize| 1 + line_ends.partition_point(|&end| end < offset);
        let lines = |cell: &Cell| {
            let raw = cell.json().get("source")?;
            let (start, end) = (line(raw.range().start), line(raw.range().end));
            Some(if end > start + 1 { start + 1..=end - 1 } else { start..=start })
        };
        // Read again, every value is a slice of this one text.
        let cells = Self::read(text.as_bytes()).map(|fresh| fresh.cells).unwrap_or_default();
        cells.iter().map(|cell| lines(cell).unwrap_or(1..=1)).collect()
    }

    pub fn index_of(&self, key: CellKey) -> Option<usize> {
        self.cells.iter().position(|cell| cell.key() == key)
    }

    /// Makes cells that are fit to be inserted here.
    pub fn ids(&self) -> Ids {
        let ids = self.cells.iter().flat_map(|cell| [cell.id().map(String::from), cell.colab_id().map(String::from)]);
        let taken: FxHashSet<String> = ids.flatten().collect();
        let prefix =
            if 2 * taken.iter().filter(|id| id.starts_with("cell-")).count() > taken.len() { "cell-" } else { "" };
        Ids { taken, prefix, needed: self.needs_ids(), style: self.frame.style.clone() }
    }
}

/// Hands out new cells in a notebook's style, with ids that do not repeat.
pub struct Ids {
    taken: FxHashSet<String>,
    /// New ids start as most of the others do.
    prefix: &'static str,
    needed: bool,
    style: Arc<Style>,
}

impl Ids {
    pub fn new_cell(&mut self, kind: CellKind, source: &str) -> Cell {
        self.copy(&Cell::blank(kind, &self.style).with_source(source))
    }

    /// A copy of a cell from this notebook or another. It keeps its ids where they are free and allowed.
    pub fn copy(&mut self, cell: &Cell) -> Cell {
        let mut copy = cell.copy_in(&self.style);
        let id = self.needed.then(|| self.claim(cell.id().as_deref(), cell.source()));
        if id.as_deref() != cell.id().as_deref() {
            copy = copy.with(&["id"], id.as_deref().map(Value::from).as_ref());
        }
        if let Some(old) = cell.colab_id() {
            let new = id.filter(|_| cell.id().as_deref() == Some(old));
            let new = new.unwrap_or_else(|| self.claim(Some(old), cell.source()));
            if new != old {
                copy = copy.with(&["metadata", "id"], Some(&new.into()));
            }
        }
        copy
    }

    /// `wanted` if it is free, or else an id derived from `seed`, so that the same steps give the same file.
    pub fn claim(&mut self, wanted: Option<&str>, seed: &str) -> String {
        if let Some(id) = wanted.filter(|id| crate::schema::is_valid_id(id) && self.taken.insert((*id).to_owned())) {
            return id.to_owned();
        }
        let mut hasher = FxHasher::default();
        (seed, self.taken.len()).hash(&mut hasher);
        loop {
            let id = format!("{}{:08x}", self.prefix, hasher.finish() & 0xFFFF_FFFF);
            id.hash(&mut hasher);
            if self.taken.insert(id.clone()) {
                return id;
            }
        }
    }
}
