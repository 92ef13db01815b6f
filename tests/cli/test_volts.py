"""The volts at the pins, against ngspice on a netlist written here from the datasheet."""

import bisect
import csv
import json
import math
import re
from pathlib import Path

import pytest
from support import PROGRAM, SOURCE, cli, execute, part, refusal, tool

CLOCK_S = 1 / 22.5e6
FRAME = part("icx412aq", MODE="frame")
V_PINS = ["V1A", "V1B", "V2", "V3A", "V3B", "V4"]

# Clock Equivalent Circuit Constants, in pF.
TO_GROUND = {"V1A": 1500, "V3A": 1500, "V1B": 5600, "V3B": 5600, "V2": 2700, "V4": 2700}
BETWEEN = {
    390: ["V1A V2", "V3A V4"],
    470: ["V1B V2", "V3B V4"],
    120: ["V2 V3A", "V4 V1A"],
    180: ["V2 V3B", "V4 V1B"],
    39: ["V1A V3A"],
    220: ["V1B V3B"],
    62: ["V1A V3B", "V1B V3A"],
    75: ["V2 V4"],
    68: ["V1A V1B", "V3A V3B"],
}
LEVELS = {pin: [-7.5, 0, 15] for pin in V_PINS} | {"H1": [0, 5], "H2": [0, 5]}


def parameters(**values):
    return [f"--param={name}={value}" for name, value in values.items()]


def columns(text):
    heading, *rows = csv.reader(text.splitlines())
    return dict(zip(heading, zip(*([float(cell) for cell in row] for row in rows))))


def logic(setup, span, pins):
    signals = ["--signals", ",".join(pins)]
    return columns(cli("export", *setup, *span, *signals, "--format=csv", "--output=-"))


def volts(setup, *options):
    return columns(cli("export", *setup, *options, "--volts", "--format=csv", "--output=-"))


def source(table, pin, edge_s):
    levels = [LEVELS[pin][int(level)] for level in table[pin]]
    points = [f"0 {levels[0]}"]
    for time, before, after in zip(table["Time [s]"][1:], levels, levels[1:]):
        if before != after:
            points.append(f"{time} {before} {time + edge_s} {after}")
    return f"V{pin} s{pin} 0 PWL({' '.join(points)})"


def datasheet_netlist(table, ohms, edge_s):
    lines = ["ICX412AQ"]
    for pin in list(table)[1:]:
        lines += [source(table, pin, edge_s), f"RD{pin} s{pin} {pin} {ohms}"]
        if pin in TO_GROUND:
            lines += [f"R{pin} {pin} g{pin} 62", f"C{pin} g{pin} common {TO_GROUND[pin]}p"]
        else:
            lines += [f"R{pin} {pin} g{pin} 15", f"C{pin} g{pin} 0 36.5p"]
    if "H1" in table:
        return [*lines, "CHH gH1 gH2 88.5p"]
    for picofarads, pairs in BETWEEN.items():
        for one, other in map(str.split, pairs):
            lines.append(f"C{one}{other} g{one} g{other} {picofarads}p")
    return [*lines, "RGND common 0 18"]


def ngspice(lines, vectors):
    """Times, and the values of each vector."""
    control = [".control", "set wr_singlescale", "run", f"wrdata out {' '.join(vectors)}", "quit"]
    Path("test.cir").write_text("\n".join([*lines, *control, ".endc", ".end", ""]))
    tool("ngspice", "-b", "test.cir")
    return list(zip(*(map(float, line.split()) for line in Path("out").read_text().splitlines())))


def simulate(setup, span, pins, ohms, edge_ns, clocks, vectors):
    netlist = datasheet_netlist(logic(setup, span, pins), ohms, edge_ns * 1e-9)
    step = "0.1n" if "H1" in pins else "10n"
    return ngspice([*netlist, f".tran {step} {clocks * CLOCK_S}"], vectors)


def worst_difference(ours, pin, times, theirs):
    our_times, worst = ours["Time [s]"], 0
    for time, wanted in zip(times, theirs):
        after = min(max(bisect.bisect(our_times, time), 1), len(our_times) - 1)
        share = (time - our_times[after - 1]) / (our_times[after] - our_times[after - 1])
        joined = ours[pin][after - 1] + share * (ours[pin][after] - ours[pin][after - 1])
        worst = max(worst, abs(joined - wanted))
    return worst


