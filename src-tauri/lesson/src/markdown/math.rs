//! Finds formulas as Jupyter does: before the Markdown is parsed, so that `*`, `_` and `[` in them mean nothing.

use std::borrow::Cow;
use std::ops::Range;

use pulldown_cmark::{Event, Parser, Tag};

#[derive(Clone, Debug, PartialEq)]
pub struct Formula {
    /// With its delimiters.
    pub range: Range<usize>,
    /// What TeX gets. An environment keeps its `\begin` and `\end`.
    pub tex: Range<usize>,
    pub is_display: bool,
}

/// How far a closer is looked for once one has been seen within braces. The search starts again at each opener.
const FARTHEST_CLOSER: usize = 2048;

/// A formula may span lines but not a blank line, and code shields its delimiters.
pub fn find(source: &str) -> Vec<Formula> {
    if !(source.contains('$') || source.contains("\\begin") || source.contains("\\\\")) {
        return Vec::new();
    }
    let mut code = code_ranges(source).into_iter().peekable();
    let (bytes, mut formulas, mut at) = (source.as_bytes(), Vec::new(), 0);
    // Closers that the rest of the paragraph is known to lack. Without this, many openers would take quadratic time.
    let (mut paragraph_end, mut lacking) = (0, Vec::new());
    while at < bytes.len() {
        if let Some(shield) = code.next_if(|range| range.start <= at) {
            at = at.max(shield.end);
            continue;
        }
        if !matches!(bytes[at], b'$' | b'\\') {
            at += 1;
            continue;
        }
        let Some((opener, closer)) = delimiters(&source[at..]) else {
            at += if matches!(bytes.get(at + 1), Some(b'$' | b'\\')) { 2 } else { 1 };
            continue;
        };
        if at >= paragraph_end {
            paragraph_end = end_of_paragraph(source, at);
            lacking.clear();
        }
        let limit = code.peek().map_or(paragraph_end, |next| next.start.min(paragraph_end)).max(at + opener.len());
        let start = at + opener.len();
        let is_hopeless = lacking.contains(&closer) || lacking.len() > 16;
        match (!is_hopeless).then(|| find_closer(&bytes[start..limit], opener, &closer)).flatten() {
            Some(length) if length > 0 => {
                let range = at..start + length + closer.len();
                let tex = if opener.starts_with("\\begin") { range.clone() } else { start..start + length };
                at = range.end;
                formulas.push(Formula { range, tex, is_display: !matches!(opener, "$" | "\\\\(") });
            }
            found => {
                if found.is_none() && !is_hopeless && limit == paragraph_end {
                    lacking.push(closer);
                }
                at = start;
            }
        }
    }
    formulas
}

/// `source` with each formula overwritten by a word of the same length.
pub fn mask<'a>(source: &'a str, formulas: &[Formula]) -> Cow<'a, str> {
    let mut masked = Cow::Borrowed(source);
    for formula in formulas {
        masked.to_mut().replace_range(formula.range.clone(), &"x".repeat(formula.range.len()));
    }
    masked
}

fn delimiters(rest: &str) -> Option<(&str, Cow<'static, str>)> {
    let fixed = [("$$", "$$"), ("$", "$"), ("\\\\(", "\\\\)"), ("\\\\[", "\\\\]")];
    if let Some((opener, closer)) = fixed.into_iter().find(|(opener, _)| rest.starts_with(opener)) {
        return Some((opener, closer.into()));
    }
    let name = rest.strip_prefix("\\begin{")?;
    let length = name.bytes().take_while(|byte| byte.is_ascii_alphabetic() || *byte == b'*').count();
    let opener = rest.get(.."\\begin{".len() + length + 1).filter(|opener| opener.ends_with('}'))?;
    Some((opener, format!("\\end{{{}}}", &name[..length]).into()))
}

/// A closer within braces, as in `$\text{if $x$}$`, counts only if there is none outside them.
fn find_closer(rest: &[u8], opener: &str, closer: &str) -> Option<usize> {
    let (mut at, mut braces, mut nested, mut within_braces) = (0, 0, 0, None);
    while at < rest.len() && within_braces.is_none_or(|first| at < first + FARTHEST_CLOSER) {
        if rest[at..].starts_with(closer.as_bytes()) {
            if nested > 0 {
                nested -= 1;
            } else if braces == 0 {
                return Some(at);
            } else {
                within_braces = within_braces.or(Some(at));
            }
        } else if opener.starts_with("\\begin") && rest[at..].starts_with(opener.as_bytes()) {
            nested += 1;
        }
        match rest[at] {
            b'\\' => at += 1,
            b'{' => braces += 1,
            b'}' if braces > 0 => braces -= 1,
            _ => {}
        }
        at += 1;
    }
    within_braces
}

fn end_of_paragraph(source: &str, from: usize) -> usize {
    let blank = crate::text::lines(&source[from..]).find(|(_, line)| line.trim().is_empty());
    blank.map_or(source.len(), |(at, _)| from + at)
}

fn code_ranges(source: &str) -> Vec<Range<usize>> {
    let mut ranges: Vec<Range<usize>> = Vec::new();
    if ["`", "~~~", "    ", "\t"].iter().any(|sign| source.contains(sign)) {
        for (event, range) in Parser::new_ext(source, super::DIALECT).into_offset_iter() {
            // An indented block straight under a line of text exists only because a line such as `=` or `-` in a
            // formula was taken for Markdown.
            let is_in_formula = || {
                let above = source[..range.start].trim_end_matches([' ', '\t']).lines().next_back().unwrap_or_default();
                matches!(above.trim(), "=" | "-" | "+")
            };
            match event {
                Event::Start(Tag::CodeBlock(kind)) if kind.is_fenced() || !is_in_formula() => ranges.push(range),
                Event::Code(_) => ranges.push(range),
                _ => {}
            }
        }
    }
    if source.contains("<code") || source.contains("<pre") {
        let tags = crate::regex!(r"(?s)<code\b.*?</code>|<pre\b.*?</pre>").find_iter(source);
        let tags: Vec<_> = tags.filter(|tag| !crate::text::is_within(&ranges, tag.start())).collect();
        ranges.extend(tags.iter().map(|tag| tag.range()));
        ranges.sort_by_key(|range| range.start);
    }
    ranges
}
