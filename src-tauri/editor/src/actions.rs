//! Everything that the author can do to a lesson's cells. Each action is one undo step.

use std::time::{Duration, Instant};

use arcwright_lesson::metadata::Bump;
use arcwright_lesson::restructure::{cells, follow_headings};
use arcwright_lesson::text::count;
use arcwright_lesson::{Profile, scaffolds, settings};
use arcwright_notebook::{Cell, CellKey, CellKind, Notebook, Revision, Transaction};
use arcwright_plan::templates::Element;
use arcwright_scaffold::{Spec, skeleton};
use arcwright_workspace::details::Details;
use arcwright_workspace::outline::Side;
use arcwright_workspace::{Error, Result};
use rustc_hash::FxHashSet;
use serde::Deserialize;
use ts_rs::TS;

use super::search::Span;
use super::{Dragged, DropTarget, Editor, FixChoice, Focus, Notice, Query, RunRequest, Update, byte_offset};

/// A longer pause in typing starts a new undo step.
const PAUSE: Duration = Duration::from_millis(1200);

/// Offsets count UTF-16 units. Where `beside` is `None`, cells go at the end.
#[derive(Debug, Deserialize, TS)]
#[serde(tag = "type", rename_all = "camelCase")]
pub enum Action {
    Type {
        cell: CellKey,
        source: String,
        /// The state of the cell that the page's editor last took its text from.
        seen: Revision,
    },
    Insert {
        kind: CellKind,
        side: Side,
        beside: Option<CellKey>,
    },
    Delete {
        cells: Vec<CellKey>,
    },
    Duplicate {
        cells: Vec<CellKey>,
    },
    Split {
        cell: CellKey,
        offset: usize,
    },
    /// One cell is merged with the next.
    Merge {
        cells: Vec<CellKey>,
    },
    ChangeKind {
        cells: Vec<CellKey>,
        kind: CellKind,
    },
    SetTags {
        cell: CellKey,
        tags: Vec<String>,
    },
    FoldCode {
        cells: Vec<CellKey>,
        fold: bool,
    },
    ClearOutputs {
        cells: Vec<CellKey>,
    },
    Copy {
        cells: Vec<CellKey>,
    },
    Cut {
        cells: Vec<CellKey>,
    },
    Paste {
        side: Side,
        beside: Option<CellKey>,
    },
    Move {
        what: Dragged,
        to: DropTarget,
    },
    /// Past the neighbouring cell, or the neighbouring section.
    Nudge {
        what: Dragged,
        side: Side,
    },
    /// Every match, or `only` one.
    Replace {
        query: Query,
        with: String,
        only: Option<Span>,
    },
    /// The editor was closed. Links to headings that were renamed in it follow.
    FinishTyping,
    InsertPart {
        after: Option<CellKey>,
        title: String,
    },
    /// For the part that the cell is in.
    InsertTransition {
        cell: CellKey,
    },
    InsertContents {
        after: Option<CellKey>,
    },
    InsertElement {
        element: Element,
        after: Option<CellKey>,
    },
    /// Made from the modules of the lesson's arc.
    InsertConceptMap,
    SetDetails {
        details: Details,
    },
    /// `None` goes back to detecting it.
    SetProfile {
        profile: Option<Profile>,
    },
    BumpVersion {
        bump: Bump,
    },
    Fix {
        choice: FixChoice,
    },
    /// In one cell, or with `None` in the whole lesson.
    Ignore {
        rule: String,
        cell: Option<CellKey>,
    },
    StopIgnoring,
    AddTag {
        cell: CellKey,
        tag: String,
    },
    Scaffold {
        spec: Spec,
    },
    /// From the error in the cell's output.
    Callout {
        cell: CellKey,
    },
    UnmarkOptional {
        cell: CellKey,
    },
    Run {
        request: RunRequest,
    },
    Undo,
    Redo,
}

/// What the page should do besides showing the change.
#[derive(Default)]
pub(super) struct Aftermath {
    pub focus: Option<Focus>,
    pub notice: Option<Notice>,
}

