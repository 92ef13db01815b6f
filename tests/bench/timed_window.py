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
MAX_EDGES_TRIED = 12
CAIRO_ONLY = {"GSK_RENDERER", "GDK_DEBUG", "GDK_DISABLE"}  # What the desktop sets for that


def place_of(widget, program, file):
    """Asked of another start, since a widget that has been asked about reports each change."""
    with tempfile.TemporaryDirectory() as home:
        app = Explorer(program, Path(home), Path(file).resolve())
        try:
            return app.point(widget)
        finally:
            app.stop()


class TimedWindow(contextlib.ExitStack):
    def __init__(self, *command, opengl=False):
        super().__init__()
        self.left_out = CAIRO_ONLY if opengl else set()
        self.command = command

    def __enter__(self):
        home = Path(self.enter_context(tempfile.TemporaryDirectory()))
        (home / ".config/gtk-4.0").mkdir(parents=True)
        (home / ".config/gtk-4.0/settings.ini").write_text(GTK_SETTINGS)
        cache = os.path.join(os.environ["HOME"], ".cache")
        own = {"HOME": str(home), "XDG_CACHE_HOME": cache, "GTK_A11Y": "none"}
        xdotool("mousemove", 0, 0)
        own |= {name: os.environ[name] for name in os.environ.keys() - own.keys() - self.left_out}
        self.process = self.enter_context(subprocess.Popen(self.command, env=own))
        self.callback(self.process.kill)
        pid = str(self.process.pid)
        wait_for(lambda: xdotool("getactivewindow", "getwindowpid", check=False) == pid, "a window")
        self.start_seconds = self.seconds_at_rest()
        return self

    def seconds_at_rest(self):
        """Waits until it is idle, and gives the processor time of all its threads so far."""
        wait_for(lambda: is_asleep(self.process.pid), "the program to rest")
        clock = ctypes.c_int()
        assert ctypes.CDLL(None).clock_getcpuclockid(self.process.pid, ctypes.byref(clock)) == 0
        return time.clock_gettime(clock.value)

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
        leaves, or a tooltip would be counted too."""

        def once():
            self.seconds("mousemove {} {} mousedown 1".format(*place), rounds=1)
            return self.seconds("mouseup 1 mousemove 30 750", rounds=1)

        return statistics.median(once() for _ in range(rounds))

    def show_panel(self, number):
        """Gives the time that it takes, and leaves the keyboard with the charts."""
        seconds = self.press(f"alt+{number}")
        self.press("F6")
        return seconds

    def select_movable_edge(self):
        self.press("c")
        for _ in range(MAX_EDGES_TRIED):
            self.press("Down", "Right", "ctrl+Right")
            if xdotool("getactivewindow", "getwindowname").startswith("•"):
                return True
        return False

    def edge_seconds(self, rounds=ROUNDS):
        """Ctrl stays down, since GTK repaints the focus ring when it is let go."""
        xdotool("keydown", "ctrl")
        seconds = self.seconds("key --delay 0 Right", "key --delay 0 Left", rounds=rounds)
        xdotool("keyup", "ctrl")
        return seconds
