//! A course's plan on disk: opening it, saving it, and writing its chapters' specs.

use std::path::{Path, PathBuf};

use arcwright_course::{Chapter, Plan, Term};
use arcwright_lesson::{Warning, WarningCode};
use arcwright_log::OrLog;
use arcwright_plan::curriculum::spec::{self, Refreshed};
pub use arcwright_plan::curriculum::{Check, Curriculum, FILE_NAME};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::batch::Batch;
use crate::{Error, OnDisk, Result, containment, files};

/// A plan that is open in the planner.
#[derive(Clone, Debug, Serialize, Deserialize, TS)]
pub struct EditedPlan {
    pub path: PathBuf,
    /// The file as it was opened. Every save is this text with the changes made since.
    base: String,
    /// The file as we last saw it.
    saved: String,
    pub plan: Curriculum,
}

#[derive(Debug, Serialize, TS)]
pub struct PlanView {
    pub edited: EditedPlan,
    pub checklist: Vec<Check>,
}

#[derive(Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum ChapterChange {
    Move(usize, usize),
    Remove(usize),
}

#[derive(Debug, Serialize)]
pub struct Planned {
    pub specs: Vec<PathBuf>,
    #[serde(serialize_with = "arcwright_lesson::warning::as_texts")]
    pub warnings: Vec<Warning>,
}

/// The plan in a folder, under any of its usual spellings.
pub(crate) fn plan_in(folder: &Path) -> Option<PathBuf> {
    let names = [FILE_NAME, "CURRICULUM-OUTLINE.yml", "curriculum-outline.yaml"];
    names.into_iter().map(|name| folder.join(name)).find(|path| path.is_file())
}

/// The title that the plan in a folder gives its course.
pub(crate) fn title_in(folder: &Path) -> Option<String> {
    let text = files::read_text(&plan_in(folder)?).or_log("read a plan for its title")?;
    let plan = Curriculum::read(&text).ok()?;
    Some(plan.metadata.title).filter(|title| !title.trim().is_empty())
}

/// What the rules, and the search for a course's root, need of a plan. The error is for the author.
pub(crate) fn read_for_checking(outline: &Path) -> Result<Plan, String> {
    let text = files::read_text(outline).map_err(|error| error.to_string())?;
    let plan = Curriculum::read(&text).map_err(|why| format!("{}: {why}", files::name_of(outline)))?;
    let mut terms = Vec::new();
    for jargon in &plan.jargon_earning_order {
        if let Some(chapter) = plan.find(&jargon.introduced) {
            terms.push(Term { text: jargon.term.clone(), chapter });
        }
    }
    let chapters = plan.chapters.into_iter().map(|chapter| Chapter {
        number: chapter.number,
        title: chapter.title,
        closes_with: chapter.closes_with,
    });
    Ok(Plan { chapters: chapters.collect(), style_rules: plan.style_rules, terms })
}

fn text_if_there(path: &Path) -> Result<Option<String>> {
    path.exists().then(|| files::read_text(path)).transpose()
}

/// In UTF-8, with the line ends and the byte order mark of the file that is there.
fn stage_text(batch: &Batch, path: &Path, text: &str) -> Result<()> {
    let old = files::read_if_there(path)?.unwrap_or_default();
    let mark = if old.starts_with("\u{feff}".as_bytes()) { "\u{feff}" } else { "" };
    let line_end = if old.windows(2).any(|it| it == b"\r\n") { "\r\n" } else { "\n" };
    batch.write(path, format!("{mark}{}", text.replace('\n', line_end)).as_bytes())
}

impl EditedPlan {
    /// The folder's plan, or an empty one. Nothing is written until there is an answer to keep.
    pub fn open(folder: &Path) -> Result<PlanView> {
        let path = plan_in(folder).unwrap_or_else(|| folder.join(FILE_NAME));
        let base = text_if_there(&path)?.unwrap_or_default();
        let plan = Curriculum::read(&base).map_err(|why| Error::in_file(&path, why))?;
        Ok(Self { path, saved: base.clone(), base, plan }.view())
    }

    /// What a save would write.
    pub fn text(&self) -> Result<String> {
        self.plan.write(&self.base).map_err(|why| Error::in_file(&self.path, why))
    }

    pub fn file_text(&self) -> Result<String> {
        files::read_text(&self.path)
    }

