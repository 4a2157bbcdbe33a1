//! Build from Outline: the preview, and the build that opens its lesson.

use std::path::{Path, PathBuf};

use arcwright_lesson::Lesson;
use arcwright_plan::builder::digest;
use arcwright_render::Renderer;
use arcwright_workspace::build::{self, Change, Summary};
use arcwright_workspace::{Document, Error, Result, files};
use serde::Serialize;
use ts_rs::TS;

use super::view::Caution;
use super::{Editor, Notice, Update};
use crate::difference::ShownCell;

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

fn paths(source: &Path, target: Option<&Path>) -> (PathBuf, PathBuf) {
    let target = match target {
        Some(target) if files::is_notebook(target) => target.into(),
        Some(target) => target.with_added_extension("ipynb"),
        None => build::target_for(source),
    };
    (files::absolute(source), files::absolute(&target))
}

impl Editor {
    /// The work gives `None` while the source's digest is still the one `seen`.
    pub fn preview_build(
        &self,
        source: &Path,
        target: Option<&Path>,
        seen: Option<String>,
    ) -> impl FnOnce() -> Result<Option<BuildPreview>> + use<> {
        let (source, target) = paths(source, target);
        let edited = self.edited_at(&target).map(Document::draft);
        move || {
            let digest = digest(&files::read_text(&source)?);
            if seen.as_ref() == Some(&digest) {
                return Ok(None);
            }
            let plan = build::read_plan(&source)?;
            let earlier =
                build::earlier(&plan, &source, &target, false)?.map(|it| edited.unwrap_or_else(|| it.draft()));
            let is_rebuild = earlier.is_some();
            let built = build::build(&plan, &source, &target, earlier)?;
            let (summary, lesson) = (Summary::of(&plan, &built, &target), Lesson::new(built.notebook));
            let find_image = |path: &str| files::read_image(&files::folder_of(&target).join(path));
            let renderer = Renderer::new(&lesson, &find_image);
            let cells = built
                .changes
                .iter()
                .enumerate()
                .map(|(index, &change)| PreviewedCell { shown: ShownCell::of(&lesson, &renderer, index), change });
            Ok(Some(BuildPreview { digest, in_words: summary.in_words(), summary, is_rebuild, cells: cells.collect() }))
        }
    }

    /// Builds the notebook, beside the source unless there is a `target`, and opens it. A lesson that was in view
    /// stays open behind it. Building again is one undo step, and is saved unless there were unsaved edits.
    pub fn build_lesson(&mut self, source: &Path, target: Option<&Path>) -> Result<Update> {
        if target.is_none() {
            arcwright_workspace::inside::require(files::folder_of(source), &build::target_for(source))?;
        }
        let (source, target) = paths(source, target);
        self.refuse_untitled_edits()?;
        let plan = build::read_plan(&source)?;
        let mut first = None;
        if build::earlier(&plan, &source, &target, false)?.is_none() {
            if self.edited_at(&target).is_some() {
                return Err(Error::in_file(&target, "that lesson is open, with edits that are not saved"));
            }
            first = Some(build::build_file(&source, Some(&target), false)?);
        }
        let has_file = self.documents().any(|it| it.path().is_some());
        _ = if has_file { self.switch_to(&target)? } else { self.open(&target)? };
        self.finish_typing()?;
        let document = self.document_mut()?;
        let was_saved = !document.history().is_modified();
        if was_saved && document.is_changed_on_disk()? {
            *document = Document::open(&target)?;
        }
        let built = build::build(&plan, &source, &target, Some(document.draft()))?;
        let can_undo = built.notebook.to_bytes() != document.draft().to_bytes();
        if can_undo {
            document.commit("Build", &built.notebook);
            if was_saved {
                document.save()?;
            }
        }
        let summary = first.unwrap_or_else(|| Summary::of(&plan, &built, &target));
        let notice = Notice {
            title: format!("Built from {}", files::name_of(&source)),
            details: vec![summary.in_words()],
            cautions: summary.warnings.into_iter().map(Caution::general).collect(),
            can_undo,
        };
        Ok(Update { notice: Some(notice), ..self.snapshot() })
    }
}
