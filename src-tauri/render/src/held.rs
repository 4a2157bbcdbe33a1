//! Our own HTML (formulas, highlighted code), held back while the text around it is parsed and sanitised.

use std::borrow::Cow;

use arcwright_lesson::regex;

/// Unicode sets these aside for a program's own use. A placeholder is the index of a piece between them.
const OPEN: char = '\u{FDD0}';
const CLOSE: char = '\u{FDD1}';

#[derive(Default)]
pub(crate) struct Held(Vec<Piece>);

struct Piece {
    html: String,
    source: String,
}

impl Held {
    /// Text in which nothing is a placeholder, or becomes one when its character references are decoded.
    pub fn disarm(text: &str) -> Cow<'_, str> {
        if !text.contains("&#") && !text.contains(OPEN) && !text.contains(CLOSE) {
            return text.into();
        }
        let marks = regex!(r"[\u{FDD0}\u{FDD1}]|&#(?:[xX]0*[fF][dD][dD][01]|0*6497[67]);?");
        marks.replace_all(text, "\u{FFFD}")
    }

    pub fn is_in(text: &str) -> bool {
        text.contains(OPEN)
    }

    /// Returns the placeholder.
    pub fn hold(&mut self, html: String, source: &str) -> String {
        self.0.push(Piece { html, source: source.into() });
        format!("{OPEN}{}{CLOSE}", self.0.len() - 1)
    }

    /// Puts back what the author wrote, for places where HTML cannot stand. The result has yet to be sanitised.
    pub fn sources(&self, text: &str) -> String {
        self.release(text, |piece| piece.source.as_str().into())
    }

    /// Like [`Self::sources`], for a tag whose attributes are in quotes.
    pub fn escaped_sources(&self, tag: &str) -> String {
        self.release(tag, |piece| crate::escape(&piece.source))
    }

    /// Puts back our HTML. `text` must lie between tags.
    pub fn html(&self, text: &str) -> String {
        self.release(text, |piece| piece.html.as_str().into())
    }

    fn release(&self, text: &str, form: fn(&Piece) -> Cow<'_, str>) -> String {
        let mut parts = text.split(OPEN);
        let mut released = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            if let Some((piece, rest)) = self.piece_named_by(part) {
                released += &form(piece);
                released += rest;
            } else {
                released.push(char::REPLACEMENT_CHARACTER);
                released += part;
            }
        }
        released
    }

    /// `text` follows the opening mark. Also gives what follows the placeholder.
    fn piece_named_by<'a>(&self, text: &'a str) -> Option<(&Piece, &'a str)> {
        let (index, rest) = text.split_once(CLOSE)?;
        let index: usize = index.parse().ok()?;
        Some((self.0.get(index)?, rest))
    }
}
