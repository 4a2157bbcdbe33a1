//! Designed failures: run, notice, fix, and only then the name.

mod find;

use arcwright_lesson::python::Code;
use arcwright_lesson::scaffolds::{self, Role};
use arcwright_lesson::text::{escape_markdown, fill};
use arcwright_lesson::{Lesson, Warning, WarningCode, marks, regex};
use arcwright_notebook::CellKind;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

pub(crate) use find::candidates;

use crate::{Applied, insert_part, slug};

#[derive(Clone, Debug, Default, Serialize, Deserialize, TS)]
#[serde(default, deny_unknown_fields)]
pub struct FailureSpec {
    /// The cell that the naive code follows, if that is new.
    pub after: usize,
    /// A cell of the lesson that already fails, in place of `code`.
    pub run_cell: Option<usize>,
    pub code: String,
    /// The exception. Either this or `gives` declares the failure.
    pub raises: String,
    /// The wrong output.
    pub gives: String,
    pub question: String,
    /// A cell of the lesson that already holds the fix, in place of `fix`.
    pub fix_cell: Option<usize>,
    pub fix: String,
    /// The concept.
    pub name: String,
    pub explanation: String,
    /// Where the idea came from. It is for the scaffold report.
    pub source: String,
}

impl FailureSpec {
    /// After this cell number, or on it if an error is saved there.
    pub(crate) fn at(lesson: &Lesson, number: usize) -> Self {
        let error = number.checked_sub(1).and_then(|index| lesson.cells().get(index)?.stored_error());
        Self {
            after: number,
            run_cell: error.as_ref().map(|_| number),
            raises: error.map(|(name, _)| name).unwrap_or_default(),
            ..Self::default()
        }
    }

    pub(crate) fn wanted(&self) -> Vec<(bool, &'static str)> {
        let has = |text: &str| !text.trim().is_empty();
        vec![
            (has(&self.code) || self.run_cell.is_some(), "the naive code"),
            (has(&self.raises) || has(&self.gives), "how it fails"),
            (has(&self.question), "a question for the reader"),
            (has(&self.fix) || self.fix_cell.is_some(), "the fix"),
            (has(&self.name), "the concept's name"),
        ]
    }

    pub(crate) fn apply(&self, lesson: &Lesson) -> Result<Applied, String> {
        let (mut id, mut notebook) = (format!("failure-{}", slug(&self.name)), lesson.notebook().clone());
        // Two names can have one slug.
        let is_another = |cell: usize| scaffolds::note(&lesson.cells()[cell], "name") != Some(self.name.trim());
        while scaffolds::find(lesson, &id, Role::Failure).is_some_and(is_another) {
            id.push_str("-2");
        }
        if let Some(cell) = scaffolds::find(lesson, &id, Role::Failure) {
            return Ok(Applied {
                remarks: vec![
                    Warning::new(
                        WarningCode::AlreadyThere,
                        format!("the lesson already has the failure “{}”", self.name),
                    )
                    .about_cell(cell),
                ],
                ..Applied::new(notebook, cell)
            });
        }
        let exception = self.check(lesson)?;
        let run = match self.run_cell {
            Some(number) => number - 1,
            None => insert_part(&mut notebook, self.after, (&id, Role::Failure), CellKind::Code, &self.code),
        };
        // The declaration is in the metadata, so that the reader is not told what will happen.
        let (tag, key, declared) = match exception {
            Some(name) => (marks::RAISES_TAG, "raises", name),
            None => (marks::WRONG_TAG, "gives", self.gives.trim()),
        };
        let mut failing = scaffolds::with_role(&notebook.cells[run].with_tag(tag), &id, Role::Failure);
        for (key, value) in [(key, declared), ("name", self.name.trim()), ("source", self.source.trim())]
            .into_iter()
            .filter(|(_, it)| !it.is_empty())
        {
            failing = scaffolds::with_note(&failing, key, value);
        }
        notebook.cells[run] = failing;

        let notice = fill(include_str!("../../templates/notice.md"), &[("question", self.question.trim())]);
        insert_part(&mut notebook, run + 1, (&id, Role::Notice), CellKind::Markdown, &notice);
        let fix = match self.fix_cell.and_then(|number| notebook.index_of(lesson.cells()[number - 1].key())) {
            Some(fix) => {
                notebook.cells[fix] = scaffolds::with_role(&notebook.cells[fix], &id, Role::Fix);
                fix
            }
            None => insert_part(&mut notebook, run + 2, (&id, Role::Fix), CellKind::Code, &self.fix),
        };
        let naming = fill(
            include_str!("../../templates/name.md"),
            &[("name", &escape_markdown(self.name.trim())), ("explanation", self.explanation.trim())],
        );
        insert_part(&mut notebook, fix + 1, (&id, Role::Name), CellKind::Markdown, &naming);

        let after = lesson.after(notebook.clone());
        let count = |lesson: &Lesson, kind| lesson.scaffolds().faults.iter().filter(|fault| fault.kind == kind).count();
        let new_faults =
            after.scaffolds().faults.iter().filter(|fault| count(&after, fault.kind) > count(lesson, fault.kind));
        let remarks = new_faults
            .map(|fault| Warning::new(WarningCode::FaultyFailure, &fault.message).in_cell(fault.cell))
            .collect();
        Ok(Applied { remarks, ..Applied::new(notebook, run) })
    }

    /// Returns the name of the exception, if it raises one.
    fn check(&self, lesson: &Lesson) -> Result<Option<&str>, String> {
        for number in self.run_cell.into_iter().chain(self.fix_cell) {
            let cell = number
                .checked_sub(1)
                .filter(|&index| lesson.code(index).is_some())
                .ok_or(format!("cell {number} is not a Python cell"))?;
            if scaffolds::role(&lesson.cells()[cell]).is_some() {
                return Err(format!("cell {number} is part of another scaffold"));
            }
        }
        if self.fix_cell.is_some_and(|fix| fix <= self.run_cell.unwrap_or(self.after)) {
            return Err("the fix must come after the failure".into());
        }
        if let Some(error) =
            Code::read(&self.fix).and_then(|code| Some((code.line(code.error.as_ref()?.offset), code.error?.message)))
        {
            return Err(format!("the fix does not parse: line {}: {}", error.0, error.1));
        }
        let named = regex!(r"^(?:\w+\.)*(\w+)\s*(?::|$)").captures(self.raises.trim()).and_then(|found| found.get(1));
        match named.map(|name| name.as_str()) {
            None if !self.raises.trim().is_empty() => {
                Err(format!("“{}” is not the name of an exception", self.raises.trim()))
            }
            name => Ok(name),
        }
    }
}
