//! YAML as a tree that knows where each piece was written. Every scalar stays text, so `3.10` is not `3.1`.

use std::ops::Range;

use arcwright_lesson::text::line_number;
use arcwright_lesson::yaml_fault;
use granit_parser::{Event, Parser, ScalarStyle, StructureStyle};
use rustc_hash::FxHashMap;

const DEEPEST: usize = 64;
/// Aliases of aliases can make a small file stand for a vast tree.
const MOST_COPIED: usize = 200_000;

pub(super) struct Document<'a> {
    pub text: &'a str,
    pub root: Node,
    /// Where each starts.
    pub comments: Vec<usize>,
}

#[derive(Clone)]
pub(super) struct Node {
    pub kind: Kind,
    pub range: Range<usize>,
    pub line: usize,
    /// A list or a mapping that is written here, an entry to a line.
    pub is_block: bool,
}

#[derive(Clone)]
pub(super) enum Kind {
    Text(String),
    List(Vec<Node>),
    Map(Vec<(Node, Node)>),
}

/// What a node says, apart from how it is written.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Text(String),
    List(Vec<Value>),
    /// With its place in the list that it was read from.
    Map(Vec<(String, Value)>, Option<usize>),
}

impl Value {
    pub fn is_empty(&self) -> bool {
        match self {
            Self::Text(text) => text.is_empty(),
            Self::List(items) => items.is_empty(),
            Self::Map(entries, _) => entries.iter().all(|(_, value)| value.is_empty()),
        }
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        let Self::Map(entries, _) = self else { return None };
        entries.iter().find(|(own, _)| own == key).map(|(_, value)| value)
    }

    pub fn says_the_same(&self, other: &Self) -> bool {
        super::emit::value(self, 0) == super::emit::value(other, 0)
    }
}

impl Node {
    pub fn entries(&self) -> &[(Node, Node)] {
        if let Kind::Map(entries) = &self.kind { entries } else { &[] }
    }

    pub fn items(&self) -> &[Node] {
        if let Kind::List(items) = &self.kind { items } else { std::slice::from_ref(self) }
    }

    pub fn own_entry(&self, key: &str) -> Option<&(Node, Node)> {
        self.entries().iter().find(|(own, _)| matches!(&own.kind, Kind::Text(own) if own.trim() == key))
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        let merged = || self.own_entry("<<")?.1.items().iter().find_map(|it| it.get(key));
        self.own_entry(key).map(|(_, value)| value).or_else(merged)
    }

    /// All its words. A sentence with a colon and no quotes is a mapping to YAML, and a sentence again here.
    pub fn text(&self) -> String {
        let lines: Vec<String> = match &self.kind {
            Kind::Text(text) => return text.trim_end().into(),
            Kind::List(items) => items.iter().map(Self::text).collect(),
            Kind::Map(entries) => entries.iter().map(|(key, it)| format!("{}: {}", key.text(), it.text())).collect(),
        };
        lines.join("\n").trim_end().into()
    }

    pub fn value(&self) -> Value {
        match &self.kind {
            Kind::Text(_) => Value::Text(self.text()),
            Kind::List(items) => Value::List(items.iter().map(Self::value).collect()),
            Kind::Map(entries) => Value::Map(entries.iter().map(|(key, it)| (key.text(), it.value())).collect(), None),
        }
    }

    /// The length of its text and the count of its nodes, and its depth.
    fn size(&self) -> (usize, usize) {
        let add = |(size, depth): (usize, usize), it: &Node| {
            let inner = it.size();
            (size + inner.0, depth.max(inner.1 + 1))
        };
        match &self.kind {
            Kind::Text(text) => (1 + text.len(), 0),
            Kind::List(items) => items.iter().fold((1, 0), add),
            Kind::Map(entries) => entries.iter().flat_map(|(key, it)| [key, it]).fold((1, 0), add),
        }
    }
}

/// A list or a mapping whose end has not come yet.
struct Open {
    node: Node,
    anchor: usize,
    children: Vec<Node>,
}

pub(super) fn parse(text: &str) -> Result<Document<'_>, String> {
    let (mut open, mut anchors) = (Vec::<Open>::new(), FxHashMap::<usize, Node>::default());
    let (mut root, mut comments, mut copied) = (None::<Node>, Vec::new(), 0);
    for event in Parser::new_from_str(text) {
        let (event, span) = event
            .map_err(|error| yaml_fault::describe(&format!("line {}: {}", error.marker().line(), error.info())))?;
        let (start, end) = (span.start.byte_offset().unwrap_or(0), span.end.byte_offset().unwrap_or(0));
        let line = span.start.line();
        let leaf = |kind| Node { kind, range: start..end.max(start), line, is_block: false };
        let (node, anchor) = match event {
            Event::Comment(..) => {
                comments.push(start);
                continue;
            }
            Event::Scalar(value, style, anchor, _) => {
                let is_null = style == ScalarStyle::Plain && matches!(&*value, "~" | "null" | "Null" | "NULL");
                let mut node = leaf(Kind::Text(if is_null { String::new() } else { value.into() }));
                node.range.end = text[..node.range.end].trim_end().len();
                (node, anchor)
            }
            Event::Alias(anchor) => {
                let original = anchors.get(&anchor).ok_or(format!("line {line}: this alias refers to itself"))?;
                let (size, depth) = original.size();
                copied += size;
                if copied > MOST_COPIED || depth + open.len() > DEEPEST {
                    return Err(format!("line {line}: the aliases repeat too much"));
                }
                (leaf(original.kind.clone()), 0)
            }
            Event::SequenceStart(style, anchor, _) | Event::MappingStart(style, anchor, _) => {
                if open.len() > DEEPEST {
                    return Err(format!(
                        "line {line}: this is nested more than {DEEPEST} levels deep, which is the limit"
                    ));
                }
                let node = Node { is_block: style == StructureStyle::Block, ..leaf(Kind::List(Vec::new())) };
                open.push(Open { node, anchor, children: Vec::new() });
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some(Open { mut node, anchor, children }) = open.pop() else { continue };
                let last = children.iter().map(|it| it.range.end).max().filter(|_| node.is_block);
                node.range.end = last.unwrap_or(end);
                node.kind =
                    if matches!(event, Event::MappingEnd) { pairs(children, text)? } else { Kind::List(children) };
                (node, anchor)
            }
            _ => continue,
        };
        if anchor != 0 {
            anchors.insert(anchor, node.clone());
        }
        match open.last_mut() {
            Some(parent) => parent.children.push(node),
            None if root.is_none() => root = Some(node),
            None if node.text().is_empty() => {}
            None => return Err(format!("line {}: a second YAML document starts here; a plan is one", node.line)),
        }
    }
    let nothing = Node { kind: Kind::Text(String::new()), range: 0..0, line: 1, is_block: false };
    Ok(Document { text, root: root.unwrap_or(nothing), comments })
}

fn pairs(children: Vec<Node>, text: &str) -> Result<Kind, String> {
    let (mut entries, mut seen, mut children) = (Vec::new(), FxHashMap::default(), children.into_iter());
    while let (Some(key), Some(value)) = (children.next(), children.next()) {
        if let Some(first) = seen.insert(key.text(), key.line) {
            let line = line_number(text, key.range.start);
            return Err(format!("line {line}: the key `{}` is already given on line {first}", key.text()));
        }
        entries.push((key, value));
    }
    Ok(Kind::Map(entries))
}
