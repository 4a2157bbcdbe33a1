"""Every artifact of a three-module arc, judged by a fresh Python and by nbformat."""

import json
import subprocess
import sys

import pytest
from lessons import arcwright, code, md, python, read, sources, write

ARC = "arc-0-words"
SPLIT = f"{ARC}/module-0.1-split/split.ipynb"
COUNT = f"{ARC}/module-0.2-count/count.ipynb"
RANK = f"{ARC}/module-0.3-rank/rank.ipynb"
ANSWER = "sum(1 for word in split(text) if word == wanted)"


def split_cells(separator=" "):
    return [
        md("# Splitting\n\nSome teaching prose."),
        code(f"SEPARATOR = {separator!r}\nLIMIT = 2\n\ndef split(text):\n    return text.split(SEPARATOR)"),
        code("split(None)", metadata={"tags": ["raises-exception"]}),
        code("print(split('a b'))"),
    ]


@pytest.fixture
def course(tmp_path):
    root = tmp_path / "course"
    write(root / SPLIT, split_cells())
    write(
        root / COUNT,
        [
            md("# Counting\n\n![A tally](images/tally.svg)"),
            code("from previous_modules import split"),
            code("def count(text, wanted):\n    # YOUR CODE HERE\n    raise NotImplementedError"),
            code(f"# --- SOLUTION ---\ndef count(text, wanted):\n    return {ANSWER}"),
            code("SEPARATOR = 'not that of the first module'\nprint(count('a b a', 'a'))"),
        ],
    )
    write(root / ARC / "module-0.2-count/solutions.ipynb", [code("def count(text, wanted):\n    return -1")])
    write(
        root / RANK,
        [
            md("# Ranking"),
            code("%matplotlib inline\nfrom previous_modules import LIMIT, count, split\nfrom shout import shout"),
            code("class DummyRanker:\n    pass\n\nranker = DummyRanker()\nprint('skeleton', ranker)"),
            code("def rank(text):\n    return sorted(set(split(text)), key=lambda it: -count(text, it))[:LIMIT]"),
            code("print(shout(rank(open('../data/words.txt').read())))"),
        ],
    )
    materials = {
        "data/words.txt": "b a b c b a",
        "data/unused.txt": "",
        "module-0.2-count/images/tally.svg": "<svg/>",
        "module-0.3-rank/shout.py": "from loud import loud\n\ndef shout(words):\n    return loud(' '.join(words))\n",
        "module-0.3-rank/loud.py": "loud = str.upper\n",
    }
    for name, text in materials.items():
        (root / ARC / name).parent.mkdir(exist_ok=True)
        (root / ARC / name).write_text(text)
    return root


def run_script(path):
    command = [sys.executable, "-B", path]
    return subprocess.run(command, cwd=path.parent, capture_output=True, text=True, check=True).stdout


def run_notebook(path):
    cells = [cell.source for cell in read(path).cells if cell.cell_type == "code"]
    return python("\n".join(cells).replace("%matplotlib inline", ""), path.parent)


def names_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def test_previous_holds_what_came_before_and_nothing_after(course):
    arcwright("export", "previous", course)
    listing = "import previous_modules as it; print(*sorted(it.__all__))"
    assert python(listing, (course / COUNT).parent) == "split\n"
    assert python(listing, (course / RANK).parent) == "LIMIT count split\n"
    assert python("from previous_modules import count; print(count('a b a', 'a'))", (course / RANK).parent) == "2\n"
    arcwright("export", "previous", "rank.ipynb", "--check", cwd=(course / RANK).parent)


def test_previous_warns_of_a_name_that_only_a_later_module_defines(course):
    write(course / COUNT, [code("from previous_modules import rank")])
    assert "`rank`, which no earlier module defines" in arcwright("export", "previous", course / COUNT).stderr


