//! Where links within a lesson lead.

use percent_encoding::percent_decode_str;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::markdown::{Label, Link};
use crate::{HeadingId, Lesson};

/// The forms of a heading's text that links are matched against.
#[derive(Debug, Default)]
pub struct Keys {
    /// Jupyter keeps case, punctuation and emoji, and turns spaces into `-`.
    pub jupyter: String,
    /// GitHub and MyST lower the case and drop punctuation.
    pub github: String,
    /// Guide viewers also trim and collapse the hyphens.
    pub trimmed: String,
    /// For smart links: the words alone, in lower case.
    pub words: String,
}

impl Keys {
    pub fn new(text: &str) -> Self {
        let github = github_slug(text);
        Self { jupyter: text.replace(' ', "-"), trimmed: trim_slug(&github), github, words: words(text) }
    }
}

fn github_slug(text: &str) -> String {
    let kept = text.chars().filter(|c| c.is_alphanumeric() || " -_".contains(*c));
    kept.flat_map(char::to_lowercase).map(|c| if c == ' ' { '-' } else { c }).collect()
}

fn trim_slug(slug: &str) -> String {
    slug.split('-').filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-")
}

/// Case, emoji and punctuation are ignored; letters of every script are kept.
pub fn words(text: &str) -> String {
    let mut words = String::with_capacity(text.len());
    for c in text.to_lowercase().chars().filter(|c| !['\'', '’'].contains(c)) {
        if c.is_alphanumeric() {
            words.push(c);
        } else if !words.is_empty() && !words.ends_with(' ') {
            words.push(' ');
        }
    }
    words.truncate(words.trim_end().len());
    words
}

