"""Captures that other programs packed, and an oscilloscope's view of a three-level clock."""

import cmath
import gzip
import math
import random
import struct
import zipfile
from pathlib import Path

import pytest
from support import PROGRAM, cli, cli_json, execute, part, refusal, tool
from vcd import Dump

METADATA = """[global]
sigrok version=0.5.2

[device 1]
capturefile=logic-1
total probes=16
samplerate=1.5 MHz
probe1=A
probe10=Line sync
unitsize=2
"""
SAMPLES = struct.pack("<6H", 0, 1, 1, 0x200, 0x202, 1)


def export(signals="HD,VD,V1A,V2"):
    cli("export", *part(), f"--signals={signals}", "--to=0:40:0", "-o", "board.vcd")
    return Path("board.vcd")


def edges(*arguments, **options):
    found = cli_json("inspect", *arguments, **options)
    return {signal["name"]: signal["edges"] for signal in found["signals"]}


def session(members, metadata=METADATA, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile("a.sr", "w", method) as archive:
        for name, content in {"version": "2", "metadata": metadata, **members}.items():
            archive.writestr(name, content)
    return Path("a.sr")


def test_gzip_reads_like_the_plain_file():
    text = export().read_bytes()
    expected = cli_json("inspect", "board.vcd")
    for packed in (gzip.compress(text),
                   gzip.compress(text[:999]) + gzip.compress(text[999:]) + bytes(9),
                   gzip.compress(text.decode().encode("utf-16"))):
        Path("a.gz").write_bytes(packed)
        assert cli_json("inspect", "a.gz") == expected
    piped = execute("sh", "-c", 'cat a.gz | "$0" inspect -', PROGRAM)
    assert "V1A_VH" in piped.stdout


@pytest.mark.parametrize("damage", [lambda data: data[:-20], lambda data: data[:-8] + bytes(8)])
def test_damaged_gzip_is_refused(damage):
    Path("a.gz").write_bytes(damage(gzip.compress(export().read_bytes())))
    assert "damaged or cut short" in refusal("inspect", "a.gz")


def test_a_session_from_sigrok_matches_the_model():
    dump = Dump.read(export("HD,VD,V2,V4"))
    tool("sigrok-cli", "-I", "vcd:downsample=10", "-i", "board.vcd", "-o", "board.sr")
    assert edges("board.sr") == {name: len(dump.edges(name)) for name in dump.wires}
    assert cli_json("compare", *part(), "--capture=board.sr")["differences"] == []


def test_a_session_with_volts():
    demo = ["sigrok-cli", "--driver=demo", "--samples=3000"]
    tool(*demo, "--channels=D0,D1=HD,A0", "-o", "a.sr")
    tool(*demo, "--channels=D0,D1=HD", "-O", "vcd", "-o", "a.vcd")
    # The demonstration's square wave changes every five samples.
    assert edges("a.sr") == {**edges("a.vcd"), "A0": 599}


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED])
@pytest.mark.parametrize("members", [{"logic-1": SAMPLES},
                                     {"logic-1-2": SAMPLES[5:], "logic-1-1": SAMPLES[:5]}])
def test_old_and_new_sessions(members, method):
    path = session(members, method=method)
    assert edges(path) == {"A": 3, "Line sync": 2}
    assert cli_json("inspect", path)["duration_s"] == pytest.approx(4e-6)
    assert cli_json("inspect", path, "--sample-rate=2MHz")["duration_s"] == pytest.approx(3e-6)
    assert "only for CSV" in refusal("inspect", path, "--separator=tab")


def test_a_session_in_zip64(monkeypatch):
    monkeypatch.setattr(zipfile, "ZIP64_LIMIT", 1)
    assert edges(session({"logic-1-1": SAMPLES})) == {"A": 3, "Line sync": 2}


def test_bad_sessions_are_refused():
    whole = {"logic-1-1": SAMPLES}
    assert "“logic-1-2”" in refusal("inspect", session({**whole, "logic-1-3": SAMPLES}))
    assert "--sample-rate" in refusal("inspect", session(whole, METADATA.replace("rate", "")))
    assert "metadata" in refusal("inspect", session(whole, "nonsense"))
    assert "Deflate" in refusal("inspect", session(whole, method=zipfile.ZIP_BZIP2))
    assert "pipe" in execute("sh", "-c", 'cat a.sr | "$0" inspect -', PROGRAM).stderr


@pytest.mark.parametrize("change, message", [({"file_size": 5 << 30}, "at most 4.0"),
                                             ({"file_size": 4}, "damaged"),
                                             ({"CRC": 0}, "damaged")])
def test_a_sessions_sizes_and_sums_are_checked(change, message):
    with zipfile.ZipFile(session({}), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("logic-1-1", SAMPLES)
        for field, value in change.items():
            setattr(archive.getinfo("logic-1-1"), field, value)
    assert message in refusal("inspect", "a.sr")


@pytest.mark.parametrize("options", [[], ["--compress"]])
def test_fst_is_read_through_its_converter(options):
    tool("vcd2fst", *options, export(), "board.fst")
    assert edges("board.fst") == edges("board.vcd")
    assert "Install GTKWave" in refusal("inspect", "board.fst", env={"PATH": "."})
    Path("cut.fst").write_bytes(Path("board.fst").read_bytes()[:100])
    assert "fst2vcd cannot read" in refusal("inspect", "cut.fst")


def step_response(shape, time_ns):
    """Slow edges, or ringing with 30% overshoot."""
    if shape == "slow":
        return 1 - math.exp(-time_ns / 60)
    return 1 - (cmath.exp(complex(-0.383, 1) * time_ns / 40) * complex(1, -0.383)).real


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("shape", ["slow", "ringing"])
def test_an_oscilloscopes_trace_of_v1a_shows_no_difference(shape, seed):
    cli("export", *part(), "--signals=HD,V1A", "--from=0:0:20", "--to=0:8:0", "-o", "board.vcd")
    dump, chance = Dump.read("board.vcd"), random.Random(seed)
    period_ns = chance.choice([40, 50, 100])
    traces = {"HD": [(time, 3.3 * level) for time, level in dump.changes["HD"]],
              "V1A": dump.changes["V1A_V"]}
    assert len({volts for _, volts in traces["V1A"]}) == 3
    times = range(traces["HD"][0][0] + chance.randrange(period_ns), dump.end, period_ns)

    def sampled(changes, step_v):
        place = 0
        for time in times:
            while place + 1 < len(changes) and changes[place + 1][0] <= time:
                place += 1
            (start, volts), before = changes[place], changes[max(place - 1, 0)][1]
            volts = before + (volts - before) * step_response(shape, time - start)
            yield round(volts / step_v + chance.gauss(0, 1.2)) * step_v

    rows = zip(times, sampled(traces["HD"], 0.04), sampled(traces["V1A"], 0.2))
    Path("scope.csv").write_text(
        "Time [ns],HD,V1A\n" + "".join(f"{time},{hd:.2f},{v1a:.1f}\n" for time, hd, v1a in rows))
    assert edges("scope.csv") == {name: len(changes) - 1 for name, changes in traces.items()}
    assert cli_json("compare", *part(), "--capture=scope.csv")["differences"] == []
