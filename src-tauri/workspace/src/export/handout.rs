//! A whole course in one folder, ready to hand out.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use arcwright_course::shared_code;
use arcwright_export::files_and_imports::FilesAndImports;
use arcwright_export::stamp::{self, Provenance};
use arcwright_export::student;
use arcwright_lesson::{Lesson, Warning, WarningCode};
use rayon::prelude::*;

use super::copies::{self, Record};
use super::module::{self, ModuleKind};
use super::{
    Artifact, Freshness, LessonCache, Open, answers, arc_toolkit, from_disk, from_root, materials, without_output,
};
use crate::batch::Batch;
use crate::course::Course;
use crate::{Error, Result, containment, files};

/// The folder, inside the export, for what holds answers and no lesson needs.
const INSTRUCTOR: &str = "instructor";

#[derive(Clone, Debug, Default)]
pub struct Handout {
    pub artifacts: Vec<Artifact>,
    /// What is copied as it is: from where, and to where.
    pub files: Vec<(PathBuf, PathBuf)>,
    /// Besides those of the artifacts.
    pub warnings: Vec<Warning>,
    /// `None` for artifacts that are not a course.
    folder: Option<PathBuf>,
}

impl From<Vec<Artifact>> for Handout {
    fn from(artifacts: Vec<Artifact>) -> Self {
        Self { artifacts, ..Self::default() }
    }
}

impl Handout {
    /// Artifacts that make up a folder, which keeps a record of them.
    pub(super) fn in_folder(folder: &Path, artifacts: Vec<Artifact>, warnings: Vec<Warning>) -> Result<Self> {
        let handout = Self { artifacts, files: Vec::new(), warnings, folder: Some(folder.into()) };
        Ok(handout.with_left_overs_named(&Record::read(folder)?))
    }

    fn with_left_overs_named(mut self, record: &Record) -> Self {
        let targets = self.artifacts.iter().map(|it| &it.path).chain(self.files.iter().map(|(_, to)| to));
        let left_over = record.left_over(targets);
        self.warnings.extend(left_over.iter().map(|it| {
            Warning::new(WarningCode::LeftOver, format!("{it} is left from an earlier export; delete it"))
                .about_file(it)
        }));
        self
    }

    pub fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    /// Its own, and then those of its artifacts, each by name if there are several.
    pub fn all_warnings(&self) -> Vec<String> {
        let named = |artifact: &Artifact, warning: &Warning| match self.artifacts.len() {
            1 => warning.to_string(),
            _ => format!("{}: {warning}", files::name_of(&artifact.path)),
        };
        let of_artifacts =
            self.artifacts.iter().flat_map(|it| it.warnings.iter().map(move |warning| named(it, warning)));
        self.warnings.iter().map(Warning::to_string).chain(of_artifacts).collect()
    }

    /// How each artifact stands, and then each copied file.
    pub fn freshness(&self) -> Result<Vec<Freshness>> {
        let record = self.folder.as_deref().map(Record::read).transpose()?;
        let copies = record.iter().flat_map(|record| self.files.iter().map(|(from, to)| record.freshness(from, to)));
        self.artifacts.iter().map(Artifact::freshness).chain(copies).collect()
    }

    /// Writes all of it or none. Returns how each file stood before, as [`Self::freshness`] does.
    pub fn write(&self, force: bool) -> Result<Vec<Freshness>> {
        let Some(mut record) = self.folder.as_deref().map(Record::read).transpose()? else {
            return super::write(&self.artifacts, force);
        };
        let copied = self.files.iter().map(|(_, to)| to.clone());
        if let Some(folder) = &self.folder {
            copied.chain([folder.join(copies::FILE_NAME)]).try_for_each(|to| containment::require(folder, &to))?;
        }
        let check = |(from, to): &(PathBuf, PathBuf)| record.freshness(from, to)?.allow_replacing(to, force);
        let copies = self.files.iter().map(check).collect::<Result<Vec<_>>>()?;
        let batch = Batch::default();
        let before = super::stage(&self.artifacts, force, &batch)?;
        self.artifacts.iter().for_each(|it| record.add(&it.path, it.text.as_bytes()));
        for ((from, to), before) in self.files.iter().zip(&copies) {
            let bytes = files::read(from)?;
            if *before != Freshness::Current {
                batch.write(to, &bytes)?;
            }
            record.add(to, &bytes);
        }
        record.stage(&batch)?;
        batch.commit()?;
        Ok([before, copies].concat())
    }
}

