import contextlib
import sys

import pytest
import window
from lessons import ROOT


@pytest.fixture(scope="session", autouse=True)
def own_kernel(tmp_path_factory):
    """The kernel is that of the tests' environment, and nothing of the user's Jupyter or IPython is read."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("VIRTUAL_ENV", sys.prefix)
        patch.delenv("CONDA_PREFIX", raising=False)
        for variable in ("JUPYTER_DATA_DIR", "JUPYTER_PATH", "IPYTHONDIR"):
            patch.setenv(variable, str(tmp_path_factory.mktemp("jupyter")))
        yield


@pytest.fixture(scope="session")
def screen(own_kernel):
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
