//! Telling lessons from their companions, by their names.
//!
//! A word such as "exercises" or "solutions" makes a notebook a companion only if there is a lesson for it to belong
//! to. So the notebooks with no such word are placed first, then exercises and bonuses, and answers and drafts last.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::names::{Hint, Name};
use crate::{Module, ModuleNumber, Reason};

#[derive(Default)]
pub(crate) struct Sorted {
    /// In reading order.
    pub modules: Vec<Module>,
    /// Answers and drafts that belong to no lesson.
    pub strays: Vec<(PathBuf, Reason)>,
    pub kept_back: BTreeSet<PathBuf>,
    pub named_like_answers: BTreeSet<PathBuf>,
}

/// A notebook, with what its path says about it.
struct Entry {
    path: PathBuf,
    /// From the root down, with the notebook's own last.
    names: Vec<Name>,
    /// The index of the outermost name that has a number.
    numbered: Option<usize>,
    /// The author has said that it is a lesson.
    is_chosen: bool,
}

/// Notebooks with the same key share a module's folder, or a folder and a number.
type GroupKey<'a> = (&'a Path, Option<(Option<u32>, u32)>);

impl Entry {
    fn new(root: &Path, path: PathBuf, is_chosen: bool) -> Self {
        let inside = path.strip_prefix(root).unwrap_or(&path).with_extension("");
        let names: Vec<Name> = inside.iter().map(|part| Name::new(&part.to_string_lossy())).collect();
        let numbered = names.iter().position(|name| name.number.is_some());
        Self { path, names, numbered, is_chosen }
    }

    fn own(&self) -> &Name {
        &self.names[self.names.len() - 1]
    }

    fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    fn module_number(&self) -> Option<&ModuleNumber> {
        self.names[self.numbered?].number.as_ref()
    }

    /// The numbered folder that it is in, with that folder's name.
    fn module_folder(&self) -> Option<(&Path, &Name)> {
        let depth = self.numbered.filter(|depth| depth + 1 < self.names.len())?;
        Some((self.path.ancestors().nth(self.names.len() - 1 - depth)?, &self.names[depth]))
    }

    fn key(&self) -> GroupKey<'_> {
        match (self.module_folder(), self.module_number()) {
            (Some((folder, _)), _) => (folder, None),
            (None, Some(number)) => (self.folder(), Some(number.value())),
            (None, None) => (&self.path, None),
        }
    }

    /// The strongest hint in its path. The name of a module's folder is weighed apart, for the folder as a whole.
    fn hint(&self) -> Option<Hint> {
        let folder = self.numbered.filter(|depth| depth + 1 < self.names.len());
        let hints = self.names.iter().enumerate().filter(|(depth, _)| Some(*depth) != folder);
        hints.filter_map(|(_, name)| name.hint).max()
    }

    /// The strongest hint of the folders that it does not share with `other`.
    fn hint_apart_from(&self, other: &Self) -> Option<Hint> {
        let own_parts = self.path.iter().rev().take(self.names.len()).collect::<Vec<_>>().into_iter().rev();
        let other_parts = other.path.iter().rev().take(other.names.len()).collect::<Vec<_>>().into_iter().rev();
        let shared = own_parts.zip(other_parts).take_while(|(own, other)| own == other).count();
        self.names.iter().skip(shared).filter_map(|name| name.hint).max()
    }

    fn repeats_the_number(&self) -> bool {
        self.own().number.as_ref().map(ModuleNumber::value) == self.module_number().map(ModuleNumber::value)
    }

    /// The lowest is the likeliest main notebook of its group.
    fn rank(&self) -> (bool, bool, usize) {
        (!self.repeats_the_number(), !self.names.iter().any(|name| name.says_main), self.names.len())
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Undecided,
    Main,
    CompanionOf(usize),
    Stray(Reason),
}

struct Sorting<'a> {
    entries: &'a [Entry],
    /// The indices of the entries, in natural order.
    groups: Vec<Vec<usize>>,
    group_of: Vec<usize>,
    roles: Vec<Role>,
}

