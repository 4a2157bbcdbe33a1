use arcwright_notebook::{CellKind, Notebook};
use arcwright_plan::builder::{Built, Change, Neighbour, Plan};
use proptest::prelude::*;

const OUTLINE: &str = "tides-outline.md";

fn build(name: &str, source: &str, earlier: Option<Notebook>) -> Built {
    Plan::read(name, source).unwrap().build(&[], earlier).unwrap()
}

fn text(built: &Built) -> String {
    built.notebook.cells.iter().map(|it| it.source()).collect::<Vec<_>>().join("\n")
}

fn index(notebook: &Notebook, words: &str) -> usize {
    notebook.cells.iter().position(|it| it.source().contains(words)).unwrap_or_else(|| panic!("no cell has {words}"))
}

fn edit(notebook: &mut Notebook, old: &str, new: &str) {
    let at = index(notebook, old);
    notebook.cells[at] = notebook.cells[at].with_source(&notebook.cells[at].source().replace(old, new));
}

/// Each `@` becomes a word of its own.
const BLOCKS: [&str; 26] = [
    "# @ @",
    "## Module Metadata",
    "## @",
    "### PART 2: @ — @",
    "#### @ ##",
    "@\n===",
    "## Engagement Plan\n\n| Type | Count | What |\n|--|--|--|\n| Widget @ | 2 | @ | @ |",
    "### OUTRO @",
    "@ \"\"\" \\ @ | é",
    "**@**: @\n**@:** @",
    "**Visual**: @\n- @",
    "**Video** (@): @ `abcdefghijk` @",
    "**Widget (@)**:",
    "**Exercise 1 [@]**: @\n@",
    "**Exercise 2: @** @",
    "### Exercise 3 [BUILD-A-TOY]: @",
    "**Solution**: @",
    "```python\n@ = 1  # @\n```",
    "```python\n@ @ (\n```",
    "```@\n# @",
    "> **Go deeper**: @",
    "> **Status**: @",
    "[@]: https://example.org/@",
    "<!-- @ -->",
    "    @",
    "---",
];

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_word_is_lost_and_building_again_changes_nothing(
        blocks in prop::collection::vec((prop::sample::select(&BLOCKS[..]), prop::sample::select(&["\n", "\n\n"][..])), 1..14),
        name in prop::sample::select(&[OUTLINE, "tides.md"][..]),
    ) {
        let pattern: String = blocks.iter().flat_map(|(block, gap)| [*block, *gap]).collect();
        let words: Vec<String> = (0..pattern.matches('@').count()).map(|nth| format!("w{nth}w")).collect();
        let source = words.iter().fold(pattern, |source, word| source.replacen('@', word, 1));
        let built = build(name, &source, None);
        let lesson = text(&built);
        for word in &words {
            prop_assert!(lesson.contains(word), "{word} is lost from:\n{source}");
        }
        let again = build(name, &source, Some(built.notebook.clone()));
        prop_assert_eq!(again.notebook.to_text(), built.notebook.to_text());
    }
}

const TIDES: &str = "# Tides\n\n## Moon\n\nIt pulls.\n\n```python\npull = 1\n```\n\n## Sun\n\nIt pulls less.\n";

#[test]
fn building_again_adds_what_is_new_and_keeps_what_the_author_wrote() {
    let mut notebook = build(OUTLINE, TIDES, None).notebook;
    edit(&mut notebook, "pull = 1", "pull = 2");
    let (own, at) = (notebook.ids().new_cell(CellKind::Markdown, "My aside"), index(&notebook, "## Sun"));
    notebook.cells.insert(at, own);
    notebook.cells.remove(index(&notebook, "list books"));
    let source = TIDES
        .replace("It pulls.\n", "It pulls.\n\n```python\nmass = np.e\n```\n")
        .replace("## Sun", "## Wind\n\nIt pushes.\n\n## Sun")
        .replace("less", "far less");
    let built = build(OUTLINE, &source, Some(notebook));
    let order = ["import numpy", "mass =", "pull = 2", "My aside", "## Wind", "It pushes", "## Sun", "far less"];
    assert!(order.map(|it| index(&built.notebook, it)).is_sorted(), "{}", text(&built));
    assert!(["pull = 1", "pulls less", "list books"].iter().all(|it| !text(&built).contains(it)), "{}", text(&built));
    assert_eq!(build(OUTLINE, &source, Some(built.notebook.clone())).notebook.to_text(), built.notebook.to_text());
}

#[test]
fn a_cell_that_both_changed_is_kept_with_the_plans_version_below_it() {
    let mut notebook = build(OUTLINE, TIDES, None).notebook;
    edit(&mut notebook, "It pulls less.", "Mine.");
    let built = build(OUTLINE, &TIDES.replace("less", "weakly"), Some(notebook));
    let at = index(&built.notebook, "Mine.");
    assert_eq!((built.changes[at], index(&built.notebook, "weakly")), (Change::Kept, at + 1));
    assert_eq!(built.warnings.len(), 1);
    assert_eq!(built.warnings[0].place.cell, built.changes.iter().position(|change| *change == Change::Kept));
}

#[test]
fn a_section_that_leaves_the_plan_goes_unless_it_was_edited() {
    let mut notebook = build(OUTLINE, TIDES, None).notebook;
    edit(&mut notebook, "It pulls less.", "Mine.");
    let built = build(OUTLINE, TIDES.split("## Sun").next().unwrap(), Some(notebook));
    assert!(built.removed == 1 && text(&built).contains("Mine.") && !text(&built).contains("## Sun"));
}

