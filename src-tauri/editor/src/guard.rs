//! What goes on behind the author's back so that nothing is lost: drafts are kept, and the open files are watched.

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};

use arcwright_lesson::settings;
use arcwright_workspace::{Document, Error, Result, contain};
use rustc_hash::FxBuildHasher;

use super::{Editor, Update};
use crate::drafts::{Drafts, Edits, Mark, Origin, Stored};
use crate::watch::{Found, Watch, Watched};

/// No document has this number.
const PLAN: u32 = 0;

pub(super) struct Guard {
    pub folder: PathBuf,
    pub drafts: Drafts,
    /// The drafts of processes that have ended.
    pub left_behind: Vec<Stored>,
    /// Why the drafts are not being written.
    pub trouble: Option<String>,
    watch: Watch,
    news: Receiver<News>,
    /// The last document whose format was looked at.
    inspected: Option<u32>,
}

enum News {
    Lesson(Watched, Found),
    PlanTouched,
    DraftTrouble(Option<Error>),
    Warning(String),
}

impl Editor {
    /// From now on unsaved edits have drafts in `folder`, and changes on disk wake the page.
    pub fn guard(&mut self, folder: &Path) {
        let ((sender, news), wake) = (mpsc::channel(), self.wake.clone());
        let tell = move |news| {
            let _ = sender.send(news);
            wake();
        };
        self.preferences.warning.take().into_iter().map(News::Warning).for_each(&tell);
        let warn = tell.clone();
        let drafts = Drafts::new(folder.into(), move |error| warn(News::DraftTrouble(error)));
        let watch = Watch::new(move |watched| {
            let look = || match watched.known {
                Some(_) => News::Lesson(watched.clone(), watched.look()),
                None => News::PlanTouched,
            };
            tell(contain(look).unwrap_or_else(|error| News::Warning(error.to_string())));
        });
        self.guard = Some(Guard {
            folder: folder.into(),
            drafts,
            left_behind: Vec::new(),
            trouble: None,
            watch,
            news,
            inspected: None,
        });
    }

    /// Is called after every change, and so does no IO.
    pub(super) fn keep_guard(&mut self) {
        let Some(guard) = &mut self.guard else { return };
        let documents = || self.document.iter().chain(self.parked.iter().map(|it| &it.document));
        let plan = self.plan.iter().map(|it| Watched { path: it.draft.path.clone(), known: None });
        guard.watch.follow(documents().filter_map(Watched::of).chain(plan).collect());

        let edited = || documents().filter(|it| it.history().is_modified());
        let plan = self.plan.as_ref().filter(|it| it.is_unsaved);
        let mark = |it: &Document| Mark {
            owner: it.number(),
            state: FxBuildHasher.hash_one((it.history().state(), it.path(), it.fingerprint())),
        };
        let marks = edited().map(mark).chain(plan.map(|it| Mark { owner: PLAN, state: it.attempts }));
        guard.drafts.keep(marks.collect(), || {
            let origin = |it: &Document| Origin {
                path: it.path().map(Into::into),
                fingerprint: it.fingerprint(),
                course: self.course_root.clone(),
            };
            let lessons = edited().map(|it| Edits::Lesson(origin(it), it.draft()));
            lessons.chain(plan.map(|it| Edits::Plan(it.draft.clone().into()))).collect()
        });
    }

    /// Takes in all that the threads have to tell: kernels' outputs, changes on disk, and warnings.
    pub fn catch_up(&mut self) -> Result<Update> {
        let news: Vec<News> = self.guard.iter().flat_map(|it| it.news.try_iter()).collect();
        let (mut warnings, mut notice, mut plan_on_disk) = (Vec::new(), None, None);
        for news in news {
            match news {
                News::Lesson(watched, found) => notice = self.take_in(&watched, found).or(notice),
                News::PlanTouched => plan_on_disk = self.plan.as_ref().and_then(|it| it.draft.on_disk()),
                News::DraftTrouble(error) => {
                    self.guard.iter_mut().for_each(|it| it.trouble = error.as_ref().map(Error::to_string));
                }
                News::Warning(warning) => warnings.push(warning),
            }
        }
        if let (Some(guard), Some(document)) = (&mut self.guard, &self.document)
            && guard.inspected.replace(document.number()) != Some(document.number())
            && let Some(newer) = settings::newer_data(document.lesson().notebook())
        {
            warnings.push(format!("{}: {newer}", document.name()));
        }
        Ok(Update { warnings, notice, plan_on_disk, ..self.poll()? })
    }

    /// Before the process ends. What is unsaved stays in its draft, unless the author chose to `discard` it.
    pub fn shut_down(&mut self, discard: bool) {
        if discard {
            self.plan = None;
            self.close();
        }
        self.keep_guard();
        self.guard.iter().for_each(|guard| _ = guard.drafts.flush());
    }
}
