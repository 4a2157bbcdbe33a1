//! The Insert menu's elements, File ▸ New from Template, and the example course.

use std::path::Path;

use arcwright_notebook::CellKey;
use arcwright_plan::templates::{self, Element, Inserted, PlaceInArc};
use arcwright_workspace::templates::{NewNotebook, place_in_arc};
use arcwright_workspace::{Error, Result, example, files};

use super::actions::Aftermath;
use super::view::Caution;
use super::{Editor, Focus, Notice, Update};

impl Editor {
    pub(super) fn insert_element(&mut self, element: &Element, after: Option<CellKey>) -> Result<Aftermath> {
        let lesson = self.document()?.lesson();
        let at = after.map(|key| self.index(key)).transpose()?.map_or(lesson.cells().len(), |index| index + 1);
        let Inserted { notebook, cells, remarks } = templates::insert(lesson, element, at).map_err(Error::Refused)?;
        self.document_mut()?.commit("Insert", &notebook);
        let title = format!("Inserted {}", arcwright_workspace::count(cells.len(), "cell"));
        let notice = (!remarks.is_empty()).then(|| Notice { details: remarks, ..Notice::undoable(title) });
        Ok(Aftermath { focus: Some(Focus::on(self.document()?.lesson(), cells)), notice })
    }

    pub(super) fn insert_concept_map(&mut self) -> Result<Aftermath> {
        let document = self.document()?;
        let title = document.lesson().title();
        let place = match document.path() {
            Some(path) => place_in_arc(path, title)?,
            None => PlaceInArc::alone(title.unwrap_or("This lesson")),
        };
        self.insert_element(&place.concept_map(), None)
    }

    /// Opens the author's own copy, which is made if there is none.
    pub fn open_example(&mut self) -> Result<Update> {
        let copy = example::copy_to(&example::usual_folder()?)?;
        let notice = Notice {
            title: copy.title().into(),
            details: vec![format!("It is in “{}”.", copy.folder.display()), copy.advice().into()],
            ..Notice::default()
        };
        Ok(Update { notice: Some(notice), ..self.open(&copy.folder)? })
    }

    /// `chosen` comes from a save dialog, which has asked before naming a file that exists.
    pub fn new_from_template(&mut self, new: &NewNotebook, chosen: &Path) -> Result<Update> {
        let path = if files::is_notebook(chosen) { chosen.into() } else { chosen.with_added_extension("ipynb") };
        let warnings = new.write(&path, path == chosen)?;
        let notice = (!warnings.is_empty()).then(|| Notice {
            cautions: warnings.into_iter().map(Caution::general).collect(),
            can_undo: false,
            ..Notice::undoable(format!("Wrote {}", files::name_of(&path)))
        });
        Ok(Update { notice, ..self.open(&path)? })
    }
}
