use arcwright_lesson::warning;
use arcwright_notebook::testing::{code, md};
use arcwright_scaffold::{Pass, PassInputs, Spec};

use crate::{apply, assert_has, audit_text, found, ids, lesson, sources, spec, try_apply};

fn failure(name: &str) -> Spec {
    spec(&format!(
        "{{pass: failure, after: 1, code: '1 / 0', raises: ZeroDivisionError, question: Why?, fix: '1 / 1', name: '{name}'}}"
    ))
}

fn naive_code(source: &str) -> Vec<String> {
    let code_of = |spec| if let Spec::Failure(spec) = spec { spec.code } else { unreachable!() };
    found(&lesson(&[code(source)]), Pass::Failure).into_iter().map(|it| code_of(it.spec)).collect()
}

#[test]
fn the_reader_runs_notices_fixes_and_only_then_gets_the_name() {
    let after = apply(&lesson(&[md("# Rates")]), &failure("a *pole*"));
    assert_eq!(
        sources(&after),
        ["# Rates", "1 / 0", "**What do you notice?** Why?", "1 / 1", r"This is called **a \*pole\***."]
    );
    assert!(after.cells()[1].has_tag("raises-exception"));
    assert_has(&audit_text(&after, Pass::Failure), "Fails as declared? not verified");
}

#[test]
fn names_that_differ_only_in_punctuation_are_two_failures() {
    let after = apply(&apply(&lesson(&[md("# Operators")]), &failure("the / operator")), &failure("the % operator"));
    assert_eq!(after.scaffolds().failures.len(), 2);
}

#[test]
fn a_fourth_failure_is_doubted_and_is_a_finding() {
    let three = ["one", "two", "three"].iter().fold(lesson(&[md("# Rates")]), |it, name| apply(&it, &failure(name)));
    assert!(failure("four").doubt(&three, &PassInputs::default()).is_some());
    assert_has(
        &warning::texts(&try_apply(&three, &failure("four")).unwrap().remarks).join("\n"),
        "4 designed failures",
    );
}

#[test]
fn a_second_version_that_adds_a_guard_is_the_fix_of_the_first() {
    let lesson = lesson(&[
        code("def price_v1(item):\n    return menu[item]"),
        code("price_v1('tea')"),
        code("def price_v2(item):\n    return menu[item] if item in menu else 0"),
    ]);
    let [candidate] = &found(&lesson, Pass::Failure)[..] else { panic!() };
    assert_eq!(candidate.title, "Let `price_v1` fail before `price_v2`");
    assert_eq!(candidate.spec.lacks(), ["how it fails", "a question for the reader", "the concept's name"]);
}

#[test]
fn the_naive_version_is_the_code_without_its_guard() {
    assert_eq!(
        naive_code("def mean(xs):\n    if not xs:\n        return 0\n    return sum(xs) / len(xs)"),
        ["def mean(xs):\n    return sum(xs) / len(xs)"]
    );
    assert_eq!(naive_code("rows = x / x.sum(1, keepdims=True)"), ["rows = x / x.sum(1)"]);
}

#[test]
fn a_short_cut_a_score_and_a_harmless_keyword_are_no_guards() {
    for source in [
        "def blur(x, radius):\n    if not radius:\n        return x\n    return smooth(x, radius)",
        "def score(word, text):\n    return 1.0 if word in text else 0.0",
        "best = x.argmax(1, keepdims=True)",
        "model.load(weights, strict=True)",
    ] {
        assert_eq!(ids(&lesson(&[code(source)]), Pass::Failure), [""; 0], "{source}");
    }
}

#[test]
fn a_failure_typed_by_hand_is_recognised() {
    let typed = lesson(&[
        code("# Designed failure: no such key\nmenu['tea']\n# → KeyError: 'tea'"),
        md("Why did it stop?"),
        code("menu.get('tea')"),
        md("This is called a **fallback**."),
    ]);
    assert_has(&audit_text(&typed, Pass::Failure), "Concept \"fallback\": designed failure candidate? YES");
    assert!(typed.scaffolds().faults.is_empty());
}
