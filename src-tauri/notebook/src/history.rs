//! Every change is a transaction: one path applies it, and one undo reverts it.

use std::sync::Arc;

use crate::cell::next_number;
use crate::notebook::{Frame, Header};
use crate::{Cell, Notebook};

/// A change that can be applied in both directions: one run of cells replaced by another, and the header with it.
#[derive(Clone, Debug)]
pub struct Transaction {
    label: String,
    at: usize,
    before: Side,
    after: Side,
}

#[derive(Clone, Debug)]
struct Side {
    cells: Vec<Cell>,
    header: Arc<Header>,
    frame: Arc<Frame>,
}

impl Transaction {
    /// What turns `before` into `after`, an edited clone of it. `label` completes "Undo …".
    pub fn between(label: impl Into<String>, before: &Notebook, after: &Notebook) -> Self {
        let same = |(a, b): &(&Cell, &Cell)| a.revision() == b.revision();
        let at = before.cells.iter().zip(&after.cells).take_while(same).count();
        let kept = before.cells[at..].iter().rev().zip(after.cells[at..].iter().rev()).take_while(same).count();
        let side = |notebook: &Notebook| Side {
            cells: notebook.cells[at..notebook.cells.len() - kept].to_vec(),
            header: notebook.header.clone(),
            frame: notebook.frame.clone(),
        };
        Self { label: label.into(), at, before: side(before), after: side(after) }
    }

    pub fn is_empty(&self) -> bool {
        self.before.cells.is_empty()
            && self.after.cells.is_empty()
            && Arc::ptr_eq(&self.before.header, &self.after.header)
    }

    pub fn label(&self) -> &str {
        &self.label
    }

    /// The index of the first cell that changes.
    pub fn at(&self) -> usize {
        self.at
    }

    pub fn removed(&self) -> &[Cell] {
        &self.before.cells
    }

    pub fn inserted(&self) -> &[Cell] {
        &self.after.cells
    }

    fn inverse(self) -> Self {
        Self { before: self.after, after: self.before, ..self }
    }

    fn apply(&self, notebook: &mut Notebook) {
        notebook.cells.splice(self.at..self.at + self.before.cells.len(), self.after.cells.iter().cloned());
        notebook.header = self.after.header.clone();
        notebook.frame = self.after.frame.clone();
    }
}

/// A notebook with its undo and redo stacks.
#[derive(Debug)]
pub struct History {
    notebook: Notebook,
    done: Vec<Step>,
    undone: Vec<Step>,
    saved: u32,
}

#[derive(Debug)]
struct Step {
    transaction: Transaction,
    /// Names the state that the step leads to.
    state: u32,
}

impl History {
    pub fn new(notebook: Notebook) -> Self {
        Self { notebook, done: Vec::new(), undone: Vec::new(), saved: 0 }
    }

    pub fn notebook(&self) -> &Notebook {
        &self.notebook
    }

    /// `transaction` was made from the current notebook.
    pub fn apply(&mut self, transaction: Transaction) {
        if !transaction.is_empty() {
            transaction.apply(&mut self.notebook);
            self.undone.clear();
            self.done.push(Step { transaction, state: next_number() });
        }
    }

    /// Like [`Self::apply`], but joins the last step if that has the same label and has not been saved.
    pub fn extend(&mut self, mut transaction: Transaction) {
        let is_saved = !self.is_modified();
        if let Some(last) = self.done.pop_if(|last| !is_saved && last.transaction.label == transaction.label) {
            let mut after = self.notebook.clone();
            transaction.apply(&mut after);
            last.transaction.inverse().apply(&mut self.notebook);
            transaction = Transaction::between(transaction.label, &self.notebook, &after);
        }
        self.apply(transaction);
    }

    /// Returns the change that was made to the notebook.
    pub fn undo(&mut self) -> Option<Transaction> {
        let step = self.done.pop()?;
        let inverse = step.transaction.clone().inverse();
        inverse.apply(&mut self.notebook);
        self.undone.push(step);
        Some(inverse)
    }

    pub fn redo(&mut self) -> Option<Transaction> {
        let step = self.undone.pop()?;
        let transaction = step.transaction.clone();
        transaction.apply(&mut self.notebook);
        self.done.push(step);
        Some(transaction)
    }

    pub fn undo_label(&self) -> Option<&str> {
        self.done.last().map(|step| step.transaction.label())
    }

    pub fn redo_label(&self) -> Option<&str> {
        self.undone.last().map(|step| step.transaction.label())
    }

    /// Names the notebook as it is now.
    pub fn state(&self) -> u32 {
        self.done.last().map_or(0, |step| step.state)
    }

    pub fn is_modified(&self) -> bool {
        self.saved != self.state()
    }

    pub fn mark_saved(&mut self) {
        self.saved = self.state();
    }

    /// No state that undo or redo can reach is the saved one any more.
    pub fn forget_saved(&mut self) {
        self.saved = next_number();
    }
}
