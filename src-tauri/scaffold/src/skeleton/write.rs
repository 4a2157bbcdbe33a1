//! From a spec to cells: which of the table, the code and the fill-ins are written, and what the author is told.

use arcwright_lesson::needs::Timeline;
use arcwright_lesson::python::{Act, is_builtin};
use arcwright_lesson::scaffolds::{self, Role, skeleton::Skeleton};
use arcwright_lesson::{Lesson, Warning, WarningCode};
use arcwright_notebook::{Cell, CellKind};

use super::SkeletonSpec;
use crate::{Applied, insert_part, slug};

impl SkeletonSpec {
    pub(crate) fn apply(&self, lesson: &Lesson) -> Result<Applied, String> {
        let is_it = |it: &&Skeleton| {
            if self.existing {
                it.table.map(|table| table + 1) == Some(self.after)
            } else {
                it.table.is_some() && it.name == self.title()
            }
        };
        let existing = lesson.scaffolds().skeletons.iter().find(is_it);
        // A spec that was not read from the lesson knows nothing of the author's edits, and would undo them.
        let is_edited = |cell: &Cell| {
            scaffolds::note(cell, "scaffold") == existing.and_then(|it| it.id(lesson))
                && matches!(scaffolds::role(cell), Some(Role::Table | Role::Stubs | Role::Verification))
                && !scaffolds::is_untouched(cell)
        };
        if let Some(existing) = existing.filter(|_| !self.existing && lesson.cells().iter().any(is_edited)) {
            let remarks = vec![
                Warning::new(
                    WarningCode::EditsKept,
                    format!("you have edited the skeleton “{}”, so it was left alone", existing.name),
                )
                .about_cell(existing.cell()),
            ];
            return Ok(Applied { remarks, ..Applied::new(lesson.notebook().clone(), existing.cell()) });
        }
        let stubs = existing.and_then(|it| scaffolds::find(lesson, it.id(lesson)?, Role::Stubs));
        let mut spec = self.checked(lesson, stubs.is_some())?;
        let (mut notebook, mut remarks) = (lesson.notebook().clone(), Vec::new());
        let new_id = format!("skeleton-{}", slug(&self.name));
        let id = existing.and_then(|it| it.id(lesson)).unwrap_or(&new_id);
        let table = match existing.and_then(|it| it.table) {
            Some(table) => table,
            None => insert_part(&mut notebook, self.after, (id, Role::Table), CellKind::Markdown, ""),
        };
        let has_own_code = self.has_stand_ins()
            || existing.is_some_and(|it| it.rows.iter().any(|row| row.stub.is_some()) && stubs.is_none());
        if has_own_code {
            remarks.extend(existing.map(|_| {
                Warning::new(
                    WarningCode::EditsKept,
                    "the code of this skeleton is your own, so only the table was changed",
                )
            }));
        } else {
            let old = existing.map(|it| Self::read(lesson, it)).unwrap_or_default();
            spec.write_code(lesson, &old, id, table, &mut notebook);
            spec.place_fill_ins(lesson, &old, id, &mut notebook, &mut remarks);
        }
        let key = lesson.cells().get(table).filter(|_| existing.is_some()).map(Cell::key);
        let table = key.and_then(|key| notebook.index_of(key)).unwrap_or(table);
        notebook.cells[table] = spec.with_table(lesson, existing.and_then(|it| it.table), &notebook.cells[table]);
        let after = lesson.after(notebook.clone());
        let disorder =
            after.scaffolds().skeletons.iter().find(|it| it.table == Some(table)).and_then(Skeleton::disorder);
        remarks.extend(disorder.map(|(early, late)| {
            Warning::new(
                WarningCode::FillInOrder,
                format!("`{}` is listed before `{}`, but its section comes later", late.name, early.name),
            )
            .about_cell(table)
        }));
        remarks.extend(undefined_name(&after, id).map(|name| {
            Warning::new(
                WarningCode::UsedBeforeDefinition,
                format!("the skeleton uses `{name}`, which no cell above it defines"),
            )
        }));
        Ok(Applied { remarks, ..Applied::new(notebook, table) })
    }
}

/// The first name that the stubs or the verification use, and that no cell up to them defines.
fn undefined_name(lesson: &Lesson, id: &str) -> Option<String> {
    let stubs = scaffolds::find(lesson, id, Role::Stubs)?;
    let end = scaffolds::find(lesson, id, Role::Verification)?;
    if lesson.all_code().any(|(cell, code)| cell <= end && code.defines_unknown_names) {
        return None;
    }
    let timeline = Timeline::of_cells(lesson, 0..=end);
    for step in timeline.steps().iter().filter(|step| step.cell >= stubs) {
        for name in step.names {
            if name.act == Act::Use && !is_builtin(&name.text) && !timeline.binds(&name.text) {
                return Some(name.text.to_string());
            }
        }
    }
    None
}
