//! Structs that are read leniently from YAML: any key may be missing, and one item may stand for a list.

use arcwright_yaml::{Kind, Node};

use super::value::Value;

pub(super) trait Field: Sized + Default {
    fn read(node: &Node) -> Result<Self, String>;
    fn value(&self) -> Value;
    fn read_at(self, _index: usize) -> Self {
        self
    }
}

impl Field for String {
    fn read(node: &Node) -> Result<Self, String> {
        Ok(node.text())
    }

    fn value(&self) -> Value {
        Value::Text(self.trim_end().into())
    }
}

impl<T: Field> Field for Vec<T> {
    fn read(node: &Node) -> Result<Self, String> {
        let items = node.items().iter().enumerate().filter(|(_, it)| !Value::of(it).is_empty());
        items.map(|(index, item)| T::read(item).map(|it| it.read_at(index))).collect()
    }

    fn value(&self) -> Value {
        Value::List(self.iter().map(T::value).filter(|it| !it.is_empty()).collect())
    }
}

/// Whether the node is words alone, where keys were expected.
pub(super) fn is_bare(node: &Node, keys: &[&str], may_be: bool) -> Result<bool, String> {
    let has_keys = matches!(node.kind, Kind::Map(_));
    let is_nested = node.entries().iter().any(|(_, it)| matches!(it.kind, Kind::Map(_)));
    match (has_keys, may_be) {
        (true, false) => Ok(false),
        (true, true) if keys.iter().any(|key| node.get(key).is_some()) => Ok(false),
        (_, true) if !is_nested => Ok(true),
        _ if Value::of(node).is_empty() => Ok(false),
        _ => Err(format!("line {}: expected keys such as `{}:` here", node.position.line, keys[..2].join(":` and `"))),
    }
}

pub(super) fn key(field: &str) -> &str {
    field.trim_start_matches("r#")
}

/// `bare` names the field that takes the words, where the author wrote no keys.
macro_rules! record {
    ($name:ident { $($field:ident: $type:ty),+ } $(bare $bare:ident)?) => {
        #[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize, ts_rs::TS)]
        pub struct $name {
            $(pub $field: $type,)+
            /// Its place in the list that it was read from, so that its comments and other keys move with it.
            #[ts(optional = nullable)]
            pub origin: Option<usize>,
        }

        impl Field for $name {
            fn read(node: &arcwright_yaml::Node) -> Result<Self, String> {
                use $crate::curriculum::record::{is_bare, key};
                let bare: &[&str] = &[$(stringify!($bare))?];
                if is_bare(node, &[$(key(stringify!($field))),+], !bare.is_empty())? {
                    return Ok(Self { $($bare: node.text(),)? ..Self::default() });
                }
                Ok(Self {
                    $($field: node.get(key(stringify!($field))).map(Field::read).transpose()?.unwrap_or_default(),)+
                    origin: None,
                })
            }

            fn value(&self) -> $crate::curriculum::value::Value {
                use $crate::curriculum::{record::key, value::Value};
                Value::Map(vec![$((key(stringify!($field)).into(), self.$field.value())),+], self.origin)
            }

            fn read_at(self, index: usize) -> Self {
                Self { origin: Some(index), ..self }
            }
        }
    };
}
pub(super) use record;
