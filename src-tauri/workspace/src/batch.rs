//! The one way to change files: all of a batch, or none of it.
//!
//! Each new file is first written in full beside its target, which is where a full disk or a read-only folder shows.
//! Only then are they renamed into place, and a rename that fails takes back those before it.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{SystemTime, UNIX_EPOCH};

use arcwright_log::OrLog;
use rustc_hash::FxHashSet;
use tempfile::{NamedTempFile, TempPath};

use crate::{Error, Result, containment, files};

/// No batch takes this long, so an older temporary file was left behind.
const STRAY_AFTER_SECONDS: u64 = 24 * 60 * 60;

/// Dropping it before [`Self::commit`] leaves no trace. Several threads may add to it.
#[derive(Default)]
pub struct Batch(Mutex<Pending>);

#[derive(Default)]
struct Pending {
    writes: Vec<Staged>,
    removals: Vec<PathBuf>,
    renames: Vec<(PathBuf, PathBuf)>,
    /// Outermost first.
    made_folders: Vec<PathBuf>,
    folders: FxHashSet<PathBuf>,
}

struct Staged {
    /// As the author knows it.
    path: PathBuf,
    /// With its symlinks followed.
    target: PathBuf,
    temporary: TempPath,
    fingerprint: u64,
}

/// What a commit has done so far.
enum Step {
    Created(PathBuf),
    Replaced { target: PathBuf, old: TempPath },
    Renamed { from: PathBuf, to: PathBuf },
}

impl Batch {
    fn pending(&self) -> MutexGuard<'_, Pending> {
        crate::lock(&self.0)
    }

    /// A symlink stays one, and the mode stays as it was.
    pub fn write(&self, path: &Path, bytes: &[u8]) -> Result<()> {
        self.stage(path, bytes).map_err(Error::io("write", path))
    }

    /// Of a file, which must be there. A symlink is removed itself, and what it leads to stays.
    pub fn remove(&self, path: PathBuf) {
        self.pending().removals.push(path);
    }

    /// Of a file or a folder. Renames come after all writes and removals, in the order given, and never replace anything.
    pub fn rename(&self, from: PathBuf, to: PathBuf) {
        self.pending().renames.push((from, to));
    }

    fn stage(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let target = containment::real(path);
        let old = fs::metadata(&target).ok();
        match &old {
            Some(old) if !old.is_file() => return Err(io::Error::other("it is not a plain file")),
            Some(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
            _ if arcwright_log::is_over_size_limit(bytes.len() as u64) => {
                return Err(io::ErrorKind::FileTooLarge.into());
            }
            _ => {}
        }
        let folder = self.pending().prepare(files::folder_of(&target))?;
        let target = folder.join(target.file_name().ok_or(io::ErrorKind::InvalidFilename)?);
        let mut temporary = temporary_in(&folder, |path| fs::File::create_new(path))?;
        if let Some(old) = old {
            temporary.as_file().set_permissions(old.permissions())?;
            #[cfg(unix)]
            {
                use std::os::unix::fs::{MetadataExt, fchown};
                // Only root may give a file away, and it is when root saves that the owner would otherwise be lost.
                fchown(temporary.as_file(), Some(old.uid()), Some(old.gid())).or_log("keep a file's owner");
            }
        }
        temporary.as_file_mut().write_all(bytes)?;
        temporary.as_file().sync_all()?;

        let fingerprint = files::fingerprint(bytes);
        let writes = &mut self.pending().writes;
        match writes.iter().find(|it| it.target.as_os_str() == target.as_os_str()) {
            Some(twin) if twin.fingerprint == fingerprint => {}
            Some(_) => return Err(io::Error::other("two different files would have this name")),
            None => {
                writes.push(Staged { path: path.into(), target, temporary: temporary.into_temp_path(), fingerprint })
            }
        }
        Ok(())
    }

    pub fn commit(self) -> Result<()> {
        let mut pending = self.0.into_inner().unwrap_or_else(PoisonError::into_inner);
        let mut steps = Vec::new();
        if let Err(error) = pending.put_in_place(&mut steps) {
            let stuck: Vec<String> = steps.into_iter().rev().filter_map(|step| step.take_back().err()).collect();
            return Err(if stuck.is_empty() {
                error
            } else {
                Error::refused(format!("{error}; {}", stuck.join("; ")))
            });
        }
        pending.made_folders.clear();
        // A rename lasts through a power cut only once its folder is synced. Windows has no such call, and no need.
        for folder in pending.folders.iter().filter(|_| cfg!(unix)) {
            fs::File::open(folder).and_then(|folder| folder.sync_all()).or_log_unless_missing("sync a folder");
        }
        // The old files have gone along with their renamed folders.
        let follow = |path: PathBuf, step: &Step| match step {
            Step::Renamed { from, to } => path.strip_prefix(from).map(|within| to.join(within)).unwrap_or(path),
            _ => path,
        };
        for step in &steps {
            if let Step::Replaced { old, .. } = step {
                let old = steps.iter().fold(old.to_path_buf(), follow);
                fs::remove_file(old).or_log_unless_missing("remove a replaced file");
            }
        }
        Ok(())
    }
}

