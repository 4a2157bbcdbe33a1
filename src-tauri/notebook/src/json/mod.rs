//! JSON that remembers how it was written.
//!
//! `serde_json` validates the file; its values, and everything between them, are kept as slices of the file.

mod spans;
mod strings;
mod style;

use std::borrow::Cow;
use std::ops::Range;

use arcstr::Substr;
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::Value;
use serde_json::value::RawValue;

pub(crate) use strings::{decode_onto, decode_string, respell};
pub(crate) use style::Style;

/// A JSON object whose members can be replaced one at a time.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Object {
    members: Vec<Member>,
    /// The white space before the closing brace.
    close: Substr,
}

#[derive(Clone, Debug, PartialEq)]
struct Member {
    key: Substr,
    /// From after the `{` or `,` up to the value: indent, key and colon.
    head: Substr,
    value: Substr,
    /// The white space between the value and its comma.
    tail: Substr,
}

impl Object {
    /// A whole file, which may be anything.
    pub fn read(text: &Substr) -> serde_json::Result<Self> {
        let spans = tolerantly(text, |json| {
            let Members(members) = serde_json::from_str(json)?;
            Ok(members.iter().map(|(key, value)| (span(json, key), span(json, value))).collect::<Vec<_>>())
        })?;
        Ok(Self::of_spans(text, &spans))
    }

    /// A value that is known to be JSON. `None` if it is no object.
    pub fn parse(text: &Substr) -> Option<Self> {
        let mut parts = text.starts_with('{').then(|| spans::parts(text))?;
        let mut spans = Vec::with_capacity(8);
        spans.extend(std::iter::from_fn(|| parts.next().zip(parts.next())));
        Some(Self::of_spans(text, &spans))
    }

    fn of_spans(text: &Substr, spans: &[(Range<usize>, Range<usize>)]) -> Self {
        let mut members = Vec::with_capacity(spans.len());
        let mut at = 1;
        for (index, (key, value)) in spans.iter().enumerate() {
            let comma = spans.get(index + 1).and_then(|_| text[value.end..].find(',')).unwrap_or(0);
            members.push(Member {
                key: match decode_string(&text[key.clone()]) {
                    Some(Cow::Owned(decoded)) => decoded.into(),
                    _ => text.substr(key.start + 1..key.end - 1),
                },
                head: text.substr(at..value.start),
                value: text.substr(value.clone()),
                tail: text.substr(value.end..value.end + comma),
            });
            at = value.end + comma + 1;
        }
        let end = spans.last().map_or(1, |(_, value)| value.end);
        Self { members, close: text.substr(end..text.len() - 1) }
    }

    pub fn empty() -> Self {
        Self { members: Vec::new(), close: Substr::new() }
    }

    /// Of repeated keys the last one counts, as in Python.
    fn position(&self, key: &str) -> Option<usize> {
        self.members.iter().rposition(|member| member.key == key)
    }

    pub fn get(&self, key: &str) -> Option<&Substr> {
        self.position(key).map(|index| &self.members[index].value)
    }

    pub fn value(&self, key: &str) -> Option<Value> {
        self.get(key).and_then(|raw| to_value(raw))
    }

