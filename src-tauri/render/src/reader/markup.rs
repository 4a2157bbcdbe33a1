//! What a page adds to sanitised HTML: ids on headings, real addresses on links, and callouts.

use std::borrow::Cow;

use arcwright_lesson::links::{local_path, repository_url, words};
use arcwright_lesson::{HeadingId, metadata, regex, text};

use super::Reader;
use super::anchors::Anchors;
use super::cells::Piece;
use crate::escape;
use crate::html::{tags, unescape};

pub(super) struct Markup<'a> {
    pub reader: &'a Reader<'a>,
    pub anchors: &'a Anchors,
    pub warnings: Vec<String>,
}

impl Markup<'_> {
    /// `piece` is `None` for outputs, whose headings cannot be linked to.
    pub fn finish(&mut self, html: &str, piece: Option<&Piece>) -> String {
        let lesson = self.reader.lesson;
        let mut headings = Vec::new();
        if let Some((piece, prose)) = piece.and_then(|piece| Some((piece, lesson.prose(piece.cell)?))) {
            let own = prose.headings.iter().enumerate().filter(|(_, it)| piece.range.contains(&it.range.start));
            let id = |nth| HeadingId { cell: lesson.cells()[piece.cell].key(), nth };
            headings.extend(own.map(|(nth, heading)| (heading, self.anchors.of_heading(id(nth)))));
        }
        let mut edits = Vec::new();
        for range in tags(html) {
            let (tag, after) = (&html[range.clone()], &html[range.end..]);
            let new = match tag.as_bytes() {
                [b'<', b'h', level @ b'1'..=b'6', ..] => {
                    let Some(at) = headings.iter().position(|(it, _)| it.level == level - b'0') else { continue };
                    let (heading, [id, others @ ..]) = headings.remove(at) else { continue };
                    let is_title = heading.level == 1
                        && !heading.keys.words.is_empty()
                        && piece.is_some_and(|it| it.cell == 0 && heading.start == 0)
                        && heading.keys.words == words(&metadata::get(lesson.notebook(), "title"));
                    let class = if is_title { " class=\"repeated-title\"" } else { "" };
                    format!("{} id=\"{}\"{class}{}{}", &tag[..3], escape(id), &tag[3..], spots(others))
                }
                [b'<', b'a', b' ', ..] => self.link(tag, after),
                b"<blockquote>" => {
                    let Some((class, marker)) = callout(after) else { continue };
                    edits.extend(marker.map(|(at, name)| {
                        let label = format!("<strong class=\"label\">{}</strong>", name.to_lowercase());
                        text::TextEdit::new(range.end + at..range.end + at + name.len() + 3, label)
                    }));
                    format!("<blockquote class=\"alert {class}\">")
                }
                b"<span class=\"missing-image\">" => {
                    self.warnings.push(plain(after, "</span>").replacen("Image not found:", "there is no image at", 1));
                    continue;
                }
                _ if tag.starts_with("<code class=\"math-error\"") => {
                    let formula = text::shorten(&plain(after, "</code>").replace('\n', " "), 60);
                    self.warnings.push(format!("a formula cannot be rendered, and shows its source: {formula}"));
                    continue;
                }
                _ => continue,
            };
            edits.push(text::TextEdit::new(range, new));
        }
        // A heading that the sanitiser took out can still be linked to.
        let lost: String = headings.iter().map(|(_, ids)| spots(ids)).collect();
        lost + &text::apply(html, edits)
    }

    /// `after` starts with the link's text.
    fn link(&mut self, tag: &str, after: &str) -> String {
        let Some((before, rest)) =
            tag.split_once(" href=\"").filter(|(before, _)| before.matches('"').count() % 2 == 0)
        else {
            return tag.into();
        };
        let (address, rest) = rest.split_once('"').unwrap_or_default();
        let (lesson, address) = (self.reader.lesson, unescape(address));
        let new = if address.starts_with('#') {
            let text = plain(after, "</a>");
            let leads_up = || address == "#top" || words(&text).split(' ').any(|it| it == "top" || it == "start");
            let follow = |address: &str| self.anchors.follow(lesson, address, &text);
            let mut id = follow(&address).or_else(|| leads_up().then(|| "top".into()));
            if id.is_none() {
                // A link that names a part by an old title can still take the reader to that part.
                let opening = words(&text).split(' ').take(2).collect::<Vec<_>>().join("-");
                id = (address == "#" && opening.starts_with("part-")).then(|| follow(&format!("#{opening}"))).flatten();
                self.warnings.push(match address.as_str() {
                    "#" => format!("no heading matches the smart link “{text}”"),
                    _ => format!("the link to {address} leads to nothing in the page"),
                });
            }
            let Some(id) = id else { return "<a class=\"dead-link\">".into() };
            format!("#{id}")
        } else {
            // The metadata has not been through the sanitiser.
            let is_web = |url: &String| url.starts_with("https://") || url.starts_with("http://");
            let in_repository = repository_url(lesson.notebook(), &address).filter(is_web);
            let Some(new) = in_repository.or_else(|| (self.reader.find_page)(&address)) else {
                let advice = "is linked to, but not exported; publish it with the page, or link to a web address";
                self.warnings.extend(data_file(&address).map(|path| format!("{path} {advice}")));
                return tag.into();
            };
            new
        };
        format!("{before} href=\"{}\"{rest}", escape(&new))
    }
}

