//! A recovery draft on disk: a folder that its process keeps locked for as long as it lives.
//!
//! `base.ipynb` is the lesson as it was when the draft began, and is written once. `draft.json` holds what has changed
//! since, so a keystroke costs the cells that were edited, however large the lesson is.

use std::fs::{self, File};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::{Duration, UNIX_EPOCH};

use arcwright_notebook::{Notebook, Revision};
use arcwright_workspace::planning::PlanDraft;
use arcwright_workspace::{Error, Result, batch, files};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Edits, Origin};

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
    Plan(Box<PlanDraft>),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Run {
    Base(Range<usize>),
    Changes(Range<usize>),
}

pub(crate) struct Contents {
    pub edits: Edits,
    /// Of the last edit, in seconds since 1970.
    pub time: u64,
    /// Why `edits` is only a part of what the draft held.
    pub damage: Option<Error>,
}

pub(crate) struct Stored {
    folder: PathBuf,
    lock: File,
    /// Where each cell is in the base, once that is written.
    base: Option<FxHashMap<Revision, usize>>,
}

fn written_at(path: &Path) -> u64 {
    let time = fs::metadata(path).and_then(|it| it.modified()).ok();
    time.and_then(|it| it.duration_since(UNIX_EPOCH).ok()).map_or(0, |it| it.as_secs())
}

fn open_lock(folder: &Path) -> std::io::Result<File> {
    File::options().create(true).truncate(false).write(true).open(folder.join(LOCK))
}

impl Stored {
    pub fn create(drafts: &Path) -> Result<Self> {
        let create = || {
            fs::create_dir_all(drafts)?;
            let folder = tempfile::Builder::new().prefix("draft-").tempdir_in(drafts)?;
            // The lesson may be one that other users cannot read. On Windows the folder above is private already.
            #[cfg(unix)]
            fs::set_permissions(&folder, std::os::unix::fs::PermissionsExt::from_mode(0o700))?;
            let lock = open_lock(folder.path())?;
            lock.lock()?;
            Ok(Self { folder: folder.keep(), lock, base: None })
        };
        create().map_err(Error::io("write", drafts))
    }

    /// The drafts that no running process holds. They are ours from now on.
    pub fn claim_all(drafts: &Path) -> Vec<Self> {
        let claim = |folder: PathBuf| {
            let age = fs::metadata(&folder).and_then(|it| it.modified()).ok()?.elapsed().unwrap_or_default();
            let lock = open_lock(&folder).ok()?;
            lock.try_lock().ok()?;
            let stored = Self { folder, lock, base: None };
            if stored.folder.join(RECORD).exists() {
                return Some(stored);
            }
            if age > UNFINISHED_AFTER {
                stored.remove();
            }
            None
        };
        let folders = fs::read_dir(drafts).into_iter().flatten().flatten().map(|it| it.path());
        folders.filter(|it| files::name_of(it).starts_with("draft-")).filter_map(claim).collect()
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// False once someone has cleared the folder.
    pub fn is_whole(&self) -> bool {
        self.folder.join(LOCK).exists() && (self.base.is_none() || self.folder.join(BASE).exists())
    }

    pub fn write(&mut self, edits: &Edits) -> Result<()> {
        let content = match edits {
            Edits::Plan(plan) => Content::Plan(plan.clone()),
            Edits::Lesson(origin, notebook) => {
                let base = match &mut self.base {
                    Some(base) => base,
                    none => {
                        files::write(&self.folder.join(BASE), &notebook.to_bytes())?;
                        none.insert(notebook.cells.iter().map(|it| it.revision()).zip(0..).collect())
                    }
                };
                let (mut changes, mut cells) = (notebook.clone(), Vec::new());
                changes.cells.clear();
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
                Content::Lesson { origin: origin.clone(), changes: changes.to_text(), cells }
            }
        };
        let (path, record) =
            (self.folder.join(RECORD), Record { version: VERSION, time: batch::seconds_now(), content });
        files::write(&path, &serde_json::to_vec(&record).map_err(|error| Error::in_file(&path, error.to_string()))?)
    }

    /// What a draft's folder holds. If one of a lesson's two files is damaged, the other gives a lesson with no file.
    pub fn read(folder: &Path) -> Result<Contents> {
        let path = folder.join(RECORD);
        let damaged = |why: &dyn std::fmt::Display| Error::in_file(&path, format!("this draft is damaged ({why})"));
        let part = |notebook, time, damage| Contents {
            edits: Edits::Lesson(Origin::default(), notebook),
            time,
            damage: Some(damage),
        };
        let value = files::read(&path).and_then(|it| serde_json::from_slice::<Value>(&it).map_err(|it| damaged(&it)));
        if value.as_ref().is_ok_and(|it| it["version"].as_u64().is_some_and(|version| version > VERSION)) {
            return Err(Error::in_file(folder, "a newer Arcwright wrote this draft; update Arcwright to recover it"));
        }
        let record = value.and_then(|it| serde_json::from_value(it).map_err(|it| damaged(&it)));
        let (time, origin, changes, cells, base) = match (record, files::read_notebook(&folder.join(BASE))) {
            (Ok(Record { time, content: Content::Plan(plan), .. }), _) => {
                return Ok(Contents { edits: Edits::Plan(plan), time, damage: None });
            }
            (Ok(Record { time, content: Content::Lesson { origin, changes, cells }, .. }), base) => {
                (time, origin, Notebook::read(changes.as_bytes()).map_err(|it| damaged(&it))?, cells, base)
            }
            (Err(damage), Ok(base)) => return Ok(part(base, written_at(&folder.join(BASE)), damage)),
            (Err(damage), Err(_)) => return Err(damage),
        };
        let base = match base {
            Err(damage) if !changes.cells.is_empty() => return Ok(part(changes, time, damage)),
            base => base?,
        };
        let mut notebook = base.with_header_of(&changes);
        notebook.cells.clear();
        for run in cells {
            let found = match run {
                Run::Base(run) => base.cells.get(run),
                Run::Changes(run) => changes.cells.get(run),
            };
            notebook.cells.extend_from_slice(found.ok_or_else(|| damaged(&"it lists a cell that it lacks"))?);
        }
        Ok(Contents { edits: Edits::Lesson(origin, notebook), time, damage: None })
    }

    /// The record goes first, so that what a kill leaves is never offered.
    pub fn remove(self) {
        let _ = fs::remove_file(self.folder.join(RECORD));
        drop(self.lock);
        let _ = fs::remove_dir_all(&self.folder);
    }
}
