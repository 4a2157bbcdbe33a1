"""The real app on a virtual screen. WebDriver works its page; xdotool works its menus, dialogs and keyboard."""

import contextlib
import os
import signal
import socket
import subprocess
import time

from lessons import BINARIES
from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.common.proxy import Proxy, ProxyType
from selenium.webdriver.remote.client_config import ClientConfig
from selenium.webdriver.webkitgtk.options import Options

PATIENCE_SECONDS = 20


def until(probe, what="the condition"):
    """Waits for a true result, and returns it."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while True:
        with contextlib.suppress(StaleElementReferenceException):
            if result := probe():
                return result
        assert time.monotonic() < deadline, f"gave up waiting for {what() if callable(what) else what}"
        time.sleep(0.05)


def until_equal(probe, expected):
    until(lambda: probe() == expected, lambda: f"{expected!r}; it is {probe()!r}")


@contextlib.contextmanager
def running(command, **options):
    """A process that is ended with all that it started."""
    with subprocess.Popen(command, start_new_session=True, stderr=subprocess.DEVNULL, text=True, **options) as process:
        try:
            yield process
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL if command[0] == "WebKitWebDriver" else signal.SIGTERM)


@contextlib.contextmanager
def screen(size="1440x960", pixels_in=None):
    """The environment of a desktop session of our own. Its pixels can be kept in a folder, as the file `Xvfb_screen0`."""
    with contextlib.ExitStack() as stack:
        xvfb = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", f"{size}x24"]
        xvfb += ["-fbdir", pixels_in] if pixels_in else []
        display = stack.enter_context(running(xvfb, stdout=subprocess.PIPE)).stdout.readline().strip()
        env = {**os.environ, "DISPLAY": f":{display}", "GDK_BACKEND": "x11", "NO_AT_BRIDGE": "1"}
        env |= {"GSETTINGS_BACKEND": "memory", "GIO_USE_VFS": "local", "LC_ALL": "C.UTF-8"}
        bus = running(["dbus-daemon", "--session", "--nofork", "--print-address"], stdout=subprocess.PIPE, env=env)
        env["DBUS_SESSION_BUS_ADDRESS"] = stack.enter_context(bus).stdout.readline().strip()
        manager = running(["openbox", "--startup", "echo ready"], stdout=subprocess.PIPE, env=env)
        stack.enter_context(manager).stdout.readline()
        yield env


def home_in(folder):
    return {f"XDG_{kind}_HOME": str(folder / kind.lower()) for kind in ("CONFIG", "DATA", "CACHE", "STATE")}


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def is_listening(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


@contextlib.contextmanager
def launch(env, home, *arguments, binaries=BINARIES):
    port = free_port()
    env = env | home_in(home)
    env |= {"TAURI_WEBVIEW_AUTOMATION": "true", "PATH": f"{home / 'bin'}:{env['PATH']}"}

    with running(["WebKitWebDriver", f"--port={port}", "--host=127.0.0.1"], env=env):
        until(lambda: is_listening(port), "WebKitWebDriver")
        options = Options()
        options.binary_location = str(binaries / "arcwright-desktop")
        for argument in arguments:
            options.add_argument(str(argument))
        options.set_capability("browserName", "wry")
        address = f"http://127.0.0.1:{port}"
        direct = ClientConfig(address, proxy=Proxy({"proxyType": ProxyType.DIRECT}), timeout=PATIENCE_SECONDS)
        window = Window(webdriver.Remote(address, options=options, client_config=direct), env)
        window.find(".start, .cell, .lesson-end p, .course")
        yield window


class Window:
    def __init__(self, driver, env):
        self.driver = driver
        self.env = env

    def script(self, source, *arguments):
        return self.driver.execute_script(source, *arguments)

    def texts(self, selector):
        return self.script("return [...document.querySelectorAll(arguments[0])].map(it => it.textContent)", selector)

    def find(self, selector, text=""):
        script = "return [...document.querySelectorAll(arguments[0])].find(it => it.textContent.includes(arguments[1]))"
        return until(lambda: self.script(script, selector, text), f"{selector} with {text!r}")

    def has(self, selector):
        return bool(self.driver.find_elements(By.CSS_SELECTOR, selector))

    def click(self, selector, text=""):
        until(lambda: self.find(selector, text).click() or True)

    def pointer(self):
        return ActionChains(self.driver, duration=30)

    def hold_over(self, dragged, target, below=False):
        """Picks up an outline row, and holds it at the top or the bottom edge of another."""
        source, target = self.find(".row", dragged), self.find(".row", target)
        moves = self.pointer().click_and_hold(source).move_by_offset(0, 8).move_by_offset(0, -16)
        moves.move_to_element_with_offset(target, 0, 11 if below else -11).perform()

    def let_go(self):
        self.pointer().release().perform()

    def xdotool(self, *arguments):
        done = subprocess.run(["xdotool", *arguments], env=self.env, capture_output=True, text=True, check=False)
        return done.stdout.strip()

    def press(self, *keys):
        self.xdotool("key", "--delay", "30", *keys)

    def type(self, text):
        for number, line in enumerate(text.split("\n")):
            if number > 0:
                self.press("Return")
            self.xdotool("type", "--delay", "12", "--", line)

    def fill(self, label, text):
        """Replaces what a field holds."""
        field = f'[aria-label="{label}"]'
        self.click(field)
        self.press("ctrl+a")
        self.type(text)
        until_equal(lambda: self.find(field).get_property("value"), text)

    def title(self):
        return self.xdotool("getactivewindow", "getwindowname")

    def edit(self, text):
        """Opens the cell that holds the text, with the cursor at its end."""
        self.pointer().double_click(self.find(".cell .source", text)).perform()
        self.find(".cm-focused")
        self.press("ctrl+End")

    def menu(self, mnemonic, position):
        """Chooses from a native menu, counting its enabled items from 0."""
        self.press(f"alt+{mnemonic}")
        time.sleep(0.3)
        self.press("Home", *["Down"] * position, "Return")

    def command(self, title):
        self.press("ctrl+shift+p")
        self.find(".picker input:focus")
        self.type(title + "\n")

    @contextlib.contextmanager
    def clipboard(self, media_type, content):
        xclip = ["xclip", "-selection", "clipboard", "-t", media_type]
        with running([*xclip, "-quiet"], env=self.env, stdin=subprocess.PIPE) as owner:
            owner.stdin.buffer.write(content)
            owner.stdin.close()
            until(
                lambda: subprocess.run([*xclip, "-o"], env=self.env, capture_output=True, check=False).stdout == content
            )
            yield

    def answer_dialog(self, title, path):
        """The path is pasted, since the dialog's completion races with typing."""
        until_equal(self.title, title)
        with self.clipboard("UTF8_STRING", bytes(path)):
            time.sleep(0.5)
            self.press("ctrl+l")
            time.sleep(0.3)
            self.press("ctrl+a", "ctrl+v")

            def confirm():
                time.sleep(0.5)
                if self.title() == title:
                    self.press("Return")
                return self.title().endswith("Arcwright")

            until(confirm, "the dialog to close")

    def save(self):
        self.find(".saving.modified")
        self.press("ctrl+s")
        self.find(".saving", "Saved")

    def photograph(self, path):
        subprocess.run(["import", "-window", "root", str(path)], env=self.env, check=True)
