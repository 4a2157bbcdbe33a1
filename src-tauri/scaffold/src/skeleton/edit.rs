//! Small changes to code that may be the author's.

use arcwright_lesson::python::Code;
use arcwright_lesson::scaffolds::{self, skeleton::definition};
use arcwright_lesson::text::{self, TextEdit};
use arcwright_notebook::Cell;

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
pub(super) fn with_definition(source: &str, name: &str, text: Option<&str>) -> String {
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
