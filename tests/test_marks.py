"""Every mark in the table of conventions, tried on every feature.

`marks.jsonl` is that table, written by `make generated`. Each row becomes a small lesson, and what each feature makes of
the lesson must follow from the row's meaning alone.
"""

import codecs
import json
import subprocess
import sys
from dataclasses import dataclass, replace
from html.parser import HTMLParser
from pathlib import Path

import lessons
import pytest
from lessons import BINARIES, ROOT, arcwright, code, md
from nbformat.v4 import new_output, new_raw_cell
from window import until

ROWS = [json.loads(line) for line in (ROOT / "tests" / "marks.jsonl").read_text(encoding="utf-8").splitlines()]
SECRET, OUTPUT = "421700421", "753300753"
WATCHED_RULES = {"undefined-name", "incomplete-exercise", "missing-concept-map", "cell-id-prefix"}


@dataclass(frozen=True)
class Reading:
    """What the features make of the marked cell. The defaults are those of a cell with no mark."""

    findings: tuple[str, ...] = ("missing-concept-map",)
    audit: tuple[str, ...] = ()
    student_copy: str = "same"
    page_input: str = "shown"
    page_output: str = "shown"
    page_label: str | None = None
    in_toolkit: bool = True
    others_in_toolkit: bool = True
    in_summary: bool = True
    # These two are seen in a lesson that holds all the examples, so that one kernel and one window will do.
    verdicts: tuple[str, ...] = ("passed",)
    badge: str | None = None


SOLVED = Reading(
    audit=("exercise",),
    student_copy="cut",
    page_input="solution",
    page_output="solution",
    verdicts=("stub", "passed", "passed"),
    badge="solution",
)
FAILS = Reading(
    audit=("failure",),
    page_label="failure",
    in_toolkit=False,
    in_summary=False,
    verdicts=("as-designed",),
    badge="meant to fail",
)
TEST = Reading(in_toolkit=False, in_summary=False)

DEFINITION = f"def NAME(n): return n + {SECRET}"
STUB = "def NAME(n):\n    # YOUR CODE HERE\n    pass"
RAISING = f"{DEFINITION}\nprint(missing_NAME)  # → NameError"

# For each meaning: the code that gets the mark, and how it must then be read.
MEANINGS = {
    "blank": (
        f"def NAME(n={SECRET}):\n    pass",
        Reading(
            findings=("incomplete-exercise", "missing-concept-map"),
            audit=("exercise",),
            in_toolkit=False,
            in_summary=False,
            verdicts=("unsolved",),
            badge="exercise",
        ),
    ),
    "solution": (DEFINITION, SOLVED),
    "answer": (DEFINITION, replace(SOLVED, student_copy="stub")),
    "withheld-answer": (DEFINITION, SOLVED),
    "test": (DEFINITION, TEST),
    "hidden-test": (DEFINITION, replace(TEST, student_copy="cut")),
    "teacher-only": (DEFINITION, Reading(student_copy="cut")),
    "prompt": (DEFINITION, Reading(student_copy="unmarked")),
    "grader-settings": (DEFINITION, Reading(student_copy="unmarked")),
    "for-students": (f"# Answer starts here\n{DEFINITION}", Reading()),
    "raises": (RAISING, FAILS),
    "wrong-result": (f"{DEFINITION}\nprint(0.1 + 0.2 == 0.3)  # → False", FAILS),
    "designed-failure": (RAISING, FAILS),
    "may-raise": (RAISING, FAILS),
    "skipped": (RAISING, Reading(page_label="skipped", in_toolkit=False, in_summary=False, verdicts=("skipped",))),
    "exported": (DEFINITION, Reading(others_in_toolkit=False, badge="in toolkit")),
    "removed-cell": (DEFINITION, Reading(page_input="absent", page_output="absent")),
    "removed-input": (DEFINITION, Reading(page_input="absent")),
    "removed-output": (DEFINITION, Reading(page_output="absent")),
    "folded-cell": (DEFINITION, Reading(page_input="hidden", page_output="hidden")),
    "folded-input": (DEFINITION, Reading(page_input="hidden")),
    "folded-under-title": (DEFINITION, Reading(page_input="hidden")),
    "folded-output": (DEFINITION, Reading(page_output="hidden")),
    "helper": (f"def NAME(n):\n    if not n:\n        return 0\n    return {SECRET} / len(n)", Reading()),
    "optional": (
        DEFINITION,
        Reading(audit=("optional",), page_input="optional", page_output="optional", in_toolkit=False, in_summary=False),
    ),
    "end-of-optional": (DEFINITION, Reading(audit=("optional",))),
    "engagement": (f"{DEFINITION}\ninteract = print\ninteract(1)", Reading()),
    "concept-map": (DEFINITION, Reading(findings=())),
}


