//! String literals: reading them, and changing them without respelling what stays.

use std::borrow::Cow;

use super::Style;

/// The text of a string literal, or `None` if `raw` is another kind of value.
pub(crate) fn decode_string(raw: &str) -> Option<Cow<'_, str>> {
    let inner = raw.strip_prefix('"')?.strip_suffix('"')?;
    if !inner.contains('\\') {
        return Some(Cow::Borrowed(inner));
    }
    let mut text = String::with_capacity(inner.len());
    decode_onto(raw, &mut text);
    Some(Cow::Owned(text))
}

/// Appends the text of a literal that is known to be one. Half a surrogate pair reads as U+FFFD.
pub(crate) fn decode_onto(literal: &str, text: &mut String) {
    let mut rest = literal.get(1..literal.len() - 1).unwrap_or_default();
    while let Some(at) = memchr::memchr(b'\\', rest.as_bytes()) {
        text.push_str(&rest[..at]);
        let Some((escape, after)) = rest[at..].split_at_checked(escape_length(&rest.as_bytes()[at..])) else { return };
        text.push(match escape.as_bytes()[1] {
            b'n' => '\n',
            b't' => '\t',
            b'r' => '\r',
            b'b' => '\u{8}',
            b'f' => '\u{c}',
            b'u' => {
                let units = escape.as_bytes().chunks(6).filter_map(code_unit);
                char::decode_utf16(units).find_map(Result::ok).unwrap_or(char::REPLACEMENT_CHARACTER)
            }
            other => other.into(),
        });
        rest = after;
    }
    text.push_str(rest);
}

/// A literal for `text` that keeps the escapes of `old` wherever the two begin and end alike.
pub(crate) fn respell(old: &str, text: &str, style: &Style) -> String {
    let Some(old_text) = decode_string(old) else { return style.quote(text) };
    let spellings: Vec<&str> = spellings(&old[1..old.len() - 1]).collect();
    let (was, now): (Vec<char>, Vec<char>) = (old_text.chars().collect(), text.chars().collect());
    if spellings.len() != was.len() {
        return style.quote(text);
    }
    let same_start = was.iter().zip(&now).take_while(|(a, b)| a == b).count();
    let same_end =
        was[same_start..].iter().rev().zip(now[same_start..].iter().rev()).take_while(|(a, b)| a == b).count();
    let middle = style.quote(&now[same_start..now.len() - same_end].iter().collect::<String>());
    let (start, end) = (spellings[..same_start].concat(), spellings[was.len() - same_end..].concat());
    format!("\"{start}{}{end}\"", &middle[1..middle.len() - 1])
}

/// How each character is written inside a literal.
fn spellings(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let length = match rest.chars().next()? {
            '\\' => escape_length(rest.as_bytes()),
            other => other.len_utf8(),
        };
        let (spelling, after) = rest.split_at_checked(length)?;
        rest = after;
        Some(spelling)
    })
}

/// The length of the escape that `bytes` start with. A surrogate pair is one escape.
fn escape_length(bytes: &[u8]) -> usize {
    match (code_unit(bytes), bytes.get(6..).and_then(code_unit)) {
        (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => 12,
        (Some(_), _) => 6,
        (None, _) => 2,
    }
}

fn code_unit(bytes: &[u8]) -> Option<u16> {
    let digits = bytes.strip_prefix(b"\\u")?.get(..4)?;
    u16::from_str_radix(std::str::from_utf8(digits).ok()?, 16).ok()
}

/// Overwrites `NaN`, `Infinity` and lone surrogates with valid JSON of the same length.
pub(super) fn mask_pythonisms(text: &str) -> String {
    let mut bytes = text.as_bytes().to_vec();
    let (mut at, mut in_string) = (0, false);
    while let Some(&byte) = bytes.get(at) {
        let mut length = 1;
        match byte {
            b'"' => in_string = !in_string,
            b'\\' if in_string => {
                length = escape_length(&bytes[at..]);
                if length == 6 && matches!(code_unit(&bytes[at..]), Some(0xD800..=0xDFFF)) {
                    bytes[at..at + 6].copy_from_slice(b"\\ufffd");
                }
            }
            b'N' if !in_string && bytes[at..].starts_with(b"NaN") => bytes[at..at + 3].copy_from_slice(b"0.0"),
            b'I' if !in_string && bytes[at..].starts_with(b"Infinity") => {
                bytes[at..at + 8].copy_from_slice(b"0.000000");
            }
            _ => {}
        }
        at += length;
    }
    // Only ASCII was replaced, and by ASCII.
    String::from_utf8(bytes).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_escape_reads_as_in_serde() {
        let literal = r#""a\n\t\r\b\f\"\\\/ \u00e9\u0000 \ud83d\ude00 é\\n""#;
        assert_eq!(super::decode_string(literal).unwrap(), serde_json::from_str::<String>(literal).unwrap());
        assert_eq!(super::decode_string(r#""\ud83d\u0041\ude00""#).unwrap(), "\u{fffd}A\u{fffd}");
    }
}
