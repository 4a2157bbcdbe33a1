//! The text of a stub, a fill-in and the table.

use arcwright_lesson::text::{self, TextEdit, escape_markdown, fill};
use arcwright_lesson::{Lesson, marks, regex, scaffolds};
use arcwright_notebook::Cell;

use super::edit::retext;
use super::{Component, SkeletonSpec, Stub};
use crate::{code_span, table_cell};

/// `2, len(x)` for `(2, len(x))`.
pub(super) fn bare_shape(shape: &str) -> &str {
    let is_balanced = |inner: &&str| {
        let step = |depth: usize, c| if c == ')' { depth.checked_sub(1) } else { Some(depth + usize::from(c == '(')) };
        inner.chars().try_fold(0, step).is_some()
    };
    let inner = shape.trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    inner.filter(is_balanced).unwrap_or(shape).trim().trim_end_matches(',')
}

impl Component {
    pub(super) fn stub_code(&self) -> String {
        let parameters = if self.parameters.trim().is_empty() { "x" } else { self.parameters.trim() };
        let is_torch = self.class.as_ref().is_some_and(|class| class.bases.contains("Module"));
        let result = match self.stub {
            Stub::Own => return self.value.trim().into(),
            Stub::PassThrough => regex!(r"^\w+").find(parameters).map_or("None", |first| first.as_str()).into(),
            Stub::Constant => self.value.trim().into(),
            Stub::Zeros => {
                let shape = bare_shape(&self.value);
                let shape = if shape.contains(',') { format!("({shape})") } else { shape.into() };
                format!("{}.zeros({shape})", if is_torch { "torch" } else { "np" })
            }
        };
        let Some(class) = &self.class else { return format!("def {}({parameters}):\n    return {result}", self.name) };
        let with_self =
            |parameters: &str| if parameters.is_empty() { "self".into() } else { format!("self, {parameters}") };
        let bases = if class.bases.is_empty() { String::new() } else { format!("({})", class.bases) };
        let method = if class.method.is_empty() { "__call__" } else { &class.method };
        let init = format!("    def __init__({}):\n        super().__init__()", with_self(&class.init));
        format!(
            "class {}{bases}:\n{init}\n\n    def {method}({}):\n        return {result}",
            self.name,
            with_self(parameters)
        )
    }

    fn stub_behavior(&self) -> String {
        match self.stub {
            Stub::PassThrough => "pass-through".into(),
            Stub::Constant => format!("gives {}", code_span(self.value.trim())),
            Stub::Zeros => format!("zeros of shape ({})", escape_markdown(bare_shape(&self.value))),
            Stub::Own
                if regex!(r"def \w+\((?:self, )?(\w+)[^\n]*\n(?:\s*#.*\n)*\s*return \w+\s*$").is_match(&self.value) =>
            {
                "pass-through".into()
            }
            Stub::Own => "its own code".into(),
        }
    }

    pub(super) fn fill_in(&self) -> String {
        match self.real.trim() {
            "" => format!(
                "# {}: replace this stub. The real one: {}\n{}",
                marks::TO_DO,
                text::shorten(&self.real_behavior, 200),
                self.stub_code()
            ),
            real => real.into(),
        }
    }
}

/// The table, and the list of the fill-in order.
pub(crate) fn table(spec: &SkeletonSpec) -> (String, String) {
    let row = |it: &Component| {
        format!(
            "\n| `{}` | {} | {} | {} |",
            it.name,
            table_cell(&it.stub_behavior()),
            table_cell(&it.real_behavior),
            escape_markdown(&it.section)
        )
    };
    let item = |(number, it): (usize, &Component)| {
        format!("{number}. `{}`: {}", it.name, it.reason.replace('\n', " ")).trim_end_matches([':', ' ']).to_owned()
    };
    let rows: String = spec.components.iter().map(row).collect();
    (
        format!("| Component | Stub Behavior | Real Behavior | Section |\n|---|---|---|---|{rows}"),
        (1..).zip(&spec.components).map(item).collect::<Vec<_>>().join("\n"),
    )
}

impl SkeletonSpec {
    /// The name as the table's cell shows it.
    pub(super) fn title(&self) -> String {
        self.name.replace(['*', '\n', '\r'], " ").trim().into()
    }

    /// The table's cell, with whatever the author wrote around the table and the list. `old` is its index in `lesson`.
    pub(super) fn with_table(&self, lesson: &Lesson, old: Option<usize>, cell: &Cell) -> Cell {
        let (table, order) = table(self);
        let name = self.title();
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
