//! Each toolkit is imported by a fresh Python, which must print nothing, and is then asked questions.

use std::process::Command;

use arcwright_export::stamp::{Provenance, provenance};
use arcwright_export::toolkit::{Module, Toolkit, build};
use arcwright_lesson::{Lesson, settings, warning};
use arcwright_notebook::Notebook;
use arcwright_notebook::testing::{Sketch, code, md, notebook};

fn of_notebooks(notebooks: Vec<Notebook>) -> Toolkit {
    let lessons: Vec<_> = (1..).zip(notebooks).map(|(n, it)| (format!("{n}.ipynb"), Lesson::new(it))).collect();
    let modules: Vec<_> = lessons.iter().map(|(name, lesson)| Module { name, lesson, exports: true }).collect();
    build("Quotes \"\"\" and a backslash \\", &modules)
}

fn of_cells(cells: &[Sketch]) -> Toolkit {
    of_notebooks(vec![notebook(cells)])
}

/// Each string is a lesson, with `│` between its cells.
fn toolkit(lessons: &[&str]) -> Toolkit {
    of_notebooks(lessons.iter().map(|lesson| notebook(&lesson.split(" │ ").map(code).collect::<Vec<_>>())).collect())
}

#[track_caller]
fn check(toolkit: &Toolkit, expression: &str, expected: &str) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("kit.py"), &toolkit.text).unwrap();
    let script = format!("import kit\nfrom kit import *\nprint({expression}, end='')");
    let output = Command::new("python3").args(["-c", &script]).current_dir(&folder).output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert_eq!(String::from_utf8_lossy(&output.stdout), expected, "{errors}\n{}", toolkit.text);
}

fn exported(toolkit: &Toolkit) -> Vec<&str> {
    toolkit.symbols.iter().filter(|symbol| symbol.exported).map(|symbol| symbol.name.as_str()).collect()
}

fn reason<'a>(toolkit: &'a Toolkit, name: &str) -> &'a str {
    toolkit.symbols.iter().find(|symbol| symbol.name == name).unwrap().reason.as_deref().unwrap()
}

#[test]
fn imports_and_constants_are_carried_and_printing_is_not() {
    let kit =
        toolkit(&["import math as m, os │ # The radius\nR = 2  # cm\nprint('hi') │ def area(): return m.pi * R**2"]);
    check(&kit, "round(area(), 2), kit.__all__", "12.57 ['area']");
    assert!(kit.text.contains("# The radius\nR = 2  # cm\n") && !kit.text.contains("import os"));
}

#[test]
fn a_percent_sign_on_a_continued_line_is_no_magic() {
    check(&toolkit(&["%%time\ndef odd(n):\n    return (n\n    % 2)"]), "odd(3)", "1");
}

#[test]
fn a_future_import_comes_once_straight_after_the_docstring() {
    let kit = toolkit(&[
        "import re\ndef a(): return re",
        "def b(): return 2",
        "from __future__ import annotations\ndef c(x: Later): return 3",
    ]);
    assert!(kit.text.contains("\"\"\"\n\nfrom __future__ import annotations\n\nimport re\n"));
    check(&kit, "c(0)", "3");
}

#[test]
fn decorators_stay_and_what_they_need_comes_first() {
    let timed = "def timed(f):\n    def run(n):\n        print('t', end=' ')\n        return f(n)\n    return run";
    let kit = toolkit(&[&format!(
        "from functools import cache │ {timed} │ @timed\n@cache\ndef fib(n): return n │ X = fib(1) │ def x(): return X"
    )]);
    check(&kit, "fib(5)", "t 5");
    assert_eq!(reason(&kit, "x"), "it needs `X`, which is set by code in cell 4 that prints");
}

#[test]
fn each_lesson_keeps_its_own_globals() {
    check(&toolkit(&["K = 2 │ def f(): return K", "K = 9 │ def g(K_=0): return f'{K}'"]), "f(), g()", "2 9");
    check(&toolkit(&["def h(): return 1 │ def f(): return h()", "def h(): return 2"]), "f(), h()", "1 2");
    check(&toolkit(&["def f(): return sum([1, 2])", "def sum(x): return 0"]), "f(), sum([1])", "3 0");
    check(
        &toolkit(&[
            "from math import pow │ def f(): return pow(2, 2)",
            "from operator import pow │ def g(): return pow(2, 2)",
        ]),
        "f(), g()",
        "4.0 4",
    );
    check(
        &toolkit(&["n = 0 │ def f():\n    global n\n    n += 1\n    return n", "n = 7 │ def g(): return n"]),
        "f(), g()",
        "1 7",
    );
}

#[test]
fn a_class_is_exported_as_it_stood_at_the_end() {
    let kit = toolkit(&[
        "class Net:\n    pass  # TODO │ class Net:\n    def a(self): return 1 │ class Net(Net):\n    def b(self): return 2 │ \
        def _size(self): return 3\nNet.size = _size",
    ]);
    check(&kit, "Net().a(), Net().b(), Net().size(), kit.__all__", "1 2 3 ['Net']");
    assert!(kit.text.contains("class Net(_Net_1)") && !kit.text.contains("TODO"));
}