@pytest.mark.parametrize("use", ["from previous_modules import *\nLIMIT", "import previous_modules as it\nit.LIMIT"])
def test_previous_supplies_a_constant_however_it_is_imported(course, use):
    write(course / COUNT, [code(use)])
    arcwright("export", "previous", course / COUNT)
    assert python(f"{use}\nfrom previous_modules import LIMIT\nprint(LIMIT)", (course / COUNT).parent) == "2\n"


def test_a_summary_runs_alone_and_keeps_the_globals_of_modules_apart(course, tmp_path):
    arcwright("export", "summary", course / COUNT, "-o", tmp_path / "alone.py")
    assert run_script(tmp_path / "alone.py") == "2\n"


def test_a_summary_may_redefine_what_it_imported(course, tmp_path):
    cells = ["from previous_modules import count, split", "print(split('a b'))", "split = 0\nprint(count('a a', 'a'))"]
    write(course / RANK, [code(it) for it in cells])
    arcwright("export", "summary", course / RANK, "-o", tmp_path / "alone.py")
    assert run_script(tmp_path / "alone.py") == "['a', 'b']\n2\n"


def test_a_distilled_notebook_has_only_working_code(course):
    arcwright("export", "distilled", course)
    split, count, rank = (
        course / "dist/distilled" / it.replace(".ipynb", "_distilled.ipynb") for it in (SPLIT, COUNT, RANK)
    )
    assert (run_notebook(split), run_notebook(count)) == ("['a', 'b']\n", "2\n")
    text = "\n".join(source for path in (split, count, rank) for source in sources(path))
    assert "def rank" in text
    assert not [it for it in ("teaching prose", "split(None)", "YOUR CODE", "Dummy", "skeleton") if it in text]


def test_a_student_copy_hides_the_answer_and_says_where_it_is_given_away(course):
    done = arcwright("export", "student", course / COUNT)
    text = "\n".join(sources(course / "dist/student" / COUNT))
    assert "YOUR CODE HERE" in text
    assert ANSWER not in text
    assert "arc_0_toolkit.py would give away the answer to `count`" in done.stderr


@pytest.mark.parametrize("kind", ["toolkit", "previous", "summary", "distilled", "student", "course"])
def test_check_fails_after_an_edit_and_a_hand_edit_is_protected(course, kind):
    arcwright("export", kind, course, "--check", status=1)
    files = json.loads(arcwright("export", kind, course, "--format", "json").stdout)["files"]
    arcwright("export", kind, course, "--check")
    write(course / SPLIT, split_cells(","))
    arcwright("export", kind, course, "--check", status=1)
    arcwright("export", kind, course)

    edited = next(path for path in (course / it["path"] for it in files) if "SEPARATOR" in path.read_text())
    edited.write_text(edited.read_text().replace("SEPARATOR", "MINE"))
    assert "--force" in arcwright("export", kind, course, status=2).stderr
    arcwright("export", kind, course, "--force")
    assert "MINE" not in edited.read_text()


def test_an_exported_course_works_where_it_lands(course, tmp_path):
    out = tmp_path / "out"
    listed = json.loads(arcwright("export", "course", course, "-o", out, "--list", "--format", "json").stdout)
    assert not out.exists()
    done = arcwright("export", "course", course, "-o", out, "--prove", "--python", sys.executable)
    assert {str(out / it) for it in names_in(out) - {".arcwright-export.json"}} == {
        it["path"] for it in listed["files"]
    }
    assert {it.removeprefix(f"{ARC}/") for it in names_in(out) if it.startswith(ARC)} == {
        "data/words.txt",
        "module-0.1-split/split.ipynb",
        "module-0.2-count/count.ipynb",
        "module-0.2-count/images/tally.svg",
        "module-0.2-count/previous_modules.py",
        "module-0.3-rank/loud.py",
        "module-0.3-rank/previous_modules.py",
        "module-0.3-rank/rank.ipynb",
        "module-0.3-rank/shout.py",
    }
    assert "previous_modules.py would give away the answer to `count`" in done.stderr
    assert run_notebook(out / RANK).endswith("B A\n")
    kept = out / "instructor" / ARC
    assert run_script(kept / "module-0.3-rank/rank_summary.py") == "B A\n"
    assert run_notebook(kept / "module-0.3-rank/rank_distilled.ipynb") == "B A\n"
    assert python("from arc_0_toolkit import count; print(count('a', 'a'))", kept) == "1\n"