impl Pending {
    /// Makes the folder if need be, clears it of strays, and gives its real path.
    fn prepare(&mut self, folder: &Path) -> io::Result<PathBuf> {
        let missing = folder.ancestors().take_while(|it| !it.as_os_str().is_empty() && !it.exists());
        self.made_folders.extend(missing.map(PathBuf::from).collect::<Vec<_>>().into_iter().rev());
        fs::create_dir_all(folder)?;
        let folder = real(folder);
        if self.folders.insert(folder.clone()) {
            remove_strays(&folder);
        }
        Ok(folder)
    }

    fn put_in_place(&mut self, steps: &mut Vec<Step>) -> Result<()> {
        let writes = std::mem::take(&mut self.writes);
        let is_alone = writes.len() == 1 && self.removals.is_empty() && self.renames.is_empty();
        let keep =
            |it: &Staged| if is_alone { Ok(None) } else { keep_old(&it.target).map_err(Error::io("write", &it.path)) };
        let olds = writes.iter().map(keep).collect::<Result<Vec<_>>>()?;
        let in_real_folder = |path: &Path| real(files::folder_of(path)).join(path.file_name().unwrap_or_default());
        for (Staged { path, target, temporary, .. }, old) in writes.into_iter().zip(olds) {
            temporary.persist(&target).map_err(|it| Error::io("write", &path)(it.error))?;
            steps.push(match old {
                Some(old) => Step::Replaced { target, old },
                None => Step::Created(target),
            });
        }
        for path in &self.removals {
            let target = in_real_folder(path);
            let old = set_aside(&target).map_err(Error::io("remove", path))?;
            steps.push(Step::Replaced { target, old });
        }
        for (from, to) in &self.renames {
            if to.symlink_metadata().is_ok() {
                return Err(Error::in_file(to, "this name is taken"));
            }
            fs::rename(from, to).map_err(Error::io("rename", from))?;
            steps.push(Step::Renamed { from: in_real_folder(from), to: in_real_folder(to) });
        }
        Ok(())
    }
}

impl Drop for Pending {
    fn drop(&mut self) {
        self.writes.clear();
        for folder in self.made_folders.iter().rev() {
            fs::remove_dir(folder).or_log_unless_missing("remove the folder of a write that failed");
        }
    }
}

impl Step {
    /// The error says how things were left.
    fn take_back(self) -> Result<(), String> {
        match self {
            Self::Created(path) => fs::remove_file(&path).map_err(|_| format!("{} was written", path.display())),
            Self::Renamed { from, to } => {
                fs::rename(&to, &from).map_err(|_| format!("{} is now {}", from.display(), to.display()))
            }
            Self::Replaced { target, old } => old.persist(&target).map_err(|failure| {
                let old = failure.path.keep().unwrap_or_default();
                format!("{} was replaced, and its old content is in {} for now", target.display(), old.display())
            }),
        }
    }
}

fn real(folder: &Path) -> PathBuf {
    dunce::canonicalize(folder).unwrap_or_else(|_| folder.into())
}

/// A second name for the file, or a copy on a file system with no hard links. `None` if there is no file.
fn keep_old(target: &Path) -> io::Result<Option<TempPath>> {
    let folder = files::folder_of(target);
    let copy = |_| {
        let copy = temporary_in(folder, |path| fs::File::create_new(path))?.into_temp_path();
        fs::copy(target, &copy).map(|_| copy)
    };
    let link = || temporary_in(folder, |path| fs::hard_link(target, path)).map(NamedTempFile::into_temp_path);
    target.exists().then(|| link().or_else(copy)).transpose()
}

/// Gives the file a temporary name, under which it is deleted unless it is put back.
fn set_aside(target: &Path) -> io::Result<TempPath> {
    let old = temporary_in(files::folder_of(target), |path| fs::File::create_new(path))?.into_temp_path();
    fs::rename(target, &old)?;
    Ok(old)
}

pub fn seconds_now() -> u64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |it| it.as_secs())
}

