//! YAML, and so JSON, as a tree that knows where each piece was written.
//!
//! Every scalar stays the text that the author wrote, so `3.10` is not `3.1` and `no` is not `false`. It becomes a number
//! or a flag only where [`Node::read`] is asked for one.

mod deserialize;
mod error;
mod node;
mod parse;

pub use error::Error;
pub use node::{Kind, Node, Position};
pub use parse::{Document, Limits, parse, parse_within};

/// The YAML between two lines of `---` at the top of a text, and the text below it.
pub struct FrontMatter<'a> {
    /// It includes the opening `---`, so that positions in it are those of the whole text.
    pub yaml: &'a str,
    pub body: &'a str,
}

pub fn front_matter(text: &str) -> Option<FrontMatter<'_>> {
    let mut lines = text.split_inclusive('\n');
    let opening = lines.next()?;
    if opening.trim_end() != "---" {
        return None;
    }
    let mut end = opening.len();
    for line in lines {
        if matches!(line.trim_end(), "---" | "...") {
            return Some(FrontMatter { yaml: &text[..end], body: &text[end + line.len()..] });
        }
        end += line.len();
    }
    None
}
