//! A lesson as one page for its readers. All of it is in the HTML; the page's script adds paging and running.

mod anchors;
mod body;
mod cells;
mod document;
mod header;
mod markup;
mod policy;
mod site;

use arcwright_lesson::{Lesson, Warning, text};
use arcwright_notebook::{CellKind, Notebook};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use self::anchors::Anchors;
use self::body::Body;
use self::policy::Policy;
pub use self::site::{CourseLinks, Entry, Group, Link, address, index, listing};
use crate::{Image, escape};

/// The name and the text of each file that `ui/reader.config.ts` builds.
pub type Assets = &'static [(&'static str, &'static str)];

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "ReaderMode")]
pub enum Mode {
    #[default]
    Basic,
    Paged,
    Autorun,
    /// Paged, with autorun, cards and the manual.
    Notebook,
    /// Paged, with the manual.
    Manual,
}

impl Mode {
    fn name(self) -> &'static str {
        match self {
            Self::Basic => "basic",
            Self::Paged => "paged",
            Self::Autorun => "autorun",
            Self::Notebook => "notebook",
            Self::Manual => "manual",
        }
    }

    pub fn has_manual(self) -> bool {
        matches!(self, Self::Notebook | Self::Manual)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    Export(Mode),
    /// The author picks the mode in the page.
    Preview {
        runs_scripts: bool,
    },
}

/// A lesson, and what its page needs from disk.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub lesson: &'a Lesson,
    /// The title, if the lesson has none.
    pub name: &'a str,
    pub purpose: Purpose,
    /// Markdown. Without it, the manual only says how to use the page.
    pub manual: Option<&'a str>,
    pub find_image: &'a (dyn Fn(&str) -> Option<Image> + Sync),
    /// Whether `find_image` withholds this image because it lies outside the course.
    pub is_outside: &'a (dyn Fn(&str) -> bool + Sync),
    /// The address of the page for a link to another file, if that is exported too.
    pub find_page: &'a (dyn Fn(&str) -> Option<String> + Sync),
    pub course_links: Option<&'a CourseLinks>,
    pub assets: Assets,
}

pub struct Page {
    pub html: String,
    pub warnings: Vec<Warning>,
}

impl Reader<'_> {
    pub fn page(&self) -> Page {
        let Body { pages, contents, mut warnings } = Body::new(self, "");
        let title = title(self.lesson, self.name);
        let (mode, preview) = match self.purpose {
            Purpose::Export(mode) => (mode, String::new()),
            Purpose::Preview { runs_scripts } => {
                let is_blocked = !runs_scripts && scripts(self.lesson).next().is_some();
                let scripts = if is_blocked { "blocked" } else { "allowed" };
                (Mode::Basic, text::fill(include_str!("../../templates/preview.html"), &[("scripts", scripts)]))
            }
        };
        let manual = (mode.has_manual() || !preview.is_empty()).then(|| self.manual(&mut warnings));
        let body = text::fill(
            include_str!("../../templates/lesson.html"),
            &[
                ("mode", mode.name()),
                ("preview", &preview),
                ("home", &self.course_links.map(CourseLinks::home_link).unwrap_or_default()),
                ("title", &escape(&title)),
                ("header", &header::header(self.lesson, &title)),
                ("contents", &contents),
                ("pages", &pages),
                ("neighbours", &self.course_links.map(CourseLinks::previous_and_next).unwrap_or_default()),
                ("manual", &manual.unwrap_or_default()),
            ],
        );
        drop(pages);
        let description = arcwright_lesson::metadata::get(self.lesson.notebook(), "description");
        Page { html: document::document(&title, &description, &body, self.policy(), self.assets), warnings }
    }

    fn policy(&self) -> Policy {
        let has_scripts = scripts(self.lesson).next().is_some();
        match self.purpose {
            Purpose::Export(_) if has_scripts => Policy::ExportWithCells,
            Purpose::Export(_) => Policy::Export,
            Purpose::Preview { runs_scripts: true } => Policy::PreviewWithCells,
            Purpose::Preview { runs_scripts: false } => Policy::Preview,
        }
    }

    fn manual(&self, warnings: &mut Vec<Warning>) -> String {
        let own = self.manual.map(|markdown| {
            let mut notebook = Notebook::default();
            notebook.cells.push(notebook.ids().new_cell(CellKind::Markdown, without_front_matter(markdown)));
            for key in ["repo", "github-branch"] {
                notebook.set(&["metadata", key], self.lesson.notebook().metadata().get(key));
            }
            let body = Body::new(&Reader { lesson: &Lesson::new(notebook), ..*self }, "manual-");
            // The manual is no cell of the lesson.
            for warning in body.warnings {
                warnings.push(Warning::new(warning.code, format!("the manual: {}", warning.message)));
            }
            body.pages
        });
        text::fill(include_str!("../../templates/manual.html"), &[("manual", &own.unwrap_or_default())])
    }
}

fn without_front_matter(markdown: &str) -> &str {
    arcwright_yaml::front_matter(markdown).map_or(markdown, |found| found.body)
}

/// As plain text. `name` is the last resort.
pub fn title(lesson: &Lesson, name: &str) -> String {
    let declared = arcwright_lesson::metadata::get(lesson.notebook(), "title");
    let shown = lesson.all_prose().filter(|(cell, _)| lesson.role(*cell).shows_input());
    let mut tops = shown.flat_map(|(_, prose)| &prose.headings).enumerate().filter(|(_, it)| it.level == 1);
    // A licence or a badge may come before it.
    let first = tops.next().filter(|(nth, _)| *nth == 0 || tops.next().is_none()).map(|(_, heading)| heading);
    let candidates = [declared.trim(), first.map_or("", |it| &it.text)];
    candidates.into_iter().find(|it| !it.is_empty()).unwrap_or(name).to_owned()
}

/// The code that the lesson's page can run.
pub fn scripts(lesson: &Lesson) -> impl Iterator<Item = &str> {
    (0..lesson.cells().len()).filter(|&cell| cells::is_script(lesson, cell)).map(|cell| lesson.cells()[cell].source())
}

/// The id, in a lesson's page, of the place that a link's `#fragment` names in the notebook.
pub fn anchor(lesson: &Lesson, fragment: &str) -> Option<String> {
    Anchors::new(lesson, "").follow(lesson, &format!("#{fragment}"), "")
}
