"""What the export says and refuses, and the drivers' pins. No simulator runs here."""

import json
import random
import re
from pathlib import Path

import hdl
import pytest
import random_parts
from support import PROGRAM, SOURCE, cli, cli_json, execute, part, refusal

PARTS = sorted(path.stem for path in (SOURCE / "data" / "devices").glob("*.json"))


def verilog(*arguments):
    return cli("export", *arguments, "--format", "verilog", "-o", "-")


def heading(text):
    return " ".join(text.split("`timescale")[0].replace("//", "").split())


def ports(text):
    return re.findall(r"^    (?:input|output) +(?:wire|reg) +(?:\[\d+:0\] )?(\w+)", text, re.M)


@pytest.mark.parametrize("name", PARTS)
def test_every_part_has_a_module_and_a_bench(name):
    cli("export", *part(name), "-o", "core.v")
    text = Path("core.v").read_text()
    assert f"module {name}_timing (" in text
    assert hdl.FRAMING <= set(ports(text))
    assert ("no serial port" in heading(text)) == (not any("set_" in p for p in ports(text)))
    cli("export", *part(name), "-o", "core.tb.v")
    assert f"ccd-timing compare SETUP --capture {name}_timing.vcd" in Path("core.tb.v").read_text()


def test_a_random_part_has_a_module():
    Path("setup.json").write_text(json.dumps(random_parts.setup(random.Random(5), "any", 2)))
    assert "set_PULSES" in ports(verilog("setup.json"))


def test_a_clock_that_restarts_mid_line_is_not_taken_for_a_fast_crystal():
    Path("setup.json").write_text(json.dumps(random_parts.setup(random.Random(107), "any", 10)))
    cli("export", "setup.json", "--signals=all", "--to=12:0:0", "-o", "exact.vcd")
    result = cli_json("compare", "setup.json", "--capture=exact.vcd")
    assert abs(result["alignment"]["crystal_ppm"]) < 1


def test_the_heading_gives_the_clock_and_the_assumptions():
    text = heading(verilog(*part("icx412aq"), "--param", "h_stop_clock=50"))
    assert "clk must run at 90 MHz" in text
    assumed = text.split("These are assumed")[1]
    assert "sub_rise_clock=300" in assumed
    assert "h_stop_clock" not in assumed and "frame_clocks_per_line" not in assumed


def test_a_failed_check_is_refused_unless_forced():
    setup = [*part("icx412aq", MODE="frame"), "--param", "frame_sweep_stages=1600"]
    message = refusal("export", *setup, "-o", "core.v")
    assert "fast stages" in message and "--force" in message
    assert not Path("core.v").exists()
    assert "fails its check" in heading(verilog(*setup, "--force"))


def test_another_mode_that_overruns_is_never_taken():
    result = execute(PROGRAM, "export", *part("icx412aq"), "--param", "frame_sweep_stages=1600",
                     "-o", "core.v")
    assert "never takes the mode “Frame readout, NTSC”" in result.stderr
    assert "next_mode != FRAME_READOUT_NTSC" in Path("core.v").read_text()


def test_rounding_is_told_with_its_error():
    """90° is a twelfth of 44.4 ns from the nearest third of a period, and 180° is a sixth."""
    result = execute(PROGRAM, "export", *part("icx412aq"), "--clock-multiple", "3", "-o", "core.v")
    assert result.returncode == 0
    assert "7.41 ns, on H1" in result.stderr
    assert "67.5 MHz" in Path("core.v").read_text()
    assert "pulses of" in refusal("export", *part("icx412aq"), "--clock-multiple=1", "-o", "x.v")
    assert "1 to 64" in refusal("export", *part("icx412aq"), "--clock-multiple=0", "-o", "x.v")


def test_a_smaller_error_is_not_worth_a_clock_that_is_hard_to_meet():
    """No multiple of 40.49 MHz is exact. RG falls at 8 ns, and half a period is 12.35 ns."""
    result = execute(PROGRAM, "export", *part("cxd2437tq"), "-o", "core.v")
    assert "4.35 ns, on RG" in result.stderr and "MHz" not in result.stderr
    assert "80.980992 MHz" in Path("core.v").read_text()
    result = execute(PROGRAM, "export", *part("cxd2437tq"), "--clock-multiple=8", "-o", "core.v")
    assert "324 MHz, which a small FPGA may not reach" in result.stderr


def test_a_condition_with_a_wide_divider_is_still_checked():
    device = json.loads((SOURCE / "data/devices/tcd1304.json").read_text())
    device["id"] = "own"
    device["table"]["conditions"][0]["holds"] = "mod(ICG_PERIOD, SH_PERIOD) < 3"
    Path("part.json").write_text(json.dumps(device))
    result = execute(PROGRAM, "export", "--device", "./part.json", "-o", "core.v")
    assert "wide divider" in result.stderr
    assert "new_ICG_PERIOD % new_SH_PERIOD" in Path("core.v").read_text()


