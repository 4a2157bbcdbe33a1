//! The one gate through which an author's or an output's HTML reaches a page.
//!
//! After the sanitiser, nothing that a lesson wrote is put into a tag. Our own HTML goes between tags, an image's data
//! into its `src`, and a link gets another address only through [`with_address`].

use std::borrow::Cow;
use std::sync::LazyLock;

use ammonia::Builder;
use arcwright_lesson::links::{is_network_path, local_path, percent_decode};
use arcwright_lesson::regex;
use arcwright_lesson::text::{self, TextEdit};
use arcwright_notebook::Cell;

use crate::held::Held;
use crate::html::{attribute, escape, tags, unescape};
use crate::{Renderer, image, limits};

/// How the note starts that stands in for an image. That of a local file names it in `data-path`.
pub(crate) const MISSING_IMAGE: &str = "<span class=\"missing-image\"";

/// Nothing here can lay content over the rest of the page.
const STYLES: &str = "background background-color background-image border border-bottom border-collapse border-color \
    border-left border-radius border-right border-style border-top border-width box-shadow clear color display \
    align-items flex flex-direction flex-wrap float font font-family font-size font-style font-weight gap \
    grid-template-columns height justify-content letter-spacing line-height list-style list-style-type margin \
    margin-bottom margin-left margin-right margin-top max-height max-width min-width opacity overflow overflow-x \
    overflow-y padding padding-bottom padding-left padding-right padding-top text-align text-decoration \
    text-transform vertical-align white-space width";

/// The wrappers that guides wrote by hand before viewers added them.
const CARDS: [&str; 4] = ["ipynb-hero-cell", "ipynb-content-card", "ipynb-content-card-thin", "ipynb-transition-card"];

static SANITISER: LazyLock<Builder> = LazyLock::new(|| {
    let mut builder = Builder::default();
    builder
        .add_tags(["audio", "video", "source", "font", "big", "input", "progress", "section", "tfoot"])
        .add_generic_attributes(["style", "align", "dir", "width", "height"])
        .add_tag_attributes("font", ["color", "size", "face"])
        .add_tag_attributes("details", ["open"])
        .add_tag_attributes("progress", ["value", "max"])
        .add_tag_attributes("audio", ["src", "controls", "loop"])
        .add_tag_attributes("video", ["src", "controls", "loop"])
        .add_tag_attributes("source", ["src", "type"])
        .add_tag_attributes("input", ["checked"])
        .add_tag_attribute_values("input", "type", ["checkbox"])
        .set_tag_attribute_value("input", "disabled", "")
        .add_allowed_classes("div", ["alert", "alert-info", "alert-success", "alert-warning", "alert-danger"])
        .add_allowed_classes("div", ["action-cards"])
        .add_allowed_classes("div", CARDS)
        .add_allowed_classes("ol", ["list-inline"])
        .add_clean_content_tags(["iframe", "noscript", "title", "select", "button", "textarea"])
        .add_url_schemes(["data", "attachment"])
        .filter_style_properties(STYLES.split_whitespace().collect())
        .attribute_filter(filter_attribute);
    builder
});

fn filter_attribute<'a>(element: &str, name: &str, value: &'a str) -> Option<Cow<'a, str>> {
    let scheme: String = value.chars().filter(|c| *c > ' ').take(5).collect();
    if scheme.eq_ignore_ascii_case("data:") {
        return (name == "src").then_some(value.into());
    }
    // This could be `url(//host/share)`, perhaps spelt with escapes.
    if name == "style" && value.contains('(') && regex!(r#"\\|["'(][\x00-\x20]*/[\x00-\x20]*/"#).is_match(value) {
        return None;
    }
    if !["href", "src", "cite"].contains(&name) {
        return Some(value.into());
    }
    // In a page that is opened from a disk, this would name a network share and not a site.
    if value.starts_with("//") {
        return Some(format!("https:{value}").into());
    }
    // An image that is not on the web is always replaced, by its data or by a note that gives its address.
    if element == "img" {
        return Some(value.into());
    }
    if is_network_path(&percent_decode(value)) || value.contains(char::REPLACEMENT_CHARACTER) {
        return None;
    }
    Some(value.into())
}

pub(crate) fn is_on_web(address: &str) -> bool {
    address.starts_with("https://") || address.starts_with("http://")
}

/// A sanitised link that leads elsewhere. `None` unless that is in the page, in a file beside it, or on the web.
pub(crate) fn with_address(tag: &str, address: &str) -> Option<String> {
    if !is_on_web(address) && !address.starts_with('#') && local_path(address).is_none() {
        return None;
    }
    let old = attribute(tag, "href")?;
    Some(format!("{}{}{}", &tag[..old.start], escape(address), &tag[old.end..]))
}

/// No frame is shown, but the reader can still reach the video or the page that was in it.
fn frames_as_links(html: &str) -> Cow<'_, str> {
    if !html.contains("<iframe") {
        return html.into();
    }
    let frame = regex!(r#"<iframe\b[^<>]*?\ssrc=["'](https?://([^/?"'<>\s]+)[^"'<>]*)["'][^<>]*>[^<]*</iframe>"#);
    frame.replace_all(html, "<a href=\"$1\">Open the embedded page at $2</a>")
}

