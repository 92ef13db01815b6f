"""Opening and saving, and never losing work."""

import json
import re
import resource

from explorer import CANVAS
from peers import peer

SHUTTER = "Shutter lines"
CONFLICT = "Another program has changed the file"
PROMPT = "Save your changes?"


def shutter_in(path):
    return json.loads(path.read_text())["settings"]["SHD"]


def lines_in(span):
    """Leaves out the clocks, which a file holds rounded."""
    return re.findall(r"(-?\d+:\d+):", span)


def test_saved_settings_and_view_come_back(launch, tmp_path):
    app = launch()
    assert app.chart("Remark").startswith("This is an example.")
    app.enter(SHUTTER, "123")
    app.expect(app.title, lambda title: title.startswith("•"))
    fitted = app.chart("V rate")
    app.scroll(app.point(CANVAS, 0.5, 0.3), -1, holding="ctrl")
    zoomed = app.expect_chart("V rate", lambda text: text != fitted)
    exposure = app.chart("Exposure time")

    app.click("Save")
    app.choose_file(tmp_path / "my still")
    app.expect_title("my still.ccd.json")
    assert shutter_in(tmp_path / "my still.ccd.json") == 123

    app = launch()
    app.choose("Recent files and examples", "my still.ccd.json, in *")
    app.expect_title("my still.ccd.json")
    assert app.text(SHUTTER) == "123"
    assert app.chart("Exposure time") == exposure
    assert lines_in(app.chart("V rate")) == lines_in(zoomed) != lines_in(fitted)


def accept_proposed_name(app, path):
    app.wait(app._dialog_window, "the file dialog")
    app.press("Return")
    app.wait(path.exists, path.name)


def test_proposed_names_suit_the_desktop(app, tmp_path):
    app.command("ctrl+shift+s")
    accept_proposed_name(app, tmp_path / "preview.ccd.json")
    app.expect_title("preview.ccd.json")
    app.command("ctrl+e")
    app.click("Export…")
    app.expect(lambda: app.root.childCount, 2)
    accept_proposed_name(app, tmp_path / "preview.png")


def test_a_file_size_limit_is_a_full_disk(app, tmp_path):
    saved = (tmp_path / "preview.json").read_text()
    resource.prlimit(app.process.pid, resource.RLIMIT_FSIZE, (200, 200))
    app.enter(SHUTTER, "7")
    app.find("Unsaved work would not survive a crash.*too large*", "label")
    app.command("ctrl+s")
    assert "too large" in app.answer("The settings were not saved", "Close")
    assert (tmp_path / "preview.json").read_text() == saved


def test_a_bad_or_cancelled_file_keeps_the_document(app, tmp_path):
    (tmp_path / "bad.json").write_text('{"device": "cxd2492r",\n"settings": {"SHDD": 1}}')
    app.command("ctrl+o")
    app.choose_file(tmp_path / "bad.json")
    said = app.answer("The file was not opened", "Close")
    assert "bad.json:2:" in said and "SHDD" in said

    # No two of these fields are alike, so they take many seconds.
    events = [{"at": f"{n}:20:0", "word": hex(n * 40503 % 2**25)} for n in range(99_999)]
    (tmp_path / "long.json").write_text(json.dumps({"device": "lr38620", "events": events}))
    app.command("ctrl+o")
    app.choose_file(tmp_path / "long.json")
    app.cancel("Opening the file…")
    app.expect_title("preview.json")
    assert app.text(SHUTTER) == "200"


def test_a_failed_save_keeps_the_changes(launch, tmp_path):
    path = tmp_path / "card" / "a.json"
    path.parent.mkdir()
    path.write_text('{"device": "cxd2492r", "<b>colour": 1}')
    app = launch(str(path))
    app.find("*a.json*<b>colour*", "label")
    app.click("Dismiss")
    app.expect_gone("*a.json*<b>colour*", "label")
    app.enter(SHUTTER, "7")
    path.parent.rename(tmp_path / "removed")

    app.command("ctrl+q")
    app.answer(PROMPT, "Save")
    assert "a.json" in app.answer("The settings were not saved", "Close")
    app.expect_title("• a.json")


