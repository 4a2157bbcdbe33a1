//! Skeletons: a whole system of stubs that runs, and is then filled in one component at a time.

use rustc_hash::FxHashSet;

use super::{Fault, FaultKind, Role, note, role};
use crate::exercise::{STAND_IN_PREFIXES, Stub, is_stand_in_name, stub};
use crate::python::{Code, Statement};
use crate::{Lesson, regex, text};

#[derive(Debug)]
pub struct Skeleton {
    pub name: String,
    /// The cell with the component table. A skeleton of `Dummy…` classes may have none.
    pub table: Option<usize>,
    /// In the order of filling in.
    pub rows: Vec<Row>,
    /// The first cell that runs it.
    pub verification: Option<usize>,
}

#[derive(Debug, Default)]
pub struct Row {
    pub name: String,
    /// The other columns of the table, and the reason in the list under it, as Markdown.
    pub stub_behavior: String,
    pub real_behavior: String,
    pub section: String,
    pub reason: String,
    /// The cell of its stub, and the name that it has there.
    pub stub: Option<(usize, String)>,
    /// The cell that defines it for real.
    pub real: Option<usize>,
    pub rerun: Option<usize>,
}

/// `LayerNorm` for `DummyLayerNorm`.
pub fn real_name(stand_in: &str) -> &str {
    let bare = STAND_IN_PREFIXES.iter().find_map(|prefix| stand_in.strip_prefix(prefix));
    bare.or(stand_in.strip_suffix("Stub"))
        .or(stand_in.strip_suffix("_stub"))
        .filter(|it| !it.is_empty())
        .unwrap_or(stand_in)
}

pub fn definition<'a>(code: &'a Code, name: &str) -> Option<&'a Statement> {
    code.statements.iter().find(|it| it.definition.as_ref().is_some_and(|it| it.name == name))
}

pub(super) fn all(lesson: &Lesson) -> Vec<Skeleton> {
    let tables = lesson.all_prose().filter(|(_, prose)| prose.lists.iter().any(|list| list.is_table));
    let mut skeletons: Vec<Skeleton> = tables.filter_map(|(cell, _)| from_table(lesson, cell)).collect();

    let stand_ins = lesson.all_code().flat_map(|(cell, code)| {
        let is_named_so = |it: &&Statement| it.definition.as_ref().is_some_and(|it| is_stand_in_name(&it.name));
        let own = code.statements.iter().filter(is_named_so).filter(|it| stub(code, it) == Some(Stub::StandIn));
        own.filter_map(move |it| Some((cell, it.definition.as_ref()?.name.clone())))
    });
    let is_listed =
        |(_, name): &(usize, String)| skeletons.iter().flat_map(|it| &it.rows).any(|row| row.name == real_name(name));
    let stand_ins: Vec<_> = stand_ins.filter(|it| !is_listed(it)).collect();
    if let [(first, name), _, ..] = stand_ins.as_slice() {
        let rows = stand_ins.iter().map(|(_, name)| Row { name: real_name(name).into(), ..Row::default() }).collect();
        let mut skeleton = Skeleton { name: real_name(name).into(), table: None, rows, verification: None };
        skeleton.locate(lesson, *first);
        skeleton.rows.sort_by_key(|row| row.real.unwrap_or(usize::MAX));
        skeletons.extend(skeleton.rows.iter().any(|row| row.real.is_some()).then_some(skeleton));
    }
    skeletons
}

fn from_table(lesson: &Lesson, cell: usize) -> Option<Skeleton> {
    let (source, prose) = (lesson.cells()[cell].source(), lesson.prose(cell)?);
    let is_component_table = |header: &str| regex!(r"(?i)component.*\|.*stub.*\|.*real").is_match(header);
    let table = prose
        .lists
        .iter()
        .find(|list| list.is_table && is_component_table(&source[text::line_at(source, list.range.start)]))?;
    let plain = |text: &str| text.trim().trim_matches(['`', '*']).trim_end_matches("()").to_owned();
    let mut rows: Vec<Row> = table
        .rows
        .iter()
        .map(|row| {
            let mut columns = columns(&source[row.range.clone()]).into_iter();
            let mut next = || columns.next().unwrap_or_default();
            Row {
                name: real_name(&plain(&next())).into(),
                stub_behavior: next(),
                real_behavior: next(),
                section: next(),
                ..Row::default()
            }
        })
        .collect();

    // The list under "Fill-in order" gives the order, and the reasons.
    let order = source
        .find("Fill-in order")
        .and_then(|at| prose.lists.iter().find(|list| !list.is_table && list.range.start > at));
    let mut placed = 0;
    for item in order.into_iter().flat_map(|list| &list.rows) {
        let Some(found) =
            regex!(r"(?s)^\s*\S+\s+[`*]*(\w+)(?:\(\))?[`*]*[\s:,—–-]*(.*)").captures(&source[item.range.clone()])
        else {
            continue;
        };
        if let Some(nth) = rows[placed..].iter().position(|row| row.name == real_name(&found[1])) {
            rows[placed..=placed + nth].rotate_right(1);
            rows[placed].reason = found[2].to_owned();
            placed += 1;
        }
    }
    let titled = regex!(r"Skeleton(?:-First)?\s*[:—–]\s*([^*\n]+)").captures(source).map(|it| it[1].trim().to_owned());
    let mut skeleton =
        Skeleton { name: titled.unwrap_or_else(|| "the system".into()), table: Some(cell), rows, verification: None };
    skeleton.locate(lesson, cell);
    Some(skeleton)
}

