"""Exported pages in a real browser. Each test also fails on a network request or an error in the console."""

import base64
import json
import socket
import struct
import wave
import zlib

import browser as browsers
import lessons
import pytest
from lessons import JAVASCRIPT, arcwright, code, md
from nbformat.v4 import new_output
from selenium.webdriver import Keys
from window import until, until_equal

HELPERS = "const { showPreview } = await import('/scripts/ipynb-helpers.js');\n"
BLOCKS = ["accordion", "cards", "tabs", "grid", "table", "hero", "quote", "code-expander"]


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    with browsers.chromium(tmp_path_factory.mktemp("profile")) as opened:
        yield opened


@pytest.fixture
def browser(chromium):
    yield chromium
    assert chromium.faults() == []


@pytest.fixture
def export(tmp_path):
    def run(cells, *options, **metadata):
        source = lessons.write(tmp_path / "lesson.ipynb", cells, **metadata)
        arcwright("export", "html", source, *options)
        return tmp_path / "dist" / ("html-student" if "--student" in options else "html") / "lesson.html"

    return run


def png(width):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, 1, 8, 0, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(bytes(width + 1))) + chunk(b"IEND", b"")


def tagged(cell, *tags):
    cell.metadata["tags"] = list(tags)
    return cell


def printed(source, text):
    return code(source, outputs=[new_output("stream", name="stdout", text=text)])


def guide():
    return [
        md("# Tides\n\n<!-- action-cards -->\n- [The moon](#)\n- [Part 2](#)\n\nAlso:\n\n- [plain](#part-1)"),
        md("## Part 1: The moon\n\nIt pulls with $F = G\\frac{Mm}{r^2}$. ![](moon.png) Run this:"),
        code("const pull = await Promise.resolve(6 * 7);\nconsole.log('pull', { pull });\nreturn [pull, 'N'];"),
        code("return typeof pull;"),
        md("A short rest."),
        md("## Part 2: The sun\n\nWeaker. See [the tables](docs/tables.md)."),
    ]


@pytest.fixture
def tides(export, tmp_path):
    (tmp_path / "moon.png").write_bytes(png(5))
    details = {
        "title": "Tides",
        "author": "Ada",
        "difficulty": "beginner",
        "tags": ["sea", "sky"],
        "date": "2024-05-06",
    }
    return lambda mode: export(guide(), "--mode", mode, repo="https://example.org/r", **details, **JAVASCRIPT)


def test_the_paged_mode_turns_by_keys_buttons_cards_and_contents(browser, tides):
    browser.open(tides("paged"))
    assert browser.seen("header li").split("\n") == ["By Ada", "Created 2024-05-06", "Beginner", "sea", "sky"]
    assert browser.seen() == "" and browser.seen("[data-action=manual]") == ""
    browser.click("button", "Start Reading")
    assert browser.seen(".pager output") == "1 / 4"
    assert browser.texts(".action-cards li") == ["The moon", "Part 2"]
    browser.press(Keys.RIGHT)
    assert "The moon" in browser.seen() and "typeof pull" in browser.seen() and "rest" not in browser.seen()
    assert browser.script("return document.querySelector('.current img').naturalWidth") == 5
    browser.click(".pager button", "Next")
    assert browser.seen().strip() == "A short rest."
    browser.press(Keys.LEFT, Keys.LEFT, Keys.LEFT)
    browser.click(".action-cards li", "Part 2")
    until_equal(lambda: browser.seen(".pager output"), "4 / 4")
    assert browser.find(".progress").get_attribute("aria-valuenow") == "100"
    assert browser.find("a", "the tables").get_attribute("href") == "https://example.org/r/blob/main/docs/tables.md"
    browser.driver.back()
    until_equal(lambda: browser.seen(".pager output"), "1 / 4")
    browser.click(".menu summary")
    browser.click(".menu a", "The moon")
    until_equal(lambda: browser.seen(".pager output"), "2 / 4")
    browser.press(Keys.ESCAPE)
    assert browser.seen() == "" and "Start Reading" in browser.seen("header")
    assert "The sun" in browser.open(tides("paged"), "#part-2").seen()


