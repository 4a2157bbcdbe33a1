//! Runs a lesson from top to bottom in a fresh kernel, and says of each cell whether it did what it claims.

use std::hash::{Hash, Hasher};
use std::time::Duration;

use arcwright_lesson::exercise::{self, Exercise};
use arcwright_lesson::expectation::{self, Expectation};
use arcwright_lesson::python::Code;
use arcwright_lesson::roles::{Meaning, Role};
use arcwright_lesson::{Lesson, marks, text};
use arcwright_notebook::{Cell, CellKey, CellKind, Notebook};
use rustc_hash::{FxHashMap, FxHasher};
use serde::Serialize;
use serde_json::json;
use ts_rs::TS;

use crate::{Ending, Execution, Kernel, Order, Transcript, Watcher};

/// A stub may well loop for ever, and has then failed its tests.
const TIME_FOR_A_STUB: Duration = Duration::from_secs(10);

#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Passed,
    /// It raised, or gave the wrong result, as it declares.
    AsDesigned,
    Skipped,
    /// The reader's cell of an exercise, for which the solution stands in.
    Stub,
    /// It raised the error that its saved output shows, but is not tagged to.
    Intended,
    /// An exercise with no solution, or its tests.
    Unsolved,
    /// The untouched stub passes these tests too.
    WeakTest,
    Failed,
    DidNotFail,
    WrongError,
    /// It no longer gives the wrong result that it declares.
    OutputChanged,
    /// It fails when the optional depth is skipped.
    NeedsOptional,
    AskedForInput,
    TimedOut,
    KernelDied,
    NotRun,
}

impl Verdict {
    pub fn name(self) -> String {
        json!(self).as_str().unwrap_or_default().into()
    }

    /// The lesson does what it claims, but something deserves a look.
    pub fn is_warning(self) -> bool {
        matches!(self, Self::Intended | Self::Unsolved | Self::WeakTest)
    }

    pub fn is_failure(self) -> bool {
        !self.is_warning() && !matches!(self, Self::Passed | Self::AsDesigned | Self::Skipped | Self::Stub)
    }
}

#[derive(Clone, Debug)]
pub struct CellVerdict {
    pub key: CellKey,
    /// The cell's index when it ran.
    pub cell: usize,
    pub verdict: Verdict,
    pub message: String,
    /// The text that it printed.
    pub output: String,
    pub seconds: f64,
    /// See [`histories`].
    pub history: u64,
}

pub struct Verification {
    pub cells: Vec<CellVerdict>,
    /// With the outputs of this run.
    pub notebook: Notebook,
}

impl Verification {
    pub fn passed(&self) -> bool {
        !self.cells.iter().any(|cell| cell.verdict.is_failure())
    }
}

/// The code cells that have something to run.
pub fn runnable(lesson: &Lesson) -> impl Iterator<Item = (usize, &Cell)> {
    lesson
        .cells()
        .iter()
        .enumerate()
        .filter(|(_, cell)| cell.kind() == CellKind::Code && !cell.source().trim().is_empty())
}

/// For each such cell, a hash of it and all that runs before it. A verdict is stale once that differs.
pub fn histories(lesson: &Lesson) -> FxHashMap<CellKey, u64> {
    let mut hasher = FxHasher::default();
    let mut histories = FxHashMap::default();
    for (index, cell) in runnable(lesson) {
        let role = lesson.role(index);
        (cell.source(), role.is_skipped(), role.holds_answer(), role.is_optional()).hash(&mut hasher);
        // How a cell is meant to fail changes its own verdict, and no other.
        let mut own = hasher.clone();
        [Meaning::Raises, Meaning::WrongResult, Meaning::MayRaise]
            .map(|meaning| role.is_marked(meaning))
            .hash(&mut own);
        histories.insert(cell.key(), own.finish());
    }
    histories
}

struct Stopper<'a>(&'a dyn Fn() -> bool);

impl Watcher for Stopper<'_> {
    fn look(&mut self, _: &mut Transcript) -> Order {
        if self.0() { Order::Abandon } else { Order::Continue }
    }
}

