//! Any YAML as a tree of text, in the order and the spelling that it was written in: `3.10` stays `3.10`.

use serde::de::{DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, de};

#[derive(Clone, Debug, Default)]
pub(super) enum Node {
    #[default]
    Nothing,
    Text(String),
    List(Vec<Node>),
    Map(Vec<(String, Node)>),
}

/// The first reading finds the shape. The second knows where the scalars are, and so can ask for each as text.
pub(super) fn read(source: &str) -> Result<Node, String> {
    let pass = |shape| serde_saphyr::with_deserializer_from_str(source, |it| Reader(shape).deserialize(it));
    let describe = |error: serde_saphyr::Error| arcwright_lesson::yaml_fault::describe(&error);
    let shape = pass(None).map_err(describe)?;
    pass(Some(&shape)).map_err(describe)
}

impl Node {
    /// Removes the first of these keys, so that what is left at the end is what no one has used.
    pub fn take(&mut self, keys: &[&str]) -> Self {
        let Self::Map(entries) = self else { return Self::Nothing };
        let at = keys.iter().find_map(|key| entries.iter().position(|(own, _)| own == key));
        at.map(|at| entries.remove(at).1).unwrap_or_default()
    }

    pub fn is_empty(&self) -> bool {
        match self {
            Self::Nothing => true,
            Self::Text(text) => text.trim().is_empty(),
            Self::List(items) => items.iter().all(Self::is_empty),
            Self::Map(entries) => entries.is_empty(),
        }
    }

    /// A lone item stands for a list of one.
    pub fn items(self) -> Vec<Self> {
        let all = if let Self::List(items) = self { items } else { vec![self] };
        all.into_iter().filter(|it| !it.is_empty()).collect()
    }

    pub fn line(&self) -> String {
        let joined = |parts: Vec<String>| parts.join("; ");
        match self {
            Self::Nothing => String::new(),
            Self::Text(text) => text.lines().map(str::trim).collect::<Vec<_>>().join(" ").trim().into(),
            Self::List(items) => joined(items.iter().map(Self::line).collect()),
            Self::Map(entries) => joined(entries.iter().map(|(key, it)| format!("{key}: {}", it.line())).collect()),
        }
    }

    pub fn markdown(&self) -> String {
        let bullet = |text: String| format!("- {}", text.trim_end().replace('\n', "\n  "));
        let entry = |(key, value): &(String, Self)| match value {
            Self::List(_) | Self::Map(_) => bullet(format!("{key}:\n{}", value.markdown())),
            _ => bullet(format!("{key}: {}", value.markdown())),
        };
        let item = |it: &Self| bullet(if let Self::Text(text) = it { text.clone() } else { it.line() });
        match self {
            Self::Nothing => String::new(),
            Self::Text(text) => text.trim_end().into(),
            Self::List(items) => items.iter().map(item).collect::<Vec<_>>().join("\n"),
            Self::Map(entries) => entries.iter().map(entry).collect::<Vec<_>>().join("\n"),
        }
    }
}

struct Reader<'a>(Option<&'a Node>);

impl<'de> DeserializeSeed<'de> for Reader<'_> {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Node, D::Error> {
        match self.0 {
            Some(Node::Text(_)) => String::deserialize(deserializer).map(Node::Text),
            Some(Node::Nothing) => IgnoredAny::deserialize(deserializer).map(|_| Node::Nothing),
            _ => deserializer.deserialize_any(self),
        }
    }
}

macro_rules! scalars {
    ($($visit:ident: $kind:ty),*) => {
        $(fn $visit<E: de::Error>(self, value: $kind) -> Result<Node, E> {
            Ok(Node::Text(value.to_string()))
        })*
    };
}

impl<'de> Visitor<'de> for Reader<'_> {
    type Value = Node;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("text, a list or keys")
    }

    scalars!(visit_str: &str, visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_f64: f64);

    fn visit_unit<E: de::Error>(self) -> Result<Node, E> {
        Ok(Node::Nothing)
    }

    fn visit_none<E: de::Error>(self) -> Result<Node, E> {
        Ok(Node::Nothing)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Node, A::Error> {
        let known = if let Some(Node::List(items)) = self.0 { items.as_slice() } else { &[] };
        let mut items = Vec::new();
        while let Some(item) = access.next_element_seed(Reader(known.get(items.len())))? {
            items.push(item);
        }
        Ok(Node::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Node, A::Error> {
        let known = if let Some(Node::Map(entries)) = self.0 { entries.as_slice() } else { &[] };
        let mut entries = Vec::new();
        while let Some(key) = access.next_key::<String>()? {
            let value = access.next_value_seed(Reader(known.get(entries.len()).map(|(_, it)| it)))?;
            entries.push((key, value));
        }
        Ok(Node::Map(entries))
    }
}
