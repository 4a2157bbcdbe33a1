//! What the editor asks of the desktop around it.

use std::path::PathBuf;

use arcwright_workspace::Result;
use serde::Deserialize;
use ts_rs::TS;

use crate::commands::preview::Preview;

/// Its methods are called off the window's thread, and may block.
pub trait Shell: Send + Sync {
    /// Tells the page to call `poll`.
    fn wake_page(&self);

    /// Gives `None` if the author cancels.
    fn choose_path(&self, dialog: PathDialog) -> Option<PathBuf>;

    /// The clipboard's image as a PNG file, if it holds one.
    fn clipboard_image(&self) -> Option<Vec<u8>>;

    fn open_in_browser(&self, url: &str) -> Result<()>;

    fn open_preview(&self, preview: Preview) -> Result<()>;

    fn set_menus(&self, menus: Vec<MenuEntry>) -> Result<()>;

    /// The path from the command line, or the one that the system handed over since.
    fn take_path_to_open(&self) -> Option<PathBuf>;

    fn quit(&self);
}

pub struct PathDialog {
    pub title: &'static str,
    pub wanted: WantedPath,
    /// Where the dialog starts.
    pub folder: Option<PathBuf>,
}

pub enum WantedPath {
    Folder,
    ExistingFile { kind: &'static str, extensions: &'static [&'static str] },
    NewFile { name: String },
}

#[derive(Clone, Deserialize, PartialEq, TS)]
#[serde(tag = "type", rename_all = "camelCase")]
pub enum MenuEntry {
    Item {
        id: String,
        text: String,
        enabled: bool,
        shortcut: Option<String>,
    },
    Submenu {
        text: String,
        entries: Vec<MenuEntry>,
    },
    Separator,
    /// Cut, copy and paste of text work on macOS only through the system's own items.
    TextClipboard,
}
