//! The record of what an exported course holds. Data and images have no place for a stamp, so theirs are kept here.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use arcwright_export::stamp;
use arcwright_lesson::links::is_network_path;
use arcwright_log::OrLog;

use super::{Freshness, from_root};
use crate::batch::Batch;
use crate::{Error, Result, files};

pub(super) const FILE_NAME: &str = ".arcwright-export.json";
const VERSION: u64 = 1;

pub(super) struct Record {
    folder: PathBuf,
    /// By the path from the folder.
    checksums: BTreeMap<String, String>,
    /// Those of the export that is being written.
    added: BTreeMap<String, String>,
}

impl Record {
    /// A record that cannot be read is empty, and so protects every file.
    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(FILE_NAME);
        let bytes = files::read(&path).or_log_unless_missing("read an export's record").unwrap_or_else(|| b"{}".into());
        let mut stored: serde_json::Value =
            serde_json::from_slice(&bytes).or_log("parse an export's record").unwrap_or_default();
        if stored["version"].as_u64().is_some_and(|version| version > VERSION) {
            return Err(Error::in_file(
                &path,
                "a newer Arcwright made this export; update, or export to another folder",
            ));
        }
        let checksums = stored.get_mut("files").and_then(|it| serde_json::from_value(it.take()).ok());
        let mut checksums: BTreeMap<String, String> = checksums.unwrap_or_default();
        checksums.retain(|name, _| !is_network_path(name));
        Ok(Self { folder: folder.into(), checksums, added: BTreeMap::new() })
    }

    fn key(&self, path: &Path) -> String {
        let path = path.strip_prefix(&self.folder).map_or_else(|_| from_root(&self.folder, path), Into::into);
        path.iter().map(|it| it.to_string_lossy()).collect::<Vec<_>>().join("/")
    }

    pub fn freshness(&self, from: &Path, to: &Path) -> Result<Freshness> {
        let Some(there) = files::read_if_there(to)? else { return Ok(Freshness::Missing) };
        Ok(match self.checksums.get(&self.key(to)) {
            _ if there == files::read(from)? => Freshness::Current,
            Some(checksum) if *checksum == stamp::digest(&there) => Freshness::Stale,
            Some(_) => Freshness::Edited,
            None => Freshness::Foreign,
        })
    }

    /// The files of earlier exports that are still there, and are not among these.
    pub fn left_over<'a>(&self, current: impl Iterator<Item = &'a PathBuf>) -> Vec<&str> {
        let current: Vec<String> = current.map(|it| self.key(it)).collect();
        let old = self.checksums.keys().filter(|it| !current.contains(it) && self.folder.join(it).exists());
        old.map(String::as_str).collect()
    }

    pub fn add(&mut self, path: &Path, bytes: &[u8]) {
        self.added.insert(self.key(path), stamp::digest(bytes));
    }

    pub fn stage(mut self, batch: &Batch) -> Result<()> {
        self.checksums.retain(|name, _| self.folder.join(name).exists());
        self.checksums.append(&mut self.added);
        let stored = serde_json::json!({ "version": VERSION, "files": self.checksums });
        batch.write(&self.folder.join(FILE_NAME), format!("{stored:#}\n").as_bytes())
    }
}
