"""Each command at 10,000 cells, against itself at 1,000."""

import shutil
import statistics
import subprocess
import time

import lessons
from lessons import code

from .common import ARCWRIGHT, cells, row, table

LESSON = "0.1-large.ipynb"
COMMANDS = {
    "outline": [LESSON],
    "move": [LESSON, "Part 90", "--before", "Part 2"],
    "check": ["."],
    "check --fix": [".", "--unsafe-fixes"],
    "scaffold": [LESSON],
    "scaffold --apply all": [LESSON],
    "audit": [LESSON],
    "bump": [LESSON, "patch"],
    "build": ["draft.md", "-o", "built.ipynb"],
    "export toolkit": ["."],
    "export previous": ["0.2-next.ipynb"],
    **{f"export {kind}": [LESSON] for kind in ("summary", "distilled", "student", "notebook", "html")},
    "export course": ["."],
    "run": [LESSON],
}


def course(folder, count):
    made = cells(count)
    lessons.write(folder / LESSON, made, version="1.0.0")
    lessons.write(folder / "0.2-next.ipynb", [code("from previous_modules import step_0\n\nprint(step_0(1))")])
    fenced = (it.source if it.cell_type == "markdown" else f"```python\n{it.source}\n```" for it in made)
    (folder / "draft.md").write_text("\n\n".join(fenced))
    return folder


def once(name, folder):
    """Seconds and peak megabytes. GNU time starts it, since a child of this process would inherit our own peak."""
    copy = shutil.copytree(folder, folder.with_name("copy"))
    command = ["time", "--format=%M", ARCWRIGHT, *name.split(), *COMMANDS[name]]
    start = time.perf_counter()
    done = subprocess.run(command, cwd=copy, capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - start
    assert done.returncode in (0, 1), done.stderr
    shutil.rmtree(copy)
    return seconds, int(done.stderr.split()[-1]) / 1024


def measure(scratch, _given):
    table("Command", "1,000 cells", "10,000 cells", "Time", "Memory")
    folders = [course(scratch / f"cells-{count}", count) for count in (1_000, 10_000)]
    for name in COMMANDS:
        rounds = [[once(name, folder) for folder in folders] for _ in range(1 if name == "run" else 5)]
        small, large = ([statistics.median(it) for it in zip(*own, strict=True)] for own in zip(*rounds, strict=True))
        figures = (f"{seconds * 1000:,.0f} ms, {megabytes:.0f} MB" for seconds, megabytes in (small, large))
        row(f"`{name}`", *figures, *(f"{b / a:.1f}×" for a, b in zip(small, large, strict=True)))
