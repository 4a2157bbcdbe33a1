"""The course view, in the real window."""

import pytest
from lessons import arcwright, code, md, python, sources, write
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
    window.click(".course-list .button", "Export")
    window.click(".course-list .button", "Try Import")
    window.find(".course-list", "It imports in a fresh Python")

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
    window.click(".course-list .button", "Fix")
    window.find(".difference .removed", "def spread")
    window.click(".dialog .button", "Apply")
    window.find(".cell .source", "import spread")
    window.press("ctrl+z")
    until(lambda: any("def spread" in text for text in window.texts(".cell .source")))


def test_the_arc_is_listed_above_the_outline_and_its_modules_are_reached_by_keys(launch, course):
    write(course / "0.4-ranges.ipynb", [md("A word first."), md("## Ranges"), code("print(nowhere)")])
    window = launch(course / "0.1-sums.ipynb")
    until_equal(lambda: window.texts(".arc-modules .label"), ["0.1: Sums", "0.2: Means", "0.3: Counts", "Ranges"])
    score = window.texts(".arc-modules b")[0]
    window.edit("def total")
    window.type(" + nowhere(")
    until(lambda: window.texts(".arc-modules b")[0] != score)

    window.press("Escape", "ctrl+shift+e")
    window.find(".outline:focus")
    window.press(*["shift+Tab"] * 3)
    window.find(".arc-modules [aria-current='true']:focus", "Sums")
    window.press("Down", "Return")
    window.find(".lesson:focus", "Module 0.2: Means")
    window.find(".arc-modules button:has([aria-label='unsaved'])", "Sums")
    window.press("ctrl+l")
    window.find(".picker input:focus")
    window.type("ranges\n")
    window.find(".arc-modules [aria-current='true']", "Ranges")


def test_the_focus_follows_a_module_that_is_moved_by_keys(launch, course):
    window = launch(course)
    window.find(".open-lesson:focus", "Sums")
    window.press(*["Tab"] * 4, "alt+Up")
    window.find(".dialog .button:focus", "Move")
    window.press("Return")
    window.find(".open-lesson:focus", "Module 0.2: Counts")


def test_shared_previous_modules_keep_what_a_later_lesson_imports(launch, course):
    write(course / "0.4-ranges.ipynb", [md("# Ranges"), code("from previous_modules import total")])
    window = launch(course / "0.1-sums.ipynb")
    window.command("Previous Modules")
    window.find(".notice .cautions", "0.4-ranges.ipynb")
    assert python("from previous_modules import total; print(total([1, 2]))", course) == "3\n"


def test_previous_modules_get_the_name_that_the_lesson_imports(launch, tmp_path):
    root = tmp_path / "book"
    write(root / "ch1" / "ch1.ipynb", [md("# One"), code(TOTAL)])
    for name in ("ch2", "ch3"):
        write(root / name / f"{name}.ipynb", [md(f"# {name}"), code("from previous_chapters import total")])
    drifted = "def total(xs):\n    return sum(xs) + 1\n"
    (kept := root / "ch3" / "previous_chapters.py").write_text(drifted)
    window = launch(root)
    window.click(".segments button", "Findings (")
    window.click(".course-list .button", "Compare")
    window.find(".difference .added", "sum(xs) + 1")
    window.press("Escape")

    window.click(".segments button", "Artifacts")
    window.find("[aria-label='Previous modules'] li", "ch2/previous_chapters.pynot exported yet")
    window.click("[aria-label='Previous modules'] .button", "Replace…")
    window.click(".dialog .button", "Cancel")
    assert kept.read_text() == drifted

    window.click(".segments button", "Modules")
    window.click(".open-lesson", "ch2")
    window.find(".lesson", "ch2")
    window.command("Previous Modules")
    window.find(".notice", "Exported previous_chapters.py")
    assert not window.has(".notice .cautions") and not list(root.rglob("previous_modules.py"))
    assert python("from previous_chapters import total; print(total([1, 2]))", root / "ch2") == "3\n"

    window.press("ctrl+shift+l")
    window.click(".segments button", "Artifacts")
    window.find(".course-list li", "ch2/previous_chapters.pyup to date")
    window.click("[aria-label='Distilled notebook'] .button")
    window.find("[aria-label='Distilled notebook'] li", "ch2_distilled.ipynbup to date")


def test_the_course_is_exported_to_a_chosen_folder(launch, course, tmp_path):
    (out := tmp_path / "autumn").mkdir()
    window = launch(course)
    window.click(".course .button", "Export Course")
    window.click(".dialog .button", "Choose Folder")
    window.answer_dialog("Export the Course To", out)
    window.find(".listing", str(out))
    window.press("Return")
    window.find(".notice", "Exported autumn")
    assert (out / "birds.txt").exists() and not (course / "dist").exists()


@pytest.fixture
def hold(screen, tmp_path, monkeypatch):
    """While this file exists, slow work stands still."""
    switch = tmp_path / "hold"
    monkeypatch.setitem(screen, "ARCWRIGHT_HOLD_WHILE", str(switch))
    return switch


