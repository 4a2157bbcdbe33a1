//! The chapters' numbers, and what refers to them.

use arcwright_lesson::regex;

use super::{Chapter, Curriculum};

impl Curriculum {
    /// The number after the last chapter's, for each chapter that has none.
    pub fn number_chapters(&mut self) {
        for index in 0..self.chapters.len() {
            let before = index.checked_sub(1).map_or("1.0", |it| self.chapters[it].number.as_str());
            let last = regex!(r"^(.*?)([0-9]{1,6})$").captures(before);
            let (stem, last) = last.map_or((String::new(), 0), |it| (it[1].to_owned(), it[2].parse().unwrap_or(0u32)));
            if self.chapters[index].number.trim().is_empty() {
                let free = (last + 1..).map(|it| format!("{stem}{it}")).find(|it| self.find(it).is_none());
                self.chapters[index].number = free.unwrap_or_default();
            }
        }
    }

    /// The chapter's prerequisites, of which several may be written as `1, 2`.
    pub(super) fn needs<'a>(&self, chapter: &'a Chapter) -> Vec<&'a str> {
        let split = |it: &'a String| if self.find(it).is_some() { vec![it.as_str()] } else { it.split(',').collect() };
        chapter.prerequisites.iter().flat_map(split).map(str::trim).filter(|it| !it.is_empty()).collect()
    }

    /// Moves a chapter, or with no `to` removes it. The numbers are handed out again, and references follow.
    pub fn move_chapter(&mut self, from: usize, to: Option<usize>) {
        if from.max(to.unwrap_or(0)) >= self.chapters.len() {
            return;
        }
        let before = self.clone();
        let mut order: Vec<usize> = (0..self.chapters.len()).filter(|&it| it != from).collect();
        if let Some(to) = to {
            order.insert(to, from);
        }
        let follow = |reference: &str| match before.find(reference) {
            Some(old) => match order.iter().position(|&it| it == old)? {
                new if new == old => Some(reference.to_owned()),
                new => Some(before.chapters[new].number.clone()),
            },
            None => Some(reference.to_owned()),
        };
        let renumbered = |(&old, place): (&usize, &Chapter)| Chapter {
            number: place.number.clone(),
            prerequisites: before.needs(&before.chapters[old]).into_iter().filter_map(follow).collect(),
            ..before.chapters[old].clone()
        };
        self.chapters = order.iter().zip(&before.chapters).map(renumbered).collect();
        let terms = self.jargon_earning_order.iter_mut().map(|it| &mut it.introduced);
        for reference in terms.chain(self.falsifiable_claims.iter_mut().map(|it| &mut it.chapter)) {
            *reference = follow(reference).unwrap_or_default();
        }
    }

    /// Whether a chain of prerequisites leads from one chapter to the other.
    pub(super) fn depends_on(&self, chapter: usize, other: usize) -> bool {
        let (mut seen, mut waiting) = (vec![false; self.chapters.len()], vec![chapter]);
        while let Some(next) = waiting.pop() {
            let needed = self.needs(&self.chapters[next]).into_iter().filter_map(|it| self.find(it));
            waiting.extend(needed.filter(|&it| !std::mem::replace(&mut seen[it], true)));
        }
        seen[other]
    }
}