def test_a_script_runs_when_asked_and_can_be_changed(browser, tides):
    browser.open(tides("basic"))
    assert browser.texts(".output") == []
    browser.click("#cell-3 .run")
    browser.click("#cell-4 .run")
    until_equal(lambda: browser.texts(".output"), ["pull { pull: 42 }", '[42, "N"]', "undefined"])
    browser.click("#cell-4 code")
    keys = browser.pointer().key_down(Keys.CONTROL).send_keys("a").key_up(Keys.CONTROL).send_keys("// no\nnull.x")
    keys.key_down(Keys.SHIFT).send_keys(Keys.ENTER).key_up(Keys.SHIFT).perform()
    browser.find("#cell-4 .output-error", "TypeError")


def test_autorun_needs_no_button_and_notebook_adds_pages_cards_and_the_manual(browser, tides, tmp_path):
    browser.open(tides("autorun")).find(".output-result", "42")
    assert browser.seen(".run") == ""

    (tmp_path / "README.md").write_text("# Tides\n\nSee [Charts](#).\n\n## Charts\n\nRead them daily.")
    browser.open(tides("notebook")).click("header button", "Read the Manual")
    assert "Read them daily." in browser.seen("dialog")
    assert browser.find("dialog a").get_attribute("hash") == "#manual-charts"
    browser.press(Keys.ESCAPE)
    browser.click("button", "Start Reading")
    assert browser.texts(".output") == []
    browser.press(Keys.RIGHT)
    browser.find(".output-result", "42")
    cards = browser.script("return [...document.querySelectorAll('main .text')].map(it => it.classList[2])")
    assert cards == ["card-hero", "card-intro", "card-transition", "card-content"]

    browser.open(tides("manual"), "#part-1").click(".bar [data-action=manual]")
    assert "Read them daily." in browser.seen("dialog") and browser.texts(".output") == []


def test_each_block_is_shown_from_rows_or_from_pairs(browser, export):
    pairs = "<div><div>One</div><div>first</div><div>Two</div><div>second</div></div>"
    rows = pairs.replace("</div><div>Two", "</div></div><div><div>Two")
    cells = [code(f"{HELPERS}await showPreview('{name}', '{it}');") for name in BLOCKS for it in (pairs, rows)]
    browser.open(export(cells, "--mode", "autorun", **JAVASCRIPT))
    until(lambda: len(browser.texts(".outputs .block")) == len(cells))
    blocks = browser.script("return [...document.querySelectorAll('.block')].map(it => it.innerHTML)")
    assert blocks[::2] == blocks[1::2] and not browser.has("dialog[open]")
    assert browser.seen("#cell-1 .block").split() == ["One", "Two"]
    assert browser.texts("#cell-3 .tile") == ["Onefirst", "Twosecond"]
    assert browser.texts("#cell-9 th") == ["One", "first"]

    browser.open(export(cells[4:5], **JAVASCRIPT)).click(".run")
    browser.click("dialog [role=tab]", "Two")
    assert browser.seen("[role=tabpanel]") == "second"
    browser.press(Keys.ESCAPE)
    browser.find(".outputs [role=tab]", "Two")


