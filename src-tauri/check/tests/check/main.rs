mod newlines;
mod reads;
mod rules;
mod syntax;

use std::collections::BTreeMap;

use arcwright_check::{Band, Checked, Inputs, Level, fix_all};
use arcwright_lesson::{Lesson, Profile};
use arcwright_notebook::Notebook;
use arcwright_notebook::testing::{Sketch, code, md, notebook, sketch};

fn with_inputs<T>(profile: Profile, work: impl FnOnce(&Inputs) -> T) -> T {
    work(&Inputs::alone(profile, &BTreeMap::new(), &|path| path.starts_with("there")))
}

fn check(profile: Profile, notebook: &Notebook) -> Checked {
    with_inputs(profile, |inputs| arcwright_check::check(&Lesson::new(notebook.clone()), inputs))
}

fn fixed(profile: Profile, notebook: &Notebook) -> Notebook {
    with_inputs(profile, |inputs| fix_all(&Lesson::new(notebook.clone()), inputs, false).0.notebook().clone())
}

/// Cells with `│` between them. A code cell starts with `>`.
fn cells(text: &str) -> Vec<Sketch> {
    text.split(" │ ").map(|cell| cell.strip_prefix('>').map_or_else(|| md(cell), code)).collect()
}

fn messages(text: &str) -> Vec<String> {
    check(Profile::General, &notebook(&cells(text)))
        .findings
        .iter()
        .map(|it| format!("{}{}", it.place(), it.message))
        .collect()
}

#[test]
fn an_undefined_name_is_told_from_one_that_is_defined_later() {
    assert_eq!(
        messages(">print(merges, nope) │ ## Part 3: Merging │ >merges = []"),
        [
            "cell 1, line 1: `merges` is used here but first defined in cell 3 (Part 3: Merging)",
            "cell 1, line 1: `nope` is used here but never defined",
        ]
    );
    assert_eq!(
        messages(">def f(): return k │ >\nf() │ >k = 1"),
        ["cell 2, line 2: `k` is used here, through `f`, but first defined in cell 3"]
    );
}

#[test]
fn ordinary_notebooks_are_quiet() {
    let quiet = [
        ">def f(): return k │ >k = 1 │ >f()",
        ">%time x = str() │ >n = !ls │ >%%capture out\n1 │ >%%time\ny = 1 │ >pip install z │ >await x │ >display(x, n, out, y)",
        ">from m import * │ >anything",
        ">%run other.py │ >anything",
        ">%pylab inline │ >plot()",
        ">%%bash\nfor f in *; do :; done │ >%%writefile a.py\nx = (",
        ">try:\n    unicode\nexcept NameError:\n    pass",
        ">for i in range(2):\n    if i: print(last)\n    last = i",
        "Set `total`. │ ># YOUR CODE HERE │ >assert total == 3",
        ">x = ____ │ >for i in x:\n    # fill this",
        "$$\ny\n=\nx\n$$ `[x](#)` `<!-- action-cards -->` │ \\begin{equation}[f*g](t)\\end{equation}",
    ];
    for text in quiet {
        assert_eq!(messages(text), [""; 0], "{text}");
    }
}

#[test]
fn a_cell_that_is_meant_to_fail_is_no_fault() {
    let mut failing = notebook(&[code("nope").tagged("raises-exception"), code("def (")]);
    let error = serde_json::json!([{"output_type": "error", "ename": "SyntaxError", "evalue": "", "traceback": []}]);
    failing.cells[1] = failing.cells[1].with(&["outputs"], Some(&error));
    assert!(check(Profile::General, &failing).findings.is_empty());
}

#[test]
fn other_languages_are_not_read_as_python() {
    let mut other = notebook(&[code("x <- function(y) { y }")]);
    other.set(&["metadata", "kernelspec", "language"], Some(&"R".into()));
    assert!(check(Profile::General, &other).findings.is_empty());
}

#[test]
fn the_profile_is_detected_from_marks_that_ordinary_notebooks_lack() {
    let detect = |text| Profile::detect(&Lesson::new(notebook(&cells(text))));
    assert_eq!(detect("# Chapter │ ## Part 1 │ [x](#) │ ># YOUR CODE HERE"), Profile::General);
    assert_eq!(detect("<!-- action-cards -->\n- [x](#)"), Profile::Guide);
    assert_eq!(detect("# Module 0.1: A │ ># --- YOUR CODE BELOW ---"), Profile::Lesson);
}

