//! One cell as the reader sees it: its card, its folds and its labels.

use std::ops::Range;

use arcwright_lesson::expectation::Expectation;
use arcwright_lesson::markdown::{Prose, is_spacer};
use arcwright_lesson::{Lesson, exercise, marks, regex, text};
use arcwright_notebook::{Cell, CellKind};

use super::Reader;
use super::anchors::Anchors;
use super::markup::{self, Markup};
use crate::{Renderer, escape, highlight};

const LONGEST_SUMMARY: usize = 90;

/// A cell, or a stretch of a text cell.
pub(super) struct Piece {
    pub cell: usize,
    pub range: Range<usize>,
    /// The optional section that it is in.
    pub fold: Option<usize>,
    /// It is the heading of that section.
    pub is_summary: bool,
}

pub(super) struct Shown {
    pub html: String,
    /// It holds only anchors and spacers.
    pub is_blank: bool,
    pub warnings: Vec<String>,
}

/// Jupyter Book also takes `remove_cell` for `remove-cell`.
fn is_tagged(cell: &Cell, verb: &str, part: &str) -> bool {
    cell.tags().any(|tag| tag.split_once(['-', '_']) == Some((verb, part)))
}

pub(super) fn is_removed(cell: &Cell) -> bool {
    is_tagged(cell, "remove", "cell")
}

pub(super) fn is_source_shown(cell: &Cell) -> bool {
    !is_removed(cell) && !is_tagged(cell, "remove", "input")
}

pub(super) fn is_script(lesson: &Lesson, cell: &Cell) -> bool {
    cell.kind() == CellKind::Code
        && matches!(lesson.language().name(), "javascript" | "js")
        && is_source_shown(cell)
        && !is_tagged(cell, "remove", "output")
        && !cell.source().trim().is_empty()
}

pub(super) fn folded(class: &str, summary: &str, html: &str) -> String {
    format!("<details class=\"fold {class}\"><summary>{summary}</summary><div class=\"folded\">{html}</div></details>")
}

fn folded_if(is_folded: bool, summary: &str, html: String) -> String {
    if is_folded && !html.is_empty() { folded("hidden", summary, &html) } else { html }
}

fn as_solution(html: &str) -> String {
    if html.is_empty() { String::new() } else { folded("solution", "Solution", html) }
}

/// The summary of code that starts folded. Jupyter and Colab show its opening comment in its place.
fn code_summary(cell: &Cell) -> Option<String> {
    let comment = || {
        let first = cell.source().trim_start().lines().next().unwrap_or_default();
        first.strip_prefix('#').or(first.strip_prefix("//")).unwrap_or_default().trim()
    };
    let is_form = cell.metadata()["cellView"] == "form"
        || (comment().starts_with("@title") && regex!(r#"display-mode: *["']form"#).is_match(comment()));
    if !cell.is_folded() && !is_form {
        return is_tagged(cell, "hide", "input").then(|| "Code".into());
    }
    let colab_title = ["@title", "@markdown"].into_iter().find_map(|word| comment().strip_prefix(word));
    let title = colab_title.and_then(|it| it.split('{').next()).unwrap_or(comment());
    Some(match title.trim_matches([' ', '#', '-', '=', '*']) {
        "" => "Code".into(),
        title => format!("Code: {}", escape(&text::shorten(title, LONGEST_SUMMARY))),
    })
}

pub(super) fn show(reader: &Reader, renderer: &Renderer, anchors: &Anchors, piece: &Piece) -> Shown {
    let (lesson, cell) = (reader.lesson, &reader.lesson.cells()[piece.cell]);
    let source = if is_source_shown(cell) { &cell.source()[piece.range.clone()] } else { "" };
    let mut markup = Markup { reader, anchors, warnings: Vec::new() };
    let (class, mut html) = match lesson.prose(piece.cell) {
        Some(prose) => {
            let text = if piece.is_summary { markup::without_optional_mark(source) } else { source.into() };
            let html = markup.finish(&renderer.markdown(&text, cell), Some(piece));
            let html = if html.trim().is_empty() {
                String::new()
            } else {
                format!("<div class=\"prose\" dir=\"auto\">{html}</div>")
            };
            let card = if piece.fold.is_some() { "" } else { card(piece, prose, source) };
            (format!("text {card}{}", role(prose)), folded_if(is_tagged(cell, "hide", "input"), "Text", html))
        }
        None => code(&mut markup, renderer, piece.cell, source),
    };
    let is_blank = html.is_empty() || (cell.kind() == CellKind::Markdown && source.lines().all(is_spacer));
    if !piece.is_summary {
        html = if is_solution(cell) {
            as_solution(&html)
        } else {
            folded_if(is_tagged(cell, "hide", "cell"), "More", html)
        };
    }
    let is_start = piece.range.start == 0;
    let id = if is_start { format!(" id=\"{}\"", anchors.cell(piece.cell)) } else { String::new() };
    let named = markup::spots(if is_start { anchors.named_in(piece.cell) } else { &[] });
    let class = if is_blank { "blank" } else { class.trim_end() };
    Shown {
        html: format!("<div class=\"cell {class}\"{id}>{named}{html}</div>\n"),
        is_blank,
        warnings: markup.warnings,
    }
}

/// What the notebook mode wraps a text cell in, unless the author has done so.
fn card(piece: &Piece, prose: &Prose, source: &str) -> &'static str {
    let levels = || prose.headings.iter().filter(|it| piece.range.contains(&it.range.start)).map(|it| it.level);
    match piece.cell {
        _ if source.trim_start().starts_with("<div") && source.trim_end().ends_with("</div>") => "",
        0 if levels().any(|level| level == 1) => "card-hero",
        0..=2 if levels().any(|level| level == 2) => "card-intro",
        _ if levels().next().is_none() && source.lines().filter(|it| !it.trim().is_empty()).count() <= 3 => {
            "card-transition"
        }
        _ => "card-content",
    }
}

fn role(prose: &Prose) -> &'static str {
    match prose.headings.as_slice() {
        _ if prose.is_transition() => " part-opener",
        [only] if only.start == 0 && only.keys.words.starts_with("troubleshooting") && prose.words > 4 => " trouble",
        _ => "",
    }
}

