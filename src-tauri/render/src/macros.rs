//! Keeps the TeX commands that a lesson defines from growing without end.
//!
//! KaTeX counts expansions but not their size, and a command that doubles its argument needs only thirty to fill the
//! memory. So the body of each definition is wrapped in a command of ours, which counts what passes through it.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

use arcwright_lesson::regex;
use arcwright_lesson::text::{self, TextEdit};
use katex::macros::{MacroContextInterface, MacroDefinition, MacroExpansion, MacroExpansionResult};
use katex::{ParseError, Settings};

/// Commands and groups: as many in a formula's text, and as many again from its expansions.
pub(crate) const MOST_LEVELS: usize = 4096;
const MOST_TOKENS: usize = 50_000;
/// An expansion is counted only once it is made, so this bounds the last one.
const MOST_PARAMETER_USES: usize = 64;
const COUNTED: &str = r"\arcwrightCounted";

thread_local! {
    /// The tokens and the levels that the formula in hand has expanded to.
    static SPENT: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
}

struct Definition<'a> {
    name: &'a str,
    body: Range<usize>,
    /// By `\edef` or `\xdef`.
    is_expanded_at_once: bool,
}

fn definitions(tex: &str) -> impl Iterator<Item = Definition<'_>> {
    let heads = regex!(r"\\([gex]?def|(?:new|renew|provide)command\*?)\s*\{?\s*(\\[a-zA-Z]+|\\.|#+[1-9])[^{]*\{");
    heads.captures_iter(tex).filter_map(|head| {
        let (start, mut depth) = (head.get_match().end(), 1);
        let end = regex!(r"\\.|%.*|[{}]").find_iter(&tex[start..]).find(|token| {
            depth += i32::from(token.as_str() == "{") - i32::from(token.as_str() == "}");
            depth == 0
        })?;
        let is_expanded_at_once = matches!(&head[1], "edef" | "xdef");
        Some(Definition { name: head.get(2)?.as_str(), body: start..start + end.start(), is_expanded_at_once })
    })
}

fn is_overspent() -> bool {
    let (tokens, levels) = SPENT.get();
    tokens > MOST_TOKENS || levels > MOST_LEVELS
}

/// Expands to its argument.
fn counted(context: &mut dyn MacroContextInterface) -> Result<MacroExpansionResult, ParseError> {
    let tokens = context.consume_arg(None)?.tokens;
    let levels = tokens.iter().filter(|it| it.text.as_str().starts_with(['\\', '{', '^', '_'])).count();
    SPENT.set((SPENT.get().0 + tokens.len(), SPENT.get().1 + levels));
    Ok(match is_overspent() {
        // There is no such command, and so KaTeX stops.
        true => MacroExpansionResult::String(r"\arcwrightStop".into()),
        false => MacroExpansionResult::Expansion(MacroExpansion { tokens, ..MacroExpansion::default() }),
    })
}

pub(crate) fn install(settings: &Settings) {
    settings.macros.borrow_mut().insert(COUNTED.into(), MacroDefinition::StaticFunction(counted));
}

/// `render` gets the formula with its definitions wrapped, and has settings that [`install`] has seen.
pub(crate) fn within_limits(
    tex: &str,
    render: impl FnOnce(&str) -> Result<String, ParseError>,
) -> Result<String, String> {
    let mut edits = Vec::new();
    for Definition { name, body, is_expanded_at_once } in definitions(tex) {
        if tex[body.clone()].matches('#').count() > MOST_PARAMETER_USES {
            return Err(format!("{name} uses its arguments more than {MOST_PARAMETER_USES} times"));
        }
        let open = format!("{}{COUNTED}{{", if is_expanded_at_once { r"\noexpand" } else { "" });
        // A single token cannot grow, and `\dots` looks only one expansion ahead.
        if !regex!(r"\A(?:\\[a-zA-Z]+|\\?.)?\z").is_match(tex[body.clone()].trim()) {
            edits.extend([TextEdit::new(body.start..body.start, open), TextEdit::new(body.end..body.end, "}")]);
        }
    }
    SPENT.set((0, 0));
    let rendered = render(&text::apply(tex, edits));
    match is_overspent() {
        true => Err("the formula is too long once its commands are expanded".into()),
        false => rendered.map_err(|error| error.to_string()),
    }
}

/// The commands that a lesson defines, each with those that it uses.
#[derive(Clone, Default)]
pub(crate) struct Commands(HashMap<String, Vec<String>>);

impl Commands {
    /// With the definitions in `tex`. One that comes back to itself could never be shown, and is refused.
    pub fn with(&self, tex: &str) -> Result<Self, String> {
        let mut all = self.clone();
        for Definition { name, body, .. } in definitions(tex) {
            let used = regex!(r"\\[a-zA-Z]+|\\.").find_iter(&tex[body]);
            all.0.insert(name.into(), used.map(|it| it.as_str().into()).collect());
            if all.comes_back(name) {
                return Err(format!("{name} is defined in terms of itself"));
            }
        }
        Ok(all)
    }

    fn comes_back(&self, name: &str) -> bool {
        let (mut seen, mut waiting) = (HashSet::new(), vec![name]);
        while let Some(next) = waiting.pop() {
            waiting.extend(self.0.get(next).into_iter().flatten().map(String::as_str).filter(|it| seen.insert(*it)));
        }
        seen.contains(name)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
