"""One reading of a course, from its folder and from each of its lessons, for every command."""

import json
import shutil

import pytest
from lessons import arcwright, code, contents, md, python, write


def defining(name):
    return [md(f"# About {name}"), code(f"def {name}(x):\n    return x")]


def reading(path):
    return json.loads(arcwright("course", path, "--format", "json").stdout)


def modules(path):
    return [module["path"] for arc in reading(path)["arcs"] for module in arc["modules"]]


def is_used_later(path):
    lines = arcwright("audit", path).stdout.splitlines()
    return next(line for line in lines if "Later modules use it?" in line)


def test_the_reading_is_printed_with_its_reasons(tmp_path):
    for name in ("01-a", "01-a-solutions", "02-b", "Untitled", "dist/01-a"):
        write(tmp_path / f"{name}.ipynb", defining("f") if name != "02-b" else [code("1")])
    found = reading(tmp_path)
    assert found["root"] == str(tmp_path)
    assert found["arcs"][0]["modules"] == [
        {"path": "01-a.ipynb", "title": "About f", "companions": ["01-a-solutions.ipynb"]},
        {"path": "02-b.ipynb", "title": "B", "companions": []},
    ]
    assert [(it["path"], it["reason"]) for it in found["set_aside"]] == [
        ("dist/01-a.ipynb", "dist/ is where exports and builds go"),
        ("Untitled.ipynb", "it is named as a draft"),
    ]
    text = arcwright("course", tmp_path).stdout
    assert "+ 01-a-solutions.ipynb  (not for students)" in text
    assert "Untitled.ipynb: it is named as a draft" in text


def test_what_is_no_course_is_named(tmp_path):
    assert "there is no notebook" in arcwright("course", tmp_path, status=2).stderr
    assert "cannot read it" in arcwright("course", tmp_path / "gone.ipynb", status=2).stderr


def test_no_lesson_vanishes_for_a_word_in_its_name(tmp_path):
    names = {"01-means": "mean", "02-student-t": "t", "03-nets-from-scratch": "relu", "04-numerical-solutions": "euler"}
    for name, function in names.items():
        write(tmp_path / f"{name}.ipynb", defining(function))
    arcwright("export", "toolkit", tmp_path)
    assert python("import arc_0_toolkit as it; print(*it.__all__)", tmp_path).split() == list(names.values())

    warning = "04-numerical-solutions.ipynb is named like answers, but is taken for a lesson"
    assert warning in arcwright("export", "student", tmp_path).stderr
    assert len(list((tmp_path / "dist/student").iterdir())) == 4
    (tmp_path / "arcwright.toml").write_text('[course]\nlessons = ["04-numerical-solutions.ipynb"]')
    assert warning not in arcwright("export", "student", tmp_path).stderr


@pytest.mark.parametrize(
    "name", ["solutions", "exam-solutions", "02-dicts-solutions", "solutions/extra", "hw2-solutions/task"]
)
def test_answers_with_no_lesson_stay_out_of_what_students_get(tmp_path, name):
    write(tmp_path / "01-a.ipynb", defining("a"))
    write(tmp_path / "03-b.ipynb", defining("b"))
    write(tmp_path / f"{name}.ipynb", [code("def secret():\n    return 421700")])
    assert f"{name}.ipynb is named as answers" in arcwright("export", "course", tmp_path).stderr
    assert not [path for path, data in contents(tmp_path / "dist").items() if data and b"421700" in data]
    assert f"{name}.ipynb" in arcwright("audit", tmp_path, status=1).stdout


@pytest.mark.parametrize("form", ["chap0{}", "lec0{}", "hw{}", "week{}/notes", "ch{}/code/notes", "topic-{}x", "v{}"])
def test_a_lesson_and_its_folder_give_the_same_previous_modules(tmp_path, form):
    write(tmp_path / f"{form.format(1)}.ipynb", defining("one"))
    second = write(tmp_path / f"{form.format(2)}.ipynb", [code("from previous_modules import one\nprint(one(1))")])
    assert reading(second) == reading(tmp_path)
    arcwright("export", "previous", ".", cwd=tmp_path)
    assert "up to date" in arcwright("export", "previous", second.name, cwd=second.parent).stdout
    assert python("from previous_modules import one; print(one(7))", second.parent) == "7\n"


