//! The Exports table and the import line, as a cell of the lesson.

use arcwright_lesson::python::Code;
use arcwright_lesson::roles::Meaning;
use arcwright_lesson::scaffolds::{self, Role, notes, skeleton::definition};
use arcwright_lesson::text::{Captures, count, escape_markdown, fill};
use arcwright_lesson::{Lesson, Warning, WarningCode, links, marks, regex};
use arcwright_notebook::{CellKind, Notebook};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Applied, Candidate, Placement, Spec, code_span, insert_part, table_cell};

/// Fewer symbols than this are not worth a table, unless the author asks for one.
const WORTH_A_TABLE: usize = 3;
/// In lines. A shorter definition with no docstring is an example.
const SHORTEST_WORTH_KEEPING: usize = 4;

/// The toolkit of the lesson's arc.
#[derive(Clone, Debug, Default)]
pub struct Toolkit {
    pub arc: u32,
    /// From the lesson's folder.
    pub path: String,
    /// Those that come from this lesson.
    pub exports: Vec<Export>,
    pub exists: bool,
    pub is_current: bool,
    /// `None` until a fresh Python has tried.
    pub imports: Option<Result<(), String>>,
    /// `None` if there is no later module.
    pub is_used_later: Option<bool>,
}

#[derive(Clone, Debug)]
pub struct Export {
    pub name: String,
    pub module: String,
    pub summary: String,
}

impl Toolkit {
    pub(crate) fn module_name(&self) -> String {
        format!("arc_{}_toolkit", self.arc)
    }

    pub(crate) fn link(&self) -> String {
        format!("[`{}.py`]({})", self.module_name(), links::percent_encode(&self.path))
    }

    pub(crate) fn table(&self) -> String {
        let row = |export: &Export| {
            let is_signature =
                export.summary.trim_start_matches("class ").starts_with(&export.name) && !export.summary.ends_with('.');
            let summary =
                if is_signature { table_cell(&code_span(&export.summary)) } else { with_code_spans(&export.summary) };
            format!(
                "\n| `{}` | {} | {summary} |",
                export.name,
                escape_markdown(export.module.trim_end_matches(".ipynb"))
            )
        };
        format!(
            "| Symbol | Source Module | What It Does |\n|---|---|---|{}",
            self.exports.iter().map(row).collect::<String>()
        )
    }

    pub(crate) fn import_line(&self) -> String {
        format!(
            "from {} import {}",
            self.module_name(),
            self.exports.iter().map(|it| it.name.as_str()).collect::<Vec<_>>().join(", ")
        )
    }

    fn cell_text(&self) -> String {
        fill(
            include_str!("../templates/exports.md"),
            &[("link", &self.link()), ("table", &self.table()), ("import_line", &self.import_line())],
        )
    }

    /// The exports that a table in the lesson does not list.
    pub(crate) fn unlisted(&self, table: &str) -> Vec<&str> {
        let words: FxHashSet<&str> = table.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
        self.exports.iter().map(|it| it.name.as_str()).filter(|name| !words.contains(name)).collect()
    }
}

/// A docstring's line as text, in which what it puts between backticks is still code.
fn with_code_spans(summary: &str) -> String {
    let shown = |found: &Captures| {
        found.get(1).map_or_else(|| escape_markdown(&found[0]), |code| table_cell(&code_span(code.as_str())))
    };
    regex!(r"`+([^`]+)`+|[^`]+|`").replace_all(summary, shown).into_owned()
}

/// How many exports a later lesson would miss: not a toy, a helper that is folded away, or one that only shows something.
fn substantial(lesson: &Lesson, toolkit: &Toolkit) -> usize {
    let mut last_in: FxHashMap<&str, (usize, &Code)> = FxHashMap::default();
    for (cell, code) in lesson.all_code() {
        last_in.extend(code.definitions().map(|it| (it.name.as_str(), (cell, code))));
    }
    let is_substantial = |export: &&Export| {
        let Some(&(cell, code)) = last_in.get(export.name.as_str()) else { return false };
        definition(code, &export.name).is_some_and(|statement| {
            let text = &code.text[statement.range.clone()];
            let is_documented = statement.definition.as_ref().is_some_and(|it| it.summary.is_some());
            (toolkit.exists || is_documented || text.lines().count() >= SHORTEST_WORTH_KEEPING)
                && !lesson.role(cell).is_helper()
                && (text.starts_with("class") || regex!(r"\b(?:return|yield) \S").is_match(text))
                && !regex!(r"^(?:plot|show|print|display|draw|visuali|test_)").is_match(&export.name)
        })
    };
    toolkit.exports.iter().filter(is_substantial).count()
}

