//! The one scan of a folder. A reader remembers what it has seen, so it lives no longer than one job.

use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use arcwright_course::{CONFIG_FILE, Course, Folders, Layout, Listing, ModuleNumber, Plan, Reason, Root, SetAside};
use arcwright_log::OrLog;
use rustc_hash::FxHashMap;

use super::glance;
use crate::config::Config;
use crate::{Error, Result, files, planning};

/// All paths are absolute.
#[derive(Default)]
pub(crate) struct CourseReader {
    entries: Memo<PathBuf, Arc<[String]>>,
    texts: Memo<PathBuf, Option<Arc<str>>>,
    /// Only the walks that met no error.
    walks: Memo<PathBuf, Arc<[PathBuf]>>,
    objections: Memo<PathBuf, Option<Reason>>,
    courses: Memo<PathBuf, Option<Arc<Course>>>,
    plans: Memo<PathBuf, Option<Result<Arc<Plan>, String>>>,
    /// By a lesson's folder, and by whether its name has a number and which arc that gives.
    roots: Memo<(PathBuf, Option<Option<u32>>), Root>,
}

struct Memo<K, V>(Mutex<FxHashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Eq + Hash, V: Clone> Memo<K, V> {
    fn get(&self, key: &K) -> Option<V> {
        crate::lock(&self.0).get(key).cloned()
    }

    fn get_or(&self, key: K, make: impl FnOnce() -> V) -> V {
        if let Some(value) = self.get(&key) {
            return value;
        }
        let value = make();
        crate::lock(&self.0).entry(key).or_insert(value).clone()
    }
}

impl CourseReader {
    pub fn root_of_lesson(&self, lesson: &Path) -> Root {
        let folder = files::folder_of(lesson);
        let number = ModuleNumber::of(&files::name_of(lesson)).map(|number| number.arc);
        self.roots.get_or((folder.into(), number), || arcwright_course::find_root(folder, Some(lesson), self))
    }

    /// The course whose root this is.
    pub fn course(&self, root: &Path) -> Result<Arc<Course>> {
        // An error cannot be remembered, so it is met again.
        self.course_at(root).map_or_else(|| self.scan(root).map(Arc::new), Ok)
    }

    /// The course that a named folder's lessons are in. A folder that holds none of its modules is read by itself.
    pub fn course_of_folder(&self, folder: &Path) -> Result<Arc<Course>> {
        let root = arcwright_course::find_root(folder, None, self).folder;
        match self.course(&root) {
            Ok(course) if course.modules().any(|module| module.main.starts_with(folder)) => Ok(course),
            Err(error) if is_configured(&root) => Err(error),
            _ => self.course(folder),
        }
    }

    /// The notebooks under a folder, in natural order, and what could not be looked into.
    pub fn walk(&self, folder: &Path) -> (Arc<[PathBuf]>, Vec<Error>) {
        if let Some(known) = self.known_walk(folder) {
            return (known, Vec::new());
        }
        let mut notebooks = Vec::new();
        let mut errors = Vec::new();
        // Other threads look into the notebooks while this one goes on through the folders.
        let walked = rayon::in_place_scope(|scope| {
            files::notebooks_in(folder, |notebook| {
                let notebook = notebook.to_owned();
                scope.spawn(move |_| _ = self.objection(&notebook));
            })
        });
        for found in walked {
            match found {
                Ok(notebook) => notebooks.push(notebook),
                Err(error) => errors.push(error),
            }
        }
        let notebooks: Arc<[PathBuf]> = notebooks.into();
        if errors.is_empty() {
            self.walks.get_or(folder.into(), || notebooks.clone());
        }
        (notebooks, errors)
    }

    /// A walk of a folder above has this one's notebooks, unless it passed over the folder as hidden or ignored.
    fn known_walk(&self, folder: &Path) -> Option<Arc<[PathBuf]>> {
        let outer = folder.ancestors().find_map(|outer| self.walks.get(&outer.into()))?;
        let start = folder.as_os_str().as_encoded_bytes();
        let may_be_inside = |path: &&PathBuf| path.as_os_str().as_encoded_bytes().starts_with(start);
        let inside: Arc<[PathBuf]> =
            outer.iter().filter(may_be_inside).filter(|path| path.starts_with(folder)).cloned().collect();
        (!inside.is_empty()).then_some(inside)
    }

    /// Those of a folder's notebooks that a program has made from lessons.
    pub fn generated(&self, folder: &Path, notebooks: &[PathBuf]) -> Vec<SetAside> {
        let layout = Config::read(folder).map(|config| config.layout).ok();
        self.with_listing(folder, notebooks, layout.as_ref(), arcwright_course::generated)
    }

    /// The course at `root` as it would be with another layout.
    pub fn course_with(&self, root: &Path, layout: Option<&Layout>) -> Result<Course> {
        let (notebooks, errors) = self.walk(root);
        if let Some(error) = errors.into_iter().next() {
            return Err(error);
        }
        if let Some(missing) = layout.into_iter().flat_map(Layout::listed).find(|module| !root.join(module).is_file()) {
            return Err(Error::in_file(&root.join(CONFIG_FILE), format!("there is no module {}", missing.display())));
        }
        let course = self.with_listing(root, &notebooks, layout, arcwright_course::read);
        if course.modules().next().is_none() && course.set_aside.iter().all(|aside| aside.reason.is_generated()) {
            return Err(Error::in_file(root, "there is no notebook in this folder"));
        }
        Ok(course)
    }

    fn scan(&self, root: &Path) -> Result<Course> {
        let config = is_configured(root).then(|| Config::read(root)).transpose()?;
        self.course_with(root, config.as_ref().map(|config| &config.layout))
    }

    fn with_listing<T>(
        &self,
        root: &Path,
        notebooks: &[PathBuf],
        layout: Option<&Layout>,
        work: fn(&Listing) -> T,
    ) -> T {
        let exists = |path: &Path| {
            let name = files::name_of(path);
            self.entries(files::folder_of(path)).contains(&name)
        };
        work(&Listing {
            root,
            notebooks: notebooks.to_vec(),
            layout,
            exists: &exists,
            objection: &|path| self.objection(path),
        })
    }

    fn objection(&self, notebook: &Path) -> Option<Reason> {
        self.objections.get_or(notebook.into(), || {
            if notebook.is_symlink()
                && let Some(repository) = arcwright_course::repository_of(files::folder_of(notebook), self)
                && !files::canonical(notebook).starts_with(files::canonical(repository))
            {
                return Some(Reason::LinkedOut);
            }
            glance::at(notebook).is_export.then_some(Reason::Export)
        })
    }

    /// The plan in a folder, or why it cannot be read.
    pub fn plan(&self, folder: &Path) -> Option<Result<Arc<Plan>, String>> {
        self.plans
            .get_or(folder.into(), || Some(planning::read_for_checking(&planning::plan_in(folder)?).map(Arc::new)))
    }
}

/// Anything of that name counts, so that a file that cannot be read is reported and not passed over.
fn is_configured(root: &Path) -> bool {
    root.join(CONFIG_FILE).symlink_metadata().is_ok()
}

impl Folders for CourseReader {
    fn entries(&self, folder: &Path) -> Arc<[String]> {
        self.entries.get_or(folder.into(), || {
            let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
            entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect()
        })
    }

    fn text(&self, file: &Path) -> Option<Arc<str>> {
        self.texts.get_or(file.into(), || {
            files::read_text(file).or_log_unless_missing("read a text file of a course").map(Into::into)
        })
    }

    fn course_at(&self, folder: &Path) -> Option<Arc<Course>> {
        self.courses.get_or(folder.into(), || self.scan(folder).ok().map(Arc::new))
    }

    fn plan_in(&self, folder: &Path) -> Option<Arc<Plan>> {
        self.plan(folder)?.ok()
    }
}
