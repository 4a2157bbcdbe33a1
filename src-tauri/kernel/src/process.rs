//! A child process that cannot outlive this one, nor leave its own children behind.

use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};

/// Reads the id of a process group, then waits for the pipe to close, which it does however this process ends.
/// `$1` is a folder to remove.
const WATCHDOG: &str =
    r#"read group; read _; [ -n "$group" ] && kill -s KILL -- "-$group"; [ -n "$1" ] && rm -rf -- "$1""#;

pub(crate) struct Process {
    child: Child,
    watchdog: Option<Child>,
}

impl Process {
    /// `on_line` gets all that it prints, on another thread. `scratch` is removed even if this process is killed.
    pub fn spawn(
        mut command: Command,
        scratch: Option<&Path>,
        mut on_line: impl FnMut(&str) + Send + 'static,
    ) -> io::Result<Self> {
        let mut watchdog = None;
        if cfg!(unix) {
            let mut shell = Command::new("/bin/sh");
            shell.args(["-c", WATCHDOG, "arcwright-watchdog"]).args(scratch);
            watchdog = Some(
                in_own_group(&mut shell).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?,
            );
        }
        let (reader, writer) = io::pipe()?;
        let spawned =
            in_own_group(&mut command).stdin(Stdio::null()).stdout(writer.try_clone()?).stderr(writer).spawn();
        let child = spawned.inspect_err(|_| dismiss(watchdog.take()))?;
        if let Some(pipe) = watchdog.as_mut().and_then(|watchdog| watchdog.stdin.as_mut()) {
            writeln!(pipe, "{}", child.id())?;
        }
        std::thread::spawn(move || {
            BufReader::new(reader)
                .split(b'\n')
                .map_while(Result::ok)
                .for_each(|line| on_line(String::from_utf8_lossy(&line).trim_end()));
        });
        Ok(Self { child, watchdog })
    }

    pub fn exit_status(&mut self) -> Option<ExitStatus> {
        self.child.try_wait().ok().flatten()
    }

    /// As Ctrl+C would. False where there are no signals.
    pub fn interrupt(&self) -> bool {
        #[cfg(unix)]
        let _ = rustix::process::kill_process_group(
            rustix::process::Pid::from_child(&self.child),
            rustix::process::Signal::INT,
        );
        cfg!(unix)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        dismiss(self.watchdog.take());
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Waiting closes its pipe, so it does its work and ends.
fn dismiss(watchdog: Option<Child>) {
    watchdog.into_iter().for_each(|mut watchdog| drop(watchdog.wait()));
}

/// A signal then reaches all that the process starts, and Ctrl+C in our terminal reaches none of it.
fn in_own_group(command: &mut Command) -> &mut Command {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    command
}
