//! Markdown cut into its top-level blocks. Together they hold all of the text.

use arcwright_lesson::python::Code;
use arcwright_lesson::{Warning, WarningCode, regex, text};
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Shape {
    Heading(usize),
    /// A paragraph that starts with `**Label**:`, and what it says after that.
    Labelled {
        label: String,
        rest: String,
    },
    Paragraph,
    List,
    Quote,
    Python,
    Other,
}

#[derive(Clone, Debug)]
pub(super) struct Chunk {
    pub shape: Shape,
    /// As written, but a heading is without its marks and Python without its fence.
    pub text: String,
}

impl Chunk {
    pub fn label(&self) -> Option<(&str, &str)> {
        match &self.shape {
            Shape::Labelled { label, rest } => Some((label, rest)),
            _ => None,
        }
    }

    pub fn level(&self) -> Option<usize> {
        if let Shape::Heading(level) = self.shape { Some(level) } else { None }
    }

    /// For where it is only shown: it starts no section and does not run.
    pub fn quoted(&self) -> String {
        match self.shape {
            Shape::Heading(_) => format!("**{}**", self.text),
            Shape::Python => fenced("python", &self.text),
            _ => self.text.clone(),
        }
    }

    pub fn is_rule(&self) -> bool {
        self.shape == Shape::Other && self.text.chars().all(|c| "-*_ ".contains(c))
    }
}

pub(super) fn fenced(language: &str, code: &str) -> String {
    let longest = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{language}\n{}\n{fence}", code.trim_end())
}

pub(super) fn is_python(code: &str) -> bool {
    Code::read(code).is_none_or(|code| code.error.is_none() && code.compile_error.is_none())
}

/// Each `[name]: address` line, with the `[name]` that calls for it.
pub(super) fn link_definitions(source: &str) -> Vec<(String, String)> {
    let parser = Parser::new(source);
    let all = parser.reference_definitions().iter();
    let mut all: Vec<_> =
        all.map(|(name, it)| (format!("[{}]", name.to_lowercase()), source[it.span.clone()].into())).collect();
    all.sort();
    all
}

pub(super) fn read(source: &str, warnings: &mut Vec<Warning>) -> Vec<Chunk> {
    let (mut chunks, mut depth, mut done, mut code) = (Vec::new(), 0, 0, String::new());
    let mut outer = None;
    let between = |text: &str| Some(Chunk { shape: Shape::Other, text: trim(text).into() });
    for (event, range) in Parser::new_ext(source, Options::ENABLE_TABLES).into_offset_iter() {
        match event {
            Event::Start(tag) => {
                if depth == 0 {
                    outer = Some(tag);
                    code.clear();
                }
                depth += 1;
            }
            Event::End(_) => depth -= 1,
            Event::Text(text) => code.push_str(&text),
            _ => {}
        }
        if chunks.len() > 2 * super::MOST_PIECES {
            // The source will be refused.
            return chunks;
        } else if depth > 0 || range.end <= done {
            continue;
        }
        let start = text::line_at(source, range.start).start.max(done);
        chunks.extend(between(&source[done..start]).filter(|it| !it.text.is_empty()));
        let written = trim(&source[start..range.end]);
        done = range.end;
        let chunk = |shape, text: &str| Chunk { shape, text: text.into() };
        match outer.take() {
            Some(Tag::Heading { level, .. }) => {
                let title = regex!(r"\A\s*#{1,6}(?:\s+|\z)|\s+#+\z|\n\s*(?:=+|-+)\z").replace_all(written, "");
                chunks.push(chunk(
                    Shape::Heading(level as usize),
                    &title.trim().replace(['\n', '\u{a0}', '\u{202f}'], " "),
                ));
            }
            Some(Tag::Paragraph) => chunks.extend(paragraphs(written)),
            Some(Tag::List(_)) => {
                if let Some(fence) = regex!(r"(?im)^ *(?:```+|~~~+) *(?:i?python3?|py) *$").find(written) {
                    let line = text::line_number(source, start + fence.end());
                    warnings.push(
                        Warning::new(
                            WarningCode::CodeNotRun,
                            "code inside a list is shown and not run; move it out to make it a cell",
                        )
                        .at_line(line),
                    );
                }
                chunks.push(chunk(Shape::List, written));
            }
            Some(Tag::BlockQuote(_)) => chunks.push(chunk(Shape::Quote, written)),
            Some(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => {
                let line = || text::line_number(source, start);
                if !written.lines().skip(1).last().is_some_and(|it| regex!(r"^\s*(?:```+|~~~+)$").is_match(it)) {
                    warnings.push(
                        Warning::new(WarningCode::UnclosedFence, "this fence is never closed, so it runs to the end")
                            .at_line(line()),
                    );
                }
                // A word after the language, as in `python no-run`, keeps the code in the prose.
                let is_cell = regex!(r"(?i)^\{?(?:i?python3?|py)\}?$").is_match(info.trim());
                if is_cell && is_python(&code) {
                    chunks.push(chunk(Shape::Python, trim(&code)));
                    continue;
                } else if is_cell {
                    warnings.push(
                        Warning::new(
                            WarningCode::CodeNotRun,
                            "this code is not valid Python, so it is shown and not run",
                        )
                        .at_line(line()),
                    );
                }
                chunks.push(chunk(Shape::Other, written));
            }
            _ => chunks.push(chunk(Shape::Other, written)),
        }
    }
    chunks.extend(between(&source[done..]));
    chunks.retain(|it| !it.text.is_empty());
    chunks
}

/// The first line keeps its indent, which may make it code.
fn trim(text: &str) -> &str {
    text.trim_end().trim_start_matches('\n')
}

/// A label at the start of a line starts a paragraph, with or without a blank line above it.
fn paragraphs(written: &str) -> Vec<Chunk> {
    let label = regex!(r"(?m)^ {0,3}(?:\*\*|__)([^*\n]{1,80}?)(?::(?:\*\*|__)|(?:\*\*|__)( ?[(\[][^)\]\n]*[)\]])?:)");
    let found: Vec<_> = label.captures_iter(written).filter_map(|it| Some((it.get(0)?.range(), it))).collect();
    let first = found.first().map_or(written.len(), |(range, _)| range.start);
    let mut chunks = vec![Chunk { shape: Shape::Paragraph, text: trim(&written[..first]).into() }];
    for (nth, (range, parts)) in found.iter().enumerate() {
        let end = found.get(nth + 1).map_or(written.len(), |(next, _)| next.start);
        let label = format!("{}{}", &parts[1], parts.get(2).map_or("", |it| it.as_str()));
        let shape = Shape::Labelled { label, rest: written[range.end..end].trim().into() };
        chunks.push(Chunk { shape, text: written[range.start..end].trim().into() });
    }
    chunks
}