pub fn default_folder(course: &Course) -> PathBuf {
    course.root.join("dist").join("course")
}

/// The course that `paths` make up, in `dist/course` of its folder unless `output` says otherwise.
pub fn course(paths: &[PathBuf], output: Option<&Path>) -> Result<Handout> {
    let course = crate::course::of_paths(paths)?;
    let cache = LessonCache::new(&from_disk);
    handout(&course, &output.map_or_else(|| default_folder(&course), Into::into), &|path| cache.open(path))
}

/// Fails if any lesson is refused. Lessons are opened many times, so give a [`LessonCache`].
pub fn handout(course: &Course, output: &Path, open: Open) -> Result<Handout> {
    refuse_as_output(course, output)?;
    if output == default_folder(course) {
        containment::require(&course.root, output)?;
    }
    let (course, warnings) = answers::for_students(&without_output(course, output));
    let course = &course;
    let handout = Handout { folder: Some(output.into()), warnings, ..Handout::default() };
    let (hidden, imported, copies) = Default::default();
    let mut packing = Packing { course, output, open, handout, hidden, imported, copies };
    packing.add_lessons()?;
    packing.add_toolkits()?;
    packing.add_previous()?;
    let handout = packing.finish(&Record::read(output)?);
    let for_students = handout.files.iter().filter(|(_, to)| !to.starts_with(output.join(INSTRUCTOR)));
    refuse_all(for_students.filter_map(|(from, _)| answers::in_script(from)).map(|it| it.to_string()))?;
    Ok(handout)
}

/// Gives every reason at once, so that the author need not export again to learn the next.
pub(super) fn refuse_all(reasons: impl Iterator<Item = String>) -> Result<()> {
    let mut said = BTreeSet::new();
    let reasons: Vec<String> = reasons.filter(|it| said.insert(it.clone())).collect();
    if reasons.is_empty() {
        return Ok(());
    }
    let advice = "Nothing was exported. Mend each file, or move it out of the course's folder.";
    Err(Error::refused(format!("{}\n{advice}", reasons.join("\n"))))
}

pub(super) fn refuse_as_output(course: &Course, output: &Path) -> Result<()> {
    let folder = files::canonical(output);
    let is_written_by_hand =
        |path: &Path| files::read(path).is_ok_and(|it| stamp::provenance(&it) == Provenance::Foreign);
    let set_aside = course.set_aside.iter().filter(|aside| !aside.reason.is_generated()).map(|aside| &aside.path);
    if files::canonical(&course.root).starts_with(&folder)
        || course
            .notebooks()
            .chain(set_aside)
            .any(|it| files::canonical(it).starts_with(&folder) && is_written_by_hand(it))
    {
        return Err(Error::in_file(output, "this folder holds the lessons themselves; export to another"));
    }
    if output.is_file() {
        return Err(Error::in_file(output, "it is a file, and a course is exported to a folder"));
    }
    Ok(())
}

struct Packing<'a> {
    course: &'a Course,
    output: &'a Path,
    open: Open<'a>,
    handout: Handout,
    /// The names whose answers each student copy hides.
    hidden: Vec<(&'a Path, Vec<String>)>,
    /// A folder of the course, and a toolkit or previous module that a lesson there imports.
    imported: BTreeSet<(PathBuf, String)>,
    /// The source of each copy, by its target.
    copies: BTreeMap<PathBuf, PathBuf>,
}

