//! Giving files and folders new names all at once, and keeping links to them alive.

use std::path::{Path, PathBuf};

use arcwright_lesson::links::{percent_decode, percent_encode};

use crate::batch::Batch;
use crate::{Error, Result, files};

/// Each path as it is now, with its new last part. Files come before the folders that hold them.
#[derive(Debug, Default)]
pub(crate) struct Renames(pub Vec<(PathBuf, String)>);

impl Renames {
    fn new_name(&self, path: &Path) -> Option<&str> {
        self.0.iter().find(|(old, _)| old == path).map(|(_, name)| name.as_str())
    }

    pub fn new_path(&self, path: &Path) -> PathBuf {
        let mut so_far = PathBuf::new();
        let renamed = path.iter().map(|part| {
            so_far.push(part);
            self.new_name(&so_far).map_or(part, AsRef::as_ref)
        });
        renamed.collect()
    }

    /// For the path of a link in `folder`: what it leads to now, and how it must be written afterwards.
    pub fn follow(&self, folder: &Path, address: &str) -> (PathBuf, String) {
        let mut at = folder.to_owned();
        let parts = address.split('/').map(|part| {
            match part {
                "" | "." => return part.to_owned(),
                ".." => {
                    at.pop();
                    return part.to_owned();
                }
                _ => at.push(percent_decode(part)),
            }
            let spelt = |name: &str| if part.contains('%') { percent_encode(name) } else { name.into() };
            self.new_name(&at).map_or(part.into(), spelt)
        });
        let written = parts.collect::<Vec<_>>().join("/");
        (at, written)
    }

    pub fn check(&self) -> Result<()> {
        let is_taken = |target: &PathBuf| target.symlink_metadata().is_ok() && self.new_name(target).is_none();
        match self.0.iter().map(|(old, name)| old.with_file_name(name)).find(is_taken) {
            Some(target) => Err(Error::in_file(&target, "a module would get this name, which is taken")),
            None => Ok(()),
        }
    }

    pub fn stage(&self, batch: &Batch) {
        let aside = |path: &Path| path.with_file_name(format!("{}.renaming", files::name_of(path)));
        // Two may swap names, so those of one depth all step aside first.
        let mut all: Vec<_> = self.0.iter().collect();
        all.sort_by_key(|(old, _)| std::cmp::Reverse(old.iter().count()));
        for level in all.chunk_by(|a, b| a.0.iter().count() == b.0.iter().count()) {
            level.iter().for_each(|(old, _)| batch.rename(old.clone(), aside(old)));
            level.iter().for_each(|(old, name)| batch.rename(aside(old), old.with_file_name(name)));
        }
    }
}
