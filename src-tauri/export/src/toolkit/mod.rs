//! One importable Python file with what the lessons define, and all that those definitions need.
//!
//! The lessons become one list of top-level statements (`units`). [`arcwright_lesson::needs`] says what each needs and
//! changes, and `program` which of that counts for an export. `select` picks the symbols, `obstacles` finds what cannot
//! be carried, `carry` takes the rest, `naming` settles clashes, and `write` puts the file together.
//!
//! `previous` and `standalone` make the other artifacts of code from the same parts.

mod carry;
mod course_imports;
mod naming;
mod obstacles;
mod previous;
mod program;
mod select;
mod standalone;
mod units;
mod working;
mod write;

use arcwright_lesson::{Lesson, Warning};
use serde::Serialize;
use ts_rs::TS;

pub use self::previous::previous;
use self::program::Program;
pub use self::standalone::{distilled, summary};

/// One lesson, in the order of the course.
#[derive(Clone, Copy)]
pub struct Module<'a> {
    /// How the file and its messages refer to the lesson.
    pub name: &'a str,
    pub lesson: &'a Lesson,
    /// If not, it only supplies what the others import from it, as a lesson of an earlier arc does.
    pub exports: bool,
}

#[derive(Debug)]
pub struct Toolkit {
    pub text: String,
    pub symbols: Vec<Symbol>,
    pub warnings: Vec<Warning>,
}

/// A row of the Exports table.
#[derive(Clone, Debug, Serialize, TS)]
pub struct Symbol {
    pub name: String,
    /// The name of its lesson.
    pub module: String,
    #[serde(skip)]
    pub module_index: usize,
    /// Counts from 1.
    pub cell: usize,
    /// Its docstring or comment, or else its signature.
    pub summary: String,
    pub exported: bool,
    /// Why it is not exported.
    pub reason: Option<String>,
    /// A mark in its cell exports it, whatever its tick says.
    pub marked: bool,
    /// Whether it would be exported if its tick had never been touched.
    #[serde(skip)]
    pub exported_by_default: bool,
}

/// `title` is the first line of the file's docstring.
pub fn build(title: &str, modules: &[Module]) -> Toolkit {
    let mut warnings = Vec::new();
    let units = units::read(modules, &mut warnings);
    let mut program = Program::new(modules, &units);
    program.settle_versions();
    assemble(title, &program, select::select(&program), warnings)
}

fn assemble(title: &str, program: &Program, mut selection: select::Selection, mut warnings: Vec<Warning>) -> Toolkit {
    let carried = carry::carry(program, &mut selection, &mut warnings);
    let names = naming::Names::new(program, &selection, &carried, &[]);
    let text = crate::stamp::script(&write::write(title, program, &selection, &carried, &names));
    Toolkit { text, symbols: selection.choices.into_iter().map(|choice| choice.symbol).collect(), warnings }
}
