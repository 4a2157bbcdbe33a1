"""The preview's window, and Export ▸ HTML. The preview is watched through its title, which follows its page's."""

import json
import time

import lessons
from lessons import JAVASCRIPT, code, md
from window import until, until_equal


def window_named(window, pattern):
    return until(lambda: window.xdotool("search", "--onlyvisible", "--name", pattern), f"a window {pattern}").split()[
        -1
    ]


def preview_title(window):
    return window.xdotool("getwindowname", window_named(window, "^Preview")).removeprefix("Preview: ")


def switch_to(window, pattern):
    window.xdotool("windowactivate", "--sync", window_named(window, pattern))


def choose_autorun(window):
    until(lambda: preview_title(window) != "Preview")
    switch_to(window, "^Preview")
    time.sleep(1)
    window.xdotool("mousemove", "--window", window_named(window, "^Preview"), "160", "20", "click", "1")


def test_the_preview_follows_edits_and_closes_by_itself_alone(launch, tmp_path):
    window = launch(lessons.write(tmp_path / "a.ipynb", [md("# Tide")]))
    window.command("Preview as Reader")
    until_equal(lambda: preview_title(window), "Tide")
    switch_to(window, "Arcwright$")
    window.edit("Tide")
    window.type("s")
    until_equal(lambda: preview_title(window), "Tides")

    switch_to(window, "^Preview")
    window.press("alt+F4")
    until(lambda: not window.xdotool("search", "--onlyvisible", "--name", "^Preview"))
    assert not window.has("dialog")
    switch_to(window, "Arcwright$")
    window.save()


def test_scripts_wait_for_the_author_and_then_reach_no_command_and_no_file(launch, tmp_path):
    other = lessons.write(tmp_path / "other.ipynb", [md("# Other")])
    script = f"""
        const outcome = (attempt) => attempt.then(() => "done", (why) => /not allowed/.test(why) ? "refused" : why.name);
        const call = (command, data) => outcome(window.__TAURI_INTERNALS__.invoke(command, data));
        document.title = [
            await call("open", {{ path: {json.dumps(str(other))} }}),
            await call("allow_scripts", {{ allowed: true }}),
            await call("plugin:event|emit", {{ event: "menu", payload: "quit" }}),
            await outcome(fetch({json.dumps(other.as_uri())})),
        ].join(" ");"""
    claims = {"arcwright": {"version": 1, "allowed_scripts": True}, "trusted": True}
    path = lessons.write(tmp_path / "a.ipynb", [md("# Quiet"), code(script)], **claims, **JAVASCRIPT)
    before = path.read_bytes()
    window = launch(path)
    window.command("Preview as Reader")
    window.click("dialog .button", "Keep Scripts Off")
    choose_autorun(window)
    time.sleep(2)
    assert preview_title(window) == "Quiet"

    switch_to(window, "Arcwright$")
    window.command("Scripts in the Preview")
    window.click("dialog .button", "Allow Scripts")
    until_equal(lambda: preview_title(window), "refused refused refused TypeError")
    window.find(".cell", "Quiet")
    preferences = json.loads((tmp_path / ".home" / "config" / "arcwright" / "preferences.json").read_text())
    assert list(preferences["allowed_scripts"]) == [str(path)] and path.read_bytes() == before

    window.command("Scripts in the Preview")
    window.click("dialog .button", "Keep Scripts Off")
    until_equal(lambda: preview_title(window), "Quiet")


def test_markup_stays_inert_in_the_editor_and_the_preview(launch, tmp_path):
    cells, metadata = lessons.with_markup("document.title = 'ran'")
    window = launch(lessons.write(tmp_path / "a.ipynb", cells, **metadata))
    window.find(".outputs a", "link")
    assert window.script(lessons.LIVE_MARKUP) == [] and window.driver.title != "ran"
    window.command("Preview as Reader")
    until_equal(lambda: preview_title(window), metadata["title"])
    time.sleep(1)
    assert preview_title(window) == metadata["title"]


def test_forged_placeholders_make_no_link_in_the_editor_or_the_preview(launch, tmp_path):
    census = 'document.title = `${document.querySelectorAll("main a").length} ${document.querySelectorAll("main a[href]").length}`'
    window = launch(
        lessons.write(tmp_path / "a.ipynb", [*lessons.with_forged_placeholders(), code(census)], **JAVASCRIPT)
    )
    window.find(".outputs a", "in an output")
    assert not window.has(".cell a[href], .cell a[style*=fixed]")
    window.command("Preview as Reader")
    window.click("dialog .button", "Allow Scripts")
    choose_autorun(window)
    until_equal(lambda: preview_title(window), "4 0")


