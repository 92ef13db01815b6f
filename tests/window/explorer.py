"""The real program on a Desktop. Widgets are found by their accessible names, and driven with
real mouse and key events. Each is sent once. The program comes to rest after it, before anything
else is sent or read, so a test takes the same steps however loaded the machine is."""

import collections
import os
import pathlib
import re
import subprocess

from desktop import GTK_SETTINGS, QUIET_S, TIMEOUT_S, is_asleep, wait_for, xdotool
from PIL import ImageGrab

CANVAS = "Timing charts"
COMPLAINT = re.compile(r"WARNING|CRITICAL|ERROR|Sanitizer|runtime error")
CHOOSER_QUIET_S = 0.2  # Longer than the timers with which the file dialog follows typing
ITEMS = {"menu item", "check menu item", "radio menu item", "push button"}


def grab(area=None):
    return ImageGrab.grab(area, xdisplay=os.environ["DISPLAY"])


def fits(pattern, name):
    return re.fullmatch(".*".join(map(re.escape, pattern.split("*"))), name, re.S)


def preload(program):
    """What newer_gtk.c makes, from the program's own build."""
    module = pathlib.Path(program).parents[2] / "tests/window/libnewer-gtk.so"
    return {"LD_PRELOAD": str(module)} if module.exists() else {}


