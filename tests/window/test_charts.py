"""The canvas, read through its accessible description."""

import re

from explorer import CANVAS

FIELD_CLOCKS, LINE_CLOCKS = 600600, 2288  # Draft mode, NTSC
OVERVIEW, V_CHART, H_CHART = 0.122, 0.3, 0.75  # How far down the canvas


def span(text):
    """"from 0:0:0 to 1:2:3", in clocks."""
    points = re.findall(r"(-?\d+):(\d+):(\d+)", text)
    return [int(f) * FIELD_CLOCKS + int(li) * LINE_CLOCKS + int(c) for f, li, c in points]


def length(text):
    start, end = span(text)
    return end - start


def selected_line(text):
    field, line = re.match(r"field (-?\d+), line (\d+)", text).groups()
    return int(field), int(line)


def test_a_click_picks_the_line(open_settings):
    app = open_settings({"device": "cxd2492r", "view": {"v": {"from": "0:100:0", "to": "0:110:0"}}})
    app.click_at(app.point(CANVAS, 0.3, V_CHART))
    early = app.expect_chart("Selected line", lambda text: selected_line(text)[0] == 0)
    assert (0, 101) <= selected_line(early) <= (0, 103)

    app.click_at(app.point(CANVAS, 0.95, V_CHART))
    app.expect_chart("Selected line", lambda text: selected_line(text) == (0, 109))
    assert abs(span(app.chart("H rate"))[0] - 109 * LINE_CLOCKS) < LINE_CLOCKS / 4


def unfold(app):
    """Lengths on the V-rate chart are then to one scale."""
    app.press("o")
    app.expect_chart("V rate", lambda text: "folded" not in text)


def test_each_chart_zooms_and_moves_on_its_own(app):
    unfold(app)
    vertical, horizontal = app.chart("V rate"), app.chart("H rate")
    line = app.chart("Selected line")
    middle = app.point(CANVAS, 0.55, V_CHART)

    app.scroll(middle, -1, holding="ctrl")
    zoomed = app.expect_chart("V rate", lambda text: length(text) < 0.8 * length(vertical))
    assert span(vertical)[0] < span(zoomed)[0] and span(zoomed)[1] < span(vertical)[1]

    app.scroll(middle, 1)
    scrolled = app.expect_chart("V rate", lambda text: span(text)[0] > span(zoomed)[0])
    app.drag(middle, (middle[0] + 200, middle[1]))
    dragged = app.expect_chart("V rate", lambda text: span(text)[0] < span(zoomed)[0])
    assert abs(length(dragged) - length(scrolled)) <= 1
    assert (app.chart("H rate"), app.chart("Selected line")) == (horizontal, line)

    app.scroll(app.point(CANVAS, 0.55, H_CHART), -1, holding="ctrl")
    app.expect_chart("H rate", lambda text: length(text) < length(horizontal))
    assert app.chart("V rate") == dragged
    app.expect_title("preview.json")


def test_keys_and_the_overview_move_the_view(app):
    unfold(app)
    fitted = app.chart("V rate")
    app.press("plus", "plus")
    app.expect_chart("V rate", lambda text: abs(4 * length(text) - length(fitted)) < 8)
    app.press("End")
    last = app.expect_chart("V rate", lambda text: span(text)[0] > 3 * FIELD_CLOCKS)
    app.press("Home")
    app.expect_chart("V rate", lambda text: span(text)[0] <= 0)

    app.click_at(app.point(CANVAS, 0.5, OVERVIEW))
    app.expect_chart("V rate", lambda text: FIELD_CLOCKS < span(text)[0] < span(last)[0])
    app.press("ctrl+0", "s")
    app.expect_chart("Selected signal", "SUB")
    assert app.chart("V rate") == fitted
    app.press("Left", "shift+Left", "shift+Left")  # From one pulse's start to the one before
    app.expect_chart("Cursors", lambda text: "1 line" in text and "127.1 µs" in text)
