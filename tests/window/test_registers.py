"""The Registers panel. Expected words and rates are the CXD2492R datasheet's."""

from explorer import CANVAS

PAL_BIT = "D*: PTSG bit 0"
SHUTTER_WORD = "Shutter word in hex"
SHUTTER = "Shutter lines"


def shutter_word(lines):
    """Chip ID 81h, category 1 in D08, and SHD from D20."""
    return f"0x{0x181 | lines << 20:012X}"


def test_a_bit_changes_the_figures_and_undo_brings_them_back(app):
    app.expect_chart("Frame rate", lambda text: "29.97" in text)
    assert not app.has_state("Undo", "SENSITIVE")
    assert not app.has_state("D00: chip ID, fixed", "SENSITIVE")
    word = app.text("Control word in hex")

    app.click(PAL_BIT)
    app.expect_chart("Frame rate", lambda text: "25" in text.split(" fps")[0])
    app.expect_title("• preview.json")
    app.find("*PAL*", "label")
    number = int(app.find(PAL_BIT).name[1:3])
    assert int(app.text("Control word in hex"), 16) == int(word, 16) | 1 << number

    app.click("Undo")
    app.expect_text("Control word in hex", word)
    app.expect_title("preview.json")
    app.command("ctrl+shift+z")
    app.expect_chart("Frame rate", lambda text: "29.97" not in text)

    app.click("Sync pattern", "combo box")
    app.find("NTSC", "label")
    app.press("Up", "Return")
    app.expect_text("Control word in hex", word)


def test_dragging_the_shutter_is_live_and_is_one_step(app):
    exposure = app.chart("Exposure time")
    slider = f"{SHUTTER} slider"
    app.hold(app.point(slider, 0.9))
    first = app.expect_text(SHUTTER, lambda text: int(text) > 200)
    app.move(app.point(slider, 0.6))
    app.expect_text(SHUTTER, lambda text: int(text) < int(first))
    app.move(app.point(slider, -0.1))
    app.expect_text(SHUTTER_WORD, shutter_word(0))
    assert app.chart("Exposure time") != exposure
    app.release()

    app.command("ctrl+z")
    app.expect_text(SHUTTER, "200")
    assert app.chart("Exposure time") == exposure
    assert not app.has_state("Undo", "SENSITIVE")


def test_typed_values_are_taken_whole_or_refused(app):
    app.enter(SHUTTER_WORD, shutter_word(100))
    app.expect_text(SHUTTER, "100")
    app.find("*101 pulses*", "label")

    app.enter(SHUTTER, "0x10")
    app.expect_text(SHUTTER_WORD, shutter_word(16))

    app.enter(SHUTTER, "5000")
    app.find("*5000*", "label")
    app.expect_text(SHUTTER, "16")

    app.enter(SHUTTER_WORD, "0x00000C800182")
    app.find("That chip ID is not the CXD2492R’s.", "label")
    app.press("Escape")
    app.expect_text(SHUTTER_WORD, shutter_word(16))


def test_a_broken_rule_is_listed(open_settings):
    # 500 shutter pulses do not fit in the 263 lines of a draft field.
    app = open_settings({"device": "cxd2492r", "settings": {"SMD": 1, "SHD": 499}})
    app.click("Diagnostics: *warning*")
    app.find("*arning · *", "label")


def test_a_toggle_explains_itself_and_can_be_compared(app):
    app.click("D37: LDAD bit 1")
    app.find("LDAD 90° → 270°: ADCLK comes half a pixel later.", "label")
    app.press("shift+Tab")
    app.find("D36 is worth 1 in LDAD. If cleared, LDAD 270° → 180°: *", "label")
    app.press("F6")
    app.click("Show")
    app.expect_chart("Selected signal", "ADCLK")

    app.choose("Compare", "With the Former*")
    app.expect_chart("What differs", "ADC clock phase 270° against 90°")
    app.click(PAL_BIT)
    app.expect_chart("What differs", lambda text: "Frame rate 25 fps against 29.97 fps" in text)
    app.choose("Compare", "Stop Comparing")
    app.wait(lambda: "What differs" not in app.find(CANVAS).description, "the comparison to end")
