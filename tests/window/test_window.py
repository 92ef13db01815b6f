"""The window as a whole, for every part."""

import os
import pathlib
import re
import subprocess
import time

import pytest
from explorer import CANVAS

DEVICES = pathlib.Path(__file__).parents[2] / "data" / "devices"
CONTROLS = re.compile("button|check box|combo box|slider|text")


@pytest.mark.parametrize("part", sorted(path.stem for path in DEVICES.glob("*.json")))
def test_a_part_fits_a_small_screen_and_names_its_controls(open_settings, part):
    app = open_settings({"device": part})
    app.resize(1280, 720)
    app.expect(lambda: app.box(CANVAS)[2], lambda width: 880 <= width < 920)
    names = [name for name, role, _ in app.walk() if CONTROLS.search(role)]
    assert "Save" in names
    assert [name for name in names if not name or name.startswith("Gtk")] == []


def test_an_idle_window_does_no_work(app):
    def times_woken():
        status = pathlib.Path(f"/proc/{app.process.pid}/status").read_text()
        return re.findall(r"ctxt_switches:\s*(\d+)", status)

    def slept():
        before = times_woken()
        time.sleep(1)
        return times_woken() == before

    app.move(app.point(CANVAS))
    app.wait(slept, "a second in which the program is not woken")


@pytest.mark.parametrize(
    "option, status, said",
    [("--version", 0, "ccd-timing-explorer 0."), ("--help", 0, "FILE"), ("a.json", 2, "display")],
)
def test_it_answers_with_no_display(program, option, status, said):
    environment = {"LC_ALL": "C.UTF-8", "ASAN_OPTIONS": "detect_leaks=0", "PATH": os.defpath}
    done = subprocess.run([program, option], env=environment, capture_output=True, text=True)
    assert done.returncode == status
    assert said in done.stdout + done.stderr
