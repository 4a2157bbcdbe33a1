//! Keeps what is written inside the folder that the author chose, whatever links that folder holds.

use std::path::{Component, Path, PathBuf};

use crate::{Error, Result};

/// `chosen` is a folder, or the file itself. Links on the way to it are the author's own choice.
pub fn require(chosen: &Path, target: &Path) -> Result<()> {
    let real_target = real(target);
    if real_target.starts_with(real(chosen)) {
        return Ok(());
    }
    let (to, folder) = (real_target.display(), chosen.display());
    Err(Error::in_file(target, format!("a link leads from here to {to}, outside {folder}, so nothing was written")))
}

/// Where a path leads, even if that is not there yet.
pub fn real(path: &Path) -> PathBuf {
    let mut links_left = 40;
    follow(dunce::canonicalize(".").unwrap_or_default(), path, &mut links_left)
}

fn follow(mut at: PathBuf, path: &Path, links_left: &mut usize) -> PathBuf {
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir => drop(at.pop()),
            _ => match std::fs::read_link(at.join(part)) {
                Ok(target) if *links_left > 0 => {
                    *links_left -= 1;
                    at = follow(at, dunce::simplified(&target), links_left);
                }
                _ => at.push(part),
            },
        }
    }
    at
}
