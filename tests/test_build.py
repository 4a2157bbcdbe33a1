"""`arcwright build` and Build from Outline, judged by nbformat and a real kernel."""

import json
import subprocess

import judge
import pytest
from lessons import BINARIES, ROOT, arcwright, md, sources, write
from window import until

FINISHED = (ROOT / "docs" / "building.md").read_text(encoding="utf-8").split("````")[1].removeprefix("markdown\n")
AWKWARD = 'It\'s "deep": a \\n | b """ \\'
SKETCH = f"""# Module 2.1: {AWKWARD} — Narrative Outline

> **Status**: half done

## Engagement Plan

| Type | Count | What |
|---|---|---|
| Plotly | 1 | P(a|b) |
| Widget | 2 | sliders |

## The sketch

### PART 0: Low water

**Mood**: Calm.
**Scenario**: A boat on the mud.

**Visual**: Plotly chart of {AWKWARD}

### SECTION C: High water

**Widget (ipywidgets)**:
- {AWKWARD}

**Animation**: {AWKWARD}

**Video**: {AWKWARD} (`abcdefghijk`)

**Verification cell**: {AWKWARD}

### PART 4: Exercises

**Exercise 1**: Soundings
Measure.

**Exercise 2 [BUILD-A-TOY]**: A gauge

### OUTRO
"""


def build(folder, text, name="module-1.2-outline.md", *options, status=0):
    (folder / name).write_text(text, encoding="utf-8")
    return arcwright("build", name, *options, cwd=folder, status=status)


def test_a_sketch_builds_a_lesson_that_runs_with_its_text_intact_and_the_same_bytes_each_time(tmp_path):
    done = build(tmp_path, SKETCH, "module-2.1-outline.md")
    assert "half done" in done.stderr and "counts 2 of “Widget”" in done.stderr
    path = tmp_path / "module-2.1.ipynb"
    cells = judge.execute(path).cells
    kinds = [cell.id.split("-")[1] for cell in cells if cell.id.startswith("engagement-")]
    assert kinds == ["concept", "plotly", "widget", "anim", "video", "widget"]
    headings = [cell.source[3:] for cell in cells if cell.source.startswith("## ")]
    assert headings == ["PART 0: Low water", "SECTION C: High water", "PART 4: Exercises", "OUTRO", "Resources"]
    assert sum(AWKWARD in cell.source for cell in cells) == 7
    first = path.read_bytes()
    arcwright("build", "module-2.1-outline.md", cwd=tmp_path)
    assert path.read_bytes() == first
    path.unlink()
    arcwright("build", "module-2.1-outline.md", cwd=tmp_path)
    assert path.read_bytes() == first


def test_the_manuals_outline_builds_a_finished_lesson(tmp_path):
    summary = json.loads(build(tmp_path, FINISHED, "module-1.2-outline.md", "--format", "json").stdout)
    assert (summary["toDos"], summary["warnings"]) == (0, [])
    cells = judge.execute(tmp_path / "module-1.2.ipynb").cells
    assert next(cell for cell in cells if "def height" in cell.source).outputs[0].text == "-2.0\n"


@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-8", "\r")])
def test_the_way_a_source_is_saved_does_not_change_the_lesson(tmp_path, encoding, line_end):
    build(tmp_path, FINISHED)
    (tmp_path / "module-1.2-outline.md").write_text(FINISHED, encoding=encoding, newline=line_end)
    arcwright("build", "module-1.2-outline.md", "-o", "other.ipynb", cwd=tmp_path)
    assert sources(tmp_path / "other.ipynb") == sources(tmp_path / "module-1.2.ipynb")


def test_a_notebook_from_elsewhere_is_replaced_only_by_force_and_the_source_never(tmp_path):
    path = write(tmp_path / "module-1.2.ipynb", [md("# Mine")])
    assert "--force" in build(tmp_path, FINISHED, status=2).stderr
    assert sources(path) == ["# Mine"]
    assert "source itself" in build(tmp_path, FINISHED, "a.md", "-o", "a.md", "--force", status=2).stderr
    build(tmp_path, FINISHED, "module-1.2-outline.md", "--force")
    assert sources(path)[0].startswith("# Module 1.2: Tides")


def test_scaffold_and_audit_read_an_outline_and_leave_it_as_it_is(tmp_path):
    text = FINISHED.replace("print(round", "pd.read_csv('https://example.org/tides.csv')\nprint(round")
    build(tmp_path, text)
    source, built = tmp_path / "module-1.2-outline.md", tmp_path / "module-1.2.ipynb"
    listed = json.loads(arcwright("scaffold", source, "--format", "json").stdout)["files"][0]["candidates"]
    assert listed
    assert "name one with -o" in arcwright("scaffold", source, "--apply", "all", status=2).stderr
    built.unlink()
    arcwright("scaffold", source, "--apply", "all", "-o", built)
    assert any("def height" in it for it in sources(built))
    assert source.read_text(encoding="utf-8") == text
    audit = subprocess.run(
        [BINARIES / "arcwright", "audit", source, "--format", "json"], capture_output=True, check=False
    )
    assert json.loads(audit.stdout)["files"][0]["audits"]


def test_the_preview_follows_the_source_and_building_opens_the_lesson(launch, tmp_path):
    source, path = tmp_path / "chapter-1.1-spec.yaml", tmp_path / "chapter-1.1.ipynb"
    spec = "chapter:\n  title: Tides\n  opening_hook: The harbour is empty.\n"
    source.write_text(spec)
    window = launch()

    def preview():
        window.command("Build from Outline")
        window.answer_dialog("Open Outline", source)

    window.find(".start")
    preview()
    window.find(".build-preview", "The harbour is empty.")
    source.write_text(spec + "  depth: a: b\n")
    window.find(".build-fault", "line 4")
    source.write_text(spec.replace("empty", "full"))
    window.find(".build-preview:not(.stale)", "The harbour is full.")
    assert not path.exists()
    window.click(".button", "Build and Open")
    window.find(".cell", "The harbour is full.")

    source.write_text(spec.replace("empty", "frozen"))
    preview()
    window.find(".build-change", "Updated")
    window.click(".button", "Update and Open")
    window.find(".cell", "The harbour is frozen.")
    until(lambda: "The harbour is frozen." in sources(path))


def test_a_lesson_with_to_dos_is_not_ready_and_its_planning_stays_with_the_author(tmp_path):
    source, lesson = tmp_path / "module-1.1-outline.md", tmp_path / "module-1.1.ipynb"
    source.write_text(
        "# Module 1.1: Tides\n\n## Status\n\nAsk about the budget\n\n## Part 1: Ebb\n\n**Code**: a cosine\n"
    )
    arcwright("build", source, "-o", lesson)
    assert "Ask about the budget" in lesson.read_text()
    assert json.loads(arcwright("check", lesson, "--format", "json").stdout)["files"][0]["score"] < 90
    arcwright("export", "student", lesson, "-o", tmp_path / "copy.ipynb")
    assert "budget" not in (tmp_path / "copy.ipynb").read_text()
    arcwright("export", "toolkit", lesson, "-o", tmp_path / "toolkit.py")
    assert "def arc_progress_map" in lesson.read_text()
    assert "arc_progress_map" not in (tmp_path / "toolkit.py").read_text()
