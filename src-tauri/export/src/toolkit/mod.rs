//! One importable Python file with what the lessons define, and all that those definitions need.
//!
//! The lessons become one list of top-level statements (`units`), each with a summary of what it does when it runs
//! (`behaviour`, judged in `effects`). `timeline` says which statements give a name its value at each point. `select`
//! picks the symbols, `carry` follows their needs, `naming` settles clashes, and `write` puts the file together.
//!
//! `previous` and `standalone` make the other artifacts of code from the same parts.

mod behaviour;
mod carry;
mod course_imports;
mod effects;
mod known;
mod naming;
mod previous;
mod select;
mod standalone;
mod timeline;
mod units;
mod working;
mod write;

use arcwright_lesson::Lesson;
use serde::Serialize;
use ts_rs::TS;

pub use self::course_imports::is_accumulated;
pub use self::previous::{is_previous, previous};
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
    pub warnings: Vec<String>,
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
    let program = program(modules, &mut warnings);
    assemble(title, &program, select::select(&program), warnings)
}

fn program<'a>(modules: &'a [Module<'a>], warnings: &mut Vec<String>) -> timeline::Program<'a> {
    let mut units = units::read(modules, warnings);
    course_imports::resolve(modules, &mut units);
    timeline::Program::new(modules, units)
}

fn assemble(
    title: &str,
    program: &timeline::Program,
    mut selection: select::Selection,
    mut warnings: Vec<String>,
) -> Toolkit {
    let carried = carry::carry(program, &mut selection, &mut warnings);
    let names = naming::Names::new(program, &selection, &carried, &[]);
    let text = crate::stamp::script(&write::write(title, program, &selection, &carried, &names));
    Toolkit { text, symbols: selection.choices.into_iter().map(|choice| choice.symbol).collect(), warnings }
}
