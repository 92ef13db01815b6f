#!/usr/bin/env python3
"""Measures our speed beside other programs, in one run. docs/performance.md gives the method."""

import argparse
import contextlib
import json
import os
import resource
import statistics
import subprocess
import tempfile
from collections import namedtuple
from pathlib import Path

import fpga
from timed_window import Desktop, TimedWindow, place_of

Cost = namedtuple("Cost", "seconds mib")

DRAFT = ["--device", "cxd2492r"]
FRAME = [*DRAFT, "--set", "MODE=3"]
DISPLAY_FRAME_MS = 1000 / 60
DATA = Path(__file__).resolve().parents[2] / "data"
PANELS = ["Registers", "Exposure", "Sequence", "Timing", "Sensor", "Pins", "Capture"]

# For each part that has serial words, a bit that changes the charts.
BITS = {"cxd2492r": "SHD bit 6", "cxd2457r": "HSHUT bit 6", "cxd2437tq": "SHUTTER bit 6",
        "lr38620": "SDV bit 6"}

# The keys that put cursor A on the end of a readout pulse, on which the exposure and the picture
# rest. The KAF-1603 has none, so there it is the end of a vertical pulse.
EDGE_KEYS = ["r", "c", "Right"]

# The ILX511's edges are all stated, and such an edge moves only once its value is the user's.
OWN_VALUES = {"ilx511": {"rog_width_ns": 5000}}

# A part, its settings, and one setting with two values to move between.
EDITS = [
    ("cxd2492r", {"SMD": 1}, "SHD", 100, 200),
    ("cxd2492r", {"SMD": 1, "MODE": 3}, "SHD", 100, 200),
    ("cxd2492r", {"SMD": 1, "MODE": 6}, "SHD", 20, 40),
    ("cxd2457r", {"FINE": 1}, "HSHUT", 100, 200),
    ("cxd2437tq", {"SMD1": 0, "SMD2": 1}, "SHUTTER", 100, 200),
    ("lr38620", {"SMD": 1}, "SDV", 100, 200),
    ("icx412aq", {"MODE": "frame"}, "SUB_PULSES", 100, 200),
    ("icx412aq", {"MODE": "af2"}, "SUB_PULSES", 20, 40),
]

# Likewise for examples with events, which have a row of thumbnails.
SEQUENCE_EDITS = [
    ("cxd2492r-preview-af-still", "SHD", 100, 120),
    ("cxd2457r-preview-then-still", "HSHUT", 68, 80),
    ("cxd2437tq-flash", "SHUTTER", 25, 40),
    ("lr38620-still", "SDV", 150, 170),
    ("icx412aq-still", "SUB_PULSES", 100, 120),
]

GTKWAVE_SCRIPT = """
set names {}
for {set i 0} {$i < [gtkwave::getNumFacs]} {incr i} {lappend names [gtkwave::getFacName $i]}
gtkwave::addSignalsFromList $names
gtkwave::/Time/Zoom/Zoom_Full
gtkwave::nop
gtkwave::/File/Quit
"""

# Seven clocks that toggle at different moments, as the pixel-rate signals do.
VERILOG = """
`timescale 1ns/1ns
module bench;
  reg a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0;
  initial begin
    $dumpfile("icarus.vcd");
    $dumpvars(0, bench);
    repeat (%d) begin
      #4 a = ~a; #4 b = ~b; #4 c = ~c; #4 d = ~d; #4 e = ~e; #4 f = ~f; #4 g = ~g;
    end
    $finish;
  end
endmodule
"""


def output_of(*command):
    words = [str(word) for word in command]
    result = subprocess.run(words, capture_output=True, encoding="utf-8")
    if result.returncode not in (0, 1):  # 1 is a difference or a fault found
        raise SystemExit(f"{' '.join(words)} failed:\n{result.stderr}")
    return result.stdout


def processor_seconds(*command, runs=7):
    """The least of several runs, since other work on the machine can only add to it."""
    times = []
    for _ in range(runs):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        output_of(*command)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        times.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return min(times)


