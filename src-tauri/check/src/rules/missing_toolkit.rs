//! An arc has definitions to export, and no `arc_N_toolkit.py` in its folder.
//!
//! `arcwright export toolkit` writes it. An arc counts if it has an `arc-N` folder, is listed in `arcwright.toml`, has two
//! lessons in the `lesson` profile, or a lesson imports its toolkit.

use arcwright_course::shared_code;

use super::prelude::*;
use crate::course::Member;

pub(super) fn check(course: &CourseContext, findings: &mut Findings) {
    for (index, arc) in course.course.arcs.iter().enumerate() {
        let number = arc.number_or_zero();
        let file = arc.toolkit_file_name();
        let lacks_it = |member: &Member| {
            shared_code::is_imported(&member.lesson, &shared_code::toolkit_module(number))
                && !course.files.exists(&member.path.with_file_name(&file))
        };
        let is_wanted = course.is_declared[index] || course.members().iter().any(lacks_it);
        if !is_wanted || course.files.exists(&arc.toolkit_path()) {
            continue;
        }
        let exported = course.toolkit(index).map_or(0, |built| built.toolkit.exported);
        if exported > 0 {
            let definitions = count(exported, "definition");
            let message = format!("arc {number} has {definitions} to export, and no `{file}`; export its toolkit");
            findings.warning_in(&arc.folder, message);
        }
    }
}
