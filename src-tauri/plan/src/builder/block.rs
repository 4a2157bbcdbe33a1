//! One block of an outline or a draft, as cells.

use arcwright_lesson::{regex, roles};

use super::chunks::{Chunk, Shape};
use super::elements::{self, Element, Exercise};
use super::piece::{Piece, slug, to_do};
use super::{Plan, SourceKind};

/// The block's own heading, of this `level` in the source, becomes `##`.
pub(super) fn read(name: &str, level: usize, chunks: &[Chunk], plan: &mut Plan) -> Vec<Piece> {
    let is_outline = plan.kind == SourceKind::Outline;
    let marks = |own: usize| "#".repeat((own + 2).saturating_sub(level).clamp(2, 6));
    let (mut pieces, mut prose) = (Vec::new(), Vec::<&Chunk>::new());
    let (mut name, mut rest, mut told) = (name.to_owned(), chunks, Vec::new());
    let mut first_prose = None;
    loop {
        let (made, used) = match rest.first() {
            None => (Vec::new(), 0),
            Some(chunk) => match (&chunk.shape, exercise_title(chunk)) {
                (_, Some((title, lead))) => exercise(&marks(chunk.level().unwrap_or(level + 1)), title, lead, rest),
                (Shape::Heading(own), _) => {
                    let own_name = if rest.len() == chunks.len() { name.clone() } else { slug(&chunk.text) };
                    (vec![Piece::prose(&own_name, format!("{} {}", marks(*own), chunk.text))], 1)
                }
                (Shape::Python, _) => (vec![Piece::code(&format!("{name}-code"), &chunk.text)], 1),
                (Shape::Quote, _) if is_companion_text(&chunk.text) => {
                    plan.readings.push(chunk.text.clone());
                    (vec![Piece::prose(&format!("{name}-reading"), &chunk.text)], 1)
                }
                _ => described(&name, rest).filter(|_| is_outline).unwrap_or((Vec::new(), 1)),
            },
        };
        if made.is_empty() && used > 0 {
            prose.push(&rest[0]);
        } else {
            if !prose.is_empty() {
                let text = prose.iter().map(|it| it.text.as_str()).collect::<Vec<_>>().join("\n\n");
                first_prose.get_or_insert(pieces.len());
                pieces.push(Piece::prose(&format!("{name}-text"), text));
                told.append(&mut prose);
            }
            if let Some(heading) = rest.first().filter(|it| it.level().is_some() && rest.len() < chunks.len()) {
                name = slug(&heading.text);
            }
            pieces.extend(made);
        }
        if used == 0 {
            break;
        }
        rest = &rest[used..];
    }
    if let Some(first) = first_prose.filter(|_| is_outline && is_sketch(&told)) {
        let task = to_do("turn the notes in this section into prose for the reader.");
        pieces[first].source = format!("{task}\n\n{}", pieces[first].source);
    } else if chunks.len() == 1 && chunks[0].level().is_some() && pieces.len() == 1 {
        pieces.push(Piece::prose(&format!("{name}-text"), to_do("write this section.")));
    }
    pieces
}

/// Most of its paragraphs are labelled notes. Finished prose has a label now and then.
fn is_sketch(prose: &[&Chunk]) -> bool {
    let labelled = prose.iter().filter(|it| it.label().is_some()).count();
    labelled >= 2 && 2 * labelled >= prose.iter().filter(|it| it.shape == Shape::Paragraph).count()
}

fn is_companion_text(quote: &str) -> bool {
    regex!(r"(?i)^[^a-z]*(?:go deeper|companion|further reading)").is_match(quote)
}

