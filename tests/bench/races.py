"""Whole commands, each beside the tool that it stands in for."""

import statistics
import subprocess
import sys
import time

import lessons
from lessons import code

from .common import ARCWRIGHT, cells, lesson, row, table

NB_EXPORT = """
import sys
from pathlib import Path
from nbdev.export import nb_export
for path in sorted(Path(sys.argv[1]).rglob("*.ipynb")):
    nb_export(str(path), sys.argv[2])
"""


def race(title, ours, theirs, rounds, written=None):
    """The commands take turns, after one round that warms the caches. Ours has to write its file anew each time."""
    times = ([], [])
    for _ in range(rounds + 1):
        for command, own in zip(([ARCWRIGHT, *ours], theirs), times, strict=True):
            start = time.perf_counter()
            done = subprocess.run(command, capture_output=True, text=True, check=False)
            own.append(time.perf_counter() - start)
            assert done.returncode in (0, 1) and "Traceback" not in done.stderr, done.stderr
        if written:
            written.unlink()
    ours, theirs = (statistics.median(own[1:]) * 1000 for own in times)
    row(title, f"{ours:,.0f} ms", f"{theirs:,.0f} ms", f"{theirs / ours:.1f}×")


def measure(scratch, given):
    table("Work", "Arcwright", "The other", "Faster by")
    checked = given.check or scratch / "many"
    for n in range(0 if given.check else 200):
        lesson(checked / f"{n}.ipynb", 60)
    notebooks = sorted(checked.rglob("*.ipynb"))
    ruff = ["ruff", "check", "--no-cache", "--isolated", "--select", "F", *notebooks]
    race(f"`check` on {len(notebooks)} notebooks, against ruff", ["check", checked], ruff, 41)

    marked = given.toolkit or scratch / "marked"
    for n in range(0 if given.toolkit else 16):
        lessons.write(marked / f"{n}.ipynb", [code(f"#| default_exp m{n}"), *cells(60, "#| export\n")])
    out, nbdev = scratch / "toolkit.py", [sys.executable, "-c", NB_EXPORT, marked, scratch / "library"]
    race("`export toolkit`, against nbdev's `nb_export`", ["export", "toolkit", marked, "-o", out], nbdev, 11, out)

    page, out = given.html or lesson(scratch / "page.ipynb", 150), scratch / "page.html"
    nbconvert = ["jupyter", "nbconvert", "--to", "html", "--output-dir", scratch / "converted", page]
    race("`export html`, against `jupyter nbconvert`", ["export", "html", page, "-o", out], nbconvert, 7, out)

    hundred = lessons.write(scratch / "run.ipynb", [code(f"x = {n}\nprint(x * x)") for n in range(100)])
    race("`run` on 100 cells, against `jupyter execute`", ["run", hundred], ["jupyter", "execute", hundred], 3)
