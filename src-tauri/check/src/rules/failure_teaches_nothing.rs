//! A designed failure is a mere mishap, such as an import error or a failed download.
//!
//! It shows no gap in the reader's understanding. A troubleshooting callout is the place for it.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    findings.scaffold_faults(context, FaultKind::FailureTeachesNothing, Severity::Warning);
}
