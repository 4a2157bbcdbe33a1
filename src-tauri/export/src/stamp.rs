//! A checksum inside each generated file. It tells our own untouched output, which may be replaced, from anything else.

use arcwright_lesson::settings::{self, NewerVersion};
use arcwright_notebook::Notebook;
use serde_json::json;
use sha2::{Digest, Sha256};

const SCRIPT_STAMP: &str = "# arcwright-stamp 1 ";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Provenance {
    Generated,
    /// Generated, and changed by hand since.
    Edited,
    Foreign,
}

/// Line ends do not count, since git may convert them.
fn checksum(text: &str) -> String {
    if text.contains('\r') { digest(text.replace("\r\n", "\n").as_bytes()) } else { digest(text.as_bytes()) }
}

/// For a file that has no place for a stamp.
pub fn digest(bytes: &[u8]) -> String {
    Sha256::digest(bytes)[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}

pub(crate) fn script(text: &str) -> String {
    format!("{text}{SCRIPT_STAMP}{}\n", checksum(text))
}

/// The stamp is in a comment.
pub fn markdown(mut text: String) -> String {
    text += "\n<!--\n";
    let stamp = format!("{SCRIPT_STAMP}{}\n-->\n", checksum(&text));
    text + &stamp
}

pub(crate) fn notebook(mut notebook: Notebook) -> Result<String, NewerVersion> {
    let stamp = json!(notebook_checksum(&notebook)?);
    settings::set(&mut notebook, &["generated"], Some(&stamp))?;
    Ok(notebook.to_text())
}

fn notebook_checksum(notebook: &Notebook) -> Result<String, NewerVersion> {
    let mut blank = notebook.clone();
    settings::set(&mut blank, &["generated"], Some(&json!("")))?;
    Ok(checksum(&blank.to_text()))
}

/// Whether a later version of the stamp is on it.
pub fn is_newer(bytes: &[u8]) -> bool {
    match Notebook::read(bytes) {
        Ok(notebook) => settings::newer_data(&notebook).is_some(),
        Err(_) => arcwright_lesson::regex!(r"(?m)^# arcwright-stamp (?:[2-9]|[1-9][0-9]+) ")
            .is_match(&String::from_utf8_lossy(bytes)),
    }
}

pub fn provenance(bytes: &[u8]) -> Provenance {
    let is_intact = match Notebook::read(bytes) {
        Ok(notebook) => {
            let stamp = settings::get(&notebook, "generated").as_str();
            stamp.map(|stamp| notebook_checksum(&notebook).is_ok_and(|sum| sum == stamp))
        }
        Err(_) => {
            let text = String::from_utf8_lossy(bytes);
            text.rsplit_once(SCRIPT_STAMP)
                .map(|(body, stamp)| checksum(body) == stamp.trim_end().trim_end_matches("-->").trim_end())
        }
    };
    match is_intact {
        Some(true) => Provenance::Generated,
        Some(false) => Provenance::Edited,
        None => Provenance::Foreign,
    }
}
