"""Whole frames of every mode, and many random parts. `./run test --suite long` runs these."""

import os
import random
import re
from pathlib import Path

import hdl
import pytest
import random_parts
import random_settings
import whole_frames
from hdl import Case
from support import PROGRAM, SOURCE, cli_json, tool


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
    case = Case("modes", setup, to=end)
    whole_frames.run(case, "icx412aq")
    assert_pictures(case, modes)


def test_every_change_of_mode():
    """From autofocus, the high frame rate's first picture holds old rows, and is still marked."""
    names = ["af2", "af1", "high-frame-rate", "frame"]
    order = [1, 0, 2, 0, 3, 1, 2, 1, 3, 2, 3, 0]
    events = [{"at": f"{i}:0:3", "set": {"MODE": names[mode]}} for i, mode in enumerate(order)]
    case = Case("changes", {"device": "icx412aq", "settings": {"MODE": "af2"}, "events": events},
                to="14:0:0")
    whole_frames.run(case, "icx412aq")
    case.assert_framing(stale={4, 8})


def test_pins_act_at_once_through_a_still_picture():
    case = Case("still", hdl.example("icx412aq-still"), "--pins", "driver", to="7:0:0")
    whole_frames.run(case, "icx412aq")
    case.assert_framing(stale={2, 3})


def test_the_drivers_pins_in_a_sweep():
    setup = {"device": "icx412aq", "settings": {"MODE": "frame", "SUB_PULSES": 850}}
    whole_frames.run(Case("sweep", setup, "--pins", "driver", to="0:99:0"), "icx412aq")


def test_every_binning_of_the_icx424():
    rng = random.Random(424)
    binnings = [{"BIN_Y": rows, "SUB_PULSES": rng.randrange(60)} for rows in range(1, 9)]
    setup, end = in_turn("icx424", binnings)
    case = Case("binnings", setup, to=end)
    whole_frames.run(case, "icx424")
    assert_pictures(case, binnings)
    case.assert_framing()


# Once the KAF-1603's shutter has closed, the model finds no readout in a field that leaves it open.
@pytest.mark.parametrize("part, fields, fixed", [
    ("icx412aq", 16, {}), ("icx424", 16, {}), ("ilx511", 60, {}), ("tcd1304", 60, {}),
    ("kaf1603", 30, {"SHUTTER": "closes"}), ("kaf1603", 20, {"SHUTTER": "open"})])
def test_random_settings_and_changes(part, fields, fixed):
    """The export fits pixel_valid to settings of its own, which it draws in another way."""
    setup = random_settings.changing(random.Random(fields), part, fields, fixed)
    case = Case("changes", setup, to=f"{fields}:0:0")
    whole_frames.run(case, part)
    case.assert_framing()


@pytest.mark.parametrize("part", random_settings.TABLE_PARTS)
def test_the_core_takes_just_what_check_passes(part):
    random_settings.assert_guarded(random.Random(16), part, 300)


@pytest.mark.parametrize("name, fields", [
    ("cxd2492r-preview-af-still", 16), ("cxd2457r-preview-then-still", 9), ("cxd2437tq-flash", 6),
    ("lr38620-still", 11)])
def test_a_whole_example_and_its_steady_state(name, fields):
    setup = hdl.example(name)
    once = Case("once", setup).periods()
    case = Case("player", setup, to=f"{fields}:0:0")
    assert case.periods() > once
    whole_frames.run(case, setup["device"], tolerance_ps=case.rounding_ps() + 1)
    case.assert_framing()
    report = cli_json("report", case.setup, f"--at={fields - 1}:0:0")
    assert len(pictures(case)[-2]) == report["output"]["lines"]


def test_random_parts():
    options = [[], ["--pins", "driver"], ["--clock-multiple", "8"]]
    cases = [Case(f"random{seed}", random_parts.setup(random.Random(seed), f"random{seed}", 10),
                  *options[seed % 3], to="12:0:0") for seed in range(100, 140)]
    hdl.assert_lints(*cases)
    hdl.run_verilator(cases)
    for case in cases:
        case.assert_same_edges()
        case.assert_matches()


def test_the_manual_leads_to_a_bitstream():
    blocks = re.findall(r"```(\w+)\n(.*?)```", (SOURCE / "docs/fpga.md").read_text(), re.DOTALL)
    for language, text in blocks:
        if language == "sh":
            tool("bash", "-ec", text, env={"PATH": f"{Path(PROGRAM).parent}:{os.environ['PATH']}"})
        else:
            Path("top.v" if language == "verilog" else "top.pcf").write_text(text)
    assert Path("top.bin").stat().st_size > 30_000
