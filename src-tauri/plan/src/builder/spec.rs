//! Reads a chapter spec. Every key is optional, and those that are not known go into the notes.

use arcwright_lesson::regex;

use super::chunks::{self, fenced, is_python};
use super::elements::Element;
use super::piece::{Block, Piece, Role, slug, to_do};
use super::tree::Tree;
use super::{Plan, SourceKind, block};

pub(super) fn read(source: &str) -> Result<Plan, String> {
    let document = arcwright_yaml::parse(source).map_err(|error| error.to_string())?;
    let mut root = Tree::of(&document.root);
    let mut chapter = match root.take(&["chapter"]) {
        Tree::Nothing => std::mem::take(&mut root),
        chapter @ Tree::Map(_) => chapter,
        number => {
            let Tree::Map(rest) = std::mem::take(&mut root) else { return Err(NOT_A_SPEC.into()) };
            Tree::Map([vec![("number".into(), number)], rest].concat())
        }
    };
    if !chapter.clone().take(&["chapters"]).is_empty() {
        return Err("this is a whole curriculum; `arcwright plan` makes a spec of each chapter, to build from".into());
    } else if chapter.clone().take(&["title", "number", "opening_hook", "learning_objectives"]).is_empty() {
        return Err(NOT_A_SPEC.into());
    }

    let mut plan = Plan { kind: SourceKind::Spec, ..Plan::default() };
    let title = plain(&chapter.take(&["title"]).line());
    plan.title = match chapter.take(&["number"]).line() {
        number if number.is_empty() => title,
        number => format!("Chapter {number}: {title}").trim_end_matches([':', ' ']).into(),
    };
    for (label, keys) in [
        ("Prerequisites", &["prerequisites", "depends_on"][..]),
        ("Estimated time", &["estimated_time"]),
        ("Learning objectives", &["learning_objectives"]),
    ] {
        match chapter.take(keys) {
            value if value.is_empty() => {}
            value @ Tree::Text(_) => plan.header.push(format!("**{label}**: {}", plain(&value.line()))),
            value => plan.header.push(format!("**{label}**:\n\n{}", plain(&value.markdown()))),
        }
    }

    let hook = chapter.take(&["opening_hook", "opens_with"]);
    let pieces = narrative("opening", &hook, "open with a story that makes the reader want this chapter.", &mut plan);
    plan.blocks.push(Block { role: Role::Content, pieces });
    let queries = chapter.take(&["key_queries"]).items();
    plan.blocks.extend(queries.into_iter().map(query));
    let visuals = chapter.take(&["visual_hooks"]).items().into_iter().map(visual);
    add_section(&mut plan, "See it", visuals.collect());
    let insights = chapter.take(&["aha_moments"]).items().into_iter().map(|it| {
        let text = format!("{}\n\n> {}", to_do("lead the reader to this insight."), plain(&it.line()));
        Piece::prose(&format!("aha-{}", slug(&it.line())), text)
    });
    add_section(&mut plan, "What to notice", insights.collect());
    let terms = chapter.take(&["jargon_introduced"]).items().into_iter().map(term);
    add_section(&mut plan, "Naming it", terms.collect());
    let claims = chapter.take(&["falsifiable_claim", "falsifiable_claims"]).items().into_iter().flat_map(claim);
    add_section(&mut plan, "Test the claim", claims.collect());
    let bridge = chapter.take(&["closing_bridge", "closes_with"]);
    let mut pieces = vec![Piece::prose("outro", "## Outro")];
    pieces.extend(narrative("outro", &bridge, "close with a bridge to the next chapter.", &mut plan));
    plan.blocks.push(Block { role: Role::Outro, pieces });

    for (title, rest) in [("Chapter", chapter), ("Course", root)].into_iter().filter(|(_, it)| !it.is_empty()) {
        plan.notes.push(Piece::note(title, &plain(&rest.markdown())));
    }
    Ok(plan)
}

const NOT_A_SPEC: &str = "this is not a chapter spec: it has no `chapter` with a `title`";

/// The text is Markdown, but `List<T>` is not meant as a tag.
fn plain(text: &str) -> String {
    let escape =
        |it: &arcwright_lesson::text::Captures| it.get(1).map_or(it[0].into(), |it| format!("&lt;{}", it.as_str()));
    regex!(r"(?s)```.*?```|`[^`\n]*`|\$[^$\n]+\$|<https?:|<!--|<([A-Za-z/])").replace_all(text, escape).into()
}

