"""The validator on the command line and in the window."""

import copy
import json

import lessons
import nbformat
import pytest
from lessons import arcwright, code, md
from nbformat.v4 import new_notebook, new_output
from window import until, until_equal


def checked(*arguments, status=0, cwd=None):
    return json.loads(arcwright("check", *arguments, "--format", "json", status=status, cwd=cwd).stdout)["files"]


def test_a_folder_is_checked_whole_despite_a_bad_file(tmp_path):
    lessons.write(tmp_path / "1.ipynb", [md("# A"), code("x = 1\nprint(y)")])
    (tmp_path / "2.ipynb").write_text("<html>")
    lessons.write(tmp_path / "10.ipynb", lessons.averages())
    for skipped in (".ipynb_checkpoints/1-checkpoint.ipynb", "ignored/a.ipynb", "drafts/a.ipynb"):
        lessons.write(tmp_path / skipped, [code("(")])
    (tmp_path / ".gitignore").write_text("ignored/\n")
    (tmp_path / "arcwright.toml").write_text('[check]\nexclude = ["drafts/"]\n')
    first, bad, good = checked(".", cwd=tmp_path, status=1)
    finding = {key: first["findings"][0][key] for key in ("rule", "severity", "cell", "line", "message")}
    message = "`y` is used here but never defined"
    assert finding == {"rule": "undefined-name", "severity": "error", "cell": 2, "line": 2, "message": message}
    assert (bad["score"], bad["findings"][0]["rule"]) == (0, "invalid-notebook")
    assert (good["path"], good["profile"], good["score"]) == ("./10.ipynb", "general", 100)
    assert len(checked("gone.ipynb", "10.ipynb", cwd=tmp_path, status=2)) == 1


def test_the_configuration_switches_rules_off_and_names_its_own_mistakes(tmp_path):
    lesson = lessons.write(tmp_path / "arc" / "a.ipynb", [code("y")])
    (tmp_path / "arcwright.toml").write_text('[rules]\nundefined-name = "off"\n')
    assert checked(lesson)[0]["findings"] == []
    (tmp_path / "arcwright.toml").write_text('[rules]\nundefined-names = "off"\n')
    assert "the nearest is `undefined-name`" in arcwright("check", lesson, status=2).stderr


def test_diff_shows_what_fix_writes(tmp_path):
    lesson = lessons.write(tmp_path / "a.ipynb", [code(r"import os\nprint(os.sep)")])
    before = lesson.read_bytes()
    assert '+    "import os\\n",' in arcwright("check", lesson, "--diff", status=1).stdout
    assert lesson.read_bytes() == before
    arcwright("check", lesson, "--fix")
    assert lessons.sources(lesson) == ["import os\nprint(os.sep)"]


def test_scores_reports_and_annotations(tmp_path):
    lesson = lessons.write(tmp_path / "a,b.ipynb", [md("# A\n\n![](gone.png)")])
    arcwright("check", lesson, "--min-score", 97)
    assert "below the minimum of 99" in arcwright("check", lesson, "--min-score", 99, status=1).stdout
    assert "LINKS: WARN (95/100)" in arcwright("check", lesson, "--format", "report").stdout
    line = 1 + next(number for number, text in enumerate(lesson.read_text().split("\n")) if "gone" in text)
    annotation = arcwright("check", lesson.name, "--format", "github", cwd=tmp_path).stdout
    assert annotation.startswith(f"::warning file=a%2Cb.ipynb,line={line},title=missing-file::cell 1, line 3")


def test_rule_and_bump(tmp_path):
    assert "missing-newlines" in arcwright("rule").stdout
    assert "NameError" in arcwright("rule", "undefined-name").stdout
    arcwright("rule", "nosuch", status=2)
    lesson = lessons.write(tmp_path / "a.ipynb", [], version="1.4")
    assert arcwright("bump", lesson, "minor").stdout == "1.5\n"
    assert "last-modified" in lessons.read(lesson).metadata


