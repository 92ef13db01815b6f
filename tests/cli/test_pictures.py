import re
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import pytest
from PIL import Image, ImageStat
from support import (
    SANITIZED,
    SOURCE,
    cli,
    cli_json,
    part,
    peak_memory_mib,
    refusal,
    settings_file,
    tool,
)

SETUP = part(SMD=1, SHD=200)


def png(*arguments):
    cli("export", *arguments, "-o", "out.png")
    with Image.open("out.png") as image:
        return image.convert("RGB")


def svg(*arguments):
    return cli("export", *arguments, "--format", "svg", "-o", "-")


def texts(document):
    elements = ElementTree.fromstring(document).iter("{http://www.w3.org/2000/svg}text")
    return ["".join(element.itertext()) for element in elements]


def lightness(image):
    return ImageStat.Stat(image.convert("L")).mean[0]


def test_a_picture_is_light_and_1600_wide_unless_asked():
    usual = png(*SETUP)
    assert usual.width == 1600 and 200 < lightness(usual) < 254
    dark = png(*SETUP, "--theme", "dark", "--width", "900", "--scale", "2")
    assert dark.width == 1800 and lightness(dark) < 80


def test_one_chart_is_shorter_than_both():
    heights = {chart: png(*SETUP, "--chart", chart).height for chart in ("v", "h", "both")}
    assert max(heights["v"], heights["h"]) < heights["both"]


def test_rsvg_draws_the_svg_as_we_draw_the_png():
    cli("export", *SETUP, "-o", "OUT.SVG")
    tool("rsvg-convert", "OUT.SVG", "-o", "drawn.png")
    ours = png(*SETUP)
    with Image.open("drawn.png") as drawn:
        assert drawn.size == ours.size
        assert 255 - lightness(drawn) == pytest.approx(255 - lightness(ours), rel=0.3)


def test_the_svg_has_real_text_and_the_chosen_rows():
    title = "<b>R&D</b>"
    words = texts(svg(settings_file(title=title), "--signals", "SUB,V2"))
    assert {"SUB", "V2"} <= set(words) and "V4" not in words
    assert any(title in each for each in words)


def test_options_give_the_same_picture_as_a_saved_view():
    view = {"line": "0:30:0", "v": {"from": "0:10:0", "to": "0:50:0"}}
    options = ["--line", "0:30:0", "--from", "0:10:0", "--to", "0:50:0"]
    assert svg(settings_file(view=view)) == svg(*part(), *options) != svg(*part())


def test_an_h_rate_chart_with_only_an_end_starts_with_that_line():
    chart = [*SETUP, "--chart", "h", "--to", "0:5:300"]
    assert svg(*chart) == svg(*chart, "--from", "0:5:0", "--line", "0:5:0")


def test_the_longest_exposure_is_reported_and_drawn_in_little_memory():
    longest = part(MODE=3, SMD=1, SVD=1023)
    assert cli_json("report", *longest)["exposure_clocks"] > 2**31
    peaks = [
        peak_memory_mib("report", *longest),
        peak_memory_mib("export", *longest, "-o", "a.png"),
    ]
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")
    # A sanitizer's own memory would swamp the figure.
    assert SANITIZED or max(peaks) < 100


def test_fold_hides_the_repeats_and_counts_them():
    def counts(*options):
        words = texts(svg(*SETUP, "--from", "0:0:0", "--to", "1:10:0", *options))
        return [each.split()[1] for each in words if re.fullmatch(r"\d+ (lines|clocks)", each)]

    assert counts("--fold") == ["lines", "lines", "clocks"]
    assert counts() == counts("--fold")
    assert counts("--no-fold") == []
    assert "not both" in refusal("export", *SETUP, "--fold", "--no-fold", "-o", "a.svg")


@pytest.mark.parametrize("device", ["cxd2457r", "cxd2437tq", "cxd2492r", "lr38620", "icx412aq"])
def test_every_datasheet_chart_is_exported(device):
    charts = cli_json("describe", device)["charts"]
    assert len(charts) > 10
    for chart in charts:
        assert chart["title"] in texts(svg("--device", device, "--chart", chart["id"]))


def test_a_saved_exposure_is_the_headline_unless_at_is_given():
    example = SOURCE / "data" / "examples" / "cxd2492r-ten-minutes.json"
    assert {"read in field 17982", "600 s", "17982 fields"} <= set(texts(svg(example)))
    assert {"read in field 0", "33.37 ms"} <= set(texts(svg(example, "--at", "0")))


def test_a_figure_can_list_what_to_send():
    name = settings_file(events=[{"at": "0:100:0", "set": {"SHD": 200}, "label": "<Darker>"}])
    assert "What to send" not in texts(svg(name))
    assert {"What to send", "81 01 80 0C 00 00", "by ≈ 1:1:0", "<Darker>: SHD=200"} <= set(
        texts(svg(name, "--writes", "spi-lsb")))


def test_two_setups_are_drawn_with_what_differs():
    still = settings_file("still.json", title="<Still> & co", settings={"MODE": 3, "SMD": 1})
    said = texts(svg(*SETUP, "--with", still))
    assert said.count("V rate") == 2 and said.count("H rate") == 2
    assert "CXD2492R, compared with <Still> & co" in said
    for column in ("Drive mode", "Draft", "Frame"), ("Shutter lines", "200", "0"):
        start = said.index(column[0])
        assert tuple(said[start:][:3]) == column
    assert "Shutter mode" not in said

    assert "XSG" in texts(svg(*part("cxd2437tq"), "--with", still))
    assert "--with: " in refusal("export", *SETUP, "--with", "lost.json", "-o", "a.svg")
    assert "does not apply" in refusal("export", *SETUP, "--with", still, "-o", "a.vcd")
    assert "overwrite" in refusal("export", *SETUP, "--with", still, "--format=svg", "-o", still)
