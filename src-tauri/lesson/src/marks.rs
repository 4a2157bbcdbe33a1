//! The marks that Arcwright writes, and what a heading says of its section. What a cell is, `roles` says.

use arcwright_notebook::Cell;

use crate::Lesson;
use crate::markdown::Heading;
use crate::roles::{self, Conventions, Meaning, Syntax};

pub const RAISES_TAG: &str = "raises-exception";
/// The cell runs, and gives a wrong result by design.
pub const WRONG_TAG: &str = "wrong-result";
pub const SKIP_TAG: &str = "skip-execution";
pub const SOLUTION_TAG: &str = "solution";
pub const EXPORT_TAG: &str = "export";
/// The author vouches that the cell holds no answer, whatever it looks like.
pub const KEEP_TAG: &str = "student-keep";
/// Marks a place that awaits the author, in prose or in a comment. A plain "TODO" is often meant for the reader.
pub const TO_DO: &str = "TODO(author)";
pub const OPTIONAL_START: &str = "[OPTIONAL DEPTH]";
pub const OPTIONAL_END: &str = "[END OPTIONAL DEPTH]";

pub fn starts_optional(heading: &Heading) -> bool {
    Conventions::built_in().heading_means(&heading.text, Meaning::Optional)
}

pub fn ends_optional(heading: &Heading) -> bool {
    Conventions::built_in().heading_means(&heading.text, Meaning::EndOfOptional)
}

/// A heading that winds the lesson up, and so belongs to no part.
pub fn is_closing(heading: &Heading) -> bool {
    const OPENINGS: [&str; 22] = [
        "summary",
        "conclusion",
        "recap",
        "wrap up",
        "wrapping up",
        "outro",
        "resources",
        "references",
        "bibliography",
        "further reading",
        "next steps",
        "your next steps",
        "whats next",
        "key takeaways",
        "takeaways",
        "exercises",
        "acknowledg",
        "appendix",
        "end of",
        "final thoughts",
        "congratulations",
        "learn more",
    ];
    OPENINGS.iter().any(|opening| heading.keys.words.starts_with(opening))
}

/// The module that `#| default_exp` names.
pub fn default_module(lesson: &Lesson) -> Option<&str> {
    for (cell, _) in lesson.all_code() {
        for directive in roles::directives(&lesson.cells()[cell], Syntax::Python) {
            if directive.name == "default_exp" && directive.value != "true" {
                return Some(directive.value);
            }
        }
    }
    None
}

/// The cell's id, or below format 4.5 the one in its metadata.
pub fn id(cell: &Cell) -> Option<std::borrow::Cow<'_, str>> {
    cell.id().or_else(|| cell.colab_id().map(Into::into))
}
