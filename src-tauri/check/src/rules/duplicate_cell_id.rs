//! Two cells have the same `id`.
//!
//! Ids must be unique; tools that track cells by id confuse the two. It usually comes from a merge or a script.
//!
//! The fix gives the later cell a new id.

use arcwright_notebook::schema;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    for fault in schema::repeated_ids(context.lesson.notebook()) {
        let at = fault.cell.map_or(At::Notebook, At::Cell);
        findings.error(at, &fault.message).fix("Give it a new id", Change::Repair(vec![fault]));
    }
}