impl From<Notice> for Aftermath {
    fn from(notice: Notice) -> Self {
        Self { focus: None, notice: Some(notice) }
    }
}

impl From<Focus> for Aftermath {
    fn from(focus: Focus) -> Self {
        Self { focus: Some(focus), notice: None }
    }
}

impl Editor {
    pub fn act(&mut self, action: Action) -> Result<Update> {
        let last_keystroke = self.last_keystroke.take();
        let renaming = match action {
            Action::Type { .. } | Action::Undo | Action::Redo => Aftermath::default(),
            _ => self.finish_typing()?,
        };
        let aftermath = match action {
            Action::FinishTyping => renaming,
            Action::AddTag { cell, tag } => self.change_each("Tag", &[cell], |cell| cell.with_tag(&tag))?,
            Action::Run { request } => self.run(request).map(|()| renaming)?,
            Action::Scaffold { spec } => match settings::newer_data(self.document()?.lesson().notebook()) {
                Some(newer) => return Err(newer.into()),
                None => self.scaffold(&spec)?,
            },
            Action::Callout { cell } => self.callout_for_error(cell)?,
            Action::UnmarkOptional { cell } => self.unmark_optional(cell)?,
            Action::InsertPart { after, title } => self.insert_part(after, &title)?,
            Action::InsertTransition { cell } => self.insert_transition(cell)?,
            Action::InsertContents { after } => self.insert_contents(after)?,
            Action::InsertElement { element, after } => self.insert_element(&element, after)?,
            Action::InsertConceptMap => self.insert_concept_map()?,
            Action::SetDetails { details } => self.try_change("Lesson Details", |draft| details.write(draft))?,
            Action::SetProfile { profile } => self.set_profile(profile)?,
            Action::BumpVersion { bump } => self.bump(bump)?,
            Action::Fix { choice } => self.fix(&choice)?,
            Action::Ignore { rule, cell } => self.ignore(&rule, cell)?,
            Action::StopIgnoring => {
                self.try_change("Stop Ignoring", |draft| Ok(settings::set(draft, &["ignore"], None)?))?
            }
            Action::Type { cell, source, seen } => {
                let document = self.document_mut()?;
                if !document.lesson().cells().iter().any(|it| it.revision() == seen) {
                    document.take_back_reload();
                }
                self.type_in(cell, &source, last_keystroke)?
            }
            Action::Insert { kind, side, beside } => {
                let cell = self.document()?.lesson().notebook().ids().new_cell(kind, "");
                self.insert("Insert Cell", vec![cell], side, beside)?
            }
            Action::Delete { cells } => self.delete("Delete", &cells)?,
            Action::Duplicate { cells } => {
                let originals = self.cells(&cells)?;
                self.insert_copies("Duplicate", &originals, Side::After, originals.last().map(Cell::key))?
            }
            Action::Split { cell, offset } => self.split(cell, offset)?,
            Action::Merge { cells } => self.merge(&cells)?,
            Action::ChangeKind { cells, kind } => self.change_kind(&cells, kind)?,
            Action::SetTags { cell, tags } => self.change_each("Tags", &[cell], |cell| cell.with_tags(&tidy(&tags)))?,
            Action::FoldCode { cells, fold } => {
                self.change_each(if fold { "Fold Code" } else { "Unfold Code" }, &cells, |cell| cell.with_folded(fold))?
            }
            Action::ClearOutputs { cells } => self.change_each("Clear Outputs", &cells, Cell::without_outputs)?,
            Action::Copy { cells } => {
                self.clipboard = self.cells(&cells)?;
                Aftermath::default()
            }
            Action::Cut { cells } => {
                self.clipboard = self.cells(&cells)?;
                self.delete("Cut", &cells)?
            }
            Action::Paste { side, beside } => self.insert_copies("Paste", &self.clipboard.clone(), side, beside)?,
            Action::Move { what, to } => self.drop_at(&what, &to)?,
            Action::Nudge { what, side } => self.nudge(&what, side)?,
            Action::Replace { query, with, only } => self.replace(&query, &with, only)?,
            Action::Undo => self.travel(crate::Document::undo)?,
            Action::Redo => self.travel(crate::Document::redo)?,
        };
        Ok(self.update_with(aftermath))
    }