/// The file that a relative address names, unless it is another lesson or page.
fn data_file(address: &str) -> Option<String> {
    let path = local_path(address).filter(|path| !path.starts_with('/'))?;
    let extension = std::path::Path::new(&path).extension()?.to_str()?.to_lowercase();
    (!["ipynb", "html", "htm"].contains(&extension.as_str())).then_some(path)
}

/// Empty elements for links to land on.
pub(super) fn spots(ids: &[String]) -> String {
    ids.iter().map(|id| format!("<span id=\"{}\"></span>", escape(id))).collect()
}

/// The text up to a closing tag. A formula counts as its source, as it does in a heading.
fn plain(html: &str, end: &str) -> String {
    let html = html.split(end).next().unwrap_or_default();
    let (mut text, mut at, mut depth_in_formula) = (String::new(), 0, 0);
    for range in tags(html) {
        let tag = &html[range.clone()];
        text += if depth_in_formula == 0 || tag == "</annotation>" { &html[at..range.start] } else { "" };
        at = range.end;
        match tag {
            "</span>" if depth_in_formula > 0 => depth_in_formula -= 1,
            _ if tag == "<span class=\"katex\">" || (depth_in_formula > 0 && tag.starts_with("<span")) => {
                depth_in_formula += 1
            }
            _ => {}
        }
    }
    unescape(&(text + &html[at..]))
}

/// The class of a quotation that opens with a word such as **Note**, or with GitHub's `[!NOTE]` and where that is.
fn callout(quoted: &str) -> Option<(&'static str, Option<(usize, &str)>)> {
    let opening = regex!(r"\A[\n ]*<p>(?:\[!([A-Za-z]+)\]|[^<A-Za-z0-9]{0,4}<strong>[^<A-Za-z0-9]{0,4}([A-Za-z]+))");
    let found = opening.captures(quoted)?;
    let class = match found.get(1).or(found.get(2))?.as_str().to_lowercase().as_str() {
        "note" | "info" | "important" | "key" | "remember" | "companion" | "definition" => "alert-info",
        "tip" | "hint" | "pro" | "try" => "alert-success",
        "warning" | "caution" | "troubleshooting" | "attention" | "careful" => "alert-warning",
        "danger" | "error" => "alert-danger",
        _ => return None,
    };
    Some((class, found.get(1).map(|name| (name.start() - 2, name.as_str()))))
}

/// The fold has a label that says so.
pub(super) fn without_optional_mark(heading: &str) -> Cow<'_, str> {
    if !heading.contains('[') {
        return heading.into();
    }
    regex!(r"(?i-u)\\?\[OPTIONAL DEPTH\\?\]:? *").replace(heading, "")
}
