"""Records a release: record.py SOURCE BUILD, given its checkout and a build of it.

Makes a folder here, named after the version, with the files that the release saves and the
interface that it shows. Run it once for each release, and never edit what it wrote."""

import json
import shutil
import sys
import tempfile
from pathlib import Path

import interface
import record_window

# An example of each part that has events.
EXAMPLES = {
    "cxd2437tq": "flash", "cxd2457r": "preview-then-still", "cxd2492r": "preview-af-still",
    "icx412aq": "still", "lr38620": "still",
}

# Every key of a settings file, and unknown keys wherever they are kept.
EVERY_KEY = {
    "$schema": "settings.schema.json",
    "device": "cxd2492r",
    "title": "Caméra \"2\" \\ 1/60 <b>\t𝄞",
    "settings": {"SMD": "on", "SHD": "0x80"},
    "parameters": {
        "oscillator_hz": {"value": "35.999999 MHz", "source": "Crystal X1", "lot": 7},
        "sub_fall_clock": 140,
        "bit_order": "d00-last",
    },
    "events": [
        {"at": "1:20:0", "set": {"SHD": 250}, "label": "Darker", "ticket": [1, {"a": None}]},
        {"at": "0.1 s", "word": "0x001400000081"},
        {"at": "1/3", "set": {"RST": "L"}, "width": "10 us"},
    ],
    "view": {"line": "0:1:0", "charts": "v", "grid": True},
    "board": {"gain": 0.1, "serial": 123456789012345678901234567890, "notes": [], "more": {}},
}
OWN_PARTS = {
    "tiny": {"device": "devices/own-part.json", "settings": {"SPEED": "binned", "PULSES": 20},
             "parameters": {"readout_clock": 210},
             "events": [{"at": "2:0:0", "set": {"EXTRA": 1}}]},
    "busy": {"device": "devices/busy-part.json", "parameters": {"stages": 12, "rule": "c"},
             "events": [{"at": "1:3:0", "set": {"TRIPLE": 1}},
                        {"at": "5 ms", "set": {"SLEEP": 1}, "width": "3 ms"}]},
    "copy": {"device": "my-icx412aq"},
}
DEVICE_FILES = ["docs/own-part.json", "tests/chips/table/busy-part.json"]

SETUPS = [f"{name}.json" for name in [*EXAMPLES, *OWN_PARTS, "every-key"]]
CAPTURE = "export -d cxd2492r --to 0:12:0 -o lines.vcd"
LATE = "export -d cxd2492r -s SMD=1 -s SHD=200 -p sub_fall_clock=140 --to 0:40:0 -o late.vcd"
WORDS_CAPTURE = "export cxd2492r.json --signals SSI,SCK,SEN --to 70ms -o words.vcd"
JSON_COMMANDS = {
    "devices": ["devices", "devices extra"],
    "describe": [*(f"describe {part}" for part in EXAMPLES), "describe nothing"],
    "report": [*(f"report {setup} --to 1s" for setup in SETUPS),
               "report -d cxd2492r -s MODE=3 --params every-key.json --at 2:0:0",
               "report -d cxd2492r -s MODE=7", "report -d cxd2492r -p 'oscillator_hz=40 MHz'",
               "report -d cxd2492r -s SHD=9999", "report missing.json"],
    "check": ["check -d cxd2492r", "check -d icx412aq --to 1:0:0",
              "check -d cxd2492r --sensor icx412aq", CAPTURE, "check -d cxd2492r -c lines.vcd",
              "check -d nothing"],
    "solve": [*(f"solve -d {part} --exposure 1/250" for part in EXAMPLES),
              *(f"solve -d {part} -e 1h" for part in EXAMPLES), "solve -d cxd2492r -e 1ns",
              "solve -d cxd2492r -e soon"],
    "encode": [*(f"encode {part}.json --at 1:0:0" for part in EXAMPLES),
               *(f"encode -d cxd2492r --spelling {name}"
                 for name in ("hex", "wire", "spi-msb", "spi-lsb", "morse"))],
    "decode": ["decode cxd2492r 001400002081h -o decoded.json", "decode cxd2492r 0x001400000082",
               "decode cxd2457r 0x0000000281 --set CHKSUM=1",
               "decode cxd2457r 0x7D00000281", "decode lr38620 0x2 0x1",
               WORDS_CAPTURE, "decode cxd2492r --capture words.vcd",
               "decode cxd2492r zz"],
    "inspect": [CAPTURE, "inspect lines.vcd", "inspect analogue.csv --threshold 1.4",
                "inspect missing.vcd"],
    "compare": [CAPTURE, "compare -d cxd2492r --capture lines.vcd --tolerance 20ns", LATE,
                "compare -d cxd2492r -s SMD=1 -s SHD=200 -c late.vcd",
                "compare -d cxd2492r -s SMD=1 -s SHD=200 -c late.vcd --calibrate",
                "compare -d cxd2492r -s SMD=1 --with cxd2492r.json --to 1:0:0",
                "compare -d cxd2492r -c missing.vcd"],
}
EXPORTS = ["-o a.png --width 800 --scale 2 --theme dark", "-o a.pdf --chart v --fold --theme mono",
           "-o a.svg --chart h --line 0:1:0 --at 0 --width 160mm --no-fold --theme light",
           "-o a.vcd --from 0:1:0 --to 0:2:0 --timescale 100ps --force", "-o a.xyz",
           "-o missing/a.h"]


