//! A stub of a skeleton gives nothing back, or a component in the table has no stub.
//!
//! A skeleton must run, so each stub returns something of the right shape: its input, a constant, or zeros.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    findings.scaffold_faults(context, FaultKind::BareStub, Severity::Warning);
}
