//! What the page is told. It holds a row for each cell, and asks for the HTML of those that it shows.

use std::path::{Path, PathBuf};

use arcwright_lesson::python::StatementKind;
use arcwright_lesson::{Facts, HeadingId, Lesson, exercise, marks, text};
use arcwright_notebook::{CellKey, CellKind, Revision};
use arcwright_render::Renderer;
use arcwright_workspace::{Document, Error, OnDisk, Result, files};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{Editor, RunStatus};

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Update {
    /// The page is to forget what it holds: this is another lesson, or none.
    pub is_fresh: bool,
    /// A folder was opened.
    pub shows_course: bool,
    /// The paths of the lessons behind the one in view that have unsaved edits.
    pub others_unsaved: Vec<String>,
    pub status: Option<Status>,
    /// Replaces a run of the page's cell keys.
    pub splice: Option<Splice>,
    /// The cells that are new or changed.
    pub rows: Vec<CellRow>,
    /// `None` if they are as they were.
    pub sections: Option<Vec<SectionRow>>,
    pub run: RunStatus,
    pub recent: Vec<Recent>,
    pub focus: Option<Focus>,
    pub notice: Option<Notice>,
    /// What has gone wrong in the background.
    pub warnings: Vec<String>,
    /// What another program has just done to the open plan's file.
    pub plan_on_disk: Option<OnDisk>,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Status {
    pub name: String,
    pub path: Option<String>,
    pub language: String,
    pub is_modified: bool,
    pub is_format_3: bool,
    pub on_disk: Option<OnDisk>,
    /// Why unsaved edits would not survive a crash.
    pub draft_trouble: Option<String>,
    pub undo: Option<String>,
    pub redo: Option<String>,
    pub can_paste: bool,
    pub minutes: usize,
}

#[derive(Debug, Serialize, TS)]
pub struct Splice {
    pub at: usize,
    pub removed: usize,
    pub keys: Vec<CellKey>,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct CellRow {
    pub key: CellKey,
    pub revision: Revision,
    /// `None` if it has no outputs.
    pub outputs: Option<Revision>,
    pub kind: CellKind,
    /// What it is about: its first sentence, or the names that it defines.
    pub label: String,
    pub role: Option<Role>,
    pub tags: Vec<String>,
    pub count: Option<u32>,
    pub folded: bool,
    /// About how many lines it takes, for laying out cells that have not been shown yet.
    pub lines: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Role {
    Definition,
    Exported,
    Exercise,
    Solution,
    Failure,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct SectionRow {
    pub id: HeadingId,
    pub title: String,
    pub depth: usize,
    /// The index of its heading's cell.
    pub cell: usize,
    /// The indices of its first cell, and of the one after its last.
    pub start: usize,
    pub end: usize,
    /// It starts at the top of its cell, so that its row can stand for that cell.
    pub opens_cell: bool,
    pub is_part: bool,
    pub is_optional: bool,
}

#[derive(Debug, Serialize, TS)]
pub struct Recent {
    pub path: String,
    pub name: String,
    pub folder: String,
}

/// The cells to select and bring into view.
#[derive(Debug, Serialize, TS)]
pub struct Focus {
    pub cells: Vec<CellKey>,
    /// Open the first of them for editing, with the cursor here.
    pub cursor: Option<usize>,
}

/// What was done, for a change that reaches further than the author can see.
#[derive(Debug, Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Notice {
    pub title: String,
    pub details: Vec<String>,
    pub cautions: Vec<Caution>,
    pub can_undo: bool,
}

#[derive(Debug, Serialize, TS)]
pub struct Caution {
    pub message: String,
    pub cell: Option<CellKey>,
}

/// An error, as the page gets it.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Failure {
    pub message: String,
    pub is_changed_on_disk: bool,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Piece {
    Source,
    Outputs,
}

#[derive(Debug, Serialize, TS)]
pub struct Rendered {
    pub key: CellKey,
    pub piece: Piece,
    pub revision: Revision,
    pub html: String,
    /// The text behind a source.
    pub text: String,
}

/// What the page was last told.
#[derive(Default)]
pub(super) struct Shown {
    cells: Vec<(CellKey, Revision)>,
    sections: Vec<SectionRow>,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { is_changed_on_disk: matches!(error, Error::ChangedOnDisk(_)), message: error.to_string() }
    }
}

impl Focus {
    pub(super) fn on(lesson: &Lesson, cells: std::ops::Range<usize>) -> Self {
        Self {
            cells: lesson.cells().get(cells).unwrap_or_default().iter().map(|cell| cell.key()).collect(),
            cursor: None,
        }
    }

    pub(super) fn editing(cell: CellKey, cursor: usize) -> Self {
        Self { cells: vec![cell], cursor: Some(cursor) }
    }
}

impl Notice {
    pub(super) fn undoable(title: String) -> Self {
        Self { title, can_undo: true, ..Self::default() }
    }
}

impl Caution {
    pub(super) fn general(message: impl ToString) -> Self {
        Self { message: message.to_string(), cell: None }
    }
}

impl Editor {
    /// Everything, for a page that knows nothing yet.
    pub fn snapshot(&mut self) -> Update {
        self.shown = Shown::default();
        Update { is_fresh: true, ..self.update() }
    }

    pub(super) fn update(&mut self) -> Update {
        self.keep_guard();
        let recent = self.preferences.recent.iter().map(|path| Recent {
            path: path.to_string_lossy().into(),
            name: files::name_of(path),
            folder: files::folder_of(path).to_string_lossy().into(),
        });
        let draft_trouble = self.guard.as_ref().and_then(|it| it.trouble.clone()).filter(|_| self.has_unsaved_edits());
        let status = self.document.as_ref().map(|document| status(document, !self.clipboard.is_empty(), draft_trouble));
        let (splice, rows, sections, focus, notice) = Default::default();
        let mut update = Update {
            is_fresh: false,
            shows_course: false,
            others_unsaved: self.others_unsaved().filter_map(|it| Some(it.path()?.to_string_lossy().into())).collect(),
            status,
            splice,
            rows,
            sections,
            run: self.run_status(),
            recent: recent.collect(),
            focus,
            notice,
            warnings: Vec::new(),
            plan_on_disk: None,
        };
        if let Some(document) = &self.document {
            self.shown.catch_up(document.lesson(), &mut update);
        }
        update
    }

    /// Returns the work rather than doing it, so that typing need not wait for a large output.
    pub fn render(&self, wanted: Vec<(CellKey, Piece)>) -> Result<impl FnOnce() -> Vec<Rendered> + use<>> {
        let lesson = self.document()?.lesson().clone();
        let folder: Option<PathBuf> = self.document()?.path().map(|path| files::folder_of(path).into());
        Ok(move || {
            let find_image = |path: &str| files::read_image(&folder.as_deref()?.join(Path::new(path)));
            let renderer = Renderer::new(&lesson, &find_image);
            let render = |(key, piece)| {
                let index = lesson.notebook().index_of(key)?;
                let cell = &lesson.cells()[index];
                let (revision, html, text) = match piece {
                    Piece::Source => (cell.revision(), renderer.source(index), cell.source().to_owned()),
                    Piece::Outputs => (cell.outputs_revision(), renderer.outputs(index), String::new()),
                };
                Some(Rendered { key, piece, revision, html, text })
            };
            wanted.into_iter().filter_map(render).collect()
        })
    }
}

impl Shown {
    fn catch_up(&mut self, lesson: &Lesson, update: &mut Update) {
        let cells: Vec<_> = lesson.cells().iter().map(|cell| (cell.key(), cell.revision())).collect();
        let at = self.cells.iter().zip(&cells).take_while(|(old, new)| old == new).count();
        let kept =
            self.cells[at..].iter().rev().zip(cells[at..].iter().rev()).take_while(|(old, new)| old == new).count();
        let (old, new) = (&self.cells[at..self.cells.len() - kept], &cells[at..cells.len() - kept]);
        let known: FxHashSet<Revision> = old.iter().map(|(_, revision)| *revision).collect();
        let changed = (at..).zip(new).filter(|(_, (_, revision))| !known.contains(revision));
        update.rows = changed.map(|(index, _)| cell_row(lesson, index)).collect();
        if !old.iter().map(|(key, _)| key).eq(new.iter().map(|(key, _)| key)) {
            update.splice = Some(Splice { at, removed: old.len(), keys: new.iter().map(|(key, _)| *key).collect() });
        }

        let sections: Vec<SectionRow> = (0..lesson.sections().len()).map(|index| section_row(lesson, index)).collect();
        if sections != self.sections {
            update.sections = Some(sections.clone());
            self.sections = sections;
        }
        // Last, so that after a panic above the page is told all of it again.
        self.cells = cells;
    }
}

fn status(document: &Document, can_paste: bool, draft_trouble: Option<String>) -> Status {
    let (lesson, history) = (document.lesson(), document.history());
    Status {
        name: document.name(),
        path: document.path().map(|path| path.to_string_lossy().into()),
        language: lesson.language().name().into(),
        is_modified: history.is_modified(),
        is_format_3: document.is_format_3_on_disk(),
        on_disk: document.on_disk.clone(),
        draft_trouble,
        undo: history.undo_label().map(String::from),
        redo: history.redo_label().map(String::from),
        can_paste,
        minutes: lesson.reading_minutes(0..lesson.cells().len()),
    }
}

fn section_row(lesson: &Lesson, index: usize) -> SectionRow {
    let section = &lesson.sections()[index];
    SectionRow {
        id: section.id,
        title: lesson.heading_of(index).text.clone(),
        depth: section.depth,
        cell: section.cell,
        start: section.cells().start,
        end: section.cells().end,
        opens_cell: section.start.offset == 0,
        is_part: section.part.is_some(),
        is_optional: section.is_optional,
    }
}

fn cell_row(lesson: &Lesson, index: usize) -> CellRow {
    const CHARACTERS_A_LINE: usize = 90;
    let cell = &lesson.cells()[index];
    let lines = cell.source().lines().filter(|line| cell.kind() != CellKind::Markdown || !line.is_empty());
    CellRow {
        key: cell.key(),
        revision: cell.revision(),
        outputs: cell.has_outputs().then(|| cell.outputs_revision()),
        kind: cell.kind(),
        label: text::shorten(&label(lesson, index), 80),
        role: role(lesson, index),
        tags: cell.tags().map(String::from).collect(),
        count: cell.execution_count(),
        folded: cell.is_folded(),
        lines: if cell.is_folded() { 1 } else { lines.map(|line| 1 + line.len() / CHARACTERS_A_LINE).sum() },
    }
}

fn label(lesson: &Lesson, index: usize) -> String {
    let source = lesson.cells()[index].source();
    let first_line =
        || source.lines().map(str::trim).find(|line| line.contains(char::is_alphanumeric)).unwrap_or_default();
    match lesson.facts(index) {
        Facts::Prose(prose) if !prose.opening.trim().is_empty() => {
            prose.opening.split_inclusive(". ").next().unwrap_or_default().into()
        }
        Facts::Prose(prose) => match (prose.headings.first(), prose.links.iter().find(|link| link.is_image)) {
            (Some(heading), _) => heading.text.clone(),
            (None, Some(image)) if image.text.is_empty() => "Image".into(),
            (None, Some(image)) => format!("Image: {}", image.text),
            (None, None) => source.into(),
        },
        Facts::Python(code) => {
            let bound_by = |kind| {
                let mut seen = FxHashSet::default();
                let names = code.statements.iter().filter(|it| it.kind == kind).flat_map(|it| it.binds());
                Some(names.filter(|name| seen.insert(*name)).take(12).collect::<Vec<_>>().join(", "))
                    .filter(|it| !it.is_empty())
            };
            let imports = || Some(format!("import {}", bound_by(StatementKind::Import)?));
            let statement = || code.statements.first().map(|first| code.text[first.range.clone()].to_owned());
            let assigned = || Some(format!("{} = …", bound_by(StatementKind::Assignment)?));
            let names = bound_by(StatementKind::Definition).or_else(assigned).or_else(imports);
            names.or_else(statement).unwrap_or_else(|| first_line().into())
        }
        Facts::Opaque => first_line().into(),
    }
}

fn role(lesson: &Lesson, index: usize) -> Option<Role> {
    let (cell, code) = (&lesson.cells()[index], lesson.code(index));
    Some(match code {
        _ if cell.has_tag(marks::RAISES_TAG) || cell.has_tag(marks::WRONG_TAG) => Role::Failure,
        Some(_) if exercise::is_solution(cell) => Role::Solution,
        Some(code) if exercise::has_blank(code) => Role::Exercise,
        Some(_) if marks::is_exported(cell) => Role::Exported,
        Some(code) if code.definitions().next().is_some() => Role::Definition,
        _ => return None,
    })
}
