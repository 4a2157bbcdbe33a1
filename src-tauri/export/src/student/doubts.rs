//! Looks for answers that no mark has taken out.

use arcwright_lesson::marks::KEEP_TAG;
use arcwright_lesson::python::Code;
use arcwright_lesson::roles::{self, Conventions, Meaning, Role, Syntax};
use arcwright_lesson::{Warning, WarningCode, exercise, regex, text};
use arcwright_notebook::{Cell, CellKind, Notebook};

use super::near_misses::is_near_miss;
use super::{Above, Doubt};

/// Anything that could be a blank counts here, since a doubt too many is better than one too few.
pub(super) fn may_be_stub(source: &str, syntax: Syntax) -> bool {
    exercise::may_be_stub(source, syntax.parse(source).as_ref())
}

fn unless_vouched_for(line: &str, reason: &str) -> Doubt {
    Doubt::at(line, &format!("{reason}, or tag the cell `{KEEP_TAG}` if students may see it"))
}

pub(super) fn near_miss(line: &str) -> Doubt {
    unless_vouched_for(line, "looks like a mark, but is not one that is known; correct it")
}

pub(super) fn in_metadata(cell: &Cell, role: Role) -> Result<(), Doubt> {
    let flag = &cell.metadata()["nbgrader"]["solution"];
    if !flag.is_null() && !flag.is_boolean() {
        return Err(Doubt::at(&format!("nbgrader.solution: {flag}"), "is neither true nor false; correct it"));
    }
    if role.is_marked(Meaning::Solution) || role.is_marked(Meaning::Answer) {
        return Ok(());
    }
    let is_like_ours = |name: &&str| regex!(r"(?i)^(?:\w+[-_ ])?(?:solu?tion|answer)s?(?:$|[-_ \d])").is_match(name);
    let keys = cell.metadata().as_object().into_iter().flat_map(|all| all.keys()).map(String::as_str);
    match cell.tags().chain(keys).find(is_like_ours) {
        Some(name) => Err(unless_vouched_for(name, "in its metadata may mark an answer; tag the cell `solution`")),
        None => Ok(()),
    }
}

pub(super) fn in_what_is_left(
    conventions: &Conventions,
    source: &str,
    syntax: Syntax,
    above: &Above,
    notes: &mut Vec<Warning>,
) -> Result<(), Doubt> {
    if let Some(line) = source.lines().find(|line| is_near_miss(conventions, line, syntax)) {
        return Err(near_miss(line));
    }
    for (at, line) in text::lines(source).filter(|(_, line)| announces_answer(line, syntax)) {
        let has_text_below = !source[at + line.len()..].trim().is_empty();
        let is_doubtful = if syntax.is_code() {
            if may_be_stub(&source[at..], syntax) {
                continue;
            }
            let is_in_exercise = above.stub.is_some() || (at > 0 && may_be_stub(&source[..at], syntax));
            match line.contains("%load") {
                true => has_text_below,
                false => is_in_exercise || line.contains("@title"),
            }
        } else if line.trim_start().starts_with("**") {
            // Guides pair "**Problem:**" with "**Solution:**", and a bare "**Answer:**" is the reader's to fill in.
            if above.stub.is_none() || (!has_text_below && line.split_whitespace().count() == 1) {
                continue;
            }
            true
        } else {
            above.has_exercise
        };
        if is_doubtful {
            return Err(unless_vouched_for(line, "may start an answer; mark the answer as a solution"));
        }
        notes.push(Warning::new(
            WarningCode::UnmarkedAnswer,
            format!("“{}” is not marked as a solution, and stays in the copy", text::shorten(line, 70)),
        ));
    }
    if let Some(name) =
        syntax.is_python().then(|| filled_in(source, above.stub.as_deref().unwrap_or_default())).flatten()
    {
        return Err(unless_vouched_for(&name, "is written out here, unmarked, after its stub; mark it as a solution"));
    }
    if syntax.is_code()
        && source.lines().filter_map(roles::comment).any(|it| regex!(r"^\s*(?:HASHED )?AUTOTEST\b").is_match(it))
    {
        notes.push(Warning::new(
            WarningCode::LostTests,
            "only nbgrader can turn its AUTOTEST lines into tests; they stay as comments",
        ));
    }
    Ok(())
}

/// A "Solution" section that the author folded shut, in Colab or Jupyter, answers something that the reader was asked.
pub(super) fn is_folded_answer(cell: &Cell, notebook: &Notebook) -> bool {
    let own = cell.metadata();
    let in_colab = notebook.metadata()["colab"]["collapsed_sections"].as_array();
    let is_folded = own["jp-MarkdownHeadingCollapsed"] == true
        || own["heading_collapsed"] == true
        || in_colab.is_some_and(|ids| ids.contains(&own["id"]));
    is_folded
        && cell.kind() == CellKind::Markdown
        && cell.source().lines().any(|it| announces_answer(it, Syntax::Prose))
}

fn announces_answer(line: &str, syntax: Syntax) -> bool {
    if !syntax.is_code() {
        return regex!(
            r"(?i)^\s*#+\W*(?:solution|answer)s?\s*(?:$|[:\d]|to\b|for\b)|<summary>.*\b(?:solution|answer)s?\b|^\s*(?::::|```)+\s*\{?\.?solution|^\s*\*\*(?:solution|answer)[:.]?\*\*"
        )
        .is_match(line);
    }
    let opening = regex!(
        r"(?ix) ^\W* (?:title\s+)? (?:(?:one|an?|the|my|our)\s+)? (?:(?:possible|sample|model|reference|example|suggested|exercise\ [\d.]+)\W+)?
            (?:solution|answer)s? \s* (?: $ | [^\w\s] | \d | to\b | for\b | key\b )
        | @title .* \b(?:see|view|show|reveal)\ (?:(?:an?|the|possible)\ )* (?:solution|answer)
        | load\s+\S*(?:solution|answer)"
    );
    roles::comment(line).is_some_and(|text| opening.is_match(text))
}

/// A function or class that is left to the reader, here or in the stub above, and that this cell defines in full or
/// in a comment.
fn filled_in(source: &str, stub: &str) -> Option<String> {
    let (code, stub) = Code::read(source).zip(Code::read(stub))?;
    let open = [&stub, &code].into_iter().flat_map(|code| {
        code.statements.iter().filter(|it| exercise::stub(code, it) == Some(exercise::Stub::Exercise))
    });
    let open: Vec<&str> = open.flat_map(|it| it.binds()).collect();
    let full = code.statements.iter().filter(|it| exercise::stub(&code, it).is_none());
    let full = full.filter_map(|it| Some(it.definition.as_ref()?.name.as_str()));
    let commented = code.comments().filter_map(|it| regex!(r"^\W*(?:def|class) (\w+)[(:]").captures(it)?.get(1));
    full.chain(commented.map(|name| name.as_str())).find(|name| open.contains(name)).map(String::from)
}
