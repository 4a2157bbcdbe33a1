//! Format 3 (IPython 0.13 to 2) to format 4.4, by the same mapping that Jupyter uses.

use serde_json::{Map, Value, json};

const MEDIA_TYPES: [(&str, &str); 9] = [
    ("text", "text/plain"),
    ("html", "text/html"),
    ("svg", "image/svg+xml"),
    ("png", "image/png"),
    ("jpeg", "image/jpeg"),
    ("latex", "text/latex"),
    ("json", "application/json"),
    ("javascript", "application/javascript"),
    ("pdf", "application/pdf"),
];

// Values are moved throughout: `json!` would copy each image again at every level.
pub(crate) fn from_format_3(old: Value) -> Value {
    let mut old = object(old);
    let sheets = list(take(&mut old, "worksheets")).into_iter();
    let cells: Value =
        sheets.flat_map(|sheet| list(take(&mut object(sheet), "cells"))).map(|old| cell(object(old))).collect();
    let mut metadata = object(take(&mut old, "metadata"));
    // The signature covered the old text, and the name is the file's.
    metadata.retain(|key, _| key != "signature" && key != "name");
    Value::from_iter([
        ("cells", cells),
        ("metadata", metadata.into()),
        ("nbformat", 4.into()),
        ("nbformat_minor", 4.into()),
    ])
}

fn cell(mut old: Map<String, Value>) -> Value {
    let mut metadata = object(take(&mut old, "metadata"));
    let source = take(&mut old, "source");
    let (kind, source) = match take(&mut old, "cell_type").as_str() {
        Some("code") => {
            metadata.extend(old.remove_entry("collapsed"));
            return Value::from_iter([
                ("cell_type", "code".into()),
                ("execution_count", take(&mut old, "prompt_number").as_u64().into()),
                ("metadata", metadata.into()),
                ("outputs", list(take(&mut old, "outputs")).into_iter().map(|old| output(object(old))).collect()),
                ("source", lines(take(&mut old, "input"))),
            ]);
        }
        Some("heading") => {
            let hashes = "#".repeat(take(&mut old, "level").as_u64().unwrap_or(1).clamp(1, 6) as usize);
            ("markdown", format!("{hashes} {}", text(source).lines().collect::<Vec<_>>().join(" ")).into())
        }
        Some("markdown" | "html") => ("markdown", source),
        _ => ("raw", source),
    };
    Value::from_iter([("cell_type", kind.into()), ("metadata", metadata.into()), ("source", lines(source))])
}

fn output(mut old: Map<String, Value>) -> Value {
    let (count, metadata) = (take(&mut old, "prompt_number").as_u64(), object(take(&mut old, "metadata")));
    match take(&mut old, "output_type").as_str() {
        Some("stream") => Value::from_iter([
            ("name", take(&mut old, "stream").as_str().unwrap_or("stdout").into()),
            ("output_type", "stream".into()),
            ("text", lines(take(&mut old, "text"))),
        ]),
        Some("pyerr") => json!({
            "ename": text(take(&mut old, "ename")),
            "evalue": text(take(&mut old, "evalue")),
            "output_type": "error",
            "traceback": list(take(&mut old, "traceback")),
        }),
        kind => {
            let data = old.into_iter().map(|(key, value)| {
                let value = match key.as_str() {
                    "json" => serde_json::from_str(&text(value.clone())).unwrap_or(value),
                    "png" | "jpeg" | "pdf" => text(value).into(),
                    _ => lines(value),
                };
                (media_type(key), value)
            });
            let metadata: Value = metadata.into_iter().map(|(key, value)| (media_type(key), value)).collect();
            let mut new = Value::from_iter([
                ("data", data.collect()),
                ("metadata", metadata),
                ("output_type", Value::from("display_data")),
            ]);
            if kind == Some("pyout") {
                new["output_type"] = "execute_result".into();
                new["execution_count"] = count.into();
            }
            new
        }
    }
}

fn media_type(key: String) -> String {
    MEDIA_TYPES.iter().find(|(short, _)| *short == key).map_or(key, |(_, long)| (*long).into())
}

/// Early files of this format list their lines without the line ends.
fn text(value: Value) -> String {
    if let Value::String(text) = value {
        return text;
    }
    let pieces: Vec<&str> = value.as_array().into_iter().flatten().filter_map(Value::as_str).collect();
    let has_line_ends = pieces.first().is_some_and(|first| first.ends_with(['\n', '\r']));
    pieces.join(if has_line_ends { "" } else { "\n" })
}

fn lines(value: Value) -> Value {
    text(value).split_inclusive('\n').collect()
}

fn take(object: &mut Map<String, Value>, key: &str) -> Value {
    object.remove(key).unwrap_or_default()
}

fn list(value: Value) -> Vec<Value> {
    if let Value::Array(items) = value { items } else { Vec::new() }
}

fn object(value: Value) -> Map<String, Value> {
    if let Value::Object(members) = value { members } else { Map::new() }
}
