//! Reading the YAML and JSON that authors write.

use std::collections::BTreeMap;

use arcwright_lesson::yaml_fault;
use serde::de::{DeserializeOwned, IgnoredAny, Visitor};
use serde::{Deserialize, Deserializer};

/// A list, a list under `key`, or one item.
pub(crate) fn read_list<T: DeserializeOwned>(text: &str, key: &str) -> Result<Vec<T>, String> {
    #[derive(Deserialize)]
    struct Keyed<T> {
        #[serde(alias = "scaffolds", alias = "misconceptions")]
        items: Vec<T>,
    }
    let read = match serde_saphyr::from_str::<BTreeMap<String, IgnoredAny>>(text) {
        Ok(keys) if keys.contains_key(key) => serde_saphyr::from_str::<Keyed<T>>(text).map(|keyed| keyed.items),
        Ok(keys) if keys.is_empty() => Ok(Vec::new()),
        Ok(_) => serde_saphyr::from_str(text).map(|only| vec![only]),
        Err(error) if yaml_fault::describe(&error).ends_with("the limit") => Err(error),
        Err(_)
            if text
                .lines()
                .map(str::trim)
                .find(|it| !it.is_empty() && !it.starts_with('#') && *it != "---")
                .is_some_and(|it| !it.starts_with(['-', '['])) =>
        {
            serde_saphyr::from_str::<Keyed<T>>(text).map(|keyed| keyed.items)
        }
        Err(_) => serde_saphyr::from_str(text),
    };
    read.map_err(|error| {
        yaml_fault::describe(&error)
            .replace(
                "cannot deserialize null into string; use Option<String>",
                "this value is blank; fill it in or delete it",
            )
            .replace("expected a string", "expected text in quotes")
            .replace("internally tagged enum Spec", "a scaffold, with its `pass`")
    })
}

/// A key that is left blank says nothing.
pub(crate) fn text_or_nothing<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    Option::deserialize(deserializer).map(Option::unwrap_or_default)
}

/// For Python code or output, where `0` is as natural to write as `"0"`.
pub(crate) fn text_or_number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    struct Text;
    impl Visitor<'_> for Text {
        type Value = String;

        fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
            formatter.write_str("text in quotes")
        }

        fn visit_str<E>(self, text: &str) -> Result<String, E> {
            Ok(text.into())
        }

        fn visit_i64<E>(self, number: i64) -> Result<String, E> {
            Ok(number.to_string())
        }

        fn visit_u64<E>(self, number: u64) -> Result<String, E> {
            Ok(number.to_string())
        }

        fn visit_f64<E>(self, number: f64) -> Result<String, E> {
            Ok(format!("{number:?}"))
        }
    }
    deserializer.deserialize_any(Text)
}
