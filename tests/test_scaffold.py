"""The scaffold and audit commands. What they insert is run on a real ipykernel, and judged by nbformat."""

import json

import judge
import lessons
import pytest
from lessons import arcwright, code, md
from nbformat.v4 import new_output

EVERY_PASS = r"""
scaffolds:
  - pass: failure
    after: 4
    code: mean([])
    raises: ZeroDivisionError
    question: What is the "mean" of nothing | of `[]`?
    fix: mean([] or [0])
    name: the empty case
  - pass: failure
    after: 6
    code: print(median([1, 2, 3, 4]))
    gives: 3
    question: Is that the middle?
    fix: print(mean([2, 3]))
    name: interpolation
  - pass: skeleton
    name: Summary
    after: 2
    sample: "[3, 1, 2]"
    components:
      - {name: tidy, real_behavior: 'Sorts, as a | b or \d', section: Mean, real: "def tidy(x):\n    return sorted(x)"}
      - {name: total, real_behavior: Adds up, section: Median, stub: constant, value: 0}
  - pass: troubleshooting
    after: 2
    error: "ImportError: no `Counter` in C:\\lib"
    fix: rename your own `collections.py`.
  - {pass: optional, from: 7, to: 8, title: The *mode*}
  - pass: artifact
  - pass: strategy
"""


def with_spec(path, spec, *options, status=0):
    file = path.with_name("spec.yaml" if isinstance(spec, str) else "spec.json")
    file.write_text(spec if isinstance(spec, str) else json.dumps(spec), encoding="utf-8")
    return arcwright("scaffold", path, "--spec", file, *options, status=status)


def run_all(path):
    """What each cell prints under Jupyter's own Run All."""
    notebook = judge.execute(path, resources={"metadata": {"path": path.parent}})
    return ["".join(it.get("text", "") for it in cell.outputs) for cell in notebook.cells if cell.cell_type == "code"]


def mill(tmp_path, components, **more):
    path = lessons.write(tmp_path / "mill.ipynb", [md("# Mill"), md("## Washing"), md("## Grinding")])
    rows = [
        {"real_behavior": "Works", "section": "Washing" if row is components[0] else "Grinding"} | row
        for row in components
    ]
    with_spec(
        path, {"pass": "skeleton", "name": "Mill", "after": 1, "sample": "np.ones((2, 3))", "components": rows} | more
    )
    return path


@pytest.fixture
def averages(tmp_path):
    return lessons.write(tmp_path / "0.1-averages.ipynb", [md("# Averages"), *lessons.averages()[1:]])


def test_a_spec_of_every_pass_runs_passes_its_audit_and_goes_in_once(averages):
    before = lessons.sources(averages)
    with_spec(averages, EVERY_PASS)
    assert [source for source in lessons.sources(averages) if source in before] == before
    assert "total → int" in "".join(run_all(averages))

    arcwright("export", "toolkit", averages.parent)
    arcwright("run", averages)
    assert "not verified" in arcwright("audit", averages).stdout
    audit = arcwright("audit", averages, "--run").stdout
    assert "not verified" not in audit
    assert audit.count("Fails as declared? YES") == 2
    for line in ("Stubs produce correct shapes? YES", "Importable? YES", "Main content works without them? YES"):
        assert line in audit

    once = averages.read_bytes()
    assert "applied nothing" in with_spec(averages, EVERY_PASS).stdout
    assert averages.read_bytes() == once


def test_output_and_report_leave_the_lesson_alone(averages, tmp_path):
    before, out, report = averages.read_bytes(), tmp_path / "out" / "a.ipynb", tmp_path / "report.md"
    with_spec(averages, EVERY_PASS, "-o", out, "--report", report)
    assert averages.read_bytes() == before
    assert "mean([])" in lessons.sources(out)
    for heading in ("Designed Failure — the empty case", "Skeleton-First — Summary", "Reading Strategy", "Bonus Depth"):
        assert f"### Scaffold: {heading}" in report.read_text(encoding="utf-8")


@pytest.mark.parametrize("method", [None, "", "forward", "step"])
def test_each_kind_of_stub_runs_as_a_function_and_as_a_class(tmp_path, method):
    kind = {} if method is None else {"class": {"method": method}}
    rows = [
        {"name": "wash", **kind},
        {"name": "grind", "stub": "zeros", "value": "(4, len(x))", **kind},
        {"name": "sift", "stub": "own", "value": "def sift(x):\n    return x.T"},
        {"name": "bag", "stub": "constant", "value": "'a|\\'`'", **kind},
    ]
    path = mill(tmp_path, rows)
    stages = [
        "input → ndarray (2, 3)",
        "wash → ndarray (2, 3)",
        "grind → ndarray (4, 2)",
        "sift → ndarray (2, 4)",
        "bag → str (4,)",
    ]
    printed = [[line.strip() for line in text.splitlines()] for text in run_all(path) if text]
    assert printed == [stages] * 5
    assert "Stubs produce correct shapes? YES" in arcwright("audit", path, "--run").stdout


def test_a_class_that_names_itself_in_super_can_be_watched(tmp_path):
    real = "class Wash:\n    def __init__(self):\n        super(Wash, self).__init__()\n\n    def __call__(self, x):\n        return x"
    path = mill(tmp_path, [{"name": "Wash", "class": {}, "real": real}, {"name": "grind"}])
    assert "Wash → ndarray (2, 3)" in run_all(path)[-1]


