//! More sections go by without a visual than the plan's style rules allow.
//!
//! It applies when a rule reads like "Visual every 2-3 sections". An image, a table, a Mermaid diagram, a screenshot
//! placeholder and a code cell, for its output, all count. Only the lesson's main sections are counted.

use arcwright_lesson::{Lesson, Section};
use arcwright_notebook::CellKind;

use super::prelude::*;

pub(super) fn check(planned: &Planned, findings: &mut Findings) {
    let pattern = regex!(r"(?i)visual.*?\bevery\s+(?:[0-9]+\s*(?:-|–|to|or)\s*)?([0-9]+|few)?\s*section");
    let Some(rule) = planned.style_rule(pattern).and_then(|rule| pattern.captures(rule)) else { return };
    let every: usize = rule.get(1).map_or(1, |number| number.as_str().parse().unwrap_or(3));

    let sections = planned.lesson.sections();
    let has_one_top = sections.iter().filter(|section| section.depth == 0).count() == 1;
    let main: Vec<&Section> = sections.iter().filter(|section| section.depth == usize::from(has_one_top)).collect();
    for run in main.split(|section| has_visual(planned.lesson, section)).filter(|run| run.len() > every) {
        let message = format!("{} sections from here have no visual; the plan wants one every {every}", run.len());
        findings.hint(At::Offset(run[0].start.cell, run[0].start.offset), message);
    }
}

fn has_visual(lesson: &Lesson, section: &Section) -> bool {
    let visual =
        regex!(r"(?m)!\[|<(?:img|svg|table|video|iframe)\b|^\s*```\s*mermaid|<!--\s*SCREENSHOT|-:?\s*\|\s*:?-");
    section.cells().any(|cell| {
        let is_inside = |offset| (section.start..section.end).contains(&Place { cell, offset });
        let own = &lesson.cells()[cell];
        own.kind() == CellKind::Code || visual.find_iter(own.source()).any(|found| is_inside(found.start()))
    })
}
