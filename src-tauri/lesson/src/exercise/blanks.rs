//! Recognises the places that are left for the reader.

use super::set_up::is_placeholder;
use crate::python::{Code, Statement, StatementKind};
use crate::roles::{Conventions, Meaning, comment, contains_in_any_case};
use crate::{marks, regex};

pub(crate) const STAND_IN_PREFIXES: [&str; 7] =
    ["Dummy", "dummy_", "Stub", "stub_", "PassThrough", "Placeholder", "placeholder_"];

/// A definition that stands in for a real one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stub {
    /// The reader is to fill it in.
    Exercise,
    /// Part of a skeleton, by its name: `DummyLayerNorm`.
    StandIn,
    /// A function that does nothing, and carries no mark.
    Empty,
}

pub fn stub(code: &Code, statement: &Statement) -> Option<Stub> {
    let definition = statement.definition.as_ref()?;
    let body = &definition.body;
    let mut is_for_the_reader = body.has_fill_in;
    for note in code.comments_of(statement) {
        if asks_the_reader(note) && !note.contains("subclass") {
            is_for_the_reader |= body.has_blank || (body.is_trivial && !definition.is_class);
            is_for_the_reader |= body.assigns_none && contains_in_any_case(note, "code");
        }
        is_for_the_reader |=
            body.has_blank && regex!(r"(?i-u)\byour (?:code|answer|solution|implementation)").is_match(note);
    }
    if is_for_the_reader {
        Some(Stub::Exercise)
    } else if is_stand_in_name(&definition.name) {
        Some(Stub::StandIn)
    } else if body.is_empty && !definition.is_class {
        Some(Stub::Empty)
    } else {
        None
    }
}

pub(crate) fn is_stand_in_name(name: &str) -> bool {
    for prefix in STAND_IN_PREFIXES {
        let Some(rest) = name.strip_prefix(prefix) else { continue };
        let continues_the_word = !prefix.ends_with('_') && rest.starts_with(char::is_lowercase);
        if !continues_the_word {
            return true;
        }
    }
    name.ends_with("Stub") || name.ends_with("_stub")
}

/// `# YOUR CODE HERE`, `# TODO: implement`, `# Fill in …`
pub fn asks_the_reader(comment: &str) -> bool {
    if asks_for_code(comment) {
        return true;
    }
    let may_ask = contains_in_any_case(comment, "todo") || contains_in_any_case(comment, "to-do");
    may_ask && !comment.contains(marks::TO_DO) && regex!(r"(?i-u)\bto-?do\b").is_match(comment)
}

/// As [`asks_the_reader`], but not a plain "TODO", which may be anyone's.
pub fn asks_for_code(comment: &str) -> bool {
    if marks_a_blank(comment) {
        return true;
    }
    // Few comments have these words, and the rest are spared a pattern that is slow to compile.
    let may_ask =
        ["fill ", "implement ", "code here", "complete th"].iter().any(|cue| contains_in_any_case(comment, cue));
    may_ask
        && !comment.contains(marks::TO_DO)
        && regex!(
            r"(?i-u)\b(?:fill (?:in|me|this)|implement (?:me|this)|(?:insert|write|add|start) code here|complete (?:this|the (?:code|function)))"
        )
        .is_match(comment)
}

/// `# Your code here` and `# Write your answer below` mark a place. `# Now run your code` only speaks of one.
pub(crate) fn marks_a_blank(comment: &str) -> bool {
    Conventions::built_in().comment_means(comment, Meaning::Blank) && !comment.contains(marks::TO_DO)
}

/// The code has a marked place for the reader's work.
pub(crate) fn has_blank(code: &Code) -> bool {
    if code.comments().any(marks_a_blank) {
        return true;
    }
    for statement in &code.statements {
        let addresses_the_reader =
            code.comments_of(statement).any(|note| contains_in_any_case(note, "your ") && asks_the_reader(note));
        if stub(code, statement) == Some(Stub::Exercise)
            || (addresses_the_reader && is_placeholder(code, statement))
            || statement.names.iter().any(|name| is_blank_name(&name.text))
        {
            return true;
        }
    }
    false
}

/// `____`, which some courses leave for the reader to replace.
pub fn is_blank_name(name: &str) -> bool {
    name.len() > 3 && name.bytes().all(|byte| byte == b'_')
}

/// Something in it could be a blank, marked or not. `code` is the same source, if that is Python.
pub fn may_be_stub(source: &str, code: Option<&Code>) -> bool {
    is_plainly_open(source, code) || looks_unfinished(source)
}

/// It is the reader's cell for this solution. A `pass` that the solution does not replace is finished code.
pub fn is_stub_for(source: &str, code: Option<&Code>, solution: &[&Code]) -> bool {
    if is_plainly_open(source, code) {
        return true;
    }
    if !looks_unfinished(source) {
        return false;
    }
    match code {
        Some(code) if !code.statements.is_empty() => {
            code.statements.iter().any(|statement| is_left_for(code, statement, solution))
        }
        _ => true,
    }
}

fn is_plainly_open(source: &str, code: Option<&Code>) -> bool {
    source.trim().is_empty() || source.lines().filter_map(comment).any(asks_the_reader) || code.is_some_and(has_blank)
}

fn looks_unfinished(source: &str) -> bool {
    regex!(r"(?m)=[ \t]*\.\.\.[ \t\r]*$|raise NotImplementedError|\s(?:pass|\.\.\.)\s*\z").is_match(source)
}

fn is_left_for(code: &Code, statement: &Statement, solution: &[&Code]) -> bool {
    if !is_placeholder(code, statement) {
        return false;
    }
    let text = &code.text[statement.range.clone()];
    let mut answered: Vec<&str> = Vec::new();
    for answer in solution {
        answered.extend(answer.statements.iter().flat_map(Statement::binds));
        answered.extend(answer.also_binds.iter().map(String::as_str));
    }
    if statement.binds().any(|name| answered.contains(&name)) {
        return true;
    }
    match &statement.definition {
        Some(definition) => !definition.is_class && answered.is_empty(),
        None if statement.kind == StatementKind::Assignment => text.ends_with("..."),
        // To pass over an error is no blank.
        None => !text.starts_with("try"),
    }
}
