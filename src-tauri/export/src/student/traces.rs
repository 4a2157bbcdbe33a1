//! Clears the places besides the source where an answer can linger: outputs, metadata and attachments.

use arcwright_lesson::links::percent_encode;
use arcwright_lesson::roles::{Conventions, Meaning};
use arcwright_notebook::{Cell, CellKind, Notebook};

/// What a run, a merge or a grader leaves in the metadata of a notebook or a cell.
const LEFT_BEHIND: [&str; 9] = [
    "widgets",
    "execution",
    "executionInfo",
    "ExecuteTime",
    "outputId",
    "papermill",
    "nbdime-conflicts",
    "otter",
    "user_expressions",
];
/// All that a cell keeps of its metadata once something is cut from it. Other keys may hold a copy of the source, or
/// fold the stub away as they did the solution.
const HARMLESS: [&str; 6] = ["tags", "id", "nbgrader", "deletable", "editable", "slideshow"];
/// A tag with one of these meanings would hide the stub as it did the solution.
const HIDING: [Meaning; 3] = [Meaning::Solution, Meaning::FoldedInput, Meaning::FoldedCell];
const OF_NBGRADER: [&str; 8] =
    ["grade", "grade_id", "locked", "points", "schema_version", "solution", "task", "cell_type"];

pub(super) fn clear_notebook(notebook: &mut Notebook) {
    for key in LEFT_BEHIND {
        if notebook.metadata().get(key).is_some() {
            notebook.set(&["metadata", key], None);
        }
    }
}

/// The cell with `source` as its text, and no trace of any other.
pub(super) fn cell_without(conventions: &Conventions, master: &Cell, source: &str) -> Cell {
    let is_cut = source != master.source();
    let mut cell = master.with_source(source).without_outputs();
    if cell.kind() != CellKind::Code {
        cell = cell.with(&["outputs"], None);
    }
    for key in master.metadata().as_object().into_iter().flat_map(|all| all.keys()).map(String::as_str) {
        // Colab describes a cell's outputs and widgets under its own name.
        if LEFT_BEHIND.contains(&key) || key == "colab" || (is_cut && !HARMLESS.contains(&key)) {
            cell = cell.with(&["metadata", key], None);
        }
    }
    if is_cut {
        // Among the others is a checksum, against which a short answer can be guessed.
        for key in master.metadata()["nbgrader"].as_object().into_iter().flat_map(|all| all.keys()) {
            if !OF_NBGRADER.contains(&key.as_str()) {
                cell = cell.with(&["metadata", "nbgrader", key], None);
            }
        }
        let hides = |tag: &&str| HIDING.iter().any(|meaning| conventions.tag_means(tag, *meaning));
        cell = cell.with_tags(&master.tags().filter(|tag| !hides(tag)).map(String::from).collect::<Vec<_>>());
    }
    for name in master.attachment_names() {
        let spellings = [percent_encode(&name), name.replace(' ', "%20"), name.clone()];
        let is_shown = spellings.iter().any(|it| source.contains(&format!("attachment:{it}")));
        if !is_shown && (is_cut || !source.contains("attachment:")) {
            cell = cell.without_attachment(&name);
        }
    }
    cell
}
