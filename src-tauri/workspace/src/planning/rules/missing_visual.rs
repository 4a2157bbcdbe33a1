//! More sections go by without a visual than the plan's style rules allow.
//!
//! It applies when a rule reads like "Visual every 2-3 sections". An image, a table, a Mermaid diagram, a screenshot
//! placeholder and a code cell, for its output, all count. Only the lesson's main sections are counted.

use arcwright_lesson::{Lesson, Place, Section, regex};
use arcwright_notebook::CellKind;

use super::{Faults, Planned};

pub(super) fn check(planned: &Planned) -> Faults {
    let pattern = regex!(r"(?i)visual.*?\bevery\s+(?:[0-9]+\s*(?:-|–|to|or)\s*)?([0-9]+|few)?\s*section");
    let Some(rule) = planned.style_rule(pattern).and_then(|it| pattern.captures(it)) else { return Vec::new() };
    let every: usize = rule.get(1).map_or(1, |it| it.as_str().parse().unwrap_or(3));
    let lesson = planned.lesson;
    let has_one_top = lesson.sections().iter().filter(|it| it.depth == 0).count() == 1;
    let main: Vec<&Section> = lesson.sections().iter().filter(|it| it.depth == usize::from(has_one_top)).collect();
    let bare_runs = main.split(|it| has_visual(lesson, it)).filter(|run| run.len() > every);
    let fault =
        |run: &[&Section]| format!("{} sections from here have no visual; the plan wants one every {every}", run.len());
    bare_runs.map(|run| (run[0].start, fault(run))).collect()
}

fn has_visual(lesson: &Lesson, section: &Section) -> bool {
    let visual =
        regex!(r"(?m)!\[|<(?:img|svg|table|video|iframe)\b|^\s*```\s*mermaid|<!--\s*SCREENSHOT|-:?\s*\|\s*:?-");
    section.cells().any(|cell| {
        let is_inside = |offset| (section.start..section.end).contains(&Place { cell, offset });
        let own = &lesson.cells()[cell];
        own.kind() == CellKind::Code || visual.find_iter(own.source()).any(|it| is_inside(it.start()))
    })
}
