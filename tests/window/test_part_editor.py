"""Making and editing a part of one's own."""

import json
import pathlib
import re
import subprocess

from test_exploring import has, pulse_edges

OWN_PART = (pathlib.Path(__file__).parents[2] / "docs" / "own-part.json").read_text()
TEXT = "Text of the part"


def pulses_of(path, signal):
    part = json.loads(re.sub(r"//.*", "", path.read_text()))
    pulses = [pulse for pattern in part["patterns"] for pulse in pattern["pulses"]]
    return [(each["from"], each["to"]) for each in pulses if signal in each["signals"]]


def test_a_three_phase_sensor_is_made_with_no_text(launch, program, tmp_path):
    app = launch()
    app.choose("Part: CXD2492R", "New Part…")
    app.enter("Name", "Bench CCD", then="Tab")
    app.enter("Pixels in a line", "768", then="Tab")
    app.enter("Rows", "582", then="Tab")
    app.enter("Vertical phases", "5", then="Tab")
    app.enter("Pixel clock", "10 MHz")
    app.find("Vertical phases: a template takes 2 to 4", "label")
    app.enter("Vertical phases", "3")
    app.expect_title("• bench-ccd.json")
    app.expect_chart("Picture", has("582 lines"))

    app.enter("Name of V1", "PHI1")
    app.enter("Name of a new signal", "CLP")
    app.expect_chart("Rows", "PHI1; V2; V3; H1; H2; RG; SUB; CLP")
    app.command("F6")
    app.reply("g", "Go to", "1:2:20")
    app.press("d")
    app.expect_text("From clock", "20")
    app.press("Tab")
    app.type("5 us")
    app.press("Return")

    # At 10 MHz, V2 is high from clock 10 to 40. It is left alone in the chart, to be found there.
    for _ in range(6):
        app.press("Up")
    app.expect_chart("Selected signal", "V2")
    app.press("Up", "Delete", "Down", "Delete")
    app.expect_chart("Rows", "V2; H1; H2; RG; SUB; CLP")
    (left, y), (right, _) = pulse_edges(app)
    app.drag((right, y), (round(right + 5 * (right - left) / 30), y))
    app.expect_chart("Remark", has("clock 45"))
    app.click_at((left, y))
    app.expect_text("From clock", "start")
    app.type("12")
    app.press("Return")

    # With no pulse on V2 the charge has no way on, and Undo gives it back.
    app.press("shift+d")
    app.expect_chart("Picture", lambda text: "582" not in text)
    app.command("ctrl+z")
    app.expect_chart("Picture", has("582 lines"))

    app.command("ctrl+s")
    app.expect_title("bench-ccd.json")
    path = tmp_path / ".local" / "share" / "ccd-timing-explorer" / "devices" / "bench-ccd.json"
    assert pulses_of(path, "V2") == [(12, "start + 3 * step + 5")]
    assert pulses_of(path, "CLP") == [(20, "5 us")]
    cli = [pathlib.Path(program).parents[1] / "cli" / "ccd-timing"]
    subprocess.run([*cli, "check", "--device", path], check=True)
    output = json.loads(subprocess.check_output([*cli, "report", "--json", "--device", path]))
    assert (output["output"]["columns"], output["output"]["lines"]) == (768, 582)


def test_a_parts_text_is_followed_and_never_lost(launch, tmp_path):
    def with_lines(count):
        return "// Mine\n" + OWN_PART.replace('"full_lines": 125', f'"full_lines": {count}')

    def expect_frame_rate(text):  # Lines of 800 clocks at 10 MHz
        app.expect_chart("Frame rate", lambda rate: rate.startswith(text))

    path = tmp_path / "tiny.json"
    drafts = tmp_path / ".local" / "state" / "ccd-timing-explorer" / "recovery"
    path.write_text(with_lines(125))
    app = launch("tiny.json")
    path.write_text(with_lines(250))
    expect_frame_rate("50")
    app.expect_title("tiny.json")

    app.command("alt+6")
    app.click("Text")
    app.click(TEXT)
    app.press("ctrl+Home", "Down", "End")
    app.type('"rowz": 1,')
    app.find("Line 2: unknown key “rowz”*")
    expect_frame_rate("50")
    app.command("ctrl+s")
    app.answer("Mend the part’s text before saving it", "Close")
    app.wait(lambda: list(drafts.glob("[!.]*.json")), "a draft")
    app.wait(lambda: '"rowz": 1,' in next(drafts.glob("[!.]*.part")).read_text(), "its text")

    app = launch()  # It kills the former one.
    app.click("Restore")
    app.expect_title("• tiny.json")
    app.command("alt+6")
    app.click("Line 2: unknown key “rowz”*")
    app.press("shift+End")
    app.type("// Typed")
    app.expect_gone("Line 2: *")

    path.write_text(with_lines(500))
    app.find("Another program has changed “tiny.json”*", "label")
    app.command("ctrl+s")
    app.answer("Another program has changed the file", "Cancel")
    app.command("F5")
    expect_frame_rate("25")
    app.command("ctrl+z")
    app.command("ctrl+s")
    app.expect_title("tiny.json")
    assert path.read_text() == with_lines(250).replace("{", "{// Typed", 1)
