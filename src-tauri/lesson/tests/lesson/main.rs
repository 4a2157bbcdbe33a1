mod cells;
mod claims;
mod markdown;
mod moving;
mod needs;
mod python;
mod roles;
mod sections;
mod warnings;

use arcwright_lesson::Lesson;
use arcwright_notebook::testing::{Sketch, notebook};

fn lesson(cells: &[Sketch]) -> Lesson {
    Lesson::new(notebook(cells))
}
