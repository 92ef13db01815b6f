import json
import re
from pathlib import Path

import pytest
from support import PROGRAM, cli, cli_json, execute, part, settings_file

CLOCK_HZ = 18e6
DRAFT_FIELD = 600_600


def test_the_contracts_keys_after_reset():
    report = cli_json("report", *part())
    assert report["device"] == "cxd2492r"
    assert set("MODE SMD PTSG CDAT LDAD STB SVD SHD SPL RST SNCSL SSGSL".split()) <= set(
        report["settings"]
    )
    assert report["pixel_clock_hz"] == CLOCK_HZ
    assert (report["clocks_per_line"], report["lines_per_field"]) == (2288, 263)
    assert report["field_clocks"] == report["exposure_clocks"] == DRAFT_FIELD
    assert report["field_rate_hz"] == report["frame_rate_hz"] == pytest.approx(30 / 1.001)
    assert report["exposure_s"] == pytest.approx(1.001 / 30)
    assert report["exposures"][0]["start_s"] < 0 < report["exposures"][0]["end_s"]
    assert report["assumptions"]["exposure"] == report["assumptions"]["frame_rate"] == []
    assert [(word["name"], word["bits"], word["hex"]) for word in report["words"]] == [
        ("control", 48, "0x001400000081"),
        ("shutter", 48, "0x000000000181"),
    ]
    assert not [each for each in report["diagnostics"] if each["severity"] == "error"]


@pytest.mark.parametrize(
    "mode, pal, clocks, fields",
    [
        (3, 0, 2_102_100, 2),
        (0, 0, 600_600, 1),
        (4, 0, 300_300, 1),
        (6, 0, 150_150, 1),
        (3, 1, 2_160_000, 2),
        (0, 1, 720_000, 1),
        (4, 1, 360_000, 1),
        (6, 1, 180_000, 1),
    ],
)
def test_field_lengths(mode, pal, clocks, fields):
    report = cli_json("report", *part(MODE=mode, PTSG=pal))
    assert report["field_clocks"] == clocks
    assert report["frame_rate_hz"] == pytest.approx(CLOCK_HZ / clocks / fields)


def test_no_readout_has_no_exposure():
    report = cli_json("report", *part(SMD=3))
    assert report["exposure_s"] is report["exposure_clocks"] is None
    assert (report["frame_rate_hz"], report["exposures"]) == (0, [])
    assert "Nothing is read out" in cli("report", *part(SMD=3))


def test_an_assumed_figure_is_marked_and_its_parameters_named():
    names = cli_json("report", *part(SMD=1, SHD=200))["assumptions"]["exposure"]
    text = cli("report", *part(SMD=1, SHD=200))
    assert names and all(name in text for name in names)
    assert re.search(r"Exposure +[\d.]+ ms \*", text)
    assert re.search(r"Frame rate +29.97 Hz\n", text)
    assert re.search(r"Exposure +33.3667 ms  ", cli("report", *part()))


def test_at_follows_the_latch():
    name = settings_file(events=[{"at": "2:100:0", "set": {"MODE": 3}}])
    assert cli_json("report", name, "--at", "2:200:0")["field_clocks"] == DRAFT_FIELD
    later = cli_json("report", name, "--at", "3:0:0")
    assert (later["settings"]["MODE"], later["field_clocks"]) == (3, 2_102_100)


def test_to_lists_an_exposure_for_each_field():
    exposures = cli_json("report", *part(), "--to", "5:0:0")["exposures"]
    lengths = [each["end_s"] - each["start_s"] for each in exposures]
    assert lengths == pytest.approx([DRAFT_FIELD / CLOCK_HZ] * 5)


def test_a_long_list_stops_and_says_so():
    result = execute(PROGRAM, "report", *part(), "--to", "600 min", "--json")
    report = json.loads(result.stdout)
    assert (len(report["exposures"]), report["exposures_truncated"]) == (10_000, True)
    assert result.returncode == 0 and "10000" in result.stderr


def test_a_broken_limit_is_a_diagnostic_and_not_bad_input():
    setup = [*part(), "--param", "oscillator_hz=40MHz"]
    finding = cli_json("report", *setup)["diagnostics"][0]
    assert finding["severity"] in ("error", "warning") and finding["message"]
    assert finding["code"] in cli("report", *setup)


def test_a_region_gives_its_columns_and_stretches_are_no_lines():
    report = cli_json("report", *part("kaf1603"), "--set=ROI_WIDTH=301", "--set=BIN_X=3",
                      "--set=ROI_HEIGHT=40")
    assert report["output"] == {"lines": 40, "first": 1, "last": 40, "columns": 100}
    assert report["lines_per_field"] == 4 + 40 + 4


def test_a_linear_sensor_has_no_field_drawn_or_captured():
    cli("export", *part("tcd1304"), "--signals=PHIM,SH,ICG", "--to=2:0:100", "-o", "board.vcd")
    for more in ([], ["--capture=board.vcd"]):
        text = cli("report", *part("tcd1304"), *more)
        assert "Scan rate" in text and "Field" not in text
    # The capture ends within the third line, which is no fault of the board.
    assert "line-too-short" not in cli("check", *part("tcd1304"), "--capture=board.vcd")


def test_an_assumed_time_in_an_expression_is_named():
    assumptions = cli_json("report", *part("kaf1603"))["assumptions"]
    assert "v_pulse_ns" in assumptions["line"] and "v_pulse_ns" in assumptions["frame_rate"]
    assert "v_pulse_ns" not in assumptions["exposure"]


def test_one_doubled_line_is_not_called_binning():
    """The readout pulse moves the charge a stage, so the first line holds two rows."""
    def pulse(signal, level, start, end):
        return {"signals": [signal], "level": level, "from": start, "to": end}

    Path("part.json").write_text(json.dumps({
        "format": "ccd-timing-device", "version": 1, "id": "doubled",
        "parameters": [{"name": "oscillator_hz", "unit": "hz", "value": 1e6, "range": [1e6, 2e6]}],
        "rails": {"L": -9, "M": 0, "H": 8},
        "signals": [{"name": "V1", "kind": "vertical", "idle": "H"},
                    {"name": "V2", "kind": "vertical", "levels": list("LMH"), "role": "readout"},
                    {"name": "H1", "kind": "horizontal", "clock": {"rise": 0, "fall": 180}}],
        "sensor": {"rows": {"effective": 100}, "columns": {"effective": 100},
                   "phases": ["V1", "V2"], "readout": {"rows": {"V2": [1]}}},
        "patterns": [
            {"name": "line", "pulses": [pulse("V1", "L", 10, 20), pulse("V2", "M", 10, 20),
                                        pulse("H1", "H", 0, 30)]},
            {"name": "read", "pulses": [pulse("V2", "H", 10, 20), pulse("H1", "H", 0, "end")]}],
        "table": {"modes": [{"label": "A", "fields": [{"sections": [
            {"label": "Readout", "clocks": 40, "readout": "read"},
            {"label": "Lines", "lines": 104, "clocks": 140, "patterns": ["line"]}]}]}]}}))
    assert "binned unevenly" in cli("report", "--device", "part.json")
