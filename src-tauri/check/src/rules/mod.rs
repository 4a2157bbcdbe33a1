//! The table of rules. To add one, write its file and give it a line here; `make generated` adds it to the manual.

use arcwright_lesson::Profile;

use crate::Category;
use crate::context::Context;
use crate::finding::Findings;

/// What every rule's file needs.
mod prelude {
    pub(crate) use arcwright_lesson::scaffolds::FaultKind;
    pub(crate) use arcwright_lesson::text::{self, TextEdit, count};
    pub(crate) use arcwright_lesson::{Place, Profile, regex};

    pub(crate) use crate::Severity;
    pub(crate) use crate::context::{Context, quoted};
    pub(crate) use crate::finding::{At, Findings};
    pub(crate) use crate::fix::Change;
}

pub struct Rule {
    module: &'static str,
    source: &'static str,
    pub category: Category,
    pub profiles: &'static [Profile],
    pub(crate) check: fn(&Context, &mut Findings),
}

const ANY: &[Profile] = &[Profile::General, Profile::Lesson, Profile::Guide];
const STYLED: &[Profile] = &[Profile::Lesson, Profile::Guide];
const GUIDE: &[Profile] = &[Profile::Guide];
const LESSON: &[Profile] = &[Profile::Lesson];

macro_rules! rules {
    ($($category:ident: $($module:ident $profiles:ident),+;)+) => {
        pub static ALL: &[Rule] = &[$($(Rule {
            module: stringify!($module),
            source: include_str!(concat!(stringify!($module), ".rs")),
            category: Category::$category,
            profiles: $profiles,
            check: $module::check,
        }),+),+];
    };
}

mod ambiguous_link;
mod bare_stub;
mod broken_link;
mod cell_id_prefix;
mod code_heavy;
mod duplicate_cell_id;
mod empty_cell;
mod empty_part;
mod escaped_newlines;
mod failure_teaches_nothing;
mod failure_without_fix;
mod foreign_anchor;
mod generic_link_text;
mod hard_coded_cell_link;
mod incomplete_exercise;
mod incomplete_transition;
mod inconsistent_part_title;
mod invalid_notebook;
mod large_file;
mod lesson_sequence;
mod malformed_action_cards;
mod misnumbered_section;
mod misplaced_completion;
mod misplaced_reference;
mod misplaced_transition;
mod missing_action_cards;
mod missing_attachment;
mod missing_build_a_toy;
mod missing_completion;
mod missing_concept_map;
mod missing_conclusion;
mod missing_contents;
mod missing_file;
mod missing_introduction;
mod missing_metadata;
mod missing_newlines;
mod missing_next_module_link;
mod missing_repo;
mod missing_rerun;
mod missing_transition;
mod name_given_early;
mod needs_optional_depth;
mod orphaned_cell;
mod part_number_gap;
mod placeholder;
mod stale_contents;
mod syntax_error;
mod too_few_action_cards;
mod too_many_action_cards;
mod too_many_failures;
mod unclosed_fence;
mod undefined_name;
mod vague_troubleshooting;
mod weak_reading_strategy;
mod wrong_fill_in_order;
mod wrong_progress;

rules! {
    Format: invalid_notebook ANY, duplicate_cell_id ANY, escaped_newlines ANY, missing_newlines ANY;
    Links: broken_link ANY, ambiguous_link ANY, generic_link_text ANY, foreign_anchor ANY, hard_coded_cell_link ANY,
        stale_contents ANY, missing_file ANY, missing_attachment ANY, missing_repo GUIDE;
    Structure: missing_introduction GUIDE, missing_contents GUIDE, missing_completion GUIDE, missing_conclusion GUIDE,
        empty_part GUIDE;
    Transitions: missing_transition GUIDE, missing_action_cards GUIDE, incomplete_transition GUIDE;
    ActionCards: too_few_action_cards GUIDE, too_many_action_cards GUIDE, malformed_action_cards GUIDE;
    PartFlow: part_number_gap ANY, misnumbered_section ANY, wrong_progress ANY, inconsistent_part_title GUIDE;
    CellOrder: misplaced_completion GUIDE, misplaced_transition GUIDE, misplaced_reference GUIDE, orphaned_cell GUIDE;
    Readiness: missing_metadata GUIDE, placeholder ANY, unclosed_fence ANY, empty_cell STYLED, large_file ANY,
        code_heavy STYLED;
    Lesson: lesson_sequence LESSON, cell_id_prefix LESSON, missing_concept_map LESSON, incomplete_exercise LESSON,
        missing_build_a_toy LESSON, missing_next_module_link LESSON;
    Scaffolds: too_many_failures ANY, failure_without_fix ANY, name_given_early ANY, failure_teaches_nothing ANY,
        bare_stub ANY, missing_rerun ANY, wrong_fill_in_order ANY, vague_troubleshooting ANY, weak_reading_strategy ANY,
        needs_optional_depth ANY;
    Code: syntax_error ANY, undefined_name ANY;
}

impl Rule {
    /// A rule that needs the whole course, and so is checked by whoever can read one. `source` is the text of its file.
    pub const fn of_course(name: &'static str, source: &'static str, category: Category) -> Self {
        Self { module: name, source, category, profiles: ANY, check: |_, _| {} }
    }

    pub fn name(&self) -> String {
        self.module.replace('_', "-")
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
        format!(
            "{}\n\nProfiles: {}.",
            self.documentation(),
            if self.profiles == ANY { "all".into() } else { names.join(", ") }
        )
    }
}

impl std::fmt::Debug for Rule {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.name())
    }
}

/// The rule of that name, or a message that offers the nearest.
pub fn named(name: &str) -> Result<&'static Rule, String> {
    named_among(ALL.iter(), name)
}

pub fn named_among(rules: impl Iterator<Item = &'static Rule>, name: &str) -> Result<&'static Rule, String> {
    let nearest = rules.min_by_key(|rule| strsim::levenshtein(&rule.name(), name)).unwrap_or(&ALL[0]);
    if nearest.name() == name {
        Ok(nearest)
    } else {
        Err(format!("there is no rule `{name}`; the nearest is `{}`", nearest.name()))
    }
}

/// The rule that an unreadable file breaks.
pub fn invalid_notebook() -> &'static Rule {
    &ALL[0]
}

/// The part of `docs/rules.md` that is about one lesson.
pub fn manual() -> String {
    let mut page = "# Rules\n\n<!-- Generated from the rules' own comments by `make generated`. -->\n\n".to_owned();
    page += "[Checking](checking.md) explains profiles, scores and fixes, and how to switch a rule off.\n";
    for rules in ALL.chunk_by(|a, b| a.category == b.category) {
        page += &chapter(rules[0].category.title(), rules);
    }
    page
}

pub fn chapter(title: &str, rules: &[Rule]) -> String {
    let pages = rules.iter().map(|rule| format!("\n### {}\n\n{}\n", rule.name(), rule.page()));
    format!("\n## {title}\n{}", pages.collect::<String>())
}
