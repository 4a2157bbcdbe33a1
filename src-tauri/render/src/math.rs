//! Formulas, by KaTeX, with the habits of MathJax that notebooks rely on.

use std::cell::OnceCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;

use arcwright_lesson::markdown::math;
use arcwright_lesson::{Lesson, regex};
use katex::{KatexContext, Settings, StrictMode, StrictSetting};

use crate::escape;
use crate::limits::Commands;

static KATEX: LazyLock<KatexContext> = LazyLock::new(KatexContext::default);

/// Commands that MathJax has and KaTeX lacks.
const MATHJAX_COMMANDS: &str = r"\gdef\label#1{}\gdef\require#1{}\gdef\eqref#1{(\text{#1})}\gdef\ref#1{\text{#1}}\gdef\mbox#1{\text{#1}}\gdef\DeclareMathOperator#1#2{\gdef#1{\operatorname{#2}}}\gdef\hfill{}\gdef\bbox[#1]#2{#2}";

/// KaTeX recurses once for each group or command, so a formula gets stack in proportion.
const STACK_PER_BYTE: usize = 32 << 10;
const LONGEST_FORMULA: usize = 16 << 10;
const MOST_LEVELS: usize = 4096;
/// KaTeX expands no more commands than this in one formula, and each may add a level.
const MOST_EXPANSIONS: usize = 1000;

pub(crate) struct Math<'a> {
    lesson: &'a Lesson,
    /// Holds the commands that the lesson defines, in whichever cell.
    settings: OnceCell<(Settings, Commands)>,
}

impl<'a> Math<'a> {
    pub fn new(lesson: &'a Lesson) -> Self {
        Self { lesson, settings: OnceCell::new() }
    }

    fn settings(&self) -> &(Settings, Commands) {
        self.settings.get_or_init(|| {
            let strict = StrictSetting::Mode(StrictMode::Ignore);
            let settings = Settings::builder().strict(strict).global_group(true).max_size(100.0).build();
            let sources = self.lesson.all_prose().map(|(cell, _)| self.lesson.cells()[cell].source()).filter(defines);
            let formulas =
                sources.flat_map(|source| math::find(source).into_iter().map(|formula| &source[formula.tex]));
            let mut commands = Commands::default();
            // A definition that fails shows its error in its own cell.
            let _ = katex(MATHJAX_COMMANDS, &settings, &commands);
            for tex in formulas.filter(defines).filter(|tex| tex.len() <= LONGEST_FORMULA) {
                let Ok(more) = commands.with(tex) else { continue };
                commands = more;
                let _ = katex(&for_katex(tex), &settings, &commands);
            }
            (Settings { global_group: false, ..settings }, commands)
        })
    }

    /// A formula that cannot be rendered shows as it was `written`, with the reason.
    pub fn render(&self, tex: &str, is_display: bool, written: &str) -> String {
        let tex = for_katex(tex);
        let needs_display = regex!(r"\\begin\{(?:align|alignat|equation|gather)\*\}|\\tag\b").is_match(&tex);
        let (settings, commands) = self.settings();
        let settings = Settings { display_mode: is_display || needs_display, ..settings.clone() };
        let rendered = match defines(&tex.as_str()) && tex.len() <= LONGEST_FORMULA {
            true => commands.with(&tex).and_then(|commands| katex(&tex, &settings, &commands)),
            false => katex(&tex, &settings, commands),
        };
        rendered.unwrap_or_else(|reason| {
            format!("<code class=\"math-error\" title=\"{}\">{}</code>", escape(&reason), escape(written))
        })
    }
}

fn defines(tex: &&str) -> bool {
    ["newcommand", "\\def", "\\gdef", "\\edef", "\\xdef", "\\DeclareMath"].iter().any(|it| tex.contains(it))
}

fn katex(tex: &str, settings: &Settings, commands: &Commands) -> Result<String, String> {
    if tex.len() > LONGEST_FORMULA {
        return Err("the formula is too long".into());
    }
    let render = || katex::render_to_string(&KATEX, tex, settings).map_err(|error| error.to_string());
    let levels = tex.bytes().filter(|byte| b"\\{^_".contains(byte)).count();
    if levels > MOST_LEVELS {
        return Err("the formula is too long".into());
    }
    let room = (256 << 10) + STACK_PER_BYTE * (levels + if commands.is_empty() { 0 } else { MOST_EXPANSIONS });
    let rendered = stacker::maybe_grow(room, room, || catch_unwind(AssertUnwindSafe(render)));
    rendered.unwrap_or_else(|_| Err("the formula could not be read".into()))
}

fn for_katex(tex: &str) -> String {
    // Jupyter numbers no equations.
    let tex = regex!(r"\\(begin|end)\{(align|alignat|equation|gather)\}").replace_all(tex, r"\$1{$2*}");
    let tex = regex!(r"\\(begin|end)\{multline\*?\}").replace_all(&tex, r"\$1{gathered}");
    let tex = regex!(r"\\(begin|end)\{split\}").replace_all(&tex, r"\$1{aligned}");
    let tex = regex!(r"\\begin\{eqnarray\*?\}").replace_all(&tex, r"\begin{darray}{rcl}");
    let tex = regex!(r"\\end\{eqnarray\*?\}").replace_all(&tex, r"\end{darray}");
    // MathJax lets either command define or redefine.
    regex!(r"\\(?:re)?newcommand\*?\s*(?:\{\s*(\\[a-zA-Z]+)\s*\}|(\\[a-zA-Z]+))")
        .replace_all(&tex, r"\providecommand{$1$2}{}\renewcommand{$1$2}")
        .into_owned()
}
