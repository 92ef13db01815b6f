"""Boards, simulations and other settings, held against the model."""

import json
import re
import shlex
from collections import Counter
from pathlib import Path

import pytest
from analyser import resample
from support import PROGRAM, SOURCE, cli, cli_json, execute, part, refusal, settings_file, tool

SHUTTER = part(SMD=1, SHD=200)
CLOCK_NS = 1000 / 18
LINE_NS = 2288 * CLOCK_NS
MID_FIELD = ("--from", "0:100:333", "--to", "2:20:0")


def compare(*arguments):
    """The result, whose exit status must say whether there are differences."""
    result = execute(PROGRAM, "compare", *arguments, "--json")
    assert result.returncode < 2, result.stderr
    found = json.loads(result.stdout)
    assert result.returncode == bool(found["differences"])
    if not found["cut"]:
        counts = Counter(difference["cause"] for difference in found["differences"])
        assert counts == {place: cause["count"] for place, cause in enumerate(found["causes"])}
    return {**found, "messages": result.stderr}


def places(result, *keys):
    keys = keys or ("signal", "field", "line", "clock", "kind")
    return [tuple(difference[key] for key in keys) for difference in result["differences"]]


def start(result):
    return tuple(result["alignment"][key] for key in ("field", "line", "clock"))


def export(*arguments, name="board.vcd", **parameters):
    given = [f"--param={key}={value}" for key, value in parameters.items()]
    cli("export", *arguments, *given, "-o", name)
    return name


def edited(edit, *arguments):
    """The comparison with a board that makes other edges than the model's, from line 250 on."""
    export(*SHUTTER, "--from", "0:250:0", "--to", "1:20:0", *arguments)
    resample("board.vcd", "board.csv", ppm=-30, edit=edit)
    return compare(*SHUTTER, "--capture", "board.csv")


def at(line, clock):
    return (line - 250) * LINE_NS + clock * CLOCK_NS


def move(signal, line, clock, clocks):
    def edit(changes):
        return [
            (time + clocks * CLOCK_NS * (name == signal and abs(time - at(line, clock)) < 9),
             name, level)
            for time, name, level in changes
        ]

    return edit


def test_a_simulated_generator_is_clean_until_an_edge_moves():
    tool("iverilog", "-o", "bench", SOURCE / "tests/cli/timing_generator.v")
    tool("vvp", "bench")
    clean = compare(*part(), "--capture", "bench.vcd")
    assert places(clean) == []
    assert {signal["name"] for signal in clean["signals"]} >= {"VD", "HD", "V1A", "V2", "V3A"}
    assert clean["alignment"]["crystal_ppm"] == pytest.approx(-8, abs=0.1)  # 55556 ps a clock

    tool("vvp", "bench", "+line=12")
    moved = compare(*part(), "--capture", "bench.vcd")
    assert places(moved) == [("V2", 1, 12, 66 + 38, "moved")]
    assert moved["differences"][0]["late_s"] == pytest.approx(2 / 18e6, rel=1e-3)


@pytest.mark.parametrize("device", ["cxd2457r", "cxd2437tq", "cxd2492r", "lr38620", "icx412aq"])
def test_a_part_agrees_with_its_own_exports(device):
    for name, span, begins in (("a.vcd", (), (0, 0, 0)), ("b.csv", MID_FIELD, (0, 100, 333))):
        result = compare(*part(device), "--capture", export(*part(device), *span, name=name))
        assert (places(result), start(result), result["messages"]) == ([], begins, "")


@pytest.mark.parametrize("example", ["cxd2437tq-flash", "cxd2492r-preview-af-still"])
def test_events_place_a_capture(example):
    setup = SOURCE / f"data/examples/{example}.json"
    result = compare(setup, "--capture", export(setup, "--from", "1:20:5", "--to", "3:9:0"))
    assert (places(result), start(result)) == ([], (1, 20, 5))


def test_a_capture_with_no_landmark_is_ambiguous_until_told():
    export(*part(), "--from", "0:100:7", "--to", "0:110:0")
    unsure = compare(*part(), "--capture", "board.vcd")
    assert unsure["alignment"]["ambiguous"] and "--start" in unsure["messages"]
    told = compare(*part(), "--capture", "board.vcd", "--start", "0:100:0")
    assert (start(told), told["alignment"]["ambiguous"]) == ((0, 100, 7), False)


def test_the_last_shutter_pulse_places_a_capture():
    export(*SHUTTER, "--from", "0:195:7", "--to", "0:210:0")
    result = compare(*SHUTTER, "--capture", "board.vcd")
    assert (start(result), result["alignment"]["ambiguous"]) == ((0, 195, 7), False)