def test_the_author_types_and_saves_while_a_course_is_exported(hold, launch, course):
    lesson = course / "0.1-sums.ipynb"
    window = launch(lesson)
    hold.touch()
    window.command("Export Course")
    window.find(".task", "Getting the course ready")
    window.edit("def total")
    window.type(" + 0")
    window.save()
    assert sources(lesson)[1] == TOTAL + " + 0"
    assert window.has(".task .spinning")

    # The listing does not open under the author's fingers.
    hold.unlink()
    window.find(".task .button", "Continue")
    window.type(" + 1")
    window.find(".cm-focused", "+ 0 + 1")
    window.click(".task .button", "Continue")
    window.find(".listing", "birds.txt")

    hold.touch()
    window.click(".dialog .button.primary", "Export")
    window.find(".task", "Writing the course")
    window.find(".cm-focused")
    window.type(" + 2")
    window.find(".cm-focused", "+ 1 + 2")
    window.save()
    assert sources(lesson)[1] == TOTAL + " + 0 + 1 + 2"
    assert not (course / "dist").exists()

    hold.unlink()
    window.find(".notice", "Exported course")
    assert sources(course / "dist" / "course" / "0.1-sums.ipynb")[1] == TOTAL
    assert sources(lesson)[1] == TOTAL + " + 0 + 1 + 2"


def test_a_slow_export_says_so_and_can_be_stopped(hold, launch, course):
    window = launch(course / "0.1-sums.ipynb")
    hold.touch()
    window.command("Export Course")
    window.find(".task", "Getting the course ready")
    window.command("Stop Background Work")
    window.find(".lesson:focus")
    hold.unlink()
    until(lambda: not window.has(".task"))
    assert not window.has("dialog") and not (course / "dist").exists()


def test_a_move_keeps_what_is_typed_meanwhile_and_is_undone_in_every_file(hold, launch, course):
    before = {path.name: path.read_bytes() for path in course.iterdir()}
    window = launch(course)
    window.find(".open-lesson:focus", "Sums")
    window.press("alt+Down")
    window.click(".dialog .button", "Move")
    until_equal(lambda: titles(window), ["Module 0.1: Means", "Module 0.2: Sums", "Module 0.3: Counts"])
    window.click(".notice .button", "Undo")
    until_equal(lambda: titles(window), ["Module 0.1: Sums", "Module 0.2: Means", "Module 0.3: Counts"])
    assert {path.name: path.read_bytes() for path in course.iterdir()} == before

    hold.touch()
    window.press("ctrl+shift+z")
    window.find(".task", "Redoing")
    window.click(".course .button", "0.1-sums.ipynb")
    window.edit("def total")
    window.type(" + 0")
    window.find(".saving.modified")
    hold.unlink()
    window.find(".cell", "Module 0.2: Sums")
    window.type(" + 1")
    window.find(".cm-focused", "+ 0 + 1")
    window.save()
    assert sources(course / "0.2-sums.ipynb") == [
        "# Module 0.2: Sums\n\nNext: [means](0.1-means.ipynb)",
        TOTAL + " + 0 + 1",
    ]


def test_a_lesson_scores_in_the_window_as_it_does_in_the_terminal(launch, tmp_path):
    write(tmp_path / "arc-0/0.1-a.ipynb", [md("# A"), code(TOTAL)])
    lesson = write(tmp_path / "arc-0/0.2-b.ipynb", [md("# B"), code("from previous_modules import total, missing")])
    assert "0.2-b.ipynb: 89/100" in arcwright("check", tmp_path, status=1).stdout
    window = launch(lesson)
    window.find(".side", "no earlier module defines it")
    until_equal(lambda: window.texts(".arc-modules b"), ["100", "89"])
    window.edit("import total")
    window.press(*["BackSpace"] * len(", missing"))
    until_equal(lambda: window.texts(".arc-modules b"), ["100", "100"])
    until(lambda: not any("no earlier module" in text for text in window.texts(".side")))


def test_the_reading_is_shown_and_overruled(launch, tmp_path):
    root = tmp_path / "games"
    for name, title in [("chap01", "Coins"), ("chap02", "Dice"), ("chap03", "Cards"), ("dist/chap01", "Coins")]:
        write(root / f"{name}.ipynb", [md(f"# {title}")])
    listed = '[[arcs]]\nnumber = 0\nmodules = ["chap02.ipynb", "chap01.ipynb"]\n'
    (root / "arcwright.toml").write_text(listed)
    window = launch(root)
    window.find(".set-aside li", "It is not listed in arcwright.toml")
    window.find(".set-aside li", "dist/ (1 notebook)")
    window.click(".set-aside .button", "Add to Course")
    until_equal(lambda: titles(window), ["Dice", "Coins", "Cards"])
    window.press("ctrl+z")
    until_equal(lambda: titles(window), ["Dice", "Coins"])
    assert (root / "arcwright.toml").read_text() == listed

    window.click("[aria-label='Say what chap03.ipynb is']")
    window.click(".picker [role=option]", "Companion")
    window.click(".picker [role=option]", "chap01.ipynb")
    window.find(".modules .companions", "1 companion")
    window.click("[aria-label='Say what chap02.ipynb is']")
    window.click(".picker [role=option]", "Leave It Out")
    until_equal(lambda: titles(window), ["Coins"])
    assert "chap01.ipynb  Coins\n    + chap03.ipynb" in arcwright("course", root).stdout
