//! Giving a course a `.venv` with ipykernel.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Launcher;
use crate::client::TICK;
use crate::discover::{on_path, python_in, system_python};
use crate::process::Process;

/// The commands that would do it, to be shown before they are run.
#[derive(Clone, Debug)]
pub struct Setup {
    pub folder: PathBuf,
    commands: Vec<Vec<OsString>>,
}

fn words<const N: usize>(program: impl Into<OsString>, arguments: [&str; N]) -> Vec<OsString> {
    [program.into()].into_iter().chain(arguments.map(OsString::from)).collect()
}

fn written(command: &[OsString]) -> String {
    let quote = |word: &OsString| shlex::try_quote(&word.to_string_lossy()).map(String::from).unwrap_or_default();
    command.iter().map(quote).collect::<Vec<_>>().join(" ")
}

/// What installs ipykernel for this interpreter. uv's environments, and some others, have no pip.
fn install(python: &Path, prefix: Option<&Path>) -> Vec<Vec<OsString>> {
    let settings = prefix.and_then(|prefix| std::fs::read_to_string(prefix.join("pyvenv.cfg")).ok());
    let has_pip = ["pip", "pip3", "pip.exe"].iter().any(|pip| python.with_file_name(pip).exists());
    let by_pip = words(python, ["-m", "pip", "install", "ipykernel"]);
    match settings {
        Some(settings)
            if !has_pip && (settings.lines().any(|line| line.starts_with("uv =")) || on_path("uv").is_some()) =>
        {
            vec![[words("uv", ["pip", "install", "--python"]), words(python, ["ipykernel"])].concat()]
        }
        Some(_) if !has_pip => vec![words(python, ["-m", "ensurepip"]), by_pip],
        _ => vec![by_pip],
    }
}

impl Setup {
    /// Makes `folder/.venv` if it is not there, and installs ipykernel and `folder/requirements.txt` into it.
    pub fn plan(folder: &Path) -> Result<Self, String> {
        let prefix = folder.join(".venv");
        let mut commands = match python_in(&prefix) {
            Some(python) => install(&python, Some(&prefix)),
            None => {
                let python = system_python().ok_or("there is no Python on the PATH; install Python 3 first")?;
                let inner = prefix.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
                [vec![words(python, ["-m", "venv", ".venv"])], install(&inner, None)].concat()
            }
        };
        if let Some(last) = commands.last_mut().filter(|_| folder.join("requirements.txt").is_file()) {
            last.extend(words("-r", ["requirements.txt"]));
        }
        Ok(Self { folder: folder.into(), commands })
    }

    pub(crate) fn install_command(launcher: &Launcher) -> String {
        install(&launcher.program, launcher.prefix())
            .iter()
            .map(|command| written(command))
            .collect::<Vec<_>>()
            .join(" && ")
    }

    /// As they would be typed in a shell.
    pub fn commands(&self) -> Vec<String> {
        self.commands.iter().map(|command| written(command)).collect()
    }

    /// `on_line` gets each command, and all that it prints.
    pub fn run(
        &self,
        on_line: impl Fn(&str) + Clone + Send + 'static,
        is_stopped: &dyn Fn() -> bool,
    ) -> Result<(), String> {
        for words in &self.commands {
            on_line(&format!("$ {}", written(words)));
            let mut command = Command::new(&words[0]);
            command.args(&words[1..]).current_dir(&self.folder);
            let mut process = Process::spawn(command, None, on_line.clone())
                .map_err(|error| format!("{}: {error}", words[0].display()))?;
            loop {
                match process.exit_status() {
                    Some(status) if status.success() => break,
                    Some(status) => return Err(format!("the last command failed ({status})")),
                    None if is_stopped() => return Err("it was stopped".into()),
                    None => std::thread::sleep(5 * TICK),
                }
            }
        }
        Ok(())
    }
}
