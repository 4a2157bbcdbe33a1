use std::path::{Path, PathBuf};

use arcwright_workspace::check::{
    self, CheckedFile, CheckedPaths, Finding, Fixing, Options, Profile, Rule, Severity, rules,
};
use arcwright_workspace::course::SetAside;
use arcwright_workspace::details::{self, Bump};
use arcwright_workspace::{Error, Result, count};
use clap::{Args, ValueEnum};
use serde_json::{Value, json};

use crate::report::{self, Format, Outcome};

#[derive(Args)]
pub struct CheckArgs {
    /// Notebooks, or folders of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The house style to hold the notebooks to
    #[arg(long, value_enum, default_value_t)]
    profile: ProfileChoice,
    /// Apply the safe fixes, and report what is left
    #[arg(long)]
    fix: bool,
    /// Show what --fix would change, and write nothing
    #[arg(long)]
    diff: bool,
    /// With --fix or --diff: also the fixes that are guesses
    #[arg(long)]
    unsafe_fixes: bool,
    /// Fail if a notebook scores less
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(0..=100))]
    min_score: Option<u8>,
    #[arg(long, value_enum, default_value_t)]
    format: CheckFormat,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum ProfileChoice {
    #[default]
    Auto,
    General,
    Lesson,
    Guide,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum CheckFormat {
    /// A line for each finding
    #[default]
    Text,
    /// A page for each notebook, with the score of each category
    Report,
    Json,
    /// Annotations for GitHub Actions
    Github,
}

pub fn check(args: &CheckArgs) -> Result<Outcome> {
    let profile = match args.profile {
        ProfileChoice::Auto => None,
        ProfileChoice::General => Some(Profile::General),
        ProfileChoice::Lesson => Some(Profile::Lesson),
        ProfileChoice::Guide => Some(Profile::Guide),
    };
    let fixing = if args.diff {
        Fixing::Diff
    } else if args.fix {
        Fixing::Write
    } else {
        Fixing::No
    };
    let locate = args.format == CheckFormat::Github;
    let options = Options { profile, min_score: args.min_score, fixing, unsafe_fixes: args.unsafe_fixes, locate };
    let (mut files, mut troubles) = (Vec::new(), Vec::new());
    let CheckedPaths { files: results, others, skipped } = check::check_paths(&args.paths, options);
    for result in results {
        match result {
            Ok(file) => files.push(file),
            Err(error) => troubles.push(error),
        }
    }
    match args.format {
        CheckFormat::Json => report::json(
            &json!({ "files": files.iter().map(as_json).collect::<Vec<_>>(), "course": others.iter().map(other_as_json).collect::<Vec<_>>() }),
        ),
        _ if args.diff => files
            .iter()
            .filter_map(|file| file.diff.as_deref())
            .for_each(|diff| report::result(diff.trim_end_matches('\n'))),
        CheckFormat::Text => files.iter().for_each(|file| report::result(as_text(file))),
        CheckFormat::Report => {
            files.iter().for_each(|file| report::result(check::report(&file.path.to_string_lossy(), &file.checked)))
        }
        CheckFormat::Github => files.iter().for_each(annotate),
    }
    match args.format {
        _ if args.diff => {}
        CheckFormat::Json => {}
        CheckFormat::Text | CheckFormat::Report => others.iter().for_each(|other| report::result(other_as_text(other))),
        CheckFormat::Github => others.iter().for_each(annotate_other),
    }
    // A broken configuration is the trouble of every file under it.
    let mut troubles: Vec<String> = troubles.iter().map(Error::to_string).collect();
    troubles.dedup();
    troubles.iter().for_each(|trouble| report::message(format_args!("error: {trouble}")));
    say_what_was_skipped(&skipped);
    report::message(tally(&files, &others, fixing));
    let files_pass = files.iter().all(CheckedFile::passes);
    // The process is about to end, which is quicker than freeing a course piece by piece.
    std::mem::forget(files);
    Ok(match files_pass && others.iter().all(|other| other.severity != Severity::Error) {
        _ if !troubles.is_empty() => Outcome::CouldNot,
        true => Outcome::Done,
        false => Outcome::FoundFaults,
    })
}

fn as_text(file: &CheckedFile) -> String {
    let (path, score) = (file.path.display(), &file.checked.score);
    let lines = file.checked.findings.iter().map(|finding| {
        format!(
            "{path}: {}{}: {}: {}\n",
            finding.place(),
            finding.severity.name(),
            finding.rule.name(),
            finding.message
        )
    });
    let minimum =
        file.min_score.filter(|_| file.is_below_minimum()).map(|least| format!(", below the minimum of {least}"));
    let verdict = format!("{}{}", score.band().title().to_lowercase(), minimum.unwrap_or_default());
    format!(
        "{}{path}: {}/100, {verdict} ({} profile)",
        lines.collect::<String>(),
        score.overall,
        file.checked.profile.name()
    )
}

fn as_json(file: &CheckedFile) -> Value {
    let findings = file.checked.findings.iter().map(|finding| {
        json!({
            "rule": finding.rule.name(),
            "severity": finding.severity,
            "cell": finding.cell.map(|cell| cell + 1),
            "line": finding.line,
            "message": finding.message,
            "fix": finding.fix.as_ref().map(|fix| json!({ "title": fix.title, "safe": fix.is_safe })),
        })
    });
    let score = &file.checked.score;
    let categories = score.categories.iter().map(|(category, points)| json!({ "name": category, "score": points }));
    json!({
        "path": file.path.to_string_lossy(),
        "profile": file.checked.profile,
        "score": score.overall,
        "band": score.band(),
        "categories": categories.collect::<Vec<_>>(),
        "summary": file.checked.summary,
        "findings": findings.collect::<Vec<_>>(),
        "fixed": file.fixed,
        "diff": file.diff,
    })
}

/// The script or folder that a finding is about.
fn file_of(finding: &Finding) -> &Path {
    finding.file.as_deref().unwrap_or(Path::new(""))
}

fn other_as_text(other: &Finding) -> String {
    format!(
        "{}: {}{}: {}: {}",
        file_of(other).display(),
        other.place(),
        other.severity.name(),
        other.rule.name(),
        other.message
    )
}

fn other_as_json(other: &Finding) -> Value {
    json!({
        "path": file_of(other).to_string_lossy(),
        "rule": other.rule.name(),
        "severity": other.severity,
        "line": other.line,
        "message": other.message,
        "difference": other.difference,
    })
}

fn say_what_was_skipped(skipped: &[SetAside]) {
    for same in skipped.chunk_by(|a, b| a.subject() == b.subject()) {
        report::message(format_args!("skipped: {} {}", same[0].subject().display(), same[0].reason));
    }
}

fn escape(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

fn github_path(path: &Path) -> String {
    escape(&path.strip_prefix(".").unwrap_or(path).to_string_lossy()).replace(':', "%3A").replace(',', "%2C")
}

fn github_level(severity: Severity) -> &'static str {
    if severity == Severity::Hint { "notice" } else { severity.name() }
}

/// A folder has no line to put it on.
fn annotate_other(other: &Finding) {
    let place = other.line.map(|line| format!("file={},line={line},", github_path(file_of(other)))).unwrap_or_default();
    let (level, message) = (github_level(other.severity), escape(&other.message));
    report::result(format_args!("::{level} {place}title={}::{message}", other.rule.name()));
}

fn annotate(file: &CheckedFile) {
    let path = github_path(&file.path);
    for (finding, line) in file.checked.findings.iter().zip(&file.file_lines) {
        let level = github_level(finding.severity);
        let message = escape(&format!("{}{}", finding.place(), finding.message));
        report::result(format_args!("::{level} file={path},line={line},title={}::{message}", finding.rule.name()));
    }
    if file.is_below_minimum() {
        report::result(format_args!(
            "::error file={path}::The score of {} is below the minimum",
            file.checked.score.overall
        ));
    }
}

fn tally(files: &[CheckedFile], others: &[Finding], fixing: Fixing) -> String {
    let findings = || files.iter().flat_map(|file| &file.checked.findings);
    let severities = || findings().map(|it| it.severity).chain(others.iter().map(|it| it.severity));
    let counts = [Severity::Error, Severity::Warning, Severity::Hint]
        .map(|severity| count(severities().filter(|it| *it == severity).count(), severity.name()));
    let fixed: usize = files.iter().map(|file| file.fixed).sum();
    let fixable = findings().filter(|finding| finding.fix.as_ref().is_some_and(|fix| fix.is_safe)).count();
    let fixes = match fixing {
        Fixing::No if fixable > 0 => format!(" --fix mends {fixable}."),
        Fixing::No => String::new(),
        Fixing::Write if fixable > 0 => format!(" Fixed {fixed}; notebooks in format 3 are not rewritten."),
        Fixing::Write => format!(" Fixed {fixed}."),
        Fixing::Diff => format!(" --fix would mend {fixed}."),
    };
    format!("Checked {}: {}.{fixes}", count(files.len(), "notebook"), counts.join(", "))
}

#[derive(Args)]
pub struct RuleArgs {
    name: Option<String>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn rule(args: &RuleArgs) -> Result<Outcome> {
    let chosen = match &args.name {
        Some(name) => vec![rules::named(name).map_err(Error::Refused)?],
        None => rules::ALL.iter().collect(),
    };
    let as_json = |rule: &&Rule| json!({ "name": rule.name(), "category": rule.category, "profiles": rule.profiles, "documentation": rule.documentation() });
    match (args.format, chosen.as_slice()) {
        (Format::Json, _) => report::json(&json!({ "rules": chosen.iter().map(as_json).collect::<Vec<_>>() })),
        (Format::Text, [rule]) => report::result(format_args!("{}\n\n{}", rule.name(), rule.page())),
        (Format::Text, _) => {
            chosen.iter().for_each(|rule| report::result(format_args!("{:26}{}", rule.name(), rule.summary())))
        }
    }
    Ok(Outcome::Done)
}

#[derive(Args)]
pub struct BumpArgs {
    notebook: PathBuf,
    #[arg(value_parser = ["patch", "minor", "major"])]
    level: String,
}

pub fn bump(args: &BumpArgs) -> Result<Outcome> {
    let bump = match args.level.as_str() {
        "major" => Bump::Major,
        "minor" => Bump::Minor,
        _ => Bump::Patch,
    };
    report::result(details::bump_file(&args.notebook, bump)?);
    Ok(Outcome::Done)
}
