//! What a name needs, and what changes it. Every feature that follows names through a lesson's code asks here.
//!
//! There are two layers, because the second has to parse the code again:
//!
//! - A [`Timeline`] lists the top-level statements as [`Step`]s, in the order in which they run. It knows what each
//!   binds and uses, and which binding a [`Use`] sees.
//! - [`Values`] adds what each step changes in place, and its [`Effect`] on the world. So it knows all the steps that
//!   make up a value, and all that a step needs in order to run.
//!
//! `behaviour` notes what a statement calls and assigns to. Only `judge` decides what that amounts to, by the lists in
//! `known`.

mod behaviour;
mod behaviour_reader;
mod effect;
mod judge;
mod known;
mod need;
mod step;
mod timeline;
mod uses;
mod values;

use std::collections::BTreeSet;

pub use behaviour::Behaviour;
pub use effect::Effect;
pub use judge::{Change, Evidence, Verdict};
pub use need::{Need, Urgency};
pub use step::{Origin, Step};
pub use timeline::{Point, Timeline};
pub use uses::{Binding, Use};
pub use values::{Event, EventKind, Values};

/// The roots, what they need, what that needs, and so on.
pub fn closure<T: Copy + Ord>(
    roots: impl IntoIterator<Item = T>,
    mut needed_by: impl FnMut(T) -> Vec<T>,
) -> BTreeSet<T> {
    let mut found = BTreeSet::new();
    let mut waiting: Vec<T> = roots.into_iter().collect();
    while let Some(item) = waiting.pop() {
        if found.insert(item) {
            waiting.extend(needed_by(item));
        }
    }
    found
}