def expected_of(row):
    _, reading = MEANINGS[row["meaning"]]
    # Whatever a block means, the cells that begin and end it are not for students.
    if row["mark"]["kind"] == "block" and reading.student_copy == "same":
        return replace(reading, student_copy="unmarked")
    return reading


def name_of(row):
    mark = row["mark"]
    return f"{row['meaning']} {mark['kind']} {json.dumps(mark['is'])[:48]}"


def garbled(value):
    """The same shape of mark, in words that mean nothing."""
    if isinstance(value, dict):
        return {key: garbled(inner) for key, inner in value.items()}
    if isinstance(value, list):
        return [garbled(inner) for inner in value]
    return codecs.encode(value, "rot13") if isinstance(value, str) else value


def with_mark(cell, row):
    """The cell with the row's mark written on it, and any cells that the mark needs around it."""
    kind, mark = row["mark"]["kind"], row["mark"]["is"]
    match kind:
        case "tag":
            cell.metadata["tags"] = [mark]
        case "metadata":
            (*outer, key), value = mark
            holder = cell.metadata
            for name in outer:
                holder = holder.setdefault(name, {})
            holder[key] = value
        case "id":
            cell.id = mark
        case "id-prefix":
            cell.id = mark + cell.id
        case "directive":
            name, value = mark
            cell.source = f"#| {name}{f': {value}' if value else ''}\n{cell.source}"
        case "text" if row["meaning"] == "grader-settings":
            return [new_raw_cell(mark[1]["example"]), cell]
        case "text":
            cell.source = f"{mark[1]['example']}\n{cell.source}"
        case "text-of-test":
            cell.source = f"{mark[1]['example']}\n{cell.source}"
            return [new_raw_cell("# BEGIN TESTS"), cell, new_raw_cell("# END TESTS")]
        case "note":
            cell.source = f"#{mark}\n{cell.source}"
        case "comment" | "opener":
            cell.source = f"{mark['example']}\n{cell.source}"
        case "line-end":
            cell.source += f"  # {mark}"
        case "region":
            cell.source = f"# {mark['begins'][0]}\n{cell.source}\n# {mark['ends'][0]}"
        case "block":
            return [new_raw_cell(f"# {mark['begins'][0]}"), cell, new_raw_cell(f"# {mark['ends'][0]}")]
        case "heading" if row["meaning"] == "end-of-optional":
            return [md("## [OPTIONAL DEPTH] Aside"), md("More."), md(f"### {mark}"), cell]
        case "heading":
            return [md(f"## {mark} Aside"), cell]
        case _:
            pytest.fail(f"say here how to write a mark of the kind {kind}")
    return [cell]


def example(row, name):
    """A section with the marked cell, which defines `name`. An answer gets a stub and a test."""
    source, reading = MEANINGS[row["meaning"]]
    printed = [new_output("stream", name="stdout", text=OUTPUT)]
    cells = with_mark(code(source.replace("NAME", name), outputs=printed, id=f"cell-{name}"), row)
    if reading.badge == "solution":
        cells = [code(STUB.replace("NAME", name)), *cells, code(f"assert {name}(0) > 0")]
    return [md(f"## About {name}\n\nWrite it."), *cells]


def lesson_of(row, folder):
    """The example, in a lesson that has one exercise and is long enough for the audit to count them."""
    cells = [md("# Marks"), code("def other():\n    return 1"), *example(row, "marked")]
    cells += [md("## Practice"), code(STUB.replace("NAME", "last")), code("# SOLUTION\nlast = abs\nassert last(-1)")]
    cells += [md(f"Remark {number}.") for number in range(10)]
    for number, cell in enumerate(cells):
        if SECRET not in cell.source:
            cell.id = f"cell-{number}"
    return lessons.write(folder / "01-marks.ipynb", cells)


def attempt(*arguments):
    """What the command prints, or `None` if it could not do the job."""
    done = subprocess.run([BINARIES / "arcwright", *arguments], capture_output=True, text=True, check=False)
    assert done.returncode in (0, 1, 2), done.stderr
    return None if done.returncode == 2 else done.stdout


def exported(kind, path, suffix):
    target = path.parent / "out" / f"{kind}{suffix}"
    attempt("export", kind, path, "-o", target)
    return target if target.exists() else None


def findings_of(path):
    [file] = json.loads(attempt("check", path, "--profile", "lesson", "--format", "json"))["files"]
    return tuple(sorted({finding["rule"] for finding in file["findings"]} & WATCHED_RULES))


