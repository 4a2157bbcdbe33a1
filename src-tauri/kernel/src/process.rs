//! A child process that cannot outlive this one, nor leave its own children behind.

use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};

use arcwright_log::OrLog;

/// Reads the id of a process group, then waits for the pipe to close, which it does however this process ends.
/// `$1` is a folder to remove.
const WATCHDOG: &str =
    r#"read group; read _; [ -n "$group" ] && kill -s KILL -- "-$group"; [ -n "$1" ] && rm -rf -- "$1""#;

pub(crate) struct Process {
    child: Child,
    watchdog: Option<Child>,
    #[cfg(windows)]
    _job: Option<win32job::Job>,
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
        Ok(Self {
            #[cfg(windows)]
            _job: job_for(&child),
            child,
            watchdog,
        })
    }

    pub fn exit_status(&mut self) -> Option<ExitStatus> {
        self.child.try_wait().or_log("ask whether a kernel has ended").flatten()
    }

    /// As Ctrl+C would. False where there are no signals.
    pub fn interrupt(&self) -> bool {
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            kill_process_group(Pid::from_child(&self.child), Signal::INT).or_log("interrupt a kernel");
        }
        cfg!(unix)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        dismiss(self.watchdog.take());
        self.child.kill().or_log("end a kernel");
        self.child.wait().or_log("wait for a kernel to end");
    }
}

/// In place of the watchdog: Windows ends all that is in the job when our handle closes, however this process ends.
#[cfg(windows)]
fn job_for(child: &Child) -> Option<win32job::Job> {
    let mut limits = win32job::ExtendedLimitInfo::new();
    limits.limit_kill_on_job_close();
    let job = win32job::Job::create_with_limit_info(&limits).or_log("make a job for a kernel")?;
    job.assign_process(std::os::windows::io::AsRawHandle::as_raw_handle(child) as isize)
        .or_log("put a kernel in its job")?;
    Some(job)
}

/// Waiting closes its pipe, so it does its work and ends.
fn dismiss(watchdog: Option<Child>) {
    if let Some(mut watchdog) = watchdog {
        watchdog.wait().or_log("wait for a kernel's watchdog");
    }
}

/// A signal then reaches all that the process starts, and Ctrl+C in our terminal reaches none of it.
fn in_own_group(command: &mut Command) -> &mut Command {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    #[cfg(windows)]
    {
        // It gets a console of its own, and no window shows that console.
        const CREATE_NO_WINDOW: u32 = 0x0800_0000;
        std::os::windows::process::CommandExt::creation_flags(command, CREATE_NO_WINDOW);
    }
    command
}
