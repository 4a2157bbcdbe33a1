//! The cells, gathered into pages, and the contents.

use std::ops::Range;

use arcwright_lesson::links::percent_encode;
use arcwright_lesson::markdown::is_spacer;
use arcwright_lesson::{Lesson, Place, Warning, marks, regex};
use arcwright_notebook::CellKind;
use rayon::prelude::*;

use super::anchors::Anchors;
use super::cells::{self, Piece, Shown};
use super::{Reader, markup};
use crate::{Renderer, escape};

/// How many code cells join the text that leads into them.
const CODE_ON_A_PAGE: usize = 3;
/// Each run of cells gets a renderer, and that reads the lesson's math definitions again.
const CELLS_A_THREAD: usize = 12;
const CONTENTS_DEPTHS: usize = 2;

pub(super) struct Body {
    pub pages: String,
    pub contents: String,
    pub warnings: Vec<Warning>,
}

impl Body {
    pub fn new(reader: &Reader, prefix: &'static str) -> Self {
        let lesson = reader.lesson;
        let anchors = Anchors::new(lesson, prefix);
        let pieces = pieces(lesson);
        let shown: Vec<Shown> = (pieces.par_iter().with_min_len(CELLS_A_THREAD))
            .map_init(
                || Renderer::new(lesson, reader.find_image),
                |renderer, piece| cells::show(reader, renderer, &anchors, piece),
            )
            .collect();
        let mut warnings = Vec::new();
        for (piece, shown) in pieces.iter().zip(&shown) {
            warnings.extend(shown.warnings.iter().map(|warning| warning.clone().in_cell(piece.cell)));
        }
        Self { warnings, pages: pages(lesson, &pieces, &shown), contents: contents(lesson, &anchors) }
    }
}

/// The cells, cut where optional depth starts or ends inside one.
fn pieces(lesson: &Lesson) -> Vec<Piece> {
    let sections = lesson.sections();
    let is_fold = |section: usize| sections[section].is_optional;
    let is_outermost = |section: &usize| is_fold(*section) && !lesson.lineage(*section).skip(1).any(is_fold);
    let folds: Vec<usize> = (0..sections.len()).filter(is_outermost).collect();
    let mut pieces = Vec::new();
    for (index, cell) in lesson.cells().iter().enumerate().filter(|(index, _)| !lesson.role(*index).is_removed()) {
        let (mut cuts, mut summaries) = (vec![0, cell.source().len()], Vec::<Range<usize>>::new());
        for &fold in &folds {
            let section = &sections[fold];
            cuts.extend([section.start, section.end].iter().filter(|it| it.cell == index).map(|it| it.offset));
            summaries.extend((section.cell == index).then(|| lesson.heading_of(fold).range.clone()));
        }
        let headings = lesson.prose(index).into_iter().flat_map(|prose| &prose.headings);
        let end_markers: Vec<_> = headings.filter(|it| marks::ends_optional(it)).map(|it| it.range.clone()).collect();
        cuts.extend(summaries.iter().chain(&end_markers).flat_map(|it| [it.start, it.end]));
        cuts.sort_unstable();
        cuts.dedup();
        // An empty cell may still have outputs.
        cuts.resize(cuts.len().max(2), 0);
        for cut in cuts.windows(2) {
            let is_among = |ranges: &[Range<usize>]| ranges.iter().any(|range| range.contains(&cut[0]));
            let place = Place { cell: index, offset: cut[0] };
            let fold = folds.iter().copied().find(|&it| (sections[it].start..sections[it].end).contains(&place));
            let range = if is_among(&end_markers) { cut[0]..cut[0] } else { cut[0]..cut[1] };
            pieces.push(Piece { cell: index, range, fold, is_summary: summaries.iter().any(|it| it.start == cut[0]) });
        }
    }
    pieces
}

