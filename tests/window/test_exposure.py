"""The Exposure panel. The CXD2437TQ's datasheet gives its exposure as SHUTTER lines of 1616 clocks,
plus 510 clocks; or, with the low-speed shutter, as SHUTTER fields at 12 a second."""

import json
import os
import pathlib
import re
import subprocess

import pytest
from explorer import CANVAS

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


def longest_exposure_of(app, copied):
    """Plays the copied SPI bytes back as raw words. The chip takes bit 0 of a word first."""
    events = []
    for line in copied.splitlines():
        data, _, comment = line.partition("//")
        if bits := "".join(f"{int(byte, 16):08b}" for byte in re.findall("0x(..)", data)):
            place = re.search(r"\d+:\d+:\d+", comment)
            events.append({"at": place[0] if place else "0", "word": hex(int(bits[::-1], 2))})
    file = app.folder / "played.json"
    file.write_text(json.dumps({"device": "cxd2457r", "events": events}))
    program = pathlib.Path(os.environ["CCD_EXPLORER"]).parents[1] / "cli" / "ccd-timing"
    command = [program, "report", file, "--json", "--to", "301s"]
    exposures = json.loads(subprocess.run(command, capture_output=True).stdout)["exposures"]
    # The first exposure began before the words were sent.
    return max(each["end_s"] - each["start_s"] for each in exposures[1:])


def test_the_copied_bytes_give_a_short_a_long_and_a_very_long_exposure(open_settings):
    app = open_settings({"device": "cxd2457r"})
    paste = ["xclip", "-out", "-selection", "clipboard"]
    copied = ""
    for text, seconds in (("5 s", 5), ("5 minutes", 300), ("1/1000", 0.001)):
        app.click("Exposure")
        former = app.find(CANVAS).description
        app.enter(WANTED, text)
        if seconds > 1:
            app.find("Out of reach: the longest*", "label")
            assert app.find(CANVAS).description == former
            app.press("Return")
        app.find("✓ Held readout: *" if seconds > 1 else "✓ Nearest: *")
        app.click("Sequence")
        app.click("Copy what to send")
        copied = app.expect(lambda: subprocess.run(paste, capture_output=True, text=True).stdout,
                            lambda now, before=copied: now not in ("", before))
        assert longest_exposure_of(app, copied) == pytest.approx(seconds, abs=1270 / 5e6)

    app.click("Exposure")
    app.enter(WANTED, "3 s", then="End")
    app.click("Another mode: * FINE mode*FHIGH=1 FINE=1 3MCK=1 *")
    app.expect_chart("Exposure time", lambda text: re.match(r"(≈ )?3 s", text))
    app.find("Diagnostics: *No errors*")


def test_a_trigger_is_planned_and_fired_and_busy_is_measured(open_settings):
    app = open_settings({"device": "cxd2437tq", "settings": {"SMD2": 1, "SHUTTER": 25, "FSE": 1}})
    app.click("Exposure")
    app.find(f"Shortest pulse: {LINE_CLOCKS / CLOCK_HZ * 1e6:.6g} µs", "label")
    app.click("Add a Trigger")
    app.click("Sequence")
    app.click("Events")
    app.find("1. TRIG = Low (L) for 200 µs\n*Applied*")

    app.click("Pins")
    app.enter("Search pins", "busy")
    app.expect_chart("Selected signal", "BUSY")
    app.command("F6")
    app.reply("g", "Go to", "0:0:0")
    app.press("Right", "shift+Right")
    # The discharge, the exposure and the readout
    app.expect_chart("Cursors", lambda text: f"{70 + 25 + 1042} lines" in text)
