//! All that is open in the window, and what the open lessons share.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};

use arcwright_lesson::Lesson;
use arcwright_notebook::Cell;
use arcwright_scaffold::Misconception;
use arcwright_workspace::file_cache::FileCache;
use arcwright_workspace::{Document, Error, Result, contain, files};

use crate::backend::Wake;
use crate::drafts::{RecoveryDrafts, UnsavedWork, WorkState};
use crate::jobs::{Jobs, Progress};
use crate::open_lessons::OpenLessons;
use crate::open_plan::OpenPlan;
use crate::preferences::Preferences;
use crate::snapshot::Snapshot;
use crate::spanning_undo::{Direction, SpanningHistory};
use crate::update::{Feedback, Recent, Status};
use crate::watch::{FileState, Watch, WatchedFile};
use crate::{LessonId, OpenLesson, Update};

pub struct Editor {
    pub(crate) lessons: OpenLessons,
    pub(crate) plan: Option<OpenPlan>,
    pub(crate) spanning_history: SpanningHistory,
    pub(crate) jobs: Jobs,
    pub(crate) preferences: Preferences,
    /// Cells that were cut or copied. They outlive their lesson, so that they can be pasted into the next.
    pub(crate) clipboard: Vec<Cell>,
    /// From the log that the author chose. It serves every lesson that is opened after it.
    pub(crate) misconceptions: Vec<Misconception>,
    /// The lessons that the course rules have read from disk, for the next check.
    checked_lessons: Arc<FileCache<Arc<Lesson>>>,
    pub(crate) drafts: RecoveryDrafts,
    /// Why the recovery drafts are not being written.
    draft_trouble: Option<String>,
    watch: Watch,
    news: Receiver<News>,
    /// The lesson whose rows the page holds.
    on_page: Option<LessonId>,
    wake: Wake,
}

/// What the editor's own threads have to tell it.
enum News {
    LessonFile(WatchedFile, FileState),
    PlanFileTouched,
    DraftTrouble(Option<Error>),
    Warning(String),
}

#[derive(Clone)]
struct NewsSender {
    sender: Sender<News>,
    wake: Wake,
}

impl NewsSender {
    fn send(&self, news: News) {
        // Nobody listens once the editor is gone.
        if self.sender.send(news).is_ok() {
            (self.wake)();
        }
    }

    fn send_state_of(&self, file: &WatchedFile) {
        let is_plan = file.known.is_none();
        if is_plan {
            return self.send(News::PlanFileTouched);
        }
        match contain(|| file.look()) {
            Ok(state) => self.send(News::LessonFile(file.clone(), state)),
            Err(error) => self.send(News::Warning(error.to_string())),
        }
    }
}

impl Editor {
    pub(crate) fn new(config_folder: &Path, drafts_folder: &Path, wake: Wake) -> Self {
        let (sender, news) = mpsc::channel();
        let from_watch = NewsSender { sender, wake: wake.clone() };
        let from_drafts = from_watch.clone();
        let mut preferences = Preferences::load(config_folder);
        if let Some(warning) = preferences.warning.take() {
            from_watch.send(News::Warning(warning));
        }
        Self {
            lessons: OpenLessons::default(),
            plan: None,
            spanning_history: SpanningHistory::default(),
            jobs: Jobs::default(),
            preferences,
            clipboard: Vec::new(),
            misconceptions: Vec::new(),
            checked_lessons: Arc::default(),
            drafts: RecoveryDrafts::new(drafts_folder, move |error| from_drafts.send(News::DraftTrouble(error))),
            draft_trouble: None,
            watch: Watch::new(move |file| from_watch.send_state_of(file)),
            news,
            on_page: None,
            wake,
        }
    }

    pub fn in_view(&self) -> Result<&OpenLesson> {
        self.lessons.in_view()
    }

    pub fn has_unsaved_edits(&self) -> bool {
        self.lessons.iter().any(OpenLesson::is_modified)
    }

