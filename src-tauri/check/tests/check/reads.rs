//! Each rule's word on what it reads is true, so that it need not run again after an edit of anything else.

use std::collections::BTreeMap;
use std::path::Path;

use arcwright_check::{Inputs, Reads, rules};
use arcwright_course::{Chapter, Plan, Term};
use arcwright_lesson::{Lesson, Profile};
use arcwright_notebook::{CellKind, Notebook};
use serde_json::json;

const LESSONS: [&str; 2] = [
    include_str!("../../../../examples/arc-0/0.1-words.ipynb"),
    include_str!("../../../../examples/guides/how-long-is-a-string.ipynb"),
];

const PROSE: [&str; 9] = [
    "",
    "## Part 7: Stray — token",
    "### Exercise 1 [BUILD-A-TOY]\n\nSet `total`. TODO(author)",
    "[Nowhere](#) [here](#) [a](#label) [b](gone.md) [c](#cell-2) ![d](attachment:d.png) [e](#part-7)",
    "<!-- action-cards -->\n- [Stray](#)\n\n```python",
    "### You've Completed Part 1",
    "## [OPTIONAL DEPTH] More",
    "## Summary\n<!-- SCREENSHOT: a plot -->",
    "## Resources",
];
const CODE: [&str; 9] = [
    "",
    "print(total)",
    "def (",
    "#| label: label\nimport os  # TODO(author): the last module",
    "# YOUR CODE HERE\ntotal = ...",
    "# --- SOLUTION ---\ntotal = 1",
    "arc_progress_map(0, 1)",
    "# scenario, task, success criteria\nYouTubeVideo('x')",
    "# Designed failure\nimport absent",
];

/// Each rule's findings, with their fixes.
fn findings(notebook: &Notebook, profile: Profile) -> BTreeMap<String, String> {
    let lesson = Lesson::new(notebook.clone());
    let chapter = |number: &str| Chapter { number: number.into(), closes_with: "onwards".into(), ..Chapter::default() };
    let plan = Plan {
        chapters: vec![chapter("1"), chapter("2")],
        style_rules: vec!["No em-dashes".into(), "A visual every section".into()],
        terms: vec![Term { text: "token".into(), chapter: 1 }],
    };
    let levels = BTreeMap::new();
    let inputs = Inputs {
        path: Some(Path::new("/1.ipynb")),
        plan: Some(Ok(&plan)),
        ..Inputs::alone(profile, &levels, &|_| false)
    };
    let mut by_rule: BTreeMap<String, String> = BTreeMap::new();
    for finding in arcwright_check::check(&lesson, &inputs).findings {
        let fix = finding.fix.as_ref().map(|fix| (&fix.title, fix.is_safe));
        *by_rule.entry(finding.rule.name()).or_default() +=
            &format!("{:?}{}{}{fix:?}", finding.severity, finding.place(), finding.message);
    }
    by_rule
}

#[test]
fn an_edit_changes_only_the_findings_of_the_rules_that_read_it() {
    let mut seed = 14_u64;
    let mut pick = |count: usize| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (seed >> 33) as usize % count
    };
    let mut changes_seen = 0;
    for (text, profile) in LESSONS.iter().flat_map(|text| [(text, Profile::Lesson), (text, Profile::Guide)]) {
        let mut notebook = Notebook::read(text.as_bytes()).unwrap();
        let mut before = findings(&notebook, profile);
        for _ in 0..80 {
            let index = pick(notebook.cells.len());
            let cell = &notebook.cells[index];
            let (edited, touched) = match cell.kind() {
                CellKind::Code if pick(3) == 0 => {
                    let name = ["NameError", "SyntaxError", "ImportError"][pick(3)];
                    let error = json!([{"output_type": "error", "ename": name, "evalue": "", "traceback": []}]);
                    (cell.with(&["outputs"], Some(&if cell.has_outputs() { json!([]) } else { error })), Reads::OUTPUTS)
                }
                CellKind::Code => (cell.with_source(CODE[pick(CODE.len())]), Reads::CODE),
                _ => (cell.with_source(PROSE[pick(PROSE.len())]), Reads::PROSE),
            };
            notebook.cells[index] = edited;
            let after = findings(&notebook, profile);
            for rule in rules::ALL.iter().filter(|rule| !rule.reads.contains(touched)) {
                assert_eq!(before.get(&rule.name()), after.get(&rule.name()), "{rule:?} reads {touched:?} too");
            }
            changes_seen += usize::from(before != after);
            before = after;
        }
    }
    assert!(changes_seen > 100, "the edits changed the findings only {changes_seen} times");
}
