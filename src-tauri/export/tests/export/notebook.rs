use arcwright_export::notebook::export;
use arcwright_export::stamp::{Provenance, provenance};
use arcwright_lesson::{Lesson, warning};
use arcwright_notebook::Notebook;
use arcwright_notebook::testing::{md, notebook};
use serde_json::json;

#[test]
fn smart_links_become_the_anchors_of_jupyter() {
    let links = "[mode](#) `[mode](#)` [Gone](#) <a href='#'>Bayes</a> [Mode][s]\n\n[s]: #";
    let exported =
        export(&Lesson::new(notebook(&[md(links), md("## 🚀 Part 1: Mode (a|b)"), md("## Bayes' Rule")]))).unwrap();
    let mode = "#🚀-Part-1:-Mode-%28a%7Cb%29";
    assert_eq!(
        Notebook::read(exported.text.as_bytes()).unwrap().cells[0].source(),
        format!("[mode]({mode}) `[mode](#)` [Gone](#) <a href='#Bayes%27-Rule'>Bayes</a> [Mode]({mode})\n\n[s]: #")
    );
    assert_eq!(warning::texts(&exported.warnings), ["cell 1: no heading matches the smart link “Gone”"]);
}

#[test]
fn the_copy_is_repaired_or_refused() {
    let mut broken = notebook(&[md("a"), md("b")]);
    broken.cells[0] = broken.cells[0].with(&["id"], None);
    broken.set(&["nbformat_minor"], Some(&json!(2)));
    let copy = Notebook::read(export(&Lesson::new(broken.clone())).unwrap().text.as_bytes()).unwrap();
    assert!(!copy.needs_ids() && copy.cells[1].id().is_none());

    broken.set(&["metadata", "kernelspec"], Some(&json!("python")));
    assert!(export(&Lesson::new(broken)).unwrap_err().contains("`metadata.kernelspec` must be an object"));
}

#[test]
fn the_stamp_tells_our_copy_from_an_edited_one_and_from_a_lesson() {
    let lesson = Lesson::new(notebook(&[md("word")]));
    let text = export(&lesson).unwrap().text;
    assert_eq!(provenance(text.replace('\n', "\r\n").as_bytes()), Provenance::Generated);
    assert_eq!(provenance(text.replace("word", "other").as_bytes()), Provenance::Edited);
    assert_eq!(provenance(&lesson.notebook().to_bytes()), Provenance::Foreign);
}