/// `notebooks` are in natural order. Those that are `chosen` are lessons whatever their names say.
pub(crate) fn sort(root: &Path, notebooks: Vec<PathBuf>, chosen: &FxHashSet<PathBuf>) -> Sorted {
    let mut entries = Vec::new();
    for path in notebooks {
        let is_chosen = chosen.contains(&path);
        entries.push(Entry::new(root, path, is_chosen));
    }
    let mut sorting = Sorting::new(&entries);
    let hints: Vec<Option<Hint>> = (0..entries.len()).map(|entry| sorting.hint(entry)).collect();
    for group in 0..sorting.groups.len() {
        let plain: Vec<usize> = sorting.groups[group].iter().copied().filter(|&entry| hints[entry].is_none()).collect();
        sorting.choose_mains(&plain);
    }
    for hint in [Hint::Extra, Hint::Bonus, Hint::Answers, Hint::Draft] {
        // `week3-bonus` is placed before `week3-bonus-queues`, which may belong to it.
        let hinted = (0..entries.len()).filter(|&entry| hints[entry] == Some(hint));
        let (bare, named): (Vec<usize>, Vec<usize>) =
            hinted.partition(|&entry| hint == Hint::Bonus && entries[entry].own().subject.is_empty());
        sorting.place(&bare, hint);
        sorting.place(&named, hint);
    }
    sorting.finish(&hints)
}

impl<'a> Sorting<'a> {
    fn new(entries: &'a [Entry]) -> Self {
        let mut by_key: FxHashMap<GroupKey, usize> = FxHashMap::default();
        let mut groups: Vec<Vec<usize>> = Vec::new();
        let mut group_of = Vec::new();
        for (index, entry) in entries.iter().enumerate() {
            let group = *by_key.entry(entry.key()).or_insert(groups.len());
            if group == groups.len() {
                groups.push(Vec::new());
            }
            groups[group].push(index);
            group_of.push(group);
        }
        Self { entries, groups, group_of, roles: vec![Role::Undecided; entries.len()] }
    }

    /// `04-numerical-solutions/` is a module like any other, unless it has no subject or module 4 is there besides.
    fn hint(&self, index: usize) -> Option<Hint> {
        let entry = &self.entries[index];
        if entry.is_chosen {
            return None;
        }
        let Some((folder, name)) = entry.module_folder().filter(|(_, name)| name.hint.is_some()) else {
            return entry.hint();
        };
        let number = name.number.as_ref().map(ModuleNumber::value);
        let has_twin = self.entries.iter().any(|other| {
            let is_beside = other.key().0 != folder && other.path.starts_with(folder.parent().unwrap_or(folder));
            is_beside && other.module_number().map(ModuleNumber::value) == number
        });
        if has_twin || name.subject.is_empty() { entry.hint().max(name.hint) } else { entry.hint() }
    }

    /// Of the notebooks of one group that have no hint.
    fn choose_mains(&mut self, plain: &[usize]) {
        let entries = self.entries;
        let Some(best) = plain.iter().map(|&index| &entries[index]).min_by_key(|entry| entry.rank()) else { return };
        // Notebooks that stand side by side and count on are a run of lessons, as `week1/01_a` and `week1/02_b` are.
        let counts_on = plain.iter().any(|&index| entries[index].own().number.is_some() && entries[index].rank().0);
        let mut mains = Vec::new();
        for &index in plain {
            let entry = &entries[index];
            let is_alike = entry.rank() == best.rank() || (counts_on && entry.own().number.is_some());
            if entry.is_chosen || (entry.folder() == best.folder() && is_alike) {
                self.roles[index] = Role::Main;
                mains.push(index);
            }
        }
        for &index in plain {
            if self.roles[index] == Role::Undecided
                && let Some(owner) = self.likeliest(index, &mains)
            {
                self.roles[index] = Role::CompanionOf(owner);
            }
        }
    }

    /// Finds each of these a lesson among those that there are so far, or else settles what it is by itself.
    fn place(&mut self, hinted: &[usize], hint: Hint) {
        let mains: Vec<usize> = (0..self.entries.len()).filter(|&index| self.roles[index] == Role::Main).collect();
        for &index in hinted {
            let entry = &self.entries[index];
            let names_a_subject = !entry.own().subject.is_empty() && entry.own().hint == Some(hint);
            self.roles[index] = match (self.owner(index, &mains), hint) {
                (Some(owner), _) => Role::CompanionOf(owner),
                // A folder with nothing else in it was named for the sake of these.
                (None, _) if mains.is_empty() => Role::Main,
                (None, Hint::Extra | Hint::Bonus) => Role::Main,
                (None, Hint::Answers) if names_a_subject && !self.is_in_answers_folder(entry) => Role::Main,
                (None, Hint::Answers) => Role::Stray(Reason::Answers),
                (None, Hint::Draft) => Role::Stray(Reason::Draft),
            };
        }
    }

