//! What a web page or a chat leaves in YAML, JSON or TOML that was copied from it. Lines keep their numbers.

use arcwright_lesson::regex;
use arcwright_lesson::text::Captures;

/// A Markdown fence around it all becomes two comments, and no-break spaces become plain where they are layout.
pub(crate) fn tidy(text: String) -> String {
    let text = match regex!(r"(?s)\A\s*```[a-zA-Z]*[ \t]*\n.*\n```\s*\z").is_match(&text) {
        true => regex!(r"(?s)```(.*)```").replace(&text, "# ```$1# ```").into_owned(),
        false => text,
    };
    if !text.contains('\u{a0}') {
        return text;
    }
    let layout = regex!(r#"(?m)^(?:[ \x{a0}]|-[ \x{a0}])*(?:(?:[\w-]+|"[\w-]+")(?::|[ \x{a0}]*=)[ \x{a0}]*)?"#);
    layout.replace_all(&text, |found: &Captures| found[0].replace('\u{a0}', " ")).into_owned()
}
