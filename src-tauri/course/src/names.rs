//! What the name of a file or a folder says about its place in a course.

use std::path::Path;

use arcwright_lesson::regex;

use crate::ModuleNumber;

const SET_WORK: [&str; 15] = [
    "assessment",
    "assignment",
    "challenge",
    "exam",
    "final",
    "homework",
    "hw",
    "lab",
    "midterm",
    "practice",
    "problem",
    "project",
    "quiz",
    "task",
    "test",
];

/// Before "solution", these make it that of an equation.
const KINDS_OF_SOLUTION: [&str; 14] = [
    "analytic",
    "analytical",
    "approximate",
    "exact",
    "form",
    "general",
    "iterative",
    "numeric",
    "numerical",
    "optimal",
    "particular",
    "series",
    "state",
    "weak",
];

/// A name's hint that its notebook goes with another. It is only a hint: `02-student-t` may be a lesson.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Hint {
    /// Exercises, or the students' version.
    Extra,
    Bonus,
    Answers,
    Draft,
}

/// The name of a notebook or a folder, taken apart.
#[derive(Debug)]
pub(crate) struct Name {
    pub number: Option<ModuleNumber>,
    /// All the numbers that it starts with: 2 and 1 for `02_01_walnuts`.
    pub serial: Vec<u32>,
    /// The words after those, in lower case, without the ones that give the hint.
    pub subject: String,
    pub hint: Option<Hint>,
    pub says_main: bool,
    /// Each "solution" in it reads as that of an equation: `numerical-solutions`, `solution-of-odes`.
    pub is_mathematical: bool,
    /// The 3 of `solution_03`, whose number comes after the hint.
    pub number_after_hint: Option<ModuleNumber>,
}

impl Name {
    /// `name` has no extension.
    pub fn new(name: &str) -> Self {
        let number = ModuleNumber::of(name);
        let rest = number.as_ref().map_or(name, |number| &name[number.range.end..]);
        let rest = rest.to_lowercase();
        let mut words = words_of(&rest);

        let mut serial = Vec::from_iter(number.as_ref().map(|number| number.position));
        while number.is_some()
            && let Some(Ok(next)) = words.first().map(|word| word.parse())
        {
            serial.push(next);
            words.remove(0);
        }

        let mut hint = None;
        if let Some(marker) = draft_marker(name) {
            hint = Some(Hint::Draft);
            words.truncate(words.len().saturating_sub(words_of(marker).len()));
        }
        let mut subject = Vec::new();
        for (nth, word) in words.iter().enumerate() {
            match hint_of(&words, nth, number.is_some()) {
                Some(own) => hint = hint.max(Some(own)),
                None => subject.push(*word),
            }
        }

        let mut number_after_hint = None;
        if number.is_none() && !words.is_empty() && hint_of(&words, 0, false).is_some() {
            let after_hint = rest.trim_start_matches(char::is_alphabetic).trim_start_matches(['-', '_', ' ']);
            number_after_hint = ModuleNumber::of(after_hint);
        }
        if let Some(number) = &number_after_hint {
            let written = usize::from(number.word.is_some()) + usize::from(number.arc.is_some()) + 1;
            subject.drain(..written.min(subject.len()));
        }
        let says_main = words.iter().any(|word| matches!(*word, "main" | "core"));
        let is_mathematical =
            (0..words.len()).all(|nth| hint_of(&words, nth, true).is_none() || is_of_an_equation(&words, nth));
        Self { is_mathematical, number, serial, subject: subject.join(" "), hint, says_main, number_after_hint }
    }

    /// Its subject is work that students are set, so "solution" in it means theirs, and not that of an equation.
    pub fn names_set_work(&self) -> bool {
        self.subject.split(' ').any(|word| SET_WORK.contains(&word.trim_end_matches('s')))
    }

    /// How many words its subject and another's start with alike.
    pub fn shared_words(&self, other: &Self) -> usize {
        let pairs = self.subject.split(' ').zip(other.subject.split(' '));
        pairs.take_while(|(own, other)| own == other && !own.is_empty()).count()
    }
}

/// Runs of letters, and runs of digits.
fn words_of(text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut rest = text.trim_start_matches(|c: char| !c.is_alphanumeric());
    while let Some(first) = rest.chars().next() {
        let end = rest.find(|c: char| !c.is_alphanumeric() || c.is_numeric() != first.is_numeric());
        let (word, after) = rest.split_at(end.unwrap_or(rest.len()));
        words.push(word);
        rest = after.trim_start_matches(|c: char| !c.is_alphanumeric());
    }
    words
}