@pytest.fixture
def partly_listed(tmp_path):
    for name in ("chap01", "chap02", "chap03"):
        write(tmp_path / f"{name}.ipynb", defining(name))
    (tmp_path / "arcwright.toml").write_text('[[arcs]]\nnumber = 0\nmodules = ["chap02.ipynb", "chap01.ipynb"]\n')
    return tmp_path


@pytest.mark.parametrize("kind", ["course", "toolkit", "previous", "summary", "student", "notebook", "html"])
def test_each_export_warns_of_a_lesson_that_is_not_listed(partly_listed, kind):
    done = arcwright("export", kind, ".", "--list", cwd=partly_listed)
    assert "warning: chap03.ipynb is not listed in arcwright.toml" in done.stderr


def test_a_lesson_that_is_not_listed_does_not_empty_the_shared_file(partly_listed):
    assert "is not listed" in arcwright("audit", partly_listed, status=1).stderr
    assert "is not listed" in arcwright("export", "previous", partly_listed / "chap03.ipynb").stderr
    assert python("import previous_modules as it; print(*it.__all__)", partly_listed) == "chap02 chap01\n"


def test_a_toolkit_that_is_up_to_date_is_not_also_missing(tmp_path):
    for place, ending in [("01_fruit/01_01_apples", "a"), ("02_nuts/02_01_walnuts", "b")]:
        names = [f"{name}_{ending}" for name in ("weight", "price", "tax")]
        definitions = "\n\n".join(f'def {name}(x):\n    """Work it out."""\n    return x' for name in names)
        lesson = write(tmp_path / f"lessons/{place}.ipynb", [md("# Lesson"), code(definitions)])
    arcwright("export", "toolkit", tmp_path)
    assert "export the toolkit" not in arcwright("scaffold", tmp_path, "--apply", "all").stderr
    assert "](../../arc_0_toolkit.py)" in lesson.read_text()
    arcwright("export", "toolkit", tmp_path, "--check")
    assert "Accumulation artifact exists? YES" in arcwright("audit", lesson).stdout
    assert "missing-file" not in arcwright("check", tmp_path).stdout


def test_a_toolkit_is_the_same_from_an_arc_and_from_its_course(tmp_path):
    write(tmp_path / "arc-0/0.1-a.ipynb", defining("a"))
    write(tmp_path / "arc-1/1.1-b.ipynb", [code("from arc_0_toolkit import a\n\ndef b():\n    return a(2)")])
    write(tmp_path / "arc-1/module-1.2/c.ipynb", defining("c"))
    arcwright("export", "toolkit", tmp_path)
    assert arcwright("export", "toolkit", "arc-1", cwd=tmp_path).stdout.startswith("arc-1/arc_1_toolkit.py: up to date")
    arcwright("export", "toolkit", tmp_path / "arc-1/module-1.2")
    arcwright("export", "toolkit", tmp_path, "--check")


@pytest.mark.parametrize("folder", ["arc-2-old-notes/mine/course", "arc-2-old-notes/course"])
def test_an_arc_folder_far_above_does_not_take_the_toolkit(tmp_path, folder):
    lesson = write(tmp_path / folder / "01-a.ipynb", defining("a"))
    for path in (lesson.parent, lesson):
        arcwright("export", "toolkit", path)
        assert list(tmp_path.rglob("*.py")) == [lesson.with_name("arc_0_toolkit.py")]


