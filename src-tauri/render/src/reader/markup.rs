//! What a page adds to sanitised HTML: ids on headings, real addresses on links, and callouts.

use std::borrow::Cow;

use arcwright_lesson::links::{local_path, repository_url, words};
use arcwright_lesson::{HeadingId, Warning, WarningCode, metadata, regex, text};

use super::Reader;
use super::anchors::Anchors;
use super::cells::Piece;
use crate::escape;
use crate::html::{attribute, tags, unescape};
use crate::sanitise::{MISSING_IMAGE, is_on_web, with_address};

pub(super) struct Markup<'a> {
    pub reader: &'a Reader<'a>,
    pub anchors: &'a Anchors,
    pub warnings: Vec<Warning>,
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
                _ if tag.starts_with(MISSING_IMAGE) => {
                    let Some(note) = self.missing_image(tag, after) else { continue };
                    let length = after.find("</span>").unwrap_or_default();
                    edits.push(text::TextEdit::new(range.end..range.end + length, escape(&note)));
                    continue;
                }
                _ if tag.starts_with("<code class=\"math-error\"") => {
                    let formula = text::shorten(&plain(after, "</code>").replace('\n', " "), 60);
                    self.warnings.push(Warning::new(
                        WarningCode::BrokenMath,
                        format!("a formula cannot be rendered, and shows its source: {formula}"),
                    ));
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

    /// Warns of the image, and gives a better note than the one that starts `after`, if there is one.
    fn missing_image(&mut self, tag: &str, after: &str) -> Option<String> {
        let Some(path) = attribute(tag, "data-path") else {
            let message = match attribute(tag, "data-address") {
                Some(address) => format!("there is no image at {}", unescape(&tag[address])),
                None => plain(after, "</span>"),
            };
            self.warnings.push(Warning::new(WarningCode::MissingImage, message));
            return None;
        };
        let path = unescape(&tag[path]);
        if !(self.reader.is_outside)(&path) {
            self.warnings.push(Warning::new(WarningCode::MissingImage, format!("there is no image at {path}")));
            return None;
        }
        self.warnings.push(Warning::new(
            WarningCode::OutsideImage,
            format!(
                "the image {path} is outside the course, and is left out; move it into the course, \
             or export with --allow-outside-images (in the window, tick “Images from outside the course”)"
            ),
        ));
        Some(format!("Image left out: {path} is outside the course"))
    }

    /// `after` starts with the link's text.
    fn link(&mut self, tag: &str, after: &str) -> String {
        let Some(href) = attribute(tag, "href") else { return tag.into() };
        let address = unescape(&tag[href]);
        if address.starts_with('#') {
            let id = self.id_linked_to(&address, &plain(after, "</a>"));
            let linked = id.and_then(|id| with_address(tag, &format!("#{id}")));
            return linked.unwrap_or_else(|| "<a class=\"dead-link\">".into());
        }
        if let Some(url) = repository_url(self.reader.lesson.notebook(), &address)
            && is_on_web(&url)
            && let Some(linked) = with_address(tag, &url)
        {
            return linked;
        }
        if let Some(page) = (self.reader.find_page)(&address)
            && let Some(linked) = with_address(tag, &page)
        {
            return linked;
        }
        if let Some(path) = data_file(&address) {
            let advice = "publish it with the page, or link to a web address";
            self.warnings.push(Warning::new(
                WarningCode::FileLeftOut,
                format!("{path} is linked to, but not exported; {advice}"),
            ));
        }
        tag.into()
    }

    /// For a link within the lesson, which has this `text`.
    fn id_linked_to(&mut self, address: &str, text: &str) -> Option<String> {
        let lesson = self.reader.lesson;
        if let Some(id) = self.anchors.follow(lesson, address, text) {
            return Some(id);
        }
        let words = words(text);
        if address == "#top" || words.split(' ').any(|word| word == "top" || word == "start") {
            return Some("top".into());
        }
        if address != "#" {
            self.warnings.push(Warning::new(
                WarningCode::DeadLink,
                format!("the link to {address} leads to nothing in the page"),
            ));
            return None;
        }
        self.warnings
            .push(Warning::new(WarningCode::DeadSmartLink, format!("no heading matches the smart link “{text}”")));
        // A link that names a part by an old title can still take the reader to that part.
        let opening = words.split(' ').take(2).collect::<Vec<_>>().join("-");
        if !opening.starts_with("part-") {
            return None;
        }
        self.anchors.follow(lesson, &format!("#{opening}"), text)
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