/// A page is one cell. Text that leads into code takes it along, a bare heading goes with what follows it, and
/// optional depth stays together.
fn pages(lesson: &Lesson, pieces: &[Piece], shown: &[Shown]) -> String {
    const BREAK: &str = "</section>\n<section class=\"page\">";
    let mut html = String::with_capacity(shown.iter().map(|it| it.html.len() + BREAK.len()).sum());
    html += "<section class=\"page\">";
    // Anchors with nothing to show belong to the page of what comes next.
    let mut waiting = String::new();
    let (mut is_full, mut room_for_code) = (false, 0);
    let all: Vec<(&Piece, &Shown)> = pieces.iter().zip(shown).collect();
    for unit in all.chunk_by(|(a, _), (b, _)| a.fold.is_some() && a.fold == b.fold) {
        let (piece, shown) = unit[0];
        if piece.fold.is_none() && shown.is_blank {
            waiting += &shown.html;
            continue;
        }
        let is_code = piece.fold.is_none() && lesson.cells()[piece.cell].kind() == CellKind::Code;
        if is_code && room_for_code > 0 {
            room_for_code -= 1;
        } else {
            html += if is_full { BREAK } else { "" };
            room_for_code = 0;
        }
        html += &std::mem::take(&mut waiting);
        is_full = true;
        if piece.fold.is_some() {
            html += &fold(unit);
            continue;
        }
        html += &shown.html;
        if lesson.prose(piece.cell).is_some() {
            let source = &lesson.cells()[piece.cell].source()[piece.range.clone()];
            is_full = !source.lines().all(|line| line.starts_with('#') || is_spacer(line));
            room_for_code = if !is_full || leads_into_code(source) { CODE_ON_A_PAGE } else { 0 };
        }
    }
    html + &waiting + "</section>"
}

fn leads_into_code(source: &str) -> bool {
    let last = source.trim_end().rsplit("\n\n").next().unwrap_or_default();
    let cue = regex!(
        r"(?i-u)\b(?:below|following|as follows|next cell|let(?:'|’)?s (?:try|see|test|run|look)|try (?:it|this)|run (?:it|this|the))\b"
    );
    last.trim_end_matches(['*', '_']).ends_with([':', '：', '…']) || last.ends_with("...") || cue.is_match(last)
}

fn fold(unit: &[(&Piece, &Shown)]) -> String {
    let at = unit.iter().position(|(piece, _)| piece.is_summary);
    let summary = at.map_or("", |at| &unit[at].1.html);
    // Only spacers and their anchors come before the heading.
    let (before, inside) = at.map_or((&[][..], unit), |at| (&unit[..at], &unit[at + 1..]));
    let [before, inside] = [before, inside].map(|it| it.iter().map(|(_, it)| it.html.as_str()).collect::<String>());
    before + &cells::folded("optional", &format!("<span class=\"label\">Optional depth</span>{summary}"), &inside)
}

/// The top levels of the sections, without a title that holds them all.
fn contents(lesson: &Lesson, anchors: &Anchors) -> String {
    let sections = lesson.sections();
    let tops = || (0..sections.len()).filter(|&it| sections[it].depth == 0);
    let title = tops().next().filter(|&it| tops().count() == 1 && lesson.descendants(it).next().is_some());
    let entries = (0..sections.len()).filter(|&it| Some(it) != title).filter_map(|index| {
        let depth = Some(sections[index].depth - usize::from(title.is_some())).filter(|it| *it < CONTENTS_DEPTHS)?;
        let id = percent_encode(anchors.of_heading(sections[index].id).first()?);
        let text = markup::without_optional_mark(&lesson.heading_of(index).text);
        let text = Some(text.trim()).filter(|it| !it.is_empty())?;
        Some((depth, id, text.to_owned()))
    });
    let renderer = Renderer::new(lesson, &|_| None);
    let item = |(depth, id, text): (usize, String, String)| {
        format!("<li class=\"depth-{depth}\"><a href=\"#{}\">{}</a></li>", escape(&id), renderer.text_with_math(&text))
    };
    entries.map(item).collect()
}
