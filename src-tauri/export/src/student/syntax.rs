//! How comments and blanks are written in a cell's language.

use arcwright_lesson::python::Code;
use arcwright_lesson::{Language, exercise, regex};
use arcwright_notebook::CellKind;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Syntax {
    Prose,
    Python,
    R,
    /// With the sign that starts a comment.
    Other(&'static str),
}

impl Syntax {
    pub fn of(language: &Language, kind: CellKind) -> Self {
        match language.name() {
            _ if kind != CellKind::Code => Self::Prose,
            "python" => Self::Python,
            "r" => Self::R,
            "javascript" | "typescript" | "java" | "c" | "cpp" | "c#" | "csharp" | "f#" | "fsharp" | "rust" | "go"
            | "scala" | "kotlin" | "swift" | "groovy" | "dart" | "stata" => Self::Other("//"),
            name if name.starts_with("c++") => Self::Other("//"),
            "matlab" | "octave" | "prolog" | "erlang" => Self::Other("%"),
            "sql" | "haskell" | "lua" => Self::Other("--"),
            "scheme" | "racket" | "clojure" | "lisp" | "common-lisp" => Self::Other(";"),
            _ => Self::Other("#"),
        }
    }

    pub fn is_code(self) -> bool {
        self != Self::Prose
    }

    pub fn is_python(self) -> bool {
        self == Self::Python
    }

    /// Asks for the reader's work.
    pub fn blank(self) -> String {
        match self {
            Self::Prose => "YOUR ANSWER HERE".into(),
            Self::Python | Self::R => "# YOUR CODE HERE".into(),
            Self::Other(sign) => format!("{sign} YOUR CODE HERE"),
        }
    }

    /// A blank that fails when it is run untouched, where we know how to say that.
    pub fn stub(self, indent: &str) -> String {
        match self {
            Self::Python => format!("{indent}{}\n{indent}raise NotImplementedError()", self.blank()),
            Self::R => format!("{indent}{}\n{indent}stop(\"Not implemented\")", self.blank()),
            _ => format!("{indent}{}", self.blank()),
        }
    }

    /// Stands in for one value.
    pub fn gap(self) -> &'static str {
        if self == Self::R { "NULL # YOUR CODE HERE" } else { "..." }
    }

    /// The code has a place for the reader's work.
    pub fn has_blank(self, source: &str) -> bool {
        source.trim().is_empty()
            || source.lines().filter_map(comment).any(exercise::asks_the_reader)
            || regex!(r"(?m)=[ \t]*\.\.\.[ \t\r]*$|raise NotImplementedError|\s(?:pass|\.\.\.)\s*\z").is_match(source)
            || (self.is_python() && Code::read(source).is_some_and(|code| exercise::has_blank(&code)))
    }
}

/// The text of a line that is only a comment. Any language's sign counts, since a cell magic can change the language.
pub(super) fn comment(line: &str) -> Option<&str> {
    regex!(r"^\s*(?:#+|//+|/\*+|\(\*|--+|%+|;+)").find(line).map(|sign| line[sign.end()..].trim_end())
}

pub(super) fn indent(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}