def test_pixel_valid_is_left_out_where_a_setting_stops_the_picture():
    device = json.loads((SOURCE / "data/devices/icx424.json").read_text())
    device["id"] = "own"
    device["settings"].append({"name": "IDLE", "kind": "option", "maximum": 1000})
    device["table"]["regions"] += [{"hold": name, "level": "L", "when": {"IDLE": 1000}}
                                   for name in ("H1", "H2")]
    Path("part.json").write_text(json.dumps(device))
    result = execute(PROGRAM, "export", "--device", "./part.json", "-o", "core.v")
    assert "no pixel_valid" in result.stderr
    assert not hdl.FRAMING & set(ports(Path("core.v").read_text()))


def test_arithmetic_that_cannot_be_hardware_is_refused():
    device = json.loads((SOURCE / "tests/chips/table/computed-part.json").read_text())
    device["table"]["modes"][0]["fields"][0]["sections"][4]["lines"] = "50 + 9 / (2 * BIN - 5)"
    Path("part.json").write_text(json.dumps(device))
    message = refusal("export", "--device", "./part.json", "-o", "core.v")
    assert "9 / (2 * BIN - 5)" in message and "negative" in message


def test_a_players_size_does_not_follow_its_duration():
    def lines(fields):
        events = [{"at": f"{fields}:20:0", "set": {"MODE": "frame"}}]
        Path("setup.json").write_text(json.dumps({"device": "cxd2492r", "events": events}))
        return len(verilog("setup.json").splitlines())

    assert lines(100_000) < 1.05 * lines(10)


def waveforms(*arguments):
    cli("export", *arguments, "--timescale", "1ps", "-o", "pins.vcd")
    return hdl.changes("pins.vcd")[0]


def inverted(edges):
    return [(time, 1 - level) for time, level in edges]


def test_driver_pins_follow_the_drivers_table():
    setup = part("icx412aq", SUB_PULSES=5)
    sensor, driver = waveforms(*setup), waveforms(*setup, "--pins", "driver")
    inputs = {"XV1": "V1A", "XSG1A": "V1A_VH", "XSG1B": "V1B_VH", "XV2": "V2", "XV3": "V3B",
              "XSG3A": "V3A_VH", "XSG3B": "V3B_VH", "XV4": "V4", "XSUB": "SUB"}
    assert {name for name in driver if name.startswith("X")} == inputs.keys()
    assert not driver.keys() & inputs.values()
    for name, pin in inputs.items():
        assert driver[name] == inverted(sensor[pin])
    assert inputs.keys() <= set(ports(verilog(*setup, "--pins", "driver")))


def test_rises_are_one_clock_late_in_the_frame_sweep_only():
    setup = [*part("icx412aq", MODE="frame"), "--to", "0:100:0"]
    sensor, driver = waveforms(*setup), waveforms(*setup, "--pins", "driver")
    for name, pin in {"XV1": "V1A", "XV2": "V2", "XV3": "V3A", "XV4": "V4"}.items():
        delays = [(level, round((time - was) * 22.5e-6))
                  for (time, level), (was, _) in zip(driver[name], sensor[pin])][1:]
        assert [delay for level, delay in delays if level] == [1] * 1560 + [0] * 5
        assert not any(delay for level, delay in delays if not level)


@pytest.mark.parametrize("name", ["icx412aq-still", "cxd2492r-power-on", "cxd2457r-power-on",
                                  "cxd2492r-preview-af-still"])
def test_no_pin_is_left_undriven(name):
    wires = waveforms(SOURCE / "data/examples" / f"{name}.json", "--pins=driver", "--to=12:0:0")
    for gate in (each for each in wires if each.startswith("XSG")):
        transfer = wires.get(f"XV{gate[3:]}") or wires[f"XV{gate[3:-1]}"]
        for start, end in hdl.pulses(inverted(wires[gate])):
            assert [level for time, level in transfer if time < end][-1] == 0
            assert not any(start < time < end for time, _ in transfer)


def test_a_linear_sensors_pins_are_all_inverted():
    setup = [*part("tcd1304"), "--signals", "all", "--to", "100us"]
    sensor, driver = waveforms(*setup), waveforms(*setup, "--pins", "driver")
    assert driver == {f"X{name}": inverted(edges) for name, edges in sensor.items()}


def test_charts_show_driver_pins():
    chart = cli("export", *part("icx412aq"), "--pins", "driver", "--format", "svg", "-o", "-")
    assert ">XSG1A<" in chart and ">V1A<" not in chart

    view = {"pins": "driver", "v": {"rows": ["XSG3A", "XV2"]}}
    Path("saved.json").write_text(json.dumps({"device": "icx412aq", "view": view}))
    saved = ["export", "saved.json", "--chart", "v", "--format", "svg", "-o", "-"]
    assert re.findall(r">(X?(?:V|SG)\d\w?)<", cli(*saved)) == ["XSG3A", "XV2"]
    assert re.findall(r">(X?(?:V|SG)\d\w?)<", cli(*saved, "--pins", "sensor")) == ["V3A", "V2"]


def test_pins_that_make_no_sense_are_refused():
    assert "already" in refusal("export", *part("lr38620"), "--pins", "driver", "-o", "x.v")
    assert "sensor or driver" in refusal("export", *part(), "--pins", "fpga", "-o", "x.v")
    assert "does not apply" in refusal("export", *part(), "--pins", "driver", "-o", "x.h")