def test_the_previews_policy_stops_a_script_link_even_where_cells_run(launch, tmp_path):
    """No lesson can make such a link, so a cell does, over the whole page."""
    script = """
        await import("/scripts/ipynb-helpers.js");
        document.body.insertAdjacentHTML("beforeend",
            `<a href="javascript:void(document.title = 'ran')" style="position:fixed;inset:0;z-index:99"></a>`);
        let refusals = 0;
        document.addEventListener("securitypolicyviolation", () => { document.title = `refused ${++refusals}` });
        // The preview's own handler would cancel a plain click.
        document.body.lastElementChild.addEventListener("click", (event) => event.stopPropagation());
        document.title = "ready";"""
    window = launch(lessons.write(tmp_path / "a.ipynb", [md("# Quiet"), code(script)], **JAVASCRIPT))
    window.command("Preview as Reader")
    window.click("dialog .button", "Allow Scripts")
    choose_autorun(window)
    until_equal(lambda: preview_title(window), "ready")
    for count, button in enumerate(["1", "2"], 1):
        window.xdotool("mousemove", "--window", window_named(window, "^Preview"), "300", "300", "click", button)
        until_equal(lambda: preview_title(window), f"refused {count}")


def test_the_dialog_allows_images_from_outside_for_one_export(launch, tmp_path):
    (tmp_path / "scan.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"/>')
    lesson = lessons.write(tmp_path / "teaching/course/a.ipynb", [md("# First\n\n![](../../scan.svg)")])
    page = lesson.parent / "dist/site/a.html"
    window = launch(lesson)

    def export(*ticks):
        window.command("HTML")
        for label in ["The course", *ticks]:
            window.click("dialog label", label)
        window.click("dialog .button", "Export")

    export("Images from outside the course")
    window.find(".notice", "Exported site")
    assert '<img src="data:image/svg+xml' in page.read_text()
    export()
    window.find(".notice", "scan.svg is outside the course")
    assert '<img src="data:image/svg+xml' not in page.read_text()


def test_the_editor_draws_a_diagram_as_an_image_that_runs_nothing(launch, tmp_path):
    diagram = """%%{init: {"securityLevel": "loose"}}%%
graph LR
  Sea["Sea<br><img src='data:,' onerror='document.title = 1'>"] --> Cloud
  click Cloud "javascript:document.title = 1"
"""
    window = launch(lessons.write(tmp_path / "a.ipynb", [md(f"```mermaid\n{diagram}```\n\n```mermaid\nnonsense\n```")]))
    window.find(".diagram .output-note", "could not be drawn")
    until(lambda: window.script("return document.querySelector('.diagram > img')?.naturalWidth > 100"))
    drawing = window.script("return decodeURIComponent(document.querySelector('.diagram > img').src)")
    assert "Cloud" in drawing and "onerror" not in drawing and "javascript:" not in drawing
    assert not window.has(".diagram svg") and window.driver.title != "1"


def test_a_lesson_and_its_course_are_exported_with_their_unsaved_edits(launch, tmp_path):
    lessons.write(tmp_path / "02-b.ipynb", [md("# Second")])
    window = launch(lessons.write(tmp_path / "01-a.ipynb", [md("# First"), code("k = 421700421  # SOLUTION")]))
    window.edit("First")
    window.type(" steps")
    window.command("HTML")
    window.click("dialog label", "A cover")
    window.click("dialog label", "student version")
    window.click("dialog .button", "Export")
    window.answer_dialog("Export HTML", tmp_path / "out")
    window.find(".notice", "Exported out.html")
    page = (tmp_path / "out.html").read_text()
    assert "<title>First steps</title>" in page and 'data-mode="paged">' in page and "421700421" not in page

    window.command("HTML")
    window.click("dialog label", "The course")
    window.click("dialog .button", "Export")
    window.find(".notice", "Exported site-student")
    index = (tmp_path / "dist" / "site-student" / "index.html").read_text()
    assert ">First steps</a>" in index and ">Second</a>" in index


def test_a_slow_site_says_that_it_is_being_written(launch, tmp_path):
    for module in range(1, 61):
        cells = [code(f"def f{module}_{nth}(x):\n    return x + {nth}") for nth in range(60)]
        lessons.write(tmp_path / "long" / f"{module}-part.ipynb", [md(f"# Part {module}"), *cells])
    window = launch(tmp_path / "long" / "1-part.ipynb")
    window.command("HTML")
    window.click("dialog label", "The course")
    window.click("dialog .button", "Export")
    window.find(".waiting", "Writing the site")
    window.find(".notice", "Exported site")
    assert not window.has("dialog")
