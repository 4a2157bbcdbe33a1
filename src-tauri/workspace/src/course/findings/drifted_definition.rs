//! A function or class in a hand-kept `previous_chapters.py` or `previous_modules.py` differs from the notebooks.
//!
//! Each is compared with the last definition of its name in the modules before the lesson that the file is beside.
//! Comments, docstrings, layout and the kind of quotes do not count. A definition that no earlier module has is not
//! reported, nor is a file that Arcwright generated.

use std::path::PathBuf;

use arcwright_export::stamp::Provenance;
use rustc_hash::FxHashSet;

use super::reading::{Member, PREVIOUS, Script};
use super::{CourseFinding, Reading};

pub(super) const NAME: &str = "drifted-definition";

pub(super) fn check(reading: &Reading) -> Vec<CourseFinding> {
    let (mut findings, mut seen) = (Vec::new(), FxHashSet::default());
    for (member, module) in reading.lessons().flat_map(|member| PREVIOUS.map(|module| (member, module))) {
        let path: PathBuf = member.path.with_file_name(format!("{module}.py"));
        let script = seen.insert(path.clone()).then(|| Script::read(&path)).flatten();
        let Some(script) = script.filter(|it| it.provenance == Provenance::Foreign) else { continue };
        let reaches = reaches(reading, member, module);
        for kept in script.definitions.finished() {
            let origins = reaches.iter().filter_map(|&reach| reading.origin(&kept.name, reach));
            let originals: Vec<_> = origins.filter_map(|it| Some((it, it.definitions().last(&kept.name)?))).collect();
            if let Some((origin, original)) = originals.last()
                && !originals.iter().any(|(_, original)| original.reads_as(kept))
            {
                let (name, from, cell) = (&kept.name, reading.name(origin), original.cell + 1);
                let message = format!("`{name}` differs from the one in {from}, cell {cell}");
                findings.push(CourseFinding {
                    line: Some(kept.line),
                    difference: Some((original.text.clone(), kept.text.clone())),
                    ..CourseFinding::warning(NAME, &path, message)
                });
            }
        }
    }
    findings
}

/// One file serves each lesson in its folder that imports it, or all of them if none does.
fn reaches(reading: &Reading, member: &Member, module: &str) -> Vec<usize> {
    let mut served: Vec<&Member> = reading.lessons().filter(|it| it.path.parent() == member.path.parent()).collect();
    if served.iter().any(|it| it.imports(module)) {
        served.retain(|it| it.imports(module));
    }
    served.iter().map(|it| it.reach()).collect()
}
