//! The table of rules. To add one, write its file and give it a line here; `make generated` adds it to the manual.

use arcwright_lesson::Profile;

use crate::rule::Check;
use crate::{Category, Reads, Rule};

/// What every rule's file needs.
mod prelude {
    pub(crate) use arcwright_lesson::scaffolds::FaultKind;
    pub(crate) use arcwright_lesson::text::{self, TextEdit, count};
    pub(crate) use arcwright_lesson::{Place, Profile, regex};

    pub(crate) use crate::context::{Context, quoted};
    pub(crate) use crate::course::InCourse;
    pub(crate) use crate::finding::{At, Findings};
    pub(crate) use crate::fix::Change;
    pub(crate) use crate::planned::Planned;
    pub(crate) use crate::{CourseContext, Severity};
}

pub(crate) const ANY: &[Profile] = &[Profile::General, Profile::Lesson, Profile::Guide];
const STYLED: &[Profile] = &[Profile::Lesson, Profile::Guide];
const GUIDE: &[Profile] = &[Profile::Guide];
const LESSON: &[Profile] = &[Profile::Lesson];

macro_rules! rules {
    ($($module:ident: $check:ident, $category:ident, $profiles:ident, $($reads:ident)|+;)+) => {
        $(mod $module;)+

        /// Names a rule in code. It is also the rule's index in [`ALL`].
        #[allow(non_camel_case_types)]
        #[derive(Clone, Copy, PartialEq)]
        pub(crate) enum Id {
            $($module),+
        }

        pub static ALL: &[Rule] = &[$(Rule {
            id: Id::$module,
            module: stringify!($module),
            source: include_str!(concat!(stringify!($module), ".rs")),
            category: Category::$category,
            profiles: $profiles,
            reads: Reads::LAYOUT$(.union(Reads::$reads))+,
            check: Check::$check($module::check),
        }),+];
    };
}

