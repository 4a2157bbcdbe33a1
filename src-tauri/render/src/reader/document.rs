//! The file around a page, with only the fonts and libraries that the page uses.

use arcwright_lesson::text;
use rustc_hash::FxHashSet;

use super::Assets;
use super::policy::Policy;
use crate::escape;

const SCRIPT: &str = "reader.js";
const IMPORT_MAP: &str = "import-map.json";

/// Only our own HTML can hold these: the author's classes are dropped, and the author's `<` is escaped.
const FORMULA: &str = "<span class=\"katex\">";
const LIBRARIES: [(&str, &str); 2] =
    [("<div class=\"output plotly-figure\"", "plotly.js"), ("<div class=\"diagram\">", "mermaid.js")];

/// KaTeX's font families, other than the main one, and the classes that call for each.
const MATH_FONTS: [(&str, &[&str]); 11] = [
    ("AMS", &["amsrm", "mathbb", "textbb"]),
    ("Caligraphic", &["mathcal"]),
    ("Fraktur", &["mathfrak", "textfrak", "mathboldfrak", "textboldfrak"]),
    ("Math", &["mathnormal", "boldsymbol"]),
    ("SansSerif", &["mathsf", "textsf", "mathboldsf", "textboldsf", "mathitsf", "mathsfit", "textitsf"]),
    ("Script", &["mathscr", "textscr"]),
    ("Size1", &["size1", "delim-size1", "small-op"]),
    ("Size2", &["size2", "large-op"]),
    ("Size3", &["size3"]),
    ("Size4", &["size4", "delim-size4"]),
    ("Typewriter", &["mathtt", "texttt"]),
];

pub(super) fn document(title: &str, description: &str, body: &str, policy: Policy, assets: Assets) -> String {
    let file = |wanted: &str| assets.iter().find(|(name, _)| *name == wanted).map_or("", |(_, text)| text);
    let usage = Usage::of(body);
    let mut styles = vec![if usage.has_math { file("katex.css") } else { "" }, file("reader.css")];
    styles.extend(assets.iter().filter(|(name, face)| usage.needs(name, face)).map(|(_, face)| *face));

    // The build leaves each script's hash beside it, so that no export has to hash megabytes again.
    let hash_of = |script: &str| file(&format!("{script}.hash"));
    let mut hashes = vec![hash_of(IMPORT_MAP), hash_of(SCRIPT)];
    let mut libraries = String::new();
    for (mark, library) in LIBRARIES {
        if body.contains(mark) {
            libraries.extend(["<script>", file(library), "</script>\n"]);
            hashes.push(hash_of(library));
        }
    }
    text::fill(
        include_str!("../../templates/document.html"),
        &[
            ("policy", &policy.allowing(&hashes)),
            ("title", &escape(title)),
            ("description", &escape(description)),
            ("styles", &styles.join("\n")),
            ("imports", file(IMPORT_MAP)),
            ("script", file(SCRIPT)),
            ("body", body),
            ("libraries", &libraries),
        ],
    )
}

struct Usage<'a> {
    characters: FxHashSet<char>,
    /// Gathered only if there is math.
    classes: FxHashSet<&'a str>,
    has_math: bool,
    has_code: bool,
    has_italics: bool,
}

impl<'a> Usage<'a> {
    fn of(body: &'a str) -> Self {
        let has_math = body.contains(FORMULA);
        let attributes = if has_math { body } else { "" }.split(" class=\"").skip(1);
        let lists: FxHashSet<&str> = attributes.filter_map(|rest| Some(rest.split_once('"')?.0)).collect();
        Self {
            characters: body.chars().filter(|c| !c.is_ascii()).chain(['a']).collect(),
            classes: lists.into_iter().flat_map(|list| list.split(' ')).collect(),
            has_math,
            has_code: ["<pre", "<code", "<kbd"].iter().any(|tag| body.contains(tag)),
            has_italics: ["<em>", "<i>", "font-style:"].iter().any(|tag| body.contains(tag)),
        }
    }

    /// Whether a file is a font that the page uses. A text font comes in one file for each script.
    fn needs(&self, name: &str, face: &str) -> bool {
        let Some(name) = name.strip_prefix("font-").and_then(|it| it.strip_suffix(".css")) else { return false };
        let Some((family, style)) = name.strip_prefix("KaTeX_").and_then(|it| it.split_once('-')) else {
            return (self.has_code || !name.contains("mono"))
                && (self.has_italics || !name.ends_with("italic"))
                && self.has_letter_in(face);
        };
        let has = |classes: &[&str]| classes.iter().any(|class| self.classes.contains(class));
        let has_style = |words: &[&str]| self.classes.iter().any(|it| words.iter().any(|word| it.contains(word)));
        self.has_math
            && MATH_FONTS.iter().find(|(own, _)| *own == family).is_none_or(|(_, classes)| has(classes))
            && (!style.contains("Bold") || has_style(&["bold", "mathbf", "textbf"]))
            && (!style.contains("Italic") || family == "Math" || has_style(&["mathit", "textit", "sfit", "boldsymbol"]))
    }

    fn has_letter_in(&self, face: &str) -> bool {
        let ranges = face.split_once("unicode-range:").and_then(|(_, rest)| rest.split(';').next());
        ranges.unwrap_or_default().split(',').any(|range| {
            let mut ends = range.trim().trim_start_matches("U+").split('-').map(|it| u32::from_str_radix(it, 16).ok());
            let Some(first) = ends.next().flatten() else { return false };
            let range = first..=ends.next().flatten().unwrap_or(first);
            self.characters.iter().any(|c| c.is_alphabetic() && range.contains(&u32::from(*c)))
        })
    }
}
