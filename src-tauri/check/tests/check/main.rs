mod newlines;
mod rules;

use std::collections::BTreeMap;

use arcwright_check::{Band, Checked, Level, Surroundings, fix_all};
use arcwright_lesson::{Lesson, Profile};
use arcwright_notebook::Notebook;
use arcwright_notebook::testing::{Sketch, code, md, notebook, sketch};

fn with_surroundings<T>(profile: Profile, work: impl FnOnce(&Surroundings) -> T) -> T {
    work(&Surroundings { profile, levels: &BTreeMap::new(), exists: &|path| path.starts_with("there") })
}

fn check(profile: Profile, notebook: &Notebook) -> Checked {
    with_surroundings(profile, |surroundings| arcwright_check::check(&Lesson::new(notebook.clone()), surroundings))
}

fn fixed(profile: Profile, notebook: &Notebook) -> Notebook {
    with_surroundings(profile, |surroundings| {
        fix_all(&Lesson::new(notebook.clone()), surroundings, false).0.notebook().clone()
    })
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
        let checked = arcwright_check::check(
            &lesson,
            &Surroundings { profile: Profile::General, levels: &levels, exists: &|_| true },
        );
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
