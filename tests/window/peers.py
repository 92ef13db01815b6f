"""Other programs on the Desktop, for the window to deal with. `peers.py ROLE ARGUMENT` is one."""

import contextlib
import os
import subprocess
import sys

from desktop import Desktop, wait_for, xdotool

PORTAL = "org.freedesktop.portal.Desktop"
PORTAL_PATH = "/org/freedesktop/portal/desktop"
PORTAL_SETTINGS = "org.freedesktop.portal.Settings"
PORTAL_XML = f"""<node><interface name="{PORTAL_SETTINGS}"><method name="Read">
<arg type="s"/><arg type="s"/><arg type="v" direction="out"/></method></interface></node>"""
SCHEME = ("org.freedesktop.appearance", "color-scheme")
SCHEMES = {"dark": 1, "light": 2}


class Peer:
    def __init__(self, process):
        self.process = process
        self.said = b""
        os.set_blocking(process.stdout.fileno(), False)

    def has_said(self, word):
        self.said += self.process.stdout.read() or b""
        return word.encode() in self.said

    def expect(self, word):
        wait_for(lambda: self.has_said(word), f"the other program to say {word!r}")

    def tell(self, line):
        self.process.stdin.write(f"{line}\n".encode())

    def centre(self):
        """Of its window, once that has the keyboard."""
        pid = str(self.process.pid)
        wait_for(lambda: xdotool("getactivewindow", "getwindowpid", check=False) == pid, "a window")
        lines = xdotool("getactivewindow", "getwindowgeometry", "--shell").splitlines()
        box = {key: int(value) for key, value in (line.split("=") for line in lines)}
        return box["X"] + box["WIDTH"] // 2, box["Y"] + box["HEIGHT"] // 2


@contextlib.contextmanager
def peer(role, argument):
    command = [sys.executable, "-B", __file__, role, argument]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen(command, env={**os.environ, "GTK_A11Y": "none"}, **pipes) as process:
        Desktop.servers.append(process.pid)
        try:
            other = Peer(process)
            other.expect("ready")
            yield other
        finally:
            Desktop.servers.remove(process.pid)
            process.kill()


def say(word):
    print(word, flush=True)


def drag(path):
    """A window that a file can be dragged from, as from a file manager."""
    import gi

    gi.require_versions({"Gtk": "4.0", "Gdk": "4.0"})
    from gi.repository import Gdk, Gio, GLib, Gtk

    def on_begin(_, dragged):
        say("dragging")
        dragged.connect(
            "notify::selected-action", lambda *_: dragged.get_selected_action() and say("accepted")
        )

    uris = GLib.Bytes(f"{Gio.File.new_for_path(path).get_uri()}\r\n".encode())
    source = Gtk.DragSource(content=Gdk.ContentProvider.new_for_bytes("text/uri-list", uris))
    source.connect("drag-begin", on_begin)
    window = Gtk.Window(child=Gtk.Label(label=path[-1]), default_width=200, default_height=200)
    window.get_child().add_controller(source)
    window.get_child().add_tick_callback(lambda *_: say("ready"))
    window.present()
    GLib.MainLoop().run()


def portal(scheme):
    """The desktop's preference for light or dark. Each line of input changes it."""
    from gi.repository import Gio, GLib

    def value():
        return GLib.Variant("u", SCHEMES[scheme])

    def on_read(*call):
        call[-1].return_value(GLib.Variant("(v)", [GLib.Variant("v", value())]))

    def on_line(*_):
        nonlocal scheme
        scheme = sys.stdin.readline().strip()
        change = GLib.Variant("(ssv)", (*SCHEME, value()))
        bus.emit_signal(None, PORTAL_PATH, PORTAL_SETTINGS, "SettingChanged", change)
        return True

    bus = Gio.bus_get_sync(Gio.BusType.SESSION)
    interface = Gio.DBusNodeInfo.new_for_xml(PORTAL_XML).interfaces[0]
    bus.register_object(PORTAL_PATH, interface, on_read)
    Gio.bus_own_name_on_connection(bus, PORTAL, 0, lambda *_: say("ready"), None)
    GLib.io_add_watch(sys.stdin.fileno(), GLib.PRIORITY_DEFAULT, GLib.IO_IN, on_line)
    GLib.MainLoop().run()


if __name__ == "__main__":
    {"drag": drag, "portal": portal}[sys.argv[1]](sys.argv[2])
