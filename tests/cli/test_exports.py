"""PDF, CSV and WaveJSON, each read by a program that is not ours."""

import csv
import json
import os
import re
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import pytest
from support import (PROGRAM, SANITIZED, cli, execute, part, peak_memory_mib, refusal,
                     settings_file, tool)
from vcd import Dump

SHUTTERED = part(SMD=1, SHD=200)
AWKWARD_TITLE = '=1+1 <b>"R&D"</b> */ $end'
WAVEDROM = Path(os.environ["CCD_BUILD_DIR"], "wavedrom/node_modules/.bin/wavedrom")


def table(*arguments):
    text = cli("export", *arguments, "--format=csv", "-o", "-")
    return list(csv.DictReader(text.splitlines()))


def diagram(*arguments):
    cli("export", *arguments, "-o", "out.wavejson")
    return json.loads(Path("out.wavejson").read_text(encoding="utf-8"))


def test_pdftotext_finds_the_labels():
    cli("export", settings_file(title=AWKWARD_TITLE), "--set=SMD=1", "--set=SHD=200", "-o", "a.pdf")
    text = tool("pdftotext", "a.pdf", "-")
    for label in (AWKWARD_TITLE, "CXD2492R", "V1A", "SUB", "201 pulses", "29.97", "assumed"):
        assert label in text


@pytest.mark.parametrize("width, points", [("160mm", 160 / 25.4 * 72), ("960", 720)])
def test_a_pdf_is_one_page_of_the_width_asked_for(width, points):
    cli("export", *SHUTTERED, "--width", width, "-o", "a.pdf")
    facts = tool("pdfinfo", "a.pdf")
    assert re.search(r"Pages: +1\n", facts)
    assert float(re.search(r"Page size: +([\d.]+)", facts)[1]) == pytest.approx(points, abs=0.01)


def test_a_csv_has_a_row_for_each_change():
    rows = table(*SHUTTERED, "--signals", "HD,SUB")
    assert list(rows[0]) == ["Time [s]", "HD", "SUB"] and float(rows[0]["Time [s]"]) == 0
    steps = list(zip(rows, rows[1:]))
    assert all((a["HD"], a["SUB"]) != (b["HD"], b["SUB"]) for a, b in steps)
    assert sum(a["SUB"] < b["SUB"] for a, b in steps) == 201
    falls = [float(b["Time [s]"]) for a, b in steps if a["HD"] > b["HD"]]
    assert falls == pytest.approx([line * 2288 / 18e6 for line in range(1, 263)], abs=1e-12)


def test_a_csv_has_the_levels_of_the_vcd():
    span = [*SHUTTERED, "--signals", "V1A", "--from", "0:1:0", "--to", "0:3:0"]
    dump = Dump(cli("export", *span, "--timescale=1ps", "--format=vcd", "-o", "-"))
    level_of = {-7.5: "0", 0: "1", 15: "2"}
    assert [(round(float(row["Time [s]"]) * 1e12), row["V1A"]) for row in table(*span)] == [
        (time, level_of[volts]) for time, volts in dump.changes["V1A_V"]
    ]


def test_a_csv_comes_with_word_of_its_assumed_edges():
    result = execute(PROGRAM, "export", *part(), "--signals=HD,V2", "-o", "a.csv")
    assert result.returncode == 0 and result.stderr.endswith("have some: V2\n")
    assert not execute(PROGRAM, "export", *part(), "--signals=HD", "-o", "a.csv").stderr


def test_wavejson_has_a_labelled_column_for_each_change():
    sync, positions = diagram(*part(), "--signals=HD", "--from=0:4:0", "--to=0:6:0")["signal"]
    assert (sync["name"], sync["wave"]) == ("HD", "0101")
    assert positions["data"] == ["0:4:0", "0:4:115", "0:5:0", "0:5:115"]


def test_wavejson_continues_levels_and_marks_assumed_edges():
    *waves, positions = diagram(*part(), "--signals=HD,V1A", "--from=0:1:0", "--to=0:2:0")["signal"]
    assert {len(wave["wave"]) for wave in waves} == {len(positions["data"])}
    assert not any(re.search(r"([01z])\.*\1", wave["wave"]) for wave in waves)
    assert set(waves[1]["wave"]) == set("0z1.")
    assert [label for label in positions["data"] if label[0] != "~"] == ["0:1:0", "0:1:115"]


@pytest.mark.skipif(not WAVEDROM.exists(), reason="./run test installs WaveDrom")
def test_wavedrom_draws_it():
    diagram(settings_file(title=AWKWARD_TITLE), "--from=0:1:0", "--to=0:2:0")
    drawing = ElementTree.fromstring(tool(WAVEDROM, "--input", "out.wavejson"))
    texts = {
        "".join(element.itertext()).replace("\N{WORD JOINER}", "")
        for element in drawing.iter("{http://www.w3.org/2000/svg}text")
    }
    assert {AWKWARD_TITLE, "HD", "V1A", "0:1:115"} <= texts


@pytest.mark.parametrize("name", ["a.csv", "a.wavejson"])
def test_a_huge_file_is_refused_before_writing(name):
    message = refusal("export", *part(), "--signals=all", "--to=10s", "-o", name)
    assert "shorter span" in message and not list(Path().iterdir())


def test_a_forced_wavejson_takes_little_more_memory_than_its_file():
    peak = peak_memory_mib("export", *part(), "--to=1s", "--force", "-o", "a.wavejson")
    assert Path("a.wavejson").stat().st_size > 8 * 2**20
    # A sanitizer's own memory would swamp the figure.
    assert SANITIZED or peak < 40
