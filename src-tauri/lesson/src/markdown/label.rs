//! The numbers in headings (`Part 3`, `Section C`, `2.3`) and the mentions of them in text.

use std::ops::Range;

/// Words that number a series. An open list would take "Python 2" and "Python 3" for one.
const SERIES_WORDS: [&str; 34] = [
    "part",
    "section",
    "chapter",
    "exercise",
    "problem",
    "question",
    "task",
    "step",
    "example",
    "tip",
    "lesson",
    "module",
    "unit",
    "stage",
    "phase",
    "activity",
    "challenge",
    "experiment",
    "appendix",
    "lab",
    "topic",
    "quiz",
    "teil",
    "aufgabe",
    "partie",
    "exercice",
    "parte",
    "ejercicio",
    "exercício",
    "часть",
    "задание",
    "упражнение",
    "шаг",
    "глава",
];
/// The word of a mention such as "Solution 2", which means the exercise of that number.
pub const ANSWER: &str = "solution";
pub const EXERCISE_WORDS: [&str; 5] = ["exercise", "problem", "question", "task", "challenge"];
const PART_WORDS: [&str; 5] = ["part", "teil", "partie", "parte", "часть"];
const NUMBER_WORDS: [&str; 12] =
    ["One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine", "Ten", "Eleven", "Twelve"];

/// A number as written: `2.3` and `3a` have two pieces each.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Number {
    pub pieces: Vec<String>,
    pub ranges: Vec<Range<usize>>,
}

/// The number at the start of a heading.
#[derive(Debug)]
pub struct Label {
    /// One of the series words, or empty for a bare number.
    pub word: &'static str,
    pub number: Number,
    /// `3 Ways to …` may be no label at all. It counts only if its neighbours count along.
    pub is_doubtful: bool,
    /// It is written `2.0`, and counts as `2`.
    pub has_zero: bool,
}

/// "see Part 3"
#[derive(Debug)]
pub struct Mention {
    pub range: Range<usize>,
    pub word: &'static str,
    pub number: Number,
    /// It may mean something else: "Parts 2 to 4", "Part 3 of the book".
    pub is_ambiguous: bool,
}

impl Number {
    /// The number that starts at `at`, if a whole one does.
    pub fn read(source: &str, at: usize) -> Option<Self> {
        let run = |from: usize, class: fn(&u8) -> bool| from..from + source[from..].bytes().take_while(class).count();
        let mut first = run(at, u8::is_ascii_digit);
        if first.is_empty() {
            first = run(at, u8::is_ascii_alphabetic);
            let text = &source[first.clone()];
            let is_letter = text.len() == 1 && text.as_bytes()[0].is_ascii_uppercase();
            if !(is_letter || roman_value(text).is_some() || NUMBER_WORDS.contains(&text)) {
                return None;
            }
        }
        let mut end = first.end;
        let mut ranges = vec![first];
        while source[end..].starts_with('.') && !run(end + 1, u8::is_ascii_digit).is_empty() {
            ranges.push(run(end + 1, u8::is_ascii_digit));
            end = ranges[ranges.len() - 1].end;
        }
        if source.as_bytes()[end - 1].is_ascii_digit() && run(end, u8::is_ascii_lowercase).len() == 1 {
            ranges.push(end..end + 1);
            end += 1;
        }
        if source[end..].starts_with(|c: char| c.is_ascii_alphanumeric() || "'’%".contains(c))
            || ranges.iter().any(|range| range.len() > 3 && source.as_bytes()[range.start].is_ascii_digit())
        {
            return None;
        }
        Some(Self { pieces: ranges.iter().map(|range| source[range.clone()].to_owned()).collect(), ranges })
    }

    pub fn range(&self) -> Range<usize> {
        self.ranges[0].start..self.ranges[self.ranges.len() - 1].end
    }

    pub fn last(&self) -> &str {
        &self.pieces[self.pieces.len() - 1]
    }
}

impl Mention {
    /// In "Step 2: assign points" the words after the colon say that this is not the heading "Step 2: Cluster". A
    /// lesson has one run of parts, so those are exempt.
    pub fn names_something_else(&self, source: &str, heading: &super::Heading) -> bool {
        let Some(rest) = source[self.range.end..].strip_prefix(':') else { return false };
        let (said, title) = (crate::links::words(rest.lines().next().unwrap_or_default()), heading.title_words());
        let is_unlike = !said.is_empty()
            && !title.is_empty()
            && !title.split(' ').any(|word| word.len() > 2 && said.contains(word));
        is_unlike && !said.starts_with(title) && ["step", "example", "tip", "phase", "stage"].contains(&self.word)
    }
}

