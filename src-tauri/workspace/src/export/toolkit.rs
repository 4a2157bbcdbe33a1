//! The toolkit of an arc.

use std::path::{Path, PathBuf};

use arcwright_export::toolkit;

use super::{Artifact, Open, from_disk, open_all, place};
use crate::course::{Course, CourseArc};
use crate::{Error, Result, files};

/// The toolkit of each arc in `paths`, or of arc `only`. Where the names give no arc, `only` gives it.
pub fn toolkits(paths: &[PathBuf], only: Option<u32>, output: Option<&Path>) -> Result<Vec<Artifact>> {
    let mut course = Course::of_paths(paths)?;
    if let [arc] = course.arcs.as_mut_slice() {
        arc.number = arc.number.or(only);
    }
    let number = |arc: &CourseArc| arc.number.unwrap_or(0);
    let wanted: Vec<usize> =
        (0..course.arcs.len()).filter(|&arc| only.is_none_or(|only| only == number(&course.arcs[arc]))).collect();
    if wanted.is_empty() {
        let known: Vec<String> = course.arcs.iter().map(|arc| number(arc).to_string()).collect();
        return Err(Error::in_file(
            &course.root,
            format!("there is no arc {}, only {}", only.unwrap_or(0), known.join(", ")),
        ));
    }
    let placed = |mut artifact: Artifact| {
        if let Some(output) = output {
            artifact.path = place(output, Path::new(&files::name_of(&artifact.path)), wanted.len());
            artifact.within = output.into();
        }
        artifact
    };
    wanted.iter().map(|&arc| arc_toolkit(&course, arc, &from_disk).map(placed)).collect()
}

/// Earlier arcs supply what this one imports from them.
pub fn arc_toolkit(course: &Course, arc: usize, open: Open) -> Result<Artifact> {
    let sources: Vec<PathBuf> =
        course.arcs[..=arc].iter().flat_map(|arc| &arc.modules).map(|it| it.main.clone()).collect();
    let lessons = open_all(&sources, open)?;
    let names: Vec<String> = sources.iter().map(|path| course.name_of(path)).collect();
    let CourseArc { number, title, modules, .. } = &course.arcs[arc];
    let own = sources.len() - modules.len()..;
    let module = |nth: usize| toolkit::Module { name: &names[nth], lesson: &lessons[nth], exports: own.contains(&nth) };

    let number = number.unwrap_or(0);
    let title = format!("The toolkit of arc {number}{}{title}.", if title.is_empty() { "" } else { ": " });
    let built = toolkit::build(&title, &(0..sources.len()).map(module).collect::<Vec<_>>());
    let path = course.arcs[arc].toolkit_path();
    let home = &course.arcs[arc].folder;
    let is_above = files::absolute(&course.root).starts_with(files::absolute(home));
    let within = if is_above { home } else { &course.root }.clone();
    Ok(Artifact { path, within, text: built.text, warnings: built.warnings, symbols: built.symbols, sources })
}
