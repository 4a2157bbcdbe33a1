//! A course is a folder. Its arcs and the order of its modules come from the names, unless `arcwright.toml` lists them.

pub mod findings;
pub(crate) mod names;
pub mod reorder;
pub mod symbols;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use self::names::ModuleNumber;
use crate::config::{self, Config};
use crate::{Error, Result, files};

#[derive(Clone, Debug)]
pub struct Course {
    pub root: PathBuf,
    pub arcs: Vec<CourseArc>,
}

#[derive(Clone, Debug)]
pub struct CourseArc {
    /// `None` where no name gives one.
    pub number: Option<u32>,
    pub title: String,
    /// Where its toolkit goes.
    pub folder: PathBuf,
    pub modules: Vec<Module>,
}

#[derive(Clone, Debug)]
pub struct Module {
    pub main: PathBuf,
    /// Its exercise, solution and bonus notebooks, which feed no artifact.
    pub companions: Vec<PathBuf>,
}

/// Folders that hold what was made from lessons.
const GENERATED: [&str; 3] = ["dist", "_build", "_proc"];

impl CourseArc {
    pub fn toolkit_path(&self) -> PathBuf {
        self.folder.join(format!("arc_{}_toolkit.py", self.number.unwrap_or(0)))
    }
}

impl Course {
    pub fn scan(root: &Path) -> Result<Self> {
        let is_generated = |path: &Path| {
            parts(path.strip_prefix(root).unwrap_or(path)).iter().any(|it| GENERATED.contains(&it.as_str()))
        };
        let mut notebooks = files::notebooks_in(root).into_iter().collect::<Result<Vec<_>>>()?;
        notebooks.retain(|path| !is_generated(path));
        if notebooks.is_empty() {
            return Err(Error::in_file(root, "there is no notebook in this folder"));
        }
        let by_name = modules(root, notebooks);
        let config = Config::read(root)?;
        if config.arcs.is_empty() {
            return Ok(Self::of_modules(root.into(), by_name));
        }
        let arcs = config.arcs.into_iter().map(|arc| {
            let listed = |path: &PathBuf| {
                let main = root.join(path);
                if !main.is_file() {
                    return Err(Error::in_file(
                        &root.join(config::FILE_NAME),
                        format!("there is no module {}", path.display()),
                    ));
                }
                let companions = by_name.iter().find(|module| module.main == main).map(|it| it.companions.clone());
                Ok(Module { main, companions: companions.unwrap_or_default() })
            };
            let modules: Vec<Module> = arc.modules.iter().map(listed).collect::<Result<_>>()?;
            let folder =
                modules.first().and_then(|first| arc_folder(&first.main)).map_or(root.into(), |(folder, ..)| folder);
            Ok(CourseArc { number: Some(arc.number), title: arc.title.unwrap_or_default(), folder, modules })
        });
        Ok(Self { root: root.into(), arcs: arcs.collect::<Result<_>>()? })
    }

    /// The course that these files and folders make up, in the order given. A file that is named is a main notebook.
    pub fn of_paths(paths: &[PathBuf]) -> Result<Self> {
        if let [folder] = paths
            && folder.is_dir()
        {
            return Self::scan(folder);
        }
        let mut modules: Vec<Module> = Vec::new();
        for path in paths {
            let found = match path.is_dir() {
                true => Self::scan(path)?.arcs.into_iter().flat_map(|arc| arc.modules).collect(),
                false => vec![Module { main: path.clone(), companions: Vec::new() }],
            };
            for module in found {
                modules.extend((!modules.iter().any(|other| other.main == module.main)).then_some(module));
            }
        }
        Ok(Self::of_modules(common_folder(paths), modules))
    }

    fn of_modules(root: PathBuf, modules: Vec<Module>) -> Self {
        let mut arcs: BTreeMap<Option<u32>, CourseArc> = BTreeMap::new();
        for module in modules {
            let by_number = || {
                let names = parts(module.main.strip_prefix(&root).unwrap_or(&module.main));
                let own_folder = files::name_of(files::folder_of(&files::absolute(&module.main)));
                let own_folder = Some(own_folder).filter(|name| name.starts_with(char::is_alphabetic));
                names.into_iter().chain(own_folder).find_map(|name| ModuleNumber::of(&name)?.arc)
            };
            let (folder, number, title) = match arc_folder(&module.main) {
                Some((folder, number, title)) => (folder, Some(number), title),
                None => (root.clone(), by_number(), String::new()),
            };
            arcs.entry(number).or_insert(CourseArc { number, title, folder, modules: Vec::new() }).modules.push(module);
        }
        // What names no arc counts as arc 0, and so joins it if there is one.
        if arcs.contains_key(&Some(0))
            && let (Some(unnamed), Some(first)) = (arcs.remove(&None), arcs.get_mut(&Some(0)))
        {
            first.modules.splice(..0, unnamed.modules);
        }
        Self { root, arcs: arcs.into_values().collect() }
    }

