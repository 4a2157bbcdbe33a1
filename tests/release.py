"""Reads the public interface off a built command, so that a release can be compared with what came after it.

To pin a release, copy the `course` and the `commands.toml` of the last one into `releases/VERSION`, add what is new,
and run `python tests/release.py PROGRAM tests/releases/VERSION` with the released program.
"""

import json
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import tomllib
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

# Scripts compare these values with words of their own.
ENUMERATED = {"was", "severity", "verdict", "profile", "pass", "category", "state", "kind"}
TYPE_NAMES = {dict: "object", list: "list", str: "string", bool: "boolean", int: "integer", float: "number"}

# For each place in a command's JSON, such as `files[].path`, the types or the words that were seen there.
Places = dict[str, set[str]]


@dataclass
class Behaviour:
    statuses: dict[str, int]
    types: Places
    words: Places


def run(program: Path, line: str, folder: Path) -> subprocess.CompletedProcess[str]:
    """Runs a line of `commands.toml`, in which `arcwright` is the program and `$PYTHON` has ipykernel."""
    script = f'program=$1; PYTHON=$2; arcwright() {{ "$program" "$@"; }}; {line}'
    command = ["sh", "-c", script, "sh", str(program), sys.executable]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=120, check=False)


def commands_of(release: Path) -> dict[str, Any]:
    return tomllib.loads((release / "commands.toml").read_text(encoding="utf-8"))


def help_section(text: str, title: str) -> list[str]:
    """The entries under a heading of `-h`, each on one line."""
    section = re.search(rf"^{title}:\n(.*?)(?:\n\n(?=\S)|\Z)", text, re.MULTILINE | re.DOTALL)
    if not section:
        return []
    entries = re.split(r"\n(?= {2}\S| {6}--)", section[1])
    return [" ".join(entry.split()) for entry in entries]


def with_values(name: str, entry: str) -> list[str]:
    listed = re.search(r"\[possible values: (.*?)\]", entry)
    values = listed[1].split(", ") if listed else []
    return [name, *(f"{name} = {value}" for value in values)]


def usage(program: Path) -> list[str]:
    """Every command, argument, flag and flag value, as lines such as `check --format VALUE = json`."""
    lines = []
    for entry in help_section(run(program, "arcwright -h", Path()).stdout, "Commands"):
        command = entry.split()[0]
        lines.append(command)
        text = run(program, f"arcwright {command} -h", Path()).stdout
        for number, argument in enumerate(help_section(text, "Arguments"), 1):
            lines += with_values(f"{command} argument {number}", argument)
            if argument.split()[0].endswith("..."):
                lines.append(f"{command} argument {number} repeats")
        for option in help_section(text, "Options"):
            short, long, value = re.match(r"(?:(-\w), )?(--[\w-]+)( <)?", option).groups()
            lines += with_values(f"{command} {long}{' VALUE' if value else ''}", option)
            if short:
                lines.append(f"{command} {short} is {long}")
    return lines


def rule_names(program: Path) -> list[str]:
    rules = json.loads(run(program, "arcwright rule --format json", Path()).stdout)["rules"]
    return sorted(rule["name"] for rule in rules)


def note_places(value: Any, place: str, behaviour: Behaviour) -> None:
    behaviour.types[place].add(TYPE_NAMES.get(type(value), "null"))
    if isinstance(value, dict):
        for key, inner in value.items():
            note_places(inner, f"{place}.{key}", behaviour)
    elif isinstance(value, list):
        for inner in value:
            note_places(inner, f"{place}[]", behaviour)
    elif isinstance(value, str) and place.rpartition(".")[2] in ENUMERATED:
        behaviour.words[place].add(value)


def observe(program: Path, release: Path, command: str) -> Behaviour:
    """Runs each use of a command on a fresh copy of the release's course."""
    behaviour = Behaviour({}, defaultdict(set), defaultdict(set))
    for line in commands_of(release)["uses"][command]:
        with tempfile.TemporaryDirectory() as folder:
            course = shutil.copytree(release / "course", Path(folder) / "course")
            done = run(program, line, course)
        behaviour.statuses[line] = done.returncode
        if line.endswith("--format json"):
            assert done.stdout, f"{line}: {done.stderr}"
            note_places(json.loads(done.stdout), command, behaviour)
    return behaviour


def as_lines(places: Places) -> dict[str, str]:
    return {place: " ".join(sorted(seen)) for place, seen in sorted(places.items())}


def record_interface(program: Path, release: Path) -> None:
    commands = {}
    for command in commands_of(release)["uses"]:
        seen = observe(program, release, command)
        commands[command] = {"statuses": seen.statuses, "types": as_lines(seen.types), "words": as_lines(seen.words)}
    interface = {"usage": usage(program), "rules": rule_names(program), "commands": commands}
    (release / "interface.json").write_text(json.dumps(interface, indent=1) + "\n", encoding="utf-8")


def without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member


def record_written(program: Path, release: Path) -> None:
    """The files are packed, since each web page holds the same fonts and no tool may reformat any of them."""
    with tempfile.TemporaryDirectory() as folder:
        course = shutil.copytree(release / "course", Path(folder) / "course")
        for kind in commands_of(release)["written"].values():
            run(program, kind["command"], course).check_returncode()
        with tarfile.open(release / "written.tar.xz", "w:xz") as archive:
            archive.add(course, "course", filter=without_owner)


if __name__ == "__main__":
    released = Path(sys.argv[1]).resolve()
    record_interface(released, Path(sys.argv[2]))
    record_written(released, Path(sys.argv[2]))
