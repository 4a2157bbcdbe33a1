use std::path::PathBuf;

use arcwright_workspace::Result;
use arcwright_workspace::export::{self, Artifact, Freshness};
use clap::{Args, ValueEnum};
use serde_json::json;

use crate::report::{self, Format, Outcome};

#[derive(Args)]
pub struct ExportArgs {
    kind: Kind,
    /// Notebooks, or a course's folder
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The file to write, or the folder to write in
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Only this arc; or, where the names give none, the arc's number
    #[arg(long, value_name = "N")]
    arc: Option<u32>,
    /// Write nothing, and exit with 1 if a file is missing or out of date
    #[arg(long, conflicts_with = "force")]
    check: bool,
    /// Replace a file that Arcwright did not make, or that was edited since
    #[arg(long)]
    force: bool,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    /// arc_N_toolkit.py, in the arc's folder
    Toolkit,
    /// A valid notebook whose smart links work in Jupyter, under dist/
    Notebook,
}

pub fn export(args: &ExportArgs) -> Result<Outcome> {
    let artifacts = match args.kind {
        Kind::Toolkit => export::toolkits(&args.paths, args.arc, args.output.as_deref())?,
        Kind::Notebook => export::notebooks(&args.paths, args.output.as_deref())?,
    };
    let before = match args.check {
        true => artifacts.iter().map(Artifact::freshness).collect::<Result<Vec<_>>>()?,
        false => export::write(&artifacts, args.force)?,
    };
    let mut files = Vec::new();
    for (artifact, &before) in artifacts.iter().zip(&before) {
        let written = !args.check && before != Freshness::Current;
        match args.format {
            Format::Text => print(artifact, before, written),
            Format::Json => files.push(json!({
                "path": artifact.path.to_string_lossy(),
                "was": before,
                "written": written,
                "symbols": artifact.symbols,
                "warnings": artifact.warnings,
            })),
        }
        report::warnings(&artifact.warnings);
    }
    if args.format == Format::Json {
        report::json(&json!({ "files": files }));
    }
    let is_stale = args.check && before.iter().any(|before| *before != Freshness::Current);
    Ok(if is_stale { Outcome::FoundFaults } else { Outcome::Done })
}

fn print(artifact: &Artifact, before: Freshness, written: bool) {
    let state = match before {
        _ if written => "written",
        Freshness::Current => "up to date",
        Freshness::Missing => "missing",
        Freshness::Stale => "stale",
        Freshness::Edited => "edited by hand",
        Freshness::Foreign => "not made by Arcwright",
    };
    let exported = artifact.symbols.iter().filter(|symbol| symbol.exported).count();
    let contents = if artifact.symbols.is_empty() {
        String::new()
    } else {
        format!(" ({exported} of {} symbols)", artifact.symbols.len())
    };
    report::result(format_args!("{}: {state}{contents}", artifact.path.display()));
    if exported == 0 && artifact.path.extension().is_some_and(|extension| extension == "py") {
        report::message("warning: the lessons have no function or class that can be exported");
    }
    // Where the author marks what to export, the rest needs no excuse.
    let has_marks = artifact.symbols.iter().any(|symbol| symbol.marked);
    for symbol in artifact.symbols.iter().filter(|symbol| !has_marks || symbol.marked) {
        if let Some(reason) = &symbol.reason {
            report::message(format_args!(
                "left out: `{}` ({}, cell {}): {reason}",
                symbol.name, symbol.module, symbol.cell
            ));
        }
    }
}
