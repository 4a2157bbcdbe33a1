//! What a click on a link does.

use arcwright_lesson::links::local_path;
use arcwright_notebook::CellKey;
use arcwright_workspace::{Error, Result, files};
use serde::Serialize;
use ts_rs::TS;

use super::Editor;

#[derive(Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Followed {
    Cell(CellKey),
    /// For the system's browser or mail program.
    Web(String),
    Lesson(String),
}

impl Editor {
    /// Other local files are not opened: the system might run them.
    pub fn follow_link(&self, url: &str, text: &str) -> Result<Followed> {
        let document = self.document()?;
        let lesson = document.lesson();
        if url.starts_with('#') {
            let cell = lesson.targets().follow(lesson, url, text).cell();
            let broken = || Error::refused(format!("no heading in this lesson matches the link “{text}”"));
            return cell.map(|cell| Followed::Cell(lesson.cells()[cell].key())).ok_or_else(broken);
        }
        let url = arcwright_lesson::links::repository_url(lesson.notebook(), url).unwrap_or_else(|| url.into());
        if ["http://", "https://", "mailto:"].iter().any(|scheme| url.to_ascii_lowercase().starts_with(scheme)) {
            return Ok(Followed::Web(url));
        }
        match local_path(&url)
            .zip(document.path())
            .map(|(path, own)| files::absolute(&files::folder_of(own).join(path)))
        {
            Some(path) if !path.exists() => Err(Error::in_file(&path, "there is no such file")),
            Some(path) if files::is_notebook(&path) => Ok(Followed::Lesson(path.to_string_lossy().into())),
            _ => Err(Error::refused(format!("{url}: only web links and other notebooks are opened from here"))),
        }
    }
}
