"""The page can do only what it has to."""

import json
import re

from lessons import ROOT, md, write

SECURITY = json.loads((ROOT / "tauri.conf.json").read_text())["app"]


def test_the_content_security_policy_allows_no_foreign_code_or_connection():
    assert set(SECURITY) == {"security"} and set(SECURITY["security"]) == {"csp"}
    policy = {name: set(sources) for name, *sources in map(str.split, SECURITY["security"]["csp"].split(";"))}
    assert policy == {
        "default-src": {"'none'"},
        "script-src": {"'self'"},
        # Formulas, the editor and an author's HTML have style attributes.
        "style-src": {"'self'", "'unsafe-inline'"},
        "font-src": {"'self'", "data:"},
        "img-src": {"'self'", "data:", "https:", "http:"},
        "media-src": {"data:", "https:"},
        "connect-src": {"ipc:", "http://ipc.localhost"},
        "base-uri": {"'none'"},
        "form-action": {"'none'"},
    }


def test_exactly_the_commands_that_the_page_calls_are_granted():
    page = "".join(path.read_text() for path in (ROOT / "ui" / "src").rglob("*.ts*"))
    called = {"allow-" + name.replace("_", "-") for name in re.findall(r'\binvoke(?:<[^(]*>)?\(\s*"(\w+)"', page)}
    capabilities = [json.loads(path.read_text()) for path in (ROOT / "src-tauri/app/capabilities").iterdir()]
    assert all(it["windows"] == ["main"] and "remote" not in it for it in capabilities)
    of_tauri = {"core:event:allow-listen", "core:window:allow-set-theme"}
    assert {name for it in capabilities for name in it["permissions"]} == called | of_tauri


def test_the_window_enforces_both(launch, tmp_path):
    window = launch(write(tmp_path / "a.ipynb", [md("# A")]))
    outcomes = window.driver.execute_async_script("""
        const script = Object.assign(document.createElement("script"), { textContent: "window.ran = true" });
        document.body.append(script);
        const outcome = (promise) => promise.then(() => "allowed", String);
        Promise.all([
            window.ran === true,
            outcome(fetch("data:,text")),
            outcome(window.__TAURI_INTERNALS__.invoke("plugin:app|version")),
        ]).then(arguments[0]);
    """)
    ran, fetched, invoked = outcomes
    assert not ran and fetched != "allowed" and "not allowed" in invoked
