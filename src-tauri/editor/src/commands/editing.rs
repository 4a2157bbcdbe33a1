//! Showing and changing the cells of the lesson in view.

use std::path::PathBuf;

use arcwright_check::IGNORE_TAG;
use arcwright_lesson::Profile;
use arcwright_lesson::metadata::Bump;
use arcwright_notebook::{Cell, CellKey, CellKind, Revision};
use arcwright_plan::templates::{Element, PlaceInArc};
use arcwright_render::Renderer;
use arcwright_scaffold::Spec;
use arcwright_workspace::details::Details;
use arcwright_workspace::outline::Side;
use arcwright_workspace::templates::place_in_arc;
use arcwright_workspace::{Result, files};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::problems::{self, FixChoice};
use super::running::{self, RunRequest};
use super::scaffolds;
use crate::jobs::{Edit, Job, Progress};
use crate::open_lesson::{DropPreview, Matches, Span};
use crate::shell::WantedPath;
use crate::snapshot::Snapshot;
use crate::spanning_undo::Direction;
use crate::update::Feedback;
use crate::{Backend, Dragged, DropTarget, Editor, Followed, Query, Update};

/// Each is one undo step. Offsets count UTF-16 units. Where `beside` is `None`, cells go at the end.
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

#[derive(Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum ImageSource {
    Clipboard,
    Dialog,
    File(PathBuf),
}

pub fn act(backend: &Backend, action: Action) -> Result<Update> {
    let mut editor = backend.editor();
    let progress = perform(&mut editor, action)?;
    Ok(editor.answer(progress))
}

fn perform(editor: &mut Editor, action: Action) -> Result<Progress> {
    let lesson = editor.lessons.in_view_mut()?;
    let id = lesson.id();
    let state_before = lesson.document().history().state();
    let goes_on_typing = matches!(action, Action::Type { .. } | Action::Undo | Action::Redo);
    let after_typing = if goes_on_typing { Feedback::default() } else { lesson.finish_typing() };
    let feedback = match action {
        Action::Type { cell, source, seen } => return type_in(editor, cell, &source, seen),
        Action::FinishTyping => after_typing,
        Action::Undo => return travel(editor, Direction::Undo),
        Action::Redo => return travel(editor, Direction::Redo),

        Action::Insert { kind, side, beside } => lesson.insert_empty(kind, side, beside)?,
        Action::Delete { cells } => lesson.delete(&cells),
        Action::Duplicate { cells } => lesson.duplicate(&cells)?,
        Action::Split { cell, offset } => lesson.split(cell, offset)?,
        Action::Merge { cells } => lesson.merge(&cells)?,
        Action::ChangeKind { cells, kind } => lesson.change_kind(&cells, kind),
        Action::SetTags { cell, tags } => lesson.set_tags(cell, &tags),
        Action::AddTag { cell, tag } => lesson.change_each("Tag", &[cell], |cell| cell.with_tag(&tag)),
        Action::FoldCode { cells, fold } => lesson.fold_code(&cells, fold),
        Action::ClearOutputs { cells } => lesson.change_each("Clear Outputs", &cells, Cell::without_outputs),
        Action::Copy { cells } => {
            editor.clipboard = lesson.cells(&cells);
            Feedback::default()
        }
        Action::Cut { cells } => {
            editor.clipboard = lesson.cells(&cells);
            lesson.cut(&cells)
        }
        Action::Paste { side, beside } => lesson.paste(&editor.clipboard, side, beside)?,
        Action::Move { what, to } => lesson.drop_at(&what, &to)?,
        Action::Nudge { what, side } => lesson.nudge(&what, side)?,
        Action::Replace { query, with, only } => lesson.replace(&query, &with, only)?,

        Action::InsertPart { after, title } => lesson.insert_part(after, &title)?,
        Action::InsertTransition { cell } => lesson.insert_transition(cell)?,
        Action::InsertContents { after } => {
            let profile = problems::profile(&editor.snapshot()?)?;
            editor.lessons.get_mut(id)?.insert_contents(after, profile)?
        }
        Action::InsertElement { element, after } => lesson.insert_element(&element, after)?,
        Action::InsertConceptMap => {
            return Ok(Progress::Continues(Job::edit("Reading the arc…", editor.snapshot()?, with_concept_map)));
        }

        Action::BumpVersion { bump } => lesson.bump(bump)?,
        Action::SetDetails { details } => {
            lesson.set_details(&details)?;
            Feedback::default()
        }
        Action::SetProfile { profile } => {
            lesson.set_setting("Profile", &["profile"], profile.map(|profile| profile.name().into()))?;
            Feedback::default()
        }
        Action::Ignore { rule, cell: Some(cell) } => {
            lesson.change_each("Ignore", &[cell], |cell| cell.with_tag(&format!("{IGNORE_TAG}{rule}")))
        }
        Action::Ignore { rule, cell: None } => {
            lesson.set_setting("Ignore", &["ignore", &rule], Some(true.into()))?;
            Feedback::default()
        }
        Action::StopIgnoring => {
            lesson.set_setting("Stop Ignoring", &["ignore"], None)?;
            Feedback::default()
        }
        Action::Fix { choice } => return Ok(Progress::Continues(problems::fix(editor.snapshot()?, choice))),

        Action::Scaffold { spec } => return scaffolds::apply(editor, spec),
        Action::Callout { cell } => return scaffolds::add_callout_for_error(editor, cell),
        Action::UnmarkOptional { cell } => scaffolds::unmark_optional(lesson, cell)?,
        Action::Run { request } => {
            running::run(editor, request)?;
            after_typing
        }
    };
    if editor.lessons.get(id)?.document().history().state() != state_before {
        editor.spanning_history.forget_undone();
    }
    Ok(Progress::Done(id, feedback))
}

