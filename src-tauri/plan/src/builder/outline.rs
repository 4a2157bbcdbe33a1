//! Reads an outline or a draft: which of its sections are the lesson, and which are notes about it.

use arcwright_lesson::{Warning, WarningCode, regex};

use super::chunks::{self, Chunk, Shape};
use super::elements::Element;
use super::piece::{Block, Piece, Role, slug};
use super::tree::Tree;
use super::{Plan, SourceKind, block};

/// A heading and all that is under it.
struct Section<'a> {
    title: &'a str,
    level: usize,
    body: &'a [Chunk],
}

pub(super) fn read(file_name: &str, source: &str) -> Result<Plan, String> {
    let mut plan = Plan::default();
    let source = front_matter(source, &mut plan);
    let all = chunks::read(&source, &mut plan.warnings);
    if all.len() > super::MOST_PIECES {
        return Err(super::too_long());
    }
    plan.link_definitions = chunks::link_definitions(&source);

    let mut all: Vec<Chunk> = all.into_iter().filter(|it| !it.is_rule()).collect();
    let first = all.iter().position(|it| it.level().is_some());
    if let Some(at) = first.filter(|&at| all[at].level() == Some(1) && !is_block(&all[at].text)) {
        let earlier = std::mem::replace(&mut plan.title, all.remove(at).text);
        if !earlier.is_empty() && earlier != plan.title {
            plan.header.push(earlier);
        }
    }
    let suffix = regex!(r"(?i)\s+[—–-]+\s+(?:\w+ )?outline$").find(&plan.title).map(|it| it.start());
    let is_outline = suffix.is_some()
        || regex!(r"(?i)(?:^|[^a-z])outline(?:[^a-z]|$)").is_match(file_name)
        || all.iter().any(|it| it.level().is_some() && it.text.eq_ignore_ascii_case("module metadata"));
    plan.kind = if is_outline { SourceKind::Outline } else { SourceKind::Draft };
    let mut about = Vec::new();
    if let Some(at) = suffix {
        about.push(plan.title.clone());
        plan.title.truncate(at);
    }

    let (preamble, sections) = split(&all);
    let mut opening = Vec::new();
    for chunk in preamble {
        let status = regex!(r"(?i)^[>\s]*\*\*status(?:\*\*:|:\*\*)(.*)").captures(&chunk.text).filter(|_| is_outline);
        if let Some(status) = status {
            if !regex!(r"(?i)^\W*(?:ready|approved|final|done|complete)").is_match(&status[1]) {
                plan.warnings.push(Warning::new(
                    WarningCode::UnfinishedOutline,
                    format!("the status is “{}”; it is built as it stands", status[1].trim()),
                ));
            }
            about.push(chunk.text.clone());
        } else if opening.is_empty() && belongs_in_header(chunk, &plan) {
            plan.header.push(chunk.text.clone());
        } else {
            opening.push(chunk.clone());
        }
    }
    if !about.is_empty() {
        plan.notes.push(Piece::note("About", &about.join("\n\n")));
    }
    if !opening.is_empty() {
        let pieces = block::read("opening", 2, &opening, &mut plan);
        plan.blocks.push(Block { role: Role::Content, pieces });
    }

    // Steps such as `1. Measure` belong to their section, unless its title says that it holds the whole lesson.
    let holds_blocks = |it: &Section| {
        let is_frame = regex!(r"(?i)\b(?:structure|outline|contents?|sections|parts|flow|script)\b").is_match(it.title);
        let is_part =
            |inner: &Section| is_numbered(inner) && (is_frame || inner.title.starts_with(char::is_alphabetic));
        is_outline && !is_block(it.title) && split(it.body).1.iter().any(is_part)
    };
    let has_frame = sections.iter().any(holds_blocks);
    for section in &sections {
        let title = section.title;
        if is_outline && regex!(r"(?i)^(?:module )?metadata$|^(?:learning )?objectives$").is_match(title) {
            plan.header.push(format!("**{title}**"));
            plan.header.extend(section.body.iter().map(Chunk::quoted));
        } else if regex!(r"(?i)^imports$").is_match(title) && section.body.iter().all(|it| it.shape == Shape::Python) {
            plan.set_up.push(format!("# {title}"));
            plan.set_up.extend(section.body.iter().map(|it| it.text.clone()));
        } else if holds_blocks(section) {
            let (lead, inner) = split(section.body);
            plan.notes.push(note(title, lead));
            inner.iter().for_each(|it| add_block(it, &mut plan));
        } else if is_outline && (is_planning(title) || (has_frame && !is_block(title))) {
            if title.to_lowercase().contains("engagement") {
                plan.counted.extend(section.body.iter().flat_map(|it| it.text.lines()).filter_map(counted));
            }
            plan.notes.push(note(title, section.body));
        } else {
            add_block(section, &mut plan);
        }
    }
    Ok(plan)
}

