use std::sync::{Arc, OnceLock};
use std::{panic, thread};

use arcwright_notebook::{Cell, CellKey, CellKind, Notebook};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::links::Targets;
use crate::markdown::{Heading, Prose};
use crate::python::Code;
use crate::roles::{Blocks, CellMarks, Conventions, Mismatch, Role, Syntax};
use crate::scaffolds::Scaffolds;
use crate::series::Numbering;
use crate::{Language, Section, sections, text};

/// A notebook with all that is derived from it.
#[derive(Debug)]
pub struct Lesson {
    notebook: Notebook,
    language: Language,
    readings: Vec<Arc<Reading>>,
    sections: Vec<Section>,
    blocks: OnceLock<Blocks>,
    targets: OnceLock<Targets>,
    numbering: OnceLock<Numbering>,
    scaffolds: OnceLock<Scaffolds>,
}

/// What has been read of one state of a cell.
#[derive(Debug)]
struct Reading {
    /// They depend only on its text, so they outlive a change of its metadata or outputs.
    facts: Arc<Facts>,
    marks: OnceLock<CellMarks>,
}

impl Reading {
    fn new(facts: Arc<Facts>) -> Arc<Self> {
        Arc::new(Self { facts, marks: OnceLock::new() })
    }

    /// A long notebook is read on several threads. They are its own, since a shared pool may be busy with an export.
    fn of_all(cells: &[Cell], language: &Language) -> Vec<Arc<Self>> {
        const FEWEST_FOR_A_THREAD: usize = 500;
        let read = |cells: &[Cell]| cells.iter().map(|cell| Self::new(Facts::of(cell, language))).collect::<Vec<_>>();
        if cells.len() < 2 * FEWEST_FOR_A_THREAD {
            return read(cells);
        }
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let share = cells.len().div_ceil(cores).max(FEWEST_FOR_A_THREAD);
        let (own, rest) = cells.split_at(share);
        thread::scope(|scope| {
            let others: Vec<_> = rest.chunks(share).map(|cells| scope.spawn(move || read(cells))).collect();
            let mut all = read(own);
            for other in others {
                all.extend(other.join().unwrap_or_else(|cause| panic::resume_unwind(cause)));
            }
            all
        })
    }
}

/// What one cell says, whatever is around it.
#[derive(Debug)]
pub enum Facts {
    Prose(Box<Prose>),
    Python(Code),
    /// A raw cell, or code in another language.
    Opaque,
}

/// A point in the lesson. The end of a cell is the start of the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub cell: usize,
    pub offset: usize,
}

impl Place {
    pub fn before(cell: usize) -> Self {
        Self { cell, offset: 0 }
    }
}

/// Names a heading through moves and renumbering: the `nth` of its cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, TS)]
pub struct HeadingId {
    pub cell: CellKey,
    pub nth: usize,
}

impl Facts {
    fn of(cell: &Cell, language: &Language) -> Arc<Self> {
        Arc::new(match cell.kind() {
            CellKind::Markdown => Self::Prose(Box::new(Prose::scan(cell.source()))),
            CellKind::Code if language.is_python() => Code::read(cell.source()).map_or(Self::Opaque, Self::Python),
            _ => Self::Opaque,
        })
    }
}

impl Lesson {
    pub fn new(notebook: Notebook) -> Self {
        let language = Language::of(&notebook);
        let readings = Reading::of_all(&notebook.cells, &language);
        Self::assemble(notebook, language, readings)
    }

    /// The lesson of an edited clone of this notebook. Only the cells that changed are read again.
    pub fn after(&self, notebook: Notebook) -> Self {
        let language = Language::of(&notebook);
        if language != self.language {
            return Self::new(notebook);
        }
        let mut by_key: Option<FxHashMap<CellKey, usize>> = None;
        let mut readings = Vec::with_capacity(notebook.cells.len());
        for (index, cell) in notebook.cells.iter().enumerate() {
            let old_index = if self.cells().get(index).is_some_and(|old| old.key() == cell.key()) {
                Some(index)
            } else {
                let by_key = by_key.get_or_insert_with(|| self.cells().iter().map(Cell::key).zip(0..).collect());
                by_key.get(&cell.key()).copied()
            };
            let kept = old_index.and_then(|old_index| self.reading_for(old_index, cell));
            readings.push(kept.unwrap_or_else(|| Reading::new(Facts::of(cell, &language))));
        }
        Self::assemble(notebook, language, readings)
    }

    /// What still holds of a cell's reading for a later state of that cell.
    fn reading_for(&self, index: usize, later: &Cell) -> Option<Arc<Reading>> {
        let old = &self.cells()[index];
        if old.revision() == later.revision() {
            return Some(self.readings[index].clone());
        }
        let has_same_text = old.kind() == later.kind() && old.source() == later.source();
        has_same_text.then(|| Reading::new(self.readings[index].facts.clone()))
    }

    fn assemble(notebook: Notebook, language: Language, readings: Vec<Arc<Reading>>) -> Self {
        let mut lesson = Self {
            notebook,
            language,
            readings,
            sections: Vec::new(),
            blocks: OnceLock::new(),
            targets: OnceLock::new(),
            numbering: OnceLock::new(),
            scaffolds: OnceLock::new(),
        };
        lesson.sections = sections::build(&lesson);
        lesson
    }

    pub fn notebook(&self) -> &Notebook {
        &self.notebook
    }

