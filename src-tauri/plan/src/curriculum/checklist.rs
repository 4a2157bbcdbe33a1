//! What a good plan has. Nothing here stops the author.

use arcwright_lesson::text::count;
use serde::Serialize;
use ts_rs::TS;

use super::Curriculum;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "lowercase")]
#[ts(rename = "PlanStep")]
pub enum Step {
    Audience,
    Arc,
    Chapters,
    Data,
    Voice,
}

#[derive(Debug, Serialize, TS)]
#[ts(rename = "PlanCheck")]
pub struct Check {
    pub title: &'static str,
    /// Where it is mended.
    pub step: Step,
    pub faults: Vec<String>,
    /// A check of chapters does not pass while there are none.
    pub passes: bool,
}

fn missing(answers: &[(&str, &str)]) -> Vec<String> {
    answers.iter().filter(|(answer, _)| answer.trim().is_empty()).map(|(_, name)| format!("no {name} yet")).collect()
}

fn none_of<T>(items: &[T], name: &str) -> Vec<String> {
    if items.is_empty() { vec![format!("no {name} yet")] } else { Vec::new() }
}

impl Curriculum {
    pub fn checklist(&self) -> Vec<Check> {
        let (series, arc) = (&self.metadata, &self.narrative_arc);
        let check = |step, title, faults: Vec<String>| {
            let passes = faults.is_empty() && !(step == Step::Chapters && self.chapters.is_empty());
            Check { title, step, faults, passes }
        };
        let each = |faults: fn(&Self, usize) -> Vec<String>| -> Vec<String> {
            let named = |at: usize| {
                faults(self, at).into_iter().map(move |it| format!("chapter {}: {it}", self.chapters[at].number))
            };
            (0..self.chapters.len()).flat_map(named).collect()
        };
        let tension =
            [(&*arc.opening_hook, "opening hook"), (&arc.climax, "climax"), (&arc.cliffhanger, "cliffhanger")];
        let data = [(&*series.data_source, "data source"), (&series.running_example, "running example")];
        let doubted = self.supplements.iter().filter(|it| it.plausibility.trim().is_empty() && !it.concept.is_empty());
        let doubted = doubted.map(|it| format!("the supplement `{}` has no note on how plausible it is", it.concept));
        vec![
            check(
                Step::Audience,
                "The reader is known",
                missing(&[(&series.title, "title"), (&series.audience, "reader")]),
            ),
            check(Step::Arc, "The story has tension", missing(&tension)),
            check(
                Step::Chapters,
                "Each chapter stands alone",
                [none_of(&self.chapters, "chapters"), each(Self::gaps)].concat(),
            ),
            check(Step::Chapters, "Aha moments fit the depth", each(Self::depth_faults)),
            check(Step::Chapters, "Each chapter makes a claim", each(Self::claim_faults)),
            check(Step::Chapters, "Prerequisites come first", each(Self::order_faults)),
            check(Step::Data, "One example runs through", missing(&data)),
            check(Step::Data, "Supplements are plausible", doubted.collect()),
            check(
                Step::Data,
                "Related material is named",
                missing(&[(&series.related_materials.concat(), "related material")]),
            ),
            check(Step::Voice, "Voice rules are explicit", missing(&[(&self.style_rules.concat(), "style rules")])),
            check(Step::Voice, "Each term is earned", self.jargon_faults()),
        ]
    }

    fn gaps(&self, index: usize) -> Vec<String> {
        let it = &self.chapters[index];
        let objectives = it.learning_objectives.concat();
        let mut faults = missing(&[
            (&it.title, "title"),
            (&it.opens_with, "opening"),
            (&objectives, "objective"),
            (&it.closes_with, "bridge"),
        ]);
        if self.find(&it.number) != Some(index) {
            faults.push("an earlier chapter has the same number".into());
        }
        faults
    }

    fn depth_faults(&self, index: usize) -> Vec<String> {
        let chapter = &self.chapters[index];
        let moments = chapter.aha_moments.iter().filter(|it| !it.trim().is_empty()).count();
        let has = count(moments, "aha moment");
        match chapter.depth.trim().to_lowercase().as_str() {
            "deep" if !(2..=3).contains(&moments) => vec![format!("{has}; a deep chapter has 2 or 3")],
            "light" if moments != 1 => vec![format!("{has}; a light chapter has 1")],
            "deep" | "light" => Vec::new(),
            _ => vec!["its depth is neither `deep` nor `light`".into()],
        }
    }

    fn claim_faults(&self, index: usize) -> Vec<String> {
        let claims = self.claims_of(index);
        claims.first().map_or_else(|| none_of(&claims, "claim"), |it| missing(&[(&it.test, "test of its claim")]))
    }

    fn order_faults(&self, index: usize) -> Vec<String> {
        let fault = |needed: &str| match self.find(needed) {
            None => Some(format!("it needs `{needed}`, which is not a chapter")),
            Some(other) if other == index => Some("it needs itself".into()),
            Some(other) if other < index => None,
            Some(other) if self.depends_on(other, index) => {
                Some(format!("it needs {needed}, which in turn needs it: a cycle"))
            }
            Some(_) => Some(format!("it needs {needed}, which comes later")),
        };
        self.needs(&self.chapters[index]).into_iter().filter_map(fault).collect()
    }

    fn jargon_faults(&self) -> Vec<String> {
        let terms: Vec<_> = self.jargon_earning_order.iter().filter(|it| !it.term.trim().is_empty()).collect();
        let faults = terms.iter().filter_map(|it| match self.find(&it.introduced) {
            None => Some(format!("no chapter of this plan introduces `{}`", it.term)),
            Some(_) => it.earned_by.trim().is_empty().then(|| format!("nothing says what earns `{}`", it.term)),
        });
        faults.chain(none_of(&terms, "terms")).collect()
    }
}
