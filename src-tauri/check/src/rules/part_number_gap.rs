//! The parts are not numbered one after another: a number is skipped, repeated or out of order.
//!
//! Outside a guide the first part may have any number, since a lesson can go on from the one before. A number is not
//! skipped if a heading or a bold line in its place names it, as `Parts 2 and 3` does. It is not repeated by
//! `Part 2 (continued)`, or under a heading such as `Solutions`.
//!
//! The fix renumbers them; sub-numbers, progress lines, links and mentions follow. It is safe unless a number is repeated,
//! or the text names a part that has no heading of its own.

use std::ops::RangeInclusive;

use arcwright_lesson::Lesson;
use arcwright_lesson::markdown::label::Numerals;
use arcwright_lesson::series::{Series, label};

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    for series in &context.lesson.numbering().series {
        check_series(context, series, findings);
    }
}

fn check_series(context: &Context, series: &Series, findings: &mut Findings) {
    let lesson = context.lesson;
    let members = series.members.iter().copied().zip(series.values(lesson));
    let mut parts: Vec<(usize, usize)> = members.filter(|&(it, _)| lesson.sections()[it].part.is_some()).collect();
    if !parts.is_empty() && (0..lesson.sections().len()).any(|section| heads_answers(lesson, section)) {
        parts.retain(|&(it, _)| !answers_a_part(lesson, it));
    }
    let Some(lowest) = parts.iter().map(|(_, value)| *value).min() else { return };
    let count = |value: usize| parts.iter().filter(|(_, other)| *other == value).count();

    // Each part with its number, and the number that it should have.
    let mut numbered: Vec<(usize, usize, usize)> = Vec::new();
    let mut next = if context.profile == Profile::Guide { lowest.min(1) } else { lowest };
    let mut is_safe = true;
    for (nth, &(part, value)) in parts.iter().enumerate() {
        let last = numbered.last().copied();
        if let Some((.., wanted)) = last.filter(|last| last.1 == value && is_continued(lesson, part)) {
            numbered.push((part, value, wanted));
            continue;
        }
        let from = last.map_or(0, |last| last.1 + 1);
        if from < value {
            let cells = last.map_or(0, |last| lesson.sections()[last.0].cell)..=lesson.sections()[part].cell;
            let titled = titled(context, cells, series.numerals);
            let unlisted = (from..value).filter(|it| count(*it) == 0 && titled.iter().any(|all| all.contains(it)));
            let unlisted = unlisted.count();
            (next, is_safe) = (next + unlisted, is_safe && unlisted == 0);
        }
        is_safe &= parts[..nth].iter().all(|(_, other)| *other != value);
        numbered.push((part, value, next));
        next += 1;
    }
    let Some(&(part, value, wanted)) = numbered.iter().find(|(_, value, wanted)| value != wanted) else { return };

    let write = |value| series.numerals.write(value);
    let message = match count(wanted) {
        _ if value < wanted => format!("Part {} is there twice", write(value)),
        0 => format!("Part {} is missing: the next is Part {}", write(wanted), write(value)),
        _ => format!("Part {} comes before Part {}", write(value), write(wanted)),
    };
    let mut mentioned = lesson.all_prose().flat_map(|(cell, _)| named(context.source(cell), series.numerals));
    is_safe &= !mentioned.any(|all| numbered.iter().any(|(.., it)| all.contains(it) && count(*it) == 0));
    let severity = if context.profile == Profile::Guide { Severity::Error } else { Severity::Warning };
    let numbers = numbered.iter().map(|&(part, _, wanted)| (part, write(wanted))).collect();
    findings.add(severity, At::Section(part), message).fix_if(is_safe, "Renumber the parts", Change::Renumber(numbers));
}

fn is_continued(lesson: &Lesson, part: usize) -> bool {
    let mut words = lesson.heading_of(part).keys.words.split(' ');
    words.any(|word| ["continued", "continuation", "cont", "contd", "ctd"].contains(&word))
}

fn heads_answers(lesson: &Lesson, section: usize) -> bool {
    ["solution", "answer", "hint"].iter().any(|word| lesson.heading_of(section).keys.words.contains(word))
}

/// It stands under a heading such as "Solutions", and has the number of a part from before that heading.
fn answers_a_part(lesson: &Lesson, part: usize) -> bool {
    let level = lesson.heading_of(part).level;
    let number = |section| label(lesson, section).map(|label| &label.number.pieces);
    (0..part).rfind(|&it| lesson.heading_of(it).level < level).is_some_and(|above| {
        heads_answers(lesson, above) && lesson.parts().take_while(|&it| it < above).any(|it| number(it) == number(part))
    })
}

/// The numbers of the parts that headings and bold lines announce in these cells.
fn titled(context: &Context, cells: RangeInclusive<usize>, numerals: Numerals) -> Vec<RangeInclusive<usize>> {
    let titles = cells.filter_map(|cell| Some((cell, context.lesson.prose(cell)?))).flat_map(|(cell, prose)| {
        let completion = prose.completion.as_ref().map(|it| it.offset);
        let headings = prose.headings.iter().filter(move |it| Some(it.range.start) != completion);
        let bold =
            regex!(r"(?m)^(?:\*\*|__|<b>|<strong>).*?(?:\*\*|__|</b>|</strong>)").find_iter(context.source(cell));
        headings.map(|it| it.text.as_str()).chain(bold.map(|it| it.as_str()).filter(|it| !it.contains("Progress")))
    });
    titles.flat_map(|title| named(title, numerals)).collect()
}

/// The numbers in "Part 2", "Parts 2 and 3" or "Parts 2–4".
fn named(text: &str, numerals: Numerals) -> Vec<RangeInclusive<usize>> {
    let mut all: Vec<RangeInclusive<usize>> = Vec::new();
    for word in regex!(r"(?i)(?:parts?|teile?|parties?|partes?|част[ьи])[ \u{a0}]+").find_iter(text) {
        let (mut rest, mut is_span) = (&text[word.end()..], false);
        loop {
            let length = rest.bytes().take_while(u8::is_ascii_alphanumeric).count();
            let Some(value) = numerals.value(&rest[..length]) else { break };
            let from = all.last().filter(|_| is_span).map_or(value, |last| value.min(*last.end()));
            all.push(from..=value);
            let join = regex!(r"^ *(?:(-|–|to |through )|,? ?and |&amp;|[,&+/]) *").captures(&rest[length..]);
            let Some(join) = join else { break };
            (rest, is_span) = (&rest[length + join[0].len()..], join.get(1).is_some());
        }
    }
    all
}
