"""The Sequence panel, and the registers at a later moment."""

import json

from conftest import PREVIEW

STILL = [{"at": "0:100:0", "set": {"MODE": 3}}, {"at": "2:100:0", "set": {"MODE": 0}}]


def saved(app):
    app.expect_title("• preview.json")
    app.command("ctrl+s")
    app.expect_title("preview.json")
    return json.loads((app.folder / "preview.json").read_text())


def write_mode(app, at, *keys):
    """`keys` move through the list of modes."""
    app.choose("Add event", "Register Write")
    app.wait(lambda: app.has_state("Sent at", "VISIBLE"), "the form")
    app.enter("Sent at", at, then="End")
    app.click("Value of MODE")
    app.wait(lambda: app.find("Value of MODE").childCount > 1, "the list of modes")
    app.press(*keys, "Return")
    app.click("Apply")


def test_draft_then_frame_then_draft_gives_the_stills_exposure(app):
    app.click("Sequence")
    write_mode(app, "0:100:0", "Down", "Down", "Down")
    # The datasheet latches MODE at the fall of VD.
    app.find("1. MODE = Frame\n*Takes effect at 1:0:0\nFirst shows in exposure 2,*")
    write_mode(app, "2:100:0", "Home")
    app.find("2. MODE = Draft\n*Takes effect at 3:0:0*")

    # From the last shutter pulse (line 202, clock 125) of a draft field of 600,600 clocks, to the
    # end of the A field's readout (line 28, clock 960), at 18 MHz.
    clocks = 600600 - (202 * 2288 + 125) + 28 * 2288 + 960
    app.click(f"Exposure 2\n≈ {clocks / 18e3:.4g} ms\nRead out in field 1: Frame*")
    app.click("Registers")
    app.find("In force at 0:202:125", "label")
    assert [event["at"] for event in saved(app)["events"]] == ["0:100:0", "2:100:0"]


def test_a_change_at_an_event_goes_into_that_event(open_settings):
    app = open_settings({**PREVIEW, "events": STILL})
    app.click("Sequence")
    app.click("1. MODE*")
    app.expect_chart("Frame rate", lambda text: "4.28" in text)  # Two fields of 2,102,100 clocks
    app.click("Registers")
    app.find("A change here goes into event 1*", "label")
    app.click("D*: PTSG bit 0")
    app.expect_chart("Frame rate", lambda text: "4.16" in text)  # Two of 2,160,000
    app.click("Back to Start")
    app.expect_chart("Frame rate", lambda text: "29.97" in text)
    content = saved(app)
    assert content["events"][0]["set"] == {"MODE": 3, "PTSG": 1}
    assert content["settings"]["PTSG"] == 0


def test_events_are_mended_moved_and_removed(open_settings):
    app = open_settings({**PREVIEW, "events": [*STILL, {"at": "3:9:0", "word": "0x80"}]})
    app.click("Sequence")
    app.click("3. 0x*Ignored*chip ID*")
    app.press("Delete")
    app.expect_gone("3. 0x*")
    app.click("Send it a field later")
    app.find("2. MODE*Sent at 3:100:0*")
    app.click("Move it up the list")
    app.find("1. MODE = Draft*")

    app.click("Edit the event")
    app.enter("Label", "<b>Back</b>", then="End")
    app.enter("Sent at", "soon")
    app.find("*“soon”*", "label")
    app.enter("Sent at", "400 ms")
    app.find("1. <b>Back</b>\n*(400 ms)*")
    assert [event.get("label") for event in saved(app)["events"]] == ["<b>Back</b>", None]


def test_a_pulse_returns_after_its_width(app):
    app.click("Sequence")
    app.choose("Add event", "Pulse")
    app.enter("Pulse width", "2 ms")
    app.find("1. RST = Reset (L) for 2 ms\n*Applied*")


def test_a_saved_exposure_is_selected_on_opening(open_settings):
    app = open_settings({**PREVIEW, "events": STILL, "view": {"exposure": "1:0:0"}})
    app.find("In force at 0:202:125", "label")
    app.expect_title("preview.json")
