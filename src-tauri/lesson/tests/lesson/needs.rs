use arcwright_lesson::Lesson;
use arcwright_lesson::needs::{Effect, EventKind, Evidence, Point, Timeline, Urgency, Values, closure};
use arcwright_notebook::testing::code;

/// The cells have `│` between them.
fn lesson(cells: &str) -> Lesson {
    crate::lesson(&cells.split(" │ ").map(code).collect::<Vec<_>>())
}

/// For each use of the name, the cell whose binding it sees.
fn sees(name: &str, cells: &str) -> Vec<Option<usize>> {
    let mut seen = Vec::new();
    Timeline::of(&lesson(cells)).visit_uses(|found| {
        if found.name.text == name {
            seen.push(found.sees.map(|binding| binding.cell));
        }
    });
    seen
}

/// How the last statement bears on the value of `x`.
fn last_event(cells: &str) -> Option<EventKind> {
    let lesson = lesson(cells);
    let values = Values::new(Timeline::of(&lesson));
    let event = values.value("x", Point::end_of(0)).last()?;
    (event.step + 1 == values.timeline().steps().len()).then_some(event.kind)
}

fn last_effect(cells: &str) -> Option<Effect> {
    let lesson = lesson(cells);
    let values = Values::new(Timeline::of(&lesson));
    values.effect(values.timeline().steps().len() - 1).cloned()
}

fn cells_needed_by_last(cells: &str) -> Vec<usize> {
    let lesson = lesson(cells);
    let last = lesson.cells().len() - 1;
    let needed = Values::new(Timeline::of(&lesson)).cells_needed_by(&[last].into());
    needed.into_iter().filter(|&cell| cell != last).collect()
}

#[test]
fn a_use_sees_the_last_binding_that_has_run() {
    assert_eq!(sees("x", "x │ x = 1 │ x │ if c: x = 2 │ x"), [None, Some(1), Some(3)]);
    assert_eq!(sees("x", "x = 1 │ x = x + 1 │ del x │ x"), [Some(0), Some(1), None]);
    assert_eq!(sees("x", "for i in r:\n    if i: print(x)\n    x = i"), [Some(0)]);
    assert_eq!(sees("x", "def f():\n    global x\n    x = 1 │ x"), [Some(0)]);
    assert_eq!(sees("x", "%%capture x\npass │ x"), [Some(0)]);
}

#[test]
fn a_function_sees_the_bindings_of_the_time_of_its_call() {
    assert_eq!(sees("k", "def f(): return k │ f() │ k = 1 │ f() │ k = 2 │ f()"), [None, Some(2), Some(4)]);
}

#[test]
fn a_timeline_can_take_the_cells_in_another_order() {
    let lesson = lesson("x = 1 │ x = 2 │ x");
    let mut seen = Vec::new();
    Timeline::of_cells(&lesson, [1, 0, 2]).visit_uses(|found| seen.push(found.sees.unwrap().cell));
    assert_eq!(seen, [0]);
}

#[test]
fn a_need_says_when_the_name_is_read() {
    let lesson = lesson("def f(a=default, b: 'Quoted' = 0):\n    return later(a)");
    let needs: Vec<_> = Timeline::of(&lesson).needs_of(0).iter().map(|need| (need.name, need.urgency)).collect();
    assert_eq!(needs, [("default", Urgency::Now), ("Quoted", Urgency::Optional), ("later", Urgency::WhenCalled)]);
}

#[test]
fn these_are_known_to_change_a_value() {
    for change in [
        "x.pop(0)",
        "first = x.pop(0)",
        "x[0] = 1",
        "del x[0]",
        "x.rows[0].cells.append(1)",
        "x.mul_(2)",
        "next(x)",
        "import heapq │ heapq.heappush(x, 1)",
        "import numpy as np │ np.add(a, b, out=x)",
        "same = x │ same.clear()",
        "for row in x: row.append(1)",
        "def grow(rows): rows.append(1) │ grow(x)",
        "def grow(): x.append(1) │ grow()",
        "def reset():\n    global x\n    x = [] │ reset()",
        "class Till:\n    def ring(self): self.total += 1 │ x.ring()",
    ] {
        assert_eq!(
            last_event(&format!("x = make() │ {change}")),
            Some(EventKind::Changes(Evidence::Known)),
            "{change}"
        );
    }
}