#[test]
fn an_error_is_never_production_ready_and_only_what_applies_is_scored() {
    let clean = check(Profile::General, &notebook(&cells("# A")));
    assert_eq!((clean.score.overall, clean.score.categories.len()), (100, 2));
    let mut broken = notebook(&cells("# A [A](#) │ >1"));
    broken.cells[0] = broken.cells[0].with(&["id"], None);
    assert_eq!(check(Profile::General, &broken).score.band(), Band::MinorFixes);
}

#[test]
fn a_rule_is_switched_off_for_a_course_or_a_cell() {
    let lesson = Lesson::new(notebook(&[code("a"), code("b").tagged("ignore:undefined-name")]));
    let severities = |level| {
        let levels = BTreeMap::from([("undefined-name".to_owned(), level)]);
        let checked = arcwright_check::check(&lesson, &Inputs::alone(Profile::General, &levels, &|_| true));
        checked.findings.iter().map(|finding| finding.severity.name()).collect::<Vec<_>>()
    };
    assert_eq!((severities(Level::Off), severities(Level::Hint)), (vec![], vec!["hint"]));
}

#[test]
fn fix_all_makes_a_muddled_guide_whole_and_then_changes_nothing() {
    let muddled = notebook(&cells(
        "# T\n- [Part 3: B](#)\n- [Part 1: A](#) │ ## Part 1: A\n**Progress: 1 of 3** 🔵⚪⚪ │ ### a1 │ ### a2 │ ### a3 │ \
         ### You've Completed Part 1 │ ## Resources │ ## Part 3: B │ ### b1 │ ### b2 │ ### b3 │ ### You've Completed Part 3",
    ));
    let mended = fixed(Profile::Guide, &muddled);
    let openings: Vec<&str> = mended.cells.iter().map(|cell| cell.source().lines().next().unwrap()).collect();
    assert_eq!(openings[5..8], ["### You've Completed Part 1", "## Part 2: B", "## Part 2: B"]);
    assert_eq!(openings[11..], ["### You've Completed Part 2", "## Resources"]);
    assert_eq!(mended.cells[0].source(), "# T\n- [Part 1: A](#)\n- [Part 2: B](#)");
    assert!(
        mended.cells[1].source().ends_with("1 of 2** 🔵⚪\n\n<!-- action-cards -->\n\n- [a1](#)\n- [a2](#)\n- [a3](#)")
    );
    assert!(check(Profile::Guide, &mended).findings.iter().all(|finding| finding.severity.name() != "error"));
    assert_eq!(sketch(&fixed(Profile::Guide, &mended)), sketch(&mended));
}

/// The findings of one rule, each as its severity, with the kind of its fix.
fn found(profile: Profile, rule: &str, text: &str) -> Vec<String> {
    let findings = check(profile, &notebook(&cells(text))).findings;
    let described = findings.iter().filter(|it| it.rule.name() == rule).map(|it| {
        let fix = it.fix.as_ref().map_or("", |fix| if fix.is_safe { ", safe" } else { ", unsafe" });
        format!("{}{fix}", it.severity.name())
    });
    described.collect()
}

#[test]
fn a_move_that_reorders_code_is_not_safe() {
    let moving = |reference: &str| {
        let text =
            format!("## Part 1 │ a │ ### You've Completed Part 1 │ ## Resources │ {reference} │ ## Part 2 │ >math.pi");
        found(Profile::Guide, "misplaced-reference", &text)
    };
    assert_eq!(moving("Some links"), ["warning, safe"]);
    assert_eq!(moving(">import math"), ["warning, unsafe"]);
    assert_eq!(moving(">!touch data.csv"), ["warning, unsafe"]);
}

#[test]
fn a_part_that_is_named_another_way_is_not_missing() {
    let gaps = |text: &str| found(Profile::General, "part-number-gap", &format!("## Part 1: A │ {text}"));
    for text in [
        "## Parts 2 and 3: B │ ## Part 4",
        "## Parts 2–4 │ ## Part 5",
        "## Part 2 & 3: B │ ## Part 4",
        "## Optional Part 2: C │ ## Part 3",
        "**Part 2: B** │ ## Part 3",
        "## Part 2 │ ## Part 3 │ ## Solutions │ ### Part 1 │ ### Part 3",
        "## Part 2 │ ## Part 3 │ ## Answers │ ### Part 2",
        "## Part 2 │ ## Part 2 (continued) │ ## Part 3",
    ] {
        assert_eq!(gaps(text), [""; 0], "{text}");
    }
    assert_eq!(gaps("## Part 3"), ["warning, safe"]);
    assert_eq!(gaps("Do Part 2 on paper. │ ## Part 3"), ["warning, unsafe"]);
    assert_eq!(gaps("## Part 2 & 3 │ ## Part 5"), ["warning, unsafe"]);
    assert_eq!(gaps("## Part 2 │ ## Part 2"), ["warning, unsafe"]);
    let mended = fixed(Profile::General, &notebook(&cells("## Part 1 │ ## Part 3 │ ## Part 3 (cont.)")));
    assert_eq!(sketch(&mended), cells("## Part 1 │ ## Part 2 │ ## Part 2 (cont.)"));
}

