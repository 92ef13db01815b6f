"""The Sensor panel, and what a dragged edge does to the picture."""

import pytest
from PIL import Image

from test_exploring import has, pulse_edges

# In frame mode V1 falls at clock 67, and V4 is high from 82 to 157.
TRANSFER = {
    "device": "cxd2492r",
    "settings": {"MODE": 1},
    "view": {"line": "0:33:0", "h": {"from": "0:33:30", "to": "0:33:180", "rows": ["V4"]}},
}


def test_stepping_and_a_harmful_drag(open_settings):
    app = open_settings(TRANSFER)
    app.expect_chart("Picture", has("775 lines", "assumed sensor"))
    (left, y), (right, _) = pulse_edges(app)
    app.click("Sensor")
    app.click("Charge")
    app.expect(lambda: app.find("Map of rows").description, "Read 775, Skipped 775")

    app.click("Step On")
    app.find("V3A and V3B rise.*", "label")
    app.click("Step On")
    app.find("V1A and V1B fall.*", "label")
    app.expect_chart("Cursors", has("0:33:67"))
    app.click("Step Back")
    app.expect_chart("Cursors", has("0:33:52"))

    app.drag((left, y), (round(left - 22 * (right - left) / 75), y))
    app.expect_chart("Picture", has("No lines", "the packets run together"))
    app.find("V4: Every vertical phase is high at once*the picture smears*", "label")
    app.find("*This picture is already lost*", "label")
    app.command("ctrl+z")
    app.expect_chart("Picture", has("775 lines"))
    app.expect_gone("V4: Every vertical phase*", "label")

    # The picture's lines are 33 to 807, so the middle row comes out near line 420.
    app.click_at(app.point("Map of rows", 0.2, 0.44))
    app.expect_chart("Cursors", lambda text: any(f"0:{n}:" in text for n in range(405, 435)))
    app.click("Readout")
    app.find("A readout pulse starts on V1A and V1B.*1 row in every 2*", "label")
    app.expect_chart("Cursors", has("1:28:900"))


def test_a_time_and_a_minimum(open_settings):
    app = open_settings({"device": "kaf1603"})
    app.expect_text("Integration time", "100 ms")
    app.enter("Integration time", "90s")
    app.expect_chart("Exposure time", has("90 s"))
    app.enter("Horizontal binning", "0")
    app.find("0 does not fit BIN_X*", "label")
    app.enter("Horizontal binning", "2")
    app.expect_chart("Picture", has("768 × 1024 pixels"))


def test_a_linear_sensor(open_settings):
    app = open_settings({"device": "tcd1304"})
    app.click("Sensor")
    app.click("Charge")
    app.click("Step On")
    app.find("SH moves the charge into the shift register.", "label")


def test_the_picture_follows_the_scene(open_settings, tmp_path):
    def shows(*parts):
        app.expect(lambda: app.find("Simulated picture").description, has(*parts))

    app = open_settings({"device": "icx412aq"})
    app.click("Sensor")
    shows("2088 × 258")
    (tmp_path / "notes.png").write_text("No picture")
    Image.new("L", (2, 2), 255).save(tmp_path / "white.png")
    app.click("Open a PNG as the scene")
    app.choose_file(tmp_path / "notes.png")
    app.find("*this is not a PNG file*", "label")
    app.click("Open a PNG as the scene")
    app.choose_file(tmp_path / "white.png")
    # Two rows of green or red pass 500 mV, and two of blue give 455 mV.
    shows("mean 489 mV", "75 % saturated")

    app.choose("Export", "Simulated picture…")
    app.choose_file(tmp_path / "white.pgm")
    app.find("Exported “white.pgm”", "label")
    exported = Image.open(tmp_path / "white.pgm")
    assert exported.size == (2088, 258)
    # At 0.1 mV a count. Smear and dark signal add about 1 mV.
    assert exported.getextrema() == pytest.approx((4550, 5000), abs=20)
