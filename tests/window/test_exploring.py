"""Moving, measuring, comparing and editing on the canvas."""

import json
import re
import statistics

from conftest import PREVIEW
from desktop import activity, is_asleep
from explorer import CANVAS
from test_charts import H_CHART, length, span

# V1A's readout pulse, from clock 900 to 960 of line 1, alone in the H-rate chart.
PULSE_CHART = {"from": "1:1:860", "to": "1:1:1000", "rows": ["V1A"], "fold": False}
PULSE = {**PREVIEW, "view": {"line": "1:1:0", "h": PULSE_CHART}}
RUN_PX = 60  # Longer than any blue letter or button
FOOT_PX = 60  # More than the legend takes, and less than any chart
NUMBER = "Number of the edge"


def has(*parts):
    return lambda text: all(part in text for part in parts)


def pixels(app, accepts, top, bottom):
    """Where on the screen the canvas has such a colour, between two shares of its height."""
    x, y, width, height = app.box(CANVAS)
    left, upper, _, _ = app.geometry()
    app.move((0, 0))  # A tooltip would come up after a while.
    picture = app.screenshot().convert("RGB").load()
    return [
        (across, down)
        for down in range(y + int(top * height), y + int(bottom * height))
        for across in range(x + 8, x + width - 8)
        if accepts(*picture[across - left, down - upper])
    ]


def is_blue(red, _green, blue):
    return blue - red > 100


def divider(app):
    """The height on the screen of the lowest rule that crosses the canvas above its legend."""
    x, y, width, height = app.box(CANVAS)
    left, top, _, _ = app.geometry()
    app.move((0, 0))
    picture = app.screenshot().convert("L")
    ends = x + 6 - left, x + width - 4 - left
    rows = range(y, y + height - FOOT_PX)
    return max(row for row in rows if all(picture.getpixel((e, row - top)) < 240 for e in ends))


def levels(app):
    """From the top, the left and right ends of each level of the H-rate chart's one blue row."""
    _, top, _, height = app.box(CANVAS)
    blue = set(pixels(app, is_blue, (divider(app) + 4 - top) / height, 0.97))
    starts = [(x, y) for x, y in blue if all((x + i, y) in blue for i in range(RUN_PX))]
    rows = {y: [x for x, its_y in starts if its_y == y] for y in sorted({y for _, y in starts})}
    return [((min(row), y), (max(row) + RUN_PX - 1, y)) for y, row in rows.items()]


