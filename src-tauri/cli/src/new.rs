//! `arcwright new`.

use std::path::PathBuf;

use arcwright_workspace::Result;
use arcwright_workspace::templates::{CodeLanguage, NewNotebook, Template};
use clap::Args;

use crate::report::{self, Outcome};

#[derive(Args)]
pub struct NewArgs {
    /// A lesson of a course, or one of the five guides
    #[arg(value_parser = Template::ALL.map(Template::name))]
    template: String,
    /// The language of its code cells
    #[arg(long, value_parser = ["python", "javascript"], default_value = "python")]
    language: String,
    /// Its title [default: from the file's name]
    #[arg(long)]
    title: Option<String>,
    /// The notebook to write
    #[arg(short, long, value_name = "NOTEBOOK")]
    output: PathBuf,
    /// Replace a file that is there
    #[arg(long)]
    force: bool,
}

pub fn new(args: &NewArgs) -> Result<Outcome> {
    let new = NewNotebook {
        template: Template::ALL.into_iter().find(|it| it.name() == args.template).unwrap_or(Template::Lesson),
        language: if args.language == "javascript" { CodeLanguage::JavaScript } else { CodeLanguage::Python },
        title: args.title.clone().unwrap_or_default(),
    };
    report::warnings(&new.write(&args.output, args.force)?);
    report::message(format!("Wrote {}. `arcwright check` lists its to-dos.", args.output.display()));
    Ok(Outcome::Done)
}