/// A keystroke may have been on its way while a job brought another lesson into view, so its cell decides.
fn type_in(editor: &mut Editor, cell: CellKey, source: &str, seen: Revision) -> Result<Progress> {
    let in_view = editor.in_view()?;
    let owner = [in_view].into_iter().chain(editor.lessons.iter()).find(|lesson| lesson.index(cell).is_ok());
    let id = owner.unwrap_or(in_view).id();
    editor.lessons.get_mut(id)?.type_in(cell, source, seen)?;
    editor.jobs.note_typing();
    editor.spanning_history.forget_undone();
    Ok(Progress::Done(id, Feedback::default()))
}

fn travel(editor: &mut Editor, direction: Direction) -> Result<Progress> {
    editor.jobs.refuse_while_moving_files()?;
    let lesson = editor.lessons.in_view_mut()?;
    lesson.pause_typing();
    match editor.spanning_history.travel(direction, lesson) {
        Some(job) => Ok(Progress::Continues(job)),
        None => Ok(Progress::Done(lesson.id(), lesson.travel(direction))),
    }
}

fn with_concept_map(snapshot: &Snapshot) -> Result<Edit> {
    let lesson = &snapshot.lesson;
    let place = match snapshot.file() {
        Some(path) => place_in_arc(path, lesson.title())?,
        None => PlaceInArc::alone(lesson.title().unwrap_or("This lesson")),
    };
    Edit::inserting(lesson, &place.concept_map(), lesson.cells().len())
}

/// The HTML of the cells that the page shows. One that is gone by now is left out.
pub fn render(backend: &Backend, wanted: Vec<(CellKey, Piece)>) -> Result<Vec<Rendered>> {
    let snapshot = backend.snapshot()?;
    let lesson = &snapshot.lesson;
    let find_image = |path: &str| files::read_image(&files::folder_of(snapshot.file()?).join(path));
    let renderer = Renderer::new(lesson, &find_image);
    let mut all = Vec::new();
    for (key, piece) in wanted {
        let Some(index) = lesson.notebook().index_of(key) else { continue };
        let cell = &lesson.cells()[index];
        all.push(match piece {
            Piece::Source => {
                let html = renderer.source(index);
                Rendered { key, piece, revision: cell.revision(), html, text: cell.source().into() }
            }
            Piece::Outputs => {
                let html = renderer.outputs(index);
                Rendered { key, piece, revision: cell.outputs_revision(), html, text: String::new() }
            }
        });
    }
    Ok(all)
}

pub fn preview_drop(backend: &Backend, what: Dragged, to: DropTarget) -> Result<DropPreview> {
    backend.editor().in_view()?.preview_drop(&what, &to)
}

pub fn find(backend: &Backend, query: Query) -> Result<Matches> {
    backend.editor().in_view()?.find(&query)
}

pub fn details(backend: &Backend) -> Result<Details> {
    Ok(Details::of(backend.editor().in_view()?.notebook()))
}

pub fn follow_link(backend: &Backend, url: String, text: String) -> Result<Followed> {
    let followed = backend.editor().in_view()?.follow_link(&url, &text)?;
    if let Followed::Web(url) = &followed {
        backend.shell.open_in_browser(url)?;
    }
    Ok(followed)
}

/// Gives `None` if there is no image to attach.
pub fn attach_image(
    backend: &Backend,
    source: ImageSource,
    cell: Option<CellKey>,
    selection: Option<(usize, usize)>,
) -> Result<Option<Update>> {
    let Some((name, bytes)) = read_image(backend, source)? else { return Ok(None) };
    let mut editor = backend.editor();
    let lesson = editor.lessons.in_view_mut()?;
    let progress = Progress::Done(lesson.id(), lesson.attach_image(cell, selection, &name, bytes)?);
    Ok(Some(editor.answer(progress)))
}

/// Gives its name and its bytes.
fn read_image(backend: &Backend, source: ImageSource) -> Result<Option<(String, Vec<u8>)>> {
    let images = WantedPath::ExistingFile { kind: "Images", extensions: &["png", "jpg", "jpeg", "gif", "webp", "svg"] };
    let path = match source {
        ImageSource::Clipboard => return Ok(backend.shell.clipboard_image().map(|bytes| ("image.png".into(), bytes))),
        ImageSource::Dialog => backend.choose_path("Insert Image", images),
        ImageSource::File(path) => Some(path),
    };
    let Some(path) = path else { return Ok(None) };
    Ok(Some((files::name_of(&path), files::read(&path)?)))
}
