//! What joins the pages of a course: the index, the toolkits, and the way from one lesson to the next.

use arcwright_lesson::links::percent_encode;
use arcwright_lesson::text;

use super::policy::Policy;
use super::{Assets, document};
use crate::{escape, highlight};

/// A relative path as an address.
pub fn address(path: &str) -> String {
    percent_encode(path).replace('#', "%23").replace('?', "%3F").replace(':', "%3A")
}

#[derive(Clone, Debug)]
pub struct Link {
    pub title: String,
    /// From the page that holds the link, with `/` between its parts.
    pub path: String,
}

impl Link {
    fn html(&self, attributes: &str) -> String {
        format!("<a href=\"{}\"{attributes}>{}</a>", escape(&address(&self.path)), escape(&self.title))
    }
}

/// The links from a lesson's page to the rest of its course.
pub struct CourseLinks {
    pub home: Link,
    pub previous: Option<Link>,
    pub next: Option<Link>,
}

impl CourseLinks {
    pub(super) fn home_link(&self) -> String {
        self.home.html(" class=\"home\"")
    }

    pub(super) fn previous_and_next(&self) -> String {
        let link = |link: &Option<Link>, side: &str| link.as_ref().map(|it| it.html(&format!(" rel=\"{side}\"")));
        [link(&self.previous, "prev"), link(&self.next, "next")].into_iter().flatten().collect()
    }
}

/// An arc, in the index.
pub struct Group {
    pub title: String,
    pub entries: Vec<Entry>,
    pub toolkit: Option<Link>,
}

pub struct Entry {
    pub link: Link,
    pub description: String,
    pub minutes: usize,
    pub companions: Vec<Link>,
}

pub fn index(title: &str, groups: &[Group], assets: Assets) -> String {
    let entry = |entry: &Entry| {
        text::fill(
            include_str!("../../templates/index-entry.html"),
            &[
                ("link", &entry.link.html("")),
                ("minutes", &entry.minutes.max(1).to_string()),
                ("description", &escape(&entry.description)),
                ("companions", &entry.companions.iter().map(|it| it.html("")).collect::<String>()),
            ],
        )
    };
    let group = |group: &Group| {
        text::fill(
            include_str!("../../templates/index-arc.html"),
            &[
                ("title", &escape(&group.title)),
                ("entries", &group.entries.iter().map(entry).collect::<String>()),
                ("toolkit", &group.toolkit.as_ref().map(|it| it.html(" class=\"button\"")).unwrap_or_default()),
            ],
        )
    };
    let lessons = text::count(groups.iter().map(|it| it.entries.len()).sum(), "lesson");
    let body = text::fill(
        include_str!("../../templates/index.html"),
        &[("title", &escape(title)), ("lessons", &lessons), ("arcs", &groups.iter().map(group).collect::<String>())],
    );
    document::document(title, "", &body, Policy::Export, assets)
}

/// A Python file to read, with a link to the file itself.
pub fn listing(file: &Link, source: &str, home: &Link, assets: Assets) -> String {
    let download = Link { title: "Download".into(), path: file.path.clone() };
    let body = text::fill(
        include_str!("../../templates/listing.html"),
        &[
            ("home", &home.html(" class=\"home\"")),
            ("title", &escape(&file.title)),
            ("download", &download.html(" class=\"button primary\" download")),
            ("code", &highlight::block(source.trim_end(), "python")),
        ],
    );
    document::document(&file.title, "", &body, Policy::Export, assets)
}