impl Label {
    pub(super) fn read(source: &str, heading: Range<usize>) -> Option<Self> {
        let source = &source[..heading.end];
        let start = first_word(source, heading.start)?;
        if let Some((word, end)) = series_word(source, start) {
            let number = Number::read(source, after_gap(source, end))?;
            return Some(Self { word, number, is_doubtful: false, has_zero: false });
        }
        if source.as_bytes()[start].is_ascii_lowercase() && source[start + 1..].starts_with(") ") {
            let letter = start..start + 1;
            let number = Number { pieces: vec![source[letter.clone()].into()], ranges: vec![letter] };
            return Some(Self { word: "", number, is_doubtful: true, has_zero: false });
        }
        let mut number = Number::read(source, start)?;
        let rest = &source[number.range().end..];
        let is_digits = number.pieces[0].as_bytes()[0].is_ascii_digit();
        let is_dotted = source[number.range()].contains('.');
        let is_punctuated = [". ", ") ", "\\. ", ".*", ")*"].iter().any(|mark| rest.starts_with(mark))
            || (is_digits && [": ", " - ", " – ", ".", ")"].iter().any(|mark| rest.starts_with(mark)));
        let is_doubtful = !is_dotted && (!is_punctuated || !is_digits);
        let is_label = is_dotted || is_punctuated || (is_digits && number.pieces.len() == 1 && !rest.starts_with('-'));
        let has_zero = number.pieces.len() == 2 && number.last() == "0";
        if has_zero {
            number.pieces.pop();
            number.ranges.pop();
        }
        is_label.then_some(Self { word: "", number, is_doubtful: is_doubtful || has_zero, has_zero })
    }

    pub fn is_part(&self) -> bool {
        PART_WORDS.contains(&self.word) && self.number.pieces.len() == 1
    }
}

/// Skips emoji, markup, tags and entities.
pub(crate) fn first_word(source: &str, mut at: usize) -> Option<usize> {
    loop {
        let c = source[at..].chars().next()?;
        at += match c {
            '<' => source[at..].find('>')? + 1,
            '&' if source[at..].starts_with("&nbsp;") => "&nbsp;".len(),
            _ if c.is_alphanumeric() => return Some(at),
            _ => c.len_utf8(),
        };
    }
}

/// The series word that starts at `at`, and where it ends.
fn series_word(source: &str, at: usize) -> Option<(&'static str, usize)> {
    let length = source[at..].find(|c: char| !c.is_alphabetic()).unwrap_or(source.len() - at);
    Some((known_word(&source[at..at + length])?, at + length))
}

fn known_word(word: &str) -> Option<&'static str> {
    if word.is_ascii() {
        SERIES_WORDS.into_iter().find(|known| known.eq_ignore_ascii_case(word))
    } else {
        let word = word.to_lowercase();
        SERIES_WORDS.into_iter().find(|known| *known == word)
    }
}

fn after_gap(source: &str, at: usize) -> usize {
    source.len() - source[at..].trim_start_matches([' ', '\u{a0}', '#', '№']).len()
}

/// The mentions in one run of text.
pub fn mentions(source: &str, run: Range<usize>) -> Vec<Mention> {
    let text = &source[..run.end];
    let mut found: Vec<Mention> = Vec::new();
    let mut at = run.start;
    // A number has a digit, or is a capital after a gap.
    let may_start_a_number =
        |pair: &[u8]| pair[1].is_ascii_digit() || (pair[1].is_ascii_uppercase() && !pair[0].is_ascii_alphabetic());
    let last = text.as_bytes()[at..].windows(2).rposition(may_start_a_number).map_or(0, |found| at + found + 1);
    while at < last
        && let Some(skipped) = text[at..].find(|c: char| c.is_alphabetic() || c == '§')
    {
        let start = at + skipped;
        let length = text[start..].find(|c: char| !c.is_alphabetic()).unwrap_or(run.end - start);
        at = start + if length == 0 { '§'.len_utf8() } else { length };
        let (written, number_start) = (&text[start..at], after_gap(text, at));
        let could_be_a_number =
            text[number_start..].starts_with(|c: char| c.is_ascii_digit() || c.is_ascii_uppercase());
        if !could_be_a_number || (number_start == at && written != "§") {
            continue;
        }
        let singular = match written {
            "§" => Some("section"),
            "Solution" | "Answer" | "Hint" => Some(ANSWER),
            _ => known_word(written),
        };
        let Some(word) = singular.or_else(|| known_word(written.strip_suffix(['s', 'S'])?)) else { continue };
        let Some(number) = Number::read(text, number_start) else { continue };
        let range = start..number.range().end;
        // In lower case most series words are everyday words: "at step 3 the loss falls".
        let is_everyday = written.starts_with(char::is_lowercase) && !["part", "section", "exercise"].contains(&word);
        let is_qualified = found.last().is_some_and(|outer| {
            ["chapter", "module", "lesson", "unit", "lab"].contains(&outer.word)
                && text[outer.range.end..start].trim_matches([' ', ',']).is_empty()
        });
        let is_ambiguous = singular.is_none()
            || is_everyday
            || is_qualified
            || follows_a_work(&source[..start])
            || points_elsewhere(&source[range.end..]);
        at = range.end;
        found.push(Mention { range, word, number, is_ambiguous });
    }
    found
}

