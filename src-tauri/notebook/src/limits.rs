//! How much a notebook may hold. `docs/limits.md` states these.

pub(crate) const MOST_CELLS: usize = 50_000;
/// Colab pastes an image into a cell's text, so megabytes are ordinary.
pub(crate) const LONGEST_SOURCE: usize = 32 << 20;
/// Python's own JSON reader gives up at about this depth.
pub(crate) const DEEPEST: usize = 1000;
/// What is deeper is saved, but not read: `serde_json` decodes no more than 127 levels.
pub(crate) const DEEPEST_READ: usize = 120;
