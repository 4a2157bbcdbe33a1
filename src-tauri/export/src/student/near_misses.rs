//! Lines that resemble a mark, but are not in the table of conventions.

use arcwright_lesson::regex;
use arcwright_lesson::roles::{self, Conventions, Syntax, may_be_mark, words_in_capitals};

/// The line is no mark that we obey, but was probably meant as one.
pub(super) fn is_near_miss(conventions: &Conventions, line: &str, syntax: Syntax) -> bool {
    if !syntax.is_code() {
        let outside_code = regex!(r"`[^`]*`").replace_all(line, "code");
        return spells_mark(&outside_code)
            || (conventions.opens_solution(line) && (line.contains("SOLUTION") || line.contains("to_remove")))
            || roles::marked_at_end(conventions, &outside_code).is_some()
            || regex!(r"^[\s#*_>]*SOLUTION[*_]*\s*(?::|$)|<!--\W*(?i:solution|answer)\b").is_match(&outside_code)
            || (may_be_mark(line) && is_misspelt_edge(&words_in_capitals(&outside_code)));
    }
    let mut comments = regex!(r"#|//|/\*|--|%|;").find_iter(line).take(200).map(|sign| &line[sign.end()..]);
    let is_alone = roles::comment(line).is_some();
    spells_mark(line)
        || comments.any(|text| {
            let words = words_in_capitals(text);
            let is_upper_case = !text.contains(char::is_lowercase);
            let is_bare = text.trim().chars().all(char::is_alphabetic);
            is_misspelt_edge(&words)
                || regex!(r"(?i)^\s*to[_-]?remov|^\s*to remove (?:solution|explanation)\s*$").is_match(text)
                || (!is_alone && regex!(r"^\s*SOLUTION\b").is_match(text))
                || match words.as_slice() {
                    [word] if is_like(word, "SOLUTION") => {
                        is_upper_case || (is_bare && line.contains('#') && !is_alone)
                    }
                    [word] => is_upper_case && is_alone && is_like(word, "HIDDEN"),
                    [hidden, tests] => is_alone && is_like(hidden, "HIDDEN") && is_like(tests, "TESTS"),
                    [word, no, _] => is_upper_case && is_like(word, "SOLUTION") && no == "NO",
                    _ => false,
                }
        })
}

fn spells_mark(line: &str) -> bool {
    regex!(r"(?-u:\b)(?:BEGIN|END)[ \t_-]*(?:SOLUTION|HIDDEN[ _]TEST|MARK[ _]SCHEME)").is_match(line)
}

/// `BEGIN SOLUTON`, `START ANSWER`, `solution ends here`
fn is_misspelt_edge(words: &[String]) -> bool {
    let is_edge =
        |word: &str| is_like(word, "BEGIN") || ["START", "STARTS", "END", "ENDS", "EDN", "STOP"].contains(&word);
    let words: Vec<&str> = words.iter().map(String::as_str).filter(|it| !["OF", "THE", "HERE"].contains(it)).collect();
    let name = match words.as_slice() {
        [edge, name @ ..] | [name @ .., edge] if is_edge(edge) => name.concat(),
        _ => return false,
    };
    ["SOLUTION", "SOLUTIONNOPROMPT", "ANSWER", "HIDDEN", "HIDDENTESTS", "MARKSCHEME"]
        .iter()
        .any(|it| is_like(&name, it))
}

/// The same but for a slip of the keys: one, or two in a long word that starts alike.
fn is_like(word: &str, model: &str) -> bool {
    let (word, model) = (word.as_bytes(), model.as_bytes());
    is_within(word, model, if model.len() >= 8 && word.first() == model.first() { 2 } else { 1 })
}

fn is_within(a: &[u8], b: &[u8], slips: usize) -> bool {
    match (a, b) {
        ([], rest) | (rest, []) => rest.len() <= slips,
        ([x, a @ ..], [y, b @ ..]) if x == y => is_within(a, b, slips),
        _ if slips == 0 => false,
        ([w, x, a @ ..], [y, z, b @ ..]) if w == z && x == y && is_within(a, b, slips - 1) => true,
        _ => [(&a[1..], b), (a, &b[1..]), (&a[1..], &b[1..])].iter().any(|(a, b)| is_within(a, b, slips - 1)),
    }
}
