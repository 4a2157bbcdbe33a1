//! A recovery draft on disk: a folder that its process keeps locked for as long as it lives.
//!
//! `base.ipynb` is the lesson as it was when the draft began, and is written once. `draft.json` holds what has changed
//! since, so a keystroke costs the cells that were edited, however large the lesson is.

use std::fmt::Display;
use std::fs::{self, File};
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use arcwright_log::OrLog;
use arcwright_notebook::{Cell, Notebook, Revision};
use arcwright_workspace::planning::EditedPlan;
use arcwright_workspace::{Error, Result, batch, files};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Origin, UnsavedWork};

const VERSION: u64 = 1;
const BASE: &str = "base.ipynb";
const RECORD: &str = "draft.json";
const LOCK: &str = "lock";
/// A folder with no record may be one that another process is just making.
const UNFINISHED_AFTER: Duration = Duration::from_secs(60);

#[derive(Serialize, Deserialize)]
struct Record {
    version: u64,
    /// In seconds since 1970.
    time: u64,
    content: Content,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Content {
    Lesson {
        origin: Origin,
        /// The text of a notebook with the metadata as it is now, and the cells that the base lacks.
        changes: String,
        cells: Vec<Run>,
    },
    Plan(Box<EditedPlan>),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Run {
    Base(Range<usize>),
    Changes(Range<usize>),
}

pub(super) struct DraftFolder {
    path: PathBuf,
    lock: File,
    /// Where each cell is in the base, once that is written.
    base: Option<FxHashMap<Revision, usize>>,
}

fn open_lock(folder: &Path) -> io::Result<File> {
    File::options().create(true).truncate(false).write(true).open(folder.join(LOCK))
}

fn modified_at(path: &Path) -> Option<SystemTime> {
    fs::metadata(path).ok()?.modified().ok()
}

impl DraftFolder {
    pub fn create(drafts: &Path) -> Result<Self> {
        Self::create_in(drafts).map_err(Error::io("write", drafts))
    }

    fn create_in(drafts: &Path) -> io::Result<Self> {
        fs::create_dir_all(drafts)?;
        let folder = tempfile::Builder::new().prefix("draft-").tempdir_in(drafts)?;
        // The lesson may be one that other users cannot read. On Windows the folder above is private already.
        #[cfg(unix)]
        fs::set_permissions(&folder, std::os::unix::fs::PermissionsExt::from_mode(0o700))?;
        let lock = open_lock(folder.path())?;
        lock.lock()?;
        Ok(Self { path: folder.keep(), lock, base: None })
    }

    /// The drafts that no running process holds. They are ours from now on.
    pub fn claim_all(drafts: &Path) -> Vec<Self> {
        let Some(entries) = fs::read_dir(drafts).or_log_unless_missing("list the recovery drafts") else {
            return Vec::new();
        };
        let mut claimed = Vec::new();
        for entry in entries.flatten() {
            if files::name_of(&entry.path()).starts_with("draft-") {
                claimed.extend(Self::claim(entry.path()));
            }
        }
        claimed
    }

    fn claim(path: PathBuf) -> Option<Self> {
        let age = modified_at(&path)?.elapsed().unwrap_or_default();
        let lock = open_lock(&path).or_log("open a recovery draft's lock")?;
        lock.try_lock().ok()?;
        let folder = Self { path, lock, base: None };
        if folder.path.join(RECORD).exists() {
            return Some(folder);
        }
        if age > UNFINISHED_AFTER {
            folder.remove();
        }
        None
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// False once someone has cleared the folder.
    pub fn is_whole(&self) -> bool {
        self.path.join(LOCK).exists() && (self.base.is_none() || self.path.join(BASE).exists())
    }

    pub fn write(&mut self, work: &UnsavedWork) -> Result<()> {
        let content = match work {
            UnsavedWork::Plan(plan) => Content::Plan(plan.clone()),
            UnsavedWork::Lesson(origin, lesson) => self.against_base(origin, lesson.notebook())?,
        };
        let path = self.path.join(RECORD);
        let record = Record { version: VERSION, time: batch::seconds_now(), content };
        let bytes = serde_json::to_vec(&record).map_err(|error| Error::in_file(&path, error.to_string()))?;
        files::write(&path, &bytes)
    }

    /// Writes the base first, if there is none yet.
    fn against_base(&mut self, origin: &Origin, notebook: &Notebook) -> Result<Content> {
        let base = match &mut self.base {
            Some(base) => base,
            none => {
                files::write(&self.path.join(BASE), &notebook.to_bytes())?;
                none.insert(notebook.cells.iter().map(Cell::revision).zip(0..).collect())
            }
        };
        let mut changes = notebook.clone();
        changes.cells.clear();
        let mut cells = Vec::new();
        for cell in &notebook.cells {
            match (base.get(&cell.revision()), cells.last_mut()) {
                (Some(&at), Some(Run::Base(run))) if run.end == at => run.end += 1,
                (Some(&at), _) => cells.push(Run::Base(at..at + 1)),
                (None, _) => {
                    cells.push(Run::Changes(changes.cells.len()..changes.cells.len() + 1));
                    changes.cells.push(cell.clone());
                }
            }
        }
        Ok(Content::Lesson { origin: origin.clone(), changes: changes.to_text(), cells })
    }

    /// The record goes first, so that what a kill leaves is never offered.
    pub fn remove(self) {
        fs::remove_file(self.path.join(RECORD)).or_log_unless_missing("remove a recovery draft's record");
        drop(self.lock);
        fs::remove_dir_all(&self.path).or_log_unless_missing("remove a recovery draft");
    }
}

/// What a draft's folder holds.
pub(crate) struct RecoveryDraft {
    pub work: RecoveredWork,
    /// Of the last edit, in seconds since 1970.
    pub time: u64,
    /// Why `work` is only a part of what the draft held.
    pub damage: Option<Error>,
}

pub(crate) enum RecoveredWork {
    Lesson(Origin, Notebook),
    Plan(Box<EditedPlan>),
}

fn damaged(folder: &Path, why: impl Display) -> Error {
    Error::in_file(&folder.join(RECORD), format!("this draft is damaged ({why})"))
}

fn read_json(folder: &Path) -> Result<Value> {
    serde_json::from_slice(&files::read(&folder.join(RECORD))?).map_err(|why| damaged(folder, why))
}

impl RecoveryDraft {
    /// If one of a lesson's two files is damaged, the other gives a lesson with no file.
    pub fn read(folder: &Path) -> Result<Self> {
        let json = match read_json(folder) {
            Ok(json) => json,
            Err(damage) => return Self::of_base_alone(folder, damage),
        };
        if json["version"].as_u64().is_some_and(|version| version > VERSION) {
            return Err(Error::in_file(folder, "a newer Arcwright wrote this draft; update Arcwright to recover it"));
        }
        let Record { time, content, .. } = match serde_json::from_value(json) {
            Ok(record) => record,
            Err(why) => return Self::of_base_alone(folder, damaged(folder, why)),
        };
        match content {
            Content::Plan(plan) => Ok(Self { work: RecoveredWork::Plan(plan), time, damage: None }),
            Content::Lesson { origin, changes, cells } => Self::of_lesson(folder, time, origin, &changes, cells),
        }
    }

    fn of_lesson(folder: &Path, time: u64, origin: Origin, changes: &str, runs: Vec<Run>) -> Result<Self> {
        let changes = Notebook::read(changes.as_bytes()).map_err(|why| damaged(folder, why))?;
        let base = match files::read_notebook(&folder.join(BASE)) {
            Err(damage) if !changes.cells.is_empty() => return Ok(Self::in_part(changes, time, damage)),
            base => base?,
        };
        let mut notebook = base.with_header_of(&changes);
        notebook.cells.clear();
        for run in runs {
            let cells = match run {
                Run::Base(run) => base.cells.get(run),
                Run::Changes(run) => changes.cells.get(run),
            };
            notebook.cells.extend_from_slice(cells.ok_or_else(|| damaged(folder, "it lists a cell that it lacks"))?);
        }
        Ok(Self { work: RecoveredWork::Lesson(origin, notebook), time, damage: None })
    }

    fn of_base_alone(folder: &Path, damage: Error) -> Result<Self> {
        let path = folder.join(BASE);
        let Ok(base) = files::read_notebook(&path) else { return Err(damage) };
        let written = modified_at(&path).unwrap_or(UNIX_EPOCH);
        Ok(Self::in_part(base, written.duration_since(UNIX_EPOCH).unwrap_or_default().as_secs(), damage))
    }

    fn in_part(notebook: Notebook, time: u64, damage: Error) -> Self {
        Self { work: RecoveredWork::Lesson(Origin::default(), notebook), time, damage: Some(damage) }
    }
}
