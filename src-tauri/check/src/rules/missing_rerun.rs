//! A skeleton is not run before it is filled in, or not run again after a component is.
//!
//! Seeing the whole system work at each step is the point of the skeleton.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    findings.scaffold_faults(context, FaultKind::MissingRerun, Severity::Warning);
}
