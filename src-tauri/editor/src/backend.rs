//! What every command is given: the editor behind its lock, and all that needs no lock.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard};

use arcwright_render::reader::Assets;
use arcwright_workspace::{Result, files, lock};
use rustc_hash::FxHashSet;
use serde::Deserialize;
use ts_rs::TS;

use crate::Editor;
use crate::commands::preview::Preview;
use crate::shell::{PathDialog, Shell, WantedPath};
use crate::snapshot::Snapshot;

/// Tells the page to call `poll`.
pub(crate) type Wake = Arc<dyn Fn() + Send + Sync>;

/// The page numbers the work that it may want to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize, TS)]
pub struct WorkId(pub u32);

pub struct Backend {
    editor: Mutex<Editor>,
    pub(crate) shell: Arc<dyn Shell>,
    /// The script, styles and fonts of an exported page.
    pub(crate) reader: Assets,
    stopped: Mutex<FxHashSet<WorkId>>,
    writing: Mutex<()>,
}

impl Backend {
    /// `config_folder` holds the preferences, and `drafts_folder` the recovery drafts.
    pub fn new(shell: Arc<dyn Shell>, reader: Assets, config_folder: &Path, drafts_folder: &Path) -> Self {
        let waking_shell = shell.clone();
        let editor = Editor::new(config_folder, drafts_folder, Arc::new(move || waking_shell.wake_page()));
        Self { editor: Mutex::new(editor), shell, reader, stopped: Mutex::default(), writing: Mutex::default() }
    }

    /// Typing waits for as long as this is held.
    pub fn editor(&self) -> MutexGuard<'_, Editor> {
        let editor = lock(&self.editor);
        assert!(!is_switched_on_by_a_test("ARCWRIGHT_PANIC_WHILE"), "a test asked for it");
        editor
    }

    /// Of the lesson in view.
    pub(crate) fn snapshot(&self) -> Result<Snapshot> {
        self.editor().snapshot()
    }

    /// Is held by slow work while it writes files, so that two changes never mix and quitting waits for them.
    /// It must not be asked for with the editor in hand.
    pub(crate) fn turn_to_write(&self) -> MutexGuard<'_, ()> {
        let turn = lock(&self.writing);
        hold_for_a_test();
        turn
    }

    pub(crate) fn stop(&self, work: WorkId) {
        lock(&self.stopped).insert(work);
    }

    pub(crate) fn is_stopped(&self, work: WorkId) -> bool {
        hold_for_a_test();
        lock(&self.stopped).contains(&work)
    }

    /// A page that starts numbers its work afresh.
    pub(crate) fn forget_stopped_work(&self) {
        lock(&self.stopped).clear();
    }

    pub(crate) fn choose_folder(&self, title: &'static str) -> Option<PathBuf> {
        self.choose_path(title, WantedPath::Folder)
    }

    pub(crate) fn choose_path(&self, title: &'static str, wanted: WantedPath) -> Option<PathBuf> {
        let folder = self.editor().last_folder();
        self.shell.choose_path(PathDialog { title, wanted, folder })
    }

    /// `suggested` gives the name, and the folder if it has one.
    pub(crate) fn choose_target(&self, title: &'static str, suggested: &Path) -> Option<PathBuf> {
        let wanted = WantedPath::NewFile { name: files::name_of(suggested) };
        match suggested.parent() {
            Some(folder) if folder.is_dir() => {
                self.shell.choose_path(PathDialog { title, wanted, folder: Some(folder.into()) })
            }
            _ => self.choose_path(title, wanted),
        }
    }

    pub fn has_unsaved_work(&self) -> bool {
        let editor = lock(&self.editor);
        editor.has_unsaved_edits() || editor.has_unsaved_plan()
    }

    /// What the preview's window should show now.
    pub fn preview(&self) -> Result<Preview> {
        Preview::of_lesson_in_view(&lock(&self.editor))
    }

    /// Before the process ends. What is unsaved stays in its recovery draft.
    pub fn shut_down(&self) {
        let _no_file_is_half_written = lock(&self.writing);
        lock(&self.editor).flush_drafts();
    }
}

/// No input is known to cause a panic, or to be slow on every machine. So the variable names a file, and a debug
/// build plays along while that exists.
fn is_switched_on_by_a_test(variable: &str) -> bool {
    cfg!(debug_assertions) && std::env::var_os(variable).is_some_and(|file| Path::new(&file).exists())
}

fn hold_for_a_test() {
    while is_switched_on_by_a_test("ARCWRIGHT_HOLD_WHILE") {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
}
