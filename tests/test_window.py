"""The main job, and the editing around it, in the real window."""

import base64
import json

import lessons
import pytest
from lessons import code, md
from nbformat.v4 import new_output
from window import until, until_equal

PNG = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg=="
)


@pytest.fixture
def lesson(tmp_path):
    return lessons.write(tmp_path / "averages.ipynb", lessons.averages())


def parts(window):
    return window.texts(".row.part .label")


def test_open_type_drag_undo_save_and_export(launch, lesson, tmp_path):
    window = launch(lesson)
    window.find(".katex")
    window.edit("def median")
    window.type("\nLIMIT = 3")
    window.press("shift+Tab", "Escape")
    until(lambda: not window.has(".cm-editor"))

    window.hold_over("Part 3", "Part 1")
    window.find(".drop-line")
    window.let_go()
    moved = ["Part 1: Mode", "Part 2: Mean", "Part 3: Median"]
    until_equal(lambda: parts(window), moved)
    window.find(".notice", "Part 3 → Part 1")
    window.press("ctrl+z")
    until_equal(lambda: parts(window), ["Part 1: Mean", "Part 2: Median", "Part 3: Mode"])
    window.press("ctrl+shift+z")
    until_equal(lambda: parts(window), moved)
    window.save()

    saved = lessons.sources(lesson)
    assert (
        saved[0]
        == "# Averages\n\n1. [Mode](#)\n2. [Mean](#)\n3. [Median](#)\n\nIn a hurry? Read [this](#Part-1:-Mode)."
    )
    assert saved[3].startswith("def mode") and saved[7].endswith("// 2]\nLIMIT = 3")

    out = tmp_path / "out"
    out.mkdir()
    window.menu("x", 0)
    window.answer_dialog("Export Notebook", out / "final.ipynb")
    window.find(".notice", "Exported final.ipynb")
    window.menu("x", 1)
    window.answer_dialog("Export Toolkit", out / "arc_0_toolkit.py")
    window.find(".notice", "Exported arc_0_toolkit.py")

    assert "1. [Mode](#Part-1:-Mode)\n2. [Mean](#Part-2:-Mean)" in lessons.sources(out / "final.ipynb")[0]
    script = "from arc_0_toolkit import *; print(mean([1, 3]), median([3, 1, 2]), mode('abb'))"
    assert lessons.python(script, cwd=out) == "2.0 2 b\n"


def test_a_drag_warns_before_the_drop_and_escape_cancels_it(launch, tmp_path):
    cells = [md("## Part 1: Set"), code("rate = 2"), md("## Part 2: Use"), code("print(rate)")]
    window = launch(lessons.write(tmp_path / "a.ipynb", cells))
    window.hold_over("Part 2", "Part 1")
    window.find(".drag-chip", "uses rate before")
    window.press("Escape")
    until(lambda: not window.has(".drag-chip"))
    window.let_go()
    window.press("End", "m")
    window.save()
    assert lessons.sources(tmp_path / "a.ipynb") == [cell.source for cell in cells]


def test_a_folded_section_and_a_selection_move_by_keyboard_and_pointer(launch, tmp_path):
    cells = [md("# A"), md("a1"), md("a2"), md("# B"), md("b1")]
    window = launch(path := lessons.write(tmp_path / "a.ipynb", cells))
    window.press("ctrl+shift+e")
    window.find(".outline:focus")
    window.press("Left")
    until_equal(lambda: window.texts(".row .label"), ["A", "B", "b1"])
    window.press("alt+Down")
    until_equal(lambda: window.texts(".row .label"), ["B", "b1", "A"])
    window.press("Right", "Down", "shift+Down")
    window.find(".status-bar", "2 cells selected")
    window.hold_over("a2", "b1")
    window.let_go()
    until_equal(lambda: window.texts(".row .label"), ["B", "a1", "a2", "b1", "A"])
    window.save()
    assert lessons.sources(path) == ["# B", "a1", "a2", "b1", "# A"]


def test_the_keys_of_jupyter_work_at_full_speed(launch, tmp_path):
    window = launch(path := lessons.write(tmp_path / "a.ipynb", [code("first"), code("gone")]))
    window.type("jddbm\nonetwo")
    window.find(".cm-focused", "onetwo")
    window.press("Left", "Left", "Left", "ctrl+shift+minus")
    until_equal(lambda: window.texts(".cm-content"), ["two"])
    window.press("Escape", "shift+k", "c", "Home", "shift+v", "shift+m", "t")
    window.find("dialog input:focus")
    window.type("intro, hide-input\n")
    window.find(".cell .badge", "hide-input")
    window.save()
    cells = [(cell.cell_type, cell.source, cell.metadata.get("tags")) for cell in lessons.read(path).cells]
    assert cells == [
        ("markdown", "one\n\ntwo", ["intro", "hide-input"]),
        ("code", "first", None),
        ("markdown", "one", None),
        ("markdown", "two", None),
    ]


def test_undo_reaches_into_the_open_editor(launch, lesson):
    window = launch(lesson)
    before = lesson.read_bytes()
    window.edit("import Counter")
    window.type(",")
    window.find(".saving.modified")
    window.press("ctrl+z")
    until_equal(lambda: window.texts(".cm-content"), ["from collections import Counter"])
    window.find(".saving", "Saved")
    window.type("s")
    window.save()
    assert lesson.read_bytes() == before.replace(b"import Counter", b"import Counters")


def test_find_and_replace(launch, lesson):
    window = launch(lesson)
    window.command("find and replace")
    window.find(".find-bar input:focus")
    window.type("xs)\n")
    window.find(".find-bar output", "2 of 8")
    window.find(".found.current", "xs)")
    window.find("[aria-label='Replace with']").send_keys("values)")
    window.click(".find-bar .button", "Replace All")
    window.find(".notice", "8 replacements in 3 cells")
    window.save()
    assert "def mode(values):" in lessons.sources(lesson)[7]


