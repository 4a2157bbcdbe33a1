//! What a plan says, apart from how its file is written.

use arcwright_yaml::{Kind, Node};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Text(String),
    List(Vec<Value>),
    /// With its place in the list that it was read from.
    Map(Vec<(String, Value)>, Option<usize>),
}

impl Value {
    pub fn of(node: &Node) -> Self {
        match &node.kind {
            Kind::Blank | Kind::Text(_) => Self::Text(node.text()),
            Kind::List(items) => Self::List(items.iter().map(Self::of).collect()),
            Kind::Map(entries) => {
                Self::Map(entries.iter().map(|(key, value)| (key.text(), Self::of(value))).collect(), None)
            }
        }
    }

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
