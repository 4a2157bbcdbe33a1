//! Review mode: one audit for each pass. What only a run can tell is "not verified" until one has.

use arcwright_lesson::Lesson;
use arcwright_lesson::scaffolds::{FaultKind, failure, notes, optional};
use serde::Serialize;
use ts_rs::TS;

use crate::troubleshooting::{self, Kind};
use crate::{Candidate, Pass, PassInputs, skeleton, strategy};

#[derive(Debug, Serialize, TS)]
pub struct Audit {
    pub pass: Pass,
    pub title: &'static str,
    pub lines: Vec<Line>,
}

#[derive(Debug, Serialize, TS)]
pub struct Line {
    /// It opens a group of lines, as `[SCAFFOLD]` does.
    pub leads: bool,
    pub question: String,
    pub answer: String,
    pub state: State,
    /// Counts from 1.
    pub cell: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum State {
    Good,
    /// The audit fails.
    Fault,
    /// It is for the author to weigh.
    Advice,
    NotVerified,
    Neutral,
}

impl Audit {
    pub fn passes(&self) -> bool {
        self.lines.iter().all(|line| line.state != State::Fault)
    }

    fn new(pass: Pass) -> Self {
        Self { pass, title: pass.title(), lines: Vec::new() }
    }

    fn say(&mut self, question: impl Into<String>, (answer, state): (impl Into<String>, State)) -> &mut Line {
        self.lines.push_mut(Line { leads: false, question: question.into(), answer: answer.into(), state, cell: None })
    }

    fn lead(&mut self, question: impl Into<String>, answer: (impl Into<String>, State), cell: Option<usize>) {
        let line = self.say(question, answer);
        (line.leads, line.cell) = (true, cell.map(|index| index + 1));
    }

    fn faults(mut self, lesson: &Lesson, kinds: &[FaultKind]) -> Self {
        for fault in lesson.scaffolds().faults.iter().filter(|fault| kinds.contains(&fault.kind)) {
            let state = if fault.is_deliberate { State::Fault } else { State::Advice };
            self.say("Finding:", (format!("cell {}: {}", fault.cell + 1, fault.message), state)).cell =
                Some(fault.cell + 1);
        }
        self
    }
}

impl std::fmt::Display for Audit {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "Pass {}: {}", self.pass as u8 + 1, self.title)?;
        self.lines.iter().try_for_each(|line| {
            write!(
                formatter,
                "\n{}",
                format!("{} {} {}", if line.leads { "[SCAFFOLD]" } else { " " }, line.question, line.answer).trim_end()
            )
        })
    }
}

type Answer = (String, State);

fn fact(text: impl ToString) -> Answer {
    (text.to_string(), State::Neutral)
}

fn yes_no(is_so: bool, otherwise: State) -> Answer {
    if is_so { ("YES".into(), State::Good) } else { ("NO".into(), otherwise) }
}

/// `None` if no run has told; otherwise what went wrong, if anything did.
fn by_run(result: Option<Option<String>>) -> Answer {
    match result {
        None => ("not verified".into(), State::NotVerified),
        Some(None) => yes_no(true, State::Fault),
        Some(Some(why)) => (format!("NO ({why})"), State::Fault),
    }
}

fn ran(inputs: &PassInputs, cell: usize) -> Answer {
    by_run(inputs.runs.get(&cell).map(|ran| (!ran.is_fine).then(|| ran.message.clone())))
}

pub fn audit(lesson: &Lesson, inputs: &PassInputs, candidates: &[Candidate]) -> Vec<Audit> {
    let of = |pass| candidates.iter().filter(move |candidate| candidate.spec.pass() == pass).collect::<Vec<_>>();
    vec![
        failures(lesson, inputs, &of(Pass::Failure)),
        skeletons(lesson, inputs, &of(Pass::Skeleton)),
        artifact(lesson, inputs),
        reading_strategy(lesson, inputs),
        callouts(lesson),
        optional_depth(lesson, inputs),
    ]
}

fn failures(lesson: &Lesson, inputs: &PassInputs, candidates: &[&Candidate]) -> Audit {
    let (mut audit, all) = (Audit::new(Pass::Failure), &lesson.scaffolds().failures);
    for failure in all {
        let concept = failure.name.clone().unwrap_or_else(|| format!("of cell {}", failure.cell + 1));
        audit.lead(format!("Concept \"{concept}\": designed failure candidate?"), fact("YES"), Some(failure.cell));
        audit.say("Failure present?", (format!("YES (cell {})", failure.cell + 1), State::Good));
        audit.say("Fails as declared?", ran(inputs, failure.cell));
        audit.say("Reader is asked what they notice?", yes_no(failure.notice.is_some(), State::Advice));
        audit.say(
            "Failure recoverable in-session?",
            failure.fix.map_or(yes_no(false, State::Advice), |fix| ran(inputs, fix)),
        );
    }
    for candidate in candidates {
        audit.lead(
            format!("Concept \"{}\": designed failure candidate?", candidate.title),
            fact("YES"),
            Some(candidate.cell - 1),
        );
        audit.say("Failure present?", ("MISSING", State::Advice));
    }
    audit.lead(
        "Failure count:",
        fact(format!("{} (target: 2-{} per module, not more)", all.len(), failure::MOST)),
        None,
    );
    audit.faults(
        lesson,
        &[
            FaultKind::TooManyFailures,
            FaultKind::FailureWithoutFix,
            FaultKind::NameGivenEarly,
            FaultKind::FailureTeachesNothing,
        ],
    )
}

