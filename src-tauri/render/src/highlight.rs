//! Code, with the few classes that the editor's highlighting uses too, so that a cell looks the same when focused.

use std::sync::LazyLock;

use arcwright_lesson::python::with_parsed;
use ruff_python_ast::token::TokenKind;
use syntect::easy::ScopeRangeIterator;
use syntect::parsing::{ParseState, Scope, ScopeStack, SyntaxSet};

use crate::escape;

static SYNTAXES: LazyLock<SyntaxSet> = LazyLock::new(two_face::syntax::extra_newlines);

/// The first scope that fits gives the class; an empty class keeps the text plain.
static CLASSES: LazyLock<Vec<(Scope, &str)>> = LazyLock::new(|| {
    let classes = [
        ("comment", "tok-comment"),
        ("string", "tok-string"),
        ("storage.type.string", "tok-string"),
        ("meta.interpolation", ""),
        ("constant.numeric", "tok-number"),
        ("constant.language", "tok-number"),
        ("keyword.operator.logical", "tok-keyword"),
        ("keyword.operator", ""),
        ("keyword", "tok-keyword"),
        ("storage", "tok-keyword"),
        ("entity.name", "tok-definition"),
        ("support.function", "tok-call"),
        ("variable.function", "tok-call"),
        ("variable.annotation", "tok-call"),
        ("markup.heading", "tok-definition"),
    ];
    classes.into_iter().filter_map(|(scope, class)| Some((Scope::new(scope).ok()?, class))).collect()
});

/// Past these the text is data rather than code, and highlighting it would stall the window.
const LONGEST_LINE: usize = 2_000;
const LONGEST_SOURCE: usize = 300_000;
/// The parser recurses, so longer Python is left to the grammar.
const LONGEST_PARSED: usize = 16_000;

/// A code cell, which a cell magic may hand to another language.
pub(crate) fn cell(source: &str, language: &str) -> String {
    let magic = source.strip_prefix("%%").and_then(|rest| rest.split_whitespace().next());
    let magic = magic.filter(|magic| !["time", "timeit", "capture", "prun", "writefile"].contains(magic));
    block(source, magic.filter(|magic| SYNTAXES.find_syntax_by_token(magic).is_some()).unwrap_or(language))
}

pub(crate) fn block(source: &str, language: &str) -> String {
    let html = highlighted(source, language).unwrap_or_else(|| escape(source).into_owned());
    // A final empty line is shown only if something follows it.
    let end = if source.is_empty() || source.ends_with('\n') { "\n" } else { "" };
    format!("<pre class=\"code\"><code>{html}{end}</code></pre>")
}

fn highlighted(source: &str, language: &str) -> Option<String> {
    if language.is_empty() || source.len() > LONGEST_SOURCE || source.lines().any(|line| line.len() > LONGEST_LINE) {
        return None;
    }
    let language = match language {
        "python" | "py" | "ipython" | "ipython3" | "python3" | "code-cell" => match source.len() {
            ..=LONGEST_PARSED => return Some(python(source)),
            _ => "python",
        },
        "text" | "txt" | "mermaid" => return None,
        "shell" | "console" => "bash",
        other => other,
    };
    let mut state = ParseState::new(SYNTAXES.find_syntax_by_token(language)?);
    let (mut scopes, mut html, mut open) = (ScopeStack::new(), String::new(), "");
    for line in source.split_inclusive('\n') {
        let operations = state.parse_line(line, &SYNTAXES).ok()?;
        for (range, operation) in ScopeRangeIterator::new(&operations, line) {
            scopes.apply(operation).ok()?;
            if range.is_empty() {
                continue;
            }
            let class_of = |scope: &Scope| CLASSES.iter().find(|(known, _)| known.is_prefix_of(*scope));
            let class = scopes.as_slice().iter().rev().find_map(class_of).map_or("", |(_, class)| class);
            if class != open {
                html += if open.is_empty() { "" } else { "</span>" };
                html.extend((!class.is_empty()).then(|| format!("<span class=\"{class}\">")));
                open = class;
            }
            html += &escape(line.get(range)?);
        }
    }
    Some(html + if open.is_empty() { "" } else { "</span>" })
}

/// By the parser's tokens: loading a grammar and compiling its patterns takes longer than all the rest of an export.
fn python(source: &str) -> String {
    let tokens: Vec<_> = with_parsed(source, |parsed| parsed.tokens().iter().map(|token| token.as_tuple()).collect());
    let kind_at = |index: Option<usize>| index.and_then(|index| tokens.get(index)).map(|(kind, _)| *kind);
    let (mut html, mut at) = (String::new(), 0);
    for (index, (kind, range)) in tokens.iter().enumerate() {
        use TokenKind as T;
        let before = kind_at(index.checked_sub(1));
        let starts_line = || {
            matches!(
                kind_at(index.checked_sub(2)),
                None | Some(T::Newline | T::NonLogicalNewline | T::Indent | T::Dedent)
            )
        };
        let class = match kind {
            T::Comment => "comment",
            T::String | T::FStringStart | T::FStringMiddle | T::FStringEnd => "string",
            T::TStringStart | T::TStringMiddle | T::TStringEnd => "string",
            T::Int | T::Float | T::Complex | T::True | T::False | T::None => "number",
            T::IpyEscapeCommand => "call",
            T::Name if matches!(before, Some(T::Def | T::Class)) => "definition",
            T::Name if kind_at(Some(index + 1)) == Some(T::Lpar) || (before == Some(T::At) && starts_line()) => "call",
            _ if kind.is_keyword() => "keyword",
            _ => continue,
        };
        let (start, end) = (usize::from(range.start()), usize::from(range.end()));
        if let (Some(gap), Some(token)) = (source.get(at..start), source.get(start..end)) {
            html.extend([&*escape(gap), "<span class=\"tok-", class, "\">", &escape(token), "</span>"]);
            at = end;
        }
    }
    html + &escape(&source[at..])
}
