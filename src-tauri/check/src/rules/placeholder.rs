//! Text that was meant to be replaced is still there.
//!
//! In any notebook that is `TODO(author)`, which Arcwright writes wherever it needs your words. In a guide or a lesson it
//! is also "lorem ipsum", `TODO:`, `TBD`, `FIXME`, `[Your title]` and `{{NAME}}` in prose or metadata. A plain `# TODO` in
//! code is taken to be for the reader.

use arcwright_lesson::{marks, metadata};

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let stand_in = || {
        regex!(
            r"(?-u:\b(?:[Ll]orem ipsum\b|TODO:|TBD\b|FIXME\b))|\{\{[A-Z][^{}\n]*\}\}|\[(?:Your|Insert|Add|PLACEHOLDER|Placeholder)[^\]\n]*\](?:$|[^(\[])"
        )
    };
    let is_styled = context.profile != Profile::General;
    for (index, cell) in context.lesson.cells().iter().enumerate() {
        let (source, prose) = (cell.source(), context.lesson.prose(index));
        let is_said = |&at: &usize| prose.is_none_or(|prose| !prose.verbatim.iter().any(|it| it.contains(&at)));
        for at in source.match_indices(marks::TO_DO).map(|(at, _)| at).filter(is_said) {
            let task =
                source[at + marks::TO_DO.len()..text::line_at(source, at).end].trim_start_matches([':', '*', ' ']);
            findings.warning(At::Offset(index, at), format!("to do: {}", text::shorten(task, 100)));
        }
        if let Some(found) =
            prose.filter(|_| is_styled).and_then(|_| stand_in().find_iter(source).find(|it| is_said(&it.start())))
        {
            findings.warning(At::Offset(index, found.start()), format!("{} is a placeholder", quoted(found.as_str())));
        }
    }
    for key in metadata::KEYS.into_iter().filter(|_| is_styled) {
        let value = metadata::get(context.lesson.notebook(), key);
        if value.contains(marks::TO_DO) || stand_in().is_match(&value) || value.starts_with("Your ") {
            findings.warning(At::Notebook, format!("the `{key}` {} is a placeholder", quoted(&value)));
        }
    }
}
