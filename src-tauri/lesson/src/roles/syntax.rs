//! How comments are written in a cell's language.

use arcwright_notebook::CellKind;

use crate::Language;
use crate::python::Code;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Syntax {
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

    pub fn comment_sign(self) -> &'static str {
        match self {
            Self::Other(sign) => sign,
            _ => "#",
        }
    }

    /// `None` unless it is Python.
    pub fn parse(self, source: &str) -> Option<Code> {
        if self.is_python() { Code::read(source) } else { None }
    }
}

/// The text of a line that is only a comment. Any language's sign counts, since a cell magic can change the language.
pub fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let text = match line.as_bytes() {
        [sign @ (b'#' | b'%' | b';'), ..] | [sign @ b'/', b'/', ..] | [sign @ b'-', b'-', ..] => {
            line.trim_start_matches(char::from(*sign))
        }
        [b'/', b'*', ..] => line[1..].trim_start_matches('*'),
        [b'(', b'*', ..] => &line[2..],
        _ => return None,
    };
    Some(text.trim_end())
}

pub fn indent(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// The lines that are not blank.
pub(super) fn filled_lines(source: &str) -> impl Iterator<Item = &str> {
    source.lines().filter(|line| !line.trim().is_empty())
}

/// It holds more than comments and magics.
pub(super) fn has_code(source: &str) -> bool {
    filled_lines(source).any(|line| comment(line).is_none())
}

/// Where there are no raw cells, Otter's settings and marks stand in a fence in Markdown.
pub(super) fn is_fence(line: &str) -> bool {
    line.trim_start().starts_with("```")
}
