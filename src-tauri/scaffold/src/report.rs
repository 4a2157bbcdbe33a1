//! The author's record of a lesson's scaffolds, in Markdown. It names each concept up front, so it is not for readers.

use arcwright_lesson::Lesson;
use arcwright_lesson::expectation::Expectation;
use arcwright_lesson::scaffolds::{self, optional};
use arcwright_lesson::text::{escape_markdown, fill};

use crate::skeleton::{self, SkeletonSpec};
use crate::{PassInputs, code_span};

const NONE: &str = "*none*";

pub fn report(lesson: &Lesson, inputs: &PassInputs) -> String {
    let (found, toolkit) = (lesson.scaffolds(), &inputs.toolkit);
    let source = |cell: usize| lesson.cells()[cell].source().trim();
    let fenced = |cell: Option<usize>| {
        let Some(code) = cell.map(source) else { return NONE.to_owned() };
        let fence = "`".repeat(code.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
        format!("{fence}python\n{code}\n{fence}")
    };
    let mut blocks = vec![format!("# Scaffold report: {}", escape_markdown(lesson.title().unwrap_or(&inputs.stem)))];
    for failure in &found.failures {
        let expected = match &failure.expectation {
            Expectation::Raises(name) => code_span(name.as_deref().unwrap_or("an exception")),
            Expectation::Gives(output) => format!("the output {}", code_span(&output.join(" "))),
            Expectation::Succeeds => "not declared".into(),
        };
        let name = failure.name.as_deref().map_or(format!("unnamed, in cell {}", failure.cell + 1), escape_markdown);
        let question = failure.notice.map_or(NONE, source).trim_start_matches("**What do you notice?**").trim();
        let origin = scaffolds::note(&lesson.cells()[failure.cell], "source").unwrap_or("the author's own design");
        let (code, fix) = (fenced(Some(failure.cell)), fenced(failure.fix));
        blocks.push(match lesson.prose(failure.cell) {
            Some(_) => source(failure.cell).into(),
            None => fill(
                include_str!("../templates/report-failure.md"),
                &[
                    ("name", &name),
                    ("code", &code),
                    ("failure", &expected),
                    ("question", question),
                    ("fix", &fix),
                    ("source", origin),
                ],
            ),
        });
    }
    for skeleton in &found.skeletons {
        let (table, order) = skeleton::table(&SkeletonSpec::read(lesson, skeleton));
        let (stubs, verification) =
            (fenced(skeleton.rows.iter().find_map(|row| Some(row.stub.as_ref()?.0))), fenced(skeleton.verification));
        blocks.push(fill(
            include_str!("../templates/report-skeleton.md"),
            &[
                ("name", &skeleton.name),
                ("table", &table),
                ("stubs", &stubs),
                ("verification", &verification),
                ("order", &order),
            ],
        ));
    }
    if !toolkit.exports.is_empty() {
        let (arc, file) = (toolkit.arc.to_string(), code_span(&toolkit.path));
        blocks.push(fill(
            include_str!("../templates/report-artifact.md"),
            &[("arc", &arc), ("table", &toolkit.table()), ("file", &file), ("import_line", &toolkit.import_line())],
        ));
    }
    blocks.extend(found.strategy.iter().map(|it| {
        format!("### Scaffold: Reading Strategy\n\n{}", it.text.split_once('\n').map_or("", |(_, rest)| rest.trim()))
    }));
    blocks.extend(
        found
            .callouts
            .iter()
            .map(|it| format!("### Scaffold: Troubleshooting — cell {}\n\n{}", it.cell + 1, source(it.cell))),
    );
    blocks.extend(optional::sections(lesson).map(|section| {
        let cells = lesson.sections()[section].cells();
        let title = escape_markdown(&lesson.heading_of(optional::named_by(lesson, section)).text);
        format!("### Scaffold: Bonus Depth\n\n{title}: cells {} to {}", cells.start + 1, cells.end)
    }));
    if blocks.len() == 1 {
        blocks.push("This lesson has no scaffolds yet.".into());
    }
    blocks.join("\n\n") + "\n"
}
