//! The pieces that the Insert menu and the builder put in a lesson.

use arcwright_lesson::marks::TO_DO;
use arcwright_lesson::regex;
use arcwright_lesson::text::fill;
use arcwright_notebook::CellKind::{Code, Markdown};
use serde::Deserialize;
use ts_rs::TS;

use super::video::{self, Video};
use super::{NewCell, one_line, plain_markdown, python_string, slug};

macro_rules! template {
    ($name:literal) => {
        include_str!(concat!("../../templates/elements/", $name))
    };
}

/// A `task`, a `reading` and a `note` are Markdown, and all other text is plain. What is left empty becomes a to-do.
#[derive(Clone, Debug, PartialEq, Deserialize, TS)]
#[serde(tag = "element", rename_all = "camelCase")]
#[ts(rename = "LessonElement")]
pub enum Element {
    /// `current` is the lesson's place in `modules`, counting from 1.
    ConceptMap {
        arc: u32,
        modules: Vec<String>,
        current: usize,
    },
    /// `address` is a web address, or the id of a YouTube video.
    Video {
        address: String,
        title: String,
        context: String,
    },
    Plotly {
        title: String,
    },
    Widget {
        title: String,
    },
    Animation {
        title: String,
    },
    /// A description under a `###` heading, the reader's cell, and the solution with its tests.
    Exercise {
        number: String,
        title: String,
        task: String,
    },
    /// An exercise whose solution has controls. Each label of the brief that `task` lacks is added as a to-do.
    BuildAToy {
        number: String,
        title: String,
        task: String,
    },
    /// A callout that sends the reader to a book or a paper.
    Companion {
        reading: String,
        note: String,
    },
    ColabForm {
        title: String,
    },
    /// `packages` are as pip takes them, with spaces between.
    ColabSetup {
        packages: String,
    },
    ColabProgress {
        title: String,
    },
}

impl Element {
    /// Cells that run offline once [`Self::imports`] have.
    pub fn cells(&self) -> Vec<NewCell> {
        let titled = |prefix: &str, template: &str, title: &str, fallback: &str| {
            let line = one_line(or(title, fallback));
            // Plotly reads a title as HTML.
            let for_plotly = line.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
            let (python_title, plotly_title) = (python_string(&line), python_string(&for_plotly));
            let values =
                [("to_do", TO_DO), ("line", &line), ("python_title", &python_title), ("plotly_title", &plotly_title)];
            vec![NewCell::new(Code, id(prefix, title), fill(template, &values))]
        };
        match self {
            Self::ConceptMap { arc, modules, current } => {
                let titles: Vec<String> = modules.iter().map(|it| format!("    {},", python_string(it))).collect();
                let (arc, total, current) = (arc.to_string(), modules.len().to_string(), current.to_string());
                let values = [("arc", &*arc), ("titles", &titles.join("\n")), ("total", &total), ("current", &current)];
                vec![NewCell::new(Code, "engagement-concept-map", fill(template!("concept-map.txt"), &values))]
            }
            Self::Video { address, title, context } => {
                let source = video::source(address, or(title, "Watch the video"), context);
                vec![NewCell::new(Code, id("engagement-video", title), source)]
            }
            Self::Plotly { title } => {
                titled("engagement-plotly", template!("plotly.txt"), title, "Two kinds of growth")
            }
            Self::Widget { title } => titled("engagement-widget", template!("widget.txt"), title, "Move the slider"),
            Self::Animation { title } => titled("engagement-anim", template!("animation.txt"), title, "Step by step"),
            Self::Exercise { number, title, task } => {
                let to_do = format!("{TO_DO}: say what the reader should write, and how they will know that it works.");
                let texts =
                    [template!("exercise.md"), template!("exercise-stub.txt"), template!("exercise-solution.txt")];
                exercise(texts, "", number, or(title, "Your turn"), or(task, &to_do))
            }
            Self::BuildAToy { number, title, task } => {
                let texts = [template!("toy.md"), template!("toy-stub.txt"), template!("toy-solution.txt")];
                exercise(texts, "-build-a-toy", number, or(title, "Make it yourself"), &toy_brief(task))
            }
            Self::Companion { reading, note } => {
                let no_reading = format!("{TO_DO}: name the book and its chapter.");
                let no_note = format!("{TO_DO}: say what the reader will find there.");
                let note = or(note, &no_note).lines().collect::<Vec<_>>().join("\n> ");
                let values = [("reading", &*one_line(or(reading, &no_reading))), ("note", &note)];
                vec![NewCell::new(Markdown, id("cell-companion", reading), fill(template!("companion.md"), &values))]
            }
            Self::ColabForm { title } => titled("cell-form", template!("colab-form.txt"), title, "Settings"),
            Self::ColabSetup { packages } => {
                let listed = packages_in(packages).map(python_string).collect::<Vec<_>>().join(", ");
                vec![NewCell::new(Code, "cell-setup", fill(template!("colab-setup.txt"), &[("packages", &listed)]))]
            }
            Self::ColabProgress { title } => titled("cell-progress", template!("colab-progress.txt"), title, "Working"),
        }
    }