def cost_of(*command, runs=5, under=()):
    """Processor time and peak memory. `under` wraps the command, and is not measured."""
    timed = [*under, "/usr/bin/time", "-f", "%U %S %M", "-o", "cost", *command]
    seconds = processor_seconds(*timed, runs=runs)
    user, system, kib = map(float, Path("cost").read_text().split()[-3:])
    return Cost(user + system if under else seconds, kib / 1024)


def settings_file(name, part, settings=None, **more):
    Path(name).write_text(json.dumps({"device": part, "settings": settings or {}, **more}))
    return name


def shuttered_file(part):
    settings = next(({**each, name: low} for it, each, name, low, _ in EDITS if it == part), {})
    return settings_file(f"{part}.json", part, settings, parameters=OWN_VALUES.get(part, {}))


def shutter_writes(count):
    events = [{"at": f"{n}:20:0", "set": {"SHD": n * 37 % 250}} for n in range(count)]
    return settings_file(f"writes-{count}.json", "cxd2492r", {"SMD": 1}, events=events)


def reset_pulses(count):
    events = [{"at": f"{n + 1} ms", "set": {"RST": "L"}, "width": "10 us"} for n in range(count)]
    return settings_file(f"resets-{count}.json", "cxd2457r", events=events)


def mode_changes(count, shutter):
    events = [{"at": f"{2 * n}:20:0", "set": {"MODE": 3 * (1 - n % 2)}} for n in range(count)]
    settings = {"SMD": 1, "SHD": shutter}
    return settings_file(f"modes-{shutter}.json", "cxd2492r", settings, events=events)


def show(work, ours, theirs, ratio, reach, holds):
    verdict = "holds" if holds else "MISSED"
    print(f"{work:<44}{ours:>10}{theirs:>22}  {ratio:<14}{reach:<15}{verdict}", flush=True)


def show_figure(work, seconds, bare=None):
    """One that has no aim."""
    beside = f"{f'bare {bare:.3f} s':>22}  {seconds / bare:.2f}×" if bare else ""
    print(f"{work:<44}{seconds:8.3f} s{beside}", flush=True)


def show_within(work, ours, peer, theirs, reach):
    ratio = ours / theirs
    times = f"{ours:.3f} s", f"{peer} {theirs:.3f} s"
    show(work, *times, f"{ratio:.2f}×", f"{reach}× at most", ratio <= reach)


def show_faster(work, ours, peer, theirs, reach):
    ratio = theirs.seconds / ours.seconds
    times = f"{ours.seconds:.3f} s", f"{peer} {theirs.seconds:.2f} s"
    show(work, *times, f"{ratio:.1f}× faster", f"{reach}× faster", ratio >= reach)


