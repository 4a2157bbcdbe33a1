//! No exercise of the lesson is a build-a-toy, or the one that is lacks a part of its brief.
//!
//! Its heading has `[BUILD-A-TOY]`, and its text gives a scenario, the task and the success criteria.

use arcwright_lesson::markdown::Heading;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let lesson = context.lesson;
    let toys: Vec<usize> = (0..lesson.sections().len()).filter(|&section| is_toy(lesson.heading_of(section))).collect();
    if toys.is_empty() {
        findings.warning(At::Notebook, "no exercise is a `[BUILD-A-TOY]`");
    }
    for toy in toys {
        let brief = lesson.sections()[toy].cells().map(|cell| context.source(cell)).collect::<String>().to_lowercase();
        let lacking: Vec<&str> =
            ["scenario", "task", "success criteria"].into_iter().filter(|word| !brief.contains(word)).collect();
        if !lacking.is_empty() {
            findings.hint(At::Section(toy), format!("the toy's brief does not give its {}", lacking.join(" or its ")));
        }
    }
}

pub(super) fn is_toy(heading: &Heading) -> bool {
    heading.keys.words.contains("build a toy")
}
