"""The scaffold forms and the component table, in the real window and on a real kernel."""

from pathlib import Path

from lessons import code, md, read, sources, write
from window import until, until_equal

ROWS = """Component\tStub Behavior\tReal Behavior\tSection
center\tpass-through\tSubtracts the mean\t2. Center
scale\tpass-through\t"Divides by the ""spread"" | range"\t1. Scale
pool\tzeros (2)\tKeeps both ends\t3. Pool
"""
REAL = [
    "def center(x): return [it - sum(x) / len(x) for it in x]",
    "def scale(x): return [it / 2 for it in x]",
    "def pool(x): return np.array([x[0], x[-1]])",
    "def score(x): return float(x[1] - x[0])",
]


def names(window):
    return window.script("return [...document.querySelectorAll('[data-column=\"0\"]')].map(it => it.value)")


def test_a_skeleton_is_made_in_the_grid_and_verified_and_a_broken_stub_shows_on_its_row(launch, tmp_path):
    headings = [md(f"## {title}") for title in ("1. Scale", "2. Center", "3. Pool", "4. Score")]
    path = write(tmp_path / "signal.ipynb", [md("# Signals"), code("import numpy as np"), *headings])
    window = launch(path)
    window.click(".row", "Signals")
    window.click(".cell .source", "import numpy")
    window.command("Skeleton First")
    window.fill("The system’s name", "Signal score")
    window.fill("A sample input, in Python", "[1.0, 2.0, 6.0]")
    window.click("[aria-label='Component of row 1']")
    with window.clipboard("UTF8_STRING", ROWS.encode()):
        window.press("ctrl+v")
        until_equal(lambda: names(window), ["center", "scale", "pool"])
    window.press("Down", "Down", "Return")
    window.find("[aria-label='Component of row 4']:focus")
    window.type("score")
    window.press("Right", "c")
    window.fill("Stub value of row 4", "0.0")
    window.fill("Real Behavior of row 4", "The rise from end to end")
    window.press("Right", "4")
    for number, real in enumerate(REAL, 1):
        window.click(f"[aria-label='Component of row {number}']")
        window.fill(f"The real code of {names(window)[number - 1]} (optional)", real)

    window.find(".cautions", "center is listed before scale")
    grip, above = window.find(".grip", "2"), window.find(".grip", "1")
    window.pointer().click_and_hold(grip).move_by_offset(0, -8).move_to_element(above).release().perform()
    until_equal(lambda: names(window), ["scale", "center", "pool", "score"])
    assert window.texts(".flow code") == ["center", "scale", "pool", "score"]
    until(lambda: not window.has(".scaffold-preview .cautions"))

    window.click(".button:enabled", "Generate and Verify")
    window.find(".stages", "Every stage runs")
    assert window.texts(".seen") == ["list (3,)", "list (3,)", "ndarray (2,)", "float"]

    window.fill("Stub value of row 3", "5")
    window.click(".button:enabled", "Update and Verify")
    window.find(".stages", "It breaks at pool")
    assert window.texts("[data-row].fault .seen") == ["ndarray (5,) → ndarray (2,)"]

    window.click(".button", "Close")
    window.save()
    text = sources(path)
    assert 'Divides by the "spread" \\| range' in text[2]
    assert [text[text.index(heading.source) + 1] for heading in headings] == [REAL[1], REAL[0], *REAL[2:]]
    window.press("ctrl+z", "ctrl+z")
    window.save()
    assert len(sources(path)) == 6


def test_a_designed_failure_is_captured_from_a_run_and_verified(launch, tmp_path):
    path = write(tmp_path / "words.ipynb", [md("# Counting"), code("counts = {'owl': 2}")])
    window = launch(path)
    window.click(".row", "counts")
    window.command("Designed Failure")
    window.find(".lacking", "the naive code")
    window.fill("The naive code", "counts['wren']")
    window.click(".button", "Capture from a Run")
    until_equal(lambda: window.find("[aria-label='It raises']").get_property("value"), "KeyError: 'wren'")
    window.fill("Ask the reader", "How many wrens were seen?")
    window.fill("The fix", "counts.get('wren', 0)")
    window.fill("The concept’s name", "Default values")
    window.find(".scaffold-preview", "Default values")

    window.press("Escape")
    window.click(".button", "Keep Editing")
    window.click(".button.primary:enabled", "Insert")
    window.find(".notice", "Designed failures")
    window.press("shift+F7")
    window.find(".audit button", "Fails as declared? not verified")
    window.click(".pane-foot .button", "Verify")
    window.find(".audit button", "Fails as declared? YES")
    window.find(".audit button", "Failure recoverable in-session? YES")

    window.save()
    naive, notice, fix, name = read(path).cells[2:]
    assert (naive.source, naive.metadata.tags) == ("counts['wren']", ["raises-exception"])
    assert "How many wrens" in notice.source and "Default values" not in notice.source
    assert fix.source == "counts.get('wren', 0)" and "Default values" in name.source

    window.command("Scaffold Report")
    window.answer_dialog("Export Scaffold Report", tmp_path / "record.md")
    window.find(".notice", "Exported record.md")
    assert "Default values" in (tmp_path / "record.md").read_text()


