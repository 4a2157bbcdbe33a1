//! `chapter-N.M-spec.yaml`: all that one lesson is built from.
//!
//! Its first line holds two digests, of the values that the plan gave it and of its whole text as we wrote it. They tell
//! the author's edits from the plan's.

use arcwright_lesson::regex;
use arcwright_lesson::text::checksum;
use arcwright_yaml::{Kind, Node};

use super::record::{Field, record};
use super::value::Value;
use super::{Chapter, Claim, Curriculum, FORMAT, VisualHook, emit, parse, patch};

record!(SpecFile { chapter: ChapterSpec, series: SeriesNote });
record!(ChapterSpec {
    number: String,
    title: String,
    depth: String,
    prerequisites: Vec<String>,
    opening_hook: String,
    learning_objectives: Vec<String>,
    aha_moments: Vec<String>,
    closing_bridge: String,
    visual_hooks: Vec<VisualHook>,
    falsifiable_claim: Claim,
    jargon_introduced: Vec<Term>
});
record!(Term { term: String, earned_by: String } bare term);
record!(SeriesNote { title: String, audience: String, data_source: String, running_example: String, style_rules: Vec<String> });

pub struct Spec {
    pub name: String,
    known: SpecFile,
    /// The chapter's mapping in the plan.
    source: Option<Node>,
}

pub enum Refreshed {
    Text(String),
    /// The text, which would undo something of the author's, and why.
    Contested(String, &'static str),
}

/// The spec of each chapter of a curriculum's text.
pub fn all(outline: &str) -> Result<Vec<Spec>, String> {
    let (plan, root) = (Curriculum::read(outline)?, parse(outline)?.root);
    let mut specs: Vec<Spec> = Vec::new();
    for (index, chapter) in plan.chapters.iter().enumerate() {
        let source = root.get("chapters").zip(chapter.origin).and_then(|(list, at)| list.items().get(at)).cloned();
        let name = chapter.spec_name();
        if specs.iter().any(|it| it.name.eq_ignore_ascii_case(&name)) {
            let line = source.map_or(1, |it| it.position.line);
            return Err(format!(
                "line {line}: a second chapter is numbered {}; give each its own number",
                chapter.number
            ));
        }
        specs.push(Spec { name, known: known(&plan, index, source.as_ref()), source });
    }
    Ok(specs)
}

fn known(plan: &Curriculum, index: usize, source: Option<&Node>) -> SpecFile {
    let (own, series) = (plan.chapters[index].clone(), plan.metadata.clone());
    // A plan may hold the full text, under the spec's key, beside the summary.
    let with_full = |summary: &str, key| {
        let full = source.and_then(|it| it.get(key)).map(Node::text).unwrap_or_default();
        format!("{summary}\n\n{full}").trim_matches('\n').to_owned()
    };
    let terms = plan.jargon_earning_order.iter().filter(|it| plan.find(&it.introduced) == Some(index));
    let terms = terms.map(|it| Term { term: it.term.clone(), earned_by: it.earned_by.clone(), origin: None });
    let own_terms = source.and_then(|it| it.get("jargon_introduced")).and_then(|it| Vec::<Term>::read(it).ok());
    let chapter = ChapterSpec {
        opening_hook: with_full(&own.opens_with, "opening_hook"),
        closing_bridge: with_full(&own.closes_with, "closing_bridge"),
        falsifiable_claim: plan.claims_of(index).into_iter().next().unwrap_or_default(),
        jargon_introduced: terms.chain(own_terms.unwrap_or_default()).collect(),
        number: own.number,
        title: own.title,
        depth: own.depth,
        prerequisites: own.prerequisites,
        learning_objectives: own.learning_objectives,
        aha_moments: own.aha_moments,
        visual_hooks: own.visual_hooks,
        origin: None,
    };
    let series = SeriesNote {
        title: series.title,
        audience: series.audience,
        data_source: series.data_source,
        running_example: series.running_example,
        style_rules: plan.style_rules.clone(),
        origin: None,
    };
    SpecFile { chapter, series, origin: None }
}

impl SpecFile {
    fn digest(&self) -> String {
        checksum(&emit::value(&self.value(), 0).1)
    }
}

impl Spec {
    /// With the keys of the plan's chapter that we do not know, such as `key_queries`.
    fn value(&self) -> Value {
        let (Value::Map(mut entries, _), planned) = (self.known.chapter.value(), Chapter::default().value()) else {
            return self.known.value();
        };
        for (key, node) in self.source.iter().flat_map(Node::entries) {
            let key = key.text();
            match entries.iter_mut().find(|(own, _)| *own == key) {
                Some(hooks) if key == "visual_hooks" && matches!(node.kind, Kind::List(_)) => hooks.1 = Value::of(node),
                None if planned.get(&key).is_none() && key != "<<" => entries.push((key, Value::of(node))),
                _ => {}
            }
        }
        Value::Map(
            vec![("chapter".into(), Value::Map(entries, None)), ("series".into(), self.known.series.value())],
            None,
        )
    }

