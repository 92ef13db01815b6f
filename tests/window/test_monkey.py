"""Seeded random input on every part. The program must not crash, complain, hang or lose its file.

For a longer run, set CCD_MONKEY_STEPS, and CCD_MONKEY_SEED for other input. A failure prints every
input that led to it."""

import json
import os
import pathlib
import random
import re
import string
import subprocess

import pytest
from desktop import TIMEOUT_S, is_asleep, wait_for, xdotool

STEPS = int(os.environ.get("CCD_MONKEY_STEPS", 24))
SEED = os.environ.get("CCD_MONKEY_SEED", "1")
DATA = pathlib.Path(__file__).parents[2] / "data"
PARTS = sorted(file.stem for file in DATA.glob("devices/*.json"))
PANEL_SHARE = 0.3  # Of the window's width
FILE_DIALOGS = ("Open ", "Save ", "Export ", "Choose ")
NO_PROGRAMS = {"PATH": "/nonexistent"}  # So that a click on Manual starts none
# GTK loses count of the widgets that are pressed if a menu opens while a button is down.
GTK_OWN_FAULT = re.compile(r".*Broken accounting of active state.*")

KEYS = [
    *string.ascii_lowercase,
    *(f"shift+{key}" for key in "delmprstuvw"),
    *(held + key for key in ("Left", "Right", "Up", "Down") for held in ("", "ctrl+", "shift+")),
    *"1 2 3 4 plus minus Home End Page_Up Page_Down Delete F2 F5 F6 F9 F10".split(),
    *"ctrl+z ctrl+z ctrl+shift+z ctrl+c ctrl+v ctrl+e ctrl+s".split(),
    *"Tab shift+Tab space Return Escape".split() * 3,
]
TEXTS = "0 1 -1 37 1023 99999999999 0x81 1/500 2ms 3:20:0 <b>& .".split()


class Monkey:
    def __init__(self, app, seed, panels=range(1, 8)):
        self.app = app
        self.panels = panels
        self.random = random.Random(seed)

    def place(self, area):
        """Half of all are in the panel, where the widgets are."""
        x, y, width, height = area
        across = self.random.random() * self.random.choice([PANEL_SHARE, 1])
        return round(x + across * width), round(y + self.random.random() * height)

    def next_input(self, area):
        pick = self.random.choice
        x, y = self.place(area)
        at = ["mousemove", x, y]
        further = ["mousemove", max(x + self.random.randint(-90, 90), 0), y + pick([0, 0, 40])]
        wheel = ["click", "--delay", 5, "--repeat", pick([1, 4]), pick([4, 5])]
        weighted = [
            (8, [["key", pick(KEYS)]]),
            (8, [[*at, "click", 1]]),
            (1, [[*at, "click", "--delay", 20, "--repeat", 2, 1]]),
            (1, [[*at, "click", 3], ["key", *["Down"] * pick([1, 2, 4]), "Return"]]),
            (2, [[*at, "mousedown", 1], further, ["mouseup", 1]]),
            (1, [[*at, "mousedown", 1], further, ["key", pick(KEYS)], ["mouseup", 1]]),
            (2, [[*at, *wheel]]),
            (1, [[*at, "keydown", "ctrl", *wheel, "keyup", "ctrl"]]),
            (2, [["key", "ctrl+a"], ["type", "--delay", 1, "--", pick(TEXTS) + "\n"]]),
            (3, [["key", f"alt+{pick(self.panels)}"]]),
        ]
        weights, inputs = zip(*weighted)
        return self.random.choices(inputs, weights)[0]

    def is_running(self):
        return self.app.process.poll() is None

    def rest(self):
        """Gives the area of the window that has the keyboard. A file dialog is closed at once,
        since it leads out of the test's folder."""
        pid = self.app.process.pid
        while True:
            wait_for(lambda: not self.is_running() or is_asleep(pid), "the program to rest")
            facts = xdotool("getactivewindow", "getwindowname", "getwindowgeometry", "--shell",
                            check=False)
            if not facts.startswith(FILE_DIALOGS):
                break
            xdotool("mouseup", 1, "key", "Escape")
        values = dict(line.split("=", 1) for line in facts.splitlines()[-6:] if "=" in line)
        return [int(values.get(key, 1)) for key in ("X", "Y", "WIDTH", "HEIGHT")]

    def play(self, steps):
        area = self.rest()
        for _ in range(steps):
            for command in self.next_input(area):
                if not self.is_running():  # It may have hit Quit. The fixture looks at the status.
                    return
                print("xdotool", *command)
                xdotool(*command)
                area = self.rest()
        self.app.log.write_text(GTK_OWN_FAULT.sub("", self.app.log.read_text(errors="replace")))


@pytest.mark.parametrize("part", PARTS)
def test_random_input(launch, program, tmp_path, part):
    seed = f"{SEED} {part}"
    examples = [file.read_text() for file in sorted(DATA.glob(f"examples/{part}-*.json"))]
    file = tmp_path / "monkey.json"
    file.write_text(random.Random(seed).choice([*examples, json.dumps({"device": part})]))
    app = launch(file.name, environment=NO_PROGRAMS)
    Monkey(app, seed).play(STEPS)

    command_line = pathlib.Path(program).parents[1] / "cli/ccd-timing"
    report = subprocess.run([command_line, "report", file], capture_output=True, timeout=TIMEOUT_S)
    assert report.returncode == 0, report.stderr


@pytest.mark.parametrize("view", ["lists", "text"])
def test_random_input_to_the_part_editor(launch, tmp_path, view):
    (tmp_path / "part.json").write_text((DATA.parent / "docs/own-part.json").read_text())
    app = launch("part.json", environment=NO_PROGRAMS)
    app.command("alt+6")
    if view == "text":
        app.click("Text")
    Monkey(app, f"{SEED} {view}", panels=[6]).play(2 * STEPS)
