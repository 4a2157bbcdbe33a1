//! What a Markdown cell holds. Ranges are byte offsets into its source.
//!
//! Code, fences and math never yield headings, links or markers.

mod guide;
mod html;
pub mod label;
pub mod math;
mod scan;
mod spacers;

use std::ops::Range;

use pulldown_cmark::Options;

pub use guide::{ActionCards, Completion, DONE_DOT, Progress, TO_DO_DOT};
pub use label::{Label, Mention};
pub use spacers::is_spacer;

/// The dialect of Jupyter's renderer.
pub const DIALECT: Options =
    Options::ENABLE_TABLES.union(Options::ENABLE_STRIKETHROUGH).union(Options::ENABLE_TASKLISTS);

/// A Markdown file without a terminal's colours, and without the no-break space after `#` that keeps a heading from
/// being one.
pub fn tidy(source: &str) -> String {
    let plain = crate::regex!(r"\x1b\[[0-9;]*m").replace_all(source, "");
    crate::regex!(r"(?m)^(#{1,6})\x{a0}").replace_all(&plain, "$1 ").into_owned()
}

#[derive(Debug, Default)]
pub struct Prose {
    pub headings: Vec<Heading>,
    pub links: Vec<Link>,
    /// The `id` and `name` attributes of HTML tags.
    pub anchors: Vec<String>,
    pub lists: Vec<List>,
    /// Runs of ordinary text: no code, math, markup or comments.
    pub text: Vec<Range<usize>>,
    /// Code spans, code blocks and formulas.
    pub verbatim: Vec<Range<usize>>,
    pub comments: Vec<Range<usize>>,
    pub mentions: Vec<Mention>,
    pub progress: Option<Progress>,
    pub completion: Option<Completion>,
    pub action_cards: Vec<ActionCards>,
    /// The first words that are not a heading.
    pub opening: String,
    pub words: usize,
    /// The cell holds nothing but anchors and other spacers.
    pub is_anchor: bool,
}

#[derive(Debug, Default)]
pub struct Heading {
    pub level: u8,
    /// As it reads, without markup.
    pub text: String,
    pub range: Range<usize>,
    /// Without the `#` marks or the tags.
    pub inner: Range<usize>,
    /// Where its section starts: at the spacers above it, and at 0 if there is nothing else above it.
    pub start: usize,
    /// In a list or a quote it can be linked to, but starts no section.
    pub is_nested: bool,
    pub label: Option<Label>,
    /// What links are matched against.
    pub keys: crate::links::Keys,
}

impl Heading {
    /// Its words without its number: "mode" for "Part 3: Mode".
    pub fn title_words(&self) -> &str {
        let numbered = |label: &Label| usize::from(!label.word.is_empty()) + label.number.pieces.len();
        let skipped = self.label.as_ref().map_or(0, numbered);
        self.keys.words.splitn(skipped + 1, ' ').nth(skipped).unwrap_or_default()
    }
}

#[derive(Debug, Default)]
pub struct Link {
    pub is_image: bool,
    pub range: Range<usize>,
    pub text: String,
    pub text_range: Range<usize>,
    pub url: String,
    /// Where the address is written, which for a reference link is in its definition.
    pub url_range: Option<Range<usize>>,
    pub is_reference: bool,
}

impl Link {
    /// `[Text](#)`, which leads to the heading that its text names.
    pub fn is_smart(&self) -> bool {
        !self.is_image && self.url == "#"
    }

    pub fn local_path(&self) -> Option<String> {
        crate::links::local_path(&self.url)
    }

    pub fn attachment(&self) -> Option<String> {
        self.url.strip_prefix("attachment:").map(crate::links::percent_decode)
    }
}

/// A list with all its sublists, or the body of a table.
#[derive(Debug, Default)]
pub struct List {
    pub range: Range<usize>,
    pub is_table: bool,
    pub rows: Vec<Row>,
}

#[derive(Debug)]
pub struct Row {
    /// From the start of its line to the end of its own text, without any sublist.
    pub range: Range<usize>,
    pub depth: usize,
}

impl Prose {
    pub fn scan(source: &str) -> Self {
        let formulas = math::find(source);
        let masked = math::mask(source, &formulas);
        let mut prose = scan::scan(source, &masked, &formulas);
        spacers::attach(&mut prose, &masked);
        for heading in &mut prose.headings {
            heading.label = Label::read(&masked, heading.inner.clone());
            heading.keys = crate::links::Keys::new(&heading.text);
        }
        prose.mentions = prose.text.iter().flat_map(|run| label::mentions(&masked, run.clone())).collect();
        prose.words = prose.text.iter().map(|run| masked[run.clone()].split_ascii_whitespace().count()).sum();
        guide::read_markers(&mut prose, &masked);
        prose
    }

    /// The links and images that start in a range.
    pub fn links_in(&self, range: &Range<usize>) -> &[Link] {
        let from = &self.links[self.links.partition_point(|link| link.range.start < range.start)..];
        &from[..from.partition_point(|link| link.range.start < range.end)]
    }

    /// Whether the offset is in ordinary text.
    pub fn is_text(&self, offset: usize) -> bool {
        crate::text::is_within(&self.text, offset)
    }

    /// A cell that announces a part, with a progress line or action cards under the part's heading.
    pub fn is_transition(&self) -> bool {
        let has_part = self.headings.iter().any(|heading| heading.label.as_ref().is_some_and(Label::is_part));
        has_part && (self.progress.is_some() || !self.action_cards.is_empty())
    }
}