    /// `None` if the file is as we last saw it.
    pub fn on_disk(&self) -> Option<OnDisk> {
        match text_if_there(&self.path) {
            Ok(Some(text)) => (text != self.saved).then_some(OnDisk::Changed),
            Ok(None) => (!self.saved.is_empty()).then_some(OnDisk::Deleted),
            Err(error) => Some(OnDisk::Unreadable(error.to_string())),
        }
    }

    pub fn moved_to(self, path: PathBuf) -> Self {
        Self { path, ..self }
    }

    pub fn view(self) -> PlanView {
        PlanView { checklist: self.plan.checklist(), edited: self }
    }

    /// With `overwrite`, a change that another program made to the file is given up.
    pub fn save(mut self, change: Option<ChapterChange>, overwrite: bool) -> Result<PlanView> {
        match change {
            Some(ChapterChange::Move(from, to)) => self.plan.move_chapter(from, Some(to)),
            Some(ChapterChange::Remove(chapter)) => self.plan.move_chapter(chapter, None),
            None => {}
        }
        self.plan.number_chapters();
        let text = self.text()?;
        let on_disk = text_if_there(&self.path)?;
        if !overwrite && on_disk.as_ref().is_some_and(|it| *it != self.saved) {
            return Err(Error::ChangedOnDisk(self.path));
        }
        if on_disk.as_ref() != Some(&text) {
            let batch = Batch::default();
            stage_text(&batch, &self.path, &text)?;
            batch.commit()?;
        }
        self.saved = text;
        Ok(self.view())
    }
}

/// Writes each chapter's spec into `folder`, or beside the plan. If one may not be replaced, none is written.
pub fn write_specs(outline: &Path, folder: Option<&Path>, force: bool) -> Result<Planned> {
    let outline = &plan_in(outline).unwrap_or_else(|| outline.into());
    let (text, folder) = (files::read_text(outline)?, folder.unwrap_or(files::folder_of(outline)));
    let in_plan = |why: String| Error::in_file(outline, why);
    let (plan, all) = (Curriculum::read(&text).map_err(in_plan)?, spec::all(&text).map_err(in_plan)?);
    if all.is_empty() {
        return Err(in_plan("there are no chapters; list them under `chapters:`".into()));
    }
    let mut changed = Vec::new();
    for spec in &all {
        let path = folder.join(&spec.name);
        containment::require(folder, &path)?;
        let old = text_if_there(&path)?;
        let new = match old.as_ref().map(|it| spec.refresh(it)).transpose().map_err(|why| Error::in_file(&path, why))? {
            None => spec.text(),
            Some(Refreshed::Contested(_, why)) if !force => return Err(Error::Protected { path, why }),
            Some(Refreshed::Text(text) | Refreshed::Contested(text, _)) => text,
        };
        if old.as_ref() != Some(&new) {
            changed.push((path, new));
        }
    }
    let batch = Batch::default();
    changed.iter().try_for_each(|(path, text)| stage_text(&batch, path, text))?;
    batch.commit()?;

    let names = files::entries_of(folder).into_iter().map(|it| files::name_of(&it));
    let is_spec = |name: &String| name.starts_with("chapter-") && name.ends_with("-spec.yaml");
    let mut warnings = Vec::new();
    for fault in plan.checklist().into_iter().flat_map(|check| check.faults) {
        warnings.push(Warning::new(WarningCode::IncompletePlan, fault));
    }
    for name in names.filter(|name| is_spec(name) && all.iter().all(|spec| spec.name != *name)) {
        let message = format!("{name} is for no chapter of this plan, and was left alone");
        warnings.push(Warning::new(WarningCode::LeftOver, message).about_file(name));
    }
    Ok(Planned { specs: all.iter().map(|it| folder.join(&it.name)).collect(), warnings })
}

/// The spec of the chapter with that number, and the lesson to build from it.
pub fn chapter_files(outline: &Path, number: &str) -> Result<(PathBuf, PathBuf)> {
    let plan = Curriculum::read(&files::read_text(outline)?).map_err(|why| Error::in_file(outline, why))?;
    let index = plan.find(number).ok_or_else(|| Error::in_file(outline, format!("there is no chapter {number}")))?;
    let (folder, chapter) = (files::folder_of(outline), &plan.chapters[index]);
    containment::require(folder, &folder.join(chapter.lesson_name()))?;
    Ok((folder.join(chapter.spec_name()), folder.join(chapter.lesson_name())))
}
