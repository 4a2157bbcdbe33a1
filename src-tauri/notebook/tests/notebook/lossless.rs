use arcwright_notebook::{CellKind, Notebook, Output};
use serde_json::json;

use crate::{QUIRKY, minified, read, text};

fn layouts() -> [String; 5] {
    [
        QUIRKY.into(),
        QUIRKY.replace('\n', "\r\n"),
        QUIRKY.replace("  ", "\t"),
        minified(QUIRKY),
        format!("\u{feff}{QUIRKY}\n\n"),
    ]
}

#[test]
fn every_layout_is_saved_unchanged() {
    for layout in layouts() {
        assert_eq!(text(&read(&layout)), layout);
    }
}

#[test]
fn a_changed_word_changes_that_word_alone() {
    for layout in layouts() {
        let mut notebook = read(&layout);
        notebook.cells[0] = notebook.cells[0].with_source("# Café / bar\none <b> möt\nend");
        notebook.cells[1] = notebook.cells[1].with_source(&notebook.cells[1].source().replace('1', "2"));
        assert_eq!(text(&notebook), layout.replace("word", "m\\u00f6t").replace("x = 1", "x = 2"));
    }
}

#[test]
fn a_new_line_takes_the_indent_and_line_end_of_the_file() {
    let layout = QUIRKY.replace('\n', "\r\n");
    let mut notebook = read(&layout);
    notebook.cells[0] = notebook.cells[0].with_source(&format!("new\n{}", notebook.cells[0].source()));
    assert_eq!(text(&notebook), layout.replace("\"# Caf", "\"new\\n\",\r\n        \"# Caf"));
}

#[test]
fn a_new_cell_in_a_minified_file_is_minified() {
    let mut notebook = read(r#"{"cells":[],"metadata":{},"nbformat":4,"nbformat_minor":2}"#);
    notebook.cells.push(notebook.ids().new_cell(CellKind::Markdown, "a\nb"));
    let cell = r#"{"cell_type":"markdown","metadata":{},"source":["a\n","b"]}"#;
    assert_eq!(text(&notebook), format!(r#"{{"cells":[{cell}],"metadata":{{}},"nbformat":4,"nbformat_minor":2}}"#));
}

#[test]
fn utf_16_is_saved_as_it_came() {
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        let bytes: Vec<u8> = format!("\u{feff}{QUIRKY}").encode_utf16().flat_map(unit).collect();
        let notebook = Notebook::read(&bytes).unwrap();
        assert_eq!(notebook.cells[0].source(), "# Café / bar\none <b> word\nend");
        assert_eq!(notebook.to_bytes(), bytes);
        assert_eq!(notebook.to_text(), QUIRKY);
    }
}

#[test]
fn outputs_with_nan_or_half_a_surrogate_can_be_read() {
    let outputs = read(QUIRKY).cells[1].outputs();
    let [Output::Data { data, .. }] = outputs.as_slice() else { panic!("{outputs:?}") };
    assert_eq!(data.text("text/plain").unwrap(), "\u{fffd}");
}

#[test]
fn pieces_that_are_not_lines_keep_their_cuts() {
    for source in [r#"["Part 1", "b\nc", ""]"#, r#"["a", "Part 1"]"#, r#"["Part 1\nb\n", "c"]"#] {
        let file = format!(r#"{{"cells": [{{"cell_type": "markdown", "source": {source}}}]}}"#);
        let mut notebook = read(&file);
        notebook.cells[0] = notebook.cells[0].with_source(&notebook.cells[0].source().replace('1', "12"));
        assert_eq!(text(&notebook), file.replace('1', "12"));
    }
}

#[test]
fn setting_and_removing_metadata_leaves_no_trace() {
    for layout in layouts() {
        let mut notebook = read(&layout);
        notebook.cells[1] = notebook.cells[1].with_tags(&["export".into()]);
        notebook.set(&["metadata", "arcwright", "version"], Some(&json!(1)));
        let mut notebook = read(&text(&notebook));
        assert!(notebook.cells[1].has_tag("export"));
        assert_eq!(notebook.metadata()["arcwright"]["version"], 1);
        notebook.cells[1] = notebook.cells[1].with_tags(&[]);
        notebook.set(&["metadata", "arcwright"], None);
        assert_eq!(text(&notebook), layout);
    }
}

#[test]
fn a_copy_repeats_neither_id() {
    let notebook = read(QUIRKY);
    let copy = notebook.ids().copy(&notebook.cells[0]);
    assert_ne!(copy.id().unwrap(), "a");
    assert_eq!(copy.colab_id(), copy.id().as_deref());
    assert!(copy.has_tag("keep"));
}

#[test]
fn a_copy_into_an_older_format_loses_its_id() {
    let old = read(&QUIRKY.replace("\"nbformat_minor\": 5", "\"nbformat_minor\": 2"));
    assert_eq!(old.ids().copy(&read(QUIRKY).cells[1]).id(), None);
}

#[test]
fn format_3_opens_as_format_4() {
    let old = json!({"nbformat": 3, "nbformat_minor": 0, "metadata": {"name": ""}, "worksheets": [{"cells": [
        {"cell_type": "heading", "level": 2, "source": ["Sums"]},
        {"cell_type": "code", "input": ["1 +\\", "1"], "prompt_number": 4, "collapsed": false,
         "outputs": [{"output_type": "pyout", "prompt_number": 4, "text": ["2"]}]},
    ]}]});
    let notebook = read(&old.to_string());
    assert!(notebook.was_format_3());
    assert_eq!(notebook.cells[0].source(), "## Sums");
    assert_eq!(notebook.cells[1].source(), "1 +\\\n1");
    assert_eq!(notebook.cells[1].execution_count(), Some(4));
    assert!(
        matches!(&notebook.cells[1].outputs()[0], Output::Data { data, .. } if data.text("text/plain").unwrap() == "2")
    );
    assert_eq!(arcwright_notebook::schema::faults(&notebook), []);
}
