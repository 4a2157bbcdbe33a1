//! Forwards to [`crate::needs`], for callers that do not ask there yet.

use crate::Lesson;
use crate::needs::Timeline;
pub use crate::needs::Use;

pub fn walk<'a>(lesson: &'a Lesson, order: impl Iterator<Item = usize>, visit: impl FnMut(Use<'a>)) {
    Timeline::of_cells(lesson, order).visit_uses(visit);
}
