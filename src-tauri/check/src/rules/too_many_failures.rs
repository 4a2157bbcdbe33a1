//! A lesson has more than three designed failures.
//!
//! The reader should succeed more often than fail. Keep those that show a gap in understanding.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    findings.scaffold_faults(context, FaultKind::TooManyFailures, Severity::Warning);
}
