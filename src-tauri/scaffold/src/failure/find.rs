//! Where a lesson could let the reader meet a problem before its cure. The strongest evidence comes first.

use arcwright_lesson::needs::Timeline;
use arcwright_lesson::python::{Code, Statement};
use arcwright_lesson::scaffolds::{self, failure};
use arcwright_lesson::text::{self, shorten};
use arcwright_lesson::{Lesson, exercise, links, regex};
use rustc_hash::FxHashSet;

use super::FailureSpec;
use crate::{Candidate, Misconception, PassInputs, Spec, slug, syntax};

/// A definition longer than this hides its one missing line.
const LONGEST_NAIVE_LINES: usize = 40;

/// A keyword whose default is a classic trap.
struct Trap {
    functions: &'static [&'static str],
    keyword: &'static str,
    /// The value that avoids it.
    value: &'static str,
    /// What the default does.
    effect: &'static str,
}

const REDUCTIONS: &[&str] = &["sum", "mean", "var", "std", "norm", "max", "min"];
const TRAPS: [Trap; 7] = [
    Trap {
        functions: REDUCTIONS,
        keyword: "keepdim",
        value: "True",
        effect: "the axis is dropped, and broadcasting goes wrong",
    },
    Trap {
        functions: REDUCTIONS,
        keyword: "keepdims",
        value: "True",
        effect: "the axis is dropped, and broadcasting goes wrong",
    },
    Trap {
        functions: &["var", "std"],
        keyword: "unbiased",
        value: "False",
        effect: "the variance is divided by n - 1",
    },
    Trap { functions: &["var", "std"], keyword: "ddof", value: "1", effect: "the variance is divided by n" },
    Trap { functions: &["choice"], keyword: "replace", value: "False", effect: "the same item can be drawn twice" },
    Trap { functions: &["concat"], keyword: "ignore_index", value: "True", effect: "the index repeats" },
    Trap { functions: &["zip"], keyword: "strict", value: "True", effect: "a mismatch passes in silence" },
];

struct Finder<'a> {
    lesson: &'a Lesson,
    found: Vec<Candidate>,
    /// One candidate is enough for each kind of guard.
    offered_guards: Vec<String>,
    /// Cells that are already spoken for, as a failure or as its fix.
    taken: FxHashSet<usize>,
}

pub(crate) fn candidates(lesson: &Lesson, inputs: &PassInputs) -> Vec<Candidate> {
    let existing = &lesson.scaffolds().failures;
    let taken = existing.iter().flat_map(|it| [Some(it.cell), it.fix]).flatten();
    let generated = (0..lesson.cells().len()).filter(|&cell| scaffolds::role(&lesson.cells()[cell]).is_some());
    let mut finder =
        Finder { lesson, found: Vec::new(), offered_guards: Vec::new(), taken: taken.chain(generated).collect() };
    finder.versions();
    finder.saved_errors();
    finder.guards();
    finder.defaults();
    // There is room for three, and the author should have a choice.
    finder.found.truncate(if existing.len() < failure::MOST { failure::MOST + 1 - existing.len() } else { 0 });
    let is_new = |entry: &&Misconception| !existing.iter().any(|it| it.name.as_deref() == Some(entry.name.trim()));
    let logged = inputs.misconceptions.iter().filter(is_new).filter_map(|entry| from_log(lesson, entry));
    logged.chain(finder.found).collect()
}

fn has_name(code: &Code, name: &str) -> bool {
    code.statements.iter().flat_map(|it| &it.names).any(|it| it.text == name)
}

impl<'a> Finder<'a> {
    fn add(&mut self, id: &str, cell: usize, title: String, evidence: String, spec: FailureSpec) {
        self.taken.extend(spec.run_cell.into_iter().chain(spec.fix_cell).map(|number| number - 1));
        let spec = Spec::Failure(FailureSpec { source: evidence.clone(), ..spec });
        self.found.push(Candidate { id: format!("failure-{}", slug(id)), cell: cell + 1, title, evidence, spec });
    }

    /// Code that the reader studies: no stub, and no helper that is folded away.
    fn taught(&self) -> Vec<(usize, &'a Code)> {
        let is_taught = |(cell, _): &(usize, &Code)| {
            let role = self.lesson.role(*cell);
            !self.taken.contains(cell) && !role.is_stub() && !role.is_helper()
        };
        self.lesson.all_code().filter(is_taught).collect()
    }

