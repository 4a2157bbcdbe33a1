//! A function or class in a hand-kept `previous_chapters.py` or `previous_modules.py` differs from the notebooks.
//!
//! Each is compared with the last definition of its name in the modules before the lesson that the file is beside.
//! Comments, docstrings, layout and the kind of quotes do not count. A definition that no earlier module has is not
//! reported, nor is a file that Arcwright generated.

use std::path::Path;

use arcwright_course::shared_code::{self, PREVIOUS};
use rustc_hash::FxHashSet;

use super::prelude::*;
use crate::course::{Binding, Member, reach};
use crate::{Difference, ScriptOrigin};

pub(super) fn check(course: &CourseContext, findings: &mut Findings) {
    let mut folders = FxHashSet::default();
    for member in course.members().iter().filter(|member| folders.insert(member.path.parent())) {
        for module in PREVIOUS {
            let Some(script) = course.script_beside(member.path, module) else { continue };
            if script.file.origin != ScriptOrigin::KeptByHand {
                continue;
            }
            let path = member.path.with_file_name(format!("{module}.py"));
            let reaches = reaches(course, member.path, module);
            for kept in script.definitions.finished() {
                compare(course, kept, &reaches, &path, findings);
            }
        }
    }
}

/// One file serves each lesson in its folder that imports it, or all of them if none does.
fn reaches(course: &CourseContext, lesson: &Path, module: &str) -> Vec<usize> {
    let mut served: Vec<&Member> =
        course.members().iter().filter(|member| member.path.parent() == lesson.parent()).collect();
    if served.iter().any(|member| shared_code::is_imported(&member.lesson, module)) {
        served.retain(|member| shared_code::is_imported(&member.lesson, module));
    }
    served.iter().map(|member| reach(member.position)).collect()
}

/// It is enough that the definition is the right one for one of the lessons that the file serves.
fn compare(course: &CourseContext, kept: &Binding, reaches: &[usize], path: &Path, findings: &mut Findings) {
    let mut latest = None;
    for &reach in reaches {
        let Some(origin) = course.origin(&kept.name, reach) else { continue };
        let Some(original) = origin.definitions().last(&kept.name) else { continue };
        if original.reads_as(kept) {
            return;
        }
        latest = Some((origin, original));
    }
    let Some((origin, original)) = latest else { return };
    let message =
        format!("`{}` differs from the one in {}, cell {}", kept.name, course.name_of(origin), original.cell + 1);
    let finding = findings.warning_in(path, message);
    finding.line = Some(kept.line);
    finding.difference = Some(Box::new(Difference { notebook: original.text.clone(), file: kept.text.clone() }));
}
