//! The lesson as a valid notebook whose links work in Jupyter.

use arcwright_lesson::links::Destination;
use arcwright_lesson::links::{Spelling, percent_encode};
use arcwright_lesson::text::{self, TextEdit};
use arcwright_lesson::{Lesson, Warning, WarningCode};
use arcwright_notebook::{Notebook, schema};

use crate::stamp;

#[derive(Debug)]
pub struct Exported {
    pub text: String,
    pub warnings: Vec<Warning>,
}

/// Fails, with the reasons, if the notebook breaks the format in a way that has no safe repair.
pub fn export(lesson: &Lesson) -> Result<Exported, String> {
    let mut warnings = Vec::new();
    let notebook = compile_smart_links(lesson, &mut warnings);
    finish(notebook, warnings)
}

/// Repairs and stamps a notebook that is about to leave.
pub(crate) fn finish(mut notebook: Notebook, mut warnings: Vec<Warning>) -> Result<Exported, String> {
    let describe = |fault: &schema::Fault| match fault.cell {
        Some(cell) => format!("cell {}: {}", cell + 1, fault.message),
        None => fault.message.clone(),
    };
    let mut repairs = 0;
    // One repair can call for another: the rules for cells depend on a version that may have been missing.
    for _ in 0..2 {
        let faults = [schema::faults(&notebook), schema::repeated_ids(&notebook)].concat();
        repairs += faults.iter().filter(|fault| fault.repair.is_some()).count();
        schema::repair(&mut notebook, &faults);
    }
    if repairs > 0 {
        warnings.push(Warning::new(
            WarningCode::RepairedFormat,
            format!("{} of the notebook format had to be repaired in the copy", text::count(repairs, "fault")),
        ));
    }
    let was_format_3 = notebook.was_format_3();
    let text = stamp::notebook(notebook).map_err(|error| error.to_string())?;
    let remaining = schema::faults(&Notebook::read(text.as_bytes()).map_err(|error| error.to_string())?);
    if !remaining.is_empty() {
        let reasons: Vec<String> = remaining.iter().take(5).map(describe).collect();
        return Err(format!("it is not a valid notebook, and only you can say how to mend it: {}", reasons.join("; ")));
    }
    warnings
        .extend(was_format_3.then(|| {
            Warning::new(WarningCode::Format3, "the lesson is in notebook format 3; the copy is in format 4")
        }));
    Ok(Exported { text, warnings })
}

pub(crate) fn compile_smart_links(lesson: &Lesson, warnings: &mut Vec<Warning>) -> Notebook {
    let mut notebook = lesson.notebook().clone();
    for (index, prose) in lesson.all_prose() {
        let cell = &lesson.cells()[index];
        let mut edits = Vec::new();
        for link in prose.links.iter().filter(|link| link.is_smart()) {
            let target = Destination::of(lesson, link).target();
            let Some(anchor) = target.and_then(|target| lesson.targets().anchor(lesson, target, Spelling::Jupyter))
            else {
                warnings.push(
                    Warning::new(
                        WarningCode::DeadSmartLink,
                        format!("no heading matches the smart link “{}”", link.text),
                    )
                    .in_cell(index),
                );
                continue;
            };
            let address = format!("#{}", percent_encode(&anchor));
            edits.extend(match &link.url_range {
                // One definition serves many texts, so each of its uses becomes a link of its own.
                _ if link.is_reference => {
                    Some(TextEdit::new(link.text_range.end..link.range.end, format!("]({address})")))
                }
                Some(range) if cell.source()[..range.start].ends_with('\'') => {
                    Some(TextEdit::new(range.clone(), address.replace('\'', "%27")))
                }
                range => range.clone().map(|range| TextEdit::new(range, address)),
            });
        }
        notebook.cells[index] = cell.with_source(&text::apply(cell.source(), edits));
    }
    notebook
}
