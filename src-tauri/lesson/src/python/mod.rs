//! What a Python cell defines and uses, read with Ruff's parser.

mod compile;
mod definition;
mod ipython;
mod limits;
mod names;
mod syntax_error;

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::OnceLock;

use ruff_python_ast::token::TokenKind;
use ruff_python_ast::{ModModule, PySourceType, Stmt};
use ruff_python_parser::Parsed;
use ruff_text_size::Ranged;
use rustc_hash::FxHasher;

pub use definition::{Body, Definition};
pub use names::{Act, Import, Name};
pub use syntax_error::{Lack, SyntaxError};

use crate::needs::Behaviour;
use crate::text;

#[derive(Debug, Default)]
pub struct Code {
    /// The source as Python sees it, line for line: without prompts, a shared indent, or `%time`. Ranges refer to it.
    pub text: String,
    /// The top-level statements; none if the cell does not parse.
    pub statements: Vec<Statement>,
    comments: Vec<Range<usize>>,
    pub error: Option<SyntaxError>,
    /// It parses, but Python refuses it, as it does a `return` outside a function.
    pub compile_error: Option<SyntaxError>,
    /// It may define names that cannot be seen from here, as `import *` and `%run` do.
    pub defines_unknown_names: bool,
    /// Names that it binds outside any statement: by a cell magic, or as far as can be told despite a syntax error.
    pub also_binds: Vec<String>,
    /// One for each statement. Few features ask, so they are read on demand.
    behaviours: OnceLock<Box<[Behaviour]>>,
}

#[derive(Debug)]
pub struct Statement {
    pub range: Range<usize>,
    /// With the comment lines directly above it, and the comment that ends its last line.
    pub commented_range: Range<usize>,
    pub kind: StatementKind,
    pub definition: Option<Definition>,
    /// What it does with the lesson's global names, in the order of execution.
    pub names: Vec<Name>,
    /// The imports that bind global names, even inside a `try` or an `if`.
    pub imports: Vec<Import>,
    /// It holds a magic or a shell command, and so is not plain Python.
    pub has_magic: bool,
    /// Equal for statements that read the same.
    pub fingerprint: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StatementKind {
    Import,
    Definition,
    Assignment,
    /// It has a body, which may run any number of times.
    Compound,
    Other,
}

impl Code {
    /// `None` if a cell magic hands the cell to another language.
    pub fn read(source: &str) -> Option<Self> {
        let cell = ipython::translate(source);
        let Some(text) = cell.python else {
            return cell
                .defines_unknown_names
                .then(|| Self { defines_unknown_names: true, ..Self::empty(String::new()) });
        };
        let mut code = match limits::excess(&text) {
            Some(message) => {
                let error = Some(SyntaxError { offset: 0, message, lack: None });
                Self { error, defines_unknown_names: true, ..Self::empty(text) }
            }
            None => with_parsed(&text, |parsed| Self::from_parsed(text.clone(), parsed)),
        };
        code.also_binds.extend(cell.binds);
        Some(code)
    }

    fn empty(text: String) -> Self {
        Self { text, ..Self::default() }
    }

    fn from_parsed(text: String, parsed: &Parsed<ModModule>) -> Self {
        let mut code = Self::empty(text);
        let comments = parsed.tokens().iter().filter(|token| token.kind() == TokenKind::Comment);
        code.comments = comments.map(|token| token.range().into()).collect();
        for stmt in parsed.suite() {
            let found = names::of(stmt, &code.text);
            code.defines_unknown_names |= found.defines_unknown_names;
            let range: Range<usize> = stmt.range().into();
            let mut hasher = FxHasher::default();
            code.text.get(range.clone()).hash(&mut hasher);
            code.statements.push(Statement {
                commented_range: code.with_comments(&range),
                range,
                kind: kind_of(stmt),
                definition: Definition::of(stmt),
                names: found.names,
                imports: found.imports,
                has_magic: found.has_magic,
                fingerprint: hasher.finish(),
            });
        }
        if let Some(error) = parsed.errors().iter().min_by_key(|error| error.location.start()) {
            code.error = Some(SyntaxError::of_parser(error, parsed.tokens()));
            let names = std::mem::take(&mut code.statements).into_iter().flat_map(|statement| statement.names);
            code.also_binds = names.filter(|name| name.act == Act::Bind).map(|name| name.text.to_string()).collect();
        } else {
            code.compile_error = compile::first_error(parsed.suite(), &code.text);
        }
        code
    }

    fn with_comments(&self, statement: &Range<usize>) -> Range<usize> {
        let first_inside = self.comments.partition_point(|comment| comment.start < statement.start);
        let mut start = statement.start;
        for comment in self.comments[..first_inside].iter().rev() {
            let is_alone_on_its_line = text::line_at(&self.text, comment.start).start == comment.start;
            if !is_alone_on_its_line || !matches!(&self.text[comment.end..start], "\n" | "\r\n") {
                break;
            }
            start = comment.start;
        }
        let next = self.comments.get(self.comments.partition_point(|comment| comment.start < statement.end));
        let is_on_last_line = |comment: &&Range<usize>| {
            self.text[statement.end..comment.start].bytes().all(|byte| b" \t;".contains(&byte))
        };
        start..next.filter(is_on_last_line).map_or(statement.end, |comment| comment.end)
    }

