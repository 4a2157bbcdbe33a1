"""The commands in the README and the manual, run as they are written."""

import os
import re
import shutil
import subprocess

import pytest
from lessons import BINARIES, ROOT, arcwright, code, md, write

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    fenced = re.findall(r"^(`{3,})(\w*)\n(.*?)^\1$", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)
    return [text for _, own, text in fenced if own == language]


def commands(page):
    """The blocks for a shell that start with our command."""
    return "".join(block for block in blocks(page, "sh") if block.startswith("arcwright "))


def set_the_scene(page, folder):
    """The files that the page's commands name. A page that begins by copying the example needs none."""
    if commands(page).startswith("arcwright example"):
        return
    arcwright("example", folder)
    shutil.copytree(folder / "arc-0", folder / "course")
    if page.name == "building.md":
        (folder / "module-1.2-outline.md").write_text(blocks(page, "markdown")[0], encoding="utf-8")
    if page.name == "reader.md":
        write(folder / "lesson.ipynb", [md("# Averages")])
    if page.name == "scaffolds.md":
        (folder / "scaffolds.yaml").write_text(blocks(page, "yaml")[0], encoding="utf-8")
        mean = code("def mean(xs):\n    return sum(xs) / len(xs)")
        steps = [md(f"Step {number} of working out a median.") for number in range(30)]
        write(
            folder / "lesson.ipynb",
            [md("# Averages"), mean, md("## Mean"), md("Share it out."), md("## Median"), *steps],
        )


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda page: page.name)
def test_the_commands_of_a_page_succeed_in_order(page, tmp_path):
    set_the_scene(page, tmp_path)
    env = os.environ | {"PATH": f"{BINARIES}{os.pathsep}{os.environ['PATH']}"}
    # Unlike `-e` alone, this also stops at a failure on the left of `&&`.
    script = "".join(f"{{ {line}\n}} || exit\n" for line in commands(page).replace("\\\n", "").splitlines() if line)
    done = subprocess.run(
        ["bash", "-xc", script], cwd=tmp_path, env=env, capture_output=True, text=True, timeout=300, check=False
    )
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_readme_and_the_tutorial_start_from_the_example():
    for page in (ROOT / "README.md", ROOT / "docs" / "tutorial.md"):
        assert commands(page).startswith("arcwright example")


def test_the_synopsis_has_every_command_and_only_real_options():
    synopsis = blocks(ROOT / "docs" / "command-line.md", "")[0]
    usages = [usage.split(maxsplit=1) for usage in synopsis.split("arcwright ")[1:]]
    listed = re.findall(r"^  ([a-z]+)  ", arcwright("--help").stdout, re.MULTILINE)
    assert {name for name, _ in usages} == set(listed) - {"help"}
    for name, usage in usages:
        real = re.findall(r"--[a-z-]+", arcwright(name, "--help").stdout)
        assert set(re.findall(r"--[a-z-]+", usage)) <= set(real), name
