//! The component table lists the components in another order than the lesson fills them in.
//!
//! Drag the rows in the component table, or the sections in the outline.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    findings.scaffold_faults(context, FaultKind::FillInOrder, Severity::Warning);
}
