//! A notebook that opens is saved byte for byte, and an edit changes one cell and leaves a notebook.

#![no_main]

use arcwright_notebook::{Notebook, schema};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(notebook) = Notebook::read(bytes) else { return };
    assert!(notebook.was_format_3() || notebook.to_bytes() == bytes, "the round trip changed the file");
    assert_eq!(notebook.source_lines().len(), notebook.cells.len());
    for cell in &notebook.cells {
        drop((arcwright_notebook::overwrite_lines(&cell.output_text()), cell.stored_error(), cell.attachment_names()));
    }

    let mut repaired = notebook.clone();
    schema::repair(&mut repaired, &schema::faults(&notebook));
    assert_eq!(Notebook::read(&repaired.to_bytes()).expect("a repair reads").cells.len(), notebook.cells.len());

    let Some(index) = bytes.len().checked_rem(notebook.cells.len()) else { return };
    let old = notebook.cells[index].source();
    let (start, end) = old.split_at(old.floor_char_boundary(old.len() / 2));
    let text = format!("{start}é\"\\\n{end}");
    let mut edited = notebook.clone();
    edited.cells[index] = notebook.cells[index].with_source(&text).with_tag("new");
    let again = Notebook::read(&edited.to_bytes()).expect("an edit reads");
    assert_eq!(again.cells.len(), notebook.cells.len());
    for (nth, (old, new)) in notebook.cells.iter().zip(&again.cells).enumerate() {
        match nth == index {
            true => assert_eq!(new.source(), text),
            false => assert_eq!(new.to_json(), old.to_json()),
        }
    }
});
