//! What several rules need to know of a course, worked out once.

use std::cell::OnceCell;
use std::path::Path;
use std::sync::Arc;

use arcwright_export::stamp::{self, Provenance};
use arcwright_export::toolkit::is_accumulated;
use arcwright_lesson::python::{Code, Import, Statement};
use arcwright_lesson::{Lesson, Profile};
use rayon::prelude::*;

use super::definitions::Definitions;
use crate::config::{self, Config};
use crate::course::{Course, arc_folder};
use crate::export::{self, Artifact, Open};
use crate::files;

/// The modules that hold what came before a lesson.
pub(super) const PREVIOUS: [&str; 2] = ["previous_modules", "previous_chapters"];

pub(super) struct Reading<'a> {
    pub course: &'a Course,
    pub open: Open<'a>,
    members: Vec<Member<'a>>,
    toolkits: Vec<OnceCell<Option<Artifact>>>,
    /// For each arc, whether the author has made it one, and not just numbered some files.
    pub is_declared: Vec<bool>,
}

/// A notebook of the course.
pub(super) struct Member<'a> {
    pub path: &'a Path,
    pub lesson: Arc<Lesson>,
    pub arc: usize,
    /// The place of its module in the whole course.
    pub position: usize,
    pub is_main: bool,
    definitions: OnceCell<Definitions>,
}

impl<'a> Reading<'a> {
    pub fn new(course: &'a Course, open: Open<'a>) -> Self {
        let modules = course.arcs.iter().enumerate().flat_map(|(arc, it)| it.modules.iter().map(move |it| (arc, it)));
        let places = modules.enumerate().flat_map(|(position, (arc, module))| {
            let paths = [&module.main].into_iter().chain(&module.companions);
            paths.enumerate().map(move |(nth, path)| (path.as_path(), arc, position, nth == 0))
        });
        let read = |(path, arc, position, is_main)| {
            Some(Member { path, lesson: open(path).ok()?, arc, position, is_main, definitions: OnceCell::new() })
        };
        let members: Vec<Member> = places.collect::<Vec<_>>().into_par_iter().filter_map(read).collect();

        let are_listed = Config::read(&course.root).is_ok_and(|config| !config.arcs.is_empty());
        let is_declared = course.arcs.iter().enumerate().map(|(index, arc)| {
            let mains = || members.iter().filter(|it| it.arc == index && it.is_main);
            let in_house_style = || mains().filter(|it| Profile::detect(&it.lesson) == Profile::Lesson).count();
            are_listed
                || mains().any(|it| arc_folder(it.path).is_some())
                || (arc.number.is_some() && in_house_style() > 1)
        });
        let (is_declared, toolkits) = (is_declared.collect(), vec![OnceCell::new(); course.arcs.len()]);
        Self { course, open, members, toolkits, is_declared }
    }

    pub fn lessons(&self) -> impl DoubleEndedIterator<Item = &Member<'a>> {
        self.members.iter()
    }

    /// The main notebooks of the first `count` modules.
    pub fn mains(&self, count: usize) -> impl DoubleEndedIterator<Item = &Member<'a>> {
        self.lessons().filter(move |it| it.is_main && it.position < count)
    }

    /// The latest of the first `count` modules to define a function or class of this name.
    pub fn origin(&self, name: &str, count: usize) -> Option<&Member<'a>> {
        self.mains(count).rfind(|it| it.definitions().last(name).is_some())
    }

    /// Its lessons are meant to build on each other's code.
    pub fn shares_code(&self) -> bool {
        self.is_declared.contains(&true) || self.lessons().any(|it| course_imports(&it.lesson).next().is_some())
    }

    pub fn is_configured(&self) -> bool {
        self.course.root.join(config::FILE_NAME).is_file()
    }

    /// The toolkit as it would be exported now.
    pub fn toolkit(&self, arc: usize) -> Option<&Artifact> {
        self.toolkits[arc].get_or_init(|| export::arc_toolkit(self.course, arc, self.open).ok()).as_ref()
    }

    pub fn name(&self, member: &Member) -> String {
        self.course.name_of(member.path)
    }
}

impl Member<'_> {
    pub fn definitions(&self) -> &Definitions {
        self.definitions.get_or_init(|| Definitions::of_lesson(&self.lesson))
    }

    /// How many modules it may draw on. A companion comes after its own.
    pub fn reach(&self) -> usize {
        self.position + usize::from(!self.is_main)
    }

    pub fn imports(&self, module: &str) -> bool {
        course_imports(&self.lesson).any(|it| it.import.module == module)
    }

    pub fn script_beside(&self, module: &str) -> Option<Script> {
        Script::read(&self.path.with_file_name(format!("{module}.py")))
    }
}

pub(super) struct CourseImport<'a> {
    pub cell: usize,
    pub code: &'a Code,
    pub statement: &'a Statement,
    pub import: &'a Import,
}

/// The imports from `previous_modules`, `previous_chapters` or an arc's toolkit.
pub(super) fn course_imports(lesson: &Lesson) -> impl Iterator<Item = CourseImport<'_>> {
    lesson.all_code().flat_map(|(cell, code)| {
        code.statements.iter().flat_map(move |statement| {
            let imports = statement.imports.iter().filter(|import| is_accumulated(&import.module));
            imports.map(move |import| CourseImport { cell, code, statement, import })
        })
    })
}

/// A `.py` file.
pub(super) struct Script {
    pub definitions: Definitions,
    pub provenance: Provenance,
}

impl Script {
    pub fn read(path: &Path) -> Option<Self> {
        let bytes = files::read(path).ok()?;
        let text = String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').replace("\r\n", "\n");
        Some(Self { definitions: Definitions::of_script(&text), provenance: stamp::provenance(&bytes) })
    }
}
