//! Reading and writing. A write either happens whole or leaves the old file as it was.

use std::fs;
use std::io;
use std::path::{Component, Path, PathBuf};

use arcwright_log::OrLog;
use arcwright_notebook::Notebook;
use arcwright_render::Image;

use crate::batch::Batch;
use crate::{Error, Result};

const LARGEST_FILE: u64 = 1 << 30;
const LARGEST_TEXT: u64 = 16 << 20;
const LARGEST_IMAGE: u64 = 64 << 20;

pub fn read(path: &Path) -> Result<Vec<u8>> {
    read_up_to(path, LARGEST_FILE).map_err(Error::io("read", path))
}

/// `None` if there is no such file.
pub fn read_if_there(path: &Path) -> Result<Option<Vec<u8>>> {
    match read(path) {
        Err(Error::Io { source, .. }) if source.kind() == io::ErrorKind::NotFound => Ok(None),
        other => other.map(Some),
    }
}

/// A device or a pipe might never end, so only plain files are read.
fn read_up_to(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    match fs::metadata(path)? {
        metadata if metadata.is_dir() => Err(io::Error::other("it is a folder, not a file")),
        metadata if !metadata.is_file() => Err(io::Error::other("it is a device or a pipe, not a plain file")),
        metadata if metadata.len() > limit => {
            Err(io::Error::other(format!("it is larger than {} megabytes, which is the limit", limit >> 20)))
        }
        _ => fs::read(path),
    }
}

/// Every text that an author writes by hand is read here, however it was saved or pasted.
pub fn read_text(path: &Path) -> Result<String> {
    let bytes = read_up_to(path, LARGEST_TEXT).map_err(Error::io("read", path))?;
    let text =
        arcwright_notebook::decode_text(&bytes).map_err(|source| Error::Unreadable { path: path.into(), source })?;
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    if let Some(at) = text.find('\0') {
        let line = arcwright_lesson::text::line_number(&text, at);
        return Err(Error::in_file(path, format!("line {line}: it is not text, since it has a NUL character here")));
    }
    let is_data = arcwright_lesson::regex!(r"(?i)\.(?:ya?ml|json|toml)$").is_match(&name_of(path));
    Ok(if is_data { crate::pasted::tidy(text) } else { text })
}

pub fn parse_notebook(path: &Path, bytes: &[u8]) -> Result<Notebook> {
    Notebook::read(bytes).map_err(|source| Error::Unreadable { path: path.into(), source })
}

pub fn read_notebook(path: &Path) -> Result<Notebook> {
    parse_notebook(path, &read(path)?)
}

/// An image is known by its content, so that a reference cannot pull any other file into a page.
pub fn read_image(path: &Path) -> Option<Image> {
    image_of(read_up_to(path, LARGEST_IMAGE).or_log_unless_missing("read an image")?)
}

pub fn image_of(bytes: Vec<u8>) -> Option<Image> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]);
    let is_svg = arcwright_lesson::regex!(
        r"(?s)\A\x{feff}?(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE svg[^\[>]*(?:\[.*?\])?>)*<svg[\s>]"
    );
    let end = String::from_utf8_lossy(&bytes[bytes.len().saturating_sub(4096)..]);
    let is_svg = is_svg.is_match(&start)
        && arcwright_lesson::regex!(r"(?s)(?:</svg\s*>|<svg[^>]*/>)(?:[\s\x00]|<!--.*?-->)*\z").is_match(&end);
    // Some signatures are plain letters, and a text may start with "BM" or "GIF" too.
    let is_binary = bytes.iter().take(64).any(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace());
    let bitmap = infer::get(&bytes).filter(|kind| is_binary && kind.matcher_type() == infer::MatcherType::Image);
    let media_type = bitmap.map(|kind| kind.mime_type()).or(is_svg.then_some("image/svg+xml"))?;
    Some(Image { media_type, bytes })
}

/// A [`Batch`] of one file.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let batch = Batch::default();
    batch.write(path, bytes)?;
    batch.commit()
}

/// Tells one content from another. Drafts store it, so it must never change.
pub fn fingerprint(bytes: &[u8]) -> u64 {
    xxhash_rust::xxh3::xxh3_64(bytes)
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// The way from a folder to a file, with slashes. Both are absolute, or both start from one place.
pub fn link_between(folder: &Path, file: &Path) -> String {
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| "..".into());
    let down = file.iter().skip(shared).map(|part| part.to_string_lossy());
    up.chain(down).collect::<Vec<_>>().join("/")
}

