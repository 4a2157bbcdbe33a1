//! Builds the tree from the parser's events, within limits.

use granit_parser::{ErrorKind, Event, Marker, Parser, ScalarStyle, ScanError, Span, StructureStyle};
use rustc_hash::FxHashMap;

use crate::node::MERGE;
use crate::{Error, Kind, Node, Position};

const DEEPEST: usize = 64;
const MOST_VALUES: usize = 250_000;
const MOST_MEGABYTES: usize = 64;

/// Aliases of aliases can make a small file stand for a vast tree.
#[derive(Clone, Copy)]
pub enum Limits {
    /// On the whole tree, with its aliases written out.
    Whole,
    /// On the characters that aliases repeat, for a reader that goes over the tree many times.
    Repeated(usize),
}

pub struct Document {
    /// It is blank if the text holds nothing.
    pub root: Node,
    /// The byte at which each starts.
    pub comments: Vec<usize>,
}

pub fn parse(text: &str) -> Result<Document, Error> {
    parse_within(text, Limits::Whole)
}

pub fn parse_within(text: &str, limits: Limits) -> Result<Document, Error> {
    let mut builder = Builder {
        text,
        limits,
        open: Vec::new(),
        anchors: FxHashMap::default(),
        total: Size::default(),
        repeated: 0,
        root: None,
        comments: Vec::new(),
    };
    for event in Parser::new_from_str(text) {
        let (event, span) = event.map_err(describe)?;
        builder.take(event, span)?;
    }
    let blank = Node { kind: Kind::Blank, range: 0..0, position: Position { line: 1, column: 1 }, is_block: false };
    Ok(Document { root: builder.root.unwrap_or(blank), comments: builder.comments })
}

/// What a node comes to, with its aliases written out.
#[derive(Clone, Copy, Default)]
struct Size {
    values: usize,
    bytes: usize,
    depth: usize,
}

impl Size {
    const EMPTY_COLLECTION: Self = Self { values: 1, bytes: 0, depth: 1 };

    fn add_child(&mut self, child: Self) {
        self.values += child.values;
        self.bytes += child.bytes;
        self.depth = self.depth.max(child.depth + 1);
    }
}

/// A list or a mapping whose end has not come yet.
struct Open {
    node: Node,
    anchor: usize,
    children: Vec<Node>,
    size: Size,
}

struct Builder<'a> {
    text: &'a str,
    limits: Limits,
    open: Vec<Open>,
    anchors: FxHashMap<usize, (Kind, Size)>,
    total: Size,
    repeated: usize,
    root: Option<Node>,
    comments: Vec<usize>,
}

