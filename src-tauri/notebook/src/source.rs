//! A cell's `source`: one string, or a list of pieces that are normally its lines.

use std::borrow::Cow;

use arcstr::Substr;
use rustc_hash::FxHashMap;
use similar::{Algorithm, DiffOp};

use crate::json::{self, ArrayLayout, Style};

/// The depth of `source` in the file: notebook, `cells`, cell.
const DEPTH: usize = 3;

/// The pieces of a `source` value. Anything but strings is skipped.
pub(crate) fn pieces(raw: &str) -> Vec<String> {
    literals(raw).filter_map(json::decode_string).map(Cow::into_owned).collect()
}

/// The pieces joined, and whether one of them runs on into the next without a line end.
pub(crate) fn text(raw: &str) -> (String, bool) {
    let (mut text, mut is_unended, mut has_unended) = (String::with_capacity(raw.len()), false, false);
    for literal in literals(raw) {
        has_unended |= is_unended;
        let start = text.len();
        json::decode_onto(literal, &mut text);
        is_unended = !text[start..].ends_with('\n');
    }
    (text, has_unended)
}

fn literals(raw: &str) -> impl Iterator<Item = &str> {
    json::each_item(raw).into_iter().flatten().chain([raw]).filter(|item| item.starts_with('"'))
}

/// How an edited list is cut into pieces.
#[derive(Clone, Copy)]
pub(crate) enum Cut {
    /// Unusual cuts stay where they were.
    AsBefore,
    AtLines,
}

/// The JSON for `text`, sharing all it can with the `old` JSON.
pub(crate) fn rewrite(old: Option<&Substr>, text: &str, cut: Cut, style: &Style) -> String {
    if let Some(string) = old.filter(|raw| raw.starts_with('"')) {
        return json::respell(string, text, style);
    }
    let (layout, old_raw) = match old.and_then(|raw| Some((raw, json::items(raw)?))) {
        Some((raw, items)) => (ArrayLayout::of(raw, &items, style, DEPTH), items),
        None => (ArrayLayout::new(style, DEPTH), Vec::new()),
    };
    let old_pieces: Vec<Cow<str>> = old_raw.iter().map(|raw| json::decode_string(raw).unwrap_or_default()).collect();
    let new_pieces = match cut {
        Cut::AsBefore if !are_lines(&old_pieces) => cut_like(&old_pieces, text),
        _ => text.split_inclusive('\n').collect(),
    };
    let is_string = |index: &usize| old_raw[*index].starts_with('"');
    let known: FxHashMap<&str, usize> =
        (0..old_raw.len()).filter(is_string).map(|index| (old_pieces[index].as_ref(), index)).collect();
    let mut index = 0;
    layout.write(&new_pieces, |piece, out| {
        match (old_pieces.get(index), known.get(piece)) {
            (Some(same_place), Some(&elsewhere)) if same_place != piece => out.push_str(&old_raw[elsewhere]),
            (None, Some(&elsewhere)) => out.push_str(&old_raw[elsewhere]),
            (Some(_), _) => out.push_str(&json::respell(&old_raw[index], piece, style)),
            (None, None) => out.push_str(&style.quote(piece)),
        }
        index += 1;
    })
}

fn are_lines(pieces: &[Cow<str>]) -> bool {
    pieces.iter().enumerate().all(|(index, piece)| match piece.find('\n') {
        Some(at) => at + 1 == piece.len(),
        None => index + 1 == pieces.len() && !piece.is_empty(),
    })
}

/// Cuts `text` where the old pieces were cut, wherever the edit has moved those places.
fn cut_like<'a>(old: &[Cow<str>], text: &'a str) -> Vec<&'a str> {
    let old_text = old.concat();
    let deadline = std::time::Instant::now() + std::time::Duration::from_secs(1);
    let ops =
        similar::capture_diff_slices_deadline(Algorithm::Myers, old_text.as_bytes(), text.as_bytes(), Some(deadline));
    let moved = |at: usize| match ops.iter().find(|op| op.old_range().contains(&at)) {
        Some(DiffOp::Equal { old_index, new_index, .. }) => new_index + at - old_index,
        Some(op) => op.new_range().start,
        None => text.len(),
    };
    let keeps_lines_apart = old.iter().all(|piece| !piece.trim_end_matches('\n').contains('\n'));
    let (mut pieces, mut from, mut old_end) = (Vec::new(), 0, 0);
    for old_piece in old {
        old_end += old_piece.len();
        let to = text.floor_char_boundary(moved(old_end)).max(from);
        let piece = &text[from..to];
        if keeps_lines_apart && !piece.is_empty() {
            pieces.extend(piece.split_inclusive('\n'));
        } else if !piece.is_empty() || old_piece.is_empty() {
            pieces.push(piece);
        }
        from = to;
    }
    pieces
}
