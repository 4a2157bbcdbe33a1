//! Where the parts of a JSON array or object lie. The text was validated with its file, so this only looks for ends,
//! which is several times faster than parsing it again at each level.

use std::ops::Range;

/// An array's items, or an object's keys and values in turn.
pub(super) fn parts(json: &str) -> Vec<Range<usize>> {
    parts_and_depth(json).0
}

/// With how many levels the deepest of them has.
pub(super) fn parts_and_depth(json: &str) -> (Vec<Range<usize>>, usize) {
    let (bytes, mut parts) = (json.as_bytes(), Vec::new());
    let (mut at, mut start, mut depth, mut deepest) = (1, 1, 0_usize, 0);
    while let Some(&byte) = bytes.get(at) {
        if depth == 0 {
            start = at;
        }
        at += 1;
        match byte {
            b'"' => at = string_end(bytes, at),
            b'[' | b'{' => (depth, deepest) = (depth + 1, deepest.max(depth + 1)),
            b']' | b'}' if depth == 0 => break,
            b']' | b'}' => depth -= 1,
            _ if depth > 0 || is_between(byte) => continue,
            _ => at += bytes[at..].iter().take_while(|&&byte| !is_between(byte) && !b"]}".contains(&byte)).count(),
        }
        if depth == 0 {
            parts.push(start..at);
        }
    }
    (parts, deepest)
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
        let parts = |json: &'static str| super::parts(json).into_iter().map(|it| &json[it]).collect::<Vec<_>>();
        assert_eq!(
            parts(r#"[ "a\"]" ,"\\", [1, {"b": "}"}], -1.5e3,NaN]"#),
            [r#""a\"]""#, r#""\\""#, r#"[1, {"b": "}"}]"#, "-1.5e3", "NaN"]
        );
        assert_eq!(parts("{\"é\":null,\n \"\": {} }"), ["\"é\"", "null", "\"\"", "{}"]);
        assert!(parts("[ ]").is_empty());
    }
}
