"""Synthesizes a part's Verilog with Yosys, and places and routes it with nextpnr."""

import json
import re
import subprocess
from collections import namedtuple
from pathlib import Path

Fit = namedtuple("Fit", "luts chip needed_mhz reached_mhz")

# The smallest that it fits is taken.
CHIPS = {"HX1K": ["--hx1k", "--package", "tq144"], "HX8K": ["--hx8k", "--package", "ct256"]}


def fit(program, part):
    subprocess.run([program, "export", "--device", part, "-o", "core.v"], check=True,
                   capture_output=True)
    needed = re.search(r"clk must run at ([\d.]+) MHz", Path("core.v").read_text())[1]
    subprocess.run(["yosys", "-q", "-p", "synth_ice40 -json core.json", "core.v"], check=True)
    cells = json.loads(Path("core.json").read_text())["modules"][f"{part}_timing"]["cells"]
    luts = sum(cell["type"] == "SB_LUT4" for cell in cells.values())
    for chip, options in CHIPS.items():
        routing = subprocess.run(["nextpnr-ice40", *options, "--json", "core.json", "--seed", "1",
                                  "--freq", needed, "--timing-allow-fail"],
                                 capture_output=True, encoding="utf-8")
        if routing.returncode == 0:
            reached = re.findall(r"Max frequency for clock .*: ([\d.]+) MHz", routing.stderr)[-1]
            return Fit(luts, chip, float(needed), float(reached))
    raise SystemExit(f"nextpnr failed on the {part}:\n{routing.stderr}")
