//! A course's plan: `CURRICULUM-OUTLINE.yaml`, its checklist, and the spec of each chapter.

mod checklist;
mod emit;
mod order;
mod patch;
mod record;
pub mod spec;
mod value;

use arcwright_lesson::regex;
use arcwright_yaml::{Document, Limits};

pub use self::checklist::{Check, Step};
use self::record::{Field, record};

pub const FILE_NAME: &str = "CURRICULUM-OUTLINE.yaml";
/// A file that names no format is in this one.
const FORMAT: u32 = 1;
const MOST_CHAPTERS: usize = 500;
/// The characters that the aliases of a plan may repeat.
const MOST_REPEATED: usize = 200_000;

record!(Curriculum {
    metadata: Series,
    narrative_arc: NarrativeArc,
    chapters: Vec<Chapter>,
    supplements: Vec<Supplement>,
    jargon_earning_order: Vec<Jargon>,
    style_rules: Vec<String>,
    falsifiable_claims: Vec<ListedClaim>
});
record!(Series {
    title: String,
    audience: String,
    prior_knowledge: String,
    end_capability: String,
    estimated_time: String,
    data_source: String,
    running_example: String,
    tone: String,
    philosophy: String,
    voice_guide: String,
    related_materials: Vec<String>
});
record!(NarrativeArc { opening_hook: String, climax: String, cliffhanger: String });
record!(Chapter {
    number: String,
    title: String,
    depth: String,
    prerequisites: Vec<String>,
    opens_with: String,
    closes_with: String,
    learning_objectives: Vec<String>,
    aha_moments: Vec<String>,
    visual_hooks: Vec<VisualHook>,
    falsifiable_claim: Claim
} bare title);
record!(VisualHook { r#type: String, description: String } bare description);
record!(Claim { statement: String, test: String } bare statement);
record!(ListedClaim { chapter: String, statement: String, test: String } bare statement);
record!(Supplement { concept: String, reason: String, plausibility: String } bare concept);
record!(Jargon { term: String, introduced: String, earned_by: String } bare term);

fn parse(text: &str) -> Result<Document, String> {
    arcwright_yaml::parse_within(text, Limits::Repeated(MOST_REPEATED))
        .map_err(|error| format!("line {}: {}", error.position.line, error.message))
}

impl Curriculum {
    /// An error gives its line and its cause. A chapter with no number gets a free one.
    pub fn read(text: &str) -> Result<Self, String> {
        let root = parse(text)?.root;
        if root.get("arcwright_format").is_some_and(|it| it.text().parse().is_ok_and(|it: u32| it > FORMAT)) {
            return Err("a newer Arcwright wrote this plan; update Arcwright to open it".into());
        }
        let mut plan = <Self as Field>::read(&root)?;
        if plan.value().is_empty() && root.get("chapter").is_some() {
            return Err("this is one chapter's spec, not a curriculum; `arcwright build` makes a lesson of it".into());
        }
        if plan.chapters.len() > MOST_CHAPTERS {
            return Err(format!("it has more than {MOST_CHAPTERS} chapters, which is the limit; split the course"));
        }
        plan.number_chapters();
        Ok(plan)
    }

    /// `base`, the text that this plan was read from, with only what differs rewritten.
    pub fn write(&self, base: &str) -> Result<String, String> {
        let fresh = format!("# The plan of this course. Edit it here or in Arcwright.\narcwright_format: {FORMAT}\n");
        let base = if base.trim().is_empty() { &fresh } else { base };
        let document = parse(base)?;
        let written = patch::apply(base, &document, &<Self as Field>::read(&document.root)?.value(), &self.value());
        let read_back = parse(&written).and_then(|it| <Self as Field>::read(&it.root));
        if read_back.is_ok_and(|it| it.value().says_the_same(&self.value())) {
            Ok(written)
        } else {
            Err("this change cannot be made without altering something else, such as a YAML alias; make it in a text editor".into())
        }
    }

    /// The index of the chapter that `3.1`, `Chapter 3.1` or a title refers to.
    pub fn find(&self, reference: &str) -> Option<usize> {
        let reference = reference.trim();
        let bare = |text: &str| regex!(r"^(?i:chapter|ch\.?)?[ -]*0*([0-9])").replace(text.trim(), "$1").into_owned();
        let wanted = bare(reference);
        let by_number = self.chapters.iter().position(|it| it.number.contains(&wanted) && bare(&it.number) == wanted);
        let by_title = || self.chapters.iter().position(|it| it.title.trim().eq_ignore_ascii_case(reference));
        by_number.or_else(by_title).filter(|_| !reference.is_empty())
    }

    /// A chapter's own claim, then those listed for it at the end of the plan.
    pub fn claims_of(&self, chapter: usize) -> Vec<Claim> {
        let listed = self.falsifiable_claims.iter().filter(|it| self.find(&it.chapter) == Some(chapter));
        let listed = listed.map(|it| Claim { statement: it.statement.clone(), test: it.test.clone(), origin: None });
        let all = std::iter::once(self.chapters[chapter].falsifiable_claim.clone()).chain(listed);
        all.filter(|it| !it.statement.trim().is_empty()).collect()
    }
}

impl Chapter {
    /// Its number, fit for the name of a file.
    fn file_number(&self) -> String {
        regex!(r"[^\w.]+").replace_all(self.number.trim(), "-").into_owned()
    }

    pub fn spec_name(&self) -> String {
        format!("chapter-{}-spec.yaml", self.file_number())
    }

    pub fn lesson_name(&self) -> String {
        let title: String = self.title.to_lowercase().chars().take(48).collect();
        let name =
            format!("chapter-{}-{}", self.file_number(), regex!(r"\W+").replace_all(&title, "-").trim_matches('-'));
        format!("{}.ipynb", name.trim_end_matches('-'))
    }
}
