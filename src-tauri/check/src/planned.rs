//! A lesson as a chapter of its plan, for the rules that hold it to that.

use arcwright_course::Plan;
use arcwright_lesson::text::{self, Regex};
use arcwright_lesson::{Lesson, Place, marks, regex};

use crate::Inputs;

pub(crate) struct Planned<'a> {
    pub lesson: &'a Lesson,
    pub plan: &'a Plan,
    /// An index.
    pub chapter: usize,
}

impl<'a> Planned<'a> {
    /// `None` unless the lesson is one of the plan's chapters.
    pub fn new(lesson: &'a Lesson, inputs: &Inputs<'a>) -> Option<Self> {
        let plan = inputs.plan?.ok()?;
        Some(Self { lesson, plan, chapter: plan.chapter_of(inputs.path?, lesson.title())? })
    }

    /// Where the ending starts: at an outro in the later sections, which resources may follow, or else at the last one.
    pub fn closing(&self) -> Option<Place> {
        let sections = self.lesson.sections();
        let pattern = regex!(r"(?i)\b(?:outro|conclusion|closing|wrap|what.s next|next steps|up next|bridge)");
        let mut later = (sections.len() / 2).max(1)..sections.len();
        let last = later.clone().next_back();
        let outro = later.find(|&section| pattern.is_match(&self.lesson.heading_of(section).text));
        Some(sections[outro.or(last)?].start)
    }

    pub fn style_rule(&self, pattern: &Regex) -> Option<&str> {
        self.plan.style_rules.iter().map(String::as_str).find(|rule| pattern.is_match(rule))
    }

    /// The first match in the ordinary text of each Markdown cell, apart from our own notes to the author.
    pub fn mentions(&self, pattern: &Regex) -> Vec<Place> {
        let mut places = Vec::new();
        for (cell, prose) in self.lesson.all_prose() {
            let source = self.lesson.cells()[cell].source();
            for offset in pattern.find_iter(source).map(|found| found.start()) {
                if prose.is_text(offset) && !source[text::line_at(source, offset)].contains(marks::TO_DO) {
                    places.push(Place { cell, offset });
                    break;
                }
            }
        }
        places
    }
}
