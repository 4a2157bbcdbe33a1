//! What the app remembers between starts.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use arcwright_workspace::files;
use serde::{Deserialize, Serialize};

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
    other: serde_json::Map<String, serde_json::Value>,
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
        let value: serde_json::Value =
            files::read(&file).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok()).unwrap_or_default();
        let is_newer = value["version"].as_u64().is_some_and(|version| version > VERSION.into());
        let warning = is_newer.then(|| {
            format!("{}: a newer Arcwright wrote it, so recent files and kernels are not remembered", file.display())
        });
        let stored: Self = serde_json::from_value(value).unwrap_or_default();
        Self { file: (!is_newer).then_some(file), warning, version: VERSION, ..stored }
    }

    pub fn remember(&mut self, path: &Path) {
        self.recent.retain(|other| other != path);
        self.recent.insert(0, path.into());
        self.recent.truncate(RECENT_LIMIT);
        self.store();
    }

    /// Files were renamed.
    pub fn follow(&mut self, new_path: &dyn Fn(&Path) -> PathBuf) {
        self.recent.iter_mut().for_each(|path| *path = new_path(path));
        self.allowed_scripts = self.allowed_scripts.iter().map(|(path, it)| (new_path(path), it.clone())).collect();
        self.kernels = std::mem::take(&mut self.kernels).into_iter().map(|(path, it)| (new_path(&path), it)).collect();
        self.store();
    }

    pub fn store(&self) {
        if let (Some(file), Ok(bytes)) = (&self.file, serde_json::to_vec_pretty(self)) {
            let _ = files::write(file, &bytes);
        }
    }
}
