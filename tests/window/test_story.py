"""Adding and dragging events on the chart."""

import json

from conftest import PREVIEW
from explorer import CANVAS

FIGURES_PX = 90  # The thumbnail beside the figures has a red bar.


def disc_of_event(app):
    """The middle of the first patch of the events' red that is too thick to be a line."""
    left, top, width, height = app.box(CANVAS)
    x, y = app.geometry()[:2]
    pixels = app.screenshot().convert("RGB").load()

    def is_red(column, row):
        red, green, blue = pixels[column - x, row - y]
        return red > 150 and green < 70 and blue < 110

    return next((column + 1, row + 5)
                for row in range(top + FIGURES_PX, top + height // 2)
                for column in range(left, left + width - 5)
                if all(is_red(column + i, row + j) for i in range(2) for j in range(6)))


def saved_events(app):
    app.command("ctrl+s")
    app.expect_title("preview.json")
    return json.loads((app.folder / "preview.json").read_text())["events"]


def test_an_event_is_dragged_as_one_step_and_another_is_added(open_settings):
    app = open_settings({**PREVIEW, "events": [{"at": "1:100:7", "set": {"SHD": 50}}]})
    x, y = disc_of_event(app)
    app.hold((x, y))
    app.move((x - 30, y))
    app.move((app.point(CANVAS, across=0.2)[0], y))
    app.expect_chart("Remark", lambda text: text.endswith(":0; its deadline is ≈ 1:1:0"))
    app.release()
    app.expect_title("• preview.json")
    field, _, clock = saved_events(app)[0]["at"].split(":")
    assert (field, clock) == ("0", "0")
    app.command("ctrl+z")
    assert not app.has_state("Undo", "SENSITIVE")

    app.click_at((app.point(CANVAS, across=0.2)[0], y), button=3)
    app.wait(lambda: app.has_state("Add a Write Here…", "SENSITIVE"), "the menu")
    app.press("Home", "Return")
    app.expect_text("Sent at", lambda text: text.startswith("0:") and text.endswith(":0"))
    app.click("Apply")
    app.expect_title("• preview.json")
    assert [event["at"][0] for event in saved_events(app)] == ["0", "1"]
