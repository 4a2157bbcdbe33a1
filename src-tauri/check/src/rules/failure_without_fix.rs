//! No later cell fixes a designed failure.
//!
//! The reader must be able to recover in the same sitting. For a failure written by hand, the fix is a code cell soon after
//! it that works on the same names, or that is introduced as the fix.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    findings.scaffold_faults(context, FaultKind::FailureWithoutFix, Severity::Warning);
}
