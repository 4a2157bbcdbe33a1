//! Markdown, code, math and stored outputs as HTML. Nothing that comes out of a [`Renderer`] can run a script.

mod ansi;
mod held;
mod highlight;
mod html;
mod image;
mod limits;
mod macros;
mod markdown;
mod math;
mod output;
pub mod reader;
mod sanitise;
mod scripted;

use std::cell::OnceCell;

use arcwright_lesson::{Lesson, Profile};
use arcwright_notebook::{CellKind, Notebook};

pub use html::escape;
pub use image::Image;

/// Finds a local image by the path that the lesson gives. This crate reads no files itself.
pub type FindImage<'a> = &'a dyn Fn(&str) -> Option<Image>;

/// Renders the cells of one lesson.
pub struct Renderer<'a> {
    lesson: &'a Lesson,
    find_image: FindImage<'a>,
    math: math::Math<'a>,
    profile: OnceCell<Profile>,
}

impl<'a> Renderer<'a> {
    pub fn new(lesson: &'a Lesson, find_image: FindImage<'a>) -> Self {
        Self { lesson, find_image, math: math::Math::new(lesson), profile: OnceCell::new() }
    }

    /// A cell's source: prose, or highlighted code.
    pub fn source(&self, index: usize) -> String {
        let cell = &self.lesson.cells()[index];
        match cell.kind() {
            CellKind::Markdown => self.markdown(cell.source(), cell),
            CellKind::Code => highlight::cell(cell.source(), self.lesson.language().name()),
            CellKind::Raw => highlight::block(cell.source(), ""),
        }
    }

    pub fn outputs(&self, index: usize) -> String {
        self.all_outputs(&self.lesson.cells()[index])
    }
}

/// Code outside any lesson, such as a toolkit.
pub fn code(source: &str, language: &str) -> String {
    highlight::block(source, language)
}

/// Markdown outside any lesson, such as a rule's page.
pub fn prose(markdown: &str) -> String {
    let mut notebook = Notebook::default();
    notebook.cells.push(notebook.ids().new_cell(CellKind::Markdown, markdown));
    Renderer::new(&Lesson::new(notebook), &|_| None).source(0)
}

/// Loads what the first cell would otherwise wait for. Worth a thread while the window opens.
pub fn warm_up() {
    prose("*Text* and $x$");
}
