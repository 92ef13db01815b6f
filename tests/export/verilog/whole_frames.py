"""Runs a case's bench for many millions of clocks. Verilator is far quicker when C++ gives the
clock, and the pixel-rate wires are dumped only in short windows, spread over the whole run."""

import functools
import re
import subprocess
import tempfile
from pathlib import Path

import hdl
from support import cli_json, tool

WINDOWS = 16
WINDOW_CLOCKS = 12_000  # A line of any part
SPAN_ERROR_PS = 50  # `--from` goes to a tick of the model, which may be this far away
MAIN = "int main() { Vbench b; while (!Verilated::gotFinish()) { b.clk = !b.clk; b.eval(); } }\n"


def slow_tool(*command, **options):
    subprocess.run(command, check=True, timeout=1800, **options)


@functools.cache
def runtime():
    """The folder that holds Verilator's library and its header, compiled; and how to use them."""
    folder = tempfile.TemporaryDirectory()
    include = tool("verilator", "--getenv", "VERILATOR_ROOT").strip() + "/include"
    compiler = ["g++", "-O1", "-pthread", f"-I{include}", f"-I{include}/vltstd"]
    Path(folder.name, "all.h").write_text('#include "verilated.h"\n')
    slow_tool(*compiler, "-c", "all.h", f"{include}/verilated.cpp",
              f"{include}/verilated_threads.cpp", cwd=folder.name)
    return folder, [*compiler, "-include", f"{folder.name}/all.h", *Path(folder.name).glob("*.o")]


def simulate(case):
    hdl.edit(case.bench, r"_tb;", "_tb (input wire clk);")
    hdl.edit(case.bench, r"reg clk = .*\n.*clk = !clk;", "")
    hdl.edit(case.bench, r"\$fclose\(bench_file\);", r"\g<0> $finish;")
    tool("verilator", "--cc", "-O3", "--prefix", "Vbench", "--Mdir", case.name, case.bench,
         case.module)
    sources = "".join(f'#include "{path}"\n' for path in Path(case.name).glob("*.cpp"))
    Path("main.cpp").write_text(sources + MAIN)
    slow_tool(*runtime()[1], "main.cpp", "-o", "bench")
    slow_tool("./bench")


def run(case, part, tolerance_ps=1):
    """Asserts that every edge in the dump is the model's, and that `compare` agrees."""
    fast = {each["name"] for each in cli_json("describe", part)["signals"] if each["pixel_rate"]}
    text = case.bench.read_text()
    names = re.findall(r"\$var wire 1 w\d+ (\S+)", text)
    hertz = int(re.search(r"BENCH_HZ = 64'd(\d+)", text)[1])
    spacing = max((case.periods() - WINDOW_CLOCKS) // (WINDOWS - 1), 1)
    slow = "".join("0" if name in fast else "1" for name in reversed(names))
    hdl.edit(case.bench, r"(bench_now = \{[^}]*\})",
             rf"\1 & ((bench_rise - BENCH_START) % {spacing} < {WINDOW_CLOCKS} ? ~{len(slow)}'b0 "
             f": {len(slow)}'b{slow})")
    simulate(case)

    simulated = hdl.changes(case.dump)[0]
    for window in range(WINDOWS):
        start = round((window * spacing + 1) * 1e12 / hertz)
        end = start + round((WINDOW_CLOCKS - 2) * 1e12 / hertz)
        model = case.model("--from", f"{start}ps", "--to", f"{end}ps", "--signals", ",".join(fast))
        for name in fast:
            assert_within(f"{case.name}: {name}", simulated[name],
                          [(start + time, level) for time, level in model[name]], end,
                          tolerance_ps + SPAN_ERROR_PS)

    wires = "|".join(f"w{names.index(name)}" for name in fast)
    case.dump.write_text(re.sub(rf"^(\$var wire 1 ({wires}) .*|[01]({wires}))\n", "",
                                case.dump.read_text(), flags=re.MULTILINE))
    signals = [name for name in names if name not in fast | hdl.FRAMING and name[-3:] != "_VH"]
    case.span[-1] = ",".join(signals)
    case.assert_same_edges(tolerance_ps)
    if len(signals) > 1:
        case.assert_matches()


def assert_within(name, edges, wanted, end, tolerance_ps):
    """Each wanted edge is there, and no other between the first and the last of them."""
    start = wanted[0][0]
    inner = [edge for edge in wanted if start + 2 * tolerance_ps < edge[0] < end - 2 * tolerance_ps]
    low, high = start + 3 * tolerance_ps, end - 3 * tolerance_ps
    if inner:
        low, high = min(low, inner[0][0] - tolerance_ps), max(high, inner[-1][0] + tolerance_ps)
    hdl.assert_same(name, [edge for edge in edges if low <= edge[0] <= high], inner, tolerance_ps)
    if len(wanted) == 1:
        assert [level for time, level in edges if time <= low][-1] == wanted[0][1], name
