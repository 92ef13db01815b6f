import json
import shutil
import sys
from pathlib import Path

from support import PROGRAM, SOURCE, cli, part, tool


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


def test_a_german_user_gets_german_text_and_the_same_files(tmp_path):
    tool(sys.executable, SOURCE / "po/make_pot.py", SOURCE, "all.pot")
    template = Path("all.pot").read_text(encoding="utf-8")
    header = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n'
    assert 'msgid "Frame rate"' in template
    Path("de.po").write_text(header + 'msgid "Frame rate"\nmsgstr "Bildrate"\n')
    for folder in ("meson-info", "src/cli", "po/de/LC_MESSAGES"):
        Path(folder).mkdir(parents=True)
    tool("msgfmt", "de.po", "-o", "po/de/LC_MESSAGES/ccd-timing-explorer.mo")
    tool("localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de_DE.UTF-8")
    program = shutil.copy(PROGRAM, "src/cli")
    german = {"LOCPATH": str(tmp_path), "LC_ALL": "de_DE.UTF-8", "LANGUAGE": "de"}

    text = tool(program, "report", *part(), env=german)
    assert "Bildrate" in text and "29,97 Hz" in text
    exports = [f"export --format {name} -o -" for name in ("vcd", "csv", "wavejson")]
    for command in ("report --json", "config -p vl_volts=-7.25 -o -", *exports):
        words = [*command.split(), *part(SMD=1, SHD=200)]
        assert tool(program, *words, env=german) == cli(*words)
