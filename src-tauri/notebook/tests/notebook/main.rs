mod history;
mod lossless;
mod schema;
mod unreadable;

use arcwright_notebook::Notebook;

/// One notebook, with the spellings that a round trip through a JSON library would change.
const QUIRKY: &str = r##"{
  "nbformat": 4,
  "nbformat_minor": 5,
  "x-unknown": [1e-05, 1234567890123456789012345, 1.0, -0.0],
  "cells": [
    {
      "source": [
        "# Caf\u00e9 \/ bar\n",
        "one \u003cb\u003e word\n",
        "end"
      ],
      "id": "a",
      "cell_type": "markdown",
      "metadata": {"z": 1, "id": "a", "tags": ["keep"]}
    },
    {
      "cell_type": "code",
      "id": "b",
      "source": "x = 1\ny = \"\ud83d\"",
      "metadata": {},
      "execution_count": 3,
      "outputs": [{"output_type": "display_data", "metadata": {}, "data": {"application/json": [NaN, -Infinity], "text/plain": "\ud83d"}}]
    }
  ],
  "metadata": {}
}
"##;

fn read(text: &str) -> Notebook {
    Notebook::read(text.as_bytes()).unwrap()
}

fn text(notebook: &Notebook) -> String {
    String::from_utf8(notebook.to_bytes()).unwrap()
}

fn minified(text: &str) -> String {
    text.lines().map(str::trim).collect::<String>().replace("\": ", "\":").replace(", ", ",")
}
