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
            let name = regex!(r"^(?:\w+\.)*([A-Z]\w*)(?:$|[:( ])").captures(note)?.get(1)?.as_str();
            let endings = ["Error", "Exception", "Warning", "Interrupt", "Iteration", "Exit"];
            (endings.iter().any(|ending| name.ends_with(ending)) || note == name && cell.has_tag(marks::RAISES_TAG))
                .then(|| name.to_owned())
        };
        let is_designed = source.contains('#') && regex!(r"(?i-u)#\s*designed failure").is_match(source);
        if !is_designed && !cell.has_tag(marks::RAISES_TAG) && !cell.has_tag(marks::WRONG_TAG) {
            return Self::Succeeds;
        }
        let declared = notes().find_map(|note| exception(&note[1]));
        if cell.has_tag(marks::RAISES_TAG) || (declared.is_some() && !cell.has_tag(marks::WRONG_TAG)) {
            return Self::Raises(declared.or_else(|| cell.stored_error().map(|(name, _)| name)));
        }
        // A remark in brackets after the result is for the reader.
        let results: Vec<String> =
            notes().map(|note| regex!(r" \([^()]*[a-z]{2} [^()]*\)$").replace(&note[1], "").into()).collect();
        match results.is_empty() {
            false => Self::Gives(results),
            true if cell.has_tag(marks::WRONG_TAG) => Self::Gives(vec![cell.output_text()]),
            true => Self::Succeeds,
        }
    }
}
