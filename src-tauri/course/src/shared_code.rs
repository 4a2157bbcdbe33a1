//! The Python modules through which a lesson gets the code of earlier ones.

use arcwright_lesson::Lesson;
use arcwright_lesson::python::{Code, Import, Statement};

/// The name under which Arcwright exports what comes before a lesson.
pub const PREVIOUS_MODULES: &str = "previous_modules";
/// The name under which books keep such a file by hand.
pub const PREVIOUS_CHAPTERS: &str = "previous_chapters";
pub const PREVIOUS: [&str; 2] = [PREVIOUS_MODULES, PREVIOUS_CHAPTERS];

pub fn toolkit_module(arc: u32) -> String {
    format!("arc_{arc}_toolkit")
}

/// The 2 of `arc_2_toolkit`.
pub fn arc_of_toolkit(module: &str) -> Option<u32> {
    module.strip_prefix("arc_")?.strip_suffix("_toolkit")?.parse().ok()
}

pub fn is_previous(module: &str) -> bool {
    PREVIOUS.contains(&module)
}

/// Whether it is a toolkit, or holds the previous modules.
pub fn is_accumulated(module: &str) -> bool {
    is_previous(module) || arc_of_toolkit(module).is_some()
}

/// An import of earlier lessons' code.
pub struct SharedImport<'a> {
    pub cell: usize,
    pub code: &'a Code,
    pub statement: &'a Statement,
    pub import: &'a Import,
}

pub fn imports(lesson: &Lesson) -> Vec<SharedImport<'_>> {
    let mut found = Vec::new();
    for (cell, code) in lesson.all_code() {
        for statement in &code.statements {
            for import in statement.imports.iter().filter(|import| is_accumulated(&import.module)) {
                found.push(SharedImport { cell, code, statement, import });
            }
        }
    }
    found
}

pub fn is_imported(lesson: &Lesson, module: &str) -> bool {
    imports(lesson).iter().any(|shared| shared.import.module == module)
}
