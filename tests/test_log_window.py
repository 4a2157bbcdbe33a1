"""The log, in the real window. A marker in the lesson, in its name and in every message must never reach it."""

from lessons import code, md, write
from window import until

MARKER = "Zqxmarker"


def test_failures_are_logged_without_the_lessons_words_and_shown_under_help(launch, screen, tmp_path, monkeypatch):
    switch = tmp_path / "panic"
    monkeypatch.setitem(screen, "ARCWRIGHT_PANIC_WHILE", str(switch))
    # The preferences can be neither read nor written.
    (tmp_path / ".home/config/arcwright/preferences.json").mkdir(parents=True)
    cells = [
        md(f"# {MARKER}\n\n[Away]({MARKER}/{MARKER}.ipynb) $\\{MARKER}$ <table>{MARKER}</table>"),
        code(f"raise ValueError('{MARKER}')"),
    ]
    window = launch(write(tmp_path / MARKER / f"{MARKER}.ipynb", cells))
    log = tmp_path / ".home/state/arcwright/arcwright.log"

    def logged(words):
        until(lambda: words in log.read_text(), lambda: f"{words!r} in {log.read_text()}")

    logged("could not write the preferences: Io")
    window.click(".cell a", "Away")
    window.find(".notice", MARKER)
    logged("the command follow_link failed: InFile")

    window.script("setTimeout(() => { throw new TypeError(arguments[0]) })", MARKER)
    logged("the page threw TypeError")
    window.script("Promise.reject(Object.assign(new Error(arguments[0]), { name: arguments[0] }))", MARKER)
    logged("the page threw an exception")

    switch.touch()
    window.press("ctrl+s")
    window.find("dialog", "An internal error stopped this step")
    switch.unlink()
    window.click("dialog .button", "OK")
    logged("a thread panicked (src-tauri/editor/src/backend.rs:")

    # An exception while the page is drawn has a place in our own script.
    window.script("window.own = Number.prototype.toLocaleString; Number.prototype.toLocaleString = null")
    window.press("b")
    window.find(".broken")
    window.script("Number.prototype.toLocaleString = window.own")
    window.click(".broken .button", "Show It Again")
    logged("the page threw TypeError (index-")

    window.menu("h", 2)
    shown = window.find("dialog pre", "a thread panicked").get_property("textContent")
    assert log.read_text().startswith(shown) and "started on linux" in shown
    window.find("dialog", str(log))
    assert MARKER.lower() not in log.read_text().lower() and "a test asked for it" not in log.read_text()