def topics():
    """Each section's heading and commands."""
    for command in [*JSON_COMMANDS, "config", "export"]:
        yield f"flags {command}", [f"{command} --help"]
    for command, lines in JSON_COMMANDS.items():
        yield f"json {command}", [f"{line} --json" if line.startswith(command) else line
                                  for line in lines]
    yield "parts", ["devices --json"]
    yield "status", ["--version", "--help", "nothing", "config -d cxd2492r",
                     *(f"export -d cxd2492r {options}" for options in EXPORTS)]
    for name in [*EXAMPLES, "tiny"]:
        export = f"export {name}.json -o - --format"
        if name in EXAMPLES:
            yield f"names {name}", [f"describe {name} --json"]
        yield f"header {name}", [f"{export} h"]
        for kind in ("vcd", "csv", "wavejson"):
            yield f"{kind} {name}", [f"{export} {kind} --signals all --to 0:0:20"]


def save_settings(program, source, files):
    def save(name, content):
        (files / name).write_text(json.dumps(content))
        result = interface.run(program, files, f"config {name} -o {name}")
        assert result.returncode == 0, result.stderr

    (files / "devices").mkdir(parents=True)
    for path in DEVICE_FILES:
        shutil.copy(source / path, files / "devices")
    # A built-in part, copied to the user's own folder under another ID.
    copy = files / "ccd-timing-explorer/devices/my-icx412aq.json"
    copy.parent.mkdir(parents=True)
    original = (source / "data/devices/icx412aq.json").read_text()
    copy.write_text(original.replace('"id": "icx412aq"', '"id": "my-icx412aq"', 1))
    for part, example in EXAMPLES.items():
        content = json.loads((source / f"data/examples/{part}-{example}.json").read_text())
        described = json.loads(interface.run(program, files, f"describe {part} --json").stdout)
        first_of_each_unit = {each["unit"]: each for each in reversed(described["parameters"])}
        own = {each["name"]: {"value": each["value"], "source": "Measured"}
               for each in first_of_each_unit.values()}
        save(f"{part}.json", {**content, "parameters": {**own, **content.get("parameters", {})}})
    for name, content in {**OWN_PARTS, "every-key": EVERY_KEY}.items():
        save(f"{name}.json", content)
    (files / "analogue.csv").write_text("Time [s],CH1\n0,0.1\n0.001,3.2\n0.002,0.2\n0.003,3.3\n")


def main(source, build):
    program = build / "src/cli/ccd-timing"
    release = Path(__file__).parent / interface.run(program, build, "--version").stdout.split()[-1]
    save_settings(program, source, release / "files")
    record_window.save_files(source, build, release)
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(release / "files", folder, dirs_exist_ok=True)
        sections = {heading: interface.observe(program, folder, heading, commands)
                    for heading, commands in topics()}
    interface.write(release / "interface.txt", sections)


if __name__ == "__main__":
    main(*(Path(argument).resolve() for argument in sys.argv[1:]))
