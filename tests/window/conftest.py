import json
import os

import pytest
from desktop import Desktop
from explorer import Explorer

# The CXD2492R in draft mode, NTSC, with 201 shutter pulses.
PREVIEW = {"device": "cxd2492r", "settings": {"MODE": 0, "SMD": 1, "SHD": 200}}


@pytest.fixture(scope="session")
def program():
    return os.environ["CCD_EXPLORER"]


@pytest.fixture(scope="session")
def desktop():
    with Desktop() as private:
        yield private


@pytest.fixture
def launch(desktop, program, tmp_path):
    """launch(*arguments) starts the program in tmp_path. A complaint from GTK fails the test."""
    started = []

    def start(*arguments, **options):
        if started:
            started.pop().stop()
        started.append(Explorer(program, tmp_path, *arguments, **options))
        return started[0]

    yield start
    if started:
        started.pop().stop()


@pytest.fixture
def open_settings(launch, tmp_path):
    """open_settings(content) starts the program on a file, preview.json, that holds it."""

    def start(content):
        (tmp_path / "preview.json").write_text(json.dumps(content))
        app = launch("preview.json")
        app.expect_title("preview.json")
        return app

    return start


@pytest.fixture
def app(open_settings):
    return open_settings(PREVIEW)
