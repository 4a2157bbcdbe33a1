"""Running and verifying, on a real ipykernel."""

import json
import os
import signal
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import judge
import lessons
import pytest
from lessons import arcwright, code, md
from nbformat.v4 import new_output
from window import running, until, until_equal

STUB = "def double(x):\n    # --- YOUR CODE BELOW ---\n    pass"
# Writes its own id and that of a child, then holds the interpreter in a call that no signal handler can break into.
STUBBORN = (
    "import os, pathlib, subprocess\nchild = subprocess.Popen(['sleep', '600'])\n"
    "pathlib.Path('pids').write_text(f'{os.getpid()} {child.pid}')\nsum(range(10**15))"
)


def tagged(source, *tags, **more):
    return code(source, metadata={"tags": list(tags)}, **more)


def verdicts(tmp_path, cells, *options, status=0):
    path = lessons.write(tmp_path / "a.ipynb", cells)
    [file] = json.loads(arcwright("run", path, "--format", "json", *options, status=status).stdout)["files"]
    return [cell["verdict"] for cell in file["cells"]]


def wait_for_pids(folder):
    return until(lambda: (folder / "pids").exists() and (folder / "pids").read_text().split())


def assert_gone(pids):
    def is_alive(pid):
        try:
            return ") Z " not in Path(f"/proc/{pid}/stat").read_text()
        except OSError:
            return False

    until(lambda: not any(map(is_alive, pids)), "the kernel and its child to end")


def environment(folder, with_ipykernel):
    venv.create(folder, symlinks=True)
    if with_ipykernel:
        (next(folder.glob("lib/*/site-packages")) / "tests.pth").write_text(sysconfig.get_path("purelib"))
    return folder


def test_a_designed_failure_must_fail_as_declared(tmp_path):
    cells = [
        tagged(f"{line}\n# → KeyError: 'k'", "raises-exception") for line in ('{}["k"]', '{"k": 1}["k"]', 'dcit["k"]')
    ]
    assert verdicts(tmp_path, cells, status=1) == ["as-designed", "did-not-fail", "wrong-error"]


def test_ordinary_intended_skipped_and_wrong_results(tmp_path):
    saved = [new_output("error", ename="ZeroDivisionError", evalue="", traceback=[])]
    cells = [
        code("1 / 0", outputs=saved),
        tagged("1 / 0", "skip-execution"),
        tagged("0.1 + 0.2 == 0.3\n# → False (floats are not exact)", "wrong-result"),
        code("print('after')"),
    ]
    assert verdicts(tmp_path, cells) == ["intended", "skipped", "as-designed", "passed"]
    assert lessons.read(tmp_path / "a.ipynb").cells[3].outputs == []
    cells = [code("[][0]", outputs=saved), tagged("1 + 2 == 3\n# → False", "wrong-result")]
    assert verdicts(tmp_path, cells, status=1) == ["failed", "output-changed"]


def test_solutions_stand_in_and_weak_tests_are_reported(tmp_path):
    def exercise(body, test):
        return [code(STUB), code(f"# --- SOLUTION ---\ndef double(x):\n    {body}\n\n# Test\n{test}")]

    boxed = f"{STUB}\n\nTABLE = [double]\n\n# >>> SOLUTION\n# │ def double(x):\n# │     return x + x"
    cells = [
        code("seen = []"),
        *exercise("return 2 * x", "seen.append(1)\nassert double(2) == 4 and seen == [1]"),
        *exercise("return 2 * x", "assert callable(double)"),
        *exercise("return x", "assert double(2) == 4"),
        code(boxed),
        code("assert TABLE[0](3) == 6"),
        code(STUB),
        code("assert double(1) == 2"),
    ]
    assert verdicts(tmp_path, cells, status=1) == [
        *("passed", "stub", "passed", "stub", "weak-test", "stub", "failed"),
        *("passed", "passed", "unsolved", "unsolved"),
    ]


def test_only_a_real_exercise_excuses_an_error(tmp_path):
    cells = [
        code("# Now run your code on the real data\nx = 1 / 0"),
        code("# Check your code here against the reference\nassert 1 == 2"),
        code(STUB),
        md("## Something else"),
        code("x = 2 + 2\nassert x == 5"),
    ]
    assert verdicts(tmp_path, cells, status=1) == ["failed", "failed", "unsolved", "failed"]


