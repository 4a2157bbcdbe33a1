"""Each warning of each command has a code and a place in the JSON, beside the sentence that it always had."""

import json

from lessons import arcwright, code, md, write


def report(*arguments, cwd):
    return json.loads(arcwright(*arguments, "--format", "json", cwd=cwd).stdout)


def places(found, texts="warnings", details="warning_details"):
    for text, detail in zip(found[texts], found[details], strict=True):
        assert text.endswith(detail["message"])
    return [(detail["code"], detail["file"], detail["cell"], detail["line"]) for detail in found[details]]


def test_a_move_names_the_cell_where_it_now_is(tmp_path):
    write(tmp_path / "a.ipynb", [md("## First"), code("rate = 2"), md("## Second"), code("print(rate)")])
    moved = report("move", "a.ipynb", "Second", "--before", "First", cwd=tmp_path)
    assert places(moved) == [("used-before-definition", None, 2, None)]


def test_a_build_names_the_line_of_its_source(tmp_path):
    (tmp_path / "a.md").write_text("# Sums\n\n## Adding\n\n```python\n1 +\n```\n")
    assert places(report("build", "a.md", cwd=tmp_path)) == [("code-not-run", None, None, 5)]


def test_a_plan_names_a_spec_that_is_left_over(tmp_path):
    (tmp_path / "plan.yaml").write_text("chapters: [Sums]\n")
    (tmp_path / "chapter-9-spec.yaml").write_text("")
    *faults, left_over = places(report("plan", "plan.yaml", cwd=tmp_path))
    assert set(faults) == {("incomplete-plan", None, None, None)}
    assert left_over == ("left-over", "chapter-9-spec.yaml", None, None)


def test_a_scaffold_names_the_cell_that_needs_optional_code(tmp_path):
    write(tmp_path / "a.ipynb", [md("# Sums"), code("rate = 2"), code("print(rate)")])
    (tmp_path / "spec.yaml").write_text("{pass: optional, title: Rates, from: 2, to: 2}")
    [done] = report("scaffold", "a.ipynb", "--spec", "spec.yaml", cwd=tmp_path)["files"]
    assert places(done, "remarks", "remark_details") == [("needs-optional", None, 5, None)]


def test_a_summary_names_its_lesson_once(tmp_path):
    write(tmp_path / "a.ipynb", [md("# Sums"), code("total = 1"), code("x = 1\ndef f(:")])
    [summary] = report("export", "summary", "a.ipynb", cwd=tmp_path)["files"]
    assert places(summary) == [("syntax-error", "a.ipynb", 3, 2)]
    assert summary["warnings"][0].startswith("a.ipynb: cell 3, line 2: the cell does not parse")


def test_a_warning_that_quotes_the_words_of_another_is_not_taken_for_it(tmp_path):
    cells = [md("# Sums\n\n[Gone](#)"), md("### Solution to the smart link\n\nIt is 42.")]
    write(tmp_path / "a.ipynb", cells)
    [copy] = report("export", "student", "a.ipynb", cwd=tmp_path)["files"]
    [page] = report("export", "html", "a.ipynb", "--student", cwd=tmp_path)["files"]
    assert ("unmarked-answer", "a.ipynb", 2, None) in places(copy)
    assert sorted(places(page)) == sorted(places(copy))


def test_a_student_page_names_the_cell_of_the_lesson_and_not_of_the_copy(tmp_path):
    stub = code("def f():\n    # YOUR CODE HERE\n    pass")
    write(tmp_path / "a.ipynb", [md("# Sums"), stub, code("# Solution\ndef f():\n    return 1"), md("![](gone.png)")])
    [page] = report("export", "html", "a.ipynb", "--student", cwd=tmp_path)["files"]
    assert places(page) == [("missing-image", "a.ipynb", 4, None)]
