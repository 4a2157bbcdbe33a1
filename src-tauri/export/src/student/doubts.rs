//! Looks for answers that no mark has taken out.

use arcwright_lesson::python::Code;
use arcwright_lesson::{exercise, regex, text};
use arcwright_notebook::Cell;

use super::syntax::{self, Syntax};
use super::{Doubt, KEEP_TAG, marks};

fn unless_vouched_for(line: &str, reason: &str) -> Doubt {
    Doubt::at(line, &format!("{reason}, or tag the cell `{KEEP_TAG}` if students may see it"))
}

pub(super) fn near_miss(line: &str) -> Doubt {
    unless_vouched_for(line, "looks like a mark, but is not one that is known; correct it")
}

pub(super) fn in_metadata(cell: &Cell) -> Result<(), Doubt> {
    let flag = &cell.metadata()["nbgrader"]["solution"];
    if !flag.is_null() && !flag.is_boolean() {
        return Err(Doubt::at(&format!("nbgrader.solution: {flag}"), "is neither true nor false; correct it"));
    }
    if cell.has_tag("solution") || *flag == true {
        return Ok(());
    }
    let is_like_ours = |name: &&str| regex!(r"(?i)^(?:\w+[-_ ])?(?:solu?tion|answer)s?(?:$|[-_ \d])").is_match(name);
    let keys = cell.metadata().as_object().into_iter().flat_map(|all| all.keys()).map(String::as_str);
    match cell.tags().chain(keys).find(is_like_ours) {
        Some(name) => Err(unless_vouched_for(name, "in its metadata may mark an answer; tag the cell `solution`")),
        None => Ok(()),
    }
}

/// `stub` is the reader's cell above this one, if there is one.
pub(super) fn in_what_is_left(
    source: &str,
    syntax: Syntax,
    stub: Option<&str>,
    notes: &mut Vec<String>,
) -> Result<(), Doubt> {
    if let Some(line) = source.lines().find(|line| marks::is_near_miss(line, syntax)) {
        return Err(near_miss(line));
    }
    let announcement = text::lines(source).find(|(_, line)| announces_answer(line, syntax));
    if let Some((at, line)) = announcement {
        let is_in_exercise = stub.is_some() || (syntax.is_code() && at > 0 && syntax.has_blank(&source[..at]));
        let is_followed = !syntax.is_code() || !source[at + line.len()..].trim().is_empty();
        let is_blank_itself = syntax.is_code() && syntax.has_blank(&source[at..]);
        let is_plain = line.contains("@title") || line.contains("%load");
        if (is_in_exercise || is_plain) && is_followed && !is_blank_itself {
            return Err(unless_vouched_for(line, "may start an answer; mark it as a solution"));
        }
        if !is_blank_itself {
            notes.push(format!("“{}” is not marked as a solution, and stays in the copy", text::shorten(line, 70)));
        }
    }
    if let Some(name) = stub.filter(|_| syntax.is_python()).and_then(|stub| filled_in(source, stub)) {
        return Err(unless_vouched_for(&name, "fills in the stub above it, unmarked; mark it as a solution"));
    }
    if syntax.is_code()
        && source.lines().filter_map(syntax::comment).any(|it| regex!(r"^\s*(?:HASHED )?AUTOTEST\b").is_match(it))
    {
        notes.push("only nbgrader can turn its AUTOTEST lines into tests; they stay as comments".into());
    }
    Ok(())
}

fn announces_answer(line: &str, syntax: Syntax) -> bool {
    if !syntax.is_code() {
        return regex!(
            r"(?i)^\s*#+\W*(?:solution|answer)s?\s*(?:$|[:\d]|to\b|for\b)|<summary>.*\b(?:solution|answer)s?\b|^\s*(?::::|```)+\s*\{?\.?solution|^\s*\*\*(?:solution|answer)\W*$"
        )
        .is_match(line);
    }
    let opening = regex!(
        r"(?ix) ^\W* (?:title\s+)? (?:(?:one|an?|the|my|our)\s+)? (?:(?:possible|sample|model|reference|example|suggested|exercise\ [\d.]+)\W+)?
            (?:solution|answer)s? \s* (?: $ | [^\w\s] | \d | to\b | for\b | key\b )
        | @title .* \b(?:see|view|show|reveal)\ (?:(?:an?|the|possible)\ )* (?:solution|answer)
        | load\s+\S*(?:solution|answer)"
    );
    syntax::comment(line).is_some_and(|text| opening.is_match(text))
}

/// A function or class that the stub leaves to the reader, and this cell defines in full.
fn filled_in(source: &str, stub: &str) -> Option<String> {
    let (code, stub) = Code::read(source).zip(Code::read(stub))?;
    let is_open = |code: &Code, statement| exercise::stub(code, statement) == Some(exercise::Stub::Exercise);
    let open: Vec<&str> = stub.statements.iter().filter(|it| is_open(&stub, it)).flat_map(|it| it.binds()).collect();
    let full = code.statements.iter().filter(|it| exercise::stub(&code, it).is_none());
    full.filter_map(|it| it.definition.as_ref()).map(|it| it.name.clone()).find(|name| open.contains(&name.as_str()))
}
