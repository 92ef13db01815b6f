"""Exports a setup as Verilog with its bench, simulates it, and compares it with the model."""

import json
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

    def assert_same_edges(self, tolerance_ps=1):
        """`compare` allows for an analyser's sampling, and only counts fast pulses."""
        cli("export", self.setup, *self.pins, *self.span, "--timescale", "1ps", "-o", "model.vcd")
        model, simulated = changes("model.vcd")[0], changes(self.dump)[0]
        for name in simulated.keys() - FRAMING:
            assert len(simulated[name]) == len(model[name]), (self.name, name)
            for (time, level), (due, wanted) in zip(simulated[name], model[name]):
                if level != wanted or abs(time - due) > tolerance_ps:
                    raise AssertionError(f"{self.name}: {name} is {level} at {time} ps, "
                                         f"and not {wanted} at {due} ps")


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


def run_verilator(cases, optimization="-O0"):
    """One build for all, since it takes longer than most runs do."""
    benches = "".join(f"    {case.name}_tb {case.name}_bench ();\n" for case in cases)
    Path("all.v").write_text(f"`timescale 1ps / 1ps\nmodule all;\n{benches}endmodule\n")
    files = [path for case in cases for path in (case.module, case.bench)]
    flags = f"OPT_FAST={optimization} OPT_GLOBAL={optimization} VM_PARALLEL_BUILDS=0"
    build = ["verilator", "--binary", "--top-module", "all", "-MAKEFLAGS", flags, "all.v", *files]
    for command in build, ["obj_dir/Vall"]:
        subprocess.run(command, check=True, timeout=1800)
