//! What the metadata says, above the lesson. In the paged modes it is the cover.

use arcwright_lesson::{Lesson, metadata, text};

use crate::escape;

pub(super) fn header(lesson: &Lesson, title: &str) -> String {
    let get = |key: &str| match (key, &lesson.notebook().metadata()["authors"]) {
        // The notebook format's own way to name them.
        ("author", serde_json::Value::Array(authors)) if metadata::get(lesson.notebook(), key).is_empty() => {
            authors.iter().filter_map(|it| it["name"].as_str().or(it.as_str())).collect::<Vec<_>>().join(", ")
        }
        _ => metadata::get(lesson.notebook(), key),
    };
    let item = |class: &str, label: &str, value: &str| match value.trim() {
        "" => String::new(),
        value => format!("<li class=\"{class}\">{label}{}</li>", escape(value)),
    };
    let facts = [
        ("author", "By "),
        ("creation-date", "Created "),
        ("last-modified", "Updated "),
        ("version", "Version "),
        ("license", "Licence: "),
    ];
    let facts: String = facts.iter().map(|(key, label)| item(key, label, &get(key))).collect();
    let mut badges: String =
        ["category", "difficulty", "duration"].iter().map(|key| item(key, "", &get(key))).collect();
    badges.extend(get("tags").split(',').map(|tag| item("tag", "", tag)));

    // A lesson that opens with its own title, and says nothing more, needs this only as a cover.
    let is_titled_within = get("title").trim().is_empty() && super::title(lesson, "") == title;
    let says_more = !(facts.is_empty() && badges.is_empty() && get("description").is_empty());
    let class = match (is_titled_within, says_more) {
        (true, false) => "cover-only",
        (true, true) => "titled-within",
        (false, _) => "",
    };
    text::fill(
        include_str!("../../templates/header.html"),
        &[
            ("class", class),
            ("title", &escape(title)),
            ("description", &escape(&get("description"))),
            ("facts", &facts),
            ("badges", &badges),
        ],
    )
}
