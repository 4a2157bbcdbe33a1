//! Recognises teaching scaffolds, whether Arcwright wrote them or the author did, and what is wrong with them.

pub mod failure;
pub mod notes;
pub mod optional;
pub mod skeleton;

use arcwright_notebook::Cell;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::{Lesson, settings};

/// What a generated cell is in its scaffold.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    Failure,
    Notice,
    Fix,
    Name,
    Table,
    Stubs,
    Verification,
    FillIn,
    Rerun,
    Exports,
}

/// A value under the cell's `metadata.arcwright`.
pub fn note<'a>(cell: &'a Cell, key: &str) -> Option<&'a str> {
    cell.metadata()["arcwright"][key].as_str().filter(|_| !settings::is_newer(cell))
}

pub fn role(cell: &Cell) -> Option<Role> {
    Role::deserialize(cell.metadata()["arcwright"].get("role")?).ok().filter(|_| !settings::is_newer(cell))
}

pub fn with_note(cell: &Cell, key: &str, value: impl Into<Value>) -> Cell {
    if settings::is_newer(cell) {
        return cell.clone();
    }
    cell.with(&["metadata", "arcwright", "version"], Some(&settings::VERSION.into()))
        .with(&["metadata", "arcwright", key], Some(&value.into()))
}

/// `scaffold` names the scaffold that the cell belongs to.
pub fn with_role(cell: &Cell, scaffold: &str, role: Role) -> Cell {
    with_note(&with_note(cell, "scaffold", scaffold), "role", json!(role))
}

/// Sets the source, and records it, so that a later edit by the author can be told.
pub fn written(cell: &Cell, source: &str) -> Cell {
    with_note(&cell.with_source(source), "written", crate::text::checksum(source))
}

pub fn is_untouched(cell: &Cell) -> bool {
    note(cell, "written") == Some(&crate::text::checksum(cell.source()))
}

/// The first cell with this role in this scaffold.
pub fn find(lesson: &Lesson, scaffold: &str, wanted: Role) -> Option<usize> {
    lesson.cells().iter().position(|cell| note(cell, "scaffold") == Some(scaffold) && role(cell) == Some(wanted))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FaultKind {
    TooManyFailures,
    FailureWithoutFix,
    NameGivenEarly,
    FailureTeachesNothing,
    BareStub,
    MissingRerun,
    FillInOrder,
    VagueTroubleshooting,
    WeakReadingStrategy,
    NeedsOptionalDepth,
}

#[derive(Clone, Debug)]
pub struct Fault {
    pub kind: FaultKind,
    pub cell: usize,
    pub message: String,
    /// The scaffold bears a mark that says it is one. A tag or a name such as `Dummy…` only suggests it.
    pub is_deliberate: bool,
}

/// Every scaffold of a lesson.
#[derive(Debug)]
pub struct Scaffolds {
    pub failures: Vec<failure::Failure>,
    pub skeletons: Vec<skeleton::Skeleton>,
    pub callouts: Vec<notes::Callout>,
    pub strategy: Option<notes::Strategy>,
    pub faults: Vec<Fault>,
}

impl Scaffolds {
    pub(crate) fn of(lesson: &Lesson) -> Self {
        let (failures, skeletons) = (failure::all(lesson), skeleton::all(lesson));
        let (callouts, strategy) = (notes::callouts(lesson), notes::strategy(lesson));
        let mut faults = failure::faults(lesson, &failures);
        faults.extend(skeletons.iter().flat_map(|skeleton| skeleton.faults(lesson)));
        faults.extend(callouts.iter().filter_map(notes::Callout::fault));
        faults.extend(strategy.iter().filter_map(notes::Strategy::fault));
        faults.extend(optional::faults(lesson));
        Self { failures, skeletons, callouts, strategy, faults }
    }
}
