//! Where the parts of a JSON array or object lie. The text was validated with its file, so this only looks for ends,
//! which is several times faster than parsing it again at each level.

use std::ops::Range;

/// An array's items, or an object's keys and values in turn.
pub(super) fn parts(json: &str) -> impl Iterator<Item = Range<usize>> {
    parts_with_depth(json).map(|(part, _)| part)
}

/// Each with how many levels it has.
pub(super) fn parts_with_depth(json: &str) -> impl Iterator<Item = (Range<usize>, usize)> {
    let (bytes, mut at) = (json.as_bytes(), 1);
    std::iter::from_fn(move || {
        let start = next_start(bytes, at)?;
        let mut depth = 0;
        at = match bytes[start] {
            b'"' => string_end(bytes, start + 1),
            b'[' | b'{' => nested_end(bytes, start + 1, &mut depth),
            _ => start + bytes[start..].iter().take_while(|&&byte| !is_between(byte) && !b"]}".contains(&byte)).count(),
        };
        Some((start..at, depth))
    })
}

/// Of the next part. `None` at the closing bracket.
pub(super) fn next_start(bytes: &[u8], at: usize) -> Option<usize> {
    let start = at + bytes.get(at..)?.iter().position(|&byte| !is_between(byte))?;
    (!matches!(bytes[start], b']' | b'}')).then_some(start)
}

/// `at` is just after the opening bracket.
fn nested_end(bytes: &[u8], mut at: usize, deepest: &mut usize) -> usize {
    let mut depth = 1_usize;
    *deepest = 1;
    while let Some(&byte) = bytes.get(at).filter(|_| depth > 0) {
        at += 1;
        match byte {
            b'"' => at = string_end(bytes, at),
            b'[' | b'{' => (depth, *deepest) = (depth + 1, (depth + 1).max(*deepest)),
            b']' | b'}' => depth -= 1,
            _ => {}
        }
    }
    at
}

/// `json` with `0` in place of what no `Value` can hold: lists and objects below `deepest` levels, and vast numbers.
pub(super) fn pruned(json: &str, deepest: usize) -> String {
    let (bytes, mut out) = (json.as_bytes(), String::new());
    let (mut at, mut copied, mut depth) = (0, 0, 0_usize);
    while let Some(&byte) = bytes.get(at) {
        let start = at;
        at += 1;
        match byte {
            b'"' => at = string_end(bytes, at),
            b'[' | b'{' => {
                depth += 1;
                if depth == deepest + 1 {
                    out.extend([&json[copied..start], "0"]);
                    copied = json.len();
                }
            }
            b']' | b'}' => {
                if depth == deepest + 1 {
                    copied = at;
                }
                depth = depth.saturating_sub(1);
            }
            b'0'..=b'9' if depth <= deepest => {
                at += bytes[at..].iter().take_while(|byte| byte.is_ascii_digit() || b".eE+-".contains(byte)).count();
                if json[start..at].parse().is_ok_and(f64::is_infinite) {
                    out.extend([&json[copied..start], "0"]);
                    copied = at;
                }
            }
            _ => {}
        }
    }
    out + &json[copied..]
}

fn is_between(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == b',' || byte == b':'
}

/// `start` is just after the opening quote.
fn string_end(bytes: &[u8], start: usize) -> usize {
    let is_escaped = |at: usize| bytes[start..at].iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1;
    let quotes = memchr::memchr_iter(b'"', &bytes[start..]);
    quotes.map(|at| start + at).find(|&at| !is_escaped(at)).map_or(bytes.len(), |at| at + 1)
}

#[cfg(test)]
mod tests {
    #[test]
    fn parts_end_where_json_says() {
        let parts = |json: &'static str| super::parts(json).map(|it| &json[it]).collect::<Vec<_>>();
        assert_eq!(
            parts(r#"[ "a\"]" ,"\\", [1, {"b": "}"}], -1.5e3,NaN]"#),
            [r#""a\"]""#, r#""\\""#, r#"[1, {"b": "}"}]"#, "-1.5e3", "NaN"]
        );
        assert_eq!(parts("{\"é\":null,\n \"\": {} }"), ["\"é\"", "null", "\"\"", "{}"]);
        assert!(parts("[ ]").is_empty());
    }
}
