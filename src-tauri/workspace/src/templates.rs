//! New notebooks from templates, and where a lesson stands among the modules on disk.

use std::path::Path;

use arcwright_lesson::{Lesson, Warning, WarningCode};
use arcwright_log::OrLog;
use arcwright_plan::templates::PlaceInArc;
pub use arcwright_plan::templates::{CodeLanguage, Template};
use serde::Deserialize;
use ts_rs::TS;

use crate::course::{self, names};
use crate::details::{self, Details};
use crate::{Error, Result, files};

#[derive(Clone, Debug, Deserialize, TS)]
pub struct NewNotebook {
    pub template: Template,
    pub language: CodeLanguage,
    /// If it is empty, the file's name gives it.
    pub title: String,
}

impl NewNotebook {
    pub fn file_name(&self) -> String {
        let words: Vec<&str> = self.title.split(|c: char| !c.is_alphanumeric()).filter(|it| !it.is_empty()).collect();
        let stem: String = words.join("-").to_lowercase().chars().take(50).collect();
        format!("{}.ipynb", if stem.is_empty() { self.template.name() } else { &stem })
    }

    /// Gives warnings. A file that is there is replaced only with `force`.
    pub fn write(&self, path: &Path, force: bool) -> Result<Vec<Warning>> {
        if !files::is_notebook(path) {
            return Err(Error::in_file(path, "a notebook's name ends in .ipynb"));
        }
        if !force && path.symlink_metadata().is_ok() {
            return Err(Error::Protected { path: path.into(), why: "a file of this name exists" });
        }
        let title = match self.title.trim() {
            "" => names::title_of_file(path),
            title => title.into(),
        };
        self.write_with(path, &title, &PlaceInArc::alone(&title))?;
        if self.template != Template::Lesson {
            return Ok(Vec::new());
        }
        // Only a file that exists has a place in its course.
        match place_in_arc(path, Some(&title)) {
            Ok(place) => self.write_with(path, &title, &place).map(|()| Vec::new()),
            Err(error) => Ok(vec![Warning::new(
                WarningCode::UnreadableCourse,
                format!("the concept map shows this lesson alone: {error}"),
            )]),
        }
    }

    fn write_with(&self, path: &Path, title: &str, place: &PlaceInArc) -> Result<()> {
        let mut notebook = self.template.notebook(self.language, title, place, &details::today());
        if self.template != Template::Lesson {
            Details { bumps_itself: true, ..Details::of(&notebook) }.write(&mut notebook)?;
        }
        files::write(path, &notebook.to_bytes())
    }
}

/// `own_title` is the lesson's title as it is now, which may not be saved yet.
pub fn place_in_arc(path: &Path, own_title: Option<&str>) -> Result<PlaceInArc> {
    let path = files::absolute(path);
    let course = course::of_lesson(&path)?;
    let title_of = |main: &Path| {
        let saved = || {
            Lesson::new(files::read_notebook(main).or_log("read a module for its title")?).title().map(str::to_owned)
        };
        let title = if main == path { own_title.map(str::to_owned) } else { saved() };
        // The map numbers the modules itself, and a number in a title would go stale when they move.
        title.map_or_else(|| names::title_of_file(main), |title| names::without_number(&title).into())
    };
    let Some(position) = course.position_of(&path) else { return Ok(PlaceInArc::alone(&title_of(&path))) };
    let arc = &course.arcs[position.arc];
    Ok(PlaceInArc {
        arc: arc.number_or_zero(),
        modules: arc.modules.iter().map(|module| title_of(&module.main)).collect(),
        current: position.in_arc + 1,
        next: arc.modules.get(position.in_arc + 1).map(|next| files::link_between(files::folder_of(&path), &next.main)),
    })
}
