"""The planner: the command, the rules and the window. PyYAML judges what is written."""

import json
from pathlib import Path

import pytest
from lessons import arcwright, code, load, md, sources, write
from window import until_equal

AWKWARD = 'Say "no": a \\n | b """ # c\n  and go on'
PLAN = f"""# Mine
chapters:
  - number: 1.1
    title: Sums
    closes_with: Totals hide how many there were.
    opens_with: {json.dumps(AWKWARD)}
    key_queries: [{{code: 1 + 1}}]
  - number: 1.10
    title: Café means
jargon_earning_order:
  - {{term: outlier, introduced: "1.10"}}
style_rules: [No em-dashes, Visual every 1-2 sections]
"""
RULES = {"unearned-term", "em-dash", "missing-visual", "missing-bridge", "unfilled-screenshot", "unreadable-plan"}


@pytest.fixture
def outline(tmp_path: Path) -> Path:
    path = tmp_path / "CURRICULUM-OUTLINE.yaml"
    path.write_text(PLAN, encoding="utf-8")
    return path


def found(lesson: Path) -> list[tuple[str, int | None]]:
    findings = json.loads(arcwright("check", lesson, "--format", "json").stdout)["files"][0]["findings"]
    return [(it["rule"], it["cell"]) for it in findings if it["rule"] in RULES]


@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")])
def test_each_chapter_gets_a_spec(outline, tmp_path, encoding, line_end):
    outline.write_text(PLAN, encoding=encoding, newline=line_end)
    assert "chapter 1.1: no claim yet" in arcwright("plan", outline, "-o", tmp_path / "specs").stderr
    first = load(tmp_path / "specs/chapter-1.1-spec.yaml")["chapter"]
    assert (first["opening_hook"], first["key_queries"]) == (AWKWARD, [{"code": "1 + 1"}])
    second = load(tmp_path / "specs/chapter-1.10-spec.yaml")["chapter"]
    assert second == {"number": "1.10", "title": "Café means", "jargon_introduced": [{"term": "outlier"}]}


def test_a_spec_of_the_authors_is_changed_only_when_asked(outline, tmp_path):
    own = tmp_path / "chapter-1.10-spec.yaml"
    own.write_text("chapter:\n  title: Old  # why\n  extra: 1\n")
    assert "--force" in arcwright("plan", outline, status=2).stderr
    assert not (tmp_path / "chapter-1.1-spec.yaml").exists()
    arcwright("plan", outline, "--force")
    forced = own.read_text(encoding="utf-8")
    assert 'title: "Café means"  # why\n  extra: 1\n' in forced
    arcwright("plan", outline)
    assert own.read_text(encoding="utf-8") == forced


def test_a_broken_plan_names_its_line(outline, tmp_path):
    outline.write_text("chapters:\n  - title: a: b\n")
    assert "CURRICULUM-OUTLINE.yaml: line 2: mapping values" in arcwright("plan", outline, status=2).stderr
    assert found(write(tmp_path / "1.1-sums.ipynb", [md("# Sums")])) == [("unreadable-plan", None)]


def test_a_lesson_is_checked_against_its_chapter(outline, tmp_path):
    cells = [md("# Adding"), md("## A\nOutliers lurk."), md("## B\nSo — add."), md("## C\nMore.")]
    cells += [md("## D\n<!-- SCREENSHOT: the total -->"), md("## E\nThe end.")]
    lesson = write(tmp_path / "arc/1.1-adding.ipynb", cells)
    expected = {"unearned-term": 2, "missing-visual": 2, "em-dash": 3, "unfilled-screenshot": 5, "missing-bridge": 6}
    assert dict(found(lesson)) == expected
    assert found(write(tmp_path / "notes.ipynb", cells)) == []
    (tmp_path / "arcwright.toml").write_text('[rules]\nem-dash = "off"\n')
    assert "em-dash" not in dict(found(lesson))
    assert "jargon_earning_order" in arcwright("rule", "unearned-term").stdout
    outline.unlink()
    assert found(lesson) == []


def test_a_lesson_that_keeps_to_the_plan_is_left_in_peace(outline, tmp_path):
    cells = [md("# Sums\n`outlier — x`"), md("## A"), code("outlier = 1"), md("## Outro\nNext: the outlier.")]
    cells += [md("## Resources"), md("A book."), md("A talk.")]
    assert found(write(tmp_path / "1.1-sums.ipynb", cells)) == []


def test_from_an_empty_folder_through_the_planner_to_an_open_lesson(launch, tmp_path):
    folder = tmp_path / "birds"
    folder.mkdir()
    outline = folder / "CURRICULUM-OUTLINE.yaml"
    window = launch()
    window.click(".ways-in button", "Plan a course")
    window.answer_dialog("Choose the Course’s Folder", folder)
    window.fill("The course’s title", "Birds: a count")
    window.fill("Who is the reader?", "A walker")
    window.find(".plan-checklist .passes", "The reader is known")
    window.click(".planner .button", "Leave")
    window.find(".start")
    outline.write_text(outline.read_text() + "# my note\nbudget: 3\n")

    window.click(".ways-in button", "Plan a course")
    window.answer_dialog("Choose the Course’s Folder", folder)
    window.find(".planner blockquote", "A walker")
    window.fill("What goes wrong at the start?", "No owls")
    window.click(".planner .button", "Next")
    for place, title in enumerate(["Owls", "Counting"], 1):
        window.click(".planner .button", "Add chapter")
        window.fill(f"Title of chapter {place}", title)
    window.click(".plan-chapters li:last-child .button", "Details")
    window.fill("What does it open with?", "Dawn in the marsh")
    window.click(".needs input")
    first, second = window.driver.find_elements("css selector", ".plan-chapters .grip")
    window.pointer().click_and_hold(second).move_by_offset(0, -8).move_to_element(first).release().perform()
    window.find(".plan-checklist small", "chapter 1.1: it needs 1.2, which comes later")
    until_equal(lambda: [it["title"] for it in load(outline)["chapters"]], ["Counting", "Owls"])
    assert "# my note\nbudget: 3\n" in outline.read_text()

    for name in ("Data", "Voice", "Build"):
        window.click(".planner .button", f"Next: {name}")
    window.click("[aria-label='Build lesson 1.1']")
    window.find(".cell", "Counting")
    assert any("Dawn in the marsh" in it for it in sources(folder / "chapter-1.1-counting.ipynb"))
    assert load(folder / "chapter-1.2-spec.yaml")["series"]["title"] == "Birds: a count"