fn skeletons(lesson: &Lesson, inputs: &PassInputs, candidates: &[&Candidate]) -> Audit {
    let (mut audit, all) = (Audit::new(Pass::Skeleton), &lesson.scaffolds().skeletons);
    for skeleton in all {
        audit.lead(
            format!("System \"{}\" has {} components:", skeleton.name, skeleton.rows.len()),
            fact(""),
            Some(skeleton.cell()),
        );
        audit.say("Skeleton-first used?", yes_no(true, State::Advice));
        for row in skeleton.rows.iter().filter(|_| skeleton.table.is_none()) {
            let replaced = row
                .real
                .map_or("never replaced".into(), |cell| format!("replaced by `{}` in cell {}", row.name, cell + 1));
            audit.say(format!("Stub `{}`:", row.stub.as_ref().map_or(&row.name, |(_, name)| name)), fact(replaced));
        }
        let fault = |stages: Vec<skeleton::Stage>| {
            stages
                .into_iter()
                .find(|it| it.is_fault)
                .map(|it| format!("`{}`: {}", it.name, it.remark.unwrap_or_default()))
        };
        audit.say("Stubs produce correct shapes?", by_run(skeleton::stages(skeleton, inputs).map(fault)));
        audit.say("Fill-in order follows narrative?", yes_no(skeleton.disorder().is_none(), State::Advice));
        audit.say(
            "Re-run after each fill?",
            yes_no(skeleton.rows.iter().all(|row| row.real.is_none() || row.rerun.is_some()), State::Advice),
        );
    }
    for candidate in candidates.iter().filter(|_| all.is_empty()) {
        if let crate::Spec::Skeleton(spec) = &candidate.spec {
            audit.lead(
                format!("System \"{}\" has {} components:", spec.name, spec.components.len()),
                fact(""),
                Some(candidate.cell - 1),
            );
            audit.say("Skeleton-first used?", yes_no(false, State::Advice));
        }
    }
    if audit.lines.is_empty() {
        audit.lead("Skeleton-first used?", fact("NOT APPLICABLE"), None);
    }
    audit.faults(lesson, &[FaultKind::BareStub, FaultKind::MissingRerun, FaultKind::FillInOrder])
}

fn artifact(lesson: &Lesson, inputs: &PassInputs) -> Audit {
    let (mut audit, toolkit, table) = (Audit::new(Pass::Artifact), &inputs.toolkit, notes::exports(lesson));
    audit.lead(format!("Arc {}:", toolkit.arc), fact(""), table);
    if toolkit.exports.is_empty() && !toolkit.exists {
        audit.say("Accumulation artifact exists?", fact("N/A (this lesson exports nothing)"));
        return audit;
    }
    audit.say("Accumulation artifact exists?", yes_no(toolkit.exists, State::Fault));
    if toolkit.exists {
        audit.say("Up to date with the lessons?", yes_no(toolkit.is_current, State::Fault));
        audit.say("Importable?", by_run(toolkit.imports.clone().map(Result::err)));
    }
    audit.say(
        "Later modules use it?",
        toolkit.is_used_later.map_or(fact("N/A"), |is_used| yes_no(is_used, State::Advice)),
    );
    audit.say(
        "Exports list complete?",
        match table.map(|cell| toolkit.unlisted(lesson.cells()[cell].source())) {
            None if toolkit.exports.is_empty() => fact("N/A"),
            None => ("NO (the lesson has no Exports table)".into(), State::Advice),
            Some(unlisted) if unlisted.is_empty() => yes_no(true, State::Fault),
            Some(unlisted) => (format!("NO (it lacks {})", unlisted.join(", ")), State::Fault),
        },
    );
    audit
}

