use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::time::Duration;

use arcwright_workspace::run::{self, Options, Run, Verdict};
use arcwright_workspace::{Error, Result, count};
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};

use crate::report::{self, Format, Outcome};

#[derive(Args)]
pub struct RunArgs {
    /// Notebooks, or folders of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    kernel: KernelArgs,
    /// Write the new outputs into the notebooks: all of them, or none
    #[arg(long)]
    save: bool,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Args)]
pub struct KernelArgs {
    /// The interpreter for Python lessons, which needs ipykernel
    #[arg(long, value_name = "EXE", conflicts_with = "kernel")]
    python: Option<PathBuf>,
    /// The name of an installed kernelspec
    #[arg(long, value_name = "NAME")]
    kernel: Option<String>,
    /// The time that each cell has; 0 for no limit
    #[arg(long, value_name = "SECONDS", default_value = "600", value_parser = seconds)]
    timeout: Duration,
}

impl KernelArgs {
    pub fn options(&self) -> Options {
        let timeout = Some(self.timeout).filter(|timeout| !timeout.is_zero());
        Options { python: self.python.clone(), kernel: self.kernel.clone(), timeout, save: false }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("it is not a number of seconds")
}

pub fn run(args: &RunArgs) -> Result<Outcome> {
    let options = Options { save: args.save, ..args.kernel.options() };
    let to_save = RefCell::new(Vec::new());
    let outcome = report::each_lesson(&args.paths, args.format, |path| {
        let mut run = with_progress(path, &options)?;
        to_save.borrow_mut().extend(run.to_save.take());
        if args.format == Format::Text {
            print(path, &run);
        }
        Ok((if run.passed { Outcome::Done } else { Outcome::FoundFaults }, as_json(&run)))
    })?;
    match to_save.into_inner() {
        lessons if lessons.is_empty() => Ok(outcome),
        _ if outcome == Outcome::CouldNot => Err(Error::Refused("no file was changed".into())),
        lessons => run::save_all(&lessons).map(|()| outcome),
    }
}

/// The bar shows only on a terminal.
fn with_progress(path: &Path, options: &Options) -> Result<Run> {
    let style = ProgressStyle::with_template("{bar:24} {pos}/{len} {wide_msg}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(0).with_style(style).with_message(path.display().to_string());
    let run = run::verify_file(path, options, &mut |done, total| {
        bar.set_length(total as u64);
        bar.set_position(done as u64);
    });
    bar.finish_and_clear();
    run
}

fn print(path: &Path, run: &Run) {
    let is_worth_a_line =
        |verdict: Verdict| verdict != Verdict::NotRun && (verdict.is_failure() || verdict.is_warning());
    for cell in run.cells.iter().filter(|cell| is_worth_a_line(cell.verdict)) {
        let severity = if cell.verdict.is_failure() { "error" } else { "warning" };
        report::result(format_args!(
            "{}: cell {}: {severity}: {}: {}",
            path.display(),
            cell.cell + 1,
            cell.verdict.name(),
            cell.message
        ));
    }
    let mut tally: Vec<(Verdict, usize)> = Vec::new();
    for cell in &run.cells {
        match tally.iter_mut().find(|(verdict, _)| *verdict == cell.verdict) {
            Some((_, number)) => *number += 1,
            None => tally.push((cell.verdict, 1)),
        }
    }
    let tally: Vec<String> =
        tally.iter().map(|(verdict, number)| format!("{number} {}", verdict.name().replace('-', " "))).collect();
    report::result(match &run.kernel {
        Some(kernel) => {
            let result = if run.passed { "verified" } else { "FAILED" };
            format!(
                "{}: {result} on {kernel}; {}: {}",
                path.display(),
                count(run.cells.len(), "cell"),
                tally.join(", ")
            )
        }
        None => format!("{}: no code to run", path.display()),
    });
}

fn as_json(run: &Run) -> Value {
    let cells = run.cells.iter().map(|cell| {
        let seconds = (cell.seconds * 1000.0).round() / 1000.0;
        json!({ "cell": cell.cell + 1, "verdict": cell.verdict, "failed": cell.verdict.is_failure(), "message": cell.message, "seconds": seconds })
    });
    json!({ "kernel": run.kernel, "passed": run.passed, "cells": cells.collect::<Vec<_>>() })
}
