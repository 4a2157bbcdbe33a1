//! Something that the author should know of a job that was done all the same.

mod code;

use std::fmt;

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

pub use code::WarningCode;

/// It is shown as `a.ipynb: cell 3, line 2: message`. Decide by its code and its place, and never by those words.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Warning {
    pub place: WarningPlace,
    pub message: String,
    pub code: WarningCode,
    /// What the message says of the place is not put in front of it again.
    message_names_file: bool,
    message_names_cell: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WarningPlace {
    /// A name or a path, as the author is told it.
    pub file: Option<String>,
    /// An index.
    pub cell: Option<usize>,
    /// It counts from 1, in the cell if there is one, and else in the file.
    pub line: Option<usize>,
}

impl Warning {
    pub fn new(code: WarningCode, message: impl Into<String>) -> Self {
        Self {
            code,
            place: WarningPlace::default(),
            message: message.into(),
            message_names_file: false,
            message_names_cell: false,
        }
    }

    /// A warning that has a file keeps it, so that a job can name its lesson in all that came of it.
    pub fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.place.file.get_or_insert_with(|| file.to_string());
        self
    }

    pub fn in_cell(mut self, index: usize) -> Self {
        self.place.cell = Some(index);
        self
    }

    pub fn at_line(mut self, line: usize) -> Self {
        self.place.line = Some(line);
        self
    }

    /// For a message that names this file in its own sentence.
    pub fn about_file(mut self, file: impl fmt::Display) -> Self {
        self.place.file = Some(file.to_string());
        self.message_names_file = true;
        self
    }

    /// For a message that names this cell in its own sentence.
    pub fn about_cell(mut self, index: usize) -> Self {
        self.place.cell = Some(index);
        self.message_names_cell = true;
        self
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if let Some(file) = &self.place.file
            && !self.message_names_file
        {
            write!(formatter, "{file}: ")?;
        }
        let cell = if self.message_names_cell { None } else { self.place.cell };
        match (cell, self.place.line) {
            (Some(cell), Some(line)) => write!(formatter, "cell {}, line {line}: ", cell + 1)?,
            (Some(cell), None) => write!(formatter, "cell {}: ", cell + 1)?,
            (None, Some(line)) => write!(formatter, "line {line}: ")?,
            (None, None) => {}
        }
        formatter.write_str(&self.message)
    }
}

/// An item of `warning_details`. Cells count from 1 there.
impl Serialize for Warning {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("code", &self.code)?;
        map.serialize_entry("file", &self.place.file)?;
        map.serialize_entry("cell", &self.place.cell.map(|index| index + 1))?;
        map.serialize_entry("line", &self.place.line)?;
        map.serialize_entry("message", &self.message)?;
        map.end()
    }
}

/// As the author reads them.
pub fn texts(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(Warning::to_string).collect()
}

/// For `#[serde(serialize_with)]`, since `warnings` in JSON is a list of strings.
pub fn as_texts<S: Serializer>(warnings: &[Warning], serializer: S) -> Result<S::Ok, S::Error> {
    texts(warnings).serialize(serializer)
}
