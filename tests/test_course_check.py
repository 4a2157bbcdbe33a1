"""The findings of a course as a whole, from the command line."""

import json

from lessons import arcwright, code, python, sources, write

SHAPES = """import math

def disc(r):
    return math.pi * r**2

class Tin:
    def __init__(self, r, h):
        self.volume = disc(r) * h
"""


def test_a_lesson_prints_the_same_once_its_copies_are_imports(tmp_path):
    arc = tmp_path / "arc-0-shapes"
    write(arc / "0.1-discs.ipynb", [code(SHAPES)])
    lesson = write(arc / "0.2-tins.ipynb", [code(SHAPES), code("print(round(Tin(1, 2).volume, 2))")])
    arcwright("export", "toolkit", tmp_path)
    before = sources(lesson)
    assert python("\n".join(before), arc) == "6.28\n"

    assert "pasted-definition" in arcwright("check", tmp_path, "--fix").stdout
    assert '+    "from arc_0_toolkit import disc' in arcwright("check", tmp_path, "--diff", "--unsafe-fixes").stdout
    assert sources(lesson) == before

    assert "Fixed 2" in arcwright("check", tmp_path, "--fix", "--unsafe-fixes").stderr
    assert "class Tin" not in sources(lesson)[0]
    assert python("\n".join(sources(lesson)), arc) == "6.28\n"
    arcwright("export", "toolkit", tmp_path)
    assert python("\n".join(sources(lesson)), arc) == "6.28\n"
    assert "0 errors, 0 warnings" in arcwright("check", tmp_path).stderr


def test_course_findings_are_in_each_format(tmp_path):
    write(tmp_path / "ch1/ch1.ipynb", [code(SHAPES)])
    lesson = write(tmp_path / "ch2/ch2.ipynb", [code("x = 1\nfrom previous_modules import cone")])
    (tmp_path / "ch2/previous_modules.py").write_text("\ndef disc(r):\n    return 3 * r**2\n")

    def check(form):
        return arcwright("check", ".", "--format", form, cwd=tmp_path, status=1).stdout

    assert "ch2.ipynb: cell 1, line 2: error: unexported-import: `cone`" in check("text")
    assert "previous_modules.py: line 2: warning: drifted-definition: `disc`" in check("text")

    found = json.loads(check("json"))
    assert [finding["rule"] for finding in found["files"][1]["findings"]] == ["unexported-import"]
    assert found["files"][1]["score"] == 89
    assert found["course"][0]["difference"]["file"] == "def disc(r):\n    return 3 * r**2"

    line = next(nth for nth, text in enumerate(lesson.read_text().splitlines(), 1) if "cone" in text)
    assert f"::error file=ch2/ch2.ipynb,line={line},title=unexported-import::" in check("github")
    assert "::warning file=ch2/previous_modules.py,line=2,title=drifted-definition::" in check("github")


def test_a_course_rule_is_explained_and_can_be_made_an_error(tmp_path):
    assert "dead-lesson-link" in arcwright("rule").stdout
    assert "export toolkit" in arcwright("rule", "missing-toolkit").stdout
    write(tmp_path / "arc-0/0.1-discs.ipynb", [code(SHAPES)])
    assert "arc-0: warning: missing-toolkit" in arcwright("check", tmp_path).stdout
    (tmp_path / "arcwright.toml").write_text('[rules]\nmissing-toolkit = "error"')
    assert "arc-0: error: missing-toolkit" in arcwright("check", tmp_path, status=1).stdout
