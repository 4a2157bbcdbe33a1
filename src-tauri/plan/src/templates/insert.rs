//! Puts an element into a lesson, with its imports and its number.

use std::ops::Range;

use arcwright_lesson::python::{Code, Import, StatementKind};
use arcwright_lesson::restructure::{NewNumbers, renumber};
use arcwright_lesson::roles::Meaning;
use arcwright_lesson::series::label;
use arcwright_lesson::{Lesson, text};
use arcwright_notebook::{CellKind, Notebook};

use super::{Element, NewCell};

#[derive(Debug)]
pub struct Inserted {
    pub notebook: Notebook,
    pub cells: Range<usize>,
    /// What else changed, for the author.
    pub remarks: Vec<String>,
}

/// Inserts before the cell `at`. A concept map goes after the imports instead, or over the map that is there.
/// An exercise is numbered by its place.
pub fn insert(lesson: &Lesson, element: &Element, at: usize) -> Result<Inserted, String> {
    if let Some(fault) = element.fault() {
        return Err(fault);
    }
    if !lesson.language().is_python() && !matches!(element, Element::Companion { .. }) {
        return Err(format!("this element is written in Python, and the lesson is in {}", lesson.language().name()));
    }
    let (mut notebook, mut remarks) = (lesson.notebook().clone(), Vec::new());
    let (mut at, mut new) = (at.min(notebook.cells.len()), element.cells());
    let imports_at = lesson.all_code().next().filter(|(cell, code)| takes_imports(lesson, *cell, code)).map(|it| it.0);
    let first_code = notebook.cells.iter().position(|cell| cell.kind() == CellKind::Code);
    let mut old_map = None;
    match element {
        Element::ConceptMap { .. } => {
            let is_map = |&cell: &usize| {
                lesson.cells()[cell].kind() == CellKind::Code && lesson.role(cell).is_marked(Meaning::ConceptMap)
            };
            old_map = (0..lesson.cells().len()).find(is_map);
            let after_header = usize::from(lesson.prose(0).is_some());
            at = old_map.or(imports_at.map(|cell| cell + 1)).unwrap_or(after_header);
        }
        Element::Exercise { .. } | Element::BuildAToy { .. } => {
            let later;
            (new, later) = numbered(lesson, element, at);
            if !later.is_empty() {
                remarks.push(format!("Renumbered {} after it", text::count(later.len(), "exercise")));
                notebook = renumber(lesson, &NewNumbers::with_last_pieces(lesson, later)).0;
            }
        }
        _ => {}
    }

    let mut ids = notebook.ids();
    if old_map.is_some() {
        notebook.cells[at] = notebook.cells[at].with_source(&new[0].source).without_outputs();
        remarks.push("It takes the place of the map that was there".into());
    } else {
        notebook.cells.splice(at..at, new.iter().map(|cell| cell.make(&mut ids)));
    }

    let earlier = lesson.all_code().filter(|(cell, _)| *cell < at && !lesson.role(*cell).is_skipped());
    let present: Vec<String> =
        earlier.flat_map(|(_, code)| &code.statements).flat_map(|it| &it.imports).map(statement).collect();
    let mut lacking = element.imports();
    lacking.retain(|wanted| !present.iter().any(|it| it == wanted));
    if !lacking.is_empty() {
        let listed = text::count(lacking.len(), "import");
        let cell = match imports_at.filter(|&cell| cell < at) {
            Some(cell) => {
                notebook.cells[cell] = notebook.cells[cell].with_source(&with_imports(lesson, cell, &lacking));
                cell
            }
            None => {
                let cell = first_code.unwrap_or(at).min(at);
                notebook.cells.insert(cell, imports_cell(lacking).make(&mut ids));
                at += 1;
                cell
            }
        };
        remarks.push(format!("Added {listed} in cell {}; run that cell first", cell + 1));
    }
    Ok(Inserted { notebook, cells: at..at + new.len(), remarks })
}

pub(super) fn imports_cell(mut imports: Vec<&str>) -> NewCell {
    imports.sort_by_key(|it| (it.starts_with("from "), *it));
    imports.dedup();
    NewCell::new(CellKind::Code, "cell-imports", imports.join("\n"))
}

fn takes_imports(lesson: &Lesson, index: usize, code: &Code) -> bool {
    let role = lesson.role(index);
    let is_apart = role.is_skipped() || role.fails() || role.is_exported();
    !is_apart && code.statements.iter().any(|it| it.kind == StatementKind::Import)
}

fn statement(import: &Import) -> String {
    let alias = import.alias.as_ref().map(|alias| format!(" as {alias}")).unwrap_or_default();
    match &import.member {
        Some(member) => format!("from {} import {member}{alias}", import.module),
        None => format!("import {}{alias}", import.module),
    }
}

/// They follow the cell's own imports, or go last if the cell may install packages further down.
fn with_imports(lesson: &Lesson, cell: usize, imports: &[&str]) -> String {
    let source = lesson.cells()[cell].source();
    let code = lesson.code(cell).filter(|code| code.text == source && !source.contains("install"));
    let last = code.and_then(|code| code.statements.iter().rfind(|it| it.kind == StatementKind::Import));
    let end = last.map_or(source.trim_end().len(), |it| text::line_at(source, it.range.end).end);
    format!("{}\n{}{}", &source[..end], imports.join("\n"), &source[end..])
}

/// The exercise's cells, and the new last numbers of the exercises after it.
fn numbered(lesson: &Lesson, element: &Element, at: usize) -> (Vec<NewCell>, Vec<(usize, String)>) {
    let number_of = |section: usize| {
        let (last, prefix) = label(lesson, section).filter(|it| it.word == "exercise")?.number.pieces.split_last()?;
        Some((section, prefix, u64::from(last.parse::<u32>().ok()?)))
    };
    let all: Vec<_> = (0..lesson.sections().len()).filter_map(number_of).collect();
    let previous = all.iter().rfind(|(section, ..)| lesson.sections()[*section].cell < at);
    let model = previous.or(all.first());
    let value = model.map_or(1, |(.., value)| value + u64::from(previous.is_some()));
    let series = |section| lesson.numbering().series_of(section);
    let follows = |(section, prefix, _): &&(usize, &[String], u64)| {
        lesson.sections()[*section].cell >= at
            && model.is_some_and(|it| it.1 == *prefix && series(it.0) == series(*section))
    };
    let later = all.iter().filter(follows).map(|(section, _, value)| (*section, (value + 1).to_string())).collect();

    // Names in code are not renumbered, so the new function takes one that no other exercise has.
    let is_free = |nth: &u64| {
        let names = [format!("exercise_{nth}("), format!("toy_{nth}(")];
        !lesson.cells().iter().any(|cell| names.iter().any(|name| cell.source().contains(name)))
    };
    let free = (value..).find(is_free).unwrap_or(value);
    let mut element = element.clone();
    if let Element::Exercise { number, .. } | Element::BuildAToy { number, .. } = &mut element {
        *number = free.to_string();
    }
    let level = "#".repeat(model.map_or(3, |it| lesson.heading_of(it.0).level.into()));
    let prefix: String = model.iter().flat_map(|it| it.1).map(|piece| format!("{piece}.")).collect();
    let mut cells = element.cells();
    cells[0].source =
        cells[0].source.replacen(&format!("### Exercise {free}"), &format!("{level} Exercise {prefix}{value}"), 1);
    (cells, later)
}