fn belongs_in_header(chunk: &Chunk, plan: &Plan) -> bool {
    let fact = regex!(r"(?i)arc|position|prerequisite|time|objective|claim|target|audience");
    let continues = chunk.shape == Shape::List && plan.header.last().is_some_and(|it| it.ends_with([':', '*']));
    continues || chunk.label().is_some_and(|(label, _)| fact.is_match(label))
}

/// Gives the source with blank lines in place of its front matter, so that lines keep their numbers.
fn front_matter(source: &str, plan: &mut Plan) -> String {
    let Some(found) = arcwright_yaml::front_matter(source) else {
        return source.into();
    };
    let Ok(mut keys @ Tree::Map(_)) = arcwright_yaml::parse(found.yaml).map(|document| Tree::of(&document.root)) else {
        return source.into();
    };
    plan.title = keys.take(&["title"]).line();
    if !keys.is_empty() {
        plan.notes.push(Piece::note("Front matter", &keys.markdown()));
    }
    let above_body = &source[..source.len() - found.body.len()];
    "\n".repeat(above_body.matches('\n').count()) + found.body
}

/// What comes before the first heading, and the outermost sections.
fn split(chunks: &[Chunk]) -> (&[Chunk], Vec<Section<'_>>) {
    let first = chunks.iter().position(|it| it.level().is_some()).unwrap_or(chunks.len());
    let (mut rest, mut sections) = (&chunks[first..], Vec::new());
    while let Some((heading, below)) = rest.split_first() {
        let level = heading.level().unwrap_or(1);
        let end = below.iter().position(|it| it.level().is_some_and(|own| own <= level)).unwrap_or(below.len());
        sections.push(Section { title: &heading.text, level, body: &below[..end] });
        rest = &below[end..];
    }
    (&chunks[..first], sections)
}

fn without_number(title: &str) -> &str {
    let number = regex!(r"^\W*(?:(?i:part|section) +(?:[0-9.]+[a-z]?|[A-Z]|[IVX]+)\b|[0-9]+[.)])[\s:.—–-]*");
    number.find(title).map_or(title, |it| &title[it.end()..])
}

fn is_numbered(section: &Section) -> bool {
    without_number(section.title) != section.title && !is_planning(section.title)
}

fn is_block(title: &str) -> bool {
    regex!(r"^\W*(?:(?i:part|section) +(?:[0-9]+|[A-Z]\b|[IVX]+\b)|(?i:interlude|intro))").is_match(title)
        || role(title) != Role::Content
}

fn is_planning(title: &str) -> bool {
    let names = regex!(
        r"(?i)^(?:status$|starting state|war story integration|conceptual scope|engagement plan|continuity|jargon|(?:author'?s? |planning )notes)"
    );
    names.is_match(title)
}

fn role(title: &str) -> Role {
    let title = without_number(title);
    if regex!(r"(?i)^\W*exercises?\b").is_match(title) {
        Role::Exercises
    } else if regex!(r"(?i)^\W*(?:outro|summary|conclusion|wrap|recap|what.s next|next steps)\b").is_match(title) {
        Role::Outro
    } else if regex!(r"(?i)^\W*(?:resources|further reading|references)\W*$").is_match(title) {
        Role::Resources
    } else {
        Role::Content
    }
}

fn note(title: &str, body: &[Chunk]) -> Piece {
    Piece::note(title, &body.iter().map(Chunk::quoted).collect::<Vec<_>>().join("\n\n"))
}

/// The id leaves out the number, so that it lasts when the parts are numbered anew.
fn add_block(section: &Section, plan: &mut Plan) {
    let name = slug(Some(without_number(section.title)).filter(|it| !it.is_empty()).unwrap_or(section.title));
    let heading = Chunk { shape: Shape::Heading(section.level), text: section.title.into() };
    let pieces = block::read(&name, section.level, &[&[heading], section.body].concat(), plan);
    plan.blocks.push(Block { role: role(section.title), pieces });
}

/// A row of the engagement plan. Only its first two columns are read, so a stray pipe later does no harm.
fn counted(row: &str) -> Option<(Element, usize, String)> {
    let found = regex!(r"^\s*\|?([^|]+)\|\s*([0-9]+)[^|]*\|?(.*)").captures(row)?;
    Some((Element::named(&found[1])?, found[2].parse().ok()?, found[3].trim_matches(['|', ' ']).into()))
}