/// The toolkit of an assignment would hand out its answers.
fn is_graded(lesson: &Lesson) -> bool {
    let is_a_graders_test = |cell: usize| {
        let role = lesson.role(cell);
        let is_generated = scaffolds::role(&lesson.cells()[cell]).is_some();
        (role.is_marked(Meaning::Test) && !is_generated) || role.block() == Some(Meaning::Test)
    };
    (0..lesson.cells().len()).any(is_a_graders_test)
}

pub(crate) fn candidate(lesson: &Lesson, toolkit: &Toolkit) -> Option<Candidate> {
    let (cell, title, evidence) = match notes::exports(lesson) {
        Some(cell) if refresh_exports(lesson, toolkit).is_some() => {
            (cell + 1, "Bring the Exports table up to date", "the toolkit has changed since it was written".into())
        }
        None if substantial(lesson, toolkit) >= WORTH_A_TABLE && !is_graded(lesson) => (
            usual_place(lesson).max(1),
            "List what the lesson adds to the toolkit",
            format!("it defines {} that later lessons could import", count(toolkit.exports.len(), "symbol")),
        ),
        _ => return None,
    };
    Some(Candidate {
        id: "artifact".into(),
        cell,
        title: title.into(),
        evidence,
        spec: Spec::Artifact(Placement::default()),
    })
}

/// Before the closing sections, if all the code that it lists is above them.
fn usual_place(lesson: &Lesson) -> usize {
    let last_definition = lesson
        .all_code()
        .filter(|(_, code)| code.definitions().next().is_some())
        .map(|(cell, _)| cell)
        .last()
        .unwrap_or(0);
    let closing = (0..lesson.sections().len()).find(|&it| {
        let start = lesson.sections()[it].start;
        start.cell > last_definition
            && start.offset == 0
            && marks::is_closing(lesson.heading_of(it))
            && !lesson.role(start.cell - 1).is_optional()
    });
    let end = lesson.cells().iter().rposition(|cell| !cell.source().trim().is_empty()).map_or(0, |last| last + 1);
    closing.map_or(end, |it| lesson.sections()[it].start.cell)
}

/// The notebook with its Exports cell rewritten, if that is out of step and the author has not edited it.
pub fn refresh_exports(lesson: &Lesson, toolkit: &Toolkit) -> Option<Notebook> {
    let index = notes::exports(lesson)
        .filter(|&it| scaffolds::is_untouched(&lesson.cells()[it]) && !toolkit.exports.is_empty())?;
    let mut notebook = lesson.notebook().clone();
    notebook.cells[index] = scaffolds::written(&notebook.cells[index], &toolkit.cell_text());
    (notebook.cells[index].source() != lesson.cells()[index].source()).then_some(notebook)
}

pub(crate) fn apply(placement: &Placement, lesson: &Lesson, toolkit: &Toolkit) -> Result<Applied, String> {
    if toolkit.exports.is_empty() {
        return Err("this lesson adds nothing to the toolkit; the Toolkit pane says why".into());
    }
    let mut notebook = refresh_exports(lesson, toolkit).unwrap_or_else(|| lesson.notebook().clone());
    let mut remarks: Vec<Warning> = (!toolkit.is_current)
        .then(|| {
            Warning::new(
                WarningCode::StaleToolkit,
                format!("export the toolkit, so that {} is there and up to date", toolkit.path),
            )
        })
        .into_iter()
        .collect();
    let cell = match notes::exports(lesson) {
        Some(cell) => {
            remarks.extend((!scaffolds::is_untouched(&lesson.cells()[cell])).then(|| {
                Warning::new(
                    WarningCode::EditsKept,
                    format!("the table in cell {} is your own text, and was left alone", cell + 1),
                )
                .about_cell(cell)
            }));
            cell
        }
        None => insert_part(
            &mut notebook,
            placement.after.unwrap_or_else(|| usual_place(lesson)),
            ("exports", Role::Exports),
            CellKind::Markdown,
            &toolkit.cell_text(),
        ),
    };
    Ok(Applied { remarks, ..Applied::new(notebook, cell) })
}
