//! The YAML parser's errors in the author's words, for every crate that reads YAML.

use crate::regex;

/// One line, which starts with the place.
pub fn describe(error: &impl ToString) -> String {
    let message = error.to_string();
    let line = message.lines().next().unwrap_or_default().trim_start_matches("error: ");
    let Some(limit) = regex!(r"budget breached: (\w+)|recursion limit exceeded").captures(line) else {
        return line.replace("tabs disallowed within this context", "YAML is indented with spaces, not tabs");
    };
    let cause = match limit.get(1).map(|kind| kind.as_str()) {
        None | Some("Depth") => "this is nested more than 64 levels deep, which is the limit",
        _ => "the file holds or its aliases repeat more than 250000 values or 64 MB, which is the limit",
    };
    format!("{}{cause}", &line[..limit.get_match().start()])
}