def test_an_image_is_pasted_as_an_attachment(launch, lesson):
    window = launch(lesson)
    window.edit("Part 2: Median")
    window.type("\n")
    with window.clipboard("image/png", PNG):
        window.press("ctrl+v")
        window.find(".preview img")
    window.save()
    cell = lessons.read(lesson).cells[4]
    assert cell.source == "## Part 2: Median\n![image](attachment:image.png)"
    assert base64.b64decode(cell.attachments["image.png"]["image/png"]).startswith(b"\x89PNG")


def test_closing_with_unsaved_edits_asks_first(launch, lesson):
    window = launch(lesson)
    window.type("dd")
    window.find(".saving.modified")
    window.press("alt+F4")
    window.click("dialog .button", "Cancel")
    window.press("alt+F4")
    window.find("dialog", "Save your edits")
    window.press("Return")
    until(lambda: len(lessons.sources(lesson)) == 7)
    until(lambda: not window.xdotool("search", "--onlyvisible", "--name", "Arcwright"), "the window to close")


def test_the_start_screen_opens_files_names_bad_ones_and_remembers(launch, lesson, tmp_path):
    (tmp_path / "bad.ipynb").write_text('{\n<<<<<<< HEAD\n"cells": []}')
    window = launch(tmp_path / "bad.ipynb")
    window.find("dialog", "line 2: this is a git conflict marker")
    window.press("Return")
    window.click(".ways-in button", "Open a lesson")
    window.answer_dialog("Open Lesson", lesson)
    window.find(".cell h1", "Averages")
    window.press("ctrl+w")
    window.click(".recent button", "averages.ipynb")
    window.find(".cell h1", "Averages")


def test_format_3_is_saved_as_4_only_after_saying_so(launch, tmp_path):
    sheet = {"cells": [{"cell_type": "heading", "level": 1, "source": ["Old"], "metadata": {}}]}
    old = json.dumps({"nbformat": 3, "nbformat_minor": 0, "metadata": {}, "worksheets": [sheet]})
    (path := tmp_path / "old.ipynb").write_text(old)
    window = launch(path)
    window.press("ctrl+s")
    window.find("dialog", "format 4")
    assert path.read_text() == old
    window.press("Return")
    until(lambda: path.read_text() != old)
    assert lessons.sources(path) == ["# Old"]


def test_no_script_runs_and_links_leave_the_page_alone(launch, tmp_path):
    (browser := tmp_path / ".home" / "bin" / "xdg-open").parent.mkdir(parents=True)
    browser.write_text(f'#!/bin/sh\necho "$1" > "{tmp_path}/opened"\n')
    browser.chmod(0o755)
    (tmp_path / "dot.png").write_bytes(PNG)
    attack = "<script>window.ran = 1</script><img src='data:,' onerror='window.ran = 1'><b>shown</b>"
    outputs = [new_output("display_data", {"text/html": attack, "application/javascript": "window.ran = 1"})]
    cells = [
        md(f"[web](http://localhost/page) [End](#) ![](dot.png)\n\n{attack}"),
        code("", outputs=outputs),
        md("# End"),
    ]
    window = launch(lessons.write(tmp_path / "a.ipynb", cells))
    window.find(".outputs b", "shown")
    until(lambda: window.script("return document.querySelector('.prose img')?.naturalWidth") == 1)
    window.click(".prose a", "web")
    until_equal(lambda: (tmp_path / "opened").exists() and (tmp_path / "opened").read_text(), "http://localhost/page\n")
    window.click(".prose a", "End")
    window.find(".cell.active", "End")
    assert window.script("return window.ran") is None


def test_the_toolkit_pane_ticks_explains_and_previews(launch, tmp_path):
    lessons.write(tmp_path / "01-a.ipynb", [code("def early(): return 1")])
    cells = [code("text = open('b').read()\ndef first(): return text[0]\ndef keep(): return 1\ndef drop(): return 2")]
    window = launch(lessons.write(tmp_path / "02-b.ipynb", cells))
    window.click(".tabs button", "Toolkit")
    window.find(".import-line", "early, keep")
    window.click(".segments button", "This lesson")
    window.find(".import-line", "import keep")
    window.find(".symbols", "It needs text, which cell 1 reads from a file")
    window.click("[aria-label='Export drop']")
    until_equal(lambda: window.texts(".import-line"), ["from arc_0_toolkit import keep"])
    window.click(".segments button", "Course folder")
    until_equal(lambda: window.texts(".import-line"), ["from arc_0_toolkit import early, keep"])
    window.click(".pane-foot .button", "Preview")
    window.find(".file-preview", "def early(): return 1")


def test_only_visible_cells_are_in_the_page_and_a_drag_scrolls_the_outline(launch, tmp_path):
    cells = [md(f"## Topic {n // 5}") if n % 5 == 0 else code(f"value_{n} = {n}") for n in range(10_000)]
    window = launch(lessons.write(tmp_path / "long.ipynb", cells))
    outline = window.find(".outline")
    moves = window.pointer().click_and_hold(window.find(".row", "Topic 1")).move_by_offset(0, 20)
    moves.move_to_element_with_offset(outline, 0, outline.size["height"] // 2 - 4).perform()
    window.find(".row", "Topic 60")
    window.press("Escape")
    window.let_go()
    window.click(".cell", "Topic 0")
    window.press("End")
    window.find(".cell.active", "value_9999")
    window.find(".row", "Topic 1999")
    assert len(window.texts(".cell")) < 60 and len(window.texts(".row")) < 80
