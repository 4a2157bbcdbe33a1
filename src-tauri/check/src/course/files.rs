//! What the course rules need from disk and from the exporter, which is handed in.

use std::path::Path;
use std::sync::Arc;

use arcwright_course::Course;
use arcwright_lesson::Lesson;

use super::Definitions;

pub trait CourseFiles: Sync {
    /// `None` if it cannot be read, which its own check reports.
    fn lesson(&self, path: &Path) -> Option<Arc<Lesson>>;
    /// Like [`Self::lesson`], for many at once.
    fn lessons(&self, paths: &[&Path]) -> Vec<Option<Arc<Lesson>>>;
    /// False if the lesson surely imports no earlier code. It is much quicker than reading the lesson.
    fn may_share_code(&self, path: &Path) -> bool;
    fn exists(&self, path: &Path) -> bool;
    fn script(&self, path: &Path) -> Option<ScriptFile>;
    /// That of the arc with this index, as it would be exported now.
    fn toolkit(&self, course: &Course, arc: usize) -> Option<Toolkit>;
    /// The names that a lesson gives to a toolkit.
    fn exported_names(&self, earlier: &[&Lesson], lesson: &Lesson) -> Vec<String>;
}

pub struct Toolkit {
    pub text: String,
    pub exported: usize,
    /// Each name, with the reason.
    pub left_out: Vec<(String, String)>,
}

/// A `.py` file.
pub struct ScriptFile {
    pub text: String,
    pub origin: ScriptOrigin,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ScriptOrigin {
    Exported,
    ExportedAndEdited,
    KeptByHand,
}

pub(crate) struct Script {
    pub file: ScriptFile,
    pub definitions: Definitions,
}

impl Script {
    pub fn new(file: ScriptFile) -> Self {
        Self { definitions: Definitions::of_script(&file.text), file }
    }
}
