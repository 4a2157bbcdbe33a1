//! Making a course of the notebooks that are in a folder.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::arcs::{self, ArcFolder};
use crate::{Course, CourseArc, Folders, Layout, Module, Reason, SetAside, modules, names, repository_of};

/// The file in which an exported course or site records what it holds.
pub const EXPORT_RECORD: &str = ".arcwright-export.json";
/// Folders that hold what was made from lessons.
const BUILT: [&str; 3] = ["dist", "_build", "_proc"];
/// nbgrader keeps these beside `source`.
const HANDED_IN: [&str; 3] = ["submitted", "autograded", "feedback"];

/// What is in a course's folder.
pub struct Listing<'a> {
    pub root: &'a Path,
    /// In natural order.
    pub notebooks: Vec<PathBuf>,
    /// `None` if the root has no `arcwright.toml`.
    pub layout: Option<&'a Layout>,
    pub exists: &'a dyn Fn(&Path) -> bool,
    /// What the file itself has against being a lesson: the stamp of one of our exports, or that it is a link out.
    pub objection: &'a dyn Fn(&Path) -> Option<Reason>,
}

pub fn read(listing: &Listing) -> Course {
    let root = listing.root;
    let mut layout = listing.layout.cloned().unwrap_or_default();
    let is_overruled = layout != Layout::default();
    let unknown_paths = layout.named().filter(|path| !(listing.exists)(&root.join(path))).cloned().collect();
    layout.rename(|path| root.join(path));

    let chosen = layout.chosen();
    let (candidates, mut set_aside) = sift(listing, &layout, &chosen);
    let sorted = modules::sort(root, candidates, &chosen);
    let alone = |path: PathBuf, reason| SetAside { path, reason, folder: None };
    set_aside.extend(sorted.strays.into_iter().map(|(path, reason)| alone(path, reason)));

    let mut modules = sorted.modules;
    let lost = follow_choices(&mut modules, &mut set_aside, &layout, &chosen);
    set_aside.extend(lost.into_iter().map(|path| alone(path, Reason::LostItsLesson)));

    let mut arcs = if layout.arcs.is_empty() {
        arcs::by_names(root, modules, |main| ArcFolder::within(root, main))
    } else {
        let (arcs, unlisted) = as_listed(root, modules, &layout);
        set_aside.extend(unlisted.into_iter().map(|path| alone(path, Reason::Unlisted)));
        arcs
    };
    for arc in arcs.iter_mut().filter(|arc| !arc.has_own_folder) {
        if let Some(folder) = folder_with_toolkit(arc, listing) {
            arc.folder = folder;
        }
    }

    let mut kept_back = sorted.kept_back;
    let mut named_like_answers = sorted.named_like_answers;
    let says_answers = |path: &&PathBuf| names::is_in_kept_back_path(path.strip_prefix(root).unwrap_or(path));
    kept_back.extend(layout.companions.keys().filter(says_answers).cloned());
    // Dragging a module lists them all, so being listed does not show that the author has thought about this one.
    named_like_answers
        .extend(layout.listed().filter(says_answers).filter(|path| !layout.lessons.contains(path)).cloned());
    let natural: FxHashMap<&PathBuf, usize> = listing.notebooks.iter().zip(0..).collect();
    set_aside.sort_by_key(|aside| natural.get(&aside.path).copied());
    Course {
        root: root.into(),
        is_configured: listing.layout.is_some(),
        is_listed: !layout.arcs.is_empty(),
        is_overruled,
        unknown_paths,
        arcs,
        set_aside,
        kept_back,
        named_like_answers,
    }
}

/// The notebooks that a program has made from lessons. It is the part of [`read`] that `check` needs of any folder.
pub fn generated(listing: &Listing) -> Vec<SetAside> {
    let mut layout = listing.layout.cloned().unwrap_or_default();
    layout.rename(|path| listing.root.join(path));
    let (_, mut set_aside) = sift(listing, &layout, &layout.chosen());
    set_aside.retain(|aside| aside.reason.is_generated());
    set_aside
}

/// A course of lessons that were named one by one, in that order. `whole` gives a path's absolute form.
pub fn of_lessons(
    root: &Path,
    modules: Vec<Module>,
    whole: &dyn Fn(&Path) -> PathBuf,
    folders: &dyn Folders,
) -> Course {
    let arc_folder = |main: &Path| {
        let whole_path = whole(main);
        let folder = whole_path.parent()?;
        let top = repository_of(folder, folders).unwrap_or(Path::new(""));
        let named_arc = arcs::numbered_arc(folder, &whole_path);
        let found =
            ArcFolder::within(&whole(root), &whole_path).or_else(|| ArcFolder::around(folder, named_arc, top))?;
        // It is written as the author wrote it, if the author did.
        let written = main.ancestors().find(|outer| outer.file_name().is_some() && whole(outer) == found.path);
        Some(ArcFolder { path: written.map_or(found.path.clone(), Into::into), ..found })
    };
    Course { root: root.into(), arcs: arcs::by_names(root, modules, arc_folder), ..Course::default() }
}

