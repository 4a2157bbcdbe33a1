//! Changing a YAML file in place. What did not change keeps its bytes, and a list's item moves with its comments.

use std::ops::Range;

use arcwright_lesson::text::{self, TextEdit};
use arcwright_yaml::{Document, Kind, Node};

use super::emit;
use super::value::Value;

/// `old` is what we understood of the document. Keys that `new` does not name are left alone.
pub(super) fn apply(text: &str, document: &Document, old: &Value, new: &Value) -> String {
    let Document { root, comments } = document;
    if root.is_block {
        return text::apply(text, Patcher { text, comments }.map_edits(root, old, new));
    }
    if old == new {
        return text.into();
    }
    let Value::Map(entries, _) = merged(root, old, new) else { return text.into() };
    let filled = entries.iter().filter(|(_, it)| !it.is_empty());
    let lines: String = filled.map(|(key, it)| emit::entry(key, it, 0) + "\n").collect();
    let range = if matches!(root.kind, Kind::Map(_)) { root.range.clone() } else { text.len()..text.len() };
    text::apply(text, vec![TextEdit::new(range, format!("\n{lines}"))])
}

/// The whole of a node that has to be written again, with the keys that we do not know.
fn merged(node: &Node, old: &Value, new: &Value) -> Value {
    match (Value::of(node), new) {
        (Value::Map(mut all, _), Value::Map(entries, _)) if has_any_key(node, new) => {
            for (key, value) in entries.iter().filter(|(key, value)| old.get(key) != Some(value)) {
                let value = node.get(key).zip(old.get(key)).map_or(value.clone(), |(it, old)| merged(it, old, value));
                match all.iter_mut().find(|(own, _)| own == key) {
                    Some(entry) => entry.1 = value,
                    None => all.push((key.clone(), value)),
                }
            }
            Value::Map(all, None)
        }
        (_, Value::List(items)) => {
            let item = |(it, source): (&Value, Option<usize>)| match source {
                Some(index) => merged(&node.items()[index], &old_item(node, old, index), it),
                None => it.clone(),
            };
            Value::List(items.iter().zip(sources(node, items)).map(item).collect())
        }
        _ => new.clone(),
    }
}

fn has_any_key(node: &Node, value: &Value) -> bool {
    let Value::Map(entries, _) = value else { return false };
    // One pair with a key that we do not know is a sentence with a colon in it.
    entries.iter().any(|(key, _)| node.get(key).is_some())
        || node.entries().iter().any(|(key, _)| !key.text().contains(' '))
}

fn old_item(list: &Node, old: &Value, index: usize) -> Value {
    let items = if let Value::List(items) = old { items.as_slice() } else { &[] };
    let found = items.iter().find(|it| matches!(it, Value::Map(_, origin) if *origin == Some(index)));
    found.cloned().unwrap_or_else(|| Value::Text(list.items()[index].text()))
}

/// For each new item, the item of the file that it is a version of.
fn sources(list: &Node, items: &[Value]) -> Vec<Option<usize>> {
    let mut free: Vec<Option<String>> = list.items().iter().map(|it| Some(it.text())).collect();
    let mut found = Vec::new();
    for item in items {
        let index = match item {
            Value::Map(_, origin) => *origin,
            Value::Text(text) => free.iter().position(|it| it.as_ref() == Some(text)),
            Value::List(_) => None,
        };
        found.push(index.filter(|&it| free.get_mut(it).and_then(Option::take).is_some()));
    }
    for (index, source) in found.iter_mut().enumerate() {
        if source.is_none() && matches!(items[index], Value::Text(_)) {
            *source = free.get_mut(index).and_then(Option::take).map(|_| index);
        }
    }
    found
}

struct Patcher<'a> {
    text: &'a str,
    /// Where each starts.
    comments: &'a [usize],
}

