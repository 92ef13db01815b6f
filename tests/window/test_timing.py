"""The Timing panel, and the user's own values."""

import json

from conftest import PREVIEW

RISE = "*(sub_rise_clock)"
FALL = "*(sub_fall_clock)"
OWN_FILE = ".config/ccd-timing-explorer/values/cxd2492r.json"
SOURCE = "Datasheet <p. 21> & errata"


def search(app, text):
    app.click("Timing")
    app.enter("Search parameters", text, then="End")


def expect_basis(app, name, basis):
    app.expect(lambda: app.find(name).description, basis)


def parameters_in(app, name):
    path = app.folder / name
    app.wait(path.exists, name)
    return json.loads(path.read_text()).get("parameters", {})


def test_a_charts_edges_are_checked_together_and_saved_as_the_users(app, launch):
    search(app, "every line")
    expect_basis(app, RISE, "≈ Assumed")

    # The pulse would start after its end.
    app.enter(RISE, "130")
    app.find("*sub_rise_clock = 130*", "label")
    assert not app.has_state("Undo", "SENSITIVE")
    app.press("Tab")
    app.type("1x")
    app.press("Return")
    app.find("*“1x”*", "label")
    assert app.text(RISE) == "130"

    app.enter(FALL, "160", then="Tab")
    app.enter("*(pblk_fall_clock)", "52", then="End")  # Confirmed as it is
    app.find("3 values to apply", "label")
    app.enter("Source of the values", SOURCE)
    expect_basis(app, RISE, "★ Yours")

    app.click("Undo")
    app.expect_text(RISE, "70")
    app.expect_title("preview.json")
    app.click("Redo")
    app.expect_title("• preview.json")
    app.command("ctrl+s")
    app.expect_title("preview.json")
    assert parameters_in(app, "preview.json") == {
        "sub_rise_clock": {"value": 130, "source": SOURCE},
        "sub_fall_clock": {"value": 160, "source": SOURCE},
        "pblk_fall_clock": {"value": 52, "source": SOURCE},
    }

    app = launch("preview.json")
    app.expect_title("preview.json")
    search(app, "errata")
    expect_basis(app, FALL, "★ Yours")
    app.click("*(pblk_fall_clock)")
    app.find(f"★ Yours · {SOURCE}*", "label")
    app.click("Reset the value")
    app.click("Apply")
    expect_basis(app, "*(pblk_fall_clock)", "≈ Assumed")


def test_a_chart_is_typed_past_a_slip_and_offered_for_keeping(app):
    search(app, "every line sub")
    app.enter(RISE, "5000")
    app.find("*refused*5000*", "label")
    app.enter(FALL, "130")  # The refused value holds up no other.
    expect_basis(app, FALL, "★ Yours")
    app.press("Escape")
    assert app.text(RISE) == "70"
    app.expect_gone("*refused*", "label")

    # Tab goes on from one group to the next, and what is typed is not lost to a close.
    app.enter("Search parameters", "transfer v4 falls", then="End")
    app.enter("*(frame_v4_fall_clock)", "158", then="Tab")
    app.type("86")
    app.command("F6")
    app.command("ctrl+q")
    assert "3 values" in app.answer("Keep your timing values for new documents?", "Keep")
    app.click("Discard", "push button")
    assert app.wait_for_exit() == 0
    kept = json.loads((app.folder / OWN_FILE).read_text())["parameters"]
    assert kept == {"sub_fall_clock": 130, "frame_v4_fall_clock": 158, "draft_v4_fall_clock": 86}


def test_own_values_are_kept_passed_on_and_forgotten(open_settings):
    own = {"sub_fall_clock": {"value": 140, "source": SOURCE}}
    app = open_settings({**PREVIEW, "parameters": own})
    app.click("Timing")
    app.choose("My values", "Keep for New Documents")
    assert parameters_in(app, OWN_FILE) == own
    app.choose("My values", "Export Values…")
    app.choose_file(app.folder / "ours.json")
    assert parameters_in(app, "ours.json") == own

    app.choose("Datasheet charts", "Chart-1: *")
    app.expect_title("Chart-1: vertical timing in frame mode")
    search(app, "sub_fall")
    app.expect_text(FALL, "140")
    expect_basis(app, FALL, "★ Yours")

    app = open_settings(PREVIEW)
    search(app, "sub_fall")
    app.expect_text(FALL, "125")  # An opened file keeps what it holds.
    app.choose("My values", "Use Kept Values Here")
    app.expect_text(FALL, "140")
    app.choose("My values", "Reset All in This Document")
    app.expect_text(FALL, "125")
    app.choose("My values", "Forget Kept Values…")
    app.answer("Forget the values that you kept?", "Forget")
    assert not (app.folder / OWN_FILE).exists()

    app.choose("My values", "Import Values…")
    app.choose_file(app.folder / "ours.json")
    app.expect_text(FALL, "140")


def test_what_a_parts_notice_asks_for_comes_first(open_settings):
    app = open_settings({"device": "lr38620"})
    app.find("Nearly all of this part’s timing is assumed*", "label")
    app.click("Enter Values")
    app.find("≈ * values are assumed.", "label")
    app.find("Enter these first", "label")
    app.wait(lambda: app.has_state("*(clocks_per_line)", "FOCUSED"), "the focus")
    app.type("3000\t400")
    app.press("Return")
    app.expect_chart("Line", lambda text: "3000 clocks" in text and "≈" not in text)
    app.expect_chart("Frame rate", lambda text: "400 lines" in text and "≈" not in text)