/// Without `.` and `..`, but with its symlinks, since the author knows the file by those names.
pub fn absolute(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    if path.components().any(|part| part == Component::ParentDir) {
        dunce::canonicalize(&path).unwrap_or(path)
    } else {
        path
    }
}

/// Without symlinks if it is there, and otherwise only [`absolute`].
pub(crate) fn canonical(path: &Path) -> PathBuf {
    dunce::canonicalize(path).unwrap_or_else(|_| absolute(path))
}

/// What is directly in a folder, sorted. One that cannot be read has nothing in it.
pub(crate) fn entries_of(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).or_log_unless_missing("list a folder");
    let mut paths: Vec<PathBuf> = entries.into_iter().flatten().flatten().map(|it| it.path()).collect();
    paths.sort();
    paths
}

pub fn is_same_file(a: &Path, b: &Path) -> bool {
    a == b || dunce::canonicalize(a).is_ok_and(|a| dunce::canonicalize(b).is_ok_and(|b| a == b))
}

/// The notebooks under a folder, in natural order, without checkpoints, hidden files and what git ignores.
/// `on_found` hears of each at once.
pub(crate) fn notebooks_in(folder: &Path, on_found: impl Fn(&Path)) -> Vec<Result<PathBuf>> {
    let is_environment = |path: &Path| path.ends_with("node_modules") || path.join("pyvenv.cfg").exists();
    if let Some(error) = absolute(folder).ancestors().find_map(endless_ignore_file) {
        return vec![Err(error)];
    }
    let (report, reported) = std::sync::mpsc::channel();
    let is_skipped =
        move |path: &Path| is_environment(path) || endless_ignore_file(path).map(|it| report.send(it)).is_some();
    let walk = ignore::WalkBuilder::new(folder)
        .require_git(false)
        .git_global(false)
        .filter_entry(move |entry| !(entry.file_type().is_some_and(|it| it.is_dir()) && is_skipped(entry.path())))
        .sort_by_file_name(|a, b| natural_order(&a.to_string_lossy(), &b.to_string_lossy()))
        .build();
    let found = walk.filter_map(|entry| match entry {
        Ok(entry) => (is_notebook(entry.path()) && !entry.path().is_dir()).then(|| Ok(entry.into_path())),
        Err(error) => Some(Err(Error::in_file(folder, error.to_string()))),
    });
    let found = found.inspect(|found| found.iter().for_each(|notebook| on_found(notebook)));
    found.chain(reported.try_iter().map(Err)).collect()
}

/// The walk would read a device or a pipe of such a name for ever.
fn endless_ignore_file(folder: &Path) -> Option<Error> {
    let is_endless = |path: &PathBuf| fs::metadata(path).is_ok_and(|it| !it.is_file() && !it.is_dir());
    read(&[".gitignore", ".ignore"].into_iter().map(|name| folder.join(name)).find(is_endless)?).err()
}

pub fn is_notebook(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ipynb"))
}

/// `2` before `10`, and `02` beside `2`.
pub(crate) fn natural_order(a: &str, b: &str) -> std::cmp::Ordering {
    natord::compare_ignore_case(&without_leading_zeros(a), &without_leading_zeros(b)).then(a.cmp(b))
}

fn without_leading_zeros(name: &str) -> String {
    let mut kept = String::with_capacity(name.len());
    let mut characters = name.chars().peekable();
    while let Some(character) = characters.next() {
        let starts_number = !kept.ends_with(|before: char| before.is_ascii_digit());
        if !(character == '0' && starts_number && characters.peek().is_some_and(char::is_ascii_digit)) {
            kept.push(character);
        }
    }
    kept
}

/// A command that is given such a folder has done nothing, and must not pass.
pub(crate) fn no_notebooks(folder: &Path) -> Error {
    Error::in_file(folder, "there is no notebook (.ipynb) in this folder, apart from hidden and ignored ones")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_images_are_images() {
        assert!(image_of(b"<?xml version='1.0'?>\n<!-- x -->\n<svg xmlns=''/>".to_vec()).is_some());
        assert!(image_of(b"GIF89a\x01\0\x01\0".to_vec()).is_some());
        for text in ["password = 1\n<svg >", "BMI,name\n22,Ann\n", "GIFTS\n", "8BPS", "<svg></svg>\n<p>marks</p>"] {
            assert!(image_of(text.into()).is_none(), "{text}");
        }
    }
}
