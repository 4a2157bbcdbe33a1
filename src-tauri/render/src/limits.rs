//! What is not rendered, because the sanitiser would not come back from it.

use std::collections::HashMap;

/// The sanitiser's time grows with the square of the depth, and browsers flatten what is deeper than 512.
pub(crate) const DEEPEST_HTML: usize = 2000;
/// Local images are copied into the page, once for each reference.
pub(crate) const LARGEST_HTML: usize = 256 << 20;

/// Elements that have no end tag, or that the next of their kind ends.
const FLAT: [&str; 19] = [
    "a", "area", "br", "col", "dd", "dt", "hr", "img", "input", "li", "link", "meta", "option", "p", "source", "td",
    "th", "tr", "wbr",
];

pub(crate) fn is_too_deep(html: &str) -> bool {
    if html.len() < 3 * DEEPEST_HTML {
        return false;
    }
    let (mut open, mut depth) = (HashMap::<String, usize>::new(), 0);
    for rest in html.split('<').skip(1) {
        let tag = rest.strip_prefix('/').unwrap_or(rest);
        let name = tag[..tag.bytes().take_while(u8::is_ascii_alphanumeric).count()].to_ascii_lowercase();
        // A `<` in a script is no tag, and has no `>` before the next one as a rule.
        if !name.starts_with(char::is_alphabetic) || FLAT.contains(&name.as_str()) || !tag.contains('>') {
            continue;
        }
        let count = open.entry(name).or_default();
        if tag.len() == rest.len() {
            (*count, depth) = (*count + 1, depth + 1);
        } else if *count > 0 {
            (*count, depth) = (*count - 1, depth - 1);
        }
        if depth > DEEPEST_HTML {
            return true;
        }
    }
    false
}
