//! Checking lessons on disk, with the settings of the course that they are in.

mod courses;

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use arcwright_check::{Checked, Finding, Severity, report};
use arcwright_check::{Score, Summary, Surroundings};
use arcwright_lesson::Lesson;
pub use arcwright_lesson::Profile;
use ignore::gitignore::GitignoreBuilder;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use self::courses::Courses;
pub use self::courses::OtherFinding;
use crate::batch::Batch;
use crate::config::Config;
use crate::course::findings::folders::{self, Signs};
use crate::planning::rules::NearbyPlan;
pub use crate::rules;
use crate::{Document, Error, Result, files};

/// What lies around a lesson: its folder, and its course's configuration.
#[derive(Default)]
pub struct Neighbourhood {
    lesson: Option<PathBuf>,
    folder: Arc<Folder>,
}

/// What the lessons of one folder have in common.
#[derive(Default)]
struct Folder {
    path: Option<PathBuf>,
    root: Option<PathBuf>,
    config: Config,
    plan: Option<NearbyPlan>,
    follows_conventions: bool,
}

impl Folder {
    fn of(lesson: &Path) -> Result<Arc<Self>> {
        let folder = files::folder_of(lesson);
        let root = Config::root_above(folder);
        let config = root.as_deref().map(Config::read).transpose()?.unwrap_or_default();
        let follows_conventions = root.is_some() || folders::follows_conventions(&files::absolute(lesson));
        Ok(Arc::new(Self {
            path: Some(folder.into()),
            root,
            config,
            plan: NearbyPlan::of(lesson),
            follows_conventions,
        }))
    }
}

impl Neighbourhood {
    pub fn of(lesson: Option<&Path>) -> Result<Self> {
        Ok(Self { lesson: lesson.map(Path::to_owned), folder: lesson.map(Folder::of).transpose()?.unwrap_or_default() })
    }

    /// The first of: the one asked for, the notebook's own, the course's, and the one that is detected.
    pub fn profile(&self, lesson: &Lesson, asked: Option<Profile>) -> Profile {
        asked
            .or_else(|| Profile::chosen(lesson))
            .or(self.folder.config.check.profile)
            .unwrap_or_else(|| Profile::detect(lesson))
    }

    fn with_surroundings<T>(
        &self,
        lesson: &Lesson,
        asked: Option<Profile>,
        work: impl FnOnce(&Surroundings) -> T,
    ) -> T {
        // A lesson that is not saved yet has no folder to look in.
        let exists = |path: &str| self.folder.path.as_ref().is_none_or(|folder| folder.join(path).exists());
        work(&Surroundings { profile: self.profile(lesson, asked), levels: &self.folder.config.rules, exists: &exists })
    }

    pub fn check(&self, lesson: &Lesson, asked: Option<Profile>) -> Checked {
        let mut checked = self.with_surroundings(lesson, asked, |it| arcwright_check::check(lesson, it));
        // Like a course's findings, the plan's cost no points.
        for finding in self.folder.plan.iter().zip(&self.lesson).flat_map(|(plan, path)| plan.check(path, lesson)) {
            let name = finding.rule.name();
            let is_wanted = !arcwright_check::is_ignored(lesson, &name, finding.cell);
            let Some(severity) = self.severity(&name, finding.severity).filter(|_| is_wanted) else { continue };
            if severity == Severity::Error {
                checked.score.overall = checked.score.overall.min(Score::MOST_WITH_AN_ERROR);
            }
            let at = checked.findings.partition_point(|it| (it.cell, it.line) <= (finding.cell, finding.line));
            checked.findings.insert(at, Finding { severity, ..finding });
        }
        checked
    }

    pub fn fix_all(&self, lesson: &Lesson, asked: Option<Profile>, unsafe_too: bool) -> (Lesson, usize) {
        self.with_surroundings(lesson, asked, |surroundings| arcwright_check::fix_all(lesson, surroundings, unsafe_too))
    }

    /// What the configuration makes of a finding. `None` if its rule is off.
    pub fn severity(&self, rule: &str, own: Severity) -> Option<Severity> {
        self.folder.config.rules.get(rule).map_or(Some(own), |level| level.severity())
    }

