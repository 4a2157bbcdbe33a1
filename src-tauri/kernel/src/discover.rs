//! Finds kernels by looking at files. Nothing is run: a downloaded folder's `.venv` may hold anything.

use std::collections::BTreeMap;
use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use arcwright_lesson::Lesson;
use arcwright_log::OrLog;
use serde::Deserialize;

use crate::KernelError;

/// How to start one kernel.
#[derive(Clone, Debug, PartialEq)]
pub struct Launcher {
    /// The kernelspec's name, or for an environment the name of its folder.
    pub name: String,
    /// For the author: "Python (.venv)".
    pub label: String,
    pub language: String,
    /// The kernelspec's folder, or the interpreter. No two launchers share it.
    pub location: PathBuf,
    pub(crate) program: PathBuf,
    pub(crate) arguments: Vec<String>,
    pub(crate) variables: BTreeMap<String, String>,
    pub(crate) interrupts_by_message: bool,
    origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Origin {
    Environment,
    Kernelspec,
    Path,
}

#[derive(Deserialize)]
struct Kernelspec {
    argv: Vec<String>,
    #[serde(default)]
    display_name: String,
    #[serde(default)]
    language: String,
    #[serde(default)]
    env: BTreeMap<String, String>,
    interrupt_mode: Option<String>,
}

/// The interpreter of a virtual or conda environment.
pub(crate) fn python_in(prefix: &Path) -> Option<PathBuf> {
    ["bin/python", "bin/python3", "Scripts/python.exe", "python.exe"]
        .iter()
        .map(|it| prefix.join(it))
        .find(|it| it.is_file())
}

pub(crate) fn on_path(name: &str) -> Option<PathBuf> {
    let file = format!("{name}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH")?)
        .filter(|it| it.is_absolute())
        .map(|it| it.join(&file))
        .find(|it| it.is_file())
}

pub(crate) fn system_python() -> Option<PathBuf> {
    on_path("python3").or_else(|| on_path("python"))
}

/// In the order of preference: the course's environment, the active one, the kernelspecs, the Python on the PATH.
pub fn discover(folder: &Path) -> Vec<Launcher> {
    let near = folder.ancestors().flat_map(|outer| [outer.join(".venv"), outer.join("venv")]);
    let active = ["VIRTUAL_ENV", "CONDA_PREFIX"].into_iter().filter_map(env::var_os).map(PathBuf::from);
    let prefixes: Vec<PathBuf> = near.filter(|it| python_in(it).is_some()).take(1).chain(active).collect();
    let environments = prefixes.iter().filter_map(|prefix| {
        let name = prefix.file_name()?.to_string_lossy();
        let python = Launcher::of_python(&python_in(prefix)?);
        Some(Launcher { label: format!("Python ({name})"), name: name.into(), origin: Origin::Environment, ..python })
    });

    let path_prefix = system_python().and_then(|python| Some(python.parent()?.parent()?.to_owned()));
    let listed = env::var_os("JUPYTER_PATH").map(|it| env::split_paths(&it).collect::<Vec<_>>()).unwrap_or_default();
    let user = env::var_os("JUPYTER_DATA_DIR").map(PathBuf::from).or_else(|| jupyter_zmq_client::user_data_dir().ok());
    let shared = prefixes.iter().chain(&path_prefix).map(|prefix| prefix.join("share/jupyter"));
    let data_folders = listed.into_iter().chain(user).chain(shared).chain(jupyter_zmq_client::system_data_dirs());
    let kernelspecs = data_folders.flat_map(|data| {
        let mut folders: Vec<PathBuf> =
            std::fs::read_dir(data.join("kernels")).into_iter().flatten().flatten().map(|it| it.path()).collect();
        folders.sort();
        folders.into_iter().filter_map(|folder| Launcher::of_kernelspec(&folder))
    });

    let mut all: Vec<Launcher> = Vec::new();
    for launcher in environments.chain(kernelspecs).chain(system_python().map(|python| Launcher::of_python(&python))) {
        let is_known = |other: &Launcher| {
            other.location == launcher.location
                || (launcher.origin == Origin::Path && other.program == launcher.program)
        };
        if !all.iter().any(is_known) {
            all.push(launcher);
        }
    }
    all
}

impl Launcher {
    /// `python` is a path, or a name on the PATH. A symlink is not followed: it is what makes a virtual environment.
    pub fn of_python(python: &Path) -> Self {
        let named = python.to_str().filter(|_| python.components().count() == 1).and_then(on_path);
        let program = named.unwrap_or_else(|| std::path::absolute(python).unwrap_or_else(|_| python.into()));
        Self {
            name: "python".into(),
            label: format!("Python ({})", program.display()),
            language: "python".into(),
            location: program.clone(),
            program,
            arguments: ["-m", "ipykernel_launcher", "-f", "{connection_file}"].map(String::from).into(),
            variables: BTreeMap::new(),
            interrupts_by_message: false,
            origin: Origin::Path,
        }
    }

