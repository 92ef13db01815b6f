"""Synthesizes a part's Verilog with Yosys, and places and routes it with nextpnr."""

import contextlib
import json
import re
import subprocess
from collections import namedtuple
from pathlib import Path

Fit = namedtuple("Fit", "luts chip needed_mhz reached_mhz")

# Of its 1280 cells. Registers and carries take some too, and only those that share an enable can
# share a tile.
MAX_HX1K_LUTS = 700
CHIPS = {"HX1K": ["--hx1k", "--package", "tq144"], "HX8K": ["--hx8k", "--package", "ct256"]}


def route(chip, megahertz):
    """With an unlucky seed nextpnr never finishes."""
    for seed in "123":
        with contextlib.suppress(subprocess.TimeoutExpired):
            return subprocess.run(["nextpnr-ice40", *CHIPS[chip], "--json", "core.json", "--seed",
                                   seed, "--freq", megahertz, "--timing-allow-fail"], check=True,
                                  capture_output=True, encoding="utf-8", timeout=240).stderr
    raise SystemExit("nextpnr did not finish.")


def fit(program, part):
    subprocess.run([program, "export", "--device", part, "-o", "core.v"], check=True,
                   capture_output=True)
    needed = re.search(r"clk must run at ([\d.]+) MHz", Path("core.v").read_text())[1]
    subprocess.run(["yosys", "-q", "-p", "synth_ice40 -json core.json", "core.v"], check=True)
    cells = json.loads(Path("core.json").read_text())["modules"][f"{part}_timing"]["cells"]
    luts = sum(cell["type"] == "SB_LUT4" for cell in cells.values())
    chip = "HX1K" if luts <= MAX_HX1K_LUTS else "HX8K"
    log = route(chip, needed)
    reached = re.findall(r"Max frequency for clock .*: ([\d.]+) MHz", log)[-1]
    return Fit(luts, chip, float(needed), float(reached))
