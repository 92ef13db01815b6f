"""The JSON Schemas and the guide, against the shipped files and the real program."""

import json
import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
from jsonschema import Draft7Validator

SOURCE = Path(os.environ["CCD_SOURCE_DIR"])
GUIDE_PART = SOURCE / "docs/own-part.json"
DEVICES = [*SOURCE.glob("data/devices/*.json"), SOURCE / "tests/chips/table/busy-part.json"]
FIELD = "table/modes/0/fields/0"
ABSENT = object()


def load(path):
    return json.loads(path.read_text(encoding="utf-8"))


def validator(name):
    schema = load(SOURCE / f"data/schemas/{name}.schema.json")
    Draft7Validator.check_schema(schema)
    return Draft7Validator(schema)


def run(folder, *arguments):
    command = [os.environ["CCD_TIMING"], *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", timeout=120)


def changed(document, path, value):
    *parents, last = [int(key) if key.isdigit() else key for key in path.split("/")]
    node = document
    for key in parents:
        node = node[key]
    if value is ABSENT:
        del node[last]
    else:
        node[last] = value
    return document


@pytest.mark.parametrize("path", [*DEVICES, GUIDE_PART], ids=lambda path: path.name)
def test_device_files_fit(path):
    validator("device").validate(load(path))


@pytest.mark.parametrize("path", SOURCE.glob("data/examples/*.json"), ids=lambda path: path.name)
def test_examples_fit_as_shipped_and_as_saved(path, tmp_path):
    validator("settings").validate(load(path))
    assert run(tmp_path, "config", path, "-o", "saved.json").returncode == 0
    validator("settings").validate(load(tmp_path / "saved.json"))


@pytest.mark.parametrize(
    "path, value",
    [
        ("version", 2),
        ("id", "two words"),
        ("table", ABSENT),
        ("signals", []),
        ("signals", []),
        ("settings/0/maximum", 3),
        ("settings/1/bits", 3),
        ("settings/1/maximum", ABSENT),
        ("parameters/0", ABSENT),
        ("parameters/1/source", ABSENT),
        ("parameters/1/range", [1]),
        ("signals/0/kind", "sink"),
        ("patterns/2/pitch", ABSENT),
        ("patterns/0/pulses/0/to", 20.5),
        ("patterns/0/pulses/0/to", ""),
        ("table/modes", []),
        ("table/shutter", ABSENT),
        (f"{FIELD}/lines", 3),
        (f"{FIELD}/readout_line", ABSENT),
        (f"{FIELD}/regions/0/count", 3),
    ],
)
def test_schema_and_program_refuse_a_bad_device(path, value, tmp_path):
    document = changed(load(GUIDE_PART), path, value)
    (tmp_path / "bad.json").write_text(json.dumps(document))
    assert not validator("device").is_valid(document)
    assert run(tmp_path, "report", "--device", "bad.json").returncode == 2


@pytest.mark.parametrize(
    "path, value",
    [
        ("device", ABSENT),
        ("version", 2),
        ("settings/SUB_PULSES", -1),
        ("settings/SUB_PULSES", 1.5),
        ("parameters", {"oscillator_hz": {"source": "X1"}}),
        ("events/0/at", ABSENT),
        ("events/0/at", -1),
        ("events/0/set", {}),
        ("events/0/word", "0x81"),
        ("events/0/width", 0),
    ],
)
def test_schema_and_program_refuse_bad_settings(path, value, tmp_path):
    document = changed(load(SOURCE / "data/examples/icx412aq-still.json"), path, value)
    (tmp_path / "bad.json").write_text(json.dumps(document))
    assert not validator("settings").is_valid(document)
    assert run(tmp_path, "report", "bad.json").returncode == 2


def test_the_guide_quotes_its_part_and_its_commands_run(tmp_path):
    guide = (SOURCE / "docs/own-part.md").read_text(encoding="utf-8")
    pattern, mode = map(json.loads, re.findall(r"```json\n(.*?)```", guide, re.DOTALL))
    assert pattern in load(GUIDE_PART)["patterns"]
    assert mode in load(GUIDE_PART)["table"]["modes"]

    shutil.copy(GUIDE_PART, tmp_path / "tiny.json")
    commands = re.findall(r"^ccd-timing (.*)", guide, re.MULTILINE)
    assert commands
    for command in commands:
        result = run(tmp_path, *shlex.split(command))
        assert (result.returncode, result.stderr) == (0, "")
