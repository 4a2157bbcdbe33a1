//! The data, images and helper modules that a lesson uses, as far as they are inside the course's folder.

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};

use arcwright_course::shared_code;
use arcwright_export::files_and_imports::FilesAndImports;
use arcwright_export::stamp::{self, Provenance};
use arcwright_lesson::links::is_network_path;
use arcwright_lesson::{Warning, WarningCode};

use crate::course::names;
use crate::files;

/// All paths are from the root of the course.
#[derive(Default)]
pub(super) struct Materials {
    pub files: BTreeSet<PathBuf>,
    /// The toolkits and previous modules that are imported, and are not kept by hand.
    pub accumulated: BTreeSet<String>,
    pub warnings: BTreeSet<Warning>,
}

struct Search<'a> {
    root: &'a Path,
    real_root: PathBuf,
    output: PathBuf,
    /// The lesson's folder, which is the current one for its helpers too.
    folder: &'a Path,
    found: Materials,
    unread: Vec<PathBuf>,
}

/// `folder` is the lesson's, from `root`. Nothing is taken from `output`.
pub(super) fn find(root: &Path, folder: &Path, output: &Path, named: &FilesAndImports) -> Materials {
    let (found, unread) = Default::default();
    let mut search =
        Search { root, real_root: files::canonical(root), output: files::canonical(output), folder, found, unread };
    search.follow(named, folder);
    while let Some(script) = search.unread.pop() {
        if let Ok(text) = files::read_text(&root.join(&script)) {
            search.follow(&FilesAndImports::of_script(&text), script.parent().unwrap_or(folder));
        }
    }
    search.found
}

impl Search<'_> {
    /// `home` is the folder of the code that names these files and modules.
    fn follow(&mut self, named: &FilesAndImports, home: &Path) {
        for text in &named.paths {
            if is_network_path(text) {
                continue;
            }
            match text.find(['*', '{']) {
                Some(at) => self.take_pattern(&text[..at]),
                None => self.take_named(text),
            }
        }
        for (module, member) in &named.imports {
            if shared_code::is_accumulated(module) {
                let file = self.folder.join(format!("{module}.py"));
                match files::read(&self.root.join(&file)).map(|it| stamp::provenance(&it)) {
                    Ok(Provenance::Foreign) => self.take(&file),
                    _ => drop(self.found.accumulated.insert(module.clone())),
                }
                continue;
            }
            let dots = module.len() - module.trim_start_matches('.').len();
            // A lesson may put a folder above it, or one that it names, on `sys.path`.
            let named =
                named.paths.iter().filter_map(|it| within(self.folder, it)).filter(|it| self.root.join(it).is_dir());
            let starts: Vec<PathBuf> = match dots {
                0 => self.folder.ancestors().map(Into::into).chain([home.into()]).chain(named).collect(),
                _ => home.ancestors().nth(dots - 1).map(Into::into).into_iter().collect(),
            };
            let parts = || module.split('.').chain(member.as_deref()).filter(|it| !it.is_empty());
            for mut path in starts {
                let mut is_found = false;
                for part in parts() {
                    path.push(part);
                    for file in [path.with_extension("py"), path.join("__init__.py")] {
                        if self.root.join(&file).is_file() {
                            is_found = true;
                            self.take(&file);
                        }
                    }
                }
                if is_found {
                    break;
                }
            }
        }
    }

    fn take_named(&mut self, text: &str) {
        match within(self.folder, text) {
            Some(path) if self.root.join(&path).is_dir() => self.take_folder(&path),
            Some(path) => self.take(&path),
            None if self.root.join(self.folder).join(text).is_file() => {
                self.leave(text, "is outside the course's folder")
            }
            None => {}
        }
    }

    /// `data/part` of `f"data/part{n}.csv"`, or of `"data/part*.csv"`.
    fn take_pattern(&mut self, start: &str) {
        if let Some(folder) = start.rsplit_once('/').and_then(|(folder, _)| within(self.folder, folder)) {
            self.take_folder(&folder);
        }
    }

    /// A folder of lessons is not data.
    fn take_folder(&mut self, folder: &Path) {
        let whole = self.root.join(folder);
        if self.folder.starts_with(folder) || !self.may_take(folder) {
            return;
        }
        let walk = ignore::WalkBuilder::new(&whole).standard_filters(false).hidden(true).build().flatten();
        let all: Vec<PathBuf> = walk.map(ignore::DirEntry::into_path).collect();
        if !all.iter().any(|it| files::is_notebook(it) || it.ends_with("pyvenv.cfg")) {
            all.iter().filter_map(|it| it.strip_prefix(&whole).ok()).for_each(|it| self.take(&folder.join(it)));
        }
    }

    fn take(&mut self, file: &Path) {
        let is_material =
            self.root.join(file).is_file() && !files::is_notebook(file) && !file.iter().any(|it| it == "__pycache__");
        if is_material && self.may_take(file) && self.found.files.insert(file.into()) {
            self.unread.extend(file.extension().is_some_and(|it| it == "py").then(|| file.into()));
        }
    }

    fn may_take(&mut self, path: &Path) -> bool {
        let Ok(real) = dunce::canonicalize(self.root.join(path)) else { return false };
        let shared = path.iter().zip(self.folder).take_while(|(a, b)| a == b).count();
        let own = || path.iter().skip(shared).map(|it| it.to_string_lossy());
        let why = match real.strip_prefix(&self.real_root) {
            Err(_) => "is a link out of the course's folder",
            Ok(_) if real.starts_with(&self.output) || path.starts_with("dist") => return false,
            Ok(real) if real.iter().any(|it| it.to_string_lossy().starts_with('.')) => "is hidden",
            Ok(_) if own().any(|it| names::is_kept_back(&it)) => "is named as answers or a draft",
            Ok(_) => return true,
        };
        self.leave(&path.to_string_lossy(), why);
        false
    }

    fn leave(&mut self, name: &str, why: &str) {
        self.found
            .warnings
            .insert(Warning::new(WarningCode::FileLeftOut, format!("{name} {why}, and is left out")).about_file(name));
    }
}

/// Where a relative path leads from `folder`. `None` if that is outside the root.
fn within(folder: &Path, text: &str) -> Option<PathBuf> {
    let mut path = folder.to_owned();
    for part in Path::new(text).components() {
        match part {
            Component::Normal(name) => path.push(name),
            Component::CurDir => {}
            Component::ParentDir if path.pop() => {}
            _ => return None,
        }
    }
    Some(path)
}
