//! Which headings are numbered together, and which of them a mention means.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::markdown::label::{ANSWER, EXERCISE_WORDS, Number, Numerals};
use crate::markdown::{Label, Mention};
use crate::{Lesson, Place};

/// Sections whose last number counts along: `Part 1`, `Part 2`; or `2.1`, `2.2`.
#[derive(Clone, Debug)]
pub struct Series {
    pub word: &'static str,
    /// The pieces before the last.
    pub prefix: Vec<String>,
    pub scope: Scope,
    pub numerals: Numerals,
    /// Indices of sections, in reading order.
    pub members: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scope {
    Lesson,
    /// The prefix is this section's number.
    Under(usize),
    /// The count starts again in each parent, and this is one of them.
    Within(usize),
}

impl Scope {
    pub fn section(self) -> Option<usize> {
        match self {
            Self::Lesson => None,
            Self::Under(section) | Self::Within(section) => Some(section),
        }
    }
}

#[derive(Debug, Default)]
pub struct Numbering {
    pub series: Vec<Series>,
    series_of: FxHashMap<usize, usize>,
    by_number: FxHashMap<Vec<String>, Vec<usize>>,
}

/// What a mention refers to.
#[derive(Debug, PartialEq)]
pub enum Meaning {
    Nothing,
    Section(usize),
    OneOf(Vec<usize>),
}

impl Series {
    /// What each member counts as.
    pub fn values(&self, lesson: &Lesson) -> Vec<usize> {
        let value = |&member: &usize| self.numerals.value(label(lesson, member)?.number.last());
        self.members.iter().map(|member| value(member).unwrap_or(0)).collect()
    }
}

pub fn label(lesson: &Lesson, section: usize) -> Option<&Label> {
    lesson.heading_of(section).label.as_ref()
}

impl Numbering {
    pub(crate) fn new(lesson: &Lesson) -> Self {
        let mut numbering = Self::default();
        let repeats_outer = |section: usize, own: &Label| {
            let mut outer = lesson.lineage(section).skip(1).filter_map(|outer| label(lesson, outer));
            !own.word.is_empty()
                && outer.any(|outer| outer.word == own.word && outer.number.pieces == own.number.pieces)
        };
        let labelled = (0..lesson.sections().len()).filter_map(|section| Some((section, label(lesson, section)?)));
        let labelled: Vec<_> = labelled.filter(|(section, label)| !repeats_outer(*section, label)).collect();
        for (section, label) in &labelled {
            numbering.by_number.entry(label.number.pieces.clone()).or_default().push(*section);
        }

        let bare: Vec<_> =
            labelled.iter().filter(|(_, it)| it.word.is_empty() && it.number.pieces.len() == 1).collect();
        let bare_numbers_repeat =
            bare.iter().map(|(_, it)| it.number.last()).collect::<FxHashSet<_>>().len() < bare.len();
        let groups = group_by(labelled.iter().map(|&(section, label)| {
            let prefix = &label.number.pieces[..label.number.pieces.len() - 1];
            let owner = numbering.owner(lesson, section, prefix);
            // Nothing but the level tells `## 1.` from `### 1.`.
            let level = (label.word.is_empty() && prefix.is_empty() && bare_numbers_repeat)
                .then(|| lesson.heading_of(section).level);
            ((label.word, prefix, owner, level, Numerals::of(label.number.last())), section)
        }));
        for ((word, prefix, owner, ..), members) in groups {
            let last = |&member: &usize| label(lesson, member).map_or("", |label| label.number.last());
            let distinct: FxHashSet<&str> = members.iter().map(last).collect();
            let by_parent = group_by(members.iter().map(|&member| (lesson.sections()[member].parent, member)));
            let starts_again = by_parent.iter().filter(|(_, own)| last(&own[0]) == last(&members[0])).count() > 1;
            let scoped = match owner {
                None if distinct.len() < members.len() && starts_again => by_parent
                    .into_iter()
                    .map(|(parent, own)| (parent.map_or(Scope::Lesson, Scope::Within), own))
                    .collect(),
                _ => vec![(owner.map_or(Scope::Lesson, Scope::Under), members)],
            };
            for (scope, members) in scoped {
                let numerals = Numerals::of_series(&members.iter().map(last).collect::<Vec<_>>());
                numbering.add(lesson, Series { word, prefix: prefix.to_vec(), scope, numerals, members });
            }
        }
        numbering
    }

    fn add(&mut self, lesson: &Lesson, series: Series) {
        if series.members.iter().any(|&member| label(lesson, member).is_some_and(|label| label.is_doubtful)) {
            let values = series.values(lesson);
            if values.len() < 2 || values[0] > 1 || !values.windows(2).all(|pair| pair[1] == pair[0] + 1) {
                return;
            }
        }
        self.series_of.extend(series.members.iter().map(|&member| (member, self.series.len())));
        self.series.push(series);
    }

    /// The section whose number is `prefix`: one around `section`, or else the only one that could be.
    fn owner(&self, lesson: &Lesson, section: usize, prefix: &[String]) -> Option<usize> {
        let candidates = self.by_number.get(prefix)?;
        lesson.lineage(section).find(|outer| candidates.binary_search(outer).is_ok()).or_else(|| {
            let level = lesson.heading_of(section).level;
            let mut above = candidates.iter().filter(|&&other| lesson.heading_of(other).level < level);
            above.next().copied().filter(|_| above.next().is_none())
        })
    }

    /// An index into [`Self::series`].
    pub fn series_of(&self, section: usize) -> Option<usize> {
        self.series_of.get(&section).copied()
    }

    /// A mention of `Exercise 3b` means Exercise 3 if there is no such heading as its own.
    pub fn meaning(&self, lesson: &Lesson, mention: &Mention, place: Place) -> Meaning {
        let Number { pieces, .. } = &mention.number;
        let named = |length: usize, word: &str| {
            let all = self.by_number.get(&pieces[..length])?.iter().copied();
            let fits =
                |&section: &usize| self.series_of(section).is_some_and(|series| self.series[series].word == word);
            Some(all.filter(fits).collect::<Vec<_>>()).filter(|sections| !sections.is_empty())
        };
        let bare = |length| match mention.word {
            "section" => named(length, ""),
            ANSWER => EXERCISE_WORDS.into_iter().find_map(|word| named(length, word)),
            _ => None,
        };
        let Some(sections) =
            (1..=pieces.len()).rev().find_map(|length| named(length, mention.word).or_else(|| bare(length)))
        else {
            return Meaning::Nothing;
        };
        let is_around =
            |section: usize| (lesson.sections()[section].start..lesson.sections()[section].end).contains(&place);
        let scope = |section: usize| self.series[self.series_of(section)?].scope.section();
        let near: Vec<usize> = sections.iter().copied().filter(|&it| scope(it).is_some_and(is_around)).collect();
        match (sections.as_slice(), near.as_slice()) {
            ([only], _) | (_, [only]) => Meaning::Section(*only),
            _ => Meaning::OneOf(sections),
        }
    }
}

/// Groups keep the order of their first members.
fn group_by<K: Clone + Eq + std::hash::Hash>(items: impl Iterator<Item = (K, usize)>) -> Vec<(K, Vec<usize>)> {
    let mut groups: Vec<(K, Vec<usize>)> = Vec::new();
    let mut index_of = FxHashMap::default();
    for (key, item) in items {
        let index = *index_of.entry(key.clone()).or_insert_with(|| {
            groups.push((key, Vec::new()));
            groups.len() - 1
        });
        groups[index].1.push(item);
    }
    groups
}
