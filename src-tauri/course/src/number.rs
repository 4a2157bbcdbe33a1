//! The number that a name gives a module.

use std::ops::Range;

/// Appendices count on from a number above any chapter's.
const FIRST_APPENDIX: u32 = 1_000_000;
/// A longer number is a year or a date.
const MOST_DIGITS: usize = 3;
const SEPARATORS: [char; 3] = ['-', '_', ' '];

/// What may stand before a module's number. Each row has the word that prose uses, and then its short forms.
const WORDS: &[&[&str]] = &[
    &["module", "mod"],
    &["chapter", "chap", "chp", "ch"],
    &["lesson"],
    &["lecture", "lect", "lec"],
    &["unit"],
    &["week", "wk"],
    &["day"],
    &["part"],
    &["session"],
    &["lab"],
    &["class"],
    &["topic"],
    &["tutorial", "tut"],
    &["seminar"],
    &["workshop"],
    &["worksheet"],
    &["practical"],
    &["recitation"],
    &["homework", "hw"],
    &["assignment"],
    &["pset", "ps"],
    &["kapitel", "kap"],
    &["lektion"],
    &["woche"],
    &["chapitre"],
    &["semaine"],
    &["capitulo", "cap"],
    &["leccion"],
    &["clase"],
    &["semana"],
    &["aula"],
    &["lezione"],
];

/// In prose these count other things too: "Part 2" of a lesson, "class 2" of a classifier.
const OF_OTHER_THINGS: [&str; 3] = ["part", "class", "topic"];

/// The `0.3` of `module-0.3-priors`, the `03` of `chap03`, the `D` of `appendix-D`.
#[derive(Clone, Debug, PartialEq)]
pub struct ModuleNumber {
    /// The `0` of `0.3`.
    pub arc: Option<u32>,
    pub position: u32,
    /// Where the position is written in the name.
    pub range: Range<usize>,
    /// What the name calls the module, written out: "chapter" for `chap03`.
    pub word: Option<&'static str>,
}

impl ModuleNumber {
    /// `name` is that of a file or a folder, or a title. The number is at its start, or after a word such as "week".
    pub fn of(name: &str) -> Option<Self> {
        let letters = name.bytes().take_while(u8::is_ascii_alphabetic).count();
        if letters == 0 {
            return Self::written_at(name, 0, None);
        }
        if let Some(appendix) = Self::of_appendix(name) {
            return Some(appendix);
        }
        let word = written_out(&name[..letters])?;
        let start = letters + usize::from(name[letters..].starts_with(SEPARATORS));
        Self::written_at(name, start, Some(word))
    }

    fn written_at(name: &str, start: usize, word: Option<&'static str>) -> Option<Self> {
        let first = digits_at(name, start)?;
        let first_value = name[first.clone()].parse().ok()?;
        if name[first.end..].starts_with('.')
            && let Some(second) = digits_at(name, first.end + 1)
        {
            let position = name[second.clone()].parse().ok()?;
            return Some(Self { arc: Some(first_value), position, range: second, word });
        }
        Some(Self { arc: None, position: first_value, range: first, word })
    }

    fn of_appendix(name: &str) -> Option<Self> {
        const WORD: &str = "appendix";
        if !name.get(..WORD.len())?.eq_ignore_ascii_case(WORD) {
            return None;
        }
        let at = WORD.len() + usize::from(name[WORD.len()..].starts_with(SEPARATORS));
        let letter = name.as_bytes().get(at).filter(|byte| byte.is_ascii_alphabetic())?;
        let rest = &name[at + 1..];
        if !rest.is_empty() && !rest.starts_with(SEPARATORS) && !rest.starts_with('.') {
            return None;
        }
        let position = FIRST_APPENDIX + u32::from(letter.to_ascii_uppercase());
        Some(Self { arc: None, position, range: at..at + 1, word: Some(WORD) })
    }

    pub fn is_appendix(&self) -> bool {
        self.position >= FIRST_APPENDIX
    }

    /// Work that is set after the lesson of the same number.
    pub fn is_homework(&self) -> bool {
        matches!(self.word, Some("homework" | "assignment" | "pset"))
    }

    /// Its arc and its position, which are equal however the number is written.
    pub fn value(&self) -> (Option<u32>, u32) {
        (self.arc, self.position)
    }

    /// The words by which a name or a title calls the module at `position`, as prose would write them.
    pub fn words_for(text: &str, position: u32) -> Vec<String> {
        let mut words = Vec::new();
        let mut is_in_word = false;
        for (at, character) in text.char_indices() {
            if !is_in_word
                && let Some(number) = Self::of(&text[at..])
                && number.arc.unwrap_or(number.position) == position
                && let Some(word) = number.word.filter(|word| !OF_OTHER_THINGS.contains(word))
            {
                words.push(word.to_owned());
                // Prose says "HW 2", but not "chap 2", and "mod 2" is arithmetic.
                if number.is_homework() {
                    words.push(
                        text[at..].chars().take_while(char::is_ascii_alphabetic).collect::<String>().to_lowercase(),
                    );
                }
            }
            is_in_word = character.is_alphanumeric();
        }
        words
    }
}

fn written_out(word: &str) -> Option<&'static str> {
    let row = WORDS.iter().find(|row| row.iter().any(|form| form.eq_ignore_ascii_case(word)))?;
    Some(row[0])
}

fn digits_at(name: &str, start: usize) -> Option<Range<usize>> {
    let count = name[start..].bytes().take_while(u8::is_ascii_digit).count();
    (1..=MOST_DIGITS).contains(&count).then_some(start..start + count)
}