    pub(super) fn update_with(&mut self, Aftermath { focus, notice }: Aftermath) -> Update {
        Update { focus, notice, ..self.update() }
    }

    pub(super) fn change(&mut self, label: &str, edit: impl FnOnce(&mut Notebook)) -> Result<()> {
        let infallible = |draft: &mut Notebook| {
            edit(draft);
            Ok(())
        };
        self.try_change(label, infallible).map(drop)
    }

    pub(super) fn try_change(
        &mut self,
        label: &str,
        edit: impl FnOnce(&mut Notebook) -> Result<()>,
    ) -> Result<Aftermath> {
        let document = self.document_mut()?;
        let mut draft = document.draft();
        edit(&mut draft)?;
        document.commit(label, &draft);
        Ok(Aftermath::default())
    }

    pub(super) fn finish_typing(&mut self) -> Result<Aftermath> {
        let Some(before) = self.before_typing.take() else { return Ok(Aftermath::default()) };
        let (notebook, changes) = follow_headings(&before, self.document()?.lesson());
        self.document_mut()?.commit("Follow Rename", &skeleton::follow(&before, notebook));
        let title = format!("Updated {} to the renamed heading", count(changes.links, "link"));
        Ok(Aftermath { focus: None, notice: (changes.links > 0).then(|| Notice::undoable(title)) })
    }

    /// In the order of the lesson.
    pub(super) fn indices(&self, keys: &[CellKey]) -> Result<Vec<usize>> {
        let (keys, cells): (FxHashSet<_>, _) = (keys.iter().collect(), self.document()?.lesson().cells());
        Ok((0..cells.len()).filter(|&index| keys.contains(&cells[index].key())).collect())
    }

    pub(super) fn cells(&self, keys: &[CellKey]) -> Result<Vec<Cell>> {
        let cells = self.document()?.lesson().cells();
        Ok(self.indices(keys)?.into_iter().map(|index| cells[index].clone()).collect())
    }

    pub(super) fn change_each(
        &mut self,
        label: &str,
        keys: &[CellKey],
        change: impl Fn(&Cell) -> Cell,
    ) -> Result<Aftermath> {
        let indices = self.indices(keys)?;
        self.change(label, |draft| {
            indices.into_iter().for_each(|index| draft.cells[index] = change(&draft.cells[index]))
        })?;
        Ok(Aftermath::default())
    }

    fn type_in(&mut self, key: CellKey, source: &str, last_keystroke: Option<(CellKey, Instant)>) -> Result<Aftermath> {
        let (index, lesson) = (self.index(key)?, self.document()?.lesson().clone());
        let has_heading = lesson.prose(index).is_some_and(|prose| !prose.headings.is_empty());
        if has_heading || scaffolds::role(&lesson.cells()[index]).is_some() {
            self.before_typing.get_or_insert(lesson);
        }
        let document = self.document_mut()?;
        let mut draft = document.draft();
        draft.cells[index] = draft.cells[index].with_source(source);
        if last_keystroke.is_some_and(|(cell, time)| cell == key && time.elapsed() < PAUSE) {
            document.commit_more("Typing", &draft);
        } else {
            document.commit("Typing", &draft);
        }
        self.last_keystroke = Some((key, Instant::now()));
        Ok(Aftermath::default())
    }

    pub(super) fn insert(
        &mut self,
        label: &str,
        new: Vec<Cell>,
        side: Side,
        beside: Option<CellKey>,
    ) -> Result<Aftermath> {
        let at = match beside {
            Some(key) => self.index(key)? + usize::from(side == Side::After),
            None => self.document()?.lesson().cells().len(),
        };
        let inserted = at..at + new.len();
        self.change(label, |draft| drop(draft.cells.splice(at..at, new)))?;
        Ok(Focus::on(self.document()?.lesson(), inserted).into())
    }

