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
