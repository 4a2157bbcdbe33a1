//! Building a lesson from an outline, a chapter spec or a draft on disk.

use std::path::{Path, PathBuf};

use arcwright_lesson::{Lesson, Warning, marks, regex};
use arcwright_log::OrLog;
use arcwright_notebook::Notebook;
use arcwright_plan::builder::{Built, Neighbour, Plan};
pub use arcwright_plan::builder::{Change, SourceKind};
use serde::Serialize;
use ts_rs::TS;

use crate::course::{self, Course, ModuleNumber};
use crate::{Document, Error, Result, count, files};

/// What a build did, or would do.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "BuildSummary")]
pub struct Summary {
    pub path: String,
    pub kind: SourceKind,
    pub cells: usize,
    pub added: usize,
    pub updated: usize,
    pub removed: usize,
    /// Cells that both the author and the plan changed.
    pub kept: usize,
    pub to_dos: usize,
    #[serde(serialize_with = "arcwright_lesson::warning::as_texts")]
    #[ts(as = "Vec<String>")]
    pub warnings: Vec<Warning>,
}

impl Summary {
    pub fn of(plan: &Plan, built: &Built, target: &Path) -> Self {
        let number = |change| built.changes.iter().filter(|it| **it == change).count();
        Self {
            path: target.to_string_lossy().into(),
            kind: plan.kind,
            cells: built.changes.len(),
            added: number(Change::New),
            updated: number(Change::Updated),
            removed: built.removed,
            kept: number(Change::Kept),
            to_dos: built.notebook.cells.iter().map(|it| it.source().matches(marks::TO_DO).count()).sum(),
            warnings: built.warnings.clone(),
        }
    }

    /// `40 cells, 2 new, 9 to-dos`
    pub fn in_words(&self) -> String {
        let new = if self.added == self.cells { 0 } else { self.added };
        let changes = [(new, "new"), (self.updated, "updated"), (self.removed, "removed")];
        let mut parts = vec![count(self.cells, "cell")];
        parts.extend(changes.iter().filter(|(number, _)| *number > 0).map(|(number, word)| format!("{number} {word}")));
        parts.push(count(self.to_dos, "to-do"));
        parts.join(", ")
    }
}

/// By its name, it is an outline, a draft or a chapter spec.
pub(crate) fn is_source(path: &Path) -> bool {
    regex!(r"(?i)\.(?:md|markdown|txt|ya?ml)$").is_match(&files::name_of(path))
}

/// `module-0.3-outline.md` gives `module-0.3.ipynb`, beside it.
pub fn target_for(source: &Path) -> PathBuf {
    let stem = source.file_stem().unwrap_or_default().to_string_lossy();
    source.with_file_name(format!("{}.ipynb", regex!(r"(?i)(.)[-_ .](?:outline|spec|draft)$").replace(&stem, "$1")))
}

pub fn read_plan(source: &Path) -> Result<Plan> {
    if files::is_notebook(source) {
        return Err(Error::in_file(source, "this is a notebook already; build from an outline, a spec or a draft"));
    }
    Plan::read(&files::name_of(source), &files::read_text(source)?).map_err(|why| Error::in_file(source, why))
}

/// The lessons of the course that `target` is in, and the plans beside `source` that may not be built yet.
fn neighbours(source: &Path, target: &Path) -> Vec<Neighbour> {
    let beside = |path: &Path| {
        let paths = files::entries_of(files::folder_of(path));
        let is_numbered =
            |name: String| ModuleNumber::of(&name).is_some_and(|number| number.word.is_some() || number.arc.is_some());
        paths.into_iter().filter(move |path| is_numbered(files::name_of(path)))
    };
    let target = files::absolute(target);
    let is_in_own_folder = course::root_of(&target) != files::folder_of(&target);
    let course = if is_in_own_folder { course::read(&target).ok() } else { None };
    let mains = course.as_deref().into_iter().flat_map(Course::modules).map(|it| it.main.clone());
    let lessons = mains.chain(beside(&target).filter(|it| files::is_notebook(it))).filter(|it| *it != target);
    let written = lessons.filter_map(|path| {
        let lesson = Lesson::new(files::read_notebook(&path).or_log("read a module beside a built lesson")?);
        Some(Neighbour::new(&files::name_of(&path), lesson.title()?))
    });
    let planned = beside(source).filter(|it| is_source(it)).filter_map(|path| {
        let plan = read_plan(&path).ok().filter(|it| it.kind != SourceKind::Draft)?;
        Some(Neighbour::new(&files::name_of(&path), &plan.title))
    });
    planned.chain(written).collect()
}

/// What is at `target`, which must have come of this plan. With `force`, anything else counts as nothing.
pub fn earlier(plan: &Plan, source: &Path, target: &Path, force: bool) -> Result<Option<Document>> {
    if files::is_same_file(source, target) {
        return Err(Error::in_file(target, "this is the source itself; name a notebook to build"));
    } else if !files::is_notebook(target) {
        return Err(Error::in_file(target, "the name of a notebook ends in .ipynb"));
    } else if files::read_if_there(target)?.is_none_or(|bytes| bytes.is_empty()) {
        return Ok(None);
    }
    let document = Document::open(target).ok();
    let is_own = document.as_ref().map(|it| plan.made(it.lesson().notebook())).transpose();
    match is_own.map_err(|why| Error::in_file(target, why))? {
        Some(true) => Ok(document),
        _ if force => Ok(None),
        _ => Err(Error::Protected { path: target.into(), why: "it was not built from this source" }),
    }
}

pub fn build(plan: &Plan, source: &Path, target: &Path, earlier: Option<Notebook>) -> Result<Built> {
    plan.build(&neighbours(source, target), earlier).map_err(|why| Error::in_file(target, why))
}

/// Builds the notebook, or brings it up to date. It goes beside the source unless there is a `target`.
pub fn build_file(source: &Path, target: Option<&Path>, force: bool) -> Result<Summary> {
    let chosen = target.unwrap_or(files::folder_of(source));
    let target = match target {
        Some(folder) if folder.is_dir() => folder.join(files::name_of(&target_for(source))),
        target => target.map_or_else(|| target_for(source), Path::to_owned),
    };
    crate::containment::require(chosen, &target)?;
    let plan = read_plan(source)?;
    let earlier = earlier(&plan, source, &target, force)?.map(|document| document.notebook().clone());
    let before = earlier.as_ref().map(Notebook::to_bytes);
    let built = build(&plan, source, &target, earlier)?;
    let bytes = built.notebook.to_bytes();
    if before.as_ref() != Some(&bytes) {
        files::write(&target, &bytes)?;
    }
    Ok(Summary::of(&plan, &built, &target))
}

/// A notebook, or the lesson that an outline, a spec or a draft would build. That one has no file.
pub(crate) fn open_lesson_or_source(path: &Path) -> Result<Document> {
    if !is_source(path) {
        return Document::open(path);
    }
    Ok(Document::untitled(build(&read_plan(path)?, path, &target_for(path), None)?.notebook))
}
