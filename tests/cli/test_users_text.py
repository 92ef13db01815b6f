"""Whatever a user writes stays text: in every export, and in each command's table and JSON."""

import csv
import functools
import json
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import pytest
from support import PROGRAM, cli, execute, settings_file, tool
from vcd import Dump

TEXTS = {
    "markup": '<b>R&D</b> &amp; ]]> <!--',
    "quotes": """say "%s" and '%n', {0}""",
    "newlines": "one\n#error two\r\n#9 1a",
    "comments": "a */ b /* c ??/",
    "keywords": "a $end $var wire 1 a HD $end",
    "backslash": "C:\\scope\\",
    "formula": '=HYPERLINK("x"),1',
}
# For formats with no comments, in which one awkward text cannot hide the effect of another. A
# formula is only awkward at the start, and a backslash at the end.
ALL_TEXTS = " ".join(sorted(TEXTS.values(), key=lambda text: (text[0] != "=", text[-1] == "\\")))


def words(text):
    """A line of output may turn line ends into blanks, and a paragraph may wrap."""
    return " ".join(text.split())


def output(*arguments):
    result = execute(PROGRAM, *arguments)
    assert result.returncode in (0, 1), result.stderr
    assert "WARNING" not in result.stderr and "CRITICAL" not in result.stderr
    return result.stdout


def setup_with(text, name="camera.json"):
    return settings_file(
        name,
        title=f"{text} title {text}",
        parameters={"oscillator_hz": {"value": 20e6, "source": text}},
        events=[{"at": "0:100:0", "set": {"SHD": 9}, "label": f"event {text}"}],
        view={"charts": "v", "v": {"from": "0:0:0", "to": "1:9:0", "rows": ["HD", "V2"]},
              "measurements": [{"from": "0:20:0", "to": "0:250:0", "label": f"arrow {text}"}]},
    )


def export(name, suffix):
    return output("export", name, f"--format={suffix}", "-o", "-",
                  *(["--to=0:2:0"] if suffix in ("vcd", "csv", "wavejson") else []))


@functools.cache
def plain_export(suffix):
    return export(setup_with("plain", "plain.json"), suffix)


every_text = pytest.mark.parametrize("text", TEXTS.values(), ids=TEXTS)


def test_in_a_saved_file():
    text = ALL_TEXTS
    given = json.loads(Path(setup_with(text)).read_text())
    saved = json.loads(cli("config", "camera.json", "-o", "-"))
    assert saved["title"] == given["title"]
    assert saved["parameters"]["oscillator_hz"]["source"] == text
    assert saved["events"][0]["label"] == given["events"][0]["label"]
    assert saved["view"] == given["view"]


@every_text
def test_in_pictures(text):
    name = setup_with(text)
    drawing = ElementTree.fromstring(export(name, "svg"))
    cli("export", name, "-o", "a.pdf")
    for shown in (" ".join(drawing.itertext()), tool("pdftotext", "-raw", "a.pdf", "-")):
        for label in (f"{text} title {text}", f"event {text}", f"arrow {text}"):
            assert words(label) in words(shown)


@pytest.mark.parametrize("code", [0xFDD0, 0xFDEF, 0xFFFE, 0xFFFF, 0x1FFFE, 0x10FFFF])
def test_a_noncharacter_is_a_blank_in_a_pdf(code):
    cli("export", setup_with(f"a{chr(code)}b"), "-o", "a.pdf")
    shown = words(tool("pdftotext", "-raw", "a.pdf", "-"))
    assert "a b title a b" in tool("pdfinfo", "a.pdf")
    assert all(label in shown for label in ("a b title a b", "event a b", "arrow a b"))


@every_text
def test_in_waveforms(text):
    name = setup_with(text)
    dump, plain_dump = export(name, "vcd"), plain_export("vcd")
    assert Dump(dump).changes == Dump(plain_dump).changes
    assert dump.count("$end") == plain_dump.count("$end")
    assert export(name, "csv") == plain_export("csv")
    # An invisible joiner keeps WaveDrom from taking a "<" for a tag.
    heading = json.loads(export(name, "wavejson"))["head"]["text"]
    assert "<b>" not in heading
    assert words(heading.replace("\u2060", "")) == words(f"{text} title {text}")


@functools.cache
def compiled_header(text):
    cli("export", setup_with(text), "-o", "camera.h")
    return tool("cc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "-E", "-P",
                "camera.h").split()


@every_text
def test_in_a_c_header(text):
    assert compiled_header(text) == compiled_header("plain")


def test_in_tables_and_json():
    text = ALL_TEXTS
    name = setup_with(text)
    assert words(f"{text} title {text}") in words(output("report", name))
    for command in (["report"], ["check"], ["encode"], ["solve", "--exposure=1ms"],
                    ["compare", "--with", name]):
        assert "\r" not in output(*command, name)
        assert json.loads(output(*command, name, "--json"))


def test_as_a_channels_name():
    text = words(ALL_TEXTS)  # A capture's row is one line
    rows = list(csv.reader(output("export", "-d", "cxd2492r", "--signals=HD,V2", "--to=0:9:0",
                                  "--format=csv", "-o", "-").splitlines()))
    with open("board.csv", "w", newline="") as file:
        csv.writer(file).writerows([["Time [s]", "HD", text], *rows[1:]])

    assert json.loads(output("inspect", "board.csv", "--json"))["signals"][1]["name"] == text
    assert text in words(output("inspect", "board.csv"))
    compare = ["compare", "-d", "cxd2492r", "--capture=board.csv", f"--map=V2={text}"]
    assert json.loads(output(*compare, "--json"))["signals"][1]["channel"] == text
    assert text in words(output(*compare))
