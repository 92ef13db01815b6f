"""Opening, saving and exporting, and never losing work."""

import json
import re
import xml.etree.ElementTree as ElementTree

from explorer import CANVAS
from PIL import Image

SHUTTER = "Shutter lines"
PROMPT = "Save your changes?"


def shutter_in(path):
    return json.loads(path.read_text())["settings"]["SHD"]


def lines_in(span):
    """Leaves out the clocks, which a file holds rounded."""
    return re.findall(r"(-?\d+:\d+):", span)


def test_saved_settings_and_view_come_back(launch, tmp_path):
    app = launch()
    app.find("This is an example.*", "label")
    app.click("Dismiss")
    app.expect_gone("This is an example.*", "label")
    app.enter(SHUTTER, "123")
    app.expect(app.title, lambda title: title.startswith("•"))
    fitted = app.chart("V rate")
    app.scroll(app.point(CANVAS, 0.5, 0.3), -1, holding="ctrl")
    zoomed = app.expect_chart("V rate", lambda text: text != fitted)
    exposure = app.chart("Exposure time")

    app.click("Save")
    app.choose_file(tmp_path / "my still")
    app.expect_title("my still.json")
    assert shutter_in(tmp_path / "my still.json") == 123

    app = launch()
    app.click("Open")
    app.choose_file(tmp_path / "my still.json")
    app.expect_title("my still.json")
    assert app.text(SHUTTER) == "123"
    assert app.chart("Exposure time") == exposure
    assert lines_in(app.chart("V rate")) == lines_in(zoomed) != lines_in(fitted)


def test_each_format_is_exported(app, tmp_path):
    for item, name in [("PNG*", "out.png"), ("SVG*", "out.svg"), ("VCD*", "out.vcd")]:
        app.choose("Export", item)
        app.click("Export…")
        app.choose_file(tmp_path / name)
        app.wait((tmp_path / name).exists, name)

    with Image.open(tmp_path / "out.png") as picture:
        assert picture.width == 1600 and len(picture.getcolors(1 << 24)) > 10
    assert "CXD2492R" in "".join(ElementTree.parse(tmp_path / "out.svg").getroot().itertext())
    assert " V1A $end" in (tmp_path / "out.vcd").read_text()


def test_a_bad_file_keeps_the_document(app, tmp_path):
    (tmp_path / "bad.json").write_text('{"device": "cxd2492r",\n"settings": {"SHDD": 1}}')
    app.command("ctrl+o")
    app.choose_file(tmp_path / "bad.json")
    said = app.answer("The file was not opened", "Close")
    assert "bad.json:2:" in said and "SHDD" in said
    app.expect_title("preview.json")
    assert app.text(SHUTTER) == "200"


def test_a_failed_save_keeps_the_changes(launch, tmp_path):
    path = tmp_path / "card" / "a.json"
    path.parent.mkdir()
    path.write_text('{"device": "cxd2492r", "<b>colour": 1}')
    app = launch(str(path))
    app.find("*a.json*<b>colour*", "label")
    app.enter(SHUTTER, "7")
    path.parent.rename(tmp_path / "removed")

    app.command("ctrl+q")
    app.answer(PROMPT, "Save")
    assert "a.json" in app.answer("The settings were not saved", "Close")
    app.expect_title("• a.json")


def test_unsaved_work_is_asked_about(app, tmp_path):
    app.enter(SHUTTER, "50")
    app.expect_title("• preview.json")
    app.command("ctrl+w")
    app.answer(PROMPT, "Cancel")
    assert app.text(SHUTTER) == "50"

    app.choose("Part: CXD2492R", "CXD2492R")
    app.answer(PROMPT, "Save")
    app.expect_title("Untitled")
    assert shutter_in(tmp_path / "preview.json") == 50
    assert app.text(SHUTTER) == "0"

    app.enter(SHUTTER, "55")
    app.choose("Datasheet charts", "*")
    app.answer(PROMPT, "Discard")
    app.expect_text(SHUTTER, lambda text: text != "55")

    # Typed but not entered still counts as work.
    app.enter(SHUTTER, "60", then="ctrl+q")
    app.find(PROMPT)
    app.click("Discard")
    assert app.wait_for_exit() == 0
    assert shutter_in(tmp_path / "preview.json") == 50
