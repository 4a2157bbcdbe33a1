//! Keeps links leading to the headings that they led to, and tells the author what was done.

use arcwright_notebook::{CellKey, Notebook};
use rustc_hash::FxHashMap;

use crate::Lesson;
use crate::links::{Destination, Target, percent_decode, percent_encode};
use crate::markdown::Link;
use crate::text::{self, TextEdit, count};

/// What followed from a change.
#[derive(Debug, Default)]
pub struct Changes {
    /// The old and the new number of each section, such as "Part 3" and "Part 1".
    pub renumbered: Vec<(String, String)>,
    pub cells_split: usize,
    pub progress_lines: usize,
    pub contents: usize,
    pub links: usize,
    pub mentions: usize,
    pub left_alone: Vec<LeftAlone>,
}

/// Something that may need the author's hand.
#[derive(Debug, PartialEq)]
pub struct LeftAlone {
    pub cell: CellKey,
    pub message: String,
}

impl Changes {
    pub(super) fn leave_alone(&mut self, cell: CellKey, message: String) {
        let note = LeftAlone { cell, message };
        if self.left_alone.last() != Some(&note) {
            self.left_alone.push(note);
        }
    }

    /// Sentences for the author; none if nothing followed.
    pub fn summary(&self) -> Vec<String> {
        const SHOWN: usize = 6;
        let mut renumbered: Vec<_> =
            self.renumbered.iter().take(SHOWN).map(|(old, new)| format!("{old} → {new}")).collect();
        renumbered
            .extend((self.renumbered.len() > SHOWN).then(|| format!("and {} more", self.renumbered.len() - SHOWN)));
        let counts = [
            (self.progress_lines, "progress line"),
            (self.contents, "contents list"),
            (self.links, "link"),
            (self.mentions, "mention"),
        ];
        let updated: Vec<_> = counts.iter().filter(|(n, _)| *n > 0).map(|(n, noun)| count(*n, noun)).collect();
        let sentence =
            |verb: &str, items: &[String]| (!items.is_empty()).then(|| format!("{verb} {}.", items.join(", ")));
        let split = (self.cells_split > 0).then(|| format!("Split {} at a heading.", count(self.cells_split, "cell")));
        [sentence("Renumbered", &renumbered), sentence("Updated", &updated), split].into_iter().flatten().collect()
    }
}

/// After headings were reworded: the notebook of `after`, with the links to them brought along.
pub fn follow_headings(before: &Lesson, after: &Lesson) -> (Notebook, Changes) {
    let mut changes = Changes::default();
    (relink(before, after, true, &mut changes), changes)
}

/// With `reword`, a smart link that has lost its heading takes the heading's text.
pub(super) fn relink(before: &Lesson, after: &Lesson, reword: bool, changes: &mut Changes) -> Notebook {
    let mut notebook = after.notebook().clone();
    let index_of: FxHashMap<CellKey, usize> = after.cells().iter().map(|cell| cell.key()).zip(0..).collect();
    for (old_cell, old_prose) in before.all_prose().filter(|(_, prose)| !prose.links.is_empty()) {
        let key = before.cells()[old_cell].key();
        let Some((cell, prose)) = index_of.get(&key).and_then(|&cell| Some((cell, after.prose(cell)?))) else {
            continue;
        };
        if prose.links.len() != old_prose.links.len() {
            continue;
        }
        let source = after.cells()[cell].source();
        let mut edits = Vec::new();
        for (old, link) in old_prose.links.iter().zip(&prose.links).filter(|(old, link)| old.url == link.url) {
            let was = Destination::of(before, old);
            let Some(target) = was.target().and_then(|old| Some(Target { cell: *index_of.get(&old.id.cell)?, ..old }))
            else {
                continue;
            };
            // With a heading more or less in the cell, there is no telling which is which.
            let old_count = was.cell().and_then(|cell| before.prose(cell)).map(|prose| prose.headings.len());
            let headings =
                after.prose(target.cell).map(|prose| &prose.headings).filter(|all| Some(all.len()) == old_count);
            let heading = headings.map(|all| &all[target.id.nth]);
            let Some(heading) = heading.filter(|_| Destination::of(after, link).target() != Some(target)) else {
                continue;
            };
            let leads_there = |url: &str, text: &str| after.targets().follow(after, url, text).target() == Some(target);
            let edit = match was {
                Destination::Anchor { spelling, .. } => {
                    let anchor = after.targets().anchor(after, target, spelling);
                    let anchor = anchor.filter(|anchor| leads_there(&format!("#{}", percent_encode(anchor)), ""));
                    anchor.and_then(|anchor| respell(source, link, &anchor))
                }
                _ if reword && old.text != link.text => continue,
                _ => (reword && leads_there("#", &heading.text))
                    .then(|| TextEdit::new(link.text_range.clone(), text::escape_markdown(&heading.text))),
            };
            match edit {
                Some(edit) => edits.push(edit),
                None => {
                    let (text, heading) = (text::shorten(&link.text, 40), text::shorten(&heading.text, 40));
                    changes.leave_alone(
                        key,
                        format!("the link “{text}” fits several headings, and no longer leads to “{heading}”"),
                    );
                }
            }
        }
        if !edits.is_empty() {
            changes.links += edits.len();
            notebook.cells[cell] = notebook.cells[cell].with_source(&text::apply(source, edits));
        }
    }
    notebook
}

/// Changes no more of the address than it must, so the author's way of escaping it stays.
fn respell(source: &str, link: &Link, anchor: &str) -> Option<TextEdit> {
    let range = link.url_range.clone()?;
    let (written, wanted) = (&source[range.clone()], format!("#{anchor}"));
    // Each piece of the written address, with what it stands for.
    let pieces = crate::regex!(r"(?:%[0-9a-fA-F]{2})+|\\[[:punct:]]|(?s:.)").find_iter(written).map(|piece| {
        let unescaped = piece.as_str().strip_prefix('\\').filter(|rest| !rest.is_empty());
        (piece.len(), unescaped.map_or_else(|| percent_decode(piece.as_str()), String::from))
    });
    let pieces: Vec<(usize, String)> = pieces.collect();
    let (mut middle, mut start, mut end, mut used) = (wanted.as_str(), range.start, range.end, 0);
    while let Some((length, rest)) =
        pieces.get(used).and_then(|(length, text)| Some((length, middle.strip_prefix(text)?)))
    {
        (middle, start, used) = (rest, start + length, used + 1);
    }
    for (length, text) in pieces[used..].iter().rev() {
        let Some(rest) = middle.strip_suffix(text) else { break };
        (middle, end) = (rest, end - length);
    }
    Some(TextEdit::new(start..end, percent_encode(middle)))
}

/// "You've completed the final part" has no number that could be changed.
pub(super) fn note_final_part(before: &Lesson, after: &Lesson, changes: &mut Changes) {
    let last_part = |lesson: &Lesson| lesson.sections().iter().rfind(|section| section.part.is_some()).cloned();
    let Some(was_last) = last_part(before).filter(|was| last_part(after).is_some_and(|now| now.id != was.id)) else {
        return;
    };
    if let Some(cell) = was_last.part.and_then(|part| part.completion)
        && before.prose(cell).and_then(|prose| prose.completion.as_ref()).is_some_and(|it| it.number.is_none())
    {
        changes.leave_alone(before.cells()[cell].key(), "it still calls its part the final one".into());
    }
}