def audit_of(path):
    said = attempt("audit", path) + attempt("scaffold", path)
    signs = {
        "exercise": "2 exercises",
        "failure": "Failure present? YES",
        "optional": "Labeled [OPTIONAL DEPTH]? YES",
        "suggestion": "failure-marked",
    }
    return tuple(name for name, sign in signs.items() if sign in " ".join(said.split()))


def student_copy_of(path):
    copy = exported("student", path, ".ipynb")
    if copy is None:
        return "refused"
    master, kept = ("\n".join(lessons.sources(file)).split("## Practice")[0] for file in (path, copy))
    if SECRET in kept:
        return "same" if kept == master else "unmarked"
    return "stub" if "raise NotImplementedError" in kept or "..." in kept else "cut"


class Page(HTMLParser):
    """Which fold the marked cell's input and output are in, and the classes of its cell."""

    def __init__(self, path):
        super().__init__()
        self.folds, self.classes, self.places, self.label = [], [], {}, None
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        classes = (dict(attrs).get("class") or "").split()
        if tag == "details":
            self.folds.append(classes[-1] if classes else "")
        if "cell" in classes:
            self.classes = classes

    def handle_endtag(self, tag):
        if tag == "details":
            self.folds.pop()

    def handle_data(self, data):
        for text in (SECRET, OUTPUT):
            if text in data:
                self.places[text] = self.folds[0] if self.folds else "shown"
                self.label = next((name for name in ("failure", "skipped") if name in self.classes), None)


def text_of(path: Path | None):
    return path.read_text(encoding="utf-8") if path else ""


def reading_of(row, folder):
    """All but the verdicts and the badge, which are filled in as they should be."""
    path = lesson_of(row, folder)
    page = Page(exported("html", path, ".html"))
    toolkit = text_of(exported("toolkit", path, ".py"))
    return replace(
        expected_of(row),
        findings=findings_of(path),
        audit=audit_of(path),
        student_copy=student_copy_of(path),
        page_input=page.places.get(SECRET, "absent"),
        page_output=page.places.get(OUTPUT, "absent"),
        page_label=page.label,
        in_toolkit=SECRET in toolkit,
        others_in_toolkit="def other" in toolkit,
        in_summary=SECRET in text_of(exported("summary", path, ".py")),
    )


@pytest.mark.parametrize("row", ROWS, ids=name_of)
def test_check_audit_and_every_export_read_the_mark_alike(row, tmp_path):
    assert reading_of(row, tmp_path) == expected_of(row)
    subprocess.run([sys.executable, tmp_path / "out" / "summary.py"], check=True, capture_output=True)
    distilled = text_of(exported("distilled", tmp_path / "01-marks.ipynb", ".ipynb"))
    assert (SECRET in distilled) == expected_of(row).in_summary


@pytest.mark.parametrize("meaning", MEANINGS)
def test_the_examples_would_show_a_mark_that_is_ignored(meaning, tmp_path):
    row = next(row for row in ROWS if row["meaning"] == meaning)
    ignored = row | {"mark": row["mark"] | {"is": garbled(row["mark"]["is"])}}
    assert reading_of(ignored, tmp_path) != expected_of(row)


@pytest.fixture
def all_examples(tmp_path):
    """One lesson of them all, and the number of the row that each cell is from."""
    cells, numbers = [], []
    for number, row in enumerate(ROWS):
        own = example(row, f"marked_{number}")
        cells += own
        numbers += [number] * len(own)
    return lessons.write(tmp_path / "marks.ipynb", cells), numbers


def test_verify_reads_every_mark_alike(all_examples):
    path, numbers = all_examples
    [file] = json.loads(attempt("run", path, "--format", "json"))["files"]
    verdicts = [()] * len(ROWS)
    for cell in file["cells"]:
        verdicts[numbers[cell["cell"] - 1]] += (cell["verdict"],)
    assert list(zip(map(name_of, ROWS), verdicts, strict=True)) == [
        (name_of(row), expected_of(row).verdicts) for row in ROWS
    ]


OUTLINE_ROWS = """return [...document.querySelectorAll('.row.code')].map(row =>
    [row.offsetTop, row.querySelector('.label').textContent, row.querySelector('.badge')?.textContent ?? null])"""


def test_the_window_reads_every_mark_alike(all_examples, launch):
    window = launch(all_examples[0])
    window.command("Unfold All Sections")
    rows = {}

    def scroll_to_the_last():
        rows.update({top: (label, badge) for top, label, badge in window.script(OUTLINE_ROWS)})
        window.script("document.querySelector('.rows').parentElement.scrollTop = arguments[0]", max(rows, default=0))
        return any(label == f"marked_{len(ROWS) - 1}" for label, _ in rows.values())

    until(scroll_to_the_last, "the last row of the outline")
    # A solution's row comes after its stub's, which has the same label.
    badges = dict(rows[top] for top in sorted(rows))
    assert [(name_of(row), badges[f"marked_{number}"]) for number, row in enumerate(ROWS)] == [
        (name_of(row), expected_of(row).badge) for row in ROWS
    ]