impl Builder<'_> {
    fn take(&mut self, event: Event, span: Span) -> Result<(), Error> {
        let start = span.start.byte_offset().unwrap_or(0);
        let end = span.end.byte_offset().unwrap_or(0).max(start);
        let node = Node { kind: Kind::Blank, range: start..end, position: position_of(&span.start), is_block: false };
        match event {
            Event::Scalar(value, style, anchor, tag) => {
                let is_text = style != ScalarStyle::Plain || tag.is_some_and(|tag| tag.is_yaml_core_schema_tag("str"));
                let is_blank = !is_text && matches!(&*value, "" | "~" | "null" | "Null" | "NULL");
                let kind = if is_blank { Kind::Blank } else { Kind::Text(value.as_ref().into()) };
                let size = Size { values: 1, bytes: if is_blank { 0 } else { value.len() }, depth: 0 };
                self.count(size, node.position)?;
                let range = start..self.text[..end].trim_end().len();
                self.add(Node { kind, range, ..node }, size, anchor)
            }
            Event::Alias(anchor) => self.repeat(anchor, node),
            Event::SequenceStart(style, anchor, _) | Event::MappingStart(style, anchor, _) => {
                self.begin(Node { is_block: style == StructureStyle::Block, ..node }, anchor)
            }
            Event::SequenceEnd => self.finish(end, |items| Ok(Kind::List(items.into()))),
            Event::MappingEnd => self.finish(end, pair_up),
            Event::Comment(..) => {
                self.comments.push(start);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn repeat(&mut self, anchor: usize, alias: Node) -> Result<(), Error> {
        let Some((kind, size)) = self.anchors.get(&anchor).cloned() else {
            return Err(Error::new(alias.position, "this alias refers to itself"));
        };
        self.repeated += size.values + size.bytes;
        let is_too_deep = self.open.len() + size.depth > DEEPEST;
        if is_too_deep || matches!(self.limits, Limits::Repeated(most) if self.repeated > most) {
            return Err(Error::new(alias.position, "the aliases repeat too much"));
        }
        self.count(size, alias.position)?;
        self.add(Node { kind, ..alias }, size, 0)
    }

    fn begin(&mut self, node: Node, anchor: usize) -> Result<(), Error> {
        if self.open.len() >= DEEPEST {
            return Err(too_deep(node.position));
        }
        self.count(Size::EMPTY_COLLECTION, node.position)?;
        self.open.push(Open { node, anchor, children: Vec::new(), size: Size::EMPTY_COLLECTION });
        Ok(())
    }

    fn finish(&mut self, end: usize, make_kind: fn(Vec<Node>) -> Result<Kind, Error>) -> Result<(), Error> {
        let Some(Open { mut node, anchor, children, size }) = self.open.pop() else {
            return Ok(());
        };
        // The parser ends a block where the next thing starts, which may be many lines on.
        let last_child_end = children.iter().map(|child| child.range.end).max();
        node.range.end = if node.is_block { last_child_end.unwrap_or(end) } else { end };
        node.kind = make_kind(children)?;
        self.add(node, size, anchor)
    }

    fn count(&mut self, size: Size, position: Position) -> Result<(), Error> {
        self.total.add_child(size);
        let is_too_large = self.total.values > MOST_VALUES || self.total.bytes > MOST_MEGABYTES << 20;
        if is_too_large && matches!(self.limits, Limits::Whole) {
            let most = format!("{MOST_VALUES} values or {MOST_MEGABYTES} MB");
            let message = format!("the file holds or its aliases repeat more than {most}, which is the limit");
            return Err(Error::new(position, message));
        }
        Ok(())
    }

    /// The parser numbers anchors from 1, and gives 0 for none.
    fn add(&mut self, node: Node, size: Size, anchor: usize) -> Result<(), Error> {
        if anchor != 0 {
            self.anchors.insert(anchor, (node.kind.clone(), size));
        }
        if let Some(parent) = self.open.last_mut() {
            parent.size.add_child(size);
            parent.children.push(node);
        } else if self.root.is_none() {
            self.root = Some(node);
        } else if !node.text().is_empty() {
            return Err(Error::new(node.position, "a second YAML document starts here; the file must be one"));
        }
        Ok(())
    }
}

fn pair_up(children: Vec<Node>) -> Result<Kind, Error> {
    let mut entries = Vec::with_capacity(children.len() / 2);
    let mut lines_by_key = FxHashMap::default();
    let mut children = children.into_iter();
    while let Some(key) = children.next()
        && let Some(value) = children.next()
    {
        if !key.is(MERGE)
            && let Some(first) = lines_by_key.insert(key.text(), key.position.line)
        {
            return Err(Error::new(key.position, format!("the key `{}` is already given on line {first}", key.text())));
        }
        entries.push((key, value));
    }
    Ok(Kind::Map(entries.into()))
}

fn position_of(marker: &Marker) -> Position {
    Position { line: marker.line(), column: marker.col() + 1 }
}

fn too_deep(position: Position) -> Error {
    Error::new(position, format!("this is nested more than {DEEPEST} levels deep, which is the limit"))
}

fn describe(error: ScanError) -> Error {
    let position = position_of(error.marker());
    match error.kind() {
        ErrorKind::RecursionLimitExceeded => too_deep(position),
        ErrorKind::TabInBlockIndentation => {
            Error::new(position, "YAML is indented with spaces, not tabs (block indentation)")
        }
        _ => Error::new(position, error.info()),
    }
}