    pub fn comments(&self) -> impl Iterator<Item = &str> {
        self.comments.iter().map(|range| &self.text[range.clone()])
    }

    pub fn comments_in(&self, Range { start, end }: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let first = self.comments.partition_point(|comment| comment.start < start);
        self.comments[first..].iter().take_while(move |comment| comment.start < end).cloned()
    }

    pub fn comments_of(&self, statement: &Statement) -> impl Iterator<Item = &str> {
        self.comments_in(statement.commented_range.clone()).map(|range| &self.text[range])
    }

    pub fn line(&self, offset: usize) -> usize {
        text::line_number(&self.text, offset)
    }

    pub fn definitions(&self) -> impl Iterator<Item = &Definition> {
        self.statements.iter().filter_map(|statement| statement.definition.as_ref())
    }

    /// What one of its statements calls and assigns to.
    pub(crate) fn behaviour_of(&self, statement: &Statement) -> Option<&Behaviour> {
        let behaviours = self.behaviours.get_or_init(|| self.with_syntax(|syntax| self.read_behaviours(syntax)));
        behaviours.get(self.statements.partition_point(|other| other.range.start < statement.range.start))
    }

    fn read_behaviours(&self, syntax: &[Stmt]) -> Box<[Behaviour]> {
        syntax.iter().zip(&self.statements).map(|(tree, statement)| Behaviour::of(tree, statement)).collect()
    }

    /// Lends out the syntax tree of [`Self::statements`], which is too large to keep for every cell.
    pub fn with_syntax<T>(&self, read: impl FnOnce(&[Stmt]) -> T) -> T {
        if self.error.is_some() { read(&[]) } else { with_parsed(&self.text, |parsed| read(parsed.suite())) }
    }
}

impl Statement {
    /// The names that it binds when it runs.
    pub fn binds(&self) -> impl Iterator<Item = &str> {
        self.names.iter().filter(|name| name.act == Act::Bind && !name.is_deferred).map(|name| name.text.as_str())
    }
}

/// Names that Python or IPython supplies.
pub fn is_builtin(name: &str) -> bool {
    let is_history =
        name.strip_prefix("_i").or(name.strip_prefix('_')).is_some_and(|number| number.parse::<u32>().is_ok());
    ruff_python_stdlib::builtins::is_python_builtin(name, 13, true)
        || is_history
        || ["In", "Out", "_", "__", "___", "_i", "_ii", "_iii", "_ih", "_oh", "_dh"].contains(&name)
        || ["__builtin__", "__builtins__", "__annotations__"].contains(&name)
}

fn kind_of(stmt: &Stmt) -> StatementKind {
    match stmt {
        Stmt::Import(_) | Stmt::ImportFrom(_) => StatementKind::Import,
        Stmt::FunctionDef(_) | Stmt::ClassDef(_) => StatementKind::Definition,
        Stmt::Assign(_) | Stmt::AnnAssign(_) | Stmt::TypeAlias(_) => StatementKind::Assignment,
        Stmt::If(_) | Stmt::For(_) | Stmt::While(_) | Stmt::Try(_) | Stmt::With(_) | Stmt::Match(_) => {
            StatementKind::Compound
        }
        _ => StatementKind::Other,
    }
}

/// Walking and dropping a tree recurse as deep as it is, and `1+1+1+…` is as deep as it is long. So both happen on a
/// stack with room for the worst case that is within the limits; pages that are not touched cost nothing.
/// Code past the limits parses as nothing.
pub fn with_parsed<T>(text: &str, read: impl FnOnce(&Parsed<ModModule>) -> T) -> T {
    let text = if limits::excess(text).is_some() { "" } else { text };
    let longest_chain = text.bytes().filter(u8::is_ascii_punctuation).count() + text.len() / 4;
    let longest_chain = longest_chain.min(2 * limits::LONGEST_CHAIN);
    let room = (64 << 10) + longest_chain * if cfg!(debug_assertions) { 4096 } else { 1024 };
    stacker::maybe_grow(room, room, || read(&parse(text)))
}

/// In its IPython mode, Ruff panics where a broken statement runs on into a line such as `?x`. As plain Python, that is a
/// syntax error.
fn parse(text: &str) -> Parsed<ModModule> {
    let parse_as = |kind| ruff_python_parser::parse_unchecked_source(text, kind);
    crate::panics::catch_quietly(|| parse_as(PySourceType::Ipynb)).unwrap_or_else(|| parse_as(PySourceType::Python))
}
