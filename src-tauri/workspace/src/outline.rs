//! A lesson's sections by name, and moving one of them.

use std::path::Path;

use arcwright_lesson::restructure::{Move, MoveError};
use arcwright_lesson::{Lesson, Warning, WarningCode};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{Document, Error, Result, files};

#[derive(Debug, Serialize)]
pub struct Outline {
    pub sections: Vec<OutlineSection>,
}

#[derive(Debug, Serialize)]
pub struct OutlineSection {
    pub title: String,
    /// Its first cell, counting from 1.
    pub cell: usize,
    pub cells: usize,
    pub part: bool,
    pub sections: Vec<OutlineSection>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Side {
    Before,
    After,
}

pub fn outline(path: &Path) -> Result<Outline> {
    let lesson = Lesson::new(files::read_notebook(path)?);
    // Backwards, so that a section's children are complete when it is reached.
    let mut children: Vec<Vec<OutlineSection>> = (0..=lesson.sections().len()).map(|_| Vec::new()).collect();
    let top = lesson.sections().len();
    for (index, section) in lesson.sections().iter().enumerate().rev() {
        let sections = std::mem::take(&mut children[index]).into_iter().rev().collect();
        let (title, cells) = (lesson.heading_of(index).text.clone(), section.cells());
        let own =
            OutlineSection { title, cell: cells.start + 1, cells: cells.len(), part: section.part.is_some(), sections };
        children[section.parent.unwrap_or(top)].push(own);
    }
    Ok(Outline { sections: children.swap_remove(top).into_iter().rev().collect() })
}

/// `name` is `cell:N`, or all or some of a heading's words.
fn find(lesson: &Lesson, name: &str) -> Result<usize, String> {
    let sections = lesson.sections();
    if let Some(number) = name.strip_prefix("cell:") {
        let cell = number.trim().parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let starts_there =
            |section: &arcwright_lesson::Section| cell == Some(section.start.cell) || cell == Some(section.cell);
        return sections.iter().position(starts_there).ok_or_else(|| format!("no section starts in cell {number}"));
    }
    let wanted = arcwright_lesson::links::words(name);
    let tests: [&dyn Fn(&arcwright_lesson::markdown::Heading) -> bool; 5] = [
        &|heading| heading.text == name.trim_start_matches('#').trim(),
        &|heading| heading.keys.words == wanted,
        // "Part 4" or "2.5", which is neither "Completed Part 4" nor "2.5.1".
        &|heading| {
            let number =
                |label: &arcwright_lesson::markdown::Label| format!("{} {}", label.word, label.number.pieces.join(" "));
            heading.label.as_ref().is_some_and(|label| number(label).trim().to_lowercase() == wanted)
        },
        &|heading| heading.label.is_some() && heading.title_words() == wanted,
        &|heading| arcwright_lesson::links::contains_words(&heading.keys.words, &wanted),
    ];
    let matches =
        |test: &&dyn Fn(&_) -> bool| (0..sections.len()).filter(|&it| test(lesson.heading_of(it))).collect::<Vec<_>>();
    let found =
        tests[..if wanted.is_empty() { 1 } else { tests.len() }].iter().map(matches).find(|found| !found.is_empty());
    match found.unwrap_or_default().as_slice() {
        [] => Err(format!("no heading matches “{name}”; `arcwright outline` lists them")),
        [only] => Ok(*only),
        several => {
            let row = |&section: &usize| {
                format!("\n  cell:{}  {}", sections[section].cell + 1, lesson.heading_of(section).text)
            };
            Err(format!(
                "“{name}” fits several headings; name one by its cell:{}",
                several.iter().take(12).map(row).collect::<String>()
            ))
        }
    }
}

#[derive(Debug, Default, Serialize)]
pub struct MoveReport {
    pub title: String,
    /// Where the section now starts, counting from 1.
    pub cell: usize,
    pub cells: usize,
    /// False if the section was there already.
    pub moved: bool,
    pub changes: Vec<String>,
    pub left_alone: Vec<String>,
    #[serde(serialize_with = "arcwright_lesson::warning::as_texts")]
    pub warnings: Vec<Warning>,
}

/// Changes the file in place, unless `output` is given.
pub fn move_section(
    path: &Path,
    name: &str,
    (side, other): (Side, &str),
    output: Option<&Path>,
    force: bool,
) -> Result<MoveReport> {
    let mut document = Document::open(path)?;
    let lesson = document.lesson().clone();
    let find = |name| find(&lesson, name).map_err(|message| Error::in_file(path, message));
    let (section, other) = (find(name)?, &lesson.sections()[find(other)?]);
    let the_move = Move::section(&lesson, section, if side == Side::Before { other.start } else { other.end });
    let cells = lesson.sections()[section].cells();
    let title = lesson.heading_of(section).text.clone();
    let mut report = MoveReport { title, cell: cells.start + 1, cells: cells.len(), ..MoveReport::default() };
    match document.make_move(&the_move) {
        Ok(moved) => {
            let number = |key| moved.notebook.index_of(key).map_or(0, |index| index + 1);
            let left_alone =
                moved.changes.left_alone.iter().map(|note| format!("cell {}: {}", number(note.cell), note.message));
            (report.cell, report.cells, report.moved) = (moved.cells.start + 1, moved.cells.len(), true);
            (report.changes, report.left_alone, report.warnings) =
                (moved.changes.summary(), left_alone.collect(), moved.warnings);
        }
        Err(Error::Move(MoveError::AlreadyThere)) if *other != lesson.sections()[section] => {}
        Err(Error::Move(_)) => return Err(Error::in_file(path, MoveError::IntoItself.to_string())),
        Err(error) => return Err(error),
    }
    if document.is_format_3_on_disk() && (report.moved || output.is_some()) {
        report
            .warnings
            .push(Warning::new(WarningCode::Format3, "the notebook was in format 3, and is written in format 4"));
    }
    match output {
        Some(output) if force || is_version_of(output, &lesson)? => document.save_as(output)?,
        Some(output) => {
            return Err(Error::Protected { path: output.into(), why: "it is not a version of this lesson" });
        }
        None if report.moved => document.save()?,
        None => {}
    }
    Ok(report)
}

/// The file is missing or empty, or is a notebook whose cells are mostly the lesson's, as an earlier result would be.
pub(crate) fn is_version_of(path: &Path, lesson: &Lesson) -> Result<bool> {
    let Some(bytes) = files::read_if_there(path)?.filter(|bytes| !bytes.is_empty()) else { return Ok(true) };
    let words = |cell: &arcwright_notebook::Cell| cell.source().replace(|c: char| !c.is_alphabetic(), "");
    let own: rustc_hash::FxHashSet<String> = lesson.cells().iter().map(words).collect();
    let cells = files::parse_notebook(path, &bytes).map(|other| other.cells).unwrap_or_default();
    Ok(cells.iter().filter(|cell| own.contains(&words(cell))).count() * 2 > cells.len())
}