    fn is_in_answers_folder(&self, entry: &Entry) -> bool {
        let folders = &entry.names[..entry.names.len() - 1];
        folders.iter().any(|name| name.hint >= Some(Hint::Answers) && name.subject.is_empty())
    }

    fn owner(&self, index: usize, mains: &[usize]) -> Option<usize> {
        let entry = &self.entries[index];
        let own = entry.own();
        let among = |is_candidate: &dyn Fn(&Entry) -> bool| {
            let candidates: Vec<usize> =
                mains.iter().copied().filter(|&main| is_candidate(&self.entries[main])).collect();
            self.likeliest(index, &candidates)
        };

        let in_group = &self.groups[self.group_of[index]];
        let mut beside: Vec<usize> =
            in_group.iter().copied().filter(|other| mains.binary_search(other).is_ok()).collect();
        let is_run = beside.len() > 1;
        beside.retain(|&main| !counts_apart(entry, &self.entries[main], is_run));
        if let Some(owner) = self.likeliest(index, &beside) {
            return Some(owner);
        }
        if !own.subject.is_empty()
            && let Some(owner) = among(&|main| main.own().subject == own.subject)
        {
            return Some(owner);
        }
        // `Project 1 - Walkthrough Solution` answers `Project 1 - Assignment`.
        if own.hint == Some(Hint::Answers)
            && own.names_set_work()
            && let Some(owner) = among(&|main| main.folder() == entry.folder() && own.shared_words(main.own()) > 1)
        {
            return Some(owner);
        }
        // `solutions/03_loops` and `solution_03` belong to module 3, wherever that is.
        let is_in_hinted_folder = entry.names[..entry.names.len() - 1].iter().any(|name| name.hint.is_some());
        let number = match entry.module_number() {
            Some(number) if is_in_hinted_folder || own.subject.is_empty() => Some(number),
            _ => own.number_after_hint.as_ref(),
        };
        if let Some(number) = number {
            return among(&|main| main.module_number().is_some_and(|other| other.value() == number.value()));
        }
        // A plain `solutions.ipynb` can only mean the one lesson that is beside it.
        let mut near = mains.iter().filter(|&&main| self.entries[main].folder() == entry.folder());
        let only = near.next().filter(|_| near.next().is_none()).copied();
        only.filter(|_| own.subject.is_empty() && own.hint != Some(Hint::Draft))
    }

    /// The candidate whose name is most like the entry's, or of equals the first.
    fn likeliest(&self, index: usize, candidates: &[usize]) -> Option<usize> {
        let entry = &self.entries[index];
        let own = entry.own();
        let word = |entry: &Entry| entry.module_number().and_then(|number| number.word);
        let likeness = |&main: &usize| {
            let main = &self.entries[main];
            let is_beside = main.folder() == entry.folder();
            let has_its_subject = !own.subject.is_empty() && main.own().subject == own.subject;
            let has_its_serial = is_beside && !own.serial.is_empty() && main.own().serial == own.serial;
            let has_its_number =
                main.module_number().map(ModuleNumber::value) == entry.module_number().map(ModuleNumber::value);
            let shared_folders = main.path.iter().zip(&entry.path).take_while(|(a, b)| a == b).count();
            (has_its_subject, has_its_serial, has_its_number, word(main) == word(entry), shared_folders, main.is_chosen)
        };
        candidates.iter().copied().rev().max_by_key(likeness)
    }

