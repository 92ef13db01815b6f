import re
import signal
import subprocess
import time
from pathlib import Path

import pytest
from support import PROGRAM, cli, cli_json, part, refusal, tool
from vcd import Dump

SHUTTERED = part(SMD=1, SHD=200)
FIELD_NS = 600_600 / 18e6 * 1e9


def export(*arguments):
    cli("export", *arguments, "-o", "out.vcd")
    return Dump.read("out.vcd")


def test_shd_200_gives_201_pulses_in_the_default_frame():
    dump = export(*SHUTTERED)
    assert dump.end == round(FIELD_NS)
    assert len(dump.edges("SUB", to=1)) == len(dump.edges("SUB", to=0)) == 201


def test_the_reported_exposure_is_the_distance_between_the_edges():
    dump = export(*SHUTTERED, "--to", "1:20:0")
    readout_end = max(
        time for name in dump.wires if name.endswith("_VH") for time in dump.edges(name, to=0)
    )
    shutter_end = max(time for time in dump.edges("SUB", to=0) if time < FIELD_NS)
    report = cli_json("report", *SHUTTERED, "--to", "1:20:0")
    assert readout_end > FIELD_NS
    assert readout_end - shutter_end == pytest.approx(report["exposure_s"] * 1e9, abs=1)
    assert readout_end == pytest.approx(report["exposures"][-1]["end_s"] * 1e9, abs=0.5)


def test_pixel_rate_signals_come_only_when_asked_for():
    short = [*part(), "--to", "0:1:0"]
    assert "H1" not in export(*short).wires
    assert {"H1", "RG", "SUB"} <= set(export(*short, "--signals", "all").wires)
    chosen = export(*short, "--signals", "h1, V1A,H1")
    assert list(chosen.changes) == ["H1", "V1A", "V1A_VH", "V1A_V"]


def test_times_count_from_the_start_in_the_timescale():
    dump = export(*part(), "--from", "7:10:0", "--to", "7:13:0", "--timescale", "10ps")
    line = 2288 / 18e6 / 1e-11
    assert dump.unit_s == pytest.approx(1e-11)
    assert dump.edges("HD", to=0) == [round(line), round(2 * line)]
    assert dump.end == round(3 * line)


def test_from_alone_gives_one_frame():
    assert export(*part(), "--from", "1 s").end == round(FIELD_NS)


def test_standard_output_gets_the_same_bytes():
    export(*SHUTTERED)
    assert cli("export", *SHUTTERED, "--format", "VCD", "-o", "-") == Path("out.vcd").read_text()


def test_gtkwave_reads_every_change():
    dump = export(*SHUTTERED)
    tool("vcd2fst", "out.vcd", "out.fst")
    again = Dump(tool("fst2vcd", "out.fst"))
    assert (again.changes, again.end) == (dump.changes, dump.end)


def test_sigrok_reads_every_edge():
    dump = export(*SHUTTERED)
    text = tool("sigrok-cli", "-I", "vcd", "-i", "out.vcd", "-O", "vcd")
    again = Dump(text[text.index("$"):])
    assert again.end * again.unit_s == pytest.approx(dump.end * dump.unit_s, abs=2e-9)
    for name in dump.wires:
        assert len(again.edges(name)) == len(dump.edges(name)), name


def test_a_huge_file_is_refused_before_writing():
    message = refusal("export", *part(MODE=3, SMD=1, SVD=1023), "--signals=all", "-o", "out.vcd")
    assert re.search(r"\d\s[GT]i?B", message) and "--force" in message
    assert not list(Path().iterdir())


def bytes_written(job):
    return int(re.search(r"wchar: (\d+)", Path(f"/proc/{job.pid}/io").read_text())[1])


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL])
def test_an_interrupted_export_leaves_the_old_file_and_nothing_else(stop):
    Path("out.vcd").write_text("old")
    command = [PROGRAM, "export", *part(), "--signals=all", "--to=300ms", "-o", "out.vcd"]
    with subprocess.Popen(command) as job:
        while job.poll() is None and bytes_written(job) < 100_000:
            time.sleep(0.001)
        job.send_signal(stop)
    assert job.returncode == -stop
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("out.vcd", "old")]
