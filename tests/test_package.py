"""The .deb, made of the test build and unpacked away from the checkout."""

import configparser
import subprocess

import lessons
import pytest
import window


def output(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


@pytest.fixture(scope="module")
def deb():
    output(lessons.ROOT / "scripts" / "package", "debug")
    (path,) = (lessons.BINARIES / "bundle" / "deb").glob("*.deb")
    return path


@pytest.fixture(scope="module")
def usr(deb, tmp_path_factory):
    root = tmp_path_factory.mktemp("installed")
    output("dpkg-deb", "--extract", deb, root)
    return root / "usr"


def test_the_package_asks_for_its_libraries(deb):
    assert output("dpkg-deb", "--field", deb, "Package") == "arcwright\n"
    assert "libwebkit2gtk-4.1-0" in output("dpkg-deb", "--field", deb, "Depends")


def test_the_desktop_entry_opens_notebooks_and_has_its_icons(usr):
    (path,) = (usr / "share" / "applications").iterdir()
    assert output("desktop-file-validate", path) == ""
    entries = configparser.ConfigParser(interpolation=None)
    entries.read(path)
    entry = entries["Desktop Entry"]
    assert (entry["Exec"], entry["MimeType"]) == ("arcwright-desktop %f", "application/x-ipynb+json;")
    icons = (usr / "share" / "icons" / "hicolor").glob(f"*/apps/{entry['Icon']}.*")
    assert {icon.parents[1].name for icon in icons} == {"32x32", "128x128", "512x512", "scalable"}


def test_shells_complete_the_commands(usr):
    script = 'source "$1"; COMP_WORDS=(arcwright export tool); COMP_CWORD=2; _arcwright arcwright tool export'
    completions = usr / "share" / "bash-completion" / "completions" / "arcwright"
    assert output("bash", "-c", script + '; echo "${COMPREPLY[@]}"', "bash", completions) == "toolkit\n"
    assert (usr / "share/zsh/vendor-completions/_arcwright").read_text().startswith("#compdef arcwright")
    assert "complete -c arcwright" in (usr / "share/fish/vendor_completions.d/arcwright.fish").read_text()


def test_the_installed_command_needs_no_gtk_and_exports_a_toolkit(usr, tmp_path):
    assert "gtk" not in output("ldd", usr / "bin" / "arcwright")
    output(usr / "bin" / "arcwright", "export", "toolkit", lessons.write(tmp_path / "a.ipynb", lessons.averages()))
    assert lessons.python("from arc_0_toolkit import mode; print(mode([1, 2, 2]))", tmp_path) == "2\n"


def test_the_installed_app_shows_a_lesson(usr, screen, tmp_path):
    lesson = lessons.write(tmp_path / "a.ipynb", lessons.averages())
    with window.launch(screen, tmp_path, lesson, binaries=usr / "bin") as app:
        assert app.find(".cell h2", "Part 1: Mean").is_displayed()
