"""Headless Chromium, as the reader of an exported page."""

import contextlib
import json
import os
import shutil

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from window import Window

QUIET = [
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
    # Chromium does not start as root with its sandbox.
    *["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0),
]
# A request is still logged, but no name leads anywhere.
OFFLINE = "--host-resolver-rules=MAP * ~NOTFOUND"


@contextlib.contextmanager
def chromium(profile):
    options = webdriver.ChromeOptions()
    found = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    assert found and shutil.which("chromedriver"), "Chromium and chromedriver are needed; `make test` installs them"
    options.binary_location = found
    for argument in ["--headless", "--disable-gpu", OFFLINE, *QUIET, f"--user-data-dir={profile}"]:
        options.add_argument(argument)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    options.ignore_local_proxy_environment_variables()
    driver = webdriver.Chrome(options, Service(shutil.which("chromedriver")))
    try:
        yield Browser(driver, None)
    finally:
        driver.quit()


class Browser(Window):
    def open(self, path, fragment="", width=1280, height=900, scripts=True, theme="light"):
        self.driver.get("about:blank")
        self.faults()
        emulate = self.driver.execute_cdp_cmd
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 600}
        emulate("Emulation.setDeviceMetricsOverride", size)
        emulate("Emulation.setScriptExecutionDisabled", {"value": not scripts})
        emulate("Emulation.setEmulatedMedia", {"features": [{"name": "prefers-color-scheme", "value": theme}]})
        self.driver.get(path.as_uri() + fragment)
        return self

    def faults(self):
        """The errors in the console and the requests to the network, since the last call."""
        errors = [entry["message"] for entry in self.driver.get_log("browser") if entry["level"] == "SEVERE"]
        events = [json.loads(entry["message"])["message"] for entry in self.driver.get_log("performance")]
        sent = [it["params"]["request"]["url"] for it in events if it["method"] == "Network.requestWillBeSent"]
        return errors + [url for url in sent if url.startswith(("http", "ws"))]

    def seen(self, selector="main"):
        """The text that is in sight, or could be scrolled to."""
        script = "return [...document.querySelectorAll(arguments[0])].filter(it => it.checkVisibility())"
        return "\n".join(self.script(f"{script}.map(it => it.innerText)", selector))

    def press(self, *keys):
        self.pointer().send_keys(*keys).perform()
