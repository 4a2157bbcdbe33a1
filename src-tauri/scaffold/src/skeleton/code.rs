//! The cell of stubs and the verification cell. Of code that the author has edited, only what the spec changes is changed.

use arcwright_lesson::Lesson;
use arcwright_lesson::needs::{Origin, Point, Timeline};
use arcwright_lesson::python::{Act, Code, StatementKind};
use arcwright_lesson::scaffolds::{self, Role};
use arcwright_lesson::text::fill;
use arcwright_notebook::{CellKind, Notebook};

use super::edit::{renamed, retext, with_definition};
use super::{Component, SkeletonSpec};
use crate::{insert_part, slug};

impl SkeletonSpec {
    fn python_name(&self, prefix: &str) -> String {
        format!("{prefix}_{}", slug(&self.name).replace(|c: char| !c.is_alphabetic() && !c.is_ascii_digit(), "_"))
    }

    /// The function that chains the components, unless one of them runs the others.
    fn chain(&self, name: &str) -> Option<String> {
        let place = |row: &&Component| self.flow.iter().position(|name| *name == row.name).unwrap_or(usize::MAX);
        let mut stages: Vec<&Component> = self.components.iter().collect();
        stages.sort_by_key(place);
        let call = |row: &&Component| match row
            .class
            .as_ref()
            .map(|class| (class.method.as_str(), class.bases.contains("Module")))
        {
            None => format!("\n    x = {}(x)", row.name),
            Some(("" | "__call__", _) | ("forward", true)) => format!("\n    x = {}()(x)", row.name),
            Some((method, _)) => format!("\n    x = {}().{method}(x)", row.name),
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
        let own = Timeline::of_code(&code);
        let above = Timeline::of_cells(lesson, 0..at);
        let below = Timeline::of_cells(lesson, at..lesson.cells().len());
        let mut lines = Vec::new();
        for name in code.statements.iter().flat_map(|statement| &statement.names) {
            if name.act == Act::Bind || own.binds(&name.text) || above.binds(&name.text) {
                continue;
            }
            if let Some(line) = import_of(&below, &name.text)
                && !lines.contains(&line)
            {
                lines.push(line);
            }
        }
        lines
    }

    pub(super) fn write_code(&self, lesson: &Lesson, old: &Self, id: &str, table: usize, notebook: &mut Notebook) {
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
        let verification = own(notebook, Role::Verification).unwrap_or_else(|| {
            // The reader needs the shapes that it prints, and not how it finds them.
            let at = insert_part(notebook, stubs + 1, (id, Role::Verification), CellKind::Code, "");
            notebook.cells[at] = notebook.cells[at].with_folded(true);
            at
        });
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
}

/// The first statement of the timeline that imports the name, or else the customary one.
fn import_of(timeline: &Timeline, name: &str) -> Option<String> {
    for binder in timeline.binders(name, Point::end_of(0)) {
        if let Origin::Statement(code, statement) = timeline.steps()[binder].origin
            && statement.kind == StatementKind::Import
        {
            return Some(code.text[statement.range.clone()].into());
        }
    }
    match name {
        "np" => Some("import numpy as np".into()),
        "torch" => Some("import torch".into()),
        "nn" => Some("from torch import nn".into()),
        _ => None,
    }
}
