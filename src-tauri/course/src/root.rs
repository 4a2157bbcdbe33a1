//! Where a course starts. The answer is the same from its folder, from a folder within it, and from one of its lessons.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::arcs::{self, ArcFolder};
use crate::names::{self, Name, last_part};
use crate::{Course, ModuleNumber, Plan, shared_code};

pub const CONFIG_FILE: &str = "arcwright.toml";
const TABLES_OF_CONTENTS: [&str; 3] = ["myst.yml", "_toc.yml", "_quarto.yml"];

/// What the search for a root needs to know of the disk. All paths are absolute.
pub trait Folders {
    /// The names of what is directly in a folder.
    fn entries(&self, folder: &Path) -> Arc<[String]>;
    fn text(&self, file: &Path) -> Option<Arc<str>>;
    /// The folder, read as if it were a root. `None` if that fails.
    fn course_at(&self, folder: &Path) -> Option<Arc<Course>>;
    fn plan_in(&self, folder: &Path) -> Option<Arc<Plan>>;
}

#[derive(Clone, Debug, PartialEq)]
pub struct Root {
    pub folder: PathBuf,
    /// A file or the names show that this is a course. Otherwise it is only a folder with notebooks in it.
    pub is_evident: bool,
}

/// The repository that a folder is in.
pub fn repository_of<'a>(folder: &'a Path, folders: &dyn Folders) -> Option<&'a Path> {
    folder.ancestors().find(|outer| has(folders, outer, ".git"))
}

fn has(folders: &dyn Folders, folder: &Path, name: &str) -> bool {
    folders.entries(folder).iter().any(|entry| entry == name)
}

/// The root for the lessons in `folder`, or for the one `lesson` in it. Of that lesson, only the number matters.
pub fn find_root(folder: &Path, lesson: Option<&Path>, folders: &dyn Folders) -> Root {
    let top = repository_of(folder, folders).unwrap_or(Path::new(""));
    let search = Search { folder, lesson, top, folders };
    let suggested = search.suggested();
    if let Some(marked) = search.marked(suggested) {
        return Root { folder: marked.into(), is_evident: true };
    }
    let is_numbered = |path: &Path| ModuleNumber::of(&last_part(path)).is_some();
    let has_previous = shared_code::PREVIOUS.iter().any(|module| has(folders, folder, &format!("{module}.py")));
    let is_evident = suggested != folder || lesson.is_some_and(is_numbered) || has_previous;
    Root { folder: suggested.into(), is_evident }
}

/// The folder whose `dist` gets the exports of a lesson that is named by itself.
///
/// It goes by `arcwright.toml` and the names alone, so that a first toolkit or plan does not move them.
pub fn export_home(lesson: &Path, folders: &dyn Folders) -> PathBuf {
    let folder = lesson.parent().unwrap_or(lesson);
    let top = repository_of(folder, folders).unwrap_or(Path::new(""));
    let mut upwards = folder.ancestors().take_while(|outer| outer.starts_with(top));
    if let Some(configured) = upwards.find(|outer| has(folders, outer, CONFIG_FILE)) {
        return configured.into();
    }
    let mut home = folder;
    while let Some(parent) = home.parent().filter(|parent| parent.starts_with(top) && is_arc_or_module(home)) {
        home = parent;
    }
    home.into()
}

fn is_arc_or_module(folder: &Path) -> bool {
    let name = last_part(folder);
    names::arc(&name).is_some() || ModuleNumber::of(&name).is_some()
}

struct Search<'a> {
    folder: &'a Path,
    lesson: Option<&'a Path>,
    /// No root is above this.
    top: &'a Path,
    folders: &'a dyn Folders,
}

