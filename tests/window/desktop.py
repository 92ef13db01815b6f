"""A private desktop: Xvfb, a session bus, a window manager and an empty home."""

import contextlib
import glob
import importlib.util
import os
import pathlib
import re
import shutil
import signal
import subprocess
import tempfile
import time

TIMEOUT_S = float(os.environ.get("CCD_WINDOW_TIMEOUT_S", 45))
QUIET_S = 0.04  # Longer than GTK waits for its next frame
ACTIVITY = re.compile(r"(?:\nState|ctxt_switches):\s+(\w+)")
PROGRAMS = ["Xvfb", "dbus-daemon", "openbox", "xclip", "xdotool"]
MODULES = ["pyatspi", "PIL"]
DESKTOP_VARIABLES = ("XDG_", "GTK_", "GDK_", "AT_SPI", "NO_AT_", "WAYLAND", "SESSION_", "LANG")
# For the program alone: Openbox reads memory that it has freed, and would crash.
HEAP_CHECKS = {"G_SLICE", "MALLOC_PERTURB_"}

# No animation to wait for, no blinking to keep an idle window awake, and no slow drag taken for
# a long press.
GTK_SETTINGS = """[Settings]
gtk-enable-animations=false
gtk-cursor-blink=false
gtk-long-press-time=600000
gtk-decoration-layout=:close
"""

# With a frame around a window, xdotool misplaces it. For its default bindings, Openbox holds each
# click back and replays it, so that later keys overtake the click and popups lose their grab.
OPENBOX_SETTINGS = """<openbox_config xmlns="http://openbox.org/3.4/rc">
<theme><keepBorder>no</keepBorder></theme>
<mouse/><keyboard/>
<applications><application class="*"><decor>no</decor><focus>yes</focus></application>
</applications>
</openbox_config>
"""


def missing_tools(*more_modules):
    modules = [*MODULES, *more_modules]
    return [name for name in PROGRAMS if not shutil.which(name)] + [
        f"Python's {name}" for name in modules if not importlib.util.find_spec(name)
    ]


def wait_for(condition, what):
    """Returns the first true result of condition(). `what` may be a function too."""
    deadline = time.monotonic() + TIMEOUT_S
    pause_s = 0.005
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"Gave up waiting for {what() if callable(what) else what}")
        time.sleep(pause_s)
        pause_s = min(1.3 * pause_s, 0.05)
    return result


def activity(pid, thread="*"):
    """The state of each of a process's threads, and how often it has left the processor."""
    threads = []
    for status in glob.glob(f"/proc/{pid}/task/{thread}/status"):
        with contextlib.suppress(OSError), open(status) as file:  # It may have just ended.
            threads.append(ACTIVITY.findall(file.read()))
    return threads


def is_asleep(pid, seconds=QUIET_S, thread="*"):
    """Whether it slept for that long, and no server that it may be waiting for has work to do.
    Unlike a picture that stays the same, this is not fooled by a loaded machine: a thread that is
    waiting for the processor does not count as asleep."""

    def look():
        servers = [each[0] for server in Desktop.servers for each in activity(server)]
        return activity(pid, thread), set(servers)

    before = threads, states = look()
    if states.union(each[0] for each in threads) != {"S"}:
        return False
    time.sleep(seconds)
    return look() == before


def xdotool(*arguments, check=True):
    command = ["xdotool", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=check, timeout=TIMEOUT_S)
    return done.stdout.strip()


class Desktop(contextlib.ExitStack):
    """Takes over this process's environment, so there can be only one in a run."""

    servers = []  # The process IDs of all that the program may be waiting for

    def __init__(self, width=1440, height=900):
        super().__init__()
        self.size = f"{width}x{height}x24"

    def __enter__(self):
        try:
            self._make_home()
            # Keys do not repeat (-r), however late a loaded machine lets go of them.
            display = self._serve(
                "Xvfb", "-displayfd", "1", "-screen", "0", self.size, "-noreset", "-r"
            )
            os.environ["DISPLAY"] = f":{display}"
            os.environ["DBUS_SESSION_BUS_ADDRESS"] = self._serve(
                "dbus-daemon", "--session", "--nofork", "--print-address"
            )
            settings = self.home / "openbox.xml"
            settings.write_text(OPENBOX_SETTINGS)
            self._serve("openbox", "--config-file", settings, "--startup", "echo ready")
        except BaseException:
            self.close()
            raise
        return self

    def _make_home(self):
        self.home = pathlib.Path(tempfile.mkdtemp(prefix="ccd-window-"))
        self.callback(shutil.rmtree, self.home, ignore_errors=True)
        for name in list(os.environ):
            if name.startswith(DESKTOP_VARIABLES):
                del os.environ[name]
        os.environ.update(
            HOME=str(self.home),
            XDG_RUNTIME_DIR=str(self.home),
            LC_ALL="C.UTF-8",
            GDK_BACKEND="x11",
            GSK_RENDERER="cairo",
            GDK_DEBUG="gl-disable",
            GDK_DISABLE="gl,vulkan",
            GSETTINGS_BACKEND="memory",
            GIO_USE_VFS="local",
            GTK_USE_PORTAL="0",
        )

    def _serve(self, *command):
        """Starts a server, and returns the line that it prints when it is ready."""
        process = subprocess.Popen(
            command,
            env={name: value for name, value in os.environ.items() if name not in HEAP_CHECKS},
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
            start_new_session=True,
        )
        self.callback(self._stop, process)
        self.servers.append(process.pid)
        line = process.stdout.readline().strip()
        assert line, f"{command[0]} did not start"
        return line

    @staticmethod
    def _stop(process):
        # The group holds the services that the bus started, too.
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGTERM)
        process.wait()
        process.stdout.close()