def pulse_edges(app):
    """A point on each side of the one pulse in the H-rate chart."""
    ((left, top), (right, _)), *_, ((_, bottom), _) = levels(app)
    return (left, (top + bottom) // 2), (right, (top + bottom) // 2)


def saved(app):
    app.command("ctrl+s")
    app.expect_title("preview.json")
    return json.loads((app.folder / "preview.json").read_text())


def test_from_a_frame_to_the_width_of_the_readout_pulse(open_settings):
    app = open_settings({"device": "icx412aq"})
    frame = app.chart("V rate")
    app.press("r", "shift+Right")
    # The datasheet gives a typical top of 2.83 µs, and 0.5 µs for each slope. Half-way up, that is
    # 3.33 µs, or 75 clocks of 22.5 MHz.
    readout = app.expect_chart("Cursors", has("B−A"))
    assert round(float(re.search(r"B−A ≈? ?([\d.]+) µs", readout)[1]), 2) == 3.33
    assert "75 clocks" in readout and app.chart("Selected signal") in ("V1A", "V3A")
    app.press("z")
    app.expect_chart("V rate", lambda text: 75 < length(text) < 150)

    app.press("ctrl+c")
    app.expect_chart("Remark", has("Copied"))
    app.press("g")
    app.find("Go to", "text")
    app.press("ctrl+v")
    app.expect_text("Go to", readout)
    app.press("Escape", "f")
    app.expect_chart("V rate", frame)
    app.expect_title("preview.json")


def test_a_measurement_snaps_and_is_kept_and_saved(open_settings, launch):
    app = open_settings(PULSE)
    (left, y), (right, _) = pulse_edges(app)
    app.drag((left + 2, y), (right - 2, y), holding="shift")
    app.expect_chart("Cursors", has("1:1:900", "1:1:960", "3.333 µs"))
    app.expect_title("preview.json")

    app.reply("m", "Label of the measurement", "<b>Gate</b> for")
    app.expect_chart("Measurements", has("<b>Gate</b> for; ≈ 3.333 µs"))
    app.expect_title("• preview.json")
    saved(app)

    app = launch("preview.json")
    app.expect_chart("Measurements", has("<b>Gate</b> for; ≈ 3.333 µs"))
    app.press("Escape", "n")
    app.reply("m", "Label of the measurement", "Renamed")
    app.expect_chart("Measurements", lambda text: text.startswith("Renamed; ≈ 3.333 µs"))
    app.press("shift+m")
    app.expect_chart("Measurements", "none")
    app.command("ctrl+z")
    app.expect_chart("Measurements", has("Renamed"))
    app.command("ctrl+z")
    app.expect_chart("Measurements", has("<b>Gate</b> for"))


def test_a_flipped_bit_leaves_a_ghost(app):
    def vertical_chart():
        left, top, _, _ = app.geometry()
        (x, y), (right, bottom) = app.point(CANVAS, 0.1, 0.2), app.point(CANVAS, 0.9, 0.4)
        return app.screenshot().crop((x - left, y - top, right - left, bottom - top))

    assert app.chart("Ghost") == "none"
    app.click("D38: STB bit 0")
    app.expect_chart("Frame rate", lambda text: "29.97" not in text)
    app.expect_chart("Ghost", has("before the last change", "29.97 fps"))
    with_ghost = vertical_chart()
    app.press("shift+p")
    app.expect_chart("Ghost", "none")
    assert vertical_chart() != with_ghost

    app.press("p")
    pinned = app.expect_chart("Ghost", has("pinned"))
    app.command("ctrl+z")
    app.expect_title("preview.json")
    assert "29.97 fps" in app.chart("Frame rate") and app.chart("Ghost") == pinned


def test_a_dragged_edge_becomes_the_users(open_settings, launch):
    app = open_settings(PULSE)
    (left, y), (right, _) = pulse_edges(app)
    per_clock = (right - left) / 60
    app.drag((left, y), (round(left - 20 * per_clock), y))
    app.expect_chart("Remark", has("880 clocks"))
    app.command("ctrl+z")
    app.expect_title("preview.json")
    app.command("ctrl+shift+z")
    app.expect_title("• preview.json")

    # Past the pulse's end, the last good value stays.
    app.hold((round(left - 20 * per_clock), y))
    app.move((round(left + 10 * per_clock), y))
    app.expect_chart("Remark", has("910 clocks"))
    app.move((round(right + 20 * per_clock), y))
    app.expect_chart("Remark", has("Cannot go to 980 clocks"))
    app.release()
    assert [each["value"] for each in saved(app)["parameters"].values()] == [910]

    app = launch("preview.json")
    app.expect_title("preview.json")
    app.press("r", "r")
    app.expect_chart("Cursors", has("1:1:910"))
    app.press("i")
    app.find("*our value*Moved in the chart*", "label")
    app.press("Escape", "c", "ctrl+Right")
    app.expect_chart("Cursors", has("1:1:911"))


def test_an_edge_takes_its_own_number(open_settings):
    # V1A falls at clock 57, and again 38 clocks later.
    view = {"line": "0:50:0", "h": {"from": "0:50:80", "to": "0:50:120", "rows": ["V1A"]}}
    app = open_settings({**PREVIEW, "view": view})
    ((_, top), _), ((left, bottom), (right, _)) = levels(app)
    half_slope = (right - left) * 3 // 8  # The slopes take 6 of the pulse's 14 clocks.
    fall, rise = [(x, (top + bottom) // 2) for x in (left - half_slope, right + half_slope)]

    app.click_at(rise)
    app.expect_text(NUMBER, "109")
    app.press("9", "0", "Return")
    app.find("*draft_v1_rise_clock = 52*", "label")
    app.press("Escape")
    app.expect_gone(NUMBER)
    app.press("Return")
    app.expect_text(NUMBER, "109")

    app.click_at(fall)  # Straight from one editor to the next
    app.expect_text(NUMBER, "95")
    app.press("9", "6", "Return")
    app.expect_chart("Cursors", has("0:50:96"))
    assert {name: each["value"] for name, each in saved(app)["parameters"].items()} == {
        "draft_v1_fall_clock": 58
    }


def test_folding_changes_the_picture_but_no_position(app):
    app.press("r", "shift+Right")
    readout = app.expect_chart("Cursors", has("60 clocks"))
    shown = span(app.chart("V rate"))

    def cursor_x():
        red = pixels(app, lambda red, green, _: red - green > 120, 0.2, 0.4)
        return statistics.mode(x for x, _ in red)

    folded = cursor_x()
    app.press("o")
    app.expect_chart("V rate", lambda text: "folded" not in text)
    assert folded > cursor_x() + 10  # The lines before the readout have more room.
    assert (span(app.chart("V rate")), app.chart("Cursors")) == (shown, readout)
    assert saved(app)["view"]["v"]["fold"] is False


def test_rows_by_key_and_by_drag(open_settings):
    app = open_settings({**PREVIEW, "view": {"v": {"rows": ["VD", "HD", "SUB"]}}})
    app.press("Down", "Down", "ctrl+Up", "t")
    app.expect_chart("Rows", "HD ×2; VD; SUB")
    app.press("Delete")
    app.expect_chart("Rows", "VD; SUB")
    app.press("w")
    app.find("HD", "check box")
    app.press("Tab", "space", "Escape")
    app.expect_chart("Rows", "VD; HD; SUB")

    x = app.point(CANVAS, 0.05)[0]
    y = max(y for _, y in pixels(app, lambda r, g, b: b - g > 80 and r - g > 30, 0.15, 0.5))
    app.drag((x, y - 4), (x, app.point(CANVAS, 0, 0.15)[1]))
    app.expect_chart("Rows", "SUB; VD; HD")

    # The drag passed two rows, and is one step.
    for rows in "VD; HD; SUB", "VD; SUB", "HD ×2; VD; SUB":
        app.command("ctrl+z")
        app.expect_chart("Rows", rows)
    app.command("ctrl+shift+z")
    app.expect_chart("Rows", "VD; SUB")


def test_typed_positions_and_letters_in_entries(app):
    app.reply("g", "Go to", "soon")
    app.find("*soon*", "label")
    app.press("ctrl+a")
    app.type("100 ms")
    app.press("Return")
    # 1,800,000 clocks are two fields of 600,600, 261 lines of 2288, and 1632 more.
    app.expect_chart("Cursors", has("2:261:1632"))
    moved = app.chart("V rate")

    app.click("Control word in hex")
    app.type("fe")
    app.expect_text("Control word in hex", has("fe"))
    assert app.chart("V rate") == moved


def test_a_figure_and_an_exposure_explain_themselves(app):
    app.click_at(app.point(CANVAS, 0.05, 0.05))
    working = app.find("Exposure time*÷ 18 MHz*", "label").name
    lines, clocks, total = map(int, re.search(r"(\d+) × 2288 \+ (\d+) = (\d+)", working).groups())
    assert lines * 2288 + clocks == total
    app.press("Return")
    app.expect_chart("Remark", has("Copied"))

    # The exposure that ends in field 1 starts after the 201st shutter pulse, in line 202.
    x, y = max(pixels(app, lambda red, green, blue: red > 220 and green - blue > 70, 0.3, 0.5))
    app.click_at((x - 20, y - 4))
    app.expect_chart("Figures at", lambda text: text.startswith("0:202:"))
    app.click_at((x - 20, y - 4), button=3)
    app.find("Exposure: *From 0:202:*", "label")
    app.press("Escape", "Escape")
    app.expect_chart("Figures at", "0:0:0")


def test_a_diagnostic_and_an_event_lead_to_their_places(open_settings):
    pulse = {"set": {"TRIG": "L"}, "width": "200us"}
    events = [{"at": "0:300:0", **pulse}, {"at": "0:700:0", **pulse}]
    settings = {"SMD2": 1, "SHUTTER": 25}
    app = open_settings({"device": "cxd2437tq", "settings": settings, "events": events})
    app.press("e")
    app.expect_chart("Cursors", has("0:300:0"))
    app.expect_chart("Figures at", lambda text: text.startswith("0:30"))

    app.click("Diagnostics: *")
    app.find("*trigger-busy", "label")
    app.press("Return")
    # A trigger counts from its rise, two or three lines after its fall.
    app.expect_chart("Selected line", lambda text: re.match(r"field 0, line 70[23]\b", text))
    assert app.chart("Selected signal") == "TRIG"
    app.press("Left", "Left")  # The keys have gone to the chart too.
    app.expect_chart("Cursors", has("A 0:700:0"))


def test_an_idle_window_does_no_work(app):
    before = activity(app.process.pid)
    app.click_at(app.point(CANVAS, 0.7, H_CHART))
    app.expect_chart("Active chart", "H rate")
    assert activity(app.process.pid) != before
    app.wait(lambda: is_asleep(app.process.pid, seconds=1.1), "the program to sleep")
