"""Short runs in Icarus, which starts every register unknown."""

import json
import random
from pathlib import Path

import hdl
import pytest
import random_parts
import random_settings
from hdl import Case, edit
from support import SOURCE

ILX511 = {"device": "ilx511", "settings": {"EXPOSURE": "1100 us"}}


@pytest.mark.parametrize("seed", range(3))
def test_random_parts(seed):
    options = ["--pins", "driver"] if seed == 0 else []
    case = Case("random", random_parts.setup(random.Random(seed), "random", 4), *options,
                to="5:0:0")
    hdl.run_icarus(case)
    case.assert_same_edges()


def test_compare_finds_an_edge_that_is_moved():
    case = Case("moved", ILX511, to="3:0:0")
    hdl.run_icarus(case)
    case.assert_matches()

    edit(case.module, r"(READOUT_ROG_L_TO = \d+'d)16;", r"\g<1>19;")
    hdl.run_icarus(case)
    status, result = case.compare()
    assert status == 1
    assert [cause["signals"] for cause in result["causes"]] == [["ROG"]]


def test_the_usable_pixels_of_a_linear_sensor():
    """Its sheet gives 32 dummy pixels and then 2048, one to each clock of 500 ns."""
    case = Case("linear", ILX511, to="2:0:0")
    hdl.run_icarus(case)
    wires = hdl.changes(case.dump)[0]
    first_fall = next(time for time, level in wires["CLK"][1:] if level == 0)
    start = first_fall // 500_000 * 500_000 + 32 * 500_000
    starts = [start, start + 1_100_000_000]
    assert hdl.pulses(wires["pixel_valid"]) == [(at, at + 2048 * 500_000) for at in starts]
    assert hdl.pulses(wires["line_start"]) == [(at, at + 500_000) for at in starts]
    assert wires["frame_start"] == wires["line_start"]


@pytest.mark.parametrize("inputs", [
    {"BIN": 0}, {"BIN": 9}, {"ROWS": 127}, {"EXPOSURE": 99},
    {"SKIP": 60, "ROWS": 41},  # A condition
    {"SKIP": 151, "ROWS": 1},  # Nothing to draw, and a condition that only warns
])
def test_inputs_that_do_not_fit_are_not_taken(inputs):
    part = json.loads((SOURCE / "tests/chips/table/computed-part.json").read_text())
    if inputs.get("SKIP") == 151:
        part["table"]["conditions"][0]["severity"] = "warning"
    part["table"]["pixel_divide"] = 1
    part["parameters"][0]["value"] = 1000000
    Path("part.json").write_text(json.dumps(part))
    case = Case("unfit", {"device": "./part.json", "settings": {"EXPOSURE": "1 ms", "ROWS": 2}},
                to="1:3:0")
    for name, value in {"BIN": 2, **inputs}.items():
        edit(case.bench, rf"(set_{name} = \d+'d)\d+", rf"\g<1>{value}")
    hdl.run_icarus(case)
    case.assert_same_edges()


@pytest.mark.parametrize("name", random_settings.TABLE_PARTS)
def test_the_core_takes_just_what_check_passes(name):
    random_settings.assert_guarded(random.Random(4), name, 12)


def test_the_tcd1304s_line_is_rounded_up_to_whole_shutter_periods():
    """Cut at 14,777 clocks, the fifth SH period would be a single clock long."""
    case = Case("rounded", {"device": "tcd1304", "settings": {"SH_PERIOD": 3694,
                                                              "ICG_PERIOD": 5 * 3694}},
                to="1:0:200", signals="SH,ICG")
    edit(case.bench, r"(set_ICG_PERIOD = \d+'d)\d+", r"\g<1>14777")
    hdl.run_icarus(case)
    case.assert_same_edges()


def test_names_and_text_cannot_break_it():
    names = ["wire", "3MCK", "clk", "line", "A-B", "A_B", "list", "set_reg", "bench_now", "V_VH"]
    text = "*/ `define \\\u2028 verilator lint_off /* \"%d\" // synthesis translate_off \\"
    Path("part.json").write_text(json.dumps({
        "format": "ccd-timing-device", "version": 1, "id": "9-module", "name": text,
        "parameters": [{"name": "oscillator_hz", "unit": "hz", "value": 1e6, "range": [1e6, 2e6]},
                       {"name": "begin", "unit": "clocks", "value": 3, "range": [1, 5]}],
        "rails": {"VL": -8, "VM": 0, "VH": 15},
        "settings": [{"name": "reg", "kind": "option", "minimum": 1, "maximum": 5},
                     {"name": "idle", "kind": "option", "choices": [{"name": "verilator"},
                                                                    {"name": "end"}]}],
        "signals": [{"name": "V", "kind": "vertical", "levels": ["VL", "VM", "VH"]},
                    *({"name": name, "kind": "clamp"} for name in names[:-1])],
        "patterns": [{"name": "always", "label": "verilator " + text, "copies": "reg", "pitch": 9,
                      "pulses": [{"signals": names[:-1], "level": "H", "from": "begin", "to": 7}]}],
        "table": {"modes": [{"label": text, "fields": [
            {"clocks_per_line": 40, "full_lines": 2, "regions": [{"pattern": "always"}]}]}]},
    }))
    case = Case("hostile", {"device": "./part.json", "title": "x\nverilator " + text}, to="2:0:0")
    hdl.assert_lints(case)
    hdl.run_icarus(case)
    case.assert_same_edges()
    assert hdl.changes(case.dump)[0].keys() == {"V", *names}
