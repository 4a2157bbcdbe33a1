//! The local images that go into a lesson's page.
//!
//! A page is made to be published, and an image can be a pixel wide. So a downloaded lesson must not be able to name
//! any picture on the author's disk: what lies outside its course is left out unless the author says otherwise.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use arcwright_render::Image;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{course, files};

/// Only the command line and the export's dialog can allow them. No file of a course speaks for the author.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum OutsideImages {
    #[default]
    LeftOut,
    Allowed,
    /// For a page that is made again. Its claim to have been allowed is good only for what it already holds.
    #[serde(skip)]
    ThoseInThePage,
}

pub(super) struct PageImages<'a> {
    lesson: &'a Path,
    /// The folder that the author named as the course, if any.
    course: Option<&'a Path>,
    outside: OutsideImages,
    /// Where the page is written.
    page: &'a Path,
    // Most lessons need neither of these.
    own_folders: OnceLock<Vec<PathBuf>>,
    earlier_page: OnceLock<String>,
}

impl<'a> PageImages<'a> {
    pub fn new(lesson: &'a Path, course: Option<&'a Path>, outside: OutsideImages, page: &'a Path) -> Self {
        Self { lesson, course, outside, page, own_folders: OnceLock::new(), earlier_page: OnceLock::new() }
    }

    /// `path` is as the lesson gives it.
    pub fn find(&self, path: &str) -> Option<Image> {
        let file = self.real_file(path)?;
        let image = files::read_image(&file)?;
        if self.is_own(&file) || self.allows_outside(&image) { Some(image) } else { None }
    }

    pub fn is_outside(&self, path: &str) -> bool {
        self.real_file(path).is_some_and(|file| !self.is_own(&file) && files::read_image(&file).is_some())
    }

    /// Where the path leads once every link is followed.
    fn real_file(&self, path: &str) -> Option<PathBuf> {
        dunce::canonicalize(files::folder_of(self.lesson).join(path)).ok()
    }

    fn is_own(&self, file: &Path) -> bool {
        let folders = self.own_folders.get_or_init(|| own_folders(self.lesson, self.course));
        folders.iter().any(|folder| file.starts_with(folder))
    }

    fn allows_outside(&self, image: &Image) -> bool {
        match self.outside {
            OutsideImages::LeftOut => false,
            OutsideImages::Allowed => true,
            OutsideImages::ThoseInThePage => {
                let page = self.earlier_page.get_or_init(|| files::read_text(self.page).unwrap_or_default());
                page.contains(&image.to_url())
            }
        }
    }
}

/// The lesson's repository, or with none its course and the folder above its own. None of them has a link in it.
fn own_folders(lesson: &Path, course: Option<&Path>) -> Vec<PathBuf> {
    let folder = files::canonical(files::folder_of(lesson));
    if let Some(repository) = course::repository_of(&folder) {
        return vec![repository];
    }
    let above = folder.parent().unwrap_or(&folder);
    let mut folders = vec![above.into(), course::root_of(&folder.join(files::name_of(lesson)))];
    folders.extend(course.map(files::canonical));
    folders
}
