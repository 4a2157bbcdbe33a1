"""The `arcwright` command: its output, its files and its exit status."""

import json

import lessons
import pytest
from lessons import arcwright, code, md


@pytest.fixture
def lesson(tmp_path):
    return lessons.write(tmp_path / "averages.ipynb", lessons.averages())


def test_outline(lesson):
    [title] = json.loads(arcwright("outline", lesson, "--format", "json").stdout)["sections"]
    assert (title["title"], title["cell"], title["cells"]) == ("Averages", 1, 8)
    assert [(part["title"], part["cell"], part["cells"], part["sections"]) for part in title["sections"]] == [
        ("Part 1: Mean", 3, 2, []),
        ("Part 2: Median", 5, 2, []),
        ("Part 3: Mode", 7, 2, []),
    ]
    assert "7-8    Part 3: Mode" in arcwright("outline", lesson).stdout


def test_a_move_and_its_reverse_restore_the_bytes(lesson):
    before = lesson.read_bytes()
    assert "Part 3 → Part 1" in arcwright("move", lesson, "Mode", "--before", "Part 1").stdout
    assert lessons.sources(lesson)[2] == "## Part 1: Mode"
    arcwright("move", lesson, "cell:3", "--after", "Median")
    assert lesson.read_bytes() == before


def test_a_move_to_another_file_warns_and_leaves_the_lesson(tmp_path):
    lesson = lessons.write(tmp_path / "a.ipynb", [md("# A"), code("rate = 2"), md("# B"), code("rate")])
    before = lesson.read_bytes()
    done = arcwright("move", lesson, "B", "--before", "A", "-o", tmp_path / "b.ipynb", "--format", "json")
    assert json.loads(done.stdout)["warnings"] == ["cell 2 (B) uses `rate` before cell 4 (A) defines it"]
    assert lessons.sources(tmp_path / "b.ipynb")[0] == "# B" and lesson.read_bytes() == before
    arcwright("move", lesson, "A", "--after", "B", "-o", tmp_path / "b.ipynb")
    other = lessons.write(tmp_path / "c.ipynb", [md("Another lesson")])
    assert "--force" in arcwright("move", lesson, "A", "--after", "B", "-o", other, status=2).stderr


@pytest.mark.parametrize(
    ("section", "other", "message"),
    [
        ("Range", "Mean", "no heading matches “Range”"),
        ("Part", "Mean", "cell:5  Part 2: Median"),
        ("cell:4", "Mean", "no section starts in cell 4"),
        ("Averages", "Mode", "cannot be moved into itself"),
    ],
)
def test_a_move_that_cannot_be_made_says_why(lesson, section, other, message):
    assert message in arcwright("move", lesson, section, "--before", other, status=2).stderr


def test_an_unreadable_file_is_named_with_its_cause(tmp_path):
    (tmp_path / "a.ipynb").write_text('{"cells": [\n{')
    assert "a.ipynb: line 2: the file is cut off" in arcwright("outline", tmp_path / "a.ipynb", status=2).stderr


def test_export_notebook_goes_under_dist_and_spares_other_files(lesson, tmp_path):
    arcwright("export", "notebook", lesson, cwd=tmp_path)
    assert "[Mean](#Part-1:-Mean)" in lessons.sources(tmp_path / "dist" / "averages.ipynb")[0]
    other = lessons.write(tmp_path / "other.ipynb", [])
    assert "--force" in arcwright("export", "notebook", lesson, "-o", other, status=2).stderr
    assert "the lesson itself" in arcwright("export", "notebook", lesson, "-o", lesson, "--force", status=2).stderr
    arcwright("export", "notebook", lesson, "-o", other, "--force")
    assert len(lessons.sources(other)) == 8


def test_each_arc_gets_a_toolkit_that_stands_alone(tmp_path):
    first = lessons.write(tmp_path / "arc-0-a" / "0.1-x.ipynb", [code("def double(x): return 2 * x")])
    later = [code("from arc_0_toolkit import double"), code("def quadruple(x): return double(double(x))")]
    lessons.write(tmp_path / "arc-1-b" / "1.1-y.ipynb", later)
    arcwright("export", "toolkit", tmp_path, "--check", status=1)
    arcwright("export", "toolkit", tmp_path)
    script = "import arc_1_toolkit as kit; print(kit.__all__, kit.quadruple(1))"
    assert lessons.python(script, cwd=tmp_path / "arc-1-b") == "['quadruple'] 4\n"
    arcwright("export", "toolkit", tmp_path, "--check")
    first.write_text(first.read_text().replace("2 * x", "x + x"))
    assert "stale" in arcwright("export", "toolkit", tmp_path, "--arc", 0, "--check", status=1).stdout
    assert "no arc 5" in arcwright("export", "toolkit", tmp_path, "--arc", 5, status=2).stderr
