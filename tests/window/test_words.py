"""Copying and pasting serial words. The expected words are the CXD2492R datasheet's."""

import subprocess

MENU = "Copy or paste: Shutter word"
SHUTTER_WORD = "Shutter word in hex"


def test_words_are_copied_and_pasted_as_one_step(app):
    control = app.text("Control word in hex")
    app.choose(MENU, "Copy All as SPI Bytes, MSB First")

    # The dialog starts with the clipboard's words, selected.
    app.choose(MENU, "Paste Words…")
    app.expect_text("Words", lambda text: "0x81, 0x80, 0x01, 0x30, 0x00, 0x00" in text)
    app.find("Shutter word: chip ID right", "label")
    app.find("*bit order is assumed*", "label")
    app.click("Words")
    app.press("ctrl+a")

    app.type("0x1400000082")
    app.find("Sets nothing: chip ID wrong", "label")
    assert not app.has_state("Apply", "SENSITIVE")
    app.type("z")
    app.find("*is not a word*", "label")

    app.press("ctrl+a")
    app.type("80140000a081h 0x6400181")
    app.find("*reserved bits unusual (D47)", "label")
    app.find("now 200", "label")
    app.click("Apply")
    app.expect_text(SHUTTER_WORD, "0x000006400181")
    app.expect_text("Control word in hex", "0x00140000A081")

    app.command("ctrl+z")
    app.expect_text(SHUTTER_WORD, "0x00000C800181")
    app.expect_text("Control word in hex", control)
    assert not app.has_state("Undo", "SENSITIVE")


def copied_text():
    return subprocess.run(["xclip", "-out", "-selection", "clipboard"], capture_output=True,
                          text=True, check=False).stdout


def test_a_sequence_is_shown_and_copied_whole_in_the_order_chosen(open_settings):
    app = open_settings({"device": "cxd2492r", "settings": {"SMD": 1},
                         "events": [{"at": "1:50:0", "set": {"SHD": 200}, "label": "Darker"}]})
    app.find("81 04 00 00 28 00", "label")
    app.choose(MENU, "Copy All as SPI Bytes, MSB First")
    app.expect(copied_text, lambda text: "0x81, 0x80, 0x01, 0x30, 0x00, 0x00" in text)

    app.click("Sequence")
    app.find("81 80 01 30 00 00", "label")
    app.find("1:50:0 * by ≈ 2:1:0", "label")
    app.click("Bit order of the bytes to send")
    app.press("Down", "Return")
    app.find("81 01 80 0C 00 00", "label")
    app.click("Copy what to send")
    app.expect(copied_text, lambda text: "0x81, 0x01, 0x80, 0x0C, 0x00, 0x00" in text)