def test_tags_remove_and_fold_and_answers_start_folded(browser, export):
    error = new_output("error", ename="KeyError", evalue="'k'", traceback=["KeyError: 'k'"])
    cells = [
        *(
            tagged(printed(f"in_{n}", f"out_{n}"), tag)
            for n, tag in enumerate(["remove-cell", "remove-input", "remove-output"])
        ),
        *(
            tagged(printed(f"in_{n}", f"out_{n}"), tag)
            for n, tag in enumerate(["hide-cell", "hide-input", "hide-output"], 3)
        ),
        md("Before. [Proof](#)\n\n### [OPTIONAL DEPTH] Why\n\nAside."),
        code("deep = 1"),
        md("#### Proof\n\nLong.\n\n### [END OPTIONAL DEPTH]\n\nAfter."),
        code("def f():\n    pass  # YOUR CODE HERE\n\n# >>> SOLUTION\n# def f():\n#     return 4217"),
        tagged(printed("answer = 4218", "4219"), "solution"),
        tagged(code("{}['k']", outputs=[error]), "raises-exception"),
        md("> **Troubleshooting**: If you get `E`, wait.\n\n&nbsp;\n\n> [!TIP]\n> Rest."),
    ]
    page = export(cells)
    assert not any(gone in page.read_text() for gone in ["in_0", "out_0", "in_1", "out_2", "OPTIONAL DEPTH"])
    seen = browser.open(page).seen()
    assert all(it in seen for it in ["out_1", "in_2", "out_4", "in_5", "Before.", "Why", "After.", "YOUR CODE HERE"])
    assert not any(it in seen for it in ["in_3", "out_3", "in_4", "out_5", "Aside", "deep", "Long", "421"])
    assert browser.seen(".failure .label") == "Meant to fail with KeyError"
    assert browser.seen(".alert-warning").startswith("Troubleshooting") and "[!" not in browser.seen(".alert-success")
    browser.click("main a", "Proof")
    until(lambda: "Long." in browser.seen())
    browser.click(".solution summary")
    assert "return 4217" in browser.seen()


def test_what_jupyter_and_colab_show_folded_starts_folded(browser, export):
    def marked(source, text, **metadata):
        cell = printed(source, text)
        cell.metadata.update(metadata)
        return cell

    cells = [
        marked("# The <map>\nin_1", "out_1", jupyter={"source_hidden": True}),
        marked("#@title Plots { run: 'auto' }\nin_2", "out_2", cellView="form"),
        marked('# @title { display-mode: "form" }\nin_3', "out_3"),
        marked("#@title Open\nin_4", "out_4", cellView="both", jupyter={"outputs_hidden": True}),
    ]
    browser.open(export(cells))
    assert browser.texts("main summary") == ["Code: The <map>", "Code: Plots", "Code", "Output"]
    assert [it for it in browser.seen().split() if "_" in it] == ["out_1", "out_2", "out_3", "in_4"]


def test_a_students_place_to_answer_is_not_folded_as_a_solution(browser, export):
    graded = [code("def f():\n    ### BEGIN SOLUTION\n    return 421700421\n    ### END SOLUTION"), md("421700421")]
    for number, cell in enumerate(graded):
        cell.metadata["nbgrader"] = {"solution": True, "grade": False, "grade_id": f"task-{number}"}
    cells = [*graded, tagged(code("g = 421700421"), "solution")]
    assert "421700421" not in browser.open(export(cells)).seen() and len(browser.texts(".solution")) == 3
    page = export(cells, "--student")
    seen = browser.open(page).seen()
    assert "def f" in seen and "YOUR ANSWER HERE" in seen and not browser.has(".solution")
    assert "421700421" not in page.read_text()


def test_right_to_left_text_reads_from_the_right_and_its_code_from_the_left(browser, export):
    browser.open(export([md("# שלום\n\n- זה `f(x)` וזה $x-1$."), md("Plain.")]))
    directions = "return [...document.querySelectorAll('main :is(li, code, .katex, p)')].map(getComputedStyle)"
    assert browser.script(f"{directions}.map(it => it.direction)") == ["rtl", "ltr", "ltr", "ltr"]


def test_unclosed_markup_and_borrowed_ids_stay_in_their_cell(browser, export):
    borrowed = '<div id="cell-3" class="page current"><h2 id="end">Out</h2><table><tr><td>'
    cells = [
        md("[End](#) </div></section></main><details><table><tr><td><b>"),
        code("x", outputs=[new_output("display_data", {"text/html": borrowed})]),
        md("## End"),
    ]
    browser.open(export(cells, "--mode", "paged"), "#cell-1").click("main a", "End")
    until_equal(lambda: browser.seen(".pager output"), "3 / 3")
    assert browser.seen().strip() == "End" and len(browser.texts("#cell-3, #end")) == 2


def test_the_console_fills_in_its_places(browser, export):
    cell = code("console.group('%c%s has %d%%', 'color: red', 'Sea', 3.5, [1]); console.log('5%s')")
    browser.open(export([cell], "--mode", "autorun", **JAVASCRIPT))
    until_equal(lambda: browser.texts(".output"), ["Sea has 3% [1]\n5%s"])


