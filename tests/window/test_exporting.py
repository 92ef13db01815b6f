"""The export dialog, the clipboard, and exports that take long."""

import io
import json
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree

import pytest
from desktop import TIMEOUT_S
from explorer import CANVAS
from PIL import Image, ImageChops


def export(app, path):
    app.click("Export…")
    app.choose_file(path)
    app.wait(path.exists, path.name)
    return path


def pick(app, name, row):
    """Picks a row of a drop-down list, counted from 0."""
    button = app.find(name, "combo box")
    app.click(button)
    app.wait(lambda: button.childCount > 1, f"{name!r} to open")
    app.move((0, 0))  # The row under the pointer would win over the keys.
    app.press("Home", *["Down"] * row, "Return")
    app.wait(lambda: button.childCount == 1, f"{name!r} to close")


def test_pictures_take_their_options(app, tmp_path):
    app.choose("Export", "SVG*")
    app.enter("Width", "wide", then="Tab")
    app.find("Width: *wide*", "label")
    assert not app.has_state("Export…", "SENSITIVE")
    app.enter("Width", "160 mm", then="Tab")
    app.find("160 × * mm", "label")
    drawing = ElementTree.parse(export(app, tmp_path / "out.svg")).getroot()
    assert drawing.get("width") == "160mm" and "CXD2492R" in "".join(drawing.itertext())

    app.enter("Shutter lines", "100")
    app.command("ctrl+e")
    app.click("Show the ghost")
    assert "the reference" not in (tmp_path / "out.svg").read_text()
    assert "the reference" in export(app, tmp_path / "ghost.svg").read_text()

    app.choose("Export", "PNG*")
    app.enter("Width", "900", then="Tab")
    pick(app, "Colours", 2)
    with Image.open(export(app, tmp_path / "out.png")) as picture:
        red, _, blue = picture.convert("RGB").split()
        assert picture.width == 900 and red.getextrema() == (0, 255)
        assert not ImageChops.difference(red, blue).getbbox()


def test_verilog_has_a_preview_and_takes_its_options(app, tmp_path):
    app.choose("Export", "Verilog module*")
    app.wait(lambda: "clk must run at" in app.text("Sample"), "the preview")
    pick(app, "Pins to export", 1)
    pick(app, "Clock", 8)
    app.wait(lambda: "8 times the oscillator" in app.text("Sample"), "the chosen clock")
    assert "output reg  XSG1A," in export(app, tmp_path / "core.v").read_text()

    app.choose("Export", "Verilog test bench*")
    pick(app, "Pins to export", 0)
    assert "module cxd2492r_timing_tb;" in export(app, tmp_path / "bench.v").read_text()

    # The charts' own pins carry over to an export, and can still be changed there.
    app.click(CANVAS)
    app.press("shift+u")
    app.expect_chart("Rows", lambda rows: "XSG1A" in rows and "V1A" not in rows)
    app.choose("Export", "SVG*")
    assert ">XSG1A<" in export(app, tmp_path / "inputs.svg").read_text()
    app.command("ctrl+e")
    pick(app, "Pins to export", 0)
    assert ">XSG1A<" not in export(app, tmp_path / "pins.svg").read_text()


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="it needs pdftotext")
def test_pdf_csv_and_wavejson_are_written(app, tmp_path):
    app.choose("Export", "PDF*")
    read = ["pdftotext", export(app, tmp_path / "out.pdf"), "-"]
    labels = subprocess.check_output(read, text=True, timeout=TIMEOUT_S)
    assert "CXD2492R" in labels and "V1A" in labels

    app.choose("Export", "CSV*")
    app.enter("To", "1 ms", then="Tab")
    head, *rows = (line.split(",") for line in export(app, tmp_path / "out.csv").open())
    hd = [row[head.index("HD")] for row in rows]
    # A line lasts 127.1 µs and starts with HD low, so HD rises eight times in 1 ms.
    assert list(zip(hd, hd[1:])).count(("0", "1")) == 8

    app.choose("Export", "WaveJSON*")
    app.enter("To", "1 ms", then="Tab")
    waves = json.loads(export(app, tmp_path / "out.json").read_text())["signal"]
    assert [row["wave"].replace(".", "") for row in waves if row.get("name") == "HD"] == ["01" * 8]


def test_the_charts_are_copied(app):
    app.command("ctrl+shift+c")
    paste = ["xclip", "-out", "-selection", "clipboard", "-target", "image/png"]
    pasted = app.wait(
        lambda: subprocess.run(paste, capture_output=True, timeout=TIMEOUT_S).stdout, "a picture"
    )
    with Image.open(io.BytesIO(pasted)) as picture:
        assert picture.width == 1600 and picture.getcolors(10) is None  # It has more


def test_data_takes_its_options_and_a_long_export_can_be_cancelled(app, tmp_path):
    folder = tmp_path / "exports"
    folder.mkdir()
    app.choose("Export", "VCD*")
    app.enter("To", "1 ms", then="Tab")
    app.click("V2", "check box")
    pick(app, "Timescale", 1)
    text = export(app, folder / "out.vcd").read_text()
    assert "$timescale 100ps $end" in text and " V1A $end" in text and " V2 $end" not in text
    assert text.split()[-1] == "#10000000"

    app.command("ctrl+e")
    app.enter("To", "600 s", then="Tab")
    app.click("H1", "check box")
    app.click("Export…")
    app.choose_file(folder / "long.vcd")
    app.find("*2 GiB*", "label")
    app.click("Write It All")
    app.cancel("Exporting…")
    app.command("ctrl+q")  # The program outlasts its exports.
    assert app.wait_for_exit() == 0
    assert [each.name for each in folder.iterdir()] == ["out.vcd"]
