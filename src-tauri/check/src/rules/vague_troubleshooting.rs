//! A troubleshooting callout lacks the exact error or the exact fix, or is not beside its code.
//!
//! Readers search for the message, and copy the command. Both go in backticks.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    findings.scaffold_faults(context, FaultKind::VagueTroubleshooting, Severity::Warning);
}
