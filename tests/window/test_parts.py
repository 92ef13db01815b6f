"""The datasheets' charts, and the user's own parts."""

import json
import pathlib

ROOT = pathlib.Path(__file__).parents[2]
OWN_PART = json.loads((ROOT / "docs" / "own-part.json").read_text())
CHART = json.loads((ROOT / "data" / "devices" / "cxd2492r.json").read_text())["charts"][0]


def test_a_datasheet_chart_brings_its_settings_and_span(app):
    app.choose("Datasheet charts", "Chart-1: *")
    app.expect_title("Chart-1: vertical timing in frame mode")
    app.expect_text("Shutter lines", str(CHART["settings"]["SHD"]))
    app.expect_chart("V rate", lambda text: CHART["view"]["v"]["to"] in text)
    app.enter("Shutter lines", "10")
    app.expect_title("• Chart-1: vertical timing in frame mode")


def test_own_parts_are_listed_and_opened(launch, tmp_path):
    folder = tmp_path / ".local" / "share" / "ccd-timing-explorer" / "devices"
    folder.mkdir(parents=True)
    (folder / "tiny.json").write_text(json.dumps({**OWN_PART, "name": "<b>Tiny_&"}))
    (folder / "broken.json").write_text(json.dumps({**OWN_PART, "id": "broken", "rails": 3}))
    (tmp_path / "loose.json").write_text(json.dumps({**OWN_PART, "id": "loose", "name": "Loose"}))

    app = launch()
    app.command("ctrl+shift+p")
    app.find("This device file is left out: *broken.json*rails*", "label")
    app.press("Escape")
    app.choose("Part: CXD2492R", "<b>Tiny_&")
    app.find("Part: <b>Tiny_&")
    # 125 lines of 800 clocks at 10 MHz
    app.expect_chart("Frame rate", lambda text: text.startswith("100"))
    assert not app.has_state("Datasheet charts", "SENSITIVE")

    app.click("Open")
    app.choose_file(tmp_path / "loose.json")
    app.find("Part: Loose")
    app.command("ctrl+shift+s")
    app.choose_file(tmp_path / "loose.json")
    app.click("*Replace", "push button")
    assert "needs that file" in app.answer("Nothing was written", "Close")
    assert json.loads((tmp_path / "loose.json").read_text())["name"] == "Loose"
    app.command("ctrl+shift+s")
    app.choose_file(tmp_path / "mine.json")
    app.expect_title("mine.json")
    assert json.loads((tmp_path / "mine.json").read_text())["device"].endswith("loose.json")