def test_the_readers_part_of_a_stub_does_not_reach_its_solution(tmp_path):
    blank, solution = "# --- YOUR CODE BELOW ---\n", "# --- SOLUTION ---\n"
    cells = [
        code("data = [3, 1]"),
        code(f"scale = 2\n{blank}data = ..."),
        code(f"{solution}data = data * scale\nassert len(data) == 4"),
        code(f"{blank}data.append(None)"),
        code(f"{solution}data.append(4)\nassert data[3:] == [1, 4]"),
        code(f"{blank}n = 3\nwhile n > 0:\n    pass"),
        code(f"{solution}while n > 0: n -= 1\nassert n == 0"),
        code(f"{blank}name = input()"),
        code(f"{solution}name = 'a'\nassert name == 'a'"),
        code(f"{blank}data = ...\n\n# >>> SOLUTION\n# data = data[:1]\n\nassert data == [3]"),
    ]
    assert verdicts(tmp_path, cells, "--timeout", 3) == ["passed", *["stub", "passed"] * 4, "passed"]


def test_trying_the_tests_on_a_stub_leaves_no_trace(tmp_path):
    (tmp_path / "data.txt").write_text("ab")
    set_up = (
        "numbers, log, file = (n for n in range(3)), [], open('data.txt')\n"
        "def record(x):\n    log.append(x)\n    display(x)\n    print(x)\n    return len(log)"
    )
    solution = "# --- SOLUTION ---\ndef double(x):\n    return 2 * x\n"
    cells = [
        code(set_up),
        code(STUB),
        code(f"{solution}assert (next(numbers), record(0), file.read(), double(1)) == (0, 1, 'ab', 2)"),
        code(STUB),
        code(f"{solution}assert record(double(1)) == 2"),
    ]
    assert verdicts(tmp_path, cells) == ["passed", "stub", "passed", "stub", "weak-test"]


def test_declarations_are_matched_whole_and_quarto_options_are_honoured(tmp_path):
    cells = [
        tagged("0.1 + 0.2 == 0.3  # → False (floats)", "wrong-result"),
        tagged("print(10)  # → 1", "wrong-result"),
        tagged("# Raises a KeyError\ndcit['k']", "raises-exception"),
        code("#| eval: false\n1 / 0"),
        code("#| error: true\n1 / 0"),
        code("#| error: true\n1"),
    ]
    assert verdicts(tmp_path, cells, status=1) == [
        *("as-designed", "output-changed", "wrong-error"),
        *("skipped", "as-designed", "passed"),
    ]


@pytest.mark.parametrize("command", ["check", "run"])
def test_a_folder_with_no_notebooks_does_not_pass(tmp_path, command):
    assert "there is no notebook" in arcwright(command, tmp_path, status=2).stderr


def test_a_loop_times_out_input_is_refused_and_a_dead_kernel_is_reported(tmp_path):
    cells = [code("while True: pass"), code("input()"), code("import os\nos._exit(1)"), code("1")]
    assert verdicts(tmp_path, cells, "--timeout", 3, status=1) == [
        "timed-out",
        "asked-for-input",
        "kernel-died",
        "not-run",
    ]


def test_a_flood_of_output_is_capped(tmp_path):
    assert verdicts(tmp_path, [code("for i in range(10**6): print(i)")], "--save") == ["passed"]
    [output] = lessons.read(tmp_path / "a.ipynb").cells[0].outputs
    assert output.text.startswith("0\n1\n") and output.text.endswith("999999\n") and len(output.text) < 1_100_000


def test_saving_a_folder_changes_all_its_lessons_or_none(tmp_path):
    first = lessons.write(tmp_path / "1-a.ipynb", [code("import os\nos.getpid()")])
    second = lessons.write(tmp_path / "2-b.ipynb", [code("2")])
    before = first.read_bytes()
    second.chmod(0o444)
    assert "read-only" in arcwright("run", tmp_path, "--save", status=2).stderr
    second.chmod(0o644)
    assert "no file was changed" in arcwright("run", first, tmp_path / "none.ipynb", "--save", status=2).stderr
    assert first.read_bytes() == before
    arcwright("run", first, tmp_path, "--save")
    assert all(lessons.read(path).cells[0].outputs for path in (first, second))


