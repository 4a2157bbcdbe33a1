//! A link within the lesson leads nowhere.
//!
//! No heading has the words of the smart link `[Text](#)`, or the anchor of `[text](#Some-heading)`. Usually the heading
//! was renamed. The labels of Quarto and MyST count as anchors.
//!
//! The fix links to the nearest heading. It is safe only for an anchor that has that heading's words, spelled another way.

use arcwright_lesson::links::{self, Destination, Spelling, Target};

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let lesson = context.lesson;
    let is_cell_link = |url: &str| super::hard_coded_cell_link::number(url).is_some();
    let searches = MOST_SEARCHES.min(MOST_COMPARISONS / lesson.targets().headings().len().max(1));
    let broken = context.links.iter().filter(|(_, link, to)| *to == Destination::Broken && !is_cell_link(&link.url));
    for (nth, (cell, link, _)) in broken.enumerate() {
        let at = At::Offset(*cell, link.range.start);
        let heading = |target: Target| lesson.heading(target.cell, target.id.nth);
        let nearest = |text: &str| (nth < searches).then(|| nearest(context, text)).flatten();
        if link.is_smart() {
            // Outside a guide, `#` may be no more than a link that was never filled in.
            let severity = if context.profile == Profile::General { Severity::Warning } else { Severity::Error };
            let finding =
                findings.add(severity, at, format!("no heading matches the smart link {}", quoted(&link.text)));
            if let Some(title) = nearest(&link.text).map(|target| &heading(target).text) {
                finding.suggest(
                    format!("Link to {}", quoted(title)),
                    Change::replace(*cell, link.text_range.clone(), text::escape_markdown(title)),
                );
            }
            continue;
        }
        let anchor = links::percent_decode(&link.url[1..]);
        if is_supplied_by_the_viewer(context, &anchor) {
            continue;
        }
        let finding = findings.error(at, format!("no heading has the anchor `#{}`", text::shorten(&anchor, 60)));
        let exact = lesson.targets().exactly(&anchor);
        let spelling = if context.profile == Profile::Guide { Spelling::Trimmed } else { Spelling::Jupyter };
        if let Some(target) = exact.or_else(|| lesson.targets().exactly(&link.text)).or_else(|| nearest(&anchor))
            && let Some((range, new)) = link.url_range.clone().zip(lesson.targets().anchor(lesson, target, spelling))
        {
            let change = Change::replace(*cell, range, format!("#{}", links::percent_encode(&new)));
            finding.fix_if(exact.is_some(), format!("Link to {}", quoted(&heading(target).text)), change);
        }
    }
}

/// Each search goes through all headings, so a notebook full of broken links gets suggestions for the first of them.
const MOST_SEARCHES: usize = 100;
const MOST_COMPARISONS: usize = 30_000;

/// The top of the page, a label, a citation that a converter fills in, or a cell whose id only Colab knows.
fn is_supplied_by_the_viewer(context: &Context, anchor: &str) -> bool {
    arcwright_lesson::links::is_known_to_the_viewer(context.lesson, anchor)
        || anchor.starts_with("cite-")
        || context.has_label(anchor)
}

fn nearest(context: &Context, text: &str) -> Option<Target> {
    let wanted = links::words(text);
    let wanted_pairs = letter_pairs(&wanted);
    let likeness = |target: &Target| {
        let heading = context.lesson.heading(target.cell, target.id.nth);
        // "Part 2: Roles - New Developer" goes on from the heading "Part 2: Roles".
        let is_its_start = heading.label.is_some()
            && wanted.strip_prefix(&heading.keys.words).is_some_and(|rest| rest.starts_with(' '));
        let dice = |words: &str| dice(&wanted_pairs, &letter_pairs(words));
        let alike = [dice(&heading.keys.words), heading.label.as_ref().map_or(0.0, |_| dice(heading.title_words()))];
        let shares_a_word = wanted.split(' ').any(|word| heading.keys.words.split(' ').any(|own| own == word));
        (alike[0].max(alike[1]) - if shares_a_word { 0.0 } else { 0.15 }).max(if is_its_start { 0.95 } else { 0.0 })
    };
    let all = context.lesson.targets().headings().iter().rev().map(|target| (likeness(target), *target));
    all.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|(likeness, _)| *likeness >= 0.6).map(|(_, target)| target)
}

fn letter_pairs(words: &str) -> Vec<(char, char)> {
    let letters = || words.chars().filter(|&c| c != ' ');
    let mut pairs: Vec<_> = letters().zip(letters().skip(1)).collect();
    pairs.sort_unstable();
    pairs
}

/// The share of their pairs that two texts have in common. `strsim` hashes both texts anew for each comparison.
fn dice(a: &[(char, char)], b: &[(char, char)]) -> f64 {
    let mut rest = b.iter().peekable();
    let shared = a.iter().filter(|pair| {
        while rest.next_if(|other| other < pair).is_some() {}
        rest.next_if_eq(pair).is_some()
    });
    (2 * shared.count()) as f64 / (a.len() + b.len()).max(1) as f64
}
