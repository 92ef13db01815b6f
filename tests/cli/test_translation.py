import json
import sys
from pathlib import Path

import pytest
from support import PROGRAM, SOURCE, cli, execute, part, tool

TEMPLATE = SOURCE / "po/ccd-timing-explorer.pot"
GERMAN = SOURCE / "po/de.po"


@pytest.fixture(scope="module")
def german(tmp_path_factory):
    """The environment of a German user, whether or not this system has the locale."""
    folder = tmp_path_factory.mktemp("locales")
    tool("localedef", "-i", "de_DE", "-f", "UTF-8", folder / "de_DE.UTF-8")
    return {"LOCPATH": str(folder), "LC_ALL": "de_DE.UTF-8", "LANGUAGE": ""}


def shape(node):
    """The keys, numbers and truth values of some JSON, without its texts."""
    if isinstance(node, dict):
        return {key: shape(child) for key, child in node.items()}
    if isinstance(node, list):
        return [shape(child) for child in node]
    return "" if isinstance(node, str) else node


def test_the_template_takes_code_ui_and_data():
    files = {
        "src/a/b.c": 'f(_("In C"), g_dngettext(D, "%d µs", "%d µss", n));',
        "ui/a.ui": '<interface><property translatable="yes">In UI</property></interface>',
        "data/devices/a.json": json.dumps({"pins": [{"name": "Kept", "function": 'A "pin" φ'}]}),
        "data/examples/a.json": json.dumps({"title": "In C"}),
    }
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True)
        Path(name).write_text(text, encoding="utf-8")
    tool(sys.executable, SOURCE / "po/make_pot.py", ".", "a.pot")
    template = Path("a.pot").read_text(encoding="utf-8")
    for text in ("In C", "%d µs", "In UI", r"A \"pin\" φ"):
        assert template.count(f'msgid "{text}"') == 1
    assert "Kept" not in template


def test_the_template_is_current():
    tool(sys.executable, SOURCE / "po/make_pot.py", SOURCE, "now.pot")
    in_only_one = tool("msgcomm", "--unique", "--omit-header", "now.pot", TEMPLATE)
    assert not in_only_one, "The messages have changed. po/LINGUAS says what to do."


def test_the_german_is_complete_and_valid():
    tool("msgcmp", GERMAN, TEMPLATE)  # It refuses a missing, empty or fuzzy entry.
    tool("msgfmt", "--check", "-o", "de.mo", GERMAN)


def test_a_german_user_gets_german_text(german):
    report = cli("report", *part(), env=german)
    assert "Bildrate" in report and "29,97 Hz" in report and "angenommen" in report
    assert "Betriebsart" in report  # From the device file
    assert "ccd-timing report [DATEI]" in cli("report", "--help", env=german)
    refused = execute(PROGRAM, "report", *part("nothing"), env=german)
    assert "es gibt keinen Baustein „nothing“" in refused.stderr


@pytest.mark.parametrize(
    "command",
    [
        "config -p vl_volts=-7.25 -o -",
        *(f"export --format {name} -o -" for name in ("vcd", "csv", "wavejson")),
    ],
)
def test_a_german_user_gets_the_same_files(german, command):
    words = [*command.split(), *part(SMD=1, SHD=200)]
    assert cli(*words, env=german) == cli(*words)


@pytest.mark.parametrize(
    "command, status",
    [
        ("devices", 0),
        ("describe cxd2457r", 0),
        ("report --device lr38620", 0),
        ("encode --device cxd2492r", 0),
        ("decode cxd2492r 0x001400000000", 1),
        ("check --device icx412aq", 0),
        ("check --device cxd2457r --set FHIGH=0 --set FINE=1", 1),
        ("solve --device cxd2492r --exposure 1/250", 0),
        ("solve --device cxd2492r --exposure 1ns", 1),
        ("report --device nothing", 2),
    ],
)
def test_json_keys_and_exit_statuses_do_not_follow_the_language(german, command, status):
    results = [execute(PROGRAM, *command.split(), "--json", env=env) for env in (german, None)]
    assert [result.returncode for result in results] == [status, status]
    in_german, in_english = (shape(json.loads(result.stdout or "null")) for result in results)
    assert in_german == in_english
