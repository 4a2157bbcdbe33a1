//! `arcwright check`: checking files and folders, and fixing them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_check::{Checked, Finding, Severity};
use arcwright_course::SetAside;
use arcwright_lesson::{Lesson, Profile};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::checker::{Checker, Scope, with_checker_and_reader};
use crate::batch::Batch;
use crate::course::CourseReader;
use crate::{Document, Error, Result, files, lessons};

#[derive(Clone, Copy, Default)]
pub struct Options {
    pub profile: Option<Profile>,
    pub min_score: Option<u8>,
    pub fixing: Fixing,
    pub unsafe_fixes: bool,
    /// Work out [`CheckedFile::file_lines`].
    pub locate: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Fixing {
    #[default]
    No,
    Write,
    /// Only work out what would change.
    Diff,
}

pub struct CheckedFile {
    pub path: PathBuf,
    /// Of the file as it is on disk now.
    pub checked: Checked,
    /// How many fixes were made or, for a diff, would be.
    pub fixed: usize,
    pub diff: Option<String>,
    pub min_score: Option<u8>,
    /// For each finding, its line in the `.ipynb` file.
    pub file_lines: Vec<usize>,
}

/// Paths are written as they were given.
pub struct CheckedPaths {
    pub files: Vec<Result<CheckedFile>>,
    /// The findings about scripts and about arcs' folders.
    pub others: Vec<Finding>,
    /// The exports in the named folders, which were neither checked nor fixed.
    pub skipped: Vec<SetAside>,
}

impl CheckedFile {
    pub fn passes(&self) -> bool {
        self.checked.findings.iter().all(|finding| finding.severity != Severity::Error) && !self.is_below_minimum()
    }

    pub fn is_below_minimum(&self) -> bool {
        self.min_score.is_some_and(|least| self.checked.score.overall < least)
    }
}

/// Checks in parallel, and returns the results in order. One bad file does not stop the rest. Fixes are written to
/// every file that has some or, after an error, to none.
pub fn check_paths(paths: &[PathBuf], options: Options) -> CheckedPaths {
    let batch = Batch::default();
    let (mut checked, has_courses) = check_once(paths, options, &batch);
    if options.fixing != Fixing::Write || checked.files.iter().flatten().all(|file| file.fixed == 0) {
        return checked;
    }
    let as_they_are = || check_once(paths, Options { fixing: Fixing::No, ..options }, &Batch::default()).0;

    let mut failures: Vec<Error> = checked.files.extract_if(.., |file| file.is_err()).filter_map(Result::err).collect();
    if failures.is_empty() {
        failures.extend(batch.commit().err());
    }
    if !failures.is_empty() {
        let mut unfixed = as_they_are();
        unfixed.files.retain(Result::is_ok);
        unfixed.files.extend(failures.into_iter().map(Err));
        unfixed.files.push(Err(Error::refused("no file was changed")));
        return unfixed;
    }
    if !has_courses {
        return checked;
    }
    // Each lesson was checked beside the others as they were before their own fixes.
    let counts: FxHashMap<&Path, usize> =
        checked.files.iter().flatten().map(|file| (file.path.as_path(), file.fixed)).collect();
    let mut again = as_they_are();
    for file in again.files.iter_mut().flatten() {
        file.fixed = counts.get(file.path.as_path()).copied().unwrap_or(0);
    }
    again
}

/// A path as the author gave it, and as an absolute one.
struct Named {
    given: PathBuf,
    whole: PathBuf,
}

impl Named {
    fn new(given: &Path) -> Self {
        Self { given: given.into(), whole: files::absolute(given) }
    }

