//! Hands the course rules what they need from disk and from the exporter.

use std::path::Path;
use std::sync::Arc;

use arcwright_check::{CourseFiles, ScriptFile, ScriptOrigin, Toolkit};
use arcwright_course::{Course, shared_code};
use arcwright_export::stamp::{self, Provenance};
use arcwright_export::toolkit;
use arcwright_lesson::Lesson;
use arcwright_log::OrLog;
use rayon::prelude::*;

use crate::course::glance;
use crate::lessons::LessonCache;
use crate::{export, files};

pub(super) struct DiskAndEdits<'a> {
    pub lessons: LessonCache<'a>,
    pub is_edited: &'a (dyn Fn(&Path) -> bool + Sync),
}

impl CourseFiles for DiskAndEdits<'_> {
    fn lesson(&self, path: &Path) -> Option<Arc<Lesson>> {
        self.lessons.open(&files::absolute(path)).or_log_unless_missing("read another lesson for a check")
    }

    fn lessons(&self, paths: &[&Path]) -> Vec<Option<Arc<Lesson>>> {
        paths.par_iter().with_max_len(1).map(|path| self.lesson(path)).collect()
    }

    fn may_share_code(&self, path: &Path) -> bool {
        if (self.is_edited)(path) {
            return self.lesson(path).is_some_and(|lesson| !shared_code::imports(&lesson).is_empty());
        }
        glance::at(path).may_share_code
    }

    fn exists(&self, path: &Path) -> bool {
        path.exists()
    }

    fn script(&self, path: &Path) -> Option<ScriptFile> {
        let bytes = files::read(path).or_log_unless_missing("read a script for a check")?;
        let origin = match stamp::provenance(&bytes) {
            Provenance::Generated => ScriptOrigin::Exported,
            Provenance::Edited => ScriptOrigin::ExportedAndEdited,
            Provenance::Foreign => ScriptOrigin::KeptByHand,
        };
        let text = String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').replace("\r\n", "\n");
        Some(ScriptFile { text, origin })
    }

    fn toolkit(&self, course: &Course, arc: usize) -> Option<Toolkit> {
        let artifact =
            export::arc_toolkit(course, arc, &|path| self.lessons.open(path)).or_log("build a toolkit for a check")?;
        let exported = artifact.symbols.iter().filter(|symbol| symbol.exported).count();
        let left_out = artifact.symbols.into_iter().filter_map(|symbol| Some((symbol.name, symbol.reason?))).collect();
        Some(Toolkit { text: artifact.text, exported, left_out })
    }

    fn exported_names(&self, earlier: &[&Lesson], lesson: &Lesson) -> Vec<String> {
        let mut modules: Vec<_> =
            earlier.iter().map(|&lesson| toolkit::Module { name: "", lesson, exports: false }).collect();
        modules.push(toolkit::Module { name: "", lesson, exports: true });
        let symbols = toolkit::build("", &modules).symbols;
        symbols.into_iter().filter(|symbol| symbol.exported).map(|symbol| symbol.name).collect()
    }
}
