//! Images go into the page as `data:` addresses. In an `<img>`, even SVG runs nothing.

use arcwright_notebook::MimeBundle;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;

pub(crate) const SVG: &str = "image/svg+xml";
const BITMAPS: [&str; 5] = ["image/png", "image/jpeg", "image/gif", "image/webp", "image/bmp"];

pub struct Image {
    pub media_type: &'static str,
    pub bytes: Vec<u8>,
}

impl Image {
    pub fn to_url(&self) -> String {
        format!("data:{};base64,{}", self.media_type, STANDARD.encode(&self.bytes))
    }
}

pub(crate) fn svg_url(svg: &str) -> String {
    // SVG that was written for an HTML page may leave out what a file of its own needs.
    let mut svg = svg.trim_start().replace("&nbsp;", "&#160;");
    for (name, namespace) in [("xmlns", "2000/svg"), ("xmlns:xlink", "1999/xlink")] {
        if !svg.contains(&format!("{name}=")) {
            svg = svg.replacen("<svg", &format!("<svg {name}=\"http://www.w3.org/{namespace}\""), 1);
        }
    }
    Image { media_type: SVG, bytes: svg.into_bytes() }.to_url()
}

/// The media type and the address of the best image in a bundle.
pub(crate) fn in_bundle(bundle: &MimeBundle) -> Option<(&'static str, String)> {
    [SVG].into_iter().chain(BITMAPS).find_map(|media_type| {
        let text = bundle.text(media_type)?;
        if media_type == SVG && text.contains('<') {
            return Some((SVG, svg_url(&text)));
        }
        let base64: String = text.chars().filter(|c| c.is_ascii_alphanumeric() || "+/=".contains(*c)).collect();
        Some((media_type, format!("data:{media_type};base64,{base64}")))
    })
}
