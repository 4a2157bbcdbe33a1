//! Putting modules into arcs, by the names of their folders and by their numbers.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::names::{self, last_part};
use crate::{CourseArc, Module, ModuleNumber};

/// A folder that is named `arc-N-…`.
pub(crate) struct ArcFolder {
    pub path: PathBuf,
    pub number: u32,
    pub title: String,
}

impl ArcFolder {
    fn at(folder: &Path) -> Option<Self> {
        let (number, title) = names::arc(&last_part(folder))?;
        Some(Self { path: folder.into(), number, title })
    }

    /// The nearest one around a notebook, no higher than `root`.
    pub fn within(root: &Path, notebook: &Path) -> Option<Self> {
        notebook.ancestors().skip(1).take_while(|folder| folder.starts_with(root)).find_map(Self::at)
    }

    /// The one that a folder is, or is plainly a part of. A course that is merely kept somewhere below one is not.
    ///
    /// `named_arc` is the arc that the numbers of the folder's lessons give.
    pub fn around(folder: &Path, named_arc: Option<u32>, top: &Path) -> Option<Self> {
        let mut named_arc = named_arc;
        let mut is_all_numbered = true;
        for outer in folder.ancestors().take_while(|outer| outer.starts_with(top)) {
            if let Some(arc) = Self::at(outer) {
                return (is_all_numbered || named_arc == Some(arc.number)).then_some(arc);
            }
            let number = ModuleNumber::of(&last_part(outer));
            is_all_numbered &= number.is_some();
            named_arc = named_arc.or(number.and_then(|number| number.arc));
        }
        None
    }
}

/// The `0` of the first `0.3` on the way from the root, or of a folder such as `module-0.3` that is the root itself.
pub(crate) fn numbered_arc(root: &Path, notebook: &Path) -> Option<u32> {
    let inside = notebook.strip_prefix(root).unwrap_or(notebook);
    let in_path = inside.iter().find_map(|part| ModuleNumber::of(&part.to_string_lossy())?.arc);
    in_path.or_else(|| ModuleNumber::of(&last_part(notebook.parent()?)).filter(|number| number.word.is_some())?.arc)
}

/// `arc_folder` finds the folder of a main notebook's arc.
pub(crate) fn by_names(
    root: &Path,
    modules: Vec<Module>,
    arc_folder: impl Fn(&Path) -> Option<ArcFolder>,
) -> Vec<CourseArc> {
    let mut arcs: BTreeMap<Option<u32>, CourseArc> = BTreeMap::new();
    for module in modules {
        let arc = match arc_folder(&module.main) {
            Some(ArcFolder { path, number, title }) => {
                CourseArc { number: Some(number), title, folder: path, has_own_folder: true, modules: Vec::new() }
            }
            None => CourseArc {
                number: numbered_arc(root, &module.main),
                title: String::new(),
                folder: root.into(),
                has_own_folder: false,
                modules: Vec::new(),
            },
        };
        arcs.entry(arc.number).or_insert(arc).modules.push(module);
    }
    // What names no arc counts as arc 0, and so joins it if there is one.
    if arcs.contains_key(&Some(0))
        && let Some(unnamed) = arcs.remove(&None)
        && let Some(first) = arcs.get_mut(&Some(0))
    {
        first.modules.splice(..0, unnamed.modules);
    }
    arcs.into_values().collect()
}
