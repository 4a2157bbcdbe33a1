//! The words of a YAML file. Keys are taken out as they are used, and what is left can be written as Markdown.

use arcwright_yaml::{Kind, Node};

#[derive(Clone, Debug, Default)]
pub(super) enum Tree {
    #[default]
    Nothing,
    Text(String),
    List(Vec<Tree>),
    Map(Vec<(String, Tree)>),
}

impl Tree {
    pub fn of(node: &Node) -> Self {
        match &node.kind {
            Kind::Blank => Self::Nothing,
            Kind::Text(text) => Self::Text(text.to_string()),
            Kind::List(items) => Self::List(items.iter().map(Self::of).collect()),
            Kind::Map(_) => {
                Self::Map(node.merged_entries().into_iter().map(|(key, value)| (key.text(), Self::of(value))).collect())
            }
        }
    }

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
