//! Getting lessons by their paths, for work that draws on many.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use arcwright_lesson::Lesson;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::{Result, files};

/// Gets a lesson by its path. The window answers with what is open, saved or not.
pub type Open<'a> = &'a (dyn Fn(&Path) -> Result<Arc<Lesson>> + Sync);

pub fn from_disk(path: &Path) -> Result<Arc<Lesson>> {
    Ok(Arc::new(Lesson::new(files::read_notebook(path)?)))
}

/// In parallel. The error is that of the first lesson that has one.
pub(crate) fn open_all(paths: &[PathBuf], open: Open) -> Result<Vec<Arc<Lesson>>> {
    paths.par_iter().with_max_len(1).map(|path| open(path)).collect::<Vec<_>>().into_iter().collect()
}

/// Reads each lesson once in the course of one job.
pub struct LessonCache<'a> {
    source: Open<'a>,
    lessons: Mutex<FxHashMap<PathBuf, Arc<Lesson>>>,
}

impl<'a> LessonCache<'a> {
    pub fn new(source: Open<'a>) -> Self {
        Self { source, lessons: Mutex::default() }
    }

    pub fn open(&self, path: &Path) -> Result<Arc<Lesson>> {
        if let Some(lesson) = self.if_read(path) {
            return Ok(lesson);
        }
        let lesson = (self.source)(path)?;
        Ok(crate::lock(&self.lessons).entry(path.into()).or_insert(lesson).clone())
    }

    /// `None` unless it has been opened already.
    pub(crate) fn if_read(&self, path: &Path) -> Option<Arc<Lesson>> {
        crate::lock(&self.lessons).get(path).cloned()
    }
}
