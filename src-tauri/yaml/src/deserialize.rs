//! Reads a node into a type that derives `Deserialize`. The type says what each scalar is.

use std::str::FromStr;

use serde_core::de::value::{MapDeserializer, SeqDeserializer};
use serde_core::de::{DeserializeOwned, Deserializer, Error as _, Expected, IntoDeserializer, Unexpected, Visitor};

use crate::error::Mismatch;
use crate::{Error, Kind, Node};

impl Node {
    /// Serde buffers an untagged or internally tagged enum, and a flattened field, without asking for their types, so they
    /// get only text. Choose the variant with [`Node::get`], and read what [`Node::without`] leaves.
    pub fn read<T: DeserializeOwned>(&self) -> Result<T, Error> {
        T::deserialize(Reader(self))
            .map_err(|mismatch| Error::new(mismatch.position.unwrap_or(self.position), mismatch.message))
    }
}

#[derive(Clone, Copy)]
struct Reader<'a>(&'a Node);

impl Reader<'_> {
    fn placed<T>(self, result: Result<T, Mismatch>) -> Result<T, Mismatch> {
        result.map_err(|mismatch| mismatch.or_at(self.0.position))
    }

    fn refuse<T>(self, expected: &dyn Expected) -> Result<T, Mismatch> {
        self.placed(Err(match &self.0.kind {
            Kind::Blank => Mismatch::custom("this value is blank; fill it in or delete it"),
            Kind::Text(text) => Mismatch::invalid_type(Unexpected::Str(text), expected),
            Kind::List(_) => Mismatch::invalid_type(Unexpected::Seq, expected),
            Kind::Map(_) => Mismatch::invalid_type(Unexpected::Map, expected),
        }))
    }

    fn number<T: FromStr>(self) -> Option<T> {
        let Kind::Text(text) = &self.0.kind else { return None };
        text.trim().parse().ok()
    }
}

/// Each width of number is parsed as the widest of its kind. The visitor checks that it fits.
macro_rules! numbers {
    ($visit:ident: $($method:ident)*) => {
        $(fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
            match self.number() {
                Some(number) => self.placed(visitor.$visit(number)),
                None => self.refuse(&visitor),
            }
        })*
    };
}

impl<'de> Deserializer<'de> for Reader<'_> {
    type Error = Mismatch;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        match &self.0.kind {
            Kind::Blank => self.placed(visitor.visit_unit()),
            Kind::Text(text) => self.placed(visitor.visit_str(text)),
            Kind::List(_) => self.deserialize_seq(visitor),
            Kind::Map(_) => self.deserialize_map(visitor),
        }
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        match &self.0.kind {
            Kind::Text(text) => self.placed(visitor.visit_str(text)),
            _ => self.refuse(&"text in quotes"),
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        self.deserialize_str(visitor)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        match self.0.text().to_lowercase().as_str() {
            "true" | "yes" | "y" | "on" => visitor.visit_bool(true),
            "false" | "no" | "n" | "off" => visitor.visit_bool(false),
            _ => self.refuse(&visitor),
        }
    }

    numbers!(visit_i64: deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64);
    numbers!(visit_u64: deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64);
    numbers!(visit_f64: deserialize_f32 deserialize_f64);

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        match self.0.kind {
            Kind::Blank => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        let items: &[Node] = match &self.0.kind {
            Kind::List(items) => items,
            Kind::Blank => &[],
            _ => return self.refuse(&visitor),
        };
        self.placed(SeqDeserializer::new(items.iter().map(Reader)).deserialize_any(visitor))
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        if !matches!(self.0.kind, Kind::Map(_) | Kind::Blank) {
            return self.refuse(&visitor);
        }
        let entries = self.0.merged_entries().into_iter().map(|(key, value)| (Reader(key), Reader(value)));
        self.placed(MapDeserializer::new(entries).deserialize_any(visitor))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _name: &'static str,
        _fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Mismatch> {
        self.deserialize_map(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Mismatch> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Mismatch> {
        match &self.0.kind {
            Kind::Text(text) => self.placed(visitor.visit_enum(text.as_ref().into_deserializer())),
            _ => self.refuse(&format!("one of {}", variants.join(", ")).as_str()),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_unit()
    }

    serde_core::forward_to_deserialize_any!(char bytes byte_buf unit unit_struct tuple tuple_struct identifier);
}

impl IntoDeserializer<'_, Mismatch> for Reader<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
