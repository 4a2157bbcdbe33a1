//! What `arcwright.toml` and the plan say about the lessons of one folder.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_course::{CONFIG_FILE, Plan};
use arcwright_lesson::{Lesson, Profile};
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::config::Config;
use crate::course::CourseReader;
use crate::{Error, Result, files};

#[derive(Default)]
pub(super) struct FolderSettings {
    pub config: Config,
    /// The folder of `arcwright.toml`, with the patterns that it excludes.
    excluded: Option<(PathBuf, Gitignore)>,
    pub plan: Option<Result<Arc<Plan>, String>>,
}

impl FolderSettings {
    /// `folder` is absolute.
    pub fn of(folder: &Path, reader: &CourseReader) -> Result<Self> {
        let plan = folder.ancestors().take(Plan::REACH).find_map(|outer| reader.plan(outer));
        let Some(root) = Config::root_above(folder) else { return Ok(Self { plan, ..Self::default() }) };
        let config = Config::read(&root)?;
        let patterns = patterns(&root, &config.check.exclude)
            .map_err(|why| Error::in_file(&root.join(CONFIG_FILE), why.to_string()))?;
        Ok(Self { config, excluded: Some((root, patterns)), plan })
    }

    pub fn excludes(&self, path: &Path) -> bool {
        let Some((root, patterns)) = &self.excluded else { return false };
        let Ok(inside) = path.strip_prefix(root) else { return false };
        !patterns.is_empty() && patterns.matched_path_or_any_parents(inside, path.is_dir()).is_ignore()
    }

    /// The first of: the one asked for, the notebook's own, the course's, and the one that is detected.
    pub fn profile(&self, lesson: &Lesson, asked: Option<Profile>) -> Profile {
        let chosen = asked.or_else(|| Profile::chosen(lesson)).or(self.config.check.profile);
        chosen.unwrap_or_else(|| Profile::detect(lesson))
    }
}

fn patterns(root: &Path, lines: &[String]) -> Result<Gitignore, ignore::Error> {
    let mut patterns = GitignoreBuilder::new(root);
    for line in lines {
        patterns.add_line(None, line)?;
    }
    patterns.build()
}

/// The profile that a lesson is checked in. `path` is `None` until it is saved.
pub fn profile_of(lesson: &Lesson, path: Option<&Path>) -> Result<Profile> {
    let root = path.and_then(|path| Config::root_above(files::folder_of(path)));
    let config = root.map(|root| Config::read(&root)).transpose()?.unwrap_or_default();
    Ok(FolderSettings { config, ..FolderSettings::default() }.profile(lesson, None))
}