/// Its name says which process made it, and when.
fn temporary_in<T>(folder: &Path, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<NamedTempFile<T>> {
    let prefix = format!(".arcwright-{}-{}-", std::process::id(), seconds_now());
    tempfile::Builder::new().prefix(&prefix).suffix(".tmp").make_in(folder, make)
}

/// The temporary files of processes that were killed.
fn remove_strays(folder: &Path) {
    let is_stray = |name: &str| {
        let mut parts = name.strip_prefix(".arcwright-")?.strip_suffix(".tmp")?.split('-');
        let (process, made): (i32, u64) = (parts.next()?.parse().ok()?, parts.next()?.parse().ok()?);
        Some(has_ended(process) || seconds_now().saturating_sub(made) > STRAY_AFTER_SECONDS)
    };
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let strays = entries.filter(|it| it.file_name().to_str().and_then(is_stray) == Some(true));
    for stray in strays {
        fs::remove_file(stray.path()).or_log_unless_missing("remove a stray temporary file");
    }
}

#[cfg(unix)]
fn has_ended(process: i32) -> bool {
    use rustix::process::{Pid, test_kill_process};
    Pid::from_raw(process).is_some_and(|it| test_kill_process(it) == Err(rustix::io::Errno::SRCH))
}

/// Here a stray is known only by its age.
#[cfg(not(unix))]
fn has_ended(_: i32) -> bool {
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every path under the folder, with the text of each file.
    fn contents(folder: &Path) -> Vec<String> {
        let walk = ignore::WalkBuilder::new(folder).standard_filters(false).sort_by_file_name(Ord::cmp).build();
        let line = |path: &Path| {
            let name = path.strip_prefix(folder).unwrap().to_string_lossy().replace('\\', "/");
            format!("{name}:{}", fs::read_to_string(path).unwrap_or_default())
        };
        walk.skip(1).map(|it| line(it.unwrap().path())).collect()
    }

    fn begun() -> (tempfile::TempDir, Batch) {
        let (folder, batch) = (tempfile::tempdir().unwrap(), Batch::default());
        fs::create_dir(folder.path().join("one")).unwrap();
        fs::write(folder.path().join("one/a"), "old").unwrap();
        batch.write(&folder.path().join("one/a"), b"new").unwrap();
        batch.write(&folder.path().join("deep/er/b"), b"b").unwrap();
        batch.rename(folder.path().join("one"), folder.path().join("two"));
        (folder, batch)
    }

    #[test]
    fn a_commit_leaves_the_new_files_and_nothing_else() {
        let (folder, batch) = begun();
        batch.commit().unwrap();
        assert_eq!(contents(folder.path()), ["deep:", "deep/er:", "deep/er/b:b", "two:", "two/a:new"]);
    }

    #[test]
    fn a_batch_that_is_dropped_leaves_no_trace() {
        let (folder, batch) = begun();
        assert!(batch.write(&folder.path().join("one/a"), b"other").is_err());
        drop(batch);
        assert_eq!(contents(folder.path()), ["one:", "one/a:old"]);
    }

    #[test]
    fn a_last_step_that_fails_takes_back_the_others() {
        let (folder, batch) = begun();
        batch.rename(folder.path().join("missing"), folder.path().join("three"));
        assert!(batch.commit().unwrap_err().to_string().contains("cannot rename"));
        assert_eq!(contents(folder.path()), ["one:", "one/a:old"]);
    }

    #[test]
    fn a_removal_is_made_or_taken_back_with_the_rest() {
        for is_spoilt in [false, true] {
            let (folder, batch) = begun();
            fs::write(folder.path().join("one/c"), "c").unwrap();
            batch.remove(folder.path().join("one/c"));
            if is_spoilt {
                batch.rename(folder.path().join("missing"), folder.path().join("three"));
                assert!(batch.commit().is_err());
                assert_eq!(contents(folder.path()), ["one:", "one/a:old", "one/c:c"]);
            } else {
                batch.commit().unwrap();
                assert_eq!(contents(folder.path()), ["deep:", "deep/er:", "deep/er/b:b", "two:", "two/a:new"]);
            }
        }
    }

    #[test]
    fn only_the_temporary_files_that_were_left_behind_are_removed() {
        let folder = tempfile::tempdir().unwrap();
        let named = |made| folder.path().join(format!(".arcwright-{}-{made}-x.tmp", std::process::id()));
        let all = [named(0), named(seconds_now()), folder.path().join(".arcwright-notes.tmp")];
        all.iter().for_each(|it| fs::write(it, "").unwrap());
        files::write(&folder.path().join("a"), b"").unwrap();
        assert_eq!(all.map(|it| it.exists()), [false, true, true]);
    }
}
