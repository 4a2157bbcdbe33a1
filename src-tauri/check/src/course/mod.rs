//! What the rules know of a course, worked out once for all its lessons.

mod definitions;
mod files;

use std::cell::OnceCell;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use arcwright_course::{Course, Position, shared_code};
use arcwright_lesson::{Lesson, Profile};
use rustc_hash::FxHashMap;

pub(crate) use self::definitions::{Binding, Definitions};
pub(crate) use self::files::Script;
pub use self::files::{CourseFiles, ScriptFile, ScriptOrigin, Toolkit};
use crate::Inputs;

pub struct CourseContext<'a> {
    pub(crate) course: &'a Course,
    pub(crate) files: &'a dyn CourseFiles,
    positions: FxHashMap<&'a Path, Position>,
    /// Empty unless the lessons share code, or keep a file of earlier code by hand. Most courses are spared the reading.
    members: Vec<Member<'a>>,
    /// For each arc, whether the author has made it one, and not just numbered some files.
    pub(crate) is_declared: Vec<bool>,
    /// Its lessons are meant to build on each other's code.
    pub(crate) shares_code: bool,
    toolkits: Vec<OnceLock<Option<BuiltToolkit>>>,
}

/// A notebook of the course that could be read.
pub(crate) struct Member<'a> {
    pub path: &'a Path,
    pub lesson: Arc<Lesson>,
    pub position: Position,
    definitions: OnceLock<Definitions>,
    exported_names: OnceLock<Vec<String>>,
}

pub(crate) struct BuiltToolkit {
    pub toolkit: Toolkit,
    pub definitions: Definitions,
}

/// The lesson that is checked, as it stands now, at its place in its course.
pub(crate) struct InCourse<'a> {
    pub course: &'a CourseContext<'a>,
    pub lesson: &'a Lesson,
    pub path: &'a Path,
    pub position: Position,
    definitions: OnceCell<Definitions>,
}

impl<'a> CourseContext<'a> {
    pub fn new(course: &'a Course, files: &'a dyn CourseFiles) -> Self {
        let positions = course.positions();
        let is_declared = declared_arcs(course, files);
        let imports_code = |path: &Path| {
            files.may_share_code(path)
                && files.lesson(path).is_some_and(|lesson| !shared_code::imports(&lesson).is_empty())
        };
        let shares_code = is_declared.contains(&true) || positions.iter().any(|(path, _)| imports_code(path));

        let mut members = Vec::new();
        if shares_code || keeps_previous_file(course, files) {
            let paths: Vec<&Path> = positions.iter().map(|(path, _)| *path).collect();
            for (&(path, position), lesson) in positions.iter().zip(files.lessons(&paths)) {
                let Some(lesson) = lesson else { continue };
                members.push(Member {
                    path,
                    lesson,
                    position,
                    definitions: OnceLock::new(),
                    exported_names: OnceLock::new(),
                });
            }
        }
        let toolkits = course.arcs.iter().map(|_| OnceLock::new()).collect();
        Self { course, files, positions: positions.into_iter().collect(), members, is_declared, shares_code, toolkits }
    }

    pub(crate) fn members(&self) -> &[Member<'a>] {
        &self.members
    }

    /// The main notebooks of the first `count` modules.
    pub(crate) fn mains(&self, count: usize) -> impl DoubleEndedIterator<Item = &Member<'a>> {
        let end = self.members.partition_point(|member| member.position.in_course < count);
        self.members[..end].iter().filter(|member| member.position.is_main)
    }

    /// The latest of the first `count` modules to define a function or class of this name.
    pub(crate) fn origin(&self, name: &str, count: usize) -> Option<&Member<'a>> {
        self.mains(count).rfind(|member| member.definitions().last(name).is_some())
    }

    pub(crate) fn name_of(&self, member: &Member) -> String {
        self.course.name_of(member.path)
    }

    pub(crate) fn script_beside(&self, lesson: &Path, module: &str) -> Option<Script> {
        self.files.script(&lesson.with_file_name(format!("{module}.py"))).map(Script::new)
    }

    /// The toolkit as it would be exported now.
    pub(crate) fn toolkit(&self, arc: usize) -> Option<&BuiltToolkit> {
        let built = get_or_make(&self.toolkits[arc], || {
            let toolkit = self.files.toolkit(self.course, arc)?;
            Some(BuiltToolkit { definitions: Definitions::of_script(&toolkit.text), toolkit })
        });
        built.as_ref()
    }

    /// Whether a toolkit would hold this definition of the module's.
    pub(crate) fn exports(&self, member: &Member, name: &str) -> bool {
        let names = get_or_make(&member.exported_names, || {
            let builds_on_others = !shared_code::imports(&member.lesson).is_empty()
                || arcwright_lesson::marks::default_module(&member.lesson).is_some();
            let count = if builds_on_others { member.position.in_course } else { 0 };
            let earlier: Vec<&Lesson> = self.mains(count).map(|earlier| &*earlier.lesson).collect();
            self.files.exported_names(&earlier, &member.lesson)
        });
        names.iter().any(|exported| exported == name)
    }
}

/// The work is done outside the lock. It may use a thread pool, whose threads would deadlock if they waited for it.
fn get_or_make<T>(slot: &OnceLock<T>, make: impl FnOnce() -> T) -> &T {
    if let Some(value) = slot.get() {
        return value;
    }
    let value = make();
    slot.get_or_init(|| value)
}

fn declared_arcs(course: &Course, files: &dyn CourseFiles) -> Vec<bool> {
    let mut declared = Vec::new();
    for arc in &course.arcs {
        let is_in_house_style = || {
            let mains: Vec<&Path> = arc.modules.iter().map(|module| module.main.as_path()).collect();
            let lessons = files.lessons(&mains).into_iter().flatten();
            lessons.filter(|lesson| Profile::detect(lesson) == Profile::Lesson).count() > 1
        };
        declared.push(
            course.is_listed
                || arc.has_own_folder
                || (arc.number.is_some() && arc.modules.len() > 1 && is_in_house_style()),
        );
    }
    declared
}

fn keeps_previous_file(course: &Course, files: &dyn CourseFiles) -> bool {
    let mut folders: Vec<&Path> = course.notebooks().filter_map(|notebook| notebook.parent()).collect();
    folders.dedup();
    let has_one =
        |folder: &Path| shared_code::PREVIOUS.iter().any(|module| files.exists(&folder.join(format!("{module}.py"))));
    folders.into_iter().any(has_one)
}

/// How many modules a notebook may draw on. A companion comes after its own.
pub(crate) fn reach(position: Position) -> usize {
    position.in_course + usize::from(!position.is_main)
}

impl Member<'_> {
    pub fn definitions(&self) -> &Definitions {
        self.definitions.get_or_init(|| Definitions::of_lesson(&self.lesson))
    }
}

impl<'a> InCourse<'a> {
    pub fn new(lesson: &'a Lesson, inputs: &Inputs<'a>) -> Option<Self> {
        let course = inputs.course?;
        let path = inputs.path?;
        Some(Self { course, lesson, path, position: *course.positions.get(path)?, definitions: OnceCell::new() })
    }

    pub fn definitions(&self) -> &Definitions {
        // The course has them already, unless the lesson has been fixed since it was read.
        match self.course.members.iter().find(|member| std::ptr::eq(&*member.lesson, self.lesson)) {
            Some(member) => member.definitions(),
            None => self.definitions.get_or_init(|| Definitions::of_lesson(self.lesson)),
        }
    }

    pub fn script_beside(&self, module: &str) -> Option<Script> {
        self.course.script_beside(self.path, module)
    }
}
