"""What is marked as assumed follows from what a parameter does, and is the same everywhere."""

import json
import random
import re
import string
from pathlib import Path

import pytest
from support import PROGRAM, SOURCE, cli, cli_json, execute, part, settings_file

# Names that built-in sequencers read, and so the likeliest to be treated specially.
TEMPTING = ["clocks_per_line", "lines_per_field", "full_lines", "readout_line", "sub_fall_clock"]


def tiny():
    """The manual's part, with parameters for its raster. The line's also ends a pulse."""
    device = json.loads((SOURCE / "docs/own-part.json").read_text())
    device["parameters"][1]["basis"] = "stated"
    for name, unit, value in [("line", "clocks", 790), ("height", "lines", 125)]:
        device["parameters"].append(
            {"name": name, "unit": unit, "value": value, "range": [100, 900], "basis": "stated",
             "source": "A guess"}
        )
    field = device["table"]["modes"][0]["fields"][0]
    field.update(clocks_per_line="line + 10", full_lines="height")
    device["patterns"][0]["pulses"].append(
        {"signals": ["HD"], "level": "L", "from": 780, "to": "line"}
    )
    return device


def icx412aq():
    return {**json.loads((SOURCE / "data/devices/icx412aq.json").read_text()), "id": "mine"}


def renamed(value, names, key=None):
    """A parameter is named in strings that hold only its name, or a sum that starts with it."""
    if isinstance(value, dict):
        return {key: renamed(item, names, key) for key, item in value.items()}
    if isinstance(value, list):
        return [renamed(item, names, key) for item in value]
    if isinstance(value, str) and key not in ("label", "source", "unit"):
        return re.sub(r"^\w+(?=( [+-] \d+)?$)", lambda name: names.get(name[0], name[0]), value)
    return value


def outputs(device, options):
    Path("part.json").write_text(json.dumps(device))
    commands = [["report"], ["report", "--json"], ["check"], ["check", "--json"]]
    commands += [["solve", "--exposure=1/250", "--json"]]
    export = ["export", "-o", "-", "--format"]
    commands += [[*export, name, "--to=0:12:0"] for name in ("vcd", "csv", "wavejson")]
    commands += [[*export, name] for name in ("svg", "h")]
    results = [execute(PROGRAM, *command, "-d", "./part.json", *options) for command in commands]
    assert all(result.returncode in (0, 1) for result in results), [r.stderr for r in results]
    return [result.stdout + result.stderr for result in results]


def without_names(text, names):
    """Each name becomes its place in the list. Columns are as wide as names, so spaces go too."""
    for place, name in enumerate(names):
        text = re.sub(rf'\b{name}\b(?!":)', f"<{place}>", text)
    return text.split()


@pytest.mark.parametrize("make, seed", [(tiny, 0), (tiny, 1), (tiny, 2), (tiny, 3), (icx412aq, 4)])
def test_renaming_parameters_changes_nothing_else(make, seed):
    chance = random.Random(seed)
    device = make()
    parameters = [each for each in device["parameters"] if each["name"] != "oscillator_hz"]
    for each in parameters:
        each.setdefault("label", "A number")
        if chance.random() < 0.5:
            each["basis"] = "assumed"
    old = [each["name"] for each in parameters]
    plain = ["p_" + "".join(chance.choices(string.ascii_lowercase, k=9)) for _ in old]

    # Each tempting name goes to a parameter in turn, as the seeds go by.
    tempting = (TEMPTING + plain)[: len(old)]
    tempting = tempting[seed:] + tempting[:seed]
    seen = []
    for names in (plain, tempting):
        own = [f"--param={names[-2]}={parameters[-2]['value']}"] if seed == 2 else []
        texts = outputs(renamed(device, dict(zip(old, names))), own)
        seen.append([without_names(text, names) for text in texts])
    assert seen[0] == seen[1]


@pytest.mark.parametrize("index", [2, 3])
def test_an_assumed_raster_marks_the_exposures(index):
    device = tiny()
    Path("part.json").write_text(json.dumps(device))
    assert not any(each["assumed"] for each in cli_json("report", "-d", "./part.json")["exposures"])

    device["parameters"][index]["basis"] = "assumed"
    Path("part.json").write_text(json.dumps(device))
    report = cli_json("report", "-d", "./part.json")
    assert report["assumptions"]["exposure"] == [device["parameters"][index]["name"]]
    assert [each["assumed"] for each in report["exposures"]] == [True]


@pytest.mark.parametrize(
    "device, settings",
    [("cxd2492r", {"MODE": mode, "SMD": shutter}) for mode in (0, 1, 3) for shutter in (0, 1)]
    + [(device, {}) for device in ("cxd2457r", "cxd2437tq", "lr38620", "icx412aq")],
)
def test_text_json_and_chart_agree(device, settings):
    setup = part(device, **settings)
    report = cli_json("report", *setup)
    assumed = bool(report["assumptions"]["exposure"])
    assert {each["assumed"] for each in report["exposures"]} == {assumed}

    text = cli("report", *setup)
    lengths = re.findall(r"^  -?\d+:\d+:\d+.* [mµ]?s( \*)?$", text, re.MULTILINE)
    assert {bool(mark) for mark in lengths} == {assumed}

    svg = cli("export", *setup, "--format=svg", "-o", "-")
    assert ("≈" in re.search(r"Exposure time<.*?>([^<]*\d [mµ]?s)<", svg, re.DOTALL)[1]) == assumed


def test_a_later_mode_brings_its_own_assumptions():
    path = settings_file(events=[{"at": "2:100:0", "set": {"MODE": 3}}])
    marks = [each["assumed"] for each in cli_json("report", path, "--to=9:0:0")["exposures"]]
    assert marks[:2] == [False, False] and marks[-4:] == [True] * 4