def stretch(line, first, clocks):
    return ["--from", f"0:{line}:{first}", "--to", f"0:{line}:{first + clocks}"]


def check(*arguments):
    result = execute(PROGRAM, "check", *arguments, "--json")
    found = json.loads(result.stdout)
    errors = [item for item in found["diagnostics"] if item["severity"] == "error"]
    assert result.returncode == (1 if errors else 0)
    return found


def findings(*arguments):
    return {item["code"]: item for item in check(*arguments)["diagnostics"]}


def worst_case(found, label):
    (margin,) = [margin for margin in found["margins"] if margin["label"] == label]
    return float(margin["value"].replace("−", "-").split()[0])


@pytest.mark.parametrize(
    "mode, line, first, clocks, pins, ohms, edge_ns",
    [
        ("frame", 200, 0, 600, V_PINS, 20, 15),
        ("frame", 0, 0, 700, V_PINS, 50, 350),  # The sweep
        ("high-frame-rate", 1, 0, 1400, V_PINS, 56, 900),  # Readout, and ramps that overlap
        ("frame", 200, 420, 20, ["H1", "H2"], 10, 5),
    ],
)
def test_the_volts_are_those_of_ngspice(mode, line, first, clocks, pins, ohms, edge_ns):
    kind = pins[0][0].lower()
    driver = {f"{kind}_driver_ohms": ohms, f"{kind}_driver_edge_ns": edge_ns}
    setup = [*part("icx412aq", MODE=mode), *parameters(**driver)]
    span = stretch(line, first, clocks)
    times, *theirs = simulate(setup, span, pins, ohms, edge_ns, clocks, [f"v({p})" for p in pins])
    ours = volts(setup, *span, "--signals", ",".join(pins))

    assert list(ours) == ["Time [s]", *pins]
    assert ours["Time [s]"][-1] == pytest.approx(clocks * CLOCK_S)
    for pin, values in zip(pins, theirs):
        assert max(values) - min(values) > 4
        assert worst_difference(ours, pin, times, values) < 0.05


def test_ngspice_runs_the_netlist_as_it_is_even_from_within_an_edge():
    setup, span = part("icx412aq", MODE="af1", SUB_PULSES=50), stretch(30, 301, 220)
    cli("export", *setup, *span, "-o", "line.cir")
    measured = dict(re.findall(r"(?m)^(\w+_m..)\s+=\s+(\S+)", tool("ngspice", "-b", "line.cir")))
    ours = volts(setup, *span)
    pins = list(ours)[1:]
    assert pins == [*V_PINS, "H1", "H2", "RG", "SUB"]
    assert float(measured["v2_min"]) == pytest.approx(min(ours["V2"]), abs=0.05)

    netlist = Path("line.cir").read_text().splitlines()[:-1]
    times, *theirs = ngspice(netlist, [f"v({pin})" for pin in pins])
    for pin, values in zip(pins, theirs):
        assert worst_difference(ours, pin, times, values) < 0.1, pin


def test_a_title_cannot_become_a_command_of_the_netlist():
    Path("a.json").write_text(json.dumps({"device": "icx412aq", "title": "a\n.include b"}))
    netlist = cli("export", "a.json", "--signals=V2", "--format=spice", "--output=-").splitlines()
    assert [line[0] for line in netlist if ".include" in line] == ["*"]


def test_a_long_table_is_the_same_line_after_line():
    table = volts(FRAME, "--from=0:200:0", "--to=0:208:0", "--signals=H1")
    times = table["Time [s]"]
    assert all(a < b for a, b in zip(times, times[1:]))
    first = bisect.bisect(times, 2544 * CLOCK_S)
    later = [time + 7 * 2544 * CLOCK_S for time in times[:first]]
    assert worst_difference(table, "H1", later, table["H1"][:first]) < 0.03


