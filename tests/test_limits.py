"""Large, deep and endless input, under a cap on memory and processor time; and where files may be written."""

import base64
import json
import os
import resource
import subprocess

import pytest
from lessons import BINARIES, ROOT, arcwright, averages, code, md, write
from window import until


def capped(command, cwd, status, seconds=10, megabytes=1024):
    def cap():
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        resource.setrlimit(resource.RLIMIT_DATA, (megabytes << 20, megabytes << 20))

    # Each thread reserves memory, so the cap would otherwise depend on the machine.
    env = os.environ | {"RAYON_NUM_THREADS": "2"}
    arguments = [BINARIES / "arcwright", *command.split()]
    done = subprocess.run(arguments, cwd=cwd, env=env, preexec_fn=cap, capture_output=True, timeout=200, check=False)
    said = (done.stdout + done.stderr).decode()
    assert done.returncode in status, said[-2000:]
    return said


def write_unchecked(path, cells):
    path.write_text(json.dumps({"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 4}))
    return path


def cell(kind, source, *outputs):
    of_code = {"execution_count": None, "outputs": outputs} if kind == "code" else {}
    return {"cell_type": kind, "metadata": {}, "source": source, **of_code}


@pytest.fixture
def large(tmp_path):
    """200 MB, in 200 pictures."""
    png = base64.b64encode((ROOT / "icons" / "32x32.png").read_bytes().ljust(790_000, b"\0")).decode()
    picture = {"output_type": "display_data", "metadata": {}, "data": {"image/png": png}}
    parts = [[cell("markdown", f"## Part {n + 1}: Plot {n}"), cell("code", f"x = {n}", picture)] for n in range(200)]
    path = write_unchecked(tmp_path / "large.ipynb", [it for part in parts for it in part])
    assert path.stat().st_size > 200 << 20
    yield path
    path.unlink()


def test_a_200_mb_notebook_is_checked_and_changed(large):
    assert "large-file" in capped("check large.ipynb", large.parent, [0], seconds=30)
    capped("move large.ipynb cell:3 --before cell:1", large.parent, [0], seconds=30, megabytes=2048)
    assert "Part 1: Plot 1\n" in capped("outline large.ipynb", large.parent, [0], seconds=30)


def test_a_200_mb_notebook_opens_in_the_window(large, launch):
    window = launch(large)
    window.find(".row", "Part 2: Plot 1")
    until(lambda: window.script("return document.querySelector('.output-image img')?.naturalWidth") == 32)


ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}, *a{n}]\n" for n in range(40))
YAML_READERS = ["plan a.yaml -o out", "build a.yaml -o out.ipynb", "scaffold a.ipynb --misconceptions a.yaml"]
YAML_READERS += ["scaffold a.ipynb --spec a.yaml"]
REFUSED = {
    "cells": ("a.ipynb", '{"cells": [' + "{}," * 10**6 + "{}]}", ["outline a.ipynb"], "more than 50000 cells"),
    "JSON": ("a.ipynb", '{"cells": [' + "[" * 10**6 + "]" * 10**6 + "]}", ["outline a.ipynb"], "1000 levels"),
    "YAML brackets": ("a.yaml", "a: " + "[" * 10**5 + "]" * 10**5, YAML_READERS, "64 levels"),
    "YAML indents": ("a.yaml", "a:\n" + "- " * 10**5 + "b", YAML_READERS, "64 levels"),
    "YAML aliases": ("a.yaml", ALIASES, YAML_READERS, "aliases repeat"),
    "TOML": ("arcwright.toml", "a = " + "[" * 10**5 + "]" * 10**5, ["check a.ipynb"], "depth"),
    "chapters": ("a.yaml", "chapters:\n" + "- a\n" * 10**4, YAML_READERS[:1], "more than 500 chapters"),
    "blocks": ("a.md", "## A\n\n```python\n(\n```\n" * 10**5, ["build a.md -o out.ipynb"], "more than 40000"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_past_a_limit_the_refusal_is_quick_and_clear(case, tmp_path):
    name, text, commands, cause = REFUSED[case]
    write(tmp_path / "a.ipynb", averages())
    (tmp_path / name).write_text(text)
    for command in commands:
        assert cause in capped(command, tmp_path, [2])


READERS = [("b.ipynb", "check b.ipynb"), ("b.md", "build b.md -o out.ipynb"), ("arcwright.toml", "export toolkit .")]
READERS += [("a.yaml", command) for command in YAML_READERS]


def vast(path):
    with path.open("wb") as file:
        file.truncate(20 << 30)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (vast, "megabytes, which is the limit"),
        (os.mkfifo, "a device or a pipe"),
        (lambda path: path.symlink_to("/dev/zero"), "a device or a pipe"),
        (lambda path: path.symlink_to(path.name), "symbolic links"),
    ],
)
def test_a_file_without_end_is_not_read(make, cause, tmp_path):
    write(tmp_path / "a.ipynb", averages())
    for name, command in READERS:
        make(tmp_path / name)
        assert cause in capped(command, tmp_path, [2]), command
        (tmp_path / name).unlink()


@pytest.mark.parametrize("name", [".gitignore", "inner/.gitignore"])
def test_an_ignore_file_without_end_is_not_read(name, tmp_path):
    write(tmp_path / "inner" / "a.ipynb", averages())
    (tmp_path / name).symlink_to("/dev/zero")
    assert ".gitignore: cannot read it: it is a device" in capped("check .", tmp_path, [2])


CHAINS = [("", "+a"), ("", "**a"), ("", ".a"), ("", "()"), ("", "[a]"), ("-", ""), ("lambda: ", ""), ("[", "]")]


@pytest.mark.parametrize("count", [4900, 300_000])
def test_deep_python_overflows_no_stack(count, tmp_path):
    chains = [f"def f{n}(a):\n    return {start * count}a{end * count}" for n, (start, end) in enumerate(CHAINS)]
    chains += [f"a = 1\nx = a{'+a' * 2 * count}", "if a: pass\n" + "elif a: pass\n" * 4900]
    for name in ("01.ipynb", "02.ipynb"):
        write_unchecked(tmp_path / name, [cell("code", source) for source in chains])
    assert ("chains more than 10000" in capped("check .", tmp_path, [0, 1], seconds=30)) == (count > 10_000)
    for command in ["export toolkit .", "export summary 01.ipynb", "scaffold 01.ipynb"]:
        capped(command, tmp_path, [0], seconds=30)


PROSE = ["> ", "- ", "*a ", "[![", "$a$ ", "${$ ", "<h2>", "<a href='#'>", "<code>`a`</code>", "[a@](#b@) ", "## A\n"]
PROSE += ["## H@\n[H@x](#)\n", "- [H@](#H@)\n", "<!-- action-cards -->\n\n- [a](#)\n\n", "`Progress: 1 of 2` a "]
REPEATS = [("markdown", it) for it in PROSE] + [("code", it) for it in ["u@\n", "%%time\n", "x@ = 1;", "# c\n"]]


@pytest.mark.parametrize(("kind", "piece"), REPEATS)
def test_many_repeats_do_not_take_quadratic_time(kind, piece, tmp_path):
    write_unchecked(tmp_path / "a.ipynb", [cell(kind, "".join(piece.replace("@", str(n)) for n in range(30_000)))])
    assert "Checked 1 notebook" in capped("check a.ipynb --profile guide", tmp_path, [0, 1])


def test_only_an_image_is_shown_as_one(launch, tmp_path):
    (tmp_path / "marks.csv").write_text("BMI,name\n22,Ann\n")
    (tmp_path / "linked.png").symlink_to("marks.csv")
    (tmp_path / "zero.png").symlink_to("/dev/zero")
    os.mkfifo(tmp_path / "pipe.png")
    (tmp_path / "моя картинка.dat").write_bytes((ROOT / "icons" / "32x32.png").read_bytes())
    names = ["marks.csv", tmp_path / "marks.csv", "linked.png", "zero.png", "pipe.png", "моя картинка.dat"]
    window = launch(write(tmp_path / "урок 1.ipynb", [md(" ".join(f"![](<{name}>)" for name in names))]))
    window.find(".source img")
    assert (len(window.texts(".missing-image")), len(window.texts(".source img"))) == (5, 1)


@pytest.fixture
def course(tmp_path):
    """A course, and beside it a folder that must stay empty."""
    (tmp_path / "outside").mkdir()
    (tmp_path / "course" / "out").mkdir(parents=True)
    write(tmp_path / "course" / "01.ipynb", [*averages(), code("open('data/a.csv')")])
    (tmp_path / "course" / "data").mkdir()
    (tmp_path / "course" / "data" / "a.csv").write_text("1")
    (tmp_path / "course" / "plan.yaml").write_text("chapters: [A]")
    (tmp_path / "course" / "draft.md").write_text("# A")
    yield tmp_path / "course"
    assert not list((tmp_path / "outside").iterdir())


@pytest.mark.parametrize(
    ("link", "command"),
    [
        ("dist", "export student ."),
        ("dist", "export notebook 01.ipynb"),
        ("dist", "export course ."),
        ("dist", "export html ."),
        ("dist", "export html 01.ipynb"),
        ("out/01.html", "export html . -o out"),
        ("arc_0_toolkit.py", "export toolkit ."),
        ("out/01_summary.py", "export summary . -o out"),
        ("out/instructor", "export course . -o out"),
        ("out/data", "export course . -o out"),
        ("out/.arcwright-export.json", "export course . -o out"),
        ("out/chapter-1.1-spec.yaml", "plan plan.yaml -o out"),
        ("out/draft.ipynb", "build draft.md -o out"),
    ],
)
def test_a_link_in_the_output_folder_leads_nothing_out_of_it(link, command, course):
    (course / link).symlink_to(course.parent / "outside" / ("new" if "." in link else ""))
    assert "a link leads from here" in arcwright(*command.split(), "--force", cwd=course, status=2).stderr
    assert len(list((course / "out").iterdir())) <= 1


def test_a_link_that_the_author_names_is_followed(course):
    (course / "chosen").symlink_to("../elsewhere")
    (course.parent / "elsewhere").mkdir()
    arcwright("export", "course", ".", "-o", "chosen", cwd=course)
    assert (course.parent / "elsewhere" / "data" / "a.csv").exists()


def test_a_module_cannot_be_listed_from_outside_the_course(course):
    other = write(course.parent / "arc-1-other" / "01.ipynb", averages())
    (course / "linked").symlink_to(other.parent)
    for module in ["../arc-1-other/01.ipynb", other, "linked/01.ipynb"]:
        (course / "arcwright.toml").write_text(f'[[arcs]]\nnumber = 1\nmodules = ["{module}"]')
        assert "outside the course's folder" in arcwright("export", "toolkit", course, status=2).stderr
    assert list(other.parent.iterdir()) == [other]


def test_no_name_in_a_lesson_or_a_plan_becomes_a_path(course):
    for name in ["../../outside/x", str(course.parent / "outside" / "x")]:
        cells = [md(f"# {name}"), code(f"#| default_exp {name}"), code(f"#| export\ndef f(): open('{name}')")]
        write(course / "02.ipynb", cells, title=name)
        (course / "plan.yaml").write_text(f"chapters: [{{number: {name}, title: {name}}}]")
        arcwright("export", "course", ".", "-o", "out", cwd=course)
        arcwright("plan", "plan.yaml", "-o", "specs", cwd=course)
    assert [path.is_file() for path in (course / "specs").iterdir()] == [True, True]
