//! The standard sequence: header, imports, concept map, content, exercises, outro, resources. What is missing is a to-do.

use arcwright_lesson::{Warning, WarningCode, regex, text};
use arcwright_notebook::CellKind;

use super::piece::{Block, Piece, Role, to_do};
use super::{Neighbour, Plan, elements, imports};

/// More of one element than this is a slip of the pen.
const MOST_OF_AN_ELEMENT: usize = 20;

pub(super) fn pieces(plan: &Plan, neighbours: &[Neighbour], warnings: &mut Vec<Warning>) -> Vec<Piece> {
    let mut blocks: Vec<(Role, Vec<Piece>)> = plan.blocks.iter().map(|it| (it.role, it.pieces.clone())).collect();
    let mut insert = |role: Role, pieces: Vec<Piece>| {
        let after_the_rest = blocks.iter().rposition(|(own, _)| *own <= role).map_or(0, |at| at + 1);
        let outro = blocks.iter().rposition(|(own, _)| *own == Role::Outro).filter(|_| role < Role::Outro);
        blocks.insert(outro.map_or(after_the_rest, |outro| outro.min(after_the_rest)), (role, pieces));
    };
    let all = || plan.blocks.iter().flat_map(|it| &it.pieces);
    for (element, planned, what) in &plan.counted {
        let placed = all().filter(|it| element.is(&it.id)).count();
        if placed < *planned {
            let name = element.name();
            warnings.push(Warning::new(
                WarningCode::EngagementCount,
                format!("the engagement plan counts {planned} of “{name}”, and the blocks place {placed}"),
            ));
            let missing = element.described("unplaced", &format!("{name}, to be moved to its place: {what}"));
            insert(Role::Content, vec![missing; (planned - placed).min(MOST_OF_AN_ELEMENT)]);
        }
    }
    let readings = Some(plan.readings.join("\n\n")).filter(|it| !it.is_empty());
    for (role, title, body) in [
        (Role::Content, "Opening", to_do("write the lesson.")),
        (Role::Exercises, "Exercises", to_do("add exercises, or delete this section.")),
        (Role::Outro, "Outro", to_do("sum up, and link to the next module.")),
        (Role::Resources, "Resources", readings.unwrap_or(to_do("list books, videos and papers."))),
    ] {
        let has_it = |it: &Block| it.role == role;
        let is_elsewhere = role == Role::Exercises && all().any(|it| it.id.starts_with("cell-ex-"));
        if !plan.blocks.iter().any(has_it) && !is_elsewhere {
            let name = title.to_lowercase();
            insert(role, vec![Piece::prose(&name, format!("## {title}")), Piece::prose(&format!("{name}-text"), body)]);
        }
    }

    let mut body = vec![concept_map(plan, neighbours)];
    body.extend(blocks.into_iter().flat_map(|(_, pieces)| pieces));
    let mut pieces = vec![header(plan), imports::cell(&plan.set_up, &body)];
    pieces.extend(body.into_iter().chain(plan.notes.iter().cloned()));
    // A link's definition serves only the cell that it is in.
    for piece in pieces.iter_mut().filter(|it| it.kind == CellKind::Markdown) {
        for (name, definition) in &plan.link_definitions {
            if piece.source.to_lowercase().contains(name) && !piece.source.contains(definition) {
                piece.source = format!("{}\n\n{definition}", piece.source);
            }
        }
    }
    pieces
}

fn header(plan: &Plan) -> Piece {
    let given = plan.header.join("\n\n").to_lowercase();
    let lacking: Vec<&str> =
        ["prerequisites", "time", "objectives"].into_iter().filter(|it| !given.contains(it)).collect();
    let mut parts = [&[format!("# {}", plan.title)], plan.header.as_slice()].concat();
    parts.extend((!lacking.is_empty()).then(|| to_do(&format!("give the {}.", lacking.join(" and the ")))));
    Piece::prose("header", parts.join("\n\n"))
}

/// The modules of the same arc. Where the header says `Module 3 of 8`, those that are not written yet have a place too.
fn concept_map(plan: &Plan, neighbours: &[Neighbour]) -> Piece {
    let own = Neighbour::new(&plan.file_name, &plan.title);
    let arc_of = |it: &Neighbour| it.number.map(|(arc, _)| arc);
    let is_beside = |it: &&Neighbour| arc_of(it).is_some() && arc_of(it) == arc_of(&own);
    let mut all: Vec<&Neighbour> = [&own].into_iter().chain(neighbours.iter().filter(is_beside)).collect();
    all.sort_by_key(|it| it.number);
    all.dedup_by_key(|it| it.number);
    let mut current = all.iter().position(|it| it.number == own.number).unwrap_or(0);
    let mut titles: Vec<String> = all.iter().map(|it| it.title.clone()).collect();

    let stated = plan.header.iter().find_map(|it| {
        let found: text::Captures = regex!(r"(?i)position\W+(?:\w+ )?([0-9]{1,2}) of ([0-9]{1,2})\b").captures(it)?;
        Some((found[1].parse::<usize>().ok()?, found[2].parse::<usize>().ok()?))
    });
    if let Some((position, total)) =
        stated.filter(|&(position, total)| (1..=total).contains(&position) && total > all.len())
    {
        let own_number = own.number.map_or(0, |(_, number)| number as usize);
        let at = |place: usize| {
            all.iter().find(|it| it.number.is_some_and(|(_, number)| number as usize + position == own_number + place))
        };
        titles = (1..=total).map(|place| at(place).map_or(format!("Module {place}"), |it| it.title.clone())).collect();
        current = position - 1;
        titles[current].clone_from(&own.title);
    }
    elements::concept_map(own.number.and_then(|(arc, _)| arc), &titles, current)
}
