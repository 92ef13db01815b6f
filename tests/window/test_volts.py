"""The Volts switch, on the real canvas."""

import csv
import json
from itertools import groupby

from explorer import CANVAS
from test_exporting import export


def first_driver_number(app):
    """The lowest row of pixels with four short grey bars in it is the foot of the four numbers."""
    picture = app.screenshot().convert("L")
    x, y, width, height = app.box(CANVAS)
    left, top, _, _ = app.geometry()
    for row in range(y + height - 1, y, -1):
        bars, start = [], x
        pixels = picture.crop((x - left, row - top, x - left + width, row - top + 1)).getdata()
        for shade, run in groupby(pixels):
            length = len(list(run))
            if 220 < shade < 250 and 25 < length < 70:
                bars.append(start + length // 2)
            start += length
        if len(bars) == 4:
            return bars[0], row - 5
    raise AssertionError("there is no Drivers row")


def test_a_driver_is_dragged_until_it_breaks_a_limit(open_settings, tmp_path):
    app = open_settings({"device": "icx412aq"})
    app.press("u")
    app.expect_chart("Volts", "at the pins and at the gates")
    app.find("Diagnostics: *No errors*")

    x, y = first_driver_number(app)
    app.drag((x, y), (x + 120, y))
    app.find("Diagnostics: *warning*")
    app.press("ctrl+s")
    app.expect(lambda: "v_driver_ohms" in (tmp_path / "preview.json").read_text(), True)
    saved = json.loads((tmp_path / "preview.json").read_text())
    assert saved["parameters"]["v_driver_ohms"]["value"] == 3 * 12
    assert saved["view"]["h"]["volts"]

    app.choose("Export", "CSV*")
    app.enter("To", "0:2:0", then="Tab")
    rows = list(csv.DictReader(export(app, tmp_path / "volts.csv").open()))
    assert 14.9 < max(float(row["V1A"]) for row in rows) < 15.5

    app.click("Sensor", "page tab")
    app.click("Volts", "page tab")
    app.find("Vertical edge at the pin\n✗ Broken*")
    app.press("ctrl+z")
    app.find("Vertical edge at the pin\n✓ Kept*")
    app.find("≈ 0.594 mA", "label")  # RG's 8 pF × 3.3 V × 22.5 MHz
    app.click("Diagnostics: *No errors*")
    app.find("Never checked: *VOUT*")
