//! Stubs and solutions, as the common house styles mark them.

mod set_up;

use std::cell::LazyCell;
use std::ops::Range;

use arcwright_notebook::Cell;
use rustc_hash::FxHashMap;

use crate::python::{self, Code, Definition, Statement, StatementKind};
use crate::text::{self, TextEdit};
use crate::{Lesson, flow, marks, regex};

/// A definition that stands in for a real one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stub {
    /// The reader is to fill it in.
    Exercise,
    /// Part of a skeleton, by its name: `DummyLayerNorm`.
    StandIn,
    /// A function that does nothing, and carries no mark.
    Empty,
}

pub fn stub(code: &Code, statement: &Statement) -> Option<Stub> {
    let Definition { name, is_class, body, .. } = statement.definition.as_ref()?;
    let notes =
        || code.comments_of(statement).filter(|comment| asks_the_reader(comment) && !comment.contains("subclass"));
    let is_marked = notes().next().is_some();
    let is_explained = || {
        body.has_blank
            && code
                .comments_of(statement)
                .any(|it| regex!(r"(?i-u)\byour (?:code|answer|solution|implementation)").is_match(it))
    };
    let is_blanked = body.assigns_none && notes().any(|note| note.to_lowercase().contains("code"));
    if (is_marked && (body.has_blank || (body.is_trivial && !is_class)))
        || body.has_fill_in
        || is_blanked
        || is_explained()
    {
        Some(Stub::Exercise)
    } else if is_stand_in_name(name) {
        Some(Stub::StandIn)
    } else {
        (!is_class && body.is_empty).then_some(Stub::Empty)
    }
}

pub(crate) const STAND_IN_PREFIXES: [&str; 7] =
    ["Dummy", "dummy_", "Stub", "stub_", "PassThrough", "Placeholder", "placeholder_"];

pub(crate) fn is_stand_in_name(name: &str) -> bool {
    let continues_the_word = |rest: &str, prefix: &str| !prefix.ends_with('_') && rest.starts_with(char::is_lowercase);
    STAND_IN_PREFIXES
        .iter()
        .any(|prefix| name.strip_prefix(prefix).is_some_and(|rest| !continues_the_word(rest, prefix)))
        || name.ends_with("Stub")
        || name.ends_with("_stub")
}

/// `# YOUR CODE HERE`, `# TODO: implement`, `# Fill in …`
pub fn asks_the_reader(comment: &str) -> bool {
    asks_for_code(comment) || (!comment.contains(marks::TO_DO) && regex!(r"(?i-u)\bto-?do\b").is_match(comment))
}

/// As [`asks_the_reader`], but not a plain "TODO", which may be anyone's.
pub fn asks_for_code(comment: &str) -> bool {
    let asks = || {
        regex!(
            r"(?i-u)\b(?:fill (?:in|me|this)|implement (?:me|this)|(?:insert|write|add|start) code here|complete (?:this|the (?:code|function)))"
        )
    };
    let may_ask = has_any(comment, &["fill ", "implement ", "code here", "complete th"]);
    marks_a_blank(comment) || (may_ask && !comment.contains(marks::TO_DO) && asks().is_match(comment))
}

/// Ignores case. Few comments pass this, and the rest are spared patterns that are slow to compile and to warm up.
fn has_any(comment: &str, words: &[&str]) -> bool {
    let comment = comment.to_ascii_lowercase();
    words.iter().any(|word| comment.contains(word))
}

/// `# Your code here` and `# Write your answer below` mark a place. `# Now run your code` only speaks of one.
fn marks_a_blank(comment: &str) -> bool {
    if !has_any(comment, &["your"]) {
        return false;
    }
    let marker = regex!(
        r"(?ix)
        (?: ^ | [[:punct:]←→─═—–] | (?-u:\b) (?: to-?do | begin | start | end | (?:start|end)\ of | write | put | add
            | insert | enter | type | place | provide | implement | complete | replace\ .*with ) ) [\ \t]*
        your\ (?:own\ )? (?: code | answer | solution | implementation | turn ) s? [\ \t]*
        (?: $ | [^a-z0-9\ \t'’] | (?: here | below | goes | go | starts? | begins? | ends? | for | to | in\ th(?:is|e)
            | (?:should|will|must)\ go | after | between ) (?-u:\b) )
        | fill\ in\ your\  | (?-i: YOUR[\ _](?:CODE|ANSWER|SOLUTION)[\ _](?:HERE|BELOW) )"
    );
    !comment.contains(marks::TO_DO) && marker.is_match(comment)
}

/// The cell has a place for the reader's code.
pub fn has_blank(code: &Code) -> bool {
    let is_left_open = |statement: &Statement| {
        let is_for_the_reader = |comment: &str| asks_the_reader(comment) && comment.to_lowercase().contains("your ");
        code.comments_of(statement).any(is_for_the_reader) && set_up::is_placeholder(code, statement)
    };
    code.comments().any(marks_a_blank)
        || code.statements.iter().any(|it| stub(code, it) == Some(Stub::Exercise) || is_left_open(it))
        || code.statements.iter().flat_map(|statement| &statement.names).any(|name| is_blank_name(&name.text))
}