#[test]
fn a_progress_line_that_counts_something_else_is_left_alone() {
    let text = "## Part 1: Load\nProgress: 3 of 10 │ ## Part 2\n**Progress: 4 of 12** modules";
    let detect = |text| Profile::detect(&Lesson::new(notebook(&cells(text))));
    assert_eq!((detect(text), messages(text)), (Profile::General, vec![]));
    assert_eq!(found(Profile::Guide, "wrong-progress", text), ["warning, unsafe"; 2]);
    assert_eq!(detect("## Part 1\nProgress: 1 of 2 │ ## Part 2"), Profile::Guide);
    assert_eq!(detect("## Part 1\nProgress: 1 of 3 🔵⚪⚪"), Profile::Guide);
    let mended = fixed(Profile::General, &notebook(&cells("## Part 1 │ ## Part 3\nProgress: 7 of 10")));
    assert_eq!(mended.cells[1].source(), "## Part 2\nProgress: 7 of 10");
}

#[test]
fn other_tools_labels_options_and_names_are_understood() {
    for text in [
        "## A {#sec}\n[a](#sec) ![b](there.png){.wide #fig-e} [e](#fig-e)\n::: {#tbl-a}\n:::\n[t](#tbl-a)",
        "[p](#fig-p) │ >#| label: fig-p\n1",
        "```{figure} a\n:name: fig-x\n```\n:::{note}\n:label: nn\n:::\n$$\na\n$$ (eq1)\n\n[a](#fig-x) [b](#nn) [c](#eq1)",
        "(sec-a)=\n# Title\n[see](sec-a) [b](#sec-a) [Go](#scrollTo=abc)",
        "So it is[^1].\n\n[^1]: note",
        ">#| eval: false\nfoo(bar) │ >#| error: true\nnope │ >#|eval: False\ndef (",
        ">import sympy\nsympy.var('x y') │ >x + y",
        ">spark.read.csv('a')\ndbutils.fs.ls('/')\nsc.stop()",
    ] {
        assert_eq!(messages(text), [""; 0], "{text}");
    }
    for text in [
        "## A {#sec}\n[a](#other)",
        "(sec-a)=\n[see](sec-b)",
        "[a][1]\n\n[1]: note",
        ">#| eval: true\nnope",
        ">import numpy as np\nnp.var([1]) │ >x",
        ">sc.fit()",
        ">spark.stop() │ >spark = 1",
    ] {
        assert_eq!(messages(text).len(), 1, "{text}");
    }
}

#[test]
fn a_blank_excuses_only_the_names_that_its_exercise_mentions() {
    let after_a_blank = |text: &str| {
        found(Profile::General, "undefined-name", &format!("## Exercise\nSet `total`. │ ># YOUR CODE HERE │ {text}"))
    };
    assert_eq!(after_a_blank("## Next │ >prnt(total)"), ["warning"]);
    assert_eq!(after_a_blank(">print(ans) │ ## Next │ >ans + total"), [""; 0]);
    assert_eq!(after_a_blank("### Tests │ >assert ans == 3"), [""; 0]);
}

#[test]
fn syntax_errors_are_found_beside_a_to_do_and_after_parsing() {
    let errors = |source: &str| found(Profile::General, "syntax-error", &format!(">{source}")).len();
    for source in [
        "# TODO: tidy this\ndef f(x)\n  return x",
        "# Now run your code\nprint(1",
        "return 3",
        "yield 3",
        "break",
        "for i in []:\n  def f(): continue",
        "while 1: pass\nelse: break",
        "def f():\n  class A: return",
        "def f(a, a): pass",
        "lambda a, *a: 1",
        "f(a=1, a=2)",
    ] {
        assert_eq!(errors(source), 1, "{source}");
    }
    for source in [
        "x =  # TODO",
        "# TODO: the total\nx = ",
        "def f():\n  for i in []:\n    if i: break\n    yield i\n  return",
        "for i in []:\n  while 1: pass\n  else: continue",
        "f(**a, **b)",
    ] {
        assert_eq!(errors(source), 0, "{source}");
    }
}
