//! What is made from lessons for others to use. Everything here returns text; the workspace writes it.

pub mod files_and_imports;
pub mod notebook;
pub mod stamp;
pub mod student;
pub mod toolkit;
