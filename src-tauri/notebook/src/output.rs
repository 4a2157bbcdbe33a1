//! Stored outputs, read on demand. Opening a notebook never decodes them.

use serde_json::{Map, Value};

#[derive(Clone, Debug, PartialEq)]
pub enum Output {
    Stream {
        is_stderr: bool,
        text: String,
    },
    /// An `execute_result` or a `display_data`.
    Data {
        data: MimeBundle,
        metadata: Value,
    },
    Error {
        name: String,
        message: String,
        traceback: Vec<String>,
    },
}

/// One thing in several media types: an output's `data`, or an attachment.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct MimeBundle(Map<String, Value>);

impl MimeBundle {
    pub(crate) fn new(value: Value) -> Self {
        if let Value::Object(map) = value { Self(map) } else { Self::default() }
    }

    pub fn media_types(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub fn text(&self, media_type: &str) -> Option<String> {
        self.0.get(media_type).map(multiline)
    }

    pub fn json(&self, media_type: &str) -> Option<&Value> {
        self.0.get(media_type)
    }
}

impl Output {
    /// `None` for an output type from a later format.
    pub(crate) fn new(mut value: Value) -> Option<Self> {
        let text = |key: &str| multiline(&value[key]);
        Some(match value["output_type"].as_str()? {
            "stream" => Self::Stream { is_stderr: value["name"] == "stderr", text: text("text") },
            "error" => Self::Error {
                name: text("ename"),
                message: text("evalue"),
                traceback: value["traceback"].as_array().into_iter().flatten().map(multiline).collect(),
            },
            "execute_result" | "display_data" => {
                Self::Data { data: MimeBundle::new(value["data"].take()), metadata: value["metadata"].take() }
            }
            _ => return None,
        })
    }
}

/// Text as a terminal would leave it: `\r` goes back to the start of the line, and a backspace rubs one character out.
/// A `\r` at the very end stays, since more text may follow.
pub fn overwrite_lines(text: &str) -> String {
    let mut settled = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        if !line.contains(['\r', '\u{8}']) {
            settled.push_str(line);
            continue;
        }
        // What is left of the cursor, and what is right of it, backwards.
        let (mut left, mut right) = (Vec::new(), Vec::new());
        for c in line.trim_end_matches('\n').chars() {
            match c {
                '\r' => right.extend(left.drain(..).rev()),
                '\u{8}' => drop(left.pop()),
                _ => {
                    right.pop();
                    left.push(c);
                }
            }
        }
        settled.extend(left.into_iter().chain(right.into_iter().rev()));
        settled.extend(line.chars().next_back().filter(|last| matches!(last, '\n' | '\r')));
    }
    settled
}

fn multiline(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(lines) => lines.iter().filter_map(Value::as_str).collect(),
        _ => String::new(),
    }
}
