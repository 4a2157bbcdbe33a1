"""The example course: it is sound and up to date, and each user gets a copy of their own."""

import json
import shutil

import pytest
from lessons import ROOT, arcwright, python, read, run_javascript, sources
from window import until_equal

EXAMPLES = ROOT / "examples"
LESSONS = ["0.1-words", "0.2-byte-pairs", "0.3-windows", "0.4-vectors"]


def contents(folder):
    """Without what Python and Jupyter leave behind."""
    paths = {path.relative_to(folder): path for path in folder.rglob("*") if path.is_file()}
    is_left_behind = lambda name: any(part.startswith((".", "__")) for part in name.parts)
    return {name: path.read_bytes() for name, path in paths.items() if not is_left_behind(name)}


def report(*arguments, cwd):
    return json.loads(arcwright(*arguments, "--format", "json", cwd=cwd).stdout)


@pytest.fixture
def course(tmp_path):
    return shutil.copytree(EXAMPLES, tmp_path / "course")


@pytest.fixture
def documents(tmp_path, monkeypatch):
    """The documents folder of the command and of the window."""
    folder, config = tmp_path / "Dökumente", tmp_path / ".home" / "config"
    folder.mkdir()
    config.mkdir(parents=True)
    (config / "user-dirs.dirs").write_text(f'XDG_DOCUMENTS_DIR="{folder}"\n', encoding="utf-8")
    monkeypatch.setenv("XDG_CONFIG_HOME", str(config))
    return folder


def test_every_notebook_is_production_ready_with_no_findings(course):
    checked = report("check", ".", cwd=course)
    assert [(it["score"], it["findings"]) for it in checked["files"]] == [(100, [])] * 6
    assert sorted(it["profile"] for it in checked["files"]) == ["general", "guide", *["lesson"] * 4]
    assert not checked.get("course")
    assert [it["candidates"] for it in report("scaffold", "arc-0", cwd=course)["files"]] == [[]] * 5


def test_no_artifact_is_stale(course):
    for kind in ("toolkit", "previous"):
        arcwright("export", kind, ".", "--check", cwd=course)
    for name in LESSONS:
        arcwright("build", f"outlines/{name[:3]}-outline.md", "-o", f"arc-0/{name}.ipynb", cwd=course)
    assert contents(course) == contents(EXAMPLES)


def test_a_changed_definition_makes_both_artifacts_stale(course):
    lesson = course / "arc-0" / "0.1-words.ipynb"
    lesson.write_bytes(lesson.read_bytes().replace(b"sorted(set(tokens))", b"set(tokens)"))
    for kind in ("toolkit", "previous"):
        arcwright("export", kind, ".", "--check", cwd=course, status=1)


def test_the_lessons_verify_and_their_stored_outputs_are_true(course):
    def shown(path):
        cells = [cell for cell in read(path).cells if cell.cell_type == "code"]
        return [[it.get("text") or it.get("data") or it.ename for it in cell.outputs] for cell in cells]

    verified = report("run", "arc-0", "--save", cwd=course)["files"]
    assert {cell["verdict"] for file in verified for cell in file["cells"]} == {"passed", "as-designed", "stub"}
    for path in (EXAMPLES / "arc-0").glob("*.ipynb"):
        assert shown(course / "arc-0" / path.name) == shown(path)


def test_the_audits_pass_and_find_every_scaffold(course):
    audits = arcwright("audit", "arc-0", "--run", cwd=course).stdout
    for question in [
        "Fails as declared?",
        "Skeleton-first used?",
        "Importable?",
        "Later modules use it?",
        "Content has reading strategy?",
        "Main content works without them?",
    ]:
        assert f"{question} YES" in audits
    assert "Troubleshooting callouts: 1" in audits
    assert "not verified" not in audits


def test_the_toolkit_works_alone(tmp_path):
    shutil.copy(EXAMPLES / "arc-0" / "arc_0_toolkit.py", tmp_path)
    script = """from arc_0_toolkit import *
tokenizer = PairTokenizer(learn_merges("banana bandana", 5))
inputs, _ = make_windows(tokenizer.encode("a bandana, a cabaña"), 4, 4)
print(tokenizer.decode(inputs[0])[:5], random_table(261, 6, 0)[inputs].shape[1:])"""
    assert python(script, tmp_path) == "a ban (4, 6)\n"


def test_the_students_get_stubs_and_tests_and_no_answers(course):
    assert "warning" not in arcwright("export", "student", ".", cwd=course).stderr
    arcwright("export", "course", ".", cwd=course)
    handout = course / "dist" / "course" / "arc-0"
    code = "".join(path.read_text(encoding="utf-8") for path in handout.glob("*.py"))
    for path in (course / "arc-0").glob("*.ipynb"):
        copy = "\n".join(sources(handout / path.name)) + code
        solutions = [source.split("# Test\n") for source in sources(path) if "# --- SOLUTION ---" in source]
        assert len(solutions) == copy.count("YOUR CODE BELOW") > 0
        for answer, tests in solutions:
            assert answer.split(":\n", 1)[1].strip() not in copy
            assert tests in copy
    assert [it["findings"] for it in report("check", ".", "--profile", "general", cwd=handout)["files"]] == [[]] * 5


def test_the_guide_gives_what_it_shows():
    cells = [cell for cell in read(EXAMPLES / "guides" / "how-long-is-a-string.ipynb").cells if "outputs" in cell]
    assert len(cells) == 6
    assert run_javascript([cell.source for cell in cells]) == [cell.outputs[0].data["text/plain"] for cell in cells]


def test_the_command_holds_the_whole_example_and_never_replaces_a_file(tmp_path):
    folder = tmp_path / "new" / "copy"
    assert arcwright("example", folder).stdout == f"{folder}\n"
    assert contents(folder) == contents(EXAMPLES)

    (folder / "README.md").write_text("Mine")
    (folder / "requirements.txt").unlink()
    edited = contents(folder)
    assert "earlier copy" in arcwright("example", folder).stderr
    for taken in (folder / "README.md", folder / "guides"):
        assert "new or empty folder" in arcwright("example", taken, status=2).stderr
    assert contents(folder) == edited


def test_the_usual_folder_gives_way_to_another_of_its_name(documents):
    (documents / "Arcwright Example").write_text("Mine")
    for _ in range(2):
        assert arcwright("example").stdout == f"{documents / 'Arcwright Example 2'}\n"


def test_one_click_opens_a_copy_and_the_help_menu_finds_it_again(launch, documents):
    window = launch()
    window.click(".ways-in button", "example course")
    window.find(".notice", str(documents / "Arcwright Example"))
    until_equal(lambda: len(window.texts(".modules .main strong")), 4)
    window.click(".modules .main strong", "Words into numbers")
    window.click(".source.folded", "arc_progress_map")
    window.find(".cm-focused", "ARC_0_MODULES")
    window.press("ctrl+End")
    window.type("  # mine")
    window.save()

    window.menu("h", 1)
    window.find(".notice", "earlier copy")
    assert sources(documents / "Arcwright Example" / "arc-0" / "0.1-words.ipynb")[2].endswith("# mine")


def test_the_site_has_no_warning_and_its_lessons_link_to_the_toolkit(course):
    assert "warning" not in arcwright("export", "html", ".", cwd=course).stderr
    arc = course / "dist" / "site" / "arc-0"
    assert 'href="arc_0_toolkit.py.html"' in (arc / "0.1-words.html").read_text(encoding="utf-8")
    assert "split_words" in (arc / "arc_0_toolkit.py.html").read_text(encoding="utf-8")
