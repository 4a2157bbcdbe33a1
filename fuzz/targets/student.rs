//! Wherever a marked answer is put among other text and marks, the export stops or the answer is gone.

#![no_main]

use arcwright_export::student;
use arcwright_lesson::Lesson;
use arcwright_notebook::testing::notebook;
use arcwright_notebook::{CellKind, Notebook};

const SECRET: &str = "42174217";

// `¶` and `¤` stand for a marked answer, so that no mutation can part it from its marks.
libfuzzer_sys::fuzz_target!(init: arcwright_fuzz::allow_caught_panics(), |text: &str| {
    if text.contains("4217") {
        return;
    }
    let mut cells = arcwright_fuzz::cells(text);
    for cell in &mut cells {
        let region = format!("\n### BEGIN SOLUTION\nk = {SECRET}\n### END SOLUTION\n");
        cell.source = cell.source.replace('¶', &region);
        if cell.kind == CellKind::Code {
            cell.source = cell.source.replace('¤', &format!("\nk = {SECRET}  # SOLUTION\n"));
        }
    }
    let lesson = Lesson::new(notebook(&cells));
    drop(student::hidden_names(&lesson));
    if let Ok(copy) = student::export(&lesson) {
        assert!(!copy.text.contains(SECRET), "an answer is left: {}", copy.text);
        Notebook::read(copy.text.as_bytes()).expect("the copy reads");
    }
});
