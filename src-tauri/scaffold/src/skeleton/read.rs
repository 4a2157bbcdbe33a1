//! From cells to a spec.

use arcwright_lesson::python::Code;
use arcwright_lesson::scaffolds::skeleton::{self, Row, Skeleton};
use arcwright_lesson::{Lesson, Place, regex, text};
use ruff_python_ast::{Expr, Stmt, StmtFunctionDef};
use ruff_text_size::Ranged;

use super::text::bare_shape;
use super::{Class, Component, SkeletonSpec, Stub};

pub(super) fn defined_name(source: &str) -> Option<String> {
    Some(Code::read(source)?.definitions().next()?.name.clone())
}

/// The title of the section in which a cell is filled in.
pub(super) fn section_of(lesson: &Lesson, cell: usize) -> String {
    lesson.section_at(Place::before(cell)).map(|section| lesson.heading_of(section).text.clone()).unwrap_or_default()
}

impl Component {
    /// The signature of a definition in `code`, and what its body amounts to as a stub.
    pub(super) fn of(code: &Code, name: &str) -> Option<Self> {
        let nth = code.statements.iter().position(|it| it.definition.as_ref().is_some_and(|it| it.name == name))?;
        let text = code.text.as_str();
        let parameters = |function: &StmtFunctionDef| {
            let inner =
                text::shorten(text[function.parameters.range()].strip_prefix('(')?.strip_suffix(')')?, usize::MAX);
            let without_comments = !text[function.parameters.range()].contains('#');
            let plain = || function.parameters.iter().map(|it| &text[it.range()]).collect::<Vec<_>>().join(", ");
            Some(
                regex!(r"^self\b,? ?")
                    .replace(&if without_comments { inner } else { plain() }, "")
                    .trim_end_matches(',')
                    .to_owned(),
            )
        };
        let mut component = code.with_syntax(|body| {
            let (function, class) = match &body[nth] {
                Stmt::ClassDef(class) => {
                    let methods = || class.body.iter().filter_map(Stmt::as_function_def_stmt);
                    let named = |name: &str| methods().find(|it| it.name.as_str() == name);
                    let main =
                        named("forward").or(named("__call__")).or(methods().find(|it| !it.name.starts_with('_')))?;
                    let bases = class.bases().iter().map(|it| &text[it.range()]).collect::<Vec<_>>().join(", ");
                    (
                        main,
                        Some(Class {
                            bases,
                            init: named("__init__").and_then(parameters).unwrap_or_default(),
                            method: main.name.to_string(),
                        }),
                    )
                }
                other => (other.as_function_def_stmt()?, None),
            };
            let (stub, value) = match function.body.last().and_then(|last| last.as_return_stmt()?.value.as_deref()) {
                Some(Expr::Name(_)) => (Stub::PassThrough, ""),
                Some(Expr::Call(call))
                    if text[call.func.range()].ends_with(".zeros") && call.arguments.args.len() == 1 =>
                {
                    (Stub::Zeros, bare_shape(&text[call.arguments.args[0].range()]))
                }
                Some(value) => (Stub::Constant, &text[value.range()]),
                None => (Stub::Own, ""),
            };
            Some(Self {
                name: name.into(),
                stub,
                value: value.into(),
                parameters: parameters(function)?,
                class,
                ..Self::default()
            })
        })?;
        // It is a plain stub only if writing that stub would give this very text.
        let written = &text[code.statements[nth].range.clone()];
        if component.stub == Stub::Own || component.stub_code() != written {
            (component.stub, component.value) = (Stub::Own, written.into());
        }
        Some(component)
    }

    fn of_row(lesson: &Lesson, row: &Row) -> Self {
        let stub = row.stub.as_ref().and_then(|(cell, name)| {
            let own = Self::of(lesson.code(*cell)?, name)?;
            // A `Dummy…` is the author's own code, however plain.
            Some(if *name == row.name { own } else { Self { stub: Stub::Own, value: own.stub_code(), ..own } })
        });
        let summary = || skeleton::definition(lesson.code(row.real?)?, &row.name)?.definition.as_ref()?.summary.clone();
        Self {
            name: row.name.clone(),
            was: Some(row.name.clone()),
            real_behavior: Some(row.real_behavior.clone())
                .filter(|it| !it.is_empty())
                .or_else(summary)
                .unwrap_or_default(),
            section: row.real.map_or_else(|| row.section.clone(), |cell| section_of(lesson, cell)),
            reason: row.reason.clone(),
            ..stub.unwrap_or_default()
        }
    }
}

impl SkeletonSpec {
    pub fn read(lesson: &Lesson, skeleton: &Skeleton) -> Self {
        let checking = skeleton.verification.map_or("", |cell| lesson.cells()[cell].source());
        let check = regex!(r"(?s)\n    sample = (.*)\n    show_stages\(lambda value: (.*)\(value\), sample, \[")
            .captures(checking);
        let (sample, system) = check.map(|it| (it[1].replace("\n    ", "\n"), it[2].to_owned())).unwrap_or_default();
        let mut spec = Self {
            name: skeleton.name.clone(),
            after: skeleton.table.map_or(skeleton.cell(), |table| table + 1),
            existing: skeleton.table.is_some(),
            components: skeleton.rows.iter().map(|row| Component::of_row(lesson, row)).collect(),
            sample,
            system,
            flow: Vec::new(),
        };
        let stubs = skeleton.rows.iter().find_map(|row| lesson.code(row.stub.as_ref()?.0));
        if let Some(chain) = stubs
            .and_then(|code| skeleton::definition(code, &spec.system))
            .filter(|_| spec.system.starts_with("run_") && spec.components.iter().all(|row| row.name != spec.system))
        {
            let is_component = |name: &&str| spec.components.iter().any(|row| row.name == *name);
            spec.flow = chain
                .names
                .iter()
                .filter(|it| it.is_called)
                .map(|it| it.text.as_str())
                .filter(is_component)
                .map(String::from)
                .collect();
            spec.system.clear();
        }
        spec
    }
}

pub(super) fn find_section(lesson: &Lesson, title: &str) -> Option<usize> {
    let exact = (0..lesson.sections().len()).find(|&it| lesson.heading_of(it).text == title.trim());
    exact.or_else(|| lesson.section_by_id(lesson.targets().matching(lesson, title).first()?.id))
}