    fn finish(&self, hints: &[Option<Hint>]) -> Sorted {
        let mut sorted = Sorted::default();
        let mut module_of = FxHashMap::default();
        let has_other_lessons =
            (0..self.entries.len()).any(|index| self.roles[index] == Role::Main && hints[index] < Some(Hint::Answers));
        for index in self.reading_order() {
            let entry = &self.entries[index];
            module_of.insert(index, sorted.modules.len());
            sorted.modules.push(Module::alone(entry.path.clone()));
            let says_answers = entry.names.iter().any(|name| name.hint >= Some(Hint::Answers));
            if says_answers && has_other_lessons && !entry.is_chosen {
                // Only a chapter on equations is handed out unasked, and even that with a warning.
                let is_mathematical = entry
                    .names
                    .iter()
                    .all(|name| name.hint.is_none() || (name.is_mathematical && !name.names_set_work()));
                let names = if is_mathematical && self.is_in_series(index) {
                    &mut sorted.named_like_answers
                } else {
                    &mut sorted.kept_back
                };
                names.insert(entry.path.clone());
            }
        }
        // A module's own companions come before those from other folders.
        for is_from_own_group in [true, false] {
            for (index, entry) in self.entries.iter().enumerate() {
                let Role::CompanionOf(owner) = self.roles[index] else { continue };
                if (self.group_of[index] == self.group_of[owner]) != is_from_own_group {
                    continue;
                }
                sorted.modules[module_of[&owner]].companions.push(entry.path.clone());
                if entry.hint_apart_from(&self.entries[owner]) >= Some(Hint::Answers) {
                    sorted.kept_back.insert(entry.path.clone());
                }
            }
        }
        for (entry, role) in self.entries.iter().zip(&self.roles) {
            if let Role::Stray(reason) = role {
                sorted.strays.push((entry.path.clone(), *reason));
            }
        }
        sorted
    }

    /// Whether another lesson near it is numbered in the same way.
    fn is_in_series(&self, index: usize) -> bool {
        let series = |entry: &'a Entry| {
            let holder = entry.module_folder().map_or(entry.path.as_path(), |(folder, _)| folder);
            Some((holder.parent(), entry.module_number()?.word))
        };
        let own = series(&self.entries[index]);
        let is_fellow =
            |other: usize| other != index && self.roles[other] == Role::Main && series(&self.entries[other]) == own;
        own.is_some() && (0..self.entries.len()).any(is_fellow)
    }

    /// The main notebooks in natural order, but `lec01` before `hw2`, and the appendices last.
    fn reading_order(&self) -> Vec<usize> {
        let first = |group: usize| &self.entries[self.groups[group][0]];
        let mut order: Vec<usize> = (0..self.groups.len()).collect();
        let mut numbered_files: FxHashMap<&Path, Vec<usize>> = FxHashMap::default();
        for group in 0..self.groups.len() {
            if let (folder, Some(_)) = first(group).key()
                && !first(group).module_number().is_some_and(ModuleNumber::is_appendix)
            {
                numbered_files.entry(folder).or_default().push(group);
            }
        }
        for places in numbered_files.into_values() {
            let mut by_number = places.clone();
            by_number.sort_by_key(|&group| first(group).module_number().map(sort_key));
            for (place, group) in places.into_iter().zip(by_number) {
                order[place] = group;
            }
        }
        order.sort_by_key(|&group| first(group).module_number().is_some_and(ModuleNumber::is_appendix));

        let mut mains = Vec::new();
        for group in order {
            let start = mains.len();
            mains.extend(self.groups[group].iter().filter(|&&index| self.roles[index] == Role::Main));
            mains[start..].sort_by_key(|&index: &usize| {
                self.entries[index].module_number().is_some_and(ModuleNumber::is_homework)
            });
        }
        mains
    }
}

/// `2` comes before `2.1`, and that before `3`.
fn sort_key(number: &ModuleNumber) -> (u32, Option<u32>) {
    match number.arc {
        Some(arc) => (arc, Some(number.position)),
        None => (number.position, None),
    }
}

/// Whether the entry has a number and a subject of its own in a run of lessons, as `03_exact_solutions` has beside
/// `01_grids` and `02_steps`. It is then no companion of `main`.
fn counts_apart(entry: &Entry, main: &Entry, is_run: bool) -> bool {
    let own = entry.own();
    let other = main.own();
    let is_numbered_alike = is_run || (own.serial.len() > 1 && other.serial.len() > 1);
    let has_own_number = !own.serial.is_empty() && !other.serial.is_empty() && own.serial != other.serial;
    let has_own_subject = !own.subject.is_empty() && own.subject != other.subject;
    entry.folder() == main.folder() && is_numbered_alike && has_own_number && has_own_subject
}
