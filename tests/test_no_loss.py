"""Kills, full disks and read-only folders, against the real command."""

import os
import random
import resource
import shutil
import signal
import subprocess
import time
from collections import Counter
from pathlib import Path

import pytest
from lessons import BINARIES, arcwright, code, contents, md, write

COMMAND = BINARIES / "arcwright"


def begin_saving(path: Path) -> subprocess.Popen[bytes]:
    """Returns as soon as the command has begun to write."""
    process = subprocess.Popen([COMMAND, "bump", path, "patch"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    own = f".arcwright-{process.pid}-"
    while process.poll() is None and not any(name.startswith(own) for name in os.listdir(path.parent)):
        time.sleep(0.0001)
    return process


def test_200_kills_during_a_save_leave_the_old_file_or_the_new(tmp_path):
    path = write(tmp_path / "large.ipynb", [md("# Large"), code("", metadata={"data": "x" * 3_000_000})], version="1.0")
    old = path.read_bytes()
    arcwright("bump", path, "patch")
    new = path.read_bytes()
    assert new != old

    chance, seen, span = random.Random(9), Counter(), 0.02
    while seen.total() < 200:
        path.write_bytes(old)
        process = begin_saving(path)
        time.sleep(chance.uniform(0, span))
        process.kill()
        was_killed = process.wait() == -signal.SIGKILL
        now, strays = path.read_bytes(), list(tmp_path.glob(".arcwright-*"))
        assert now in (old, new)
        assert len(strays) <= 1, "each save clears what the kill before it left"
        # The span follows the length of a save on this machine, so that about one kill in four comes too late.
        span *= 0.85 if now == new else 1.05
        if was_killed and now == new:
            seen["after the rename"] += 1
        elif was_killed:
            seen["half written" if strays[0].stat().st_size < len(new) else "written, and not yet renamed"] += 1
    print(dict(seen))
    assert seen["after the rename"] < 100

    arcwright("bump", path, "patch")
    assert os.listdir(tmp_path) == ["large.ipynb"]


@pytest.fixture
def course(tmp_path):
    """Each command has something to write for both lessons. The second is large, and so are its chapter and its data."""
    root, padding = tmp_path / "course", "Words. " * 12_000
    for name, prose in [("1-small", "Few words."), ("2-large", padding)]:
        definition = code(f'def f{name[0]}():\n    """{prose}"""\n    return 1')
        steps = [cell for n in range(15) for cell in (md(f"## Step {n}"), code(f"def g{n}(x):\n    return x + {n}"))]
        write(
            root / f"{name}.ipynb", [md(f"# {name}"), *steps, definition, code("import os\\nprint(os.sep)"), md(prose)]
        )
    plan = f"chapters:\n- {{number: 1, title: Small}}\n- {{number: 2, title: Large, opens_with: {padding}}}\n"
    (root / "plan.yaml").write_text(plan)
    return root


SEVERAL_FILES = [
    ["check", ".", "--fix"],
    ["scaffold", ".", "--apply", "all"],
    ["scaffold", ".", "--apply", "all", "-o", "out/deep"],
    ["plan", "plan.yaml", "-o", "specs"],
    ["export", "course", "."],
    ["export", "student", "."],
    ["export", "notebook", "."],
]


@pytest.mark.parametrize("arguments", SEVERAL_FILES, ids=" ".join)
def test_an_operation_that_cannot_write_its_last_file_changes_none(course, arguments):
    def run(limit):
        def set_limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

        command = [COMMAND, *arguments]
        return subprocess.run(command, cwd=course, capture_output=True, text=True, preexec_fn=set_limit, check=False)

    if arguments[0] != "check":
        arcwright("check", course, "--fix")
    before = contents(course)
    refused = run(50_000)
    assert (refused.returncode, "file too large" in refused.stderr) == (2, True), refused.stderr
    assert contents(course) == before
    assert run(10_000_000).returncode == 0
    assert sum(it is not None and it != before.get(name) for name, it in contents(course).items()) >= 2
    assert not list(course.rglob("*.tmp"))


@pytest.mark.parametrize(
    ("trouble", "message"),
    [("true", "no space left on device"), ('mount -o remount,bind,ro "$PWD"', "read-only file system")],
)
@pytest.mark.parametrize("arguments", ["check . --fix", "bump 2-large.ipynb patch", "export course ."])
def test_a_full_or_read_only_disk_leaves_every_file_as_it_was(course, tmp_path, arguments, trouble, message):
    disk, after = tmp_path / "disk", tmp_path / "after"
    disk.mkdir()
    mount = ["unshare", "-rm", "mount", "-t", "tmpfs", "tmpfs", disk]
    if not shutil.which("unshare") or subprocess.run(mount, capture_output=True, check=False).returncode != 0:
        pytest.skip("this user may not mount a file system")
    script = f"""mount -t tmpfs -o size=320k tmpfs "$1" && cp -r "$2/." "$1" && cd "$1" && {trouble} || exit 99
        "$4" {arguments}; status=$?; cp -r . "$3"; exit $status"""
    command = ["unshare", "-rm", "sh", "-c", script, "sh", disk, course, after, COMMAND]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (done.returncode, message in done.stderr) == (2, True), done.stderr
    assert contents(after) == contents(course)
