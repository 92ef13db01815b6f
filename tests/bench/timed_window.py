"""A real window on the tests' private desktop, and the processor time that its inputs take."""

import contextlib
import ctypes
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "window"))

from desktop import GTK_SETTINGS, Desktop, is_asleep, wait_for, xdotool  # noqa: E402
from explorer import Explorer  # noqa: E402

__all__ = ["Desktop", "TimedWindow", "place_of"]

ROUNDS = 5
REST_S = 0.4  # Longer than a panel waits for a drag to rest
CAIRO_ONLY = {"GSK_RENDERER", "GDK_DEBUG", "GDK_DISABLE"}  # What the desktop sets for that


def processor_seconds(pid):
    clock = ctypes.c_int()
    assert ctypes.CDLL(None).clock_getcpuclockid(pid, ctypes.byref(clock)) == 0
    return time.clock_gettime(clock.value)


def place_of(widget, program, file):
    """Asked of another start, since a widget that has been asked about reports each change."""
    with tempfile.TemporaryDirectory() as home:
        app = Explorer(program, Path(home), Path(file).resolve())
        try:
            return app.point(widget)
        finally:
            app.stop()


class TimedWindow(contextlib.ExitStack):
    def __init__(self, *command, renderer=None):
        """`renderer` is "cairo" or "opengl". With none, the program chooses, as for a user."""
        super().__init__()
        self.renderer = renderer
        self.command = command

    def __enter__(self):
        home = Path(self.enter_context(tempfile.TemporaryDirectory()))
        (home / ".config/gtk-4.0").mkdir(parents=True)
        (home / ".config/gtk-4.0/settings.ini").write_text(GTK_SETTINGS)
        cache = os.path.join(os.environ["HOME"], ".cache")
        own = {"HOME": str(home), "XDG_CACHE_HOME": cache, "GTK_A11Y": "none"}
        own |= {"GSK_RENDERER": self.renderer} if self.renderer else {}
        xdotool("mousemove", 0, 0)
        own |= {name: os.environ[name] for name in os.environ.keys() - own.keys() - CAIRO_ONLY}
        self.server_before = processor_seconds(Desktop.servers[0])
        self.process = self.enter_context(subprocess.Popen(self.command, env=own))
        self.callback(self.process.kill)
        pid = str(self.process.pid)
        wait_for(lambda: xdotool("getactivewindow", "getwindowpid", check=False) == pid, "a window")
        self.start_seconds = self.seconds_at_rest()
        return self

    def seconds_at_rest(self):
        """Waits until it is idle, and gives the processor time so far of all its threads. The X
        server's is added, since with Cairo it does much of the painting."""
        wait_for(lambda: is_asleep(self.process.pid), "the program to rest")
        server = processor_seconds(Desktop.servers[0]) - self.server_before
        return processor_seconds(self.process.pid) + server

    def seconds(self, *inputs, rounds=ROUNDS):
        """The median for one input. Each is an xdotool command, and they are sent in turn."""
        marks = [self.seconds_at_rest()]
        for each in inputs * rounds:
            xdotool(*each.split())
            marks.append(self.seconds_at_rest())
        return statistics.median(after - before for before, after in zip(marks, marks[1:]))

    def press(self, *keys):
        return self.seconds(*(f"key --delay 0 {key}" for key in keys), rounds=1)

    def click_seconds(self, place, rounds=7):
        """The median for letting go of the button, which is when a click acts. The pointer then
        leaves, or a tooltip would come during the next."""

        def once():
            self.seconds("mousemove {} {} mousedown 1".format(*place), rounds=1)
            seconds = self.seconds("mouseup 1", rounds=1)
            self.seconds("mousemove 30 750", rounds=1)
            return seconds

        return statistics.median(once() for _ in range(rounds))

    def show_panel(self, number):
        """Gives the time that it takes, and leaves the keyboard with the charts."""
        seconds = self.press(f"alt+{number}")
        self.press("F6")
        return seconds

    def is_modified(self):
        return xdotool("getactivewindow", "getwindowname").startswith("•")

    def select_edge(self, keys):
        """Moves it by two steps and back, to be sure that neither is refused."""
        self.press(*keys, "ctrl+Right", "ctrl+Right", "ctrl+z")
        assert self.is_modified(), "The edge did not move"
        self.press("ctrl+Left")

    def edge_seconds(self, rounds):
        """Ctrl stays down, since GTK repaints the focus ring when it is let go."""
        with self.holding("ctrl"):
            keys = "Right", "Right", "Left", "Left"
            return self.seconds(*(f"key --delay 0 {key}" for key in keys), rounds=rounds)

    def resting_seconds(self):
        """What one more step leaves to be done once the edge has come to rest."""
        with self.holding("ctrl"):
            self.press("Right")
            before = self.seconds_at_rest()
            time.sleep(REST_S)
            seconds = self.seconds_at_rest() - before
            self.press("Left")
        return seconds

    @staticmethod
    @contextlib.contextmanager
    def holding(key):
        xdotool("keydown", key)
        yield
        xdotool("keyup", key)
