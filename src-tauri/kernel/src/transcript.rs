//! Turns a kernel's messages into outputs, as Jupyter would store them.

use arcwright_notebook::{Cell, CellKey, overwrite_lines};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};

use crate::client::Message;

/// Of a longer stream the start and the end are kept.
const LONGEST_STREAM: usize = 1 << 20;
/// Of one cell's outputs. An error is kept whatever came before it.
const MOST_OUTPUTS: usize = 1000;
const GAP: &str = "\n[Arcwright dropped output here: there was too much to keep.]\n";

#[derive(Default)]
pub struct Transcript {
    cell_of_request: FxHashMap<String, CellKey>,
    cells: FxHashMap<CellKey, Record>,
    changed: FxHashSet<CellKey>,
}

#[derive(Default)]
struct Record {
    count: Option<u64>,
    outputs: Vec<Stored>,
    /// `clear_output(wait=True)`: the next output replaces these.
    clears_next: bool,
    /// The Output widgets that now take the cell's outputs for themselves.
    capturing: FxHashSet<String>,
}

enum Stored {
    Stream { name: String, text: String },
    Other { output: Value, display_id: Option<String> },
}

impl Transcript {
    pub(crate) fn begin(&mut self, cell: CellKey, request: &str) {
        self.cell_of_request.retain(|_, other| *other != cell);
        self.cell_of_request.insert(request.into(), cell);
        self.cells.insert(cell, Record::default());
        self.changed.insert(cell);
    }

    pub(crate) fn take(&mut self, message: &Message) {
        let Message { kind, content, .. } = message;
        let display_id = content["transient"]["display_id"].as_str();
        if let Some(id) = display_id {
            self.update_displays(id, content);
        }
        let Some(&cell) = self.cell_of_request.get(&message.parent) else { return };
        let record = self.cells.entry(cell).or_default();
        let or_empty = |key: &str| if content[key].is_object() { content[key].clone() } else { json!({}) };
        let text = |key: &str| content[key].as_str().unwrap_or_default();
        let mut output = json!({ "output_type": kind });
        match kind.as_str() {
            "execute_input" | "execute_reply" => record.count = content["execution_count"].as_u64().or(record.count),
            "comm_msg" => return record.follow_widget(text("comm_id"), &content["data"]["state"]["msg_id"]),
            _ if !record.capturing.is_empty() => return,
            "clear_output" if content["wait"] == true => return record.clears_next = true,
            "clear_output" => record.outputs.clear(),
            "stream" => record.write(text("name"), text("text")),
            "error" => {
                let traceback = if content["traceback"].is_array() { content["traceback"].clone() } else { json!([]) };
                (output["ename"], output["evalue"], output["traceback"]) =
                    (text("ename").into(), text("evalue").into(), traceback);
                record.add(Stored::Other { output, display_id: None }, true);
            }
            "display_data" | "execute_result" => {
                (output["data"], output["metadata"]) = (in_lines(or_empty("data")), or_empty("metadata"));
                if kind == "execute_result" {
                    output["execution_count"] = content["execution_count"].clone();
                }
                record.add(Stored::Other { output, display_id: display_id.map(String::from) }, false);
            }
            _ => return,
        }
        self.changed.insert(cell);
    }

    /// A display can be updated from any cell.
    fn update_displays(&mut self, id: &str, content: &Value) {
        for (cell, record) in &mut self.cells {
            for stored in &mut record.outputs {
                if let Stored::Other { output, display_id: Some(own) } = stored
                    && own == id
                    && content["data"].is_object()
                {
                    output["data"] = in_lines(content["data"].clone());
                    output["metadata"] =
                        if content["metadata"].is_object() { content["metadata"].clone() } else { json!({}) };
                    self.changed.insert(*cell);
                }
            }
        }
    }

    /// The cells whose outputs have changed since this was last asked.
    pub fn take_changed(&mut self) -> Vec<CellKey> {
        self.changed.drain().collect()
    }

    /// A function that gives a cell the outputs and the count that it has now. `None` if it has not run.
    pub fn results(&self, cell: CellKey) -> Option<impl FnOnce(&Cell) -> Cell + Send + use<>> {
        let record = self.cells.get(&cell)?;
        let outputs = record.outputs.iter().map(|stored| match stored {
            Stored::Other { output, .. } => output.clone(),
            Stored::Stream { name, text } => json!({ "output_type": "stream", "name": name, "text": lines(text) }),
        });
        let (count, outputs) = (json!(record.count), outputs.collect::<Value>());
        Some(move |cell: &Cell| cell.with(&["execution_count"], Some(&count)).with(&["outputs"], Some(&outputs)))
    }
}

impl Record {
    fn follow_widget(&mut self, widget: &str, request: &Value) {
        match request.as_str() {
            Some("") => _ = self.capturing.remove(widget),
            Some(_) => _ = self.capturing.insert(widget.into()),
            None => {}
        }
    }

    fn add(&mut self, output: Stored, is_vital: bool) {
        if std::mem::take(&mut self.clears_next) {
            self.outputs.clear();
        }
        match self.outputs.len() {
            _ if is_vital => self.outputs.push(output),
            ..MOST_OUTPUTS => self.outputs.push(output),
            MOST_OUTPUTS => self.outputs.push(Stored::Stream { name: "stderr".into(), text: GAP.trim_start().into() }),
            _ => {}
        }
    }

    fn write(&mut self, name: &str, more: &str) {
        if self.clears_next || !matches!(self.outputs.last(), Some(Stored::Stream { name: last, .. }) if last == name) {
            self.add(Stored::Stream { name: name.into(), text: String::new() }, false);
        }
        let has_room = self.outputs.len() <= MOST_OUTPUTS;
        let Some(Stored::Stream { text, .. }) = self.outputs.last_mut().filter(|_| has_room) else { return };
        // Only the last line can still be written over.
        let open_line = text.split_off(text.rfind('\n').map_or(0, |at| at + 1));
        text.push_str(&overwrite_lines(&(open_line + more)));
        if text.len() > LONGEST_STREAM {
            text.replace_range(
                text.floor_char_boundary(LONGEST_STREAM / 4)..text.ceil_char_boundary(text.len() - LONGEST_STREAM / 4),
                GAP,
            );
        }
    }
}

fn lines(text: &str) -> Value {
    text.split_inclusive('\n').collect()
}

/// Jupyter stores text as a list of lines, so that a diff can be read.
fn in_lines(mut data: Value) -> Value {
    for (media_type, value) in data.as_object_mut().into_iter().flatten() {
        let is_text = media_type.starts_with("text/")
            || ["image/svg+xml", "application/javascript"].contains(&media_type.as_str());
        if let Some(text) = value.as_str().filter(|_| is_text) {
            *value = lines(text);
        }
    }
    data
}
