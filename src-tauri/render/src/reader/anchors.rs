//! The ids in a page, and where its links lead.

use arcwright_lesson::links::{Spelling, percent_encode};
use arcwright_lesson::{HeadingId, Lesson, marks};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Anchors {
    prefix: &'static str,
    /// The id of a heading, then any other names for it.
    headings: FxHashMap<HeadingId, Vec<String>>,
    /// The author's own, by cell.
    named: FxHashMap<usize, Vec<String>>,
}

impl Anchors {
    /// `prefix` keeps two texts in one page apart.
    pub fn new(lesson: &Lesson, prefix: &'static str) -> Self {
        let mut anchors = Self { prefix, headings: FxHashMap::default(), named: FxHashMap::default() };
        let mut taken: FxHashSet<String> = (0..lesson.cells().len()).map(|cell| anchors.cell(cell)).collect();
        taken.insert(prefix.into());
        let mut claim = |name: &str| Some(format!("{prefix}{name}")).filter(|id| taken.insert(id.clone()));
        let is_shown = |cell: usize| lesson.role(cell).shows_input();
        let targets = lesson.targets();
        let shown = || {
            let all = targets.headings().iter().filter(|it| is_shown(it.cell));
            all.filter(|it| !marks::ends_optional(lesson.heading(it.cell, it.id.nth)))
        };
        for (nth, target) in shown().enumerate() {
            let slug = targets.anchor(lesson, *target, Spelling::Trimmed).unwrap_or_default();
            let id = claim(&slug).or_else(|| (nth + 1..).find_map(|number| claim(&format!("section-{number}"))));
            anchors.headings.insert(target.id, id.into_iter().collect());
        }
        for target in shown() {
            let part = targets.anchor(lesson, *target, Spelling::PartNumber).and_then(|it| claim(&it));
            anchors.headings.entry(target.id).or_default().extend(part);
        }
        for (cell, prose) in lesson.all_prose().filter(|(cell, _)| is_shown(*cell)) {
            anchors.named.insert(cell, prose.anchors.iter().filter_map(|name| claim(name)).collect());
        }
        anchors
    }

    pub fn cell(&self, index: usize) -> String {
        format!("{}cell-{}", self.prefix, index + 1)
    }

    pub fn of_heading(&self, id: HeadingId) -> &[String] {
        self.headings.get(&id).map_or(&[], Vec::as_slice)
    }

    pub fn named_in(&self, cell: usize) -> &[String] {
        self.named.get(&cell).map_or(&[], Vec::as_slice)
    }

    /// What follows the `#`, for a link within the lesson. `None` if it leads to nothing that is shown.
    pub fn follow(&self, lesson: &Lesson, url: &str, text: &str) -> Option<String> {
        let destination = lesson.targets().follow(lesson, url, text);
        let id = match (destination.target(), destination.cell()) {
            (Some(target), _) => self.of_heading(target.id).first()?.clone(),
            (_, Some(cell)) => Some(self.cell(cell)).filter(|_| !lesson.role(cell).is_removed())?,
            _ => return None,
        };
        Some(percent_encode(&id))
    }
}