fn narrative(name: &str, text: &Tree, task: &str, plan: &mut Plan) -> Vec<Piece> {
    if text.is_empty() {
        return vec![Piece::prose(&format!("{name}-text"), to_do(task))];
    }
    let mut all = chunks::read(&text.markdown(), &mut plan.warnings);
    all.iter_mut().filter(|it| it.shape == chunks::Shape::Paragraph).for_each(|it| it.text = plain(&it.text));
    block::read(name, 2, &all, plan)
}

fn add_section(plan: &mut Plan, title: &str, pieces: Vec<Piece>) {
    if !pieces.is_empty() {
        let heading = Piece::prose(&slug(title), format!("## {title}"));
        plan.blocks.push(Block { role: Role::Content, pieces: [vec![heading], pieces].concat() });
    }
}

/// The value of the item's main key, or the item itself if it is only text.
fn main_text(item: &mut Tree, key: &str) -> String {
    if matches!(item, Tree::Map(_)) { item.take(&[key]) } else { std::mem::take(item) }.line()
}

fn paragraphs(all: &[String]) -> String {
    all.iter().filter(|it| !it.is_empty()).cloned().collect::<Vec<_>>().join("\n\n")
}

fn query(mut item: Tree) -> Block {
    let title = Some(main_text(&mut item, "description")).filter(|it| !it.is_empty()).unwrap_or("Try it".into());
    let name = slug(&title);
    let expected = item.take(&["expected", "expected_result", "expected_output"]).markdown();
    let mut pieces = vec![Piece::prose(&name, format!("## {}", plain(&title)))];
    let mut shown = vec![to_do("say what this step is for.")];
    let mut runs = None;
    for language in ["python", "code", "query", "cypher", "sql", "sparql", "graphql", "javascript", "bash", "shell"] {
        match item.take(&[language]).markdown() {
            code if code.is_empty() => {}
            code if ["python", "code"].contains(&language) && runs.is_none() && is_python(&code) => runs = Some(code),
            code => shown.push(fenced(language, &code)),
        }
    }
    shown.push(plain(&item.markdown()));
    pieces.push(Piece::prose(&format!("{name}-text"), paragraphs(&shown)));
    let id = format!("{name}-code");
    pieces.push(runs.map_or_else(|| Piece::code_to_do(&id, "run this step from Python."), |it| Piece::code(&id, it)));
    if !expected.is_empty() {
        let shown = if expected.contains('\n') {
            format!("\n\n{}", fenced("text", &expected))
        } else {
            format!(" {}", plain(&expected))
        };
        pieces.push(Piece::prose(&format!("{name}-expected"), format!("**Expected**:{shown}")));
    }
    Block { role: Role::Content, pieces }
}

fn visual(mut item: Tree) -> Piece {
    let (description, kind) = (main_text(&mut item, "description"), item.take(&["type"]).line());
    let wants_screenshot = item.clone().take(&["screenshot"]).line() == "true" || kind == "screenshot";
    let name = format!("visual-{}", slug(&description));
    let kind = if kind.is_empty() { "visual".into() } else { kind };
    let task = format!("{kind}: {description}\n{}", item.markdown()).trim_end().to_owned();
    match Element::named(&kind) {
        _ if wants_screenshot => {
            let mark = format!("<!-- SCREENSHOT: {} -->", description.replace("-->", "→"));
            Piece::prose(&name, format!("{}\n\n{mark}", to_do(&plain(&task))))
        }
        Some(element) => element.described(&name, &task),
        None if regex!(r"(?i)mermaid|table|diagram|image").is_match(&kind) => Piece::prose(&name, to_do(&plain(&task))),
        None => Piece::code_to_do(&name, &task),
    }
}

fn term(mut item: Tree) -> Piece {
    let (term, earned_by) = (main_text(&mut item, "term"), item.take(&["earned_by"]).line());
    let task = to_do(&format!("let the reader earn the term **{}** before it is named.", plain(&term)));
    Piece::prose(&format!("term-{}", slug(&term)), paragraphs(&[task, plain(&earned_by), plain(&item.markdown())]))
}

fn claim(mut item: Tree) -> [Piece; 2] {
    let (statement, test) = (main_text(&mut item, "statement"), item.take(&["test"]).markdown());
    let text = paragraphs(&[format!("**Falsifiable claim**: {}", plain(&statement)), plain(&item.markdown())]);
    [Piece::prose("claim", text), Piece::code_to_do("claim-test", format!("test the claim. {test}").trim_end())]
}