    fn insert_copies(&mut self, label: &str, cells: &[Cell], side: Side, beside: Option<CellKey>) -> Result<Aftermath> {
        let mut ids = self.document()?.lesson().notebook().ids();
        self.insert(label, cells.iter().map(|cell| ids.copy(cell)).collect(), side, beside)
    }

    fn delete(&mut self, label: &str, keys: &[CellKey]) -> Result<Aftermath> {
        let (indices, keys) = (self.indices(keys)?, keys.iter().collect::<FxHashSet<_>>());
        self.change(label, |draft| draft.cells.retain(|cell| !keys.contains(&cell.key())))?;
        let verb = if label == "Cut" { "Cut" } else { "Deleted" };
        let notice = (indices.len() > 1).then(|| Notice::undoable(format!("{verb} {}", count(indices.len(), "cell"))));
        Ok(Aftermath { notice, ..self.focus_near(indices.first().copied().unwrap_or(0))? })
    }

    fn focus_near(&self, index: usize) -> Result<Aftermath> {
        let lesson = self.document()?.lesson();
        let index = index.min(lesson.cells().len().saturating_sub(1));
        Ok(Focus::on(lesson, index..index + 1).into())
    }

    fn split(&mut self, key: CellKey, offset: usize) -> Result<Aftermath> {
        let index = self.index(key)?;
        self.change("Split Cell", |draft| {
            cells::split(draft, index, byte_offset(draft.cells[index].source(), offset))
        })?;
        Ok(Focus::editing(self.document()?.lesson().cells()[index + 1].key(), 0).into())
    }

    fn merge(&mut self, keys: &[CellKey]) -> Result<Aftermath> {
        let mut indices = self.indices(keys)?;
        if let [only] = indices[..] {
            indices.extend((only + 1 < self.document()?.lesson().cells().len()).then_some(only + 1));
        }
        if indices.len() < 2 {
            return Err(Error::refused("there is no cell below to merge with"));
        }
        self.change("Merge Cells", |draft| cells::merge(draft, &indices))?;
        self.focus_near(indices[0])
    }

    fn change_kind(&mut self, keys: &[CellKey], kind: CellKind) -> Result<Aftermath> {
        let loses_images =
            kind == CellKind::Code && self.cells(keys)?.iter().any(|cell| !cell.attachment_names().is_empty());
        self.change_each("Change Type", keys, |cell| cell.with_kind(kind))?;
        let notice =
            loses_images.then(|| Notice::undoable("A code cell cannot hold images, so they were removed".into()));
        Ok(Aftermath { focus: None, notice })
    }

    /// Undoes or redoes, and shows the author where.
    fn travel(&mut self, step: fn(&mut arcwright_workspace::Document) -> Option<Transaction>) -> Result<Aftermath> {
        let Some(change) = step(self.document_mut()?) else { return Ok(Aftermath::default()) };
        let (removed, inserted) = (change.removed(), change.inserted());
        // What was put back or reordered says more than a link that followed it.
        let displaced = inserted
            .iter()
            .enumerate()
            .position(|(nth, cell)| removed.get(nth).is_none_or(|old| old.key() != cell.key()));
        match removed.is_empty() && inserted.is_empty() {
            true => Ok(Aftermath::default()),
            false => self.focus_near(change.at() + displaced.unwrap_or(0)),
        }
    }
}

/// The format allows no commas in a tag, no empty tag, and none twice.
fn tidy(tags: &[String]) -> Vec<String> {
    let mut seen = FxHashSet::default();
    let all = tags.iter().flat_map(|tag| tag.split(',')).map(str::trim);
    all.filter(|tag| !tag.is_empty() && seen.insert(*tag)).map(String::from).collect()
}
