//! The example course, which is built into the program, and the author's own copy of it.

use std::fs;
use std::path::{Path, PathBuf};

use crate::{Error, Result, files};

macro_rules! embedded {
    ($($path:literal,)*) => {
        &[$(($path, include_bytes!(concat!("../../../examples/", $path))),)*]
    };
}

/// Named one by one, so that nothing that a run leaves in `examples/` is shipped.
const FILES: &[(&str, &[u8])] = embedded![
    "CURRICULUM-OUTLINE.yaml",
    "README.md",
    "arcwright.toml",
    "requirements.txt",
    "arc-0/0.1-words.ipynb",
    "arc-0/0.2-bonus-how-many-merges.ipynb",
    "arc-0/0.2-byte-pairs.ipynb",
    "arc-0/0.3-windows.ipynb",
    "arc-0/0.4-vectors.ipynb",
    "arc-0/arc_0_toolkit.py",
    "arc-0/ferry.txt",
    "arc-0/figures/embeddings.svg",
    "arc-0/figures/tokens.svg",
    "arc-0/figures/windows.svg",
    "arc-0/previous_modules.py",
    "guides/how-long-is-a-string.ipynb",
    "outlines/0.1-outline.md",
    "outlines/0.2-outline.md",
    "outlines/0.3-outline.md",
    "outlines/0.4-outline.md",
];

/// A copy is known by the story, since its lessons may have been renumbered or renamed.
const LANDMARK: &str = "arc-0/ferry.txt";
const FOLDER_NAME: &str = "Arcwright Example";

pub struct OwnCopy {
    pub folder: PathBuf,
    is_new: bool,
}

impl OwnCopy {
    pub fn title(&self) -> &'static str {
        if self.is_new { "Made your own copy of the example" } else { "Found your earlier copy of the example" }
    }

    pub fn advice(&self) -> &'static str {
        if self.is_new { "Change anything you like." } else { "For a fresh one, rename or delete that folder." }
    }
}

/// In the author's documents, or else their home. A number is added while the name is taken by something else.
pub fn usual_folder() -> Result<PathBuf> {
    let parent = dirs::document_dir().filter(|it| it.is_dir()).or_else(dirs::home_dir);
    let parent = parent.ok_or_else(|| Error::refused("there is no home folder to copy the example into"))?;
    let (mut folder, mut number) = (parent.join(FOLDER_NAME), 1);
    while !is_free(&folder) && !is_copy(&folder) {
        number += 1;
        folder = parent.join(format!("{FOLDER_NAME} {number}"));
    }
    Ok(folder)
}

/// No file is ever replaced: an earlier copy is left as it is, and any other folder must be empty.
pub fn copy_to(folder: &Path) -> Result<OwnCopy> {
    let folder = files::absolute(folder);
    if is_copy(&folder) {
        return Ok(OwnCopy { folder, is_new: false });
    }
    if !is_free(&folder) {
        return Err(Error::in_file(&folder, "something else is there already; name a new or empty folder"));
    }
    fs::create_dir_all(&folder).map_err(Error::io("create", &folder))?;
    // The landmark comes last, so that half a copy is never taken for a whole one.
    let (last, first): (Vec<_>, Vec<_>) = FILES.iter().partition(|(path, _)| *path == LANDMARK);
    first.into_iter().chain(last).try_for_each(|&(path, bytes)| files::write(&folder.join(path), bytes))?;
    Ok(OwnCopy { folder, is_new: true })
}

fn is_copy(folder: &Path) -> bool {
    folder.join(LANDMARK).is_file()
}

fn is_free(folder: &Path) -> bool {
    folder.symlink_metadata().is_err() || fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_none())
}