def test_saved_outputs_are_those_of_nbclient(tmp_path):
    sources = [
        "import sys\nprint('é', flush=True)\nprint('e', file=sys.stderr, flush=True)\n{'a': 1}",
        "for n in range(3): print(f'\\r{n}%', end='', flush=True)\nprint()",
        "from IPython.display import *\nprint('gone', flush=True)\nclear_output(wait=True)\nHTML('<b>a</b>\\n<i>b</i>')",
        "shown = display('first', display_id=True)",
        "shown.update(JSON({'n': [1, None]}))",
        "import matplotlib.pyplot as plt\nplt.plot([1, 2]);",
        "import ipywidgets\nwith ipywidgets.Output(): print('in the widget', flush=True)",
        "raise ValueError('no')",
    ]
    path = lessons.write(tmp_path / "a.ipynb", [code(source) for source in sources])
    theirs = judge.execute(path, allow_errors=True, coalesce_streams=True)
    arcwright("run", path, "--save", status=1)
    for ours, wanted in zip(lessons.read(path).cells, theirs.cells, strict=True):
        assert (ours.execution_count, ours.outputs) == (wanted.execution_count, wanted.outputs)


def test_a_kernelspec_with_bare_python_means_its_own_environment(tmp_path):
    prefix = environment(tmp_path / ".venv", with_ipykernel=True)
    (spec := prefix / "share/jupyter/kernels/course").mkdir(parents=True)
    argv = ["python", "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    (spec / "kernel.json").write_text(json.dumps({"argv": argv, "display_name": "Course", "language": "python"}))
    check = f"import os, sys\nassert sys.prefix == {str(prefix)!r}\nassert os.environ['PATH'].startswith(sys.prefix)"
    assert verdicts(tmp_path, [code(check)], "--kernel", "course") == ["passed"]
    assert verdicts(tmp_path / "arc-0", [code(check)]) == ["passed"]
    assert verdicts(tmp_path, [code(check)], "--python", sys.executable, status=1) == ["failed"]
    assert "course" in arcwright("run", tmp_path / "a.ipynb", "--kernel", "nosuch", status=2).stderr


def test_a_uv_environment_without_ipykernel_gets_the_command_that_works_there(tmp_path):
    prefix = environment(tmp_path / ".venv", with_ipykernel=False)
    with (prefix / "pyvenv.cfg").open("a") as settings:
        settings.write("uv = 0.9.0\n")
    message = arcwright("run", lessons.write(tmp_path / "a.ipynb", [code("1")]), status=2).stderr
    assert f"`uv pip install --python {prefix}/bin/python ipykernel`" in message


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGINT, "timeout"])
def test_no_kernel_outlives_the_command(tmp_path, ending):
    path = lessons.write(tmp_path / "a.ipynb", [code(STUBBORN)])
    with running(
        [lessons.BINARIES / "arcwright", "run", path, "--timeout", "2" if ending == "timeout" else "0"]
    ) as command:
        pids = wait_for_pids(tmp_path)
        if ending != "timeout":
            command.send_signal(ending)
        command.wait(timeout=60)
        assert_gone(pids)


def test_no_kernel_outlives_the_app(launch, tmp_path):
    window = launch(lessons.write(tmp_path / "a.ipynb", [code(STUBBORN)]))
    window.press("ctrl+Return")
    pids = wait_for_pids(tmp_path)
    app = subprocess.run(["ps", "-o", "ppid=", "-p", pids[0]], capture_output=True, text=True, check=True).stdout
    os.kill(int(app), signal.SIGKILL)
    assert_gone(pids)


