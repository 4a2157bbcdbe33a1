//! The Export menu and the Toolkit pane.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_export::toolkit::Symbol;
use arcwright_lesson::{Lesson, settings};
use arcwright_workspace::course::{Course, Module};
use arcwright_workspace::export::{self, Artifact, Freshness, Handout};
use arcwright_workspace::{Document, Error, Result, files};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::view::Caution;
use super::{Editor, Notice, Unsaved, Update};

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum ToolkitScope {
    Lesson,
    /// The open lesson's arc, in the course's folder.
    Folder,
}

#[derive(Clone, Copy, Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum ExportKind {
    Notebook,
    Toolkit(ToolkitScope),
    ScaffoldReport,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum ExportOutcome {
    Done(Notice),
    /// Nothing was written. The author may answer with [`Editor::confirm_export`].
    Question(String),
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct ToolkitView {
    pub file_name: String,
    /// The name of the course's folder.
    pub folder: Option<String>,
    pub lessons: usize,
    pub symbols: Vec<Symbol>,
    /// What the open lesson is called among the symbols' modules.
    pub open_module: String,
    pub warnings: Vec<String>,
    pub import_line: String,
    /// Of the file in its usual place.
    pub freshness: Freshness,
}

/// The open lesson as it stands, saved or not, alone or within the course at `root`.
struct ToolkitJob {
    path: PathBuf,
    lesson: Arc<Lesson>,
    others: Unsaved,
    root: Option<PathBuf>,
}

impl ToolkitJob {
    fn run(&self) -> Result<(Artifact, Course)> {
        let course = Course::of_paths(std::slice::from_ref(self.root.as_ref().unwrap_or(&self.path)))?;
        let holds_it = |module: &Module| module.main == self.path || module.companions.contains(&self.path);
        let arc = course.arcs.iter().position(|arc| arc.modules.iter().any(holds_it)).unwrap_or(0);
        let open = |path: &Path| if path == self.path { Ok(self.lesson.clone()) } else { self.others.open(path) };
        Ok((export::arc_toolkit(&course, arc, &open)?, course))
    }
}

impl Editor {
    pub(super) fn lesson_path(&self) -> Result<PathBuf> {
        let document = self.document()?;
        Ok(document.path().map_or_else(|| self.folder().unwrap_or_default().join(document.name()), Path::to_owned))
    }

    pub(super) fn course_root(&self) -> Result<PathBuf> {
        match (&self.course_root, self.document()?.path()) {
            (Some(root), _) => Ok(root.clone()),
            (None, Some(path)) => Ok(Course::root_around(path)),
            (None, None) => Err(Error::refused("save the lesson first, or choose a folder")),
        }
    }

    pub fn set_course_root(&mut self, folder: &Path) -> Result<()> {
        self.course_root = Some(Course::scan(folder)?.root);
        Ok(())
    }

    fn toolkit_job(&self, scope: ToolkitScope) -> Result<ToolkitJob> {
        let root = (scope == ToolkitScope::Folder).then(|| self.course_root()).transpose()?;
        Ok(ToolkitJob {
            path: self.lesson_path()?,
            lesson: self.document()?.lesson().clone(),
            others: self.unsaved(),
            root,
        })
    }

    fn toolkit(&self, scope: ToolkitScope) -> Result<Artifact> {
        Ok(self.toolkit_job(scope)?.run()?.0)
    }

    /// Returns the work rather than doing it, so that typing need not wait for a whole course to be read.
    pub fn toolkit_view(&self, scope: ToolkitScope) -> Result<impl FnOnce() -> Result<ToolkitView> + use<>> {
        let (job, folder) = (self.toolkit_job(scope)?, self.course_root().map(|root| files::name_of(&root)).ok());
        Ok(move || {
            let (artifact, course) = job.run()?;
            let file_name = files::name_of(&artifact.path);
            let exported: Vec<&str> =
                artifact.symbols.iter().filter(|it| it.exported).map(|it| it.name.as_str()).collect();
            Ok(ToolkitView {
                import_line: format!("from {} import {}", file_name.trim_end_matches(".py"), exported.join(", ")),
                file_name,
                folder,
                lessons: artifact.sources.len(),
                open_module: course.name_of(&job.path),
                freshness: artifact.freshness()?,
                symbols: artifact.symbols,
                warnings: artifact.warnings,
            })
        })
    }

    /// The file, highlighted.
    pub fn toolkit_preview(&self, scope: ToolkitScope) -> Result<String> {
        Ok(arcwright_render::code(&self.toolkit(scope)?.text, "python"))
    }

    /// The tick is kept in the lesson that defines the symbol. If that is not open, it is saved at once.
    pub fn tick(&mut self, scope: ToolkitScope, name: &str, is_ticked: bool) -> Result<Update> {
        let artifact = self.toolkit(scope)?;
        let symbol = artifact.symbols.iter().find(|symbol| symbol.name == name);
        let symbol = symbol.ok_or_else(|| Error::refused(format!("no lesson defines `{name}` any more")))?;
        let tick = (is_ticked != symbol.exported_by_default).then_some(is_ticked.into());
        let set = |document: &mut Document| -> Result<()> {
            let mut draft = document.draft();
            settings::set(&mut draft, &["exports", name], tick.as_ref())?;
            document.commit(if is_ticked { "Tick" } else { "Untick" }, &draft);
            Ok(())
        };
        let source = &artifact.sources[symbol.module_index];
        let is_in_view = *source == self.lesson_path()?;
        let held = self
            .documents()
            .enumerate()
            .find(|(nth, it)| if is_in_view { *nth == 0 } else { it.path() == Some(source) });
        if let Some((_, document)) = held {
            set(document)?;
            return Ok(self.update());
        }
        let mut other = Document::open(source)?;
        other.refuse_format_3()?;
        set(&mut other)?;
        other.save()?;
        Ok(Update {
            notice: Some(Notice { title: format!("Saved the tick in {}", symbol.module), ..Notice::default() }),
            ..self.update()
        })
    }

    /// Where the dialog should offer to put the export.
    pub fn export_path(&self, kind: ExportKind) -> Result<PathBuf> {
        let path = self.lesson_path()?;
        let beside = |end| Ok(path.with_file_name(format!("{}-{end}", path.file_stem().unwrap_or_default().display())));
        match kind {
            ExportKind::Toolkit(scope) => Ok(self.toolkit(scope)?.path),
            ExportKind::Notebook => beside("export.ipynb"),
            ExportKind::ScaffoldReport => beside("scaffolds.md"),
        }
    }

    pub fn export(&mut self, kind: ExportKind, path: &Path) -> Result<ExportOutcome> {
        let with_extension = |extension| {
            if path.extension().is_some_and(|own| own == extension) {
                path.into()
            } else {
                path.with_added_extension(extension)
            }
        };
        let artifact = match kind {
            ExportKind::Notebook => {
                export::notebook(self.document()?.lesson(), &self.lesson_path()?, with_extension("ipynb"))?
            }
            ExportKind::ScaffoldReport => {
                arcwright_workspace::scaffold::report(&self.subject()?, with_extension("md"))?
            }
            ExportKind::Toolkit(scope) => {
                Artifact { path: with_extension("py"), within: with_extension("py"), ..self.toolkit(scope)? }
            }
        };
        self.offer(vec![artifact].into())
    }

    /// Writes it, or holds it until the author allows it to replace a file.
    pub fn offer(&mut self, export: Handout) -> Result<ExportOutcome> {
        self.held_export = Some(export);
        match self.write_held_export(false) {
            Err(Error::Protected { path, why }) => {
                Ok(ExportOutcome::Question(format!("{} exists, and {why}.", files::name_of(&path))))
            }
            other => other,
        }
    }

    pub fn confirm_export(&mut self) -> Result<ExportOutcome> {
        self.write_held_export(true)
    }

    fn write_held_export(&mut self, force: bool) -> Result<ExportOutcome> {
        let export = self.held_export.as_ref().ok_or_else(|| Error::refused("no export is waiting"))?;
        export.write(force)?;
        // The warnings of a course were in its listing.
        let (path, warnings) = match (export.folder(), export.artifacts.first()) {
            (None, Some(artifact)) => (artifact.path.as_path(), export.all_warnings()),
            (folder, _) => (folder.unwrap_or(Path::new("")), Vec::new()),
        };
        let notice = Notice {
            title: format!("Exported {}", files::name_of(path)),
            details: vec![format!("In {}", files::folder_of(path).display())],
            cautions: warnings.into_iter().map(Caution::general).collect(),
            can_undo: false,
        };
        self.held_export = None;
        Ok(ExportOutcome::Done(notice))
    }
}