def test_known_edges_are_told_from_assumed_ones():
    keys = ("signal", "line", "clock", "assumed", "parameter")
    assert places(edited(move("HD", 255, 115, 2)), *keys) == [("HD", 255, 115, False, None)]
    assert places(edited(move("V4", 255, 61, -1)), *keys) == [
        ("V4", 255, 61, True, "draft_v4_rise_clock")
    ]


@pytest.mark.parametrize("signals", ["HD,VD,V2,V4", "VD,V1A,V2,V4"])
def test_a_moved_anchor_blames_no_other_signal(signals):
    signal, clock = ("HD", 0) if "HD" in signals else ("V2", 66)
    result = edited(move(signal, 255, clock, 2), "--signals", signals)
    assert places(result) == [(signal, 0, 255, clock, "moved")]


def test_a_long_line_is_one_difference():
    def stretch(changes):
        return [(time + 3 * CLOCK_NS * (time > at(255, 1000)), *rest) for time, *rest in changes]

    result = edited(stretch)
    assert places(result) == [("HD", 0, 256, 0, "line")]
    assert result["alignment"]["crystal_ppm"] == pytest.approx(-30, abs=5)


@pytest.mark.parametrize("lines", [297, 303])
def test_a_field_of_another_length_is_one_difference(lines):
    export(*part("lr38620"), *MID_FIELD, "--signals", "VD,HD,VH1AX", monitoring_field_lines=lines)
    result = compare(*part("lr38620"), "--capture", "board.vcd")
    assert places(result, "signal", "field", "kind", "parameter") == [
        ("VD", 2, "field", "monitoring_field_lines")
    ]


def test_the_time_before_a_board_starts_is_left_out():
    def wait(changes):
        return [(time + 1e6 * (time > 0), *rest) for time, *rest in changes if time < 2e6]

    export(*part(), "--from", "0:250:2000", "--to", "1:20:0")
    resample("board.vcd", "board.csv", edit=wait)
    Path("cut.csv").write_text("".join(Path("board.csv").read_text().splitlines(True)[:-1]))
    result = compare(*part(), "--capture", "cut.csv")
    assert places(result) == [] and "starts late" in result["messages"]


def test_one_lost_pixel_pulse_is_counted():
    export(*part(), "--from", "0:250:0", "--to", "0:256:0", "--signals", "HD,H1,RG,CKO")

    def lose_pulse(changes):
        return [c for c in changes if c[1] != "RG" or not -9 < c[0] - at(253, 700) < 30]

    resample("board.vcd", "board.csv", ppm=80, edit=lose_pulse)
    result = compare(*part(), "--capture", "board.csv", "--start", "0:250:0")
    assert places(result, "signal", "line", "message") == [
        ("RG", 253, "Pulses in the line: 2287, not 2288")
    ]


@pytest.mark.parametrize("divide, multiply", [(n, 1) for n in range(1, 7)] + [(5, 2), (1, 6)])
@pytest.mark.parametrize("line_clocks", [96, 101])
def test_a_divided_clock_agrees_until_a_pulse_is_lost(divide, multiply, line_clocks):
    clock = {"rise": 20, "fall": 20 + 180 * divide // multiply, "divide": divide,
             "multiply": multiply}
    Path("part.json").write_text(json.dumps({
        "format": "ccd-timing-device", "version": 1, "id": "divided",
        "parameters": [{"name": "oscillator_hz", "unit": "hz", "value": 1e6, "range": [1e6, 2e6]}],
        "signals": [
            {"name": "HD", "kind": "sync", "role": "horizontal-sync", "idle": "H", "active": "L"},
            {"name": "CK", "kind": "clock", "clock": clock}],
        "patterns": [
            {"name": "sync", "pulses": [{"signals": ["HD"], "level": "L", "from": 0, "to": 9}]}],
        "table": {"regions": [{"pattern": "sync"}], "modes": [
            {"label": "Only", "fields": [{"clocks_per_line": line_clocks, "full_lines": 20}]}]},
    }))
    setup = (*part("./part.json"), "--capture")
    export(*part("./part.json"), "--signals", "all")
    assert places(compare(*setup, "board.vcd")) == []

    def lose_pulse(changes):
        lost = [c for c in changes if c[1] == "CK" and c[0] > 5.5 * line_clocks * 1000][:2]
        return [change for change in changes if change not in lost]

    resample("board.vcd", "board.csv", edit=lose_pulse)
    assert places(compare(*setup, "board.csv"), "line", "kind") == [(5, "count")]