def test_the_student_version_holds_no_answer(export, tmp_path):
    cells = [printed("k = 421700421  # SOLUTION\nprint(k)", "421700421")]
    assert "421700421" in export(cells).read_text()
    assert "421700421" not in export(cells, "--student").read_text()
    doubtful = lessons.write(tmp_path / "doubt.ipynb", [code("### BEGIN SOLUTON\nx = 1\n### END SOLUTION")])
    assert "cell 1" in arcwright("export", "html", doubtful, "--student", status=2).stderr


def test_figures_animations_and_diagrams_are_alive(browser, export):
    import plotly.graph_objects as go
    from matplotlib.animation import FuncAnimation
    from matplotlib.figure import Figure

    figure = Figure(figsize=(1, 1), dpi=30)
    text = figure.text(0.3, 0.3, "")
    animation = FuncAnimation(figure, text.set_text, frames=3, interval=40).to_jshtml(default_mode="once")
    bars = go.Figure(go.Bar(y=[1, 2, 3]))
    bundles = [
        {"application/vnd.plotly.v1+json": json.loads(bars.to_json())},
        {"text/html": bars.to_html(include_plotlyjs="cdn")},
        {"text/html": animation},
    ]
    cells = [
        md("## Module\n\n## Exports\n\n```mermaid\ngraph LR\n  Sea --> Cloud\n```\n\n```mermaid\nnonsense\n```"),
        code("", outputs=[new_output("display_data", bundle) for bundle in bundles]),
    ]
    browser.open(export(cells)).find(".diagram svg", "Cloud")
    browser.find(".diagram .output-note", "could not be drawn")
    until_equal(lambda: len(browser.texts(".plotly-figure .point")), 6)
    first = browser.find(".animation img").get_attribute("src")
    browser.click(".player button")
    until(lambda: browser.find(".player input").get_attribute("value") == "2" and browser.has("[aria-label=Play]"))
    assert browser.find(".animation img").get_attribute("src") != first
    assert browser.script("return document.querySelector('.animation img').naturalWidth") == 30


def test_a_page_holds_only_the_fonts_and_libraries_that_it_uses(browser, export):
    plain = export([md('# Plain\n\nNo `<div class="diagram">` here.')]).read_text()
    assert len(plain) < 250_000 and "KaTeX_Main" not in plain
    page = export(
        [md(r"$\mathbb{R} \mathcal{L} \mathbf{x} \boldsymbol{y} \mathit{z} \Bigg( \sum_i \mathsf{T}$ $\nope$")]
    )
    assert "KaTeX_Fraktur;font-style" not in page.read_text()
    wanted = """return [...document.querySelectorAll('.katex-html span')].filter(it => it.firstChild?.data?.trim())
        .map(getComputedStyle).map(it => [it.fontFamily.split(',')[0], it.fontStyle, it.fontWeight].join())"""
    held = "return [...document.fonts].map(it => [it.family, it.style, it.weight].join())"
    assert len(faces := set(browser.open(page).script(wanted))) >= 7 and faces <= set(browser.script(held))
    assert browser.seen(".math-error") == r"$\nope$"


@pytest.mark.parametrize("mode", ["basic", "paged"])
def test_it_reads_without_javascript_on_a_phone_and_on_paper(browser, export, mode):
    wide = "| " + " | ".join(["Column"] * 14) + " |\n" + "|---" * 14 + "|\n\n$$" + "x+" * 70 + "x$$"
    cells = [md("# Wide\n\n[End](#)"), md(wide), printed("x = " + "1 + " * 70 + "1", "9" * 300), md("## End\n\nLast.")]
    page = export(cells, "--mode", mode)
    browser.open(page, width=360, height=400, scripts=False)
    assert "Last." in browser.seen() and browser.seen("button") == ""
    assert browser.script("return document.documentElement.scrollWidth") == 360
    assert browser.find("main a").get_attribute("hash") == "#end" and browser.has("h2#end")
    browser.open(page).driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    assert "Last." in browser.seen() and browser.seen(".bar, .pager, button") == ""


