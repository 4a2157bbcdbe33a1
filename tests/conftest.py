import contextlib

import pytest
import window
from lessons import ROOT


@pytest.fixture(scope="session")
def screen():
    with window.screen() as env:
        yield env


@pytest.fixture
def launch(screen, tmp_path, request):
    """Starts the app. If the test fails, a picture of the screen is left in target/."""
    failures = request.session.testsfailed
    with contextlib.ExitStack() as stack:
        opened = []

        def start(*arguments):
            opened.append(stack.enter_context(window.launch(screen, tmp_path / ".home", *arguments)))
            return opened[-1]

        yield start
        if opened and request.session.testsfailed > failures:
            opened[-1].photograph(ROOT / "target" / f"{request.node.name}.png")
