use std::path::{Path, PathBuf};

use arcwright_workspace::scaffold::{self, Audit, Request, Scaffolded, Scaffolding};
use arcwright_workspace::{Error, Result, count, run};
use clap::Args;
use serde_json::{Value, json};

use crate::report::{self, Format, Outcome};
use crate::run::KernelArgs;

#[derive(Args)]
#[command(group(clap::ArgGroup::new("change").multiple(true)))]
pub struct ScaffoldArgs {
    /// A notebook or a folder of them, or an outline or a draft
    path: PathBuf,
    /// A log of what learners get wrong, in Markdown or YAML
    #[arg(long, value_name = "FILE")]
    misconceptions: Option<PathBuf>,
    /// Insert this candidate; `all` inserts each that needs none of your words
    #[arg(long, value_name = "ID|all", group = "change")]
    apply: Vec<String>,
    /// Insert the scaffolds that this YAML or JSON file describes
    #[arg(long, value_name = "FILE", group = "change")]
    spec: Option<PathBuf>,
    /// Write the result here, instead of changing the lesson
    #[arg(short, long, value_name = "OUT", requires = "change")]
    output: Option<PathBuf>,
    /// Write the author's scaffold report, in Markdown
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Replace a file that is not an earlier result
    #[arg(long)]
    force: bool,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Args)]
pub struct AuditArgs {
    /// Notebooks or folders of them, or outlines or drafts
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Run each lesson first, to answer what only a run can tell
    #[arg(long)]
    run: bool,
    #[command(flatten)]
    kernel: KernelArgs,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn scaffold(args: &ScaffoldArgs) -> Result<Outcome> {
    let is_for_one = args.spec.is_some() || args.report.is_some() || args.apply.iter().any(|id| id != "all");
    if args.path.is_dir() && is_for_one {
        return Err(Error::Refused(
            "--spec, --report and --apply ID are for one notebook, and this is a folder".into(),
        ));
    }
    let request = Request::new(args.misconceptions.as_deref(), args.spec.as_deref(), &args.apply, args.force)?;
    let scaffolding = Scaffolding::default();
    let add = |path: PathBuf| {
        let output = args.output.as_ref().map(|output| match path.strip_prefix(&args.path) {
            Ok(within) if args.path.is_dir() => output.join(within),
            _ if output.is_dir() => output.join(path.file_name().unwrap_or_default()),
            _ => output.clone(),
        });
        scaffolding.add(&path, &request, output.as_deref(), args.report.as_deref()).map(|done| (path, done))
    };
    let lessons = report::lessons_in(std::slice::from_ref(&args.path));
    let mut results: Vec<_> = lessons.into_iter().map(|path| path.and_then(add)).collect();
    if results.iter().all(Result::is_ok) {
        scaffolding.commit()?;
    } else if !args.apply.is_empty() && results.iter().any(Result::is_ok) {
        results.retain(Result::is_err);
        results.push(Err(Error::Refused("no file was changed".into())));
    }
    report::each(results, args.format, |path, done| {
        match args.format {
            Format::Text if args.apply.is_empty() && args.spec.is_none() => list(path, &done),
            Format::Text => tell(path, &done),
            Format::Json => {}
        }
        let mut entry = json!(done);
        entry["remark_details"] = json!(done.remarks);
        let candidates = entry["candidates"].as_array_mut().into_iter().flatten();
        for (listed, candidate) in candidates.zip(&done.candidates) {
            (listed["pass"], listed["needs"]) = (json!(candidate.spec.pass()), json!(candidate.spec.lacks()));
        }
        Ok((Outcome::Done, entry))
    })
}

fn list(path: &Path, done: &Scaffolded) {
    report::result(format_args!("{}: {}", path.display(), count(done.candidates.len(), "candidate")));
    for it in &done.candidates {
        report::result(format_args!("  {} (cell {}): {}\n      {}", it.id, it.cell, it.title, it.evidence));
        if !it.spec.lacks().is_empty() {
            report::result(format_args!("      needs {}", it.spec.lacks().join(", ")));
        }
    }
}

fn tell(path: &Path, done: &Scaffolded) {
    let applied = if done.applied.is_empty() { "nothing".into() } else { done.applied.join(", ") };
    report::result(format_args!("{}: applied {applied}", path.display()));
    done.skipped.iter().for_each(|it| report::result(format_args!("  skipped {}: {}", it.id, it.reason)));
    done.remarks.iter().for_each(|remark| report::message(format_args!("note: {remark}")));
}

pub fn audit(args: &AuditArgs) -> Result<Outcome> {
    let options: Option<run::Options> = args.run.then(|| args.kernel.options());
    report::each_lesson(&args.paths, args.format, |path| {
        let audits = scaffold::audit_file(path, options.as_ref())?;
        if args.format == Format::Text {
            report::result(path.display());
            audits.iter().for_each(|audit| report::result(format_args!("\n{audit}")));
            report::result("");
        }
        let passed = audits.iter().all(Audit::passes);
        let entry: Value = json!({ "passed": passed, "audits": audits });
        Ok((if passed { Outcome::Done } else { Outcome::FoundFaults }, entry))
    })
}