#[test]
fn these_are_presumed_to_change_a_value() {
    for change in ["x.sample(3)", "x.parameters()", "trainer = Trainer(x) │ trainer.step()"] {
        let event = last_event(&format!("x = make() │ {change}"));
        assert_eq!(event, Some(EventKind::Changes(Evidence::Presumed)), "{change}");
    }
}

#[test]
fn a_change_to_what_was_imported_is_told_apart() {
    let imported = Some(EventKind::Changes(Evidence::Imported));
    assert_eq!(last_event("import os as x │ x.environ['A'] = '1'"), imported);
    assert_eq!(last_event("from words import x │ x.update(a=1)"), imported);
    assert_eq!(last_event("import numpy as x │ x.append(a, 1)"), None);
}

#[test]
fn these_leave_a_value_as_it_is() {
    for cells in [
        "x = [] │ sorted(x)",
        "x = [] │ x.copy().pop()",
        "x = [] │ part = x[:2] │ part.pop()",
        "x = [] │ def grow(): x.append(1)",
        "x = [] │ def grow(x): x.append(1) │ grow([])",
        "x = [] │ same = x │ same = [] │ same.append(1)",
        "x = 3 │ def less(n): n -= 1 │ less(x)",
    ] {
        assert_eq!(last_event(cells), None, "{cells}");
    }
}

#[test]
fn an_effect_is_found_in_the_functions_that_a_statement_calls() {
    assert_eq!(last_effect("def load(): return open('a') │ rows = load()"), Some(Effect::ReadsFile));
    assert_eq!(last_effect("def load(): return open('a')"), None);
    assert_eq!(last_effect("import math │ root = math.sqrt(2)"), None);
    assert_eq!(last_effect("import boats │ boats.sail()"), Some(Effect::CallsUnknown("boats.sail".into())));
}

#[test]
fn code_needs_its_values_as_they_stand_and_nothing_else() {
    assert_eq!(cells_needed_by_last("x = [0] │ x = [1, 2] │ y = 0 │ x.pop(y) │ len(x) │ x[0]"), [1, 2, 3]);
    assert_eq!(cells_needed_by_last("def f(): return k │ k = 1 │ k = 2 │ f()"), [0, 2]);
    assert_eq!(cells_needed_by_last("k = 1 │ def f(): return k\nn = 0 │ k = 2 │ n"), [0, 1]);
    // What a function returns may be a function, which reads its names only when it is called.
    assert_eq!(cells_needed_by_last("k = 1 │ def f(): return lambda: k │ g = f() │ k = 2 │ g()"), [0, 1, 2, 3]);
    assert_eq!(cells_needed_by_last("def f(): return k │ k = 1 │ def g(): return f()"), [0, 1]);
    assert_eq!(cells_needed_by_last("import a │ import b │ x = a.one\ny = b.two │ x"), [0, 1, 2]);
    assert_eq!(cells_needed_by_last("import math │ def root(n): return math.sqrt(n)"), [0]);
}

#[test]
fn a_cell_that_repeats_its_set_up_needs_no_earlier_copy() {
    let cell = "import os\nclass A(list):\n    def f(self): return super(A, self), os, LATER\nLATER = 1";
    assert_eq!(cells_needed_by_last(&format!("{cell} │ {cell}")), [0; 0]);
    assert_eq!(cells_needed_by_last("import xml.dom │ import xml │ import xml │ xml.dom"), [0, 2]);
}

#[test]
fn an_object_leads_to_what_its_methods_read_at_that_time() {
    let cells = "class A:\n    def f(self): return k │ a = A() │ k = 1 │ b = a.f() │ k = 2 │ b";
    assert!(cells_needed_by_last(cells).contains(&2));
}

#[test]
fn a_definition_needs_names_at_any_remove() {
    let lesson = lesson("import math │ K = math.pi │ other = 1 │ def g(): return K * f() │ def f(): return g()");
    assert_eq!(Vec::from_iter(Timeline::of(&lesson).names_needed_by("f")), ["K", "f", "g", "math"]);
}

#[test]
fn a_closure_ends_in_spite_of_a_circle() {
    assert_eq!(Vec::from_iter(closure([0], |number| vec![(number + 2) % 6])), [0, 2, 4]);
}