impl Patcher<'_> {
    fn line_start(&self, at: usize) -> usize {
        self.text[..at].rfind('\n').map_or(0, |it| it + 1)
    }

    fn line_end(&self, at: usize) -> usize {
        self.text[at..].find('\n').map_or(self.text.len(), |it| at + it)
    }

    fn comments_in(&self, range: Range<usize>) -> String {
        let inside = self.comments.iter().filter(|at| range.contains(at));
        inside.map(|&at| format!("  {}", &self.text[at..self.line_end(at)])).collect()
    }

    fn map_edits(&self, map: &Node, old: &Value, new: &Value) -> Vec<TextEdit> {
        let (Value::Map(entries, _), Some((first, _))) = (new, map.entries().first()) else { return Vec::new() };
        let indent = first.range.start - self.line_start(first.range.start);
        let (mut edits, mut added) = (Vec::new(), String::new());
        for (key, value) in entries.iter().filter(|(key, value)| old.get(key) != Some(value)) {
            match map.own_entry(key) {
                Some(entry) => edits.extend(self.entry_edits(entry, indent, old.get(key).unwrap_or(value), value)),
                None if value.is_empty() && old.get(key).is_none_or(Value::is_empty) => {}
                None => {
                    added += &format!("{}{}", if indent == 0 { "\n\n" } else { "\n" }, emit::entry(key, value, indent))
                }
            }
        }
        // One edit, since the last entry may have grown at the same place.
        let end = self.line_end(map.range.end);
        match edits.iter_mut().find(|it| it.range.end == end) {
            Some(last) => last.text += &added,
            None => edits.push(TextEdit::new(end..end, added)),
        }
        edits
    }

    fn entry_edits(&self, (key, node): &(Node, Node), indent: usize, old: &Value, new: &Value) -> Vec<TextEdit> {
        match (&node.kind, new) {
            (Kind::Map(_), Value::Map(..)) if node.is_block && has_any_key(node, new) => self.map_edits(node, old, new),
            (Kind::List(_), Value::List(items)) if node.is_block && !items.is_empty() => {
                vec![self.list_edit(node, self.line_end(key.range.end), old, items)]
            }
            _ => {
                let range = key.range.end..self.line_end(node.range.end.max(key.range.end));
                let (head, body) = emit::value(&merged(node, old, new), indent);
                vec![TextEdit::new(range.clone(), format!(":{head}{}{body}", self.comments_in(range)))]
            }
        }
    }

    /// The blank lines between items stay in their places. `start` is the end of the key's line.
    fn list_edit(&self, list: &Node, start: usize, old: &Value, items: &[Value]) -> TextEdit {
        let (mut slots, mut end) = (Vec::new(), start);
        for item in list.items() {
            let content = self.text.len() - self.text[end..].trim_start().len();
            let own_start = self.line_start(content).max(end);
            let own_end = self.line_end(item.range.end.max(content));
            slots.push((&self.text[end..own_start], own_start..own_end));
            end = own_end;
        }
        let dash = self.text[start..end].lines().find(|it| it.trim_start().starts_with('-')).unwrap_or_default();
        let indent = dash.len() - dash.trim_start().len();
        let mut written = String::new();
        for (place, (new, source)) in items.iter().zip(sources(list, items)).enumerate() {
            written += slots.get(place).or(slots.last()).map_or("\n", |(gap, _)| gap);
            written += &match source {
                Some(it) => self.item(&list.items()[it], slots[it].1.clone(), indent, &old_item(list, old, it), new),
                None => emit::item(new, indent),
            };
        }
        TextEdit::new(start..end, written)
    }

    fn item(&self, node: &Node, range: Range<usize>, indent: usize, old: &Value, new: &Value) -> String {
        let own = &self.text[range.clone()];
        if old == new {
            return own.into();
        }
        if node.is_block && has_any_key(node, new) {
            let shift = |it: TextEdit| TextEdit::new(it.range.start - range.start..it.range.end - range.start, it.text);
            return text::apply(own, self.map_edits(node, old, new).into_iter().map(shift).collect());
        }
        let dash = text::lines(own).find(|(_, line)| line.trim_start().starts_with('-')).map_or(0, |(at, _)| at);
        let mut item = emit::item(&merged(node, old, new), indent);
        item.insert_str(item.find('\n').unwrap_or(item.len()), &self.comments_in(range.start + dash..range.end));
        format!("{}{item}", &own[..dash])
    }
}
