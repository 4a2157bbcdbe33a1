//! The file breaks the notebook format, as the nbformat schema defines it.
//!
//! Jupyter may refuse it, and GitHub will not show it. Typical causes are a cell with no `id` in format 4.5, an `id` in an
//! earlier format, or a code cell with no `outputs`. A file that cannot be read at all is reported under this rule too.
//!
//! The fix adds what is missing, and moves a key that has no place into the metadata. The format's version stays.

use arcwright_notebook::schema::{self, Fault};
use rustc_hash::FxHashMap;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    // A tool that breaks one cell breaks them all, and one finding says so.
    let mut groups: Vec<Vec<Fault>> = Vec::new();
    let mut by_message = FxHashMap::default();
    for fault in schema::faults(context.lesson.notebook()) {
        let group = *by_message.entry(fault.message.clone()).or_insert(groups.len());
        groups.resize_with(groups.len().max(group + 1), Vec::new);
        groups[group].push(fault);
    }
    for faults in groups {
        let more = if faults.len() > 1 {
            format!(" (and so in {})", count(faults.len() - 1, "more cell"))
        } else {
            String::new()
        };
        let finding =
            findings.error(faults[0].cell.map_or(At::Notebook, At::Cell), format!("{}{more}", faults[0].message));
        if faults.iter().any(|fault| fault.repair.is_some()) {
            finding.fix("Repair the format", Change::Repair(faults));
        }
    }
}
