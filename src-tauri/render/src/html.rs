//! Escaping text, and finding one's way in HTML that the sanitiser or we wrote.

use std::borrow::Cow;
use std::ops::Range;

pub fn escape(text: &str) -> Cow<'_, str> {
    if !text.contains(['&', '<', '>', '"', '\'']) {
        return text.into();
    }
    let escaped = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    escaped.replace('"', "&quot;").replace('\'', "&#39;").into()
}

/// For text and attributes that the sanitiser or [`escape`] wrote.
pub(crate) fn unescape(html: &str) -> String {
    let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&#39;", "'"), ("&nbsp;", " "), ("&amp;", "&")];
    entities.iter().fold(html.to_owned(), |text, (entity, c)| text.replace(entity, c))
}

/// In the sanitiser's output and in ours, every `<` starts a tag, and every attribute is in double quotes.
pub(crate) fn tags(html: &str) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at + html[at..].find('<')?;
        at = start;
        loop {
            at += html[at..].find(['>', '"'])? + 1;
            if html[..at].ends_with('>') {
                return Some(start..at);
            }
            at += html[at..].find('"')? + 1;
        }
    })
}

/// Where the value of an attribute is in one of [`tags`]. A value that looks like another attribute does not mislead it.
pub(crate) fn attribute(tag: &str, name: &str) -> Option<Range<usize>> {
    let mut at = 0;
    loop {
        let quote = at + tag[at..].find('"')?;
        let value = quote + 1..quote + 1 + tag[quote + 1..].find('"')?;
        let own_name = tag[at..quote].rsplit(' ').next()?.strip_suffix('=')?;
        if own_name == name {
            return Some(value);
        }
        at = value.end + 1;
    }
}
