//! Runs npm and Vite for a build script, so that a plain `cargo install` works from a clean checkout.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, SystemTime};

const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };
const LOCKFILE: &str = "package-lock.json";
const OLDEST_NODE: (u32, u32) = (20, 19);
/// In the output. It holds the fingerprint of the inputs.
const STAMP: &str = ".built-from";

/// What one script of `package.json` builds. Paths are from its folder.
pub struct Bundle<'a> {
    pub script: &'a str,
    /// Files and folders, besides the lockfile.
    pub inputs: &'a [&'a str],
    pub output: &'a str,
}

impl Bundle<'_> {
    /// Builds the output if it is missing or stale, and tells cargo what to watch. A failure ends the build script.
    pub fn ensure(&self, ui: &Path) {
        // A script that watched all of its own output would be run again by the next build.
        for path in self.inputs(ui).chain([self.stamp(ui)]) {
            println!("cargo::rerun-if-changed={}", path.display());
        }
        if let Err(error) = self.refresh(ui, &|| install_and_run(ui, self.script)) {
            eprintln!("{} could not be built: {error}", ui.join(self.output).display());
            std::process::exit(1);
        }
    }

    fn inputs(&self, ui: &Path) -> impl Iterator<Item = PathBuf> {
        self.inputs.iter().chain(&[LOCKFILE]).map(move |input| ui.join(input))
    }

    fn stamp(&self, ui: &Path) -> PathBuf {
        ui.join(self.output).join(STAMP)
    }

    fn refresh(&self, ui: &Path, build: &dyn Fn() -> io::Result<()>) -> io::Result<()> {
        // Build scripts run side by side, and share `node_modules`.
        let lock = File::options().create(true).append(true).read(true).open(ui.join(".build-lock"))?;
        lock.lock()?;
        let mut hasher = DefaultHasher::new();
        self.inputs(ui).try_for_each(|input| fingerprint(&input, &mut hasher))?;
        let wanted = format!("1 {:016x}\n", hasher.finish());
        if fs::read_to_string(self.stamp(ui)).is_ok_and(|found| found == wanted) {
            return Ok(());
        }
        // A build that is cut short must not pass for the one before it.
        let _ = fs::remove_file(self.stamp(ui));
        build()?;
        let mut stamp = File::create(self.stamp(ui))?;
        stamp.write_all(wanted.as_bytes())?;
        // Dated long ago, it makes cargo run the script again only by going missing.
        stamp.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000))
    }
}

fn fingerprint(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    path.file_name().hash(hasher);
    if path.is_dir() {
        let mut inside = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
        inside.sort();
        return inside.iter().try_for_each(|path| fingerprint(path, hasher));
    }
    fs::read(path).map_err(|error| io::Error::other(format!("{}: {error}", path.display())))?.hash(hasher);
    Ok(())
}

fn install_and_run(ui: &Path, script: &str) -> io::Result<()> {
    let version = Command::new("node").arg("--version").output().ok();
    check_node(version.as_ref().map(|it| String::from_utf8_lossy(&it.stdout)).as_deref())?;
    let modified = |name: &str| fs::metadata(ui.join(name)).and_then(|it| it.modified()).ok();
    // npm writes this file last.
    if modified("node_modules/.package-lock.json") < modified(LOCKFILE) {
        npm(ui, &["ci", "--include=dev", "--no-audit", "--no-fund"])?;
    }
    npm(ui, &["run", "--silent", script])
}

fn check_node(version: Option<&str>) -> io::Result<()> {
    let found = match version.map(str::trim) {
        None => "there is no `node` on the PATH".to_owned(),
        Some(version) => {
            let mut numbers = version.trim_start_matches('v').split('.').map_while(|it| it.parse().ok());
            if numbers.next().zip(numbers.next()) >= Some(OLDEST_NODE) {
                return Ok(());
            }
            format!("this is {version}")
        }
    };
    let (major, minor) = OLDEST_NODE;
    Err(io::Error::other(format!(
        "that needs Node.js {major}.{minor} or later, and {found}. Install it (https://nodejs.org), then build again. \
         Arcwright does not need it once it is built"
    )))
}

fn npm(ui: &Path, arguments: &[&str]) -> io::Result<()> {
    // Cargo reads a build script's stdout as instructions.
    let status = Command::new(NPM).args(arguments).current_dir(ui).stdin(Stdio::null()).stdout(io::stderr()).status();
    match status {
        Ok(status) if status.success() => Ok(()),
        Ok(_) => Err(io::Error::other(format!("`npm {}` failed, for the reason above", arguments.join(" ")))),
        Err(error) => Err(io::Error::other(format!("npm did not start ({error}). Install it, then build again"))),
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

    use super::*;

    #[test]
    fn a_bundle_is_built_once_for_each_state_of_its_own_inputs() {
        let folder = tempfile::tempdir().unwrap();
        let ui = folder.path();
        fs::create_dir(ui.join("src")).unwrap();
        let write = |name: &str, text: &str| fs::write(ui.join(name), text).unwrap();
        [LOCKFILE, "src/a.ts", "other.ts"].iter().for_each(|name| write(name, "1"));
        let (bundle, builds) = (Bundle { script: "", inputs: &["src"], output: "dist" }, AtomicUsize::new(0));
        let build = || {
            builds.fetch_add(1, SeqCst);
            std::thread::sleep(Duration::from_millis(30));
            fs::create_dir_all(ui.join("dist"))
        };
        let refresh = || bundle.refresh(ui, &build).map(|()| builds.load(SeqCst)).unwrap();

        std::thread::scope(|scope| drop([scope.spawn(refresh), scope.spawn(refresh)]));
        write("other.ts", "2");
        write("src/a.ts", "1");
        assert_eq!(refresh(), 1);
        write("src/a.ts", "2");
        assert!(bundle.refresh(ui, &|| Err(io::Error::other("cut short"))).is_err());
        write("src/a.ts", "1");
        assert_eq!(refresh(), 2);
        fs::remove_dir_all(ui.join("dist")).unwrap();
        assert_eq!(refresh(), 3);
    }

    #[test]
    fn a_missing_or_old_node_is_named() {
        assert!(check_node(Some("v20.19.0\n")).is_ok() && check_node(Some("v22.1.0")).is_ok());
        assert!(check_node(Some("v20.9.0")).unwrap_err().to_string().contains("20.19 or later, and this is v20.9.0"));
        assert!(check_node(None).unwrap_err().to_string().contains("no `node` on the PATH"));
    }
}
