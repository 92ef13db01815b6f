"""devices, describe, config, and what all commands share."""

import json
import re
from pathlib import Path

import pytest
from support import PROGRAM, cli, cli_json, execute, part, refusal, settings_file


def by_name(items):
    return {item["name"]: item for item in items}


def test_version_is_the_name_and_a_number():
    assert re.fullmatch(r"ccd-timing \d+\.\d+\.\d+\n", cli("--version"))


@pytest.mark.parametrize("command", ["devices", "describe", "report", "config", "export"])
def test_each_command_has_help(command):
    assert f"\n  {command} " in cli("--help")
    text = cli(command, "--help")
    assert text.startswith(f"Usage:\n  ccd-timing {command} ")
    assert f"Examples:\n  ccd-timing {command}" in text
    assert cli("help", command) == text


def test_devices_lists_ids_and_names():
    assert by_name(cli_json("devices"))["CXD2492R"]["id"] == "cxd2492r"
    assert re.search(r"^cxd2492r +CXD2492R ", cli("devices"), re.MULTILINE)


def test_devices_says_why_a_file_is_left_out(tmp_path):
    folder = tmp_path / "ccd-timing-explorer" / "devices"
    folder.mkdir(parents=True)
    (folder / "broken.json").write_text('{"format": "ccd-timing-device",')
    result = execute(PROGRAM, "devices", "--json", env={"XDG_DATA_HOME": str(tmp_path)})
    assert result.returncode == 0 and "CXD2492R" in by_name(json.loads(result.stdout))
    assert "left out" in result.stderr and "broken.json" in result.stderr


@pytest.mark.parametrize("device", [device["id"] for device in cli_json("devices")])
def test_describe_keeps_the_contract(device):
    facts = cli_json("describe", device.upper())
    text = cli("describe", device)
    assert all({"number", "name"} <= pin.keys() for pin in facts["pins"])
    assert all({"id", "title"} <= chart.keys() for chart in facts["charts"])
    assert "oscillator_hz" in by_name(facts["parameters"])
    for parameter in facts["parameters"]:
        assert parameter["basis"] in ("stated", "derived", "assumed")
        assert parameter["source"] and parameter["unit"] and "value" in parameter
    for item in facts["pins"] + facts["settings"] + facts["parameters"] + facts["signals"]:
        assert item["name"] in text


def test_describe_gives_the_datasheets_tables():
    facts = cli_json("describe", "cxd2492r")
    settings = by_name(facts["settings"])
    assert sorted(pin["number"] for pin in facts["pins"]) == list(range(1, 49))
    assert [(word["name"], word["bits"]) for word in facts["words"]] == [
        ("control", 48),
        ("shutter", 48),
    ]
    assert (settings["CDAT"]["first_bit"], settings["CDAT"]["bits"]) == (16, 8)
    assert (settings["SVD"]["word"], settings["SVD"]["maximum"]) == ("shutter", 1023)
    assert settings["MODE"]["latch"] in by_name(facts["latches"])


def test_config_saves_what_report_reads_back():
    setup = [*part(SMD=1, SHD="0xC8"), "--param", "oscillator_hz=27 MHz"]
    assert cli("config", *setup, "--title", "Café", "-o", "saved.json") == ""
    saved = json.loads(Path("saved.json").read_text(encoding="utf-8"))
    assert (saved["format"], saved["version"], saved["title"]) == ("ccd-timing", 1, "Café")
    assert cli_json("report", "saved.json") == cli_json("report", *setup)
    assert json.loads(cli("config", "saved.json", "-o", "-")) == saved


def test_config_in_place_keeps_the_rest():
    name = settings_file(events=[{"at": "2:100:0", "set": {"MODE": 3}}], bench="left")
    cli("config", name, "--set", "PTSG=1", "-o", name)
    saved = json.loads(Path(name).read_text())
    assert (saved["bench"], saved["events"][0]["at"]) == ("left", "2:100:0")
    assert cli_json("report", name)["settings"]["PTSG"] == 1


def test_later_sources_override_earlier_ones():
    name = settings_file(settings={"SHD": 1, "SMD": 1}, parameters={"oscillator_hz": 24e6})
    other = settings_file("other.json", settings={"SHD": 2}, parameters={"oscillator_hz": 30e6})
    borrowed = cli_json("report", name, "--params", other)
    assert (borrowed["pixel_clock_hz"], borrowed["settings"]["SHD"]) == (15e6, 1)
    typed = cli_json("report", name, "--param=oscillator_hz=32e6", "--params", other, "-s", "shd=3")
    assert (typed["pixel_clock_hz"], typed["settings"]["SHD"]) == (16e6, 3)


@pytest.mark.parametrize("locale", ["C", "POSIX", "xx_XX.UTF-8"])
def test_non_ascii_arguments_work_with_no_locale(locale):
    name = settings_file("caméra.json")
    cli("export", name, "--to", "80 µs", "-o", "größe.vcd", env={"LC_ALL": locale})
    assert Path("größe.vcd").read_text().split()[-1] == "#80000"


def test_a_title_cannot_drive_the_terminal():
    assert cli("report", settings_file(title="a\x1b[2Jb")).startswith("a [2Jb\n")


def test_a_dash_reads_standard_input():
    saved = cli("config", *part(SHD=200), "-o", "-")
    assert cli_json("report", "-", input=saved)["settings"]["SHD"] == 200
    dump = cli("export", *part(), "--format=vcd", "--to=0:9:0", "-o", "-")
    assert cli_json("compare", *part(), "--capture", "-", input=dump)["differences"] == []


def test_inspect_lists_a_mapped_channel_under_its_pin():
    table = "Time [s],D0,D1,D2\n0,0,0,0\n0.1,1,0,0\n0.2,0,1,0\n"
    found = cli_json("inspect", "-", "--map=HD=!D0,VD=D1", input=table)["signals"]
    assert [(s["name"], s["edges"]) for s in found] == [("HD", 2), ("VD", 1), ("D2", 0)]
    assert "D9" in refusal("inspect", "-", "--map=HD=D9", input=table)


@pytest.mark.parametrize("arguments, text, cause", [
    (["report", "cxd2492r"], "", "--device cxd2492r"),
    (["report", "-"], "$timescale 1ns $end", "not JSON"),
    (["export", *part(), "--to=1ms", "-o", "a.h"], "", "--to does not apply"),
    (["inspect", "-"], "Time [s],HD\n0,0\n#N/A,1\n0.2,0\n", ":3: “#N/A” is not a time"),
    (["inspect", "-"], "Time [s],HD\n#VALUE!,1\n0.1,0\n0.2,1\n", ":2: “#VALUE!” is not a time"),
])
def test_a_slip_is_named(arguments, text, cause):
    assert cause in refusal(*arguments, input=text)