/// An attribute such as `alt="$x$"` gets back what the author wrote, and then the sanitiser has the last word on it.
fn clean(html: &str, held: &Held) -> String {
    let cleaned = SANITISER.clean(html).to_string();
    if !Held::is_in(&cleaned) {
        return cleaned;
    }
    let mut edits = Vec::new();
    for range in tags(&cleaned) {
        let tag = &cleaned[range.clone()];
        if Held::is_in(tag) {
            edits.push(TextEdit::new(range, held.escaped_sources(tag)));
        }
    }
    if edits.is_empty() {
        return cleaned;
    }
    SANITISER.clean(&text::apply(&cleaned, edits)).to_string()
}

fn missing_image(note: &str) -> String {
    format!("{MISSING_IMAGE}>{}</span>", escape(note))
}

/// The attribute tells the reader what was looked for: the path of a file, or an address that names none.
fn image_not_found(address: &str, attribute: &str, value: &str) -> String {
    format!("{MISSING_IMAGE} {attribute}=\"{}\">Image not found: {}</span>", escape(value), escape(address))
}

impl Renderer<'_> {
    pub(crate) fn sanitise(&self, html: &str, held: &Held, cell: &Cell) -> String {
        let html = regex!(r"(?s)<svg[\s>].*?</svg>").replace_all(html, |svg: &regex::Captures| {
            format!("<img src=\"{}\">", image::svg_url(&held.sources(&svg[0])))
        });
        let html = frames_as_links(&html);
        if limits::is_too_deep(&html) {
            let note = format!("This is nested more than {} levels deep, and is not shown.", limits::DEEPEST_HTML);
            return format!("<p class=\"output-note\">{note}</p>");
        }
        let cleaned = clean(&html, held);
        let mut shown = String::with_capacity(cleaned.len());
        let mut at = 0;
        for range in tags(&cleaned) {
            shown += &held.html(&cleaned[at..range.start]);
            at = range.end;
            let tag = &cleaned[range];
            if tag.starts_with("<img ") && shown.len() > limits::LARGEST_HTML {
                shown += &missing_image("Image not shown: this cell has too many large ones");
            } else if tag.starts_with("<img ") {
                shown += &self.image(tag, cell);
            } else if !tag.starts_with("<input") || tag.contains("type=\"checkbox\"") {
                shown += tag;
            }
        }
        shown + &held.html(&cleaned[at..])
    }

    /// Plain text, such as a heading's, with its formulas rendered.
    pub(crate) fn text_with_math(&self, text: &str) -> String {
        let mut held = Held::default();
        let text = self.hold_formulas(&Held::disarm(text), &mut held);
        held.html(&escape(&text))
    }

    /// Puts an attachment or a local file into the tag. Web images keep their address.
    fn image(&self, tag: &str, cell: &Cell) -> String {
        let Some(src) = attribute(tag, "src") else { return String::new() };
        let written = &tag[src.clone()];
        let start = written[..written.floor_char_boundary(8)].to_ascii_lowercase();
        if ["http:", "https:", "data:"].iter().any(|scheme| start.starts_with(scheme)) {
            return tag.to_owned();
        }
        let address = unescape(written);
        let decoded = percent_decode(&address);
        let with_data = |url: &str| format!("{}{url}{}", &tag[..src.start], &tag[src.end..]);
        if let Some(name) = address.strip_prefix("attachment:") {
            let bundle = cell.attachment(&percent_decode(name)).or_else(|| cell.attachment(name));
            return match bundle.and_then(|bundle| image::in_bundle(&bundle)) {
                Some((_, url)) => with_data(&url),
                None => image_not_found(&decoded, "data-address", &decoded),
            };
        }
        if is_network_path(&decoded) {
            return missing_image(&format!("Image not shown: {decoded} could be on a network share"));
        }
        let Some(path) = local_path(&address) else { return image_not_found(&decoded, "data-address", &decoded) };
        match (self.find_image)(&path) {
            Some(image) => with_data(&image.to_url()),
            None => image_not_found(&decoded, "data-path", &path),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_placeholder_in_a_tag_is_released_before_the_sanitiser_has_its_last_word() {
        let mut held = Held::default();
        let script = held.hold(String::new(), "script");
        let style = held.hold(String::new(), "red;position:fixed");
        let html = format!("<a href=\"java{script}:go()\" style=\"color:{style}\">a</a>");
        assert_eq!(clean(&html, &held), "<a style=\"color:red\" rel=\"noopener noreferrer\">a</a>");
    }

    #[test]
    fn a_link_is_led_only_to_the_page_a_file_or_the_web() {
        let tag = "<a title=\"a href=\" href=\"old\">";
        for address in ["#part-1", "../b.html#c", "https://example.org/a.md"] {
            assert_eq!(with_address(tag, address), Some(tag.replace("old", address)));
        }
        for address in ["javascript:go()//a.md", " java\tscript:go()", "data:text/html,a", "//host/a", r"\\host\a"] {
            assert_eq!(with_address(tag, address), None, "{address}");
        }
        assert_eq!(with_address("<a href=\"\">", "a\" b=\"c").unwrap(), "<a href=\"a&quot; b=&quot;c\">");
    }
}