class Bench(contextlib.ExitStack):
    def __init__(self, build):
        super().__init__()
        self.explorer = build / "src/app/ccd-timing-explorer"
        self.bare_program = build / "tests/bench/bare"
        self.program = build / "src/cli/ccd-timing"
        self.edit_program = build / "tests/bench/edit"
        self.png_program = build / "tests/bench/png"
        self.volts_program = build / "tests/bench/volts"

    def edit_ms(self, part, settings, *change, zoom=1):
        return float(output_of(self.edit_program, part, json.dumps(settings), *change, zoom))

    def picture(self):
        export = [self.program, "export", *FRAME, "--signals", "all"]
        ours = cost_of(*export, "--width", "1600", "-o", "frame.png", runs=11)
        output_of(*export, "-o", "frame.vcd")
        Path("fit.tcl").write_text(GTKWAVE_SCRIPT)
        screen = ["xvfb-run", "-a", "-s", "-screen 0 1600x900x24"]
        theirs = cost_of("gtkwave", "-S", "fit.tcl", "frame.vcd", runs=1, under=screen)
        Path("frame.vcd").unlink()

        show_faster("A whole frame as a PNG", ours, "GTKWave", theirs, 80)
        ratio = theirs.mib / ours.mib
        memory = f"{ours.mib:.0f} MiB", f"GTKWave {theirs.mib:.0f} MiB"
        show("  its memory", *memory, f"1/{ratio:.0f}", "1/70", ratio >= 70)

    def edit(self):
        slowest = {}
        for part, *edit in EDITS:
            slowest[part] = max(slowest.get(part, 0), self.edit_ms(part, *edit))
        for part, ms in slowest.items():
            ratio = ms / DISPLAY_FRAME_MS
            times = f"{ms:.1f} ms", f"60 Hz {DISPLAY_FRAME_MS:.1f} ms"
            show(f"One edit, {part}", *times, f"{ratio:.2f}×", "1× at most", ratio <= 1)

    def thumbnail(self):
        def show_worst(title, edits):
            pairs = (output_of(self.edit_program, *edit, 1, "compare").split() for edit in edits)
            ours, plain = max((list(map(float, ms)) for ms in pairs), key=lambda ms: ms[0] / ms[1])
            times = f"{ours:.2f} ms", f"without {plain:.2f} ms"
            show(title, *times, f"{ours / plain:.2f}×", "1.2× at most", ours / plain <= 1.2)

        show_worst("An edit with its thumbnail, at worst",
                   [(part, json.dumps(settings), *change) for part, settings, *change in EDITS])
        show_worst("  with a sequence's row of them",
                   [("", DATA / f"examples/{name}.json", *rest) for name, *rest in SEQUENCE_EDITS])

    def simulate(self):
        setup = ["--device=icx412aq", "--set=MODE=frame"]
        command = [self.program, "simulate", *setup, "--light=0.1"]
        output_of(*command, "-o", "frame.png")
        ours = processor_seconds(*command, "-o", "frame.pgm")
        theirs = float(output_of(self.png_program, "frame.png"))
        show_within("A 2088 × 1550 picture as PGM", ours, "a PNG", theirs, 3)
        mib = cost_of(*command, "-o", "frame.pgm", runs=1).mib
        show("  its memory", f"{mib:.0f} MiB", "", "", "under 100 MiB", mib < 100)

    def long_exposure(self):
        def ms(svd, zoom):
            settings = {"MODE": 3, "SMD": 1, "SVD": svd}
            return self.edit_ms("cxd2492r", settings, "SHD", 100, 200, zoom=zoom)

        def ratio_of(pair):
            return pair[0] / pair[1]

        # The worst of ten ratios would pick out the machine's noise, so each is a median of five.
        def pair(zoom):
            return sorted(((ms(1023, zoom), ms(0, zoom)) for _ in range(5)), key=ratio_of)[2]

        long, short = max((pair(10**power) for power in range(10)), key=ratio_of)
        times = f"{long:.1f} ms", f"SVD 0 {short:.1f} ms"
        ratio = long / short
        show("One edit at SVD 1023, worst zoom", *times, f"{ratio:.2f}×", "2× at most", ratio <= 2)

    def events(self):
        def report(count):
            return cost_of(self.program, "report", shutter_writes(count), "--json")

        many, few = report(100_000), report(10_000)
        ratio = many.seconds / few.seconds
        times = f"{many.seconds:.3f} s", f"10,000 {few.seconds:.3f} s"
        show("Reporting 100,000 events", *times, f"{ratio:.1f}×", "12× at most", ratio <= 12)
        show("  its memory", f"{many.mib:.0f} MiB", "", "", "100 MiB", many.mib <= 100)

        many, few = (processor_seconds(self.program, "report", reset_pulses(count))
                     for count in (8000, 1000))
        show_within("Reporting 8,000 reset pulses", many, "1,000", few, 10)

        ours, other = mode_changes(10_000, 100), mode_changes(10_000, 120)
        comparing = processor_seconds(self.program, "compare", ours, "--with", other)
        reporting = processor_seconds(self.program, "report", ours)
        show_within("Comparing 10,000 mode changes", comparing, "report", reporting, 3)

    def vcd(self):
        writing = cost_of(self.program, "export", *DRAFT, "--signals", "all", "-o", "field.vcd")
        signals = json.loads(output_of(self.program, "inspect", "field.vcd", "--json"))["signals"]
        edges = sum(signal["edges"] for signal in signals)
        Path("bench.v").write_text(VERILOG % (edges // 7))
        output_of("iverilog", "-o", "bench.vvp", "bench.v")
        simulating = cost_of("vvp", "-n", "bench.vvp", runs=1)
        show_faster(f"Writing {edges:,} edges as VCD", writing, "Icarus", simulating, 20)

        # In turns, since the machine's speed drifts by more than the margin.
        commands = [self.program, "inspect", "field.vcd"], ["vcd2fst", "field.vcd", "field.fst"]
        turns = [[processor_seconds(*each, runs=1) for each in commands] for _ in range(15)]
        reading, converting = (Cost(min(times), None) for times in zip(*turns))
        show_faster("Reading that VCD", reading, "vcd2fst", converting, 2)

    def compare(self):
        output_of(self.program, "export", *DRAFT, "--to", "3s", "-o", "board.vcd")
        reading = processor_seconds(self.program, "inspect", "board.vcd")
        comparing = processor_seconds(self.program, "compare", *DRAFT, "--capture", "board.vcd")
        show_within("Comparing a capture of 3 s", comparing, "reading", reading, 3)

        def aligning(fields):
            setup = ["--device", "icx412aq", "--set", "MODE=af2", "--set", f"EXTRA_FIELDS={fields}"]
            span = ["--from", "10ms", "--to", "160ms"]
            output_of(self.program, "export", *setup, *span, "-o", "board.vcd")
            return processor_seconds(self.program, "compare", *setup, "--capture", "board.vcd")

        show_within("Aligning among 5000 extra fields", aligning(5000), "100", aligning(100), 2)

    def window(self, file, renderer=None):
        if not Desktop.servers:
            self.enter_context(Desktop())
        return TimedWindow(self.explorer, file, renderer=renderer)

    def bare_seconds(self, renderer=None):
        with TimedWindow(self.bare_program, renderer=renderer) as bare:
            return bare.seconds("key --delay 0 a", rounds=9)

    def show_beside_bare(self, work, seconds, opengl_seconds, reach):
        """The aim is for both programs as they start. With no graphics card ours then takes Cairo
        and the bare one OpenGL, so the like-for-like ratios follow."""
        bare, with_cairo = self.bare_seconds(), self.bare_seconds("cairo")
        show_within(work, seconds, "bare", bare, reach)
        show_figure("  beside the bare window with Cairo", seconds, with_cairo)
        show_figure("  with ours made to use OpenGL", opengl_seconds, bare)

    def window_edges(self):
        def step_seconds(window, panel, rounds):
            window.show_panel(PANELS.index(panel) + 1)
            return window.edge_seconds(rounds)

        def resting_seconds(window, panel):
            window.show_panel(PANELS.index(panel) + 1)
            return window.resting_seconds()

        for part in sorted(file.stem for file in DATA.glob("devices/*.json")):
            with self.window(file := shuttered_file(part)) as window:
                window.select_edge(EDGE_KEYS)
                slowest = max(PANELS, key=lambda panel: step_seconds(window, panel, rounds=1))
                ours = step_seconds(window, slowest, rounds=3)
                resting = max(resting_seconds(window, panel) for panel in ("Exposure", "Sensor"))
            with self.window(file, "opengl") as window:
                window.select_edge(EDGE_KEYS)
                with_opengl = step_seconds(window, slowest, rounds=2)
            self.show_beside_bare(f"Moving an edge, {part}, {slowest}", ours, with_opengl, 1.3)
            show_figure("  then once, when it comes to rest", resting)

    def toggling(self, file, bit, renderer=None):
        window = self.window(file, renderer)
        place = place_of(f"D*: {bit}", self.explorer, file)
        with window:
            return window.click_seconds(place)

    def window_bits(self):
        for part, bit in BITS.items():
            seconds = [self.toggling(shuttered_file(part), bit, each) for each in (None, "opengl")]
            self.show_beside_bare(f"Toggling a bit, {part}", *seconds, 1.5)

    def window_events(self):
        def listing(count):
            with self.window(shutter_writes(count)) as window:
                return window.show_panel(PANELS.index("Sequence") + 1)

        for renderer in "OpenGL", "Cairo":
            # In turns, since the machine's speed drifts by more than the margin.
            turns = [[self.toggling(shutter_writes(count), BITS["cxd2492r"], renderer.lower())
                      for count in (10_000, 0)] for _ in range(3)]
            many, none = map(statistics.median, zip(*turns))
            show_within(f"An edit with 10,000 events, {renderer}", many, "none", none, 2)
        show_within("Opening Sequence with 500 events", listing(500), "2", listing(2), 2)

    def window_start(self):
        def starting(file):
            def once():
                with self.window(file) as window:
                    return window.start_seconds

            return min(once() for _ in range(3))

        part = json.loads((DATA / "devices/icx412aq.json").read_text())
        part.update(id="wordy", notice="Measure it first. " * 55)
        Path("wordy-part.json").write_text(json.dumps(part))
        usual = "CXD2492R", starting(shuttered_file("cxd2492r"))
        show_within("Starting with the LR38620", starting(shuttered_file("lr38620")), *usual, 1.4)
        wordy = starting(settings_file("wordy.json", "./wordy-part.json"))
        show_within("Starting with a notice of 990 characters", wordy, *usual, 1.4)

    def window_folds(self):
        with self.window(DATA / "examples/lr38620-ten-minutes.json") as window:
            scrolls = [f"key --delay 0 {key}" for key in ("plus", "Page_Down", "Page_Up", "minus")]
            folded = window.seconds(*scrolls, rounds=3)
            window.press("o", "f")
            unfolded = window.seconds(*scrolls, rounds=3)
        show_within("Scrolling ten minutes unfolded", unfolded, "folded", folded, 2)

    def verilog(self):
        most_luts = {"icx412aq": 700, "tcd1304": 250}
        for part in sorted(file.stem for file in DATA.glob("devices/*.json")):
            fit = fpga.fit(self.program, part)
            show(f"Verilog, {part}, on an {fit.chip}", f"{fit.reached_mhz:.0f} MHz",
                 f"needs {fit.needed_mhz:.0f} MHz", f"{fit.luts} LUT4", "its own clock",
                 fit.reached_mhz >= fit.needed_mhz)
            if part in most_luts:
                show("  its size", f"{fit.luts} LUT4", "", "", f"{most_luts[part]} at most",
                     fit.luts <= most_luts[part] and fit.chip == "HX1K")

    def volts(self):
        line = [self.program, "export", "--device=icx412aq", "--set=MODE=frame", "--line=0:200:0"]
        output_of(*line, "-o", "line.cir")
        ours = Cost(processor_seconds(*line, "--volts", "-o", "line.csv"), None)
        theirs = Cost(processor_seconds("ngspice", "-b", "line.cir", runs=1), None)
        show_faster("A line of ten pins in volts, as CSV", ours, "ngspice", theirs, 100)

        def simulating(*span):
            output_of(*line, *span, "--signals=V2", "-o", "line.cir")
            return processor_seconds("ngspice", "-b", "line.cir")

        # The difference of two lengths leaves out the time that ngspice takes to start.
        theirs = (simulating("--to=0:205:0") - simulating()) / 4
        ours = float(output_of(self.volts_program))
        times = f"{1e3 * ours:.3f} ms", f"ngspice {1e3 * theirs:.0f} ms"
        ratio = theirs / ours
        show("  solving its V pins", *times, f"{ratio:.0f}× faster", "100× faster", ratio >= 100)


def main():
    names = ["picture", "edit", "long_exposure", "events", "vcd", "compare", "volts"]
    names += ["thumbnail", "simulate"]
    names += ["window_edges", "window_bits", "window_events", "window_start", "window_folds"]
    names += ["verilog"]
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("only", nargs="*", metavar="NAME", help=f"some of: {', '.join(names)}")
    arguments = parser.parse_args()
    for name in set(arguments.only) - set(names):
        parser.error(f"there is no benchmark {name!r}")

    bench = Bench(arguments.build.resolve())
    os.environ["LC_ALL"] = "C.UTF-8"
    # In the build, since /tmp may be too small for a frame's VCD.
    with tempfile.TemporaryDirectory(dir=arguments.build.resolve()) as folder, bench:
        os.chdir(folder)
        print(f"{'Work':<44}{'Ours':>10}{'Beside':>22}  {'Ratio':<14}Reach")
        for name in arguments.only or names:
            getattr(bench, name)()


if __name__ == "__main__":
    main()
