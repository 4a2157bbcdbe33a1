//! The log on disk: the current file, and the one before it.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

const LARGEST: u64 = 128 << 10;

pub(crate) struct LogFile {
    pub path: PathBuf,
    earlier: PathBuf,
}

impl LogFile {
    pub fn in_folder(folder: &Path) -> Self {
        Self { path: folder.join("arcwright.log"), earlier: folder.join("arcwright.old.log") }
    }

    /// The file is opened for each line, since several windows share it and any of them may set it aside.
    pub fn append(&self, line: &str) -> io::Result<()> {
        if let Some(folder) = self.path.parent() {
            fs::create_dir_all(folder)?;
        }
        let size = fs::metadata(&self.path).map_or(0, |metadata| metadata.len());
        let new_size = size + line.len() as u64;
        if is_over_size_limit(new_size) {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        if new_size > LARGEST {
            fs::rename(&self.path, &self.earlier)?;
        }
        File::options().create(true).append(true).open(&self.path)?.write_all(line.as_bytes())
    }

    /// The oldest line comes first.
    pub fn read(&self) -> String {
        let mut bytes = fs::read(&self.earlier).unwrap_or_default();
        bytes.extend(fs::read(&self.path).unwrap_or_default());
        String::from_utf8_lossy(&bytes).into_owned()
    }
}

/// Writing past `ulimit -f` would not fail, but end the process.
#[cfg(unix)]
pub fn is_over_size_limit(size: u64) -> bool {
    rustix::process::getrlimit(rustix::process::Resource::Fsize).current.is_some_and(|limit| size > limit)
}

/// There is no such limit here.
#[cfg(not(unix))]
pub fn is_over_size_limit(_: u64) -> bool {
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_oldest_lines_go_once_two_files_are_full() {
        let folder = tempfile::tempdir().unwrap();
        let file = LogFile::in_folder(&folder.path().join("new"));
        for number in 0..1000 {
            file.append(&format!("{number:0999}\n")).unwrap();
        }
        let text = file.read();
        assert!((LARGEST..=2 * LARGEST).contains(&(text.len() as u64)));
        let numbers: Vec<usize> = text.lines().map(|line| line.parse().unwrap()).collect();
        assert_eq!(numbers, Vec::from_iter(1000 - numbers.len()..1000));
    }
}
