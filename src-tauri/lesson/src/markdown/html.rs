//! The headings, links, anchors and text in raw HTML.

use std::ops::Range;

use super::{Heading, Link, Prose};
use crate::regex;

/// Elements whose content is not prose.
const VERBATIM: [&str; 4] = ["code", "pre", "script", "style"];

pub(super) fn scan(source: &str, masked: &str, block: Range<usize>, prose: &mut Prose) {
    let html = &masked[..block.end];
    let mut at = block.start;
    // The groups of these patterns are picked out by hand, since a search with captures is ten times slower.
    while let Some(tag) = regex!(r"(?s)<!--.*?(?:-->|\z)|</?[a-zA-Z][^<>]*>").find_at(html, at) {
        let range = tag.range();
        add_text(source, at..range.start, prose);
        at = range.end;
        if tag.as_str().starts_with("<!--") {
            prose.comments.push(range);
            continue;
        }
        let name_end = range.start + 2 + tag.as_str().bytes().skip(2).take_while(u8::is_ascii_alphanumeric).count();
        let name = html[range.start + 1..name_end].to_ascii_lowercase();
        let is_verbatim = VERBATIM.contains(&name.as_str());
        // An inline tag is a block of its own here, and what it encloses lies beyond it.
        let content = || {
            let reach = if is_verbatim { block.end } else { masked.len() };
            let rest = &masked.as_bytes()[at..reach];
            // A link or a heading cannot hold another, so an unclosed one is not followed to the end of the cell.
            let is_tag = |start: usize, lead: &str| {
                let after =
                    rest[start + 1..].strip_prefix(lead.as_bytes()).and_then(|it| it.strip_prefix(name.as_bytes()));
                after.is_some_and(|it| !it.first().is_some_and(u8::is_ascii_alphanumeric))
            };
            let ends_it = |&start: &usize| is_tag(start, "/") || (!is_verbatim && is_tag(start, ""));
            let end = memchr::memchr_iter(b'<', rest).find(ends_it)?;
            is_tag(end, "/").then_some(at..at + end)
        };
        for (key, value) in attribute_ranges(html, name_end..range.end - 1) {
            let url = source[value.clone()].replace("&amp;", "&");
            match (name.as_str(), key.to_ascii_lowercase().as_str()) {
                (_, "id") | ("a", "name") => prose.anchors.push(url),
                ("a", "href") | ("img", "src") => {
                    let is_image = name == "img";
                    let text_range = (!is_image).then(content).flatten().unwrap_or(at..at);
                    let (range, text) = (range.start..text_range.end, plain(&source[text_range.clone()]));
                    let url_range = Some(value);
                    prose.links.push(Link { is_image, range, text, text_range, url, url_range, is_reference: false });
                }
                _ => {}
            }
        }
        if let [b'h', level @ b'1'..=b'6'] = name.as_bytes()
            && let Some(inner) = content()
        {
            let (level, text) = (level - b'0', plain(&source[inner.clone()]));
            let end = masked[inner.end..].find('>').map_or(inner.end, |length| inner.end + length + 1);
            prose.headings.push(Heading { level, text, range: range.start..end, inner, ..Heading::default() });
        } else if is_verbatim {
            let end = content().map_or(block.end, |inner| inner.end.min(block.end));
            prose.verbatim.push(at..end);
            at = end;
        }
    }
    add_text(source, at..block.end, prose);
}

fn add_text(source: &str, range: Range<usize>, prose: &mut Prose) {
    let text = source[range.clone()].trim();
    if !text.is_empty() {
        if prose.opening.is_empty() && !prose.headings.last().is_some_and(|last| last.range.contains(&range.start)) {
            prose.opening = plain(text) + " ";
        }
        prose.text.push(range);
    }
}

fn attribute_ranges(html: &str, within: Range<usize>) -> impl Iterator<Item = (&str, Range<usize>)> {
    let pattern = regex!(r#"[a-zA-Z-]+\s*=\s*(?:"[^"]*"|'[^']*'|[^\s"'>]+)"#);
    pattern.find_iter(&html[within.clone()]).filter_map(move |attribute| {
        let (key, value) = attribute.as_str().split_once('=')?;
        let (value, end) = (value.trim_start(), within.start + attribute.end());
        let quote = usize::from(value.starts_with(['"', '\'']));
        Some((key.trim_end(), end - value.len() + quote..end - quote))
    })
}

fn plain(html: &str) -> String {
    let text = regex!(r"<[^<>]*>").replace_all(html, "");
    let text = text.replace("&nbsp;", " ").replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&");
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
