"""Files as editors, Windows and web pages leave them, and paths in any script."""

import pytest
from lessons import arcwright, averages, sources, write

OUTLINE = "# Module 1.2: Café — Outline\n\n## Part 1: Sums\n\nAdd.\n\n```python\nif True:\n    x = 1\n```\n"
PLAN = 'metadata:\n  title: "Café"\nchapters:\n  - number: 1.1\n    title: Sums\n'
LOG = "- name: mean of nothing\n  belief: A café's mean is 0\n  code: mean([])\n  raises: ZeroDivisionError\n"
CONFIG = '[[arcs]]\nnumber = 2\ntitle = "Café"\nmodules = ["a.ipynb"]\n'

# The file, the command that reads it, and the file that shows what was read.
SAMPLES = {
    "outline.md": (OUTLINE, "build outline.md -o out.ipynb", "out.ipynb"),
    "plan.yaml": (PLAN, "plan plan.yaml -o .", "chapter-1.1-spec.yaml"),
    "log.yaml": (LOG, "scaffold a.ipynb --misconceptions log.yaml --format json", None),
    "log.md": (
        "# Log\n\n## Part 1 Café\n\nError: KeyError\n\n```\nmean([])\n```\n",
        "scaffold a.ipynb --misconceptions log.md --format json",
        None,
    ),
    "arcwright.toml": (CONFIG, "export toolkit .", "arc_2_toolkit.py"),
}
SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
}
PASTED = {
    "fence": lambda text: f"```yaml\n{text}```\n".encode(),
    "no-break spaces": lambda text: text.replace(": ", ":\xa0").replace(" = ", "\xa0=\xa0").encode(),
    "no-break indents": lambda text: text.replace("  ", "\xa0 ").replace("- ", "-\xa0").encode(),
}


def result(folder, name, content, status=0):
    _, command, shown = SAMPLES[name]
    write(folder / "a.ipynb", averages())
    (folder / name).write_bytes(content)
    done = arcwright(*command.split(), cwd=folder, status=status)
    return done.stderr if status else (folder / shown).read_text() if shown else done.stdout


@pytest.mark.parametrize("name", SAMPLES)
def test_every_ordinary_form_gives_the_result_of_the_clean_file(name, tmp_path):
    text = SAMPLES[name][0]
    clean = result(tmp_path / "clean", name, text.encode())
    assert "Café" in clean or "mean of nothing" in clean
    in_headings = {
        "no-break spaces": lambda text: text.replace(" 1", "\xa01", 2).replace("# ", "#\xa0").encode(),
        "colours": lambda text: text.replace("## Part", "\x1b[1m## Part\x1b[0m").encode(),
    }
    for form, save in (SAVED | (in_headings if name.endswith(".md") else PASTED)).items():
        assert result(tmp_path / form, name, save(text)) == clean, form


@pytest.mark.parametrize("name", SAMPLES)
def test_a_code_page_is_not_guessed(name, tmp_path):
    text = SAMPLES[name][0]
    line = text[: text.index("é")].count("\n") + 1
    assert f"{name}: line {line}: the text here is neither UTF-8" in result(tmp_path, name, text.encode("cp1252"), 2)


def test_a_blank_value_in_a_log_says_nothing(tmp_path):
    blank = result(tmp_path, "log.yaml", (LOG + "  fix:\n").encode())
    assert blank == result(tmp_path, "log.yaml", LOG.encode())


def test_a_nul_is_named(tmp_path):
    assert "line 2: it is not text" in result(tmp_path, "log.yaml", LOG.replace("café", "caf\0").encode(), 2)


def test_tabs_in_yaml_are_named(tmp_path):
    assert "spaces, not tabs" in result(tmp_path, "plan.yaml", PLAN.replace("  ", "\t").encode(), 2)


def test_every_command_takes_paths_with_spaces_and_other_scripts(tmp_path):
    course, out = tmp_path / "мой курс (50%) #1", tmp_path / "出力 it's e\u0301"
    lesson = write(course / "01 平均 🙂.ipynb", averages())
    second = write(course / "02 درس $x.ipynb", averages())
    for name, text in [("план 1.yaml", PLAN), ("개요 outline.md", OUTLINE), ("σφάλματα 1.yaml", LOG)]:
        (course / name).write_text(text)

    arcwright("plan", course / "план 1.yaml", "-o", out)
    arcwright("build", out / "chapter-1.1-spec.yaml", "-o", out / "глава 1.ipynb")
    arcwright("build", course / "개요 outline.md", "-o", out / "수업 1.ipynb")
    arcwright("new", "tutorial", "-o", out / "नया पाठ.ipynb")
    arcwright("bump", out / "नया पाठ.ipynb", "patch")
    assert "Part 3: Mode" in arcwright("outline", lesson).stdout
    arcwright("move", lesson, "Mode", "--before", "Mean")
    assert "## Part 1: Mode" in sources(lesson)
    assert "01 平均 🙂.ipynb" in arcwright("check", course, "--fix", "--format", "json").stdout
    arcwright(
        "scaffold", lesson, "--misconceptions", course / "σφάλματα 1.yaml", "--apply", "all", "-o", out / "ü ü.ipynb"
    )
    assert second.name in arcwright("audit", course, status=1).stdout
    arcwright("run", second, "--save")
    for kind in ["toolkit", "previous", "summary", "distilled", "student", "notebook", "html", "course"]:
        arcwright("export", kind, course, "-o", out / f"é {kind}")
        assert any((out / f"é {kind}").iterdir())
        arcwright("export", kind, course, "-o", out / f"é {kind}", "--check")
    assert sources(out / "é course" / second.name) == sources(out / "é student" / second.name)
