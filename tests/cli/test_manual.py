"""Every example in the manual and in the help is run, in order, in one folder."""

import re
import shlex
from pathlib import Path

from support import SOURCE, cli, cli_json, part

REFERENCE = SOURCE / "docs/command-line.md"


def run_examples(text):
    examples = re.findall(r"^ *ccd-timing (.*)$", text, re.MULTILINE)
    assert examples
    for example in examples:
        words = shlex.split(example, comments=True)
        printed = cli(*words)
        assert printed or Path(words[words.index("-o") + 1]).stat().st_size > 0


def test_the_manuals_examples_work():
    text = REFERENCE.read_text(encoding="utf-8")
    run_examples("".join(re.findall(r"```sh\n(.*?)```", text, re.DOTALL)))


def test_the_first_task_prints_what_it_shows():
    text = (SOURCE / "docs/first-task.md").read_text(encoding="utf-8")
    steps = re.findall(r"```sh\nccd-timing ([^`]*)```\n\n(?:```text\n([^`]*)```)?", text)
    assert len(steps) == text.count("```sh")
    for command, shown in steps:
        assert shown in cli(*shlex.split(command))
    assert Path("camera.png").stat().st_size > 0


def commands():
    names = re.findall(r"^  (\w+)  ", cli("--help").split("Commands:")[1], re.MULTILINE)
    assert "report" in names
    return names


def keys_in(value):
    """Those of any depth, but for the names of settings and the trigger's, which have a page."""
    if isinstance(value, list):
        return set().union(*map(keys_in, value))
    if not isinstance(value, dict):
        return set()
    return {key for key in value if key.islower()} | keys_in(
        [inner for key, inner in value.items() if key != "trigger"])


def test_the_reference_has_every_option_and_key():
    text = REFERENCE.read_text(encoding="utf-8")
    named = set(re.findall(r"[-\w]+", " ".join(re.findall(r"`([^`\n]+)`", text))))
    for command in commands():
        assert set(re.findall(r"--[-a-z]+", cli(command, "--help"))) <= named, command

    cli("export", *part(), "--to=0:9:0", "-o", "board.vcd")
    for arguments in (["devices"], ["describe", "cxd2457r"], ["report", *part("cxd2437tq")],
                      ["check", *part("lr38620")], ["solve", *part(), "--exposure=1ms"],
                      ["decode", "cxd2492r", "001400002081h"], ["inspect", "board.vcd"],
                      ["compare", *part(), "--capture=board.vcd", "--calibrate"]):
        assert keys_in(cli_json(*arguments)) <= named, arguments


def test_the_helps_examples_work():
    # The others use the file that config saves.
    for command in sorted(commands(), key=lambda name: name != "config"):
        run_examples(cli(command, "--help").split("Examples:")[1])
