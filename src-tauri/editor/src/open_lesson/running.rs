//! Which cells go to the kernel, and how their outputs come back.

use arcwright_notebook::{CellKey, CellKind};

use super::OpenLesson;
use crate::runner::QueuedCell;

impl OpenLesson {
    /// A cell that is marked to be skipped runs only when it is asked for alone.
    pub(crate) fn cells_to_run(&self, keys: &[CellKey]) -> Vec<QueuedCell> {
        let mut queued = Vec::new();
        for index in self.indices(keys) {
            let cell = &self.content().cells()[index];
            let role = self.content().role(index);
            let has_code = cell.kind() == CellKind::Code && !cell.source().trim().is_empty();
            if has_code && (keys.len() == 1 || !role.is_skipped()) {
                queued.push(QueuedCell { key: cell.key(), code: cell.source().into(), may_raise: role.may_raise() });
            }
        }
        queued
    }

    /// All the outputs of one stretch of running are one undo step.
    pub(crate) fn take_in_outputs(&mut self) {
        let mut outputs = self.runner.take_outputs();
        if outputs.is_empty() {
            return;
        }
        let mut edited = self.notebook().clone();
        for cell in &mut edited.cells {
            if cell.kind() == CellKind::Code
                && let Some(with_outputs) = outputs.remove(&cell.key())
            {
                *cell = with_outputs(cell);
            }
        }
        self.commit_more("Run", &edited);
    }
}
