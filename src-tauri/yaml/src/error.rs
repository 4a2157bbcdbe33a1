use std::fmt::Display;

use crate::Position;

/// Why a text cannot be read, in the author's words.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("line {} column {}: {message}", position.line, position.column)]
pub struct Error {
    pub position: Position,
    pub message: String,
}

impl Error {
    pub fn new(position: Position, message: impl Into<String>) -> Self {
        Self { position, message: message.into() }
    }
}

/// Serde makes its errors without a position. The innermost node that one passes through gives it its own.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub(crate) struct Mismatch {
    pub position: Option<Position>,
    pub message: String,
}

impl Mismatch {
    pub fn or_at(mut self, position: Position) -> Self {
        self.position.get_or_insert(position);
        self
    }
}

impl serde_core::de::Error for Mismatch {
    fn custom<T: Display>(message: T) -> Self {
        Self { position: None, message: message.to_string() }
    }

    fn unknown_variant(variant: &str, expected: &'static [&'static str]) -> Self {
        Self::custom(format!("unknown variant `{variant}`, expected one of {}", expected.join(", ")))
    }

    fn unknown_field(field: &str, expected: &'static [&'static str]) -> Self {
        Self::custom(format!("unknown field `{field}`, expected one of {}", expected.join(", ")))
    }
}