def test_a_long_exposure_is_placed_by_its_one_readout():
    setup = part("icx412aq", MODE="af2", EXTRA_FIELDS=5000)
    result = compare(*setup, "--capture", export(*setup, "--from", "4999:9:0", "--to", "5002:9:0"))
    assert (start(result), result["alignment"]["ambiguous"]) == ((4999, 9, 0), False)
    unsure = compare(*setup, "--capture", export(*setup, "--from", "7:40:0", "--to", "10:40:0"))
    assert "fits 4998 places" in unsure["messages"]  # Fields 0 to 4997, as 5001 reads out


def test_a_level_that_sleep_holds_is_not_taken_for_the_readout():
    export(*part(), "--signals", "HD,V1A,SUB", "--from", "0:100:0", "--to", "1:100:0")

    def sleep(changes):
        pins = ("V1A", "V1A_VH", "SUB")
        kept = [c for c in changes if c[1] not in pins or not 1e6 <= c[0] <= 4e6]
        return kept + [(1e6, pin, 1) for pin in pins] + [(4e6, pin, 0) for pin in pins[1:]]

    resample("board.vcd", "board.csv", edit=sleep)
    alignment = compare(*part(), "--capture", "board.csv")["alignment"]
    assert (alignment["landmark"], alignment["line"]) == ("readout", 100)


def test_the_tolerance_follows_the_sample_rate():
    resample(export(*part(), *MID_FIELD), "board.csv", hertz=24e6, ppm=50)
    result = compare(*part(), "--capture", "board.csv")
    assert places(result) == []
    assert result["tolerance_s"] == pytest.approx(1.5 / 24e6, rel=0.05)
    strict = compare(*part(), "--capture", "board.csv", "--tolerance", "2ns")
    assert strict["cut"] == (len(strict["differences"]) == 10000)
    assert places(strict, "time_s") == sorted(places(strict, "time_s")) != []


def test_an_inverted_channel_fails_with_a_hint():
    result = edited(lambda changes: [(t, n, level ^ (n == "V2")) for t, n, level in changes])
    assert {signal for signal, in places(result, "signal")} == {"V2"}
    assert "--map 'V2=!V2'" in result["messages"]


@pytest.mark.parametrize("wires", [{"V1A_VH"}, {"V1A"}, {"HD", "SUB", "V3A", "V3A_VH"}])
def test_the_hints_option_mends_every_inverted_wire(wires):
    hinted = edited(lambda changes: [(t, n, level ^ (n in wires)) for t, n, level in changes])
    option = shlex.split(re.search(r"--map .*'", hinted["messages"])[0])
    assert set(option[1].split(",")) == {f"{wire}=!{wire}" for wire in wires}
    assert places(compare(*SHUTTER, "--capture", "board.csv", *option)) == []


def test_another_oscillator_is_no_crystal_error():
    export(*part(), oscillator_hz="27MHz")
    result = compare(*part(), "--capture", "board.vcd")
    assert places(result, "kind") == [("rate",)]
    assert "27 MHz" in result["messages"]


def test_a_pin_stuck_at_one_voltage_does_not_pass():
    cli("export", *part(), "--signals=HD,V4", "--from=0:20:5", "--to=0:24:0", "-o", "board.csv")
    header, *rows = Path("board.csv").read_text().splitlines()
    for pin, passes in ("V2", False), ("SUB", True):
        stuck = [f"{row},{-7.5 + 0.02 * (i % 2):.2f}" for i, row in enumerate(rows)]
        Path(f"{pin}.csv").write_text("\n".join([f"{header},{pin}", *stuck]))
        arguments = [*part(), "--capture", f"{pin}.csv"]
        if not passes:
            assert "V2 stays at one voltage" in refusal("compare", *arguments)
            arguments.append("--map=V2=")
        assert compare(*arguments)["differences"] == []


def test_a_dead_board_fails_and_no_match_is_an_error():
    Path("dead.csv").write_text("Time [s],HD,V2\n0,1,1\n1,1,1\n")
    result = compare(*part(), "--capture", "dead.csv")
    assert result["cut"] and len(result["differences"]) == 10000
    assert "stops" in result["messages"]
    Path("other.csv").write_text("Time [s],a,b\n0,1,1\n1,0,1\n")
    assert "--map" in refusal("compare", *part(), "--capture", "other.csv")


