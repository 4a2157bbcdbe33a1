use std::path::{Path, PathBuf};

use arcwright_workspace::export::{
    self, Artifact, Freshness, Handout, HtmlOptions, ModuleKind, OutsideImages, ReaderMode,
};
use arcwright_workspace::{Error, Result, Warning, warning};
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
    /// How an HTML page is read [default: basic]
    #[arg(long, value_enum)]
    mode: Option<Mode>,
    /// Make the HTML from the student copy, without the answers
    #[arg(long)]
    student: bool,
    /// Let the HTML hold images from outside the lesson's repository or course
    #[arg(long)]
    allow_outside_images: bool,
    /// Write nothing, and exit with 1 if a file is missing or out of date
    #[arg(long, conflicts_with = "force")]
    check: bool,
    /// Replace a file that Arcwright did not make, or that was edited since
    #[arg(long)]
    force: bool,
    /// Import each Python file in a fresh Python, and exit with 1 if that fails. This runs its code
    #[arg(long, conflicts_with = "check")]
    prove: bool,
    /// The interpreter for --prove, which needs ipykernel
    #[arg(long, value_name = "EXE", requires = "prove")]
    python: Option<PathBuf>,
    /// Write nothing, and list the files that would be written
    #[arg(long, conflicts_with_all = ["check", "force", "prove"])]
    list: bool,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
    /// arc_N_toolkit.py, in the arc's folder
    Toolkit,
    /// previous_modules.py, beside the lesson
    Previous,
    /// A module's working code as a script, under dist/summary/
    Summary,
    /// A module's working code as a notebook, under dist/distilled/
    Distilled,
    /// The lesson without its answers, under dist/student/
    Student,
    /// A valid notebook whose smart links work in Jupyter, under dist/
    Notebook,
    /// A web page that works offline, under dist/html/; for a folder, a site in dist/site/
    Html,
    /// One folder to hand out, dist/course/
    Course,
}

#[derive(Clone, Copy, ValueEnum)]
enum Mode {
    /// One page to scroll through, with a Run button on JavaScript cells
    Basic,
    /// A cover, and then a cell at a time
    Paged,
    /// As basic, but JavaScript cells run by themselves
    Autorun,
    /// Paged, with autorun, cards and the manual
    Notebook,
    /// Paged, with the README beside the lesson as its manual
    #[value(alias = "paged-manual")]
    Manual,
}

impl ExportArgs {
    fn html_options(&self) -> HtmlOptions {
        let mode = match self.mode {
            None | Some(Mode::Basic) => ReaderMode::Basic,
            Some(Mode::Paged) => ReaderMode::Paged,
            Some(Mode::Autorun) => ReaderMode::Autorun,
            Some(Mode::Notebook) => ReaderMode::Notebook,
            Some(Mode::Manual) => ReaderMode::Manual,
        };
        let outside_images = if self.allow_outside_images { OutsideImages::Allowed } else { OutsideImages::LeftOut };
        HtmlOptions { mode, is_for_students: self.student, outside_images }
    }
}

