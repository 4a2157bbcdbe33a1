use arcwright_lesson::links::{Destination, Spelling, local_path};
use arcwright_lesson::markdown::{Prose, math};
use arcwright_notebook::testing::md;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::lesson;

fn formulas(source: &str) -> Vec<&str> {
    math::find(source).into_iter().map(|formula| &source[formula.range]).collect()
}

/// Where the link in the first cell leads.
fn destination(link: &str, headings: &[&str]) -> Destination {
    let lesson = lesson(&[link].iter().chain(headings).map(|source| md(source)).collect::<Vec<_>>());
    Destination::of(&lesson, &lesson.prose(0).unwrap().links[0])
}

#[test]
fn no_spelling_of_a_network_share_is_a_local_path() {
    let shares = [
        "//host/share/a.png",
        "%2F%2Fhost/share/a.png",
        "/%2fhost/share/a.png",
        r"\\host\share\a.png",
        r"\host\share\a.png",
        "%5C%5Chost%5Cshare%5Ca.png",
        r"/\host/share",
        r"\/host/share",
        r"\\?\UNC\host\share",
        "%5C%5C%3F%5CUNC%5Chost",
        "/%3F%3F/UNC/host/share",
        r"\\.\pipe\a",
        "%20/%09/host/share",
        "Z%3A/a.png",
        "file://host/share",
    ];
    for share in shares {
        assert_eq!(local_path(share), None, "{share}");
    }
    let local =
        [("../a%20b.png#c", "../a b.png"), ("/images/a", "/images/a"), (r"a\b//c", r"a\b//c"), ("%252F", "%2F")];
    for (address, path) in local {
        assert_eq!(local_path(address).as_deref(), Some(path));
    }
}

#[test]
fn an_environment_is_one_formula_and_no_link() {
    let source = r"\begin{equation}[f*g](t)=a_{1}*b_{2}\end{equation}";
    assert_eq!(formulas(source), [source]);
    assert!(Prose::scan(source).links.is_empty());
}

#[test]
fn an_equals_sign_in_a_formula_makes_no_heading() {
    for source in ["$$\ny\n=\nx\n$$", "$$\ny\n=\n    x\n$$"] {
        assert_eq!(formulas(source), [source]);
        assert!(Prose::scan(source).headings.is_empty());
    }
}

#[test]
fn code_shields_dollars_markers_and_links() {
    let source = "```\n$a$\n# no\n```\n\n    $b$\n\n`<!-- action-cards -->` `[x](#)` `$` and `$`";
    let prose = Prose::scan(source);
    assert!(formulas(source).is_empty());
    assert!(prose.links.is_empty() && prose.headings.is_empty() && prose.action_cards.is_empty());
}

#[test]
fn formulas_have_every_delimiter_and_stop_at_a_blank_line() {
    assert_eq!(formulas(r"$a$, $$b$$, \\(c\\), \\[d\\], \$5 or \$6"), ["$a$", "$$b$$", r"\\(c\\)", r"\\[d\\]"]);
    assert_eq!(formulas("$a\nb$ costs $5\n\nor $6"), ["$a\nb$"]);
    assert_eq!(formulas(r"$\text{if $x$}$"), [r"$\text{if $x$}$"]);
}

#[test]
fn anchors_resolve_in_the_spelling_of_each_viewer() {
    let spelling = |link| match destination(link, &["## Bayes' Rule", "## 🚀 Part 1: Q & A"]) {
        Destination::Anchor { spelling, .. } => Some(spelling),
        _ => None,
    };
    assert_eq!(spelling("[x](#Bayes'-Rule)"), Some(Spelling::Jupyter));
    assert_eq!(spelling("[x](#Bayes%27-Rule)"), Some(Spelling::Jupyter));
    assert_eq!(spelling("[x](#bayes-rule)"), Some(Spelling::GitHub));
    assert_eq!(spelling("[x](#part-1-q-a)"), Some(Spelling::Trimmed));
    assert_eq!(spelling("<a href=\"#part-1\">x</a>"), Some(Spelling::PartNumber));
    assert_eq!(spelling("[x](#Bayes)"), None);
}

#[test]
fn smart_links_match_whole_words_in_any_script() {
    let headings = ["## Part 10: Setup tips", "## Введение", "## Setup", "## Part 1: Start", "## 勾配法の基礎"];
    let cell = |link| destination(link, &headings).cell();
    assert_eq!(cell("[Введение](#)"), Some(2));
    assert_eq!(cell("[🚀 Setup](#)"), Some(3));
    assert_eq!(cell("[part 1](#)"), Some(4));
    assert_eq!(cell("[勾配法](#)"), Some(5));
    assert_eq!(cell("[Заключение](#)"), None);
    assert_eq!(cell("[🚀](#)"), None);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_markdown_gives_sections_within_the_lesson(pieces in prop::collection::vec(prop::sample::select(&[
        "\n", "\n\n", "\r\n", "# ", "## ", "Part ", "1", "2.", "é", "🔵", " ", "    ", "$", "$$", "\\", "\\begin{a}", "\\end{a}", "`",
        "```", "[", "](#", ")", "]: ", "<h2>", "</h2>", "<a id=", "<", ">", "<!--", "-->", "- ", "|", "---", "&nbsp;", "§",
        "Progress: 1 of 2", "[OPTIONAL DEPTH]", "[END OPTIONAL DEPTH]", "<code>", "!",
    ][..]), 0..30)) {
        let source = pieces.concat();
        let lesson = lesson(&[md(&source), md(&source)]);
        arcwright_lesson::restructure::contents::find(&lesson);
        for section in lesson.sections() {
            prop_assert!(section.start < section.end && section.cells().end <= 2);
            prop_assert!(source.is_char_boundary(section.start.offset) && source.is_char_boundary(section.end.offset));
        }
    }
}