fn hint_of(words: &[&str], nth: usize, is_numbered: bool) -> Option<Hint> {
    let is_edition = |word: &str| matches!(word, "version" | "copy" | "edition");
    let before = nth.checked_sub(1).map(|before| words[before]);
    match words[nth] {
        "solution" | "solutions" | "answers" => Some(Hint::Answers),
        "bonus" => Some(Hint::Bonus),
        "exercise" | "exercises" | "student" => Some(Hint::Extra),
        "scratch" if before == Some("from") => None,
        "scratch" if nth == 0 && !is_numbered => Some(Hint::Draft),
        "scratch" => Some(Hint::Extra),
        word if is_edition(word) && before == Some("student") => Some(Hint::Extra),
        _ => None,
    }
}

fn is_of_an_equation(words: &[&str], nth: usize) -> bool {
    let is_qualified = nth.checked_sub(1).is_some_and(|before| KINDS_OF_SOLUTION.contains(&words[before]));
    let goes_on = words.get(nth + 1).is_some_and(|next| matches!(*next, "of" | "methods" | "sets" | "space"));
    words[nth].starts_with("solution") && (is_qualified || goes_on)
}

/// The end of a name that Jupyter gave to a copy or to a new notebook.
fn draft_marker(name: &str) -> Option<&str> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    if stem.eq_ignore_ascii_case("untitled") {
        return Some(name);
    }
    let start = stem.len().checked_sub("-Copy".len())?;
    let is_copy = stem.len() < name.len() && stem.get(start..)?.eq_ignore_ascii_case("-Copy");
    is_copy.then(|| &name[start..])
}

/// A file of answers or a draft, or a folder of them: not for students.
pub fn is_kept_back(name: &str) -> bool {
    let stem = Path::new(name).file_stem().unwrap_or_default().to_string_lossy();
    let is_notebook = name.to_lowercase().ends_with(".ipynb");
    let is_untitled_material = !is_notebook && stem.to_lowercase().starts_with("untitled");
    !is_untitled_material && Name::new(&stem).hint.max(Name::new(name).hint) >= Some(Hint::Answers)
}

pub(crate) fn is_in_kept_back_path(path: &Path) -> bool {
    path.iter().any(|part| is_kept_back(&part.to_string_lossy()))
}

/// The number of `arc-0-foundations`, and the words after it.
pub fn arc(folder_name: &str) -> Option<(u32, String)> {
    if !folder_name.get(..3)?.eq_ignore_ascii_case("arc") {
        return None;
    }
    let found = regex!(r"^(?i-u:arc)[-_ ]?([0-9]{1,3})(?:$|[-_ .:]+(.*))").captures(folder_name)?;
    let words = found.get(2).map_or("", |words| words.as_str());
    Some((found[1].parse().ok()?, title(words)))
}

/// `text-to-tensors` as "Text to tensors".
pub fn title(words: &str) -> String {
    let words = words.replace(['-', '_'], " ");
    let mut letters = words.trim_matches([' ', '.']).chars();
    match letters.next() {
        Some(first) => first.to_uppercase().chain(letters).collect(),
        None => String::new(),
    }
}

/// `03_all-about_plums.ipynb` as "All about plums".
pub fn title_of_file(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let words = ModuleNumber::of(&stem).map_or(&*stem, |number| &stem[number.range.end..]);
    let title = title(words);
    if title.is_empty() { stem.into() } else { title }
}

/// "Module 0.3: Priors" as "Priors". A bare "3" stays, since it may be a count.
pub fn without_number(title: &str) -> &str {
    let Some(number) = ModuleNumber::of(title) else { return title };
    let rest = &title[number.range.end..];
    let words = rest.trim_start_matches([' ', ':', '.', '-', '–', '—']);
    let is_label = number.word.is_some() || number.arc.is_some();
    if is_label && !words.is_empty() && rest[..rest.len() - words.len()].contains(' ') { words } else { title }
}

/// A path with `/` between its parts, as links and `arcwright.toml` write it.
pub fn with_slashes(path: &Path) -> String {
    let parts: Vec<_> = path.iter().map(|part| part.to_string_lossy()).collect();
    parts.join("/")
}

pub(crate) fn last_part(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
