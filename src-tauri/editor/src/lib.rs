//! What the window works on. The page sends an [`Action`] and gets an [`Update`] with only what changed.

mod actions;
mod artifacts;
mod building;
mod course;
mod difference;
mod drafts;
mod elements;
mod forms;
mod guard;
mod images;
mod lessons;
mod links;
mod moves;
mod outside;
mod plan;
mod preferences;
mod problems;
mod reading;
mod recovery;
mod runner;
mod running;
mod scaffolds;
mod search;
mod upkeep;
mod view;
mod watch;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use arcwright_lesson::Lesson;
use arcwright_notebook::{Cell, CellKey, CellKind, Notebook};
use arcwright_workspace::course::Course;
use arcwright_workspace::export::Handout;
use arcwright_workspace::{Document, Error, Result, files};

pub use actions::Action;
pub use artifacts::{ExportKind, ExportOutcome, ToolkitScope, ToolkitView};
pub use building::BuildPreview;
pub use course::{ArcModules, CourseView, ReorderPreview};
pub use difference::Difference;
pub(crate) use lessons::Unsaved;
pub use links::Followed;
pub use moves::{Dragged, DropPreview, DropTarget};
pub use outside::{Comparison, Keep};
pub use problems::{FixChoice, Problem, Problems};
pub use reading::{Preview, Scripts};
pub use recovery::{Recoverable, Recovered};
pub use running::{Completions, KernelOption, RunRequest, RunStatus, SetupPlan};
pub use scaffolds::{ScaffoldPreview, ScaffoldView};
pub use search::{Matches, Query};
pub use upkeep::{HandoutView, Upkeep};
pub use view::{Failure, Focus, Notice, Piece, Rendered, Update};

use crate::preferences::Preferences;

pub type Wake = Arc<dyn Fn() + Send + Sync>;

/// Slow work asks this as it goes, and gives up once it is true.
pub type IsStopped = Box<dyn Fn() -> bool + Send + Sync>;

pub struct Editor {
    document: Option<Document>,
    parked: Vec<lessons::Parked>,
    plan: Option<plan::OpenPlan>,
    guard: Option<guard::Guard>,
    /// The folder that the author opened, if it was not a single lesson.
    course_root: Option<PathBuf>,
    preferences: Preferences,
    /// Cells that were cut or copied. They outlive their lesson, so that they can be pasted into the next.
    clipboard: Vec<Cell>,
    last_keystroke: Option<(CellKey, Instant)>,
    /// The lesson as it was before the author began to type in a cell, to tell afterwards what was renamed.
    before_typing: Option<Arc<Lesson>>,
    /// The version has been raised since this lesson was opened.
    is_bumped: bool,
    /// An export that waits for the author to allow it.
    held_export: Option<Handout>,
    /// From the log that the author chose. It serves every lesson that is opened after it.
    misconceptions: Vec<arcwright_scaffold::Misconception>,
    runner: runner::Runner,
    kernel_label: Option<String>,
    /// Tells the page to call [`Self::poll`].
    wake: Wake,
    shown: view::Shown,
}

impl Editor {
    /// `config_folder` holds the preferences.
    pub fn new(config_folder: &Path, wake: Wake) -> Self {
        Self {
            document: None,
            parked: Vec::new(),
            plan: None,
            guard: None,
            course_root: None,
            preferences: Preferences::load(config_folder),
            clipboard: Vec::new(),
            last_keystroke: None,
            before_typing: None,
            is_bumped: false,
            held_export: None,
            misconceptions: Vec::new(),
            runner: runner::Runner::new(wake.clone()),
            kernel_label: None,
            wake,
            shown: view::Shown::default(),
        }
    }

    pub fn document(&self) -> Result<&Document> {
        self.document.as_ref().ok_or_else(|| Error::refused("no lesson is open"))
    }

    fn document_mut(&mut self) -> Result<&mut Document> {
        self.document.as_mut().ok_or_else(|| Error::refused("no lesson is open"))
    }

    fn index(&self, key: CellKey) -> Result<usize> {
        self.document()?
            .lesson()
            .notebook()
            .index_of(key)
            .ok_or_else(|| Error::refused("that cell is no longer in the lesson"))
    }

