//! Code outweighs the prose that explains it.
//!
//! A teaching notebook aims at about 60% text cells. This is a hint when more than 60% of its cells are code.

use arcwright_notebook::CellKind;

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    let cells = context.lesson.cells();
    let code = cells.iter().filter(|cell| cell.kind() == CellKind::Code).count();
    if cells.len() >= 8 && code * 100 > cells.len() * 60 {
        findings.hint(At::Notebook, format!("{code} of {} cells are code; aim at about 40%", cells.len()));
    }
}
