//! From an idea to a notebook. Everything here returns text or notebooks; the workspace writes them.

pub mod builder;
pub mod curriculum;
pub mod templates;
