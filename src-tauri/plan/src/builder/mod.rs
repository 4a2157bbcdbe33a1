//! From an outline, a chapter spec or a draft to a notebook. Every word of the source is carried over, and where it
//! only describes a cell, that cell is a marked to-do.

mod block;
mod chunks;
mod elements;
mod imports;
mod merge;
mod outline;
mod piece;
mod record;
mod sequence;
mod spec;
mod tree;

use arcwright_course::{ModuleNumber, names};
use arcwright_lesson::{Warning, WarningCode, regex};
use arcwright_notebook::Notebook;
use serde::Serialize;
use ts_rs::TS;

use piece::{Block, Piece};
use record::Record;
pub use record::digest;

/// Of blocks in a source, and of cells made from it. It leaves room under the limit of a notebook for the author's own.
const MOST_PIECES: usize = 40_000;

fn too_long() -> String {
    format!("it has more than {MOST_PIECES} paragraphs and other blocks, which is the limit; split it into lessons")
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum SourceKind {
    Outline,
    Spec,
    #[default]
    Draft,
}

/// A source that has been read.
#[derive(Debug, Default)]
pub struct Plan {
    pub kind: SourceKind,
    pub title: String,
    file_name: String,
    /// The paragraphs under the title.
    header: Vec<String>,
    /// The author's own code for the imports cell.
    set_up: Vec<String>,
    blocks: Vec<Block>,
    notes: Vec<Piece>,
    /// The companion-text callouts, which stand in for a list of resources.
    readings: Vec<String>,
    /// How many of each element the engagement plan asks for, and what it says of them.
    counted: Vec<(elements::Element, usize, String)>,
    link_definitions: Vec<(String, String)>,
    warnings: Vec<Warning>,
}

/// Another module of the course, written or only planned.
#[derive(Clone, Debug)]
pub struct Neighbour {
    /// Its arc, and its position there.
    number: Option<(Option<u32>, u32)>,
    title: String,
}

impl Neighbour {
    /// The number is the title's, or else the file's.
    pub fn new(file_name: &str, title: &str) -> Self {
        let in_title =
            ModuleNumber::of(title).filter(|number| matches!(number.word, Some("module" | "chapter" | "lesson")));
        let title = if in_title.is_some() { names::without_number(title) } else { title };
        let number = in_title.or_else(|| ModuleNumber::of(file_name));
        Self { number: number.map(|number| number.value()), title: title.replace("&lt;", "<") }
    }
}

/// What a build did to a cell.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "lowercase")]
#[ts(rename = "BuildChange")]
pub enum Change {
    New,
    Updated,
    /// The plan changed it, but so had the author.
    Kept,
    Same,
}

#[derive(Debug)]
pub struct Built {
    pub notebook: Notebook,
    /// One for each cell.
    pub changes: Vec<Change>,
    /// How many cells went because the plan no longer has them, and the author had not edited them.
    pub removed: usize,
    pub warnings: Vec<Warning>,
}

impl Plan {
    /// A `.yaml`, `.yml` or `.json` file is a chapter spec, and any other is Markdown.
    pub fn read(file_name: &str, source: &str) -> Result<Self, String> {
        let source = source.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        if source.trim().is_empty() {
            return Err("it is empty, so there is nothing to build".into());
        } else if source.contains('\0') {
            return Err("it is not text; an outline is Markdown, and a chapter spec is YAML".into());
        }
        let source = arcwright_lesson::markdown::tidy(&source);
        let is_spec = regex!(r"(?i)\.(?:ya?ml|json)$").is_match(file_name);
        let mut plan = if is_spec { spec::read(&source)? } else { outline::read(file_name, &source)? };
        if plan.notes.len() + plan.blocks.iter().map(|it| it.pieces.len()).sum::<usize>() > MOST_PIECES {
            return Err(too_long());
        }
        plan.file_name = file_name.into();
        if plan.title.is_empty() {
            plan.title = file_name.rsplit_once('.').map_or(file_name, |(stem, _)| stem).into();
            plan.warnings
                .push(Warning::new(WarningCode::NoTitle, "it has no title, so the lesson is named after the file"));
        }
        Ok(plan)
    }

    /// Whether the notebook came of this source: it has its title or, if that has changed, its name and one of its sections.
    pub fn made(&self, notebook: &Notebook) -> Result<bool, String> {
        let heading = notebook.cells.first().and_then(|it| it.source().lines().next()?.strip_prefix("# "));
        let ids =
            |plan: &Self| sequence::pieces(plan, &[], &mut Vec::new()).into_iter().map(|it| it.id).collect::<Vec<_>>();
        let (own, of_any_lesson) = (ids(self), ids(&Self::read("blank-outline.md", "# Blank")?));
        let shares_a_cell = |record: &Record| {
            record.cells().map(|(id, _)| id.to_owned()).any(|id| own.contains(&id) && !of_any_lesson.contains(&id))
        };
        let is_own = |it: Record| heading == Some(&self.title) || (it.source == self.file_name && shares_a_cell(&it));
        Ok(Record::of(notebook)?.is_some_and(is_own))
    }

    /// `earlier` is what an earlier build made, with whatever the author has done to it since.
    pub fn build(&self, neighbours: &[Neighbour], earlier: Option<Notebook>) -> Result<Built, String> {
        if earlier.as_ref().is_some_and(|it| !it.needs_ids()) {
            return Err("it was saved in a format without cell ids, so its cells cannot be matched to the plan".into());
        }
        let mut warnings = self.warnings.clone();
        let pieces = sequence::pieces(self, neighbours, &mut warnings);
        let mut built = merge::merge(earlier.unwrap_or_default(), pieces, &self.file_name)?;
        built.warnings.splice(..0, warnings);
        Ok(built)
    }
}
