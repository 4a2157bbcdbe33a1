use arcwright_lesson::Lesson;
use arcwright_notebook::testing::{code, md};
use arcwright_scaffold::{Export, Pass, PassInputs, Toolkit, candidates, refresh_exports};

use crate::{apply, assert_has, audit_text, found, ids, lesson, sources, spec};

fn long_lesson(title: &str) -> Lesson {
    let parts = (1..=15).flat_map(|number| [md(&format!("## Step {number}\n\nSome words.")), code("x = 1")]);
    lesson(&[md(title)].into_iter().chain(parts).collect::<Vec<_>>())
}

fn with_toolkit(names: &[&str], exists: bool) -> PassInputs {
    let export = |name: &&str| Export { name: (*name).into(), module: "0.1".into(), summary: "Gives a | b.".into() };
    let (path, exports) = ("arc_0_toolkit.py".into(), names.iter().map(export).collect());
    let toolkit = Toolkit { path, exports, exists, is_current: exists, ..Toolkit::default() };
    PassInputs { toolkit, ..PassInputs::default() }
}

#[test]
fn a_long_lesson_gets_a_strategy_after_its_title() {
    let before = long_lesson("# Waves");
    let after = apply(&before, &found(&before, Pass::Strategy)[0].spec);
    assert_has(sources(&after)[1], "## How to Use This Notebook\n\n**First pass** (~5 min)");
    assert!(!sources(&after)[1].contains("exercise"));
    assert_has(&audit_text(&after, Pass::Strategy), "Time estimates present? YES\n  Passes named? YES");
}

#[test]
fn answers_and_bare_listings_need_no_strategy() {
    assert!(ids(&long_lesson("# Exercise solutions"), Pass::Strategy).is_empty());
    let listing = [md("# Waves"), md("## Code")].into_iter().chain((0..30).map(|_| code("a = 1\nb = 2\nc = 3\nd = 4")));
    assert!(ids(&lesson(&listing.collect::<Vec<_>>()), Pass::Strategy).is_empty());
}

#[test]
fn the_strategy_links_only_to_a_toolkit_that_is_there() {
    for exists in [true, false] {
        let applied = spec("pass: strategy").apply(&long_lesson("# Waves"), &with_toolkit(&["f"], exists)).unwrap();
        assert_eq!(applied.notebook.cells[1].source().contains("arc_0_toolkit.py"), exists);
    }
}

#[test]
fn toy_functions_call_for_no_exports_table() {
    let is_suggested = |body: &str| {
        let lesson = lesson(&["f", "g", "h"].map(|name| code(&format!("def {name}(x):\n    {body}"))));
        candidates(&lesson, &with_toolkit(&["f", "g", "h"], false)).iter().any(|it| it.id == "artifact")
    };
    assert!(is_suggested("'Scales x.'\n    return 2 * x"));
    assert!(!is_suggested("return 2 * x"));
}

#[test]
fn the_exports_table_follows_the_toolkit_until_the_author_edits_it() {
    let applied = spec("pass: artifact").apply(&lesson(&[code("")]), &with_toolkit(&["f"], true)).unwrap();
    assert_has(applied.notebook.cells[0].source(), r"| `f` | 0.1 | Gives a \| b. |");
    let (mut notebook, grown) = (applied.notebook, with_toolkit(&["f", "g"], true).toolkit);
    let refreshed = refresh_exports(&Lesson::new(notebook.clone()), &grown).unwrap();
    assert_has(refreshed.cells[0].source(), "from arc_0_toolkit import f, g");
    notebook.cells[0] = notebook.cells[0].with_source("My own words");
    assert!(refresh_exports(&Lesson::new(notebook), &grown).is_none());
}

#[test]
fn each_kind_of_risk_gets_a_callout_that_covers_it() {
    for (source, id) in [
        ("urllib.request.urlretrieve(url, 'a.txt')", "download"),
        ("requests.get(url)", "download"),
        ("x = x.cuda()", "gpu"),
        ("assert total == 0.3", "numeric"),
        ("area = np.trapezoid(y)", "version"),
        ("open('/home/ada/tides.csv')", "path"),
    ] {
        let before = lesson(&[code(source)]);
        assert_eq!(ids(&before, Pass::Troubleshooting), [format!("troubleshooting-{id}")]);
        let after = apply(&before, &found(&before, Pass::Troubleshooting)[0].spec);
        assert!(ids(&after, Pass::Troubleshooting).is_empty(), "{source}");
        assert_has(&audit_text(&after, Pass::Troubleshooting), "exact error and fix? YES");
    }
}

#[test]
fn a_callout_quotes_its_error_exactly_and_stays_one_quotation() {
    let callout = spec("pass: troubleshooting\nafter: 1\nerror: 'no `a|b` in C:\\x'\nfix: \"run:\\n\\n`mend`\"");
    let after = apply(&lesson(&[code("x")]), &callout);
    assert_eq!(sources(&after)[1], "> **Troubleshooting**: If you get `` no `a|b` in C:\\x ``, run:\n> \n> `mend`");
}

#[test]
fn a_docstring_keeps_its_code_spans_in_the_exports_table() {
    let mut inputs = with_toolkit(&["f"], true);
    inputs.toolkit.exports[0].summary = "Gives `a | b` or ``c_d``, *never* a lone `.".into();
    let applied = spec("pass: artifact").apply(&lesson(&[code("def f(): ...")]), &inputs).unwrap();
    assert_has(applied.notebook.cells[applied.cell].source(), r"| Gives `a \| b` or `c_d`, \*never\* a lone \`. |");
}

#[test]
fn a_new_cell_has_an_id_like_those_around_it() {
    for prefix in ["cell-", "own-"] {
        let mut notebook = long_lesson("# Waves").notebook().clone();
        for (number, cell) in notebook.cells.iter_mut().enumerate() {
            *cell = cell.with(&["id"], Some(&format!("{prefix}{number}").into()));
        }
        let after = apply(&Lesson::new(notebook), &spec("pass: strategy"));
        assert_eq!(after.cells()[1].id().unwrap().starts_with("cell-"), prefix == "cell-");
    }
}