#[test]
fn a_call_on_import_sees_the_values_of_its_time() {
    check(&toolkit(&["K = 1 │ def f(): return K │ A = f() │ K = 2 │ def g(): return A"]), "f(), g()", "2 1");
    check(
        &toolkit(&["def h(): return 1 │ def f(): return h() │ A = f() │ def h(): return 2 │ def g(): return A"]),
        "f(), g()",
        "2 1",
    );
}

#[test]
fn later_mutations_are_carried() {
    let enc = "def enc(t): return vocab[t]";
    for fill in [
        "vocab['a'] = 0",
        "vocab.update(a=0)",
        "for i, t in enumerate('a'):\n    vocab[t] = i",
        "same = vocab │ same['a'] = 0",
        "def _add(table, t): table[t] = 0 │ _add(vocab, 'a')",
        "def _add(t): vocab[t] = 0 │ _add('a')",
    ] {
        check(&toolkit(&[&format!("vocab = {{}} │ {fill} │ {enc} │ print(enc('a'))")]), "enc('a')", "0");
    }
    check(
        &toolkit(&[
            "R = [] │ def reg(f):\n    R.append(f)\n    return f │ @reg\ndef _a(): return 1 │ def n(): return len(R)",
        ]),
        "n()",
        "1",
    );
}

#[test]
fn changes_in_place_are_carried() {
    for change in [
        "def _grow(w): w += [2] │ _grow(W)",
        "for p in [W]: p += [2]",
        "b = W\nb += [2]",
        "class _Opt:\n    def __init__(self, ps): self.ps = ps\n    def go(self):\n        for p in self.ps: p += [2] │ o = _Opt([W]) │ o.go()",
    ] {
        check(&toolkit(&[&format!("W = [1] │ {change} │ def f(): return W")]), "f()", "[1, 2]");
    }
    check(
        &toolkit(&["K = 3 │ def less(n):\n    n -= 1\n    return n │ print(less(K)) │ def f(): return K"]),
        "f()",
        "3",
    );
}

#[test]
fn what_one_module_cannot_keep_is_said() {
    let guarded = toolkit(&["K = 1 │ if __name__ == '__main__': K = 3 │ def g(): return K"]);
    assert_eq!(reason(&guarded, "g"), "it needs `K`, which is set by code in cell 2 that runs only in a script");
    let kit = toolkit(&[
        "from math import *\nimport sys\nsys.setrecursionlimit(9000) │ def f(): return sqrt(4)",
        "from cmath import * │ def g(): return sqrt(4)",
    ]);
    assert!(
        kit.warnings[0].to_string().contains("`setrecursionlimit`")
            && kit.warnings[1].to_string().contains("`from cmath import *` may hide")
    );
}

#[test]
fn names_alone_condemn_nothing_and_a_fallback_definition_counts() {
    let kit = toolkit(&[
        "class NaiveBayes: n = 1 │ def dummy_encode(x): return [x] │ def naive_sum(): return 1\ndef fast_sum(): return 2 │ \
        try:\n    from math import nosuch\nexcept ImportError:\n    def nosuch(): return 3",
    ]);
    check(&kit, "kit.__all__, nosuch()", "['NaiveBayes', 'dummy_encode', 'fast_sum', 'nosuch'] 3");
}

#[test]
fn a_container_is_never_silently_empty() {
    let kit = toolkit(&["vocab = {} │ for t in 'ab':\n    vocab[t] = 0\n    print(t) │ def enc(t): return vocab[t]"]);
    assert_eq!(reason(&kit, "enc"), "it needs `vocab`, which is set by code in cell 2 that prints");
}

#[test]
fn a_function_may_start_with_its_own_cache_empty() {
    check(&toolkit(&["memo = {} │ def f(n): return memo.setdefault(n, n) │ print(f(3))"]), "f(4)", "4");
}

#[test]
fn what_needs_a_file_is_left_out_with_the_reason() {
    let kit = toolkit(&[
        "text = open('book.txt').read() │ def first(): return text[0] │ def loud(): return first() │ def fine(): return nope",
    ]);
    assert_eq!(reason(&kit, "first"), "it needs `text`, which cell 1 reads from a file");
    assert_eq!(reason(&kit, "loud"), "it needs `text` (through `first`), which cell 1 reads from a file");
    assert_eq!(reason(&kit, "fine"), "it needs `nope`, which no cell defines");
    check(&kit, "kit.__all__", "[]");
}

#[test]
fn a_cell_that_does_not_parse_is_named_and_the_rest_is_exported() {
    let kit = toolkit(&["def a(): return 1 │ \ndef b(: │ def c(): return 3"]);
    assert_eq!(exported(&kit), ["a", "c"]);
    assert!(kit.warnings[0].to_string().starts_with("1.ipynb: cell 2, line 2: the cell does not parse"));
}

