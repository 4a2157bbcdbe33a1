//! What a lesson's text must do when the modules of its course change places: titles, mentions and concept maps.

use std::ops::Range;

use arcwright_notebook::Notebook;
use ruff_python_ast::{Expr, Stmt};
use ruff_text_size::Ranged;

use super::follow_headings;
use crate::markdown::Prose;
use crate::python::Code;
use crate::text::{self, TextEdit};
use crate::{Lesson, regex};

/// A module that gets another number.
#[derive(Clone, Debug)]
pub struct Renumbered {
    /// The `0` of `0.3`, if its name has one.
    pub arc: Option<u32>,
    pub from: u32,
    pub to: u32,
    /// What its name or its title calls it, in lower case: "chapter".
    pub words: Vec<String>,
    /// Its sections are numbered `3.1`, `3.2`, after it.
    pub numbers_its_sections: bool,
}

/// The new order of the modules of one arc.
#[derive(Debug, Default)]
pub struct Reordering {
    pub arc: u32,
    /// For each new place, the place that its module had.
    pub order: Vec<usize>,
    pub renumbered: Vec<Renumbered>,
}

impl Renumbered {
    pub fn new(lesson: &Lesson, words: Vec<String>, arc: Option<u32>, from: u32, to: u32) -> Self {
        let mut module = Self { arc, from, to, words, numbers_its_sections: false };
        let headings = (0..lesson.sections().len()).map(|section| lesson.heading_of(section));
        let labels = headings.filter_map(|it| it.label.as_ref()).map(|it| &it.number.pieces);
        let mut deep = labels.filter(|pieces| pieces.len() > module.depth()).peekable();
        let is_under_it = deep.peek().is_some() && deep.all(|pieces| module.begins(&pieces.join(".")).is_some());
        // `1.1` under `Part 1` counts within the part, whatever the module's number is.
        module.numbers_its_sections = is_under_it
            && lesson.numbering().series.iter().all(|it| {
                it.prefix.len() != module.depth()
                    || it.scope.section().is_none_or(|owner| lesson.heading_of(owner).level == 1)
            });
        module
    }

    fn depth(&self) -> usize {
        1 + usize::from(self.arc.is_some())
    }

    /// Where its position is written in a dotted number that begins with its own.
    fn begins(&self, number: &str) -> Option<Range<usize>> {
        let mut pieces = number.split('.');
        let start = match self.arc {
            Some(arc) => pieces.next().filter(|it| it.parse() == Ok(arc))?.len() + 1,
            None => 0,
        };
        pieces.next().filter(|it| it.parse() == Ok(self.from)).map(|it| start..start + it.len())
    }

    /// Changes the position in the number at `at`, and keeps its leading zeros.
    fn edit(&self, at: usize, number: &str) -> Option<TextEdit> {
        let range = self.begins(number)?;
        let width = if number[range.clone()].starts_with('0') { range.len() } else { 1 };
        Some(TextEdit::new(at + range.start..at + range.end, format!("{:0width$}", self.to)))
    }
}

impl Reordering {
    /// `own` is the lesson's module, if that is renumbered; `place` is its old place, if it is in the arc.
    pub fn follow(&self, lesson: &Lesson, own: Option<&Renumbered>, place: Option<usize>) -> Notebook {
        let mut notebook = lesson.notebook().clone();
        for (index, cell) in lesson.cells().iter().enumerate() {
            let edits = match (lesson.prose(index), lesson.code(index)) {
                (Some(prose), _) => self.in_prose(lesson, prose, cell.source(), own),
                (_, Some(code)) if code.text.len() == cell.source().len() => {
                    self.in_concept_map(code, cell.source(), place)
                }
                _ => Vec::new(),
            };
            if !edits.is_empty() {
                notebook.cells[index] = cell.with_source(&text::apply(cell.source(), edits));
            }
        }
        follow_headings(lesson, &lesson.after(notebook)).0
    }