    /// The saved error of a cell, if it could teach something.
    fn error(&self, cell: usize) -> Option<(String, String)> {
        let is_telling = |(name, _): &(String, String)| {
            !failure::is_mere_mishap(name)
                && !["NotImplementedError", "FileNotFoundError", "AssertionError", "Exception"].contains(&name.as_str())
        };
        self.lesson.cells()[cell].stored_error().filter(is_telling).filter(|_| !self.taken.contains(&cell))
    }

    /// `V1` and `V2`, `naive` and not, or a name that is defined again with more care.
    fn versions(&mut self) {
        let stem = |name: &str| {
            regex!(r"(?:_v|_?V)[0-9]+$|_?[Nn]aive_?|_(?:stable|safe|fixed)$").replace(name, "").into_owned()
        };
        let all: Vec<(usize, &Code, usize, &str)> = (self.taught().into_iter())
            .flat_map(|(cell, code)| {
                code.statements
                    .iter()
                    .enumerate()
                    .filter_map(move |(nth, it)| Some((cell, code, nth, it.definition.as_ref()?.name.as_str())))
            })
            .collect();
        let mut latest = rustc_hash::FxHashMap::default();
        for &(cell, code, nth, name) in &all {
            let Some((old_cell, old_code, old_nth, old_name)) = latest.insert(stem(name), (cell, code, nth, name))
            else {
                continue;
            };
            if old_cell == cell
                || self.taken.contains(&cell)
                || exercise::stub(old_code, &old_code.statements[old_nth]).is_some()
            {
                continue;
            }
            let users: Vec<usize> = (old_cell..cell)
                .filter(|&it| self.lesson.code(it).is_some_and(|code| has_name(code, old_name)))
                .collect();
            let failing = users.iter().find_map(|&user| Some((user, self.error(user)?)));
            let guards = |code, nth| syntax::guards(code).into_iter().filter(move |guard| guard.statement == nth);
            let had: Vec<String> = guards(old_code, old_nth).map(|guard| guard.what).collect();
            let added = guards(code, nth).find(|guard| !had.contains(&guard.what));
            if failing.is_none() && added.is_none() && !old_name.to_lowercase().contains("naive") {
                continue;
            }
            let mut evidence =
                format!("`{old_name}` in cell {} is followed by `{name}` in cell {}", old_cell + 1, cell + 1);
            if let Some(guard) = added {
                evidence += &format!(", which {}", guard.what);
                self.offered_guards.push(guard.what);
            }
            evidence.extend(
                failing.as_ref().map(|(user, (error, _))| format!("; cell {} already fails with {error}", user + 1)),
            );
            let trial = users
                .last()
                .filter(|&&user| user > old_cell)
                .map(|&user| self.lesson.cells()[user].source().to_owned());
            let spec = match &failing {
                Some((user, _)) => FailureSpec::at(self.lesson, user + 1),
                None => FailureSpec {
                    after: users.last().unwrap_or(&old_cell) + 1,
                    code: trial.unwrap_or_else(|| format!("{old_name}()")),
                    ..FailureSpec::default()
                },
            };
            let title = if name == old_name {
                format!("Let the first `{name}` fail before it is redefined")
            } else {
                format!("Let `{old_name}` fail before `{name}`")
            };
            self.add(
                &stem(name),
                failing.map_or(old_cell, |(user, _)| user),
                title,
                evidence,
                FailureSpec { fix_cell: Some(cell + 1), ..spec },
            );
        }
    }

    fn saved_errors(&mut self) {
        let is_test = |cell: usize| exercise::all(self.lesson).iter().any(|it| it.tests_in == Some(cell));
        // A slip of the pen shows no gap in understanding, and `1 / 0` or a bare `raise` has nothing to fix.
        let is_slip = |error: &str| ["NameError", "SyntaxError", "IndentationError"].contains(&error);
        let errors: Vec<_> = self
            .taught()
            .into_iter()
            .filter(|(_, code)| code.statements.iter().any(|it| !it.names.is_empty()))
            .filter(|(_, code)| !code.with_syntax(|body| body.iter().any(|it| it.is_raise_stmt())))
            .filter_map(|(cell, _)| Some((cell, self.error(cell)?)))
            .filter(|(cell, (error, _))| !is_test(*cell) && !is_slip(error))
            .collect();
        for (cell, (error, message)) in errors {
            let evidence = format!(
                "its saved output shows {}, and Run All stops there",
                shorten(&format!("{error}: {message}"), 90)
            );
            self.add(
                &error,
                cell,
                format!("Make the {error} a designed failure"),
                evidence,
                FailureSpec::at(self.lesson, cell + 1),
            );
        }
    }

