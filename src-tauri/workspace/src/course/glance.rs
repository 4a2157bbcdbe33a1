//! What a scan needs to know of a notebook, from a search of its bytes. It costs far less than reading it as a lesson.

use std::path::Path;
use std::sync::LazyLock;

use arcwright_course::shared_code;
use arcwright_export::stamp::{self, Provenance};
use arcwright_log::OrLog;
use memchr::memmem;

use crate::file_cache::FileCache;
use crate::files;

#[derive(Clone, Copy, Default)]
pub(crate) struct Glance {
    /// Arcwright exported it. One that the author has gone on to edit is the author's.
    pub is_export: bool,
    /// False if it surely imports no earlier code.
    pub may_share_code: bool,
}

/// The window scans a course at every check, and most of its files have not changed since the last.
static SEEN: LazyLock<FileCache<Glance>> = LazyLock::new(FileCache::default);

/// A file that cannot be read shows nothing. Whoever goes on to open it meets the error.
pub(crate) fn at(notebook: &Path) -> Glance {
    SEEN.get_or_read(notebook, || files::read(notebook).map(|bytes| of_bytes(notebook, &bytes)))
        .or_log_unless_missing("read a notebook of a course")
        .unwrap_or_default()
}

fn of_bytes(path: &Path, bytes: &[u8]) -> Glance {
    let has = |text: &str| memmem::find(bytes, text.as_bytes()).is_some();
    let provenance =
        if has("\"generated\"") && has("\"arcwright\"") { stamp::provenance(bytes) } else { Provenance::Foreign };
    // A distilled notebook has every answer, so running it does not make it a lesson.
    let is_distilled = files::name_of(path).ends_with("_distilled.ipynb");
    let is_utf_16 = bytes.iter().take(4).any(|byte| *byte == 0);
    // The arc's number tells `arc_2_toolkit` from `mpl_toolkits`.
    let names_a_toolkit =
        memmem::find_iter(bytes, "_toolkit").any(|at| bytes[..at].last().is_some_and(u8::is_ascii_digit));
    Glance {
        is_export: provenance == Provenance::Generated || (provenance == Provenance::Edited && is_distilled),
        may_share_code: is_utf_16 || names_a_toolkit || shared_code::PREVIOUS.iter().any(|module| has(module)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_library_with_toolkit_in_its_name_is_no_shared_code() {
        let may_share = |code: &str| of_bytes(Path::new("a.ipynb"), code.as_bytes()).may_share_code;
        assert!(may_share("from arc_12_toolkit import area"));
        assert!(!may_share("from mpl_toolkits import mplot3d"));
    }
}
