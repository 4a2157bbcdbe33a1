//! Giving files and folders new names all at once, and keeping links to them alive.

use std::path::{Path, PathBuf};

use arcwright_lesson::links::{percent_decode, percent_encode};

use crate::{Error, Result, files};

/// Each path as it is now, with its new last part. Files come before the folders that hold them.
#[derive(Debug, Default)]
pub struct Renames(pub Vec<(PathBuf, String)>);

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

    /// In an order in which each finds its name free. After any of them, every notebook still has a notebook's name.
    pub fn steps(&self) -> Vec<(PathBuf, PathBuf)> {
        let mut all: Vec<_> = self.0.iter().map(|(old, name)| (old.clone(), old.with_file_name(name))).collect();
        all.retain(|(old, new)| old != new);
        all.sort_by_key(|(old, _)| std::cmp::Reverse(old.iter().count()));
        let mut steps = Vec::new();
        for level in all.chunk_by(|a, b| a.0.iter().count() == b.0.iter().count()) {
            let mut waiting = level.to_vec();
            while !waiting.is_empty() {
                match waiting.iter().position(|(_, new)| waiting.iter().all(|(old, _)| old != new)) {
                    Some(free) => steps.push(waiting.remove(free)),
                    // Those that are left swap names, so one steps aside.
                    None => {
                        let aside = aside(&waiting[0].0);
                        steps.push((std::mem::replace(&mut waiting[0].0, aside.clone()), aside));
                    }
                }
            }
        }
        steps
    }
}

fn aside(path: &Path) -> PathBuf {
    match files::is_notebook(path) {
        true => path.with_extension("moving.ipynb"),
        false => path.with_added_extension("moving"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn steps(renames: &[(&str, &str)]) -> Vec<String> {
        let renames = Renames(renames.iter().map(|&(old, name)| (old.into(), name.into())).collect());
        let line = |(from, to): (PathBuf, PathBuf)| format!("{} > {}", files::name_of(&from), files::name_of(&to));
        renames.steps().into_iter().map(line).collect()
    }

    #[test]
    fn a_kill_between_two_renames_hides_no_notebook() {
        assert_eq!(
            steps(&[("1-a.ipynb", "2-a.ipynb"), ("2-b.ipynb", "1-b.ipynb")]),
            ["1-a.ipynb > 2-a.ipynb", "2-b.ipynb > 1-b.ipynb"]
        );
        assert_eq!(
            steps(&[("1.ipynb", "2.ipynb"), ("2.ipynb", "1.ipynb")]),
            ["1.ipynb > 1.moving.ipynb", "2.ipynb > 1.ipynb", "1.moving.ipynb > 2.ipynb"]
        );
        assert_eq!(
            steps(&[("ch1", "ch2"), ("ch2", "ch1"), ("ch2/ch2.ipynb", "ch1.ipynb")]),
            ["ch2.ipynb > ch1.ipynb", "ch1 > ch1.moving", "ch2 > ch1", "ch1.moving > ch2"]
        );
    }
}