    fn in_prose(&self, lesson: &Lesson, prose: &Prose, source: &str, own: Option<&Renumbered>) -> Vec<TextEdit> {
        let depth = |number: &str| number.split('.').count();
        let mut edits = Vec::new();
        for heading in &prose.headings {
            let found =
                regex!(r"^[*_ ]*([0-9]+(?:\.[0-9]+)*)([.:)]| [-–—] )?").captures(&source[heading.inner.clone()]);
            let Some((own, found, number)) =
                own.zip(found).and_then(|(own, it)| it.get(1).map(|number| (own, it, number)))
            else {
                continue;
            };
            let is_title = heading.level == 1
                && depth(number.as_str()) == own.depth()
                && (own.arc.is_some() || found.get(2).is_some());
            let is_only_title =
                || lesson.all_prose().flat_map(|(_, it)| &it.headings).filter(|it| it.level == 1).count() == 1;
            if (is_title && is_only_title()) || (own.numbers_its_sections && depth(number.as_str()) > own.depth()) {
                edits.extend(own.edit(heading.inner.start + number.start(), number.as_str()));
            }
        }
        // "Chapter 3 of" is some other work's, unless it is "of this" one.
        let mention = regex!(
            r"(?i)\b([a-z]+?)(s?)[ \u{a0}]+([0-9]+(?:\.[0-9]+)*(?:(?:, | and |, and | or | & )[0-9]+(?:\.[0-9]+)*)*)\b( of (?:this|our)\b| of\b)?"
        );
        for (run, found) in
            prose.text.iter().flat_map(|run| mention.captures_iter(&source[run.clone()]).map(move |it| (run, it)))
        {
            let (word, Some(list)) = (found[1].to_lowercase(), found.get(3)) else { continue };
            let is_elsewhere = found.get(4).is_some_and(|it| it.as_str().eq_ignore_ascii_case(" of"));
            let listed = if is_elsewhere {
                0
            } else if found[2].is_empty() {
                1
            } else {
                usize::MAX
            };
            for number in regex!(r"[0-9]+(?:\.[0-9]+)*").find_iter(list.as_str()).take(listed) {
                let is_local = || {
                    lesson
                        .all_prose()
                        .flat_map(|(_, it)| &it.headings)
                        .filter_map(|it| it.label.as_ref())
                        .any(|it| it.number.pieces.join(".") == number.as_str())
                };
                let means = |module: &&Renumbered| match depth(number.as_str()).cmp(&module.depth()) {
                    std::cmp::Ordering::Equal => {
                        module.words.contains(&word)
                            || (module.arc.is_some() && ["module", "lesson", "chapter"].contains(&&*word))
                    }
                    std::cmp::Ordering::Greater => {
                        module.numbers_its_sections
                            && ["section", "exercise"].contains(&&*word)
                            && (own.is_some_and(|it| it.from == module.from) || !is_local())
                    }
                    std::cmp::Ordering::Less => false,
                };
                let at = run.start + list.start() + number.start();
                edits.extend(self.renumbered.iter().filter(means).find_map(|module| module.edit(at, number.as_str())));
            }
        }
        edits
    }

    /// A map is a list `ARC_N_MODULES` of titles, and a call of `arc_progress_map` with the place of the lesson in it.
    fn in_concept_map(&self, code: &Code, source: &str, place: Option<usize>) -> Vec<TextEdit> {
        if !source.contains("_MODULE") && !source.contains("arc_progress_map") {
            return Vec::new();
        }
        let range = |expression: &Expr| Range::<usize>::from(expression.range());
        let reordered = |titles: &Expr| {
            let items = titles.as_list_expr().map(|it| &it.elts).filter(|items| items.len() == self.order.len());
            let moved = |items: &[Expr], new: usize| {
                Some(TextEdit::new(range(&items[new]), source.get(range(&items[self.order[new]]))?))
            };
            items.iter().flat_map(|items| (0..items.len()).filter_map(|new| moved(items, new))).collect::<Vec<_>>()
        };
        // Maps count from 0 or from 1.
        let current = |number: &Expr| {
            let (old, written): (usize, usize) = (place?, source.get(range(number))?.parse().ok()?);
            let base = written.checked_sub(old).filter(|base| *base <= 1)?;
            Some(TextEdit::new(range(number), (self.order.iter().position(|it| *it == old)? + base).to_string()))
        };
        let is_named = |expression: &Expr, name: &str| expression.as_name_expr().is_some_and(|it| it.id == name);
        let edits = |statement: &Stmt| match statement {
            Stmt::Assign(it) if is_named(&it.targets[0], &format!("ARC_{}_MODULES", self.arc)) => reordered(&it.value),
            Stmt::Assign(it) if is_named(&it.targets[0], "CURRENT_MODULE") => current(&it.value).into_iter().collect(),
            Stmt::Expr(it) => {
                let call =
                    it.value.as_call_expr().filter(|call| place.is_some() && is_named(&call.func, "arc_progress_map"));
                let argument = |name, position| call?.arguments.find_argument_value(name, position);
                argument("module_titles", 3)
                    .map(reordered)
                    .into_iter()
                    .flatten()
                    .chain(argument("current_module", 2).and_then(current))
                    .collect()
            }
            _ => Vec::new(),
        };
        code.with_syntax(|body| body.iter().flat_map(edits).collect())
    }
}
