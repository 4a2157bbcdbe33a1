"""The lessons that are measured, and the tables of results."""

import sys
from pathlib import Path

import lessons
from lessons import code, md

RELEASE = lessons.ROOT / "target" / "release"
ARCWRIGHT = RELEASE / "arcwright"
TOOLS = Path(sys.executable).parent


def cells(count, mark=""):
    """Parts of ten cells, with prose, math, links and code that builds on the part before."""
    made = [md("# Benchmark"), code(f"{mark}def step_0(x):\n    return x")]
    for n in range(1, count - 1):
        part, place = divmod(n - 1, 10)
        if place == 0:
            made.append(md(f"## Part {part + 1}: Topic {part}"))
        elif place % 2:
            made.append(md(f"As in [Topic {part}](#), the **mean** is $\\frac{{1}}{{n}}\\sum x_{{{n}}}$. " * 3))
        else:
            made.append(code(f"{mark}def step_{n}(x):\n    return step_0(x) + {n}\n\nprint(step_{n}(1))"))
    return made


def lesson(path, count):
    return lessons.write(path, cells(count))


def table(*columns):
    print()
    row(*columns)
    print("|" + "---|" * len(columns))


def row(*columns):
    print(f"| {' | '.join(columns)} |", flush=True)
