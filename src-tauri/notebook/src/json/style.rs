//! The habits of whatever wrote the file, so that new text looks like the old.

use std::fmt::Write;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Style {
    /// Empty in a file that is all on one line.
    newline: &'static str,
    indent: String,
    pub colon: &'static str,
    /// What follows a comma on the same line.
    pub space: &'static str,
    non_ascii: NonAscii,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum NonAscii {
    Raw,
    LowerHex,
    UpperHex,
}

impl Default for Style {
    /// As Jupyter writes.
    fn default() -> Self {
        Self { newline: "\n", indent: " ".into(), colon: ": ", space: " ", non_ascii: NonAscii::Raw }
    }
}

impl Style {
    /// `text` is a JSON object.
    pub fn of(text: &str) -> Self {
        let lead = &text[1..text.len() - text[1..].trim_start().len()];
        let (newline, indent) = match lead.rsplit_once('\n') {
            Some((before, indent)) => (if before.ends_with('\r') { "\r\n" } else { "\n" }, indent),
            None => ("", ""),
        };
        let after_first_key = text.splitn(3, '"').nth(2).unwrap_or(": ");
        let colon = [" : ", ":  ", ": "].into_iter().find(|colon| after_first_key.starts_with(colon)).unwrap_or(":");
        let space = if colon == ":" { "" } else { " " };
        Self { newline, indent: indent.into(), colon, space, non_ascii: NonAscii::of(text) }
    }

    pub fn line_break(&self, depth: usize) -> String {
        format!("{}{}", self.newline, self.indent.repeat(depth))
    }

    pub fn after_comma(&self, depth: usize) -> String {
        if self.newline.is_empty() { self.space.into() } else { self.line_break(depth) }
    }

    pub fn quote(&self, text: &str) -> String {
        self.reformat(&serde_json::Value::from(text).to_string(), 0)
    }

    /// Lays valid JSON out in this style. Numbers and escapes keep their spelling.
    pub fn reformat(&self, json: &str, mut depth: usize) -> String {
        let mut out = String::with_capacity(json.len());
        let mut chars = json.chars().peekable();
        while let Some(c) = chars.next() {
            match c {
                '"' => self.copy_string(&mut chars, &mut out),
                '{' | '[' => {
                    out.push(c);
                    while chars.next_if(char::is_ascii_whitespace).is_some() {}
                    if let Some(close) = chars.next_if(|next| matches!(next, '}' | ']')) {
                        out.push(close);
                    } else {
                        depth += 1;
                        out += &self.line_break(depth);
                    }
                }
                '}' | ']' => {
                    depth = depth.saturating_sub(1);
                    out += &self.line_break(depth);
                    out.push(c);
                }
                ',' => {
                    out.push(',');
                    out += &self.after_comma(depth);
                }
                ':' => out += self.colon,
                _ if c.is_ascii_whitespace() => {}
                _ => out.push(c),
            }
        }
        out
    }

    fn copy_string(&self, chars: &mut impl Iterator<Item = char>, out: &mut String) {
        out.push('"');
        while let Some(c) = chars.next() {
            if c.is_ascii() || self.non_ascii == NonAscii::Raw {
                out.push(c);
            } else {
                for unit in c.encode_utf16(&mut [0; 2]) {
                    let _ = match self.non_ascii {
                        NonAscii::UpperHex => write!(out, "\\u{unit:04X}"),
                        _ => write!(out, "\\u{unit:04x}"),
                    };
                }
            }
            match c {
                '\\' => out.extend(chars.next()),
                '"' => return,
                _ => {}
            }
        }
    }
}

impl NonAscii {
    fn of(text: &str) -> Self {
        if !text.is_ascii() {
            return Self::Raw;
        }
        let mut found = Self::Raw;
        for at in memchr::memmem::find_iter(text.as_bytes(), "\\u") {
            let backslash_is_escaped = text[..at].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
            let digits = text.get(at + 2..at + 6).unwrap_or_default();
            if backslash_is_escaped || u16::from_str_radix(digits, 16).unwrap_or(0) < 0x80 {
                continue;
            }
            match digits.bytes().find(u8::is_ascii_alphabetic) {
                Some(letter) if letter.is_ascii_uppercase() => return Self::UpperHex,
                Some(_) => return Self::LowerHex,
                None => found = Self::LowerHex,
            }
        }
        found
    }
}