def test_run_a_cell_see_its_plot_and_interrupt_a_loop(launch, tmp_path):
    cells = [
        code("import matplotlib.pyplot as plt\nplt.plot([1, 3, 2]);"),
        code("n = 0\nwhile True:\n    n += 1\n    print(n)"),
        code("print('hello', input('Name: '))"),
        code("plt.subplot_mo"),
    ]
    window = launch(path := lessons.write(tmp_path / "a.ipynb", cells))
    window.find(".kernel", "not started")
    window.press("shift+Return")
    until(lambda: window.script("return document.querySelector('.output-image img')?.naturalWidth > 100"))
    window.press("shift+Return")
    window.find(".output-text", "\n5000\n")
    window.find(".kernel", "busy")
    window.type("ii")
    window.find(".output-error", "KeyboardInterrupt")
    window.press("shift+Return")
    window.find(".input-prompt input:focus")
    window.type("Ada\n")
    window.find(".output-text", "hello Ada")
    window.find(".kernel", "idle")
    window.press("Return", "Tab")
    window.find(".cm-tooltip-autocomplete", "subplot_mosaic")
    until(lambda: window.press("Tab") or window.texts(".cm-content") == ["plt.subplot_mosaic"])
    window.save()
    assert [cell.execution_count for cell in lessons.read(path).cells] == [1, 2, 3, None]


def test_plotly_is_drawn_and_a_widget_says_that_it_needs_jupyter(launch, tmp_path):
    cells = [
        code("import ipywidgets\nipywidgets.IntSlider(3)"),
        code("import plotly.graph_objects as go\ngo.Figure(go.Bar(y=[2, 1]), layout={'title': 'Heights'})"),
        code("import os\nos._exit(1)"),
    ]
    window = launch(lessons.write(tmp_path / "a.ipynb", cells))
    window.press("F9")
    window.find(".plotly-figure svg", "Heights")
    window.find(".outputs", "IntSlider(value=3)")
    window.find(".output-note", "needs Jupyter")
    window.find(".trouble", "The kernel died")


def test_verdicts_show_in_problems_and_go_stale(launch, tmp_path):
    saved = [new_output("error", ename="KeyError", evalue="'k'", traceback=[])]
    window = launch(
        path := lessons.write(tmp_path / "a.ipynb", [md("# A"), code("d = {}"), code("d['k']", outputs=saved)])
    )
    window.click(".verification .button", "Verify")
    window.find(".verification", "Verified: 2 cells ran")
    window.find(".saving", "Saved")
    window.click(".verification .button", "Tag it")
    window.find(".verification", "1 verdict out of date")
    window.click(".verification .button", "Verify")
    until_equal(lambda: window.texts(".badge.good"), ["as designed"])
    window.edit("d = {}")
    window.type("; e = 1")
    window.find(".verification", "2 verdicts out of date")
    window.save()
    assert lessons.read(path).cells[2].metadata.tags == ["raises-exception"]


def test_with_no_ipykernel_the_app_offers_to_install_it(launch, screen, tmp_path, monkeypatch):
    # A package of our own stands in for the download. It brings the tests' real ipykernel into the environment.
    (wheels := tmp_path / "wheels").mkdir()
    lessons.write_wheel(wheels, "ipykernel", {"tests.pth": sysconfig.get_path("purelib")})
    lessons.write_wheel(wheels, "required", {"required.py": "ANSWER = 42"})
    (tmp_path / "requirements.txt").write_text("required\n")
    monkeypatch.setitem(screen, "VIRTUAL_ENV", str(environment(tmp_path / "bare", with_ipykernel=False)))
    monkeypatch.setitem(screen, "PIP_NO_INDEX", "1")
    monkeypatch.setitem(screen, "PIP_FIND_LINKS", str(wheels))
    window = launch(lessons.write(tmp_path / "a.ipynb", [code("import required\nrequired.ANSWER")]))
    window.press("ctrl+Return")
    window.click(".trouble .button", "Set Up Python")
    window.find("dialog pre", "-m pip install ipykernel -r requirements.txt")
    assert not (tmp_path / ".venv").exists()
    window.press("Return")
    window.find("dialog .log", "Successfully installed")
    window.click("dialog .button", "Close")
    until(lambda: not window.has("dialog"))
    window.press("ctrl+Return")
    window.find(".output-text", "42")
    window.find(".kernel", ".venv")
