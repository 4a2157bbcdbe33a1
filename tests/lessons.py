"""Lessons for the tests, written and read by Python's own nbformat."""

import json
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import yaml
from nbformat.v4 import new_code_cell as code
from nbformat.v4 import new_markdown_cell as md
from nbformat.v4 import new_notebook

ROOT = Path(__file__).resolve().parent.parent
BINARIES = ROOT / "target" / "debug"
AS_ASYNC_BODIES = """
const AsyncFunction = (async () => {}).constructor;
const bodies = JSON.parse(require("fs").readFileSync(0, "utf8"));
Promise.all(bodies.map((body) => new AsyncFunction(body)())).then((all) => console.log(JSON.stringify(all)));
"""

JAVASCRIPT = {"kernelspec": {"name": "jslab", "display_name": "JavaScript", "language": "javascript"}}


def write(path, cells, **metadata):
    path.parent.mkdir(parents=True, exist_ok=True)
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    nbformat.write(new_notebook(cells=cells, metadata={"kernelspec": kernel, **metadata}), path)
    return path


def read(path):
    """The notebook, which must be valid as it stands."""
    notebook = nbformat.reader.reads(path.read_text(encoding="utf-8"))
    assert not list(nbformat.validator.iter_validate(notebook))
    nbformat.validate(notebook)
    return notebook


def sources(path):
    return [cell.source for cell in read(path).cells]


def load(path: Path):
    return yaml.safe_load(path.read_bytes())


def contents(folder: Path) -> dict[str, bytes | None]:
    return {str(it.relative_to(folder)): it.read_bytes() if it.is_file() else None for it in folder.rglob("*")}


def arcwright(*arguments, cwd=None, status=0):
    command = [BINARIES / "arcwright", *map(str, arguments)]
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, timeout=120, check=False)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def python(script, cwd):
    """What a fresh Python prints."""
    return subprocess.run([sys.executable, "-c", script], cwd=cwd, capture_output=True, text=True, check=True).stdout


def run_javascript(cells):
    """What each cell returns, as the body of an async function."""
    node = ["node", "-e", AS_ASYNC_BODIES]
    return json.loads(subprocess.run(node, input=json.dumps(cells), capture_output=True, text=True, check=True).stdout)


def averages():
    return [
        md("# Averages\n\n1. [Mean](#)\n2. [Median](#)\n3. [Mode](#)\n\nIn a hurry? Read [this](#Part-3:-Mode)."),
        code("from collections import Counter"),
        md("## Part 1: Mean\n\nThe mean is $\\frac{1}{n}\\sum_i x_i$."),
        code("def mean(xs):\n    return sum(xs) / len(xs)\n\nprint(mean([1, 2]))"),
        md("## Part 2: Median"),
        code("def median(xs):\n    return sorted(xs)[len(xs) // 2]"),
        md("## Part 3: Mode"),
        code("def mode(xs):\n    return Counter(xs).most_common(1)[0][0]"),
    ]


def write_wheel(folder, name, files):
    details = {
        "METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: 1\n",
        "WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        "RECORD": "",
    }
    with zipfile.ZipFile(folder / f"{name}-1-py3-none-any.whl", "w") as wheel:
        for path, text in (files | {f"{name}-1.dist-info/{key}": text for key, text in details.items()}).items():
            wheel.writestr(path, text)


def with_markup(script):
    """Cells and metadata that hold the script in each place and form from which it must not run."""
    markup = (
        f'</script></title></style>"><script>{script}</script><img src="data:," onerror="{script}">'
        f'<a href="javascript:{script}">link</a>'
    )
    output = nbformat.v4.new_output("display_data", {"text/html": markup, "application/javascript": script})
    cells = [
        md(f"# Heading {markup}\n\n{markup}\n\n[a](<javascript:{script}>) [b](b.md) `{markup}`\n\n## `{markup}`"),
        code(f"# {markup}", outputs=[output, nbformat.v4.new_output("stream", name="stdout", text=markup)]),
    ]
    keys = ["title", "description", "author", "version", "category", "duration", "license", "github-branch"]
    return cells, dict.fromkeys(keys, markup) | {"tags": [markup], "repo": f"javascript:{script}//"}


def with_forged_placeholders():
    """Cells that spell the renderer's own placeholders, to make a link and a style once the sanitiser is done."""
    link = "href=\"java&#xFDD0;&#xFDD1;script:void(document.title='ran')\""
    overlay = "red;position:fixed;inset:0"
    output = nbformat.v4.new_output("display_data", {"text/html": f"<a {link}>in an output</a>"})
    return [
        md(f"# Quiet\n\n<a {link}>a link</a>"),
        md(f'```\n{overlay}\n```\n\n<a style="color:&#xFDD0;0&#xFDD1;" {link}>by a reference</a>'),
        md(f'<a style="color:$;{overlay};$">by a formula</a>'),
        code("", outputs=[output]),
    ]


# Lists what in a page could run.
LIVE_MARKUP = """return [...document.querySelectorAll('body script, [onerror], a')]
    .filter(it => it.tagName !== 'A' || it.protocol === 'javascript:').map(it => it.outerHTML)"""
