//! The text of a stub, a fill-in and the table.

use arcwright_lesson::text::{self, escape_markdown};
use arcwright_lesson::{marks, regex};

use super::{Component, SkeletonSpec, Stub};
use crate::{code_span, table_cell};

impl Component {
    pub(super) fn stub_code(&self) -> String {
        let parameters =
            if self.parameters.trim().is_empty() && self.class.is_none() { "x" } else { self.parameters.trim() };
        let is_torch = self.class.as_ref().is_some_and(|class| class.bases.contains("Module"));
        let result = match self.stub {
            Stub::Own => return self.value.trim().into(),
            Stub::PassThrough => regex!(r"^\w+").find(parameters).map_or("None", |first| first.as_str()).into(),
            Stub::Constant => self.value.trim().into(),
            Stub::Zeros => {
                let shape = self.value.trim().trim_matches(['(', ')']).trim_end_matches(',');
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
            Stub::Zeros => format!("zeros of shape ({})", self.value.trim().trim_matches(['(', ')'])),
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
