//! Moving a module within its arc. Names, numbers, concept maps, links and `arcwright.toml` follow.

mod renames;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_lesson::links::{Spelling, percent_encode};
use arcwright_lesson::restructure::modules::{Renumbered, Reordering};
use arcwright_lesson::text::{self, TextEdit};
use arcwright_lesson::{Lesson, Warning, WarningCode};
use arcwright_notebook::Notebook;
pub use renames::Renames;

use super::{Course, Module, ModuleNumber, symbols};
use crate::config::{self, Config};
use crate::lessons::Open;
use crate::{Error, Result, files};

/// All that a move would do. Paths are those from before it.
pub struct Plan {
    pub renames: Renames,
    pub edits: Vec<Edit>,
    /// The path and the new text of `arcwright.toml`.
    pub config: Option<(PathBuf, String)>,
    pub warnings: Vec<Warning>,
}

pub struct Edit {
    pub path: PathBuf,
    pub before: Arc<Lesson>,
    pub after: Notebook,
}

/// The file or folder whose name gives a module its place, with that number.
fn numbered(course: &Course, module: &Module) -> Option<(PathBuf, ModuleNumber)> {
    let is_its_own = |path: &&Path| {
        *path != course.root && course.modules().all(|it| it.main == module.main || !it.main.starts_with(path))
    };
    let own = module.main.ancestors().take_while(is_its_own);
    own.filter_map(|path| Some((path.to_owned(), ModuleNumber::of(&files::name_of(path))?))).last()
}

/// `to` is the module's new place in its arc.
pub fn plan(course: &Course, main: &Path, to: usize, open: Open) -> Result<Plan> {
    let found = course.arcs.iter().find_map(|arc| Some((arc, arc.modules.iter().position(|it| it.main == main)?)));
    let (arc, from) = found.ok_or_else(|| Error::in_file(main, "it is no longer a module of this course"))?;
    let mut order: Vec<usize> = (0..arc.modules.len()).filter(|place| *place != from).collect();
    order.insert(to.min(order.len()), from);
    let moved: Vec<(usize, usize)> = order.iter().copied().enumerate().filter(|(new, old)| new != old).collect();

    // Names are changed only where they give the present order. Otherwise the order goes into `arcwright.toml`.
    let numbers: Option<Vec<_>> = moved.iter().map(|&(place, _)| numbered(course, &arc.modules[place])).collect();
    let numbers = numbers.filter(|all| {
        let counts_on = |(a, b): (&(PathBuf, ModuleNumber), &(PathBuf, ModuleNumber))| {
            let same_kind = a.1.arc == b.1.arc
                && a.1.is_appendix() == b.1.is_appendix()
                && a.1.is_homework() == b.1.is_homework()
                && a.0.parent() == b.0.parent();
            same_kind && a.1.position < b.1.position
        };
        all.iter().zip(all.iter().skip(1)).all(counts_on)
    });
    let (mut renames, mut renumbered) = (Renames::default(), Vec::new());
    for (numbers, &(new, old)) in numbers.iter().flat_map(|numbers| moved.iter().map(move |it| (numbers, it))) {
        let ((holder, own), (other, taken)) = (&numbers[old - moved[0].0], &numbers[new - moved[0].0]);
        let (module, name, written) = (&arc.modules[old], files::name_of(holder), files::name_of(other));
        for path in module.companions.iter().chain([&module.main]).filter(|it| *it != holder).chain([holder]) {
            let file = files::name_of(path);
            let repeats_it = |it: &ModuleNumber| {
                let is_its_name = *path == module.main
                    || !path.starts_with(holder)
                    || file[..it.range.start] == name[..own.range.start];
                (it.arc, it.position) == (own.arc, own.position) && (is_its_name || it.arc.is_some())
            };
            if let Some(number) = ModuleNumber::of(&file).filter(repeats_it) {
                let edit = TextEdit::new(number.range, &written[taken.range.clone()]);
                renames.0.push((path.clone(), text::apply(&file, vec![edit])));
            }
        }
        let lesson = open(&module.main)?;
        let words = words_for(&lesson, &name, own.position);
        renumbered.push((old, Renumbered::new(&lesson, words, own.arc, own.position, taken.position)));
    }
    renames.check()?;

    let reordering =
        Reordering { arc: arc.number_or_zero(), order, renumbered: renumbered.iter().map(|it| it.1.clone()).collect() };
    let (mut edits, mut warnings) = (Vec::new(), Vec::new());
    for path in course.notebooks_to_follow() {
        let before = match open(path) {
            Ok(lesson) => lesson,
            Err(error) => {
                warnings.push(
                    Warning::new(WarningCode::LeftAlone, format!("left alone: {error}")).about_file(path.display()),
                );
                continue;
            }
        };
        let place = arc.modules.iter().position(|module| module.holds(path));
        let own = renumbered.iter().find(|(old, _)| Some(*old) == place).map(|(_, it)| it);
        edits.push(Edit { path: path.clone(), after: reordering.follow(&before, own, place), before });
    }
    let renumbered: Vec<Lesson> = edits.iter().map(|it| it.before.after(it.after.clone())).collect();
    let linked: Vec<Notebook> = (0..edits.len()).map(|nth| follow_links(nth, &edits, &renumbered, &renames)).collect();
    edits.iter_mut().zip(linked).for_each(|(edit, after)| edit.after = after);
    edits.retain(|it| it.after.cells.iter().zip(it.before.cells()).any(|(new, old)| new.source() != old.source()));
    if let Some(edit) = edits.iter().find(|it| it.after.was_format_3()) {
        return Err(Error::in_file(&edit.path, "it is in notebook format 3; open and save it first"));
    }

    let mut after = course.clone();
    for own in after.arcs.iter_mut().filter(|it| it.number == arc.number) {
        own.modules = reordering.order.iter().map(|&old| arc.modules[old].clone()).collect();
    }
    let known = too_early(course, open);
    warnings.extend(too_early(&after, open).into_iter().filter(|it| !known.contains(it)));
    let must_list = !moved.is_empty() && (numbers.is_none() || course.is_listed);
    let config = new_config(&after, must_list, &renames)?;
    Ok(Plan { config, renames, edits, warnings })
}

