//! Splitting and merging cells. An attachment follows the text that refers to it.

use std::ops::Range;

use arcwright_notebook::{Cell, CellKind, Notebook};

use crate::links::percent_encode;
use crate::markdown::Prose;
use crate::text::{self, TextEdit};

/// The first half stays the same cell. The outputs go with the second half, whose last line produced them.
pub fn split(notebook: &mut Notebook, index: usize, offset: usize) {
    let cell = notebook.cells[index].clone();
    let (start, end) = cell.source().split_at(cell.source().floor_char_boundary(offset));
    let mut first = cell.with_source(start.trim_end_matches(['\n', '\r'])).without_outputs();
    let mut second = notebook.ids().copy(&cell.with_source(end.trim_start_matches(['\n', '\r'])));
    // A name is unique within a notebook, and so is an nbgrader id.
    second = second.with(&["metadata", "name"], None).with(&["metadata", "nbgrader"], None);
    let (in_first, in_second) = (references(first.source()), references(second.source()));
    for name in cell.attachment_names() {
        let is_in = |references: &[(String, Range<usize>)]| references.iter().any(|(used, _)| *used == name);
        match (is_in(&in_first), is_in(&in_second)) {
            (true, true) => {}
            (false, true) => first = first.without_attachment(&name),
            (_, false) => second = second.without_attachment(&name),
        }
    }
    notebook.cells.splice(index..=index, [first, second]);
}

/// Joins the cells into the first of them, which gains their tags and attachments.
pub fn merge(notebook: &mut Notebook, indices: &[usize]) {
    let [first, others @ ..] = indices else { return };
    let mut merged = notebook.cells[*first].clone();
    if indices.iter().any(|&index| !notebook.cells[index].attachment_names().is_empty())
        && merged.kind() == CellKind::Code
    {
        merged = merged.with_kind(CellKind::Markdown);
    }
    let mut sources = vec![merged.source().to_owned()];
    let mut tags: Vec<String> = merged.tags().map(String::from).collect();
    for other in others.iter().map(|&index| &notebook.cells[index]) {
        let mut edits = Vec::new();
        for name in other.attachment_names() {
            if merged.attachment(&name) == other.attachment(&name) {
                continue;
            }
            let new_name =
                if merged.attachment(&name).is_some() { free_name(&name, &[&merged, other]) } else { name.clone() };
            merged = merged.with_attachment_from(other, &name, &new_name);
            let uses = references(other.source()).into_iter().filter(|(used, _)| *used == name && new_name != name);
            edits.extend(uses.map(|(_, range)| TextEdit::new(range, attachment_url(&new_name))));
        }
        sources.push(text::apply(other.source(), edits));
        tags.extend(
            other.tags().filter(|tag| !tags.iter().any(|own| own == tag)).map(String::from).collect::<Vec<_>>(),
        );
    }
    let sources: Vec<&str> =
        sources.iter().map(|it| it.trim_end_matches(['\n', '\r'])).filter(|it| !it.is_empty()).collect();
    notebook.cells[*first] = merged.with_source(&sources.join("\n\n")).with_tags(&tags).without_outputs();
    others.iter().rev().for_each(|&index| drop(notebook.cells.remove(index)));
}

/// Attaches an image under a name that is free, and writes the reference to it over `selection`.
pub fn attach_image(cell: &Cell, selection: Range<usize>, name: &str, media_type: &str, base64: &str) -> Cell {
    let name = free_name(name, &[cell]);
    let stem = name.rsplit_once('.').map_or(name.as_str(), |(stem, _)| stem);
    let reference = format!("![{}]({})", text::escape_markdown(stem), attachment_url(&name));
    let source = text::apply(cell.source(), vec![TextEdit::new(selection, reference)]);
    cell.with_attachment(&name, media_type, base64).with_source(&source)
}

fn attachment_url(name: &str) -> String {
    format!("attachment:{}", percent_encode(name))
}

fn references(source: &str) -> Vec<(String, Range<usize>)> {
    Prose::scan(source).links.into_iter().filter_map(|link| Some((link.attachment()?, link.url_range?))).collect()
}

/// `p.png`, or `p-2.png` if one of the cells has that.
fn free_name(name: &str, cells: &[&Cell]) -> String {
    let taken: Vec<String> = cells.iter().flat_map(|cell| cell.attachment_names()).collect();
    let (stem, extension) = name.split_at(name.rfind('.').unwrap_or(name.len()));
    let numbered = (2..).map(|number| format!("{stem}-{number}{extension}"));
    std::iter::once(name.to_owned()).chain(numbered).find(|name| !taken.contains(name)).unwrap_or_default()
}
