//! Main content uses a name that only optional depth defines, or links forward into it.
//!
//! A reader who skips every `[OPTIONAL DEPTH]` section must still get through. A list of contents may link to one.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    findings.scaffold_faults(context, FaultKind::NeedsOptionalDepth, Severity::Error);
}