@pytest.mark.parametrize("setup, changed", [
    (SHUTTER, {"sub_rise_clock": 130, "sub_fall_clock": 160, "draft_v2_fall_clock": 68,
               "draft_transfer_pitch_clocks": 39, "draft_readout_v1a_rise_clock": 905,
               "draft_readout_line": 2, "vd_width_lines": 9, "draft_picture_lines": 250}),
    (part("cxd2457r"), {"clocks_per_line": 1272, "readout_line": 9, "readout_rise_clock": 800}),
    (part("lr38620"), {"monitoring_field_lines": 303, "monitoring_v1x_rise_clock": 80}),
    (part(MODE="af1", CDAT=50), {"af_stage_v2_fall_clock": 16, "af_shift_start_clock": 60}),
    (part("icx412aq", MODE="frame"), {"frame_readout_line": 96, "frame_sweep_stages": 1500,
                                      "frame_stage_clocks": 154, "sweep_start_clock": 60}),
])
def test_calibration_recovers_what_was_changed(setup, changed):
    names = resample(export(*setup, *MID_FIELD, **changed), "bench 7.csv", ppm=80, inverted=True)
    capture = ["--capture", "bench 7.csv", *(f"--map={name}=!{name}" for name in names)]
    result = compare(*setup, *capture, "--calibrate", "-o", "measured.json")
    assert {p["name"]: p["new"] for p in result["calibration"] if p["new"] != p["old"]} == changed
    assert (places(result), start(result)) == ([], (0, 100, 333))
    assert result["alignment"]["crystal_ppm"] == pytest.approx(80, abs=1)

    saved = json.loads(Path("measured.json").read_text())["parameters"]
    for name, value in changed.items():
        assert saved[name] == {"value": value, "source": "bench 7.csv"}
    assert not {"h_stop_clock", "oscillator_hz", "af2_readout_line"} & saved.keys()


def test_calibration_reads_the_pixel_clock():
    changed = {"h_stop_clock": 50, "h_start_clock": 175, "rg_fall_deg": 120}
    export(*part(), "--to", "0:5:0", "--signals", "HD,H1,RG", "--timescale", "10ps", **changed)
    result = compare(*part(), "--capture", "board.vcd", "--calibrate")
    assert {p["name"]: p["new"] for p in result["calibration"] if p["new"] != p["old"]} == changed


def test_calibration_does_not_explain_away_other_settings():
    export(*part(SMD=1, SHD=190), *MID_FIELD)
    result = compare(*SHUTTER, "--capture", "board.vcd", "--calibrate")
    assert all(p["new"] == p["old"] for p in result["calibration"])
    assert set(places(result, "signal", "kind")) == {("SUB", "missing")}


def test_calibration_in_the_wrong_mode_changes_no_line_number():
    export(*part(MODE="frame"), *MID_FIELD)
    result = compare(*part(), "--capture", "board.vcd", "--calibrate")
    assert [p for p in result["calibration"] if p["new"] != p["old"] and "line" in p["name"]] == []
    assert result["differences"]


def test_two_settings_files():
    settings_file("a.json", settings={"SMD": 1, "SHD": 200})
    settings_file("b.json", settings={"SMD": 1, "SHD": 201})
    assert cli_json("compare", "a.json", "--with", "a.json")["differences"] == []
    assert places(compare("a.json", "--with", "b.json")) == [
        ("SUB", 0, 203, 70, "extra"), ("SUB", 0, 203, 125, "extra")]
    phase = compare("a.json", "--param", "rg_fall_deg=100", "--with", "a.json")
    assert places(phase, "signal", "line") == [("RG", line) for line in range(263)]


def test_a_difference_after_twenty_hours_is_found():
    settings_file("a.json")
    settings_file("b.json", events=[{"at": "2150000:9:0", "set": {"VSUB_CONT": 1}}])
    assert places(compare("a.json", "--with", "b.json")) == [("VSUB_CONT", 2150000, 9, 0, "extra")]


@pytest.mark.parametrize("arguments, message", [
    ((), "either"),
    (("--with", "camera.json", "--calibrate"), "needs --capture"),
    (("--with", "camera.json", "--map", "VD=a"), "needs --capture"),
    (("--with", "other.json"), "different parts"),
    (("--capture", "a.csv", "-o", "b.json"), "needs --calibrate"),
    (("--capture", "a.csv", "--calibrate", "-o", "./a.csv"), "would be lost"),
    (("--capture", "a.csv", "--tolerance=-1ns"), "negative"),
])
def test_bad_input(arguments, message):
    Path("a.csv").write_text("Time [s],HD\n0,1\n1,0\n")
    settings_file("other.json", device="lr38620")
    assert message in refusal("compare", settings_file(), *arguments)


def test_inspect_counts_changes_after_the_first_value():
    Path("a.csv").write_text("Time [ms];CS#;CH2 (V)\n-1;1;0,1\n0;0;3,2\n1;0;0\n2,5;1;3,3\n")
    found = cli_json("inspect", "a.csv", "--threshold", "1.5")
    assert found["duration_s"] == pytest.approx(0.0035)
    assert [(s["name"], s["edges"]) for s in found["signals"]] == [("CS#", 2), ("CH2", 3)]
