"""Kills, changes on disk, failed saves and internal errors, in the real window."""

import contextlib
import os
import resource
import signal
from pathlib import Path

import pytest
from lessons import code, load, md, sources, write
from selenium.common.exceptions import WebDriverException
from window import Window, until, until_equal


@pytest.fixture
def lesson(tmp_path):
    return write(tmp_path / "course" / "1-owls.ipynb", [md("# Owls"), md("They hunt."), code("count = 1")])


@pytest.fixture
def drafts(tmp_path):
    """The text of each draft."""

    def read():
        folders = (tmp_path / ".home/data/arcwright/drafts").glob("*/draft.json")
        try:
            return ["".join(it.read_text() for it in record.parent.glob("[bd]*")) for record in folders]
        except FileNotFoundError:
            return read()

    return read


def process_of(window: Window) -> int:
    return int(window.xdotool("getactivewindow", "getwindowpid"))


def until_closed(window: Window) -> None:
    until(lambda: not window.xdotool("search", "--onlyvisible", "--name", "Arcwright"), "the window to close")


def kill(window: Window) -> None:
    os.kill(process_of(window), signal.SIGKILL)
    until_closed(window)


def add_words(window: Window, to: str, words: str) -> None:
    window.edit(to)
    window.type(words)
    window.find(".saving.modified")


def change(path: Path, old: str, new: str) -> None:
    """In place, keeping its time."""
    before = path.stat()
    path.write_text(path.read_text().replace(old, new))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def test_text_in_the_open_editor_survives_a_kill(launch, lesson, drafts):
    window = launch(lesson)
    add_words(window, "They hunt.", " At night.")
    until(lambda: "At night." in "".join(drafts()))
    kill(window)

    window = launch()
    window.find("dialog .added", "They hunt. At night.")
    window.click("dialog .button.primary", "Recover")
    window.find(".cell", "At night.")
    assert sources(lesson)[1] == "They hunt."
    window.save()
    assert sources(lesson) == ["# Owls", "They hunt. At night.", "count = 1"]
    until_equal(drafts, [])


def test_a_draft_of_a_file_that_has_changed_shows_the_difference_and_dont_save_discards_it(launch, lesson, drafts):
    window = launch(lesson)
    add_words(window, "They hunt.", " Mice.")
    until(lambda: "Mice." in "".join(drafts()))
    kill(window)
    change(lesson, "count = 1", "count = 2")

    window = launch(lesson)
    window.find("dialog .caution", "The file has changed since")
    assert window.texts("dialog .removed") == ["They hunt.", "count = 2"]
    window.click("dialog .button", "Decide Later")
    window.command("Recover Unsaved Edits")
    window.click("dialog .button.primary", "Recover")
    window.find(".on-disk", "Another program changed")
    window.press("ctrl+q")
    dont_save = window.find("dialog .button", "Don’t Save")
    # The app may be gone before the driver hears back.
    with contextlib.suppress(WebDriverException):
        dont_save.click()
    until_closed(window)
    assert drafts() == []
    assert sources(lesson) == ["# Owls", "They hunt.", "count = 2"]


def test_a_change_underneath_reloads_or_is_compared(launch, lesson):
    window = launch(lesson)
    change(lesson, "hunt", "hoot")
    window.find(".cell", "They hoot.")
    window.find(".saving", "Saved")

    add_words(window, "They hoot.", " Twice.")
    change(lesson, "count = 1", "count = 2")
    window.click(".on-disk .button", "Compare")
    window.find("dialog .added", "They hoot. Twice.")
    window.find("dialog .removed", "count = 2")
    window.click("dialog .button", "Keep Both")
    window.find(".cell", "count = 2")
    until_equal(lambda: window.texts(".cm-content"), ["They hoot."])
    assert sources(lesson) == ["# Owls", "They hoot.", "count = 2"]
    assert sources(lesson.with_name("1-owls (my version).ipynb")) == ["# Owls", "They hoot. Twice.", "count = 1"]

    add_words(window, "count = 2", "0")
    change(lesson, "Owls", "Bats")
    window.press("ctrl+s")
    window.click("dialog .button", "Replace It with Mine")
    until_equal(lambda: sources(lesson), ["# Owls", "They hoot.", "count = 20"])

    lesson.unlink()
    window.click(".on-disk .button", "Save")
    until(lesson.exists)
    until(lambda: not window.has(".on-disk"))