def test_a_stub_of_the_wrong_shape_fails_the_audit(tmp_path):
    path = mill(tmp_path, [{"name": "wash"}, {"name": "grind", "real": "def grind(x):\n    return x.T"}])
    audit = arcwright("audit", path, "--run", status=1).stdout
    assert "`grind`: its stub gives ndarray (2, 3), but the real one gives ndarray (3, 2)" in audit


def test_moving_a_section_keeps_the_table_in_step(tmp_path):
    path = mill(tmp_path, [{"name": "wash"}, {"name": "grind"}])
    arcwright("move", path, "Grinding", "--before", "Washing")
    assert lessons.sources(path)[1].endswith("1. `grind`\n2. `wash`")
    assert "Fill-in order follows narrative? YES" in arcwright("audit", path, "--run").stdout


def test_a_bonus_notebook_runs_by_itself(averages):
    with_spec(averages, {"pass": "optional", "from": 7, "to": 8, "title": "Ties", "bonus": True})
    [bonus] = averages.parent.glob("*-bonus-ties.ipynb")
    assert lessons.sources(bonus)[1:3] == ["from collections import Counter", "## Part 3: Mode"]
    arcwright("run", bonus)
    assert bonus.name in lessons.sources(averages)[-1]
    assert "naming convention? YES" in arcwright("audit", averages, status=1).stdout


def test_a_bonus_notebook_belongs_to_its_module_and_sees_the_changes_made_before_it(tmp_path):
    queue = [md("# Queues"), code('queue = ["ann", "bob", "cy"]'), code("queue.pop(0)")]
    aside = [md("## Aside: who is next"), code('assert queue[0] == "bob"')]
    path = lessons.write(tmp_path / "week3-queues.ipynb", [*queue, *aside, md("## End")])
    with_spec(path, {"pass": "optional", "from": 4, "to": 5, "title": "Who is next", "bonus": True})
    bonus = tmp_path / "week3-bonus-who-is-next.ipynb"
    assert lessons.sources(bonus)[1:] == [cell.source for cell in [*queue[1:], *aside]]
    arcwright("run", bonus)
    assert "naming convention? YES" in arcwright("audit", path).stdout


def test_only_a_run_shows_that_optional_depth_changes_what_the_rest_needs(tmp_path):
    optional = [md("### [OPTIONAL DEPTH] Tides"), code("heights.append(1)"), md("### [END OPTIONAL DEPTH]")]
    path = lessons.write(tmp_path / "a.ipynb", [md("# Waves"), code("heights = []"), *optional, code("heights[0]")])
    assert "Main content works without them? not verified" in arcwright("audit", path).stdout
    assert "without them? NO (cell 6 fails)" in arcwright("audit", path, "--run", status=1).stdout
    assert '"needs-optional"' in arcwright("run", path, "--format", "json", status=1).stdout


@pytest.mark.parametrize(
    ("name", "log"),
    [
        (
            "log.md",
            "## Emptiness\n\n```\nmean([])\n```\n\nError: ZeroDivisionError\nQuestion: Why?\n\n```\nmean([0])\n```\n\n## Ties\n\nThere is one mode.",
        ),
        (
            "log.yaml",
            "- {name: Emptiness, code: 'mean([])', error: ZeroDivisionError, question: 'Why?', fix: 'mean([0])'}\n- {name: Ties, belief: There is one mode.}",
        ),
    ],
)
def test_a_whole_entry_of_a_log_is_inserted_and_a_bare_one_is_skipped(averages, name, log):
    averages.with_name(name).write_text(log)
    told = arcwright("scaffold", averages, "--misconceptions", averages.with_name(name), "--apply", "all").stdout
    assert "skipped failure-ties: it needs the naive code" in told
    assert lessons.sources(averages)[4:8] == [
        "mean([])",
        "**What do you notice?** Why?",
        "mean([0])",
        "This is called **Emptiness**.",
    ]
    arcwright("run", averages)


def test_apply_all_invents_nothing_and_points_to_no_missing_file(tmp_path):
    error = new_output("error", ename="KeyError", evalue="'tea'", traceback=[])
    parts = [
        cell for n in range(15) for cell in (md(f"## Step {n}"), code(f"def f{n}(x):\n    'Adds.'\n    return x + {n}"))
    ]
    path = lessons.write(tmp_path / "0.1-steps.ipynb", [md("# Steps"), *parts, code("dict()['tea']", outputs=[error])])
    told = arcwright("scaffold", tmp_path, "--apply", "all").stdout
    assert "applied strategy\n  skipped failure-keyerror: it needs a question" in told
    assert "skipped artifact: it would point to arc_0_toolkit.py" in told
    assert "toolkit" not in path.read_text()

    arcwright("export", "toolkit", tmp_path)
    assert "applied artifact" in arcwright("scaffold", tmp_path, "--apply", "all").stdout
    once = path.read_bytes()
    assert "applied nothing" in arcwright("scaffold", tmp_path, "--apply", "all").stdout
    assert path.read_bytes() == once


@pytest.mark.parametrize(
    ("spec", "why"),
    [
        ("", "no scaffold"),
        ("- pass: [", "spec.yaml"),
        ("- pass: strategy\n- {pass: failure, after: 1}", "scaffold 2: it needs the naive code"),
        ("{pass: strategy, after: -1}", "spec.yaml"),
        ("{pass: strategy, after: 99}", "there is no cell 99"),
    ],
)
def test_a_bad_spec_changes_nothing(averages, spec, why):
    before = averages.read_bytes()
    assert why in with_spec(averages, spec, status=2).stderr
    assert averages.read_bytes() == before
