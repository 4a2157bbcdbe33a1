"""On a machine with no display, the app says so, and `make run` does the main job with the command."""

import os
import subprocess
from pathlib import Path

import pytest
from lessons import BINARIES, ROOT, contents, python, sources

DISPLAY_VARIABLES = {"DISPLAY", "WAYLAND_DISPLAY", "XDG_RUNTIME_DIR", "GDK_BACKEND", "MAKEFLAGS"}


@pytest.fixture
def no_display(tmp_path):
    env = {name: value for name, value in os.environ.items() if name not in DISPLAY_VARIABLES}
    return env | {f"XDG_{kind}": str(tmp_path) for kind in ("RUNTIME_DIR", "DATA_HOME", "STATE_HOME")}


def run(*command: str | Path, env: dict[str, str]) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, cwd=ROOT, env=env, capture_output=True, text=True, timeout=120, check=False)


def test_the_app_says_what_is_missing(no_display):
    done = run(BINARIES / "arcwright-desktop", env=no_display)
    assert done.returncode == 2
    assert "there is no display" in done.stderr and "arcwright --help" in done.stderr
    assert "panicked" not in done.stderr


def test_make_run_builds_the_window_only_where_it_can_open(no_display, screen):
    for env in [no_display, no_display | {"DISPLAY": ":59999", "WAYLAND_DISPLAY": "gone"}]:
        steps = run("make", "--dry-run", "run", env=env).stdout
        assert "scripts/install-packages command\n" in steps and "scripts/tour" in steps
        assert "install-packages app" not in steps and "--workspace" not in steps and "desktop" not in steps
    steps = run("make", "--dry-run", "run", env=no_display | {"DISPLAY": screen["DISPLAY"]}).stdout
    assert "target/release/arcwright-desktop" in steps and "scripts/tour" not in steps


def test_the_tour_moves_a_section_and_exports_the_toolkit_each_time(no_display, tmp_path):
    example = contents(ROOT / "examples")
    folder = tmp_path / "with a space"
    first = run("scripts/tour", "target/debug/arcwright", folder, env=no_display)
    second = run("scripts/tour", "target/debug/arcwright", folder, env=no_display)
    assert (first.returncode, second.returncode) == (0, 0), first.stderr + second.stderr
    assert first.stdout == second.stdout
    for shown in ["Exercise 1: Keep", "Exercise 2: Keep", "arc_0_toolkit.py: written", "    def "]:
        assert shown in first.stdout
    arc = folder / "example-course" / "arc-0"
    assert any("Exercise 2: Keep" in source for source in sources(arc / "0.1-words.ipynb"))
    assert python("import arc_0_toolkit; print(len(arc_0_toolkit.__all__) > 3)", arc) == "True\n"
    assert contents(ROOT / "examples") == example
