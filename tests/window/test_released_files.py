"""What a release's window stored, in tests/release, opens whole in today's."""

import json
import shutil
from pathlib import Path

import pytest

RELEASES = sorted(path.parent for path in (Path(__file__).parents[1] / "release").glob("*/config"))


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_releases_view_values_and_preferences_open_whole(release, launch, tmp_path):
    shutil.copytree(release / "config", tmp_path / ".config/ccd-timing-explorer")
    path = Path(shutil.copy(release / "files/window.json", tmp_path))
    then = json.loads(path.read_text())
    path.write_text(json.dumps(then))  # On one line, to tell it from what is saved.

    app = launch("window.json")
    app.expect_title("window.json")
    assert app.geometry()[2:] == (1200, 700)
    assert app.screenshot().convert("L").resize((1, 1)).getpixel((0, 0)) < 128, "It is not dark"
    app.expect_chart("Measurements", lambda text: "Readout pulse" in text and "shutter" in text)
    app.command("ctrl+s")
    app.wait(lambda: "\n" in path.read_text(), "the file to be saved")
    now = json.loads(path.read_text())
    assert then["view"]["v"].pop("fold") and "folded" in app.chart("V rate")  # The default now
    assert now["view"].items() >= then["view"].items()

    app = launch()
    app.command("ctrl+s")
    app.choose_file(tmp_path / "new.json")
    app.expect_title("new.json")
    assert json.loads((tmp_path / "new.json").read_text())["parameters"] == then["parameters"]