    /// One statement for each name that the cells need.
    pub fn imports(&self) -> Vec<&'static str> {
        const DISPLAY: &str = "from IPython.display import display";
        const HTML: &str = "from IPython.display import HTML";
        const PYPLOT: &str = "import matplotlib.pyplot as plt";
        const WIDGETS: &str = "import ipywidgets as widgets";
        match self {
            Self::ConceptMap { .. } => vec!["import html", HTML, DISPLAY],
            Self::Video { address, .. } => {
                let frame = Video::at(address).filter(Video::has_player).map(|_| "from IPython.display import IFrame");
                frame.into_iter().chain(["from IPython.display import Markdown", DISPLAY]).collect()
            }
            Self::Plotly { .. } => vec!["import plotly.graph_objects as go"],
            Self::Widget { .. } => vec![WIDGETS, PYPLOT, DISPLAY],
            Self::Animation { .. } => vec![PYPLOT, HTML, "from matplotlib.animation import FuncAnimation"],
            Self::BuildAToy { .. } => vec![WIDGETS, DISPLAY],
            _ => Vec::new(),
        }
    }

    /// What a form should ask the author to correct. [`Self::cells`] works regardless.
    pub fn fault(&self) -> Option<String> {
        match self {
            Self::Video { address, .. } if !address.trim().is_empty() && Video::at(address).is_none() => {
                Some(format!("“{}” is not a video's address; paste one that starts with https://", address.trim()))
            }
            Self::ColabSetup { packages } => packages_in(packages)
                .find(|it| !it.starts_with(|c: char| c.is_ascii_alphanumeric()))
                .map(|it| format!("“{it}” is not a package's name; write them as in `numpy pandas>=2`")),
            _ => None,
        }
    }
}

fn or<'a>(text: &'a str, fallback: &'a str) -> &'a str {
    Some(text.trim()).filter(|it| !it.is_empty()).unwrap_or(fallback)
}

fn id(prefix: &str, title: &str) -> String {
    slug(&format!("{prefix}-{title}"), 48)
}

fn packages_in(text: &str) -> impl Iterator<Item = &str> {
    text.split_whitespace().map(|it| it.trim_matches(',')).filter(|it| !it.is_empty())
}

fn exercise([text, stub, solution]: [&str; 3], suffix: &str, number: &str, title: &str, task: &str) -> Vec<NewCell> {
    let (stem, title, number) = (slug(number, 16), plain_markdown(title), plain_markdown(number));
    let name = stem.replace('-', "_");
    let values = [("to_do", TO_DO), ("number", &number), ("name", &name), ("title", &title), ("task", task)];
    vec![
        NewCell::new(Markdown, format!("cell-ex{stem}{suffix}"), fill(text, &values)),
        NewCell::new(Code, format!("cell-ex{stem}-code"), fill(stub, &values)),
        NewCell::new(Code, format!("cell-ex{stem}-solution"), fill(solution, &values)),
    ]
}

fn toy_brief(task: &str) -> String {
    const LABELS: [(&str, &str, &str); 5] = [
        ("scenario", "Scenario", "set the scene"),
        ("components", "Components given", "list what the reader starts with"),
        ("task", "Your task", "say what to build"),
        ("success", "Success criteria", "say how the reader knows that it works"),
        ("extension", "Extensions", "suggest where to take it next"),
    ];
    let given: String = regex!(r"\*\*[^*\n]+\*\*").find_iter(task).map(|it| it.as_str().to_lowercase()).collect();
    let lacking = LABELS.iter().filter(|(word, ..)| !given.contains(word));
    let own = Some(task.trim().to_owned()).filter(|it| !it.is_empty());
    let paragraphs = own.into_iter().chain(lacking.map(|(_, label, ask)| format!("**{label}**: {TO_DO}: {ask}.")));
    paragraphs.collect::<Vec<_>>().join("\n\n")
}
