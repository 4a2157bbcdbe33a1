//! An arc has definitions to export, and no `arc_N_toolkit.py` in its folder.
//!
//! `arcwright export toolkit` writes it. An arc counts if it has an `arc-N` folder, is listed in `arcwright.toml`, has two
//! lessons in the `lesson` profile, or a lesson imports its toolkit.

use arcwright_lesson::text::count;

use super::{CourseFinding, Reading};
use crate::files;

pub(super) const NAME: &str = "missing-toolkit";

pub(super) fn check(reading: &Reading) -> Vec<CourseFinding> {
    let arcs = reading.course.arcs.iter().enumerate().filter(|(_, arc)| !arc.toolkit_path().exists());
    let findings = arcs.filter_map(|(index, arc)| {
        let file = files::name_of(&arc.toolkit_path());
        let mut importers = reading.lessons().filter(|it| it.imports(file.trim_end_matches(".py")));
        if !reading.is_declared[index] && importers.all(|it| it.path.with_file_name(&file).exists()) {
            return None;
        }
        let exported = reading.toolkit(index)?.symbols.iter().filter(|symbol| symbol.exported).count();
        let (number, definitions) = (arc.number.unwrap_or(0), count(exported, "definition"));
        let message = format!("arc {number} has {definitions} to export, and no `{file}`; export its toolkit");
        (exported > 0).then(|| CourseFinding::warning(NAME, &arc.folder, message))
    });
    findings.collect()
}