impl<'a> Search<'a> {
    fn upwards(&self) -> impl Iterator<Item = &'a Path> {
        self.folder.ancestors().take_while(|outer| outer.starts_with(self.top))
    }

    fn parent(&self, folder: &'a Path) -> Option<&'a Path> {
        folder.parent().filter(|parent| parent.starts_with(self.top))
    }

    /// The nearest folder whose files or layout cover the lessons in `near`.
    fn marked(&self, near: &'a Path) -> Option<&'a Path> {
        let configured = self.upwards().find(|outer| has(self.folders, outer, CONFIG_FILE));
        let mut covers = false;
        if let Some(configured) = configured {
            // A faulty file is reported when the root is read.
            let Some(course) = self.folders.course_at(configured) else { return Some(configured) };
            let is_here = configured == self.folder || configured == near;
            covers = is_here || course.has_notebooks_in(self.folder);
            // What the author has written down outranks whatever lies nearer.
            if covers && course.is_overruled {
                return Some(configured);
            }
        }

        let arc_root = self.arc_folder().map(|arc| self.parent(arc).unwrap_or(arc));
        let mut nearest = None;
        for outer in self.upwards() {
            if Some(outer) == configured && covers {
                return nearest.or(configured);
            }
            // An arc's folder and a module's hold toolkits too, and are parts of a course all the same.
            let is_within_arc = arc_root.is_some_and(|root| outer != root && outer.starts_with(root));
            if is_within_arc || (outer != near && self.is_one_module(outer)) {
                continue;
            }
            // The lessons' code is in this toolkit, so it is theirs even if a plan or contents lie nearer.
            if self.has_their_toolkit(outer, near) {
                let is_arc = names::arc(&last_part(outer)).is_some();
                return if is_arc { self.parent(outer).or(Some(outer)) } else { Some(outer) };
            }
            if nearest.is_none()
                && (Some(outer) == arc_root || self.has_their_plan(outer, near) || self.has_their_contents(outer, near))
            {
                nearest = Some(outer);
            }
        }
        nearest
    }

    fn arc_folder(&self) -> Option<&'a Path> {
        let is_below_arc = self.upwards().any(|outer| names::arc(&last_part(outer)).is_some());
        if !is_below_arc {
            return None;
        }
        let named_arc = match self.lesson {
            Some(lesson) => arcs::numbered_arc(self.folder, lesson),
            None => self.folders.course_at(self.folder).and_then(|course| course.arcs.first()?.number),
        };
        let arc = ArcFolder::around(self.folder, named_arc, self.top)?;
        self.upwards().find(|outer| *outer == arc.path)
    }

    /// What the names alone suggest: the folder above those of the modules.
    fn suggested(&self) -> &'a Path {
        if self.lesson.is_none() && !self.is_one_module(self.folder) {
            return self.folder;
        }
        let mut root = self.folder;
        if let Some(parent) = self.parent(root).filter(|parent| self.serves(parent)) {
            root = parent;
        }
        while let Some(parent) = self.parent(root).filter(|parent| self.is_module_of(root, parent)) {
            root = parent;
        }
        root
    }

    fn is_module_of(&self, folder: &Path, parent: &Path) -> bool {
        let own = last_part(folder);
        if ModuleNumber::of(&own).is_none() {
            return false;
        }
        // One numbered folder among unrelated ones makes no course of them.
        let is_fellow = |entry: &String| *entry != own && ModuleNumber::of(entry).is_some();
        is_arc_or_module(parent) || self.folders.entries(parent).iter().any(is_fellow)
    }

    /// Whether the lesson's folder, which has no number, is a drawer of `parent`: `ch02/code`, or `solutions`.
    fn serves(&self, parent: &Path) -> bool {
        let folder = Name::new(&last_part(self.folder));
        if self.lesson.is_none() || folder.number.is_some() {
            return false;
        }
        let module = ModuleNumber::of(&last_part(parent));
        if module.is_some_and(|number| number.word.is_some() || folder.hint.is_some()) {
            return self.parent(parent).is_some_and(|outer| self.is_module_of(parent, outer));
        }
        if folder.hint.is_none() {
            return false;
        }
        let others = self.names_in(parent);
        self.names_in(self.folder).iter().any(|own| {
            let number = own.number.as_ref().or(own.number_after_hint.as_ref()).map(ModuleNumber::value);
            let has_its_subject = |other: &Name| !own.subject.is_empty() && other.subject == own.subject;
            let has_its_number =
                |other: &Name| number.is_some() && other.number.as_ref().map(ModuleNumber::value) == number;
            others.iter().any(|other| has_its_subject(other) || has_its_number(other))
        })
    }

    /// Those of its notebooks, and of its numbered entries.
    fn names_in(&self, folder: &Path) -> Vec<Name> {
        let mut names = Vec::new();
        for entry in self.folders.entries(folder).iter() {
            match entry.strip_suffix(".ipynb") {
                Some(stem) => names.push(Name::new(stem)),
                None if ModuleNumber::of(entry).is_some() => names.push(Name::new(entry)),
                None => {}
            }
        }
        names
    }

    /// A numbered folder that the course around it reads as a single module.
    fn is_one_module(&self, folder: &Path) -> bool {
        if ModuleNumber::of(&last_part(folder)).is_none() {
            return false;
        }
        self.folders.course_at(folder).is_some_and(|course| {
            let notebooks = course.notebooks().cloned().collect();
            let parent = folder.parent().unwrap_or(folder);
            crate::modules::sort(parent, notebooks, &Default::default()).modules.len() == 1
        })
    }

    /// Whether `is_named` holds for a main notebook that a file in `outer` would have to name, to be theirs.
    fn any_lesson(&self, outer: &Path, near: &Path, is_named: impl Fn(&Path) -> bool) -> bool {
        let inner = if near.starts_with(outer) { near } else { outer };
        self.folders.course_at(inner).is_some_and(|course| course.modules().any(|module| is_named(&module.main)))
    }

    fn has_their_toolkit(&self, outer: &Path, near: &Path) -> bool {
        for name in self.folders.entries(outer).iter() {
            if name.strip_suffix(".py").and_then(shared_code::arc_of_toolkit).is_none() {
                continue;
            }
            let Some(text) = self.folders.text(&outer.join(name)) else { continue };
            // One that was only written here, with `-o`, names its lessons as another folder knows them.
            let is_named_from_here = |lesson: &Path| {
                self.folders
                    .course_at(outer)
                    .is_some_and(|course| text.contains(&format!(" {}", course.name_of(lesson))))
            };
            if self.any_lesson(outer, near, |lesson| text.contains(&last_part(lesson)) && is_named_from_here(lesson)) {
                return true;
            }
        }
        false
    }

    fn has_their_plan(&self, outer: &Path, near: &Path) -> bool {
        let distance = self.folder.iter().count() - outer.iter().count();
        if distance >= Plan::REACH {
            return false;
        }
        let Some(plan) = self.folders.plan_in(outer) else { return false };
        outer == self.folder || self.any_lesson(outer, near, |lesson| plan.chapter_of(lesson, None).is_some())
    }

    fn has_their_contents(&self, outer: &Path, near: &Path) -> bool {
        for name in TABLES_OF_CONTENTS.iter().filter(|name| has(self.folders, outer, name)) {
            let Some(text) = self.folders.text(&outer.join(name)) else { continue };
            let is_listed = |lesson: &Path| {
                let inside = lesson.strip_prefix(outer).unwrap_or(lesson).with_extension("");
                text.contains(&names::with_slashes(&inside))
            };
            if self.any_lesson(outer, near, is_listed) {
                return true;
            }
        }
        false
    }
}
