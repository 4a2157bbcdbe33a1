use std::path::PathBuf;

use arcwright_workspace::{Result, build};
use clap::Args;

use crate::report::{self, Format, Outcome};

#[derive(Args)]
pub struct BuildArgs {
    /// An outline or a draft in Markdown, or a chapter spec in YAML
    source: PathBuf,
    /// The notebook to build or bring up to date [default: beside the source]
    #[arg(short, long, value_name = "NOTEBOOK")]
    output: Option<PathBuf>,
    /// Replace a notebook that was not built from this source
    #[arg(long)]
    force: bool,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn build(args: &BuildArgs) -> Result<Outcome> {
    let summary = build::build_file(&args.source, args.output.as_deref(), args.force)?;
    report::warnings(&summary.warnings);
    match args.format {
        Format::Text => report::result(format_args!("{}: {}", summary.path, summary.in_words())),
        Format::Json => report::json_with_warnings(&summary, &summary.warnings),
    }
    Ok(Outcome::Done)
}
