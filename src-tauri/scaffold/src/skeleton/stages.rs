//! The shapes that a run printed, by component.

use arcwright_lesson::scaffolds::skeleton::Skeleton;
use serde::Serialize;
use ts_rs::TS;

use crate::PassInputs;

#[derive(Clone, Debug, Default, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Stage {
    pub name: String,
    /// What it gave back as a stub, such as "ndarray (2, 3)", and once it was filled in.
    pub as_stub: Option<String>,
    pub as_real: Option<String>,
    pub remark: Option<String>,
    /// The remark is of a fault, and not just of where the shape first changes.
    pub is_fault: bool,
}

/// One for each row; `None` until the skeleton has been run as it stands.
pub fn stages(skeleton: &Skeleton, inputs: &PassInputs) -> Option<Vec<Stage>> {
    let run = |cell: Option<usize>| {
        let ran = inputs.runs.get(&cell?)?;
        let shapes = ran.output.lines().filter_map(|line| line.trim().split_once(" → "));
        Some((ran, shapes.collect::<Vec<_>>()))
    };
    let shape = |shapes: &[(&str, &str)], name: &str| {
        shapes.iter().find(|(own, _)| *own == name).map(|(_, shape)| (*shape).to_owned())
    };
    let first = run(skeleton.verification)?;
    let stage = |row: &arcwright_lesson::scaffolds::skeleton::Row| Stage {
        name: row.name.clone(),
        as_stub: shape(&first.1, &row.name),
        as_real: run(row.rerun).and_then(|(_, shapes)| shape(&shapes, &row.name)),
        ..Stage::default()
    };
    let mut stages: Vec<Stage> = skeleton.rows.iter().map(stage).collect();

    let mut filled: Vec<_> = skeleton.rows.iter().filter(|row| row.rerun.is_some()).collect();
    filled.sort_by_key(|row| row.rerun);
    let first_change = first.1.windows(2).find(|pair| pair[0].1 != pair[1].1).map(|pair| (pair[1].0, pair[0].1));
    let differs = filled.iter().find_map(|row| {
        let (ran, _) = run(row.rerun)?;
        let stage = stages.iter().find(|it| it.name == row.name)?;
        match stage.as_stub.as_ref().zip(stage.as_real.as_ref()) {
            Some((stub, real)) if stub != real => {
                Some((row.name.as_str(), format!("its stub gives {stub}, but the real one gives {real}")))
            }
            _ => (!ran.is_fine && first.0.is_fine)
                .then(|| (row.name.as_str(), format!("once it is filled in, {}", ran.message))),
        }
    });
    // A skeleton that fails is blamed on the last stub that changed the shape, or else on the first that gave nothing.
    let broken = || {
        let changed = first.1.windows(2).rfind(|pair| pair[0].1 != pair[1].1).map(|pair| pair[1].0);
        let name =
            changed.or(skeleton.rows.iter().map(|row| row.name.as_str()).find(|name| shape(&first.1, name).is_none()));
        name.filter(|_| !first.0.is_fine)
            .map(|name| (name, format!("the skeleton fails from here: {}", first.0.message)))
    };
    let fault = differs.or_else(broken).map(|(name, remark)| (name.to_owned(), remark, true));
    let remark = fault
        .or(first_change
            .map(|(name, from)| (name.to_owned(), format!("the shape first changes here, from {from}"), false)));
    if let Some((name, remark, is_fault)) = remark
        && let Some(stage) = stages.iter_mut().find(|stage| stage.name == name)
    {
        (stage.remark, stage.is_fault) = (Some(remark), is_fault);
    }
    Some(stages)
}