    pub fn string(&self, key: &str) -> Option<Cow<'_, str>> {
        self.get(key).and_then(|raw| decode_string(raw))
    }

    pub fn object(&self, key: &str) -> Option<Self> {
        self.get(key).and_then(Self::parse)
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.members.iter().map(|member| member.key.as_str())
    }

    /// Sets a member to ready-made text. A new key takes its sorted place if the others are sorted.
    pub fn set_raw(&mut self, key: &str, value: Substr, style: &Style, depth: usize) {
        if let Some(index) = self.position(key) {
            self.members[index].value = value;
            return;
        }
        let index = if self.keys().is_sorted() {
            self.members.partition_point(|member| member.key.as_str() < key)
        } else {
            self.members.len()
        };
        if self.members.is_empty() {
            self.close = style.line_break(depth).into();
        }
        let lead = if index == 0 { style.line_break(depth + 1) } else { style.after_comma(depth + 1) };
        let head = format!("{lead}{}{}", style.quote(key), style.colon).into();
        if index == 0 {
            self.lead_first_member_with(&style.after_comma(depth + 1));
        }
        self.members.insert(index, Member { key: key.into(), head, value, tail: Substr::new() });
    }

    pub fn remove(&mut self, key: &str) {
        while let Some(index) = self.position(key) {
            let removed = self.members.remove(index);
            if index == 0 {
                self.lead_first_member_with(&removed.head[..removed.head.len() - removed.head.trim_start().len()]);
            }
            if self.members.is_empty() {
                self.close = Substr::new();
            }
        }
    }

    /// On one line, `{"a": 1, "b": 2}` has a space before every key but the first.
    fn lead_first_member_with(&mut self, lead: &str) {
        if let Some(first) = self.members.first_mut().filter(|first| !first.head.contains('\n')) {
            first.head = format!("{lead}{}", first.head.trim_start()).into();
        }
    }

    /// Sets or removes the value at a path of keys, creating the objects on the way.
    pub fn set(&mut self, path: &[&str], value: Option<&str>, style: &Style, depth: usize) {
        match (path, value) {
            ([], _) => {}
            ([key], None) => self.remove(key),
            ([key], Some(json)) => self.set_raw(key, style.reformat(json, depth + 1).into(), style, depth),
            ([key, rest @ ..], _) => {
                let Some(mut inner) = self.object(key).or_else(|| value.map(|_| Self::empty())) else { return };
                inner.set(rest, value, style, depth + 1);
                self.set_raw(key, inner.to_text().into(), style, depth);
            }
        }
    }

    pub fn write(&self, out: &mut String) {
        out.push('{');
        for (index, member) in self.members.iter().enumerate() {
            out.push_str(&member.head);
            out.push_str(&member.value);
            if index + 1 < self.members.len() {
                out.push_str(&member.tail);
                out.push(',');
            }
        }
        out.push_str(&self.close);
        out.push('}');
    }

    pub fn size(&self) -> usize {
        self.members.iter().map(|member| member.head.len() + member.value.len() + 1).sum()
    }

    pub fn to_text(&self) -> String {
        let mut out = String::new();
        self.write(&mut out);
        out
    }
}

/// The punctuation of an array, kept by position so that reordering its items and reordering them back is exact.
#[derive(Clone, Debug)]
pub(crate) struct ArrayLayout {
    open: Substr,
    gaps: Vec<Substr>,
    spare_gap: Substr,
    close: Substr,
    empty: Substr,
}

impl ArrayLayout {
    pub fn new(style: &Style, depth: usize) -> Self {
        Self {
            open: format!("[{}", style.line_break(depth + 1)).into(),
            gaps: Vec::new(),
            spare_gap: format!(",{}", style.after_comma(depth + 1)).into(),
            close: format!("{}]", style.line_break(depth)).into(),
            empty: "[]".into(),
        }
    }

    /// The layout of `text`, which holds `items`.
    pub fn of(text: &Substr, items: &[Substr], style: &Style, depth: usize) -> Self {
        let (Some(first), Some(last)) = (items.first(), items.last()) else {
            return Self { empty: text.clone(), ..Self::new(style, depth) };
        };
        let between = |from, to| text.parent().substr(from..to);
        let gaps: Vec<_> = items.windows(2).map(|pair| between(pair[0].range().end, pair[1].range().start)).collect();
        let open = between(text.range().start, first.range().start);
        let spare_gap = match gaps.last() {
            Some(gap) => gap.clone(),
            None if open.contains('\n') => format!(",{}", &open[1..]).into(),
            None => format!(",{}", style.space).into(),
        };
        Self { open, gaps, spare_gap, close: between(last.range().end, text.range().end), empty: "[]".into() }
    }

    pub fn write<T>(&self, items: &[T], mut write_item: impl FnMut(&T, &mut String)) -> String {
        if items.is_empty() {
            return self.empty.to_string();
        }
        let mut out = self.open.to_string();
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                out.push_str(self.gaps.get(index - 1).unwrap_or(&self.spare_gap));
            }
            write_item(item, &mut out);
        }
        out + &self.close
    }
}

