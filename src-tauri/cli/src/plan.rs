//! `arcwright plan`

use std::path::PathBuf;

use arcwright_workspace::{Result, planning};
use clap::Args;

use crate::report::{self, Format, Outcome};

#[derive(Args)]
pub struct PlanArgs {
    /// A CURRICULUM-OUTLINE.yaml, or its folder
    outline: PathBuf,
    /// The folder for the specs [default: the outline's]
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
    /// Where a spec and the plan disagree, take the plan's words
    #[arg(long)]
    force: bool,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn plan(args: &PlanArgs) -> Result<Outcome> {
    let planned = planning::write_specs(&args.outline, args.output.as_deref(), args.force)?;
    if args.format == Format::Json {
        report::json_with_warnings(&planned, &planned.warnings);
    } else {
        planned.specs.iter().for_each(|path| report::result(path.display()));
        report::warnings(&planned.warnings);
    }
    Ok(Outcome::Done)
}
