"""Runs an exercise's tests against its untouched stub, and raises if they fail, as they should.

It runs inside the lesson's kernel, and what the real run sees must not change. So it works in a fork of the kernel,
or, where there is no fork, on copies.
"""

import contextlib
import copy
import os
import random
import signal
import sys
import types
from typing import Any, NoReturn


def trial(namespace: dict[str, Any], stub: str, tests: str, names: list[str]) -> None:
    if hasattr(os, "fork"):
        in_a_fork(namespace, stub, tests)
    else:
        on_copies(namespace, stub, tests, names)


def in_a_fork(namespace: dict[str, Any], stub: str, tests: str) -> None:
    positions, state = file_positions(), random.getstate()
    child = os.fork()
    if child == 0:
        as_the_child(namespace, stub, tests, state)
    try:
        _, status = os.waitpid(child, 0)
    except BaseException:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
        raise
    finally:
        for descriptor, position in positions.items():
            with contextlib.suppress(OSError):
                os.lseek(descriptor, position, os.SEEK_SET)
    if status != 0:
        raise AssertionError("the stub fails its tests")


def as_the_child(namespace: dict[str, Any], stub: str, tests: str, random_state: tuple[Any, ...]) -> NoReturn:
    status = 1
    try:
        # Python seeds a fork afresh.
        random.setstate(random_state)
        # The threads that carry output, and those of PyTorch, are not in the fork.
        sys.stdout = sys.stderr = open(os.devnull, "w")  # noqa: SIM115
        for descriptor in (1, 2):
            os.dup2(sys.stdout.fileno(), descriptor)
        if "torch" in sys.modules:
            sys.modules["torch"].set_num_threads(1)
        exec(stub, namespace)  # noqa: S102
        exec(tests, namespace)  # noqa: S102
        status = 0
    finally:
        os._exit(status)


def file_positions() -> dict[int, int]:
    """A fork shares the position in each open file with its parent."""
    positions = {}
    for name in os.listdir("/dev/fd") if os.path.isdir("/dev/fd") else []:
        with contextlib.suppress(OSError):
            positions[int(name)] = os.lseek(int(name), 0, os.SEEK_CUR)
    return positions


def on_copies(namespace: dict[str, Any], stub: str, tests: str, names: list[str]) -> None:
    scratch = dict(namespace)
    for name in names:
        if name in scratch and not isinstance(scratch[name], types.ModuleType):
            try:
                scratch[name] = copy.deepcopy(scratch[name])
            except Exception:  # noqa: BLE001, S112 - what cannot be copied is shared
                continue
    generators = [(random.setstate, random.getstate())]
    if "numpy.random" in sys.modules:
        generators.append((sys.modules["numpy.random"].set_state, sys.modules["numpy.random"].get_state()))
    if "torch" in sys.modules:
        generators.append((sys.modules["torch"].set_rng_state, sys.modules["torch"].get_rng_state()))
    try:
        exec(stub, scratch)  # noqa: S102
        exec(tests, scratch)  # noqa: S102
    finally:
        for restore, state in generators:
            restore(state)