def written(tmp_path, *cells):
    return lessons.write(tmp_path / "01-lesson.ipynb", [md("# Lesson"), *cells])


def verdicts_of(path):
    [file] = json.loads(arcwright("run", path, "--format", "json").stdout)["files"]
    return [cell["verdict"] for cell in file["cells"]]


def test_a_definition_that_is_never_run_does_not_replace_the_real_one(tmp_path):
    path = written(tmp_path, code("def area(r):\n    return r * r"), code("#| eval: false\ndef area(r):\n    return 0"))
    assert lessons.python("from toolkit import area; print(area(3))", exported("toolkit", path, ".py").parent) == "9\n"


def test_a_failure_that_a_comment_declares_is_no_finding_and_is_not_summarised(tmp_path):
    failure = code("# Designed failure\nprint(total)  # → NameError")
    path = written(tmp_path, failure, md("What is missing?"), code("total = 3\nprint(total)"))
    assert json.loads(arcwright("check", path, "--format", "json").stdout)["files"][0]["findings"] == []
    assert lessons.python("import summary", exported("summary", path, ".py").parent) == "3\n"


def test_a_comment_about_a_test_statistic_starts_no_tests(tmp_path):
    solution = "# --- SOLUTION ---\n# Test statistic\ndef z(n):\n    return (n - 10) / 2\n\nassert z(14) == 2"
    assert verdicts_of(written(tmp_path, code(STUB.replace("NAME", "z")), code(solution))) == ["stub", "passed"]


def test_a_finished_pass_is_no_stub_but_one_that_the_solution_fills_is(tmp_path):
    solution = "# --- SOLUTION ---\ndef warm(t):\n    return t > 15\n\nassert warm(20)"
    finished = written(tmp_path / "a", code("class TooCold(Exception):\n    pass"), code(solution))
    assert lessons.sources(exported("student", finished, ".ipynb"))[-1] == "# YOUR CODE HERE\n\nassert warm(20)"
    assert "incomplete-exercise" in findings_of(finished)
    open_one = written(tmp_path / "b", code("def warm(t):\n    pass"), code(solution))
    assert lessons.sources(exported("student", open_one, ".ipynb"))[-1] == "assert warm(20)"
    assert "incomplete-exercise" not in findings_of(open_one)
    assert verdicts_of(open_one) == ["stub", "passed"]


def test_directives_are_read_as_nbdev_reads_them(tmp_path):
    path = written(
        tmp_path,
        code("#| export\ndef bare(): return 1"),
        code("#|export: true\ndef with_a_value(): return 1"),
        code("#| export other.module\ndef elsewhere(): return 1"),
        code("def in_metadata(): return 1", metadata={"nbdev": {"export": "true"}}),
        code("#| exportd\ndef documented(): return 1"),
        code("#| hide\nhidden_setup = 1"),
        code("hidden_by_metadata = 1", metadata={"nbdev": {"hide": "true"}}),
        md("#| hide\nA hidden_remark."),
        code("#| echo: false\nhidden_input = 1", outputs=[new_output("stream", name="stdout", text=OUTPUT)]),
        code("#| echo: true\nthe_comment_wins = 1", metadata={"nbdev": {"echo": "false"}}),
    )
    names = lessons.python("import toolkit; print(*sorted(toolkit.__all__))", exported("toolkit", path, ".py").parent)
    assert names == "bare elsewhere in_metadata with_a_value\n"
    page = text_of(exported("html", path, ".html"))
    assert OUTPUT in page and "the_comment_wins" in page
    assert not [name for name in ("setup", "by_metadata", "remark", "input") if f"hidden_{name}" in page]


def test_an_answer_in_text_is_folded_without_its_question(tmp_path):
    path = written(tmp_path, md(f"What is {OUTPUT}?\n\n=== BEGIN SOLUTION ===\n{SECRET}\n=== END SOLUTION ==="))
    assert Page(exported("html", path, ".html")).places == {OUTPUT: "shown", SECRET: "solution"}


def test_an_exercise_with_no_marked_blank_costs_no_points(tmp_path):
    path = written(tmp_path, code("def f():\n    pass\n\n# >>> SOLUTION\n# def f():\n#     return 1"))
    [file] = json.loads(attempt("check", path, "--profile", "lesson", "--format", "json"))["files"]
    assert [it["severity"] for it in file["findings"] if it["rule"] == "incomplete-exercise"] == ["hint"]
