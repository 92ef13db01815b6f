"""Input past each stated limit is refused, under a cap on memory and processor time."""

import json
import resource
from pathlib import Path

import pytest
from support import SANITIZED, SOURCE, refusal

MIB = 1 << 20
VCD_END = "$enddefinitions $end\n#0\n"


def capped():
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
    # A sanitizer reserves terabytes of its own.
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_DATA, (200 * MIB, 200 * MIB))


def settings(members):
    return '{"device": "cxd2492r", ' + members + "}"


def device(**changes):
    return json.dumps({**json.loads((SOURCE / "docs/own-part.json").read_text()), **changes})


def many_signals(count):
    return "".join(f"$var wire 1 c{n} s{n} $end\n" for n in range(count))


EVENT = '{"at":1,"set":{"SHD":1}}'
SETTINGS = {
    "limit of 16": lambda: settings(f'"title": "{"x" * 16 * MIB}"'),
    "limit is 100000": lambda: settings(f'"events": [{",".join([EVENT] * 100_001)}]'),
    "2000000 values": lambda: settings(f'"note": [{"{}," * 2_000_000}0]'),
    "64": lambda: settings('"note": ' + "[" * MIB),
    "24 hours": lambda: settings('"events": [{"at": "999999999:0:0", "set": {"SHD": 1}}]'),
}
DEVICES = {
    "limit of 16": lambda: device(summary="x" * 16 * MIB),
    "1000 characters": lambda: device(summary="x" * 1001),
}
CAPTURES = {
    "1 MiB": lambda: "Time [s],HD\n0,0\n" + "1" * 40 * MIB,
    "20000": lambda: "$timescale 1ns $end\n" + many_signals(20_001) + VCD_END,
    "time": lambda: f"$timescale 1fs $end\n{many_signals(1)}{VCD_END}0c0\n#{2**61}\n1c0\n",
}


def assert_refused(limit, *arguments):
    assert limit in refusal(*arguments, preexec_fn=capped).replace(",", "")


@pytest.mark.parametrize("limit", SETTINGS)
def test_a_settings_file(limit):
    Path("a.json").write_text(SETTINGS[limit]())
    assert_refused(limit, "report", "a.json")


@pytest.mark.parametrize("limit", DEVICES)
def test_a_device_file(limit):
    Path("a.json").write_text(DEVICES[limit]())
    assert_refused(limit, "describe", "a.json")


@pytest.mark.parametrize("limit", CAPTURES)
def test_a_capture(limit):
    Path("a").write_text(CAPTURES[limit]())
    assert_refused(limit, "inspect", "a")


@pytest.mark.parametrize("command, limit", [("report", "of 16"), ("inspect", "16 GiB")])
def test_a_huge_file_is_not_even_read(command, limit):
    with open("sparse", "w") as file:
        file.truncate(17 << 30)
    assert_refused(limit, command, "sparse")


def test_a_huge_picture():
    assert_refused("limit", "export", "-d", "cxd2492r", "--width=16000", "--scale=4", "-o", "a.png")