    /// The folder of the course that a lesson seems to be part of.
    pub fn root_around(lesson: &Path) -> PathBuf {
        let folder = files::folder_of(lesson);
        Config::root_above(folder).unwrap_or_else(|| {
            let is_in_course = |folder: &&Path| {
                let name = files::name_of(folder);
                names::arc(&name).is_some() || ModuleNumber::of(&name).is_some()
            };
            files::folder_of(folder.ancestors().take_while(is_in_course).last().unwrap_or(lesson)).into()
        })
    }

    /// The course that a lesson is part of. A notebook that nothing makes a module is a course by itself.
    pub fn of_lesson(path: &Path) -> Result<Self> {
        let (folder, root) = (files::folder_of(path), Self::root_around(path));
        let is_module =
            root != folder || Config::root_above(folder).is_some() || ModuleNumber::of(&files::name_of(path)).is_some();
        let is_there = files::is_notebook(path) && path.exists();
        let course = (is_module && is_there).then(|| Self::scan(&root)).transpose()?;
        course.filter(|it| it.notebooks().any(|it| it == path)).map_or_else(|| Self::of_paths(&[path.into()]), Ok)
    }

    /// The course without the notebooks in a folder that is exported to.
    pub(crate) fn without(&self, folder: &Path) -> Self {
        let folder = files::absolute(folder);
        let is_inside = |path: &Path| files::absolute(path).starts_with(&folder);
        let mut course = self.clone();
        for arc in course.arcs.iter_mut().filter(|_| !is_inside(&self.root)) {
            arc.modules.retain(|module| !is_inside(&module.main));
            arc.modules.iter_mut().for_each(|module| module.companions.retain(|it| !is_inside(it)));
            if is_inside(&arc.folder) {
                let own = arc.modules.first().and_then(|first| arc_folder(&first.main));
                arc.folder = own.map_or(self.root.clone(), |(folder, ..)| folder);
            }
        }
        course.arcs.retain(|arc| !arc.modules.is_empty());
        course
    }

    pub fn modules(&self) -> impl Iterator<Item = &Module> {
        self.arcs.iter().flat_map(|arc| &arc.modules)
    }

    /// Each module's main notebook, then its companions.
    pub fn notebooks(&self) -> impl Iterator<Item = &PathBuf> {
        self.modules().flat_map(|module| [&module.main].into_iter().chain(&module.companions))
    }

    /// A lesson's file name, or its path from the root if another has that name too.
    pub fn name_of(&self, lesson: &Path) -> String {
        match self.modules().filter(|module| module.main.file_name() == lesson.file_name()).count() {
            ..=1 => files::name_of(lesson),
            _ => parts(files::absolute(lesson).strip_prefix(files::absolute(&self.root)).unwrap_or(lesson)).join("/"),
        }
    }
}

fn parts(path: &Path) -> Vec<String> {
    path.iter().map(|part| part.to_string_lossy().into_owned()).collect()
}

/// The `arc-N-…` folder around a lesson, with its number and title.
fn arc_folder(lesson: &Path) -> Option<(PathBuf, u32, String)> {
    let absolute = files::absolute(lesson);
    let given = lesson.ancestors().skip(1).chain(absolute.ancestors().skip(1));
    given
        .into_iter()
        .find_map(|folder| names::arc(&files::name_of(folder)).map(|(number, title)| (folder.into(), number, title)))
}

fn common_folder(paths: &[PathBuf]) -> PathBuf {
    let folder = |path: &PathBuf| if path.is_dir() { path.clone() } else { files::folder_of(path).into() };
    let is_plain = |path: &PathBuf| path.is_relative() && !path.starts_with("..");
    let folders: Vec<PathBuf> = match paths.iter().all(is_plain) {
        true => paths.iter().map(folder).collect(),
        false => paths.iter().map(|path| folder(&files::absolute(path))).collect(),
    };
    let shared = folders
        .first()
        .and_then(|first| first.ancestors().find(|outer| folders.iter().all(|it| it.starts_with(outer))));
    shared.filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new(".")).into()
}