def test_markup_in_prose_titles_metadata_and_outputs_stays_inert(browser, export):
    cells, metadata = lessons.with_markup("window.ran = 1")
    for mode in ["basic", "notebook"]:
        browser.open(export(cells, "--mode", mode, **metadata))
        assert browser.driver.title == metadata["title"] == browser.texts("header h1")[0]
        assert browser.script(lessons.LIVE_MARKUP) == [] and browser.script("return window.ran") is None


def test_forged_placeholders_make_no_link_and_no_style(browser, export):
    browser.open(export(lessons.with_forged_placeholders()))
    assert len(browser.texts("main a")) == 4 and not browser.has("main a[href]")
    positions = "return [...document.querySelectorAll('main a')].map(it => getComputedStyle(it).position)"
    assert browser.script(positions) == ["static"] * 4


@pytest.mark.parametrize("metadata", [{}, JAVASCRIPT], ids=["python", "javascript"])
def test_the_policy_stops_a_link_or_a_script_that_got_past_the_sanitiser(chromium, export, metadata):
    page = export([md("PLACE"), code("1")], **metadata)
    live = '<a id="live" href="javascript:void(window.clicked = 1)">live</a><script>window.ran = 1</script>'
    text = page.read_text().replace("PLACE", live)
    page.write_text(text)
    chromium.open(page).click("#live")
    faults = []
    until(lambda: faults.extend(chromium.faults()) or len(faults) == 2)
    assert all("Content Security Policy" in fault for fault in faults)
    assert chromium.script("return [window.clicked, window.ran]") == [None, None]

    page.write_text(text.replace("Content-Security-Policy", "Nothing"))
    chromium.open(page).click("#live")
    until_equal(lambda: chromium.script("return [window.clicked, window.ran]"), [1, 1])


def test_a_diagram_plays_no_file_and_cannot_loosen_its_settings(browser, export):
    settings = {"securityLevel": "loose", "dompurifyConfig": {"FORBID_TAGS": []}, "secure": []}
    label = "Sea<video src='beside.mp4'></video><form></form>"
    diagram = f'%%{{init: {json.dumps(settings)}}}%%\ngraph LR\n  A["{label}"] --> B\n  click B "javascript:void(0)"'
    browser.open(export([md(f"```mermaid\n{diagram}\n```")])).find(".diagram svg", "Sea")
    assert not browser.has(".diagram :is(video, form, a[*|href])")


def test_the_policy_leaves_a_cell_its_handlers_and_a_page_its_sound(browser, export):
    button = "<button id=own onclick=this.textContent=42>0</button>"
    browser.open(export([code(f"{HELPERS}showPreview('', '{button}')")], "--mode", "autorun", **JAVASCRIPT))
    browser.click("#own")
    browser.find("#own", "42")

    page = export([md('<audio src="beside.wav" controls></audio>')])
    with wave.open(str(page.with_name("beside.wav")), "wb") as sound:
        sound.setparams((1, 1, 8000, 0, "NONE", ""))
        sound.writeframes(bytes(8000))
    browser.open(page)
    until_equal(lambda: browser.script("return document.querySelector('audio').duration"), 1)


def test_these_tests_notice_live_markup_an_error_and_a_request(chromium, tmp_path):
    cells, _ = lessons.with_markup("window.ran = 1")
    with socket.socket() as own:
        own.bind(("127.0.0.1", 0))
        address = f"http://127.0.0.1:{own.getsockname()[1]}/"
        page = tmp_path / "raw.html"
        page.write_text(f'<body>{cells[1].source}<img src="{address}"><script>null.x</script>')
        faults = chromium.open(page).faults()
    assert len(chromium.script(lessons.LIVE_MARKUP)) == 4 and chromium.script("return window.ran") == 1
    assert address in faults and any("TypeError" in it for it in faults)


def test_attachments_of_one_name_each_show_their_own(browser, export):
    def attached(width):
        data = base64.b64encode(png(width)).decode()
        return md("![](attachment:image.png)", attachments={"image.png": {"image/png": data}})

    browser.open(export([attached(2), attached(3)]))
    assert browser.script("return [...document.images].map(it => it.naturalWidth)") == [2, 3]


