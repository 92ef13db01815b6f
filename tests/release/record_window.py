"""Has a release's window store its files, driven with that release's own test tools."""

import json
import shutil
import sys
import tempfile
from pathlib import Path

START = {"device": "cxd2492r", "settings": {"SMD": 1, "SHD": 200},
         "parameters": {"sub_fall_clock": {"value": 140, "source": "Scope, board 2"}}}


def explore(app):
    """Leaves a selected line and signal, tall and hidden rows, two arrows and both cursors."""
    app.press("r", "shift+Right")
    app.reply("m", "Label of the measurement", "Readout pulse")
    app.press("t", "t", "Down", "Delete", "Up", "o", "c", "t", "s", "shift+Right")
    app.reply("m", "Label of the measurement", "Last shutter pulse")
    app.press("Right", "b", "shift+Right", "z")
    app.expect_title("• window.json")
    app.command("ctrl+s")
    app.expect_title("window.json")
    app.click("Timing")
    app.choose("My values", "Keep for New Documents")
    app.choose("Main menu", "Dark")
    app.resize(1200, 700)
    app.settle()
    app.command("ctrl+q")
    app.wait_for_exit()


def save_files(source, build, release):
    sys.path.insert(0, str(source / "tests/window"))
    from desktop import Desktop
    from explorer import Explorer

    with tempfile.TemporaryDirectory() as folder, Desktop():
        home = Path(folder)
        (home / "window.json").write_text(json.dumps(START))
        app = Explorer(str(build / "src/app/ccd-timing-explorer"), home, "window.json")
        try:
            app.expect_title("window.json")
            explore(app)
        finally:
            app.stop()
        shutil.copy(home / "window.json", release / "files")
        shutil.copytree(home / ".config/ccd-timing-explorer", release / "config")
        preferences = release / "config/preferences.ini"
        preferences.write_text(preferences.read_text().replace(folder, "/home/user"))