/// A notebook, with what its path says about it.
struct Entry {
    path: PathBuf,
    /// The path from the root, without the extension.
    parts: Vec<String>,
    /// The part of the path that carries the module's number, and that number.
    numbered: Option<(usize, ModuleNumber)>,
}

impl Entry {
    fn new(root: &Path, path: PathBuf) -> Self {
        let parts = parts(&path.strip_prefix(root).unwrap_or(&path).with_extension(""));
        let outermost = parts.iter().enumerate().find_map(|(depth, name)| Some((depth, ModuleNumber::of(name)?)));
        Self { path, parts, numbered: outermost }
    }

    fn own_number(&self) -> Option<ModuleNumber> {
        ModuleNumber::of(&self.parts[self.parts.len() - 1])
    }

    fn is_in_module_folder(&self) -> bool {
        self.numbered.as_ref().is_some_and(|(depth, _)| depth + 1 < self.parts.len())
    }

    /// Notebooks with the same key are one module.
    fn key(&self) -> (Vec<String>, Option<(Option<u32>, u32)>) {
        match &self.numbered {
            Some((depth, _)) if self.is_in_module_folder() => (self.parts[..=*depth].to_vec(), None),
            Some((depth, number)) => (self.parts[..*depth].to_vec(), Some((number.arc, number.position))),
            None => (self.parts.clone(), None),
        }
    }

    /// The name of a module's own folder does not make it a companion.
    fn is_companion(&self) -> bool {
        let inside = self.numbered.as_ref().filter(|_| self.is_in_module_folder()).map_or(0, |(depth, _)| depth + 1);
        self.parts[inside..].iter().any(|name| names::is_companion(name))
    }

    /// The lowest is the likeliest main notebook.
    fn rank(&self) -> (bool, bool, bool, usize) {
        let number = |number: &ModuleNumber| (number.arc, number.position);
        let repeats_the_number =
            self.own_number().as_ref().map(number) == self.numbered.as_ref().map(|(_, it)| number(it));
        (
            self.is_companion(),
            !repeats_the_number,
            !self.parts.iter().any(|name| names::says_main(name)),
            self.parts.len(),
        )
    }
}

/// `notebooks` are in natural order.
fn modules(root: &Path, notebooks: Vec<PathBuf>) -> Vec<Module> {
    let mut groups: Vec<Vec<Entry>> = Vec::new();
    for entry in notebooks.into_iter().map(|path| Entry::new(root, path)) {
        match groups.iter_mut().rev().find(|group| group[0].key() == entry.key()) {
            Some(group) => group.push(entry),
            None => groups.push(vec![entry]),
        }
    }
    groups.sort_by_key(|group| group[0].numbered.as_ref().is_some_and(|(_, number)| number.is_appendix()));

    let has_lessons = groups.iter().flatten().any(|entry| !entry.is_companion());
    let (mut modules, mut strays): (Vec<Module>, Vec<Entry>) = Default::default();
    for group in groups {
        let Some(best) = group.iter().min_by_key(|entry| entry.rank()) else { continue };
        if best.is_companion() && has_lessons {
            strays.extend(group);
            continue;
        }
        // Notebooks that rank alike and stand side by side are a run of lessons, as in `week1/01_a` and `week1/02_b`.
        let (rank, folder) = (best.rank(), best.path.parent().map(Path::to_owned));
        let counts_on =
            group.iter().any(|entry| entry.own_number().is_some() && entry.rank().1 && !entry.is_companion());
        let is_main = |entry: &Entry| {
            let is_beside = entry.path.parent() == folder.as_deref() && entry.is_companion() == rank.0;
            is_beside && (entry.rank() == rank || (counts_on && entry.own_number().is_some()))
        };
        let (mains, companions): (Vec<Entry>, Vec<Entry>) = group.into_iter().partition(is_main);
        let first = modules.len();
        modules.extend(mains.into_iter().map(|entry| Module { main: entry.path, companions: Vec::new() }));
        modules[first].companions = companions.into_iter().map(|entry| entry.path).collect();
    }
    // `solutions/03_loops.ipynb` belongs to module 3; any other stray, to the first.
    for stray in strays {
        let number = |path: &Path| ModuleNumber::of(&files::name_of(path)).map(|it| (it.arc, it.position));
        let owner = modules
            .iter()
            .position(|module| number(&module.main).is_some() && number(&module.main) == number(&stray.path));
        modules[owner.unwrap_or(0)].companions.push(stray.path);
    }
    modules
}