def test_a_later_arc_finds_the_toolkit_beside_its_lesson(course):
    later = "arc-1-more/module-1.1-use/use.ipynb"
    write(course / later, [code("from arc_0_toolkit import split\nprint(split('x y'))")])
    arcwright("export", "course", course)
    assert run_notebook(course / "dist/course" / later) == "['x', 'y']\n"


def test_nothing_comes_from_outside_the_course(course, tmp_path):
    (tmp_path / "private.txt").write_text("private")
    folder = (course / SPLIT).parent
    (folder / "link.txt").symlink_to(tmp_path / "private.txt")
    (folder / "linked").symlink_to(tmp_path)
    (folder / ".env").write_text("private")
    paths = ["link.txt", "linked", "linked/private.txt", ".env", "../../../private.txt", str(tmp_path / "private.txt")]
    write(course / SPLIT, [*split_cells(), code(f"def paths():\n    return {paths}")])
    assert "link.txt is a link out" in arcwright("export", "course", course).stderr
    assert not [it for it in (course / "dist").rglob("*") if it.is_file() and it.read_text() == "private"]


def test_a_refused_lesson_stops_the_whole_course(course):
    write(course / RANK, [code("def rank():\n    ### BEGIN SOLUTION\n    return 1")])
    assert "rank.ipynb" in arcwright("export", "course", course, status=2).stderr
    assert not (course / "dist").exists()


def test_copied_data_follows_its_source_but_an_edited_copy_is_protected(course):
    source, copy = (it / ARC / "data/words.txt" for it in (course, course / "a-handout"))
    export = ("export", "course", course, "-o", course / "a-handout")
    arcwright(*export)
    arcwright(*export, "--check")
    source.write_text("new")
    arcwright(*export, "--check", status=1)
    arcwright(*export)
    assert copy.read_text() == "new"
    copy.write_text("mine")
    arcwright(*export, status=2)
    assert copy.read_text() == "mine"


@pytest.mark.parametrize("output", [".", ARC, ".."])
def test_a_course_is_not_exported_over_its_lessons(course, output):
    done = arcwright("export", "course", ".", "-o", output, "--force", cwd=course, status=2)
    assert "holds the lessons" in done.stderr


def test_prove_reports_a_file_that_does_not_import(course):
    assert ": imports" in arcwright("export", "summary", course / RANK, "--prove").stdout
    write(course / SPLIT, [code("import absent_library\n\ndef split(text):\n    return absent_library.split(text)")])
    assert "ModuleNotFoundError" in arcwright("export", "toolkit", course, "--prove", status=1).stdout


def exercise(name, answer):
    return code(f"def {name}():\n    ### BEGIN SOLUTION\n    return {answer}\n    ### END SOLUTION")


def for_students(folder):
    """All the text that the students get."""
    files = [it for it in folder.rglob("*") if it.is_file() and it.relative_to(folder).parts[0] != "instructor"]
    return "".join(it.read_text() for it in files if not it.name.startswith("."))


def test_a_value_that_is_an_answer_is_kept_from_the_students(tmp_path):
    write(tmp_path / "01-rate.ipynb", [code("RATE = 421700  # SOLUTION"), code("def pay(n):\n    return n * RATE")])
    write(tmp_path / "02-next.ipynb", [code("print(1)")])
    assert "the answer to `RATE`" in arcwright("export", "course", tmp_path).stderr
    assert "421700" not in for_students(tmp_path / "dist/course")