/// `timeout` is for each cell. `on_cell` is told how many cells are done. A failure does not end the run.
pub fn verify(
    lesson: &Lesson,
    kernel: &mut Kernel,
    timeout: Option<Duration>,
    is_stopped: &dyn Fn() -> bool,
    on_cell: &mut dyn FnMut(usize),
) -> Verification {
    let (exercises, histories) = (exercise::all(lesson), histories(lesson));
    let (mut transcript, mut cells, mut weak_tests) = (Transcript::default(), Vec::new(), Vec::new());
    let mut is_alive = true;
    for (index, cell) in runnable(lesson) {
        on_cell(cells.len());
        let since = std::time::Instant::now();
        let own =
            exercises.iter().find(|it| it.stub == index || it.solution == Some(index) || it.tests_in == Some(index));
        let mut run = |code: &str, cell: Option<CellKey>, timeout| {
            kernel.execute(
                &Execution { code, cell, timeout, allows_input: false },
                &mut transcript,
                &mut Stopper(is_stopped),
            )
        };
        let (verdict, message) = if !is_alive || is_stopped() {
            (Verdict::NotRun, "the run ended before this cell".into())
        } else if lesson.role(index).is_skipped() {
            (Verdict::Skipped, String::new())
        } else {
            let starting = exercises.iter().find(|it| it.stub == index);
            if let Some((exercise, tests_in)) =
                starting.and_then(|it| Some((it, it.tests_in.filter(|_| it.solution.is_some())?)))
                && run(&trial(exercise), None, Some(timeout.map_or(TIME_FOR_A_STUB, |it| it.min(TIME_FOR_A_STUB))))
                    == Ending::Finished
            {
                weak_tests.push(tests_in);
            }
            let code = starting.and_then(|it| it.solved.as_deref().or(it.set_up.as_deref())).unwrap_or(cell.source());
            let ending = run(code, Some(cell.key()), timeout);
            is_alive = !matches!(ending, Ending::Died(_) | Ending::TimedOut { is_heeded: false });
            let result = transcript.results(cell.key()).map_or(cell.clone(), |fill| fill(cell));
            match judge(cell, lesson.role(index), &result, &ending, own.map(|exercise| (exercise, index))) {
                (Verdict::KernelDied, _) if is_stopped() => (Verdict::NotRun, "the run was stopped".into()),
                (Verdict::Passed, _) if weak_tests.contains(&index) => {
                    (Verdict::WeakTest, "the untouched stub passes these tests too".into())
                }
                judged => judged,
            }
        };
        let (key, seconds) = (cell.key(), since.elapsed().as_secs_f64());
        let output = transcript.results(key).map(|fill| fill(cell).output_text()).unwrap_or_default();
        cells.push(CellVerdict { key, cell: index, verdict, message, output, seconds, history: histories[&key] });
    }
    let mut notebook = lesson.notebook().clone();
    for cell in &mut notebook.cells {
        transcript.results(cell.key()).into_iter().for_each(|fill| *cell = fill(cell));
    }
    Verification { cells, notebook }
}

/// JSON's strings and lists are Python's too, so the author's code travels as data.
fn trial(exercise: &Exercise) -> String {
    let code = Code::read(&format!("{}\n{}", exercise.untouched, exercise.tests));
    let names = code.iter().flat_map(|code| &code.statements).flat_map(|it| &it.names).map(|name| name.text.as_str());
    let names: std::collections::BTreeSet<&str> = names.collect();
    let (source, arguments) =
        (json!(include_str!("../templates/trial.py")), json!([exercise.untouched, exercise.tests, names]));
    format!("(lambda own: (exec({source}, own), own['trial'](globals(), *{arguments})))({{}})")
}

/// `result` is `cell` with its new outputs.
fn judge(
    cell: &Cell,
    role: Role,
    result: &Cell,
    ending: &Ending,
    exercise: Option<(&Exercise, usize)>,
) -> (Verdict, String) {
    let raised = match ending {
        Ending::TimedOut { is_heeded: false } => {
            return (Verdict::TimedOut, "it ran out of time, and could not be interrupted".into());
        }
        Ending::Died(how) => return (Verdict::KernelDied, format!("the kernel died ({how})")),
        _ if exercise.is_some_and(|(it, index)| it.stub == index && it.set_up.is_some()) => {
            return (Verdict::Stub, String::new());
        }
        Ending::TimedOut { .. } => return (Verdict::TimedOut, "it ran out of time, and was interrupted".into()),
        Ending::Raised { name, .. } if name == "StdinNotImplementedError" => {
            return (
                Verdict::AskedForInput,
                format!("it asks for input, and nobody is there to answer; tag it `{}`", marks::SKIP_TAG),
            );
        }
        Ending::Raised { name, message } => {
            Some((name.as_str(), text::shorten(&format!("{name}: {message}"), 200).trim_end_matches(':').to_owned()))
        }
        Ending::Finished => None,
    };
    let verdict = |verdict, message: &str| (verdict, message.to_owned());
    match (exercise, &raised) {
        (Some((it, index)), _) if it.stub == index && it.solution.is_none() => {
            return verdict(Verdict::Unsolved, "this exercise has no solution to stand in for it");
        }
        (Some((it, _)), Some(_)) if it.solution.is_none() => {
            return verdict(Verdict::Unsolved, "these tests fail, since their exercise has no solution");
        }
        (Some(_), Some((_, error))) if !role.may_raise() => {
            return (Verdict::Failed, format!("with the solution in place it raised {error}"));
        }
        _ => {}
    }
    match (role.expectation(), raised) {
        (Expectation::Raises(declared), None) => (
            Verdict::DidNotFail,
            format!("it is meant to raise {}, and did not fail", declared.as_deref().unwrap_or("an error")),
        ),
        (Expectation::Raises(Some(declared)), Some((name, error))) if declared != name => {
            (Verdict::WrongError, format!("it is meant to raise {declared}, and raised {error}"))
        }
        (Expectation::Raises(_), Some((_, error))) => (Verdict::AsDesigned, error),
        (_, Some((_, error))) if role.may_raise() => (Verdict::AsDesigned, error),
        (_, Some((name, error))) if cell.stored_error().is_some_and(|(saved, _)| saved == name) => (
            Verdict::Intended,
            format!("it raised {name} as its saved output does, but has no tag, so Run All stops here ({error})"),
        ),
        (_, Some((_, error))) => (Verdict::Failed, format!("it raised {error}")),
        (Expectation::Gives(declared), None) => {
            let shown = result.output_text();
            match declared.iter().find(|piece| !expectation::shows(&shown, piece)) {
                Some(piece) => (
                    Verdict::OutputChanged,
                    format!(
                        "it is meant to give “{}”, and gave “{}”",
                        text::shorten(piece, 80),
                        text::shorten(&shown, 80)
                    ),
                ),
                None => (Verdict::AsDesigned, text::shorten(&shown, 80)),
            }
        }
        (Expectation::Succeeds, None) => verdict(Verdict::Passed, ""),
    }
}
