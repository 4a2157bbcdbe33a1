//! Listing, applying and auditing the scaffolds of lessons on disk.

mod lesson_to_scaffold;

use std::path::{Path, PathBuf};

use arcwright_export::stamp;
use arcwright_lesson::{Warning, WarningCode};
use arcwright_notebook::{Cell, Notebook};
pub use arcwright_scaffold::audit::Audit;
pub use arcwright_scaffold::{Candidate, FailureSpec, Pass, Spec};
use arcwright_scaffold::{PassInputs, audit, candidates};
pub use lesson_to_scaffold::{LessonToScaffold, TriedImport, read_misconceptions, try_import};
use serde::Serialize;

use crate::batch::Batch;
use crate::export::{self, Artifact};
use crate::{Document, Error, Result, build, files, outline, run};

/// What to do with each lesson. With nothing to apply, its candidates are listed.
#[derive(Default)]
pub struct Request {
    misconceptions: Vec<arcwright_scaffold::Misconception>,
    specs: Vec<Spec>,
    /// Candidates by id, or `all`.
    ids: Vec<String>,
    force: bool,
}

impl Request {
    pub fn new(misconceptions: Option<&Path>, specs: Option<&Path>, ids: &[String], force: bool) -> Result<Self> {
        let read = |path| Spec::read_all(&files::read_text(path)?).map_err(|message| Error::in_file(path, message));
        Ok(Self {
            misconceptions: misconceptions.map(read_misconceptions).transpose()?.unwrap_or_default(),
            specs: specs.map(read).transpose()?.unwrap_or_default(),
            ids: ids.into(),
            force,
        })
    }
}

#[derive(Default, Serialize)]
pub struct Scaffolded {
    /// Those that remain.
    pub candidates: Vec<Candidate>,
    pub applied: Vec<String>,
    pub skipped: Vec<Skipped>,
    #[serde(serialize_with = "arcwright_lesson::warning::as_texts")]
    pub remarks: Vec<Warning>,
}

#[derive(Serialize)]
pub struct Skipped {
    pub id: String,
    pub reason: String,
}

/// A lesson that scaffolds are being applied to. Nothing is written until all of them have worked.
struct Work {
    document: Document,
    original: Notebook,
    subject: LessonToScaffold,
    inputs: PassInputs,
    bonuses: Vec<(String, Notebook)>,
    done: Scaffolded,
}

impl Work {
    fn apply(&mut self, label: &str, spec: &Spec) -> Result<(), String> {
        let applied = spec.apply(self.document.lesson(), &self.inputs)?;
        if applied.notebook.to_bytes() != self.document.lesson().notebook().to_bytes() {
            self.document.commit("Scaffold", &applied.notebook);
            self.done.applied.push(label.into());
            // A fill-in or a marked section changes what the lesson exports.
            self.subject.lesson = self.document.lesson().clone();
            self.inputs.toolkit = self.subject.toolkit().map_err(|error| error.to_string())?;
        }
        self.bonuses.extend(applied.bonus);
        self.done.remarks.extend(applied.remarks);
        Ok(())
    }

    /// For a spec that counts cells as they were before any was applied.
    fn apply_renumbered(&mut self, label: &str, mut spec: Spec) -> Result<(), String> {
        let count = self.original.cells.len();
        for number in spec.cell_numbers().into_iter().filter(|number| **number > 0) {
            let cell = self.original.cells.get(*number - 1);
            let key = cell.ok_or(format!("there is no cell {number}: the lesson has {count}"))?.key();
            let index = self.document.lesson().notebook().index_of(key);
            *number = index.ok_or(format!("an earlier scaffold took cell {number} away"))? + 1;
        }
        self.apply(label, &spec)
    }

    /// One scaffold can call for another, so they are found anew each time. The reading strategy counts all the rest.
    fn apply_all(&mut self) {
        let mut tried = Vec::new();
        loop {
            let lesson = self.document.lesson().clone();
            let identity = |it: &Candidate| (it.title.clone(), lesson.cells().get(it.cell - 1).map(Cell::key));
            let doubt = |it: &Candidate| it.spec.doubt(&lesson, &self.inputs);
            let (ready, others): (Vec<_>, _) = candidates(&lesson, &self.inputs)
                .into_iter()
                .partition(|it| it.spec.lacks().is_empty() && doubt(it).is_none() && !tried.contains(&identity(it)));
            let Some(next) = ready.into_iter().min_by_key(|it| it.spec.pass() == Pass::Strategy) else {
                let refusal = |it: Candidate| {
                    Some(Skipped {
                        reason: it.spec.apply(&lesson, &self.inputs).err().or_else(|| doubt(&it))?,
                        id: it.id,
                    })
                };
                self.done.skipped = others.into_iter().filter_map(refusal).collect();
                return;
            };
            tried.push(identity(&next));
            // One that is refused stays a candidate, and is listed with its reason at the end.
            let _ = self.apply(&next.id, &next.spec);
        }
    }
}

/// The scaffolding of any number of lessons. No file changes before [`Self::commit`].
#[derive(Default)]
pub struct Scaffolding(Batch);

impl Scaffolding {
    /// The lesson changes in place, unless there is an `output`. `report` is where the author's record is to go.
    pub fn add(
        &self,
        path: &Path,
        request: &Request,
        output: Option<&Path>,
        report: Option<&Path>,
    ) -> Result<Scaffolded> {
        let (done, document) = scaffold_file(path, request, output, &self.0)?;
        if let Some(target) = report {
            let subject = LessonToScaffold::new(output.unwrap_or(path), document.lesson().clone());
            export::stage(&[self::report(&subject, target.into())?], request.force, &self.0)?;
        }
        Ok(done)
    }