pub fn percent_decode(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

/// An address made safe to write in a Markdown link, a table cell or an HTML attribute.
pub fn percent_encode(address: &str) -> String {
    let is_unsafe = |c: char| c.is_whitespace() || c.is_control() || "\"%()<>\\`|$&".contains(c);
    let encode = |c: char| c.to_string().bytes().map(|byte| format!("%{byte:02X}")).collect();
    address.chars().map(|c| if is_unsafe(c) { encode(c) } else { c.to_string() }).collect()
}

/// The top of the page, or a cell whose id only Colab knows.
pub fn is_known_to_the_viewer(lesson: &Lesson, anchor: &str) -> bool {
    anchor.eq_ignore_ascii_case("top")
        || (anchor.starts_with("scrollTo=") && lesson.cells().iter().all(|cell| cell.colab_id().is_none()))
}

/// The file that an address names, unless it has a scheme, stays within the lesson or could be on another machine.
pub fn local_path(url: &str) -> Option<String> {
    let written = url.split(['#', '?']).next()?;
    let has_scheme = written.split('/').next()?.contains(':');
    if written.is_empty() || has_scheme {
        return None;
    }
    let path = percent_decode(written);
    // A drive's letter may stand for a share.
    let names_drive = matches!(path.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic());
    if names_drive || is_network_path(&path) {
        return None;
    }
    Some(path)
}

/// Whether Windows or a browser there could take a decoded path for a network share or a device.
///
/// Even asking whether such a file exists sends the user's credentials to the host that it names. So every path that
/// a course's files supply is put to this before it is put to the disk, on every system.
pub fn is_network_path(path: &str) -> bool {
    // A browser skips blanks at the start of an address, and tabs and line breaks anywhere in it.
    let trimmed = path.trim_start_matches(|c: char| c <= ' ');
    let mut start = trimmed.chars().filter(|c| !matches!(c, '\t' | '\n' | '\r'));
    match start.next() {
        // One backslash is enough, since Markdown makes one of two.
        Some('\\') => true,
        Some('/') => match start.next() {
            Some('/' | '\\') => true,
            // `\??\UNC\host` is how the system itself names a share.
            Some('?') => start.next() == Some('?'),
            _ => false,
        },
        _ => false,
    }
}

/// Where a link to a `.md` file leads if the notebook names its `repo`.
pub fn repository_url(notebook: &arcwright_notebook::Notebook, url: &str) -> Option<String> {
    local_path(url).filter(|path| path.ends_with(".md"))?;
    let setting = |key: &str| notebook.metadata()[key].as_str().filter(|value| !value.is_empty());
    let (repo, branch) = (setting("repo")?.trim_end_matches('/'), setting("github-branch").unwrap_or("main"));
    Some(format!("{repo}/blob/{branch}/{}", url.trim_start_matches("./").trim_start_matches('/')))
}

/// The labels that Quarto, Pandoc or MyST turn into anchors, in lower case.
pub fn labels(lesson: &Lesson) -> FxHashSet<String> {
    let label = crate::regex!(
        r"(?mx)
        \{ (?:[^{}\n]*\ )? \# ([^\s{}]+) [^{}\n]* \}                    # {#sec-a}
        | ^ [\ \t]* \( ([^\s()]+) \)=                                   # (sec-a)=
        | ^ [\ \t]* (?: \#\|\ * | : )? (?:label|name): \ * [\x22']? ([^\s\x22']+)
        | \$\$ \ * \( ([^\s()]+) \)                                     # $$ (eq1)
        | \\label\{ ([^\s{}]+) \}"
    );
    let sources = lesson.cells().iter().enumerate().flat_map(|(index, cell)| {
        let is_prose = lesson.prose(index).is_some();
        cell.source().lines().filter(move |line| is_prose || line.starts_with("#|"))
    });
    let has_sign = |line: &&str| ["{", ")=", "label:", "name:", "$$"].iter().any(|sign| line.contains(sign));
    let found = sources.filter(has_sign).flat_map(|line| label.captures_iter(line));
    found.filter_map(|it| Some(it.iter().skip(1).flatten().next()?.as_str().to_lowercase())).collect()
}

/// A heading that can be linked to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Target {
    pub id: HeadingId,
    pub cell: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spelling {
    Jupyter,
    GitHub,
    Trimmed,
    /// `#part-3`
    PartNumber,
}

const SPELLINGS: [Spelling; 4] = [Spelling::Jupyter, Spelling::GitHub, Spelling::Trimmed, Spelling::PartNumber];

#[derive(Clone, Debug, PartialEq)]
pub enum Destination {
    /// `rivals` are other headings that the text fits as well.
    Smart {
        target: Target,
        rivals: usize,
    },
    Anchor {
        target: Target,
        spelling: Spelling,
    },
    /// An `<a id>`, or a cell's id.
    Cell(usize),
    Broken,
    /// Another file, or the web.
    Outside,
}

impl Destination {
    /// Most lessons link only outwards, and are spared the index of their headings.
    pub fn of(lesson: &Lesson, link: &Link) -> Self {
        let is_inside = !link.is_image && link.url.starts_with('#');
        if is_inside { lesson.targets().follow(lesson, &link.url, &link.text) } else { Self::Outside }
    }

    pub fn target(&self) -> Option<Target> {
        match self {
            Self::Smart { target, .. } | Self::Anchor { target, .. } => Some(*target),
            _ => None,
        }
    }

    pub fn cell(&self) -> Option<usize> {
        if let Self::Cell(cell) = self { Some(*cell) } else { self.target().map(|target| target.cell) }
    }
}

#[derive(Debug, Default)]
pub struct Targets {
    headings: Vec<Target>,
    /// How many earlier headings have the same slug; GitHub appends that count.
    repeats: FxHashMap<HeadingId, usize>,
    by_anchor: FxHashMap<(Spelling, String), usize>,
    by_words: FxHashMap<String, Vec<usize>>,
    by_word: FxHashMap<String, Vec<usize>>,
    cells: FxHashMap<String, usize>,
}

impl Targets {
    pub(crate) fn new(lesson: &Lesson) -> Self {
        let mut targets = Self::default();
        let mut slug_counts: FxHashMap<&str, usize> = FxHashMap::default();
        for (cell, prose) in lesson.all_prose() {
            for anchor in &prose.anchors {
                targets.cells.entry(anchor.clone()).or_insert(cell);
            }
            for (nth, heading) in prose.headings.iter().enumerate() {
                let (index, id) = (targets.headings.len(), HeadingId { cell: lesson.cells()[cell].key(), nth });
                targets.headings.push(Target { id, cell });
                let count = slug_counts.entry(&heading.keys.github).or_default();
                targets.repeats.extend((*count > 0).then_some((id, *count)));
                *count += 1;
                for spelling in SPELLINGS {
                    if let Some(anchor) = targets.anchor(lesson, Target { id, cell }, spelling) {
                        targets.by_anchor.entry((spelling, anchor)).or_insert(index);
                    }
                }
                targets.by_words.entry(heading.keys.words.clone()).or_default().push(index);
                for word in heading.keys.words.split(' ') {
                    let headings = targets.by_word.entry(word.to_owned()).or_default();
                    headings.extend((headings.last() != Some(&index)).then_some(index));
                }
            }
        }
        targets
    }

    pub fn headings(&self) -> &[Target] {
        &self.headings
    }

    /// What follows the `#` in a link to the target, not yet percent-encoded.
    pub fn anchor(&self, lesson: &Lesson, target: Target, spelling: Spelling) -> Option<String> {
        let heading = lesson.heading(target.cell, target.id.nth);
        let repeat = self.repeats.get(&target.id).map(|count| format!("-{count}")).unwrap_or_default();
        Some(match spelling {
            Spelling::Jupyter => heading.keys.jupyter.clone(),
            Spelling::GitHub => format!("{}{repeat}", heading.keys.github),
            Spelling::Trimmed => format!("{}{repeat}", heading.keys.trimmed),
            Spelling::PartNumber => {
                let label = heading.label.as_ref().filter(|label| Label::is_part(label))?;
                format!("{}-{}", label.word, label.number.last().to_lowercase())
            }
        })
    }

    /// Where a link with this address and text leads.
    pub fn follow(&self, lesson: &Lesson, url: &str, text: &str) -> Destination {
        let Some(fragment) = url.strip_prefix('#') else { return Destination::Outside };
        if fragment.is_empty() {
            return self.by_text(lesson, text);
        }
        let decoded = percent_decode(fragment);
        let spelled = |spelling: Spelling, anchor: &str| {
            let target = self.headings[*self.by_anchor.get(&(spelling, anchor.to_owned()))?];
            Some(Destination::Anchor { target, spelling })
        };
        let cell_with_id = || {
            let id =
                decoded.strip_prefix("scrollTo=").or_else(|| decoded.strip_prefix("cell-id="))?.split('&').next()?;
            lesson.cells().iter().position(|cell| cell.colab_id() == Some(id) || cell.id().as_deref() == Some(id))
        };
        spelled(Spelling::Jupyter, &decoded)
            .or_else(|| self.cells.get(&decoded).copied().map(Destination::Cell))
            .or_else(|| SPELLINGS.into_iter().find_map(|spelling| spelled(spelling, &decoded)))
            // GitHub keeps the invisible half of some emoji.
            .or_else(|| spelled(Spelling::GitHub, &decoded.replace('\u{fe0f}', "")))
            .or_else(|| cell_with_id().map(Destination::Cell))
            .unwrap_or(Destination::Broken)
    }

    /// The first heading with exactly these words.
    pub fn exactly(&self, text: &str) -> Option<Target> {
        self.by_words.get(&words(text)).map(|found| self.headings[found[0]])
    }

    /// The headings with exactly these words or, if there is none, those that contain them; the first hundred.
    pub fn matching(&self, lesson: &Lesson, text: &str) -> Vec<Target> {
        const MOST: usize = 100;
        let wanted = words(text);
        if wanted.is_empty() {
            return Vec::new();
        }
        if let Some(exact) = self.by_words.get(&wanted) {
            return exact.iter().take(MOST).map(|&index| self.headings[index]).collect();
        }
        let contains =
            |target: &Target| contains_words(&lesson.heading(target.cell, target.id.nth).keys.words, &wanted);
        if wanted.chars().any(is_unspaced_script) {
            return self.headings.iter().copied().filter(contains).take(MOST).collect();
        }
        let with_word = wanted.split(' ').map(|word| self.by_word.get(word).map_or(&[][..], Vec::as_slice));
        let fewest = with_word.min_by_key(|headings| headings.len()).unwrap_or_default();
        fewest.iter().map(|&index| self.headings[index]).filter(contains).take(MOST).collect()
    }

    fn by_text(&self, lesson: &Lesson, text: &str) -> Destination {
        let found = self.matching(lesson, text);
        let Some(&target) = found.first() else { return Destination::Broken };
        // A part's start and completion headings repeat its number, and are no rivals to it.
        let section = lesson
            .section_at(crate::Place { cell: target.cell, offset: lesson.heading(target.cell, target.id.nth).start });
        let part = section.map(|section| &lesson.sections()[section]).filter(|section| section.part.is_some());
        let is_rival = |other: &&Target| part.is_none_or(|part| !part.cells().contains(&other.cell));
        Destination::Smart { target, rivals: found[1..].iter().filter(is_rival).count() }
    }
}

/// "Part 1" is not in "Part 10".
pub fn contains_words(heading: &str, wanted: &str) -> bool {
    let is_boundary = |outside: Option<char>, inside: Option<char>| {
        outside.is_none_or(|c| c == ' ' || is_unspaced_script(c)) || inside.is_some_and(is_unspaced_script)
    };
    // Headings are too short to repay the setting up of a substring search.
    let Some(first) = wanted.bytes().next() else { return false };
    memchr::memchr_iter(first, heading.as_bytes()).any(|at| {
        heading[at..].starts_with(wanted)
            && is_boundary(heading[..at].chars().next_back(), wanted.chars().next())
            && is_boundary(heading[at + wanted.len()..].chars().next(), wanted.chars().next_back())
    })
}

/// Thai, Chinese and Japanese put no spaces between words.
fn is_unspaced_script(c: char) -> bool {
    matches!(c, '\u{0E00}'..='\u{0E7F}' | '\u{3040}'..='\u{30FF}' | '\u{3400}'..='\u{9FFF}')
}
