use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::roles::Meaning;
use crate::{Lesson, marks, settings};

/// The house style that a notebook is written in.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum Profile {
    /// None in particular.
    General,
    /// A module of a course: concept map, exercises, scaffolds.
    Lesson,
    /// Numbered parts with transitions, action cards and smart links.
    Guide,
}

impl Profile {
    pub fn name(self) -> &'static str {
        match self {
            Self::General => "general",
            Self::Lesson => "lesson",
            Self::Guide => "guide",
        }
    }

    /// The one that the author chose for this notebook.
    pub fn chosen(lesson: &Lesson) -> Option<Self> {
        Self::deserialize(settings::get(lesson.notebook(), "profile")).ok()
    }

    /// It takes a mark that only that style uses, or two that it shares with others.
    pub fn detect(lesson: &Lesson) -> Self {
        let metadata = lesson.notebook().metadata();
        let any_source = |mark: &str| lesson.cells().iter().any(|cell| cell.source().contains(mark));
        // Only the ids are asked for, since checking has no other use for the roles of text cells.
        let mut ids = lesson.cells().iter().filter_map(marks::id);
        let has_engagement_id = ids.any(|id| lesson.conventions().meanings_of_id(&id).contains(&Meaning::Engagement));
        let lesson_signs = [
            2 * usize::from(has_engagement_id || any_source("[BUILD-A-TOY]")),
            usize::from(any_source("# --- YOUR CODE BELOW ---")),
            usize::from(any_source("# --- SOLUTION ---") || any_source("# >>> SOLUTION")),
            usize::from(lesson.title().is_some_and(|title| crate::regex!(r"^Module [0-9]+\.[0-9]").is_match(title))),
        ];
        let prose = || lesson.all_prose().map(|(_, prose)| prose);
        let has = |key: &&str| metadata[*key].is_string();
        let header_keys =
            ["description", "author", "version", "creation-date", "last-modified", "category", "difficulty", "repo"];
        let has_transition = lesson.all_prose().any(|(cell, prose)| {
            prose.is_transition()
                && prose.progress.as_ref().is_some_and(|it| crate::guide::counts_parts(lesson, cell, it))
        });
        let guide_signs = [
            2 * usize::from(has_transition || prose().any(|prose| !prose.action_cards.is_empty())),
            usize::from(prose().flat_map(|prose| &prose.links).filter(|link| link.is_smart()).count() > 1),
            if has(&"title") { header_keys.into_iter().filter(has).count().saturating_sub(1).min(2) } else { 0 },
        ];
        // A bonus notebook may have exercises, and is still no module.
        let is_bonus = lesson.title().is_some_and(|title| title.starts_with("Bonus:")) && !has_engagement_id;
        match (lesson_signs.iter().sum::<usize>(), guide_signs.iter().sum::<usize>()) {
            (lesson, guide) if !is_bonus && lesson >= 2 && lesson >= guide => Self::Lesson,
            (_, 2..) => Self::Guide,
            _ => Self::General,
        }
    }
}
