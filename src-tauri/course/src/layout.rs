//! What `arcwright.toml` says of a course's structure. It overrules the names. Paths are from the root.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use serde::Deserialize;

use crate::{Course, ModuleNumber, names};

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Layout {
    /// If there are any, they replace the arcs that the names would give. The file has them at its top level.
    #[serde(skip)]
    pub arcs: Vec<ListedArc>,
    /// Notebooks that are lessons, whatever their names say.
    pub lessons: Vec<PathBuf>,
    /// Notebooks, and folders of them.
    pub leave_out: Vec<PathBuf>,
    /// Each companion, with the lesson that it belongs to.
    pub companions: BTreeMap<PathBuf, PathBuf>,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ListedArc {
    pub number: u32,
    pub title: Option<String>,
    /// Main notebooks, in order.
    pub modules: Vec<PathBuf>,
}

/// What the author says that a notebook is.
#[derive(Clone, Debug, PartialEq)]
pub enum Choice {
    Lesson,
    CompanionOf(PathBuf),
    LeftOut,
}

impl Layout {
    pub fn listed(&self) -> impl Iterator<Item = &PathBuf> {
        self.arcs.iter().flat_map(|arc| &arc.modules)
    }

    /// The notebooks that are lessons whatever their names say.
    pub(crate) fn chosen(&self) -> FxHashSet<PathBuf> {
        self.listed().chain(&self.lessons).cloned().collect()
    }

    /// Every notebook and folder that it places.
    pub fn named(&self) -> impl Iterator<Item = &PathBuf> {
        self.listed().chain(&self.lessons).chain(&self.leave_out).chain(self.companions.keys())
    }

    /// A notebook that is given a place, and is left out too.
    pub fn contradiction(&self) -> Option<&PathBuf> {
        let mut placed = self.listed().chain(&self.lessons).chain(self.companions.keys());
        placed.find(|notebook| self.leave_out.contains(notebook))
    }

    fn paths_mut(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        let listed = self.arcs.iter_mut().flat_map(|arc| &mut arc.modules);
        listed.chain(&mut self.lessons).chain(&mut self.leave_out).chain(self.companions.values_mut())
    }

    /// Gives every path its new form.
    pub fn rename(&mut self, new_path: impl Fn(&Path) -> PathBuf) {
        for path in self.paths_mut() {
            *path = new_path(path);
        }
        let companions = std::mem::take(&mut self.companions);
        self.companions = companions.into_iter().map(|(companion, lesson)| (new_path(&companion), lesson)).collect();
    }

    /// Lists the modules in the order that `course` has them in.
    pub fn list(&mut self, course: &Course) {
        let mut arcs = Vec::new();
        for (nth, arc) in course.arcs.iter().enumerate() {
            let title = match self.arcs.get(nth) {
                Some(listed) => listed.title.clone(),
                None => Some(arc.title.clone()).filter(|title| !title.is_empty()),
            };
            let modules = arc.modules.iter().map(|module| course.relative(&module.main).into()).collect();
            arcs.push(ListedArc { number: arc.number_or_zero(), title, modules });
        }
        self.arcs = arcs;
    }

    /// Records a choice in place of any earlier one. `comes_before` is the natural order of paths.
    pub fn choose(&mut self, notebook: &Path, choice: Choice, comes_before: impl Fn(&Path, &Path) -> bool) {
        let was_listed = self.listed().any(|listed| listed == notebook);
        self.lessons.retain(|lesson| lesson != notebook);
        self.leave_out.retain(|left| left != notebook);
        self.companions.remove(notebook);
        if choice != Choice::Lesson {
            for arc in &mut self.arcs {
                arc.modules.retain(|module| module != notebook);
            }
        }
        match choice {
            Choice::Lesson => {
                if self.arcs.is_empty() || names::is_in_kept_back_path(notebook) {
                    self.lessons.push(notebook.into());
                }
                if !self.arcs.is_empty() && !was_listed {
                    self.add_to_list(notebook, comes_before);
                }
            }
            Choice::LeftOut => self.leave_out.push(notebook.into()),
            Choice::CompanionOf(lesson) => {
                // A companion has none of its own, so they move with it.
                for owner in self.companions.values_mut().filter(|owner| *owner == notebook) {
                    owner.clone_from(&lesson);
                }
                self.companions.insert(notebook.into(), lesson);
            }
        }
    }

    /// It goes in the arc that its path names, after the last module whose name comes before its own.
    fn add_to_list(&mut self, notebook: &Path, comes_before: impl Fn(&Path, &Path) -> bool) {
        let named_arc = notebook.iter().find_map(|part| {
            let part = part.to_string_lossy();
            names::arc(&part).map(|(number, _)| number).or_else(|| ModuleNumber::of(&part)?.arc)
        });
        let has_earlier = |arc: &ListedArc| arc.modules.iter().any(|module| comes_before(module, notebook));
        let index = match named_arc {
            Some(number) => self.arcs.iter().position(|arc| arc.number == number).unwrap_or_else(|| {
                let at = self.arcs.iter().take_while(|arc| arc.number < number).count();
                self.arcs.insert(at, ListedArc { number, title: None, modules: Vec::new() });
                at
            }),
            None => self.arcs.iter().rposition(has_earlier).unwrap_or(0),
        };
        let modules = &mut self.arcs[index].modules;
        let at = modules.iter().rposition(|module| comes_before(module, notebook)).map_or(0, |before| before + 1);
        modules.insert(at, notebook.into());
    }
}
