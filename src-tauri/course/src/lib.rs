//! What a folder of notebooks means: its root, its arcs and modules, their companions, and what is no part of it.
//!
//! Paths and texts come in, and no file is touched. [`find_root`] says where a course starts, and [`read`] makes a
//! [`Course`] of what is there.

mod arcs;
mod course;
mod layout;
mod modules;
pub mod names;
mod number;
mod plan;
mod read;
mod root;
mod set_aside;
pub mod shared_code;

pub use course::{Course, CourseArc, Module, Position};
pub use layout::{Choice, Layout, ListedArc};
pub use number::ModuleNumber;
pub use plan::{Chapter, Plan, Term};
pub use read::{EXPORT_RECORD, Listing, generated, of_lessons, read};
pub use root::{CONFIG_FILE, Folders, Root, export_home, find_root, repository_of};
pub use set_aside::{Reason, SetAside};
