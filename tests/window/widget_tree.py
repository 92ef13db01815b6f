"""Searches a program's accessible tree a level at a time. The client library waits for each answer
before it asks again, which is slow, and far slower on a loaded machine."""

import functools

from desktop import TIMEOUT_S
from gi.repository import Atspi, Gio, GLib

ACCESSIBLE = "org.a11y.atspi.Accessible"
PROPERTIES = "org.freedesktop.DBus.Properties"
# Nothing that a test needs lies inside these.
LEAVES = {"label", "text", "spin button", "slider", "scroll bar", "file chooser"}
UNNAMED = {"panel", "application"}


@functools.cache
def bus():
    session = Gio.bus_get_sync(Gio.BusType.SESSION)
    method = "org.a11y.Bus", "/org/a11y/bus", "org.a11y.Bus", "GetAddress"
    (address,) = session.call_sync(*method, None, None, 0, -1)
    flags = Gio.DBusConnectionFlags
    return Gio.DBusConnection.new_for_address_sync(
        address, flags.AUTHENTICATION_CLIENT | flags.MESSAGE_BUS_CONNECTION
    )


def ask(program, questions):
    """Turns each path, interface, method and arguments into its answer: None if the widget went."""
    answers, timeout_ms = {}, int(1000 * TIMEOUT_S)

    def take(connection, result, key):
        try:
            answers[key] = connection.call_finish(result)[0]
        except GLib.Error:
            answers[key] = None

    for key, question in questions.items():
        bus().call(program, *question, None, 0, timeout_ms, None, take, key)
    while len(answers) < len(questions):
        GLib.MainContext.default().iteration(True)
    return answers


def survey(top):
    """Yields the name, role and route of each widget on show in `top`, by depth. A route holds the
    child indices that lead to it."""
    program, paths = top.app.bus_name, {(): top.path}

    def read(routes, name):
        question = PROPERTIES, "Get", GLib.Variant("(ss)", (ACCESSIBLE, name))
        return ask(program, {route: (paths[route], *question) for route in routes})

    def child(route, index):  # GetChildren would skip a stack's page, and so give other routes.
        return paths[route], ACCESSIBLE, "GetChildAtIndex", GLib.Variant("(i)", (index,))

    while paths:
        numbers = ask(program, {at: (paths[at], ACCESSIBLE, "GetRole", None) for at in paths})
        roles = {at: Atspi.role_get_name(Atspi.Role(numbers[at] or 0)) for at in paths}
        names = read([at for at in paths if roles[at] not in UNNAMED], "Name")
        yield from ((names[at], roles[at], at) for at in paths if names.get(at) is not None)
        counts = read([at for at in paths if roles[at] not in LEAVES], "ChildCount")
        wanted = {(*at, i): child(at, i) for at in paths for i in range(counts.get(at) or 0)}
        children = ask(program, wanted)
        paths = {at: children[at][1] for at in wanted if children[at]}


def follower(top):
    """A function that gives the client library's node at the end of a route, or None."""

    @functools.cache
    def follow(route):
        if not route:
            return top
        parent = follow(route[:-1])
        try:
            return None if parent is None else parent.getChildAtIndex(route[-1])
        except GLib.Error:  # It has fewer children now.
            return None

    return follow
