"""The course view, in the real window."""

import pytest
from lessons import code, md, python, sources, write
from window import until, until_equal

TOTAL = "def total(xs):\n    return sum(xs)"


@pytest.fixture
def course(tmp_path):
    root = tmp_path / "statistics"
    write(root / "0.1-sums.ipynb", [md("# Module 0.1: Sums\n\nNext: [means](0.2-means.ipynb)"), code(TOTAL)])
    means = "from arc_0_toolkit import total\n\ndef mean(xs):\n    return total(xs) / len(xs)"
    write(root / "0.2-means.ipynb", [md("# Module 0.2: Means"), code(means)])
    stub = "def count(xs):\n    # --- YOUR CODE BELOW ---\n    pass"
    answer = "# --- SOLUTION ---\ndef count(xs):\n    return len(list(xs))"
    counts = [md("# Module 0.3: Counts"), code("print(open('birds.txt').read())"), code(stub), code(answer)]
    write(root / "0.3-counts.ipynb", counts)
    (root / "birds.txt").write_text("owl")
    return root


def titles(window):
    return [title.strip() for title in window.texts(".modules .main strong")]


def test_modules_are_reordered_and_the_course_is_exported(launch, course):
    window = launch(course)
    until_equal(lambda: titles(window), ["Module 0.1: Sums", "Module 0.2: Means", "Module 0.3: Counts"])
    _, second, third = window.driver.find_elements("css selector", ".modules .grip")
    window.pointer().click_and_hold(third).move_by_offset(0, -8).move_to_element(second).release().perform()
    window.find(".rename", "0.2-counts.ipynb")
    assert (course / "0.3-counts.ipynb").exists()
    window.click(".dialog .button", "Move")
    until_equal(lambda: titles(window), ["Module 0.1: Sums", "Module 0.2: Counts", "Module 0.3: Means"])
    assert sources(course / "0.1-sums.ipynb")[0].endswith("[means](0.3-means.ipynb)")

    window.click(".segments button", "Symbols")
    window.find("[aria-label='0.3-means.ipynb uses total']")

    window.click(".course .button", "Export Course")
    window.find(".listing", "birds.txt")
    assert not (course / "dist").exists()
    window.click(".dialog .button.primary", "Export")
    window.find(".notice", "Exported course")
    handout = course / "dist" / "course"
    assert (handout / "birds.txt").read_text() == "owl"
    assert "len(list" not in "".join(sources(handout / "0.2-counts.ipynb"))
    assert python("from arc_0_toolkit import mean; print(mean([1, 3]))", handout) == "2.0\n"


def test_lessons_keep_their_edits_behind_each_other_and_a_stale_artifact_shows(launch, course):
    window = launch(course)
    window.click(".segments button", "Artifacts")
    window.click(".upkeep .button", "Export")
    window.click(".upkeep .button", "Try Import")
    window.find(".upkeep", "It imports in a fresh Python")

    window.click(".segments button", "Modules")
    window.click(".open-lesson", "Sums")
    window.edit("def total")
    window.type(" + 0")
    window.command("Show or Hide the Course")
    window.find(".segments button", "Artifacts (1 stale)")
    window.click(".open-lesson", "Counts")
    window.command("Student Copy")
    window.find(".notice", "Exported 0.3-counts.ipynb")
    assert "len(list" not in "".join(sources(course / "dist" / "student" / "0.3-counts.ipynb"))

    window.press("ctrl+w")
    window.find(".dialog", "Save your edits to 0.1-sums.ipynb?")
    window.click(".dialog .button.primary", "Save")
    window.find(".start")
    assert sources(course / "0.1-sums.ipynb")[1] == TOTAL + " + 0"


def test_a_pasted_definition_is_fixed_from_the_course_view(launch, course):
    spread = "def spread(xs):\n    low, high = min(xs), max(xs)\n    width = high - low\n    return width"
    write(course / "0.4-ranges.ipynb", [md("# Ranges"), code(spread)])
    write(course / "0.5-scaling.ipynb", [md("# Scaling"), code(spread), code("spread([1, 5])")])
    window = launch(course)
    window.click(".segments button", "Findings (")
    window.click(".upkeep .button", "Fix")
    window.find(".difference .removed", "def spread")
    window.click(".dialog .button", "Apply")
    window.find(".cell .source", "import spread")
    window.press("ctrl+z")
    until(lambda: any("def spread" in text for text in window.texts(".cell .source")))
