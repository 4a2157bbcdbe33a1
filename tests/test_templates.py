"""New notebooks and inserted elements: checked, run on a real kernel or on Node, and made in the real window."""

import ast
import json

import judge
import pytest
from lessons import arcwright, code, md, read, run_javascript, sources, write
from window import until

TEMPLATES = ["lesson", "tutorial", "blog", "concept", "reference", "demo"]
AWKWARD = 'A "b": c | d\\n """ <i> $x^$ {title}'


def faults(path):
    """The findings that are not to-dos."""
    report = json.loads(arcwright("check", path, "--format", "json").stdout)
    findings = [finding for file in report["files"] for finding in file["findings"]]
    assert any(it["rule"] == "placeholder" for it in findings)
    return [it for it in findings if not ("to do: " in it["message"] or "TODO(author)" in it["message"])]


def run(path):
    """What each cell shows, by its id."""
    notebook = judge.execute(path)
    shown = {cell.id: cell.outputs for cell in notebook.cells if cell.cell_type == "code"}
    assert "traceback" not in json.dumps(notebook.metadata.get("widgets", {}))
    return shown


@pytest.mark.parametrize("language", ["python", "javascript"])
@pytest.mark.parametrize("template", TEMPLATES)
def test_a_new_notebook_has_only_to_dos_and_runs(tmp_path, template, language):
    path, again = tmp_path / "new.ipynb", tmp_path / "again" / "new.ipynb"
    for each in (path, again):
        arcwright("new", template, "--language", language, "--title", AWKWARD, "-o", each)
    assert path.read_bytes() == again.read_bytes()
    assert faults(path) == []
    assert json.loads(arcwright("outline", path, "--format", "json").stdout)["sections"][0]["title"] == AWKWARD
    profile = json.loads(arcwright("check", path, "--format", "json").stdout)["files"][0]["profile"]
    assert profile == ("lesson" if template == "lesson" else "guide")
    if language == "python":
        silent = [id for id, outputs in run(path).items() if not outputs]
        assert silent == (["cell-imports", "cell-ex1-code", "cell-ex2-code"] if template == "lesson" else [])
    else:
        results = run_javascript([cell.source for cell in read(path).cells if cell.cell_type == "code"])
        stubs_without_a_result = 1 if template == "lesson" else 0
        assert results.count(None) == stubs_without_a_result


def test_a_new_lesson_maps_its_course_and_links_to_the_next_module(tmp_path):
    arc = tmp_path / "arc-2-chance"
    arcwright("new", "lesson", "--title", AWKWARD, "-o", arc / "module-2.1-odd.ipynb")
    write(arc / "module-2.3-cards.ipynb", [md("# Module 2.3: Cards")])
    path = arc / "module-2.2-loaded-dice.ipynb"
    arcwright("new", "lesson", "-o", path)
    assert ast.literal_eval(ast.parse(sources(path)[2]).body[0].value) == [AWKWARD, "Loaded dice", "Cards"]
    assert sources(path)[2].endswith("arc_progress_map(2, 3, 2, ARC_2_MODULES)")
    assert "[Cards](module-2.3-cards.ipynb)" in sources(path)[-2]
    assert faults(path) == []
    assert "&lt;i&gt;" in run(path)["engagement-concept-map"][0].data["text/html"]


def test_a_file_that_is_there_is_replaced_only_when_asked(tmp_path):
    path = write(tmp_path / "mine.ipynb", [md("Mine")])
    assert "exists" in arcwright("new", "blog", "-o", path, status=2).stderr
    assert sources(path) == ["Mine"]
    arcwright("new", "blog", "-o", path, "--force")
    assert sources(path)[0].startswith("# Mine")
    assert ".ipynb" in arcwright("new", "blog", "-o", tmp_path / "notes.md", status=2).stderr


def test_the_start_screen_makes_a_guide_from_a_template(launch, tmp_path):
    window = launch()
    window.click(".ways-in button", "New from template")
    window.find("[aria-label='Title']:focus")
    window.type("Sorting")
    window.click(".template-cards label", "Tutorial")
    window.click(".template-cards label", "JavaScript")
    window.click(".button", "Create")
    window.answer_dialog("Save the New Notebook", tmp_path / "sorting.ipynb")
    window.find(".row", "First steps")
    made = read(tmp_path / "sorting.ipynb").metadata
    assert (made.title, made.category, made.kernelspec.language) == ("Sorting", "tutorial", "javascript")
    assert made.arcwright["bump-on-save"]


def test_every_element_is_inserted_from_the_menu_and_runs(launch, tmp_path):
    path = write(tmp_path / "module-0.1-dice.ipynb", [md("# Dice"), code("import math")])
    window = launch(path)
    window.click(".row", "Dice")
    window.command("Insert Concept Map")
    window.find(".cell", "ARC_0_MODULES")

    window.command("Insert Video")
    window.find("[aria-label='Address']:focus")
    window.type("not an address\n")
    window.find(".form-fault", "not an address")
    window.press("ctrl+a")
    window.type("https://youtu.be/abcDEF_12-3\n")
    until(lambda: not window.has("dialog"))
    titled = ["Plotly Figure", "Widget", "Animation", "Exercise", "Build-a-Toy", "Colab Form", "Colab Progress Bar"]
    for name, text in [*((name, AWKWARD) for name in titled), ("Companion Text", "Feller"), ("Colab Set-up", "numpy")]:
        window.command(name)
        window.find("dialog .fields input:focus")
        window.type(text + "\n")
        until(lambda: not window.has("dialog"))
    window.save()

    ids = [cell.id for cell in read(path).cells[2:]]
    assert len(set(ids)) == 15
    assert ids[5:8] == ["cell-ex1", "cell-ex1-code", "cell-ex1-solution"]
    assert all(it.startswith(("cell-", "engagement-")) for it in ids)
    shown = {id.split("-")[1]: outputs for id, outputs in run(path).items() if id.startswith("engagement-")}
    assert "embed/abcDEF_12-3" in shown["video"][-1].data["text/html"]
    figure = shown["plotly"][-1].data["application/vnd.plotly.v1+json"]
    assert figure["layout"]["title"]["text"] == AWKWARD.replace("<i>", "&lt;i&gt;")
    assert "application/vnd.jupyter.widget-view+json" in shown["widget"][0].data
    assert "data:image/png" in shown["anim"][0].data["text/html"]