class Explorer:
    # Where each name and role was last seen in each kind of window, in this start or an earlier.
    routes = collections.defaultdict(dict)

    def __init__(self, program, folder, *arguments, environment=None):
        """`folder` is its home and its working folder."""
        import pyatspi  # It joins the bus on import, so the Desktop has to come first.
        import widget_tree
        from gi.repository import GLib

        # The client library grumbles that GTK offers it no cache.
        GLib.log_set_handler("dbind", GLib.LogLevelFlags.LEVEL_WARNING, lambda *_: None)
        pyatspi.setTimeout(int(1000 * TIMEOUT_S), int(1000 * TIMEOUT_S))  # It allows under 1 s.
        self.atspi = pyatspi
        self.folder = folder
        self.tree = widget_tree
        self.found = {}
        self.stirred = False  # By input since it last came to rest
        settings = folder / ".config" / "gtk-4.0" / "settings.ini"
        if not settings.exists():
            settings.parent.mkdir(parents=True, exist_ok=True)
            settings.write_text(GTK_SETTINGS)
        self.log = folder / ".log"
        # GTK and fontconfig keep much until the process ends.
        sanitizer = os.environ.get("ASAN_OPTIONS", "") + ":detect_leaks=0"
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                [program, *arguments],
                cwd=folder,
                stdout=log,
                stderr=log,
                env={
                    **os.environ,
                    "HOME": str(folder),
                    "XDG_CACHE_HOME": os.path.join(os.environ["HOME"], ".cache"),
                    "ASAN_OPTIONS": sanitizer,
                    **preload(program),
                    **(environment or {}),
                },
            )
        try:
            # Nothing stays held, or under the pointer, from an earlier test.
            xdotool("keyup", "shift", "keyup", "ctrl", "mouseup", 1, "mousemove", 0, 0)
            self.window = self.wait(self._find_window, "the window")
            self.root = self.wait(self._find_root, "the program to join the bus")
            self.expect(self._active_window, self.window)
            self.wait(lambda: self.find(CANVAS).queryComponent().getSize()[0] > 0, "the layout")
            self.stirred = True
        except BaseException:
            self.process.kill()
            raise

    def stop(self):
        """Ends the program, and fails if it crashed or complained."""
        status = self.process.poll()
        self.process.kill()
        self.process.wait()
        log = self.log.read_text(errors="replace")
        assert not status and not COMPLAINT.search(log), f"Exit status {status}\n{log}"

    def wait(self, condition, what):
        """Returns the first true result of condition(), which only reads."""
        if self.stirred:
            self.settle()
        return self._poll(condition, what)

    def _poll(self, condition, what):
        from gi.repository import GLib

        def attempt():
            assert self.process.poll() is None, f"The program ended\n{self.log.read_text()}"
            while GLib.MainContext.default().iteration(False):
                pass
            try:
                return condition()
            except GLib.Error:  # A widget went away while it was being read.
                return None

        try:
            return wait_for(attempt, what)
        except AssertionError:
            grab().save(self.folder / "failure.png")
            print(f"The screen is in {self.folder}/failure.png", self.log.read_text(), sep="\n")
            raise

    def settle(self, seconds=QUIET_S, thread="*"):
        """Waits until the program has done all that it was asked, drawing included."""
        self.stirred = False
        self._poll(lambda: is_asleep(self.process.pid, seconds, thread), "the program to rest")

    def wait_for_exit(self):
        return self.process.wait(TIMEOUT_S)

    # Finding and reading

    def _find_root(self):
        for application in self.atspi.Registry.getDesktop(0):
            if application and application.get_process_id() == self.process.pid:
                application.set_cache_mask(self.atspi.cache.NONE)
                return application
        return None

    def _find_window(self):
        search = ["search", "--all", "--onlyvisible", "--pid", self.process.pid, "--name"]
        return xdotool(*search, ". CCD Timing Explorer$", check=False)  # Not a tooltip

    def _windows(self):
        return set(xdotool("search", "--onlyvisible", "--pid", self.process.pid).split())

    def _tops(self, within):
        return [within] if within is not None else [top for top in self.root if top][::-1]

    def walk(self, within=None):
        """Yields the name, role and node of each widget on show: dialogs first, then in order."""
        for top in self._tops(within):
            follow = self.tree.follower(top)
            for name, role, route in sorted(self.tree.survey(top), key=lambda each: each[2]):
                if (node := follow(route)) is not None:
                    yield name, role, node

    def _look(self, name, role, within=None):
        def suits(its_name, its_role):
            return (its_role == role if role else its_role != "label") and fits(name, its_name)

        def is_still(node):
            return node is not None and suits(node.name, node.getRoleName())

        # A survey is slow, so what earlier ones saw comes first, if it is still there.
        node = self.found.pop((name, role), None) if within is None else None
        if node is not None and node.getState().contains(self.atspi.STATE_VISIBLE):
            if is_still(node):
                return self.found.setdefault((name, role), node)
        for top in self._tops(within):
            follow = self.tree.follower(top)
            known = self.routes[top.getRoleName()] if within is None else {}
            for route in self._routes_to(top, known, suits):
                if is_still(node := follow(route)):
                    if within is None:
                        self.found[name, role] = node
                    return node
        return None

    def _routes_to(self, top, known, suits):
        yield from [route for key, route in known.items() if suits(*key)]
        surveyed = set()
        for name, role, route in self.tree.survey(top):
            if (name, role) not in surveyed:
                surveyed.add((name, role))
                known[name, role] = route
            if suits(name, role):
                yield route

    def find(self, name, role=None, within=None):
        """A * in the name matches anything. Labels are found only by asking for that role.
        Wherever a name is wanted, a node that was found will do."""
        if not isinstance(name, str):
            return name
        return self.wait(lambda: self._look(name, role, within), f"the widget {name!r}")

    def expect_gone(self, name, role=None):
        self.wait(lambda: not self._look(name, role, self.root), f"{name!r} to go")

    def text(self, name):
        text = self.find(name).queryText()
        return text.getText(0, text.characterCount)

    def has_state(self, name, state):
        return self.find(name).getState().contains(getattr(self.atspi, f"STATE_{state}"))

    def title(self):
        return xdotool("getwindowname", self.window)

    def chart(self, caption):
        """A line of the canvas's description, such as "Exposure time" or "V rate"."""
        lines = self.find(CANVAS).description.splitlines()
        return dict(line.split(": ", 1) for line in lines)[caption]

    def expect(self, read, wanted):
        """Waits until read() gives `wanted`, or something that the function `wanted` accepts."""
        accepts = wanted if callable(wanted) else lambda value: value == wanted
        return self.wait(
            lambda: accepts(value := read()) and [value], lambda: f"{wanted!r}; it is {read()!r}"
        )[0]

    def expect_text(self, name, wanted):
        return self.expect(lambda: self.text(name), wanted)

    def expect_chart(self, caption, wanted):
        return self.expect(lambda: self.chart(caption), wanted)

    def expect_title(self, start):
        self.expect(lambda: self.title().split(" – ")[0], start)

    # Places

    def _active_window(self):
        return xdotool("getactivewindow", check=False)

    def _dialog_window(self):
        return (window := self._active_window()) != self.window and window

    def extents(self, name):
        """Like box(), but within its window, and wherever it is scrolled to."""
        box = self.find(name).queryComponent().getExtents(self.atspi.WINDOW_COORDS)
        return box.x, box.y, box.width, box.height

    def box(self, name, role=None):
        """The widget's left, top, width and height on the screen, once it is in view and still."""
        node = top = self.find(name, role)
        while (parent := top.parent) != self.root:
            top = parent
            if top.getRoleName() == "scroll pane":
                self._scroll_into_view(node, top)
        main = top.getRoleName() == "frame"
        window = self.window if main else self.wait(self._dialog_window, "a dialog")

        self.settle()
        x, y, width, height = self.expect(lambda: self.extents(node), lambda box: box[2] > 0)
        left, upper, outer_width, outer_height = self.geometry(window)
        _, _, inner_width, inner_height = self.extents(top)
        border_x, border_y = (outer_width - inner_width) // 2, (outer_height - inner_height) // 2
        return left + border_x + x, upper + border_y + y, width, height

    def _scroll_into_view(self, node, pane):
        def notches():
            (_, y, _, height), (_, top, _, room) = self.extents(node), self.extents(pane)
            return (y + height > top + room) - (y < top)

        while turn := notches():
            former = self.extents(node)
            self.scroll(self.point(pane, across=0.02), turn)
            self.wait(lambda: self.extents(node) != former, "the panel to scroll")

    def geometry(self, window=None):
        lines = xdotool("getwindowgeometry", "--shell", window or self.window).splitlines()
        values = dict(line.split("=") for line in lines)
        return tuple(int(values[key]) for key in ("X", "Y", "WIDTH", "HEIGHT"))

    def point(self, name, across=0.5, down=0.5, role=None):
        x, y, width, height = self.box(name, role)
        return round(x + across * width), round(y + down * height)

    def resize(self, width, height):
        self._send("windowsize", self.window, width, height, "windowmove", self.window, 0, 0)
        self.expect(self.geometry, (0, 0, width, height))

    def screenshot(self):
        """The window as a PIL image, once it has stopped changing."""
        self.settle()
        x, y, width, height = self.geometry()
        return grab((x, y, x + width, y + height))

    # Input

    def _send(self, *command):
        if self.stirred:
            self.settle()
        xdotool(*command)
        self.stirred = True

    def click(self, name, role=None):
        self.click_at(self.point(name, role=role))

    def click_at(self, point, button=1):
        self._send("mousemove", *point, "click", button)

    def hold(self, point):
        self._send("mousemove", *point, "mousedown", 1)

    def move(self, point):
        self._send("mousemove", *point)

    def release(self):
        self._send("mouseup", 1)

    def drag(self, start, end, holding=None):
        if holding:
            self._send("keydown", holding)
        self.hold(start)
        self.move([(a + b) // 2 for a, b in zip(start, end)])
        self.move(end)
        self.release()
        if holding:
            self._send("keyup", holding)

    def scroll(self, point, notches, holding=None):
        """Positive notches turn the wheel downward."""
        turn = ["click", "--delay", 20, "--repeat", abs(notches), 5 if notches > 0 else 4]
        if holding:
            turn = ["keydown", holding, *turn, "keyup", holding]
        self._send("mousemove", *point, *turn)

    def press(self, *keys):
        for key in keys:
            self._send("key", "--delay", 0, key)

    def command(self, keys):
        """Presses a shortcut once the main window has the keyboard."""
        self.expect(self._active_window, self.window)
        self.press(keys)

    def type(self, text):
        self._send("type", "--delay", 5, "--", text)

    def enter(self, name, text, then="Return"):
        """Replaces the text of an entry or a spin button."""
        self.click_at(self.point(name, across=0.2))
        self.press("ctrl+a")
        self.type(text)
        self.expect_text(name, text)
        self.press(then)

    def reply(self, key, name, text):
        """Presses a key that opens an entry over the charts, and enters the text."""
        self.press(key)
        self.wait(lambda: self._look(name, "text", self.find(CANVAS)), f"the entry {name!r}")
        self.type(text)
        self.press("Return")

    def choose(self, menu, item):
        """Opens a menu and picks an item with the keyboard: GTK does not say where popups are."""
        button = self.find(menu)
        self.click(button)
        popup = self.wait(lambda: button.childCount > 1 and [button[1]], f"{menu!r} to open")[0]
        items = [(name, each) for name, role, each in self.walk(popup) if role in ITEMS]
        names, items = zip(*(each for each in items if self.has_state(each[1], "SENSITIVE")))
        wanted = [i for i, name in enumerate(names) if fits(item, name)]
        assert wanted, f"{item!r} is not among {names}"
        node = items[wanted[0]]
        focused = [i for i, each in enumerate(items) if self.has_state(each, "FOCUSED")]
        steps = wanted[0] - (focused[0] if focused else -1)
        self.press(*["Down" if steps > 0 else "Up"] * abs(steps))
        self.wait(lambda: self.has_state(node, "FOCUSED"), f"{item!r} to have the keyboard")
        self.press("Return")

    def cancel(self, progress):
        """Stops the long job that the last input began, in the dialog with that progress bar."""
        self.stirred = False  # The job's thread will not rest.
        self.find(progress, "progress bar")
        self.settle(thread=self.process.pid)
        self.wait(self._dialog_window, "the progress dialog to have the keyboard")
        self.press("Escape")
        self.wait(lambda: self.root.childCount == 1, "the job to end")

    def answer(self, dialog, button):
        """Clicks a button of a message, and returns all that the message said."""
        node = self.find(dialog)
        keys = [(name, role) for name, role, _ in self.walk(node)]
        self.click(self.find(button, within=node))
        self.wait(lambda: node not in list(self.root), "it to close")
        self.found.clear()
        return "\n".join(name for name, role in keys if role == "label")

    def choose_file(self, path):
        """Pastes a path into the file dialog that is opening."""

        def chooser():
            window = self._dialog_window()
            name = window and xdotool("getwindowname", window, check=False)
            return name and name.startswith(("Open ", "Save ", "Export ")) and window

        window = self.wait(chooser, "the file dialog")
        # Typed quickly, a path gets mixed with the dialog's completions of it.
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        subprocess.run(["xclip", "-selection", "clipboard"], input=bytes(path), check=True, **quiet)
        self.move((0, 0))  # So that no tooltip comes up
        self.press("ctrl+l", "ctrl+a")
        self.settle()
        shown = self._windows()

        # GTK never rests while it shows a list of completions, which is a window of its own.
        xdotool("key", "ctrl+v")
        self._poll(
            lambda: self._windows() - shown or is_asleep(self.process.pid, CHOOSER_QUIET_S),
            "the dialog to look the path up",
        )
        self.press("Return")
        self._poll(lambda: self._active_window() != window, "the file dialog to close")
