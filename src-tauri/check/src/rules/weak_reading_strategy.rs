//! A reading strategy names no passes, gives no times, or has ten lines or more.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    findings.scaffold_faults(context, FaultKind::WeakReadingStrategy, Severity::Warning);
}
