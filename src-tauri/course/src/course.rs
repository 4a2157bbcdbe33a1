//! A course as it was read.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::{Reason, SetAside, names, shared_code};

#[derive(Clone, Debug, Default)]
pub struct Course {
    pub root: PathBuf,
    pub arcs: Vec<CourseArc>,
    pub set_aside: Vec<SetAside>,
    /// The notebooks that are named as answers or drafts, which students do not get.
    pub kept_back: BTreeSet<PathBuf>,
    /// Modules whose names say "solutions", and which students get all the same.
    pub named_like_answers: BTreeSet<PathBuf>,
    /// What `arcwright.toml` has a choice for, and is not there. A slip in `leave-out` would else go unseen.
    pub unknown_paths: Vec<PathBuf>,
    /// The root has an `arcwright.toml`.
    pub is_configured: bool,
    /// That file lists the modules.
    pub is_listed: bool,
    /// That file overrules the names, by a list or by a choice.
    pub is_overruled: bool,
}

#[derive(Clone, Debug)]
pub struct CourseArc {
    /// `None` where no name gives one.
    pub number: Option<u32>,
    pub title: String,
    /// Where its toolkit is kept.
    pub folder: PathBuf,
    /// That folder is named `arc-N`.
    pub has_own_folder: bool,
    pub modules: Vec<Module>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Module {
    pub main: PathBuf,
    /// Its exercise, solution and bonus notebooks, which feed no artifact.
    pub companions: Vec<PathBuf>,
}

/// Where a notebook is in its course.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    /// An index.
    pub arc: usize,
    /// The index of its module in that arc.
    pub in_arc: usize,
    /// The index of its module in the whole course.
    pub in_course: usize,
    pub is_main: bool,
}

impl Module {
    pub fn alone(main: PathBuf) -> Self {
        Self { main, companions: Vec::new() }
    }

    /// Its main notebook, then its companions.
    pub fn notebooks(&self) -> impl Iterator<Item = &PathBuf> {
        std::iter::once(&self.main).chain(&self.companions)
    }

    pub fn holds(&self, notebook: &Path) -> bool {
        self.notebooks().any(|own| own == notebook)
    }
}

impl CourseArc {
    /// What names no arc counts as arc 0.
    pub fn number_or_zero(&self) -> u32 {
        self.number.unwrap_or(0)
    }

    pub fn toolkit_file_name(&self) -> String {
        format!("{}.py", shared_code::toolkit_module(self.number_or_zero()))
    }

    pub fn toolkit_path(&self) -> PathBuf {
        self.folder.join(self.toolkit_file_name())
    }
}

impl Course {
    pub fn modules(&self) -> impl Iterator<Item = &Module> {
        self.arcs.iter().flat_map(|arc| &arc.modules)
    }

    /// Each module's main notebook, then its companions.
    pub fn notebooks(&self) -> impl Iterator<Item = &PathBuf> {
        self.modules().flat_map(Module::notebooks)
    }

    /// Its notebooks, and then those that only a guess has set aside.
    pub fn notebooks_to_run(&self) -> impl Iterator<Item = &PathBuf> {
        let guessed = self.set_aside.iter().filter(|aside| aside.reason.is_guess());
        self.notebooks().chain(guessed.map(|aside| &aside.path))
    }

    /// The notebooks whose links and mentions follow when a module moves: its own, and those that may yet join it.
    pub fn notebooks_to_follow(&self) -> impl Iterator<Item = &PathBuf> {
        let is_own = |aside: &&SetAside| matches!(aside.reason, Reason::Answers | Reason::Draft | Reason::Unlisted);
        self.notebooks().chain(self.set_aside.iter().filter(is_own).map(|aside| &aside.path))
    }

    /// Each notebook with its position, in reading order.
    pub fn positions(&self) -> Vec<(&Path, Position)> {
        let mut positions = Vec::new();
        let mut in_course = 0;
        for (arc, own) in self.arcs.iter().enumerate() {
            for (in_arc, module) in own.modules.iter().enumerate() {
                for (nth, notebook) in module.notebooks().enumerate() {
                    positions.push((notebook.as_path(), Position { arc, in_arc, in_course, is_main: nth == 0 }));
                }
                in_course += 1;
            }
        }
        positions
    }

    pub fn position_of(&self, notebook: &Path) -> Option<Position> {
        let found = self
            .positions()
            .into_iter()
            .find(|(path, _)| path.file_name() == notebook.file_name() && *path == notebook);
        found.map(|(_, position)| position)
    }

    pub fn has_notebooks_in(&self, folder: &Path) -> bool {
        self.notebooks().any(|notebook| notebook.starts_with(folder))
    }

    /// A path from the root, with slashes.
    pub fn relative(&self, path: &Path) -> String {
        names::with_slashes(path.strip_prefix(&self.root).unwrap_or(path))
    }

    /// A lesson's file name, or its path from the root if another has that name too.
    pub fn name_of(&self, lesson: &Path) -> String {
        let name = lesson.file_name();
        match self.modules().filter(|module| module.main.file_name() == name).count() {
            ..=1 => names::last_part(lesson),
            _ => self.relative(lesson),
        }
    }

    /// Keeps only these notebooks. A module that loses its main notebook is led by its first companion.
    pub fn retain(&mut self, is_kept: impl Fn(&Path) -> bool) {
        for arc in &mut self.arcs {
            let mut modules = Vec::new();
            for module in &arc.modules {
                let mut kept = module.notebooks().filter(|notebook| is_kept(notebook)).cloned();
                if let Some(main) = kept.next() {
                    modules.push(Module { main, companions: kept.collect() });
                }
            }
            arc.modules = modules;
        }
        self.arcs.retain(|arc| !arc.modules.is_empty());
        self.set_aside.retain(|aside| is_kept(&aside.path));
        self.kept_back.retain(|notebook| is_kept(notebook));
        self.named_like_answers.retain(|notebook| is_kept(notebook));
    }

    /// The part of the course that is in `folder`, as a course of its own whose root is written as `shown`.
    pub fn part_in(&self, folder: &Path, shown: &Path) -> Self {
        let mut part = self.clone();
        part.retain(|notebook| notebook.starts_with(folder));
        let show = |path: &PathBuf| match path.strip_prefix(folder) {
            Ok(inside) if !inside.as_os_str().is_empty() => shown.join(inside),
            _ => shown.to_owned(),
        };
        part.root = shown.into();
        for arc in &mut part.arcs {
            arc.folder = show(&arc.folder);
            for module in &mut arc.modules {
                module.main = show(&module.main);
                module.companions = module.companions.iter().map(show).collect();
            }
        }
        for aside in &mut part.set_aside {
            aside.path = show(&aside.path);
            aside.folder = aside.folder.as_ref().map(show);
        }
        part.kept_back = part.kept_back.iter().map(show).collect();
        part.named_like_answers = part.named_like_answers.iter().map(show).collect();
        part
    }
}
