"""config --step, and steps in settings files."""

import json
from pathlib import Path

import pytest
from support import PROGRAM, cli, cli_json, execute, refusal, settings_file


def longest_exposure(file):
    exposures = cli_json("report", file, "--to", "302s")["exposures"]
    return max(each["end_s"] - each["start_s"] for each in exposures)


def test_steps_are_added_and_kept_beside_their_events():
    cli("config", "-d", "cxd2457r", "--step", "preview", "-o", "steps.json")
    cli("config", "steps.json", "--step", "long:5min", "--step", "Still:1/60", "-o", "steps.json")
    saved = json.loads(Path("steps.json").read_text())
    assert [step["kind"] for step in saved["steps"]] == ["preview", "long", "still"]
    assert {event["step"] for event in saved["events"]} == {2, 3}
    assert longest_exposure("steps.json") == pytest.approx(300, abs=1270 / 5e6)
    cli("check", "steps.json")

    stale = execute(PROGRAM, "config", "steps.json", "-s", "FHIGH=1", "-o", "steps.json")
    assert "no longer match" in stale.stderr


def test_a_file_of_steps_alone_gets_its_events():
    file = settings_file(device="cxd2492r", steps=[{"kind": "long", "exposure": 300}])
    assert longest_exposure(file) == pytest.approx(300, abs=2288 / 18e6)


def test_an_older_file_keeps_its_own_use_of_the_keys():
    own = {"steps": ["solder", "test"], "events": [{"at": 1, "set": {"SHD": 1}, "step": "one"}]}
    execute(PROGRAM, "config", settings_file(**own), "-o", "again.json")
    again = json.loads(Path("again.json").read_text())
    assert (again["steps"], again["events"][0]["step"]) == (own["steps"], "one")


@pytest.mark.parametrize("step, cause", [
    ("", "preview, focus"), ("movie:2", "preview, focus"), ("focus:0", "count of fields"),
    ("still:0", "longer than 0"), ("still:soon", "soon"), ("trigger", "cannot"),
])
def test_a_bad_step_is_refused(step, cause):
    message = refusal("config", "-d", "cxd2492r", f"--step={step}", "-o", "bad.json")
    assert "--step" in message and cause in message
    assert not Path("bad.json").exists()
