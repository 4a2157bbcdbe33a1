//! From a spec to cells. Of code that the author has edited, only what the spec asks to change is changed.

use arcwright_lesson::python::{Act, Code};
use arcwright_lesson::scaffolds::skeleton::{Skeleton, definition};
use arcwright_lesson::scaffolds::{self, Role};
use arcwright_lesson::text::{self, TextEdit, fill};
use arcwright_lesson::{Lesson, marks, regex};
use arcwright_notebook::{Cell, CellKind, Notebook};

use super::read::{defined_name, section_of};
use super::text::table;
use super::{Component, SkeletonSpec, Stub};
use crate::{Applied, insert_part, slug};

/// Changes a cell's text, and keeps track of whether it is the author's.
pub(super) fn retext(cell: &Cell, text: &str) -> Cell {
    if scaffolds::is_untouched(cell) { scaffolds::written(cell, text) } else { cell.with_source(text) }
}

/// A global name in code, with its mentions in a list of stages.
pub(super) fn renamed(source: &str, old: &str, new: &str) -> String {
    let Some(code) = Code::read(source).filter(|code| code.text == source) else { return source.into() };
    let names = code.statements.iter().flat_map(|it| &it.names).filter(|name| name.text == old);
    let text = text::apply(source, names.map(|name| TextEdit::new(name.range.clone(), new)).collect());
    if text.contains("show_stages(") { text.replace(&format!("\"{old}\""), &format!("\"{new}\"")) } else { text }
}

/// Replaces, adds or with `None` removes a definition.
fn with_definition(source: &str, name: &str, text: Option<&str>) -> String {
    let code = Code::read(source).filter(|code| code.text == source);
    match (code.as_ref().and_then(|code| definition(code, name)), text) {
        (Some(old), Some(text)) => text::apply(source, vec![TextEdit::new(old.range.clone(), text)]),
        (Some(old), None) => {
            format!("{}{}", &source[..old.range.start], source[old.range.end..].trim_start_matches('\n'))
                .trim_end()
                .into()
        }
        (None, Some(text)) => format!("{}\n\n\n{text}", source.trim_end()),
        (None, None) => source.into(),
    }
}

