//! The backend as the page drives it, in a shell whose dialogs the test answers.

use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use arcwright_editor::commands::editing::{self, Action};
use arcwright_editor::commands::preview::Preview;
use arcwright_editor::commands::{opening, reorder, saving, window};
use arcwright_editor::shell::{MenuEntry, PathDialog, Shell};
use arcwright_editor::{Backend, Update, WorkId};
use arcwright_lesson::Lesson;
use arcwright_workspace::Result;

/// For work that the test does not stop.
pub const WORK: WorkId = WorkId(1);

#[derive(Default)]
struct ScriptedShell {
    next_path: Mutex<Option<PathBuf>>,
}

impl Shell for ScriptedShell {
    fn wake_page(&self) {}

    fn choose_path(&self, _: PathDialog) -> Option<PathBuf> {
        self.next_path.lock().unwrap().take()
    }

    fn clipboard_image(&self) -> Option<Vec<u8>> {
        None
    }

    fn open_in_browser(&self, _: &str) -> Result<()> {
        Ok(())
    }

    fn open_preview(&self, _: Preview) -> Result<()> {
        Ok(())
    }

    fn set_menus(&self, _: Vec<MenuEntry>) -> Result<()> {
        Ok(())
    }

    fn take_path_to_open(&self) -> Option<PathBuf> {
        None
    }

    fn quit(&self) {}
}

pub struct Window {
    backend: Backend,
    shell: Arc<ScriptedShell>,
}

impl Deref for Window {
    type Target = Backend;

    fn deref(&self) -> &Backend {
        &self.backend
    }
}

impl Window {
    /// It keeps its own files in hidden folders of `home`.
    pub fn new(home: &Path) -> Self {
        let shell = Arc::new(ScriptedShell::default());
        Self { backend: Backend::new(shell.clone(), &[], &home.join(".config"), &home.join(".drafts")), shell }
    }

    pub fn answer_next_dialog(&self, path: &Path) {
        *self.shell.next_path.lock().unwrap() = Some(path.into());
    }

    /// Does the slow part of the job that an update began, and no more.
    pub fn work_on(&self, begun: &Update) -> Result<()> {
        window::work_on_job(self, begun.job.expect("no job was begun").id)
    }

    pub fn finish(&self, begun: &Update) -> Result<Update> {
        window::finish_job(self, begun.job.expect("no job was begun").id)
    }

    /// Sees a command through all of its jobs.
    pub fn complete(&self, begun: Result<Update>) -> Result<Update> {
        let mut update = begun?;
        while update.job.is_some() {
            self.work_on(&update)?;
            update = self.finish(&update)?;
        }
        Ok(update)
    }

    pub fn open(&self, path: &Path) -> Result<Update> {
        opening::open(self, path.into())
    }

    pub fn switch_to(&self, path: &Path) -> Result<Update> {
        opening::switch_to(self, path.into())
    }

    pub fn act(&self, action: Action) -> Result<Update> {
        self.complete(editing::act(self, action))
    }

    pub fn save(&self) -> Result<Update> {
        self.complete(saving::save(self))
    }

    pub fn save_as(&self, path: &Path) -> Result<Update> {
        self.answer_next_dialog(path);
        self.complete(saving::save_as(self).map(Option::unwrap))
    }

    pub fn reorder(&self, module: &Path, to: usize) -> Result<Update> {
        self.complete(reorder::reorder(self, module.into(), to))
    }

    pub fn poll(&self) -> Update {
        window::poll(self).unwrap()
    }

    pub fn lesson(&self) -> Arc<Lesson> {
        self.editor().in_view().unwrap().content().clone()
    }

    pub fn path(&self) -> Option<PathBuf> {
        self.editor().in_view().unwrap().path().map(PathBuf::from)
    }

    /// Over the text of a cell as it is now.
    pub fn typing(&self, index: usize, source: &str) -> Action {
        let lesson = self.lesson();
        let cell = &lesson.cells()[index];
        Action::Type { cell: cell.key(), source: source.into(), seen: cell.revision() }
    }
}