    pub fn has_unsaved_edits(&self) -> bool {
        self.document.iter().chain(self.others_unsaved()).any(|document| document.history().is_modified())
    }

    pub fn has_unsaved_plan(&self) -> bool {
        self.plan.as_ref().is_some_and(|plan| plan.is_unsaved)
    }

    /// Where a file dialog should start.
    pub fn folder(&self) -> Option<PathBuf> {
        let path = self.document.as_ref().and_then(Document::path).or(self
            .preferences
            .recent
            .first()
            .map(PathBuf::as_path))?;
        Some(if path.is_dir() { path } else { files::folder_of(path) }.into())
    }

    /// Opens a notebook, or the first lesson of a course's folder. If that fails, what is open stays open.
    pub fn open(&mut self, path: &Path) -> Result<Update> {
        let path = files::absolute(path);
        let course = path.is_dir().then(|| Course::scan(&path)).transpose()?;
        let first = course.as_ref().and_then(|course| course.modules().next());
        let document = Document::open(first.map_or(&path, |module| &module.main))?;
        self.preferences.remember(&path);
        let shows_course = course.is_some();
        Ok(Update { shows_course, ..self.replace_document(Some(document), course.map(|course| course.root)) })
    }

    pub fn new_lesson(&mut self) -> Update {
        let mut notebook = Notebook::default();
        let mut ids = notebook.ids();
        notebook.cells = vec![ids.new_cell(CellKind::Markdown, "# Untitled lesson"), ids.new_cell(CellKind::Code, "")];
        self.replace_document(Some(Document::untitled(notebook)), None)
    }

    pub fn close(&mut self) -> Update {
        self.replace_document(None, None)
    }

    fn replace_document(&mut self, document: Option<Document>, course_root: Option<PathBuf>) -> Update {
        (self.document, self.course_root, self.held_export) = (document, course_root, None);
        (self.before_typing, self.is_bumped) = (None, false);
        self.parked.clear();
        self.runner = runner::Runner::new(self.wake.clone());
        self.snapshot()
    }

    pub fn clear_recent(&mut self) -> Update {
        self.preferences.recent.clear();
        self.preferences.store();
        self.update()
    }

    /// With `overwrite`, a change that another program made to the file is given up.
    pub fn save(&mut self, overwrite: bool) -> Result<Update> {
        let aftermath = self.get_ready_to_save()?;
        self.save_keeping_allowance(|document| match document.path().filter(|_| overwrite).map(Path::to_owned) {
            Some(path) => document.save_as(&path),
            None => document.save(),
        })?;
        Ok(self.update_with(aftermath))
    }

    pub fn save_as(&mut self, path: &Path) -> Result<Update> {
        let named = if files::is_notebook(path) { path.into() } else { path.with_added_extension("ipynb") };
        // The dialog asked about the name that was typed, not about this one.
        if named != path && named.exists() {
            return Err(Error::in_file(&named, "a file of this name exists; choose it by its full name to replace it"));
        }
        if self.others_unsaved().any(|it| it.is_at(&named)) {
            return Err(Error::in_file(&named, "that lesson is open, with edits that are not saved"));
        }
        let aftermath = self.get_ready_to_save()?;
        self.save_keeping_allowance(|document| document.save_as(&named))?;
        self.close_superseded();
        self.preferences.remember(&named);
        Ok(self.update_with(aftermath))
    }

    fn get_ready_to_save(&mut self) -> Result<actions::Aftermath> {
        let aftermath = self.finish_typing()?;
        self.refresh_exports()?;
        self.bump_once_a_sitting()?;
        Ok(aftermath)
    }
}

/// The page counts in UTF-16 units, as JavaScript does.
fn byte_offset(text: &str, utf16_offset: usize) -> usize {
    let mut units = 0;
    let is_past = |&(_, c): &(usize, char)| {
        units += c.len_utf16();
        units > utf16_offset
    };
    text.char_indices().find(is_past).map_or(text.len(), |(at, _)| at)
}

fn utf16_length(text: &str) -> usize {
    text.chars().map(char::len_utf16).sum()
}
