//! The fill-in of each component, and the re-run after it.

use arcwright_lesson::python::Code;
use arcwright_lesson::scaffolds::{self, Role, skeleton::definition};
use arcwright_lesson::{Lesson, Warning, WarningCode, marks};
use arcwright_notebook::{Cell, CellKind, Notebook};

use super::SkeletonSpec;
use super::read::{defined_name, find_section, section_of};
use crate::insert_part;

impl SkeletonSpec {
    /// Gives each component a fill-in in its section, unless the lesson defines it already, and a re-run after that.
    pub(super) fn place_fill_ins(
        &mut self,
        lesson: &Lesson,
        old: &Self,
        id: &str,
        notebook: &mut Notebook,
        remarks: &mut Vec<Warning>,
    ) {
        let is_own =
            |cell: &Cell, role| scaffolds::note(cell, "scaffold") == Some(id) && scaffolds::role(cell) == Some(role);
        let Some(verification) = notebook.cells.iter().find(|it| is_own(it, Role::Verification)).cloned() else {
            return;
        };
        let rerun = format!("{}()", scaffolds::note(&verification, "check").unwrap_or_default());
        let is_wanted = |cell: &Cell| {
            defined_name(cell.source()).is_some_and(|name| self.components.iter().any(|row| row.name == name))
        };
        notebook.cells.retain(|cell| {
            !(is_own(cell, Role::FillIn)
                && !is_wanted(cell)
                && cell.source().contains(marks::TO_DO)
                && scaffolds::is_untouched(cell))
        });
        let kept = notebook.cells.iter().filter(|cell| is_own(cell, Role::FillIn) && !is_wanted(cell));
        remarks.extend(kept.filter_map(|cell| {
            Some(Warning::new(
                WarningCode::EditsKept,
                format!("`{}` is no longer in the table; your code for it was kept", defined_name(cell.source())?),
            ))
        }));

        for row in &mut self.components {
            let now = lesson.after(notebook.clone());
            let start = notebook.index_of(verification.key()).map_or(0, |index| index + 1);
            let defined = now
                .all_code()
                .find(|(cell, code)| *cell >= start && definition(code, &row.name).is_some())
                .map(|(cell, _)| cell);
            let section = find_section(&now, &row.section).map(|it| &now.sections()[it]);
            let end = section.map_or(notebook.cells.len(), |section| {
                let first_inner = now
                    .sections()
                    .iter()
                    .find(|it| it.start > section.start)
                    .map_or(section.end, |it| it.start.min(section.end));
                first_inner.cell.max(section.cell + 1)
            });
            let at = end.max(start);
            let is_moved =
                old.components.iter().any(|it| Some(&it.name) == row.was.as_ref() && it.section != row.section);
            let cell = match defined {
                None => insert_part(notebook, at, (id, Role::FillIn), CellKind::Code, &row.fill_in()),
                Some(cell) if !is_own(&notebook.cells[cell], Role::FillIn) => cell,
                Some(cell) => {
                    let own = &notebook.cells[cell];
                    if scaffolds::is_untouched(own)
                        && (own.source().contains(marks::TO_DO) || !row.real.trim().is_empty())
                    {
                        notebook.cells[cell] = scaffolds::written(own, &row.fill_in());
                    }
                    let count =
                        1 + usize::from(notebook.cells.get(cell + 1).is_some_and(|next| is_own(next, Role::Rerun)));
                    let to = if !is_moved {
                        cell
                    } else if at > cell {
                        at.max(cell + count) - count
                    } else {
                        at
                    };
                    let moved: Vec<Cell> = notebook.cells.drain(cell..cell + count).collect();
                    notebook.cells.splice(to..to, moved);
                    to
                }
            };
            let actual = section_of(&lesson.after(notebook.clone()), cell);
            if !row.section.is_empty() && section.is_none_or(|it| now.heading(it.cell, it.id.nth).text != actual) {
                remarks.push(Warning::new(
                    WarningCode::FillInOrder,
                    format!(
                        "`{}` is filled in under “{actual}”, since {}",
                        row.name,
                        if defined.is_some() {
                            "your own cell defines it there"
                        } else {
                            "it must come after the skeleton"
                        }
                    ),
                ));
            }
            row.section = actual;
        }

        // One re-run straight after each fill-in, and none elsewhere.
        let is_filled = |cell: &Cell| {
            cell.kind() == CellKind::Code
                && Code::read(cell.source())
                    .is_some_and(|code| self.components.iter().any(|row| definition(&code, &row.name).is_some()))
        };
        let mut index = notebook.index_of(verification.key()).map_or(0, |index| index + 1);
        while index < notebook.cells.len() {
            if is_own(&notebook.cells[index], Role::Rerun)
                && scaffolds::is_untouched(&notebook.cells[index])
                && !is_filled(&notebook.cells[index - 1])
            {
                notebook.cells.remove(index);
                continue;
            }
            if is_filled(&notebook.cells[index])
                && !notebook.cells.get(index + 1).is_some_and(|next| is_own(next, Role::Rerun))
            {
                insert_part(
                    notebook,
                    index + 1,
                    (id, Role::Rerun),
                    CellKind::Code,
                    &format!("# The same system, now with this component in place.\n{rerun}"),
                );
            }
            index += 1;
        }
    }
}
