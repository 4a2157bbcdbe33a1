//! What the app remembers between starts.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use arcwright_log::OrLog;
use arcwright_workspace::files;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::file_changes::FileChanges;

const VERSION: u32 = 1;
const RECENT_LIMIT: usize = 10;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Preferences {
    version: u32,
    pub recent: Vec<PathBuf>,
    /// By lesson, the location of the kernel that the author picked. Paths of one machine do not belong in a notebook.
    pub kernels: BTreeMap<PathBuf, PathBuf>,
    /// By notebook, the digest of the scripts that may run in the preview.
    pub allowed_scripts: BTreeMap<PathBuf, String>,
    /// Keys from other versions are kept.
    #[serde(flatten)]
    other: serde_json::Map<String, Value>,
    /// `None` if the file is from a newer version, which is then left as it is.
    #[serde(skip)]
    file: Option<PathBuf>,
    #[serde(skip)]
    pub warning: Option<String>,
}

impl Preferences {
    /// Nothing here is worth stopping the author for, so a file that cannot be read counts as empty.
    pub fn load(folder: &Path) -> Self {
        let file = folder.join("preferences.json");
        let bytes = files::read(&file).or_log_unless_missing("read the preferences").unwrap_or_else(|| b"{}".into());
        let value: Value = serde_json::from_slice(&bytes).or_log("parse the preferences").unwrap_or_default();
        let is_newer = value["version"].as_u64().is_some_and(|version| version > VERSION.into());
        let mut preferences: Self = serde_json::from_value(value).or_log("use the preferences").unwrap_or_default();
        preferences.version = VERSION;
        if is_newer {
            let why = "a newer Arcwright wrote it, so recent files and kernels are not remembered";
            preferences.warning = Some(format!("{}: {why}", file.display()));
        } else {
            preferences.file = Some(file);
        }
        preferences
    }

    pub fn remember(&mut self, path: &Path) {
        self.recent.retain(|other| other != path);
        self.recent.insert(0, path.into());
        self.recent.truncate(RECENT_LIMIT);
        self.store();
    }

    pub fn follow_renames(&mut self, changes: &FileChanges) {
        for path in &mut self.recent {
            *path = changes.new_path(path);
        }
        rename_keys(&mut self.allowed_scripts, changes);
        rename_keys(&mut self.kernels, changes);
        self.store();
    }

    pub fn store(&self) {
        if let Some(file) = &self.file
            && let Some(bytes) = serde_json::to_vec_pretty(self).or_log("put the preferences into JSON")
        {
            files::write(file, &bytes).or_log("write the preferences");
        }
    }
}

fn rename_keys<T>(by_path: &mut BTreeMap<PathBuf, T>, changes: &FileChanges) {
    for (path, value) in std::mem::take(by_path) {
        by_path.insert(changes.new_path(&path), value);
    }
}
