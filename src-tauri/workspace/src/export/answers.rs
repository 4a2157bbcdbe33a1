//! Whether the code that students get holds what their copies hide.

use std::path::{Path, PathBuf};

use arcwright_export::student;
use arcwright_lesson::python::Code;
use arcwright_lesson::{Warning, WarningCode};
use arcwright_log::OrLog;
use rustc_hash::FxHashSet;

use super::module::is_same;
use super::{Artifact, Open, arc_toolkit};
use crate::course::{self, Course};
use crate::{Error, files};

/// The endings of files that hold code or text for people, and not data.
const SCRIPTS: [&str; 11] = ["py", "r", "jl", "js", "ts", "m", "sql", "sh", "md", "rmd", "qmd"];

const HOW: &str = "keep it as a lesson in the course view, or list it under [course] lessons in arcwright.toml";

/// A warning for each lesson that students do not get, since they may be handed a toolkit with its code.
pub(super) fn kept_back_lessons(course: &Course) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for module in course.modules().filter(|module| course.kept_back.contains(&module.main)) {
        let name = course.relative(&module.main);
        let message =
            format!("{name} is named as answers, but belongs to no other lesson, so the toolkit has its code");
        warnings.push(Warning::new(WarningCode::NamedLikeAnswers, message).about_file(name));
    }
    warnings
}

/// The course as students get it, and a warning for each notebook whose name had a say in that.
pub(super) fn for_students(course: &Course) -> (Course, Vec<Warning>) {
    let mut warnings = course::set_aside_warnings(course, |_| true);
    let mains: FxHashSet<&PathBuf> = course.modules().map(|module| &module.main).collect();
    for notebook in course.notebooks() {
        let name = course.relative(notebook);
        let (code, message) = if course.kept_back.contains(notebook) {
            let advice =
                if mains.contains(notebook) { format!("; if students should get it, {HOW}") } else { String::new() };
            (WarningCode::SetAside, format!("{name} is named as answers or a draft, and is left out{advice}"))
        } else if course.named_like_answers.contains(notebook) {
            let message = format!("{name} is named like answers, but is taken for a lesson, so students get it");
            (WarningCode::NamedLikeAnswers, format!("{message}; to confirm that, {HOW}"))
        } else {
            continue;
        };
        warnings.push(Warning::new(code, message).about_file(name));
    }
    let mut rest = course.clone();
    rest.retain(|notebook| !course.kept_back.contains(notebook));
    (rest, warnings)
}

/// Why a file cannot be copied for the students as it is.
pub(super) fn in_script(file: &Path) -> Option<Error> {
    file.extension().filter(|ending| SCRIPTS.iter().any(|it| ending.eq_ignore_ascii_case(it)))?;
    let line =
        student::marked_line(&String::from_utf8_lossy(&files::read(file).or_log("read a file to look for answers")?))?;
    let advice = "only notebooks have theirs taken out; remove it, or just its marks if students may see it";
    Some(Error::in_file(file, format!("line {line}: it marks an answer, but {advice}")))
}

/// The warning for a student copy, if the toolkit of its arc holds an answer.
pub(super) fn in_toolkit(course: &Course, lesson: &Path, open: Open) -> Option<Warning> {
    let hidden = Some(student::hidden_names(&*open(lesson).or_log("read a lesson to look for answers")?))
        .filter(|it| !it.is_empty())?;
    let arc = course.arcs.iter().position(|arc| arc.modules.iter().any(|it| is_same(&it.main, lesson)))?;
    given_away(&arc_toolkit(course, arc, open).or_log("build a toolkit to look for answers")?, lesson, &hidden)
}

/// A warning if the script defines a name that is `hidden` in the copy of a lesson that it was made from.
pub(super) fn given_away(script: &Artifact, lesson: &Path, hidden: &[String]) -> Option<Warning> {
    let source = script.sources.iter().position(|it| is_same(it, lesson)).filter(|_| !hidden.is_empty())?;
    let code = Code::read(&script.text)?;
    let is_there = |name: &&String| match script.symbols.iter().find(|it| it.name == **name && it.exported) {
        Some(symbol) if symbol.module_index < source => false,
        _ => code.statements.iter().any(|it| it.imports.is_empty() && it.binds().any(|it| it == *name)),
    };
    let names: Vec<String> = hidden.iter().filter(is_there).map(|name| format!("`{name}`")).collect();
    let (lesson, script) = (files::name_of(lesson), files::name_of(&script.path));
    (!names.is_empty()).then(|| {
        Warning::new(
            WarningCode::AnswerGivenAway,
            format!("{script} would give away the answer to {}", names.join(", ")),
        )
        .in_file(lesson)
    })
}
