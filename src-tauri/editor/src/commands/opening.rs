//! Opening, making and closing lessons. The page has asked about the unsaved edits of those that are closed.

use std::path::{Path, PathBuf};

use arcwright_notebook::{CellKind, Notebook};
use arcwright_workspace::templates::NewNotebook;
use arcwright_workspace::{Document, Result, course, example, files};

use super::as_notebook;
use crate::shell::WantedPath;
use crate::update::{Caution, Notice};
use crate::{Backend, Editor, OpenLesson, Update};

const CHOOSE_COURSE: &str = "Choose a Folder of Lessons";

/// Opens a notebook, or the first lesson of a course's folder. If that fails, what is open stays open.
pub fn open(backend: &Backend, path: PathBuf) -> Result<Update> {
    open_path(&mut backend.editor(), &path)
}

pub(super) fn open_path(editor: &mut Editor, path: &Path) -> Result<Update> {
    editor.jobs.refuse_while_moving_files()?;
    let path = files::absolute(path);
    let shows_course = path.is_dir();
    if shows_course {
        let course = course::read(&path)?;
        // Where every notebook is set aside, one of those is open behind the view that says so.
        let mut notebooks = course.notebooks().chain(course.set_aside.iter().map(|aside| &aside.path));
        let first = notebooks.find(|notebook| notebook.starts_with(&path)).unwrap_or(&path);
        editor.replace_lessons(Document::open(first)?, Some(course.root.clone()));
    } else {
        editor.replace_lessons(Document::open(&path)?, None);
    }
    editor.preferences.remember(&path);
    Ok(Update { shows_course, ..editor.update() })
}

pub fn choose_and_open(backend: &Backend, folder: bool) -> Result<Option<Update>> {
    let chosen = if folder {
        backend.choose_folder(CHOOSE_COURSE)
    } else {
        backend
            .choose_path("Open Lesson", WantedPath::ExistingFile { kind: "Jupyter notebooks", extensions: &["ipynb"] })
    };
    let Some(path) = chosen else { return Ok(None) };
    open(backend, path).map(Some)
}

/// Brings another lesson into view, and keeps the others open. If it cannot be read, nothing changes.
pub fn switch_to(backend: &Backend, path: PathBuf) -> Result<Update> {
    let mut editor = backend.editor();
    bring_into_view(&mut editor, &path)?;
    Ok(editor.update())
}

pub(super) fn bring_into_view(editor: &mut Editor, path: &Path) -> Result<()> {
    let path = files::absolute(path);
    if editor.in_view()?.document().is_at(&path) {
        return Ok(());
    }
    editor.jobs.refuse_while_moving_files()?;
    editor.lessons.may_leave_view()?;
    let id = match editor.lessons.at(&path) {
        Some(open) if !is_behind_its_file(open) => open.id(),
        _ => editor.add_lesson(Document::open(&path)?),
    };
    editor.lessons.show(id);
    Ok(())
}

fn is_behind_its_file(lesson: &OpenLesson) -> bool {
    !lesson.is_modified() && lesson.document().is_changed_on_disk().unwrap_or(true)
}

/// Says whether the author chose one. It is the course of the lesson in view, and of no other.
pub fn choose_course_folder(backend: &Backend) -> Result<bool> {
    let Some(folder) = backend.choose_folder(CHOOSE_COURSE) else { return Ok(false) };
    let root = course::read(&folder)?.root.clone();
    backend.editor().lessons.in_view_mut()?.chosen_course = Some(root);
    Ok(true)
}

pub fn new_lesson(backend: &Backend) -> Result<Update> {
    let mut notebook = Notebook::default();
    let mut ids = notebook.ids();
    notebook.cells = vec![ids.new_cell(CellKind::Markdown, "# Untitled lesson"), ids.new_cell(CellKind::Code, "")];
    let mut editor = backend.editor();
    editor.replace_lessons(Document::untitled(notebook), None);
    Ok(editor.update())
}

pub fn new_from_template(backend: &Backend, notebook: NewNotebook) -> Result<Option<Update>> {
    let suggested = PathBuf::from(notebook.file_name());
    let Some(chosen) = backend.choose_target("Save the New Notebook", &suggested) else { return Ok(None) };
    let path = as_notebook(&chosen);
    // The dialog has asked before naming a file that exists, but only about the name that was typed.
    let warnings = notebook.write(&path, path == chosen)?;
    let mut update = open_path(&mut backend.editor(), &path)?;
    if !warnings.is_empty() {
        update.notice =
            Some(Notice::new(format!("Wrote {}", files::name_of(&path))).with_cautions(Caution::each(&warnings, &[])));
    }
    Ok(Some(update))
}

/// Opens the author's own copy, which is made if there is none.
pub fn open_example(backend: &Backend) -> Result<Update> {
    let copy = example::copy_to(&example::usual_folder()?)?;
    let place = format!("It is in “{}”.", copy.folder.display());
    let notice = Notice::new(copy.title()).with_detail(place).with_detail(copy.advice());
    Ok(Update { notice: Some(notice), ..open(backend, copy.folder)? })
}

pub fn close_lesson(backend: &Backend) -> Result<Update> {
    let mut editor = backend.editor();
    editor.close_lessons();
    Ok(editor.update())
}

pub fn clear_recent(backend: &Backend) -> Result<Update> {
    let mut editor = backend.editor();
    editor.preferences.recent.clear();
    editor.preferences.store();
    Ok(editor.update())
}
