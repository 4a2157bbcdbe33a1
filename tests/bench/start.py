"""From nothing running to a readable lesson, beside JupyterLab in Chromium.

No driver takes part. The lesson's first cell ends in a picture of one colour, and the clock stops when that is on the
screen. Each start has its own colour, since a new window may begin with the pixels of an old one.
"""

import base64
import contextlib
import mmap
import statistics
import subprocess
import time

import browser
import lessons
import psutil
import window

from .common import RELEASE, cells, row, table

COLOURS = ((255, green, 255) for green in range(1, 100))
SETTLING_SECONDS = 8
LAB = lessons.ROOT / "target" / "venv-lab" / "bin" / "jupyter-lab"


def marked_lesson(path, colour):
    picture = subprocess.run(
        ["convert", "-size", "96x16", f"xc:rgb{colour}", "-strip", "png24:-"], capture_output=True, check=True
    )
    made = cells(1_000)
    made[0].source += "\n\nA lesson of a thousand cells.\n\n![](attachment:mark.png)"
    made[0].attachments = {"mark.png": {"image/png": base64.b64encode(picture.stdout).decode()}}
    return lessons.write(path, made)


@contextlib.contextmanager
def arcwright(env, path):
    with window.running([RELEASE / "arcwright-desktop", path], env=env) as app:
        yield [app]


@contextlib.contextmanager
def jupyterlab(env, path):
    """As `jupyter lab FILE` does it: the server, and once that listens, the browser."""
    port = window.free_port()
    lab = [LAB, "--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}"]
    lab += ["--IdentityProvider.token=bench", "--LabApp.extension_manager=readonly", "--LabApp.news_url=None"]
    lab += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    command = ["chromium", "--window-size=1360,860", *browser.QUIET]
    with window.running(lab, env=env, cwd=path.parent, stdout=subprocess.DEVNULL) as server:
        window.until(lambda: window.is_listening(port), "the Jupyter server")
        address = f"http://127.0.0.1:{port}/lab/tree/{path.name}?token=bench"
        with window.running([*command, address], env=env, stdout=subprocess.DEVNULL) as chromium:
            yield [server, chromium]


def megabytes(roots):
    family = [it for root in map(psutil.Process, (it.pid for it in roots)) for it in (root, *root.children(True))]
    return sum(it.memory_full_info().pss for it in family) / 2**20


def once(program, env, path, pixels):
    colour = next(COLOURS)
    marked_lesson(path, colour)

    def is_shown():
        return any(pixels.find(bytes([*colour, padding]) * 32, 0) >= 0 for padding in (0, 255))

    start = time.perf_counter()
    with program(env, path) as roots:
        while not is_shown():
            assert time.perf_counter() - start < 120, "the lesson did not show"
            time.sleep(0.02)
        seconds = time.perf_counter() - start
        time.sleep(SETTLING_SECONDS)
        figures = seconds, megabytes(roots)
    time.sleep(2)
    return figures


def measure(scratch, _given):
    path = scratch / "course" / "lesson.ipynb"
    with window.screen(pixels_in=scratch) as env, (scratch / "Xvfb_screen0").open("rb") as file:
        env |= window.home_in(scratch / "home") | {"HOME": str(scratch)}
        pixels = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        rounds = [[once(program, env, path, pixels) for program in (arcwright, jupyterlab)] for _ in range(4)][1:]
    ours, theirs = ([statistics.median(it) for it in zip(*own, strict=True)] for own in zip(*rounds, strict=True))
    table("A lesson of 1,000 cells", "Arcwright", "JupyterLab in Chromium", "Better by")
    row("Start, until it is readable", f"{ours[0]:.2f} s", f"{theirs[0]:.2f} s", f"{theirs[0] / ours[0]:.1f}×")
    row("Memory (PSS, all processes)", f"{ours[1]:,.0f} MB", f"{theirs[1]:,.0f} MB", f"{theirs[1] / ours[1]:.1f}×")
