import json

import pytest
from support import PROGRAM, cli, cli_json, execute, part, refusal, settings_file


def test_the_answer_agrees_with_the_report():
    answer = cli_json("solve", *part(), "--exposure", "1/250")
    assert set(answer["settings"]) == {"SMD", "SVD", "SHD", "SPL"}
    for point in (answer, answer["shorter"], answer["longer"]):
        report = cli_json("report", *part(**point["settings"]))
        assert report["exposure_s"] == point["exposure_s"]
        assert report["frame_rate_hz"] == point["frame_rate_hz"]
    assert answer["shorter"]["exposure_s"] < 0.004 < answer["longer"]["exposure_s"]
    assert abs(answer["exposure_s"] - 0.004) <= 2288 / 18e6 / 2
    assert answer["assumptions"]


def test_it_solves_for_the_mode_in_force():
    file = settings_file(events=[{"at": "1:0:0", "set": {"MODE": "af2"}}])
    answer = cli_json("solve", file, "--at", "2:0:0", "--exposure", "1ms")
    assert answer["frame_rate_hz"] == pytest.approx(18e6 / 150150)


def test_a_hold_plan_is_a_settings_file():
    result = execute(PROGRAM, "solve", *part("cxd2457r"), "--exposure", "10 min", "--json")
    assert result.returncode == 1
    assert "Out of reach" in result.stderr
    answer = json.loads(result.stdout)
    assert answer["settings"] == {"VSHUT": 31, "HSHUT": 0}
    assert answer["longer"] is None

    plan = answer["hold"]
    file = settings_file(device="cxd2457r", settings=plan["settings"], events=plan["events"])
    exposures = cli_json("report", file, "--to", "601s")["exposures"]
    assert max(e["end_s"] - e["start_s"] for e in exposures) == pytest.approx(600, abs=1270 / 5e6)


def test_the_table_marks_what_is_assumed():
    assert "Rests on these assumed numbers" in cli("solve", *part(), "--exposure", "4ms")


@pytest.mark.parametrize("target", ["0", "-1ms", "soon"])
def test_a_bad_target_is_refused(target):
    assert "--exposure" in refusal("solve", *part(), f"--exposure={target}")


def failed_solve(*arguments):
    result = execute(PROGRAM, "solve", *arguments, "--json")
    assert result.returncode == 1
    return json.loads(result.stdout), result.stderr


@pytest.mark.parametrize("device, setting", [
    ("cxd2457r", "NSG=1"), ("cxd2457r", "VTXEN=1"), ("cxd2457r", "STB=1"), ("cxd2457r", "DSGAT=0"),
    ("cxd2492r", "RST=0"), ("cxd2492r", "MECH_SHUTTER=0"), ("cxd2437tq", "STDBY=0"),
    ("lr38620", "VHCNT=1"), ("icx412aq", "MECH_SHUTTER=0"),
])
def test_the_setting_in_the_way_is_named(device, setting):
    answer, messages = failed_solve("-d", device, "-s", setting, "-e", "4ms")
    finding = answer["diagnostics"][0]
    assert (finding["code"], finding["severity"]) == ("setting-in-the-way", "error")
    assert setting.split("=")[0] in finding["message"] and finding["message"] in messages
    assert not answer["reached"]


def test_three_seconds_take_the_slowest_allowed_mode():
    answer, _ = failed_solve("-d", "cxd2457r", "-e", "3s")
    [mode] = answer["other_modes"]
    assert [mode["settings"][name] for name in ("FHIGH", "FINE", "3MCK")] == [1, 1, 1]
    assert mode["exposure_s"] == pytest.approx(3, abs=1270 / 10e6)
    assert cli_json("report", *part("cxd2457r", **mode["settings"]))["exposure_s"] == \
        mode["exposure_s"]
    # Only the prohibited modes, FHIGH 0 with FINE or 3MCK, have fields long enough for this.
    assert failed_solve("-d", "cxd2457r", "-e", "5s")[0]["other_modes"] == []


def test_a_table_part_has_other_modes_too():
    answer, _ = failed_solve("-d", "icx412aq", "-e", "1000s")
    assert answer["other_modes"][0]["settings"]["MODE"] == "frame"


@pytest.mark.parametrize("settings", [{"FINE": 1}, {"PS": 1, "SEN": 0, "SSK": 1}])
def test_a_prohibited_mode_is_named_and_allowed_ones_are_offered(settings):
    result = execute(PROGRAM, "solve", *part("cxd2457r", **settings), "-e", "10ms", "--json")
    answer = json.loads(result.stdout)
    assert answer["diagnostics"][0]["code"] == "mode-prohibited"
    assert answer["other_modes"]
    for mode in answer["other_modes"]:
        found = cli_json("check", *part("cxd2457r", **{**settings, **mode["settings"]}))
        assert found["diagnostics"] == []


def test_a_mark_on_any_row_has_its_footnote():
    """Whole seconds are whole clocks at any rate, but the next shorter exposure is not."""
    text = execute(PROGRAM, "solve", *part("kaf1603"), "--exposure", "2 h").stdout
    assert "7200 s *" in text and "oscillator_hz" in text.split("* Rests on")[1]