    pub(crate) fn has_unsaved_plan(&self) -> bool {
        self.plan.as_ref().is_some_and(|plan| plan.is_unsaved)
    }

    /// Opens a lesson behind the one in view. It is in a course that the author has opened only if its file is.
    pub(crate) fn add_lesson(&mut self, document: Document) -> LessonId {
        let course = document.path().and_then(|path| self.lessons.chosen_course_around(path));
        self.lessons.add(OpenLesson::new(document, course, self.wake.clone()))
    }

    /// Closes every lesson, with its unsaved edits, and shows this one.
    pub(crate) fn replace_lessons(&mut self, document: Document, course: Option<PathBuf>) {
        self.checked_lessons = Arc::default();
        self.close_lessons();
        self.lessons.add(OpenLesson::new(document, course, self.wake.clone()));
    }

    pub(crate) fn close_lessons(&mut self) {
        self.lessons = OpenLessons::default();
        self.spanning_history = SpanningHistory::default();
    }

    /// The folder that the author last worked in.
    pub(crate) fn last_folder(&self) -> Option<PathBuf> {
        let in_view = self.in_view().ok().and_then(OpenLesson::path);
        let path = in_view.or(self.preferences.recent.first().map(PathBuf::as_path))?;
        let folder = if path.is_dir() { path } else { files::folder_of(path) };
        Some(folder.into())
    }

    /// A lesson that has no file counts as one in the last folder.
    pub(crate) fn path_of(&self, lesson: &OpenLesson) -> PathBuf {
        match lesson.path() {
            Some(path) => path.into(),
            None => self.last_folder().unwrap_or_default().join(lesson.document().name()),
        }
    }

    /// Of the lesson in view.
    pub(crate) fn snapshot(&self) -> Result<Snapshot> {
        Ok(self.snapshot_of(self.in_view()?))
    }

    pub(crate) fn snapshot_of(&self, lesson: &OpenLesson) -> Snapshot {
        let mut edited_lessons = Vec::new();
        for open in self.lessons.iter() {
            if open.is_modified()
                && let Some(path) = open.path()
            {
                edited_lessons.push((path.into(), open.content().clone()));
            }
        }
        let path = self.path_of(lesson);
        Snapshot {
            id: lesson.id(),
            lesson: lesson.content().clone(),
            has_file: lesson.path().is_some(),
            chosen_course: lesson.chosen_course.clone(),
            edited_lessons,
            picked_kernel: self.preferences.kernels.get(&path).cloned(),
            verdicts: lesson.runner.verdicts(),
            toolkit_import: lesson.runner.toolkit_import(),
            misconceptions: self.misconceptions.clone(),
            checked_lessons: self.checked_lessons.clone(),
            path,
        }
    }

    /// Tells the page how far a command has come.
    pub(crate) fn answer(&mut self, progress: Progress) -> Update {
        self.answer_minding_typing(progress, false)
    }

    /// If the author has typed since the command began, the view and the selection stay where they are.
    pub(crate) fn answer_minding_typing(&mut self, progress: Progress, author_has_typed: bool) -> Update {
        let (lesson, feedback) = match progress {
            Progress::Continues(mut job) => {
                job.author_has_typed = author_has_typed;
                let ticket = self.jobs.begin(job);
                return Update { job: Some(ticket), ..self.update() };
            }
            Progress::Opened(lesson, feedback) => {
                if !author_has_typed && self.lessons.may_leave_view().is_ok() {
                    self.lessons.show(lesson);
                }
                (lesson, feedback)
            }
            Progress::Done(lesson, feedback) => (lesson, feedback),
        };
        let Feedback { mut focus, mut notice } = feedback;
        let is_in_view = self.lessons.is_in_view(lesson);
        if author_has_typed || !is_in_view {
            focus = None;
        }
        if !is_in_view && let Some(notice) = &mut notice {
            notice.can_undo = false;
        }
        Update { focus, notice, ..self.update() }
    }

    /// Everything, for a page that knows nothing yet.
    pub(crate) fn full_update(&mut self) -> Update {
        self.on_page = None;
        Update { is_fresh: true, ..self.update() }
    }