#[test]
fn marks_decide_once_there_are_any() {
    let kit = of_cells(&[
        code("def helper(): return 1\ndef unused(): return 0"),
        code("#| export\n\n# A note\n\nA = helper()\n%matplotlib inline"),
        code("def b(): return 2  #@save\nprint(b())"),
        code("def c(): return 3").tagged("export"),
        code("def c(): return 'an experiment'"),
    ]);
    check(&kit, "kit.__all__, A, b(), c()", "['A', 'b', 'c'] 1 2 3");
    assert!(
        kit.text.contains("# A note")
            && !kit.text.contains("@save")
            && !kit.text.contains("#|")
            && !kit.text.contains("unused")
    );
}

#[test]
fn a_marked_definition_is_kept_with_a_warning() {
    let kit = toolkit(&["text = open('book.txt').read() │ #| export\ndef first(): return text[0]"]);
    check(&kit, "kit.__all__", "['first']");
    assert_eq!(
        warning::texts(&kit.warnings),
        ["1.ipynb: cell 2: `first` is kept, but needs `text`, which cell 1 reads from a file"]
    );
}

#[test]
fn stubs_naive_versions_and_optional_depth_are_not_exported_by_default() {
    let kit = of_cells(&[
        code("class DummyNorm:\n    def f(self, x): return x"),
        code("def todo():\n    # YOUR CODE HERE\n    raise NotImplementedError()"),
        code("def uses_todo(): return todo()"),
        code("def softmax_naive(): return 1\nclass TokV1: n = 1\nclass TokV2: n = 2\ndef loader_v1(): return 1"),
        md("### [OPTIONAL DEPTH] More"),
        code("def extra(): return 1\nclass TokV2: n = 'optional'"),
    ]);
    check(&kit, "kit.__all__, TokV2.n", "['TokV2', 'loader_v1'] 2");
    assert_eq!(reason(&kit, "uses_todo"), "it needs `todo`, which is a stub");
}

#[test]
fn a_solution_stands_in_for_its_stub() {
    let stub = "def f():\n    # --- YOUR CODE BELOW ---\n    pass";
    let solution = "# --- SOLUTION ---\ndef f():\n    return 42\n\nassert f() == 42\nprint('ok')";
    check(&toolkit(&[&format!("{stub} │ {solution}")]), "f()", "42");
    check(&toolkit(&[&format!("{solution} │ {stub}")]), "f()", "42");
    check(&toolkit(&[&format!("{stub}\nTABLE = [f]\ndef g(): return TABLE[0]() │ {solution}")]), "g()", "42");
    check(&of_cells(&[code(&format!("{stub}\n\n# >>> SOLUTION\n# │ def f():\n# │     return 42"))]), "f()", "42");
}

#[test]
fn ticks_override_the_default() {
    let mut lesson = notebook(&[code("def a(): return 1\ndef b_naive(): return 2")]);
    settings::set(&mut lesson, &["exports", "a"], Some(&false.into())).unwrap();
    settings::set(&mut lesson, &["exports", "b_naive"], Some(&true.into())).unwrap();
    assert_eq!(exported(&of_notebooks(vec![lesson])), ["b_naive"]);
}

#[test]
fn imports_of_earlier_lessons_resolve_to_their_code() {
    let first = "K = 2\ndef a(): return K";
    for import in
        ["from previous_modules import a", "from arc_0_toolkit import *", "from previous_chapters import a as z\na = z"]
    {
        let kit = toolkit(&[first, &format!("{import} │ K = 5\ndef b(): return a() * K")]);
        check(&kit, "b()", "10");
        assert!(kit.warnings.is_empty());
    }
    check(&toolkit(&["class N: a = 1", "from previous_modules import N │ class N(N): b = 2"]), "N.a, N.b", "1 2");
}

#[test]
fn default_exp_modules_resolve_and_missing_ones_stay_with_a_warning() {
    let kit = toolkit(&[
        "#| default_exp abc │ #| export\ndef a(): return 1",
        "#| export\nfrom lib.abc import *\nfrom collections.abc import Sized\nfrom lib.gone import c\ndef b(): return a()",
    ]);
    assert!(
        !kit.text.contains("lib.abc")
            && kit.text.contains("from lib.gone import c")
            && kit.text.contains("collections.abc")
    );
    assert_eq!(
        warning::texts(&kit.warnings),
        ["2.ipynb: cell 1: no lesson here supplies `c` of `lib.gone`, so the import stays"]
    );
}

#[test]
fn the_file_is_stable_and_stamped() {
    let build = || toolkit(&["import re, os.path, os │ def a(): return re, os", "def b(): return 1"]).text;
    assert_eq!(build(), build());
    assert!(build().contains("    \"a\",  # 1.ipynb\n    \"b\",  # 2.ipynb\n"));
    assert_eq!(provenance(build().as_bytes()), Provenance::Generated);
    assert_eq!(provenance((build() + "x = 1\n").as_bytes()), Provenance::Edited);
    assert_eq!(provenance(b"x = 1\n"), Provenance::Foreign);
}
