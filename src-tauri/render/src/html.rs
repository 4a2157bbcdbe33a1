//! The one gate through which an author's or an output's HTML reaches a page.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::LazyLock;

use ammonia::Builder;
use arcwright_lesson::links::{local_path, percent_decode};
use arcwright_lesson::regex;
use arcwright_notebook::Cell;

use crate::{Renderer, image, limits};

/// Unicode sets these aside for a program's own use. They enclose the index of a [`Held`] piece.
const HOLD: [char; 2] = ['\u{FDD0}', '\u{FDD1}'];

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
        .attribute_filter(|_, attribute, value| {
            let scheme: String = value.chars().filter(|c| *c > ' ').take(5).collect();
            (attribute == "src" || !scheme.eq_ignore_ascii_case("data:")).then_some(value.into())
        });
    builder
});

pub fn escape(text: &str) -> Cow<'_, str> {
    if !text.contains(['&', '<', '>', '"', '\'']) {
        return text.into();
    }
    let escaped = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    escaped.replace('"', "&quot;").replace('\'', "&#39;").into()
}

/// For text and attributes that the sanitiser or [`escape`] wrote.
pub(crate) fn unescape(html: &str) -> String {
    let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&#39;", "'"), ("&nbsp;", " "), ("&amp;", "&")];
    entities.iter().fold(html.to_owned(), |text, (entity, c)| text.replace(entity, c))
}

/// In the sanitiser's output and in ours, every `<` starts a tag, and every attribute is in double quotes.
pub(crate) fn tags(html: &str) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at + html[at..].find('<')?;
        at = start;
        loop {
            at += html[at..].find(['>', '"'])? + 1;
            if html[..at].ends_with('>') {
                return Some(start..at);
            }
            at += html[at..].find('"')? + 1;
        }
    })
}

/// Our own HTML (formulas, highlighted code), held back while the text around it is parsed and sanitised.
#[derive(Default)]
pub(crate) struct Held(Vec<Piece>);

struct Piece {
    html: String,
    source: String,
}

impl Held {
    /// Text that cannot be mistaken for a placeholder.
    pub fn disarm(text: &str) -> Cow<'_, str> {
        if text.contains(HOLD) { text.replace(HOLD, "\u{FFFD}").into() } else { text.into() }
    }

    /// Returns the placeholder.
    pub fn hold(&mut self, html: String, source: &str) -> String {
        self.0.push(Piece { html, source: source.into() });
        format!("{}{}{}", HOLD[0], self.0.len() - 1, HOLD[1])
    }

    /// For places where HTML cannot stand: code, addresses and attributes.
    pub fn sources(&self, text: &str) -> String {
        self.release(text, |piece| piece.source.as_str().into())
    }

    fn release<'a>(&'a self, text: &str, form: impl Fn(&'a Piece) -> Cow<'a, str>) -> String {
        let mut parts = text.split(HOLD[0]);
        let mut out = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let (index, rest) = part.split_once(HOLD[1]).unwrap_or(("", part));
            out.extend(index.parse().ok().and_then(|index: usize| self.0.get(index)).map(&form));
            out.push_str(rest);
        }
        out
    }
}

/// No frame is shown, but the reader can still reach the video or the page that was in it.
fn frames_as_links(html: &str) -> Cow<'_, str> {
    if !html.contains("<iframe") {
        return html.into();
    }
    let frame = regex!(r#"<iframe\b[^<>]*?\ssrc=["'](https?://([^/?"'<>\s]+)[^"'<>]*)["'][^<>]*>[^<]*</iframe>"#);
    frame.replace_all(html, "<a href=\"$1\">Open the embedded page at $2</a>")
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
        let clean = SANITISER.clean(&html).to_string();
        let (mut out, mut at) = (String::with_capacity(clean.len()), 0);
        for tag in tags(&clean) {
            out += &held.release(&clean[at..tag.start], |piece| piece.html.as_str().into());
            at = tag.end;
            let tag = held.release(&clean[tag], |piece| escape(&piece.source));
            if tag.starts_with("<img ") && out.len() > limits::LARGEST_HTML {
                out += "<span class=\"missing-image\">Image not shown: this cell has too many large ones</span>";
            } else if tag.starts_with("<img ") {
                out += &self.image(&tag, cell);
            } else if !tag.starts_with("<input") || tag.contains("type=\"checkbox\"") {
                out += &tag;
            }
        }
        out + &held.release(&clean[at..], |piece| piece.html.as_str().into())
    }

    /// Plain text, such as a heading's, with its formulas rendered.
    pub(crate) fn text_with_math(&self, text: &str) -> String {
        let mut held = Held::default();
        let text = self.hold_formulas(&Held::disarm(text), &mut held);
        held.release(&escape(&text), |piece| piece.html.as_str().into())
    }

    /// Puts an attachment or a local file into the tag. Web images keep their address.
    fn image(&self, tag: &str, cell: &Cell) -> String {
        let mut attributes = regex!(r#" ([a-z]+)="([^"]*)""#).captures_iter(tag);
        let Some(src) = attributes.find(|attribute| &attribute[1] == "src").and_then(|it| it.get(2)) else {
            return String::new();
        };
        let address = src.as_str().replace("&amp;", "&");
        let lower = address.get(..address.floor_char_boundary(8)).unwrap_or_default().to_ascii_lowercase();
        let url = if ["http:", "https:", "data:"].iter().any(|scheme| lower.starts_with(scheme)) {
            return tag.to_owned();
        } else if address.starts_with("//") {
            Some(format!("https:{}", src.as_str()))
        } else if let Some(name) = address.strip_prefix("attachment:") {
            let bundle = cell.attachment(&percent_decode(name)).or_else(|| cell.attachment(name));
            bundle.and_then(|bundle| image::in_bundle(&bundle)).map(|(_, url)| url)
        } else {
            local_path(&address).and_then(|path| (self.find_image)(&path)).map(|image| image.to_url())
        };
        match url {
            Some(url) => format!("{}{url}{}", &tag[..src.start()], &tag[src.end()..]),
            None => {
                format!("<span class=\"missing-image\">Image not found: {}</span>", escape(&percent_decode(&address)))
            }
        }
    }
}
