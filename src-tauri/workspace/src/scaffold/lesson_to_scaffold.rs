//! Gathers what the scaffold passes need from outside a lesson: its toolkit, its neighbours, and what a run showed.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arcwright_course::shared_code;
use arcwright_kernel::Launcher;
use arcwright_kernel::verify::{self, CellVerdict, Verdict};
use arcwright_lesson::Lesson;
use arcwright_scaffold::{CellRun, Export, Misconception, PassInputs, Toolkit};

use crate::course::{self, Course};
use crate::export::{self, Freshness};
use crate::lessons;
use crate::{Error, Result, files};

/// A lesson as it stands, saved or not, with what is known about it besides.
#[derive(Clone)]
pub struct LessonToScaffold {
    pub path: PathBuf,
    pub lesson: Arc<Lesson>,
    pub misconceptions: Vec<Misconception>,
    pub verdicts: Vec<CellVerdict>,
    pub import: Option<TriedImport>,
}

/// It holds while the toolkit's file has these bytes.
#[derive(Clone)]
pub struct TriedImport {
    bytes: Vec<u8>,
    result: Result<(), String>,
}

impl LessonToScaffold {
    pub fn new(path: &Path, lesson: Arc<Lesson>) -> Self {
        Self { path: files::absolute(path), lesson, misconceptions: Vec::new(), verdicts: Vec::new(), import: None }
    }

    pub fn pass_inputs(&self) -> Result<PassInputs> {
        Ok(PassInputs {
            toolkit: self.toolkit()?,
            bonus_notebooks: self.bonus_notebooks(),
            ..self.pass_inputs_without_files()
        })
    }

    /// All that needs no other file.
    pub fn pass_inputs_without_files(&self) -> PassInputs {
        let histories = verify::histories(&self.lesson);
        let holds = |it: &&CellVerdict| it.verdict != Verdict::NotRun && histories.get(&it.key) == Some(&it.history);
        let ran = |it: &CellVerdict| {
            let fails_without_optional = it.verdict == Verdict::NeedsOptional;
            let is_fine = !it.verdict.is_failure() || fails_without_optional;
            let ran =
                CellRun { is_fine, fails_without_optional, message: it.message.clone(), output: it.output.clone() };
            Some((self.lesson.notebook().index_of(it.key)?, ran))
        };
        PassInputs {
            stem: self.path.file_stem().unwrap_or_default().to_string_lossy().into(),
            misconceptions: self.misconceptions.clone(),
            runs: self.verdicts.iter().filter(holds).filter_map(ran).collect(),
            ..PassInputs::default()
        }
    }

    pub fn toolkit(&self) -> Result<Toolkit> {
        let course = course::of_lesson(&self.path)?;
        // A companion feeds no toolkit.
        let Some(arc) = arc_of(&course, &self.path) else { return Ok(Toolkit::default()) };
        let open = |path: &Path| if path == self.path { Ok(self.lesson.clone()) } else { lessons::from_disk(path) };
        let artifact = export::arc_toolkit(&course, arc, &open)?;
        let own = artifact.symbols.iter().filter(|it| it.exported && artifact.sources[it.module_index] == self.path);
        let name = shared_code::toolkit_module(course.arcs[arc].number_or_zero());
        let uses_it = |lesson: Arc<Lesson>| {
            let imports = shared_code::imports(&lesson);
            imports.iter().any(|shared| shared.import.module == name || shared_code::is_previous(&shared.import.module))
        };
        let later: Vec<_> = course.modules().skip_while(|it| it.main != self.path).skip(1).collect();
        let bytes = files::read_if_there(&artifact.path)?;
        Ok(Toolkit {
            arc: course.arcs[arc].number_or_zero(),
            path: files::link_between(files::folder_of(&self.path), &artifact.path),
            exports: own
                .map(|it| Export { name: it.name.clone(), module: it.module.clone(), summary: it.summary.clone() })
                .collect(),
            is_current: artifact.freshness()? == Freshness::Current,
            imports: self.import.as_ref().filter(|it| Some(&it.bytes) == bytes.as_ref()).map(|it| it.result.clone()),
            is_used_later: (!later.is_empty()).then(|| later.iter().any(|it| open(&it.main).is_ok_and(uses_it))),
            exists: bytes.is_some(),
        })
    }

    fn bonus_notebooks(&self) -> Vec<String> {
        let beside = files::entries_of(files::folder_of(&self.path));
        let names = beside.iter().filter(|it| files::is_notebook(it)).map(|it| files::name_of(it));
        names.filter(|name| name.to_lowercase().contains("bonus")).collect()
    }
}

/// The index of a main notebook's arc.
fn arc_of(course: &Course, path: &Path) -> Option<usize> {
    course.position_of(path).filter(|position| position.is_main).map(|position| position.arc)
}

/// Imports the lesson's toolkit in a fresh Python. `None` if there is no such file, or no kernel to ask.
pub fn try_import(lesson: &Path, launcher: &Launcher, is_stopped: &dyn Fn() -> bool) -> Option<TriedImport> {
    let course = course::of_lesson(lesson).ok().filter(|_| launcher.language == "python")?;
    let path = course.arcs[arc_of(&course, lesson)?].toolkit_path();
    let bytes = files::read_if_there(&path).ok()??;
    let result = export::prove(&path, launcher, is_stopped);
    (!is_stopped()).then_some(TriedImport { bytes, result })
}

/// A log in YAML or JSON, by its extension, and otherwise in Markdown.
pub fn read_misconceptions(path: &Path) -> Result<Vec<Misconception>> {
    let text = files::read_text(path)?;
    let is_yaml =
        path.extension().is_some_and(|it| ["yaml", "yml", "json"].iter().any(|own| it.eq_ignore_ascii_case(own)));
    let all = if is_yaml { Misconception::from_yaml(&text) } else { Ok(Misconception::from_markdown(&text)) };
    let all = all.and_then(|all| if all.is_empty() { Err("it lists no misconception".into()) } else { Ok(all) });
    all.map_err(|message| Error::in_file(path, message))
}