    fn guards(&mut self) {
        for (cell, code) in self.taught().into_iter().filter(|(_, code)| code.definitions().next().is_some()) {
            let is_short =
                |statement: &Statement| code.text[statement.range.clone()].lines().count() <= LONGEST_NAIVE_LINES;
            let Some(guard) = syntax::guards(code).into_iter().find(|it| is_short(&code.statements[it.statement]))
            else {
                continue;
            };
            let statement = &code.statements[guard.statement];
            let Some(name) = statement.definition.as_ref().map(|it| &it.name).filter(|name| !name.starts_with('_'))
            else {
                continue;
            };
            if self.offered_guards.contains(&guard.what) {
                continue;
            }
            let naive = text::apply(&code.text[..self.end_of(code, statement)], vec![guard.removal]);
            let spec = FailureSpec {
                after: cell,
                code: naive[statement.range.start..].trim_end().into(),
                fix_cell: Some(cell + 1),
                ..FailureSpec::default()
            };
            let evidence = format!("`{name}` {} (line {})", guard.what, code.line(guard.range.start));
            self.offered_guards.push(guard.what);
            self.add(name, cell, format!("Let `{name}` meet its edge case unguarded"), evidence, spec);
        }
    }

    /// A removal may take the line end after the statement with it.
    fn end_of(&self, code: &Code, statement: &Statement) -> usize {
        code.text.len().min(text::line_at(&code.text, statement.range.end).end + 1)
    }

    fn defaults(&mut self) {
        let mut seen = FxHashSet::default();
        for (cell, code) in
            self.taught().into_iter().filter(|(_, code)| TRAPS.iter().any(|trap| code.text.contains(trap.keyword)))
        {
            let calls = syntax::calls(code);
            let is_new = |trap: &&Trap| {
                let avoids = |call: &syntax::CallSite| {
                    trap.functions.contains(&call.name()) && call.has(trap.keyword, trap.value)
                };
                !seen.contains(trap.effect) && calls.iter().any(|call| avoids(call) && !call.is_deferred)
            };
            let Some(&Trap { keyword, effect, .. }) = TRAPS.iter().find(is_new) else { continue };
            seen.insert(effect);
            let removals = calls
                .iter()
                .flat_map(|call| &call.keywords)
                .filter(|(own, ..)| own == keyword)
                .map(|(.., removal)| removal.clone());
            let spec = FailureSpec {
                after: cell,
                code: text::apply(&code.text, removals.collect()),
                fix_cell: Some(cell + 1),
                ..FailureSpec::default()
            };
            self.add(
                keyword,
                cell,
                format!("Let the reader try it without `{keyword}`"),
                format!("the cell passes `{keyword}`; by default {effect}"),
                spec,
            );
        }
    }
}

/// The entry goes after the cell that supplies the last of its code's names, or else the cell that says most of its words.
fn from_log(lesson: &Lesson, entry: &Misconception) -> Option<Candidate> {
    let code = Code::read(&entry.code);
    let used = code
        .iter()
        .flat_map(|code| &code.statements)
        .flat_map(|it| &it.names)
        .filter(|it| it.act == arcwright_lesson::python::Act::Use);
    let timeline = Timeline::of(lesson);
    let supplier = |name: &str| timeline.cells_that_bind(name).next();
    let said = links::words(&format!("{} {}", entry.name, entry.belief));
    let words: FxHashSet<&str> = said.split(' ').filter(|word| word.chars().count() > 4).collect();
    let overlap = |cell: usize| {
        links::words(lesson.cells()[cell].source())
            .split(' ')
            .filter(|it| words.contains(it))
            .collect::<FxHashSet<_>>()
            .len()
    };
    let by_words =
        || (0..lesson.cells().len()).rev().max_by_key(|&cell| overlap(cell)).filter(|&cell| overlap(cell) > 0);
    let at_the_end = || lesson.all_code().last().map(|(cell, _)| cell).or(lesson.cells().len().checked_sub(1));
    let cell = used.filter_map(|name| supplier(&name.text)).max().or_else(by_words).or_else(at_the_end)?;
    let title = if entry.name.is_empty() { shorten(&entry.belief, 60) } else { entry.name.clone() };
    let evidence = format!(
        "the misconception log: {}",
        shorten(if entry.belief.is_empty() { &entry.name } else { &entry.belief }, 160)
    );
    let Misconception { name, code, raises, gives, question, fix, explanation, .. } = entry.clone();
    let spec = FailureSpec {
        after: cell + 1,
        code,
        raises,
        gives,
        question,
        fix,
        name,
        explanation,
        source: evidence.clone(),
        ..FailureSpec::default()
    };
    Some(Candidate {
        id: format!("failure-{}", slug(&title)),
        cell: cell + 1,
        title,
        evidence,
        spec: Spec::Failure(spec),
    })
}
