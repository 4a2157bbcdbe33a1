//! What a cell claims that it will do when it runs.

use arcwright_notebook::Cell;

use crate::roles::Meaning;
use crate::text::Regex;
use crate::{regex, scaffolds};

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Expectation {
    #[default]
    Succeeds,
    /// With the name of the exception, if one is declared.
    Raises(Option<String>),
    /// A wrong result, by design. Each of these texts is in its output.
    Gives(Vec<String>),
}

impl Expectation {
    /// A mark says that the cell fails. Its metadata, a comment such as `# → KeyError`, or its saved output says how.
    pub(crate) fn declared(cell: &Cell, meanings: &[Meaning]) -> Self {
        let must_raise = meanings.contains(&Meaning::Raises);
        let must_be_wrong = meanings.contains(&Meaning::WrongResult);
        if !must_raise && !must_be_wrong && !meanings.contains(&Meaning::DesignedFailure) {
            return Self::Succeeds;
        }
        if must_raise && let Some(exception) = scaffolds::note(cell, "raises") {
            return Self::Raises(Some(exception.into()));
        }
        if must_be_wrong && let Some(output) = scaffolds::note(cell, "gives") {
            return Self::Gives(vec![output.into()]);
        }
        let notes =
            captured(regex!(r"(?m)#\s*(?:→|->|(?i:raises|expected(?: failure| error| output)?):?)\s+(.*\S)"), cell);
        let sentences =
            captured(regex!(r"(?i)#[ \t]*(?:(?:this|it|line|cell|will|should) )*(?:raises?|throws?) (.*\S)"), cell);
        let exception = notes.iter().chain(&sentences).find_map(|note| exception_in(note, must_raise));
        let saved_error = cell.stored_error().map(|(name, _)| name);
        if must_raise || (exception.is_some() && !must_be_wrong) {
            Self::Raises(exception.or(saved_error))
        } else if !notes.is_empty() {
            Self::Gives(notes.iter().map(|note| without_remark(note).into()).collect())
        } else if must_be_wrong {
            Self::Gives(vec![cell.output_text()])
        } else if saved_error.is_some() {
            Self::Raises(saved_error)
        } else {
            Self::Succeeds
        }
    }
}

fn captured<'a>(pattern: &Regex, cell: &'a Cell) -> Vec<&'a str> {
    pattern.captures_iter(cell.source()).filter_map(|found| found.get(1)).map(|text| text.as_str()).collect()
}

/// In a cell that must raise, a note that is only a name is an exception's, however that name ends.
fn exception_in(note: &str, must_raise: bool) -> Option<String> {
    const ENDINGS: [&str; 6] = ["Error", "Exception", "Warning", "Interrupt", "Iteration", "Exit"];
    let named = regex!(r"^(?:(?i:this|it|will|should|raises?|throws?|fails?|with|an?|the) )*[`*]*(?:\w+\.)*([A-Z]\w*)");
    let name = named.captures(note)?.get(1)?.as_str();
    let is_exception = ENDINGS.iter().any(|ending| name.ends_with(ending)) || (must_raise && note == name);
    is_exception.then(|| name.to_owned())
}

/// A remark after the result is for the reader: `False (floats)`, `[1, 2] but we wanted [1]`. `shape (3, 4)` has none.
fn without_remark(note: &str) -> &str {
    let is_tuple = |inside: &str| inside.contains(',') && !regex!(r"(?:^| )\p{L}{2}").is_match(inside);
    let bracketed = regex!(r" +\(((?:[^()]|\([^()]*\))+)\)[.!]?$").captures(note).filter(|it| !is_tuple(&it[1]));
    let note = bracketed.map_or(note, |it| &note[..it.get_match().start()]);
    regex!(r",? (?:but|instead of|—) |, not ").find(note).map_or(note, |remark| &note[..remark.start()])
}

/// Whether the output has the declared result whole: `1` is not in `10`, `-1` or `1.5`. A result that ends in `...` may
/// go on. Line breaks and runs of spaces count as one space.
pub fn shows(output: &str, declared: &str) -> bool {
    let [output, declared] = [output, declared].map(|it| it.split_whitespace().collect::<Vec<_>>().join(" "));
    let start = declared.strip_suffix("...").or(declared.strip_suffix('…')).filter(|it| !it.is_empty());
    let wanted = start.unwrap_or(&declared);
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let is_digit = |c: char| c.is_ascii_digit();
    let is_whole = |at: usize| {
        let (before, after) = (&output[..at], &output[at + wanted.len()..]);
        let starts_earlier = (wanted.starts_with(is_word) && before.ends_with(is_word))
            || (wanted.starts_with(is_digit) && before.ends_with(['-', '−', '.']) && !before.ends_with(".."))
            || (wanted.starts_with(['-', '.']) && before.ends_with(is_word));
        let goes_on = (wanted.ends_with(is_word) && after.starts_with(is_word))
            || (wanted.ends_with(is_digit) && after.strip_prefix('.').is_some_and(|it| it.starts_with(is_digit)));
        !starts_earlier && (start.is_some() || !goes_on)
    };
    wanted.is_empty() || output.char_indices().any(|(at, _)| output[at..].starts_with(wanted) && is_whole(at))
}
