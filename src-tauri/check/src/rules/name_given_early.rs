//! The concept behind a designed failure is named before the reader has fixed it.
//!
//! The order is: run, notice, fix, name. A name in the heading of the section counts too.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    findings.scaffold_faults(context, FaultKind::NameGivenEarly, Severity::Warning);
}
