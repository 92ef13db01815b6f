"""The Exposure panel. The CXD2437TQ's datasheet gives its exposure as SHUTTER lines of 1616 clocks,
plus 510 clocks; or, with the low-speed shutter, as SHUTTER fields at 12 a second."""

import json

CLOCK_HZ = 40490496 / 2
LINE_CLOCKS = 1616
WANTED = "Wanted exposure"
CURVE = "Exposure curve"


def exposure(lines):
    return f"{(lines * LINE_CLOCKS + 510) / CLOCK_HZ * 1e3:.4g} ms"


def nearest_lines(seconds):
    return round((seconds * CLOCK_HZ - 510) / LINE_CLOCKS)


def expect_point(app, start):
    return app.expect(lambda: app.find(CURVE).description, lambda text: text.startswith(start))


def test_a_wanted_exposure_is_one_step_and_the_curve_sets_it_too(open_settings):
    app = open_settings({"device": "cxd2437tq"})
    app.click("Exposure")
    expect_point(app, "The present setting is not on this curve")
    app.enter(WANTED, "1/250")
    app.find(f"✓ Nearest: {exposure(50)} · 0.41% long · 12 fps · SHUTTER=50 *")
    app.expect_chart("Exposure time", lambda text: text.startswith(exposure(50)))
    app.click("Undo")
    app.expect_title("preview.json")
    app.find(f"Longer: {exposure(51)} *")
    app.click(f"Shorter: {exposure(49)} · 1.6% short *")
    expect_point(app, f"SHUTTER 49: {exposure(49)} · 12 fps")

    app.enter(WANTED, "soon")
    app.find("*“soon”*", "label")
    app.enter(WANTED, "1 us", then="End")
    app.find("Out of reach: the shortest*", "label")
    app.find("Nearest: * SHUTTER=2 *")
    app.press("ctrl+a", "Delete")
    app.expect_gone("Nearest*")

    # Near the left end of the row of 50 Hz marks
    app.click_at(app.point(CURVE, across=0.2, down=0.79))
    assert "at 50 Hz" in expect_point(app, f"SHUTTER {nearest_lines(1 / 100)}:")
    app.press("6")
    assert "at 60 Hz" in expect_point(app, f"SHUTTER {nearest_lines(2 / 120)}:")
    app.press("Right")
    assert "May flicker" in expect_point(app, f"SHUTTER {nearest_lines(2 / 120) + 1}:")
    app.press("Home")
    expect_point(app, "SHUTTER 2:")
    app.drag(app.point(CURVE, across=0.4, down=0.3), app.point(CURVE, across=0.99, down=0.3))
    expect_point(app, f"SHUTTER 1042: {exposure(1042)}")
    app.click("Undo")
    expect_point(app, "SHUTTER 2:")

    app.enter(WANTED, "2 s")
    expect_point(app, "SHUTTER 24: 2 s · 0.5 fps")


def test_ten_minutes_are_reached_by_holding_the_readout(open_settings):
    app = open_settings({"device": "cxd2457r"})
    app.click("Exposure")
    app.enter(WANTED, "10 min", then="End")
    app.find("Out of reach: the longest*", "label")
    app.click("Use This Sequence")
    app.click("Sequence")
    app.find("Exposure 2\n*600 s\n*")
    app.command("ctrl+s")
    app.expect_title("preview.json")
    events = json.loads((app.folder / "preview.json").read_text())["events"]
    assert [event["set"]["NSG"] for event in events] == [1, 0]
    app.click("Undo")
    app.find("There are no events*", "label")
    assert not app.has_state("Undo", "SENSITIVE")


def test_a_trigger_is_planned_and_fired_and_busy_is_measured(open_settings):
    app = open_settings({"device": "cxd2437tq", "settings": {"SMD2": 1, "SHUTTER": 25, "FSE": 1}})
    app.click("Exposure")
    app.find(f"Shortest pulse: {LINE_CLOCKS / CLOCK_HZ * 1e6:.6g} µs", "label")
    app.click("Add a Trigger")
    app.click("Sequence")
    app.find("1. TRIG = Low (L) for 200 µs\n*Applied*")

    app.click("Pins")
    app.enter("Search pins", "busy")
    app.expect_chart("Selected signal", "BUSY")
    app.command("F6")
    app.reply("g", "Go to", "0:0:0")
    app.press("Right", "shift+Right")
    # The discharge, the exposure and the readout
    app.expect_chart("Cursors", lambda text: f"{70 + 25 + 1042} lines" in text)