impl Packing<'_> {
    fn folder_of(&self, lesson: &Path) -> PathBuf {
        from_root(&self.course.root, lesson).parent().map(Into::into).unwrap_or_default()
    }

    fn add_lessons(&mut self) -> Result<()> {
        let (course, open) = (self.course, self.open);
        let mut wanted: Vec<(ModuleKind, &PathBuf)> =
            course.notebooks().map(|lesson| (ModuleKind::Student, lesson)).collect();
        for main in course.modules().map(|it| &it.main) {
            wanted.extend(open(main).is_ok_and(|it| it.language().is_python()).then_some((ModuleKind::Summary, main)));
            wanted.push((ModuleKind::Distilled, main));
        }
        let built: Vec<_> =
            wanted.par_iter().map(|(kind, lesson)| module::build(*kind, course, lesson, open)).collect();
        refuse_all(built.iter().filter_map(|it| it.as_ref().err()).map(Error::to_string))?;
        for ((kind, lesson), artifact) in wanted.into_iter().zip(built) {
            let side = if kind == ModuleKind::Student { self.output.into() } else { self.output.join(INSTRUCTOR) };
            let artifact =
                Artifact { path: side.join(kind.name_beside(&from_root(&course.root, lesson))), ..artifact? };
            // What the copy uses, and not the lesson: a file that only a hidden test reads stays behind.
            let named = match kind {
                ModuleKind::Summary => FilesAndImports::of_script(&artifact.text),
                _ => FilesAndImports::of_lesson(&Lesson::new(files::parse_notebook(lesson, artifact.text.as_bytes())?)),
            };
            let accumulated = self.add_materials(&self.folder_of(lesson), &named, &side);
            if kind == ModuleKind::Student {
                let folder = self.folder_of(lesson);
                self.imported.extend(accumulated.into_iter().map(|module| (folder.clone(), module)));
                self.hidden.push((lesson, student::hidden_names(&*open(lesson)?)));
            }
            self.handout.artifacts.push(artifact);
        }
        self.handout.warnings.push(Warning::new(
            WarningCode::InstructorFolder,
            format!("{INSTRUCTOR}/ holds the working code, with any answers; keep it from the students"),
        ));
        Ok(())
    }

    /// Returns the toolkits and previous modules that are imported.
    fn add_materials(&mut self, folder: &Path, named: &FilesAndImports, side: &Path) -> BTreeSet<String> {
        let found = materials::find(&self.course.root, folder, self.output, named);
        self.copies.extend(found.files.iter().map(|file| (side.join(file), self.course.root.join(file))));
        self.handout.warnings.extend(found.warnings);
        found.accumulated
    }

    /// Each goes in its arc's folder, and beside the lessons that import it.
    fn add_toolkits(&mut self) -> Result<()> {
        for arc in 0..self.course.arcs.len() {
            let toolkit = arc_toolkit(self.course, arc, self.open)?;
            let home = from_root(&self.course.root, &toolkit.path);
            let importers =
                self.imported.iter().filter(|(_, module)| home.file_stem().is_some_and(|it| it == module.as_str()));
            let places = importers.map(|(folder, module)| folder.join(format!("{module}.py"))).collect();
            self.add_script(toolkit, home, places);
        }
        let is_supplied = |(folder, module): &&(PathBuf, String)| {
            let path = self.output.join(folder).join(format!("{module}.py"));
            shared_code::is_previous(module) || self.handout.artifacts.iter().any(|it| it.path == path)
        };
        let lacking: Vec<_> = self.imported.iter().filter(|it| !is_supplied(it)).collect();
        self.handout.warnings.extend(lacking.iter().map(|(_, module)| {
            Warning::new(
                WarningCode::MissingImport,
                format!("a lesson imports `{module}`, but the course has no such arc"),
            )
        }));
        Ok(())
    }

    /// One for each folder, under the names that its lessons import it by.
    fn add_previous(&mut self) -> Result<()> {
        let course = self.course;
        let mut by_folder: BTreeMap<PathBuf, Vec<&PathBuf>> = BTreeMap::new();
        course.notebooks().for_each(|it| by_folder.entry(self.folder_of(it)).or_default().push(it));
        for (folder, lessons) in by_folder {
            let imported =
                self.imported.iter().filter(|(it, module)| *it == folder && shared_code::is_previous(module));
            let places: BTreeSet<PathBuf> = imported.map(|(_, module)| folder.join(format!("{module}.py"))).collect();
            let mains = || course.modules().map(|it| &it.main);
            let is_wanted = !places.is_empty() || mains().skip(1).any(|it| lessons.contains(&it));
            let Some(last) = lessons.last().filter(|_| is_wanted) else { continue };
            if !places.is_empty() && mains().filter(|it| lessons.contains(it)).count() > 1 {
                self.handout.warnings.push(module::shared_previous(last));
            }
            // A lesson that shares the file would find its own answers in it.
            let hides = |main: &PathBuf| self.hidden.iter().any(|(it, names)| it == main && !names.is_empty());
            let sparing = mains().position(|it| !places.is_empty() && lessons.contains(&it) && hides(it));
            let mut previous = module::build_sparing(ModuleKind::Previous, course, last, self.open, sparing)?;
            // The lesson itself gives it no code.
            previous.sources.pop();
            let home = places
                .first()
                .cloned()
                .unwrap_or_else(|| ModuleKind::Previous.name_beside(&from_root(&course.root, last)));
            self.add_script(previous, home, places);
        }
        Ok(())
    }

    /// One that holds answers goes to the students only if their lessons import it from one of `places`.
    fn add_script(&mut self, mut script: Artifact, home: PathBuf, mut places: BTreeSet<PathBuf>) {
        if places.is_empty() && !script.symbols.iter().any(|it| it.exported) {
            return;
        }
        script.path.clone_from(&home);
        let leaks: Vec<Warning> =
            self.hidden.iter().filter_map(|(lesson, names)| answers::given_away(&script, lesson, names)).collect();
        let is_kept_back = places.is_empty() && !leaks.is_empty();
        let side = if is_kept_back { self.output.join(INSTRUCTOR) } else { self.output.into() };
        let outcome = if is_kept_back {
            format!("so it is in {INSTRUCTOR}/")
        } else {
            "and the students' lessons import it".into()
        };
        for mut leak in leaks {
            leak.message += &format!(", {outcome}");
            self.handout.warnings.push(leak);
        }
        places.insert(home);
        // Its code may import the helpers of the lessons that it comes from.
        let mut named = FilesAndImports::of_script(&script.text);
        named.paths.clear();
        for place in places {
            self.add_materials(place.parent().unwrap_or(Path::new("")), &named, &side);
            // A file of that name that the author keeps by hand is the one that the lessons were written for.
            let is_by_hand =
                |from: &PathBuf| files::read(from).is_ok_and(|it| stamp::provenance(&it) == Provenance::Foreign);
            if !self.copies.get(&side.join(&place)).is_some_and(is_by_hand) {
                self.handout.artifacts.push(Artifact { path: side.join(place), ..script.clone() });
            }
        }
    }

    fn finish(self, record: &Record) -> Handout {
        let Self { mut handout, copies, output, .. } = self;
        handout.artifacts.iter_mut().for_each(|it| it.within = output.into());
        let is_free = |to: &PathBuf| handout.artifacts.iter().all(|it| it.path != *to);
        handout.files = copies.into_iter().filter(|(to, _)| is_free(to)).map(|(to, from)| (from, to)).collect();
        let mut handout = handout.with_left_overs_named(record);
        let mut said = BTreeSet::new();
        handout.warnings.retain(|it| said.insert(it.clone()));
        handout
    }
}