/// Parts the notebooks that may be lessons from those that are copies, or that the author has left out.
fn sift(listing: &Listing, layout: &Layout, chosen: &FxHashSet<PathBuf>) -> (Vec<PathBuf>, Vec<SetAside>) {
    let mut candidates = Vec::new();
    let mut set_aside = Vec::new();
    let mut by_folder: FxHashMap<&Path, Option<(&Path, Reason)>> = FxHashMap::default();
    for path in &listing.notebooks {
        if chosen.contains(path) || layout.companions.contains_key(path) {
            candidates.push(path.clone());
            continue;
        }
        let folder = path.parent().unwrap_or(listing.root);
        let in_folder = *by_folder.entry(folder).or_insert_with(|| set_aside_folder(folder, listing));
        let left_out = layout.leave_out.iter().find(|left| path.starts_with(left));
        let found = in_folder
            .or_else(|| (listing.objection)(path).map(|reason| (path.as_path(), reason)))
            .or(left_out.map(|left| (left.as_path(), Reason::LeftOut)));
        match found {
            Some((subject, reason)) => set_aside.push(SetAside {
                path: path.clone(),
                reason,
                folder: (subject != path).then(|| subject.into()),
            }),
            None => candidates.push(path.clone()),
        }
    }
    // A folder of exports and nothing else was named for their sake.
    if candidates.is_empty() {
        let exports = set_aside.extract_if(.., |aside| aside.reason == Reason::Export && aside.folder.is_none());
        candidates = exports.map(|aside| aside.path).collect();
    }
    (candidates, set_aside)
}

/// The outermost folder, from this one up to the root, whose notebooks are no lessons.
fn set_aside_folder<'a>(folder: &'a Path, listing: &Listing) -> Option<(&'a Path, Reason)> {
    let mut found = None;
    for outer in folder.ancestors().take_while(|outer| *outer != listing.root) {
        if BUILT.iter().any(|name| outer.ends_with(name)) {
            found = Some((outer, Reason::Built));
        } else if (listing.exists)(&outer.join(EXPORT_RECORD)) {
            found = Some((outer, Reason::Export));
        } else if HANDED_IN.iter().any(|name| outer.ends_with(name))
            && (listing.exists)(&outer.with_file_name("source"))
        {
            found = Some((outer, Reason::HandedIn));
        }
    }
    found
}

/// Gives each companion that the author has placed to its lesson. Returns those whose lesson is none.
fn follow_choices(
    modules: &mut Vec<Module>,
    set_aside: &mut Vec<SetAside>,
    layout: &Layout,
    chosen: &FxHashSet<PathBuf>,
) -> Vec<PathBuf> {
    let mut moving: Vec<(Vec<PathBuf>, &PathBuf)> = Vec::new();
    for (companion, lesson) in layout.companions.iter().filter(|(companion, _)| !chosen.contains(*companion)) {
        let mut notebooks = Vec::new();
        notebooks.extend(set_aside.extract_if(.., |aside| aside.path == *companion).map(|aside| aside.path));
        for module in modules.iter_mut() {
            notebooks.extend(module.companions.extract_if(.., |own| own == companion));
        }
        // What was a lesson brings its own companions along, unless they have a place of their own.
        if let Some(at) = modules.iter().position(|module| module.main == *companion) {
            let module = modules.remove(at);
            notebooks.push(module.main);
            for own in module.companions {
                match layout.companions.get(&own) {
                    Some(other) => moving.push((vec![own], other)),
                    None => notebooks.push(own),
                }
            }
        }
        moving.push((notebooks, lesson));
    }
    let mut lost = Vec::new();
    for (notebooks, lesson) in moving {
        match modules.iter_mut().find(|module| module.holds(lesson)) {
            Some(module) => module.companions.extend(notebooks),
            None => lost.extend(notebooks),
        }
    }
    lost
}

/// The arcs as `arcwright.toml` lists them, and the notebooks that it does not list.
fn as_listed(root: &Path, modules: Vec<Module>, layout: &Layout) -> (Vec<CourseArc>, Vec<PathBuf>) {
    let mut by_main: FxHashMap<PathBuf, Module> =
        modules.into_iter().map(|module| (module.main.clone(), module)).collect();
    let mut arcs = Vec::new();
    for listed in &layout.arcs {
        let own_folder = listed.modules.first().and_then(|first| ArcFolder::within(root, first));
        // The scan does not see a hidden or ignored file, which is a module all the same once it is listed.
        let take = |main: &PathBuf| by_main.remove(main).unwrap_or_else(|| Module::alone(main.clone()));
        arcs.push(CourseArc {
            number: Some(listed.number),
            title: listed.title.clone().unwrap_or_default(),
            has_own_folder: own_folder.is_some(),
            folder: own_folder.map_or(root.into(), |folder| folder.path),
            modules: listed.modules.iter().map(take).collect(),
        });
    }
    let unlisted = by_main.values().flat_map(Module::notebooks).cloned().collect();
    (arcs, unlisted)
}

/// The folder below the root that holds all of an arc's lessons and its toolkit, as `export toolkit lessons` leaves it.
fn folder_with_toolkit(arc: &CourseArc, listing: &Listing) -> Option<PathBuf> {
    let first = &arc.modules.first()?.main;
    let below_root = first.ancestors().skip(1).take_while(|folder| *folder != listing.root);
    let mut shared = below_root.filter(|folder| arc.modules.iter().all(|module| module.main.starts_with(folder)));
    shared.find(|folder| (listing.exists)(&folder.join(arc.toolkit_file_name()))).map(Into::into)
}
