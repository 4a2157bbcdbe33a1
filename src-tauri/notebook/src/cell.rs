//! One cell: an immutable value whose `with_…` methods return an edited copy.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, OnceLock};

use arcstr::Substr;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use ts_rs::TS;

use crate::json::{self, ArrayLayout, Object, Style};
use crate::source::{self, Cut};
use crate::{MimeBundle, Output};

/// The depth of a cell in the file: notebook, `cells`.
const DEPTH: usize = 2;

/// Names a cell through edits and moves while the program runs. Never saved: many files have no ids, or repeat them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, TS)]
pub struct CellKey(u32);

/// Names one state of one cell, so that whatever is derived from it can be cached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, TS)]
pub struct Revision(u32);

pub(crate) fn next_number() -> u32 {
    static NEXT: AtomicU32 = AtomicU32::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum CellKind {
    Markdown,
    Code,
    /// Also any type that this version does not know.
    Raw,
}

impl CellKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Markdown => "markdown",
            Self::Code => "code",
            Self::Raw => "raw",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Cell(Arc<Inner>);

#[derive(Debug)]
struct Inner {
    key: CellKey,
    revision: Revision,
    outputs_revision: Revision,
    json: Object,
    style: Arc<Style>,
    kind: CellKind,
    source: String,
    has_unended_pieces: bool,
    metadata: OnceLock<Value>,
}

impl Cell {
    pub(crate) fn read(json: Object, style: &Arc<Style>) -> Self {
        Self::build(CellKey(next_number()), None, json, style)
    }

    fn build(key: CellKey, outputs_revision: Option<Revision>, json: Object, style: &Arc<Style>) -> Self {
        let kind = match json.string("cell_type").as_deref() {
            Some("markdown") => CellKind::Markdown,
            Some("code") => CellKind::Code,
            _ => CellKind::Raw,
        };
        let (source, has_unended_pieces) = json.get("source").map(|raw| source::text(raw)).unwrap_or_default();
        let (revision, style) = (Revision(next_number()), style.clone());
        let outputs_revision = outputs_revision.unwrap_or(revision);
        Self(Arc::new(Inner {
            key,
            revision,
            outputs_revision,
            json,
            style,
            kind,
            source,
            has_unended_pieces,
            metadata: OnceLock::new(),
        }))
    }

    pub(crate) fn blank(kind: CellKind, style: &Arc<Style>) -> Self {
        let mut json = Object::empty();
        for (key, value) in [("cell_type", "\"raw\""), ("metadata", "{}"), ("source", "[]")] {
            json.set(&[key], Some(value), style, DEPTH);
        }
        Self::read(json, style).with_kind(kind)
    }

    /// The same content under a new key, laid out for a file in `style`.
    pub(crate) fn copy_in(&self, style: &Arc<Style>) -> Self {
        let restyled = || Object::parse(&style.reformat(&self.0.json.to_text(), DEPTH).into());
        let json = (self.0.style != *style).then(restyled).flatten();
        Self::read(json.unwrap_or_else(|| self.0.json.clone()), style)
    }

    /// This content as a later state of `old`, which is from another reading of the file.
    pub fn in_place_of(&self, old: &Self) -> Self {
        if self.0.json == old.0.json && self.0.style == old.0.style {
            return old.clone();
        }
        Self::build(old.key(), None, self.0.json.clone(), &self.0.style)
    }

    pub(crate) fn json(&self) -> &Object {
        &self.0.json
    }

    pub fn key(&self) -> CellKey {
        self.0.key
    }

    pub fn revision(&self) -> Revision {
        self.0.revision
    }

    /// Changes only with the outputs, which can be large and slow to show.
    pub fn outputs_revision(&self) -> Revision {
        self.0.outputs_revision
    }

    pub fn kind(&self) -> CellKind {
        self.0.kind
    }

    pub fn source(&self) -> &str {
        &self.0.source
    }

    /// The source as the file lists it, if one of the pieces runs on into the next without a line end.
    pub fn unended_pieces(&self) -> Option<Vec<String>> {
        self.0.json.get("source").filter(|_| self.0.has_unended_pieces).map(|raw| source::pieces(raw))
    }

    pub fn id(&self) -> Option<std::borrow::Cow<'_, str>> {
        self.0.json.string("id")
    }

    /// Colab keeps a second id in the metadata.
    pub fn colab_id(&self) -> Option<&str> {
        self.metadata()["id"].as_str()
    }

    pub fn metadata(&self) -> &Value {
        self.0.metadata.get_or_init(|| self.0.json.value("metadata").unwrap_or_default())
    }

    pub fn tags(&self) -> impl Iterator<Item = &str> {
        self.metadata()["tags"].as_array().into_iter().flatten().filter_map(Value::as_str)
    }

    pub fn has_tag(&self, tag: &str) -> bool {
        self.tags().any(|own| own == tag)
    }

    /// Whether it is code that Jupyter shows as one line, until it is opened.
    pub fn is_folded(&self) -> bool {
        self.kind() == CellKind::Code && self.metadata()["jupyter"]["source_hidden"] == true
    }

    pub fn with_folded(&self, is_folded: bool) -> Self {
        if self.kind() != CellKind::Code || self.is_folded() == is_folded {
            return self.clone();
        }
        let is_alone = self.metadata()["jupyter"].as_object().is_some_and(|keys| keys.len() == 1);
        match is_folded {
            false if is_alone => self.with(&["metadata", "jupyter"], None),
            _ => self.with(&["metadata", "jupyter", "source_hidden"], is_folded.then_some(&Value::Bool(true))),
        }
    }

    pub fn execution_count(&self) -> Option<u32> {
        self.0.json.get("execution_count")?.parse().ok()
    }

    fn raw_outputs(&self) -> Vec<Substr> {
        self.0.json.get("outputs").and_then(json::items).unwrap_or_default()
    }

    pub fn has_outputs(&self) -> bool {
        self.0.json.get("outputs").is_some_and(|raw| raw.contains('{'))
    }

    pub fn outputs(&self) -> Vec<Output> {
        self.raw_outputs().iter().filter_map(|raw| Output::new(json::to_value(raw)?)).collect()
    }

    /// What it printed, and the plain text of what it displayed.
    pub fn output_text(&self) -> String {
        let text = |output| match output {
            Output::Stream { text, .. } => Some(text),
            Output::Data { data, .. } => data.text("text/plain").map(|text| text + "\n"),
            Output::Error { .. } => None,
        };
        self.outputs().into_iter().filter_map(text).collect()
    }

    /// The name and message of the error in the stored outputs, found without decoding the others.
    pub fn stored_error(&self) -> Option<(String, String)> {
        self.0.json.get("outputs").filter(|raw| raw.contains("\"ename\""))?;
        self.raw_outputs().iter().filter_map(Object::parse).find_map(|output| {
            Some((output.string("ename")?.into_owned(), output.string("evalue").unwrap_or_default().into_owned()))
        })
    }

    pub fn attachment_names(&self) -> Vec<String> {
        self.0.json.object("attachments").map(|all| all.keys().map(str::to_owned).collect()).unwrap_or_default()
    }

    pub fn attachment(&self, name: &str) -> Option<MimeBundle> {
        self.0.json.object("attachments")?.value(name).map(MimeBundle::new)
    }

    fn edited(&self, edit: impl FnOnce(&mut Object, &Style)) -> Self {
        let mut json = self.0.json.clone();
        edit(&mut json, &self.0.style);
        if json == self.0.json {
            return self.clone();
        }
        let same_outputs = json.get("outputs") == self.0.json.get("outputs");
        Self::build(self.0.key, same_outputs.then_some(self.0.outputs_revision), json, &self.0.style)
    }

    /// Sets, or with `None` removes, the value at a path of keys from the cell's root.
    pub fn with(&self, path: &[&str], value: Option<&Value>) -> Self {
        self.edited(|json, style| json.set(path, value.map(json::to_json).as_deref(), style, DEPTH))
    }

    pub fn with_source(&self, text: &str) -> Self {
        if text == self.source() { self.clone() } else { self.with_source_cut(text, Cut::AsBefore) }
    }

    /// Like [`Self::with_source`], but also mends a list that was not cut at line ends.
    pub fn with_source_lines(&self, text: &str) -> Self {
        self.with_source_cut(text, Cut::AtLines)
    }

    fn with_source_cut(&self, text: &str, cut: Cut) -> Self {
        self.edited(|json, style| {
            let raw = source::rewrite(json.get("source"), text, cut, style);
            json.set_raw("source", raw.into(), style, DEPTH);
        })
    }

    /// Changes the type, and with it the fields that the type requires or forbids.
    pub fn with_kind(&self, kind: CellKind) -> Self {
        if self.0.json.string("cell_type").as_deref() == Some(kind.name()) {
            return self.clone();
        }
        let cell = self.with(&["cell_type"], Some(&json!(kind.name())));
        match kind {
            CellKind::Code => cell.with(&["attachments"], None).without_outputs(),
            _ => cell.with(&["execution_count"], None).with(&["outputs"], None),
        }
    }

    pub fn with_tags(&self, tags: &[String]) -> Self {
        if self.tags().eq(tags) {
            return self.clone();
        }
        self.with(&["metadata", "tags"], (!tags.is_empty()).then(|| json!(tags)).as_ref())
    }

    pub fn with_tag(&self, tag: &str) -> Self {
        let others = self.tags().filter(|other| *other != tag);
        self.with_tags(&others.chain([tag]).map(String::from).collect::<Vec<_>>())
    }

    /// As it is written in the file.
    pub fn to_json(&self) -> String {
        self.0.json.to_text()
    }

    /// About how many bytes it takes in the file.
    pub fn size(&self) -> usize {
        self.0.json.size()
    }

    pub fn without_outputs(&self) -> Self {
        match self.kind() {
            CellKind::Code => self.with(&["execution_count"], Some(&Value::Null)).with(&["outputs"], Some(&json!([]))),
            _ => self.clone(),
        }
    }

    pub(crate) fn with_output_key(&self, index: usize, key: &str, value: &Value) -> Self {
        self.edited(|json, style| {
            let (Some(list), mut outputs) = (json.get("outputs"), self.raw_outputs()) else { return };
            let Some(mut output) = outputs.get(index).and_then(Object::parse) else { return };
            let layout = ArrayLayout::of(list, &outputs, style, DEPTH + 1);
            output.set(&[key], Some(&json::to_json(value)), style, DEPTH + 2);
            outputs[index] = output.to_text().into();
            json.set_raw("outputs", layout.write(&outputs, |raw, out| out.push_str(raw)).into(), style, DEPTH);
        })
    }

    pub fn with_attachment(&self, name: &str, media_type: &str, base64: &str) -> Self {
        self.with(&["attachments", name], Some(&json!({ media_type: base64 })))
    }

    /// Takes over the attachment `name` of another cell, as `new_name`.
    pub fn with_attachment_from(&self, other: &Self, name: &str, new_name: &str) -> Self {
        let Some(raw) = other.0.json.object("attachments").and_then(|all| all.get(name).cloned()) else {
            return self.clone();
        };
        self.edited(|json, style| json.set(&["attachments", new_name], Some(&raw), style, DEPTH))
    }

    pub fn without_attachment(&self, name: &str) -> Self {
        if self.attachment_names() == [name] {
            self.with(&["attachments"], None)
        } else {
            self.with(&["attachments", name], None)
        }
    }
}