/// The cell gives an answer away, and not only in comments that can be folded by themselves.
fn is_solution(cell: &Cell) -> bool {
    let has_marker = || {
        let is_marked = |line: &str| exercise::is_marker(line) || line.trim_end().ends_with("# SOLUTION");
        cell.source().lines().any(is_marked) && exercise::commented_solutions(cell.source()).is_empty()
    };
    // A student's copy keeps nbgrader's mark on the cell, with a blank where the answer was.
    let is_blanked =
        || cell.source().lines().any(exercise::asks_for_code) && !cell.source().lines().any(exercise::is_marker);
    cell.has_tag("solution")
        || (cell.metadata()["nbgrader"]["solution"] == true && !is_blanked())
        || (cell.kind() == CellKind::Code && (exercise::is_solution(cell) || has_marker()))
}

/// The cell's classes and its HTML.
fn code(markup: &mut Markup, renderer: &Renderer, index: usize, source: &str) -> (String, String) {
    let lesson = markup.reader.lesson;
    let cell = &lesson.cells()[index];
    let language = if cell.kind() == CellKind::Code { lesson.language().name() } else { "" };
    let answers = if is_solution(cell) { Vec::new() } else { exercise::commented_solutions(source) };
    let cuts = answers.iter().map(|answer| text::TextEdit::new(answer.range.clone(), ""));
    let source = text::apply(source, cuts.collect());
    let block = |source: &str| match source.trim_end().trim_start_matches('\n') {
        "" => String::new(),
        source => format!("<div class=\"input\">{}</div>", highlight::cell(source, language)),
    };
    // A solution is folded as a whole.
    let summary = code_summary(cell).filter(|_| !is_solution(cell));
    let mut html = folded_if(summary.is_some(), &summary.unwrap_or_default(), block(&source));

    let stored = if is_tagged(cell, "remove", "output") { String::new() } else { renderer.outputs(index) };
    let is_script = is_script(lesson, cell);
    if is_script || !stored.is_empty() {
        let outputs = format!("<div class=\"outputs\">{}</div>", markup.finish(&stored, None));
        let is_hidden = is_tagged(cell, "hide", "output") || cell.metadata()["jupyter"]["outputs_hidden"] == true;
        html += &folded_if(is_hidden, "Output", outputs);
    }
    html.extend(answers.iter().map(|answer| as_solution(&block(&answer.code))));

    let intent = match Expectation::of(cell) {
        _ if html.is_empty() || cell.kind() != CellKind::Code => None,
        Expectation::Raises(Some(name)) => Some(format!("Meant to fail with <code>{}</code>", escape(&name))),
        Expectation::Raises(None) => Some("Meant to fail".into()),
        Expectation::Gives(_) => Some("Meant to give a wrong result".into()),
        Expectation::Succeeds => marks::may_raise(cell).then(|| "Meant to fail".into()),
    };
    let classes = [
        (true, "code"),
        (cell.kind() == CellKind::Raw, "raw"),
        (is_script, "script"),
        (marks::is_skipped(cell), "skipped"),
        (intent.is_some(), "failure"),
    ];
    let classes: Vec<&str> = classes.into_iter().filter(|(applies, _)| *applies).map(|(_, class)| class).collect();
    let label = intent.map(|intent| format!("<p class=\"label\"><span>{intent}</span></p>")).unwrap_or_default();
    (classes.join(" "), label + &html)
}
