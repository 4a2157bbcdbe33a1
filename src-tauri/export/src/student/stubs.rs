//! What takes the place of an answer, in the cell's language.

use arcwright_lesson::roles::Syntax;

/// Asks for the reader's work.
pub(super) fn blank(syntax: Syntax) -> String {
    if syntax.is_code() { format!("{} YOUR CODE HERE", syntax.comment_sign()) } else { "YOUR ANSWER HERE".into() }
}

/// A blank that fails when it is run untouched, where we know how to say that.
pub(super) fn stub(syntax: Syntax, indent: &str) -> String {
    let blank = blank(syntax);
    match syntax {
        Syntax::Python => format!("{indent}{blank}\n{indent}raise NotImplementedError()"),
        Syntax::R => format!("{indent}{blank}\n{indent}stop(\"Not implemented\")"),
        _ => format!("{indent}{blank}"),
    }
}

/// Stands in for one value.
pub(super) fn gap(syntax: Syntax) -> &'static str {
    if syntax == Syntax::R { "NULL # YOUR CODE HERE" } else { "..." }
}