// Each line has the rule's file, what it is about, its category, its profiles, and what it reads.
rules! {
    invalid_notebook: Lesson, Format, ANY, PROSE | CODE | OUTPUTS;
    duplicate_cell_id: Lesson, Format, ANY, LAYOUT;
    escaped_newlines: Lesson, Format, ANY, PROSE | CODE;
    missing_newlines: Lesson, Format, ANY, PROSE | CODE;

    broken_link: Lesson, Links, ANY, PROSE | CODE;
    ambiguous_link: Lesson, Links, ANY, PROSE;
    generic_link_text: Lesson, Links, ANY, PROSE;
    foreign_anchor: Lesson, Links, ANY, PROSE;
    hard_coded_cell_link: Lesson, Links, ANY, PROSE;
    stale_contents: Lesson, Links, ANY, PROSE;
    missing_file: Lesson, Links, ANY, PROSE | CODE | FILES;
    missing_attachment: Lesson, Links, ANY, PROSE;
    missing_repo: Lesson, Links, GUIDE, PROSE;

    missing_introduction: Lesson, Structure, GUIDE, PROSE;
    missing_contents: Lesson, Structure, GUIDE, PROSE;
    missing_completion: Lesson, Structure, GUIDE, PROSE;
    missing_conclusion: Lesson, Structure, GUIDE, PROSE;
    empty_part: Lesson, Structure, GUIDE, PROSE | CODE;

    missing_transition: Lesson, Transitions, GUIDE, PROSE | CODE;
    missing_action_cards: Lesson, Transitions, GUIDE, PROSE;
    incomplete_transition: Lesson, Transitions, GUIDE, PROSE;

    too_few_action_cards: Lesson, ActionCards, GUIDE, PROSE;
    too_many_action_cards: Lesson, ActionCards, GUIDE, PROSE;
    malformed_action_cards: Lesson, ActionCards, GUIDE, PROSE;

    part_number_gap: Lesson, PartFlow, ANY, PROSE;
    misnumbered_section: Lesson, PartFlow, ANY, PROSE;
    wrong_progress: Lesson, PartFlow, ANY, PROSE;
    inconsistent_part_title: Lesson, PartFlow, GUIDE, PROSE;

    misplaced_completion: Lesson, CellOrder, GUIDE, PROSE;
    misplaced_transition: Lesson, CellOrder, GUIDE, PROSE;
    misplaced_reference: Lesson, CellOrder, GUIDE, PROSE | CODE;
    orphaned_cell: Lesson, CellOrder, GUIDE, PROSE | CODE;

    missing_metadata: Lesson, Readiness, GUIDE, LAYOUT;
    placeholder: Lesson, Readiness, ANY, PROSE | CODE;
    unclosed_fence: Lesson, Readiness, ANY, PROSE;
    empty_cell: Lesson, Readiness, STYLED, PROSE | CODE | OUTPUTS;
    large_file: Lesson, Readiness, ANY, PROSE | CODE | OUTPUTS;
    code_heavy: Lesson, Readiness, STYLED, LAYOUT;

    lesson_sequence: Lesson, Lesson, LESSON, PROSE | CODE;
    cell_id_prefix: Lesson, Lesson, LESSON, PROSE | CODE;
    missing_concept_map: Lesson, Lesson, LESSON, CODE;
    incomplete_exercise: Lesson, Lesson, LESSON, PROSE | CODE | OUTPUTS;
    missing_build_a_toy: Lesson, Lesson, LESSON, PROSE | CODE;
    missing_next_module_link: Lesson, Lesson, LESSON, PROSE | CODE;

    too_many_failures: Lesson, Scaffolds, ANY, PROSE | CODE | OUTPUTS;
    failure_without_fix: Lesson, Scaffolds, ANY, PROSE | CODE | OUTPUTS;
    name_given_early: Lesson, Scaffolds, ANY, PROSE | CODE | OUTPUTS;
    failure_teaches_nothing: Lesson, Scaffolds, ANY, PROSE | CODE | OUTPUTS;
    bare_stub: Lesson, Scaffolds, ANY, PROSE | CODE | OUTPUTS;
    missing_rerun: Lesson, Scaffolds, ANY, PROSE | CODE | OUTPUTS;
    wrong_fill_in_order: Lesson, Scaffolds, ANY, PROSE | CODE | OUTPUTS;
    vague_troubleshooting: Lesson, Scaffolds, ANY, PROSE | CODE | OUTPUTS;
    weak_reading_strategy: Lesson, Scaffolds, ANY, PROSE | CODE | OUTPUTS;
    needs_optional_depth: Lesson, Scaffolds, ANY, PROSE | CODE | OUTPUTS;

    syntax_error: Lesson, Code, ANY, PROSE | CODE | OUTPUTS;
    undefined_name: Lesson, Code, ANY, PROSE | CODE | OUTPUTS;

    missing_toolkit: Course, Code, ANY, COURSE;
    unexported_import: InCourse, Code, ANY, PROSE | CODE | OUTPUTS | COURSE;
    pasted_definition: InCourse, Code, ANY, PROSE | CODE | OUTPUTS | COURSE;
    drifted_definition: Course, Code, ANY, COURSE;
    dead_lesson_link: InCourse, Links, ANY, PROSE | COURSE;

    unearned_term: Plan, Lesson, ANY, PROSE | PLAN;
    em_dash: Plan, Lesson, ANY, PROSE | PLAN;
    missing_visual: Plan, Lesson, ANY, PROSE | PLAN;
    missing_bridge: Plan, Lesson, ANY, PROSE | PLAN;
    unfilled_screenshot: Plan, Lesson, ANY, PROSE | PLAN;
    unreadable_plan: Lesson, Lesson, ANY, PLAN;
}

pub(crate) fn get(id: Id) -> &'static Rule {
    &ALL[id as usize]
}

/// The rule of that name, or a message that offers the nearest.
pub fn named(name: &str) -> Result<&'static Rule, String> {
    let nearest = ALL.iter().min_by_key(|rule| strsim::levenshtein(&rule.name(), name)).unwrap_or(&ALL[0]);
    if nearest.name() == name {
        Ok(nearest)
    } else {
        Err(format!("there is no rule `{name}`; the nearest is `{}`", nearest.name()))
    }
}

/// The text of `docs/rules.md`.
pub fn manual() -> String {
    let mut page = "# Rules\n\n<!-- Generated from the rules' own comments by `make generated`. -->\n\n".to_owned();
    page += "[Checking](checking.md) explains profiles, scores and fixes, and how to switch a rule off.\n";
    for chapter in ALL.chunk_by(|a, b| a.chapter() == b.chapter()) {
        page += &format!("\n## {}\n", chapter[0].chapter());
        for rule in chapter {
            page += &format!("\n### {}\n\n{}\n", rule.name(), rule.page());
        }
    }
    page
}
