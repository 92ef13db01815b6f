"""Two promises: scripts written for a release keep working, and files that it stored open whole.

Each folder here was recorded from a release by record.py. Today's program may add to what is in
it, and may not take away."""

import json
import os
import shutil
from pathlib import Path

import interface
import pytest

PROGRAM = os.environ["CCD_TIMING"]
RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/interface.txt"))


def in_each_release(pattern):
    return [pytest.param(release, str(path.relative_to(release / "files")),
                         id=f"{release.name}/{path.name}")
            for release in RELEASES for path in sorted((release / "files").glob(pattern))]


@pytest.fixture
def folder(release, tmp_path):
    return shutil.copytree(release / "files", tmp_path / "files")


def succeed(folder, command):
    result = interface.run(PROGRAM, folder, command)
    assert result.returncode == 0, result.stderr
    return result


def leaves(value, path=""):
    """Each value that holds no others, with its path."""
    if not value or not isinstance(value, (dict, list)):
        return {(path, json.dumps(value))}
    members = value.items() if isinstance(value, dict) else enumerate(value)
    return {leaf for key, member in members for leaf in leaves(member, f"{path}/{key}")}


@pytest.mark.parametrize("release, heading, then", [
    pytest.param(release, heading, section, id=f"{release.name}/{heading}")
    for release in RELEASES
    for heading, section in interface.read(release / "interface.txt").items()
])
def test_scripts_keep_working(folder, heading, then):
    now = interface.observe(PROGRAM, folder, heading, [command for _, command in then.commands])
    assert now.commands == then.commands
    assert sorted(name for name in then.names if not interface.is_kept(name, now.names)) == []


@pytest.mark.parametrize("release, name", in_each_release("*.json"))
def test_a_settings_file_loses_nothing_when_saved_again(folder, name):
    succeed(folder, f"config {name} -o again.json")
    then, now = (json.loads((folder / each).read_text()) for each in (name, "again.json"))
    assert leaves(then) - leaves(now) == set()


@pytest.mark.parametrize("release, name", in_each_release("*.json"))
def test_a_settings_file_is_understood(folder, name):
    """Unknown keys are saved again too, so only the warnings show that a key is still read."""
    warnings = succeed(folder, f"export {name} -o picture.svg").stderr
    unknown = ["board", "lot", "ticket", "grid"] if name == "every-key.json" else []
    lines = [line for line in warnings.splitlines() if name in line or "view" in line]
    assert len(lines) == len(unknown) and all(key in warnings for key in unknown), warnings


@pytest.mark.parametrize("release, name", in_each_release("**/devices/*.json"))
def test_a_device_file_opens_whole(folder, name):
    result = succeed(folder, f"describe {name} --json")
    assert result.stderr == ""
    written, described = json.loads((folder / name).read_text()), json.loads(result.stdout)
    for kind in ("signals", "settings", "parameters", "words", "pins", "charts"):
        then, now = ({item.get("name") or item["id"] for item in each.get(kind, [])}
                     for each in (written, described))
        assert then <= now