/// The items of an array, or `None` if `text` is something else.
pub(crate) fn items(text: &Substr) -> Option<Vec<Substr>> {
    text.starts_with('[').then(|| spans::parts(text).map(|item| text.substr(item)).collect())
}

/// Like [`items`], for a look that keeps nothing.
pub(crate) fn each_item(text: &str) -> Option<impl Iterator<Item = &str>> {
    text.starts_with('[').then(|| spans::parts(text).map(|item| &text[item]))
}

/// The keys and values of an object, for a look that keeps nothing. `None` if `text` is something else.
pub(crate) fn each_member(text: &str) -> Option<impl Iterator<Item = (Cow<'_, str>, &str)>> {
    let mut parts = text.starts_with('{').then(|| spans::parts(text).map(|part| &text[part]))?;
    Some(std::iter::from_fn(move || Some((decode_string(parts.next()?).unwrap_or_default(), parts.next()?))))
}

/// The items of an array, each with how many levels it has and, if it is one, as an object. It scans the text once, where
/// [`items`] and [`Object::parse`] would each do so.
pub(crate) fn objects(text: &Substr) -> Option<impl Iterator<Item = (Substr, usize, Option<Object>)>> {
    let (mut at, mut members) = (text.starts_with('[').then_some(1)?, Vec::new());
    Some(std::iter::from_fn(move || {
        let start = spans::next_start(text.as_bytes(), at)?;
        if !text[start..].starts_with('{') {
            let (item, depth) = spans::parts_with_depth(&text[start - 1..]).next()?;
            at = start + item.len();
            return Some((text.substr(start..at), depth, None));
        }
        let (mut parts, mut deepest) = (spans::parts_with_depth(&text[start..]), 0);
        members.clear();
        while let Some(((key, _), (value, depth))) = parts.next().zip(parts.next()) {
            deepest = deepest.max(depth);
            members.push((key, value));
        }
        let last_end = start + members.last().map_or(1, |(_, value)| value.end);
        at = last_end + text[last_end..].find('}')? + 1;
        let item = text.substr(start..at);
        let object = Object::of_spans(&item, &members);
        Some((item, deepest + 1, Some(object)))
    }))
}

/// How many levels there are inside a value.
pub(crate) fn depth(text: &str) -> usize {
    let parts = text.starts_with(['[', '{']).then(|| spans::parts_with_depth(text));
    parts.into_iter().flatten().map(|(_, depth)| depth).max().unwrap_or(0)
}

/// `NaN`, a vast number and what is very deep read as `0`, and half a surrogate pair as U+FFFD, so that they hide nothing
/// beside them, such as a `solution` tag. Only what is read is affected, never what is saved.
pub fn to_value(text: &str) -> Option<Value> {
    whole_value(text).or_else(|| whole_value(&spans::pruned(text, crate::limits::DEEPEST_READ)))
}

/// As [`to_value`], for what will be written back: nothing is left out.
pub(crate) fn whole_value(text: &str) -> Option<Value> {
    tolerantly(text, |json| serde_json::from_str(json)).ok()
}

/// Compact JSON with sorted keys, whichever map `serde_json` was built with.
pub(crate) fn to_json(value: &Value) -> String {
    let mut value = value.clone();
    value.sort_all_objects();
    value.to_string()
}

fn span(json: &str, raw: &RawValue) -> Range<usize> {
    let start = raw.get().as_ptr().addr() - json.as_ptr().addr();
    start..start + raw.get().len()
}

/// Python writes things that are not JSON. If `read` fails, it gets a second text of the same length without them.
pub(crate) fn tolerantly<T>(text: &str, read: impl Fn(&str) -> serde_json::Result<T>) -> serde_json::Result<T> {
    read(text).or_else(|_| read(&strings::mask_pythonisms(text)))
}

struct Members<'a>(Vec<(&'a RawValue, &'a RawValue)>);

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct InOrder;
        impl<'de> Visitor<'de> for InOrder {
            type Value = Members<'de>;

            fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                formatter.write_str("an object")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose()).collect::<Result<_, _>>().map(Members)
            }
        }
        deserializer.deserialize_map(InOrder)
    }
}
