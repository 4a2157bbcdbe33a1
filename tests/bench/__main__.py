"""Measures the release build beside other tools, in one run. See docs/performance.md."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from . import editing, growth, races, start
from .common import TOOLS

PARTS = {"start": start, "races": races, "editing": editing, "growth": growth}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--check", type=Path, help="a folder of notebooks")
parser.add_argument("--toolkit", type=Path, help="a folder of notebooks with nbdev's marks")
parser.add_argument("--html", type=Path, help="a notebook")
parser.add_argument("--only", choices=PARTS)
given = parser.parse_args()

os.environ |= {"VIRTUAL_ENV": sys.prefix, "PATH": f"{TOOLS}{os.pathsep}{os.environ['PATH']}"}
for name, part in PARTS.items():
    if given.only in (None, name):
        with tempfile.TemporaryDirectory() as scratch:
            part.measure(Path(scratch), given)