def test_a_save_that_finds_no_room_keeps_the_file_and_the_edits(launch, lesson):
    window, before = launch(lesson), lesson.read_bytes()
    add_words(window, "They hunt.", " Voles.")
    process = process_of(window)
    resource.prlimit(process, resource.RLIMIT_FSIZE, (100, resource.RLIM_INFINITY))
    window.press("ctrl+s")
    window.find("dialog", "file too large")
    resource.prlimit(process, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
    assert lesson.read_bytes() == before
    window.click("dialog .button", "OK")
    window.save()
    assert sources(lesson)[1] == "They hunt. Voles."


def test_the_warning_that_no_draft_is_kept_stays_until_the_edits_are_saved(launch, lesson, tmp_path):
    in_the_way = tmp_path / ".home/data/arcwright/drafts"
    in_the_way.parent.mkdir(parents=True)
    in_the_way.touch()
    window = launch(lesson)
    add_words(window, "They hunt.", " Voles.")
    window.find(".no-draft", "would not survive a crash")
    window.press("Escape", "b")
    window.find(".status-bar", "4 cells")
    window.click(".no-draft .button", "Save")
    until(lambda: not window.has(".no-draft"))
    assert sources(lesson)[1] == "They hunt. Voles."


def test_a_key_that_crosses_a_reload_loses_neither_version(launch, lesson):
    window = launch(lesson)
    window.edit("They hunt.")
    # The key is typed as soon as the page hears of the reload, and so before its editor has the new text.
    window.script("""new MutationObserver((_, observer) => {
        if (!document.querySelector(".notice")) return;
        observer.disconnect();
        document.execCommand("insertText", false, "!");
    }).observe(document.querySelector(".notice-place"), { childList: true })""")
    change(lesson, "hunt", "hoot")
    window.click(".on-disk .button", "Compare")
    window.find("dialog .added", "They hunt.!")
    window.find("dialog .removed", "They hoot.")


def test_the_outputs_of_a_lesson_behind_the_one_in_view_have_a_draft(launch, lesson, drafts):
    waits = "import os, time\nwhile not os.path.exists('go'): time.sleep(0.05)\n6 * 70707"
    write(lesson, [md("# Owls"), md("[Bats](2-bats.ipynb)"), code(waits)])
    write(lesson.with_name("2-bats.ipynb"), [md("# Bats"), md("They flit.")])
    window = launch(lesson)
    window.press("F9")
    window.click(".cell a", "Bats")
    window.find(".cell", "They flit.")
    lesson.with_name("go").touch()
    until(lambda: "424242" in "".join(drafts()))


def test_a_plan_follows_its_file_and_its_unsaved_answers_stop_a_quit_and_survive_a_kill(launch, tmp_path, drafts):
    plan = tmp_path / "birds" / "CURRICULUM-OUTLINE.yaml"
    plan.parent.mkdir()
    plan.write_text("metadata:\n  title: Owls\n")
    window = launch()
    window.click(".ways-in button", "Plan a course")
    window.answer_dialog("Choose the Course’s Folder", plan.parent)
    title = window.find('[aria-label="The course’s title"]')
    change(plan, "Owls", "Bats")
    until_equal(lambda: title.get_property("value"), "Bats")

    plan.chmod(0o444)
    window.fill("Who is the reader?", "A walker")
    window.find(".plan-trouble", "read-only")
    window.press("alt+F4")
    window.find("dialog", "Quit without your last answers?")
    window.click("dialog .button", "Cancel")
    until(lambda: "A walker" in "".join(drafts()))
    kill(window)

    plan.chmod(0o644)
    change(plan, "Bats", "Rats")
    window = launch()
    window.click("dialog .button.primary", "Recover")
    window.click(".plan-trouble .button", "Compare")
    window.find("dialog .removed", "Rats")
    window.click("dialog .button", "Keep Both")
    window.find(".notice", "Your version is in")
    assert load(plan)["metadata"] == {"title": "Rats"}
    mine = load(plan.with_name("CURRICULUM-OUTLINE (my version).yaml"))
    assert mine["metadata"] == {"title": "Bats", "audience": "A walker"}
    until_equal(drafts, [])


def test_an_internal_error_is_shown_and_the_window_goes_on(launch, screen, lesson, tmp_path, monkeypatch):
    switch = tmp_path / "panic"
    monkeypatch.setitem(screen, "ARCWRIGHT_PANIC_WHILE", str(switch))
    window = launch(lesson)
    add_words(window, "They hunt.", " Moths.")
    window.press("Escape")
    window.find(".cell .prose", "Moths.")
    switch.touch()
    window.press("ctrl+s")
    window.find("dialog", "An internal error stopped this step")
    switch.unlink()
    window.click("dialog .button", "OK")

    # An exception in a timer, and one while the page is drawn.
    window.script("setTimeout(() => { throw new Error('in a timer') })")
    window.find(".notice", "in a timer")
    window.script("window.own = Number.prototype.toLocaleString; Number.prototype.toLocaleString = null")
    window.press("b")
    window.find(".broken", "Your edits are still here")
    window.script("Number.prototype.toLocaleString = window.own")
    window.click(".broken .button", "Show It Again")
    window.save()
    assert sources(lesson)[1] == "They hunt. Moths."
