"""Every example in the manual and in the help is run, in order, in one folder."""

import re
import shlex
from pathlib import Path

from support import SOURCE, cli


def run_examples(text):
    examples = re.findall(r"^ *ccd-timing (.*)$", text, re.MULTILINE)
    assert examples
    for example in examples:
        words = shlex.split(example, comments=True)
        printed = cli(*words)
        assert printed or Path(words[words.index("-o") + 1]).stat().st_size > 0


def test_the_manuals_examples_work():
    text = (SOURCE / "docs/command-line.md").read_text(encoding="utf-8")
    run_examples("".join(re.findall(r"```sh\n(.*?)```", text, re.DOTALL)))


def test_the_helps_examples_work():
    commands = re.findall(r"^  (\w+)  ", cli("--help").split("Commands:")[1], re.MULTILINE)
    assert "report" in commands
    # The others use the file that config saves.
    for command in sorted(commands, key=lambda name: name != "config"):
        run_examples(cli(command, "--help").split("Examples:")[1])
