//! New YAML. Text is always quoted or in a block, so that no reader takes `no` or `3.10` for anything else.

use arcwright_lesson::regex;

use super::value::Value;

/// What follows `key:` on its line, and the lines under it, each with a line end before it.
pub(super) fn value(value: &Value, indent: usize) -> (String, String) {
    match value {
        Value::Text(text) if suits_a_block(text) => {
            let line = |it: &str| if it.is_empty() { "\n".into() } else { format!("\n{:indent$}  {it}", "") };
            (" |-".into(), text.split('\n').map(line).collect())
        }
        Value::Text(text) => (format!(" {}", quoted(text)), String::new()),
        Value::List(items) if items.is_empty() => (" []".into(), String::new()),
        Value::List(items) => (String::new(), items.iter().map(|it| format!("\n{}", item(it, indent + 2))).collect()),
        Value::Map(..) if value.is_empty() => (" {}".into(), String::new()),
        Value::Map(entries, _) => {
            let filled = entries.iter().filter(|(_, it)| !it.is_empty());
            (String::new(), filled.map(|(key, it)| format!("\n{}", entry(key, it, indent + 2))).collect())
        }
    }
}

pub(super) fn entry(key: &str, content: &Value, indent: usize) -> String {
    let (head, body) = value(content, indent);
    let key = if regex!(r"^(?:[A-Za-z_][\w-]*|<<)$").is_match(key) { key.into() } else { quoted(key) };
    format!("{:indent$}{key}:{head}{body}", "")
}

pub(super) fn item(content: &Value, indent: usize) -> String {
    match value(content, indent) {
        (head, body) if head.is_empty() => format!("{:indent$}- {}", "", body.trim_start()),
        (head, body) => format!("{:indent$}-{head}{body}", ""),
    }
}

fn needs_escape(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

fn suits_a_block(text: &str) -> bool {
    text.contains('\n') && !text.starts_with(char::is_whitespace) && !text.contains(|c| c != '\n' && needs_escape(c))
}

fn quoted(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '"' | '\\' => format!("\\{c}"),
        '\n' => "\\n".into(),
        _ if needs_escape(c) => format!("\\u{:04x}", u32::from(c)),
        _ => c.into(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
