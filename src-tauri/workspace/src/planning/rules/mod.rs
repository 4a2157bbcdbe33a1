//! A lesson against its course's plan. Each rule is one file, and its comment is its page.

mod em_dash;
mod missing_bridge;
mod missing_visual;
mod unearned_term;
mod unfilled_screenshot;
mod unreadable_plan;

use std::path::Path;

use arcwright_check::rules::Rule;
use arcwright_check::{Category, Finding, Severity};
use arcwright_lesson::text::{self, Regex};
use arcwright_lesson::{Lesson, Place, regex};

use super::Curriculum;
use crate::course::names::ModuleNumber;
use crate::files;

/// The lesson's own folder, a module's, an arc's and the course's.
const FOLDERS_SEARCHED: usize = 4;

struct Planned<'a> {
    lesson: &'a Lesson,
    plan: &'a Curriculum,
    chapter: usize,
}

type Faults = Vec<(Place, String)>;
type Check = fn(&Planned) -> Faults;

macro_rules! rules {
    ($($module:ident $severity:ident),+) => {
        pub(crate) static RULES: &[Rule] = &[$(rules!(@rule $module),)+ rules!(@rule unreadable_plan)];
        const CHECKS: &[(Check, Severity)] = &[$(($module::check, Severity::$severity)),+];
    };
    (@rule $module:ident) => {
        Rule::of_course(stringify!($module), include_str!(concat!(stringify!($module), ".rs")), Category::Lesson)
    };
}

rules!(unearned_term Warning, em_dash Warning, missing_visual Hint, missing_bridge Hint, unfilled_screenshot Warning);

/// The plan that a lesson's folder is under, or why it cannot be read.
pub(crate) struct NearbyPlan(Result<Curriculum, String>);

impl NearbyPlan {
    pub fn of(lesson: &Path) -> Option<Self> {
        let outline = files::absolute(lesson).ancestors().skip(1).take(FOLDERS_SEARCHED).find_map(super::plan_in)?;
        Some(Self(unreadable_plan::read(&outline)))
    }

    /// Nothing, unless the lesson is one of its chapters.
    pub fn check(&self, path: &Path, lesson: &Lesson) -> Vec<Finding> {
        let plan = match &self.0 {
            Ok(plan) => plan,
            Err(message) => {
                let (rule, message) = (&RULES[CHECKS.len()], message.clone());
                return vec![Finding { rule, severity: Severity::Warning, cell: None, line: None, message, fix: None }];
            }
        };
        let Some(chapter) = chapter_of(plan, &files::absolute(path), lesson) else { return Vec::new() };
        let planned = Planned { lesson, plan, chapter };
        let findings = RULES.iter().zip(CHECKS).flat_map(|(rule, &(check, severity))| {
            check(&planned).into_iter().map(move |(Place { cell, offset }, message)| {
                let line = Some(text::line_number(lesson.cells()[cell].source(), offset));
                Finding { rule, severity, cell: Some(cell), line, message, fix: None }
            })
        });
        findings.collect()
    }
}

/// By its title, which outlasts a reordering, or else by the number in the name of its file or its folder.
fn chapter_of(plan: &Curriculum, path: &Path, lesson: &Lesson) -> Option<usize> {
    let title = lesson.title().unwrap_or_default().to_lowercase();
    let bare = regex!(r"^(?:[a-z]+ )?[0-9.]+\W+").replace(&title, "");
    let titled =
        plan.chapters.iter().position(|it| !title.is_empty() && [&*title, &*bare].contains(&&*it.title.to_lowercase()));
    titled.or_else(|| {
        let number = path.ancestors().take(2).find_map(|it| ModuleNumber::of(&files::name_of(it)))?;
        plan.find(&number.arc.map_or(number.position.to_string(), |arc| format!("{arc}.{}", number.position)))
    })
}

impl Planned<'_> {
    /// Where the ending starts: at an outro in the later sections, which resources may follow, or else at the last one.
    fn closing(&self) -> Option<Place> {
        let sections = self.lesson.sections();
        let pattern = regex!(r"(?i)\b(?:outro|conclusion|closing|wrap|what.s next|next steps|up next|bridge)");
        let mut later = (sections.len() / 2).max(1)..sections.len();
        let last = later.clone().next_back();
        later.find(|&it| pattern.is_match(&self.lesson.heading_of(it).text)).or(last).map(|it| sections[it].start)
    }

    fn style_rule(&self, pattern: &Regex) -> Option<&str> {
        self.plan.style_rules.iter().map(String::as_str).find(|rule| pattern.is_match(rule))
    }

    /// The first match in the ordinary text of each Markdown cell, apart from our own notes to the author.
    fn mentions(&self, pattern: &Regex) -> Vec<Place> {
        let first = self.lesson.all_prose().filter_map(|(cell, prose)| {
            let source = self.lesson.cells()[cell].source();
            let is_note = |at| source[text::line_at(source, at)].contains(arcwright_lesson::marks::TO_DO);
            let offset =
                pattern.find_iter(source).map(|it| it.start()).find(|&at| prose.is_text(at) && !is_note(at))?;
            Some(Place { cell, offset })
        });
        first.collect()
    }
}
