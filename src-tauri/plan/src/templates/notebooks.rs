//! New notebooks.
//!
//! A template is a text file in which each cell starts with a line `%% KIND ID [TAG]`. A `python` or `javascript` cell
//! is kept for that language only. A `part` becomes a transition, and `contents`, `map`, `exercise` and `toy` are generated.

use arcwright_lesson::links::percent_encode;
use arcwright_lesson::marks::TO_DO;
use arcwright_lesson::text::fill;
use arcwright_lesson::{Lesson, Place, Profile, guide, metadata, regex};
use arcwright_notebook::CellKind::{Code, Markdown};
use arcwright_notebook::Notebook;
use serde::Deserialize;
use serde_json::json;
use ts_rs::TS;

use super::{Element, NewCell, one_line, plain_markdown};

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum Template {
    Lesson,
    Tutorial,
    Blog,
    Concept,
    Reference,
    Demo,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum CodeLanguage {
    Python,
    /// Each cell is the body of an async function, and shows what it returns.
    JavaScript,
}

/// Where a lesson stands in its arc.
#[derive(Clone, Debug, PartialEq)]
pub struct PlaceInArc {
    pub arc: u32,
    pub modules: Vec<String>,
    /// Counts from 1.
    pub current: usize,
    /// The path to the next module, from the lesson's folder.
    pub next: Option<String>,
}

impl PlaceInArc {
    pub fn alone(title: &str) -> Self {
        Self { arc: 0, modules: vec![title.into()], current: 1, next: None }
    }

    pub fn concept_map(&self) -> Element {
        Element::ConceptMap { arc: self.arc, modules: self.modules.clone(), current: self.current }
    }

    fn link_to_next(&self) -> String {
        match self.next.as_ref().zip(self.modules.get(self.current)) {
            Some((path, title)) => {
                let path = path.split('/').map(percent_encode).collect::<Vec<_>>().join("/");
                format!("**Next:** [{}]({path})", plain_markdown(title))
            }
            None => format!("{TO_DO}: link to the next module, or say that this is the last module."),
        }
    }
}

impl Template {
    pub const ALL: [Self; 6] = [Self::Lesson, Self::Tutorial, Self::Blog, Self::Concept, Self::Reference, Self::Demo];

    pub fn name(self) -> &'static str {
        match self {
            Self::Lesson => "lesson",
            Self::Tutorial => "tutorial",
            Self::Blog => "blog",
            Self::Concept => "concept",
            Self::Reference => "reference",
            Self::Demo => "demo",
        }
    }

    fn text(self) -> &'static str {
        match self {
            Self::Lesson => include_str!("../../templates/notebooks/lesson.txt"),
            Self::Tutorial => include_str!("../../templates/notebooks/tutorial.txt"),
            Self::Blog => include_str!("../../templates/notebooks/blog.txt"),
            Self::Concept => include_str!("../../templates/notebooks/concept.txt"),
            Self::Reference => include_str!("../../templates/notebooks/reference.txt"),
            Self::Demo => include_str!("../../templates/notebooks/demo.txt"),
        }
    }

    /// A lesson takes its concept map from `place`. A guide is dated `today`, which is written `2026-01-31`.
    pub fn notebook(self, language: CodeLanguage, title: &str, place: &PlaceInArc, today: &str) -> Notebook {
        let mut notebook = Notebook::default();
        if language == CodeLanguage::JavaScript {
            let kernel = json!({ "display_name": "JavaScript", "language": "javascript", "name": "javascript" });
            notebook.set(&["metadata", "kernelspec"], Some(&kernel));
            notebook.set(&["metadata", "language_info", "name"], Some(&"javascript".into()));
        }
        let mut ids = notebook.ids();
        notebook.cells = self.cells(language, title, place).iter().map(|cell| cell.make(&mut ids)).collect();
        if self == Self::Lesson {
            return notebook;
        }
        for (key, value) in [
            ("title", &*one_line(title)),
            ("description", &format!("{TO_DO}: describe it in a line")),
            ("author", &format!("{TO_DO}: give your name")),
            ("version", "1.0"),
            ("creation-date", today),
            ("last-modified", today),
            ("category", self.name()),
        ] {
            metadata::set(&mut notebook, key, value);
        }
        with_navigation(notebook)
    }

    fn cells(self, language: CodeLanguage, title: &str, place: &PlaceInArc) -> Vec<NewCell> {
        let is_python = language == CodeLanguage::Python;
        let values = [
            ("to_do", TO_DO),
            ("title", &plain_markdown(title)),
            ("arc", &place.arc.to_string()),
            ("modules", &json!(place.modules).to_string()),
            ("current", &place.current.to_string()),
            ("next", &place.link_to_next()),
        ];
        let (mut cells, mut imports) = (Vec::new(), Vec::new());
        for block in regex!(r"(?m)^%% ").split(self.text()) {
            let (head, body) = block.split_once('\n').unwrap_or_default();
            let [kind, id, tags @ ..] = &head.split_whitespace().collect::<Vec<_>>()[..] else { continue };
            let written = |kind| NewCell {
                tags: tags.iter().map(|&tag| tag.into()).collect(),
                ..NewCell::new(kind, *id, fill(body, &values))
            };
            let (number, title, task) = ((*id).to_owned(), String::new(), String::new());
            let element = match (*kind, is_python) {
                ("map", true) => place.concept_map(),
                ("exercise", _) => Element::Exercise { number, title, task },
                ("toy", _) => Element::BuildAToy { number, title, task },
                ("python", true) | ("javascript", false) => {
                    cells.push(written(Code));
                    continue;
                }
                ("markdown" | "part" | "contents", _) => {
                    cells.push(written(Markdown));
                    continue;
                }
                _ => continue,
            };
            imports.extend(element.imports().into_iter().filter(|_| is_python));
            cells.extend(element.cells().into_iter().filter(|cell| is_python || cell.kind == Markdown));
        }
        if !imports.is_empty() {
            cells.insert(1, super::insert::imports_cell(imports));
        }
        cells
    }
}

/// Writes the transitions and the contents as the Insert menu would, so that they stay in step in the same way.
fn with_navigation(mut notebook: Notebook) -> Notebook {
    let lesson = Lesson::new(notebook.clone());
    for (index, cell) in lesson.cells().iter().enumerate() {
        let part = lesson.part_at(Place::before(index)).filter(|&part| lesson.sections()[part].cell == index);
        let source = match part {
            Some(part) => Some(guide::transition(&lesson, part)),
            None if cell.source().is_empty() => guide::contents(&lesson, Profile::Guide),
            None => None,
        };
        if let Some(source) = source {
            notebook.cells[index] = cell.with_source(&source);
        }
    }
    notebook
}