pub fn export(args: &ExportArgs) -> Result<Outcome> {
    let handout = gather(args)?;
    let first = args.paths.first().map_or(Path::new("."), PathBuf::as_path);
    let launcher = args.prove.then(|| export::python(args.python.as_deref(), first)).transpose()?;
    let writes = !args.check && !args.list;
    let before = if writes { handout.write(args.force)? } else { handout.freshness()? };
    let mut has_faults = args.check && before.iter().any(|before| *before != Freshness::Current);
    let (mut files, mut said) = (Vec::new(), Vec::new());
    for (artifact, &before) in handout.artifacts.iter().zip(&before) {
        let written = writes && before != Freshness::Current;
        let is_script = artifact.path.extension().is_some_and(|it| it == "py");
        let proof = launcher.as_ref().filter(|_| is_script).map(|launcher| {
            // A summary reads the lesson's data.
            match artifact.sources.last().and_then(|it| it.parent()).filter(|_| args.kind == Kind::Summary) {
                Some(folder) => export::prove_from(folder, &artifact.path, launcher, &|| false),
                None => export::prove(&artifact.path, launcher, &|| false),
            }
        });
        has_faults |= matches!(proof, Some(Err(_)));
        match args.format {
            Format::Text => {
                print(artifact, state(before, written));
                if matches!(args.kind, Kind::Toolkit | Kind::Previous) {
                    explain(artifact);
                }
                match &proof {
                    Some(Ok(())) => report::result(format_args!("{}: imports", artifact.path.display())),
                    Some(Err(why)) => {
                        report::result(format_args!("{}: does not import: {why}", artifact.path.display()))
                    }
                    None => {}
                }
            }
            Format::Json => files.push(json!({
                "path": artifact.path.to_string_lossy(),
                "was": before,
                "written": written,
                "symbols": artifact.symbols,
                "warnings": warning::texts(&artifact.warnings),
                "warning_details": artifact.warnings,
                "imports": proof.as_ref().map(Result::is_ok),
                "import_error": proof.and_then(Result::err),
            })),
        }
        let new: Vec<Warning> = artifact.warnings.iter().filter(|it| !said.contains(*it)).cloned().collect();
        report::warnings(&new);
        said.extend(new);
    }
    for ((from, to), &before) in handout.files.iter().zip(&before[handout.artifacts.len()..]) {
        let written = writes && before != Freshness::Current;
        match args.format {
            Format::Text => {
                report::result(format_args!(
                    "{}: {} (a copy of {})",
                    to.display(),
                    state(before, written),
                    from.display()
                ));
            }
            Format::Json => files.push(json!({
                "path": to.to_string_lossy(),
                "from": from.to_string_lossy(),
                "was": before,
                "written": written,
                "symbols": [],
                "warnings": [],
                "warning_details": [],
            })),
        }
    }
    report::warnings(&handout.warnings);
    if args.format == Format::Json {
        let warnings = warning::texts(&handout.warnings);
        report::json(&json!({ "files": files, "warnings": warnings, "warning_details": handout.warnings }));
    }
    Ok(if has_faults { Outcome::FoundFaults } else { Outcome::Done })
}

fn gather(args: &ExportArgs) -> Result<Handout> {
    let output = args.output.as_deref();
    let of_modules = |kind| export::of_modules(kind, &args.paths, args.arc, output);
    let artifacts = match args.kind {
        Kind::Html => {
            return export::html(&args.paths, args.arc, output, args.html_options(), arcwright_assets::READER);
        }
        _ if args.mode.is_some() || args.student => {
            Err(Error::Refused("--mode and --student are for `export html`; `export student` makes notebooks".into()))
        }
        _ if args.allow_outside_images => Err(Error::Refused("--allow-outside-images is for `export html`".into())),
        Kind::Toolkit => export::toolkits(&args.paths, args.arc, output),
        Kind::Previous => of_modules(ModuleKind::Previous),
        Kind::Summary => of_modules(ModuleKind::Summary),
        Kind::Distilled => of_modules(ModuleKind::Distilled),
        Kind::Student => of_modules(ModuleKind::Student),
        Kind::Notebook => export::notebooks(&args.paths, output),
        Kind::Course if args.arc.is_some() => {
            Err(Error::Refused("a course is exported whole; leave out --arc, or name the arc's folder".into()))
        }
        Kind::Course => return export::course(&args.paths, output),
    };
    artifacts.map(Handout::from)
}

fn state(before: Freshness, written: bool) -> &'static str {
    match before {
        _ if written => "written",
        Freshness::Current => "up to date",
        Freshness::Missing => "missing",
        Freshness::Stale => "stale",
        Freshness::Edited => "edited by hand",
        Freshness::Foreign => "not made by Arcwright",
    }
}

fn print(artifact: &Artifact, state: &str) {
    let exported = artifact.symbols.iter().filter(|symbol| symbol.exported).count();
    let contents = if artifact.symbols.is_empty() {
        String::new()
    } else {
        format!(" ({exported} of {} symbols)", artifact.symbols.len())
    };
    report::result(format_args!("{}: {state}{contents}", artifact.path.display()));
}

/// Says what a file of symbols lacks.
fn explain(artifact: &Artifact) {
    if !artifact.symbols.iter().any(|symbol| symbol.exported) {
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
