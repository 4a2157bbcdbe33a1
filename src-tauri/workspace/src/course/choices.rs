//! Overruling what a notebook was taken for. The choice is stored in `arcwright.toml`, where every feature finds it.

use std::path::{Path, PathBuf};

use arcwright_course::{CONFIG_FILE, Choice, Course, Layout};

use super::CourseReader;
use crate::config::{self, Config};
use crate::{Error, Result, files};

/// Where the choices are kept.
pub fn file_of(course: &Course) -> PathBuf {
    course.root.join(CONFIG_FILE)
}

/// The new text of that file. A path in `choice` is absolute, like `notebook`.
pub fn record(course: &Course, notebook: &Path, choice: Choice) -> Result<String> {
    config::with_layout(&course.root, &with_choice(course, notebook, choice)?)
}

/// The course as it would be if a notebook that is set aside were one of its lessons.
pub(crate) fn with_lesson(course: &Course, notebook: &Path) -> Result<Course> {
    CourseReader::default().course_with(&course.root, Some(&with_choice(course, notebook, Choice::Lesson)?))
}

fn with_choice(course: &Course, notebook: &Path, choice: Choice) -> Result<Layout> {
    let is_set_aside = course.set_aside.iter().any(|aside| aside.path == notebook);
    if !is_set_aside && course.position_of(notebook).is_none() {
        return Err(Error::in_file(notebook, "it is no longer in this course's folder"));
    }
    let is_only_lesson = course.modules().map(|module| &module.main).eq([notebook]);
    let choice = match choice {
        Choice::LeftOut if is_only_lesson => return Err(Error::in_file(notebook, "it is the course's only lesson")),
        Choice::CompanionOf(lesson) if lesson == notebook || !course.modules().any(|module| module.main == lesson) => {
            return Err(Error::in_file(&lesson, "a companion belongs to another lesson of the course"));
        }
        Choice::CompanionOf(lesson) => Choice::CompanionOf(course.relative(&lesson).into()),
        choice => choice,
    };
    let mut layout = Config::read(&course.root)?.layout;
    let mut choose = |path: &Path, choice| layout.choose(Path::new(&course.relative(path)), choice, comes_before);
    // Companions that lost their lesson would be read anew, and might become lessons themselves.
    if let Some(module) = course.modules().find(|module| module.main == notebook).filter(|_| choice == Choice::LeftOut)
    {
        for companion in &module.companions {
            choose(companion, Choice::LeftOut);
        }
    }
    choose(notebook, choice);
    Ok(layout)
}

fn comes_before(a: &Path, b: &Path) -> bool {
    files::natural_order(&a.to_string_lossy(), &b.to_string_lossy()).is_lt()
}
