//! The tree, and looking things up in it.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;

/// The key whose value lends its entries to the mapping that it is in.
pub(crate) const MERGE: &str = "<<";

/// Both count from 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// An alias has its own range and position, and shares the content of its anchor.
#[derive(Clone, Debug)]
pub struct Node {
    pub kind: Kind,
    /// In bytes.
    pub range: Range<usize>,
    pub position: Position,
    /// A list or a mapping that is written here, an entry to a line.
    pub is_block: bool,
}

#[derive(Clone, Debug)]
pub enum Kind {
    /// Nothing, `~` or `null`.
    Blank,
    Text(Arc<str>),
    List(Arc<[Node]>),
    Map(Arc<[(Node, Node)]>),
}

impl Node {
    /// As they are written, with `<<` as a key like any other. Only a mapping has any.
    pub fn entries(&self) -> &[(Node, Node)] {
        match &self.kind {
            Kind::Map(entries) => entries,
            _ => &[],
        }
    }

    /// Anything but a list stands for a list of one.
    pub fn items(&self) -> &[Node] {
        match &self.kind {
            Kind::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// An entry that is written in this mapping, and so can be edited there.
    pub fn own_entry(&self, key: &str) -> Option<&(Node, Node)> {
        self.entries().iter().find(|(own, _)| own.is(key))
    }

    /// The value of a key, which may come through `<<`.
    pub fn get(&self, key: &str) -> Option<&Node> {
        match self.own_entry(key) {
            Some((_, value)) => Some(value),
            None => self.merged_maps().find_map(|map| map.get(key)),
        }
    }

    /// Its own entries, and then the others that `<<` brings.
    pub fn merged_entries(&self) -> Vec<&(Node, Node)> {
        let mut entries: Vec<_> = self.entries().iter().filter(|(key, _)| !key.is(MERGE)).collect();
        if entries.len() == self.entries().len() {
            return entries;
        }
        for map in self.merged_maps() {
            entries.extend(map.merged_entries());
        }
        let mut seen = FxHashSet::default();
        entries.retain(|(key, _)| seen.insert(key.text()));
        entries
    }

    /// The mapping without one key, for reading the rest once that key has said what it is.
    pub fn without(&self, key: &str) -> Node {
        let others = self.merged_entries().into_iter().filter(|(own, _)| !own.is(key));
        Node { kind: Kind::Map(others.cloned().collect()), ..self.clone() }
    }

    /// All its words. A sentence with a colon and no quotes is a mapping to YAML, and a sentence again here.
    pub fn text(&self) -> String {
        let lines: Vec<String> = match &self.kind {
            Kind::Blank => return String::new(),
            Kind::Text(text) => return text.trim_end().into(),
            Kind::List(items) => items.iter().map(Self::text).collect(),
            Kind::Map(entries) => {
                entries.iter().map(|(key, value)| format!("{}: {}", key.text(), value.text())).collect()
            }
        };
        lines.join("\n").trim_end().into()
    }

    pub(crate) fn is(&self, word: &str) -> bool {
        matches!(&self.kind, Kind::Text(text) if text.trim() == word)
    }

    fn merged_maps(&self) -> impl Iterator<Item = &Node> {
        self.entries().iter().filter(|(key, _)| key.is(MERGE)).flat_map(|(_, maps)| maps.items())
    }
}