#[test]
fn the_imports_are_those_that_the_lesson_uses() {
    let source = "# T\n\n```python\nimport os\nimport cmath\npd = 2\nprint(np.pi, pd, cmath.e)\n```";
    let built = build("t.md", source, None);
    let imports = built.notebook.cells[1].source();
    assert!(imports.contains("import numpy as np") && imports.contains("import cmath"), "{imports}");
    assert!(["pandas", "import os", "plotly"].iter().all(|it| !imports.contains(it)), "{imports}");
}

#[test]
fn a_spec_keeps_its_spellings_and_its_unknown_keys() {
    let source = "chapter:\n  number: 3.10\n  title: No\n  mood: {light: [0x1F, 1.50]}\n  learning_objectives:\n    \
                  - Joins: the why\n  key_queries:\n    - sql: SELECT 1\n      expected: 007\nowner: Ada\n";
    let lesson = text(&build("a.yaml", source, None));
    for kept in ["# Chapter 3.10: No", "0x1F", "1.50", "Joins: the why", "```sql\nSELECT 1", "007", "owner: Ada"] {
        assert!(lesson.contains(kept), "{kept} is not in {lesson}");
    }
}

#[test]
fn what_is_no_spec_is_refused_with_the_cause() {
    for (source, cause) in [
        ("chapter:\n  title: a\n  depth: b: c\n", "line 3"),
        ("chapters:\n  - title: a\n", "whole curriculum"),
        ("- a\n", "not a chapter spec"),
        (" \n", "empty"),
    ] {
        let message = Plan::read("a.yaml", source).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn the_concept_map_has_the_modules_of_the_same_arc() {
    let others = [("1.10-last.ipynb", "Last"), ("2.1-x.ipynb", "Elsewhere"), ("x.md", "Module 1.1: First")];
    let neighbours = others.map(|(name, title)| Neighbour::new(name, title));
    let built = Plan::read("t.md", "# Module 1.2: Tides").unwrap().build(&neighbours, None).unwrap();
    let map = built.notebook.cells[2].source();
    assert!(map.contains("\"First\",\n    \"Tides\",\n    \"Last\",") && !map.contains("Elsewhere"), "{map}");
}

#[test]
fn the_authors_solution_stays_with_its_exercise_when_the_numbers_change() {
    let outline = |titles: &[&str]| {
        let exercises = (1..).zip(titles).map(|(number, title)| format!("**Exercise {number}**: {title}\nDo it.\n\n"));
        format!("# T\n\n## Exercises\n\n{}", exercises.collect::<String>())
    };
    let mut notebook = build(OUTLINE, &outline(&["Add"]), None).notebook;
    let at = index(&notebook, "SOLUTION");
    notebook.cells[at] = notebook.cells[at].with_source("# --- SOLUTION ---\nmine = 1");
    let again = build(OUTLINE, &outline(&["Sub", "Add"]), Some(notebook)).notebook;
    assert!(index(&again, "Exercise 2: Add") < index(&again, "mine = 1"));
}

#[test]
fn an_answer_is_known_however_it_is_announced() {
    for label in [
        "**Solution**",
        "Solution:",
        "**Sample solution**:",
        "<details><summary>Solution</summary>",
        "#### Hint\nhm\n\n#### Solution",
    ] {
        let source =
            format!("# T\n\n## Exercises\n\n### Exercise 1: A\n\nDo.\n\n{label}\n\n```python\nkey = 42\n```\n");
        let notebook = build(OUTLINE, &source, None).notebook;
        assert_eq!(notebook.cells[index(&notebook, "key = 42")].id().unwrap(), "cell-ex-a-solution", "{label}");
    }
}

#[test]
fn numbered_steps_fold_no_section_away_and_code_in_a_list_is_pointed_out() {
    let source = "# T\n\n## Setup\n\n```python\nx = 1\n```\n\n## Experiment\n\n### 1. Measure\n\n1. Run:\n   ```python\n   y = x\n   ```\n";
    let built = build(OUTLINE, source, None);
    assert_eq!(built.notebook.cells[index(&built.notebook, "x = 1")].kind(), CellKind::Code);
    assert!(
        built.warnings.iter().any(|it| it.to_string().starts_with("line 14: code inside a list")),
        "{:?}",
        built.warnings
    );
}

#[test]
fn another_source_of_the_same_name_does_not_own_the_notebook() {
    let notebook = build(OUTLINE, "# Tides\n\n## Part 1: Ebb\n\nOut.", None).notebook;
    let made = |source| Plan::read(OUTLINE, source).unwrap().made(&notebook).unwrap();
    assert!(made("# The tides\n\n## Part 1: Ebb\n\nOut it goes."));
    assert!(!made("# Winds\n\n## Part 1: Gusts\n\nUp."));
}

#[test]
fn a_terminals_colours_change_nothing() {
    let coloured = build(OUTLINE, "# T\n\n\x1b[32m## Part 1: Ebb\x1b[0m\n\nOut.", None);
    assert_eq!(text(&coloured), text(&build(OUTLINE, "# T\n\n## Part 1: Ebb\n\nOut.", None)));
}
