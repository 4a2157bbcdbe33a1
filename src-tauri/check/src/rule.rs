//! What a rule is: its page, what it applies to, what it reads, and its check.

use arcwright_lesson::Profile;

use crate::context::Context;
use crate::course::InCourse;
use crate::finding::Findings;
use crate::planned::Planned;
use crate::rules::Id;
use crate::{Category, CourseContext};

pub struct Rule {
    pub(crate) id: Id,
    pub(crate) module: &'static str,
    /// The text of its file.
    pub(crate) source: &'static str,
    pub category: Category,
    pub profiles: &'static [Profile],
    pub reads: Reads,
    pub(crate) check: Check,
}

bitflags::bitflags! {
    /// What a rule's findings depend on. An edit that touches none of it leaves them as they are.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Reads: u8 {
        /// The order, kinds, ids, tags and metadata of the cells, and the notebook's metadata. Every rule reads this.
        const LAYOUT = 1;
        /// The text of the Markdown and raw cells.
        const PROSE = 1 << 1;
        /// The text of the code cells.
        const CODE = 1 << 2;
        const OUTPUTS = 1 << 3;
        /// Which files exist.
        const FILES = 1 << 4;
        const PLAN = 1 << 5;
        /// The other lessons, and the scripts beside them.
        const COURSE = 1 << 6;
    }
}

/// What a rule is about, with the function that checks it.
#[derive(Clone, Copy)]
pub(crate) enum Check {
    Lesson(fn(&Context, &mut Findings)),
    /// A lesson that is a chapter of a plan.
    Plan(fn(&Planned, &mut Findings)),
    /// A lesson, beside the others of its course.
    InCourse(fn(&InCourse, &mut Findings)),
    /// The scripts and folders of a course.
    Course(fn(&CourseContext, &mut Findings)),
}

impl Rule {
    pub fn name(&self) -> String {
        self.module.replace('_', "-")
    }

    /// A fault that lies between a lesson and other files costs no points, since an edit of those may be the cause.
    pub(crate) fn costs_points(&self) -> bool {
        !self.reads.intersects(Reads::PLAN | Reads::COURSE)
    }

    /// The heading that it is under in the manual.
    pub(crate) fn chapter(&self) -> &'static str {
        if self.reads.contains(Reads::COURSE) {
            "Course"
        } else if self.reads.contains(Reads::PLAN) {
            "Plan"
        } else {
            self.category.title()
        }
    }

    /// The comment at the top of its file, which is Markdown.
    pub fn documentation(&self) -> String {
        let lines = self.source.lines().map_while(|line| line.strip_prefix("//!"));
        lines.map(|line| line.strip_prefix(' ').unwrap_or(line)).collect::<Vec<_>>().join("\n")
    }

    /// The first paragraph.
    pub fn summary(&self) -> String {
        self.documentation().split("\n\n").next().unwrap_or_default().replace('\n', " ")
    }

    /// The documentation, with the profiles that it applies to.
    pub fn page(&self) -> String {
        let names: Vec<&str> = self.profiles.iter().map(|profile| profile.name()).collect();
        let profiles = if self.profiles == crate::rules::ANY { "all".into() } else { names.join(", ") };
        format!("{}\n\nProfiles: {profiles}.", self.documentation())
    }
}

impl std::fmt::Debug for Rule {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.name())
    }
}
