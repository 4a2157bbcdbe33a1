"""Runs an exercise's tests against its untouched stub, and raises if they fail, as they should.

It runs inside the lesson's kernel, so it works on copies: what the real run sees must not change.
"""

import copy
import random
import sys
import types
from typing import Any


def trial(namespace: dict[str, Any], stub: str, tests: str, names: list[str]) -> None:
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
