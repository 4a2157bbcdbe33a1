//! The `arcwright` command. Results go to stdout, messages to stderr.

mod build;
mod check;
mod course;
mod example;
mod export;
mod new;
mod outline;
mod plan;
mod report;
mod run;
mod scaffold;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

/// Reading a course makes very many small allocations, and the system's allocator takes a fifth of the time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Write courses as Jupyter notebooks.
///
/// Exit status: 0 when done; 1 when errors are found, a run fails or an export is stale; 2 when the job could not be done.
#[derive(Parser)]
#[command(name = "arcwright", version, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Make your own copy of the example course
    Example(example::ExampleArgs),
    /// Review a curriculum, and write a spec for each of its chapters
    Plan(plan::PlanArgs),
    /// Build a lesson from an outline, a chapter spec or a draft
    Build(build::BuildArgs),
    /// Start a lesson or a guide from a template
    New(new::NewArgs),
    /// Show how a folder is read as a course, and what is set aside
    Course(course::CourseArgs),
    /// List a lesson's parts and sections
    Outline(outline::OutlineArgs),
    /// Move a section; its numbers, contents and links follow
    Move(outline::MoveArgs),
    /// Check lessons, score them, and apply the safe fixes
    Check(check::CheckArgs),
    /// List the rules, or explain one
    Rule(check::RuleArgs),
    /// Raise a notebook's version, and set its last-modified date
    Bump(check::BumpArgs),
    /// List where teaching scaffolds could help, and insert them
    Scaffold(scaffold::ScaffoldArgs),
    /// Review the scaffolds of lessons
    Audit(scaffold::AuditArgs),
    /// Run lessons from top to bottom on a fresh kernel, and verify each cell
    Run(run::RunArgs),
    /// Make a toolkit, a finished notebook or a web page from lessons
    Export(export::ExportArgs),
    /// Print the script that completes these commands in a shell
    Completions { shell: clap_complete::Shell },
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Example(args) => example::example(&args),
        Command::Plan(args) => plan::plan(&args),
        Command::Build(args) => build::build(&args),
        Command::New(args) => new::new(&args),
        Command::Course(args) => course::course(&args),
        Command::Outline(args) => outline::outline(&args),
        Command::Move(args) => outline::move_section(&args),
        Command::Check(args) => check::check(&args),
        Command::Rule(args) => check::rule(&args),
        Command::Bump(args) => check::bump(&args),
        Command::Scaffold(args) => scaffold::scaffold(&args),
        Command::Audit(args) => scaffold::audit(&args),
        Command::Run(args) => run::run(&args),
        Command::Export(args) => export::export(&args),
        Command::Completions { shell } => Ok(completions(shell)),
    };
    ExitCode::from(outcome.unwrap_or_else(|error| report::error(&error)) as u8)
}

fn completions(shell: clap_complete::Shell) -> report::Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "arcwright", &mut script);
    report::result(String::from_utf8_lossy(&script).trim_end());
    report::Outcome::Done
}