def test_a_course_is_a_linked_site(browser, tmp_path):
    arc = tmp_path / "sea" / "arc-0-water"
    first = [md("# Waves\n\n[Onward](0.2-salt%20%231.ipynb#Why-Salt?)"), code("def height(): return 2")]
    lessons.write(arc / "0.1-waves.ipynb", first, description="Up & <down>")
    lessons.write(
        arc / "0.2-salt #1.ipynb", [md("# Salt\n\n## Why Salt?"), code("def salt():\n    return 421700421  # SOLUTION")]
    )
    lessons.write(arc / "0.2-salt-solutions.ipynb", [md("# Salt"), code("421700421")])
    (tmp_path / "sea" / "CURRICULUM-OUTLINE.yaml").write_text("metadata:\n  title: Sea & <shore>\n")
    arcwright("export", "html", tmp_path / "sea")
    site = tmp_path / "sea" / "dist" / "site"
    browser.open(site / "index.html")
    assert browser.texts("h1") == ["Sea & <shore>"]
    assert browser.texts(".arc li > a") == ["Waves", "Salt: 0.2-salt #1"] and "Up & <down>" in browser.seen()
    browser.click("a", "Waves")
    browser.click("main a", "Onward")
    browser.find("h2:target", "Why Salt?")
    browser.click("a[rel=prev]", "Waves")
    browser.click("a.home")
    browser.click("a", "Toolkit")
    assert "def height" in browser.seen()
    assert browser.find("a[download]").get_attribute("href") == (site / arc.name / "arc_0_toolkit.py").as_uri()
    assert lessons.python("from arc_0_toolkit import *; print(height())", site / arc.name) == "2\n"
    arcwright("export", "html", tmp_path / "sea", "--check")

    said = arcwright("export", "html", tmp_path / "sea", "--student").stderr
    assert "would give away the answer to `salt`" in said
    made = [it for it in site.with_name("site-student").rglob("*.*") if it.is_file()]
    assert len(made) == 4 and not any("421700421" in it.read_text() for it in made)
    said = arcwright("export", "html", tmp_path / "sea", "--student", "-o", site).stderr
    assert "0.2-salt-solutions.html is left from an earlier export" in said


def test_lessons_of_one_name_each_get_a_page_and_a_title(browser, tmp_path):
    for name in ["a/1 50%", "b/1 50%", "index", "index-lesson"]:
        lessons.write(tmp_path / "sea" / f"{name}.ipynb", [md("# Same"), md(f"From {name}.")])
    arcwright("export", "html", tmp_path / "sea")
    index = tmp_path / "sea" / "dist" / "site" / "index.html"
    titles = browser.open(index).texts(".arc a")
    assert sorted(titles) == ["Same: a/1 50%", "Same: b/1 50%", "Same: index", "Same: index-lesson"]
    for number, title in enumerate(titles):
        browser.open(index).script("document.querySelectorAll('.arc a')[arguments[0]].click()", number)
        browser.find("main p", f"From {title.removeprefix('Same: ')}.")


def test_a_page_is_checked_and_protected_like_any_artifact(tmp_path):
    source = lessons.write(tmp_path / "a.ipynb", [md("[Nowhere](#) ![](gone.png)")])
    page = tmp_path / "out.html"

    def run(*options, status=0):
        return arcwright("export", "html", source, "-o", page, *options, status=status)

    assert "missing" in run("--check", status=1).stdout
    said = run().stderr
    assert "cell 1: no heading matches the smart link “Nowhere”" in said and "no image at gone.png" in said
    run("--check")
    assert "stale" in run("--check", "--mode", "paged", status=1).stdout
    run("--mode", "paged")
    page.write_text(page.read_text().replace("Nowhere", "Somewhere"))
    assert "edited" in run(status=2).stderr
    run("--force")
    page.write_text("<p>Mine</p>")
    assert "not made by Arcwright" in run(status=2).stderr
    arcwright("export", "html", source, "-o", source, "--force", status=2)
    assert "export html" in arcwright("export", "notebook", source, "--student", status=2).stderr
