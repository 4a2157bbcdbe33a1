//! The course's `CURRICULUM-OUTLINE.yaml` cannot be read, so the lesson was not checked against it.
//!
//! The message gives the line of the plan, and the cause.

use super::prelude::*;

pub(super) fn check(context: &Context, findings: &mut Findings) {
    if let Some(fault) = context.plan_fault {
        findings.warning(At::Notebook, fault);
    }
}