    pub fn excludes(&self, path: &Path) -> Result<bool> {
        let Some(root) = self.folder.root.as_ref().filter(|_| !self.folder.config.check.exclude.is_empty()) else {
            return Ok(false);
        };
        let mut patterns = GitignoreBuilder::new(root);
        let added =
            self.folder.config.check.exclude.iter().try_for_each(|pattern| patterns.add_line(None, pattern).map(drop));
        let patterns = added
            .and_then(|()| patterns.build())
            .map_err(|why| Error::in_file(&root.join(crate::config::FILE_NAME), why.to_string()))?;
        Ok(files::absolute(path)
            .strip_prefix(root)
            .is_ok_and(|inside| patterns.matched_path_or_any_parents(inside, false).is_ignore()))
    }
}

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
    absolute: PathBuf,
    signs: Signs,
    /// Kept if its course may need it.
    lesson: Option<Arc<Lesson>>,
    /// The lines of each cell's source in the file, if they were asked for.
    source_lines: Vec<RangeInclusive<usize>>,
}

pub struct CheckedPaths {
    pub files: Vec<Result<CheckedFile>>,
    pub others: Vec<OtherFinding>,
}

impl CheckedFile {
    /// A course finding costs no points, so that a lesson scores the same alone.
    fn add(&mut self, finding: Finding) {
        let Checked { findings, score, .. } = &mut self.checked;
        if finding.severity == Severity::Error {
            score.overall = score.overall.min(Score::MOST_WITH_AN_ERROR);
        }
        let at = findings.partition_point(|it| (it.cell, it.line) <= (finding.cell, finding.line));
        self.file_lines.insert(at, file_line(&self.source_lines, &finding));
        findings.insert(at, finding);
    }

    pub fn passes(&self) -> bool {
        self.checked.findings.iter().all(|finding| finding.severity != Severity::Error) && !self.is_below_minimum()
    }

    pub fn is_below_minimum(&self) -> bool {
        self.min_score.is_some_and(|least| self.checked.score.overall < least)
    }
}

/// Checks in parallel, and returns the results in order. One bad file does not stop the rest. Folders also get the
/// findings of their courses. Fixes are written to every file that has some or, after an error, to none.
pub fn check_paths(paths: &[PathBuf], options: Options) -> CheckedPaths {
    let all = paths.iter().flat_map(|path| match path.is_dir().then(|| files::notebooks_in(path)) {
        None => vec![Ok(path.clone())],
        Some(found) if found.is_empty() => vec![Err(files::no_notebooks(path))],
        Some(found) => found,
    });
    let mut seen = FxHashSet::default();
    let all: Vec<_> =
        all.filter(|path| path.as_ref().map_or(true, |path| seen.insert(files::absolute(path)))).collect();
    let one_of_each: FxHashMap<&Path, &Path> =
        all.iter().flatten().map(|path| (files::folder_of(path), path.as_path())).collect();
    let known: FxHashMap<PathBuf, Arc<Folder>> = one_of_each
        .into_par_iter()
        .filter_map(|(folder, lesson)| Some((folder.into(), Folder::of(lesson).ok()?)))
        .collect();
    let batch = Batch::default();
    let check_file = |path: PathBuf, options, start| {
        // A folder that is not known has a fault, which each of its files reports.
        let folder = known.get(files::folder_of(&path)).cloned().map_or_else(|| Folder::of(&path), Ok)?;
        check_file(&Neighbourhood { lesson: Some(path.clone()), folder }, path, options, start, &batch)
    };
    let fixes_courses = options.fixing != Fixing::No && options.unsafe_fixes;
    let fixed = if fixes_courses {
        let as_they_are = all.par_iter().flatten().map(|path| check_file(path.clone(), Options::default(), None));
        Courses::around(paths, &as_they_are.filter_map(Result::transpose).collect::<Vec<_>>()).0.fixed()
    } else {
        Default::default()
    };
    let check = |path: PathBuf| {
        let start = fixes_courses.then(|| fixed.get(&files::absolute(&path))).flatten();
        check_file(path, options, start)
    };
    // Files differ too much in size to be dealt out in runs, which would leave one core with the last long one.
    let mut files: Vec<_> =
        all.into_par_iter().with_max_len(1).filter_map(|path| path.and_then(check).transpose()).collect();
    if files.iter().flatten().any(|file| file.fixed > 0) && options.fixing == Fixing::Write {
        let failures = if files.iter().all(Result::is_ok) {
            Vec::from_iter(batch.commit().err())
        } else {
            drop(batch);
            files.drain(..).filter_map(Result::err).collect()
        };
        if !failures.is_empty() {
            let mut unfixed = check_paths(paths, Options { fixing: Fixing::No, ..options });
            unfixed.files.retain(Result::is_ok);
            unfixed.files.extend(failures.into_iter().chain([Error::refused("no file was changed")]).map(Err));
            return unfixed;
        }
    }
    let (courses, troubles) = Courses::around(paths, &files);
    let others = courses.report(&mut files);
    files.extend(troubles.into_iter().map(Err));
    CheckedPaths { files, others }
}

