//! What IPython does to a cell before Python sees it, as far as Ruff's parser does not. Lines keep their numbers.

use ruff_python_ast::Stmt;
use ruff_python_ast::statement_visitor::{StatementVisitor, walk_stmt};

use crate::text::{self, TextEdit};

/// Cell magics whose body is Python that runs in the lesson's namespace.
const PYTHON_BODIES: [&str; 6] = ["time", "timeit", "capture", "prun", "debug", "ipytest"];
/// Cell magics that define nothing, unless given `--out`.
const INERT: [&str; 18] = [
    "bash",
    "sh",
    "shell",
    "script",
    "cmd",
    "!",
    "writefile",
    "file",
    "html",
    "js",
    "javascript",
    "latex",
    "markdown",
    "svg",
    "perl",
    "ruby",
    "python",
    "python3",
];
/// Magics that work without their `%` in a cell of one line.
const AUTOMAGICS: [&str; 32] = [
    "cat",
    "cd",
    "clear",
    "conda",
    "cp",
    "env",
    "hist",
    "history",
    "ll",
    "load",
    "load_ext",
    "ls",
    "lsmagic",
    "man",
    "matplotlib",
    "mkdir",
    "more",
    "mv",
    "pip",
    "precision",
    "pwd",
    "pylab",
    "reset",
    "rm",
    "rmdir",
    "run",
    "time",
    "timeit",
    "uv",
    "who",
    "whos",
    "xmode",
];

#[derive(Default)]
pub(super) struct Translation {
    /// `None` if the cell is not Python.
    pub python: Option<String>,
    pub binds: Option<String>,
    pub defines_unknown_names: bool,
}

pub(super) fn translate(source: &str) -> Translation {
    let mut python = without_prompts(source);
    let mut binds = None;
    let said = text::lines(&python).filter(|(_, line)| !line.trim().is_empty() && !line.trim().starts_with('#'));
    let mut magics = Vec::new();
    for (at, line) in said.take_while(|(_, line)| line.trim_start().starts_with("%%")) {
        let mut words = line.trim_start()[2..].split_whitespace();
        let magic = words.next().unwrap_or_default();
        if !PYTHON_BODIES.contains(&magic) {
            let defines_unknown_names = !INERT.contains(&magic.to_lowercase().as_str()) || line.contains("--out");
            return Translation { defines_unknown_names, ..Translation::default() };
        }
        if magic == "capture" {
            binds = words.find(|word| !word.starts_with('-')).map(str::to_owned);
        }
        magics.push(TextEdit::new(at..at + line.trim_end().len(), ""));
    }
    if !magics.is_empty() {
        python = text::apply(&python, magics);
    }
    python = without_first_indent(python);
    if is_automagic(&python) {
        python.insert(python.len() - python.trim_start().len(), '%');
    }
    if python.contains("%time ") {
        python = without_timing(&python);
    }
    Translation { python: Some(python), binds, defines_unknown_names: false }
}

/// Whether a line magic, given without its `%`, may define any name at all.
pub(super) fn defines_unknown_names(command: &str) -> bool {
    let magic = command.split_whitespace().next().unwrap_or_default();
    ["run", "pylab", "load", "loadpy", "store", "aimport", "R", "Rpull", "octave", "sql"].contains(&magic)
}

fn without_prompts(source: &str) -> String {
    if !source.lines().take(2).any(|line| line.trim_start().starts_with(">>>")) {
        return source.to_owned();
    }
    crate::regex!(r"(?m)^[ \t]*(?:>>>|\.\.\.)(?: |$)").replace_all(source, "").into_owned()
}

fn without_first_indent(python: String) -> String {
    let first = python.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
    let indent = &first[..first.len() - first.trim_start_matches([' ', '\t']).len()];
    if indent.is_empty() {
        return python;
    }
    python.split_inclusive('\n').map(|line| line.strip_prefix(indent).unwrap_or(line)).collect()
}

fn is_automagic(python: &str) -> bool {
    let line = python.trim();
    let (word, rest) = line.split_once(' ').unwrap_or((line, ""));
    let is_python =
        ["=", "(", "[", ",", ":", "+", "-=", "*", "/="].iter().any(|sign| rest.trim_start().starts_with(sign));
    AUTOMAGICS.contains(&word) && !is_python && !line.contains('\n')
}

/// `%time x = f()` is `x = f()`. The parser tells which `%time` is a magic, and which is in a string.
fn without_timing(python: &str) -> String {
    struct Timings<'a>(&'a str, Vec<TextEdit>);
    impl StatementVisitor<'_> for Timings<'_> {
        fn visit_stmt(&mut self, stmt: &Stmt) {
            if let Stmt::IpyEscapeCommand(command) = stmt {
                let start = command.range.start().to_usize();
                if let Some(rest) = self.0[start..].strip_prefix("%time ") {
                    self.1.push(TextEdit::new(start..self.0.len() - rest.trim_start_matches(' ').len(), ""));
                }
            }
            walk_stmt(self, stmt);
        }
    }
    let mut timings = Timings(python, Vec::new());
    super::with_parsed(python, |parsed| timings.visit_body(parsed.suite()));
    text::apply(python, timings.1)
}
