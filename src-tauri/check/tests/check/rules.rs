//! A hit and a near miss for every rule. A fix must clear its hit.

use arcwright_check::Reads;
use arcwright_check::rules;
use arcwright_lesson::Lesson;
use arcwright_notebook::Notebook;
use arcwright_notebook::testing::notebook;
use serde_json::{Value, json};

use crate::{cells, check};

const CARDS: &str = "<!-- action-cards -->\n";
const TRANSITION: &str = "\n**Progress: 1 of 1**";
const DONE: &str = "### You've Completed Part 1";
const HEADER: &str = "# M\nPrerequisites, time, objectives";
const BLANK: &str = ">def f():\n    # --- YOUR CODE BELOW ---\n    pass";

const FAILURE: &str = "># Designed failure\nd[1]\n# → KeyError";
const NAMED: &str = ">d.get(1) │ This is called **defaults**.";
const SKELETON: &str = "| Component | Stub | Real | Section |\n|-|-|-|-|\n| a | | | |\n| b | | | | │ \
    >def a(x): return x\ndef b(x): return x\ndef run(): return b(a(1)) │ >run()";
const OPTIONAL: &str = "## [OPTIONAL DEPTH] More │ >k = 1 │ ## [END OPTIONAL DEPTH]";

fn of(text: &str) -> Notebook {
    notebook(&cells(text))
}

/// With a value set in the last cell.
fn with(text: &str, path: &[&str], value: Value) -> Notebook {
    let mut notebook = of(text);
    let cell = notebook.cells.pop().unwrap();
    notebook.cells.push(cell.with(path, Some(&value)));
    notebook
}

fn with_metadata(text: &str, metadata: Value) -> Notebook {
    let mut notebook = of(text);
    notebook.set(&["metadata"], Some(&metadata));
    notebook
}

