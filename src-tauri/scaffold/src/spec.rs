//! A scaffold as data: what a form holds, and what `--spec` reads. Cells count from 1 here.

use arcwright_lesson::Lesson;
use arcwright_lesson::scaffolds::failure;
use arcwright_yaml::{Error, Kind, Node};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::skeleton::SkeletonSpec;
use crate::{Applied, FailureSpec, OptionalSpec, PassInputs, TroubleshootingSpec, artifact, strategy};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum Pass {
    Failure,
    Skeleton,
    Artifact,
    Strategy,
    Troubleshooting,
    Optional,
}

impl Pass {
    pub fn title(self) -> &'static str {
        match self {
            Self::Failure => "Designed failures",
            Self::Skeleton => "Skeleton-first",
            Self::Artifact => "Accumulation artifact",
            Self::Strategy => "Reading strategy",
            Self::Troubleshooting => "Troubleshooting",
            Self::Optional => "Optional depth",
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, TS)]
#[serde(tag = "pass", rename_all = "kebab-case")]
pub enum Spec {
    Failure(FailureSpec),
    Skeleton(SkeletonSpec),
    Artifact(Placement),
    Strategy(Placement),
    Troubleshooting(TroubleshootingSpec),
    Optional(OptionalSpec),
}

/// For a scaffold that is computed from the lesson.
#[derive(Clone, Debug, Default, Serialize, Deserialize, TS)]
#[serde(default, deny_unknown_fields)]
pub struct Placement {
    /// The cell that it follows; 0 for the top, and `None` for its usual place.
    pub after: Option<usize>,
}

impl Spec {
    /// One spec or a list of them, in YAML or JSON.
    pub fn read_all(text: &str) -> Result<Vec<Self>, String> {
        let all = crate::yaml::read_list(text, "scaffolds", Self::read)?;
        if all.is_empty() { Err("it describes no scaffold".into()) } else { Ok(all) }
    }

    /// The pass is read first, so that the other keys are read as their fields' types ask, and `3.10` stays text.
    fn read(node: &Node) -> Result<Self, Error> {
        let Some(pass) = node.get("pass") else {
            let has_keys = matches!(node.kind, Kind::Map(_));
            let message = if has_keys { "missing field `pass`" } else { "expected a scaffold, with its `pass`" };
            return Err(Error::new(node.position, message));
        };
        let fields = node.without("pass");
        Ok(match pass.read()? {
            Pass::Failure => Self::Failure(fields.read()?),
            Pass::Skeleton => Self::Skeleton(fields.read()?),
            Pass::Artifact => Self::Artifact(fields.read()?),
            Pass::Strategy => Self::Strategy(fields.read()?),
            Pass::Troubleshooting => Self::Troubleshooting(fields.read()?),
            Pass::Optional => Self::Optional(fields.read()?),
        })
    }

    /// An empty form for the place of these cells, by index.
    pub fn blank(pass: Pass, lesson: &Lesson, cells: std::ops::Range<usize>) -> Self {
        match pass {
            Pass::Failure => Self::Failure(FailureSpec::at(lesson, cells.end)),
            Pass::Skeleton => Self::Skeleton(SkeletonSpec::at(lesson, cells)),
            Pass::Artifact => Self::Artifact(Placement::default()),
            Pass::Strategy => Self::Strategy(Placement::default()),
            Pass::Troubleshooting => Self::Troubleshooting(TroubleshootingSpec::at(lesson, cells.end)),
            Pass::Optional => Self::Optional(OptionalSpec::of(lesson, cells)),
        }
    }

    pub fn pass(&self) -> Pass {
        match self {
            Self::Failure(_) => Pass::Failure,
            Self::Skeleton(_) => Pass::Skeleton,
            Self::Artifact(_) => Pass::Artifact,
            Self::Strategy(_) => Pass::Strategy,
            Self::Troubleshooting(_) => Pass::Troubleshooting,
            Self::Optional(_) => Pass::Optional,
        }
    }

    /// What only the author can supply, and has not.
    pub fn lacks(&self) -> Vec<&'static str> {
        let wanted = match self {
            Self::Failure(spec) => spec.wanted(),
            Self::Skeleton(spec) => spec.wanted(),
            Self::Troubleshooting(spec) => {
                vec![(!spec.error.trim().is_empty(), "the exact error"), (!spec.fix.trim().is_empty(), "the fix")]
            }
            Self::Optional(spec) => vec![(!spec.title.trim().is_empty(), "a title")],
            Self::Artifact(_) | Self::Strategy(_) => Vec::new(),
        };
        wanted.into_iter().filter_map(|(is_there, what)| (!is_there).then_some(what)).collect()
    }

    /// Why a candidate that lacks nothing is still not inserted unless the author picks it.
    pub fn doubt(&self, lesson: &Lesson, inputs: &PassInputs) -> Option<String> {
        match self {
            Self::Failure(_) if lesson.scaffolds().failures.len() >= failure::MOST => {
                Some(format!("the lesson has {} designed failures already", lesson.scaffolds().failures.len()))
            }
            Self::Skeleton(spec) if !spec.has_stand_ins() => {
                Some("its stubs are guesses, and may not give the right shapes; apply it by its id, then run it".into())
            }
            Self::Artifact(_) if !inputs.toolkit.is_current => Some(format!(
                "it would point to {}, which is missing or out of date; run `arcwright export toolkit` first",
                inputs.toolkit.path
            )),
            _ => None,
        }
    }

    /// Every cell number in it, so that they can follow other changes to the lesson.
    pub fn cell_numbers(&mut self) -> Vec<&mut usize> {
        match self {
            Self::Failure(spec) => {
                [&mut spec.after].into_iter().chain(&mut spec.run_cell).chain(&mut spec.fix_cell).collect()
            }
            Self::Skeleton(spec) => vec![&mut spec.after],
            Self::Artifact(spec) | Self::Strategy(spec) => spec.after.iter_mut().collect(),
            Self::Troubleshooting(spec) => vec![&mut spec.after],
            Self::Optional(spec) => vec![&mut spec.from, &mut spec.to],
        }
    }

    /// A scaffold that the lesson already has is brought up to date, or left alone.
    pub fn apply(&self, lesson: &Lesson, inputs: &PassInputs) -> Result<Applied, String> {
        let count = lesson.cells().len();
        if let Some(number) = self.clone().cell_numbers().into_iter().find(|number| **number > count) {
            return Err(format!("there is no cell {number}: the lesson has {count}"));
        }
        if !self.lacks().is_empty() {
            return Err(format!("it needs {}", self.lacks().join(", ")));
        }
        match self {
            Self::Failure(_) | Self::Skeleton(_) | Self::Artifact(_) if !lesson.language().is_python() => {
                Err("this scaffold is for lessons in Python".into())
            }
            Self::Failure(spec) => spec.apply(lesson),
            Self::Skeleton(spec) => spec.apply(lesson),
            Self::Artifact(spec) => artifact::apply(spec, lesson, &inputs.toolkit),
            Self::Strategy(spec) => Ok(strategy::apply(spec, lesson, &inputs.toolkit)),
            Self::Troubleshooting(spec) => Ok(spec.apply(lesson)),
            Self::Optional(spec) => spec.apply(lesson, &inputs.stem),
        }
    }
}
