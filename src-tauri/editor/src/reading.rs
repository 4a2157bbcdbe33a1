//! View ▸ Preview as Reader, and Export ▸ HTML.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_lesson::Lesson;
use arcwright_render::reader::{self, Assets};
use arcwright_workspace::course::Course;
use arcwright_workspace::export::{self, Edition, Handout, HtmlOptions};
use arcwright_workspace::{Document, Error, Result};
use serde::Serialize;
use ts_rs::TS;

use super::view::Caution;
use super::{Editor, ExportOutcome};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Scripts {
    /// The lesson has no code that a page can run.
    None,
    Blocked,
    Allowed,
}

/// All that the preview shows. Two are equal if nothing was edited between them.
#[derive(Clone)]
pub struct Preview {
    lesson: Arc<Lesson>,
    pub path: PathBuf,
    pub runs_scripts: bool,
}

impl PartialEq for Preview {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.lesson, &other.lesson) && (&self.path, self.runs_scripts) == (&other.path, other.runs_scripts)
    }
}

impl Preview {
    pub fn html(&self, assets: Assets) -> Result<String> {
        Edition::preview(self.lesson.clone(), &self.path, self.runs_scripts, assets)
    }
}

impl Editor {
    pub fn preview(&self) -> Result<Preview> {
        let (lesson, path) = (self.document()?.lesson().clone(), self.lesson_path()?);
        Ok(Preview { lesson, path, runs_scripts: self.scripts()? == Scripts::Allowed })
    }

    pub fn scripts(&self) -> Result<Scripts> {
        let document = self.document()?;
        Ok(match reader::scripts(document.lesson()).next() {
            None => Scripts::None,
            Some(_) if self.is_allowed(document) => Scripts::Allowed,
            Some(_) => Scripts::Blocked,
        })
    }

    /// Only the preferences can allow scripts, and only those that the file had then. No notebook speaks for itself.
    fn is_allowed(&self, document: &Document) -> bool {
        let allowed = document.path().and_then(|path| self.preferences.allowed_scripts.get(path));
        allowed.is_some_and(|digest| digest == document.stored_scripts())
    }

    pub fn allow_scripts(&mut self, is_allowed: bool) -> Result<()> {
        let document = self.document()?;
        let unsaved = || Error::refused("save the lesson first: scripts are allowed file by file");
        let (path, digest) = (document.path().ok_or_else(unsaved)?.to_owned(), document.stored_scripts().to_owned());
        if is_allowed {
            self.preferences.allowed_scripts.insert(path, digest);
        } else {
            self.preferences.allowed_scripts.remove(&path);
        }
        self.preferences.store();
        Ok(())
    }

    /// What the author makes of allowed scripts is allowed too.
    pub(super) fn save_keeping_allowance(&mut self, save: impl FnOnce(&mut Document) -> Result<()>) -> Result<()> {
        let was_allowed = self.is_allowed(self.document()?);
        save(self.document_mut()?)?;
        if was_allowed && !self.is_allowed(self.document()?) { self.allow_scripts(true) } else { Ok(()) }
    }

    /// Where the dialog should offer to put the lesson's page.
    pub fn html_path(&self, options: HtmlOptions) -> Result<PathBuf> {
        Ok(options.beside(&self.lesson_path()?))
    }

    /// The lesson's page at `path`, or without one the site of its course, at its usual place.
    /// Returns the work rather than doing it, so that typing need not wait for a whole course.
    pub fn html(
        &self,
        path: Option<&Path>,
        options: HtmlOptions,
        assets: Assets,
    ) -> Result<Box<dyn FnOnce() -> Result<Handout> + Send>> {
        let Some(path) = path else {
            let (root, unsaved) = (self.course_root()?, self.unsaved());
            return Ok(Box::new(move || {
                let output = options.default_site(&root);
                arcwright_workspace::inside::require(&root, &output)?;
                export::site(&Course::scan(&root)?, None, &output, options, assets, &|path| unsaved.open(path))
            }));
        };
        let is_page = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("html") || it == "htm");
        let path = if is_page { path.into() } else { path.with_added_extension("html") };
        let (lesson, source) = (self.document()?.lesson().clone(), self.lesson_path()?);
        Ok(Box::new(move || Ok(vec![Edition::new(lesson, &source, options)?.alone(path, assets)?].into())))
    }

    pub fn export_html(&mut self, pages: Handout) -> Result<ExportOutcome> {
        // A site has no listing in which the author saw its warnings before.
        let warnings =
            pages.folder().map(|_| pages.warnings.iter().chain(pages.artifacts.iter().flat_map(|it| &it.warnings)));
        let cautions: Vec<Caution> = warnings.into_iter().flatten().cloned().map(Caution::general).collect();
        let mut outcome = self.offer(pages)?;
        if let ExportOutcome::Done(notice) = &mut outcome {
            notice.cautions.extend(cautions);
        }
        Ok(outcome)
    }
}
