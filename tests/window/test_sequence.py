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
    app.click("Events")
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
    app = open_settings({**PREVIEW, "events": STILL[:1]})
    app.click("Sequence")
    app.click("1. MODE*")
    app.expect_chart("Frame rate", lambda text: "4.28" in text)  # Two fields of 2,102,100 clocks
    app.click("Registers")
    app.find("A change here goes into event 1*", "label")
    app.click("D*: PTSG bit 0")
    app.expect_chart("Frame rate", lambda text: "4.16" in text)  # Two of 2,160,000
    app.click("Back to Start")
    app.expect_text("Control word in hex", "0x001400002081")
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
    app.choose("Add a Raw Event", "Pulse")
    app.enter("Pulse width", "2 ms")
    app.find("1. RST = Reset (L) for 2 ms\n*Applied*")


def test_a_saved_exposure_is_selected_on_opening(open_settings):
    app = open_settings({**PREVIEW, "events": STILL, "view": {"exposure": "1:0:0"}})
    app.find("In force at 0:202:125", "label")
    app.expect_title("preview.json")


def test_preview_autofocus_still_and_preview_from_nothing(open_settings):
    app = open_settings({"device": "cxd2492r"})
    app.click("Sequence")
    app.choose("Add a Step", "Preview")
    app.choose("Add a Step", "Still")
    app.expect_text("Value of step 2", "1/60 s")
    app.type("1/125")
    app.press("Return")
    app.find("≈ 8 ms · exact", "label")
    app.choose("Add a Step", "Autofocus")
    app.click("Move step 3 up")
    app.find("3  Still", "label")
    app.choose("Add a Step", "Preview")
    app.enter("Value of step 4", "0")
    app.find("*count of fields*", "label")
    app.find("Diagnostics: ✓*")

    content = saved(app)
    assert [step["kind"] for step in content["steps"]] == ["preview", "focus", "still", "preview"]
    modes = [event["set"]["MODE"] for event in content["events"] if "MODE" in event["set"]]
    assert modes == [4, 0, 3, 0]  # AF1, draft, frame and draft

    app.click("Events")
    app.click("1. Autofocus*")
    app.click("Send it a field later")
    app.click("Steps")
    app.click("Write the Events Again")
    app.expect_title("preview.json")
    app.click("Remove step 3")
    app.expect_gone("Value of step 4")


def test_a_flash_picture_from_nothing(open_settings):
    app = open_settings({"device": "cxd2437tq"})
    app.click("Sequence")
    app.choose("Add a Step", "Triggered Picture")
    # The datasheet's 25 lines of 1616 clocks, plus 510 clocks, at 20.245 MHz
    app.find("*2.021 ms · 1% long", "label")
    app.find("Diagnostics: ✓*")
    assert [event["set"] for event in saved(app)["events"]] == [
        {"SHUTTER": 25, "SMD2": 1}, {"TRIG": 0}]


def test_a_long_list_builds_only_the_rows_in_sight(open_settings):
    events = [{"at": f"{field}:100:0", "set": {"SHD": 200}} for field in range(500)]
    app = open_settings({**PREVIEW, "events": events})
    app.click("Sequence")
    app.click("1. SHD = 200\nNo change\n*already in force.")
    assert app.find("List of events").childCount < 10
    app.press("End")
    app.find("500. SHD*")
    app.expect_gone("1. SHD*")
    app.scroll(app.point("List of events"), -8)
    app.expect_gone("500. SHD*")
    app.find("49*. SHD*")
