"""Bad input gives status 2 and a message with the file, the place and the cause."""

import os
import resource
from pathlib import Path

import pytest
from support import PROGRAM, cli_json, execute, part, refusal, settings_file

PART = "--device cxd2492r"


@pytest.mark.parametrize(
    "arguments, expected",
    [
        ("", ["command", "report"]),
        ("reprot", ["reprot", "report"]),
        ("devices extra", ["extra"]),
        ("describe", ["devices"]),
        ("describe cxd2492", ["cxd2492r"]),
        ("report", ["--device"]),
        ("report absent.json", ["absent.json"]),
        ("report --device nosuch", ["--device", "nosuch"]),
        (f"report {PART} --colour", ["--colour", "report --help"]),
        (f"report {PART} --set SHDD=1", ["--set SHDD=1", "SHD”"]),
        (f"report {PART} --set SHD", ["--set SHD"]),
        (f"report {PART} --set SHD=2048", ["--set SHD=2048", "2047"]),
        (f"report {PART} --set SHD=-1", ["--set SHD=-1"]),
        (f"report {PART} --set SHD=1.5", ["--set SHD=1.5"]),
        (f"report {PART} --param oscillator_hz=0", ["--param oscillator_hz=0"]),
        (f"report {PART} --params absent.json", ["absent.json"]),
        (f"report {PART} --at soon", ["--at soon"]),
        (f"report {PART} --to -1ms", ["--to -1ms", "before"]),
        (f"report {PART} --to 99999999:0:0", ["--to 99999999:0:0"]),
        (f"config {PART}", ["-o"]),
        (f"config {PART} -o absent/a.json", ["absent/a.json"]),
        (f"config {PART} -o .", ["."]),
        (f"export {PART}", ["-o"]),
        (f"export {PART} -o a.bmp", ["a.bmp", ".png", "--format"]),
        (f"export {PART} -o a.png --format bmp", ["bmp", "svg"]),
        (f"export {PART} -o absent/a.png", ["absent/a.png"]),
        (f"export {PART} -o absent/a.vcd", ["absent/a.vcd"]),
        (f"export {PART} -o a.png --json", ["--json"]),
        (f"export {PART} -o a.png --chart nosuch", ["--chart", "nosuch"]),
        (f"export {PART} -o a.png --signals V2,V9", ["--signals", "V9"]),
        (f"export {PART} -o a.png --signals ,", ["--signals"]),
        (f"export {PART} -o a.png --width wide", ["--width wide"]),
        (f"export {PART} -o a.png --width 9999999", ["width"]),
        (f"export {PART} -o a.png --scale 0", ["scale"]),
        (f"export {PART} -o a.png --theme pink", ["--theme pink"]),
        (f"export {PART} -o a.png --from 2ms --to 1ms", ["--to 1ms", "--from"]),
        (f"export {PART} -o a.vcd --to 0", ["--to 0"]),
        (f"export {PART} -o a.vcd --timescale 3ns", ["--timescale 3ns"]),
        (f"export {PART} -o a.png --timescale 1ps", ["--timescale does not apply"]),
        (f"export {PART} -o a.svg --force", ["--force does not apply"]),
        *(
            (f"export {PART} -o a.vcd {option}", [option.split()[0], "does not apply"])
            for option in ("--chart v", "--line 0", "--width 900", "--scale 2", "--theme dark")
        ),
    ],
)
def test_bad_arguments(arguments, expected):
    message = refusal(*arguments.split())
    assert all(word in message for word in expected), message
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    "second_line, expected",
    [
        ('"device": "cxd9999"}', "cxd9999"),
        ('"device": "cxd2492r", "settings": {"SHDD": 1}}', "SHDD"),
        ('"device": "cxd2492r", "settings": {"SVD": 1024}}', "1023"),
        ('"device": "cxd2492r", "parameters": {"oscillator_hz": -1}}', "oscillator_hz"),
        ('"device": "cxd2492r", "events": [{"at": "x", "set": {"MODE": 1}}]}', "events[0]"),
        ('"device": "cxd2492r", "version": 99}', "99"),
        ('"device": "cxd2492r" "settings": {}}', ""),
        ('"device": "cxd24', ""),
    ],
)
def test_a_bad_file_is_named_with_the_line(second_line, expected):
    Path("bad.json").write_text("{\n" + second_line)
    message = refusal("report", "bad.json")
    assert "bad.json:2:" in message and expected in message


def test_an_edge_outside_its_pattern_names_the_file_and_the_parameter():
    """The shutter pulse's end, which the exposure rests on, is put before its start."""
    rests_on = cli_json("report", *part(SMD=1))["assumptions"]["exposure"]
    parameters = cli_json("describe", "cxd2492r")["parameters"]
    edge = next(
        each for each in parameters if each["name"] in rests_on and "sub" in each["name"].lower()
    )
    name = settings_file(settings={"SMD": 1}, parameters={edge["name"]: edge["minimum"]})
    message = refusal("config", name, "-o", "out.json")
    assert name in message and edge["name"] in message
    assert not Path("out.json").exists()


@pytest.mark.parametrize(
    "arguments",
    [
        "--help",
        "report --help",
        "devices",
        f"report {PART} --json",
        f"config {PART} -o -",
        f"export {PART} --format vcd -o -",
    ],
)
def test_a_failed_write_to_standard_output(arguments):
    with open("/dev/full", "w") as full:
        result = execute(PROGRAM, *arguments.split(), stdout=full)
    assert result.returncode == 2 and "No space left" in result.stderr


@pytest.mark.parametrize(
    "command, name",
    [("config", "a.json"), ("export", "a.png"), ("export", "a.svg"), ("export", "a.vcd")],
)
def test_a_failed_save_leaves_the_old_file_whole(command, name):
    def allow_only_tiny_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))

    Path(name).write_text("the old file")
    assert name in refusal(command, *part(), "-o", name, preexec_fn=allow_only_tiny_files)
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [(name, "the old file")]


@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_export_never_overwrites_its_input(link):
    name = settings_file()
    before = Path(name).read_text()
    link(name, "alias.svg")
    assert "overwrite" in refusal("export", name, "-o", "alias.svg")
    assert "overwrite" in refusal("export", name, "--format", "vcd", "-o", f"./{name}")
    assert "overwrite" in refusal("export", *part(), "--params", name, "-o", "alias.svg")
    assert "overwrite" in refusal("config", *part(), "--params", name, "-o", name)
    assert Path(name).read_text() == before