/// What the module's name and its titles call it: "chapter", "week".
fn words_for(lesson: &Lesson, name: &str, position: u32) -> Vec<String> {
    let mut words = ModuleNumber::words_for(name, position);
    for heading in (0..lesson.sections().len()).map(|section| lesson.heading_of(section)) {
        if heading.level == 1 {
            words.extend(ModuleNumber::words_for(&heading.text, position));
        }
    }
    words
}

/// `arcwright.toml` with the new order and the new names, unless it needs no change.
fn new_config(after: &Course, must_list: bool, renames: &Renames) -> Result<Option<(PathBuf, String)>> {
    let old = Config::read(&after.root)?.layout;
    let mut layout = old.clone();
    if must_list {
        layout.list(after);
    }
    layout.rename(|path| after.relative(&renames.new_path(&after.root.join(path))).into());
    if layout == old {
        return Ok(None);
    }
    Ok(Some((after.root.join(arcwright_course::CONFIG_FILE), config::with_layout(&after.root, &layout)?)))
}

fn too_early(course: &Course, open: Open) -> Vec<Warning> {
    let mains: Vec<&PathBuf> = course.modules().map(|it| &it.main).collect();
    let paths = symbols::paths(&mains.iter().map(|it| open(it).ok()).collect::<Vec<_>>());
    let early = paths.iter().flat_map(|symbol| symbol.too_early().map(move |user| (symbol, user)));
    early
        .map(|(it, user)| {
            let lesson = files::name_of(mains[user]);
            let message = format!("{lesson} would use `{}` before any module defines it", it.name);
            Warning::new(WarningCode::UsedBeforeDefinition, message).about_file(lesson)
        })
        .collect()
}

/// The `nth` lesson, with its links leading to the new names of files and of their headings.
fn follow_links(nth: usize, edits: &[Edit], renumbered: &[Lesson], renames: &Renames) -> Notebook {
    let (lesson, mut notebook) = (&renumbered[nth], edits[nth].after.clone());
    for (cell, prose) in lesson.all_prose() {
        let source = lesson.cells()[cell].source();
        let changes = prose.links.iter().filter(|link| link.local_path().is_some()).filter_map(|link| {
            let range = link.url_range.clone()?;
            let (address, rest) =
                source[range.clone()].split_at(source[range.clone()].find(['#', '?']).unwrap_or(range.len()));
            let (target, address) = renames.follow(files::folder_of(&edits[nth].path), address);
            let anchor = edits.iter().position(|it| it.path == target).and_then(|other| {
                let (before, after) = (&edits[other].before, &renumbered[other]);
                let heading = before.targets().follow(before, rest, "").target().filter(|_| rest.len() > 1)?;
                let anchor = |lesson: &Lesson| lesson.targets().anchor(lesson, heading, Spelling::Jupyter);
                anchor(after)
                    .filter(|new| Some(new) != anchor(before).as_ref())
                    .map(|it| format!("#{}", percent_encode(&it)))
            });
            // A text that is the file's name is no longer true either.
            let name = files::name_of(&target);
            let text = source.get(link.text_range.clone()).filter(|text| text.contains(&name));
            let text = text.map(|text| {
                TextEdit::new(link.text_range.clone(), text.replace(&name, &files::name_of(&renames.new_path(&target))))
            });
            Some([TextEdit::new(range, address + anchor.as_deref().unwrap_or(rest))].into_iter().chain(text))
        });
        let text = text::apply(source, changes.flatten().collect());
        if text != source {
            notebook.cells[cell] = notebook.cells[cell].with_source(&text);
        }
    }
    notebook
}
