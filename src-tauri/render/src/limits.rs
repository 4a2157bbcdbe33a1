//! What is not rendered, because the sanitiser or the formula engine would not come back from it.

use std::collections::{HashMap, HashSet};

use arcwright_lesson::regex;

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

/// The commands that a lesson defines, each with those that it uses.
#[derive(Clone, Default)]
pub(crate) struct Commands(HashMap<String, Vec<String>>);

impl Commands {
    /// With the definitions in `tex`. One that comes back to itself would grow without end, and is refused.
    pub fn with(&self, tex: &str) -> Result<Self, String> {
        let mut all = self.clone();
        for head in regex!(r"\\(?:[gex]?def|(?:re)?newcommand\*?)\s*\{?\s*(\\[a-zA-Z]+|\\.)[^{]*\{").captures_iter(tex)
        {
            let (name, rest) = (&head[1], &tex[head.get_match().end()..]);
            let mut depth = 1;
            let body = regex!(r"\\[a-zA-Z]+|\\.|[{}]").find_iter(rest).map(|it| it.as_str()).take_while(|token| {
                depth += i32::from(*token == "{") - i32::from(*token == "}");
                depth > 0
            });
            all.0.insert(name.into(), body.filter(|it| it.starts_with('\\')).map(Into::into).collect());
            if all.comes_back(name) {
                return Err(format!("{name} is defined in terms of itself"));
            }
        }
        Ok(all)
    }

    fn comes_back(&self, name: &str) -> bool {
        let (mut seen, mut waiting) = (HashSet::new(), vec![name]);
        while let Some(next) = waiting.pop() {
            waiting.extend(self.0.get(next).into_iter().flatten().map(String::as_str).filter(|it| seen.insert(*it)));
        }
        seen.contains(name)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
