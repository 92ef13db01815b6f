"""Whole frames of every mode, and many random parts. `./run test --suite long` runs these."""

import os
import random
import re
from pathlib import Path

import hdl
import pytest
import random_parts
from hdl import Case
from support import PROGRAM, SOURCE, cli_json, tool


def slow_signals(part):
    names = {"icx412aq": "VD,HD,V1A,V1B,V2,V3A,V3B,V4,SUB,MECH_SHUTTER,VSUB_CONT",
             "icx424": "VD,HD,V1,V2,V3,SUB", "cxd2492r": "VD,HD,V1A,V1B,V2,V3A,V3B,V4,SUB,WEN,ID",
             "cxd2457r": "FRO,HRO,V1,V2A,V2B,V3,SUB,EXP,PBLK,ID",
             "cxd2437tq": "VD,HD,XV1,XV2,XV3,XSG,XSUB,PBLK,WEN,BUSY",
             "lr38620": "VD,HD,V1X,V2X,V3X,V4X,VH1AX,VH1BX,VH3AX,VH3BX,OFDX,PBLK"}
    return names[part]


def run(*cases):
    hdl.run_verilator(cases, "-O1")
    for case in cases:
        case.assert_matches()
        case.assert_same_edges()


def pictures(case):
    """For each picture that the dump holds from its start, the pulses of pixel_valid by line."""
    wires = hdl.changes(case.dump)[0]
    marks = [(start, 0, 0) for start, _ in hdl.pulses(wires["frame_start"])]
    marks += [(start, 1, 0) for start, _ in hdl.pulses(wires["line_start"])]
    marks += [(start, 2, end - start) for start, end in hdl.pulses(wires["pixel_valid"])]
    found = []
    for _, kind, width in sorted(marks):
        if kind == 0:
            found.append([])
        elif found and kind == 1:
            found[-1].append([])
        elif found:
            found[-1][-1].append(width)
    return found


def assert_pictures(case, all_settings):
    """Each picture has as many lines and pixels as `report` gives for its settings."""
    found = pictures(case)
    assert len(found) == len(all_settings)
    for picture, settings in zip(found, all_settings):
        report = cli_json("report", case.setup, *(f"--set={k}={v}" for k, v in settings.items()))
        pixels = {round(sum(line) * report["pixel_clock_hz"] / 1e12) for line in picture}
        assert (len(picture), pixels) == (report["output"]["lines"], {report["output"]["columns"]})


def in_turn(part, all_settings, fields_of=lambda settings: 1):
    """A setup that takes one picture with each of the settings, and the position of its end."""
    events, field = [], 0
    for settings, following in zip(all_settings, [*all_settings[1:], None]):
        field += fields_of(settings)
        if following:
            events.append({"at": f"{field - 1}:1:0", "set": following})
    return {"device": part, "settings": all_settings[0], "events": events}, f"{field}:0:0"


def test_every_mode_of_the_icx412aq():
    rng = random.Random(412)
    modes = [{"MODE": mode, "STANDARD": standard, "SUB_PULSES": rng.randrange(20, 60)}
             for mode in ["af2", "af1", "high-frame-rate", "frame"] for standard in ["ntsc", "pal"]]
    setup, end = in_turn("icx412aq", modes, lambda each: 2 if each["MODE"] == "frame" else 1)
    case = Case("modes", setup, to=end, signals=slow_signals("icx412aq"))
    run(case)
    assert_pictures(case, modes)


def test_the_drivers_pins_in_a_sweep():
    setup = {"device": "icx412aq", "settings": {"MODE": "frame", "SUB_PULSES": 850}}
    run(Case("sweep", setup, "--pins", "driver", to="0:99:0"))


def test_binning_and_regions():
    rng = random.Random(1603)
    binnings = [{"BIN_Y": rows, "SUB_PULSES": rng.randrange(60)} for rows in range(1, 9)]
    regions = [{"EXPOSURE": f"{rng.randrange(10, 900)}0 us", "FLUSHES": rng.randint(1, 2),
                "BIN_X": rng.randint(1, 16), "BIN_Y": rng.randint(1, 16),
                "ROI_X": rng.randrange(700), "ROI_WIDTH": rng.randrange(16, 800),
                "ROI_Y": rng.randrange(900), "ROI_HEIGHT": rng.randrange(16, 100)}
               for _ in range(8)]
    setup, end = in_turn("icx424", binnings)
    interline = Case("interline", setup, to=end, signals=slow_signals("icx424"))
    setup, end = in_turn("kaf1603", regions)
    full_frame = Case("full_frame", setup, to=end)
    run(interline, full_frame)
    assert_pictures(interline, binnings)
    assert_pictures(full_frame, regions)


def test_extra_fields():
    setup = {"device": "icx412aq", "settings": {"MODE": "af2", "EXTRA_FIELDS": 2, "SUB_PULSES": 70},
             "events": [{"at": "4:3:0", "set": {"EXTRA_FIELDS": 0}}]}
    case = Case("extra", setup, to="7:0:0", signals=slow_signals("icx412aq") + ",H1")
    run(case)
    assert len(pictures(case)) == 4


@pytest.mark.parametrize("name", ["cxd2492r-preview-af-still", "cxd2457r-preview-then-still",
                                  "cxd2437tq-flash", "lr38620-still"])
def test_a_whole_example_and_its_steady_state(name):
    setup = hdl.example(name)
    case = Case("player", setup, to="15:0:0", signals=slow_signals(setup["device"]))
    hdl.run_verilator([case], "-O1")
    case.assert_matches()
    case.assert_same_edges(tolerance_ps=10_000)
    report = cli_json("report", case.setup, "--at=14:0:0")
    assert len(pictures(case)[-2]) == report["output"]["lines"]


@pytest.mark.parametrize("seed", range(100, 140))
def test_random_parts(seed):
    options = [[], ["--pins", "driver"], ["--clock-multiple", "8"]][seed % 3]
    case = Case("random", random_parts.setup(random.Random(seed), "random", 10), *options,
                to="12:0:0")
    hdl.assert_lints(case)
    hdl.run_icarus(case)
    case.assert_same_edges()


def test_the_manual_leads_to_a_bitstream():
    blocks = re.findall(r"```(\w+)\n(.*?)```", (SOURCE / "docs/fpga.md").read_text(), re.DOTALL)
    for language, text in blocks:
        if language == "sh":
            tool("bash", "-ec", text, env={"PATH": f"{Path(PROGRAM).parent}:{os.environ['PATH']}"})
        else:
            Path("top.v" if language == "verilog" else "top.pcf").write_text(text)
    assert Path("top.bin").stat().st_size > 30_000
