"""The Pins panel. Numbers and supplies are the CXD2492R datasheet's."""


def test_a_pin_is_found_and_its_hidden_row_is_shown(app):
    assert "WEN" not in app.chart("Rows")
    app.click("Pins")
    app.expect(lambda: app.find("Pin 2, RST").description, "High")
    app.expect(lambda: app.find("Pin 35, HD").description, "2 edges")

    app.enter("Search pins", "write ENABLE", then="End")
    app.expect_gone("Pin 2, RST")
    app.click("Pin 5, WEN")
    app.expect_chart("Selected signal", "WEN")
    assert "WEN" in app.chart("Rows")

    app.enter("Search pins", "v1a")
    app.expect_chart("Selected signal", "V1A")
    app.expect_title("preview.json")


def test_states_are_read_at_cursor_a(open_settings):
    # HD is low for its first 115 clocks, and the shutter is off.
    app = open_settings({"device": "cxd2492r", "view": {"cursors": {"a": "0:50:100"}}})
    app.click("Pins")
    app.find("States at cursor A, 0:50:100", "label")
    app.expect(lambda: app.find("Pin 35, HD").description, "Low")
    app.expect(lambda: app.find("Pin 34, VD").description, "High")