def test_unsaved_work_is_asked_about(app, tmp_path):
    app.enter(SHUTTER, "50")
    app.expect_title("• preview.json")
    app.command("ctrl+w")
    app.answer(PROMPT, "Cancel")
    assert app.text(SHUTTER) == "50"

    app.choose("Part: CXD2492R", "CXD2492R")
    app.answer(PROMPT, "Save")
    app.expect_title("Untitled")
    assert shutter_in(tmp_path / "preview.json") == 50
    assert app.text(SHUTTER) == "0"

    app.enter(SHUTTER, "55")
    app.choose("Datasheet charts", "*")
    app.answer(PROMPT, "Discard")
    app.expect_text(SHUTTER, lambda text: text != "55")

    # Typed but not entered still counts as work.
    app.enter(SHUTTER, "60", then="ctrl+q")
    app.find(PROMPT)
    app.click("Discard")
    assert app.wait_for_exit() == 0
    assert shutter_in(tmp_path / "preview.json") == 50


def test_work_survives_a_crash_and_another_program(launch, open_settings, tmp_path):
    path = tmp_path / "preview.json"
    drafts = tmp_path / ".local" / "state" / "ccd-timing-explorer" / "recovery"
    app = open_settings({"device": "cxd2492r", "settings": {"SMD": 1, "SHD": 200}})
    app.enter(SHUTTER, "77")
    app.wait(lambda: [shutter_in(each) for each in drafts.glob("[!.]*.json")] == [77], "a draft")

    app = launch()  # It kills the former one.
    path.write_text('{"device": "cxd2492r", "settings": {"SMD": 1, "SHD": 5}}')
    app.find("The program stopped with changes to “preview.json” unsaved*", "label")
    app.click("Restore")
    app.expect_title("• preview.json")
    app.expect_text(SHUTTER, "77")

    app.command("ctrl+s")
    app.answer(CONFLICT, "Cancel")
    assert shutter_in(path) == 5
    app.command("ctrl+s")
    app.answer(CONFLICT, "Overwrite")
    app.expect_title("preview.json")
    assert shutter_in(path) == 77
    assert list(drafts.iterdir()) == []

    path.write_text('{"device": "cxd2492r", "settings": {"SMD": 1, "SHD": 6}}')
    app.command("ctrl+s")
    app.answer(CONFLICT, "Reload")
    app.expect_text(SHUTTER, "6")

    # Coming back to the window is enough to hear of a change.
    app.command("F2")
    app.box("Title")
    path.write_text('{"device": "cxd2492r", "settings": {"SMD": 1, "SHD": 7}}')
    app.press("Escape")
    app.find("Another program has changed “preview.json”.", "label")
    app.click("Reload", "push button")
    app.expect_text(SHUTTER, "7")


def test_a_dropped_file_opens_and_its_title_stays_text(launch, tmp_path):
    title = '<b>A & "B"</b>\n_second %s line'
    path = tmp_path / "<i>_a & b.json"
    path.write_text(json.dumps({"device": "cxd2492r", "title": title}))
    app = launch()
    with peer("drag", path) as source:
        start = source.centre()
        app.hold(start)
        for step in range(1, 4):
            app.move((start[0] + 10 * step, start[1]))
        source.expect("dragging")
        x, y = app.point(CANVAS, 0.9, 0.9)
        app.move((x, y))  # Enters the window
        app.move((x + 2, y))
        source.expect("accepted")
        app.release()
        app.expect_title(path.name)
    app.find(f"{title} · *", "label")

    app.command("F2")
    app.expect_text("Title", title)
    app.enter("Title", "<u>New &amp;")
    app.find("<u>New &amp; · *", "label")
    app.command("ctrl+w")
    assert f"“{path.name}”" in app.answer(PROMPT, "Cancel")