fn hit_and_miss(rule: &str) -> (Notebook, Notebook) {
    let texts = |hit: &str, miss: &str| (of(hit), of(miss));
    let cards = |count: usize| format!("## Part 1\n{CARDS}{} │ ### a │ ### b │ ### c", "- [a](#)\n".repeat(count));
    let details = |date| json!({"title": "t", "description": "d", "author": "a", "version": "1", "date": date});
    match rule {
        "invalid-notebook" => (with("a", &["outputs"], json!([])), with("a", &["metadata", "outputs"], json!([]))),
        "duplicate-cell-id" => (with("a │ b", &["id"], json!(of("a").cells[0].id())), of("a │ a")),
        "escaped-newlines" => texts(r">a = 1\nb = 2", r">a = '1\nb = 2'"),
        "missing-newlines" => {
            (with(">", &["source"], json!(["a = 1", "b = 2"])), with(">", &["source"], json!(["a = 1\n", "b = 2"])))
        }
        "broken-link" => {
            texts("[Merging rules](#) │ # Merge rules", "[rules](#) [x](#Merge-rules) [up](#top) │ # Merge rules")
        }
        "ambiguous-link" => texts("[Setup](#) │ # Mac setup │ # Linux setup", "[Setup](#) │ # Mac setup │ # Setup"),
        "generic-link-text" => texts("[click here](#) │ # Setup", "[Next](#) [here](https://example.org) │ # Next"),
        "foreign-anchor" => texts("[x](#bayes-rule) │ ## Bayes' Rule", "[x](#Bayes'-Rule) │ ## Bayes' Rule"),
        "hard-coded-cell-link" => texts("[x](#cell-1) │ # A", "[x](#cell-1) │ <a id='cell-1'></a>\n# A"),
        "stale-contents" => texts(
            "# Contents\n| P |\n|---|\n| [Part 1](#) |\n| [Part 3](#) | │ # Part 1 │ # Part 2 │ # Part 3",
            "# See also\n- [B](#)\n- [A](#) │ # A │ # B",
        ),
        "missing-file" => texts("![](gone.png)", "![](there.png) [x](there.ipynb#A) [x](https://example.org/a.png)"),
        "missing-attachment" => {
            (of("![](attachment:p)"), with("![](attachment:p)", &["attachments"], json!({"p": {}})))
        }
        "missing-repo" => (of("[x](a.md)"), with_metadata("[x](a.md)", json!({"repo": "https://example.org/r"}))),
        "missing-introduction" => texts("## Part 1", "# Title │ ## Part 1"),
        "missing-contents" => texts("# T │ ## Part 1 │ ## Part 2 │ ## Part 3", "# T │ ## Part 1 │ ## Part 2"),
        "missing-completion" => {
            texts(&format!("## Part 1 │ a │ {DONE} │ ## Part 2"), &format!("## Part 1 │ a │ {DONE}"))
        }
        "missing-conclusion" => texts("## Part 1 │ a", "## Part 1 │ a │ ## Part 2: Summary"),
        "empty-part" => texts("## Part 1 │ ## Part 2\ntext", "## Part 1 │ >1 │ ## Part 2\ntext"),
        "missing-transition" => texts("## Part 1 │ ## Part 2", &format!("## Part 1 │ ## Part 2{TRANSITION}")),
        "missing-action-cards" => texts(&format!("## Part 1{TRANSITION}\n- [a](#)"), "## Part 1\n- [a](#)"),
        "incomplete-transition" => {
            texts(&format!("## Part 1{TRANSITION}"), &format!("## Part 1{TRANSITION}\nReading time: 1\n\nNext."))
        }
        "too-few-action-cards" => texts(&cards(2), &cards(3)),
        "too-many-action-cards" => texts(&cards(7), &cards(6)),
        "malformed-action-cards" => {
            texts(&format!("{CARDS}- [a](#a)"), &format!("{CARDS}- [a](#)\n\nAlso:\n\n- plain"))
        }
        "part-number-gap" => texts("# Part 1 │ # Part 2 │ # Part 4", "# Part 4 │ # Part 5"),
        "misnumbered-section" => {
            texts("# 2.1 a │ # 2.2 b │ # 2.2 c", "# Exercise 1 │ # Exercise 1 solution │ # Exercise 2")
        }
        "wrong-progress" => texts(&format!("# Part 1{TRANSITION} 🔵⚪"), &format!("# Part 1{TRANSITION} 🔵")),
        "inconsistent-part-title" => texts("## Part 1: a │ ## Part 2 - b", "## 🚀 Part 1: a │ ## Part 2: b"),
        "misplaced-completion" => {
            texts(&format!("## Part 1 │ {DONE} │ a │ ## Part 2"), &format!("## Part 1 │ a │ {DONE} │ ## Part 2"))
        }
        "misplaced-transition" => {
            texts(&format!("## Part 1 │ ## Part 1{TRANSITION}"), &format!("## Part 1{TRANSITION} │ ## Part 1"))
        }
        "misplaced-reference" => texts(
            &format!("## Part 1 │ a │ {DONE} │ ## Resources │ ## Part 2"),
            &format!("## Part 1 │ a │ {DONE} │ ## Resources"),
        ),
        "orphaned-cell" => texts(
            &format!("## Part 1 │ a │ {DONE} │ b │ ## Part 2"),
            &format!("## Part 1 │ a │ {DONE} │ --- │ ## Part 2"),
        ),
        "missing-metadata" => (with_metadata("a", details("1/2/2026")), with_metadata("a", details("2026-02-01"))),
        "placeholder" => texts("># TODO(author): write the demo", "`TODO(author)` marks one │ ># TODO: your turn"),
        "unclosed-fence" => texts("```\nx\n\n## Next", "```\nx = 1"),
        "empty-cell" => texts("a │ > ", "a │ >#"),
        "large-file" => (
            with(">1", &["metadata", "x"], json!("x".repeat(10_100_000))),
            with(">1", &["metadata", "x"], json!("x".repeat(9_900_000))),
        ),
        "code-heavy" => texts(&(">1 │ ".repeat(7) + "a"), &(">1 │ a │ ".repeat(4) + "a")),
        "lesson-sequence" => texts(
            &format!("{HEADER} │ >import os │ ## Outro │ ## Exercises │ ## Resources"),
            &format!("{HEADER} │ >import os │ ## Exercises │ ## Outro │ ## Resources"),
        ),
        "cell-id-prefix" => {
            (with(">embed_video(1)", &["id"], json!("cell-a")), with(">embed_video(1)", &["id"], json!("engagement-a")))
        }
        "missing-concept-map" => texts(">import os │ >1 │ >arc_progress_map(0)", ">import os │ >arc_progress_map(0)"),
        "incomplete-exercise" => texts(
            &format!("Do it │ {BLANK} │ ># --- SOLUTION ---\ndef f(): return 1"),
            &format!("Do it │ {BLANK} │ ># --- SOLUTION ---\ndef f(): return 1\nassert f()"),
        ),
        "missing-build-a-toy" => {
            texts("## Exercise 1", "## Exercise 1 [BUILD-A-TOY]\nScenario, your task, success criteria")
        }
        "missing-next-module-link" => texts("## Outro\nBye", "## Outro\n[On](there.ipynb)"),
        "too-many-failures" => texts(&[FAILURE; 4].join(" │ "), &[FAILURE; 3].join(" │ ")),
        "failure-without-fix" => texts(&format!("{FAILURE} │ >other = 1"), &format!("{FAILURE} │ >d.get(1)")),
        "name-given-early" => {
            texts(&format!("## Defaults │ {FAILURE} │ {NAMED}"), &format!("## Lookups │ {FAILURE} │ {NAMED}"))
        }
        "failure-teaches-nothing" => texts(&FAILURE.replace("KeyError", "ImportError"), FAILURE),
        "bare-stub" => texts(&SKELETON.replace("b(x): return x", "b(x): pass"), SKELETON),
        "missing-rerun" => {
            texts(&format!("{SKELETON} │ >def a(x): return 1"), &format!("{SKELETON} │ >def a(x): return 1 │ >run()"))
        }
        "wrong-fill-in-order" => texts(
            &format!("{SKELETON} │ >def b(x): return 1 │ >def a(x): return 1"),
            &format!("{SKELETON} │ >def a(x): return 1 │ >def b(x): return 1"),
        ),
        "vague-troubleshooting" => texts(
            ">1 │ \n> **Troubleshooting**: On `OSError`, update.",
            ">1 │ \n> **Troubleshooting**: On `OSError`, run `ls`.",
        ),
        "weak-reading-strategy" => {
            texts("## How to Use This Notebook\nFirst pass: read", "## How to Use This Notebook\nFirst pass: 5 min")
        }
        "needs-optional-depth" => texts(&format!("{OPTIONAL} │ >k"), &format!(">k = 0 │ {OPTIONAL} │ >k")),
        "syntax-error" => texts(">def f(:", ">def f(:  # YOUR CODE HERE"),
        "undefined-name" => texts(">a │ >a = 1", ">a = 1 │ >a"),
        _ => panic!("{rule} needs a hit and a near miss"),
    }
}

#[test]
fn each_rule_finds_its_hit_passes_its_near_miss_and_its_fix_clears_it() {
    // Those of a plan and of a course need a folder, and are tested where one is read.
    for rule in rules::ALL.iter().filter(|rule| !rule.reads.intersects(Reads::PLAN | Reads::COURSE)) {
        let found = |notebook: &Notebook| {
            check(rule.profiles[0], notebook).findings.into_iter().find(|finding| finding.rule.name() == rule.name())
        };
        let (hit, miss) = hit_and_miss(&rule.name());
        assert_eq!(found(&miss).map(|finding| finding.message), None, "{rule:?}");
        let finding = found(&hit).unwrap_or_else(|| panic!("{rule:?} misses its hit"));
        assert_eq!(finding.fix.is_some(), rule.documentation().contains("The fix"), "{rule:?}");
        if let Some(fix) = finding.fix {
            assert_eq!(
                found(&fix.apply(&Lesson::new(hit))).map(|finding| finding.message),
                None,
                "{rule:?} after its fix"
            );
        }
    }
}