def test_shared_previous_modules_hold_no_answer_that_is_not_imported(tmp_path):
    write(tmp_path / "01-one.ipynb", [code("def one():\n    return 1")])
    given = code("def two():\n    return 2\n\ndef uses_secret():\n    return secret()")
    write(tmp_path / "02-two.ipynb", [code("from previous_modules import one"), exercise("secret", 421700), given])
    write(tmp_path / "03-three.ipynb", [code("from previous_modules import two")])
    arcwright("export", "course", tmp_path)
    out = tmp_path / "dist/course"
    assert "421700" not in for_students(out)
    assert python("from previous_modules import one, two; print(one(), two())", out) == "1 2\n"
    arcwright("export", "course", tmp_path, "--check")

    write(tmp_path / "03-three.ipynb", [code("import previous_modules\nprevious_modules.secret()")])
    assert "the students' lessons import it" in arcwright("export", "course", tmp_path).stderr
    assert python("import previous_modules as it; print(it.secret())", out) == "421700\n"


def test_a_helper_with_a_marked_answer_stops_the_course(tmp_path):
    write(tmp_path / "01-one.ipynb", [code("import helper")])
    (tmp_path / "helper.py").write_bytes(exercise("secret", 1).source.replace("\n", "\r\n").encode())
    assert "helper.py: line 2: it marks an answer" in arcwright("export", "course", tmp_path, status=2).stderr
    assert not (tmp_path / "dist").exists()


@pytest.mark.parametrize("kind", ["course", "student"])
def test_work_that_was_handed_in_is_not_handed_out(tmp_path, kind):
    write(tmp_path / "source/ps1/one.ipynb", [exercise("secret", 421700)])
    for folder in ("submitted", "autograded"):
        write(tmp_path / folder / "ada/ps1/one.ipynb", [code("def secret():\n    return 421700")])
    assert "submitted holds the work that students handed in" in arcwright("export", kind, tmp_path).stderr
    text = for_students(tmp_path / "dist" / kind)
    assert "def secret" in text and "421700" not in text


@pytest.mark.parametrize("kind", ["course", "student"])
def test_earlier_exports_are_not_taken_for_lessons(tmp_path, kind):
    lesson = write(
        tmp_path / "01-one.ipynb",
        [code("def secret():\n    pass"), code("# SOLUTION\ndef secret():\n    return 421700")],
    )
    arcwright("export", "course", tmp_path, "-o", tmp_path / "autumn")
    arcwright("export", "distilled", lesson, "-o", tmp_path / "01-one_distilled.ipynb")
    arcwright("export", kind, tmp_path)
    out = tmp_path / "dist" / kind
    assert "421700" not in for_students(out)
    assert not (out / "autumn").exists()


def test_every_refused_lesson_is_named_at_once(tmp_path):
    write(tmp_path / "01-one.ipynb", [code("### BEGIN SOLUTION")])
    write(tmp_path / "02-two.ipynb", [code("### END SOLUTION")])
    (tmp_path / "03-old.ipynb").write_text(json.dumps({"nbformat": 2, "metadata": {}, "worksheets": []}))
    message = arcwright("export", "course", tmp_path, status=2).stderr
    assert [message.count(name) for name in ("01-one", "02-two", "03-old", "Nothing was exported")] == [1, 1, 1, 1]


def test_a_pasted_definition_that_was_fixed_is_supplied_by_previous_modules(tmp_path):
    pasted = "def grow(n):\n    more = n + 1\n    return more * 2"
    write(tmp_path / "arc-0/0.1-one.ipynb", [code(pasted)])
    second = write(tmp_path / "arc-0/0.2-two.ipynb", [code(pasted), code("print(grow(2))")])
    arcwright("check", tmp_path, "--fix", "--unsafe-fixes")
    assert pasted not in sources(second)
    arcwright("export", "previous", tmp_path)
    assert python("\n".join(sources(second)), second.parent) == "6\n"
