"""Exports a setup as Verilog with its bench, simulates it, and compares it with the model."""

import json
import os
import re
import subprocess
from pathlib import Path

from support import PROGRAM, SOURCE, cli, execute, tool

FRAMING = {"pixel_valid", "line_start", "frame_start"}


class Case:
    """`setup` is a settings file's content. The other arguments are options of `export`."""

    def __init__(self, name, setup, *options, to=None, signals=None):
        self.name = name
        self.setup = Path(f"{name}.json")
        self.module = Path(f"{name}.v")
        self.bench = Path(f"{name}_tb.v")
        self.dump = Path(f"{name}.vcd")
        self.span = [*(["--to", to] if to else []), "--signals", signals or "all"]
        self.pins = ["--pins", "driver"] if "driver" in options else []
        self.setup.write_text(json.dumps(setup))
        cli("export", self.setup, *options, "-o", self.module)
        cli("export", self.setup, *options, *self.span, "--format", "testbench", "-o", self.bench)

        # Cases of one part have to share a build.
        own = re.search(r"^module (\w+)", self.module.read_text(), re.MULTILINE)[1]
        for path in self.module, self.bench:
            path.write_text(path.read_text().replace(own, name))

    def periods(self):
        """Of the clock, in the bench's run."""
        return int(re.search(r"BENCH_START \+ 64'd(\d+)", self.bench.read_text())[1])

    def rounding_ps(self):
        """The largest error that the module's heading owns up to."""
        heading = " ".join(self.module.read_text().replace("//", "").split())
        return int((re.findall(r"largest error is (\d+) ps", heading) or [0])[0])

    def compare(self):
        """Runs the command that the bench's heading gives."""
        heading = self.bench.read_text().split("`timescale")[0].replace("//", "")
        options = heading.split("ccd-timing compare SETUP")[1].split()
        result = execute(PROGRAM, "compare", self.setup, *options, "--json")
        assert result.returncode in (0, 1), result.stderr
        return result.returncode, json.loads(result.stdout)

    def assert_matches(self):
        status, result = self.compare()
        assert status == 0, (self.name, result.get("causes"))
        assert len(result["compared"]) >= 2

    def model(self, *span):
        cli("export", self.setup, *self.pins, *span, "--timescale", "1ps", "-o", "model.vcd")
        return changes("model.vcd")[0]

    def assert_same_edges(self, tolerance_ps=1):
        """`compare` allows for an analyser's sampling, and only counts fast pulses."""
        model, simulated = self.model(*self.span), changes(self.dump)[0]
        for name in simulated.keys() - FRAMING:
            assert_same(f"{self.name}: {name}", simulated[name], model[name], tolerance_ps)

    def assert_framing(self, stale=()):
        """The three outputs follow the sensor model as it runs through this very setup. Only in a
        readout whose number from 0 is in `stale` may they mark more lines than it calls usable."""
        wires, end = changes(self.dump)
        found = {name: pulses([*wires[name], (end, 0)]) for name in FRAMING}
        readouts = usable_pixels(self.setup, end)
        ends = [start for start, _ in readouts[1:]] + [end]
        for number, ((start, wanted), stop) in enumerate(zip(readouts, ends)):
            for name in FRAMING:
                seen = [each for each in found[name] if start - 2 <= each[0] < stop - 2]
                due = [(max(a, 0), min(b, end)) for a, b in wanted[name] if b > 0 and a < end - 2]
                if name != "pixel_valid":  # A pixel may last several pixel clocks
                    seen, due = ([(a, a) for a, _ in each] for each in (seen, due))
                if number in stale:
                    starts = {round(a) + off for a, _ in due for off in (-1, 0, 1)}
                    seen = due if name == "frame_start" else [s for s in seen if s[0] in starts]
                assert_same(f"{self.name}: {name} in readout {number}", edges_of(seen),
                            edges_of(due), tolerance_ps=2)


def edges_of(spans):
    return [edge for start, end in spans for edge in ((start, 1), (end, 0))]


def assert_same(name, edges, wanted, tolerance_ps=1):
    for (time, level), (due, wanted_level) in zip(edges, wanted):
        if level != wanted_level or abs(time - due) > tolerance_ps:
            raise AssertionError(f"{name} is {level} at {time} ps, "
                                 f"and not {wanted_level} at {due} ps")
    assert len(edges) == len(wanted), name


def usable_pixels(setup, end_ps):
    """For each readout, its time and the (start, end) of the pulses that each output owes it."""
    readouts = []
    for row in tool(os.environ["CCD_PICTURE_LINES"], setup, end_ps / 1e12).splitlines():
        kind, *numbers = row.split()
        if kind == "readout":
            wanted, starts_frame = {name: [] for name in FRAMING}, numbers[1] == "1"
            readouts.append((float(numbers[0]), wanted))
            continue
        first, period, pixel = map(float, numbers[:3])
        count, bins, binning = map(int, numbers[3:])
        for start in (first + line * period for line in range(count)):
            wanted["line_start"].append((start, start + pixel))
            ends = [start + (i + 1) * binning * pixel for i in range(bins * (binning > 1))]
            wanted["pixel_valid"] += [(at - pixel, at) for at in ends] or [
                (start, start + bins * pixel)]
        wanted["frame_start"] = wanted["line_start"][:starts_frame]
    return readouts


def changes(path):
    """For each wire, its (picoseconds, level) from time 0; and the time at which the dump ends."""
    names, found, now = {}, {}, 0
    for line in Path(path).read_text().splitlines():
        if line.startswith("$var wire"):
            names[line.split()[3]] = found[line.split()[4]] = []
        elif line.startswith("#"):
            now = int(line[1:])
        elif line[:1] in "01xz" and line[1:] in names:
            names[line[1:]].append((now, int(line[0])))
    return found, now


def pulses(edges):
    """The (start, end) of each whole high pulse."""
    return [(a, b) for (a, level), (b, _) in zip(edges, edges[1:]) if level]


def edit(path, old, new):
    text, count = re.subn(old, new, path.read_text(), count=1)
    assert count == 1
    path.write_text(text)


def example(name):
    return json.loads((SOURCE / "data" / "examples" / f"{name}.json").read_text())


def assert_lints(*cases):
    files = [case.module for case in cases]
    result = execute("verilator", "--lint-only", "-Wall", "-Wno-MULTITOP", *files)
    assert (result.returncode, result.stderr) == (0, "")
    tool("yosys", "-q", "-p", "proc; check -assert; select -assert-none t:$*latch*", *files)


def run_icarus(case):
    result = execute("iverilog", "-g2005", "-Wall", "-o", "bench", case.bench, case.module)
    assert (result.returncode, result.stderr) == (0, "")
    tool("vvp", "bench")


def run_verilator(cases):
    """One build for all, since it takes longer than most runs do."""
    benches = "".join(f"    {case.name}_tb {case.name}_bench ();\n" for case in cases)
    Path("all.v").write_text(f"`timescale 1ps / 1ps\nmodule all;\n{benches}endmodule\n")
    files = [path for case in cases for path in (case.module, case.bench)]
    flags = "OPT_FAST=-O0 OPT_GLOBAL=-O0 VM_PARALLEL_BUILDS=0"
    build = ["verilator", "--binary", "--top-module", "all", "-MAKEFLAGS", flags, "all.v", *files]
    for command in build, ["obj_dir/Vall"]:
        subprocess.run(command, check=True, timeout=1800)
