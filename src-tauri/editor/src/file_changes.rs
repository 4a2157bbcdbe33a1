//! A change to several files as a value, which can be applied and reverted.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_workspace::batch::Batch;
use arcwright_workspace::{Error, Result, files};

/// `None` stands for no file.
pub(crate) type Content = Option<Arc<[u8]>>;

#[derive(Default)]
pub(crate) struct FileChanges {
    /// By their paths before any rename.
    files: Vec<FileChange>,
    /// Of files and folders, in an order in which each finds its new name free.
    renames: Vec<(PathBuf, PathBuf)>,
}

pub(crate) struct FileChange {
    path: PathBuf,
    pub before: Content,
    pub after: Content,
}

impl FileChanges {
    /// With the same content twice, the file is not written, but must not have changed.
    pub fn change(&mut self, path: PathBuf, before: Content, after: Content) {
        self.files.push(FileChange { path, before, after });
    }

    /// Renames come after all changes of content.
    pub fn rename(&mut self, from: PathBuf, to: PathBuf) {
        self.renames.push((from, to));
    }

    pub fn change_of(&self, path: &Path) -> Option<&FileChange> {
        self.files.iter().find(|file| file.path == path)
    }

    /// Where a file or a folder is afterwards.
    pub fn new_path(&self, path: &Path) -> PathBuf {
        let mut path = path.to_owned();
        for (from, to) in &self.renames {
            if let Ok(rest) = path.strip_prefix(from) {
                path = to.components().chain(rest.components()).collect();
            }
        }
        path
    }

    /// What takes these changes back.
    pub fn reversed(&self) -> Self {
        let mut reversed = Self::default();
        for file in &self.files {
            reversed.change(self.new_path(&file.path), file.after.clone(), file.before.clone());
        }
        for (from, to) in self.renames.iter().rev() {
            reversed.rename(to.clone(), from.clone());
        }
        reversed
    }

    /// Makes all of the changes or none. A file that is no longer as it was gives [`Error::ChangedOnDisk`].
    pub fn apply(&self) -> Result<()> {
        let batch = Batch::default();
        for file in &self.files {
            if file.after == file.before {
                continue;
            }
            match &file.after {
                Some(bytes) => batch.write(&file.path, bytes)?,
                None => batch.remove(file.path.clone()),
            }
        }
        for (from, to) in &self.renames {
            batch.rename(from.clone(), to.clone());
        }
        // After the slow part, to leave another program the least time.
        self.refuse_changed_files()?;
        batch.commit()
    }

    fn refuse_changed_files(&self) -> Result<()> {
        for file in &self.files {
            if files::read_if_there(&file.path)?.as_deref() != file.before.as_deref() {
                return Err(Error::ChangedOnDisk(file.path.clone()));
            }
        }
        Ok(())
    }
}
