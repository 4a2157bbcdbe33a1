//! What a course's plan says of its lessons.

use std::path::Path;

use crate::{ModuleNumber, names};

#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub chapters: Vec<Chapter>,
    pub style_rules: Vec<String>,
    pub terms: Vec<Term>,
}

#[derive(Clone, Debug, Default)]
pub struct Chapter {
    /// As it is written: "3.1".
    pub number: String,
    pub title: String,
    /// The bridge to the next chapter.
    pub closes_with: String,
}

/// A word of jargon, with the index of the chapter that earns it.
#[derive(Clone, Debug)]
pub struct Term {
    pub text: String,
    pub chapter: usize,
}

impl Plan {
    /// A plan speaks for the lessons this many folders down: its own, an arc's, a module's and one within that.
    pub const REACH: usize = 4;

    /// The chapter that a lesson is: by its title, which outlasts a reordering, or else by its file's or folder's number.
    pub fn chapter_of(&self, path: &Path, title: Option<&str>) -> Option<usize> {
        if let Some(title) = title.filter(|title| !title.is_empty()) {
            let title = title.to_lowercase();
            let bare = arcwright_lesson::regex!(r"^(?:[a-z]+ )?[0-9.]+\W+").replace(&title, "");
            let is_titled_so = |chapter: &Chapter| [&*title, &*bare].contains(&&*chapter.title.to_lowercase());
            if let Some(chapter) = self.chapters.iter().position(is_titled_so) {
                return Some(chapter);
            }
        }
        let number = path.ancestors().take(2).find_map(|part| ModuleNumber::of(&names::last_part(part)))?;
        self.chapters.iter().position(|chapter| chapter.has_number(&number))
    }
}

impl Chapter {
    fn has_number(&self, wanted: &ModuleNumber) -> bool {
        let written = self.number.trim();
        ModuleNumber::of(written).is_some_and(|own| own.range.end == written.len() && own.value() == wanted.value())
    }
}
