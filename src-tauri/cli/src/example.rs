//! `arcwright example`.

use std::path::PathBuf;

use arcwright_workspace::{Result, example};
use clap::Args;

use crate::report::{self, Outcome};

#[derive(Args)]
pub struct ExampleArgs {
    /// A new or empty folder. An earlier copy is left as it is [default: "Arcwright Example" in your documents]
    folder: Option<PathBuf>,
}

pub fn example(args: &ExampleArgs) -> Result<Outcome> {
    let copy = example::copy_to(&args.folder.clone().map_or_else(example::usual_folder, Ok)?)?;
    report::message(format!("{}. {}", copy.title(), copy.advice()));
    report::result(copy.folder.display());
    Ok(Outcome::Done)
}
