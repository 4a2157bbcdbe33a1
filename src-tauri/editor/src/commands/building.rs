//! Build from Outline: the preview, and the build that opens its lesson.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_lesson::Lesson;
use arcwright_notebook::Notebook;
use arcwright_plan::builder::digest;
use arcwright_render::Renderer;
use arcwright_workspace::build::{self, Change, Summary};
use arcwright_workspace::{Document, Error, Result, containment, files, planning};
use serde::Serialize;
use ts_rs::TS;

use super::as_notebook;
use crate::difference::ShownCell;
use crate::jobs::{Job, Progress};
use crate::shell::WantedPath;
use crate::update::{Caution, Notice};
use crate::{Backend, Editor, LessonId, Update};

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct BuildPreview {
    /// Of the source's text. Hand it back to hear only of changes.
    pub digest: String,
    pub summary: Summary,
    pub in_words: String,
    pub is_rebuild: bool,
    pub cells: Vec<PreviewedCell>,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct PreviewedCell {
    pub shown: ShownCell,
    pub change: Change,
}

pub fn choose_build_source(backend: &Backend) -> Result<Option<PathBuf>> {
    let extensions = &["md", "markdown", "txt", "yaml", "yml"];
    Ok(backend.choose_path("Open Outline", WantedPath::ExistingFile { kind: "Outlines, specs and drafts", extensions }))
}

pub fn choose_build_target(backend: &Backend, suggested: PathBuf) -> Result<Option<PathBuf>> {
    Ok(backend.choose_target("Build Lesson As", &suggested))
}

/// Gives `None` while the source's digest is still the one `seen`.
pub fn preview_build(
    backend: &Backend,
    source: PathBuf,
    target: Option<PathBuf>,
    seen: Option<String>,
) -> Result<Option<BuildPreview>> {
    let Build { source, target, open } = Build::new(&backend.editor(), &source, target.as_deref());
    let digest = digest(&files::read_text(&source)?);
    if seen.as_ref() == Some(&digest) {
        return Ok(None);
    }
    let plan = build::read_plan(&source)?;
    let earlier = match (build::earlier(&plan, &source, &target, false)?, open) {
        (Some(_), Some(open)) if open.is_modified => Some(open.lesson.notebook().clone()),
        (Some(file), _) => Some(file.notebook().clone()),
        (None, _) => None,
    };
    let is_rebuild = earlier.is_some();
    let built = build::build(&plan, &source, &target, earlier)?;
    let summary = Summary::of(&plan, &built, &target);
    let lesson = Lesson::new(built.notebook);
    let find_image = |path: &str| files::read_image(&files::folder_of(&target).join(path));
    let renderer = Renderer::new(&lesson, &find_image);
    let mut cells = Vec::new();
    for (index, change) in built.changes.into_iter().enumerate() {
        cells.push(PreviewedCell { shown: ShownCell::of(&lesson, &renderer, index), change });
    }
    Ok(Some(BuildPreview { digest, in_words: summary.in_words(), summary, is_rebuild, cells }))
}

/// Builds the notebook, beside the source unless there is a `target`, and opens it. A lesson that was in view stays
/// open behind it. Building again is one undo step, and is saved unless there were unsaved edits.
pub fn build_from_source(backend: &Backend, source: PathBuf, target: Option<PathBuf>) -> Result<Update> {
    if target.is_none() {
        containment::require(files::folder_of(&source), &build::target_for(&source))?;
    }
    let mut editor = backend.editor();
    editor.lessons.may_leave_view()?;
    if let Ok(in_view) = editor.lessons.in_view_mut() {
        in_view.finish_typing();
    }
    let build = Build::new(&editor, &source, target.as_deref());
    let job = Job::new("Building the lesson…", move |backend| build.run(backend), |editor, built| built.open(editor));
    Ok(editor.answer(Progress::Continues(job)))
}

/// For a chapter of the plan at `outline`.
pub fn build_chapter(backend: &Backend, outline: PathBuf, number: String) -> Result<Update> {
    let (spec, lesson) = planning::chapter_files(&outline, &number)?;
    build_from_source(backend, spec, Some(lesson))
}

struct Build {
    source: PathBuf,
    target: PathBuf,
    open: Option<OpenTarget>,
}

/// The target as it stands in the window.
struct OpenTarget {
    id: LessonId,
    lesson: Arc<Lesson>,
    fingerprint: Option<u64>,
    is_modified: bool,
}

struct BuiltLesson {
    content: BuiltContent,
    notice: Notice,
}

enum BuiltContent {
    /// It is saved already.
    File(Document),
    ChangeToOpenLesson(OpenTarget, Notebook),
}

impl Build {
    fn new(editor: &Editor, source: &Path, target: Option<&Path>) -> Self {
        let target = files::absolute(&target.map_or_else(|| build::target_for(source), as_notebook));
        let open = editor.lessons.at(&target).map(|open| OpenTarget {
            id: open.id(),
            lesson: open.content().clone(),
            fingerprint: open.document().fingerprint(),
            is_modified: open.is_modified(),
        });
        Self { source: files::absolute(source), target, open }
    }

    fn run(self, backend: &Backend) -> Result<BuiltLesson> {
        let Self { source, target, open } = self;
        let _turn = backend.turn_to_write();
        let plan = build::read_plan(&source)?;
        let Some(mut file) = build::earlier(&plan, &source, &target, false)? else {
            if open.is_some_and(|open| open.is_modified) {
                return Err(Error::in_file(&target, "that lesson is open, with edits that are not saved"));
            }
            let summary = build::build_file(&source, Some(&target), false)?;
            let file = Document::open(&target)?;
            let notice = notice_of(&source, summary, file.notebook(), false);
            return Ok(BuiltLesson { content: BuiltContent::File(file), notice });
        };

        let open = open.filter(|open| open.is_modified || open.fingerprint == file.fingerprint());
        let earlier = open.as_ref().map_or(file.notebook(), |open| open.lesson.notebook());
        let built = build::build(&plan, &source, &target, Some(earlier.clone()))?;
        let is_changed = built.notebook.to_bytes() != earlier.to_bytes();
        let notice = notice_of(&source, Summary::of(&plan, &built, &target), &built.notebook, is_changed);
        if let Some(open) = open {
            return Ok(BuiltLesson { content: BuiltContent::ChangeToOpenLesson(open, built.notebook), notice });
        }
        if is_changed {
            file.commit("Build", &built.notebook);
            file.save()?;
        }
        Ok(BuiltLesson { content: BuiltContent::File(file), notice })
    }
}

fn notice_of(source: &Path, summary: Summary, built: &Notebook, can_undo: bool) -> Notice {
    let notice = Notice { can_undo, ..Notice::new(format!("Built from {}", files::name_of(source))) };
    notice.with_detail(summary.in_words()).with_cautions(Caution::each(&summary.warnings, &built.cells))
}

impl BuiltLesson {
    fn open(self, editor: &mut Editor) -> Result<Progress> {
        editor.jobs.refuse_while_moving_files()?;
        let id = match self.content {
            BuiltContent::File(document) => open_built_file(editor, document),
            BuiltContent::ChangeToOpenLesson(target, _) if !self.notice.can_undo => editor.lessons.get(target.id)?.id(),
            BuiltContent::ChangeToOpenLesson(target, notebook) => {
                let lesson = editor.lessons.get_mut(target.id)?;
                let was_saved = !lesson.is_modified();
                lesson.commit_made_from(&target.lesson, "Build", &notebook)?;
                if was_saved {
                    lesson.save(&mut editor.preferences)?;
                }
                target.id
            }
        };
        Ok(Progress::Opened(id, self.notice.into()))
    }
}

fn open_built_file(editor: &mut Editor, document: Document) -> LessonId {
    if let Some(path) = document.path() {
        // The author opened and edited it meanwhile. The watch will offer to compare the two.
        if let Some(edited) = editor.lessons.edited_at(path) {
            return edited.id();
        }
        if editor.lessons.iter().all(|lesson| lesson.path().is_none()) {
            editor.preferences.remember(path);
        }
    }
    editor.add_lesson(document)
}