/// `____`, which some courses leave for the reader to replace.
pub fn is_blank_name(name: &str) -> bool {
    name.len() > 3 && name.bytes().all(|byte| byte == b'_')
}

/// `# --- SOLUTION ---`, `# >>> SOLUTION (collapsed)`, `#@title Solution`
pub fn starts_solution(line: &str) -> bool {
    line.trim_start().starts_with('#')
        && has_any(line, &["solution", "to_remove"])
        && regex!(r"^\s*#[\s#=>*─═-]*(?:SOLUTION\b|(?:@title\s+)?[Ss]olution\W*$|to_remove\b)").is_match(line)
}

/// A comment that only marks where a solution starts or ends.
pub fn is_marker(comment: &str) -> bool {
    starts_solution(comment) || comment.contains("BEGIN SOLUTION") || comment.contains("END SOLUTION")
}

/// The whole cell is an exercise's answer.
pub fn is_solution(cell: &Cell) -> bool {
    cell.has_tag("solution") || cell.source().lines().find(|line| !line.trim().is_empty()).is_some_and(starts_solution)
}

/// An answer that is kept as comments under a solution marker.
#[derive(Debug, PartialEq)]
pub struct CommentedSolution {
    /// From the marker to the last comment.
    pub range: Range<usize>,
    pub code: String,
}

pub fn commented_solutions(source: &str) -> Vec<CommentedSolution> {
    let mut solutions = Vec::new();
    let mut lines = text::lines(source).peekable();
    while let Some((start, marker)) = lines.next() {
        if !starts_solution(marker) {
            continue;
        }
        let continues =
            |line: &str| line.trim().is_empty() || (line.trim_start().starts_with('#') && !starts_solution(line));
        let mut block: Vec<(usize, &str)> = std::iter::from_fn(|| lines.next_if(|(_, line)| continues(line))).collect();
        if let Some(last) = block.iter().position(|(_, line)| comment_text(line).trim_start().starts_with(CLOSERS)) {
            block.truncate(last + 1);
        } else if lines.peek().is_some_and(|(_, line)| !starts_solution(line)) {
            // Comments directly above live code are about that code.
            block.truncate(block.iter().rposition(|(_, line)| line.trim().is_empty()).unwrap_or(0));
        }
        let Some((at, last)) = block.iter().rfind(|(_, line)| !line.trim().is_empty()) else { continue };
        let texts = block.iter().map(|(_, line)| comment_text(line));
        let texts =
            texts.filter(|text| !text.trim_start().starts_with(OPENERS) && !text.trim_start().starts_with(CLOSERS));
        let code: Vec<&str> = texts.map(|text| text.trim_start().strip_prefix('│').unwrap_or(text)).collect();
        let code = text::dedent(code.join("\n").trim_end());
        if Code::read(&code).is_some_and(|code| !code.statements.is_empty() || code.error.is_some()) {
            solutions.push(CommentedSolution { range: start..at + last.len(), code });
        }
    }
    solutions
}

/// The corners of a box that is drawn around commented-out code.
const OPENERS: [char; 2] = ['┌', '╭'];
const CLOSERS: [char; 2] = ['└', '╰'];

fn comment_text(line: &str) -> &str {
    line.trim_start().strip_prefix('#').unwrap_or_default().trim_end()
}

/// An exercise's cells, by index, and its code.
#[derive(Debug)]
pub struct Exercise {
    /// The reader's cell.
    pub stub: usize,
    /// The stub's own cell, if the solution is commented out there.
    pub solution: Option<usize>,
    pub tests_in: Option<usize>,
    /// The reader's code, before the reader has touched it.
    pub untouched: String,
    pub tests: String,
    /// The stub's cell with its commented-out solution in force.
    pub solved: Option<String>,
    /// If the solution is a cell of its own: the stub's cell without the reader's part.
    pub set_up: Option<String>,
}

