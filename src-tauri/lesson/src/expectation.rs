//! What a cell claims that it will do when it runs.

use arcwright_notebook::Cell;

use crate::{marks, regex, scaffolds};

#[derive(Debug, PartialEq)]
pub enum Expectation {
    Succeeds,
    /// With the name of the exception, if one is declared.
    Raises(Option<String>),
    /// A wrong result, by design. Each of these texts is in its output.
    Gives(Vec<String>),
}

impl Expectation {
    /// A tag says that the cell fails. Its metadata, a comment such as `# → KeyError`, or its saved output says how.
    pub fn of(cell: &Cell) -> Self {
        match (scaffolds::note(cell, "raises"), scaffolds::note(cell, "gives")) {
            (Some(exception), _) if cell.has_tag(marks::RAISES_TAG) => return Self::Raises(Some(exception.into())),
            (_, Some(output)) if cell.has_tag(marks::WRONG_TAG) => return Self::Gives(vec![output.into()]),
            _ => {}
        }
        let source = cell.source();
        let notes = || {
            regex!(r"(?m)#\s*(?:→|->|(?i:raises|expected(?: failure| error| output)?):?)\s+(.*\S)")
                .captures_iter(source)
        };
        let exception = |note: &str| {
            let named =
                regex!(r"^(?:(?i:this|it|will|should|raises?|throws?|fails?|with|an?|the) )*[`*]*(?:\w+\.)*([A-Z]\w*)");
            let name = named.captures(note)?.get(1)?.as_str();
            let endings = ["Error", "Exception", "Warning", "Interrupt", "Iteration", "Exit"];
            (endings.iter().any(|ending| name.ends_with(ending)) || note == name && cell.has_tag(marks::RAISES_TAG))
                .then(|| name.to_owned())
        };
        let is_designed = ["ailure", "AILURE"].iter().any(|it| source.contains(it))
            && regex!(r"(?i-u)#\s*designed failure").is_match(source);
        if !is_designed && !cell.has_tag(marks::RAISES_TAG) && !cell.has_tag(marks::WRONG_TAG) {
            return Self::Succeeds;
        }
        let sentences = regex!(r"(?i)#[ \t]*(?:(?:this|it|line|cell|will|should) )*(?:raises?|throws?) (.*\S)");
        let declared = notes().chain(sentences.captures_iter(source)).find_map(|note| exception(&note[1]));
        if cell.has_tag(marks::RAISES_TAG) || (declared.is_some() && !cell.has_tag(marks::WRONG_TAG)) {
            return Self::Raises(declared.or_else(|| cell.stored_error().map(|(name, _)| name)));
        }
        let results: Vec<String> = notes().map(|note| without_remark(&note[1]).into()).collect();
        match results.is_empty() {
            false => Self::Gives(results),
            true if cell.has_tag(marks::WRONG_TAG) => Self::Gives(vec![cell.output_text()]),
            true => Self::Succeeds,
        }
    }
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