    pub fn cells(&self) -> &[Cell] {
        &self.notebook.cells
    }

    pub fn language(&self) -> &Language {
        &self.language
    }

    pub fn facts(&self, cell: usize) -> &Facts {
        &self.readings[cell].facts
    }

    /// What the cell is, by the author's marks. Every feature asks here.
    pub fn role(&self, cell: usize) -> Role<'_> {
        Role::new(self, cell)
    }

    /// The marks by which its cells are read.
    pub fn conventions(&self) -> &Conventions {
        Conventions::built_in()
    }

    pub(crate) fn marks(&self, index: usize) -> &CellMarks {
        self.readings[index].marks.get_or_init(|| {
            let cell = &self.cells()[index];
            CellMarks::read(self.conventions(), cell, Syntax::of(&self.language, cell.kind()))
        })
    }

    pub(crate) fn blocks(&self) -> &Blocks {
        self.blocks.get_or_init(|| Blocks::of(self))
    }

    /// A cell that begins or ends a block of cells, and has no partner.
    pub fn block_mismatch(&self) -> Option<&(usize, Mismatch)> {
        self.blocks().mismatch()
    }

    pub fn prose(&self, cell: usize) -> Option<&Prose> {
        if let Facts::Prose(prose) = self.readings.get(cell)?.facts.as_ref() { Some(prose) } else { None }
    }

    pub fn code(&self, cell: usize) -> Option<&Code> {
        if let Facts::Python(code) = self.readings.get(cell)?.facts.as_ref() { Some(code) } else { None }
    }

    /// The Markdown cells, by index.
    pub fn all_prose(&self) -> impl Iterator<Item = (usize, &Prose)> {
        (0..self.readings.len()).filter_map(|cell| Some((cell, self.prose(cell)?)))
    }

    /// The Python cells, by index.
    pub fn all_code(&self) -> impl Iterator<Item = (usize, &Code)> {
        (0..self.readings.len()).filter_map(|cell| Some((cell, self.code(cell)?)))
    }

    /// In reading order; a section comes before those inside it.
    pub fn sections(&self) -> &[Section] {
        &self.sections
    }

    pub fn heading(&self, cell: usize, nth: usize) -> &Heading {
        &self.prose(cell).expect("a heading is in a Markdown cell").headings[nth]
    }

    pub fn heading_of(&self, section: usize) -> &Heading {
        self.heading(self.sections[section].cell, self.sections[section].id.nth)
    }

    pub fn section_by_id(&self, id: HeadingId) -> Option<usize> {
        self.sections.iter().position(|section| section.id == id)
    }

    /// The indices of the sections that are parts.
    pub fn parts(&self) -> impl Iterator<Item = usize> {
        (0..self.sections.len()).filter(|&section| self.sections[section].part.is_some())
    }

    pub fn part_at(&self, place: Place) -> Option<usize> {
        self.lineage(self.section_at(place)?).find(|&section| self.sections[section].part.is_some())
    }

    /// The sections inside one, at any depth.
    pub fn descendants(&self, section: usize) -> impl Iterator<Item = usize> {
        (section + 1..self.sections.len())
            .take_while(move |&inner| self.sections[inner].depth > self.sections[section].depth)
    }

    /// The innermost section around a place.
    pub fn section_at(&self, place: Place) -> Option<usize> {
        let last_begun = self.sections.partition_point(|section| section.start <= place).checked_sub(1)?;
        self.lineage(last_begun).find(|&section| place < self.sections[section].end)
    }

    /// A section, then its parent, and so on outwards.
    pub fn lineage(&self, section: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(section), |&section| self.sections[section].parent)
    }

    /// "cell 21 (Part 3: Merging)": the cell with its part, or else its section.
    pub fn describe(&self, cell: usize) -> String {
        match self.part_at(Place::before(cell)).or_else(|| self.section_at(Place::before(cell))) {
            Some(section) => format!("cell {} ({})", cell + 1, text::shorten(&self.heading_of(section).text, 48)),
            None => format!("cell {}", cell + 1),
        }
    }

    /// The title in the metadata, or else a first heading that nothing outranks.
    pub fn title(&self) -> Option<&str> {
        let first = (!self.sections.is_empty()).then(|| self.heading_of(0)).filter(|heading| heading.level == 1);
        let declared = self.notebook.metadata()["title"].as_str().filter(|title| !title.trim().is_empty());
        declared.or(first.map(|heading| heading.text.as_str()))
    }

    /// Where links within the lesson lead.
    pub fn targets(&self) -> &Targets {
        self.targets.get_or_init(|| Targets::new(self))
    }

    pub fn numbering(&self) -> &Numbering {
        self.numbering.get_or_init(|| Numbering::new(self))
    }

    pub fn scaffolds(&self) -> &Scaffolds {
        self.scaffolds.get_or_init(|| Scaffolds::of(self))
    }

    /// A rough time to read the prose and follow the code.
    pub fn reading_minutes(&self, cells: impl Iterator<Item = usize>) -> usize {
        const WORDS_A_MINUTE: f64 = 200.0;
        const CODE_BYTES_A_MINUTE: f64 = 600.0;
        let minutes = cells.map(|cell| match self.prose(cell) {
            Some(prose) => prose.words as f64 / WORDS_A_MINUTE,
            None => self.cells()[cell].source().len() as f64 / CODE_BYTES_A_MINUTE,
        });
        minutes.sum::<f64>().ceil() as usize
    }
}