/// A label that calls for a cell, with the list under it. If the code follows, that is the cell.
fn described(name: &str, chunks: &[Chunk]) -> Option<(Vec<Piece>, usize)> {
    let (label, rest) = chunks[0].label()?;
    let element = Element::named(label).or_else(|| {
        let is_picture = regex!(r"(?i)^(?:visual|plot|figure|chart|interactive)").is_match(label);
        Element::named(rest.split_whitespace().next().filter(|_| is_picture)?)
    });
    let asks_for_code = regex!(
        r"(?i)^(?:the )?(?:code|implementation|verification|simulation|visual|plot|figure|chart|interactive|static version|comparison table)(?: cell| first| demo)?(?: ?\(.*\))?$"
    );
    if element.is_none() && !asks_for_code.is_match(label) {
        return None;
    }
    let used = 1 + chunks[1..].iter().take_while(|it| it.shape == Shape::List).count();
    let text = chunks[..used].iter().map(|it| it.text.as_str()).collect::<Vec<_>>().join("\n");
    let name = if element.is_some() { name.into() } else { format!("{name}-{}", slug(label)) };
    if let Some(code) = chunks.get(used).filter(|it| it.shape == Shape::Python) {
        let cell = Piece::code(&name, &code.text);
        let cell = Piece { id: element.map_or(cell.id.clone(), |it| it.id(&name)), ..cell };
        return Some((vec![Piece::prose(&format!("{name}-text"), text), cell], used + 1));
    }
    // A label with nothing after it introduces what is written out below: a table, an image, another language.
    if used == 1 && (rest.is_empty() || rest.starts_with("![")) && (chunks.len() > 1 || !rest.is_empty()) {
        return None;
    }
    let task = format!("{label}: {rest}{}", &text[chunks[0].text.len()..]);
    Some((vec![element.map_or_else(|| Piece::code_to_do(&name, &task), |it| it.described(&name, &task))], used))
}

/// The heading of an exercise, and the rest of the paragraph that it was the label of.
fn exercise_title(chunk: &Chunk) -> Option<(String, &str)> {
    let numbered = regex!(r"(?i)^exercise +[0-9]+");
    match chunk.label() {
        Some((label, rest)) if numbered.is_match(label) => {
            let (title, lead) = rest.split_once('\n').unwrap_or((rest, ""));
            Some((format!("{label}: {title}").trim_end_matches([':', ' ']).into(), lead))
        }
        None if chunk.level().is_some() && numbered.is_match(&chunk.text) => Some((chunk.text.clone(), "")),
        None if chunk.shape == Shape::Paragraph => {
            let found = regex!(r"(?i)^\*\*(exercise +[0-9][^*\n]*)\*\*").captures(&chunk.text)?;
            Some((found[1].into(), chunk.text[found[0].len()..].trim_start()))
        }
        _ => None,
    }
}

/// It runs to the next exercise, or heading that is not under its own, though `Solution` and `Tests` may be headings too.
fn exercise(marks: &str, title: String, lead: &str, chunks: &[Chunk]) -> (Vec<Piece>, usize) {
    fn answer_label(chunk: &Chunk) -> Option<String> {
        let first = chunk.text.lines().take(2).collect::<Vec<_>>().join("\n");
        let plain = regex!(r"<[^<>]*>|[*_]").replace_all(chunk.label().map_or(&first, |it| it.0), "");
        let name = regex!(
            r"(?i)^(?:(?:a|the|sample|model|worked|possible|suggested|show) )*(?:solutions?|answers?|tests?) *(?::|\n|$)"
        );
        (chunk.shape != Shape::Python && name.is_match(plain.trim())).then(|| chunk.text.replace("**", ""))
    }
    let is_outside = |level: usize| chunks[0].level().is_none_or(|own| level <= own);
    let ends =
        |it: &Chunk| (it.level().is_some_and(is_outside) && answer_label(it).is_none()) || exercise_title(it).is_some();
    let used = 1 + chunks[1..].iter().take_while(|it| !ends(it)).count();
    let mut found = Exercise { heading: format!("{marks} {title}"), ..Exercise::default() };
    found.description.extend((!lead.is_empty()).then(|| lead.to_owned()));
    // What is said of the answer goes with the answer, where the student's copy does not have it.
    let mut is_answer = false;
    for chunk in &chunks[1..used] {
        let label = answer_label(chunk);
        is_answer |=
            label.as_ref().is_some_and(|it| !it.to_lowercase().starts_with("test") || !found.starter.is_empty());
        if chunk.shape == Shape::Python {
            is_answer |= chunk.text.lines().next().is_some_and(roles::starts_solution);
            if is_answer { &mut found.solution } else { &mut found.starter }.push(chunk.text.clone());
        } else if is_answer {
            found.solution.push(super::piece::comment(label.as_ref().unwrap_or(&chunk.text)));
        } else {
            found.description.push(chunk.quoted());
        }
    }
    let words = regex!(r"(?i)^exercise +[0-9.]+\w*\s*(?:\[[^\]]*\])?").replace(&title, "");
    let name = slug(if words.contains(char::is_alphanumeric) { &words } else { &title });
    (elements::exercise(&format!("ex-{name}"), &found), used)
}
