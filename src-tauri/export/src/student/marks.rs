//! The marks of nbgrader, Otter and Neuromatch, as they are written on one line, and their near misses.

use arcwright_lesson::{exercise, regex};

use super::syntax::{self, Syntax};

/// What lies between a `BEGIN` and its `END`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Region {
    Solution,
    HiddenTests,
    MarkScheme,
    TestConfig,
    Prompt,
    Question,
    Tests,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mark {
    Begin { region: Region, leaves_stub: bool },
    End(Region),
}

/// In upper case, without the punctuation around and between them.
fn words(line: &str) -> Vec<String> {
    line.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_uppercase).collect()
}

/// In lower case, only a comment is a mark: `end(solution)` is code.
fn may_be_mark(line: &str) -> bool {
    !line.contains(char::is_lowercase) || regex!(r#"^[\s"';]*(?:#|//|/\*|\(\*|--|%|;|<!--|==)"#).is_match(line)
}

/// A line that holds a mark and nothing else.
pub(super) fn read(line: &str) -> Option<Mark> {
    let words = words(line).join(" ");
    let (edge, name) = words.split_once(' ').filter(|_| may_be_mark(line))?;
    let is_upper_case = !line.contains(char::is_lowercase);
    let region = match name {
        "SOLUTION" | "SOLUTION NO PROMPT" => Region::Solution,
        "HIDDEN TESTS" => Region::HiddenTests,
        "MARK SCHEME" => Region::MarkScheme,
        "TEST CONFIG" => Region::TestConfig,
        "PROMPT" if is_upper_case => Region::Prompt,
        "QUESTION" if is_upper_case => Region::Question,
        "TESTS" if is_upper_case => Region::Tests,
        _ => return None,
    };
    match edge {
        "BEGIN" => Some(Mark::Begin { region, leaves_stub: name == "SOLUTION" }),
        "END" => Some(Mark::End(region)),
        _ => None,
    }
}

/// Otter's mark at the end of a line of code.
pub(super) struct Trailing<'a> {
    pub code: &'a str,
    pub leaves_gap: bool,
}

pub(super) fn trailing(line: &str) -> Option<Trailing<'_>> {
    let found = regex!(r"(?:#+|//|%|--|;+)[ \t]*(SOLUTION|SOLUTION NO PROMPT|SEED)\s*$").captures(line)?;
    let code = &line[..found.get(0)?.start()];
    let is_on_code = !code.trim().is_empty() && syntax::comment(line).is_none_or(|_| line.contains('='));
    let is_banner = !code.contains(char::is_alphanumeric);
    (is_on_code && !is_banner).then(|| Trailing { code, leaves_gap: &found[1] == "SOLUTION" })
}

/// A comment such as `# --- SOLUTION ---`, which has no `END`.
pub(super) fn opens_solution(line: &str) -> bool {
    syntax::comment(line).is_some_and(|text| exercise::starts_solution(&format!("#{text}")))
}

/// Neuromatch's `# to_remove` or `# @title Solution`, among the comments that a cell starts with.
pub(super) fn removes_cell(source: &str) -> bool {
    let mut leading = source.lines().filter(|line| !line.trim().is_empty()).map_while(syntax::comment);
    leading.any(|text| {
        regex!(r"(?i)^\s*(?:@title\s(?:.*\s)?)?to_remove(?:\b|_)|^\s*@title\s*solution\s*(?:$|\{)").is_match(text)
    })
}

/// Otter's first line of a hidden test, or of a cell to ignore.
pub(super) fn hides_cell(first_line: &str, is_test: bool) -> bool {
    let Some(text) = syntax::comment(first_line) else { return false };
    match words(text).join(" ").as_str() {
        "HIDDEN TEST" | "HIDDEN TESTS" => true,
        "HIDDEN" | "IGNORE" => is_test || !text.contains(char::is_lowercase) || text.ends_with("##"),
        words => is_test && words.split(' ').any(|word| word == "HIDDEN"),
    }
}

/// Otter's `## Ignore ##`, which a Markdown cell may start with too.
pub(super) fn ignores_prose(first_line: &str) -> bool {
    regex!(r"(?i)^\s*##\s*ignore\s*##\s*$").is_match(first_line)
}

pub(super) fn configures_hidden_test(source: &str) -> bool {
    regex!(r#"(?mi)^\W*hidden["']?\s*:\s*["']?(?:true|yes|on)\b"#).is_match(source)
}

/// The line is no mark that we obey, but was probably meant as one.
pub(super) fn is_near_miss(line: &str, syntax: Syntax) -> bool {
    if !syntax.is_code() {
        let outside_code = regex!(r"`[^`]*`").replace_all(line, "code");
        return spells_mark(&outside_code)
            || (opens_solution(line) && (line.contains("SOLUTION") || line.contains("to_remove")))
            || trailing(&outside_code).is_some()
            || regex!(r"^[\s#*_>]*SOLUTION[*_]*\s*(?::|$)|<!--\W*(?i:solution|answer)\b").is_match(&outside_code)
            || (may_be_mark(line) && is_misspelt_edge(&words(&outside_code)));
    }
    let mut comments = regex!(r"#|//|/\*|--|%|;").find_iter(line).take(200).map(|sign| &line[sign.end()..]);
    let is_alone = syntax::comment(line).is_some();
    spells_mark(line)
        || comments.any(|text| {
            let words = words(text);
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
