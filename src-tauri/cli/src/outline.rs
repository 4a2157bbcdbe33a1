use std::path::PathBuf;

use arcwright_workspace::Result;
use arcwright_workspace::outline::{self, OutlineSection, Side};
use clap::{ArgGroup, Args};

use crate::report::{self, Format, Outcome};

#[derive(Args)]
pub struct OutlineArgs {
    notebook: PathBuf,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Args)]
#[command(group = ArgGroup::new("place").required(true))]
pub struct MoveArgs {
    notebook: PathBuf,
    /// A heading's text or number, or cell:N for the section that starts in cell N
    section: String,
    /// The section that it is to come before
    #[arg(long, value_name = "SECTION", group = "place")]
    before: Option<String>,
    /// The section that it is to come after
    #[arg(long, value_name = "SECTION", group = "place")]
    after: Option<String>,
    /// Write here, instead of changing the notebook in place
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Replace OUT even if it is not a version of this notebook
    #[arg(long, requires = "output")]
    force: bool,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn outline(args: &OutlineArgs) -> Result<Outcome> {
    let outline = outline::outline(&args.notebook)?;
    match args.format {
        Format::Json => report::json(&outline),
        Format::Text if outline.sections.is_empty() => report::message("This notebook has no headings."),
        Format::Text => print_sections(&outline.sections, 0),
    }
    Ok(Outcome::Done)
}

fn print_sections(sections: &[OutlineSection], depth: usize) {
    for section in sections {
        report::result(format_args!(
            "{:>9}  {}{}",
            span(section.cell, section.cells),
            "  ".repeat(depth),
            section.title
        ));
        print_sections(&section.sections, depth + 1);
    }
}

fn span(first: usize, count: usize) -> String {
    if count == 1 { first.to_string() } else { format!("{first}-{}", first + count - 1) }
}

pub fn move_section(args: &MoveArgs) -> Result<Outcome> {
    let side = if args.before.is_some() { Side::Before } else { Side::After };
    let other = args.before.as_deref().or(args.after.as_deref()).unwrap_or_default();
    let moved =
        outline::move_section(&args.notebook, &args.section, (side, other), args.output.as_deref(), args.force)?;
    if args.format == Format::Json {
        report::json_with_warnings(&moved, &moved.warnings);
    } else if moved.moved {
        let noun = if moved.cells == 1 { "cell" } else { "cells" };
        report::result(format_args!("Moved “{}” to {noun} {}.", moved.title, span(moved.cell, moved.cells)));
        moved.changes.iter().for_each(report::result);
    } else {
        report::result(format_args!("“{}” is there already.", moved.title));
    }
    moved.left_alone.iter().for_each(|note| report::message(format_args!("left alone: {note}")));
    report::warnings(&moved.warnings);
    Ok(Outcome::Done)
}