    fn stamp(&self) -> String {
        let digests = format!("{} {}", self.known.digest(), checksum(&self.body()));
        format!("# Made by Arcwright from the course's plan (format {FORMAT}, {digests}). What you add here is kept.\n")
    }

    pub fn text(&self) -> String {
        self.stamp() + &self.body()
    }

    fn body(&self) -> String {
        let value = self.value();
        let parts = ["chapter", "series"]
            .into_iter()
            .filter_map(|key| Some((key, value.get(key).filter(|it| !it.is_empty())?)));
        parts.map(|(key, it)| format!("\n{}\n", emit::entry(key, it, 0))).collect()
    }

    /// The spec that is there, brought up to date with the plan.
    pub fn refresh(&self, existing: &str) -> Result<Refreshed, String> {
        let line = regex!(r"(?m)^# Made by Arcwright from the course's plan \(format .*\n").find(existing);
        let (stamped, body) =
            line.map_or(("", existing.to_owned()), |it| (it.as_str(), existing.replacen(it.as_str(), "", 1)));
        let format = regex!(r"\(format ([0-9]+)").captures(stamped).and_then(|it| it[1].parse::<u32>().ok());
        if format.is_some_and(|it| it > FORMAT) {
            return Err("a newer Arcwright wrote this spec; update Arcwright to change it".into());
        }
        if stamped.contains(&checksum(&body)) {
            return Ok(Refreshed::Text(self.text()));
        }

        let old = SpecFile::read(&parse(existing)?.root)?;
        let is_plan_unchanged = stamped.contains(&self.known.digest());
        let mut new = if is_plan_unchanged { old.clone() } else { self.known.clone() };
        for hook in &mut new.chapter.visual_hooks {
            hook.origin =
                old.chapter.visual_hooks.iter().find(|it| it.description == hook.description).and_then(|it| it.origin);
        }
        for term in &mut new.chapter.jargon_introduced {
            term.origin = old.chapter.jargon_introduced.iter().find(|it| it.term == term.term).and_then(|it| it.origin);
        }
        let patched = patch::apply(&body, &parse(&body)?, &old.value(), &new.value());
        let text = self.stamp() + &self.with_other_keys(&patched)?;
        if !SpecFile::read(&parse(&text)?.root)?.value().says_the_same(&new.value()) {
            return Err("the plan's changes cannot be merged into this spec; move it away to have a new one".into());
        }
        Ok(match () {
            () if stamped.is_empty() => Refreshed::Contested(text, "Arcwright did not write it"),
            () if is_plan_unchanged => Refreshed::Text(text),
            () if !stamped.contains(&old.digest()) => {
                Refreshed::Contested(text, "both it and the plan have been edited")
            }
            () if old.chapter.title != new.chapter.title => {
                Refreshed::Contested(text, "it has your additions, and is for a chapter of another title")
            }
            () => Refreshed::Text(text),
        })
    }

    /// Adds those of the chapter's other keys that the spec lacks. Those that it has are the author's by now.
    fn with_other_keys(&self, text: &str) -> Result<String, String> {
        let (document, value, known) = (parse(text)?, self.value(), self.known.chapter.value());
        let (Some(chapter), Some(Value::Map(all, _))) = (document.root.get("chapter"), value.get("chapter")) else {
            return Ok(text.into());
        };
        let lacking = all.iter().filter(|(key, _)| known.get(key).is_none() && chapter.get(key).is_none());
        let wrap = |entries| Value::Map(vec![("chapter".into(), Value::Map(entries, None))], None);
        Ok(patch::apply(text, &document, &wrap(Vec::new()), &wrap(lacking.cloned().collect())))
    }
}