def test_coupling_and_rail_currents_are_those_of_ngspice():
    """With the sweep left out, every transfer is that of this line."""
    setup = [*FRAME, *parameters(v_driver_ohms=50, v_driver_edge_ns=15, frame_sweep_stages=0)]
    currents = [f"i(V{pin})" for pin in V_PINS]
    sources = [f"v(s{pin})" for pin in V_PINS]
    pins = [f"v({pin})" for pin in V_PINS]
    times, *rest = simulate(setup, stretch(200, 0, 900), V_PINS, 50, 15, 900,
                            currents + sources + pins)
    amperes, sources, pins = rest[:6], rest[6:12], rest[12:]
    found = check(*setup)

    # Before its own first edge, a pin is off its level by coupling alone.
    v2_moves = bisect.bisect(times, 208 * CLOCK_S)
    coupling = max(abs(value) for value in pins[2][:v2_moves])
    assert 0.3 < coupling <= abs(worst_case(found, "Coupling at the middle level")) + 0.01 < 0.6

    def on_low_rail(pin, i):
        later = sources[pin][min(i + 1, len(times) - 1)]
        return later < sources[pin][i] or later == pytest.approx(-7.5)

    low = [sum(amperes[p][i] for p in range(6) if on_low_rail(p, i)) for i in range(len(times))]
    charge = sum((b - a) * (x + y) / 2 for a, b, x, y in zip(times, times[1:], low, low[1:]))
    (rail,) = [r for r in found["rail_currents"] if (r["rail"], r["during"]) == ("VL", "line")]
    assert rail["mean_a"] == pytest.approx(abs(charge) / (2544 * CLOCK_S), rel=0.02)
    assert rail["peak_a"] == pytest.approx(max(map(abs, low)), rel=0.03)
    assert rail["assumed"]


def test_mean_currents_are_charge_times_frequency():
    slow = parameters(v_driver_ohms=1, h_driver_ohms=1, oscillator_hz=2500000)
    found = check(*FRAME, "--set=SUB_PULSES=400", *slow)["rail_currents"]
    mean = {(rail["rail"], rail["during"]): rail["mean_a"] for rail in found}
    # Each of the two H clocks charges its own capacitor, and turns the one between them over.
    h_coulombs = 2 * 5 * (36.5e-12 + 2 * 88.5e-12)
    assert mean["H", "line"] == pytest.approx(h_coulombs * 2.5e6 * 2168 / 2544, rel=0.01)
    assert mean["RGH", "line"] == pytest.approx(8e-12 * 3.3 * 2.5e6, rel=0.01)
    assert mean["SUBH", "line"] == pytest.approx(1e-9 * 22.5 * 2.5e6 / 2544, rel=0.01)
    assert mean["VL", "sweep"] == pytest.approx(mean["VL", "line"] * 2544 / 152, rel=0.01)
    assert ("VH", "readout-line") in mean and ("VH", "line") not in mean


def test_an_edge_is_timed_from_10_to_90_percent():
    # A sudden step into 1000 pF through 100 Ω takes ln 9 time constants.
    found = check(*FRAME, "--set=SUB_PULSES=9", *parameters(v_driver_ohms=100, v_driver_edge_ns=0))
    assert worst_case(found, "Shutter edge at the pin") == pytest.approx(219.7, abs=1)
    assert worst_case(found, "Cross-point of H1 and H2") == pytest.approx(2.5, abs=0.01)


@pytest.mark.parametrize("standard", ["ntsc", "pal"])
@pytest.mark.parametrize("mode", ["frame", "high-frame-rate", "af1", "af2"])
def test_our_own_edges_keep_every_limit(mode, standard):
    assert findings(*part("icx412aq", MODE=mode, STANDARD=standard, SUB_PULSES=20)) == {}


def test_a_finding_is_an_error_only_once_the_driver_is_the_users():
    poor_ground = edited_part(lambda new: new["electrical"]["networks"][0].update(ground_ohms=60))
    weak = [*poor_ground, "--param=v_driver_ohms=200"]
    codes = ["level-reached", "clock-coupling", "edge-time"]
    assumed = findings(*weak)
    assert [assumed[code]["severity"] for code in codes] == ["warning"] * 3
    known = findings(*weak, "--param=v_driver_edge_ns=15")
    assert [known[code]["severity"] for code in codes] == ["error", "error", "warning"]


def edited_part(edit):
    device = json.loads((SOURCE / "data/devices/icx412aq.json").read_text())
    device["id"] = "mine"
    edit(device)
    Path("mine.json").write_text(json.dumps(device))
    return ["--device", "mine.json"]