    /// `None` for what is not in this folder.
    fn show(&self, whole: &Path) -> Option<PathBuf> {
        let inside = whole.strip_prefix(&self.whole).ok()?;
        Some(if inside.as_os_str().is_empty() { self.given.clone() } else { self.given.join(inside) })
    }
}

/// Also says whether any lesson was in a course. The fixes go into `batch`.
fn check_once(paths: &[PathBuf], options: Options, batch: &Batch) -> (CheckedPaths, bool) {
    let reader = CourseReader::default();
    let mut notebooks: Vec<Result<Named>> = Vec::new();
    let mut folders = Vec::new();
    let mut skipped = Vec::new();
    for path in paths.iter().map(|path| Named::new(path)) {
        if path.given.is_dir() {
            list_folder(&path, &reader, &mut notebooks, &mut skipped);
            folders.push(path);
        } else {
            notebooks.push(Ok(path));
        }
    }
    let mut seen = FxHashSet::default();
    notebooks.retain(|notebook| notebook.as_ref().map_or(true, |notebook| seen.insert(notebook.whole.clone())));

    let scope = Scope {
        lessons: &notebooks.iter().flatten().map(|notebook| notebook.whole.clone()).collect::<Vec<_>>(),
        folders: &folders.iter().map(|folder| folder.whole.clone()).collect::<Vec<_>>(),
        open: &lessons::from_disk,
        is_edited: &|_| false,
    };
    with_checker_and_reader(scope, &reader, |checker| {
        // Files differ too much in size to be dealt out in runs, which would leave one core with the last long one.
        let each =
            notebooks.into_par_iter().with_max_len(1).map(|notebook| check_file(checker, &notebook?, options, batch));
        let mut files: Vec<_> = each.filter_map(Result::transpose).collect();
        files.extend(checker.faults_in_lists().into_iter().map(Err));
        let mut others = checker.other_findings(scope.folders);
        for finding in &mut others {
            finding.file = folders.iter().find_map(|folder| folder.show(finding.file.as_ref()?));
        }
        (CheckedPaths { files, others, skipped }, checker.has_courses())
    })
}

fn list_folder(folder: &Named, reader: &CourseReader, notebooks: &mut Vec<Result<Named>>, skipped: &mut Vec<SetAside>) {
    let (found, errors) = reader.walk(&folder.whole);
    let generated = reader.generated(&folder.whole, &found);
    if errors.is_empty() && found.len() == generated.len() {
        notebooks.push(Err(files::no_notebooks(&folder.given)));
    }
    let is_generated: FxHashSet<&PathBuf> = generated.iter().map(|aside| &aside.path).collect();
    let show = |whole: &PathBuf| folder.show(whole).unwrap_or_else(|| whole.clone());
    for whole in found.iter().filter(|whole| !is_generated.contains(whole)) {
        notebooks.push(Ok(Named { given: show(whole), whole: whole.clone() }));
    }
    notebooks.extend(errors.into_iter().map(Err));
    for aside in &generated {
        skipped.push(SetAside {
            path: show(&aside.path),
            reason: aside.reason,
            folder: aside.folder.as_ref().map(show),
        });
    }
}

/// `None` if the configuration excludes it.
fn check_file(checker: &Checker, notebook: &Named, options: Options, batch: &Batch) -> Result<Option<CheckedFile>> {
    let settings = checker.settings(files::folder_of(&notebook.whole))?;
    if settings.excludes(&notebook.whole) {
        return Ok(None);
    }
    let path = notebook.given.clone();
    let min_score = options.min_score.or(settings.config.check.min_score);
    let opened = match options.fixing {
        // An error names the file as the author did.
        Fixing::No => checker.open(&notebook.whole).or_else(|_| lessons::from_disk(&path)).map(Fixed::untouched),
        Fixing::Write | Fixing::Diff => fix(checker, notebook, options, batch),
    };
    let Fixed { lesson, count, diff } = match opened {
        Err(Error::Unreadable { source, .. }) => {
            let checked = Checked::unreadable(source.to_string());
            return Ok(Some(CheckedFile {
                path,
                checked,
                fixed: 0,
                diff: None,
                min_score,
                file_lines: vec![source.line],
            }));
        }
        other => other?,
    };
    let checked = checker.check(Some(&notebook.whole), &lesson, options.profile)?;
    let file_lines = if options.locate { file_lines(&lesson, &checked.findings) } else { Vec::new() };
    Ok(Some(CheckedFile { path, checked, fixed: count, diff, min_score, file_lines }))
}

struct Fixed {
    /// As its file will be.
    lesson: Arc<Lesson>,
    count: usize,
    diff: Option<String>,
}

impl Fixed {
    fn untouched(lesson: Arc<Lesson>) -> Self {
        Self { lesson, count: 0, diff: None }
    }
}

fn fix(checker: &Checker, notebook: &Named, options: Options, batch: &Batch) -> Result<Fixed> {
    let mut document = Document::open(&notebook.given)?;
    let lesson = document.lesson().clone();
    if document.is_format_3_on_disk() {
        return Ok(Fixed::untouched(lesson));
    }
    let (mended, count) = checker.fix_all(Some(&notebook.whole), &lesson, options.profile, options.unsafe_fixes)?;
    if count == 0 {
        return Ok(Fixed::untouched(lesson));
    }
    if options.fixing == Fixing::Diff {
        let before = lesson.notebook().to_text();
        let after = mended.notebook().to_text();
        let name = notebook.given.to_string_lossy();
        let diff = similar::TextDiff::from_lines(&before, &after).unified_diff().header(&name, &name).to_string();
        return Ok(Fixed { lesson, count, diff: Some(diff) });
    }
    document.commit("Fix All", mended.notebook());
    document.stage(batch)?;
    Ok(Fixed { lesson: document.lesson().clone(), count, diff: None })
}

/// A finding that has no line of its own is on the first.
fn file_lines(lesson: &Lesson, findings: &[Finding]) -> Vec<usize> {
    let can_locate = !findings.is_empty() && !lesson.notebook().was_format_3();
    let source_lines = if can_locate { lesson.notebook().source_lines() } else { Vec::new() };
    let line_of = |finding: &Finding| {
        let lines = source_lines.get(finding.cell?)?;
        Some((lines.start() + finding.line? - 1).min(*lines.end()))
    };
    findings.iter().map(|finding| line_of(finding).unwrap_or(1)).collect()
}