/// The cells of a table's row. An escaped pipe is part of the text.
fn columns(row: &str) -> Vec<String> {
    let row = row.trim().trim_start_matches('|');
    regex!(r"((?:\\.|[^|])*)(?:\||$)").captures_iter(row).map(|column| column[1].trim().replace("\\|", "|")).collect()
}

impl Skeleton {
    /// Finds the code, from the cell `from` on.
    fn locate(&mut self, lesson: &Lesson, from: usize) {
        let code_from = |from: usize| lesson.all_code().skip_while(move |(cell, _)| *cell < from);
        for row in &mut self.rows {
            let stub_in = |(cell, code): (usize, &Code)| {
                Some((cell, code.definitions().find(|it| real_name(&it.name) == row.name)?.name.clone()))
            };
            row.stub = code_from(from)
                .filter(|(cell, _)| role(&lesson.cells()[*cell]) != Some(Role::FillIn))
                .find_map(stub_in);
            let mut later = code_from(row.stub.as_ref().map_or(from, |(cell, _)| cell + 1));
            row.real = later.find(|(_, code)| definition(code, &row.name).is_some()).map(|(cell, _)| cell);
        }
        let stub_cells: FxHashSet<usize> = self.rows.iter().filter_map(|row| Some(row.stub.as_ref()?.0)).collect();
        let Some(&last_stub) = stub_cells.iter().max() else { return };
        let defined_in =
            |cell: usize| lesson.code(cell).into_iter().flat_map(Code::definitions).map(|it| it.name.as_str());
        let called_in = |code: &'_ Code| -> Vec<String> {
            let names = code.statements.iter().flat_map(|it| &it.names);
            names.filter(|name| name.is_called && !name.is_deferred).map(|name| name.text.to_string()).collect()
        };
        let first_real = self.rows.iter().filter_map(|row| row.real).min().unwrap_or(usize::MAX);
        let runs = code_from(last_stub).take_while(|(cell, _)| *cell < first_real).find_map(|(cell, code)| {
            let is_own =
                |name: &String| stub_cells.iter().chain([&cell]).any(|&cell| defined_in(cell).any(|own| own == name));
            Some((cell, called_in(code).into_iter().filter(is_own).collect::<Vec<_>>()))
                .filter(|(_, entries)| !entries.is_empty())
        });
        let Some((verification, entries)) = runs else { return };
        self.verification = Some(verification);
        let reals: Vec<usize> = self.rows.iter().filter_map(|row| row.real).collect();
        for row in &mut self.rows {
            let Some(real) = row.real else { continue };
            let next = reals.iter().copied().filter(|other| *other > real).min().unwrap_or(usize::MAX);
            let reruns = |code: &Code| {
                called_in(code).iter().any(|name| entries.iter().any(|entry| real_name(entry) == real_name(name)))
            };
            row.rerun = code_from(real)
                .take_while(|(cell, _)| *cell < next)
                .find(|(_, code)| reruns(code))
                .map(|(cell, _)| cell);
        }
    }

    /// Its first cell.
    pub fn cell(&self) -> usize {
        self.table.or(self.rows.iter().filter_map(|row| Some(row.stub.as_ref()?.0)).min()).unwrap_or(0)
    }

    /// The name under which its generated cells are known.
    pub fn id<'a>(&self, lesson: &'a Lesson) -> Option<&'a str> {
        note(&lesson.cells()[self.table?], "scaffold")
    }

    /// The first row that is filled in before the one above it, and that one.
    pub fn disorder(&self) -> Option<(&Row, &Row)> {
        let filled: Vec<&Row> = self.rows.iter().filter(|row| row.real.is_some()).collect();
        filled.windows(2).find(|pair| pair[1].real < pair[0].real).map(|pair| (pair[1], pair[0]))
    }

    pub(super) fn faults(&self, lesson: &Lesson) -> Vec<Fault> {
        let mut faults = Vec::new();
        let mut add = |kind, cell, message: String| {
            faults.push(Fault { kind, cell, message, is_deliberate: self.table.is_some() })
        };
        for row in &self.rows {
            match row
                .stub
                .as_ref()
                .and_then(|(cell, name)| Some((*cell, definition(lesson.code(*cell)?, name)?.definition.as_ref()?)))
            {
                Some((cell, stub)) if stub.body.is_empty || stub.body.gives_nothing => {
                    add(
                        FaultKind::BareStub,
                        cell,
                        format!("the stub `{}` gives nothing back, so nothing can flow through it", stub.name),
                    );
                }
                None if self.rows.iter().any(|row| row.stub.is_some()) => {
                    add(FaultKind::BareStub, self.cell(), format!("`{}` is in the table, but has no stub", row.name))
                }
                _ => {}
            }
            if let Some(real) = row.real.filter(|_| row.rerun.is_none() && self.verification.is_some()) {
                add(
                    FaultKind::MissingRerun,
                    real,
                    format!("the system is not run again after `{}` is filled in", row.name),
                );
            }
        }
        if self.verification.is_none() && self.rows.iter().any(|row| row.stub.is_some()) {
            add(FaultKind::MissingRerun, self.cell(), "the skeleton is not run before it is filled in".into());
        }
        if let Some((early, late)) = self.disorder() {
            add(
                FaultKind::FillInOrder,
                self.cell(),
                format!("`{}` is listed before `{}`, but the lesson fills it in after", late.name, early.name),
            );
        }
        faults
    }
}