    pub fn commit(self) -> Result<()> {
        self.0.commit()
    }
}

fn scaffold_file(
    path: &Path,
    request: &Request,
    output: Option<&Path>,
    batch: &Batch,
) -> Result<(Scaffolded, Document)> {
    let changes = !request.ids.is_empty() || !request.specs.is_empty();
    if build::is_source(path) && output.map_or(changes, |it| !files::is_notebook(it) || files::is_same_file(it, path)) {
        return Err(Error::in_file(path, "scaffolds go into a notebook; name one with -o NAME.ipynb"));
    }
    let document = build::open_lesson_or_source(path)?;
    let lesson = document.lesson().clone();
    if let Some(newer) = arcwright_lesson::settings::newer_data(lesson.notebook()).filter(|_| changes) {
        return Err(Error::in_file(path, newer.to_string()));
    }
    let subject = LessonToScaffold {
        misconceptions: request.misconceptions.clone(),
        ..LessonToScaffold::new(path, lesson.clone())
    };
    let (original, inputs) = (document.notebook().clone(), subject.pass_inputs()?);
    let mut work = Work { document, original, subject, inputs, bonuses: Vec::new(), done: Scaffolded::default() };
    let found = candidates(&lesson, &work.inputs);
    let named = request.ids.iter().filter(|id| *id != "all").map(|id| {
        let candidate = found.iter().find(|it| it.id == *id);
        let candidate = candidate.ok_or_else(|| Error::in_file(path, format!("there is no candidate `{id}`")))?;
        Ok((id.clone(), candidate.spec.clone()))
    });
    let authored = request.specs.iter().enumerate().map(|(nth, it)| Ok((format!("scaffold {}", nth + 1), it.clone())));
    for (label, spec) in authored.chain(named).collect::<Result<Vec<_>>>()? {
        work.apply_renumbered(&label, spec).map_err(|why| Error::in_file(path, format!("{label}: {why}")))?;
    }
    if request.ids.iter().any(|id| id == "all") {
        work.apply_all();
    }

    let Work { document, inputs, bonuses, mut done, .. } = work;
    done.candidates = if done.applied.is_empty() { found } else { candidates(document.lesson(), &inputs) };
    if let Some(target) = output.or((!done.applied.is_empty()).then_some(path)) {
        if output.is_some() && !request.force && !outline::is_version_of(target, &lesson)? {
            return Err(Error::Protected { path: target.into(), why: "it is not a version of this lesson" });
        }
        if document.is_format_3_on_disk() {
            done.remarks
                .push(Warning::new(WarningCode::Format3, "the notebook was in format 3, and is written in format 4"));
        }
        stage_bonuses(target, &bonuses, batch)?;
        done.remarks.extend(
            bonuses
                .iter()
                .map(|(name, _)| Warning::new(WarningCode::BonusNotebook, format!("wrote {name}")).about_file(name)),
        );
        match output {
            Some(output) => batch.write(output, &document.notebook().to_bytes())?,
            None => _ = document.stage(batch)?,
        }
    }
    Ok((done, document))
}

/// Beside the lesson. A file that holds other cells is never replaced.
pub fn stage_bonuses(lesson: &Path, bonuses: &[(String, Notebook)], batch: &Batch) -> Result<()> {
    let sources = |notebook: &Notebook| notebook.cells.iter().map(|it| it.source().to_owned()).collect::<Vec<_>>();
    let mut missing = Vec::new();
    for (name, notebook) in bonuses {
        let path = lesson.with_file_name(name);
        if !path.exists() {
            crate::containment::require(files::folder_of(lesson), &path)?;
            missing.push((path, notebook));
        } else if !files::read_notebook(&path).is_ok_and(|there| sources(&there) == sources(notebook)) {
            return Err(Error::in_file(&path, "a file of this name exists; give the bonus notebook another title"));
        }
    }
    missing.into_iter().try_for_each(|(path, notebook)| batch.write(&path, &notebook.to_bytes()))
}

/// With `run`, the lesson is verified first, so that the audits can say what only a run can tell.
pub fn audit_file(path: &Path, run: Option<&run::Options>) -> Result<Vec<Audit>> {
    if run.is_some() && build::is_source(path) {
        return Err(Error::in_file(path, "only a notebook can be run; make one with `arcwright build`"));
    }
    let mut subject = LessonToScaffold::new(path, build::open_lesson_or_source(path)?.lesson().clone());
    if let Some(options) = run {
        subject.verdicts = run::verify_file(path, options, &mut |_, _| {})?.cells;
        // The run read the file for itself, and so knows the cells by other keys.
        for verdict in &mut subject.verdicts {
            verdict.key = subject.lesson.cells().get(verdict.cell).map_or(verdict.key, Cell::key);
        }
        let launcher = options.launcher(&subject.lesson, files::folder_of(&subject.path));
        subject.import = launcher.ok().and_then(|launcher| try_import(&subject.path, &launcher, &|| false));
    }
    let inputs = subject.pass_inputs()?;
    Ok(audit::audit(&subject.lesson, &inputs, &candidates(&subject.lesson, &inputs)))
}

/// The author's record of the scaffolds, to be written to `path`.
pub fn report(subject: &LessonToScaffold, path: PathBuf) -> Result<Artifact> {
    let text = stamp::markdown(arcwright_scaffold::report(&subject.lesson, &subject.pass_inputs()?));
    Ok(Artifact {
        within: path.clone(),
        path,
        text,
        warnings: Vec::new(),
        symbols: Vec::new(),
        sources: vec![subject.path.clone()],
    })
}