fn reading_strategy(lesson: &Lesson, inputs: &PassInputs) -> Audit {
    let (mut audit, found) = (Audit::new(Pass::Strategy), lesson.scaffolds().strategy.as_ref());
    let need = match strategy::signals(lesson, &inputs.toolkit).is_empty() {
        _ if lesson.cells().len() >= notes::LONG_LESSON => State::Fault,
        true => State::Neutral,
        false => State::Advice,
    };
    audit.lead("Content has reading strategy?", yes_no(found.is_some(), need), found.map(|it| it.cell));
    if let Some(found) = found {
        audit.say("Time estimates present?", yes_no(found.has_times, State::Fault));
        audit.say("Passes named?", yes_no(found.has_passes, State::Fault));
        audit.say(
            "Artifact linked?",
            if inputs.toolkit.exports.is_empty() || !(inputs.toolkit.exists || found.names_artifact) {
                fact("N/A")
            } else {
                yes_no(found.names_artifact, State::Advice)
            },
        );
    }
    audit.faults(lesson, &[FaultKind::WeakReadingStrategy])
}

/// A callout is for what readers have really met, which only the author knows. So a missing one is advice.
fn callouts(lesson: &Lesson) -> Audit {
    let (mut audit, risks, callouts) =
        (Audit::new(Pass::Troubleshooting), troubleshooting::risks(lesson), &lesson.scaffolds().callouts);
    let of = |kinds: &[Kind]| risks.iter().filter(|risk| kinds.contains(&risk.kind)).collect::<Vec<_>>();
    let downloads = of(&[Kind::Download]);
    audit.lead("External downloads present:", fact(downloads.len()), downloads.first().map(|it| it.cell));
    let state = if callouts.len() < downloads.len() { State::Advice } else { State::Neutral };
    audit.say("Troubleshooting callouts:", (format!("{} (should be ≥ downloads)", callouts.len()), state));
    for callout in callouts {
        let subject = callout.subject.map_or(String::new(), |cell| format!(", for cell {}", cell + 1));
        audit
            .say(
                format!("Callout in cell {}{subject}: exact error and fix?", callout.cell + 1),
                yes_no(callout.has_error && callout.has_fix, State::Advice),
            )
            .cell = Some(callout.cell + 1);
    }
    let groups = [
        ("GPU operations present:", "Device mismatch callout:", of(&[Kind::Gpu])),
        ("Cross-platform sensitive:", "Platform callout:", of(&[Kind::Numeric, Kind::Version, Kind::Path])),
    ];
    for (present, covered, risks) in groups {
        audit.lead(present, fact(if risks.is_empty() { "NO" } else { "YES" }), risks.first().map(|it| it.cell));
        audit.say(
            covered,
            if risks.is_empty() {
                fact("N/A")
            } else {
                yes_no(risks.iter().all(|it| it.is_covered(lesson)), State::Advice)
            },
        );
    }
    audit.faults(lesson, &[FaultKind::VagueTroubleshooting])
}

fn optional_depth(lesson: &Lesson, inputs: &PassInputs) -> Audit {
    let mut audit = Audit::new(Pass::Optional);
    let (marked, unmarked): (Vec<usize>, _) = (optional::sections(lesson).collect(), crate::optional::tangents(lesson));
    let first = marked.first().or(unmarked.first().map(|(section, _)| section)).map(|&it| lesson.sections()[it].cell);
    audit.lead("Tangential deep-dives:", fact(format!("{} found", marked.len() + unmarked.len())), first);
    audit.say(
        "Labeled [OPTIONAL DEPTH]?",
        if first.is_none() { fact("N/A") } else { yes_no(unmarked.is_empty(), State::Advice) },
    );
    let is_needed = lesson.scaffolds().faults.iter().any(|fault| fault.kind == FaultKind::NeedsOptionalDepth);
    let has_code = marked.iter().any(|&it| lesson.sections()[it].cells().any(|cell| lesson.code(cell).is_some()));
    let is_run = lesson.all_code().all(|(cell, code)| code.text.trim().is_empty() || inputs.runs.contains_key(&cell));
    let failing = inputs.runs.iter().filter(|(_, ran)| ran.fails_without_optional).map(|(cell, _)| cell + 1).min();
    audit.say(
        "Main content works without them?",
        match (marked.is_empty(), is_needed || !has_code) {
            (true, _) => fact("N/A"),
            (_, true) => yes_no(!is_needed, State::Fault),
            (_, false) => by_run(is_run.then(|| failing.map(|cell| format!("cell {cell} fails")))),
        },
    );
    let misnamed = inputs.bonus_notebooks.iter().find(|name| !crate::optional::is_bonus_name(name));
    audit.say(
        "Bonus notebooks follow naming convention?",
        match misnamed {
            _ if inputs.bonus_notebooks.is_empty() => fact("N/A"),
            Some(name) => (format!("NO ({name} is not NN-bonus-topic.ipynb)"), State::Advice),
            None => yes_no(true, State::Advice),
        },
    );
    audit.faults(lesson, &[FaultKind::NeedsOptionalDepth])
}