def damaged_forms(value):
    """The JSON value with each member in turn removed or replaced, and with a stray key in each object."""
    if isinstance(value, dict):
        yield {**value, "stray": 1}
        yield from ({key: inner for key, inner in value.items() if key != gone} for gone in value)
    for key in range(len(value)) if isinstance(value, list) else value if isinstance(value, dict) else ():
        for other in (None, 7, "text", [], {}, *damaged_forms(value[key])):
            changed = copy.copy(value)
            changed[key] = other
            yield changed


@pytest.mark.parametrize("minor", [0, 4, 5])
def test_invalid_notebook_agrees_with_nbformat(tmp_path, minor):
    outputs = [
        new_output("stream", text="a"),
        new_output("execute_result", {"text/plain": "1", "application/json": {"a": 1}}, execution_count=1),
        new_output("error", ename="E", evalue="e", traceback=["t"]),
    ]
    cells = [md("a", attachments={"p": {"image/png": "AA"}}), code("1", outputs=outputs, metadata={"tags": ["t"]})]
    metadata = {"kernelspec": {"name": "p", "display_name": "P"}, "language_info": {"name": "python"}, "title": "t"}
    whole = json.loads(json.dumps(new_notebook(cells=cells, metadata=metadata))) | {"nbformat_minor": minor}
    for cell in whole["cells"] if minor < 5 else ():
        del cell["id"]
    forms = [form for form in (whole, *damaged_forms(whole)) if form.get("nbformat_minor") == minor]
    for number, form in enumerate(forms):
        (tmp_path / f"{number}.ipynb").write_text(json.dumps(form))
    validator = nbformat.validator.get_validator(4, minor, name="jsonschema")
    for form, file in zip(forms, checked(tmp_path, status=1), strict=True):
        is_reported = any(finding["rule"] == "invalid-notebook" for finding in file["findings"])
        assert is_reported == any(validator.iter_errors(form)), form


def test_problems_follow_the_typing_and_a_fix_is_shown_applied_and_undone(launch, tmp_path):
    cells = [
        md("# Sums\n\nRead Part 3."),
        md("## Part 1: Add"),
        code("total = 1\nprint(total)"),
        md("## Part 3: Carry"),
    ]
    window = launch(path := lessons.write(tmp_path / "a.ipynb", cells))
    window.edit("print(total)")
    window.type("\ntotl")
    window.find(".row .problem-mark.error")
    window.press("Escape")
    window.click(".problem", "totl is used here but never defined")
    window.find(".cm-focused")
    window.type("total")
    until(lambda: not window.has(".problem-mark.error"))

    window.click(".problems .button", "Renumber the parts")
    until_equal(lambda: window.texts(".difference .added"), ["Read Part 2.", "## Part 2: Carry"])
    window.press("Return")
    window.find(".score", "100")
    window.save()
    assert lessons.sources(path)[2:] == ["total = 1\nprint(total)\ntotal", "## Part 2: Carry"]
    window.press("ctrl+z")
    window.find(".problem", "Part 2 is missing")


def test_a_renamed_heading_a_new_part_and_the_details_form(launch, tmp_path):
    window = launch(path := lessons.write(tmp_path / "a.ipynb", lessons.averages()))
    window.edit("Part 3: Mode")
    window.type("s")
    window.press("Escape")
    window.find(".notice", "Updated 2 links")
    window.command("insert part")
    window.find("dialog input:focus")
    window.type("Range\n")
    window.find(".row.part", "Part 4: Range")
    window.command("lesson details")
    window.find("input[name=title]:focus")
    window.type("All about averages\n")
    until(lambda: not window.has("dialog"))
    window.save()
    assert "3. [Part 3: Modes](#)\n4. [Part 4: Range](#)" in lessons.sources(path)[0]
    assert "(#Part-3:-Modes)" in lessons.sources(path)[0]
    assert lessons.read(path).metadata.title == "All about averages"
