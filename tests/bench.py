"""Measures the release build beside other tools, in one run. See docs/performance.md."""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import lessons
import window
from lessons import code, md

RELEASE = lessons.ROOT / "target" / "release"
ARCWRIGHT = RELEASE / "arcwright"
TOOLS = Path(sys.executable).parent

SCROLL = """
const [done] = arguments, lesson = document.querySelector('.lesson'), start = performance.now();
let frames = 0;
(function frame() {
  lesson.scrollTop += 40;
  ++frames < 120 ? requestAnimationFrame(frame) : done((performance.now() - start) / frames);
})();
"""
TYPE = """
const [done] = arguments, start = performance.now();
let frames = 0;
(function frame() {
  document.execCommand('insertText', false, 'x');
  ++frames < 120 ? requestAnimationFrame(frame) : done((performance.now() - start) / frames);
})();
"""


NB_EXPORT = """
import sys
from pathlib import Path
from nbdev.export import nb_export
for path in sorted(Path(sys.argv[1]).rglob("*.ipynb")):
    nb_export(str(path), sys.argv[2])
"""


def lesson(path, count, mark=""):
    """Parts of ten cells, with prose, math, links and code that builds on the part before."""
    cells = [md("# Benchmark"), code(f"#| default_exp m{path.stem}"), code(f"{mark}def step_0(x):\n    return x")]
    for n in range(1, count - 2):
        part, place = divmod(n - 1, 10)
        if place == 0:
            cells.append(md(f"## Part {part + 1}: Topic {part}"))
        elif place % 2:
            cells.append(md(f"As in [Topic {part}](#), the **mean** is $\\frac{{1}}{{n}}\\sum x_{{{n}}}$. " * 3))
        else:
            cells.append(code(f"{mark}def step_{n}(x):\n    return step_0(x) + {n}\n\nprint(step_{n}(1))"))
    return lessons.write(path, cells)


def race(title, ours, theirs, rounds):
    """The commands take turns, after one round that warms the caches."""
    times = ([], [])
    for _ in range(rounds + 1):
        for command, own in zip((ours, theirs), times, strict=True):
            start = time.perf_counter()
            done = subprocess.run(command, capture_output=True, text=True, check=False)
            own.append(time.perf_counter() - start)
            assert done.returncode in (0, 1) and "Traceback" not in done.stderr, done.stderr
    ours, theirs = (statistics.median(own[1:]) * 1000 for own in times)
    print(f"| {title} | {ours:.0f} ms | {theirs:.0f} ms | {theirs / ours:.1f}× |")


def main(scratch, checked, exported):
    os.environ |= {"VIRTUAL_ENV": sys.prefix, "PATH": f"{TOOLS}{os.pathsep}{os.environ['PATH']}"}
    if checked:
        notebooks = sorted(checked.rglob("*.ipynb"))
    else:
        notebooks = [lesson(scratch / "many" / f"{n}.ipynb", 60) for n in range(200)]
    print("| Work | Arcwright | The other | Faster by |\n|---|---|---|---|")
    ruff = [TOOLS / "ruff", "check", "--no-cache", "--isolated", "--select", "F", *notebooks]
    race(
        f"`check` on {len(notebooks)} notebooks, against ruff",
        [ARCWRIGHT, "check", checked or scratch / "many"],
        ruff,
        15,
    )
    if not exported:
        exported = scratch / "marked"
        for n in range(16):
            lesson(exported / f"{n}.ipynb", 60, "#| export\n")
    ours = [ARCWRIGHT, "export", "toolkit", exported, "-o", scratch / "toolkit.py"]
    theirs = [sys.executable, "-c", NB_EXPORT, exported, scratch / "library"]
    race("`export toolkit`, against nbdev's `nb_export`", ours, theirs, 9)
    hundred = lessons.write(scratch / "run.ipynb", [code(f"x = {n}\nprint(x * x)") for n in range(100)])
    race(
        "`run` on 100 cells, against `jupyter execute`", [ARCWRIGHT, "run", hundred], ["jupyter", "execute", hundred], 5
    )

    print("\n| Cells | A frame while scrolling | A frame while typing |\n|---|---|---|")
    with window.screen() as env:
        for count in (100, 10_000):
            with window.launch(env, scratch / "home", lesson(scratch / "a.ipynb", count), binaries=RELEASE) as app:
                app.find(".score")
                app.edit("def step_0")
                typing = app.driver.execute_async_script(TYPE)
                app.press("Escape")
                time.sleep(1)
                print(f"| {count:,} | {app.driver.execute_async_script(SCROLL):.1f} ms | {typing:.1f} ms |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", type=Path, help="a folder of notebooks")
    parser.add_argument("--toolkit", type=Path, help="a folder of notebooks with nbdev's marks")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder), arguments.check, arguments.toolkit)