    fn of_kernelspec(folder: &Path) -> Option<Self> {
        let bytes = std::fs::read(folder.join("kernel.json")).or_log_unless_missing("read a kernelspec")?;
        let spec: Kernelspec = serde_json::from_slice(&bytes).or_log("understand a kernelspec")?;
        let (program, arguments) = spec.argv.split_first()?;
        // An environment's kernelspec says bare `python`, and means its own, not the first on the PATH.
        let prefix = folder
            .ancestors()
            .nth(4)
            .filter(|_| folder.ancestors().nth(2).is_some_and(|it| it.ends_with("share/jupyter")));
        let is_bare_python = arcwright_lesson::regex!(r"^python[0-9.]*$").is_match(program);
        let own =
            is_bare_python.then(|| prefix.and_then(python_in).or_else(|| on_path(program)).or_else(system_python));
        let name = folder.file_name()?.to_string_lossy().into_owned();
        Some(Self {
            label: if spec.display_name.is_empty() { name.clone() } else { spec.display_name },
            name,
            language: spec.language.to_lowercase(),
            location: folder.into(),
            program: own.flatten().unwrap_or_else(|| program.into()),
            arguments: arguments.iter().map(|it| it.replace("{resource_dir}", &folder.to_string_lossy())).collect(),
            variables: spec.env,
            interrupts_by_message: spec.interrupt_mode.as_deref() == Some("message"),
            origin: Origin::Kernelspec,
        })
    }

    /// The kernelspec that the notebook names, unless that is just "python3"; or else the first for its language.
    pub fn for_lesson(all: &[Self], lesson: &Lesson) -> Result<Self, KernelError> {
        let (language, wanted) =
            (lesson.language().name(), lesson.notebook().metadata()["kernelspec"]["name"].as_str());
        let is_named = |it: &&Self| {
            it.origin == Origin::Kernelspec && wanted.is_some_and(|name| it.name.eq_ignore_ascii_case(name))
        };
        let speaks_it = |it: &&Self| it.language == language;
        let specific = all.iter().find(is_named).filter(|it| !["python", "python3"].contains(&it.name.as_str()));
        let environment = || all.iter().filter(speaks_it).find(|it| it.origin == Origin::Environment);
        let found = specific
            .or_else(environment)
            .or_else(|| all.iter().filter(speaks_it).find(is_named))
            .or_else(|| all.iter().find(speaks_it));
        found.cloned().ok_or_else(|| KernelError::NoneFor(language.into()))
    }

    pub fn named(all: &[Self], name: &str) -> Result<Self, KernelError> {
        all.iter().find(|it| it.name.eq_ignore_ascii_case(name)).cloned().ok_or_else(|| {
            let names: std::collections::BTreeSet<&str> = all.iter().map(|it| it.name.as_str()).collect();
            let known = if names.is_empty() {
                "none is installed".into()
            } else {
                format!("these were found: {}", Vec::from_iter(names).join(", "))
            };
            KernelError::Unknown { name: name.into(), known }
        })
    }

    /// The environment that the program is in, if it is in one.
    pub(crate) fn prefix(&self) -> Option<&Path> {
        self.program
            .ancestors()
            .skip(1)
            .take(2)
            .find(|it| it.join("pyvenv.cfg").exists() || it.join("conda-meta").exists())
    }

    /// The variables of the kernel's process: the kernelspec's, and what activating its environment would set.
    pub(crate) fn environment(&self) -> Vec<(OsString, OsString)> {
        let expand = |value: &str| {
            let of = |name: &arcwright_lesson::text::Captures| env::var(&name[1]).unwrap_or_else(|_| name[0].into());
            arcwright_lesson::regex!(r"\$\{(\w+)\}").replace_all(value, of).into_owned()
        };
        let mut all: Vec<(OsString, OsString)> = Vec::new();
        if let Some((prefix, own)) = self.prefix().zip(self.program.parent()) {
            let others = env::var_os("PATH").unwrap_or_default();
            all.extend(
                env::join_paths([own.into()].into_iter().chain(env::split_paths(&others)))
                    .map(|path| ("PATH".into(), path)),
            );
            all.push((
                if prefix.join("conda-meta").exists() { "CONDA_PREFIX" } else { "VIRTUAL_ENV" }.into(),
                prefix.into(),
            ));
        }
        all.extend(self.variables.iter().map(|(name, value)| (name.into(), expand(value).into())));
        all
    }
}
