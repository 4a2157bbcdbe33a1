//! What a click on a link does.

use arcwright_lesson::links::{local_path, repository_url};
use arcwright_notebook::CellKey;
use arcwright_workspace::{Error, Result, files};
use serde::Serialize;
use ts_rs::TS;

use super::OpenLesson;

const WEB_SCHEMES: [&str; 3] = ["http://", "https://", "mailto:"];

#[derive(Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Followed {
    Cell(CellKey),
    /// For the system's browser or mail program.
    Web(String),
    Lesson(String),
}

impl OpenLesson {
    /// Other local files are not opened: the system might run them.
    pub(crate) fn follow_link(&self, url: &str, text: &str) -> Result<Followed> {
        let lesson = self.content();
        if url.starts_with('#') {
            return match lesson.targets().follow(lesson, url, text).cell() {
                Some(index) => Ok(Followed::Cell(lesson.cells()[index].key())),
                None => Err(Error::refused(format!("no heading in this lesson matches the link “{text}”"))),
            };
        }
        let url = repository_url(lesson.notebook(), url).unwrap_or_else(|| url.into());
        if WEB_SCHEMES.iter().any(|scheme| url.to_ascii_lowercase().starts_with(scheme)) {
            return Ok(Followed::Web(url));
        }
        if let (Some(own), Some(linked)) = (self.path(), local_path(&url)) {
            let path = files::absolute(&files::folder_of(own).join(linked));
            if !path.exists() {
                return Err(Error::in_file(&path, "there is no such file"));
            }
            if files::is_notebook(&path) {
                return Ok(Followed::Lesson(path.to_string_lossy().into()));
            }
        }
        Err(Error::refused(format!("{url}: only web links and other notebooks are opened from here")))
    }
}