def test_an_error_becomes_a_callout_and_a_tangent_becomes_a_bonus_notebook(launch, tmp_path):
    tangent = [md("## Roots by hand"), code("print(side ** 0.5)")]
    cells = [md("# Squares"), code("import no_such_plotter"), code("side = 4"), *tangent, md("## Summary")]
    path = write(tmp_path / "03-squares.ipynb", cells)
    window = launch(path)
    window.click(".row", "no_such_plotter")
    window.command("Run Selected Cells")
    window.click(".callout-offer")
    window.find(".cell .prose", "No module named")

    window.click(".row", "Roots by hand")
    window.command("Mark as Optional Depth")
    window.click(".button.primary:enabled", "Mark")
    window.find(".cell .prose", "OPTIONAL DEPTH")
    window.command("Unmark Optional Depth")
    until(lambda: not any("OPTIONAL DEPTH" in text for text in window.texts(".cell .prose")))
    window.click(".row", "Roots by hand")
    window.command("Split Out as Bonus")
    window.click(".button.primary:enabled", "Split Out")
    window.find(".notice", "03-bonus-roots-by-hand.ipynb")
    window.save()
    bonus = sources(tmp_path / "03-bonus-roots-by-hand.ipynb")
    assert bonus.index("side = 4") < bonus.index("print(side ** 0.5)")
    assert "print(side ** 0.5)" not in sources(path)


def test_a_capture_ends_with_its_form_or_when_it_is_stopped(launch, tmp_path):
    endless = "import os, pathlib, time\npathlib.Path('pid').write_text(str(os.getpid()))\ntime.sleep(600)"
    window = launch(write(tmp_path / "slow.ipynb", [code(endless)]))
    window.command("Designed Failure")
    window.fill("The naive code", "1 / 0")

    def capture():
        window.click(".button", "Capture from a Run")
        kernel = until(lambda: (tmp_path / "pid").exists() and (tmp_path / "pid").read_text())
        (tmp_path / "pid").unlink()
        return Path("/proc", kernel)

    kernel = capture()
    window.click(".button", "Stop the Run")
    until(lambda: not kernel.exists())
    window.find(".button", "Capture from a Run")
    assert not window.has(".scaffold-fields .error")
    kernel = capture()
    window.press("Escape")
    window.click(".button", "Discard")
    until(lambda: not kernel.exists())


def test_a_logged_misconception_is_previewed_as_it_will_look_and_inserted_by_keys(launch, tmp_path):
    entry = "name: Indices start at 0\n  code: birds[1]\n  raises: IndexError\n  fix: birds[0]"
    (log := tmp_path / "log.yaml").write_text(f"- {entry}\n  question: Which bird is [*first*](birds.md)?\n")
    window = launch(write(tmp_path / "birds.ipynb", [md("# Birds"), code("birds = ['owl']")]))
    window.command("Use a Misconception Log")
    window.answer_dialog("Open Misconception Log", log)
    window.find(".candidate", "Indices start at 0")
    window.click(".candidates .button", "Add")
    window.click(".scaffold-preview .prose a em", "first")
    window.find(".scaffold-preview .source", "birds[1]")
    window.fill("After cell", "1")
    window.find(".scaffold-preview", "New cell 2")
    window.press("ctrl+Return")
    window.find(".cell .prose", "Which bird is first?")


def test_the_authors_own_stand_ins_get_their_table(launch, tmp_path):
    stand_ins = [f"class Dummy{name}:\n    def forward(self, x):\n        return x" for name in ("Norm", "Head")]
    cells = [md("# Models"), code("\n".join(stand_ins))]
    cells += [md("## Norm"), code("class Norm: pass"), md("## Head"), code("class Head: pass")]
    window = launch(write(tmp_path / "models.ipynb", cells))
    window.press("F7")
    window.click(".candidates li:has(.candidate) .button", "Add")
    assert until(lambda: names(window)) == ["Norm", "Head"]
    window.fill("The system’s name", "Model")
    window.fill("Real Behavior of row 1", "Scales")
    window.fill("Real Behavior of row 2", "Predicts")
    window.find(".scaffold-preview td", "Predicts")
    window.press("ctrl+Return")
    window.find(".cell .prose td", "Predicts")
