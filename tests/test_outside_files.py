"""The files that a lesson from someone else cannot reach: those outside its course, and network shares."""

import base64
import json

import lessons
import pytest
from lessons import arcwright, code, md, write
from nbformat.v4 import new_output

SECRET = '<svg xmlns="http://www.w3.org/2000/svg"><text>private</text></svg>'
ALLOW = "--allow-outside-images"


def holds(page, picture=SECRET):
    return base64.b64encode(picture.encode()).decode() in page.read_text(encoding="utf-8")


def put(path, picture=SECRET):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(picture, encoding="utf-8")
    return path


@pytest.fixture
def course(tmp_path):
    put(tmp_path / "private/scan.svg")
    folder = tmp_path / "teaching/autumn/course"
    folder.mkdir(parents=True)
    return folder


def export(lesson, *options):
    """The page, and what was said."""
    page = lesson.with_suffix(".html")
    return page, arcwright("export", "html", lesson, "-o", page, *options).stderr


def test_an_image_from_outside_is_left_out_of_a_site_until_it_is_allowed(course):
    write(course / "lesson.ipynb", [md('# Lesson\n\n<img src="../../../private/scan.svg" width="0">')])
    page = course / "dist/site-student/lesson.html"
    report = json.loads(arcwright("export", "html", course, "--student", "--format", "json").stdout)
    (warning,) = [warning for file in report["files"] for warning in file["warnings"] if "scan.svg" in warning]
    assert "cell 1: the image ../../../private/scan.svg is outside the course" in warning and ALLOW in warning
    assert not holds(page) and "Image left out" in page.read_text(encoding="utf-8")

    assert "scan.svg" not in arcwright("export", "html", course, "--student", ALLOW).stderr
    assert holds(page)
    arcwright("export", "html", course, "--student", ALLOW, "--check")
    # The page that is there allows nothing.
    arcwright("export", "html", course, "--student")
    assert not holds(page)
    assert "export html" in arcwright("export", "course", course, ALLOW, status=2).stderr


def test_no_spelling_link_or_place_in_the_lesson_reaches_outside(course, tmp_path):
    scan = tmp_path / "private/scan.svg"
    (course / "own.svg").symlink_to(scan)
    (course / "figures").symlink_to(scan.parent)
    addresses = [scan, "own.svg", "figures/scan.svg", "figures/../private/scan.svg", "%2E%2E/..%2F../private/scan.svg"]
    output = new_output("display_data", {"text/html": '<img src="own.svg">'})
    cells = [*(md(f"![]({address})") for address in addresses), code("", outputs=[output])]
    (course / "README.md").write_text("![](own.svg)")
    lesson = write(course / "lesson.ipynb", cells, arcwright={"version": 1, "outsideImages": "allowed"})
    page, said = export(lesson, "--mode", "manual")
    assert not holds(page) and said.count("is outside the course") == len(cells) + 1

    arcwright("export", "course", course)
    assert not any(SECRET.encode() in file for file in lessons.contents(course / "dist").values() if file)


def test_without_a_repository_the_course_and_the_folder_above_the_lesson_are_inside(course):
    put(course.parent / "shared/logo.svg")
    assert holds(export(write(course / "a.ipynb", [md("![](../shared/logo.svg)")]))[0])

    put(course / "figures/deep.svg")
    deep = write(course / "unit/topic/b.ipynb", [md("![](../../figures/deep.svg)")])
    arcwright("export", "html", course)
    assert holds(course / "dist/site/unit/topic/b.html")
    (course / "arcwright.toml").write_text("version = 1\n")
    assert holds(export(deep)[0])


def test_in_a_repository_all_of_it_is_inside_and_nothing_else(course, tmp_path):
    put(course.parent / "beside.svg")
    near = write(course / "a.ipynb", [md("![](../beside.svg)")])
    far = write(course / "b.ipynb", [md("![](../../../private/scan.svg)")])
    (tmp_path / ".git").mkdir()
    assert holds(export(far)[0])
    # A worktree has a file of that name.
    (course / ".git").write_text("gitdir: elsewhere\n")
    assert not holds(export(near)[0]) and not holds(export(far)[0])


def test_a_course_that_is_reached_through_a_link_keeps_its_images(course, tmp_path):
    put(course / "own.svg")
    write(course / "a.ipynb", [md("![](own.svg)")])
    (tmp_path / "shortcut").symlink_to(course)
    page, said = export(tmp_path / "shortcut/a.ipynb")
    assert holds(page) and said == ""


def test_a_path_that_could_name_a_network_share_is_not_looked_at(course):
    """Here each of them names a local file, so a feature that looked would find it."""
    by_slashes = put(course / "a.svg")
    put(course / r"\\host\share\a.svg")
    shares = ["%2F" + str(by_slashes).replace("/", "%2F"), f"/%2F{by_slashes}", r"\\host\share\a.svg"]
    shares.append("%5C%5Chost%5Cshare%5Ca.svg")
    cells = [md(f'<img src="{share}">\n\n<a href="{share}x">absent</a>') for share in shares]
    lesson = write(course / "lesson.ipynb", [*cells, code(f"open('/{by_slashes}')\nopen(r'{shares[2]}')")])

    page, said = export(lesson, ALLOW)
    assert not holds(page) and said.count("could be on a network share") == len(shares)
    assert 'svgx"' not in page.read_text(encoding="utf-8")
    assert "missing-file" not in arcwright("check", lesson).stdout
    assert "local images" not in arcwright("export", "notebook", lesson, "-o", course.parent / "copy.ipynb").stderr
    done = arcwright("export", "course", course)
    assert "a.svg" not in done.stdout + done.stderr