def test_clocks_that_do_not_cross_high_enough():
    def part_the_clocks(device):
        (h2,) = [signal for signal in device["signals"] if signal["name"] == "H2"]
        h2["clock"] = {"rise": 180, "fall": 300}

    assert findings(*edited_part(part_the_clocks))["cross-point"]["severity"] == "warning"


def test_a_stated_edge_time_has_its_limit():
    found = findings(*FRAME, *parameters(oscillator_hz=10000000, h_edge_ns=15))
    assert found["edge-time"]["severity"] == "error"


@pytest.mark.parametrize(
    "mode, values, words",
    [
        ("high-frame-rate", {"hfr_readout_v1a_rise_clock": 600}, ["21.1 µs", "10 µs", "22.5 V"]),
        ("af2", {"hfr_readout_v1a_rise_clock": 880}, ["0.104", "duty"]),  # 195 of 187,688 clocks
        ("frame", {"vh_volts": 17}, ["24.5 V", "24 V"]),
        ("frame", {"h_volts": 7}, ["7 V", "6.5 V"]),
        ("frame", {"vl_volts": -11}, ["−11 V", "−10 V"]),
        ("frame", {"vdd_volts": 23}, ["23 V", "22 V"]),
    ],
)
def test_absolute_maxima(mode, values, words):
    setup = [*part("icx412aq", MODE=mode), *parameters(**values)]
    finding = findings(*setup)["absolute-maximum"]
    assert finding["severity"] == "error"
    assert all(word in finding["message"] for word in words), finding["message"]
    assert "absolute-maximum" in execute(PROGRAM, "report", *setup, "--json").stdout


@pytest.mark.parametrize(
    "values, broken",
    [
        ({"sub_bias_volts": 2.5}, {"SUB above VDD": -12.5, "H pins to SUB": 2.5}),
        ({"sub_bias_volts": 21}, {"SUB above VL": 51, "SUB to ground": 43.5,
                                  "V1 and V3 to SUB": -51, "V2 and V4 to SUB": -51,
                                  "H pins to SUB": -43.5}),
        ({"rg_bias_volts": 20}, {"RG to ground": 23.3, "RG to SUB": 12.3}),
        ({"sub_volts": 26}, {"SUB above CSUB": 26}),
    ],
)
def test_the_maxima_of_rg_and_sub_count_from_their_biases(values, broken):
    found = check(*FRAME, "--set=SUB_PULSES=20", *parameters(**values))
    labels = [margin["label"] for margin in found["margins"]
              if (margin["code"], margin["standing"]) == ("absolute-maximum", "broken")]
    assert {label: worst_case(found, label) for label in labels} == broken


def test_a_fault_is_an_error_only_once_the_bias_is_the_users():
    wide = [*FRAME, "--set=SUB_PULSES=20", "--param=sub_volts=30"]
    assert findings(*wide)["absolute-maximum"]["severity"] == "warning"
    assert findings(*wide, "--param=sub_bias_volts=12")["absolute-maximum"]["severity"] == "error"


def test_another_part_drives_sub_from_the_sensors_bias():
    found = check(*part(SMD=1, SHD=20), "--param=vl_volts=-8", "--sensor=icx412aq")
    assert worst_case(found, "SUB to ground") == 11 + 15 + 8
    assert worst_case(found, "SUB above VL") == 11 + 15 + 8 + 8
    assert worst_case(found, "SUB above VDD") == 11 - 15  # Not the generator's own 3.3 V


def test_a_swing_counts_from_the_level_that_was_reached():
    # A square wave of period T swings a capacitor by tanh(T / 4RC) of its height.
    slow = parameters(h_driver_ohms=1000, h_driver_edge_ns=0, rg_fall_deg=180)
    swing = worst_case(check(*FRAME, *slow), "Swing reached, RG")
    assert swing == pytest.approx(3.3 * math.tanh(CLOCK_S / (4 * 1000 * 8e-12)), abs=0.005)


