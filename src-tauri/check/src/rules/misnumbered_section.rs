//! A numbered series other than the parts (`2.3`, `Exercise 4`) repeats a number, runs backwards or skips one.
//!
//! A skipped number is only a hint: the numbers may be those of a book. A heading that goes on from the one before, as
//! "Exercise 2: solution" does, may repeat its number, and a series may start again.
//!
//! The fix renumbers the series. It is not safe, since other files may refer to the numbers.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let lesson = context.lesson;
    for series in lesson
        .numbering()
        .series
        .iter()
        .filter(|series| series.members.iter().all(|&it| lesson.sections()[it].part.is_none()))
    {
        let values = series.values(lesson);
        let lowest = values.iter().copied().min().unwrap_or(1);
        let goes_on = |nth: usize| {
            let [before, own] = [nth - 1, nth].map(|nth| lesson.heading_of(series.members[nth]));
            let is_sequel = regex!(r"\b(?:solutions?|answers?|hints?|continued|cont|revisited|again|part|[ab])\b")
                .is_match(own.title_words());
            values[nth] == values[nth - 1]
                && (is_sequel || own.level != before.level || own.title_words().starts_with(before.title_words()))
        };
        let starts_again =
            values.iter().enumerate().any(|(nth, value)| nth > 1 && *value == values[0] && values[nth - 1] != *value);
        let Some(nth) = (1..values.len())
            .find(|&nth| values[nth] != values[nth - 1] + 1 && !goes_on(nth))
            .filter(|_| !starts_again)
        else {
            continue;
        };
        let is_disorder = (1..values.len()).any(|nth| values[nth] <= values[nth - 1] && !goes_on(nth));
        let numbers = series.members.iter().enumerate().scan(lowest, |value, (nth, &member)| {
            *value += usize::from(nth > 0 && !goes_on(nth));
            Some((member, series.numerals.write(*value)))
        });
        let message =
            format!("{} follows {}", context.title(series.members[nth]), context.title(series.members[nth - 1]));
        findings
            .add(
                if is_disorder { Severity::Warning } else { Severity::Hint },
                At::Section(series.members[nth]),
                message,
            )
            .suggest("Renumber the series", Change::Renumber(numbers.collect()));
    }
}
