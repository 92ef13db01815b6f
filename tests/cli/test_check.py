"""`check`, on setups and on captures that are written here from the datasheet's numbers."""

import json
import re
from pathlib import Path

import pytest
from support import PROGRAM, SOURCE, cli, cli_json, execute, part, refusal, settings_file

SENSOR = part("icx412aq")
CLOCK_PS = 44444


def check(*arguments):
    """The findings by code, and the margins by label."""
    result = execute(PROGRAM, "check", *arguments, "--json")
    found = json.loads(result.stdout)
    assert result.returncode == any(each["severity"] == "error" for each in found["diagnostics"])
    return (
        {each["code"]: each for each in found["diagnostics"]},
        {each["label"]: each for each in found["margins"]},
    )


def write_vcd(changes, end_ps, step_ps=1):
    """`changes` maps each wire to (picoseconds, level) pairs; they are sampled every `step_ps`."""
    marks = {name: chr(ord("A") + index) for index, name in enumerate(changes)}
    rows = sorted(
        ((-(-time // step_ps) * step_ps, f"{level}{marks[name]}")
         for name, edges in changes.items() for time, level in edges),
        key=lambda row: row[0],
    )
    Path("board.vcd").write_text(
        "$timescale 1ps $end\n"
        + "".join(f"$var wire 1 {mark} {name} $end\n" for name, mark in marks.items())
        + "$enddefinitions $end\n"
        + "".join(f"#{time}\n{change}\n" for time, change in rows)
        + f"#{end_ps // step_ps * step_ps}\n"
    )
    return ["--capture", "board.vcd"]


def pulses(starts, width_ps):
    return [(0, 0), *(edge for start in starts for edge in ((start, 1), (start + width_ps, 0)))]


def clock(delay_ps, high_ps=CLOCK_PS // 2):
    return pulses(range(1001 + delay_ps, 100 * CLOCK_PS, CLOCK_PS), high_ps)


def test_no_default_example_or_chart_has_an_error_or_warning():
    setups = [part(each["id"]) for each in cli_json("devices")]
    setups += [[path] for path in (SOURCE / "data/examples").glob("*.json")]
    for path in (SOURCE / "data/devices").glob("*.json"):
        seen = [{}]  # Many charts are views of one setup, which is often the default
        for chart in json.loads(path.read_text(encoding="utf-8"))["charts"]:
            content = {key: chart[key] for key in ("settings", "events") if chart.get(key)}
            if content not in seen:
                seen.append(content)
                name = f"{path.stem}-{chart['id']}.json"
                setups.append([settings_file(name, device=path.stem, **content)])
    assert len(setups) > 60
    for setup in setups:
        assert cli("check", *setup).startswith("Errors: 0. Warnings: 0."), setup


def test_the_readable_form_gives_place_source_and_margins():
    events = [{"at": "3:7:0", "set": {"RST": 0}, "width": "30ns"}]
    name = settings_file(events=events)
    result = execute(PROGRAM, "check", name)
    assert result.returncode == 1
    for text in ("reset-width", "3:7:0, RST", "−5 ns", "RST loading", "+56 clocks"):
        assert text in result.stdout
    assert "reset-width" not in check(name, "--to", "3:0:0")[0]


@pytest.mark.parametrize(
    "device, event, code, place",
    [
        ("cxd2492r", {"at": "3:7:0", "word": "0x001400000080"}, "word-chip-id", "3:7"),
        ("cxd2457r", {"at": "2:99:0", "set": {"FINE": 1}}, "mode-prohibited", "3:7"),
        ("icx412aq", {"at": "1:99:0", "set": {"SUB_PULSES": 999}}, "shutter-count-cut", "3:0"),
    ],
)
def test_the_end_is_not_part_of_what_is_checked(device, event, code, place):
    name = settings_file(device=device, events=[event])
    assert code not in check(name, "--to", f"{place}:0")[0]
    assert code in check(name, "--to", f"{place}:1")[0]


def test_bad_options():
    assert "icx412aq" in refusal("check", *part(), "--sensor", "icx412")
    assert "not a sensor" in refusal("check", *part(), "--sensor", "cxd2457r")
    assert "--to" in refusal("check", *part(), "--to", "0")
    assert "--capture" in refusal("check", *part(), "--map", "VD=D0")


def test_a_device_file_says_what_kind_of_part_it_is():
    own = json.loads((SOURCE / "docs/own-part.json").read_text())
    Path("generator.json").write_text(json.dumps({**own, "kind": "generator"}))
    assert "not a sensor" in refusal("check", *part(), "--sensor", "generator.json")

    Path("lens.json").write_text(json.dumps({**own, "kind": "lens"}))
    assert "generator" in refusal("check", "--device", "lens.json")

    for said in ({}, {"kind": "sensor"}):
        Path("sensor.json").write_text(json.dumps({**own, **said}))
        assert check("--device", "generator.json", "--sensor", "sensor.json")[1]


def test_a_users_part_is_held_to_the_sensor():
    findings, margins = check("--device", SOURCE / "docs/own-part.json", "--sensor", "icx412aq")
    assert margins["Readout pulse"]["value"] == "2.5 µs"
    assert findings["readout-width"]["signal"] == "V2"
    assert "needs RG" in findings["not-judged"]["message"]


@pytest.mark.parametrize(
    "width_ns, step_ns, standing",
    [(3130, 1, "kept"), (3127, 1, "broken"), (3100, 100, "unjudged"), (2900, 100, "broken")],
)
def test_a_captured_width_allows_for_the_resolution(width_ns, step_ns, standing):
    wires = {"V1A_VH": pulses([1_001_000, 9_300_000], width_ns * 1000)}
    findings, margins = check(*SENSOR, *write_vcd(wires, 20_000_000, step_ns * 1000), *(
        f"--map={pin}_VH=V1A_VH" for pin in ("V1A", "V1B", "V3A", "V3B")))
    assert margins["Readout pulse"]["standing"] == standing
    assert ("readout-width" in findings) == (standing == "broken")
    assert "Shutter pulse (needs SUB)" in findings["not-judged"]["message"]


@pytest.mark.parametrize("skew_ps, broken", [(5700, False), (5800, True), (CLOCK_PS // 2, True)])
def test_captured_horizontal_clocks_must_oppose(skew_ps, broken):
    wires = {"H1": clock(0), "H2": clock(CLOCK_PS // 2 + skew_ps)}
    findings, _ = check(*SENSOR, *write_vcd(wires, 102 * CLOCK_PS))
    assert ("horizontal-overlap" in findings) == broken
    assert "horizontal-width" not in findings


def test_a_slow_analyser_does_not_judge_the_pixel_clocks():
    wires = {"H1": clock(0), "H2": clock(CLOCK_PS // 2), "SUB": pulses([300_000], 3_200_000)}
    findings, margins = check(*SENSOR, *write_vcd(wires, 102 * CLOCK_PS, 40_000))
    assert list(findings) == ["not-judged"]
    assert "too coarse" in margins["Horizontal clock high"]["margin"]
    assert margins["Shutter pulse"]["standing"] == "kept"


def test_a_capture_with_nothing_to_judge_is_no_pass():
    assert "--map" in refusal("check", *SENSOR, *write_vcd({"D0": clock(0)}, 102 * CLOCK_PS))


def test_a_capture_is_judged_without_the_setups_edges():
    cli("export", *SENSOR, "--to", "2:5:0", "-o", "board.vcd")
    capture = ["--capture", "board.vcd"]
    findings, margins = check(*SENSOR, "--param=hfr_readout_v1a_fall_clock=1010", *capture)
    assert list(findings) == ["not-judged"]
    assert margins["Charge in the vertical register"]["standing"] == "kept"
    assert not margins["Readout pulse"]["assumed"]
    findings, _ = check(*SENSOR, *capture, "--map=V2=V4", "--map=V4=V2")
    assert {"packets-merge", "packets-move-backwards"} & set(findings)


def test_the_charge_model_follows_captured_pixels():
    signals = "--signals=V1A,V1B,V2,V3A,V3B,V4,H1"
    for start, harmed in ((508, False), (400, True)):
        cli("export", *SENSOR, f"--param=hfr_h_start_clock={start}", signals, "--to=0:20:0",
            "--timescale=100ps", "-o", "board.vcd")
        findings, _ = check(*SENSOR, "--capture", "board.vcd")
        assert set(findings) - {"not-judged"} == ({"transfer-during-pixels"} if harmed else set())


def test_a_captured_still_picture():
    still = json.loads((SOURCE / "data/examples/icx412aq-still.json").read_text())
    cases = ((20, "0", "kept"), (19, "0", "broken"), (20, "2:9:0", "unjudged"))
    for count, start, standing in cases:
        cli("export", settings_file(**still), f"--set=SUB_PULSES={count}", "--from", start,
            "--to=3:200:0", "-o", "board.vcd")
        _, margins = check(*SENSOR, "--capture", "board.vcd")
        assert margins["Shutter pulses before a still"]["standing"] == standing
        # The last 17 lines of the preview make three transfers each, and the sweep 1560.
        assert margins["Transfers from closing to readout"]["value"] == str(17 * 3 + 1560)


def test_the_manual_lists_every_code():
    manual = (SOURCE / "docs/checks.md").read_text(encoding="utf-8")
    codes = set()
    for path in (SOURCE / "src").rglob("*.c"):
        text = path.read_text(encoding="utf-8")
        if not {"app", "cli"} & set(path.relative_to(SOURCE).parts) and ".code =" in text:
            codes |= set(re.findall(r'"([a-z]+(?:-[a-z]+)+)"', text))
    for path in (SOURCE / "data/devices").glob("*.json"):
        codes |= set(re.findall(r'"code": "(.*?)"', path.read_text(encoding="utf-8")))
    first_cells = re.findall(r"^\|(.*?)\|", manual.split("## Codes")[1], re.MULTILINE)
    assert len(codes) > 60
    assert codes - set(re.findall(r"`(.*?)`", "".join(first_cells))) == set()


def test_rules_in_a_users_device_file():
    manual = (SOURCE / "docs/device-file.md").read_text(encoding="utf-8").split("## Rules")[1]
    rule = json.loads(re.search(r"```json\n(.*?)```", manual, re.DOTALL)[1])
    device = json.loads((SOURCE / "docs/own-part.json").read_text(encoding="utf-8"))

    def with_rule(**changes):
        Path("part.json").write_text(json.dumps({**device, "rules": [{**rule, **changes}]}))
        return ["--device", "part.json"]

    assert "readout-width" not in check(*with_rule(minimum=2700))[0]
    assert check(*with_rule(minimum=2701))[0]["readout-width"]["margin"] == "−1 ns"
    for changes, cause in (
        ({"signals": []}, "signals"),
        ({"signals": ["V2", "V1"]}, "VH"),
        ({"signals": ["V9"]}, "V9"),
        ({"measure": "overlap"}, "signals"),
        ({"measure": "still-lead"}, "only for the measure"),
        ({"minimum": -1}, "minimum"),
        ({"edge_ns": "slope"}, "slope"),
    ):
        assert cause in refusal("check", *with_rule(**changes))


def test_report_plans_a_trigger():
    line_s = 1616 * 2 / 40490496
    fast = part("cxd2437tq", SMD2=1, SHUTTER=10)
    plan = cli_json("report", *fast)["trigger"]
    assert plan["latest_start_s"] - plan["earliest_start_s"] == pytest.approx(line_s)
    assert plan["flash_to_s"] - plan["flash_from_s"] == pytest.approx((9 + 510 / 1616) * line_s)
    assert "discharge_lines" in plan["assumptions"]
    assert "until ESG falls" in cli("report", *fast, "--set=SMDE=0")
    assert "shutter is off" in cli_json("report", *part("cxd2437tq"))["trigger"]["ignored"]
    assert "trigger" not in cli_json("report", *part())