/// `None` if the configuration excludes it. `start` is the lesson as its course's fixes leave it, and their number.
fn check_file(
    neighbourhood: &Neighbourhood,
    path: PathBuf,
    options: Options,
    start: Option<&(Arc<Lesson>, usize)>,
    batch: &Batch,
) -> Result<Option<CheckedFile>> {
    if neighbourhood.excludes(&path)? {
        return Ok(None);
    }
    let min_score = options.min_score.or(neighbourhood.folder.config.check.min_score);
    let file = |checked, file_lines| CheckedFile {
        path: path.clone(),
        checked,
        fixed: 0,
        diff: None,
        min_score,
        file_lines,
        absolute: files::absolute(&path),
        signs: Signs::default(),
        lesson: None,
        source_lines: Vec::new(),
    };
    let mut document = match Document::open(&path) {
        Err(Error::Unreadable { source, .. }) => return Ok(Some(file(unreadable(&source), vec![source.line]))),
        other => other?,
    };

    let (mut lesson, mut fixed, mut diff) = (document.lesson().clone(), 0, None);
    if options.fixing != Fixing::No && !document.is_format_3_on_disk() {
        let (start, made) = start.map_or((&lesson, 0), |(start, made)| (start, *made));
        let (mended, count) = neighbourhood.fix_all(start, options.profile, options.unsafe_fixes);
        let count = count + made;
        fixed = count;
        if count > 0 && options.fixing == Fixing::Diff {
            let (before, after, name) =
                (lesson.notebook().to_text(), mended.notebook().to_text(), path.to_string_lossy());
            diff = Some(similar::TextDiff::from_lines(&before, &after).unified_diff().header(&name, &name).to_string());
        } else if count > 0 {
            document.commit("Fix All", mended.notebook());
            document.stage(batch)?;
            lesson = document.lesson().clone();
        }
    }
    let checked = neighbourhood.check(&lesson, options.profile);
    let signs = Signs::of(&files::absolute(&path), &lesson, checked.profile, neighbourhood.folder.follows_conventions);
    let may_have_findings = !checked.findings.is_empty() || signs.may_be_needed();
    let can_locate = options.locate && may_have_findings && !document.is_format_3_on_disk();
    let source_lines = if can_locate { lesson.notebook().source_lines() } else { Vec::new() };
    let file_lines = checked.findings.iter().map(|finding| file_line(&source_lines, finding)).collect();
    let lesson = signs.is_likely_needed().then_some(lesson);
    Ok(Some(CheckedFile { fixed, diff, signs, lesson, source_lines, ..file(checked, file_lines) }))
}

fn file_line(source_lines: &[RangeInclusive<usize>], finding: &Finding) -> usize {
    let lines = finding.cell.and_then(|cell| source_lines.get(cell));
    lines.zip(finding.line).map_or(1, |(lines, line)| (lines.start() + line - 1).min(*lines.end()))
}

fn unreadable(error: &arcwright_notebook::ReadError) -> Checked {
    let (rule, message) = (arcwright_check::rules::invalid_notebook(), error.to_string());
    let finding = Finding { rule, severity: Severity::Error, cell: None, line: None, message, fix: None };
    Checked { profile: Profile::General, findings: vec![finding], score: Score::default(), summary: Summary::default() }
}
