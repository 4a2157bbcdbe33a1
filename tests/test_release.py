"""What each release offered still works. Anything may be added; nothing may go or change its type."""

import json
import shutil
import tarfile
from pathlib import Path

import pytest
import release
from lessons import BINARIES, arcwright, contents

PROGRAM = BINARIES / "arcwright"
RELEASES = sorted((Path(__file__).parent / "releases").iterdir())


def each(table: str) -> list:
    pairs = [(folder, name) for folder in RELEASES for name in release.commands_of(folder)[table]]
    return [pytest.param(folder, name, id=f"{folder.name}-{name}") for folder, name in pairs]


def interface_of(folder: Path) -> dict:
    return json.loads((folder / "interface.json").read_text(encoding="utf-8"))


def broken_types(pinned: dict[str, str], now: release.Places) -> list[str]:
    """A value that could be null may now always be there, since no reader can mind that."""
    broken = []
    for place, listed in pinned.items():
        before = set(listed.split())
        after = now.get(place, set())
        if not after or not before - {"null"} <= after <= before:
            broken.append(f"{place} was {listed}, and is {' '.join(sorted(after)) or 'gone'}")
    return broken


def test_the_comparison_passes_an_addition_and_fails_a_loss_or_another_type():
    pinned = {"a": "integer null"}
    assert broken_types(pinned, {"a": {"integer"}, "b": {"list"}}) == []
    for now in [{}, {"a": {"null"}}, {"a": {"string"}}, {"a": {"integer", "string"}}]:
        assert len(broken_types(pinned, now)) == 1
    assert len(broken_types({"a": "string"}, {"a": {"string", "null"}})) == 1


@pytest.mark.parametrize("folder", RELEASES, ids=lambda folder: folder.name)
def test_every_command_flag_value_and_rule_is_still_there(folder):
    pinned = interface_of(folder)
    assert set(pinned["usage"]) - set(release.usage(PROGRAM)) == set()
    assert set(pinned["rules"]) - set(release.rule_names(PROGRAM)) == set()


@pytest.mark.parametrize(("folder", "command"), each("uses"))
def test_a_command_keeps_its_exit_status_and_its_json(folder, command):
    pinned = interface_of(folder)["commands"][command]
    now = release.observe(PROGRAM, folder, command)
    assert now.statuses == pinned["statuses"]
    assert broken_types(pinned["types"], now.types) == []
    for place, words in pinned["words"].items():
        assert set(words.split()) <= now.words[place], place


def replace_in(path: Path, old: str, new: str) -> None:
    text = path.read_text(encoding="utf-8")
    assert old in text, path
    path.write_text(text.replace(old, new), encoding="utf-8")


def with_changed_sources(folder: Path, target: Path) -> Path:
    """The course as the release left it, after its author has gone on working."""
    with tarfile.open(folder / "written.tar.xz") as archive:
        # Python 3.11.2 has no filters yet, and later versions ask for one.
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(target)
    course = target / "course"
    for name, (old, new) in release.commands_of(folder)["changes"].items():
        replace_in(course / name, old, new)
    return course


@pytest.mark.parametrize(("folder", "name"), each("written"))
def test_a_file_that_it_wrote_is_replaced_unasked(folder, name, tmp_path):
    kind = release.commands_of(folder)["written"][name]
    course = with_changed_sources(folder, tmp_path)
    file = course / kind["file"]
    before = file.read_bytes()
    done = release.run(PROGRAM, kind["command"], course)
    assert done.returncode == 0, done.stderr
    assert file.read_bytes() != before


@pytest.mark.parametrize(("folder", "name"), each("written"))
def test_a_file_that_it_wrote_is_protected_once_edited(folder, name, tmp_path):
    kind = release.commands_of(folder)["written"][name]
    course = with_changed_sources(folder, tmp_path)
    file = course / kind["file"]
    replace_in(file, kind["holds"], "by_hand")
    before = contents(course)
    done = release.run(PROGRAM, kind["command"], course)
    assert "by_hand" in file.read_text(encoding="utf-8")
    if kind.get("merges"):
        assert done.returncode == 0, done.stderr
    else:
        assert done.returncode == 2 and file.name in done.stderr, done.stderr
        assert "not made by" not in done.stderr
        assert contents(course) == before


@pytest.fixture
def configure(tmp_path):
    """Gives the first release's course an `arcwright.toml`."""
    course = shutil.copytree(RELEASES[0] / "course", tmp_path / "course")

    def write(text: str) -> Path:
        (course / "arcwright.toml").write_text(f"version = 1\n{text}\n", encoding="utf-8")
        return course

    return write


def checked(course: Path, path: str, status: int = 0) -> list[dict]:
    return json.loads(arcwright("check", path, "--format", "json", cwd=course, status=status).stdout)["files"]


def test_the_arcs_of_the_configuration_keep_their_meaning(configure):
    course = configure('[[arcs]]\nnumber = 7\ntitle = "Pinned"\nmodules = ["arc-0/0.1-sums.ipynb"]')
    arcwright("export", "toolkit", ".", "-o", "out/", cwd=course)
    toolkit = (course / "out/arc_7_toolkit.py").read_text(encoding="utf-8")
    assert "Pinned" in toolkit and "def total" in toolkit and "def mean" not in toolkit


def test_the_check_table_of_the_configuration_keeps_its_meaning(configure):
    for profile in ["general", "lesson", "guide"]:
        course = configure(f'[check]\nprofile = "{profile}"')
        assert checked(course, "faults/syntax.ipynb", status=1)[0]["profile"] == profile
    checked(configure("[check]\nmin-score = 0"), "faults/untidy.ipynb")
    checked(configure("[check]\nmin-score = 100"), "faults/untidy.ipynb", status=1)
    left = checked(configure('[check]\nexclude = ["*.ipynb", "!untidy.ipynb"]'), "faults")
    assert [Path(file["path"]).name for file in left] == ["untidy.ipynb"]


@pytest.mark.parametrize("level", ["off", "hint", "warning", "error"])
def test_every_rule_can_be_given_each_level(configure, level):
    rules = "".join(f'{name} = "{level}"\n' for name in interface_of(RELEASES[0])["rules"])
    (file,) = checked(configure(f"[rules]\n{rules}"), "faults/syntax.ipynb", status=int(level == "error"))
    assert {finding["severity"] for finding in file["findings"]} == {level} - {"off"}
