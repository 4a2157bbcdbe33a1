//! Keeps what was made of a file for as long as the file stays as it is.

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, SystemTime};

use rustc_hash::FxHashMap;

use crate::Result;

/// The coarsest clock of a common file system. A file that is younger may change again without its time doing so.
const SETTLED_AFTER: Duration = Duration::from_secs(2);

/// A file's size and the time of its last change.
type Version = (u64, SystemTime);

pub struct FileCache<T>(Mutex<FxHashMap<PathBuf, (Version, T)>>);

impl<T> Default for FileCache<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T: Clone> FileCache<T> {
    pub fn get_or_read(&self, path: &Path, read: impl FnOnce() -> Result<T>) -> Result<T> {
        let Some(version) = version_of(path) else { return read() };
        if let Some((known, value)) = crate::lock(&self.0).get(path)
            && *known == version
        {
            return Ok(value.clone());
        }
        let is_settled = version.1.elapsed().is_ok_and(|age| age > SETTLED_AFTER);
        let value = read()?;
        if is_settled {
            crate::lock(&self.0).insert(path.into(), (version, value.clone()));
        }
        Ok(value)
    }
}

fn version_of(path: &Path) -> Option<Version> {
    let metadata = std::fs::metadata(path).ok()?;
    Some((metadata.len(), metadata.modified().ok()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_read_again_once_it_changes_or_while_it_is_new() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a");
        let cache = FileCache::default();
        let write = |text: &str, age: u64| {
            std::fs::write(&path, text).unwrap();
            let time = SystemTime::now() - Duration::from_secs(age);
            std::fs::File::options().write(true).open(&path).unwrap().set_modified(time).unwrap();
        };
        write("old", 60);
        assert_eq!(cache.get_or_read(&path, || Ok(1)).unwrap(), 1);
        assert_eq!(cache.get_or_read(&path, || Ok(2)).unwrap(), 1);
        write("new", 0);
        assert_eq!(cache.get_or_read(&path, || Ok(3)).unwrap(), 3);
        assert_eq!(cache.get_or_read(&path, || Ok(4)).unwrap(), 4);
    }
}
