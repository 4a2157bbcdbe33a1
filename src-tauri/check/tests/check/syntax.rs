//! What Python refuses after parsing, and what IPython allows all the same.

use arcwright_lesson::Profile;

use crate::found;

fn error_count(cells: &str) -> usize {
    found(Profile::General, "syntax-error", &format!(">{cells}")).len()
}

#[test]
fn each_cell_that_cannot_be_compiled_is_reported() {
    let cells = [
        "nonlocal x",
        "a, *b, *c = [1, 2, 3]",
        "def f(x):\n    global x",
        "def g():\n    await f(1)",
        "def h():\n    from os import *",
        "return 3",
    ];
    assert_eq!(error_count(&cells.join(" │ >")), 6);
}

#[test]
fn an_error_is_judged_in_the_scope_that_it_runs_in() {
    for source in [
        "def f():\n  print(n)\n  global n",
        "def f():\n  nonlocal n",
        "def f(n):\n  def g():\n    n += 1\n    nonlocal n",
        "def f():\n  n = 1\n  def g(n): nonlocal n",
        "def f():\n  global n\n  n = 1\n  def g(): nonlocal n",
        "class A:\n  n = 1\n  def f(self): nonlocal n",
        "def f(a=(yield)): pass",
        "def f(): return [(yield) for i in []]",
        "def f(): return [i async for i in g()]",
        "def f():\n  async with a: pass",
        "async def f(): return lambda: await g()",
        "async def f():\n  yield 1\n  return 2",
        "class A: await g()",
        "class A: [y := i for i in []]",
        "[i := 0 for i in []]",
        "match a:\n  case _: pass\n  case 1: pass",
        "def f(): from __future__ import annotations",
        "%%time\nnonlocal x",
        "# TODO: tidy this\n*a = b",
    ] {
        assert_eq!(error_count(source), 1, "{source}");
    }
}

#[test]
fn what_ipython_runs_is_not_reported() {
    for source in [
        "await g()",
        "async with a:\n  async for i in b: await i",
        "[await i for i in a], {i: j async for i, j in a}, [[j async for j in i] for i in a]",
        "def f(): return (await i async for i in a)",
        "async def f(a=await g()): return [await i for i in a]",
        "x = 1 │ >from __future__ import annotations",
        "%matplotlib inline\nimport os\nfrom __future__ import division",
        "try:\n  from os import *\nexcept ImportError: pass",
        "x = 1\nglobal x",
        "def f():\n  a = [n for n in b]\n  global n",
        "def f():\n  def g(): return n\n  global n",
        "def f(n):\n  def g(): global n",
        "def f(): return [i for i in (yield)], lambda: (yield)",
        "def f():\n  def g(): nonlocal n\n  n = !ls",
        "def f(n):\n  class A:\n    def g(self): nonlocal n, __class__",
        "def f():\n  import a.b, c as d\n  def e(): nonlocal a, d, e",
        "def f():\n  try: pass\n  except E as a: pass\n  match 1:\n    case [b, *c, {**d}]: pass\n  def g(): nonlocal a, b, c, d",
    ] {
        assert_eq!(error_count(source), 0, "{source}");
    }
}

#[test]
fn what_is_left_for_the_reader_is_not_reported() {
    for source in [
        "def f():\n  # TODO: start the count\n  def g(): nonlocal count",
        "match a:\n  case ___: pass\n  case 1: pass",
        "# TODO\nf(a, , b)",
        "# TODO\nfor in range(3): pass",
        "# TODO\nx = np.",
        "x =  * 3  # TODO",
        "# TODO\nif : pass",
        "def f():\n    # Add them up\n\nf()",
        "class A:\n  def f(self):\n    # Add them up\nA()",
    ] {
        assert_eq!(error_count(source), 0, "{source}");
    }
    for source in ["x = np.", "def f():\nf()", "# TODO\nx = 1 2", "# TODO\nif a:\n  )", "# TODO\ntry: a\nb"] {
        assert_eq!(error_count(source), 1, "{source}");
    }
}
