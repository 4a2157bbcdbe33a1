//! The toolkit of an arc.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_export::toolkit;
use arcwright_lesson::Lesson;
use rayon::prelude::*;

use super::{Artifact, LessonCache, Open, answers, from_disk, place};
use crate::course::{self, Course, CourseArc, Selection, names};
use crate::{Error, Result, files};

/// The toolkit of each arc in `paths`, or of arc `only`. Where the names give no arc, `only` gives it.
pub fn toolkits(paths: &[PathBuf], only: Option<u32>, output: Option<&Path>) -> Result<Vec<Artifact>> {
    let selection = match paths {
        [folder] if folder.is_dir() => Some(Selection::of(folder)?),
        _ => None,
    };
    let is_selected = |main: &Path| selection.as_ref().is_none_or(|selection| selection.holds(main));
    let (mut course, named) = match &selection {
        Some(selection) => (Course::clone(&selection.course), selection.alone()),
        None => course::of_paths(paths).map(|course| (course.clone(), course))?,
    };
    let wanted = wanted_arcs(&mut course, &is_selected, only).map_err(|why| Error::in_file(&named.root, why))?;

    // An error names the file as the author did.
    let read = |path: &Path| from_disk(&selection.as_ref().map_or(path.into(), |selection| selection.as_given(path)));
    let cache = LessonCache::new(&read);
    let mut artifacts = Vec::new();
    for &arc in &wanted {
        if let Some(selection) = &selection {
            move_into_selection(&mut course.arcs[arc], selection);
        }
        let mut artifact = of_selected(&course, arc, &is_selected, &|path| cache.open(path))?;
        artifact.within = enclosing(&named.root, &course.arcs[arc].folder);
        if let Some(output) = output {
            artifact.path = place(output, Path::new(&course.arcs[arc].toolkit_file_name()), wanted.len());
            artifact.within = output.into();
        }
        artifacts.push(artifact);
    }
    if let Some(last) = artifacts.last_mut() {
        last.warnings.extend(course::set_aside_warnings(&named, |_| true));
        last.warnings.extend(answers::kept_back_lessons(&named));
    }
    Ok(artifacts)
}

/// The indices of the arcs to export.
fn wanted_arcs(
    course: &mut Course,
    is_selected: &dyn Fn(&Path) -> bool,
    only: Option<u32>,
) -> Result<Vec<usize>, String> {
    let mut wanted: Vec<usize> = (0..course.arcs.len()).collect();
    wanted.retain(|&arc| course.arcs[arc].modules.iter().any(|module| is_selected(&module.main)));
    if wanted.is_empty() {
        return Err("there is no lesson here; `arcwright course` says why".into());
    }
    let Some(only) = only else { return Ok(wanted) };
    if let [arc] = wanted[..] {
        course.arcs[arc].number.get_or_insert(only);
    }
    let known: Vec<String> = wanted.iter().map(|&arc| course.arcs[arc].number_or_zero().to_string()).collect();
    wanted.retain(|&arc| course.arcs[arc].number_or_zero() == only);
    if wanted.is_empty() {
        return Err(format!("there is no arc {only}, only {}", known.join(", ")));
    }
    Ok(wanted)
}

/// A toolkit goes in its arc's own folder, or else in the one that was named. A part of an arc never replaces the whole.
fn move_into_selection(arc: &mut CourseArc, selection: &Selection) {
    let is_whole = arc.modules.iter().all(|module| selection.holds(&module.main));
    match arc.folder.strip_prefix(&selection.folder) {
        Ok(inside) if arc.has_own_folder && !inside.as_os_str().is_empty() => arc.folder = selection.given.join(inside),
        Ok(_) => arc.folder.clone_from(&selection.given),
        Err(_) if arc.has_own_folder && is_whole => {}
        Err(_) => {
            arc.folder.clone_from(&selection.given);
            // Two folders may name the same arc, each with a title of its own.
            if let Some((_, title)) = names::arc(&files::name_of(&selection.folder)) {
                arc.title = title;
            }
        }
    }
}

/// What a toolkit may not be led out of by a link: the course's folder, or the arc's if that is above it.
fn enclosing(root: &Path, arc_folder: &Path) -> PathBuf {
    let is_above = files::absolute(root).starts_with(files::absolute(arc_folder));
    if is_above { arc_folder.into() } else { root.into() }
}

/// Earlier arcs supply what this one imports from them.
pub fn arc_toolkit(course: &Course, arc: usize, open: Open) -> Result<Artifact> {
    of_selected(course, arc, &|_| true, open)
}

/// A main notebook that a toolkit draws on.
struct Source {
    path: PathBuf,
    name: String,
    lesson: Arc<Lesson>,
    /// Otherwise it only supplies what later ones import.
    exports: bool,
}

fn of_selected(
    course: &Course,
    index: usize,
    is_selected: &(dyn Fn(&Path) -> bool + Sync),
    open: Open,
) -> Result<Artifact> {
    let mut mains = Vec::new();
    for (nth, arc) in course.arcs[..=index].iter().enumerate() {
        mains.extend(arc.modules.iter().map(|module| (&module.main, nth == index && is_selected(&module.main))));
    }
    mains.truncate(mains.iter().rposition(|(_, exports)| *exports).map_or(0, |last| last + 1));
    let opened: Vec<_> = mains.par_iter().with_max_len(1).map(|(path, _)| open(path)).collect();
    let mut sources = Vec::new();
    for ((path, exports), lesson) in mains.into_iter().zip(opened) {
        match lesson {
            Ok(lesson) => sources.push(Source { path: path.clone(), name: course.name_of(path), lesson, exports }),
            Err(error) if is_selected(path) => return Err(error),
            // What is imported from it, if anything, is then reported as missing.
            Err(error) => arcwright_log::failure("read another arc's module for a toolkit", &error),
        }
    }

    let arc = &course.arcs[index];
    let title = match arc.title.as_str() {
        "" => format!("The toolkit of arc {}.", arc.number_or_zero()),
        title => format!("The toolkit of arc {}: {title}.", arc.number_or_zero()),
    };
    let mut modules = Vec::new();
    for source in &sources {
        modules.push(toolkit::Module { name: &source.name, lesson: &source.lesson, exports: source.exports });
    }
    let built = toolkit::build(&title, &modules);
    Ok(Artifact {
        path: arc.toolkit_path(),
        within: enclosing(&course.root, &arc.folder),
        text: built.text,
        warnings: built.warnings,
        symbols: built.symbols,
        sources: sources.into_iter().map(|source| source.path).collect(),
    })
}
