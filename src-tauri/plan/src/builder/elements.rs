//! Where a plan describes an element, its cell is the Insert menu's template with the description on top.

use arcwright_lesson::marks::TO_DO;
use arcwright_lesson::{regex, roles, text};

use super::piece::{Piece, comment, to_do};
use crate::templates::{self, NewCell};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Element {
    Video,
    Plotly,
    Widget,
    Animation,
    Manim,
}

impl Element {
    /// From a label such as `Video embed` or `Interactive cell (Plotly)`, and not from `Why a widget helps`.
    pub fn named(label: &str) -> Option<Self> {
        let first_word =
            regex!(r"(?i)^\W*(?:(?:the|interactive|ipy|func) ?)?(video|plotly|widget|animation|manim)s?\b");
        let in_brackets = regex!(r"(?i)\((?:ipy|func)?(video|plotly|widget|animation|manim)s?\)");
        let found = in_brackets.captures(label).or_else(|| first_word.captures(label))?;
        let all = [Self::Video, Self::Plotly, Self::Widget, Self::Animation, Self::Manim];
        all.into_iter().find(|it| it.name().eq_ignore_ascii_case(&found[1]))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Video => "Video",
            Self::Plotly => "Plotly",
            Self::Widget => "Widget",
            Self::Animation => "Animation",
            Self::Manim => "Manim",
        }
    }

    pub fn id(self, name: &str) -> String {
        let kind = if self == Self::Animation { "anim".into() } else { self.name().to_lowercase() };
        format!("engagement-{kind}-{name}")
    }

    pub fn is(self, id: &str) -> bool {
        id.starts_with(&self.id(""))
    }

    /// `description` is `Label: what the plan says`.
    pub fn described(self, name: &str, description: &str) -> Piece {
        let said = description.split_once(": ").map_or(description, |(_, said)| said);
        let title = regex!(r"\. |[(:\n]| — ").split(said).next().unwrap_or_default().replace(['`', '*'], "");
        let title = text::shorten(title.trim_matches(['-', '.', ' ']), 60);
        let task = comment(&format!("{TO_DO}: {description}"));
        let source = match self {
            Self::Manim => task,
            Self::Video => {
                let address = regex!(r"https?://[^\s<>()`]*[^\s<>()`.,;]|`[A-Za-z0-9_-]{11}`").find(said);
                let address = address.map_or("", |it| it.as_str().trim_matches('`')).into();
                let video = templates::Element::Video { address, title, context: String::new() };
                format!("{}\n{}", comment(description), source_of(&video))
            }
            Self::Plotly => with_task(&task, &templates::Element::Plotly { title }),
            Self::Widget => with_task(&task, &templates::Element::Widget { title }),
            Self::Animation => with_task(&task, &templates::Element::Animation { title }),
        };
        Piece { id: self.id(name), ..Piece::code(name, source) }
    }
}

fn source_of(element: &templates::Element) -> String {
    element.cells().into_iter().next().map(|it| it.source).unwrap_or_default()
}

pub(super) const CONCEPT_MAP_ID: &str = "engagement-concept-map";

/// The plan's task takes the place of the template's own.
fn with_task(task: &str, element: &templates::Element) -> String {
    let source = source_of(element);
    let own = source.split_once('\n').filter(|(first, _)| first.starts_with('#') && first.contains(TO_DO));
    format!("{task}\n{}", own.map_or(source.as_str(), |(_, rest)| rest))
}

/// `current` counts from 0.
pub(super) fn concept_map(arc: Option<u32>, titles: &[String], current: usize) -> Piece {
    let map = templates::Element::ConceptMap { arc: arc.unwrap_or(0), modules: titles.into(), current: current + 1 };
    Piece { id: CONCEPT_MAP_ID.into(), ..Piece::code("", source_of(&map)) }
}

#[derive(Default)]
pub(super) struct Exercise {
    pub heading: String,
    pub description: Vec<String>,
    pub starter: Vec<String>,
    pub solution: Vec<String>,
}

/// The three cells. The template's code stands in only where the plan has none at all.
pub(super) fn exercise(name: &str, found: &Exercise) -> Vec<Piece> {
    let number = regex!(r"[0-9]+(?:\.[0-9]+)*").find(&found.heading).map_or("", |it| it.as_str()).into();
    let (title, task) = Default::default();
    let is_toy = found.heading.to_uppercase().contains("[BUILD-A-TOY]");
    let element = match is_toy {
        true => templates::Element::BuildAToy { number, title, task },
        false => templates::Element::Exercise { number, title, task },
    };
    let template: Vec<NewCell> = element.cells();
    let is_planned = !found.starter.is_empty() || !found.solution.is_empty();
    let cell = |nth: usize, own: &[String], is_marked: fn(&str) -> bool, task: &str| {
        let standard = template.get(nth).map_or("", |it| &it.source);
        let (marker, own) = (standard.lines().next().unwrap_or_default(), own.join("\n\n"));
        match own.lines().next() {
            None if is_planned => format!("{marker}{task}"),
            None => standard.into(),
            Some(first) if is_marked(first) => own,
            Some(_) => format!("{marker}\n{own}"),
        }
    };
    let description = match found.description.join("\n\n") {
        none if none.is_empty() => to_do("say what the reader should write."),
        description => description,
    };
    let starter = cell(1, &found.starter, |line| line.contains("YOUR CODE"), "");
    let no_solution = format!("\n# {TO_DO}: write the solution and its tests.");
    vec![
        Piece::prose(
            &format!("{name}{}", if is_toy { "-build-a-toy" } else { "" }),
            format!("{}\n\n{description}", found.heading),
        ),
        Piece::code(&format!("{name}-code"), starter),
        Piece::code(&format!("{name}-solution"), cell(2, &found.solution, roles::starts_solution, &no_solution)),
    ]
}
