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

pub(crate) fn from_format_3(old: &Value) -> Value {
    let cells: Vec<Value> = list(&old["worksheets"]).iter().flat_map(|sheet| list(&sheet["cells"])).map(cell).collect();
    let mut metadata = object(&old["metadata"]);
    // The signature covered the old text, and the name is the file's.
    metadata.retain(|key, _| key != "signature" && key != "name");
    json!({ "cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 4 })
}

fn cell(old: &Value) -> Value {
    let mut metadata = object(&old["metadata"]);
    let (kind, source) = match old["cell_type"].as_str() {
        Some("code") => {
            metadata.extend(old.get("collapsed").map(|collapsed| ("collapsed".into(), collapsed.clone())));
            return json!({
                "cell_type": "code",
                "execution_count": old["prompt_number"].as_u64(),
                "metadata": metadata,
                "outputs": list(&old["outputs"]).iter().map(output).collect::<Vec<_>>(),
                "source": lines(&text(&old["input"])),
            });
        }
        Some("heading") => {
            let hashes = "#".repeat(old["level"].as_u64().unwrap_or(1).clamp(1, 6) as usize);
            ("markdown", format!("{hashes} {}", text(&old["source"]).lines().collect::<Vec<_>>().join(" ")))
        }
        Some("markdown" | "html") => ("markdown", text(&old["source"])),
        _ => ("raw", text(&old["source"])),
    };
    json!({ "cell_type": kind, "metadata": metadata, "source": lines(&source) })
}

fn output(old: &Value) -> Value {
    match old["output_type"].as_str() {
        Some("stream") => json!({
            "name": old["stream"].as_str().unwrap_or("stdout"),
            "output_type": "stream",
            "text": lines(&text(&old["text"])),
        }),
        Some("pyerr") => json!({
            "ename": text(&old["ename"]),
            "evalue": text(&old["evalue"]),
            "output_type": "error",
            "traceback": list(&old["traceback"]),
        }),
        kind => {
            let is_data = |key: &str| !["output_type", "prompt_number", "metadata"].contains(&key);
            let data = object(old).into_iter().filter(|(key, _)| is_data(key)).map(|(key, value)| {
                let value = match key.as_str() {
                    "json" => serde_json::from_str(&text(&value)).unwrap_or(value),
                    "png" | "jpeg" | "pdf" => text(&value).into(),
                    _ => lines(&text(&value)),
                };
                (media_type(key), value)
            });
            let metadata = object(&old["metadata"]).into_iter().map(|(key, value)| (media_type(key), value));
            let mut new = json!({
                "data": data.collect::<Map<_, _>>(),
                "metadata": metadata.collect::<Map<_, _>>(),
                "output_type": "display_data",
            });
            if kind == Some("pyout") {
                new["output_type"] = "execute_result".into();
                new["execution_count"] = old["prompt_number"].as_u64().into();
            }
            new
        }
    }
}

fn media_type(key: String) -> String {
    MEDIA_TYPES.iter().find(|(short, _)| *short == key).map_or(key, |(_, long)| (*long).into())
}

/// Early files of this format list their lines without the line ends.
fn text(value: &Value) -> String {
    let pieces: Vec<&str> = value.as_str().into_iter().chain(list(value).iter().filter_map(Value::as_str)).collect();
    let has_line_ends = pieces.first().is_some_and(|first| first.ends_with(['\n', '\r']));
    pieces.join(if has_line_ends { "" } else { "\n" })
}

fn lines(text: &str) -> Value {
    text.split_inclusive('\n').collect()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn object(value: &Value) -> Map<String, Value> {
    value.as_object().cloned().unwrap_or_default()
}
