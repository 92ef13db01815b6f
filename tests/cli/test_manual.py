"""The manual and the help: their examples run, and their links lead somewhere."""

import json
import re
import shlex
import shutil
from pathlib import Path

import pytest

from support import PROGRAM, SOURCE, cli, cli_json, execute, part

README = (SOURCE / "README.md").resolve()
DOCS = README.parent / "docs"
REFERENCE = DOCS / "command-line.md"
PAGES = {page: page.read_text(encoding="utf-8")
         for page in [README, *sorted(DOCS.rglob("*.md"))]}
COMMAND = re.compile(r"^ *(?:ccd-timing|\./run cli) (.*)$", re.MULTILINE)
# The FPGA page needs a tool chain, so the tests of the Verilog follow it.
WITH_EXAMPLES = [page for page, text in PAGES.items()
                 if COMMAND.search(text) and page.name != "fpga.md"]


def run_examples(text):
    """Runs them in order, and returns what they print. A comment gives any status but 0."""
    printed = ""
    for example in COMMAND.findall(text.replace("\\\n", "")):
        words = shlex.split(example, comments=True)
        result = execute(PROGRAM, *words)
        assert result.returncode == int(example.endswith("# exits with 1")), result.stderr
        assert result.stdout or Path(words[words.index("-o") + 1]).stat().st_size > 0
        printed += result.stdout
    return printed


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.stem)
def test_a_pages_commands_print_what_it_shows(page):
    Path("data").symlink_to(SOURCE / "data")
    shutil.copy(DOCS / "own-part.json", "tiny.json")
    blocks = re.findall(r"^```(sh|text)\n(.*?)^```", PAGES[page], re.DOTALL | re.MULTILINE)
    assert blocks
    printed = ""
    for language, block in blocks:
        if language == "sh":
            printed = run_examples(block)
        else:
            assert block in printed


def prose(page):
    return re.sub(r"^```.*?^```", "", PAGES[page], flags=re.DOTALL | re.MULTILINE)


def links(page):
    """Each as a file and an anchor, which may be empty."""
    return [((page.parent / path).resolve() if path else page, anchor)
            for path, anchor in re.findall(r"\]\((?!\w+://)([^)#]*)#?([^)]*)\)", prose(page))]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^-\w ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_to_its_file_and_heading():
    assert [(page.name, target.name, anchor) for page in PAGES for target, anchor in links(page)
            if not target.exists() or anchor and anchor not in anchors(target)] == []


def test_the_readme_lists_every_page_and_part():
    listed = {target for target, _ in links(README)}
    assert set(PAGES) - listed == {README}
    for device in cli_json("devices"):
        assert f"[{device['name']}](docs/parts/" in PAGES[README]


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


def names_in(text):
    return set(re.findall(r"[-\w$]+", " ".join(re.findall(r"`([^`\n]+)`", text))))


def test_the_reference_has_every_option_and_key():
    named = names_in(PAGES[REFERENCE])
    for command in commands():
        assert set(re.findall(r"--[-a-z]+", cli(command, "--help"))) <= named, command

    cli("export", *part(), "--to=0:9:0", "-o", "board.vcd")
    for arguments in (["devices"], ["describe", "cxd2457r"], ["report", *part("cxd2437tq")],
                      ["check", *part("lr38620")], ["solve", *part(), "--exposure=1ms"],
                      ["decode", "cxd2492r", "001400002081h"], ["inspect", "board.vcd"],
                      ["compare", *part(), "--capture=board.vcd", "--calibrate"]):
        assert keys_in(cli_json(*arguments)) <= named, arguments


def schema_names(schema):
    if isinstance(schema, list):
        return set().union(*map(schema_names, schema))
    if not isinstance(schema, dict):
        return set()
    choices = {choice for choice in schema.get("enum", []) if isinstance(choice, str)}
    return {*schema.get("properties", {}), *choices} | schema_names(list(schema.values()))


@pytest.mark.parametrize("kind", ["device", "settings"])
def test_the_manual_has_every_key_and_choice_of_a_file(kind):
    schema = json.loads((SOURCE / f"data/schemas/{kind}.schema.json").read_text(encoding="utf-8"))
    assert schema_names(schema) - names_in("".join(PAGES.values())) == set()


def test_the_helps_examples_work():
    # The others use the file that config saves.
    for command in sorted(commands(), key=lambda name: name != "config"):
        examples = cli(command, "--help").split("Examples:")[1]
        assert COMMAND.search(examples)
        run_examples(examples)