    /// What has changed since the last one.
    pub(crate) fn update(&mut self) -> Update {
        self.protect_open_work();
        let mut update = Update::default();
        for path in &self.preferences.recent {
            update.recent.push(Recent {
                path: path.to_string_lossy().into(),
                name: files::name_of(path),
                folder: files::folder_of(path).to_string_lossy().into(),
            });
        }
        for lesson in self.lessons.iter() {
            if self.lessons.is_in_view(lesson.id()) {
                update.status = Some(self.status_of(lesson));
            } else if lesson.is_modified()
                && let Some(path) = lesson.path()
            {
                update.others_unsaved.push(path.to_string_lossy().into());
            }
        }
        let in_view = update.status.as_ref().map(|status| status.id);
        update.is_fresh = in_view != self.on_page;
        if let Ok(lesson) = self.lessons.in_view_mut() {
            lesson.add_changes_to(&mut update);
        }
        self.on_page = in_view;
        update
    }

    fn status_of(&self, lesson: &OpenLesson) -> Status {
        let document = lesson.document();
        let content = lesson.content();
        let undo = self.spanning_history.label(Direction::Undo, lesson).or(document.history().undo_label());
        let redo = self.spanning_history.label(Direction::Redo, lesson).or(document.history().redo_label());
        Status {
            id: lesson.id(),
            name: document.name(),
            path: lesson.path().map(|path| path.to_string_lossy().into()),
            language: content.language().name().into(),
            is_modified: lesson.is_modified(),
            is_format_3: document.is_format_3_on_disk(),
            on_disk: lesson.on_disk().cloned(),
            draft_trouble: if self.has_unsaved_edits() { self.draft_trouble.clone() } else { None },
            undo: undo.map(String::from),
            redo: redo.map(String::from),
            can_paste: !self.clipboard.is_empty(),
            minutes: content.reading_minutes(0..content.cells().len()),
        }
    }

    /// Tells the threads which files to watch, and what to keep recovery drafts of. It follows every change, and so
    /// does no IO.
    pub(crate) fn protect_open_work(&mut self) {
        let mut watched = Vec::new();
        let mut unsaved: Vec<(WorkState, UnsavedWork)> = Vec::new();
        for lesson in self.lessons.iter() {
            watched.extend(lesson.watched_file());
            unsaved.extend(lesson.unsaved_work());
        }
        if let Some(plan) = &self.plan {
            watched.push(plan.watched_file());
            unsaved.extend(plan.unsaved_work());
        }
        self.watch.follow(watched);
        self.drafts.keep(unsaved);
    }

    /// Waits for the disk, and says whether every recovery draft is on it.
    pub(crate) fn flush_drafts(&mut self) -> bool {
        self.protect_open_work();
        self.drafts.flush()
    }

    /// Takes in all that the threads have to tell: kernels' outputs, changes on disk, and warnings.
    pub(crate) fn take_in_news(&mut self) -> Update {
        let mut warnings = Vec::new();
        let mut notice = None;
        let mut plan_on_disk = None;
        // Our own move would look like another program's change, so the news waits until the lessons have followed it.
        while !self.jobs.are_moving_files()
            && let Ok(news) = self.news.try_recv()
        {
            match news {
                News::LessonFile(file, state) => notice = self.lessons.take_in_file_state(&file, state).or(notice),
                News::PlanFileTouched => plan_on_disk = self.plan.as_ref().and_then(|plan| plan.edited.on_disk()),
                News::DraftTrouble(error) => self.draft_trouble = error.map(|error| error.to_string()),
                News::Warning(warning) => warnings.push(warning),
            }
        }
        if let Ok(lesson) = self.lessons.in_view_mut() {
            warnings.extend(lesson.take_warning());
        }
        for lesson in self.lessons.iter_mut() {
            lesson.take_in_outputs();
        }
        Update { warnings, notice, plan_on_disk, ..self.update() }
    }
}
