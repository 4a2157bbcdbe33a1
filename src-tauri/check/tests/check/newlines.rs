use arcwright_lesson::Profile;
use arcwright_notebook::testing::{Sketch, code, md, notebook};
use serde_json::json;

use crate::{check, fixed};

fn repaired(cell: Sketch) -> String {
    fixed(Profile::General, &notebook(&[cell])).cells[0].source().into()
}

fn repaired_pieces(cell: Sketch, pieces: &[&str]) -> String {
    let mut notebook = notebook(&[cell]);
    notebook.cells[0] = notebook.cells[0].with(&["source"], Some(&json!(pieces)));
    fixed(Profile::General, &notebook).cells[0].source().into()
}

#[test]
fn escapes_that_the_author_meant_are_left_alone() {
    let meant = [
        code(r#"print("a:\n", 1)"#),
        code(r"# lines end in \n"),
        code(r"!printf a\nb"),
        md(r"$\nabla f \neq 0$ and \nabla"),
        md(r"Lines end in \n or `\r\n`, and C:\new\n1 is a path. Two are \n\n."),
        md("# The \\n character"),
    ];
    for cell in meant {
        assert!(check(Profile::General, &notebook(std::slice::from_ref(&cell))).findings.is_empty(), "{cell:?}");
    }
}

#[test]
fn escapes_that_are_damage_are_repaired() {
    assert_eq!(repaired(code(r"import os\nprint(os.sep)")), "import os\nprint(os.sep)");
    assert_eq!(
        repaired(code(r#"y = 0\nx = 1  # it's one\nprint("a\n")"#)),
        "y = 0\nx = 1  # it's one\nprint(\"a\\n\")"
    );
    assert_eq!(repaired(md(r"# Title\n\nWith $\nu$ and `\n`.\n- item")), "# Title\n\nWith $\\nu$ and `\\n`.\n- item");
}

#[test]
fn a_cell_that_parses_is_reported_but_not_changed() {
    let swallowed = r"# Set up\nimport os";
    assert_eq!(check(Profile::General, &notebook(&[code(swallowed)])).findings.len(), 1);
    assert_eq!(repaired(code(swallowed)), swallowed);
    assert_eq!(repaired_pieces(code(""), &["# Set up", "import os"]), "# Set upimport os");
}

#[test]
fn lines_without_their_ends_are_repaired() {
    assert_eq!(repaired_pieces(code(""), &["import os", "print(os.sep)"]), "import os\nprint(os.sep)");
    assert_eq!(repaired_pieces(md(""), &["# Title", "", "Text"]), "# Title\n\nText");
    assert_eq!(repaired_pieces(md(""), &["One sentence ", "in two pieces"]), "One sentence in two pieces");
}