def test_a_horizontal_fall_may_not_be_much_quicker_than_the_rise():
    def state(rise_ns, fall_ns):
        def edit(device):
            (h1,) = [signal for signal in device["signals"] if signal["name"] == "H1"]
            h1.update(rise_ns=rise_ns, fall_ns=fall_ns)

        return findings(*edited_part(edit))

    assert "where at most 2 ns" in state(8, 5)["edge-time"]["message"]
    assert state(5, 8) == {}


def test_what_cannot_be_checked_is_listed():
    for setup in (FRAME, [*part(), "--sensor=icx412aq"]):
        standings = {margin["label"]: margin["standing"] for margin in check(*setup)["margins"]}
        assert standings["Absolute maxima of VOUT"] == "unjudged"


@pytest.mark.parametrize(
    "device, name, value",
    [("cxd2457r", "vh_volts", 19), ("lr38620", "vdd4_volts", 6)],
)
def test_a_generator_has_maxima_of_its_own(device, name, value):
    assert "absolute-maximum" in findings(f"--device={device}", f"--param={name}={value}")


def test_a_generator_is_held_to_the_sensors_maxima():
    long_pulse = [*part(), "--param=draft_readout_v1a_rise_clock=600"]
    assert "absolute-maximum" not in findings(*long_pulse)
    assert "20 µs" in findings(*long_pulse, "--sensor=icx412aq")["absolute-maximum"]["message"]


def test_steps_shorter_than_the_drivers_edges_are_told():
    finding = findings(*part(MODE="draft"))["driver-step"]
    assert (finding["severity"], finding["assumed"]) == ("note", True)
    assert "222 ns" in finding["message"] and "350 ns" in finding["message"]
    moved = findings(*part(), "--param=draft_v4_rise_clock=58")
    assert moved["driver-step"]["severity"] == "warning"
    assert "driver-step" not in findings(*part(MODE="frame"))


def test_a_picture_gives_the_scale_and_the_drivers():
    picture = ["export", *FRAME, "--chart=h", "--format=svg", "--output=-"]
    drawn = cli(*picture, "--volts", "--param=v_driver_ohms=33")
    for text in (">gate<", "33 Ω", "≈50 ns", "+22.5 V"):
        assert text in drawn and text not in cli(*picture)


def test_the_manuals_circuit_works():
    manual = (SOURCE / "docs/volts.md").read_text(encoding="utf-8")
    device = json.loads((SOURCE / "data/devices/icx424.json").read_text(encoding="utf-8"))
    device |= json.loads("{%s}" % re.search(r"(?s)```json\n(.*?)```", manual)[1]) | {"id": "mine"}
    Path("mine.json").write_text(json.dumps(device))
    assert worst_case(check("--device=mine.json"), "Low level") < -7


def test_a_part_with_no_circuit_says_so():
    for output in (["--volts", "-o", "a.png"], ["--volts", "-o", "a.csv"], ["-o", "a.cir"]):
        assert "no equivalent circuit" in refusal("export", *part(), *output)
    assert "no equivalent circuit" in " ".join(cli("check", *part()).split())
    assert "does not apply" in refusal("export", *FRAME, "--volts", "-o", "a.vcd")
    assert "HD" in refusal("export", *FRAME, "--volts", "--signals=HD", "-o", "a.csv")
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    "path, value, words",
    [
        ("networks 1 capacitors", [{"gates": ["H1"], "pf": 1}], "H2 needs a capacitor"),
        ("networks 1 capacitors 0 gates", ["V2"], "its own network"),
        ("networks 1 capacitors 0 pf", 0, "must be from"),
        ("networks 1 series_ohms", -1, "must be from"),
        ("networks 1 driver_ohms", "vl_volts", "never be negative"),
        ("networks 1 signals", ["H1", "HD"], "no volts"),
        ("limits 0 signals", ["V2", "V2"], "twice"),
        ("limits 10 signals", ["H1", "RG"], "one network"),
        ("absolute_maxima 1 pulse", {"maximum": 30, "ns": 1}, "needs “against”"),
    ],
)
def test_mistakes_in_a_circuit_are_named(path, value, words):
    def spoil(device):
        *keys, last = [int(key) if key.isdigit() else key for key in path.split()]
        place = device["electrical"]
        for key in keys:
            place = place[key]
        place[last] = value

    assert words in refusal("check", *edited_part(spoil))
