"""The window as a whole, for every part."""

import os
import pathlib
import re
import subprocess

import pytest
from explorer import CANVAS
from peers import peer
from test_exploring import divider

DEVICES = pathlib.Path(__file__).parents[2] / "data" / "devices"
SHUTTERS = {
    "cxd2437tq": "Shutter count",
    "cxd2457r": "Shutter lines",
    "cxd2492r": "Shutter lines",
    "icx412aq": "Shutter pulses",
    "lr38620": "Shutter lines",
}
CONTROLS = re.compile("button|check box|combo box|slider|text|menu item|page tab$|progress bar")


def control_names(app, within=None):
    """Fails on a control with no name of its own; GTK gives such a one the name of its class."""
    controls = [(name, role) for name, role, _ in app.walk(within) if CONTROLS.search(role)]
    assert [each for each in controls if re.match("$|Gtk|Ccd", each[0])] == []
    return [name for name, _ in controls]


@pytest.mark.parametrize("part", sorted(path.stem for path in DEVICES.glob("*.json")))
def test_a_part_fits_a_small_screen_and_names_its_controls(open_settings, part):
    app = open_settings({"device": part})
    app.resize(1280, 720)
    app.expect(lambda: app.box(CANVAS)[2], lambda width: 830 <= width < 860)
    assert "Save" in control_names(app)
    if part in SHUTTERS:
        assert sum(app.extents(SHUTTERS[part])[1::2]) <= 640  # With room for a note below


def test_the_keyboard_reaches_each_panel_and_dialog_and_all_is_named(app):
    app.resize(1280, 720)
    tabs = list(app.find("Panels"))
    side = app.find("Panels").parent.parent
    assert len(tabs) >= 4
    for number, tab in enumerate(tabs[1:], 2):
        app.command(f"alt+{number}")
        app.wait(lambda: app.has_state(tab, "SELECTED"), tab.name)
        assert len(control_names(app, side)) >= len(tabs)
        assert app.geometry() == (0, 0, 1280, 720), tab.name
    app.command("alt+1")
    app.command("F6")
    app.wait(lambda: app.has_state(CANVAS, "FOCUSED"), "the charts to have the keyboard")

    for keys, menu, item in [
        ("F10", "Main menu", "Keyboard Shortcuts"),
        ("ctrl+shift+o", "Recent files and examples", "Clear Recent Files"),
        ("ctrl+shift+p", "Part: CXD2492R", "LR38620"),
        ("ctrl+shift+d", "Datasheet charts", "Chart-11: pixel-rate phases"),
    ]:
        app.command(keys)
        app.expect(lambda: control_names(app, app.find(menu)), lambda names: item in names)
        app.press("Escape")

    for keys, name in [("ctrl+e", "Export options"), ("F1", "Keyboard Shortcuts")]:
        app.command(keys)
        dialog = app.find(name, "dialog")
        _, _, width, height = app.box(dialog)
        assert width <= 1280 and height <= 720
        assert control_names(app, dialog)
        app.press("Escape")
    app.choose("Main menu", "About*")
    app.find("Registers, timing charts and exposure*", "label")


def test_the_frame_gives_way_to_the_charts(app):
    shared = app.box(CANVAS)[2]
    app.click("Side panel")
    assert app.box(CANVAS)[2] > shared + 300
    app.expect_gone("Shutter lines")
    app.click("Registers")
    assert app.box(CANVAS)[2] == shared

    x, first = app.point(CANVAS)[0], divider(app)
    app.drag((x, first), (x, first + 90))
    assert divider(app) == first + 90
    app.press("v")
    assert divider(app) < first - 200  # The one under the figures
    app.press("shift+v")
    assert abs(divider(app) - first) <= 1  # The focus ring lies on it now.


def test_no_control_moves_when_a_caption_changes(app):
    names = ["Shutter lines", "Diagnostics: *", CANVAS]
    places = [app.extents(name) for name in names]
    app.click("D13: SMD*")  # The shutter's fields go out of use.
    app.click("D13: SMD*")
    app.enter("Extra fields", "500")
    app.enter("Shutter lines", "499")
    app.find("Diagnostics: *warning*")
    assert [app.extents(name) for name in names] == places


def test_the_menu_opens_the_manual(launch, tmp_path):
    folder = tmp_path / ".local" / "share" / "applications"
    folder.mkdir(parents=True)
    viewer = "[Desktop Entry]\nType=Application\nName=Viewer\nExec=cp %f opened.md\n"
    (folder / "viewer.desktop").write_text(viewer)
    kinds = ["text/markdown", "text/plain"]
    defaults = ["[Default Applications]", *(f"{kind}=viewer.desktop" for kind in kinds)]
    (folder / "mimeapps.list").write_text("\n".join(defaults))
    copy, page = tmp_path / "opened.md", DEVICES.parents[1] / "docs" / "window.md"
    # A program that is built outside the checkout finds only an installed manual.
    installed = tmp_path / "share" / "doc" / "ccd-timing-explorer" / "docs"
    installed.parent.mkdir(parents=True)
    installed.symlink_to(page.parent)
    app = launch(environment={"XDG_DATA_DIRS": f"{tmp_path}/share:/usr/local/share:/usr/share"})
    app.choose("Main menu", "Manual")
    app.wait(lambda: copy.exists() and copy.read_text() == page.read_text(), "the manual")


def test_the_colours_follow_the_desktop_unless_chosen(launch):
    def look():
        """Of the panel and of the charts."""
        picture = app.screenshot().convert("L").resize((4, 1))
        return [picture.getpixel((x, 0)) > 128 for x in (0, 2)]

    light, dark = [True, True], [False, False]
    with peer("portal", "dark") as portal:
        app = launch()
        app.expect(look, dark)
        portal.tell("light")
        app.expect(look, light)
        app.choose("Main menu", "Appearance")
        app.find("Dark")
        app.press("Up", "Return")
        app.expect(look, dark)
        app = launch()
        app.expect(look, dark)


@pytest.mark.parametrize(
    "option, status, said",
    [("--version", 0, "ccd-timing-explorer 0."), ("--help", 0, "FILE"), ("a.json", 2, "display")],
)
def test_it_answers_with_no_display(program, option, status, said):
    environment = {"LC_ALL": "C.UTF-8", "ASAN_OPTIONS": "detect_leaks=0", "PATH": os.defpath}
    done = subprocess.run([program, option], env=environment, capture_output=True, text=True)
    assert done.returncode == status
    assert said in done.stdout + done.stderr