def test_no_root_is_above_the_repository(tmp_path):
    write(tmp_path / "week1/a.ipynb", defining("a"))
    lesson = write(tmp_path / "week2/b.ipynb", defining("b"))
    assert modules(lesson) == ["week1/a.ipynb", "week2/b.ipynb"]
    (tmp_path / "week2/.git").mkdir()
    assert modules(lesson) == ["b.ipynb"]


def test_a_link_out_of_the_repository_is_not_exported(tmp_path):
    write(tmp_path / "course/01-a.ipynb", defining("a"))
    (tmp_path / "course/.git").mkdir()
    (tmp_path / "course/02-b.ipynb").symlink_to(write(tmp_path / "private.ipynb", defining("private")))
    assert "02-b.ipynb is a link to a file outside" in arcwright("export", "html", tmp_path / "course").stderr
    assert not (tmp_path / "course/dist/site/02-b.html").exists()


@pytest.mark.parametrize("export", [("course",), ("course", "-o", "autumn"), ("student", "-o", "handouts")])
def test_an_export_is_no_lesson(tmp_path, export):
    write(tmp_path / "01-a.ipynb", [md("# A"), md("## Part 1: One"), code("a = 1"), md("## Part 3: Two")])
    kind, *where = export
    arcwright("export", kind, ".", *where, cwd=tmp_path)
    done = arcwright("check", ".", "--fix", "--unsafe-fixes", cwd=tmp_path)
    assert "Checked 1 notebook" in done.stderr and "Fixed 1" in done.stderr and "skipped: " in done.stderr
    assert modules(tmp_path) == ["01-a.ipynb"]
    assert "written" in arcwright("export", kind, ".", *where, cwd=tmp_path).stdout


def test_exports_are_checked_where_their_folder_is_named(tmp_path):
    write(tmp_path / "course/01-a.ipynb", defining("a"))
    arcwright("export", "student", tmp_path / "course")
    shutil.copytree(tmp_path / "course/dist/student", tmp_path / "handed-out")
    for folder in ("course/dist/student", "handed-out"):
        assert "Checked 1 notebook" in arcwright("check", tmp_path / folder).stderr


@pytest.mark.parametrize("module", ["previous_chapters", "previous_modules", "arc_0_toolkit"])
def test_a_later_module_uses_the_toolkit_by_any_of_its_names(tmp_path, module):
    first = write(tmp_path / "01-a.ipynb", defining("a"))
    write(tmp_path / "02-b.ipynb", [code(f"# from {module} import a")])
    arcwright("export", "toolkit", tmp_path)
    assert "NO" in is_used_later(first)
    write(tmp_path / "02-b.ipynb", [code(f"from {module} import a\na(1)")])
    assert "YES" in is_used_later(first)


def test_a_choice_that_names_nothing_or_contradicts_another_is_reported(tmp_path):
    for name in ("01-a", "02-b"):
        write(tmp_path / f"{name}.ipynb", defining("f"))
    config = tmp_path / "arcwright.toml"
    config.write_text('[course]\nleave-out = ["02-*.ipynb"]')
    for command in (("course",), ("export", "student")):
        assert "[course] names 02-*.ipynb, which is no file" in arcwright(*command, tmp_path).stderr
    config.write_text('[course]\nleave-out = ["02-b.ipynb"]\nlessons = ["02-b.ipynb"]')
    assert "both in the course and under leave-out" in arcwright("course", tmp_path, status=2).stderr


def test_code_from_the_folders_before_the_named_one_is_announced(tmp_path):
    write(tmp_path / "basics/sums.ipynb", defining("total"))
    (tmp_path / "basics/broken.ipynb").write_text("{")
    write(tmp_path / "more/means.ipynb", [code("from previous_modules import total")])
    (tmp_path / "arcwright.toml").write_text("version = 1")
    said = arcwright("export", "previous", tmp_path / "more").stderr
    assert "1 lesson from before this folder is included, from basics/sums.ipynb on" in said
    assert "broken.ipynb" in said
    assert python("from previous_modules import total; print(total(3))", tmp_path / "more") == "3\n"
