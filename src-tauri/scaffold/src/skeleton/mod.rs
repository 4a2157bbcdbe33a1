//! Skeleton-first. The cells are the truth: `read` makes a [`SkeletonSpec`] of them for the grid, and `write` changes
//! them to match one. Stubs have the components' real names, so a later definition takes its stub's place by itself.

mod code;
mod edit;
mod fill_ins;
mod find;
mod follow;
mod read;
mod stages;
mod text;
mod validate;
mod write;

use arcwright_lesson::Lesson;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

pub(crate) use find::candidates;
pub use follow::follow;
pub use stages::{Stage, stages};
pub(crate) use text::table;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, deny_unknown_fields)]
pub struct SkeletonSpec {
    pub name: String,
    /// The cell that the table follows; or, with `existing`, the table's own cell.
    pub after: usize,
    /// It was read from the lesson, whose cells are to be brought in line with it.
    pub existing: bool,
    /// A Python expression.
    pub sample: String,
    /// An expression that can be called with the sample. If empty, the components are chained.
    pub system: String,
    /// The names in the order that data passes through them, where they are chained. If empty, that of the rows.
    pub flow: Vec<String>,
    /// In the order of filling in.
    pub components: Vec<Component>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, deny_unknown_fields)]
pub struct Component {
    pub name: String,
    /// Its name in the lesson, if the row was read from there.
    pub was: Option<String>,
    pub stub: Stub,
    /// The constant, the shape, or the whole definition.
    pub value: String,
    pub real_behavior: String,
    /// A heading's text. If empty, it is filled in at the end of the lesson.
    pub section: String,
    pub reason: String,
    /// Its real definition, for a fill-in that is yet to be made. If empty, that is a to-do.
    pub real: String,
    /// What it takes, without the brackets and `self`. If empty, `x`.
    pub parameters: String,
    pub class: Option<Class>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, deny_unknown_fields)]
pub struct Class {
    pub bases: String,
    /// The parameters of `__init__`.
    pub init: String,
    /// The method that data passes through.
    pub method: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum Stub {
    #[default]
    PassThrough,
    Constant,
    Zeros,
    Own,
}

impl SkeletonSpec {
    /// The skeleton that one of these cells belongs to; or one of the definitions in them; or an empty one after them.
    pub(crate) fn at(lesson: &Lesson, cells: std::ops::Range<usize>) -> Self {
        let holds = |skeleton: &&arcwright_lesson::scaffolds::skeleton::Skeleton| {
            let own =
                skeleton.rows.iter().flat_map(|row| [row.stub.as_ref().map(|(cell, _)| *cell), row.real, row.rerun]);
            own.chain([skeleton.table, skeleton.verification]).flatten().any(|cell| cells.contains(&cell))
        };
        let existing = lesson.scaffolds().skeletons.iter().find(holds).map(|skeleton| Self::read(lesson, skeleton));
        existing
            .or_else(|| find::systems(lesson, cells.clone()).into_iter().next())
            .unwrap_or(Self { after: cells.end, ..Self::default() })
    }

    pub(crate) fn wanted(&self) -> Vec<(bool, &'static str)> {
        let (has, rows) = (|text: &str| !text.trim().is_empty(), &self.components);
        vec![
            (has(&self.title()), "the system's name"),
            (rows.len() > 1, "two or more components"),
            (rows.iter().all(|row| has(&row.name)), "a name in each row"),
            (rows.iter().all(|row| row.stub == Stub::PassThrough || has(&row.value)), "the value of each stub"),
            (rows.iter().all(|row| has(&row.real_behavior)), "each component's real behavior"),
            (has(&self.sample) || self.existing || self.has_stand_ins(), "a sample input"),
        ]
    }

    /// The stubs are the author's own `Dummy…` definitions, so there is only a table to write.
    pub(crate) fn has_stand_ins(&self) -> bool {
        self.components.iter().any(|row| {
            row.stub == Stub::Own
                && read::defined_name(&row.value).is_some_and(|name| {
                    name != row.name && arcwright_lesson::scaffolds::skeleton::real_name(&name) == row.name
                })
        })
    }
}
