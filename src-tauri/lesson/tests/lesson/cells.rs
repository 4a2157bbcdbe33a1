use arcwright_lesson::restructure::cells::{merge, split};
use arcwright_notebook::testing::{code, md, notebook, sketch};
use serde_json::json;

#[test]
fn splitting_repeats_neither_id() {
    let mut notebook = notebook(&[code("a\nb")]);
    notebook.cells[0] = notebook.cells[0].with(&["metadata", "id"], Some(&json!("colab")));
    split(&mut notebook, 0, 2);
    assert_eq!(sketch(&notebook), [code("a"), code("b")]);
    assert_ne!(notebook.cells[0].id(), notebook.cells[1].id());
    assert_eq!(notebook.cells[0].colab_id(), Some("colab"));
    assert!(notebook.cells[1].colab_id().is_some_and(|id| id != "colab"));
}

#[test]
fn an_attachment_follows_its_reference_through_a_split() {
    let mut notebook = notebook(&[md("text\n![](attachment:p.png)")]);
    notebook.cells[0] = notebook.cells[0].with_attachment("p.png", "image/png", "AAAA");
    split(&mut notebook, 0, 5);
    assert!(notebook.cells[0].attachment_names().is_empty());
    assert_eq!(notebook.cells[1].attachment_names(), ["p.png"]);
}

#[test]
fn merging_renames_an_attachment_that_clashes() {
    let mut notebook = notebook(&[md("![](attachment:p.png)"), md("![](attachment:p.png)").tagged("b")]);
    notebook.cells[0] = notebook.cells[0].with_attachment("p.png", "image/png", "AAAA");
    notebook.cells[1] = notebook.cells[1].with_attachment("p.png", "image/png", "BBBB");
    merge(&mut notebook, &[0, 1]);
    assert_eq!(sketch(&notebook), [md("![](attachment:p.png)\n\n![](attachment:p-2.png)").tagged("b")]);
    let image = |name| notebook.cells[0].attachment(name).unwrap().text("image/png").unwrap();
    assert_eq!([image("p.png"), image("p-2.png")], ["AAAA", "BBBB"]);
}
