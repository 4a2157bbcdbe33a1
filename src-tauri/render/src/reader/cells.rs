//! One cell as the reader sees it: its card, its folds and its labels.

use std::ops::Range;

use arcwright_lesson::expectation::Expectation;
use arcwright_lesson::markdown::{Prose, is_spacer};
use arcwright_lesson::roles::{Meaning, Role};
use arcwright_lesson::{Lesson, Warning, text};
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
    pub warnings: Vec<Warning>,
}

pub(super) fn is_script(lesson: &Lesson, index: usize) -> bool {
    let cell = &lesson.cells()[index];
    cell.kind() == CellKind::Code
        && matches!(lesson.language().name(), "javascript" | "js")
        && lesson.role(index).shows_input()
        && lesson.role(index).shows_output()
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
fn code_summary(cell: &Cell, role: Role) -> Option<String> {
    if !role.is_marked(Meaning::FoldedUnderTitle) {
        return role.is_marked(Meaning::FoldedInput).then(|| "Code".into());
    }
    let first = cell.source().trim_start().lines().next().unwrap_or_default();
    let comment = first.strip_prefix('#').or(first.strip_prefix("//")).unwrap_or_default().trim();
    let colab_title = ["@title", "@markdown"].into_iter().find_map(|word| comment.strip_prefix(word));
    let title = colab_title.and_then(|it| it.split('{').next()).unwrap_or(comment);
    Some(match title.trim_matches([' ', '#', '-', '=', '*']) {
        "" => "Code".into(),
        title => format!("Code: {}", escape(&text::shorten(title, LONGEST_SUMMARY))),
    })
}

pub(super) fn show(reader: &Reader, renderer: &Renderer, anchors: &Anchors, piece: &Piece) -> Shown {
    let lesson = reader.lesson;
    let cell = &lesson.cells()[piece.cell];
    let role = lesson.role(piece.cell);
    let source = if role.shows_input() { &cell.source()[piece.range.clone()] } else { "" };
    let mut markup = Markup { reader, anchors, warnings: Vec::new() };
    let (class, mut html) = match lesson.prose(piece.cell) {
        Some(prose) => {
            let html = text_with_folded_answers(&mut markup, renderer, piece);
            let card = if piece.fold.is_some() { "" } else { card(piece, prose, source) };
            (format!("text {card}{}", text_class(prose)), folded_if(role.is_marked(Meaning::FoldedInput), "Text", html))
        }
        None => code(&mut markup, renderer, piece.cell, source),
    };
    let is_blank = html.is_empty() || (cell.kind() == CellKind::Markdown && source.lines().all(is_spacer));
    if !piece.is_summary {
        html = if is_folded_as_solution(cell, role) {
            as_solution(&html)
        } else {
            folded_if(role.is_marked(Meaning::FoldedCell), "More", html)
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

fn text_with_folded_answers(markup: &mut Markup, renderer: &Renderer, piece: &Piece) -> String {
    let lesson = markup.reader.lesson;
    let role = lesson.role(piece.cell);
    let mut render = |range: Range<usize>| {
        let start = range.start.clamp(piece.range.start, piece.range.end);
        let end = range.end.clamp(start, piece.range.end);
        prose(markup, renderer, &Piece { range: start..end, ..*piece })
    };
    if !role.shows_input() || is_folded_as_solution(&lesson.cells()[piece.cell], role) {
        return render(piece.range.clone());
    }
    let mut html = String::new();
    let mut shown = piece.range.start;
    for span in role.spans().iter().filter(|span| span.meaning.is_answer()) {
        html += &render(shown..span.range.start);
        html += &as_solution(&render(span.content.clone()));
        shown = span.range.end;
    }
    let rest = render(shown..piece.range.end);
    // A cell with pictures in it can be large, and most have no answer.
    if html.is_empty() { rest } else { html + &rest }
}

fn prose(markup: &mut Markup, renderer: &Renderer, piece: &Piece) -> String {
    let lesson = markup.reader.lesson;
    let cell = &lesson.cells()[piece.cell];
    let source = if lesson.role(piece.cell).shows_input() { &cell.source()[piece.range.clone()] } else { "" };
    let text = if piece.is_summary { markup::without_optional_mark(source) } else { source.into() };
    let html = markup.finish(&renderer.markdown(&text, cell), Some(piece));
    if html.trim().is_empty() { String::new() } else { format!("<div class=\"prose\" dir=\"auto\">{html}</div>") }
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

fn text_class(prose: &Prose) -> &'static str {
    match prose.headings.as_slice() {
        _ if prose.is_transition() => " part-opener",
        [only] if only.start == 0 && only.keys.words.starts_with("troubleshooting") && prose.words > 4 => " trouble",
        _ => "",
    }
}

/// An answer that is a stretch of text, or that is commented out, is folded by itself. Live code goes with its whole
/// cell, whose outputs may give it away too.
fn is_folded_as_solution(cell: &Cell, role: Role) -> bool {
    if role.is_all_answer() {
        return true;
    }
    let has_live_solution = role.open_solutions().iter().any(|solution| solution.commented.is_none());
    cell.kind() != CellKind::Markdown && (role.has_answer_span() || has_live_solution)
}

/// The cell's classes and its HTML.
fn code(markup: &mut Markup, renderer: &Renderer, index: usize, source: &str) -> (String, String) {
    let lesson = markup.reader.lesson;
    let cell = &lesson.cells()[index];
    let language = if cell.kind() == CellKind::Code { lesson.language().name() } else { "" };
    let role = lesson.role(index);
    let is_solution = is_folded_as_solution(cell, role);
    let answers = if is_solution || !role.shows_input() { Vec::new() } else { role.commented_solutions().collect() };
    let cuts = answers.iter().map(|answer| text::TextEdit::new(answer.range.clone(), ""));
    let source = text::apply(source, cuts.collect());
    let block = |source: &str| match source.trim_end().trim_start_matches('\n') {
        "" => String::new(),
        source => format!("<div class=\"input\">{}</div>", highlight::cell(source, language)),
    };
    // A solution is folded as a whole.
    let summary = code_summary(cell, role).filter(|_| !is_solution);
    let mut html = folded_if(summary.is_some(), &summary.unwrap_or_default(), block(&source));

    let stored = if role.shows_output() { renderer.outputs(index) } else { String::new() };
    let is_script = is_script(lesson, index);
    if is_script || !stored.is_empty() {
        let outputs = format!("<div class=\"outputs\">{}</div>", markup.finish(&stored, None));
        html += &folded_if(role.is_marked(Meaning::FoldedOutput), "Output", outputs);
    }
    html.extend(answers.iter().map(|answer| as_solution(&block(&answer.code))));

    let intent = match role.expectation() {
        _ if html.is_empty() || cell.kind() != CellKind::Code => None,
        Expectation::Raises(Some(name)) => Some(format!("Meant to fail with <code>{}</code>", escape(name))),
        Expectation::Raises(None) => Some("Meant to fail".into()),
        Expectation::Gives(_) => Some("Meant to give a wrong result".into()),
        Expectation::Succeeds => role.may_raise().then(|| "Meant to fail".into()),
    };
    let classes = [
        (true, "code"),
        (cell.kind() == CellKind::Raw, "raw"),
        (is_script, "script"),
        (role.is_skipped(), "skipped"),
        (intent.is_some(), "failure"),
    ];
    let classes: Vec<&str> = classes.into_iter().filter(|(applies, _)| *applies).map(|(_, class)| class).collect();
    let label = intent.map(|intent| format!("<p class=\"label\"><span>{intent}</span></p>")).unwrap_or_default();
    (classes.join(" "), label + &html)
}