/// A solution is in the stub's cell or the next code cell. Its tests are with it, or in the code cell after it.
/// Under a new heading, that cell has to use the exercise's names.
pub fn all(lesson: &Lesson) -> Vec<Exercise> {
    let cells: Vec<(usize, &Code)> = lesson.all_code().filter(|(_, code)| !code.text.trim().is_empty()).collect();
    let is_answer = |cell: usize| is_solution(&lesson.cells()[cell]);
    let is_stub = |&(cell, code): &(usize, &Code)| has_blank(code) && !is_answer(cell);
    let uses = LazyCell::new(|| {
        let mut by_cell: FxHashMap<usize, Vec<flow::Use>> = FxHashMap::default();
        flow::walk(lesson, 0..lesson.cells().len(), |found| by_cell.entry(found.cell).or_default().push(found));
        by_cell
    });
    let exercises = cells.iter().enumerate().filter(|(_, cell)| is_stub(cell)).map(|(nth, &(stub, code))| {
        let mut following = cells[nth + 1..].iter().take_while(|cell| !is_stub(cell)).peekable();
        let commented = commented_solutions(&code.text);
        let live = text::lines(&code.text)
            .find(|(_, line)| starts_solution(line))
            .map(|(at, _)| at)
            .filter(|_| commented.is_empty());
        let own_end = commented.first().map(|first| first.range.start).or(live).unwrap_or(code.text.len());
        let (solution, tests) = match (commented.last(), live) {
            (Some(last), _) => (Some(stub), code.text[last.range.end..].to_owned()),
            (None, Some(at)) => (Some(stub), Code::read(&code.text[at..]).map(|it| tests_of(&it)).unwrap_or_default()),
            (None, None) => following
                .next_if(|(cell, _)| is_answer(*cell))
                .map(|(cell, code)| (Some(*cell), tests_of(code)))
                .unwrap_or_default(),
        };
        let is_about_it = |cell: usize| {
            !(solution.unwrap_or(stub)..cell).filter_map(|it| lesson.prose(it)).any(|it| !it.headings.is_empty())
                || uses.get(&cell).into_iter().flatten().any(|found| is_of_exercise(lesson, stub, found))
        };
        let next_tests = following
            .next()
            .filter(|(cell, code)| has_assertion(&code.text) && !is_answer(*cell) && is_about_it(*cell));
        let (tests_in, tests) = match has_assertion(&tests) {
            true => (solution, tests),
            false => next_tests.map(|(cell, code)| (Some(*cell), code.text.clone())).unwrap_or_default(),
        };
        let solved = (solution == Some(stub)).then(|| solved(lesson, stub, code, own_end, &commented));
        let set_up = solution.filter(|&it| it != stub).and_then(|it| lesson.code(it));
        let set_up = set_up.map(|answer| set_up::of(lesson, stub, code, answer));
        Exercise { stub, solution, tests_in, untouched: code.text[..own_end].into(), tests, solved, set_up }
    });
    exercises.collect()
}

/// A later cell uses a name that the exercise defines or works on, or one that is left for the reader to define.
fn is_of_exercise(lesson: &Lesson, stub: usize, found: &flow::Use) -> bool {
    let Some(binding) = found.sees else { return !python::is_builtin(&found.name.text) };
    let is_import = binding.statement.is_some_and(|it| it.kind == StatementKind::Import);
    let mut own = lesson.code(stub).into_iter().flat_map(|code| &code.statements).flat_map(|it| &it.names);
    binding.cell != found.cell && !is_import && (binding.cell >= stub || own.any(|it| it.text == found.name.text))
}

fn has_assertion(code: &str) -> bool {
    regex!(r"(?m-u)^[ \t]*(?:assert\b|[\w.]*\bassert_?\w+\(|test_eq\()").is_match(code)
}

/// The end of a solution's cell: from its `# Test` comment, or else after its last definition, or else from its first
/// assertion.
fn tests_of(solution: &Code) -> String {
    let marked = regex!(r"(?mi)^#\W*(?:tests?|checks?|verify)\b").find(&solution.text).map(|comment| comment.start());
    let after_definitions = || Some(solution.statements.iter().rfind(|it| it.definition.is_some())?.range.end);
    let first_assertion =
        || Some(solution.statements.iter().find(|it| has_assertion(&solution.text[it.range.clone()]))?.range.start);
    marked
        .or_else(after_definitions)
        .or_else(first_assertion)
        .map(|start| solution.text[start..].into())
        .unwrap_or_default()
}

/// Before `own_end`, a stub gives way to its solution, since a table may take hold of it there, and a blank goes.
fn solved(lesson: &Lesson, stub: usize, code: &Code, own_end: usize, commented: &[CommentedSolution]) -> String {
    let answers: Vec<Code> = commented.iter().filter_map(|solution| Code::read(&solution.code)).collect();
    let answer_to = |name: &str| {
        answers.iter().find_map(|answer| {
            let definition =
                answer.statements.iter().find(|it| it.definition.as_ref().is_some_and(|it| it.name == name))?;
            Some(answer.text[definition.range.clone()].to_owned())
        })
    };
    let replacement = |statement: &Statement| {
        statement.definition.as_ref().filter(|it| !it.is_class).and_then(|it| answer_to(&it.name))
    };
    let (own, rest) = code.statements.split_at(code.statements.partition_point(|it| it.range.end <= own_end));
    let (replaced, own): (Vec<&Statement>, Vec<&Statement>) = own.iter().partition(|it| replacement(it).is_some());
    let solution: Vec<&Statement> = answers.iter().flat_map(|answer| &answer.statements).chain(rest).collect();
    let replaced = replaced.into_iter().filter_map(|it| Some(TextEdit::new(it.range.clone(), replacement(it)?)));
    let own = replaced.chain(set_up::without_the_readers_part(lesson, stub, code, &own, &solution));
    let uncommented =
        commented.iter().map(|solution| TextEdit::new(solution.range.clone(), format!("{}\n", solution.code)));
    text::apply(&code.text, own.chain(uncommented).collect())
}
