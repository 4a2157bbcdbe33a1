//! What the system does around the window: it hands over files, ends the process, and on macOS withholds the PATH.

use std::io::{self, Read, Seek};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use arcwright_editor::Backend;
use arcwright_log::OrLog;
use arcwright_workspace::lock;
use tauri::{AppHandle, Emitter, Manager, RunEvent};

/// A shell that takes longer to start is given up on.
const SHELL_PATIENCE: Duration = Duration::from_secs(3);

/// The path to open. Finder can send one before there is a page to hear of it.
pub struct ToOpen(Mutex<Option<PathBuf>>);

impl ToOpen {
    pub fn new(path: Option<PathBuf>) -> Self {
        Self(Mutex::new(path))
    }

    pub fn take(&self) -> Option<PathBuf> {
        lock(&self.0).take()
    }
}

pub fn on_event(app: &AppHandle, event: RunEvent) {
    #[cfg(target_os = "macos")]
    if let RunEvent::Opened { urls } = &event {
        open_by_association(app, urls);
    }
    // Quit from the Dock comes straight here, with no chance to ask. Unsaved edits stay in their drafts.
    if let (RunEvent::Exit, Some(backend)) = (event, app.try_state::<Backend>()) {
        backend.shut_down();
    }
}

/// Other systems start a process with the path as its argument.
#[cfg_attr(not(target_os = "macos"), allow(dead_code))]
fn open_by_association(app: &AppHandle, urls: &[tauri::Url]) {
    if let Some(path) = urls.iter().find_map(|url| url.to_file_path().ok()) {
        *lock(&app.state::<ToOpen>().0) = Some(path);
        app.emit_to("main", "open", ()).or_log("hand a file to the page");
    }
}

pub fn log_folder() -> PathBuf {
    let usual = if cfg!(target_os = "macos") {
        dirs::home_dir().map(|home| home.join("Library").join("Logs"))
    } else {
        // Only Linux has a folder for state.
        dirs::state_dir().or_else(dirs::data_local_dir)
    };
    usual.unwrap_or_else(std::env::temp_dir).join("arcwright")
}

/// Left to itself, the windowing library panics where there is no display.
pub fn require_display() -> Result<(), String> {
    #[cfg(target_os = "linux")]
    if gtk::init().is_err() {
        let mut reason = "neither DISPLAY nor WAYLAND_DISPLAY is set".to_owned();
        for variable in ["WAYLAND_DISPLAY", "DISPLAY"] {
            if let Some(value) = std::env::var_os(variable).filter(|value| !value.is_empty()) {
                reason = format!("{variable} is {}, which does not answer", value.display());
            }
        }
        return Err(format!(
            "there is no display ({reason}).\n\
             Start it on a desktop or through `ssh -X`, or use the command, which needs none: `arcwright --help`"
        ));
    }
    Ok(())
}

/// An app that Finder starts has the system's PATH, without Homebrew, conda or uv. Call it before any thread starts.
#[allow(unsafe_code)]
pub fn take_path_from_shell() {
    if cfg!(target_os = "macos")
        && std::env::var_os("TERM").is_none()
        && let Some(path) = path_of_login_shell().or_log("ask the login shell for its PATH").flatten()
    {
        // SAFETY: no other thread has been started yet.
        unsafe { std::env::set_var("PATH", path) };
    }
}

fn path_of_login_shell() -> io::Result<Option<String>> {
    // A pipe would be held open by whatever the shell's profile leaves running.
    let mut output = tempfile::tempfile()?;
    let mut command = Command::new(std::env::var_os("SHELL").unwrap_or("/bin/zsh".into()));
    command.args(["-i", "-l", "-c", "echo; /usr/bin/env"]).stdin(Stdio::null()).stderr(Stdio::null());
    let mut shell = command.stdout(output.try_clone()?).spawn()?;
    let began = Instant::now();
    while matches!(shell.try_wait(), Ok(None)) && began.elapsed() < SHELL_PATIENCE {
        std::thread::sleep(Duration::from_millis(10));
    }
    shell.kill().and_then(|()| shell.wait()).or_log("end the login shell");
    let mut text = Vec::new();
    output.rewind()?;
    output.read_to_end(&mut text)?;
    Ok(String::from_utf8_lossy(&text).lines().rev().find_map(|line| line.strip_prefix("PATH=")).map(String::from))
}
