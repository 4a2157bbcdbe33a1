"""What holds on every screen of the real window: the focus, the theme, and where messages lie."""

import subprocess

from lessons import code, md, write
from window import until


def test_the_focus_is_never_lost_on_the_way_from_an_outline_to_the_course(launch, tmp_path):
    (outline := tmp_path / "1-tides.md").write_text("# Tides\n\n" + "The sea comes in, and goes out.\n\n" * 60)
    window = launch()
    window.find(".ways-in button:focus", "example course")
    window.press(*["Tab"] * 6)
    window.find(".ways-in button:focus", "Build from outline")
    window.press("Return")
    window.answer_dialog("Open Outline", outline)
    window.find(".button:focus", "Build and Open")
    window.press("Next")
    until(lambda: window.find(".build-preview").get_property("scrollTop") > 0)
    window.press("Return")
    window.find(".lesson:focus")

    window.command("Toolkit")
    window.find("[role='tab']:focus", "Toolkit")
    window.press("Escape")
    window.find(".lesson:focus")
    window.press("Escape")
    until(lambda: not window.has(".notice"))
    window.press("ctrl+shift+l")
    window.find(".course :focus")
    window.press("Escape")
    window.find(".lesson:focus")


def test_the_menu_bar_follows_the_theme(launch, tmp_path):
    window = launch()

    def is_menu_bar_dark():
        frame = window.xdotool("getactivewindow")
        command = ["import", "-window", frame, "-crop", "1x1+900+8", "-format", "%[fx:intensity]", "info:"]
        return float(subprocess.run(command, env=window.env, capture_output=True, check=True).stdout) < 0.5

    assert not is_menu_bar_dark()
    window.command("Dark")
    until(is_menu_bar_dark)
    window.command("As the System")
    until(lambda: not is_menu_bar_dark() and window.has("[data-theme='light']"))


def test_a_notice_lies_between_the_panes_of_a_small_window(launch, tmp_path):
    window = launch(write(tmp_path / f"{'a-long-name-' * 6}.ipynb", [md("# Owls"), code("owls = 2")]))
    window.xdotool("getactivewindow", "windowsize", "1024", "700")
    until(lambda: window.script("return innerWidth") == 1024)
    window.command("Student Copy")
    notice, lesson = window.find(".notice", "Exported").rect, window.find(".centre").rect
    assert lesson["x"] <= notice["x"] and notice["x"] + notice["width"] <= lesson["x"] + lesson["width"]


def test_each_step_of_the_planner_starts_on_its_first_question(launch, tmp_path):
    (plans := tmp_path / "plans").mkdir()
    window = launch()
    window.click(".ways-in button", "Plan a course")
    window.answer_dialog("Choose the Course’s Folder", plans)
    window.find(".plan-questions .field:focus")
    window.press(*["Tab"] * 4, "Return")
    window.find(".plan-questions:has(.field:focus) h1", "What keeps them reading?")