impl SkeletonSpec {
    pub(crate) fn apply(&self, lesson: &Lesson) -> Result<Applied, String> {
        let is_it = |it: &&Skeleton| {
            if self.existing {
                it.table.map(|table| table + 1) == Some(self.after)
            } else {
                it.table.is_some() && it.name == self.name.trim()
            }
        };
        let existing = lesson.scaffolds().skeletons.iter().find(is_it);
        let mut spec = self.checked(lesson, existing.is_some_and(|it| it.id(lesson).is_some()))?;
        let (mut notebook, mut remarks) = (lesson.notebook().clone(), Vec::new());
        let new_id = format!("skeleton-{}", slug(&self.name));
        let id = existing.and_then(|it| it.id(lesson)).unwrap_or(&new_id);
        let table = match existing.and_then(|it| it.table) {
            Some(table) => table,
            None => insert_part(&mut notebook, self.after, (id, Role::Table), CellKind::Markdown, ""),
        };
        let has_own_code = self.has_stand_ins()
            || existing.is_some_and(|it| {
                it.rows.iter().any(|row| row.stub.is_some()) && scaffolds::find(lesson, id, Role::Stubs).is_none()
            });
        if has_own_code {
            remarks.extend(
                existing.map(|_| "the code of this skeleton is your own, so only the table was changed".to_owned()),
            );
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
            format!("`{}` is listed before `{}`, but its section comes later", late.name, early.name)
        }));
        Ok(Applied { remarks, ..Applied::new(notebook, table) })
    }

    /// The spec with its names trimmed and its own code renamed, if all of it makes sense.
    fn checked(&self, lesson: &Lesson, is_generated: bool) -> Result<Self, String> {
        let mut spec = self.clone();
        let parses = |what: &str, source: &str| match Code::read(source).and_then(|code| code.error) {
            Some(error) => Err(format!("{what} does not parse: {}", error.message)),
            None => Ok(()),
        };
        if is_generated && self.sample.trim().is_empty() {
            return Err("it needs a sample input".into());
        }
        parses(
            "the sample input",
            &format!("x = {}", if self.sample.trim().is_empty() { "0" } else { self.sample.trim() }),
        )?;
        let renames: Vec<(&str, &str)> = self
            .components
            .iter()
            .filter_map(|it| Some((it.was.as_deref()?, it.name.trim())).filter(|(old, new)| old != new))
            .collect();
        if let Some((old, new)) = renames.iter().find(|(_, new)| {
            lesson.all_code().any(|(_, code)| code.statements.iter().any(|it| it.binds().any(|it| it == *new)))
        }) {
            return Err(format!("`{old}` cannot be renamed to `{new}`, which the lesson already has"));
        }
        for (old, new) in renames {
            spec.system = renamed(&spec.system, old, new);
            spec.flow.iter_mut().filter(|it| *it == old).for_each(|it| *it = new.into());
            spec.components
                .iter_mut()
                .filter(|it| it.stub == Stub::Own)
                .for_each(|it| it.value = renamed(&it.value, old, new));
        }
        for (nth, row) in spec.components.iter_mut().enumerate() {
            row.name = row.name.trim().into();
            if !regex!(r"^[^\W\d]\w*$").is_match(&row.name)
                || self.components[..nth].iter().any(|other| other.name.trim() == row.name)
            {
                return Err(format!("“{}” is not a Python name, or is there twice", row.name));
            }
            parses(&format!("the stub of `{}`", row.name), &row.stub_code())?;
            parses(&format!("the real code of `{}`", row.name), &row.real)?;
            for code in [row.stub_code(), row.fill_in()].iter().filter(|_| !self.has_stand_ins()) {
                definition(&Code::read(code).ok_or("this is not Python")?, &row.name)
                    .ok_or(format!("the code in the row of `{0}` must define `{0}`", row.name))?;
            }
            if !row.section.is_empty() && !self.existing && find_section(lesson, &row.section).is_none() {
                return Err(format!("the lesson has no section “{}”", row.section));
            }
        }
        Ok(spec)
    }

    fn python_name(&self, prefix: &str) -> String {
        format!("{prefix}_{}", slug(&self.name).replace('-', "_"))
    }

    /// The function that chains the components, unless one of them runs the others.
    fn chain(&self, name: &str) -> Option<String> {
        let place = |row: &&Component| self.flow.iter().position(|name| *name == row.name).unwrap_or(usize::MAX);
        let mut stages: Vec<&Component> = self.components.iter().collect();
        stages.sort_by_key(place);
        let call = |row: &&Component| match row.class.as_ref().map(|class| class.method.as_str()) {
            None => format!("\n    x = {}(x)", row.name),
            Some("" | "forward" | "__call__") => format!("\n    x = {}()(x)", row.name),
            Some(method) => format!("\n    x = {}().{method}(x)", row.name),
        };
        self.system
            .trim()
            .is_empty()
            .then(|| format!("def {name}(x):{}\n    return x", stages.iter().map(call).collect::<String>()))
    }

    fn check(&self, name: &str, chain: &str) -> String {
        let names: Vec<String> = self.components.iter().map(|row| format!("\"{}\"", row.name)).collect();
        let system = if self.system.trim().is_empty() { chain } else { self.system.trim() };
        fill(
            include_str!("../../templates/check.txt"),
            &[
                ("check", name),
                ("sample", &self.sample.trim().replace('\n', "\n    ")),
                ("system", system),
                ("names", &names.join(", ")),
            ],
        )
    }

    /// The imports that `code` needs and that no cell before `at` makes.
    fn imports(lesson: &Lesson, at: usize, code: &str) -> Vec<String> {
        let Some(code) = Code::read(code) else { return Vec::new() };
        let statements = |cells: std::ops::Range<usize>| {
            cells.filter_map(|cell| lesson.code(cell)).flat_map(|code| code.statements.iter().map(move |it| (code, it)))
        };
        let mut lines: Vec<String> = Vec::new();
        for name in
            code.statements.iter().flat_map(|it| &it.names).filter(|it| it.act != Act::Bind).map(|it| it.text.as_str())
        {
            let is_there = statements(0..at).any(|(_, it)| it.binds().any(|own| own == name))
                || code.statements.iter().any(|it| it.binds().any(|own| own == name));
            let later = statements(at..lesson.cells().len()).find(|(_, it)| {
                it.kind == arcwright_lesson::python::StatementKind::Import && it.binds().any(|own| own == name)
            });
            let usual = [("np", "import numpy as np"), ("torch", "import torch"), ("nn", "from torch import nn")]
                .into_iter()
                .find(|(own, _)| *own == name);
            let line = later.map(|(code, it)| &code.text[it.range.clone()]).or(usual.map(|(_, line)| line));
            lines.extend(line.filter(|line| !is_there && !lines.iter().any(|own| own == line)).map(String::from));
        }
        lines
    }

    fn write_code(&self, lesson: &Lesson, old: &Self, id: &str, table: usize, notebook: &mut Notebook) {
        for (was, name) in
            self.components.iter().filter_map(|it| Some((it.was.as_ref()?, &it.name))).filter(|(was, name)| was != name)
        {
            let code_cells = notebook.cells[table..].iter_mut().filter(|cell| cell.kind() == CellKind::Code);
            code_cells.for_each(|cell| *cell = retext(cell, &renamed(cell.source(), was, name)));
        }
        let own = |notebook: &Notebook, role| {
            notebook
                .cells
                .iter()
                .position(|it| scaffolds::note(it, "scaffold") == Some(id) && scaffolds::role(it) == Some(role))
        };
        let stubs = own(notebook, Role::Stubs)
            .unwrap_or_else(|| insert_part(notebook, table + 1, (id, Role::Stubs), CellKind::Code, ""));
        let verification = own(notebook, Role::Verification)
            .unwrap_or_else(|| insert_part(notebook, stubs + 1, (id, Role::Verification), CellKind::Code, ""));
        // The functions keep their names when the system is renamed, since re-runs call them.
        let named = |cell: usize, prefix: &str| {
            let code = Code::read(notebook.cells[cell].source());
            let found = code
                .iter()
                .flat_map(Code::definitions)
                .map(|it| it.name.clone())
                .filter(|it| {
                    it.starts_with(&format!("{prefix}_")) && !self.components.iter().any(|row| row.name == *it)
                })
                .last();
            found.unwrap_or_else(|| self.python_name(prefix))
        };
        let (chain, check) = (named(stubs, "run"), named(verification, "check"));

        let mut code = notebook.cells[stubs].source().to_owned();
        if scaffolds::is_untouched(&notebook.cells[stubs]) {
            code = self
                .components
                .iter()
                .map(Component::stub_code)
                .chain(self.chain(&chain))
                .collect::<Vec<_>>()
                .join("\n\n\n");
        } else {
            let before = |row: &Component| {
                old.components.iter().find(|it| Some(&it.name) == row.was.as_ref().or(Some(&row.name)))
            };
            for gone in old.components.iter().filter(|it| !self.components.iter().any(|row| before(row) == Some(it))) {
                code = with_definition(&code, &gone.name, None);
            }
            for row in self.components.iter().filter(|row| {
                before(row)
                    .is_none_or(|it| (it.stub, &it.value, &it.parameters) != (row.stub, &row.value, &row.parameters))
            }) {
                code = with_definition(&code, &row.name, Some(&row.stub_code()));
            }
            let old_name = |name: &'_ String| {
                self.components.iter().find(|it| it.name == *name).and_then(|it| it.was.clone()).unwrap_or(name.clone())
            };
            if self.components.len() != old.components.len()
                || !self.flow.iter().map(old_name).eq(old.flow.iter().cloned())
            {
                code = with_definition(&code, &chain, self.chain(&chain).as_deref());
            }
        }
        let imports =
            Self::imports(lesson, table.min(lesson.cells().len()), &format!("{code}\n{}", self.check(&check, &chain)));
        let code = if imports.is_empty() { code } else { format!("{}\n\n\n{code}", imports.join("\n")) };
        notebook.cells[stubs] = retext(&notebook.cells[stubs], &code);

        let cell = &notebook.cells[verification];
        let text = match scaffolds::is_untouched(cell) {
            true => format!(
                "{}\n\n{}\n\n\n{check}()",
                include_str!("../../templates/stages.py"),
                self.check(&check, &chain)
            ),
            false if self.check(&check, &chain) == old.check(&check, &chain) => cell.source().into(),
            false => with_definition(cell.source(), &check, Some(&self.check(&check, &chain))),
        };
        notebook.cells[verification] = scaffolds::with_note(&retext(cell, &text), "check", check);
    }

    /// Gives each component a fill-in in its section, unless the lesson defines it already, and a re-run after that.
    fn place_fill_ins(
        &mut self,
        lesson: &Lesson,
        old: &Self,
        id: &str,
        notebook: &mut Notebook,
        remarks: &mut Vec<String>,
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
            Some(format!("`{}` is no longer in the table; your code for it was kept", defined_name(cell.source())?))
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
                remarks.push(format!(
                    "`{}` is filled in under “{actual}”, since {}",
                    row.name,
                    if defined.is_some() {
                        "your own cell defines it there"
                    } else {
                        "it must come after the skeleton"
                    }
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

    /// The table's cell, with whatever the author wrote around the table and the list. `old` is its index in `lesson`.
    pub(super) fn with_table(&self, lesson: &Lesson, old: Option<usize>, cell: &Cell) -> Cell {
        let (table, order) = table(self);
        let name = self.name.trim().replace(['*', '\n'], " ");
        let Some(prose) = old.and_then(|old| lesson.prose(old)) else {
            return scaffolds::written(
                cell,
                &fill(
                    include_str!("../../templates/components.md"),
                    &[("name", &name), ("table", &table), ("order", &order)],
                ),
            );
        };
        let source = cell.source();
        let trimmed =
            |range: &std::ops::Range<usize>| range.start..range.start + source[range.clone()].trim_end().len();
        let list = source
            .find("Fill-in order")
            .and_then(|at| prose.lists.iter().find(|it| !it.is_table && it.range.start > at));
        let edits = [
            regex!(r"Skeleton(?:-First)?\s*[:—–]\s*([^*\n]+)")
                .captures(source)
                .and_then(|it| it.get(1))
                .map(|old| TextEdit::new(old.range(), name)),
            prose.lists.iter().find(|it| it.is_table).map(|it| TextEdit::new(trimmed(&it.range), table)),
            Some(list.map_or_else(
                || TextEdit::new(source.len()..source.len(), format!("\n\n**Fill-in order:**\n\n{order}")),
                |it| TextEdit::new(trimmed(&it.range), &order),
            )),
        ];
        retext(cell, &text::apply(source, edits.into_iter().flatten().collect()))
    }
}

fn find_section(lesson: &Lesson, title: &str) -> Option<usize> {
    let exact = (0..lesson.sections().len()).find(|&it| lesson.heading_of(it).text == title.trim());
    exact.or_else(|| lesson.section_by_id(lesson.targets().matching(lesson, title).first()?.id))
}
