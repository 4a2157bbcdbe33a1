//! The lesson as a valid notebook whose links work in Jupyter.

use std::path::{Path, PathBuf};

use arcwright_lesson::{Lesson, Warning, WarningCode};
use rayon::prelude::*;

use super::{Artifact, from_disk, place, without_output};
use crate::course::{self, Selection};
use crate::{Error, Result, files};

/// One copy of each notebook in `paths`, under `dist/` unless `output` says otherwise.
pub fn notebooks(paths: &[PathBuf], output: Option<&Path>) -> Result<Vec<Artifact>> {
    let mut named = Vec::new();
    let mut warnings = Vec::new();
    for path in paths {
        if !path.is_dir() {
            named.push((path.clone(), files::name_of(path).into()));
            continue;
        }
        let mut course = Selection::of(path)?.alone();
        if let Some(output) = output {
            course = without_output(&course, output);
        }
        warnings.extend(course::set_aside_warnings(&course, |reason| !reason.is_guess()));
        for notebook in course.notebooks_to_run() {
            named.push((notebook.clone(), PathBuf::from(course.relative(notebook))));
        }
    }
    let export = |(source, name): &(PathBuf, PathBuf)| {
        let path = place(output.unwrap_or(Path::new("dist")), name, named.len());
        Ok(Artifact {
            within: output.unwrap_or(Path::new(".")).into(),
            ..notebook(&*from_disk(source)?, source, path)?
        })
    };
    let mut artifacts = named.par_iter().map(export).collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>>>()?;
    if let Some(last) = artifacts.last_mut() {
        last.warnings.extend(warnings);
    }
    Ok(artifacts)
}

pub fn notebook(lesson: &Lesson, source: &Path, path: PathBuf) -> Result<Artifact> {
    let mut exported = arcwright_export::notebook::export(lesson).map_err(|message| Error::in_file(source, message))?;
    let is_left_behind =
        |file: &String| files::folder_of(source).join(file).exists() && !files::folder_of(&path).join(file).exists();
    let images = lesson.all_prose().flat_map(|(_, prose)| &prose.links).filter(|link| link.is_image);
    if let Some(image) = images.filter_map(|image| image.local_path()).find(is_left_behind) {
        exported.warnings.push(Warning::new(
            WarningCode::FileLeftOut,
            format!("its local images, such as {image}, are not beside the copy"),
        ));
    }
    let warnings = exported.warnings.into_iter().map(|warning| warning.in_file(files::name_of(source))).collect();
    Ok(Artifact {
        within: path.clone(),
        path,
        text: exported.text,
        warnings,
        symbols: Vec::new(),
        sources: vec![source.into()],
    })
}
