//! Stored outputs. Of each bundle, the richest form that needs no script is shown.

use arcwright_lesson::markdown::math;
use arcwright_lesson::regex;
use arcwright_notebook::{Cell, MimeBundle, Output, overwrite_lines};
use serde_json::Value;

use crate::held::Held;
use crate::html::escape;
use crate::{Renderer, ansi, highlight, image, scripted};

/// How much of one text output is shown. The notebook keeps all of it.
const SHOWN_BYTES: usize = 200_000;
const PLOTLY: &str = "application/vnd.plotly.v1+json";
const WIDGET: &str = "application/vnd.jupyter.widget-view+json";

impl Renderer<'_> {
    pub(crate) fn all_outputs(&self, cell: &Cell) -> String {
        let mut outputs: Vec<Output> = Vec::new();
        for output in cell.outputs() {
            match (outputs.last_mut(), &output) {
                (Some(Output::Stream { is_stderr, text }), Output::Stream { is_stderr: next, text: more })
                    if is_stderr == next =>
                {
                    *text += more
                }
                _ => outputs.push(output),
            }
        }
        let html = outputs.iter().map(|output| match output {
            Output::Stream { is_stderr, text } => terminal(if *is_stderr { "stderr" } else { "text" }, text),
            Output::Error { name, message, traceback } if traceback.is_empty() => {
                terminal("error", &format!("{name}: {message}"))
            }
            Output::Error { traceback, .. } => terminal("error", &traceback.join("\n")),
            Output::Data { data, metadata } => self.bundle(data, metadata, cell),
        });
        html.collect()
    }

    fn bundle(&self, data: &MimeBundle, metadata: &Value, cell: &Cell) -> String {
        let rich = |html: String| format!("<div class=\"output output-rich prose\">{html}</div>");
        let html = data.text("text/html");
        let json = || serde_json::to_string_pretty(data.json("application/json")?).ok();
        // The page draws it, with a library that it loads on first use.
        if let Some(figure) = data.json(PLOTLY).cloned().or_else(|| scripted::plotly(html.as_deref()?)) {
            return format!(
                "<div class=\"output plotly-figure\" data-figure=\"{}\"></div>",
                escape(&figure.to_string())
            );
        }
        let shown = (html.as_deref().and_then(scripted::matplotlib))
            .or_else(|| self.html_output(html.as_deref()?, cell).map(rich))
            .or_else(|| data.text("text/markdown").map(|markdown| rich(self.markdown(&markdown, cell))))
            .or_else(|| data.text("text/latex").and_then(|latex| self.latex(&latex, cell)).map(rich))
            .or_else(|| picture(data, metadata))
            .or_else(|| json().map(|json| format!("<div class=\"output\">{}</div>", highlight::block(&json, "json"))));
        if shown.is_none() && is_set_up(data) {
            return String::new();
        }
        let needs_script = html.is_some_and(|html| html.contains("<script") || html.contains("<iframe"))
            || data.media_types().any(|media_type| media_type.contains("javascript") || media_type.contains("/vnd."));
        shown.unwrap_or_else(|| {
            let text = data.text("text/plain").map(|text| terminal("text", &text)).unwrap_or_default();
            let what = if data.json(WIDGET).is_some() { "This widget" } else { "This output is interactive, and" };
            let note = format!("<p class=\"output output-note\">{what} needs Jupyter to be shown.</p>");
            if needs_script { text + &note } else { text }
        })
    }

    /// `None` if nothing is left to see once scripts and frames are gone.
    fn html_output(&self, html: &str, cell: &Cell) -> Option<String> {
        let clean = self.sanitise(&Held::disarm(html), &Held::default(), cell);
        let has_media = ["<img", "<audio", "<video", "<progress"].iter().any(|tag| clean.contains(tag));
        let has_text = !regex!(r"<[^>]*>").replace_all(&clean, "").trim().is_empty();
        // What a script would have filled in or driven is only an empty frame without it.
        let is_husk = html.contains("<script") && !has_media && !clean.contains("<table") && html.contains("<input");
        ((has_media || has_text) && !is_husk).then_some(clean)
    }

    /// `None` for LaTeX that is a document, such as a table, rather than formulas.
    fn latex(&self, latex: &str, cell: &Cell) -> Option<String> {
        let latex = regex!(r"(?s)\A\s*\\\[(.*)\\\]\s*\z").replace(latex, "$$$$$1$$$$");
        let latex = regex!(r"\n\s*\n").replace_all(&latex, "\n");
        if math::find(&latex).is_empty() || latex.contains("\\begin{tabular}") {
            return None;
        }
        let mut held = Held::default();
        let text = self.hold_formulas(&Held::disarm(&latex), &mut held);
        Some(self.sanitise(&escape(&text), &held, cell))
    }
}

/// Styles and the loaders of libraries, which show nothing in Jupyter either.
fn is_set_up(data: &MimeBundle) -> bool {
    let unseen = || regex!(r"(?s)<script.*?</script>|<style.*?</style>|<link[^>]*>");
    data.media_types().all(|it| it.starts_with("text/"))
        && data.text("text/plain").is_none_or(|text| text.starts_with("<IPython."))
        && data.text("text/html").is_some_and(|html| unseen().replace_all(&html, "").trim().is_empty())
}

fn picture(data: &MimeBundle, metadata: &Value) -> Option<String> {
    let (media_type, url) = image::in_bundle(data)?;
    let width = metadata[media_type]["width"].as_f64().map(|width| format!(" width=\"{width}\"")).unwrap_or_default();
    let alt = data.text("text/plain").unwrap_or_default();
    let alt = escape(&alt[..alt.floor_char_boundary(200)]);
    Some(format!("<div class=\"output output-image\"><img src=\"{url}\" alt=\"{alt}\"{width}></div>"))
}

fn terminal(class: &str, text: &str) -> String {
    let text = overwrite_lines(text);
    let text = text.trim_end_matches(['\n', '\r']);
    let html = if text.len() > SHOWN_BYTES {
        let (start, end) =
            (text.floor_char_boundary(SHOWN_BYTES / 2), text.ceil_char_boundary(text.len() - SHOWN_BYTES / 2));
        let gap = format!("<span class=\"output-gap\">{} kB are not shown here</span>", (end - start).div_ceil(1000));
        format!("{}\n{gap}\n{}", ansi::to_html(&text[..start]), ansi::to_html(&text[end..]))
    } else {
        ansi::to_html(text)
    };
    // A browser drops a line feed straight after the tag.
    format!("<pre class=\"output output-{class}\">\n{html}</pre>")
}
