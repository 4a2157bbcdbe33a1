use std::path::PathBuf;

use arcwright_workspace::course::description::{self, DescribedArc, DescribedAside};
use arcwright_workspace::{Result, count};
use clap::Args;

use crate::report::{self, Format, Outcome};

#[derive(Args)]
pub struct CourseArgs {
    /// A course's folder, a folder within it, or one of its lessons
    path: PathBuf,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn course(args: &CourseArgs) -> Result<Outcome> {
    let course = description::describe(&args.path)?;
    report::warnings(&course.warnings);
    if args.format == Format::Json {
        report::json_with_warnings(&course, &course.warnings);
        return Ok(Outcome::Done);
    }
    report::result(format_args!("Course in {}", course.root.display()));
    for arc in &course.arcs {
        print_arc(arc, &course.kept_back);
    }
    if !course.set_aside.is_empty() {
        print_set_aside(&course.set_aside);
    }
    Ok(Outcome::Done)
}

fn print_arc(arc: &DescribedArc, kept_back: &[String]) {
    let title = if arc.title.is_empty() { String::new() } else { format!(": {}", arc.title) };
    report::result(format_args!("\nArc {}{title} (toolkit: {})", arc.number, arc.toolkit));
    let note = |path: &String| if kept_back.contains(path) { "  (not for students)" } else { "" };
    let width = arc.modules.iter().map(|module| module.path.chars().count()).max().unwrap_or(0);
    for module in &arc.modules {
        report::result(format_args!("  {:width$}  {}{}", module.path, module.title, note(&module.path)));
        for companion in &module.companions {
            report::result(format_args!("    + {companion}{}", note(companion)));
        }
    }
}

fn print_set_aside(set_aside: &[DescribedAside]) {
    report::result("\nSet aside");
    for same in set_aside.chunk_by(|a, b| a.folder.is_some() && a.folder == b.folder) {
        let first = &same[0];
        match first.folder {
            Some(_) => report::result(format_args!("  {} ({})", first.reason, count(same.len(), "notebook"))),
            None => report::result(format_args!("  {}: {}", first.path, first.reason)),
        }
    }
    report::message("\nTo overrule this reading, use the course view, or [course] in arcwright.toml.");
}
