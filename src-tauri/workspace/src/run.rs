//! Verifying lessons on disk.

use std::path::{Path, PathBuf};
use std::time::Duration;

use arcwright_kernel::verify::{self, Verification};
pub use arcwright_kernel::verify::{CellVerdict, Verdict};
use arcwright_kernel::{Kernel, KernelError, Launcher, discover};
use arcwright_lesson::{Lesson, Warning, marks};
use arcwright_notebook::{Cell, Notebook};

use crate::batch::Batch;
use crate::course::{self, Selection};
use crate::{Document, Error, Result, files};

/// For each cell of a run that only answers a question, and has nobody to stop it.
const TIME_FOR_A_QUESTION: Duration = Duration::from_secs(60);

#[derive(Default)]
pub struct Options {
    pub python: Option<PathBuf>,
    pub kernel: Option<String>,
    /// For each cell.
    pub timeout: Option<Duration>,
    pub save: bool,
}

impl Options {
    pub(crate) fn launcher(&self, lesson: &Lesson, folder: &Path) -> Result<Launcher, KernelError> {
        match (&self.python, &self.kernel) {
            (Some(python), _) if lesson.language().is_python() => Ok(Launcher::of_python(python)),
            (_, Some(name)) => Launcher::named(&discover(folder), name),
            _ => Launcher::for_lesson(&discover(folder), lesson),
        }
    }
}

pub struct Run {
    /// `None` if there was nothing to run.
    pub kernel: Option<String>,
    pub passed: bool,
    pub cells: Vec<CellVerdict>,
    /// The lesson with its new outputs, if they are to be saved.
    pub to_save: Option<Document>,
}

/// All of them, or none. A file that another program has changed since its run began stops it.
pub fn save_all(lessons: &[Document]) -> Result<()> {
    let batch = Batch::default();
    for (nth, lesson) in lessons.iter().enumerate() {
        let ran_again = lesson.path().is_some_and(|path| lessons[nth + 1..].iter().any(|it| it.is_at(path)));
        if !ran_again {
            lesson.stage(&batch)?;
        }
    }
    batch.commit()
}

/// The notebooks that some paths name.
#[derive(Default)]
pub struct NamedLessons {
    /// Those of a folder are in the order of its course.
    pub paths: Vec<Result<PathBuf>>,
    /// About the notebooks in those folders that are passed over.
    pub warnings: Vec<Warning>,
}

pub fn lessons_in(paths: &[PathBuf]) -> NamedLessons {
    let mut named = NamedLessons::default();
    for path in paths {
        if !path.is_dir() {
            named.paths.push(Ok(path.clone()));
            continue;
        }
        match Selection::of(path).map(|selection| selection.alone()) {
            Ok(course) if course.notebooks_to_run().next().is_none() => {
                named.paths.push(Err(files::no_notebooks(path)))
            }
            Ok(course) => {
                named.paths.extend(course.notebooks_to_run().cloned().map(Ok));
                named.warnings.extend(course::set_aside_warnings(&course, |reason| !reason.is_guess()));
            }
            Err(error) => named.paths.push(Err(error)),
        }
    }
    named
}

/// `on_progress` is told how many cells are done, and of how many.
pub fn verify_file(path: &Path, options: &Options, on_progress: &mut dyn FnMut(usize, usize)) -> Result<Run> {
    let mut document = Document::open(path)?;
    let (lesson, folder) = (document.lesson().clone(), files::absolute(files::folder_of(path)));
    if verify::runnable(&lesson).next().is_none() {
        return Ok(Run { kernel: None, passed: true, cells: Vec::new(), to_save: None });
    }
    if options.save {
        document.refuse_format_3()?;
    }
    let launcher = options.launcher(&lesson, &folder);
    let in_this_file = |error: KernelError| Error::in_file(path, error.to_string());
    let launcher = launcher.map_err(in_this_file)?;
    let verification =
        on_fresh_kernel(&lesson, &launcher, &folder, options.timeout, &|| false, on_progress).map_err(in_this_file)?;
    let to_save = options.save.then(|| {
        document.commit("Run", &verification.notebook);
        document
    });
    Ok(Run { kernel: Some(launcher.label), passed: verification.passed(), cells: verification.cells, to_save })
}

pub fn on_fresh_kernel(
    lesson: &Lesson,
    launcher: &Launcher,
    folder: &Path,
    timeout: Option<Duration>,
    is_stopped: &dyn Fn() -> bool,
    on_progress: &mut dyn FnMut(usize, usize),
) -> Result<Verification, KernelError> {
    let main_path = without_optional_depth(lesson);
    let counts = [Some(lesson), main_path.as_ref()].map(|it| it.map_or(0, |it| verify::runnable(it).count()));
    let mut run = |lesson: &Lesson, before: usize| {
        on_progress(before, counts[0] + counts[1]);
        let mut kernel = Kernel::start(launcher, folder, is_stopped)?;
        let on_cell = &mut |done| on_progress(before + done, counts[0] + counts[1]);
        let verification = verify::verify(lesson, &mut kernel, timeout, is_stopped, on_cell);
        if !is_stopped() {
            kernel.shut_down();
        }
        Ok::<_, KernelError>(verification)
    };
    let mut verification = run(lesson, 0)?;
    if let Some(main_path) = main_path.filter(|_| !is_stopped()) {
        for (own, without) in verification.cells.iter_mut().zip(run(&main_path, counts[0])?.cells) {
            if without.verdict.is_failure() && without.verdict != Verdict::NotRun && !own.verdict.is_failure() {
                own.verdict = Verdict::NeedsOptional;
                own.message = format!("with the optional depth skipped, {}", without.message);
            }
        }
    }
    Ok(verification)
}

/// The lesson as a reader who skips its optional depth runs it. `None` if no main code comes after optional code.
fn without_optional_depth(lesson: &Lesson) -> Option<Lesson> {
    let (optional, main): (Vec<usize>, Vec<usize>) =
        verify::runnable(lesson).map(|(cell, _)| cell).partition(|&cell| lesson.role(cell).is_optional());
    (optional.first()? < main.last()?).then(|| {
        let mut notebook = lesson.notebook().clone();
        optional.iter().for_each(|&cell| notebook.cells[cell] = notebook.cells[cell].with_tag(marks::SKIP_TAG));
        Lesson::new(notebook)
    })
}

/// Runs a notebook on a fresh kernel, and gives its last cell with the new outputs.
pub fn last_cell(
    notebook: Notebook,
    launcher: &Launcher,
    folder: &Path,
    is_stopped: &dyn Fn() -> bool,
) -> Result<Cell, String> {
    let mut kernel = Kernel::start(launcher, folder, is_stopped).map_err(|error| error.to_string())?;
    let mut run =
        verify::verify(&Lesson::new(notebook), &mut kernel, Some(TIME_FOR_A_QUESTION), is_stopped, &mut |_| {});
    kernel.shut_down();
    let last = run.notebook.cells.pop().filter(|last| run.cells.last().is_some_and(|it| it.key == last.key()));
    let last = last.ok_or("there is no code to run")?;
    let is_in_the_way = |it: &&CellVerdict| match it.key == last.key() {
        true => matches!(it.verdict, Verdict::TimedOut | Verdict::KernelDied | Verdict::NotRun | Verdict::Skipped),
        false => it.verdict.is_failure(),
    };
    match run.cells.iter().find(is_in_the_way) {
        Some(it) => Err(format!("cell {} did not run to its end: {} {}", it.cell + 1, it.verdict.name(), it.message)),
        None => Ok(last),
    }
}
