//! What several rules need, worked out once.

use std::cell::OnceCell;

use arcwright_lesson::links::{self, Destination};
use arcwright_lesson::markdown::{ActionCards, Link, List, Prose};
use arcwright_lesson::restructure::contents::{self, Contents};
use arcwright_lesson::text::shorten;
use arcwright_lesson::{Lesson, Part, Profile, Section};
use rustc_hash::FxHashSet;

use crate::Inputs;

pub(crate) struct Context<'a> {
    pub lesson: &'a Lesson,
    pub profile: Profile,
    pub exists: &'a dyn Fn(&str) -> bool,
    /// Why the plan that the lesson is under cannot be read.
    pub plan_fault: Option<&'a str>,
    /// Every link and image, with its cell and where it leads.
    pub links: Vec<(usize, &'a Link, Destination)>,
    pub parts: Vec<PartView<'a>>,
    /// Without the lists of action cards, which are a choice of topics.
    pub contents: Vec<Contents>,
    labels: OnceCell<FxHashSet<String>>,
}

pub(crate) struct PartView<'a> {
    pub index: usize,
    pub section: &'a Section,
    pub part: &'a Part,
    /// "Part 3"
    pub name: String,
}

/// A list of action cards.
pub(crate) struct Cards<'a> {
    pub cell: usize,
    pub marker: &'a ActionCards,
    /// `None` if no list follows the marker.
    pub list: Option<&'a List>,
    pub links: Vec<&'a Link>,
}

impl<'a> Context<'a> {
    pub fn new(lesson: &'a Lesson, inputs: &Inputs<'a>) -> Self {
        let links = lesson.all_prose().flat_map(|(cell, prose)| prose.links.iter().map(move |link| (cell, link)));
        let parts = lesson.parts().filter_map(|index| {
            let (section, label) = (&lesson.sections()[index], lesson.heading_of(index).label.as_ref()?);
            Some(PartView {
                index,
                section,
                part: section.part.as_ref()?,
                name: format!("Part {}", label.number.last()),
            })
        });
        let is_cards = |list: &Contents| {
            lesson
                .prose(list.cell)
                .is_some_and(|prose| prose.action_cards.iter().any(|cards| cards.list == Some(list.list)))
        };
        Self {
            lesson,
            profile: inputs.profile,
            exists: inputs.exists,
            plan_fault: inputs.plan.and_then(Result::err),
            links: links.map(|(cell, link)| (cell, link, Destination::of(lesson, link))).collect(),
            parts: parts.collect(),
            contents: contents::find(lesson).into_iter().filter(|list| !is_cards(list)).collect(),
            labels: OnceCell::new(),
        }
    }

    /// Whether the lesson has this Quarto or MyST label.
    pub fn has_label(&self, label: &str) -> bool {
        self.labels.get_or_init(|| links::labels(self.lesson)).contains(&label.to_lowercase())
    }

    pub fn source(&self, cell: usize) -> &'a str {
        self.lesson.cells()[cell].source()
    }

    /// A section's heading, in quotes.
    pub fn title(&self, section: usize) -> String {
        quoted(&self.lesson.heading_of(section).text)
    }

    pub fn cards(&self) -> impl Iterator<Item = Cards<'a>> {
        let of = |cell: usize, prose: &'a Prose, marker: &'a ActionCards| {
            let list = marker.list.map(|list| &prose.lists[list]);
            let links = list.map_or(&[][..], |list| prose.links_in(&list.range));
            Cards { cell, marker, list, links: links.iter().filter(|link| !link.is_image).collect() }
        };
        let lesson = self.lesson;
        lesson
            .all_prose()
            .flat_map(move |(cell, prose)| prose.action_cards.iter().map(move |marker| of(cell, prose, marker)))
    }

    /// The cells that stand after one part's completion and before the next part, with the first of those parts.
    pub fn gaps_between_parts(&self) -> impl Iterator<Item = (&PartView<'a>, std::ops::Range<usize>)> {
        let pairs = self.parts.windows(2).filter(|pair| pair[0].part.completion.is_some());
        pairs
            .map(|pair| (&pair[0], pair[0].section.end.cell..pair[1].section.start.cell))
            .filter(|(_, gap)| !gap.is_empty())
    }
}

pub(crate) fn quoted(text: &str) -> String {
    format!("“{}”", shorten(text, 60))
}