/// "ISLR Section 2", "last week's Part 2", "in the paper (Section 2)"
fn follows_a_work(before: &str) -> bool {
    let before = &before[before.ceil_char_boundary(before.len().saturating_sub(24))..];
    crate::regex!(r"(?:[a-z]['’]s|et al\.,?|\b[A-Z]{3,},?|\b(?:paper|book|textbook|article|docs),?|[0-9]{4}\),?) \(?\z")
        .is_match(before)
        && !["That's ", "that's ", "It's ", "it's ", "Here's ", "here's ", "SEE "].iter().any(|it| before.ends_with(it))
}

/// What follows makes it a range, or places it in another work.
fn points_elsewhere(rest: &str) -> bool {
    let starts_with_digit = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    if ["-", "–", " to ", " and ", " & "].iter().filter_map(|join| rest.strip_prefix(join)).any(starts_with_digit) {
        return true;
    }
    let owner = rest.strip_prefix(" of ").filter(|owner| !starts_with_digit(owner)).or_else(|| {
        let owner = rest.strip_prefix(" in ").or_else(|| rest.strip_prefix(" from "))?;
        let works = ["the book", "the paper", "the text", "the previous", "the last", "the next", "chapter", "module"];
        (owner.starts_with(['*', '_', '['])
            || owner.starts_with(char::is_uppercase)
            || works.iter().any(|work| owner.starts_with(work)))
        .then_some(owner)
    });
    let this_one = ["this notebook", "this lesson", "this guide", "this tutorial", "this chapter", "this module"];
    owner.is_some_and(|owner| !this_one.iter().any(|this| owner.starts_with(this)))
}

/// How a series counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Numerals {
    Digits,
    Capitals,
    Small,
    Roman,
    Words,
}

const ROMAN: [(&str, usize); 7] = [("L", 50), ("XL", 40), ("X", 10), ("IX", 9), ("V", 5), ("IV", 4), ("I", 1)];

fn roman_value(text: &str) -> Option<usize> {
    let (mut rest, mut value) = (text, 0);
    for (sign, worth) in ROMAN {
        while let Some(after) = rest.strip_prefix(sign) {
            (rest, value) = (after, value + worth);
        }
    }
    (rest.is_empty() && value > 0 && Numerals::Roman.write(value) == text).then_some(value)
}

impl Numerals {
    /// One piece cannot tell `I` the letter from `I` the numeral, so both are capitals here.
    pub fn of(piece: &str) -> Self {
        match piece.as_bytes()[0] {
            b'0'..=b'9' => Self::Digits,
            b'a'..=b'z' => Self::Small,
            _ if NUMBER_WORDS.contains(&piece) => Self::Words,
            _ => Self::Capitals,
        }
    }

    pub fn of_series(pieces: &[&str]) -> Self {
        let is_roman = pieces.iter().all(|piece| roman_value(piece).is_some());
        if is_roman { Self::Roman } else { Self::of(pieces[0]) }
    }

    pub fn value(self, piece: &str) -> Option<usize> {
        match (self, piece.as_bytes()) {
            (Self::Digits, _) => piece.parse().ok(),
            (Self::Roman, _) => roman_value(piece),
            (Self::Words, _) => NUMBER_WORDS.iter().position(|word| *word == piece).map(|index| index + 1),
            (_, [letter]) if letter.is_ascii_alphabetic() => Some(usize::from(letter.to_ascii_uppercase() - b'A') + 1),
            _ => None,
        }
    }

    /// Falls back on digits where letters or words run out.
    pub fn write(self, mut value: usize) -> String {
        match (self, value) {
            (Self::Capitals, 1..=26) => char::from(b'A' + value as u8 - 1).into(),
            (Self::Small, 1..=26) => char::from(b'a' + value as u8 - 1).into(),
            (Self::Words, 1..=12) => NUMBER_WORDS[value - 1].into(),
            (Self::Roman, 1..) => ROMAN.iter().fold(String::new(), |text, (sign, worth)| {
                let times = value / worth;
                value %= worth;
                text + &sign.repeat(times)
            }),
            _ => value.to_string(),
        }
    }
}
