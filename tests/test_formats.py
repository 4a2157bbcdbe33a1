"""Each stored format, pinned in formats/1 as version 1 wrote it. Those files are never regenerated."""

import json
import shutil
from pathlib import Path

import pytest
from lessons import arcwright, contents, load, sources
from window import until

PINNED = Path(__file__).parent / "formats" / "1"


@pytest.fixture
def course(tmp_path):
    root = tmp_path / "course"
    shutil.copytree(PINNED, root, ignore=shutil.ignore_patterns("drafts"))
    (root / "out").mkdir()
    (root / "export-record.json").rename(root / "out/.arcwright-export.json")
    shutil.copy(root / "line.svg", root / "out")
    return root


def replace(path: Path, old: str, new: str) -> None:
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def test_settings_and_the_notes_of_cells_are_read(course):
    checked = json.loads(arcwright("check", course / "lesson.ipynb", "--format", "json").stdout)["files"][0]
    assert "empty-cell" not in [it["rule"] for it in checked["findings"]]
    assert (
        "`spare` (lesson.ipynb, cell 3): it is unticked"
        in arcwright("export", "toolkit", course / "lesson.ipynb").stderr
    )
    replace(course / "lesson.ipynb", '"mean([])"', '"[][0]"')
    assert "ZeroDivisionError" in arcwright("run", course / "lesson.ipynb", status=1).stdout


def test_the_configuration_is_read(course):
    (course / "empty.ipynb").touch()
    assert "below the minimum of 12" in arcwright("check", course / "empty.ipynb", status=1).stdout


def test_exports_are_known_as_ours_and_replaced_unasked(course):
    replace(course / "lesson.ipynb", "sum(x)", "sum(x, 0)")
    replace(course / "line.svg", "/>", "></svg>")
    for kind, target in [("toolkit", "toolkit.py"), ("notebook", "exported.ipynb"), ("course", "out")]:
        arcwright("export", kind, "lesson.ipynb", "-o", target, cwd=course)
    assert all("sum(x, 0)" in (course / it).read_text() for it in ("toolkit.py", "exported.ipynb"))
    assert "</svg>" in (course / "out/line.svg").read_text()


def test_a_change_to_the_plan_reaches_its_spec_and_the_built_lesson(course):
    replace(course / "CURRICULUM-OUTLINE.yaml", "A long bill.", "A short bill.")
    arcwright("plan", course)
    arcwright("build", "chapter-1-spec.yaml", "-o", "built.ipynb", cwd=course)
    built = "".join(sources(course / "built.ipynb"))
    assert ("A short bill." in built, "A long bill." in built) == (True, False)


SCAFFOLD = "scaffold lesson.ipynb --apply all"
NEWER = {
    "settings": ("lesson.ipynb", '"version": 1\n  }', SCAFFOLD),
    "notes of a cell": ("lesson.ipynb", '"version": 1,\n     "written"', SCAFFOLD),
    "build record": ("built.ipynb", '"version": 1\n   }', "build chapter-1-spec.yaml -o built.ipynb"),
    "script stamp": ("toolkit.py", "arcwright-stamp 1", "export toolkit lesson.ipynb -o toolkit.py"),
    "notebook stamp": ("exported.ipynb", '"version": 1\n  }', "export notebook lesson.ipynb -o exported.ipynb"),
    "export record": ("out/.arcwright-export.json", '"version": 1', "export course lesson.ipynb -o out"),
    "plan": ("CURRICULUM-OUTLINE.yaml", "arcwright_format: 1", "plan . --force"),
    "spec": ("chapter-1-spec.yaml", "(format 1", "plan . --force"),
    "configuration": ("arcwright.toml", "version = 1", "check . --fix"),
}


@pytest.mark.parametrize(("name", "version", "command"), NEWER.values(), ids=NEWER)
def test_a_newer_version_is_left_intact_with_a_message(course, name, version, command):
    replace(course / name, version, version.replace("1", "2"))
    before = contents(course)
    said = arcwright(*command.split(), cwd=course, status=2).stderr
    assert Path(name).name in said
    assert "a newer Arcwright" in said or "update Arcwright" in said
    assert contents(course) == before


@pytest.fixture
def home(course, tmp_path):
    """The pinned preferences and drafts, which name their files as being in /course."""
    preferences, drafts = tmp_path / ".home/config/arcwright/preferences.json", tmp_path / ".home/data/arcwright/drafts"
    preferences.parent.mkdir(parents=True)
    shutil.copy(PINNED / "preferences.json", preferences)
    shutil.copytree(PINNED / "drafts", drafts)
    for path in [preferences, *drafts.glob("*/draft.json")]:
        replace(path, '"/course/', f'"{course}/')
    return preferences, drafts


def test_preferences_drafts_and_the_layout_are_read(launch, course, home):
    window = launch()
    window.find(".start", "lesson.ipynb")
    window.find("dialog .draft", "CURRICULUM-OUTLINE.yaml")
    assert not window.has("dialog .caution")
    window.click("dialog .button", "Recover All")
    until(lambda: load(course / "CURRICULUM-OUTLINE.yaml")["metadata"].get("audience") == "A walker")
    window.click(".planner .button", "Leave")
    window.save()
    assert sources(course / "lesson.ipynb") == ["# Means and more", *sources(PINNED / "lesson.ipynb")[1:]]

    keep = "localStorage.setItem('layout.v1', arguments[0]); localStorage.setItem('layout.v2', 'later')"
    window.script(keep, (PINNED / "layout.json").read_text())
    window.driver.refresh()
    window.find("html[data-theme=dark] .cell")
    assert not window.has("nav.side")
    window.press("ctrl+b")
    window.find("nav.side")
    assert window.script("return localStorage.getItem('layout.v2')") == "later"


def test_the_window_leaves_newer_preferences_drafts_and_settings_intact_and_says_so(launch, course, home):
    preferences, drafts = home
    preferences.write_text('{"version": 2, "recent": {"in": "another shape"}}')
    for record in drafts.glob("*/draft.json"):
        replace(record, '"version": 1,\n "time"', '"version": 2,\n "time"')
    lesson = course / "lesson.ipynb"
    replace(lesson, '"version": 1', '"version": 2')
    before = {path: path.read_bytes() for path in [preferences, *drafts.glob("*/*")]}
    text = lesson.read_text()

    window = launch(lesson)
    window.find(".notice", "preferences.json: a newer Arcwright wrote it")
    window.find(".notice", "lesson.ipynb: this notebook's settings were written by a newer Arcwright")
    window.find("dialog .caution", "a newer Arcwright wrote this draft")
    window.click("dialog .button", "Decide Later")
    window.edit("Means")
    window.type("!")
    window.save()
    assert lesson.read_text() == text.replace("# Means", "# Means!")
    assert {path: path.read_bytes() for path in before} == before
